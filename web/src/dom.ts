/** The element of the page, or of `within`, that `selector` names. */
export function find<T extends Element>(selector: string, kind: new () => T, within: ParentNode = document): T {
  const found = within.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`the page has no ${selector}`);
  return found;
}

export function onClick(selector: string, action: () => void): void {
  find(selector, HTMLButtonElement).addEventListener("click", action);
}

/** Shows `text` in a notice, which hides when there is none. */
export function notify(selector: string, text: string): void {
  const notice = find(selector, HTMLElement);
  notice.textContent = text;
  notice.hidden = text === "";
}

/** Moves the keyboard's focus along, so that a screen reader announces the new screen. */
export function showScreen(name: "start" | "progress" | "result"): void {
  for (const screen of document.querySelectorAll<HTMLElement>("main > section")) screen.hidden = screen.id !== name;
  find(`#${name} h1`, HTMLElement).focus();
}

export function download(name: string, content: BlobPart): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  // A browser may ask where to save before it reads.
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
