use lopdf::{EncryptionState, EncryptionVersion, Permissions};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::extract::Ocr;
use crate::extract::pdf::pages::Pages;
use crate::extract::pdf::second::SecondReader;
use crate::extract::pdf::{self, Error};

fn sample() -> Page {
    page().text(50.0, 300.0, "20 cm")
}

fn try_read(bytes: &[u8], password: Option<&str>) -> Result<Document, Error> {
    pdf::read(bytes, &Settings { password, ocr: Ocr::Never, ..Settings::default() })
}

fn encrypted(user_password: &str) -> Vec<u8> {
    let mut file = file(&[sample()]);
    let permissions = Permissions::PRINTABLE;
    let version =
        EncryptionVersion::V2 { document: &file, owner_password: "owner", user_password, key_length: 128, permissions };
    let state = EncryptionState::try_from(version).unwrap();
    file.encrypt(&state).unwrap();
    save(file)
}

/// The pages of a file's damage, with `None` for the file as a whole.
fn damage(bytes: &[u8]) -> Vec<Option<u32>> {
    let gaps = try_read(bytes, None).unwrap().gaps;
    gaps.iter().filter(|gap| gap.kind == GapKind::Damage).map(|gap| gap.place.page).collect()
}

fn refusal(file: lopdf::Document) -> String {
    try_read(&save(file), None).unwrap_err().to_string()
}

#[test]
fn the_empty_password_is_always_tried() {
    for password in [None, Some("meant for another file")] {
        assert_eq!(outline(&try_read(&encrypted(""), password).unwrap()), ["20 cm"]);
    }
}

#[test]
fn a_protected_file_asks_for_its_password_and_opens_with_it() {
    let bytes = encrypted("secret");
    assert!(try_read(&bytes, None).unwrap_err().to_string().contains("--password"));
    assert!(matches!(try_read(&bytes, Some("other")), Err(Error::WrongPassword)));
    assert_eq!(outline(&try_read(&bytes, Some("secret")).unwrap()), ["20 cm"]);
}

#[test]
fn no_cut_copy_passes_as_whole() {
    let bytes = save(file(&[sample(), sample()]));
    assert_eq!(damage(&bytes), []);
    for length in (0..bytes.len() - "\n%%EOF".len()).step_by(7) {
        assert!(try_read(&bytes[..length], None).ok().is_none_or(|document| !document.gaps.is_empty()), "{length}");
    }
}

#[test]
fn a_whole_file_is_sound_however_it_ends() {
    let bytes = save(file(&[sample()]));
    let body = bytes.trim_ascii_end().strip_suffix(b"%%EOF").unwrap();
    let served = format!("%%EOF\n<html>{}", "an object ".repeat(500));
    for end in ["%EOF\n", "", &served] {
        assert_eq!(damage(&[body, end.as_bytes()].concat()), [], "{end}");
    }
    assert_eq!(damage(&[&bytes, &b"\n90 0 obj\n<< /Type /Sig"[..]].concat()), [None], "an update that is cut");
}

#[test]
fn an_inline_image_may_hold_anything() {
    let images = [
        "/W 9 /H 9 /BPC 8 /CS /G /F [/A85 /Fl] ID 9jqo^EI\n(BlbD-BleB1DJ+*+F(f,q~>",
        "/W 2 /H 1 /BPC 8 /CS /G /F /AHx ID 00FF>",
        "/W 6 /H 1 /BPC 8 /CS /RGB ID a EI (never closed",
        "/W 1 /H 1 /F /DCT ID \u{1} EI \u{2}(",
    ];
    for image in images {
        let document = read(&[page().raw(&format!("q BI {image}\nEI Q")).text(50.0, 300.0, "20 cm")]);
        assert_eq!((outline(&document), document.gaps.len()), (vec!["20 cm".to_owned()], 0), "{image}");
    }
}

#[test]
fn a_stream_without_its_checksum_is_sound_and_a_shorter_one_is_not() {
    let mut whole = file(&[sample().raw(&"q Q ".repeat(100))]);
    whole.compress();
    let content = whole.get_page_contents(whole.page_iter().next().unwrap())[0];
    for (lost, expected) in [(4, vec![]), (7, vec![Some(1)])] {
        let mut file = whole.clone();
        let stream = file.get_object_mut(content).unwrap().as_stream_mut().unwrap();
        stream.set_content(stream.content[..stream.content.len() - lost].to_vec());
        assert_eq!(damage(&save(file)), expected);
    }
}

