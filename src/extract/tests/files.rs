//! Encodings, unsupported types, damage and limits.

use encoding_rs::{BIG5, GB18030, WINDOWS_1252};

use super::docx::docx;
use super::{outline, read, refusal, zipped};
use crate::extract::limits;

#[test]
fn legacy_encodings_are_told_from_a_few_signs() {
    let cases = [
        (WINDOWS_1252, "3 ± 1 dBm"),
        (WINDOWS_1252, "5 × 2 at 20 °C – “fine”"),
        (WINDOWS_1252, "Prüfbericht für die Geräte"),
        (GB18030, "0.4 ≤ 3.0"),
        (GB18030, "3±1 dBm × √2"),
        (GB18030, "射频暴露评估报告 最大输出功率 3 dBm"),
        (GB18030, "4πR 射频暴露"),
        (BIG5, "3±1 dBm × √2 ≦ 3"),
        (BIG5, "射頻暴露評估報告 最大輸出功率 3 dBm"),
    ];
    for (encoding, text) in cases {
        assert_eq!(outline(encoding.encode(text).0), [text], "{}", encoding.name());
    }
}

#[test]
fn unicode_is_read_with_or_without_its_mark() {
    for text in ["\u{feff}4π ≤ 13\r\nmW\r", "4π ≤ 13\rmW"] {
        assert_eq!(outline(text), ["4π ≤ 13\nmW"]);
        for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(outline(text.encode_utf16().flat_map(bytes_of).collect::<Vec<_>>()), ["4π ≤ 13\nmW"]);
        }
    }
}

#[test]
fn a_page_is_read_in_the_encoding_that_it_declares() {
    assert_eq!(outline(b"<html><meta charset=\"windows-1253\"><p>4\xf0"), ["4π"]);
}

#[test]
fn bytes_that_do_not_decode_are_a_gap() {
    let document = read(["π ≤ ±\n1.".as_bytes(), b"\xff", b"6"].concat());
    assert_eq!(document.gaps[0].place.line, Some(2));
}

#[test]
fn other_types_are_named() {
    let word: Vec<u8> = "WordDocument".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let cases: [(&[u8], &str); 8] = [
        (
            &[b"\xd0\xcf\x11\xe0", &word[..]].concat(),
            "a legacy Word document (.doc), which cannot be read; save it as DOCX",
        ),
        (b"{\\rtf1 text}", "an RTF document"),
        (b"\x89PNG\r\n", "a PNG image"),
        (&zipped(&[("report.pdf", "%PDF-1.7")]), "a ZIP archive"),
        (&zipped(&[("ppt/presentation.xml", "")]), "a PowerPoint presentation"),
        (b"<?xml version='1.0'?><a/>", "an XML file"),
        (b"\x01\x02\x03\0\x04", "binary data"),
        (b"\xef\xbb\xbf \r\n", "empty"),
    ];
    for (file, name) in cases {
        assert!(refusal(file).contains(name), "{name}: {}", refusal(file));
    }
}

#[test]
fn text_that_mentions_a_pdf_header_is_text() {
    assert_eq!(outline("It starts with %PDF-1.7"), ["It starts with %PDF-1.7"]);
}

#[test]
fn a_cut_or_malformed_package_is_damaged() {
    let whole = docx("");
    assert!(refusal(&whole[..whole.len() / 2]).contains("cut short"));
    assert!(refusal(docx("<w:p>")).contains("document.xml is not well-formed"));
}

#[test]
fn a_file_or_a_text_past_its_size_is_refused() {
    assert!(refusal(vec![0; limits::FILE_BYTES.most + 1]).ends_with("more than 536870912 bytes"));
    assert!(refusal(vec![b'a'; limits::TEXT_BYTES.most + 1]).ends_with("bytes of text"));
}

#[test]
fn a_part_that_unpacks_too_far_is_refused() {
    let mut file = docx("");
    // The first entry of the ZIP's index gives its unpacked size 24 bytes in.
    let size = memchr::memmem::find(&file, b"PK\x01\x02").unwrap() + 24;
    file[size..size + 4].copy_from_slice(&(limits::UNPACKED_BYTES.most as u32 + 1).to_le_bytes());
    assert!(refusal(file).ends_with("bytes of unpacked XML"));
}

#[test]
fn nesting_is_read_up_to_its_limit() {
    let within = limits::NESTING.most - 8;
    assert_eq!(outline(format!("<html>{}deep", "<div>".repeat(within))), ["deep"]);
    assert_eq!(outline(format!("<html>{}deep", "<table><td>".repeat(within / 4))), ["deep"]);
    assert!(refusal(format!("<html>{}", "<div>".repeat(100_000))).ends_with("nested elements"));
    assert!(refusal(docx(&"<w:sdt>".repeat(100_000))).ends_with("nested elements"));
}

#[test]
fn too_many_elements_are_refused() {
    assert!(refusal(docx(&"<a/>".repeat(limits::NODES.most))).contains("elements in one"));
}

#[test]
fn a_table_past_its_size_is_refused() {
    assert!(refusal(format!("<table>{}</table>", "<td colspan=1000>".repeat(3))).ends_with("columns in one table"));
    let span = r#"<w:tbl><w:tr><w:tc><w:tcPr><w:gridSpan w:val="4000000000"/></w:tcPr></w:tc></w:tr></w:tbl>"#;
    assert!(refusal(docx(span)).ends_with("columns in one table"));
    let sparse = format!("{}\n{}", "1\t".repeat(1500), "1\t2\n".repeat(1500));
    assert!(refusal(sparse).contains("table cells"));
}

#[test]
fn latex_past_its_depth_is_left_as_written() {
    let deep = format!("{}2{}", r"\sqrt{".repeat(5000), "}".repeat(5000));
    assert!(outline(deep)[0].contains(r"√(\sqrt{"));
}
