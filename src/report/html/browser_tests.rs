//! The page in a real browser. Skipped where Chromium is not installed.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::process::Command;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use super::Html;
use super::tests::page_of;
use crate::document::Bounds;
use crate::outcome::{Audit, Finding, Severity};
use crate::report::examples;

const FLAGS: [&str; 8] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--dump-dom",
];

/// Uses the page as a reviewer would, and returns what it showed.
const VISIT: &str = r##"
    const all = (selector) => [...page.querySelectorAll(selector)].filter((element) => element.offsetParent);
    const files = () => all("#index tbody th").map((cell) => cell.firstChild.textContent);
    const sort = (title) => (all("#index thead button").find((b) => b.textContent === title).click(), files());
    const choose = (name, value) => {
        const select = page.querySelector(`[name=${name}]`);
        select.value = value;
        select.dispatchEvent(new Event("change", { bubbles: true }));
        return [files(), all(".finding").length];
    };
    const [image, frame] = [".crop img", ".frame.figure"].map((selector) => all(selector)[0]);
    const [strip, mark] = [image, frame].map((element) => element.getBoundingClientRect());
    return {
        opens: files(),
        pixels: image.naturalWidth,
        markCentre: Math.round((100 * (mark.left + mark.width / 2 - strip.left)) / strip.width),
        markupAsText: all("h4").some((heading) => heading.textContent.startsWith("<video")) && !all("video").length,
        scrollsSideways: page.documentElement.scrollWidth > page.documentElement.clientWidth,
        byFile: sort("File"),
        byFileReversed: sort("File"),
        byWarnings: sort("Warnings"),
        errors: choose("severity", "error"),
        eirpErrors: choose("rule", "eirp"),
        eirp: choose("severity", ""),
    };
"##;

/// Picks figures by mouse and by keyboard, and returns what the panel said of each.
const PROOFREAD: &str = r#"
    const all = (selector) => [...page.querySelectorAll(selector)];
    const panel = () => all(".about [data-slot]").filter((slot) => slot.offsetParent).map((slot) => slot.textContent);
    const press = (key) => (page.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key })), panel()[0]);
    const click = (selector) => (page.querySelector(selector).click(), panel());
    const [sheet, mark] = [".sheet img", "button.wrong"].map((it) => page.querySelector(it).getBoundingClientRect());
    return {
        centre: [(mark.x + mark.width / 2 - sheet.x) / sheet.width, (mark.y + mark.height / 2 - sheet.y) / sheet.height]
            .map((share) => Math.round(100 * share)),
        shapes: new Set(all("button.mark").map((it) => getComputedStyle(it)).map((it) => it.borderStyle)).size,
        clicked: click("button.verified"),
        inputs: all(".feeds").map((input) => input.dataset.text),
        keys: ["ArrowLeft", "End", "Home", "ArrowRight"].map(press),
        tabStops: all("button.mark").filter((it) => it.tabIndex === 0).length,
        next: [1, 2, 3].map(() => click(".next")[0]),
    };
"#;

fn page() -> String {
    let other = |rule: &str, severity| Finding { rule: rule.to_owned(), severity, ..examples::finding() };
    let centred = examples::finding_in_box(Bounds { left: 280.0, top: 300.0, right: 320.0, bottom: 310.0 });
    let markup = Finding { message: "<video src=x>".repeat(40), ..other("eirp", Severity::Warning) };
    let files =
        [("a.pdf", vec![]), ("b.pdf", vec![centred, markup]), ("c.pdf", vec![other("verdict", Severity::Error)])];
    let audits = files.map(|(path, findings)| Audit { path: path.to_owned(), findings, ..examples::faulty() });
    page_of(Html::default(), &audits, &examples::blank_pdf(0))
}

fn chromium() -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    let mut candidates =
        std::env::split_paths(&path).flat_map(|dir| ["chromium", "google-chrome"].map(|n| dir.join(n)));
    candidates.find(|candidate| candidate.is_file())
}

/// The page allows no script but its own, so it is loaded unchanged in a frame, and driven from outside.
fn visit(chromium: PathBuf, page: &str, script: &str) -> Value {
    let driver = format!(
        "<meta charset=utf-8><body><script>
         const frame = Object.assign(document.createElement('iframe'), {{ width: 1100, height: 800 }});
         frame.srcdoc = new TextDecoder().decode(Uint8Array.from(atob('{}'), (c) => c.charCodeAt(0)));
         const visit = (page) => {{ {script} }};
         frame.onload = () => (document.title = JSON.stringify(visit(frame.contentDocument)));
         document.body.append(frame);
         </script>",
        BASE64_STANDARD.encode(page)
    );
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("driver.html");
    fs::write(&file, driver).unwrap();
    let is_root = fs::metadata(&file).unwrap().uid() == 0;
    let mut browser = Command::new(chromium);
    browser.args(FLAGS).args(is_root.then_some("--no-sandbox"));
    browser.arg(format!("--user-data-dir={}", folder.path().join("profile").display())).arg(file);
    let output = browser.output().unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    let title = dom.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>"));
    serde_json::from_str(title.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr))).0).unwrap()
}

#[test]
fn the_index_sorts_and_filters_and_a_crop_is_marked() {
    let Some(chromium) = chromium() else { return eprintln!("skipped: chromium is not on PATH") };
    let expected = json!({
        "opens": ["c.pdf", "b.pdf", "a.pdf"],
        "pixels": 2 * (600 - 2 * 18),
        "markCentre": 50,
        "markupAsText": true,
        "scrollsSideways": false,
        "byFile": ["a.pdf", "b.pdf", "c.pdf"],
        "byFileReversed": ["c.pdf", "b.pdf", "a.pdf"],
        "byWarnings": ["b.pdf", "c.pdf", "a.pdf"],
        "errors": [["c.pdf"], 1],
        "eirpErrors": [[], 0],
        "eirp": [["b.pdf"], 1],
    });
    assert_eq!(visit(chromium, &page(), VISIT), expected);
}

#[test]
fn picking_a_figure_shows_its_role_inputs_arithmetic_and_clause() {
    let Some(chromium) = chromium() else { return eprintln!("skipped: chromium is not on PATH") };
    let expected = json!({
        // Of a page of 600 by 800 points, the box from 280 to 320 and from 300 to 310.
        "centre": [50, 38],
        "shapes": 5,
        "clicked": [
            "50.12", "Verified", "17 dBm = 50.12 mW", "Power", "It follows from its inputs",
            "Tune-up power: 17 (page 1)", "a clause", "Page 1",
        ],
        "inputs": ["17"],
        "keys": ["17", "0.412", "6", "17"],
        "tabStops": 1,
        "next": ["0.158", "0.412", "0.158"],
    });
    let page = page_of(Html::default(), &[examples::proofread()], &examples::blank_pdf(0));
    assert_eq!(visit(chromium, &page, PROOFREAD), expected);
}
