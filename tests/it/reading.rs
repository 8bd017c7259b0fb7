//! Layouts and wordings, each in a few lines. The right values are worked out beside them.

use rfaudit::{Options, Outcome, Severity, Status};

use crate::snippet::{alarms, assert_clean, audit};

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
    assert_eq!(audit.outcome(), Some(Outcome::Incomplete));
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
    let outcomes = [options, Options::default()].map(|it| rfaudit::audit("exhibit.txt", text, &it).outcome());
    assert_eq!(outcomes, [Some(Outcome::Verified), Some(Outcome::Incomplete)]);
}

#[test]
fn decimals_may_be_grouped_in_threes() {
    // 400 / 5026.5 = 0.0796; 915 / 1500 = 0.6100
    let body = "| Frequency (MHz) | EIRP (mW) | Power density at 20 cm (mW/cm2) | Limit (mW/cm2) |\n|---|---|---|---|\n\
        | 915 | 400.0 | 0.079 6 | 0.610 0 |";
    assert_clean(body, &[400.0]);
    assert_eq!(audit(body).evaluations[0].stated.as_ref().unwrap().value, 0.0796);
}

#[test]
fn a_duty_cycle_may_be_a_proportion() {
    // 2000 / 8 = 250; 250 × 2 / 5026.5 = 0.0995
    for duty in ["1:8", "1/8"] {
        let body = format!(
            "Burst power: 2000 mW\nDuty cycle: {duty}\nAverage power: 250 mW\nGain: 2.0\nAt 20 cm, S = 0.0995 mW/cm2"
        );
        assert_clean(&body, &[500.0]);
    }
}

#[test]
fn a_choice_that_is_not_ticked_is_not_read() {
    // 100 / 5026.5 = 0.0199
    let body = "☒ Frequency: 915 MHz\n☐ Frequency: 5800 MHz\nEIRP: 100 mW\nAt 20 cm, S = 0.0199 mW/cm2";
    assert_eq!(audit(body).evaluations[0].frequency_mhz, Some(915.0));
}

#[test]
fn lists_side_by_side_are_read_one_after_the_other() {
    // 500 / 5026.5 = 0.0995; 20 / 5026.5 = 0.00398
    let body = "Frequency (MHz)\t915\tFrequency (MHz)\t2440\nEIRP (mW)\t500\tEIRP (mW)\t20\n\
        Distance (cm)\t20\tDistance (cm)\t20\nDensity (mW/cm2)\t0.0995\tDensity (mW/cm2)\t0.00398";
    assert_clean(body, &[500.0, 20.0]);
    assert_eq!(audit(body).evaluations[0].frequency_mhz, Some(915.0));
    let with_colons = body.replace(")\t", "): ").replace('\t', "    ");
    assert_eq!(audit(&with_colons).evaluations[0].frequency_mhz, Some(915.0));
}

#[test]
fn a_table_by_position_takes_its_power_from_the_text() {
    // 25 × 1.5691 / 15 = 2.6; 25 × 1.5691 / 30 = 1.3
    let body = "KDB 447498. The tune-up power at 2462 MHz is 25 mW.\n\n| Side | Distance (mm) | Calculated value |\n|---|---|---|\n\
        | Back | 15 | 2.6 |\n| Top | 30 | 1.3 |";
    let distances: Vec<_> = audit(body).evaluations.iter().filter_map(|it| it.distance_mm).collect();
    assert!(distances.ends_with(&[15.0, 30.0]), "{distances:?}");
}

#[test]
fn a_formula_in_a_cell_gives_its_frequency() {
    // 2 / 5 × 0.9566 = 0.383
    let body =
        "KDB 447498\n\n| Mode | Power (mW) | Calculation |\n|---|---|---|\n| Link | 2.00 | 2.00/5*√0.915=0.383 |";
    assert_eq!(audit(body).evaluations[0].frequency_mhz, Some(915.0));
}

#[test]
fn a_lost_pi_is_put_back() {
    // 50 × 2 / 5026.5 = 0.0199
    assert_clean("S = (50 mW x 2.0) / (4 x  x 20^2) = 0.0199 mW/cm2", &[100.0]);
}

