//! Layouts and wordings, each in a few lines. The right values are worked out beside them.

use rfaudit::{Audit, Options, Severity, Status};

fn audit(body: &str) -> Audit {
    rfaudit::audit("exhibit.txt", format!("RF exposure evaluation\n\n{body}\n").as_bytes(), &Options::default())
}

/// The rule and the quoted figure of each error and warning.
fn alarms(audit: &Audit) -> Vec<(&str, &str)> {
    let alarms = audit.findings.iter().filter(|finding| finding.severity != Severity::Note);
    alarms.map(|finding| (finding.rule.as_str(), finding.location.text.as_str())).collect()
}

/// Asserts a clean audit whose evaluations put these powers, in mW, into their formulas.
#[track_caller]
fn assert_clean(body: &str, assessed_mw: &[f64]) {
    let audit = audit(body);
    assert_eq!((audit.status, alarms(&audit)), (Status::Audited, vec![]));
    let read: Vec<f64> = audit.evaluations.iter().filter_map(|evaluation| evaluation.assessed_mw).collect();
    let are_close =
        read.len() == assessed_mw.len() && read.iter().zip(assessed_mw).all(|(a, b)| (a / b - 1.0).abs() < 0.01);
    assert!(are_close, "read {read:?}, not {assessed_mw:?}");
}

#[test]
fn a_chain_gives_its_own_frequency_and_distance() {
    // 4 / 10 × 1.5748 = 0.630
    let audit = audit("KDB 447498: [(4/10) * √2.480] = 0.63 < 3.0");
    let evaluation = &audit.evaluations[0];
    assert_eq!((evaluation.frequency_mhz, evaluation.distance_mm), (Some(2480.0), Some(10.0)));
    assert_eq!(alarms(&audit), []);
}

#[test]
fn a_result_is_known_by_its_arithmetic_when_its_formula_is_lost() {
    // 2 / 5 × 1.5624 = 0.625
    assert_clean(
        "KDB 447498 SAR exclusion.\nP = 2.00 mW, d = 5 mm and f = 2.441 GHz, so the left side is 0.62.",
        &[2.0],
    );
}

#[test]
fn the_number_of_a_section_is_no_result() {
    // 200 mW / 5026.5 cm² = 0.0398
    assert_clean(
        "Output power: 100 mW\nGain: 3.01 dBi\nAt 20 cm, S = 0.0398 mW/cm2\n\nResults\n\n3.1 SAR exclusion",
        &[200.0],
    );
}

#[test]
fn figures_find_their_radio_across_lists() {
    // 100 × 1.585 / 5026.5 = 0.0315; 10 × 1.259 / 5026.5 = 0.00250
    let body = "The conducted power is\nWLAN: 20 dBm\nZigbee: 10 dBm\n\nThe antenna gain is\nWLAN: 2 dBi\nZigbee: 1 dBi\n\n\
        The power density at 20 cm is\nWLAN: 0.0315 mW/cm2\nZigbee: 0.00250 mW/cm2";
    assert_clean(body, &[158.5, 12.59]);
}

#[test]
fn a_table_of_one_cell_to_a_line_is_counted_off_against_its_headings() {
    // 6 / 5 × 1.5691 = 1.88
    assert_clean(
        "KDB 447498 applies.\nFrequency\n[GHz]\nPower\n[mW]\nDistance\n[mm]\nResult\nLimit\n2.462\n6\n5\n1.9\n3.0",
        &[6.0],
    );
}

#[test]
fn a_row_that_lost_a_merged_cell_moves_back_under_its_headings() {
    // 2.51 / 5 × 1.5498 = 0.778; 2.51 / 5 × 1.5748 = 0.791
    let body = "KDB 447498\n\nMode | Frequency (MHz) | Power (dBm) | Power (mW) | Distance (mm) | Result | Limit\n\
        ---|---|---|---|---|---|---\nBLE | 2402 | 4.00 | 2.51 | 5 | 0.778 | 3.0\n2480 | 4.00 | 2.51 | 5 | 0.791 | 3.0 |";
    assert_clean(body, &[2.51, 2.51]);
}

#[test]
fn a_column_that_no_heading_explains_is_read_by_its_arithmetic() {
    // 13.1 × 2412^0.6834 = 2684 mW, and 13.1 × 5180^0.6834 = 4525 mW
    let body = "RSS-102 Issue 5 exemption at 25 cm\n\n| Frequency (MHz) | EIRP (dBm) | EIRP (mW) | Power level (mW) |\n|---|---|---|---|\n\
        | 2412 | 20.00 | 100.00 | 2684.03 |\n| 5180 | 10.00 | 10.00 | 4525.27 |";
    assert_clean(body, &[100.0, 10.0]);
}

