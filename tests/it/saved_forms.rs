//! However a text exhibit was typed or saved, it gives the same findings.

use encoding_rs::{BIG5, Encoding, GB18030, WINDOWS_1252};
use regex::Regex;
use rfaudit::{Options, Status};
use unicode_normalization::UnicodeNormalization;

use crate::mistakes::mistakes;

const PROSE: &str = "\
RF exposure evaluation – FCC ID: 2ZZZZ-SAVED
This is a made-up example.

The power density is compared with the general population limits of 47 CFR 1.1310.
The separation distance is 20 cm. One radio transmits at a time.

";

const TABLE: &str = "\
Mode\tFrequency (MHz)\tTune-up (dBm)\tMax. power (dBm)\tMax. power (mW)\tGain (dBi)\tEIRP (mW)\t\
Power density (mW/cm²)\tLimit (mW/cm²)
LoRa\t915\t26±1\t27.0\t501.19\t4.0\t1258.9\t0.2505\t3.05
WLAN low\t2437\t22±1\t23.0\t199.53\t2.5\t354.8\t0.7059\t1.00
WLAN high\t5785\t23.5±1\t24.5\t281.84\t6.0\t1691.0\t0.3364\t1.00
";

const FREQUENCIES_MHZ: [f64; 3] = [915.0, 2437.0, 5785.0];

const MISTAKES: [(&str, &str); 3] = [
    ("eirp", "1691.0"),          // 281.84 mW × 10^0.6 = 1122.0 mW
    ("limit", "3.05"),           // 915 / 1500 = 0.61 mW/cm²
    ("power-density", "0.7059"), // 354.8 mW / (4π × 20²) = 0.07059 mW/cm²
];

fn exhibit() -> String {
    format!("{PROSE}{TABLE}")
}

/// What is left of a figure once its separators and the width of its characters are set aside.
fn digits(figure: &str) -> String {
    figure.nfkc().filter(char::is_ascii_digit).collect()
}

#[track_caller]
fn assert_same_findings(saved: impl AsRef<[u8]>) {
    let audit = rfaudit::audit("exhibit", saved.as_ref(), &Options::default());
    assert_eq!(audit.status, Status::Audited, "{:?}", audit.reason);

    let frequencies: Vec<_> = audit.evaluations.iter().map(|row| row.frequency_mhz.map(f64::round)).collect();
    assert_eq!(frequencies, FREQUENCIES_MHZ.map(Some));

    let mut found: Vec<_> =
        mistakes(&audit).iter().map(|finding| (finding.rule.as_str(), digits(&finding.location.text))).collect();
    found.sort();
    assert_eq!(found, MISTAKES.map(|(rule, figure)| (rule, digits(figure))));
}

fn encoded(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    let (bytes, _, lossy) = encoding.encode(text);
    assert!(!lossy, "{} cannot hold the exhibit", encoding.name());
    bytes.into_owned()
}

fn utf16(bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{}", exhibit()).encode_utf16().flat_map(bytes_of).collect()
}

fn table_with(pattern: &str, replacement: &str) -> String {
    Regex::new(pattern).unwrap().replace_all(TABLE, replacement).into_owned()
}

fn table_with_decimal_commas() -> String {
    table_with(r"(\d)\.(\d)", "$1,$2")
}

#[test]
fn plain_utf8() {
    assert_same_findings(exhibit());
}

#[test]
fn utf8_with_a_byte_order_mark() {
    assert_same_findings(format!("\u{feff}{}", exhibit()));
}

#[test]
fn utf16_in_either_byte_order() {
    assert_same_findings(utf16(u16::to_le_bytes));
    assert_same_findings(utf16(u16::to_be_bytes));
}

#[test]
fn windows_1252() {
    assert_same_findings(encoded(&exhibit(), WINDOWS_1252));
}

#[test]
fn gb18030() {
    assert_same_findings(encoded(&format!("射频暴露评估报告（虚构示例）\n{}", exhibit()), GB18030));
}

#[test]
fn big5() {
    // Big5 has no superscript two.
    assert_same_findings(encoded(&format!("射頻暴露評估報告（虛構範例）\n{}", exhibit().replace('²', "2")), BIG5));
}

#[test]
fn windows_and_classic_mac_line_ends() {
    assert_same_findings(exhibit().replace('\n', "\r\n"));
    assert_same_findings(exhibit().replace('\n', "\r"));
}

#[test]
fn non_breaking_spaces_and_hyphens() {
    assert_same_findings(exhibit().replace(' ', "\u{a0}").replace('-', "\u{2011}"));
}

#[test]
fn full_width_characters() {
    let widen = |c: char| match c {
        ' ' => '\u{3000}',
        '!'..='~' => char::from_u32(u32::from(c) + 0xfee0).unwrap(),
        _ => c,
    };
    assert_same_findings(exhibit().chars().map(widen).collect::<String>());
}

#[test]
fn units_as_single_characters() {
    assert_same_findings(exhibit().replace("MHz", "㎒").replace("mW", "㎽").replace("cm²", "㎠").replace("dB", "㏈"));
}

#[test]
fn upper_and_lower_case() {
    assert_same_findings(exhibit().to_uppercase());
    assert_same_findings(exhibit().to_lowercase());
}

#[test]
fn decimal_commas() {
    assert_same_findings(format!("{PROSE}{}", table_with_decimal_commas()));
}

#[test]
fn thousands_separators() {
    for separator in [",", " ", "\u{202f}"] {
        assert_same_findings(format!("{PROSE}{}", table_with(r"\t(\d)(\d{3})", &format!("\t${{1}}{separator}$2"))));
    }
}

#[test]
fn csv_with_commas() {
    assert_same_findings(exhibit().replace('\t', ","));
}

#[test]
fn csv_with_semicolons_and_decimal_commas() {
    // A spreadsheet pads its title and blank rows to the width of the table.
    let prose = PROSE.replace('\n', ";;;;;;;;\n");
    assert_same_findings(prose + &table_with_decimal_commas().replace('\t', ";"));
}

#[test]
fn blank_rows_and_a_title_above_the_headings() {
    let empty_cells = "\t".repeat(8);
    let table = TABLE.replace('\n', &format!("\n{empty_cells}\n"));
    assert_same_findings(format!("{PROSE}Calculated results{empty_cells}\n{table}"));
    assert_same_findings(exhibit().replace('\n', "\n\n"));
}
