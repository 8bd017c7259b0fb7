// The pages that rfaudit writes, for the frame to show.

import { messageOf } from "./dom.ts";
import { call } from "./engine.ts";
import type { Progress } from "./progress.ts";
import { type Review, withOriginals } from "./review.ts";

export interface View {
  title: string;
  /** Ends the names of its downloads. */
  suffix: string;
  html: string;
  json: Blob;
  notices: string[];
}

export async function reportOn(review: Review, title: string, progress: Progress): Promise<View> {
  progress.step("Drawing the pages");
  const { shown, scanned } = review.survey;
  const notices =
    scanned.length > 0 ? [`Scans need the command line. Scanned pages were left unread in ${scanned.join(", ")}.`] : [];
  const write = async (names: string[]): Promise<string> => {
    return new Blob((await call("report", ...withOriginals(review, names), progress.signal)).parts).text();
  };
  const html = await write(shown).catch((error: unknown) => {
    notices.push(`The pages could not be drawn (${messageOf(error)}), so the report quotes their text.`);
    return write([]);
  });
  return { title, suffix: "report", html, json: review.results, notices };
}

export async function comparisonOf(old: Review, revised: Review, progress: Progress): Promise<View> {
  progress.step("Comparing");
  const { parts } = await call("compare", null, [new Blob([old.results, revised.results])], progress.signal);
  const html = await new Blob(parts.slice(0, 1)).text();
  return { title: "What changed", suffix: "revisions", html, json: new Blob(parts.slice(1)), notices: [] };
}
