use std::process::Command;

use hayro::kurbo::Affine;

use super::*;
use crate::document::GapKind;
use crate::extract::Ocr;

use crate::extract::pdf::{self, render};

fn image_page() -> Page {
    page().image(0.0, 0.0, 600.0, 800.0)
}

/// The pages that would have gone to OCR.
fn scans(pages: &[Page]) -> Vec<u32> {
    let settings =
        Settings { ocr: Ocr::Never, page_matters: Some(&|text: &str| text.contains("wanted")), ..Settings::default() };
    let gaps = pdf::read(&save(file(pages)), &settings).unwrap().gaps;
    assert!(gaps.iter().all(|gap| gap.kind == GapKind::Scan && gap.reason.contains("OCR is off")), "{gaps:?}");
    gaps.iter().filter_map(|gap| gap.place.page).collect()
}

#[test]
fn a_scanned_file_is_a_gap_without_ocr() {
    assert_eq!(scans(&[image_page(), image_page().text(50.0, 30.0, "Received 3 May")]), [1, 2]);
}

#[test]
fn image_pages_among_text_are_read_only_where_the_text_matters() {
    let text = |word| page().text(50.0, 300.0, word);
    assert_eq!(scans(&[text("other"), text("other"), image_page(), text("other")]), [0; 0]);
    assert_eq!(
        scans(&[
            image_page(),
            text("other"),
            text("wanted"),
            image_page(),
            text("other"),
            text("wanted"),
            image_page()
        ]),
        [4]
    );
    assert_eq!(scans(&[text("wanted"), text("other"), image_page()]), [3]);
}

#[test]
fn a_page_of_unmapped_glyphs_is_read_like_a_scan() {
    assert_eq!(scans(&[page().raw("BT /Unmapped 10 Tf 98 500 Td <037203730374> Tj ET")]), [1]);
}

#[test]
fn the_hidden_text_of_a_scan_counts_as_ocr() {
    let document = read(&[image_page().raw("3 Tr").text(50.0, 300.0, "a distance of 20 cm")]);
    let [Block::Paragraph(text)] = document.blocks.as_slice() else { panic!("{document:?}") };
    assert!(text.place_of(0..1).ocr);
}

/// The top left 306 by 108 points of a page, as the only content of a file, at 200 dpi.
fn scan_of(original: Page) -> Vec<u8> {
    let original = pdf::file::open(&save(file(&[original])), None).unwrap();
    let pixmap = render::pixmap(&original.pages()[0], Affine::scale(200.0 / 72.0), (850.0, 300.0).into()).unwrap();
    let image =
        grey_image(pixmap.width().into(), pixmap.height().into(), pixmap.data().iter().map(|pixel| pixel.g).collect());
    save(file_with(&[page().image(0.0, 692.0, 306.0, 108.0).with("MediaBox", numbers(&[0, 0, 306, 108]))], image))
}

#[test]
fn a_skewed_scan_gives_its_table_back() {
    let xs = [20.0, 100.0, 190.0, 280.0];
    let tilted = page().raw("1 0.01 -0.01 1 8 -2 cm q 0.8 g 20 735 260 35 re f Q").grid(&xs, &[30.0, 65.0, 85.0]);
    let words = [
        (0, 51.0, "Mode"),
        (1, 45.0, "Frequency"),
        (1, 57.0, "(MHz)"),
        (2, 51.0, "Power"),
        (0, 79.0, "GFSK"),
        (1, 79.0, "2480"),
        (2, 79.0, r"1.26 \261 1"),
    ];
    let original = words
        .into_iter()
        .fold(tilted, |page, (column, y, word)| page.styled("Helvetica", 10.0, xs[column] + 8.0, y, word));
    let document = pdf::read(&scan_of(original), &Settings::default()).unwrap();

    if Command::new("tesseract").arg("--version").output().is_err() {
        assert!(document.gaps[0].reason.contains("apt-get install tesseract-ocr"));
        return;
    }
    assert_eq!(outline(&document), ["|Mode|Frequency~(MHz)|Power\n|GFSK|2480|1.26 ± 1"]);
    let Block::Table(table) = &document.blocks[0] else { unreachable!() };
    let place = table.cells[5].text.place_of(0..4);
    // Drawn at (198, 721) in user space, which the tilt moves to (198.8, 721.0).
    assert!(
        place.ocr && place.bounds.is_some_and(|at| (at.left - 199.5).abs() < 2.0 && (at.bottom - 81.0).abs() < 2.0),
        "{place:?}"
    );
}

#[test]
fn a_photograph_is_a_picture_and_no_gap() {
    let shading = (0..40 * 30).map(|pixel: u32| (pixel * pixel % 97 + pixel / 12) as u8).collect();
    let photograph = page().image(50.0, 100.0, 500.0, 400.0);
    let document =
        pdf::read(&save(file_with(&[photograph], grey_image(40, 30, shading))), &Settings::default()).unwrap();
    assert_eq!((outline(&document), document.gaps.len()), (vec!["picture on page 1".to_owned()], 0));
}
