//! Tables as they come out of a PDF with no layout kept.

use std::path::Path;

use rfaudit::Options;

use crate::generator::Dice;
use crate::snippet::{alarms, assert_clean, audit};

#[test]
fn a_lower_row_of_units_is_given_out_in_order() {
    // 63.1 × 1.585 / 5026.5 = 0.0199; 10 × 1.585 / 5026.5 = 0.00315
    let body = "Mode\nFrequency\n(MHz)\nOutput power Antenna gain Power\ndensity\n(mW/cm2)\nLimit\n(mW/cm2)\n\
        (dBm) (mW) (dBi) (numeric)\nWLAN 2437 18.00 63.10 2.00 1.585 0.0199 1.0\nBLE 2440 10.00 10.00 2.00 1.585 0.00315 1.0\n\
        The distance is 20 cm.";
    assert_clean(body, &[100.0, 15.85]);
}

#[test]
fn units_need_no_brackets() {
    // √(30 × 0.05) / 0.2 = 6.12
    let body = "EN 62311 at 20 cm.\nMode\nFrequency EIRP\nE-field\nstrength\nE-field\nlimit\nMHz dBm W V/m V/m\nWLAN 2442 17.00 0.0501 6.13 61";
    assert_clean(body, &[50.1]);
}

#[test]
fn a_row_that_a_merged_cell_has_broken_is_joined() {
    // 2.51 / 5 × 1.5498 = 0.778; 3.16 / 5 × 1.5748 = 0.995
    let body = "KDB 447498 applies.\nFrequency\n(MHz)\nPower\n(dBm)\nPower\n(mW)\nDistance\n(mm)\nResult Limit\n\
        2402 4.00 2.51\n5\n0.778\n3.0\n2480 5.00 3.16 0.995";
    assert_clean(body, &[2.51, 3.16]);
}

#[test]
fn a_column_for_each_radio_is_read_down() {
    // 400 / 5026.5 = 0.0796; 50 / 5026.5 = 0.00995
    let body =
        "Frequency (MHz) 915 2440\nEIRP (mW) 400 50\nDistance (cm) 20 20\nPower density\n(mW/cm2) 0.0796 0.00995";
    assert_clean(body, &[400.0, 50.0]);
}

#[test]
fn one_wrong_figure_is_still_found() {
    // 200 / 5026.5 = 0.0398
    let body = "Band\nFrequency\n(MHz)\nEIRP\n(dBm)\nEIRP\n(mW)\nDensity at 20 cm\n(mW/cm2)\n\
        LTE Band 2 1880 20.00 100.0 0.0199\nLTE Band 4 1732 23.01 200.0 0.398\nLTE Band 7 2535 24.00 251.2 0.0500";
    assert_eq!(alarms(&audit(body)), [("power-density", "0.398")]);
}

#[test]
fn headings_that_the_figures_do_not_bear_out_draw_no_finding() {
    let body = "Frequency\n(MHz)\nPower\n(dBm)\nPower\n(mW)\nGain\n(dBi)\nGain\n(numeric)\nDensity at 20 cm\n(mW/cm2)\n\
        2412 63.10 18.00 1.585 2.00 0.0199";
    assert_eq!(alarms(&audit(body)), []);
}

#[test]
fn exhibits_with_their_lines_jumbled_are_survived() {
    let files = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("corpus/clean")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut texts: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|end| end == "txt" || end == "md")).collect();
    texts.sort();
    for (seed, path) in (0..).zip(texts.iter().cycle().take(4 * texts.len())) {
        let (text, mut dice) = (std::fs::read_to_string(path).unwrap(), Dice::new(seed));
        let words = text.split([' ', '|', '\t']).filter(|word| !word.is_empty());
        let jumbled: String =
            words.flat_map(|word| dice.pick(&[[word, " "], [word, " "], [word, "\n"], ["", ""]])).collect();
        let audit = rfaudit::audit("jumbled.txt", jumbled.as_bytes(), &Options::default());
        assert!(
            audit.findings.iter().all(|finding| jumbled.lines().count() as u32 >= finding.location.place.line.unwrap())
        );
    }
}
