// Puts the module, the scripts, the style and the samples into one file: node assemble.js MODULE PAGE

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { zipSync } from "fflate";

/** @param {string} path from this folder */
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** @param {string} path */
const text = (path) => readFileSync(here(path), "utf8");

/**
 * @param {string} entry
 * @param {Record<string, string>} define
 */
function bundle(entry, define = {}) {
  const { outputFiles } = buildSync({
    entryPoints: [here(entry)],
    absWorkingDir: here("."),
    bundle: true,
    write: false,
    target: "es2022",
    define,
  });
  return outputFiles.map((file) => file.text).join("");
}

/**
 * @param {string} id as in src/embedded.ts
 * @param {Uint8Array} bytes
 */
function embed(id, bytes) {
  return `<script type="application/gzip" id="${id}">${gzipSync(bytes, { level: 9 }).toString("base64")}</script>`;
}

/** @param {string} name a folder of corpus/filings */
function sample(name) {
  const folder = here(`../corpus/filings/${name}/`);
  const files = readdirSync(folder)
    .filter((file) => !file.startsWith("."))
    .sort()
    .map((file) => [file, readFileSync(folder + file)]);
  // With a fixed date, the same sources give the same page.
  return zipSync(Object.fromEntries(files), { level: 0, mtime: "2000-01-01T12:00" });
}

const [modulePath, pagePath] = process.argv.slice(2);
if (!modulePath || !pagePath) throw new Error("usage: node assemble.js MODULE PAGE");

const version = /^version = "(.*)"/m.exec(text("../Cargo.toml"))?.[1];
const notices = [`rfaudit ${version}`, text("../LICENSE"), text("../docs/third-party-notices.txt")].join("\n\n");
/** @type {Record<string, string>} */
const slots = {
  style: `<style>\n${text("src/style.css")}</style>`,
  notices: notices.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
  scripts: [
    embed("module", readFileSync(modulePath)),
    embed("sample-old", sample("faulty")),
    embed("sample-new", sample("sound")),
    `<script>\n${bundle("src/main.ts", { WORKER_SOURCE: JSON.stringify(bundle("src/worker.ts")) })}</script>`,
  ].join("\n"),
};
const page = text("src/index.html").replace(/<!-- (\w+) -->/g, (comment, slot) => slots[slot] ?? comment);
writeFileSync(pagePath, page);
console.log(`${pagePath}: ${(Buffer.byteLength(page) / 1e6).toFixed(1)} MB`);
