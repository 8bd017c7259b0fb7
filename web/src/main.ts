import { find, messageOf, notify, onClick, showScreen } from "./dom.ts";
import { embedded } from "./embedded.ts";
import { prepare } from "./engine.ts";
import { Progress } from "./progress.ts";
import { showResult } from "./result.ts";
import { review } from "./review.ts";
import { type Subject, subjectsOf } from "./subject.ts";
import { comparisonOf, reportOn } from "./view.ts";
import { type Picked, setUpZone } from "./zone.ts";

const SIDES = ["old", "new"] as const;

const compareMode = find("#mode-compare", HTMLInputElement);
const looseNote = find("#loose", HTMLElement);
let reviewed: Picked[] = [];
const revisions: { old?: Picked[]; new?: Picked[] } = {};

/** What goes wrong beyond a single file leads back to the start, with its reason. */
async function run(work: (progress: Progress) => Promise<void>): Promise<void> {
  const progress = new Progress();
  notify("#start-notice", "");
  try {
    await work(progress);
  } catch (error) {
    if (progress.signal.aborted) return;
    showScreen("start");
    notify("#start-notice", `Nothing was checked: ${messageOf(error)}.`);
  }
}

function reviewFiles(picked: Picked[], separately = false): Promise<void> {
  return run(async (progress) => {
    reviewed = picked;
    const subjects = await subjectsOf(picked, separately, progress);
    if (subjects.length === 0) throw new Error("there are no files in it");
    const done = await review(subjects, progress);
    const view = await reportOn(done, "Report", progress);
    progress.signal.throwIfAborted();
    looseNote.hidden = !subjects.some((subject) => subject.kind === "loose");
    showResult(done.name, done, [view]);
  });
}

function compareFiles(before: Picked[], after: Picked[]): Promise<void> {
  return run(async (progress) => {
    const only = async (picked: Picked[], side: string): Promise<Subject> => {
      const [subject, ...more] = await subjectsOf(picked, false, progress);
      if (!subject || more.length > 0) throw new Error(`the ${side} revision must be one report, folder or ZIP`);
      return subject;
    };
    const [was, is] = [await only(before, "old"), await only(after, "new")];
    // Beside a filing, a report is a filing of one document.
    if (was.kind !== is.kind) was.kind = is.kind = "filing";
    const [old, revised] = [await review([was], progress), await review([is], progress)];
    const views = [
      await comparisonOf(old, revised, progress),
      await reportOn(revised, "Report on the new revision", progress),
    ];
    progress.signal.throwIfAborted();
    looseNote.hidden = true;
    showResult(`${old.name} → ${revised.name}`, revised, views);
  });
}

function setRevision(side: "old" | "new", picked: Picked[] | undefined): void {
  revisions[side] = picked;
  const names = new Set(picked?.map((file) => file.name.split("/")[0]));
  find(`#zone-${side} output`, HTMLOutputElement).value = [...names].join(", ");
  if (revisions.old && revisions.new) void compareFiles(revisions.old, revisions.new);
}

async function sample(side: "old" | "new"): Promise<Picked[]> {
  const name = side === "old" ? "sample.zip" : "sample-revised.zip";
  return [{ name, content: new Blob([await embedded(`sample-${side}`)]) }];
}

setUpZone(find("#zone", HTMLElement), document.documentElement, reviewFiles);
for (const side of SIDES) {
  const zone = find(`#zone-${side}`, HTMLElement);
  setUpZone(zone, zone, (picked) => setRevision(side, picked));
}
find(".modes", HTMLElement).addEventListener("change", () => {
  find("#review-zones", HTMLElement).hidden = compareMode.checked;
  find("#compare-zones", HTMLElement).hidden = !compareMode.checked;
});
onClick("#sample", async () => {
  const old = await sample("old");
  await (compareMode.checked ? compareFiles(old, await sample("new")) : reviewFiles(old));
});
onClick("#separately", () => reviewFiles(reviewed, true));
onClick("#again", () => {
  for (const side of SIDES) setRevision(side, undefined);
  showScreen("start");
});
prepare().catch((error: unknown) => {
  const advice = "Open the page in a current Edge, Chrome or Firefox, with WebAssembly allowed.";
  notify("#start-notice", `This browser cannot run rfaudit (${messageOf(error)}). ${advice}`);
});
