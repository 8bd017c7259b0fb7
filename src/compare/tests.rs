use super::*;
use crate::filing::{self, Answer, Entry, Figure, Filing, Kind, Member, Question, RadioRow, Topic};
use crate::outcome::{Audit, Coverage, Evaluation, Location, Severity, Status, Waived};
use crate::report::examples::located;

/// Rows of radio, MHz, mW and result. A result that ends in `!` is found wrong.
fn report(lines: &[&str]) -> Audit {
    let mut audit = Audit::new("report.pdf", Status::Audited);
    audit.coverage = Coverage { complete: true, ..Coverage::default() };
    for line in lines {
        let [radio, mhz, mw, result] = line.split(" | ").collect::<Vec<_>>()[..] else { panic!("{line}") };
        let location = located(line, result);
        if result.ends_with('!') {
            audit.findings.push(Finding::new("power-density", Severity::Warning, location.clone(), result));
        }
        audit.evaluations.push(Evaluation {
            radio: Some(radio.to_owned()).filter(|radio| !radio.is_empty()),
            frequency_mhz: mhz.parse().ok(),
            power_mw: mw.parse().ok(),
            recomputed: Some(Default::default()),
            location,
            ..Evaluation::default()
        });
    }
    audit
}

fn of_reports(old: &Audit, new: &Audit) -> Comparison {
    compare(Reviewed::Document(old), Reviewed::Document(new))
}

/// The messages that are fixed, open and new.
fn lists(comparison: &Comparison) -> [String; 3] {
    let messages = |items: &Vec<Item>| items.iter().map(|item| &*item.finding.message).collect::<Vec<_>>().join(" ");
    [&comparison.fixed, &comparison.open, &comparison.new].map(messages)
}

#[test]
fn findings_follow_their_rows_through_a_new_order() {
    let old = report(&["11b | 2412 | 10 | 0.5!", "11g | 2412 | 10 | 0.6!", "11n | 2412 | 10 | 0.002"]);
    let new = report(&["11n | 2412 | 10 | 0.7!", "11 G | 2412 | 10 | 0.8!", "11b | 2412 | 10 | 0.002"]);
    let comparison = of_reports(&old, &new);
    assert_eq!(lists(&comparison), ["0.5!", "0.8!", "0.7!"]);
    assert_eq!(comparison.open[0].was.as_ref().unwrap().message, "0.6!");
    assert!(comparison.changes.is_empty() && comparison.caveats.is_empty());
}

#[test]
fn of_two_equal_mistakes_the_one_that_stays_is_open() {
    let old = report(&["11b | 2412 | 10 | 0.5!", "11g | 2412 | 10 | 0.5!"]);
    let comparison = of_reports(&old, &report(&["11b | 2412 | 10 | 0.002", "11g | 2412 | 10 | 0.5!"]));
    assert_eq!(comparison.fixed[0].finding, old.findings[0]);
    assert_eq!(lists(&comparison), ["0.5!", "0.5!", ""]);
}

#[test]
fn a_figure_that_is_wrong_under_another_rule_is_not_fixed() {
    let mut new = report(&["WLAN 11b | 2412 | 20 | 2.0!"]);
    new.findings[0].rule = "unit-label".to_owned();
    assert_eq!(lists(&of_reports(&report(&["11b | 2412 | 10 | 0.5!"]), &new)), ["", "2.0!", ""]);
}

#[test]
fn a_column_that_is_corrected_in_part_stays_open() {
    let mut old = report(&["11b | 2412 | 10 | 0.5!", "11g | 2412 | 10 | 0.6!"]);
    let second = old.findings.remove(1);
    old.findings[0].related.push(second.location);
    let new = report(&["11b | 2412 | 10 | 0.002", "11g | 2412 | 10 | 0.6!"]);
    assert_eq!(lists(&of_reports(&old, &new)), ["", "0.6!", ""]);
}

#[test]
fn a_finding_in_prose_is_known_by_its_sentence() {
    let saying = |line: &str, figure: &str| Audit {
        findings: vec![Finding::new("limit", Severity::Warning, located(line, figure), figure)],
        ..report(&[])
    };
    let old = saying("The limit at 915 MHz is 1.0 mW/cm²", "1.0");
    assert_eq!(lists(&of_reports(&old, &saying("The limit at 915 MHz is now 0.9 mW/cm²", "0.9"))), ["", "0.9", ""]);
    assert_eq!(lists(&of_reports(&old, &saying("For Canada, RSS-102 allows 7.7 W/m²", "7.7"))), ["1.0", "", "7.7"]);
}