#[test]
fn a_stream_that_does_not_parse_damages_its_page_only() {
    let bytes = save(file(&[sample(), sample().raw("BT (never closed")]));
    assert_eq!(damage(&bytes), [Some(2)]);
    assert_eq!(outline(&try_read(&bytes, None).unwrap()), ["20 cm", "20 cm"]);
}

#[test]
fn a_corrupt_or_missing_stream_or_page_is_damage() {
    let mut whole = file(&[sample(), sample().raw(&"q Q ".repeat(100))]);
    whole.compress();
    let second = whole.page_iter().nth(1).unwrap();
    let content = whole.get_page_contents(second)[0];

    let mut corrupt = whole.clone();
    corrupt.get_object_mut(content).unwrap().as_stream_mut().unwrap().content[20] ^= 0x55;
    assert_eq!(damage(&save(corrupt)), [Some(2)]);
    for (lost, page) in [(content, Some(2)), (second, None)] {
        let mut file = whole.clone();
        file.objects.remove(&lost);
        assert_eq!(damage(&save(file)), [page]);
    }
}

#[test]
fn the_second_reader_salvages_text_and_survives_its_own_panics() {
    // pdf-extract panics on a font that the page's resources lack.
    let bytes = save(file(&[sample(), page().styled("Missing", 10.0, 50.0, 300.0, "lost")]));
    let settings = Settings::default();
    let mut pages = Pages::new(&settings);
    pages.salvage(&SecondReader::open(&bytes, None).unwrap()).unwrap();
    assert_eq!(pages.pages[0].sheet.plain_text().trim(), "20 cm");
    assert_eq!(pages.gaps.iter().map(|gap| gap.place.page).collect::<Vec<_>>(), [None, Some(2)]);
}

#[test]
fn a_file_with_no_page_is_refused() {
    assert!(matches!(try_read(b"%PDF-1.7\nnothing\n%%EOF", None), Err(Error::Invalid)));
}

#[test]
fn each_limit_is_named_when_it_is_passed() {
    assert!(refusal(file(&vec![page(); 10_001])).ends_with("more than 10000 pages"));
    let crowded = page().raw("-6 Tc").text(50.0, 300.0, &"x".repeat(200_001));
    assert!(refusal(file(&[crowded])).ends_with("more than 200000 characters on one page"));
    assert!(refusal(file(&[page().raw(&"q ".repeat(100_001))])).ends_with("saved graphics states on one page"));

    let dashes = (0..10_200u16).map(|index| (f32::from(index % 60) * 10.0, f32::from(index / 60) * 4.0));
    let hatched = dashes.fold(page(), |page, (x, y)| page.line(x, y, x + 4.0, y));
    assert!(refusal(file(&[hatched])).ends_with("more than 10000 separate rulings on one page"));

    let draws_itself = Stream::new(dictionary! { "BBox" => numbers(&[0, 0, 1, 1]) }, b"/Image Do".into());
    assert!(
        refusal(file_with(&[page().raw("/Image Do")], draws_itself)).ends_with("more than 32 levels of nested forms")
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// However words and rulings fall, each word is read once and no two cells share a slot.
    #[test]
    fn layout_loses_no_word(
        slots in prop::collection::btree_set((0..9u8, 0..14u8), 1..70),
        lines in prop::collection::vec((any::<bool>(), 0..14u8, 0..5u8, 5..14u8), 0..14),
        nudges in prop::collection::vec((0..12u8, 0..7u8), 70),
    ) {
        let (x, y) = (|column: u8| 20.0 + 40.0 * f32::from(column), |row: u8| 200.0 + 16.0 * f32::from(row));
        let mut page = page();
        for (index, (&(column, row), (right, up))) in slots.iter().zip(nudges).enumerate() {
            let word = format!("{}{index:02}q", if index % 3 == 0 { 'w' } else { '7' });
            page = page.text(x(column) + f32::from(right), y(row) + 14.0 - f32::from(up), &word);
        }
        for (is_level, at, from, to) in lines {
            page = if is_level { page.line(x(from), y(at), x(to), y(at)) } else { page.line(x(at), y(from), x(at), y(to)) };
        }
        let document = read(&[page]);
        let text = outline(&document).join("\n");
        for index in 0..slots.len() {
            prop_assert_eq!(text.matches(&format!("{index:02}q")).count(), 1, "word {} in {}", index, text);
        }
        for block in &document.blocks {
            let Block::Table(table) = block else { continue };
            let mut taken = std::collections::HashSet::new();
            for cell in &table.cells {
                for slot in 0..cell.rowspan * cell.colspan {
                    prop_assert!(taken.insert((cell.row + slot / cell.colspan, cell.col + slot % cell.colspan)), "{}", text);
                }
            }
        }
    }
}
