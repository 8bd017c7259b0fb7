use serde_json::json;

use crate::archive::store::tests::{faulty_at, filing_with, summary_of, summary_with};
use crate::filing::{self, Filing};
use crate::outcome::{Audit, Location, Severity, Status, Sum};
use crate::report::examples;

fn sound_at(path: &str) -> Audit {
    Audit { findings: Vec::new(), sums: Vec::new(), ..faulty_at(path) }
}

#[test]
fn the_summary_counts_documents_and_not_findings_or_notes() {
    let document = |path: &str, fcc_id: &str, severities: &[Severity], ratios: &[f64]| {
        let mut audit = Audit { fcc_id: Some(fcc_id.to_owned()), ..faulty_at(path) };
        audit.findings =
            severities.iter().map(|&severity| crate::Finding { severity, ..examples::finding() }).collect();
        let evaluation = |&ratio| crate::Evaluation { ratio: Some(ratio), ..audit.evaluations[0].clone() };
        audit.evaluations = ratios.iter().map(evaluation).collect();
        audit
    };
    let summary = summary_of(&[
        document("far over", "2ZZZZ-1", &[Severity::Error, Severity::Error], &[7.0, 1.0]),
        document("slip", "2ZZZZ-2", &[Severity::Warning], &[0.25]),
        document("close", "2ZZZZ-3", &[Severity::Note], &[0.1, 0.95]),
        document("clean", "ZZZ-4", &[], &[0.5]),
        Audit::failed("empty", "the file is empty"),
    ]);
    let count =
        |name: &str, n: u32, of: u32, share: f64| json!({"name": name, "documents": n, "of": of, "share": share});
    assert_eq!(json!(summary.by_rule), json!([count("power-density", 2, 4, 0.5)]));
    assert_eq!(json!(summary.by_method), json!([count("mpe", 2, 4, 0.5)]));
    assert_eq!(json!(summary.by_grantee), json!([count("2ZZZZ", 2, 3, 2.0 / 3.0), count("ZZZ", 0, 1, 0.0)]));
    assert_eq!(Vec::from_iter(summary.in_doubt.iter().map(|d| (&*d.path, d.errors))), [("far over", 2)]);
    assert_eq!(Vec::from_iter(summary.closest_to_limit.iter().map(|close| close.ratio)), [0.95, 0.5, 0.25, 7.0]);
    assert_eq!(json!(summary.reasons), json!([{"status": "failed", "reason": "the file is empty", "documents": 1}]));
}

#[test]
fn exhibits_are_counted_by_outcome_with_what_was_left_unread() {
    let mut incomplete = sound_at("b");
    let entry = Location { material: Some(true), reason: Some("a picture".to_owned()), ..Location::default() };
    (incomplete.coverage.unchecked, incomplete.coverage.complete) = (vec![entry; 2], false);
    let others = [Audit::new("d", Status::Unread), Audit::new("e", Status::NotAnExhibit)];
    let summary = summary_of(&[&[sound_at("a"), incomplete, faulty_at("c")][..], &others].concat());
    assert_eq!(json!(summary.outcomes), json!({"verified": 1, "findings": 1, "incomplete": 2, "from_version_1": 0}));
    assert_eq!(json!(summary.left_unread), json!([{"status": "incomplete", "reason": "a picture", "documents": 1}]));
}

#[test]
fn a_lab_is_one_however_it_is_punctuated_and_a_filing_counts_once() {
    let by = |lab: &str, audit| Audit { lab: Some(lab.to_owned()), ..audit };
    let mut disagreeing = filing_with("f", by("Alder Labs Co., Ltd.", sound_at("f/a")));
    disagreeing.findings.push(examples::finding());
    let audits =
        [by("ALDER LABS CO.,LTD", faulty_at("a")), by("Birch", sound_at("b")), Audit { lab: None, ..faulty_at("c") }];
    let summary = summary_with(&audits, vec![disagreeing]);
    let labs = Vec::from_iter(summary.by_lab.iter().map(|lab| (&*lab.name, lab.documents, lab.of)));
    assert_eq!(labs, [("ALDER LABS CO.,LTD", 2, 2), ("Birch", 0, 1), ("unknown", 1, 1)]);
}

#[test]
fn a_device_is_over_a_limit_by_one_radio_or_by_their_sum() {
    let mut alone = sound_at("alone");
    (alone.evaluations[0].ratio, alone.evaluations[0].passes) = (Some(3.0), Some(false));
    let sum = |ratio| vec![Sum { ratio, passes: ratio <= 1.0, ..Sum::default() }];
    let summary = summary_of(&[
        Audit { sums: sum(1.25), ..sound_at("together") },
        Audit { sums: sum(0.9), ..sound_at("fine") },
        alone,
    ]);
    let over = Vec::from_iter(summary.over_limit.iter().map(|it| (&*it.path, &*it.method, it.ratio)));
    assert_eq!(over, [("alone", "mpe", 3.0), ("together", "sum", 1.25)]);
}

#[test]
fn filings_without_a_readable_exhibit_are_listed_whichever_way_they_were_audited() {
    let manual = |path| Audit::new(path, Status::NotAnExhibit);
    let audits = [
        manual("/m/2ZZZZ-1/manual"),
        sound_at("/m/2ZZZZ-1/mpe"),
        manual("/m/2ZZZZ-2/manual"),
        manual("/m/2ZZZZ-3/manual"),
        Audit::new("/m/2ZZZZ-3/scan", Status::Unread),
        manual("/m/2ZZZZ-4/manual"),
        manual("/m/notes/a"),
    ];
    let filings = vec![Filing::new("/m/2ZZZZ-4", filing::Status::SarReport), filing_with("/m/2ZZZZ-5", sound_at("x"))];
    let summary = summary_with(&audits, filings);
    let lacks = Vec::from_iter(summary.no_readable_exhibit.iter().map(|it| (&*it.path, &*it.status)));
    assert_eq!(lacks, [("/m/2ZZZZ-2", "no-exhibit"), ("/m/2ZZZZ-3", "unread"), ("/m/2ZZZZ-4", "sar-report")]);
}