#[test]
fn a_rounded_power_is_no_dropped_tolerance() {
    // 1.41 mW rounds to 1, as the target of 0 dBm happens to be: 1 / 5 × 1.5748 = 0.3
    let body = "KDB 447498\n\n| Frequency (MHz) | Target (dBm) | Tolerance (dB) | Max. power (mW) | Distance (mm) | Result |\n\
        |---|---|---|---|---|---|\n| 2480 | 0 | 1.5 | 1.413 | 5 | 0.3 |";
    assert_clean(body, &[1.413]);
}

#[test]
fn the_30_of_the_field_formula_is_no_gain() {
    // 10 mW × 2 = 0.02 W; √(30 × 0.02) / 0.2 = 3.87
    assert_clean("EN 62311\nGain: 3.0 dBi\nEIRP: 0.020 W\nE = √(30 x 0.020 W) / 0.2 m = 3.87 V/m", &[20.0]);
}

#[test]
fn a_fraction_may_be_set_over_three_lines() {
    // 4 / 10 × 1.5748 = 0.630
    for bar in ["--------- x", "×"] {
        let body = |result| format!("KDB 447498 applies.\n\n4.00 mW\n{bar} √2.48 = {result}\n10 mm");
        assert_clean(&body("0.63"), &[4.0]);
        assert_eq!(alarms(&audit(&body("1.26"))), [("exclusion-value", "1.26")]);
    }
}

#[test]
fn an_exclusion_value_is_not_taken_for_the_density_that_it_nearly_equals() {
    // At 5 mm and 2.44 GHz, 1.58 × 1.5620 / 5 = 0.49, and 1.58 / (4π × 0.5²) = 0.50.
    let body = "The distance is 5 mm.\n\n| Frequency (MHz) | Power (mW) | Calculated value |\n|---|---|---|\n| 2440 | 1.58 | 0.50 |";
    let audit = audit(body);
    assert_eq!((audit.evaluations[0].method.as_str(), alarms(&audit)), ("kdb-exclusion", vec![]));
}

#[test]
fn a_measured_eirp_may_lead_a_row_of_tune_up_powers() {
    // 1.995 / 5 × 1.5748 = 0.628
    let body = "KDB 447498. The gain is 0 dBi.\n\n| Frequency (MHz) | EIRP (dBm) | Tune-up (dBm) | Max. tune-up (mW) | Distance (mm) | Result |\n\
        |---|---|---|---|---|---|\n| 2480 | 2.37 | 2±1 | 1.995 | 5 | 0.628 |";
    assert_clean(body, &[1.995]);
}

#[test]
fn the_factors_of_a_formula_may_stand_in_any_order() {
    // 200 × 0.5 × 2 / 5026.5 = 0.0398
    let body =
        "Power: 200 mW\nGain: 3.01 dBi (2.0)\nDuty cycle: 50 %\nS = (200 × 0.5 × 2.0) / (4 × π × 20^2) = 0.0398 mW/cm2";
    assert_clean(body, &[200.0]);
}

#[test]
fn a_power_may_be_rounded_to_whole_milliwatts() {
    // 5.5 dBm is 3.55 mW; 4 / 5 × 1.5748 = 1.26
    let body = "KDB 447498\n\n| Frequency (MHz) | Power (dBm) | Power (mW) | Distance (mm) | Result |\n|---|---|---|---|---|\n\
        | 2480 | 5.50 | 4.0 | 5 | 1.26 |";
    assert_clean(body, &[4.0]);
}

#[test]
fn a_gain_that_is_solved_for_is_the_result() {
    // 5026.5 × 1.0 / 250 = 20.11, or 13.03 dBi
    let audit = audit("Band 2 at 1850 MHz\nP = 250.0 mW, S = 1.0 mW/cm2, R = 20 cm\nG = 20.11 = 13.03 dBi");
    assert!((audit.evaluations[0].recomputed.as_ref().unwrap().value - 20.11).abs() < 0.01);
}
