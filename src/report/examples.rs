//! Audits for the reports' tests.

use lopdf::dictionary;

use super::{Report, Tally};
use crate::document::{Bounds, Place};
use crate::outcome::{Audit, Coverage, Effect, Evaluation, Finding, Location, Severity, Snippet, Status, Value};

const ROW: &str = "802.11g | 16±1 | 17 | 50.12 | 1.585 | 0.15800 | 1 | Pass";

/// The first `text` in a line on page 2.
pub fn located(line: &str, text: &str) -> Location {
    let start = line.find(text).unwrap();
    let snippet = Snippet { text: line.to_owned(), span: start..start + text.len() };
    Location { place: Place::on_page(2, None), text: text.to_owned(), snippet: Some(snippet), ..Location::default() }
}

fn density(value: f64) -> Option<Value> {
    Some(Value { value, unit: "mW/cm2".to_owned() })
}

pub fn finding() -> Finding {
    let labelled = |label: &str, location| Location { label: Some(label.to_owned()), ..location };
    let distance = Location { place: Place::on_page(1, None), ..located("Kept 20 cm from the body.", "20 cm") };
    Finding {
        rule: "power-density".to_owned(),
        severity: Severity::Warning,
        message: "power density is 0.0158 mW/cm², not 0.15800".to_owned(),
        expected: density(0.015_804),
        location: located(ROW, "0.15800"),
        related: vec![
            labelled("power", located(ROW, "50.12")),
            labelled("gain", located(ROW, "1.585")),
            labelled("distance", distance),
        ],
        arithmetic: Some("50.12 mW × 1.585 / (4π × (20 cm)²) = 0.0158 mW/cm²".to_owned()),
        clause: Some("OET Bulletin 65".to_owned()),
        cause: Some("the decimal point moved one place".to_owned()),
        effect: Some(Effect::Overstates),
        consequence: Some("the device still passes, at 1.6 % of the limit".to_owned()),
        caveat: None,
    }
}

/// The same finding, on the page of [`blank_pdf`].
pub fn finding_in_box(bounds: Bounds) -> Finding {
    let mut finding = finding();
    finding.location.place = Place::on_page(1, Some(bounds));
    finding
}

/// One page of 600 by 800 points.
pub fn blank_pdf(rotation: i64) -> Vec<u8> {
    let mut document = lopdf::Document::with_version("1.7");
    let pages = document.new_object_id();
    let size = [0, 0, 600, 800].map(lopdf::Object::from).to_vec();
    let page = dictionary! { "Type" => "Page", "Parent" => pages, "MediaBox" => size, "Rotate" => rotation };
    let kids = vec![document.add_object(page).into()];
    document.set_object(pages, dictionary! { "Type" => "Pages", "Kids" => kids, "Count" => 1 });
    let catalog = document.add_object(dictionary! { "Type" => "Catalog", "Pages" => pages });
    document.trailer.set("Root", catalog);
    let mut bytes = Vec::new();
    document.save_to(&mut bytes).unwrap();
    bytes
}

/// An audit with one warning.
pub fn faulty() -> Audit {
    let evaluation = Evaluation {
        method: "mpe".to_owned(),
        radio: Some("802.11g".to_owned()),
        frequency_mhz: Some(2437.0),
        stated: density(0.158),
        recomputed: density(0.015_804),
        limit: density(1.0),
        ratio: Some(0.015_804),
        passes: Some(true),
        location: located(ROW, "0.15800"),
        ..Evaluation::default()
    };
    Audit {
        fcc_id: Some("2ZZZZ-GW1".to_owned()),
        evaluations: vec![evaluation],
        coverage: Coverage { checked: 6, unchecked: vec![located("Cable: 3.5", "3.5")], complete: true },
        findings: vec![finding()],
        ..Audit::new("gateway.pdf", Status::Audited)
    }
}

/// A file of each status.
pub fn run() -> Vec<Audit> {
    let clean = Audit { path: "sensor.pdf".to_owned(), findings: Vec::new(), ..faulty() };
    let others = [Audit::new("scan.pdf", Status::Unread), Audit::new("manual.pdf", Status::NotAnExhibit)];
    [faulty(), clean].into_iter().chain(others).chain([Audit::failed("empty.pdf", "the file is empty")]).collect()
}

/// An audit with `text` in every field that a document or its name can fill.
pub fn saying(text: &str) -> Audit {
    let said = || Some(text.to_owned());
    let location = Location { place: Place::in_cell(text), ..located(&format!("{text} {text}"), text) };
    let finding = Finding {
        message: text.to_owned(),
        location: location.clone(),
        related: vec![Location { label: said(), snippet: None, ..location.clone() }],
        arithmetic: said(),
        clause: said(),
        cause: said(),
        consequence: said(),
        caveat: said(),
        ..finding()
    };
    Audit {
        fcc_id: said(),
        evaluations: vec![Evaluation { radio: said(), ratio: Some(0.5), ..Evaluation::default() }],
        coverage: Coverage { checked: 1, unchecked: vec![location], complete: true },
        findings: vec![finding],
        ..Audit::new(text, Status::Audited)
    }
}

pub fn render(mut report: impl Report, audits: &[Audit]) -> String {
    let (mut out, mut tally) = (Vec::new(), Tally::default());
    report.begin(&mut out).unwrap();
    for audit in audits {
        tally.add(audit);
        report.add(audit, &mut out).unwrap();
    }
    report.finish(&tally, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}