#[test]
fn swapped_headings_are_one_finding() {
    // √(30 × 0.1) / 0.2 = 8.66 V/m; √(30 × 0.01) / 0.2 = 2.74 V/m
    let body = "EN 62311 at 20 cm\n\n| Frequency (MHz) | EIRP (W) | Limit (V/m) | E-field (V/m) |\n|---|---|---|---|\n\
        | 2412 | 0.100 | 8.66 | 61 |\n| 5180 | 0.0100 | 2.74 | 61 |";
    assert_eq!(alarms(&audit(body)), [("inconsistent", "Limit (V/m)")]);
}

#[test]
fn a_slip_is_reported_where_it_happens_and_not_downstream() {
    // 20 dBm is 100 mW. The density follows from the wrong 10 mW: 10 × 2 / 5026.5 = 0.00398.
    let body = "| Frequency (MHz) | Power (dBm) | Power (mW) | Gain (numeric) | S at 20 cm (mW/cm2) |\n|---|---|---|---|---|\n\
        | 2437 | 20.0 | 10.0 | 2.00 | 0.00398 |";
    let audit = audit(body);
    assert_eq!(alarms(&audit), [("unit-conversion", "10.0")]);
    assert!((audit.evaluations[0].recomputed.as_ref().unwrap().value - 0.03979).abs() < 1e-4);
}

#[test]
fn the_slip_that_reproduces_a_figure_is_named() {
    // 316.2 / (4π × 20) = 1.258, where 316.2 / (4π × 20²) = 0.0629
    let audit = audit("EIRP: 316.2 mW\nDistance: 20 cm\nPower density: 1.258 mW/cm2");
    let finding = audit.findings.iter().find(|finding| finding.rule == "power-density").unwrap();
    assert_eq!(finding.cause.as_deref(), Some("the distance was not squared"));
}

#[test]
fn each_regulator_has_to_be_met() {
    // 1500 / 5026.5 = 0.298 mW/cm², within the FCC's 0.61 but over Canada's 0.02619 × 915^0.6834 = 2.77 W/m².
    let body = "Frequency: 915 MHz\nEIRP: 1500 mW\nDistance: 20 cm\nPower density: 0.298 mW/cm2\n\
        FCC limit: 0.61 mW/cm2\nRSS-102 Issue 5 limit: 2.77 W/m2\nThe device complies.";
    assert_eq!(alarms(&audit(body)), [("verdict", "0.298 mW/cm2")]);
}

#[test]
fn a_finding_on_an_unverified_table_is_a_note_that_says_so() {
    let body = "RSS-102 Issue 6 SAR exemption\n\n| Frequency (MHz) | Power (mW) | Distance (mm) | Exemption limit (mW) |\n\
        |---|---|---|---|\n| 2450 | 1.50 | 5 | 71 |";
    let audit = audit(body);
    let finding = audit.findings.iter().find(|finding| finding.rule == "threshold").unwrap();
    assert!(finding.severity == Severity::Note && finding.caveat.is_some());
}

#[test]
fn a_result_that_cannot_be_recomputed_is_not_clean() {
    let audit = audit("Output power: 17.2 dBm\nPower density: 0.0417 mW/cm2");
    assert_eq!(audit.status, Status::Unread);
    assert!(audit.coverage.unchecked.iter().any(|figure| figure.text == "0.0417 mW/cm2"));
}

#[test]
fn a_manual_that_only_mentions_exposure_is_no_exhibit() {
    let text = "Quick start\n".repeat(20)
        + "This equipment complies with the FCC's exposure limits. Keep it 20 cm from your body.";
    assert_eq!(rfaudit::audit("manual.txt", text.as_bytes(), &Options::default()).status, Status::NotAnExhibit);
}

#[test]
fn a_users_vocabulary_teaches_a_new_heading() {
    let rules = tempfile::tempdir().unwrap();
    std::fs::write(rules.path().join("vocabulary.toml"), "gain = [\"antennengewinn\"]").unwrap();
    let mut options = Options::default();
    options.rules = Some(rfaudit::Rules::load(rules.path()).unwrap().into());
    // 100 × 2 / 5026.5 = 0.0398
    let text = b"RF exposure\nPower: 100 mW\nAntennengewinn: 2.0\nDistance: 20 cm\nPower density: 0.0398 mW/cm2\n";
    assert_eq!(rfaudit::audit("exhibit.txt", text, &options).status, Status::Audited);
    assert_eq!(rfaudit::audit("exhibit.txt", text, &Options::default()).status, Status::Unread);
}
