// From files to results: a call for each file, so that one that fails costs no other.

import { messageOf } from "./dom.ts";
import { call } from "./engine.ts";
import { askPassword } from "./password.ts";
import type { Progress } from "./progress.ts";
import type { Original, Role, Survey } from "./protocol.ts";
import type { Member, Subject } from "./subject.ts";

export interface Review {
  name: string;
  members: Member[];
  /** JSON lines, as the command line prints them. */
  results: Blob;
  survey: Survey;
}

export async function review(subjects: Subject[], progress: Progress): Promise<Review> {
  const members = subjects.flatMap((subject) => subject.members);
  const lines: Blob[] = [];
  for (const { name, kind, members: own, problem } of subjects) {
    const readings: Blob[] = [];
    for (const member of own) {
      const signal = progress.file(member.name, members.indexOf(member), members.length);
      const role = kind === "report" ? "report" : "document";
      readings.push(
        await read(member, role, members, signal).catch((error) => failed(member.name, role, error, progress)),
      );
    }
    if (kind === "report") lines.push(...readings);
    else if (problem) lines.push(await failed(name, "filing", problem, progress));
    else lines.push(await joined(name, readings, progress).catch((error) => failed(name, "filing", error, progress)));
  }
  const results = new Blob(lines);
  const { reply: survey } = await call("survey", null, [results], progress.signal);
  const name =
    subjects.length > 2
      ? `${subjects[0]?.name} and ${subjects.length - 1} more`
      : subjects.map((it) => it.name).join(" and ");
  return { name, members, results, survey };
}

/** A filing's files tend to share a password, so those of the `others` are tried before the reviewer is asked. */
async function read(member: Member, role: Role, others: Member[], signal: AbortSignal): Promise<Blob> {
  if (member.problem) throw new Error(member.problem);
  const untried = [...new Set([undefined, ...others.map((other) => other.password)])];
  for (let asked = 0; ; ) {
    const password = untried.length > 0 ? untried.shift() : await askPassword(member.name, asked++ > 0);
    if (asked > 0 && password === undefined)
      throw new Error("the PDF is password-protected, and no password was given");
    const { reply, parts } = await call(
      "read",
      { file: { name: member.name, password }, role },
      [member.content],
      signal,
    );
    if (reply === "read") {
      member.password = password;
      return new Blob(parts);
    }
  }
}

async function joined(name: string, readings: Blob[], progress: Progress): Promise<Blob> {
  progress.step("Holding the documents against each other");
  return new Blob((await call("join", { name }, readings, progress.signal)).parts);
}

async function failed(name: string, role: Role, error: unknown, progress: Progress): Promise<Blob> {
  return new Blob((await call("fail", { name, role, reason: messageOf(error) }, [], progress.signal)).parts);
}

/** The request and the contents of a call that needs the results, and the files with these names. */
export function withOriginals({ members, results }: Review, names: string[]): [{ files: Original[] }, Blob[]] {
  const wanted = members.filter((member) => names.includes(member.name));
  const files = wanted.map(({ name, password }) => ({ name, password }));
  return [{ files }, [results, ...wanted.map((member) => member.content)]];
}
