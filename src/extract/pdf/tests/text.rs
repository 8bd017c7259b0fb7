use super::*;
use crate::extract::pdf::layout::Sheet;
use crate::extract::pdf::render::Renderer;
use crate::extract::pdf::second::SecondReader;
use crate::extract::pdf::{self, content};

fn bounds_of(document: &Document, word: &str) -> Bounds {
    let Block::Paragraph(text) = &document.blocks[0] else { panic!("{document:?}") };
    let start = text.as_str().find(word).unwrap();
    text.place_of(start..start + word.len()).bounds.unwrap()
}

#[test]
fn lines_make_paragraphs_and_headings_whatever_the_drawing_order() {
    let page = page()
        .text(50.0, 200.0, "Another paragraph.")
        .text(50.0, 142.0, "Distance:")
        .text(200.0, 142.0, "20 cm")
        .text(50.0, 130.0, "The power is low.")
        .styled("Courier-Bold", 10.0, 50.0, 110.0, "2 Result");
    assert_eq!(blocks(page), ["# 2 Result", "The power is low.\nDistance:\t20 cm", "Another paragraph."]);
}

#[test]
fn each_word_has_its_box() {
    let document = read(&[page().text(100.0, 300.0, "S = 0.25")]);
    assert_eq!(bounds_of(&document, "0.25"), Bounds { left: 124.0, top: 292.0, right: 148.0, bottom: 302.0 });
}

#[test]
fn scripts_are_marked() {
    let small = |page: Page, x, baseline, text| page.styled("Courier", 6.0, x, baseline, text);
    let page = small(page().text(50.0, 300.0, "P"), 56.0, 301.5, "out").text(72.0, 300.0, "= 10");
    let page = small(page, 96.0, 296.0, "3/10").text(116.0, 300.0, "mW/cm");
    assert_eq!(blocks(small(page, 146.0, 296.0, "2")), ["P_out = 10^(3/10) mW/cm^2"]);
}

#[test]
fn symbol_codes_become_their_characters() {
    assert_eq!(blocks(page().styled("Symbol", 10.0, 50.0, 300.0, r"4p \243 \261 \264 m")), ["4π ≤ ± × μ"]);
}

#[test]
fn unmapped_glyphs_become_replacement_characters() {
    let page = page().text(50.0, 300.0, "limit =").raw("BT /Unmapped 10 Tf 98 500 Td <03720373> Tj ET");
    assert_eq!(blocks(page), ["limit = \u{fffd}\u{fffd}"]);
}

#[test]
fn fake_bold_is_read_once() {
    let twice = |page: Page, (x, text)| page.text(x, 300.0, text).text(x + 0.3, 300.0, text);
    assert_eq!(blocks([(50.0, "10"), (62.0, "0"), (68.0, ".55")].into_iter().fold(page(), twice)), ["100.55"]);
}

#[test]
fn padding_spaces_under_digits_do_not_split_a_number() {
    assert_eq!(blocks(page().text(50.0, 300.0, "24   ").text(62.0, 300.0, "37 MHz")), ["2437 MHz"]);
}

#[test]
fn letter_spacing_does_not_split_a_number() {
    assert_eq!(blocks(page().raw("2 Tc").text(50.0, 300.0, "2437 MHz")), ["2437 MHz"]);
}

#[test]
fn a_stacked_fraction_reads_on_its_line() {
    let page = page().text(50.0, 300.0, "S =").line(72.0, 297.0, 104.0, 297.0).text(108.0, 300.0, "= 0.25");
    assert_eq!(blocks(page.text(76.0, 293.5, "1.26").text(85.0, 307.0, "5")), ["S = (1.26)/(5) = 0.25"]);
}

#[test]
fn an_underlined_word_is_no_fraction() {
    let page = page().text(50.0, 300.0, "the peak is").line(74.0, 301.0, 98.0, 301.0).text(50.0, 311.0, "not very low");
    assert_eq!(blocks(page), ["the peak is\nnot very low"]);
}

#[test]
fn a_drawn_radical_takes_what_is_under_its_bar() {
    let page =
        page().text(50.0, 300.0, "2 x").raw("72 503 m 74 499 l 78 510 l 103 510 l S").text(79.0, 300.0, "2.48 = 3.15");
    assert_eq!(blocks(page), ["2 x √(2.48) = 3.15"]);
}

#[test]
fn watermarks_and_hidden_text_are_left_out() {
    let page = page()
        .raw("BT /Courier 10 Tf 0.7 0.7 -0.7 0.7 60 490 Tm (COPY) Tj ET q 0.8 g")
        .styled("Helvetica", 60.0, 40.0, 310.0, "DRAFT")
        .raw("1 g")
        .text(200.0, 300.0, "white")
        .raw("Q q 0 0 10 10 re W n")
        .text(300.0, 300.0, "clipped")
        .raw("Q");
    assert_eq!(blocks(page.text(50.0, 300.0, "gain of 2 dBi")), ["gain of 2 dBi"]);
}

