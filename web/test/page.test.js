import assert from "node:assert/strict";
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { jsonLines, launch, PAGE, Visit } from "./visit.js";

const PDF = { "report.pdf": "faulty/cellular.libreoffice.pdf" };
const FILING = { filing: "filings/faulty" };

let browser;
before(async () => {
  browser = await launch();
});
after(() => browser.close());

/** Closing a visit fails the test if the page made a request. */
function visiting(title, files, body, options) {
  test(title, async () => {
    const visit = await Visit.open(browser, files, options);
    try {
      await body(visit);
    } finally {
      await visit.close();
    }
  });
}

function assertSameFindings(results, printed) {
  const essence = ({ path, status, findings, questions }) => ({ path, status, findings, questions });
  assert.deepEqual(results.map(essence), jsonLines(printed).map(essence));
  assert.ok(results.some((result) => result.findings.length > 0));
}

function wordsOf(docx) {
  return strFromU8(unzipSync(docx)["word/document.xml"])
    .replace(/<[^>]*>/g, "")
    .replace(/&#x(\w+);/g, (_, code) => String.fromCodePoint(Number.parseInt(code, 16)));
}

/** The call that reads a file named `hangs` never reaches the worker, and that for `crashes` makes it panic. */
async function sabotage(page) {
  await page.clock.install();
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (job) {
      const name = job.request.read?.file.name ?? "";
      if (!name.includes("hangs")) post.call(this, name.includes("crashes") ? { ...job, request: "none" } : job);
    };
  });
}

test("the page is under 15 MB", () => assert.ok(statSync(PAGE).size < 15e6));

for (const [name, source] of Object.entries({ ...PDF, "report.docx": "faulty/kdb-a-table.docx" })) {
  visiting(`${name} gets the findings of the command line`, { [name]: source }, async (visit) => {
    await visit.drop([name]);
    const results = await visit.json();
    assertSameFindings(results, visit.commandLine("check", name, "--format", "json"));
    await visit.report.getByText(results[0].findings[0].message).first().waitFor();
  });
}

for (const name of ["filing.zip", "filing"]) {
  visiting(`${name} gets the review of the command line`, FILING, async (visit) => {
    visit.zip("filing.zip", "filing");
    await visit.drop([name]);
    assertSameFindings(await visit.json(), visit.commandLine("filing", name, "--format", "json"));
  });
}

visiting("a folder can be chosen", FILING, async (visit) => {
  const [chooser] = await Promise.all([
    visit.page.waitForEvent("filechooser"),
    visit.button("Choose a folder").click(),
  ]);
  await chooser.setFiles(visit.path("filing"));
  assertSameFindings(await visit.json(), visit.commandLine("filing", "filing", "--format", "json"));
});

