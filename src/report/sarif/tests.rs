use super::*;
use crate::document::Place;
use crate::outcome::Waived;
use crate::report::examples::{self, render};

fn run(audits: &[Audit]) -> Value {
    let mut log: Value = serde_json::from_str(&render(Sarif::default(), audits)).unwrap();
    assert_eq!(log["version"], "2.1.0");
    log["runs"][0].take()
}

/// What stands at `pointer` in each item of a list.
fn each(list: &Value, pointer: &str) -> Vec<Value> {
    list.as_array().unwrap().iter().map(|item| item.pointer(pointer).cloned().unwrap_or_default()).collect()
}

#[test]
fn findings_are_results_and_waived_ones_are_suppressed() {
    let mut audit = examples::faulty();
    audit.findings[0].location.place = Place::on_line(14, Some(39));
    audit.waived.push(Waived { finding: examples::finding(), reason: "agreed".to_owned() });
    let run = run(&[audit]);
    let (open, waived) = (&run["results"][0], &run["results"][1]);
    assert!(each(&run["tool"]["driver"]["rules"], "/id").contains(&open["ruleId"]));
    let region =
        json!({"startLine": 14, "endLine": 14, "startColumn": 39, "endColumn": 46, "snippet": {"text": "0.15800"}});
    assert_eq!(open["locations"][0]["physicalLocation"]["region"], region);
    assert_eq!(open["suppressions"], json!([]));
    assert_eq!(waived["locations"][0]["logicalLocations"][0]["name"], "page 2");
    assert_eq!(waived["locations"][0]["physicalLocation"]["region"]["startLine"], 1);
    assert_eq!(waived["suppressions"][0]["justification"], "agreed");
}

#[test]
fn a_fingerprint_follows_a_finding_to_another_page_and_tells_repeats_apart() {
    let fingerprints = |audit: &Audit| {
        each(&run(std::slice::from_ref(audit))["results"], "/partialFingerprints/primaryLocationLineHash")
    };
    let mut audit = Audit { findings: vec![examples::finding(); 2], ..examples::faulty() };
    let before = fingerprints(&audit);
    assert!(before[0].is_string() && before[0] != before[1]);
    audit.findings[0].location.place = Place::on_page(9, None);
    assert_eq!(fingerprints(&audit), before);
    audit.findings[0].location.text = "0.15900".to_owned();
    assert!(!before.contains(&fingerprints(&audit)[0]));
}

#[test]
fn an_incomplete_exhibit_has_a_result_and_each_exhibit_its_outcome() {
    let verified = Audit { path: "a".to_owned(), findings: Vec::new(), ..examples::faulty() };
    let mut incomplete = Audit { path: "b".to_owned(), ..verified.clone() };
    incomplete.coverage.complete = false;
    let unexplained = Audit { path: "c".to_owned(), ..incomplete.clone() };
    let entry =
        Location { material: Some(true), reason: Some("no unit".to_owned()), ..examples::located("S 0.3", "0.3") };
    incomplete.coverage.unchecked.push(entry);
    let run = run(&[verified, incomplete, unexplained, Audit::new("d", Status::Unread), examples::faulty()]);
    let outcomes = ["verified", "incomplete", "incomplete", "incomplete", "findings"];
    assert_eq!(each(&run["artifacts"], "/properties/outcome"), outcomes);
    assert_eq!(each(&run["results"], "/ruleId"), ["unread", "unread", "unread", "power-density"]);
    assert_eq!(run["results"][0]["message"]["text"], "not read: 0.3 (page 2): no unit");
    assert_eq!(each(&run["results"], "/locations/0/physicalLocation/region/startLine"), [1; 4]);
}

#[test]
fn files_that_were_not_audited_are_notifications() {
    let files = [Audit::new("a", Status::Unread), Audit::new("b", Status::NotAnExhibit), Audit::failed("c", "empty")];
    let invocation = run(&files)["invocations"][0].take();
    assert_eq!(each(&invocation["toolExecutionNotifications"], "/level"), ["warning", "note", "error"]);
    assert_eq!(invocation["executionSuccessful"], false);
    assert_eq!(run(&[])["results"], json!([]));
}

#[test]
fn messages_hold_no_links_or_placeholders() {
    assert_eq!(message("[a](b) {0}")["text"], "[a] (b) {{0}}");
}
