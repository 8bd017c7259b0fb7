use std::process::Command;

use hayro::kurbo::Affine;

use super::*;
use crate::extract::Ocr;
use crate::extract::pdf::{self, render};

fn image_page() -> Page {
    page().image(0.0, 0.0, 600.0, 800.0)
}

/// Reads a file with a page for each letter of `plan`, and marks each page: `!` if it should have been read and was
/// not, `-` if it was passed over, `.` otherwise. The images are blank, so that looking at one takes no tesseract.
///
/// `t` is text, `w` text that is wanted, `d` a title page that is wanted, `S` a scanned sheet, `i` an image under a
/// running header, and `u` unmapped glyphs.
fn gaps(plan: &str, ocr: Ocr, file_matters: bool) -> String {
    let prose = |word: &str| {
        page().text(50.0, 200.0, &"a ".repeat(40)).text(50.0, 212.0, &"a ".repeat(40)).text(50.0, 300.0, word)
    };
    let draw = |letter| match letter {
        't' => prose("other"),
        'w' => prose("wanted"),
        'd' => page().text(50.0, 300.0, "Annex: wanted"),
        'S' => image_page(),
        'i' => image_page().text(50.0, 30.0, "Report 7"),
        _ => page().raw("BT /Unmapped 10 Tf 98 500 Td <037203730374> Tj ET"),
    };
    let pages: Vec<Page> = plan.chars().map(draw).collect();
    let settings = Settings {
        ocr,
        file_matters,
        page_matters: Some(&|text: &str| text.contains("wanted")),
        ..Settings::default()
    };
    let mut marks = vec!['.'; pages.len()];
    for gap in pdf::read(&save(file_with(&pages, grey_image(1, 1, vec![255]))), &settings).unwrap().gaps {
        marks[gap.place.page.unwrap() as usize - 1] = if gap.kind == GapKind::Skipped { '-' } else { '!' };
    }
    marks.into_iter().collect()
}

#[test]
fn without_ocr_each_page_of_a_scanned_file_is_a_gap() {
    assert_eq!(gaps("SSiSS", Ocr::Never, false), "!!!!!");
    assert_eq!(gaps("wtS", Ocr::Never, false), "..!");
    assert_eq!(gaps("u", Ocr::Never, false), "!");
}

#[test]
fn a_scanned_file_is_given_up_when_its_first_pages_do_not_matter() {
    assert_eq!(gaps("SSSSS", Ocr::Auto, false), "...--");
    assert_eq!(gaps("wSSSSS", Ocr::Auto, false), "......");
    assert_eq!(gaps("SSSSS", Ocr::All, false), ".....");
}

#[test]
fn in_a_wanted_file_the_scans_that_carry_on_from_its_subject_are_read() {
    assert_eq!(gaps("SuttttwiitiutwS", Ocr::Never, true), "--.....!!.-!..!");
}

#[test]
fn in_another_file_only_the_start_of_a_scan_that_is_bound_in_is_looked_at() {
    assert_eq!(gaps("SttiitSStdiituttt", Ocr::Auto, false), "-..--..-...-.-...");
    assert_eq!(gaps("tttSS", Ocr::Never, false), "...--");
    assert_eq!(gaps("wwwtSS", Ocr::Auto, false), "....--");
}

#[test]
fn a_scan_with_a_signature_across_it_is_still_a_scan() {
    let signed = image_page().text(50.0, 400.0, "Digitally signed on 3 May");
    let document = pdf::read(&save(file(&[signed])), &Settings { ocr: Ocr::Never, ..Settings::default() }).unwrap();
    assert_eq!(document.gaps.iter().map(|gap| gap.kind).collect::<Vec<_>>(), [GapKind::Scan]);
}

#[test]
fn the_text_layer_of_a_scan_counts_as_ocr_whether_over_or_under_the_image() {
    let words = "a distance of 20 cm";
    for page in [
        image_page().raw("3 Tr").text(50.0, 300.0, words),
        page().text(50.0, 300.0, words).image(0.0, 0.0, 600.0, 800.0),
    ] {
        let document = read(&[page]);
        let ([Block::Paragraph(text)], []) = (&document.blocks[..], &document.gaps[..]) else { panic!("{document:?}") };
        assert!(text.place_of(0..1).ocr);
    }
}

#[test]
fn a_skewed_text_layer_is_straightened_and_gets_the_rulings_of_its_image() {
    let (xs, ys) = ([20.0, 100.0, 190.0, 280.0], [30.0, 50.0, 70.0, 90.0]);
    let rows = [["Mode", "Band", "Note"], ["GFSK", "ISM", "low"], ["OFDM", "U-NII", "high"]];
    // 1.7 degrees about the top left corner, which moves the last column by most of a line.
    let tilt = "1 -0.03 0.03 1 -24 0 cm";
    let mut level_words = page().raw("3 Tr");
    let mut tilted_words = page().raw("3 Tr").raw(tilt);
    for (row, baseline) in rows.iter().zip([44.0, 64.0, 84.0]) {
        tilted_words = tilted_words.row(&xs, baseline, row);
        for (word, x) in row.iter().zip(xs) {
            level_words = level_words.text(x + 4.0 - 0.03 * baseline, baseline + 0.03 * (x + 4.0), word);
        }
    }
    for layer in [tilted_words, level_words] {
        let scan = scan_of(page().raw(tilt).grid(&xs, &ys), &format!("1 0 0 1 0 -692 cm {}", layer.content));
        let document = pdf::read(&scan, &Settings { ocr: Ocr::Never, ..Settings::default() }).unwrap();
        assert_eq!(outline(&document), ["|Mode|Band|Note\n|GFSK|ISM|low\n|OFDM|U-NII|high"]);
    }
}

#[test]
fn a_text_layer_that_lacks_a_row_is_a_gap() {
    let first = page().text(20.0, 35.0, "GFSK 2402 MHz 12.50 dBm 0.0035");
    let second = first.clone().text(20.0, 60.0, "OFDM 5745 MHz 30.00 dBm 0.1580");
    let gaps = |layer: &Page| {
        let scan = scan_of(second.clone(), &format!("1 0 0 1 0 -692 cm 3 Tr {}", layer.content));
        let document = pdf::read(&scan, &Settings { ocr: Ocr::Never, ..Settings::default() }).unwrap();
        document.gaps.iter().map(|gap| gap.kind).collect::<Vec<_>>()
    };
    assert_eq!((gaps(&second), gaps(&first)), (vec![], vec![GapKind::Object]));
}

/// The top left 306 by 108 points of a page, at 200 dpi, with `layer` drawn over it.
fn scan_of(original: Page, layer: &str) -> Vec<u8> {
    let original = pdf::file::open(&save(file(&[original])), None).unwrap();
    let pixmap = render::pixmap(&original.pages()[0], Affine::scale(200.0 / 72.0), (850.0, 300.0).into()).unwrap();
    let image =
        grey_image(pixmap.width().into(), pixmap.height().into(), pixmap.data().iter().map(|pixel| pixel.g).collect());
    save(file_with(
        &[page().image(0.0, 692.0, 306.0, 108.0).raw(layer).with("MediaBox", numbers(&[0, 0, 306, 108]))],
        image,
    ))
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
    let document = pdf::read(&scan_of(original, ""), &Settings::default()).unwrap();

    if Command::new("tesseract").arg("--version").output().is_err() {
        assert!(document.gaps[0].reason.contains("tesseract is not installed"));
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
