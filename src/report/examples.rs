//! Audits for the reports' tests.

use lopdf::dictionary;

use super::{Original, Report, Reviewed, Tally};
use crate::document::{Bounds, Place};
use crate::filing::{self, Answer, Entry, Figure, Filing, Kind, Member, Question, RadioRow, Topic};
use crate::outcome::{
    Audit, Coverage, Effect, Evaluation, Fate, Finding, LedgerEntry, Location, Severity, Snippet, Status, Sum, Value,
};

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
        power_mw: Some(50.12),
        gain_dbi: Some(2.0),
        distance_mm: Some(200.0),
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

/// A sum of ratios that the report does not give.
pub fn sum(ratio: f64) -> Sum {
    Sum {
        regulator: "fcc".to_owned(),
        radios: vec!["802.11g".to_owned(), "LTE".to_owned()],
        stated: None,
        recomputed: Value { value: ratio, unit: String::new() },
        limit: Value { value: 1.0, unit: String::new() },
        ratio,
        passes: ratio <= 1.0,
        location: located("Both radios transmit together.", "together"),
    }
}

/// An audit with no finding, and two results in a row that were not read.
pub fn incomplete() -> Audit {
    let unread = |text| Location {
        reason: Some("no power is given for this row".to_owned()),
        material: Some(true),
        ..located("LTE B2 | 1880 | 0.412 | 41 %", text)
    };
    let mut audit = Audit { path: "modem.pdf".to_owned(), findings: Vec::new(), ..faulty() };
    audit.fcc_id = Some("2ZZZZ-M2".to_owned());
    audit.coverage.unchecked.extend(["0.412", "41 %"].map(unread));
    audit.coverage.complete = false;
    audit
}

pub fn entry(fate: Fate, role: &str, reason: &str, location: Location) -> LedgerEntry {
    LedgerEntry {
        fate,
        role: Some(role.to_owned()),
        radio: None,
        reason: reason.to_owned(),
        material: fate == Fate::Unread,
        location,
        inputs: Vec::new(),
        arithmetic: None,
        clause: None,
    }
}

