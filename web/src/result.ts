// The report in its frame, and the downloads.

import { download, find, messageOf, notify, onClick, showScreen } from "./dom.ts";
import { call } from "./engine.ts";
import { amendments, draftLetter } from "./letter.ts";
import { type Review, withOriginals } from "./review.ts";
import type { View } from "./view.ts";

const chooser = find("#views", HTMLSelectElement);
let shown: { review: Review; views: View[] } | undefined;

/** The letter and the marked PDFs are those of `review`. */
export function showResult(name: string, review: Review, views: View[]): void {
  shown = { review, views };
  find("#result-name", HTMLElement).textContent = name;
  find("#save-marked", HTMLButtonElement).hidden = review.survey.marked.length === 0;
  chooser.replaceChildren(...views.map((view) => new Option(view.title)));
  chooser.hidden = views.length < 2;
  draftLetter(review.survey.letters);
  showScreen("result");
  showView();
}

function showView(): void {
  // Chromium leaves a frame blank that is loaded again after it was hidden.
  const old = find("#report", HTMLIFrameElement);
  const frame = old.cloneNode() as HTMLIFrameElement;
  // Without a base of its own, a link within the report would load this page into the frame.
  frame.srcdoc = shown?.views[chooser.selectedIndex]?.html.replace("<head>", '<head><base href="about:srcdoc">') ?? "";
  old.replaceWith(frame);
  notify("#result-notice", shown?.views.flatMap((view) => view.notices).join("\n") ?? "");
}

/** A button that works on what is shown. It takes no second press meanwhile, and puts a failure into `notice`. */
function offer(selector: string, notice: string, work: (review: Review, view: View) => Promise<void> | void): void {
  const button = find(selector, HTMLButtonElement);
  onClick(selector, async () => {
    const view = shown?.views[chooser.selectedIndex];
    if (!shown || !view || button.ariaBusy) return;
    button.ariaBusy = "true";
    try {
      await work(shown.review, view);
    } catch (error) {
      notify(notice, `It could not be made: ${messageOf(error)}`);
    }
    button.ariaBusy = null;
  });
}

function stemOf(review: Review): string {
  return review.name.replace(/\.(pdf|docx|xlsx|zip|html?|txt|md|csv)$/i, "");
}

offer("#save-report", "#result-notice", (review, view) => download(`${stemOf(review)}.${view.suffix}.html`, view.html));
offer("#save-json", "#result-notice", (review, view) => download(`${stemOf(review)}.${view.suffix}.json`, view.json));
offer("#save-marked", "#result-notice", async (review) => {
  const { reply, parts } = await call("mark", ...withOriginals(review, review.survey.marked));
  if (parts.length > 0) download(reply.name ?? `${stemOf(review)}.annotated.zip`, new Blob(parts));
  if (reply.problems.length > 0) notify("#result-notice", reply.problems.join("\n"));
});
offer("#save-letter", "#letter-notice", async (review) => {
  const { parts } = await call("letter", amendments(), [review.results]);
  download(`${stemOf(review)}.letter.docx`, new Blob(parts));
});
chooser.addEventListener("change", showView);