visiting("loose files are one filing, or on request a report each", { faulty: "faulty" }, async (visit) => {
  const names = readdirSync(visit.path("faulty")).filter((name) => !name.includes("scan"));
  await visit.drop(names.map((name) => `faulty/${name}`));
  assert.equal((await visit.json())[0].documents.length, names.length);
  await visit.button("Check each as a report of its own").click();
  const printed = visit.commandLine("check", ...names.map((name) => `faulty/${name}`), "--format", "json");
  assertSameFindings(await visit.json(), String(printed).replaceAll('"path":"faulty/', '"path":"'));

  await visit.report.getByRole("link", { name: names[0] }).first().click();
  assert.match(visit.page.frames()[1].url(), /^about:srcdoc#/);
});

visiting("the report is that of the command line", { "report.docx": "faulty/kdb-a-table.docx" }, async (visit) => {
  await visit.drop(["report.docx"]);
  const report = await visit.download("Report");
  assert.equal(String(report.bytes), String(visit.commandLine("check", "report.docx", "--format", "html")));
});

visiting("the marked PDF is a copy with annotations", PDF, async (visit) => {
  await visit.drop(["report.pdf"]);
  const { name, bytes } = await visit.download("Marked PDF");
  assert.equal(name, "report.annotated.pdf");
  assert.match(bytes.toString("latin1"), /^%PDF.*\/Highlight/s);
});

visiting("the letter loses what is unticked, and gains what is added", PDF, async (visit) => {
  await visit.drop(["report.pdf"]);
  await visit.button("Letter to the lab…").click();
  const items = await visit.page.locator("#letter-items span").allInnerTexts();
  const [first, ...others] = items.map((item) => item.split("\n").at(-1));
  assert.ok(wordsOf((await visit.download("Download for Word")).bytes).includes(first));

  await visit.page.getByRole("checkbox").first().press("Space");
  for (const text of ["Never mind.", "Please send <b>photos</b> & the label."]) {
    await visit.page.getByLabel("An item of your own").fill(text);
    await visit.button("Add item").click();
  }
  await visit.page.getByRole("checkbox", { name: "Never mind." }).uncheck();
  const { name, bytes } = await visit.download("Download for Word");
  const words = wordsOf(bytes);
  assert.equal(name, "report.letter.docx");
  assert.ok(!words.includes(first) && !words.includes("Never mind."), words);
  assert.ok(others.length > 0 && others.every((message) => words.includes(message)), words);
  assert.ok(words.includes("Please send &lt;b&gt;photos&lt;/b&gt; &amp; the label."), words);
});

for (const [command, files] of Object.entries({
  reports: { old: "faulty/cellular.docx", new: "clean/cellular.libreoffice.pdf" },
  filings: { old: "filings/faulty", new: "filings/sound" },
})) {
  visiting(`two ${command} are compared as on the command line`, files, async (visit) => {
    await visit.page.getByLabel("Compare two revisions").check();
    await visit.drop(["old"], "#zone-old");
    await visit.drop(["new"], "#zone-new");
    const [comparison] = await visit.json();
    assert.deepEqual(comparison, JSON.parse(visit.commandLine("compare", "old", "new", "--format", "json")));
    await visit.report.getByText(/^[1-9]\d* fixed/).waitFor();
    await visit.page.getByLabel("What to show").selectOption("Report on the new revision");
    assert.equal((await visit.json())[0].path, "new");
  });
}

// corpus/faulty/kdb-a-table.libreoffice.pdf, encrypted with the password "sesame".
const LOCKED = { "a.pdf": "../web/test/locked.pdf", "b.pdf": "../web/test/locked.pdf" };

visiting("a password is asked for until it is right, and once for a filing", LOCKED, async (visit) => {
  await visit.drop(["a.pdf", "b.pdf"]);
  const field = visit.page.getByRole("textbox", { name: "Password" });
  await field.fill("wrong");
  await field.press("Enter");
  await visit.page.getByText("That password does not open it.").waitFor();
  await field.fill("sesame");
  await field.press("Enter");
  assert.deepEqual(
    (await visit.json())[0].documents.map((document) => document.audit.status),
    ["audited", "audited"],
  );
  assert.equal(Object.keys(unzipSync((await visit.download("Marked PDF")).bytes)).length, 2);
});

visiting("a file without its password fails", LOCKED, async (visit) => {
  await visit.drop(["a.pdf"]);
  await visit.page.getByRole("textbox", { name: "Password" }).press("Escape");
  const [{ status, reason }] = await visit.json();
  assert.deepEqual([status, reason], ["failed", "the PDF is password-protected, and no password was given"]);
});

visiting(
  "a scan is unread, and sent to the command line",
  { "scan.pdf": "faulty/kdb-a-table.scan.pdf" },
  async (visit) => {
    await visit.drop(["scan.pdf"]);
    assert.equal((await visit.json())[0].status, "unread");
    assert.match(await visit.page.locator("#result-notice").innerText(), /^Scans need the command line.*scan\.pdf/);
  },
);

visiting(
  "a file that fails, crashes or hangs costs that file only",
  PDF,
  async (visit) => {
    const names = ["1 empty", "2 crashes", "3 hangs", "4 hangs"];
    for (const name of names) writeFileSync(visit.path(name), name.includes("empty") ? "" : "text");
    await visit.drop([...names, "report.pdf"]);
    await visit.page.getByText("File 3 of 5: 3 hangs").waitFor();
    await visit.button("Skip this file").click();
    await visit.page.getByText("File 4 of 5: 4 hangs").waitFor();
    await visit.page.clock.fastForward(61_000);
    const [{ documents }] = await visit.json();
    const reasons = [/empty/, /bug/, /skipped/, /more than 60 seconds/];
    for (const [index, reason] of reasons.entries()) assert.match(documents[index].problem, reason);
    assert.equal(documents[4].audit.status, "audited");
  },
  { prepare: sabotage },
);

visiting(
  "a run can be cancelled, and another started",
  { ...PDF, hangs: "faulty/kdb-b.txt" },
  async (visit) => {
    await visit.drop(["hangs"]);
    await visit.page.getByRole("status").getByText("hangs").waitFor();
    await visit.button("Cancel").click();
    await visit.drop(["report.pdf"]);
    assert.equal((await visit.json())[0].path, "report.pdf");
  },
  { prepare: sabotage },
);

visiting("a ZIP that is cut short fails with its reason", {}, async (visit) => {
  writeFileSync(visit.path("cut.zip"), "PK\x03\x04 and no more");
  await visit.drop(["cut.zip"]);
  const [{ status, reason }] = await visit.json();
  assert.equal(status, "failed");
  assert.match(reason, /damaged|cut short/);
});

const MARKUP = "<img src=x onerror=alert(1)>.txt";

visiting("markup in a name stays text", { [MARKUP]: "faulty/kdb-b.txt" }, async (visit) => {
  await visit.drop([MARKUP]);
  await visit.page.getByRole("heading", { name: MARKUP }).waitFor();
  await visit.report.getByText(MARKUP).first().waitFor();
  assert.equal((await visit.page.locator("img").count()) + (await visit.report.locator("img").count()), 0);
});

visiting(
  "the sample leads to a letter by keyboard alone, on a narrow screen",
  {},
  async (visit) => {
    const overflows = (within) => within.locator("html").evaluate((html) => html.scrollWidth > html.clientWidth);
    const tabTo = async (name) => {
      await visit.button(name).waitFor();
      assert.equal(await overflows(visit.page), false);
      for (let presses = 0; !(await visit.button(name).evaluate((it) => it === document.activeElement)); presses++) {
        assert.ok(presses < 40, `Tab does not reach ${name}`);
        await visit.page.keyboard.press("Tab");
      }
    };
    await tabTo("Try a made-up sample");
    await visit.page.keyboard.press("Enter");
    await tabTo("Letter to the lab…");
    await visit.report.locator("main").waitFor();
    assert.equal(await overflows(visit.report), false);
    await visit.page.keyboard.press("Enter");
    await tabTo("Download for Word");
    assert.match(wordsOf((await visit.download("Download for Word")).bytes), /FCC ID/);
  },
  { viewport: { width: 340, height: 640 } },
);
