//! An incomplete audit, from its exit code to the waiver that completes it.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::cli::Desk;

/// 100 mW at 20 cm is 100 / (4π × 400) = 0.0199 mW/cm².
const LINES: [&str; 4] = [
    "RF exposure evaluation under 47 CFR 1.1310, general population",
    "Frequency (MHz)\tEIRP (mW)\tDistance (cm)\tPower density (mW/cm2)\tLimit (mW/cm2)",
    "2437\t100\t20\t0.0199\t1.0",
    "Results of the second radio:",
];

/// A sound table, and then results in an object that cannot be read.
fn desk() -> Desk {
    let text = LINES.map(|line| format!("<p><r><t>{line}</t></r></p>")).concat();
    let body = format!(
        r#"<document><body>{text}<p><r><object><OLEObject ProgID="Excel.Sheet.8"/></object></r></p></body></document>"#
    );
    let links = r#"<Relationships><Relationship Id="1" Type="x/officeDocument" Target="d.xml"/></Relationships>"#;
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [("_rels/.rels", links), ("d.xml", &body)] {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    let desk = Desk::with(&[]);
    desk.write("draft.docx", zip.finish().unwrap().into_inner());
    desk
}

#[test]
fn an_incomplete_audit_exits_3_until_a_reviewer_accepts_what_was_not_read() {
    let desk = desk();
    assert_eq!(
        ["", "--fail-on never", "--db a.sqlite"].map(|flags| desk.run(&format!("check draft.docx {flags}")).code),
        [3; 3]
    );
    assert_eq!(desk.run("summary a.sqlite --format json").json_lines()[0]["outcomes"]["incomplete"], 1);
    desk.run("waive draft.docx --reason seen").assert_refused("--unread accepts");
    assert_eq!(desk.run("waive draft.docx --unread --reason seen").code, 0);

    let run = desk.run("check draft.docx --format json");
    let audit = &run.json_lines()[0];
    assert_eq!((run.code, &*run.stderr, audit["outcome"].as_str()), (0, "", Some("verified")));
    assert!(audit["coverage"]["unchecked"].as_array().unwrap().iter().any(|entry| entry["waived"] == "seen"));
}

#[test]
fn the_ledger_shows_what_became_of_each_figure() {
    let run = desk().run("extract draft.docx --ledger --format json");
    let ledger = run.json_lines()[0]["ledger"].as_array().cloned().unwrap();
    let fate = |text: &str| ledger.iter().find(|entry| entry["location"]["text"] == text).unwrap()["fate"].clone();
    assert_eq!(["100", "0.0199"].map(fate), ["input", "verified"]);
}
