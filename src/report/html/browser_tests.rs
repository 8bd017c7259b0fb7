//! The page in a real browser. Skipped where Chromium is not installed.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::process::Command;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use super::Html;
use crate::document::Bounds;
use crate::extract::pdf::render::Renderer;
use crate::outcome::{Audit, Finding, Severity};
use crate::report::{Report, Tally, examples};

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

fn page() -> String {
    let other = |rule: &str, severity| Finding { rule: rule.to_owned(), severity, ..examples::finding() };
    let centred = examples::finding_in_box(Bounds { left: 280.0, top: 300.0, right: 320.0, bottom: 310.0 });
    let markup = Finding { message: "<video src=x>".repeat(40), ..other("eirp", Severity::Warning) };
    let files =
        [("a.pdf", vec![]), ("b.pdf", vec![centred, markup]), ("c.pdf", vec![other("verdict", Severity::Error)])];

    let (mut html, mut out) = (Html::default(), Vec::new());
    for (path, findings) in files {
        let audit = Audit { path: path.to_owned(), findings, ..examples::faulty() };
        html.add_with_pages(&audit, &|| Renderer::open(&examples::blank_pdf(0), None).ok(), &mut out).unwrap();
    }
    html.finish(&Tally::default(), &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

fn chromium() -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    let mut candidates =
        std::env::split_paths(&path).flat_map(|dir| ["chromium", "google-chrome"].map(|n| dir.join(n)));
    candidates.find(|candidate| candidate.is_file())
}

/// The page allows no script but its own, so it is loaded unchanged in a frame, and driven from outside.
fn visit(chromium: PathBuf, page: &str) -> Value {
    let driver = format!(
        "<meta charset=utf-8><body><script>
         const frame = Object.assign(document.createElement('iframe'), {{ width: 1100, height: 800 }});
         frame.srcdoc = new TextDecoder().decode(Uint8Array.from(atob('{}'), (c) => c.charCodeAt(0)));
         const visit = (page) => {{ {VISIT} }};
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
    assert_eq!(visit(chromium, &page()), expected);
}
