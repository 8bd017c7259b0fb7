import { find, onClick, showScreen } from "./dom.ts";

const bar = find("#progress-bar", HTMLProgressElement);
const skipButton = find("#skip", HTMLButtonElement);
let current: Progress | undefined;

/** A run, on the screen that shows it. Starting one cancels the one before. */
export class Progress {
  readonly #run = new AbortController();
  #file = new AbortController();

  constructor() {
    current?.cancel();
    current = this;
    showScreen("progress");
    this.step("Starting");
  }

  /** Aborted once the run is cancelled. */
  get signal(): AbortSignal {
    return this.#run.signal;
  }

  step(text: string): void {
    this.#show(text, false);
    bar.removeAttribute("value");
  }

  /** The signal is aborted if the file is skipped, or the run cancelled. */
  file(name: string, index: number, count: number): AbortSignal {
    this.#show(count > 1 ? `File ${index + 1} of ${count}: ${name}` : name, count > 1);
    bar.max = count;
    bar.value = index;
    this.#file = new AbortController();
    return this.#file.signal;
  }

  skip(): void {
    this.#file.abort(new Error("it was skipped"));
  }

  cancel(): void {
    this.#run.abort();
    this.#file.abort();
  }

  #show(text: string, canSkip: boolean): void {
    this.signal.throwIfAborted();
    find("#progress-step", HTMLElement).textContent = text;
    skipButton.disabled = !canSkip;
  }
}

onClick("#skip", () => current?.skip());
onClick("#cancel", () => {
  current?.cancel();
  showScreen("start");
});
