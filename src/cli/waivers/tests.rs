use super::*;
use crate::document::Place;
use crate::outcome::Outcome;
use crate::report::examples::{faulty, located};

fn parse(text: &str) -> Result<Waivers, String> {
    toml_file::parse::<WaiverFile>(text).map(Waivers::from)
}

/// Waives the example's finding, then revises the document. Gives the findings waived, and the complaints.
fn after(revise: fn(&mut Audit)) -> (usize, Vec<String>) {
    let mut audit = faulty();
    let waiver = Waiver::of(&audit.findings[0], &audit, &Reason("agreed".to_owned())).unwrap();
    let mut waivers = parse(&appended(None, &[waiver]).unwrap()).unwrap();
    revise(&mut audit);
    waivers.apply(&mut audit);
    assert_eq!(audit.findings.len() + audit.waived.len(), 1);
    (audit.waived.len(), waivers.unused())
}

#[test]
fn a_waiver_survives_a_new_name_and_layout() {
    let repaginate = |audit: &mut Audit| {
        audit.path = "drafts/gateway-rev2.docx".to_owned();
        audit.findings[0].location = located("S = 0.15800", "0.15800");
        audit.findings[0].location.place = Place::on_page(7, None);
        audit.findings[0].related.reverse();
    };
    assert_eq!(after(repaginate), (1, vec![]));
}

#[test]
fn a_waiver_lapses_when_the_finding_changes() {
    let revisions: [fn(&mut Audit); 4] = [
        |audit| audit.findings[0].location.text = "0.15900".to_owned(),
        |audit| audit.findings[0].related[0].text = "60.12".to_owned(),
        |audit| audit.findings[0].expected.as_mut().unwrap().value = 0.9,
        |audit| audit.findings[0].severity = Severity::Error,
    ];
    for revise in revisions {
        assert_eq!(after(revise), (0, vec!["unused waiver: power-density at 0.15800 in 2ZZZZ-GW1".to_owned()]));
    }
}

#[test]
fn a_waiver_does_not_reach_another_device() {
    let (waived, unused) = after(|audit| audit.fcc_id = Some("2ZZZZ-GW2".to_owned()));
    assert_eq!((waived, &*unused[0]), (0, "1 unused waiver for documents that were not audited"));
}

#[test]
fn a_waiver_by_hand_needs_a_rule_a_figure_and_a_reason() {
    let file = |rest| parse(&format!("version = 1\n[[waiver]]\nrule = 'power-density'\nfigure = '0.15800'\n{rest}"));
    let mut audit = faulty();
    file("reason = 'agreed'").unwrap().apply(&mut audit);
    assert_eq!(audit.waived[0].reason, "agreed");
    assert_eq!(file("reason = ' '").unwrap_err(), "5: a waiver needs a reason");
    assert_eq!(file("reson = 'x'").unwrap_err(), "5: unknown key `reson`; did you mean `reason`?");
    assert!(file("").unwrap_err().contains("missing field `reason`"));
    assert_eq!(parse("version = 2").unwrap_err(), "1: this rfaudit reads waiver files of version 1, not 2");
}

fn material(location: Location) -> Location {
    Location { material: Some(true), ..location }
}

fn picture_on(page: u32) -> Location {
    material(Location { place: Place::on_page(page, None), text: "(a picture)".to_owned(), ..Location::default() })
}

/// Waives an unread figure and a picture, then revises the document.
fn outcome_after(revise: fn(&mut Audit)) -> Option<Outcome> {
    let mut audit = Audit { findings: Vec::new(), ..faulty() };
    audit.coverage.unchecked = vec![material(located("LoRa | 20 | -1.5 | 0.0412", "0.0412")), picture_on(3)];
    audit.coverage.complete = false;
    let waiver = |entry| Waiver::of_unread(entry, &audit, &Reason("checked by hand".to_owned()));
    let mut waivers = parse(&appended(None, &Vec::from_iter(audit.coverage.open().map(waiver))).unwrap()).unwrap();
    revise(&mut audit);
    waivers.apply(&mut audit);
    audit.outcome()
}

#[test]
fn an_audit_is_verified_once_every_material_entry_is_waived() {
    assert_eq!(outcome_after(|_| {}), Some(Outcome::Verified));
    let as_prose = |audit: &mut Audit| audit.coverage.unchecked[0] = material(located("20, -1.5: 0.0412.", "0.0412"));
    assert_eq!(outcome_after(as_prose), Some(Outcome::Verified));
}

#[test]
fn a_waiver_covers_no_other_unread_entry() {
    let revisions: [fn(&mut Audit); 5] = [
        |audit| audit.coverage.unchecked[0] = material(located("LoRa | 30 | -1.5 | 0.0412", "0.0412")),
        |audit| audit.coverage.unchecked[0] = material(located("LoRa | 20 | 1.5 | 0.0412", "0.0412")),
        |audit| audit.coverage.unchecked.push(picture_on(4)),
        |audit| audit.coverage.unchecked.clear(),
        |audit| audit.status = Status::Unread,
    ];
    assert_eq!(revisions.map(outcome_after), [Some(Outcome::Incomplete); 5]);
}
