//! Several reports bound in one PDF.

use lopdf::content::{Content, Operation};
use lopdf::{Document, Object, Stream, dictionary};
use rfaudit::{Audit, Options, Outcome, Severity};

use crate::snippet::alarms;

/// Audits a PDF with a page for each text, and a paragraph for each of its lines.
fn audit(pages: &[String]) -> Audit {
    let mut pdf = Document::with_version("1.5");
    let tree = pdf.new_object_id();
    let font = pdf.add_object(dictionary! { "Type" => "Font", "Subtype" => "Type1", "BaseFont" => "Helvetica" });
    let page = |text: &String| {
        let mut operations = vec![
            Operation::new("BT", vec![]),
            Operation::new("Tf", vec!["F".into(), 11.into()]),
            Operation::new("TL", vec![30.into()]),
            Operation::new("Td", vec![72.into(), 700.into()]),
        ];
        operations.extend(text.lines().map(|line| Operation::new("'", vec![Object::string_literal(line)])));
        operations.push(Operation::new("ET", vec![]));
        let content = pdf.add_object(Stream::new(dictionary! {}, Content { operations }.encode().unwrap()));
        Object::from(pdf.add_object(dictionary! {
            "Type" => "Page",
            "Parent" => tree,
            "Contents" => content,
            "MediaBox" => [0, 0, 612, 792].map(Object::from).to_vec(),
            "Resources" => dictionary! { "Font" => dictionary! { "F" => font } },
        }))
    };
    let kids: Vec<_> = pages.iter().map(page).collect();
    pdf.set_object(tree, dictionary! { "Type" => "Pages", "Count" => kids.len() as i64, "Kids" => kids });
    let catalogue = pdf.add_object(dictionary! { "Type" => "Catalog", "Pages" => tree });
    pdf.trailer.set("Root", catalogue);
    let mut bytes = Vec::new();
    pdf.save_to(&mut bytes).unwrap();
    rfaudit::audit("bound.pdf", &bytes, &Options::default())
}

fn report(id: &str, cm: u32, eirp_mw: u32, density: &str) -> String {
    format!(
        "RF exposure evaluation\nFCC ID: 2ZZZZ-{id}\nThe public limits of 47 CFR 1.1310 apply.\n\
        The manual asks for a separation of {cm} cm.\nFrequency: 2437 MHz\nEIRP: {eirp_mw} mW\nDistance: {cm} cm\n\
        Power density: {density} mW/cm2\nLimit: 1.0 mW/cm2\nPage 1 of 1"
    )
}

/// 6000 / (4π × 40²) = 0.298, which would fail at the other report's 20 cm.
fn mast() -> String {
    report("MAST", 40, 6000, "0.298")
}

#[test]
fn each_report_keeps_its_own_distance_and_fcc_id() {
    // 250 / (4π × 20²) = 0.0497
    let hub = report("HUB", 20, 250, "0.0497");
    for (pages, distances) in [([mast(), hub.clone()], [400.0, 200.0]), ([hub, mast()], [200.0, 400.0])] {
        let audit = audit(&pages);
        assert_eq!((audit.outcome(), alarms(&audit)), (Some(Outcome::Verified), vec![]));
        let read: Vec<_> = audit.evaluations.iter().filter_map(|evaluation| evaluation.distance_mm).collect();
        assert_eq!(read, distances);
    }
}

#[test]
fn a_figure_of_one_report_does_not_excuse_a_result_of_the_other() {
    // 250 / (4π × 40²) = 0.0124
    let audit = audit(&[mast(), report("HUB", 20, 250, "0.0124")]);
    assert_eq!(alarms(&audit), [("power-density", "0.0124 mW/cm2")]);
}

#[test]
fn an_exhibit_behind_a_sar_measurement_is_audited() {
    let plot = |number| {
        format!("Plot {number}\nFlat phantom, body liquid\nArea scan, then zoom scan\nSAR (1 g): 0.4{number} W/kg")
    };
    let mut pages = vec!["SAR test report\nFCC ID: 2ZZZZ-HUB".to_owned()];
    pages.extend((1..=8).map(plot));
    // 6000 / (4π × 20²) = 1.194
    pages.push(report("HUB", 20, 6000, "0.1194"));
    let audit = audit(&pages);
    let errors = audit.findings.iter().filter(|finding| finding.severity == Severity::Error);
    assert_eq!(errors.map(|finding| finding.location.place.page).collect::<Vec<_>>(), [Some(10)]);
}
