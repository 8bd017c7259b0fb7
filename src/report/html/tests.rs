use scraper::Selector;

use super::*;
use crate::outcome::{Fate, LedgerEntry};
use crate::report::Original;
use crate::report::examples::{self, render};

fn texts(page: &str, selector: &str) -> Vec<String> {
    let (page, selector) = (scraper::Html::parse_document(page), Selector::parse(selector).unwrap());
    page.select(&selector).map(|element| element.text().collect::<String>().trim().to_owned()).collect()
}

fn attributes(page: &str, selector: &str, name: &str) -> Vec<String> {
    let (page, selector) = (scraper::Html::parse_document(page), Selector::parse(selector).unwrap());
    page.select(&selector).filter_map(|element| element.attr(name).map(str::to_owned)).collect()
}

/// The page for audits of files that all hold `bytes`.
pub fn page_of(mut html: Html, audits: &[Audit], bytes: &[u8]) -> String {
    for audit in audits {
        html.push(Reviewed::Document(audit), &|_| Some(Original { bytes: bytes.to_vec(), password: None }));
    }
    html.page(&Tally::default()).unwrap()
}

#[test]
fn one_document_opens_on_its_verdict() {
    let page = render(Html::default(), &[examples::faulty()]);
    assert_eq!(texts(&page, "h1, h2")[0], "1 mistake, which does not change the conclusion");
    assert_eq!(texts(&page, ".finding mark:not(figcaption *)"), ["50.12", "1.585", "0.15800"]);
    assert_eq!(texts(&page, ".passed-over mark"), ["3.5"]);
    assert!(texts(&page, "#index").is_empty());
}

#[test]
fn an_incomplete_audit_is_not_green_and_shows_its_unread_row() {
    let page = render(Html::default(), &[examples::incomplete()]);
    assert_eq!(attributes(&page, ".verdict", "class"), ["verdict incomplete"]);
    assert_eq!(texts(&page, "article > .unread .excerpt"), ["LTE B2 | 1880 | 0.412 | 41 %"]);
    assert_eq!(texts(&page, "article > .unread mark"), ["0.412", "41 %"]);
    assert_eq!(texts(&page, "article > .unread .reason"), ["No power is given for this row"]);
}

#[test]
fn a_sum_has_a_row_and_a_bar_and_sets_the_headline_share() {
    let page = render(Html::default(), &[Audit { sums: vec![examples::sum(1.25)], ..examples::faulty() }]);
    assert_eq!(texts(&page, ".facts li:last-child b, .bar.fails b"), ["125 %", "125 %"]);
    assert_eq!(texts(&page, ".results .fails td:first-child"), ["802.11g + LTE"]);
}

#[test]
fn many_documents_open_on_an_index_with_the_worst_first() {
    let page = render(Html::default(), &examples::run());
    assert_eq!(
        texts(&page, "#index tbody th > :first-child"),
        ["gateway.pdf", "scan.pdf", "empty.pdf", "sensor.pdf", "manual.pdf"]
    );
    assert_eq!(texts(&page, "#index .badge"), ["Mistakes", "Incomplete", "Failed", "Verified", "Not an exhibit"]);
}

#[test]
fn every_figure_is_marked_on_its_page_or_past_the_last_page_in_its_row() {
    let html = Html { room: 1, ..Html::default() };
    let page = page_of(html, &[examples::proofread(), examples::proofread()], &examples::blank_pdf(0));
    let marks = ["mark aside", "mark input", "mark verified", "mark wrong", "mark unread material"];
    assert_eq!(attributes(&page, "#document-1 .sheet button", "class"), marks);
    assert_eq!(attributes(&page, "#document-2 dd button", "class"), marks[1..]);
    assert_eq!(texts(&page, "#document-2 .transcript dd"), ["ch 6 | 17 | 50.12 | 0.158 | 0.412"]);
}

#[test]
fn a_document_without_pages_is_set_anew_with_its_marks() {
    let source = "# Exposure\n\nAt 5 mm.\n\n| Mode | mW | mm |\n|---|---|---|\n| | 5 | 5 |\n";
    let document = crate::extract::extract(source.as_bytes(), &Default::default()).unwrap();
    let crate::document::Block::Table(table) = &document.blocks[2] else { panic!("{document:?}") };
    let last = table.cells.last().unwrap().text.quote(0..1);
    let ledger: Vec<LedgerEntry> = vec![examples::entry(Fate::Wrong, "distance", "", last)];
    let page = page_of(Html::default(), &[Audit { ledger, ..examples::faulty() }], source.as_bytes());
    assert_eq!(texts(&page, ".transcript > h4, .transcript > p"), ["Exposure", "At 5 mm."]);
    assert_eq!(texts(&page, ".transcript tr:last-child td"), ["", "5", "5"]);
    assert_eq!(texts(&page, ".transcript td:last-child button.wrong"), ["5"]);
    assert_eq!(texts(&page, ".transcript button").len(), 1);
}

#[test]
fn a_filing_shows_its_radios_and_questions_and_a_crop_of_each_document_that_disagrees() {
    let page = examples::render_filing(Html::default(), &examples::filing());
    assert_eq!(texts(&page, ".radios tbody th"), ["Wi-Fi 2412-2462 MHz", "Bluetooth"]);
    assert_eq!(texts(&page, ".radios .badge"), ["✗ 17 dBm", "✗ 18.42 dBm average", "✗ not evaluated"]);
    assert_eq!(texts(&page, ".questions .badge"), ["Yes", "No", "Yes", "Yes", "Yes", "Could not tell", "Yes"]);
    assert_eq!(texts(&page, ".finding.several .crop + figcaption"), ["gateway.pdf, page 1", "dts.pdf, page 1"]);
}

#[test]
fn markup_in_a_document_stays_text() {
    let markup = r#""'></title></code><video src=x onerror=alert(1)>{{ 7*7 }}"#;
    let filing = examples::render_filing(Html::default(), &examples::filing_saying(markup));
    assert!(texts(&filing, "video, [onerror]").is_empty());
    for copies in [1, 2] {
        let page = render(Html::default(), &vec![examples::saying(markup); copies]);
        assert!(texts(&page, "video, [onerror]").is_empty());
        assert_eq!(texts(&page, ".finding h4")[0], markup);
        assert_eq!(attributes(&page, "button.mark", "data-arithmetic")[0], markup);
    }
}
