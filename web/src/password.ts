import { find } from "./dom.ts";

const dialog = find("#password", HTMLDialogElement);
const field = find("#password-text", HTMLInputElement);

/** `undefined` if the reviewer skips the file. */
export function askPassword(file: string, wasWrong: boolean): Promise<string | undefined> {
  find("#password-file", HTMLElement).textContent = file;
  find("#password-wrong", HTMLElement).hidden = !wasWrong;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    const close = (): void => {
      resolve(dialog.returnValue === "open" ? field.value : undefined);
      field.value = "";
    };
    dialog.addEventListener("close", close, { once: true });
  });
}
