//! `rfaudit filing` on the two filings of corpus/, as folders and as a ZIP.

use std::io::{Cursor, Write};

use serde_json::Value;
use zip::write::SimpleFileOptions;

use crate::cli::Desk;

const DOCUMENTS: [&str; 5] = ["exposure.pdf", "grant.txt", "manual.md", "test-ble.md", "test-wifi.pdf"];

/// The filing in the folder `f`, under names that tell nothing.
fn desk(filing: &str) -> Desk {
    let paths: Vec<_> =
        (0..).zip(DOCUMENTS).map(|(index, name)| (format!("f/{index}"), format!("filings/{filing}/{name}"))).collect();
    Desk::with(&paths.iter().map(|(name, source)| (name.as_str(), source.as_str())).collect::<Vec<_>>())
}

fn each<'a>(list: &'a Value, field: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap()).collect()
}

fn mistakes(review: &Value) -> Vec<&str> {
    let findings = each(&review["findings"], "rule").into_iter().zip(each(&review["findings"], "severity"));
    findings.filter(|(_, severity)| *severity != "note").map(|(rule, _)| rule).collect()
}

#[test]
fn the_sound_filing_has_seven_yeses() {
    let run = desk("sound").run("filing f --format json");
    let review = &run.json_lines()[0];
    assert_eq!(each(&review["documents"], "kind"), ["exposure", "grant", "manual", "test-report", "test-report"]);
    assert_eq!(each(&review["questions"], "answer"), ["yes"; 7], "{}", review["questions"]);
    let identity = ["fcc_id", "report_number", "date", "lab", "model"].map(|field| review[field].as_str().unwrap());
    assert_eq!(identity, ["2ZZZZ-TH40", "ZZ24-0311-EX", "2024-03-18", "Northfield Compliance Ltd", "TH-40"]);
    assert_eq!(run.code, 0);
}

#[test]
fn the_faulty_filing_cites_both_documents() {
    let run = desk("faulty").run("filing f --format json");
    let review = &run.json_lines()[0];
    assert_eq!((run.code, mistakes(review)), (1, vec!["power-not-covered", "missing-radio"]));
    let power = &review["findings"][0];
    let mut cited = each(&power["related"], "file");
    cited.sort_unstable();
    assert_eq!((power["location"]["file"].as_str(), cited), (Some("f/0"), vec!["f/1", "f/4"]));
}

#[test]
fn an_open_question_exits_3_unless_its_rule_is_left_out() {
    let desk = desk("sound");
    std::fs::remove_file(desk.path("f/2")).unwrap();
    assert_eq!([desk.run("filing f").code, desk.run("filing f --ignore separation").code], [3, 0]);
}

#[test]
fn a_zip_is_reviewed_like_its_folder_and_a_bad_entry_costs_only_itself() {
    let desk = desk("faulty");
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let documents = (0..DOCUMENTS.len()).map(|index| desk.read(&format!("f/{index}")));
    for (index, content) in documents.chain([b"%PDF-1.7 cut short".to_vec()]).enumerate() {
        zip.start_file(format!("../{index}"), SimpleFileOptions::default()).unwrap();
        zip.write_all(&content).unwrap();
    }
    desk.write("in/f.zip", zip.finish().unwrap().into_inner());
    let run = desk.run("filing in/f.zip f --format json");
    let [packed, folder] = &run.json_lines()[..] else { panic!("{}", run.stdout) };
    assert_eq!(each(&packed["findings"], "message"), each(&folder["findings"], "message"));
    run.assert_refused("in/f.zip/../5: ");
    assert!(!desk.path("0").exists() && !desk.path("in/0").exists());
}

#[test]
fn a_lone_document_is_no_filing() {
    desk("sound").run("filing f/0").assert_refused("a filing is a folder or a ZIP");
}

#[test]
fn a_waiver_accepts_a_finding_between_documents() {
    let desk = desk("faulty");
    assert_eq!(desk.run("waive f --select power-not-covered --reason agreed").code, 0);
    let review = &desk.run("filing f --format json").json_lines()[0];
    assert_eq!((mistakes(review), each(&review["waived"], "reason")), (vec!["missing-radio"], vec!["agreed"]));
}
