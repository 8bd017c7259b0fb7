//! The figures round a calculation that are no part of it.

use crate::snippet::{alarms, assert_clean, audit};

/// 3.16 / 5 × 1.5748 = 0.995
const EXCLUSION: &str =
    "KDB 447498 D01 v06\nThe tune-up power at 2480 MHz is 3.16 mW.\n(3.16 / 5) × √2.48 = 0.995 < 3.0";
/// 200 / 5026.5 = 0.0398
const DENSITY: &str = "Frequency: 2437 MHz\nEIRP: 200 mW\nDistance: 20 cm\nPower density: 0.0398 mW/cm2";

#[test]
fn the_constants_of_a_quoted_rule_are_no_results() {
    let rules = [
        "The estimate divides by x = 7.5 for 1-g SAR, and by x = 18.75 for 10-g SAR.",
        "The public may absorb 0.08 W/kg over the body, and 4 W/kg in a limb.",
        "Workers, trunk   10 W/kg   100 mW\nWorkers, limbs   20 W/kg   200 mW",
        "For controlled use the limits are multiplied by a factor of 5.",
    ];
    for rule in rules {
        assert_clean(&format!("{rule}\n\n{EXCLUSION}"), &[3.16]);
        assert_clean(&format!("{EXCLUSION}\n\n{rule}"), &[3.16]);
    }
}

#[test]
fn definitions_addresses_and_instruments_are_passed_over() {
    let asides = [
        "where Pi = 3.1416",
        "Note 2. 0 dBd = 2.15 dBi.",
        "1200 W. Harbour Road",
        "Gain is also capped by the limits of 22.913 and 24.232.",
        "| Instrument | Serial | Range (dBm) | Cal. due |\n|---|---|---|---|\n| Meter | 104417 | 44 | 2031 |",
    ];
    for aside in asides {
        assert_clean(&format!("{aside}\n\n{DENSITY}\n\n{aside}"), &[200.0]);
    }
}

#[test]
fn a_summary_repeats_its_figures_without_their_frequency() {
    // 3.0 × 5 / √0.915 = 15.68 mW
    let body = "KDB 447498 at 5 mm\nFrequency: 915 MHz\nPower: 2.50 mW\nThreshold: 15.68 mW\n\n\
        Frequency: 2480 MHz\nPower: 1.20 mW\nThreshold: 9.53 mW\n\nIn all, 2.50 mW < 15.68 mW.";
    assert!(audit(body).findings.is_empty());
}

#[test]
fn a_measured_sar_is_no_wrong_estimate() {
    // 0.995 / 7.5 = 0.133
    let body =
        format!("{EXCLUSION}\nEstimated SAR = 0.133 W/kg\nThe highest reported SAR value of the modem is 0.874 W/kg.");
    assert_clean(&body, &[3.16]);
}

#[test]
fn an_antennas_size_is_no_distance() {
    // √(10 000 / 4π) = 28.2 cm
    let body = "| Antenna | EIRP (mW) | Limit (mW/cm2) | Safe distance (cm) |\n|---|---|---|---|\n| 2 ft dish | 10000 | 1.0 | 28.2 |";
    assert_eq!(audit(body).evaluations[0].location.text, "28.2");
}

#[test]
fn the_cells_of_an_interpolation_are_not_the_devices() {
    // 4 − 2 × 30 / 1050 = 3.94
    let body = "RSS-102 Issue 5, at 2480 MHz and 5 mm.\nThe limits are 4 mW at 2450 MHz and 2 mW at 3500 MHz.\n\
        Output power: 3.10 mW\nExemption limit: 3.94 mW";
    assert_clean(body, &[3.1]);
}

#[test]
fn a_calibration_date_does_not_hide_a_table_of_results() {
    // 500 × 2 / (4π × 20²) = 0.199 mW/cm²
    let table = "| Frequency (MHz) | Power (mW) | Gain (numeric) | Distance (cm) | Power density (mW/cm2) | Remark |\n\
        |---|---|---|---|---|---|\n| 2437 | 500 | 2 | 20 | 0.0199 | Meter cal due in May |";
    assert_eq!(alarms(&audit(&format!("{DENSITY}\n\n{table}"))), [("power-density", "0.0199")]);
}