#[test]
fn what_was_not_read_again_is_not_called_fixed() {
    let old = report(&["11b | 2412 | 10 | 0.5!", "11g | 2412 | 10 | 0.6!"]);
    for unread in [Audit::new("scan.pdf", Status::Unread), Audit::failed("empty.pdf", "the file is empty")] {
        let comparison = of_reports(&old, &unread);
        assert_eq!(lists(&comparison), ["", "0.5! 0.6!", ""]);
        assert!(comparison.open[0].unconfirmed.is_some() && !comparison.after.complete);
        assert!(comparison.changes.is_empty());
    }
    let mut partial = report(&["11b | 2412 | 10 | 0.002"]);
    partial.coverage = Coverage { unchecked: vec![located("11g | 2412 | 10 | 0.6", "0.6")], ..Coverage::default() };
    assert_eq!(lists(&of_reports(&old, &partial)), ["0.5!", "0.6!", ""]);
}

#[test]
fn a_waived_finding_is_not_fixed() {
    let old = report(&["11b | 2412 | 10 | 0.5!"]);
    let mut new = old.clone();
    new.waived.push(Waived { finding: new.findings.remove(0), reason: "accepted".to_owned() });
    assert_eq!(lists(&of_reports(&old, &new)), ["", "", ""]);
}

#[test]
fn changed_added_and_removed_rows_are_listed() {
    let old = report(&["BLE | 2480 | 1 | 0.5!", "11b | 2412 | 10 | 0.002", "11b | 2462 | 50.12 | 0.01"]);
    let new = report(&["11b | 2462 | 50.1187 | 0.01", "11b | 2412 | 100 | 0.02", "Zigbee | 2480 | 3 | 0.001"]);
    let comparison = of_reports(&old, &new);
    let kinds: Vec<_> = comparison.changes.iter().map(|it| (it.radio.as_deref().unwrap(), it.kind)).collect();
    assert_eq!(kinds, [("11b", ChangeKind::Changed), ("Zigbee", ChangeKind::Added), ("BLE", ChangeKind::Removed)]);
    let expected = serde_json::json!([
        {"quantity": "power", "before": {"value": 10.0, "unit": "dBm"}, "after": {"value": 20.0, "unit": "dBm"}}
    ]);
    assert_eq!(serde_json::to_value(&comparison.changes[0].inputs).unwrap(), expected);
    assert!(comparison.fixed[0].row_removed);
}

#[test]
fn nameless_rows_are_known_by_their_band() {
    let old = report(&[" | 915 | 10 | 0.5!", " | 2412 | 10 | 0.002"]);
    let comparison = of_reports(&old, &report(&[" | 2437 | 10 | 0.002", " | 915 | 20 | 0.6!"]));
    assert_eq!(lists(&comparison), ["", "0.6!", ""]);
    assert_eq!(comparison.changes.iter().map(|it| it.inputs[0].quantity).collect::<Vec<_>>(), ["frequency", "power"]);
}

/// An exhibit, and a manual if it gives a distance.
fn filing(manual_mm: Option<f64>, answer: Answer) -> Filing {
    let member = |path: &str, kind, audit| Member {
        path: path.to_owned(),
        kind,
        fcc_id: None,
        problem: None,
        failed: false,
        audit,
    };
    let mut filing = Filing::new("filing", filing::Status::Reviewed);
    filing.documents.push(member("report.pdf", Kind::Exposure, Some(report(&["11b | 2412 | 10 | 0.002"]))));
    filing.questions.push(Question {
        topic: Topic::Distance,
        answer,
        complete: answer != Answer::CouldNotTell,
        reason: "no distance was read".to_owned(),
    });
    if let Some(value) = manual_mm {
        let text = format!("{value} mm");
        let location = Location { file: Some("manual.pdf".to_owned()), ..located(&text, &text) };
        if answer == Answer::No {
            filing.findings.push(Finding::new("separation", Severity::Error, location.clone(), "too close"));
        }
        let distance = Some(Figure { value, text, disagrees: false, location: location.clone() });
        let entries = vec![Entry { kind: Kind::Manual, location, power: None, gain: None, distance }];
        filing.documents.push(member("manual.pdf", Kind::Manual, None));
        filing.radios.push(RadioRow { radio: "Wi-Fi".to_owned(), evaluated: true, entries });
    }
    filing
}

#[test]
fn a_disagreement_is_fixed_by_correcting_a_document_and_not_by_leaving_it_out() {
    let old = filing(Some(10.0), Answer::No);
    let against = |new: Filing| compare(Reviewed::Filing(&old), Reviewed::Filing(&new));

    let corrected = against(filing(Some(200.0), Answer::Yes));
    assert_eq!(lists(&corrected), ["too close", "", ""]);
    assert_eq!(corrected.changes[0].document, Some(Kind::Manual));
    assert_eq!(corrected.changes[0].inputs[0].after.as_ref().unwrap().value, 200.0);

    let unconfirmed = |new| against(new).open[0].unconfirmed.clone().unwrap();
    assert!(unconfirmed(filing(None, Answer::CouldNotTell)).ends_with("may lack the manual that showed it"));
    assert!(unconfirmed(filing(Some(1.0), Answer::CouldNotTell)).ends_with("no distance was read"));
}
