// Runs the WebAssembly module off the page's thread. src/page/exports.rs is the other side.

import type { Answer, Bytes, Job } from "./protocol.ts";

interface Exports {
  memory: WebAssembly.Memory;
  make_room(length: number): number;
  run(): void;
}

let exports: Exports | undefined;
let parts: Bytes[] = [];
let failure: string | undefined;

async function start(module: WebAssembly.Module): Promise<Exports> {
  const copy = (address: number, length: number): Bytes => view(started, address, length).slice();
  const page = {
    send: (address: number, length: number): void => void parts.push(copy(address, length)),
    randomise: (address: number, length: number): void => void crypto.getRandomValues(view(started, address, length)),
    fail: (address: number, length: number): void => {
      failure = new TextDecoder().decode(copy(address, length));
    },
  };
  const started = (await WebAssembly.instantiate(module, { page })).exports as unknown as Exports;
  return started;
}

/** Addresses cross as signed numbers. */
function view({ memory }: Exports, address: number, length: number): Bytes {
  return new Uint8Array(memory.buffer, address >>> 0, length >>> 0);
}

async function answer({ module, request, contents }: Job): Promise<Answer> {
  parts = [];
  failure = undefined;
  try {
    exports ??= await start(module);
    for (const content of [new Blob([JSON.stringify(request)]), ...contents]) {
      const bytes = new Uint8Array(await content.arrayBuffer());
      view(exports, exports.make_room(bytes.length), bytes.length).set(bytes);
    }
    exports.run();
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    failure ??=
      error instanceof WebAssembly.RuntimeError ? `rfaudit broke off, perhaps for lack of memory (${cause})` : cause;
  }
  return failure === undefined ? { parts } : { failure };
}

addEventListener("message", async ({ data }: MessageEvent<Job>) => {
  const answered = await answer(data);
  postMessage(answered, { transfer: parts.map((part) => part.buffer) });
});
