// Takes the README's picture of the page, with its built-in sample: node web/test/screenshot.js

import { fileURLToPath } from "node:url";
import { launch, Visit } from "./visit.js";

const browser = await launch();
const visit = await Visit.open(browser, {}, { viewport: { width: 1280, height: 960 } });
await visit.button("Try a made-up sample").click();
await visit.report.locator("main").waitFor();
await visit.page.mouse.move(0, 0);
await visit.page.screenshot({ path: fileURLToPath(new URL("../../docs/page.png", import.meta.url)) });
await visit.close();
await browser.close();
