// Getting files from the reviewer: by dropping them, or by the browser's choosers.

import { find, messageOf, notify, showScreen } from "./dom.ts";

/** A file, named by its path from the folder that was dropped. */
export interface Picked {
  name: string;
  content: Blob;
}

/** Fills a drop zone. `target` is what takes drops for it. */
export function setUpZone(zone: HTMLElement, target: HTMLElement, take: (files: Picked[]) => void): void {
  zone.append(find("#zone-content", HTMLTemplateElement).content.cloneNode(true));
  for (const [button, selector] of Object.entries({ ".files": "[multiple]", ".folder": "[webkitdirectory]" })) {
    const chooser = find(selector, HTMLInputElement, zone);
    find(button, HTMLButtonElement, zone).addEventListener("click", () => chooser.click());
    chooser.addEventListener("change", () => {
      const files = [...(chooser.files ?? [])];
      // Or the same file could not be chosen again once it is corrected.
      chooser.value = "";
      take(files.map((file) => ({ name: file.webkitRelativePath || file.name, content: file })));
    });
  }
  target.addEventListener("dragover", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    zone.classList.add("is-target");
  });
  target.addEventListener("dragleave", () => zone.classList.remove("is-target"));
  target.addEventListener("drop", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    zone.classList.remove("is-target");
    if (zone.closest(".zones[hidden]") || document.querySelector("dialog[open]")) return;
    Promise.all([...(event.dataTransfer?.items ?? [])].map(dropped)).then(
      (files) => take(files.flat()),
      (error: unknown) => {
        showScreen("start");
        notify("#start-notice", `The folder cannot be read (${messageOf(error)}). Try “Choose a folder”.`);
      },
    );
  });
}

function holdsFiles(event: DragEvent): boolean {
  return event.dataTransfer?.types.includes("Files") ?? false;
}

/** Chromium refuses a folder's entries to a page that was opened from disk, and only Chromium has handles. */
async function dropped(
  item: DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemHandle> },
): Promise<Picked[]> {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
  if (!entry?.isDirectory) return file ? [{ name: file.name, content: file }] : [];
  const handle = await item.getAsFileSystemHandle?.();
  return handle ? filesOfHandle(handle, handle.name) : filesOfEntry(entry);
}

async function filesOfHandle(handle: FileSystemHandle, name: string): Promise<Picked[]> {
  if (handle instanceof FileSystemFileHandle) return [{ name, content: await handle.getFile() }];
  const files: Picked[] = [];
  for await (const inner of (handle as FileSystemDirectoryHandle).values()) {
    files.push(...(await filesOfHandle(inner, `${name}/${inner.name}`)));
  }
  return files;
}

async function filesOfEntry(entry: FileSystemEntry): Promise<Picked[]> {
  if (entry.isFile) {
    const content = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ name: entry.fullPath.slice(1), content }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: Picked[] = [];
  // A reader gives a folder's entries in batches, and then an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    files.push(...(await Promise.all(batch.map(filesOfEntry))).flat());
  }
}
