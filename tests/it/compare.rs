//! `rfaudit compare`, on an exhibit of the corpus and its corrections.

use serde_json::{Value, json};

use crate::cli::Desk;

/// The old revision has two mistakes: an EIRP of 26.70 for 23.5 + 6.21 dBm, and a density of 0.0144 for 0.1445.
/// What they do to the sum is left out.
fn desk() -> Desk {
    Desk::with(&[("old/report.md", "faulty/mpe-mimo.md"), ("sound.pdf", "clean/mpe-mimo.libreoffice.pdf")])
}

fn revise(desk: &Desk, edits: &[(&str, &str)]) {
    let old = String::from_utf8(desk.read("old/report.md")).unwrap();
    desk.write("new/report.md", edits.iter().fold(old, |text, (from, to)| text.replace(from, to)));
}

fn figures(comparison: &Value) -> Value {
    let texts =
        |list: &str| Vec::from_iter(comparison[list].as_array().unwrap().iter().map(|it| &it["location"]["text"]));
    json!(["fixed", "open", "new"].map(texts))
}

#[test]
fn reports_and_filings_list_what_is_fixed_open_and_new() {
    let desk = desk();
    revise(&desk, &[("0.0144", "0.1445"), ("21.40 ", "22.40 "), ("## Antennas", "Second issue.\n\n## Antennas")]);
    for paths in ["old/report.md new/report.md", "old new", "old new/report.md"] {
        let run = desk.run(&format!("compare {paths} --format json --ignore tune-up,simultaneous"));
        assert_eq!(figures(&run.json_lines()[0]), json!([["0.0144"], ["26.70"], ["22.40"]]), "{paths}");
        assert_eq!(run.code, 1);
    }
}

#[test]
fn a_sound_revision_in_another_format_passes() {
    let run = desk().run("compare old/report.md sound.pdf --ignore simultaneous");
    assert!(run.stdout.contains("2 fixed, 0 open, 0 new"), "{}", run.stdout);
    assert!(run.stdout.contains("the FCC ID was 2ZZZZ-AP2 and is now 2ZZZZ-AP1"));
    assert_eq!(run.code, 0);
}

#[test]
fn a_changed_input_is_named_with_its_radio() {
    let desk = desk();
    // 1 dB more is 33.11 dBm, or 2046.4 mW, which gives 0.4071 mW/cm² at 20 cm.
    revise(&desk, &[("24.5", "25.5"), ("32.11", "33.11"), ("1625.5", "2046.4"), ("0.3234", "0.4071")]);
    let text = desk.run("compare old/report.md new/report.md").stdout;
    assert!(text.contains("5785 MHz: power 24.5 dBm → 25.5 dBm (32.3 % → 40.7 % of the limit)"), "{text}");
}

#[test]
fn a_revision_that_cannot_be_read_fixes_nothing() {
    let desk = desk();
    desk.write("letter.txt", "Thank you for your comments.");
    for (new, code) in [("letter.txt", 3), ("missing.pdf", 2)] {
        let run = desk.run(&format!("compare old/report.md {new} -f json --fail-on never --ignore simultaneous"));
        assert_eq!((figures(&run.json_lines()[0]), run.code), (json!([[], ["26.70", "0.0144"], []]), code));
    }
}

#[test]
fn the_output_is_of_a_known_format_and_replaces_no_input() {
    let desk = desk();
    desk.run("compare old sound.pdf -o changes.docx").assert_refused("extension .docx");
    desk.run("compare old sound.pdf -o old/report.md -f json").assert_refused("an input of this run");
    desk.run("compare - -").assert_refused("only one");
    desk.run("compare old/report.md sound.pdf -o changes.html");
    assert!(desk.read("changes.html").starts_with(b"<!doctype html>"));
}
