// What the page asks of rfaudit. src/page/mod.rs is the other side, and says what goes with each call.

export type Bytes = Uint8Array<ArrayBuffer>;

/** To the worker. */
export interface Job {
  module: WebAssembly.Module;
  request: object;
  contents: Blob[];
}

/** From the worker. The first part is the reply, in JSON. */
export type Answer = { parts: Bytes[] } | { failure: string };

export interface Original {
  name: string;
  password?: string;
}

/** What a file is read as. Beside others it is a `document`; a `filing` is a ZIP or a folder. */
export type Role = "report" | "document" | "filing";

export interface LetterItem {
  id: number;
  place: string | null;
  message: string;
}

export interface Letter {
  title: string;
  items: LetterItem[];
}

export interface Survey {
  letters: Letter[];
  /** The files whose pages the report may show. */
  shown: string[];
  /** The PDFs that have marks. */
  marked: string[];
  /** The files with scanned pages that were left unread. */
  scanned: string[];
}

export interface Amendments {
  unticked: number[];
  added: { letter: number; text: string }[];
}

export interface Calls {
  unpack: { request: { name: string }; reply: { name: string; problem: string | null }[] | null };
  read: { request: { file: Original; role: Role }; reply: "read" | "locked" };
  fail: { request: { name: string; role: Role; reason: string }; reply: null };
  join: { request: { name: string }; reply: null };
  survey: { request: null; reply: Survey };
  report: { request: { files: Original[] }; reply: null };
  mark: { request: { files: Original[] }; reply: { name: string | null; problems: string[] } };
  letter: { request: Amendments; reply: null };
  compare: { request: null; reply: null };
}