#[test]
fn white_text_on_a_shade_is_kept() {
    assert_eq!(blocks(page().raw("40 490 100 30 re f 1 g").text(50.0, 300.0, "Result")), ["Result"]);
}

#[test]
fn a_label_comes_before_the_lines_that_it_is_centred_on() {
    let page = page().text(200.0, 294.0, "2412 MHz").text(50.0, 300.0, "Bands:").text(200.0, 306.0, "5180 MHz");
    assert_eq!(blocks(page), ["Bands:\t2412 MHz\n5180 MHz"]);
}

#[test]
fn two_columns_are_read_one_after_the_other() {
    let [left, right] = ["left", "rite"].map(|word| [word; 8].join(" "));
    let page = (0..6u8)
        .map(|row| 200.0 + 12.0 * f32::from(row))
        .fold(page(), |page, y| page.row(&[50.0, 310.0], y, &[&left, &right]));
    assert_eq!(blocks(page), [left, right].map(|line| vec![line; 6].join("\n")));
}

#[test]
fn only_images_of_the_body_are_pictures() {
    let logo_and_background = page().image(50.0, 20.0, 100.0, 40.0).image(0.0, 0.0, 600.0, 800.0);
    let page = logo_and_background.text(50.0, 200.0, "It follows from this:").image(50.0, 220.0, 120.0, 30.0);
    let typed = self::page().text(50.0, 200.0, &"a ".repeat(40));
    assert_eq!(outline(&read(&[page, typed]))[..2], ["It follows from this:", "picture on page 1"]);
}

#[test]
fn a_user_unit_scales_the_page_to_points() {
    let small = page().raw("0.05 0 0 0.05 0 0 cm").text(100.0, 300.0, "S = 0.25");
    let file = file(&[small.with("UserUnit", 20).with("MediaBox", numbers(&[0, 0, 30, 40]))]);
    let bounds = bounds_of(&read_file(file.clone()), "0.25");
    assert_eq!([bounds.left, bounds.top, bounds.right, bounds.bottom].map(f32::round), [124.0, 292.0, 148.0, 302.0]);
    let (x, y) = Renderer::open(&save(file), None).unwrap().user_space_corners(1, bounds).unwrap()[0];
    assert!((x - 124.0 / 20.0).abs() < 0.01 && (y - 508.0 / 20.0).abs() < 0.01, "{x}, {y}");
}

#[test]
fn boxes_on_a_rotated_and_cropped_page_lead_back_to_user_space() {
    let page = page().text(100.0, 300.0, "S = 0.25").with("Rotate", 90).with("CropBox", numbers(&[20, 30, 580, 770]));
    let bytes = save(file(std::slice::from_ref(&page)));
    // In user space the word spans x 124 to 148 and y 498 to 508; a quarter turn puts y across and x down.
    let bounds = bounds_of(&read(&[page]), "0.25");
    assert_eq!(bounds, Bounds { left: 468.0, top: 104.0, right: 478.0, bottom: 128.0 });

    let renderer = Renderer::open(&bytes, None).unwrap();
    let corners = [(124.0, 498.0), (124.0, 508.0), (148.0, 498.0), (148.0, 508.0)];
    assert_eq!(renderer.user_space_corners(1, bounds), Some(corners));
    let crop = hayro::vello_cpu::Pixmap::from_png(std::io::Cursor::new(renderer.png(1, bounds, 4.0).unwrap())).unwrap();
    assert_eq!((crop.width(), crop.height()), (40, 96));
    assert!(crop.data().iter().any(|pixel| pixel.r < 100), "the crop shows no ink");
    assert_eq!(renderer.png(2, bounds, 1.0), None);
}

#[test]
fn both_readers_find_the_same_numbers() {
    let kerned = "BT /Helvetica 9 Tf 50 400 Td [(0.)-8(39)12(7)-900(3.0)] TJ 14 TL T* (-2.75) Tj ET";
    let bytes = save(file(&[page().text(50.0, 300.0, "2437 MHz, 17.78 mW").raw(kerned)]));
    let numbers = |marks| {
        let words = Sheet::new(1, marks).words.into_iter().map(|word| word.text);
        words.filter(|word| word.parse::<f64>().is_ok()).collect::<Vec<_>>()
    };
    let pdf = pdf::file::open(&bytes, None).unwrap();
    let first = numbers(content::Reader::new(&pdf).read(&pdf.pages()[0]).unwrap());
    assert_eq!(first, ["2437", "17.78", "0.397", "3.0", "-2.75"]);
    assert_eq!(first, numbers(SecondReader::open(&bytes, None).unwrap().read(1).unwrap()));
}