/// An audit of [`blank_pdf`] with a ledger: a figure of each mark, from left to right.
pub fn proofread() -> Audit {
    let at = |text, left: f32| {
        let bounds = Bounds { left, top: 300.0, right: left + 40.0, bottom: 310.0 };
        Location { place: Place::on_page(1, Some(bounds)), ..located("ch 6 | 17 | 50.12 | 0.158 | 0.412", text) }
    };
    let verified = LedgerEntry {
        inputs: vec![at("17", 160.0).labelled("tune-up power")],
        arithmetic: Some("17 dBm = 50.12 mW".to_owned()),
        clause: Some("a clause".to_owned()),
        ..entry(Fate::Verified, "power", "it follows from its inputs", at("50.12", 220.0))
    };
    let why = "no power is given for this row";
    let unread = Location { reason: Some(why.to_owned()), material: Some(true), ..at("0.412", 340.0) };
    Audit {
        findings: Vec::new(),
        coverage: Coverage { checked: 3, unchecked: vec![unread], complete: false },
        ledger: vec![
            entry(Fate::NotAQuantity, "channel", "it is a channel", at("6", 100.0)),
            entry(Fate::Input, "tune-up power", "a calculation starts from it", at("17", 160.0)),
            verified,
            entry(Fate::Wrong, "power density", "it does not follow from its inputs", at("0.158", 280.0)),
            entry(Fate::Unread, "result", why, at("0.412", 340.0)),
        ],
        ..faulty()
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
    let unread = Location { reason: said(), material: Some(true), ..location.clone() };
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
    let marked = LedgerEntry {
        radio: said(),
        inputs: finding.related.clone(),
        arithmetic: said(),
        clause: said(),
        ..entry(Fate::Verified, text, text, location.clone())
    };
    Audit {
        ledger: vec![marked],
        fcc_id: said(),
        evaluations: vec![Evaluation { radio: said(), ratio: Some(0.5), ..Evaluation::default() }],
        coverage: Coverage { checked: 1, unchecked: vec![location, unread], complete: false },
        findings: vec![finding],
        ..Audit::new(text, Status::Audited)
    }
}

/// A filing whose test report shows more power than its exhibit. It has no manual, and a letter that was not read.
pub fn filing() -> Filing {
    let at = |file: &str, line, text| Location {
        file: Some(format!("in/gw1/{file}")),
        place: Place::on_page(1, Some(Bounds { left: 280.0, top: 300.0, right: 320.0, bottom: 310.0 })),
        ..located(line, text)
    };
    let (used, measured) = (at("gateway.pdf", ROW, "17"), at("dts.pdf", "802.11g | 2437 | 18.42", "18.42"));
    let entry = |kind, location: &Location, power: Option<&str>| {
        let figure =
            |text: &str| Figure { value: 0.0, text: text.to_owned(), disagrees: true, location: location.clone() };
        Entry { kind, location: location.clone(), power: power.map(figure), gain: None, distance: None }
    };
    let wifi = vec![
        entry(Kind::Exposure, &used, Some("17 dBm")),
        entry(Kind::TestReport, &measured, Some("18.42 dBm average")),
    ];
    let bluetooth = vec![entry(Kind::TestReport, &at("dts.pdf", "Bluetooth LE", "Bluetooth"), None)];
    let member = |name: &str, kind| Member {
        path: format!("in/gw1/{name}"),
        kind,
        fcc_id: None,
        problem: None,
        failed: false,
        audit: None,
    };
    let exhibit = Audit { path: "in/gw1/gateway.pdf".to_owned(), findings: Vec::new(), ..faulty() };
    let question = |topic| {
        let (answer, reason) = match topic {
            Topic::Power => (Answer::No, "the test report shows more"),
            Topic::Distance => (Answer::CouldNotTell, "there is no manual"),
            _ => (Answer::Yes, "all agrees"),
        };
        Question { topic, answer, reason: reason.to_owned(), complete: answer != Answer::CouldNotTell }
    };
    let message = "the exhibit uses 17 dBm, but the test report shows 18.42 dBm";
    Filing {
        fcc_id: exhibit.fcc_id.clone(),
        report_number: Some("GW1-EX-02".to_owned()),
        date: Some("2024-02-01".to_owned()),
        documents: vec![
            member("dts.pdf", Kind::TestReport),
            Member { audit: Some(exhibit), ..member("gateway.pdf", Kind::Exposure) },
            Member { problem: Some("it needs a password".to_owned()), ..member("letter.pdf", Kind::Other) },
            member("photos.pdf", Kind::Other),
        ],
        radios: vec![
            RadioRow { radio: "Wi-Fi 2412-2462 MHz".to_owned(), evaluated: true, entries: wifi },
            RadioRow { radio: "Bluetooth".to_owned(), evaluated: false, entries: bluetooth },
        ],
        questions: Topic::ALL.map(question).into(),
        findings: vec![Finding {
            related: vec![measured.labelled("measured")],
            consequence: Some("with 18.42 dBm the device still passes, at 2.2 % of the limit".to_owned()),
            ..Finding::new("power-not-covered", Severity::Warning, used, message)
        }],
        ..Filing::new("in/gw1", filing::Status::Reviewed)
    }
}

/// That filing, with `text` in every field that a document or its name can fill.
pub fn filing_saying(text: &str) -> Filing {
    let (mut filing, said) = (filing(), Some(text.to_owned()));
    (filing.path, filing.fcc_id, filing.questions[0].reason) = (text.to_owned(), said.clone(), text.to_owned());
    let (radio, member) = (&mut filing.radios[0], &mut filing.documents[0]);
    (radio.radio, radio.entries[0].location.file) = (text.to_owned(), said.clone());
    radio.entries[0].power.as_mut().unwrap().text = text.to_owned();
    (member.path, member.fcc_id, member.problem) = (text.to_owned(), said.clone(), said);
    filing
}

/// Each of its documents is [`blank_pdf`].
pub fn render_filing(mut report: impl Report, filing: &Filing) -> String {
    let mut out = Vec::new();
    report.begin(&mut out).unwrap();
    report.add_filing(filing, &|_| Some(Original { bytes: blank_pdf(0), password: None }), &mut out).unwrap();
    report.finish(&Reviewed::Filing(filing).tally(), &mut out).unwrap();
    String::from_utf8(out).unwrap()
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
