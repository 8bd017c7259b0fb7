use std::io::Cursor;

use quick_xml::escape::unescape;

use super::*;
use crate::outcome::{Effect, Finding, Severity};
use crate::report::examples::{self, render};

/// The text of each paragraph, once every part of the package has parsed as XML.
fn paragraphs(docx: &[u8]) -> Vec<String> {
    let mut package = zip::ZipArchive::new(Cursor::new(docx)).unwrap();
    let parts = (0..package.len()).map(|index| io::read_to_string(package.by_index(index).unwrap()).unwrap());
    let parts = Vec::from_iter(parts);
    for xml in &parts {
        assert!(xml.starts_with("<?xml") && !xml.contains(|it: char| it.is_control() && !it.is_whitespace()));
        let mut reader = quick_xml::Reader::from_str(xml);
        while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
    }
    let run = regex::Regex::new("<w:t [^>]*>([^<]*)</w:t>").unwrap();
    let text = |xml| run.captures_iter(xml).map(|run| unescape(&run[1]).unwrap().into_owned()).collect();
    parts.iter().flat_map(|xml| xml.split("</w:p>")).map(text).collect()
}

fn with_findings(findings: &[(&str, Severity, Option<Effect>)]) -> Audit {
    let finding = |&(rule, severity, effect): &(&str, _, _)| Finding {
        rule: rule.to_owned(),
        message: format!("On {rule}"),
        severity,
        effect,
        ..examples::finding()
    };
    Audit { findings: findings.iter().map(finding).collect(), ..examples::faulty() }
}

#[test]
fn a_letter_for_each_filing_with_something_to_ask() {
    let mut audits = [examples::run(), vec![examples::incomplete()]].concat();
    audits.iter_mut().for_each(|audit| audit.path.insert_str(0, "/home/reviewer/in/"));
    insta::assert_snapshot!(render(Letters::markdown(), &audits));
}

#[test]
fn a_letter_on_a_filing_cites_both_documents_and_asks_what_could_not_be_told() {
    insta::assert_snapshot!(examples::render_filing(Letters::markdown(), &examples::filing()));
}

#[test]
fn a_question_that_a_note_raises_is_not_asked_twice() {
    let mut filing = examples::filing();
    filing.findings = vec![Finding { rule: "separation".to_owned(), severity: Severity::Note, ..examples::finding() }];
    let text = examples::render_filing(Letters::markdown(), &filing);
    assert!(text.contains("Please confirm the distance") && !text.contains("We could not confirm"), "{text}");
}

#[test]
fn a_letter_does_not_vouch_for_sar_measurements() {
    let text = examples::render_filing(Letters::markdown(), &Filing::new("in/gw1", crate::filing::Status::SarReport));
    assert!(text.contains("apart from its SAR measurements") && !text.contains("in/"), "{text}");
}

#[test]
fn items_are_ordered_by_their_bearing_on_the_conclusion() {
    let audit = with_findings(&[
        ("quoted-table", Severity::Warning, Some(Effect::Understates)),
        ("tune-up", Severity::Note, None),
        ("eirp", Severity::Warning, Some(Effect::Overstates)),
        ("clause", Severity::Warning, None),
        ("ratio", Severity::Warning, Some(Effect::Understates)),
        ("verdict", Severity::Error, None),
    ]);
    let letter = letters(&[Reviewed::Document(&audit)]).remove(0);
    let messages = Vec::from_iter(letter.items.iter().map(|item| &*item.message));
    assert_eq!(messages, ["On verdict.", "On ratio.", "On clause.", "On eirp.", "On tune-up.", "On quoted-table."]);
}

#[test]
fn two_exhibits_of_one_device_share_a_letter_that_names_them() {
    let (first, second) = (examples::faulty(), Audit { path: r"C:\in\Annex.pdf".to_owned(), ..examples::faulty() });
    let letters = letters(&[Reviewed::Document(&first), Reviewed::Document(&second)]);
    let places = Vec::from_iter(letters.iter().flat_map(|letter| &letter.items).filter_map(|it| it.place.as_deref()));
    assert_eq!((letters.len(), places), (1, vec!["gateway.pdf, page 2", "Annex.pdf, page 2"]));
}

#[test]
fn a_run_without_an_exhibit_does_not_read_as_a_pass() {
    let text = render(Letters::markdown(), &[Audit::failed("/in/a.pdf", "no such file")]);
    assert_eq!(text, "# RF exposure review\n\nNo RF exposure exhibit was reviewed.\n");
}

#[test]
fn a_reviewer_unticks_items_and_adds_their_own() {
    let faulty = with_findings(&[("eirp", Severity::Warning, None), ("quoted-table", Severity::Warning, None)]);
    let sound = Audit { fcc_id: Some("2ZZZZ-S3".to_owned()), ..with_findings(&[]) };
    let results = [Reviewed::Document(&faulty), Reviewed::Document(&sound)];
    let text = |unticked: &[usize], added: &[Added]| paragraphs(&docx(&results, unticked, added).unwrap()).join("\n");
    let own = |letter| [Added { letter, text: "Please sign the cover page.".to_owned() }];

    let whole = text(&[], &[]);
    assert!(whole.contains("On eirp") && whole.contains("0.0158 mW/cm") && !whole.contains("2ZZZZ-S3"), "{whole}");
    let amended = text(&[letters(&results)[0].items[0].id], &own(0));
    let position = |part| amended.find(part).unwrap();
    assert!(!amended.contains("On eirp") && position("Please sign") < position("On quoted-table"), "{amended}");
    assert!(text(&[], &own(1)).contains("2ZZZZ-S3"));
}

#[test]
fn markup_in_a_document_stays_text_in_word() {
    let markup = r#"</w:t><w:fldSimple w:instr="DATE"/>&amp; {{ 7*7 }}"#;
    let audit = examples::saying(&format!("{markup}\u{1}\u{ffff}"));
    let added = [Added { letter: 0, text: format!("Own {markup}\u{b}") }];
    let text = paragraphs(&docx(&[Reviewed::Document(&audit)], &[], &added).unwrap());
    assert!(text.iter().filter(|paragraph| paragraph.contains(markup)).count() >= 8, "{text:#?}");
    assert!(text.iter().any(|paragraph| paragraph.contains(&format!("Own {markup}"))));
}
