//! Mistakes that take more than one figure to see.

use crate::snippet::{alarms, audit};

#[test]
fn advice_may_not_allow_a_shorter_distance_than_was_evaluated() {
    // 2000 / (4π × 30²) = 0.177
    let body = |advised| {
        format!(
            "EIRP: 2000 mW\nDistance: 30 cm\nPower density: 0.177 mW/cm2\nThe manual asks for a separation of {advised}."
        )
    };
    assert_eq!(alarms(&audit(&body("20 cm"))), [("inconsistent", "20 cm")]);
    assert_eq!(alarms(&audit(&body("40 cm"))), []);
}

#[test]
fn densities_with_different_limits_may_not_be_added() {
    // 0.0995 / 0.61 + 0.0398 / 1 = 0.203
    let body = |total| {
        format!(
            "| Radio | Frequency (MHz) | EIRP (mW) | S at 20 cm (mW/cm2) | Limit (mW/cm2) |\n|---|---|---|---|---|\n\
            | LoRa | 915 | 500 | 0.0995 | 0.61 |\n| WLAN | 2437 | 200 | 0.0398 | 1.0 |\n\nSum of ratios: {total}"
        )
    };
    assert_eq!(alarms(&audit(&body("0.139"))), [("total", "0.139")]);
    assert_eq!(alarms(&audit(&body("0.203"))), []);
}

#[test]
fn a_sum_of_two_wifi_bands_is_short_of_the_third() {
    let body = "| Radio | Ratio |\n|---|---|\n| WLAN 2.4GHz | 0.110 |\n| WLAN 5GHz | 0.220 |\n| WLAN 6GHz | 0.040 |\n| Total | 0.330 |";
    assert_eq!(alarms(&audit(body)), [("total", "0.330")]);
}

#[test]
fn a_peak_above_its_maximum_counts_where_the_other_rows_stay_below() {
    let body = |last| {
        format!(
            "| Frequency (MHz) | Peak power (dBm) | Tune-up power (dBm) |\n|---|---|---|\n\
            | 2402 | 4.31 | 5.0 |\n| 2441 | 4.52 | 5.0 |\n| 2480 | {last} | 5.0 |"
        )
    };
    assert_eq!(alarms(&audit(&body("5.74"))), [("tune-up", "5.74")]);
    assert_eq!(alarms(&audit(&body("5.74").replace("| 4.", "| 7."))), []);
}

#[test]
fn the_bounds_of_the_two_masses_may_not_be_swapped() {
    let body = "The value may be 3.0 for 10-g SAR and 7.5 for 1-g SAR.\n(2 / 5) × √2.48 = 0.63";
    assert_eq!(alarms(&audit(body)), [("clause", "3.0 for 10-g SAR")]);
}

#[test]
fn a_bracket_restates_the_power_before_it() {
    // 9.5 dBm is 8.91 mW; 6.31 mW is the 8 dBm before the gain.
    let body = "EN 62479\nOutput power: 8.0 dBm\nGain: 1.5 dBi\nEIRP: 9.5 dBm (6.31 mW)\nLimit: 20 mW";
    assert_eq!(alarms(&audit(body)), [("unit-conversion", "6.31 mW")]);
}

#[test]
fn advice_may_not_allow_less_than_the_solved_distance() {
    // √(10 000 / 4π) = 28.2 cm
    let audit =
        audit("EIRP: 10000 mW\nLimit: 1.0 mW/cm2\nSafe distance: 28.2 cm\nThe manual asks for a separation of 20 cm.");
    assert_eq!(alarms(&audit), [("inconsistent", "20 cm")]);
    assert_eq!(audit.findings[0].severity, rfaudit::Severity::Error);
}

#[test]
fn a_formula_may_not_keep_the_frequency_of_another_model() {
    // 2 / 5 × 0.9317 = 0.373
    let body = |stated| format!("KDB 447498\nFrequency: {stated} MHz\nPower: 2.00 mW\n(2.00 / 5) × √0.868 = 0.373");
    assert_eq!(alarms(&audit(&body(433))), [("inconsistent", "0.868")]);
    assert_eq!(alarms(&audit(&body(868))), []);
}

#[test]
fn a_maximum_is_no_rounded_measurement() {
    let body = "| Power (dBm) | Tune-up (dBm) | Max. tune-up (dBm) |\n|---|---|---|\n| 5.96 | 6±1 | 6.0 |";
    assert_eq!(alarms(&audit(body)), [("tune-up", "6.0")]);
}

#[test]
fn the_greatest_result_has_to_be_the_greatest() {
    // 2 / 5 × 1.5748 = 0.630; 4 / 5 × 1.5748 = 1.260
    let body = |quoted| {
        format!(
            "KDB 447498\n\n| Frequency (MHz) | Power (mW) | Distance (mm) | Result |\n|---|---|---|---|\n\
            | 2480 | 2.00 | 5 | 0.630 |\n| 2480 | 4.00 | 5 | 1.260 |\n\nThe max. result is {quoted} < 3.0."
        )
    };
    assert_eq!(alarms(&audit(&body("0.630"))), [("inconsistent", "0.630")]);
    assert_eq!(alarms(&audit(&body("1.260"))), []);
}
