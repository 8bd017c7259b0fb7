// The page in headless Chromium, opened from disk, and the command line to hold it against.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { zipSync } from "fflate";
import { chromium } from "playwright-core";

const root = fileURLToPath(new URL("../..", import.meta.url));
const target = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
export const PAGE = process.env.RFAUDIT_PAGE ?? join(target, "rfaudit.html");
const COMMAND = process.env.RFAUDIT ?? join(target, "debug/rfaudit");

export function launch() {
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "google-chrome"].map((name) => join(folder, name)),
  );
  return chromium.launch({
    executablePath: candidates.find(existsSync) ?? assert.fail("there is no chromium on PATH"),
  });
}

/** One opening of the page, with a folder of its own for the files to drop. */
export class Visit {
  folder = mkdtempSync(join(tmpdir(), "rfaudit-page-"));
  /** Requests, refusals by the page's policy, and errors in its scripts. */
  faults = [];

  /** `files` maps a name in the folder to a path in the corpus. */
  static async open(browser, files = {}, { viewport = { width: 1280, height: 900 }, prepare } = {}) {
    const visit = new Visit();
    for (const [name, source] of Object.entries(files)) {
      cpSync(join(root, "corpus", source), visit.path(name), { recursive: true });
    }
    const [context, address] = [await browser.newContext({ viewport }), pathToFileURL(PAGE).href];
    context.on("request", (request) => {
      const isOwn = request.url() === address && request.frame() === visit.page.mainFrame();
      if (!isOwn && !/^(blob|data|about):/.test(request.url())) visit.faults.push(request.url());
    });
    context.on("console", (message) => message.type() === "error" && visit.faults.push(message.text()));
    context.on("weberror", (error) => visit.faults.push(error.error()));
    context.setDefaultTimeout(90_000);
    visit.page = await context.newPage();
    visit.report = visit.page.frameLocator("#report");
    await prepare?.(visit.page);
    await visit.page.goto(address);
    return visit;
  }

  async close() {
    await this.page.context().close();
    rmSync(this.folder, { recursive: true });
    assert.deepEqual(this.faults, []);
  }

  path(name) {
    return join(this.folder, name);
  }

  zip(name, folder) {
    const entries = readdirSync(this.path(folder))
      .filter((file) => !file.startsWith("."))
      .map((file) => [file, readFileSync(this.path(join(folder, file)))]);
    writeFileSync(this.path(name), zipSync(Object.fromEntries(entries)));
  }

  /** A drag from the desktop, as the browser gets it. */
  async drop(names, zone = "#zone") {
    const box = await this.page.locator(zone).boundingBox();
    const data = { items: [], files: names.map((name) => this.path(name)), dragOperationsMask: 1 };
    const session = await this.page.context().newCDPSession(this.page);
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", { type, x: box.x + 20, y: box.y + 20, data });
    }
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** Presses a button by keyboard, and gives the file that it downloads. */
  async download(name) {
    await this.button(name).waitFor();
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(name).press("Enter")]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  async json() {
    return jsonLines((await this.download("JSON")).bytes);
  }

  commandLine(...words) {
    const run = spawnSync(COMMAND, [...words, "--no-config"], { cwd: this.folder, maxBuffer: 1 << 28 });
    assert.ok(run.stdout?.length, `${run.error ?? run.stderr}`);
    return run.stdout;
  }
}

export function jsonLines(bytes) {
  return String(bytes)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}
