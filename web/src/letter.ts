// The letter's items, for the reviewer to untick and add to.

import { find, notify, onClick } from "./dom.ts";
import type { Amendments, Letter } from "./protocol.ts";

const dialog = find("#letter", HTMLDialogElement);
const list = find("#letter-items", HTMLUListElement);
const field = find("#letter-text", HTMLTextAreaElement);
const addressee = find("#letter-to", HTMLSelectElement);

let found: { box: HTMLInputElement; id: number }[] = [];
let own: { box: HTMLInputElement; letter: number; text: string }[] = [];

export function draftLetter(letters: Letter[]): void {
  list.replaceChildren();
  field.value = "";
  addressee.replaceChildren(...letters.map((letter) => new Option(letter.title)));
  addressee.hidden = letters.length < 2;
  find("#open-letter", HTMLButtonElement).hidden = letters.length === 0;
  own = [];
  found = letters.flatMap(({ items }, letter) => {
    return items.map(({ id, place, message }) => ({ id, box: listItem(letter, place, message) }));
  });
  notify("#letter-notice", "");
  count();
}

/** What is typed and not yet added is meant for the letter too. */
export function amendments(): Amendments {
  addTyped();
  return {
    unticked: found.filter(({ box }) => !box.checked).map(({ id }) => id),
    added: own.filter(({ box }) => box.checked).map(({ letter, text }) => ({ letter, text })),
  };
}

function addTyped(): void {
  const [letter, text] = [addressee.selectedIndex, field.value.trim()];
  if (text !== "") own.push({ letter, text, box: listItem(letter, "Your own", text) });
  field.value = "";
  count();
}

function listItem(letter: number, place: string | null, message: string): HTMLInputElement {
  const item = find("#letter-item", HTMLTemplateElement).content.cloneNode(true) as DocumentFragment;
  const title = addressee.hidden ? null : addressee.options[letter]?.text;
  const box = find("input", HTMLInputElement, item);
  find("b", HTMLElement, item).textContent = [title, place].filter(Boolean).join(" · ");
  find("span", HTMLElement, item).append(message);
  list.append(item);
  return box;
}

function count(): void {
  const all = [...found, ...own];
  const hint = found.length > 0 ? "Untick what the lab need not answer." : "rfaudit has nothing to ask the lab.";
  find("#letter-hint", HTMLElement).textContent = hint;
  find("#letter-count", HTMLOutputElement).value =
    `${all.filter(({ box }) => box.checked).length} of ${all.length} ticked`;
}

list.addEventListener("change", count);
onClick("#add-item", () => {
  addTyped();
  field.focus();
});
onClick("#open-letter", () => dialog.showModal());
onClick("#close-letter", () => dialog.close());
