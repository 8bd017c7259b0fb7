// What was picked, sorted into reports and filings.

import { messageOf } from "./dom.ts";
import { call } from "./engine.ts";
import type { Progress } from "./progress.ts";
import type { Picked } from "./zone.ts";

export interface Member extends Picked {
  /** Why it could not be unpacked. */
  problem?: string;
  /** The one that opened it. */
  password?: string;
}

export interface Subject {
  name: string;
  /** `loose` is a filing of files that were picked without a folder. */
  kind: "report" | "filing" | "loose";
  members: Member[];
  /** Why a ZIP could not be opened. */
  problem?: string;
}

/** What Windows, macOS and Office leave beside documents. */
const LITTER = /(^|\/)(\.|~\$|(thumbs\.db|desktop\.ini)$)/i;

/** Each folder and each ZIP is a filing. So are the other files together, unless they are wanted `separately`. */
export async function subjectsOf(picked: Picked[], separately: boolean, progress: Progress): Promise<Subject[]> {
  const filings: Subject[] = [];
  const loose: Member[] = [];
  for (const file of inOrder(picked)) {
    const [name = "", ...within] = file.name.split("/");
    if (within.length === 0) {
      const zip = await unpacked(file, progress);
      if (zip) filings.push(zip);
      else loose.push(file);
    } else if (!LITTER.test(within.join("/"))) {
      if (filings.at(-1)?.name !== name) filings.push({ name, kind: "filing", members: [] });
      filings.at(-1)?.members.push(file);
    }
  }
  if (loose.length > 1 && !separately)
    return [{ name: `${loose.length} files`, kind: "loose", members: loose }, ...filings];
  return [...loose.map((file): Subject => ({ name: file.name, kind: "report", members: [file] })), ...filings];
}

/** Each folder depth first by name, as on the command line. A name stands for one file, so a repeated one is numbered. */
function inOrder(picked: Picked[]): Picked[] {
  const key = ({ name }: Picked): string => name.replaceAll("/", "\0");
  const sorted = [...picked].sort((one, other) => Number(key(one) > key(other)) - Number(key(one) < key(other)));
  return sorted.map(({ name, content }, index) => {
    const namesakes = index - sorted.findIndex((file) => file.name === name);
    return { name: namesakes === 0 ? name : `${name} (${namesakes + 1})`, content };
  });
}

/** `undefined` for a file that is no ZIP of documents. */
async function unpacked({ name, content }: Picked, progress: Progress): Promise<Subject | undefined> {
  // One that cannot be read fails later, with its reason.
  const start = await content
    .slice(0, 2)
    .text()
    .catch(() => "");
  if (start !== "PK") return undefined;
  progress.step(`Opening ${name}`);
  try {
    const { reply, parts } = await call("unpack", { name }, [content], progress.signal);
    const members = reply?.map(({ name, problem }, index): Member => {
      return { name, content: new Blob(parts.slice(index, index + 1)), problem: problem ?? undefined };
    });
    return members && { name, kind: "filing", members };
  } catch (error) {
    progress.signal.throwIfAborted();
    return { name, kind: "filing", members: [], problem: messageOf(error) };
  }
}
