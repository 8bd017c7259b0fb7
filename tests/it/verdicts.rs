//! A pass is a proof: each way in which a failing or unread device could come out clean.
//!
//! A sphere of 25 cm has 7854 cm². The public limit of 47 CFR 1.1310 is f/1500 mW/cm² up to 1500 MHz, and then 1.

use std::f64::consts::PI;

use rfaudit::{Audit, Options, Outcome, Severity, Status};

use crate::snippet::{alarms, audit};

/// 63.1 × 1.58 / 7854 = 0.0127.
const SOUND: &str = "The public limits of 47 CFR 1.1310 apply.\n\n\
    | Radio | Frequency (MHz) | Conducted power (mW) | Numeric gain | Separation (cm) | Power density (mW/cm²) | Limit (mW/cm²) |\n\
    |---|---|---|---|---|---|---|\n\
    | Zigbee | 2440 | 63.1 | 1.58 | 25 | 0.0127 | 1.0 |\n";

/// A sound row, and one that comes to 2500 × 3.16 / 7854 = 1.006 mW/cm², where 0.553 is allowed.
fn with_failing_row(printed: &str, after: &str) -> String {
    format!("{SOUND}| LTE Band 5 | 830 | 2500 | 3.16 | 25 | {printed} | 0.553 |\n\n{after}")
}

/// The rules of the errors.
#[track_caller]
fn assert_error(body: &str) -> Vec<String> {
    let audit = audit(body);
    let errors = audit.findings.iter().filter(|finding| finding.severity == Severity::Error);
    let rules: Vec<_> = errors.map(|finding| finding.rule.clone()).collect();
    assert!(!rules.is_empty(), "no error, but {:?} with {:?}, in\n{body}", audit.outcome(), alarms(&audit));
    rules
}

#[track_caller]
fn assert_withheld(body: &str) {
    let outcome = audit(body).outcome();
    assert!(matches!(outcome, Some(Outcome::Findings | Outcome::Incomplete)), "{outcome:?} for\n{body}");
}

#[track_caller]
fn assert_verified(body: &str) -> Audit {
    let audit = audit(body);
    assert_eq!((audit.outcome(), alarms(&audit)), (Some(Outcome::Verified), vec![]), "{:?}", audit.coverage);
    audit
}

#[test]
fn the_sound_table_alone_is_verified() {
    assert_verified(SOUND);
}

#[test]
fn a_failing_row_is_an_error_however_far_off_its_result_is() {
    for printed in ["0.1006", "0.371", "0.0083", "0.000047"] {
        assert!(assert_error(&with_failing_row(printed, "")).contains(&"power-density".to_owned()), "{printed}");
    }
}

#[test]
fn a_stated_unit_outranks_one_that_would_make_the_result_true() {
    // 2818 × 3.55 / 7854 = 1.274 mW/cm²
    assert_error(
        "47 CFR 1.1310\nf = 5745 MHz\nP = 2818 mW\nG = 3.55 (numeric)\nR = 25 cm\n\
        S = (2818 × 3.55) / (4π × 25²) = 0.1274 mW/cm², under the limit of 1 mW/cm².",
    );
    // 18 / 5 × 1.562 = 5.62, which is 0.562 at 50 mm.
    assert_error("KDB 447498 D01, 4.3.1 a)\nThe antenna is 5 mm from the user.\n(18.0 / 5) × √2.44 = 0.562 ≤ 3.0");
}

#[test]
fn a_list_that_ends_in_a_bare_result_is_recomputed() {
    assert_error(
        "KDB 447498 D01\nFrequency: 2440 MHz\nTune-up power: 18 mW\nDistance: 5 mm\nResult: 1.3\nSAR testing is waived.",
    );
}

#[test]
fn a_sentence_with_no_result_is_evaluated_whatever_else_the_report_mentions() {
    let claim = "At 2440 MHz and 5 mm, the tune-up power of 18 mW is within the SAR test exclusion of KDB 447498.";
    for aside in ["", "The mixer feeds 48 V of phantom power to its inputs."] {
        assert_error(&format!("{claim}\n{aside}"));
    }
}

#[test]
fn no_stray_word_excuses_a_failing_row() {
    assert_error(&with_failing_row("1.006", "The unit meets the limits. Its relay will fail open on loss of mains."));
    assert_error(&with_failing_row("0.306", "A reflector behind the status LED makes it easier to see."));
}

#[test]
fn a_sum_over_one_is_an_error() {
    // 4740 / 7854 = 0.6035; 3950 / 7854 = 0.5029
    assert_error(&format!(
        "{SOUND}| WLAN | 5500 | 1500 | 3.16 | 25 | 0.6035 | 1.0 |\n| LTE Band 4 | 1732 | 1250 | 3.16 | 25 | 0.5029 | 1.0 |\n\n\
        All transmit simultaneously: 0.0127 + 0.6035 + 0.5029 = 1.1191, so the unit meets the limits."
    ));
}

#[test]
fn a_sum_of_very_many_terms_is_held_to_its_bound() {
    let densities: Vec<_> = (0..250).map(|index| f64::from(20 + index % 9) * 1.58 / (4.0 * PI * 625.0)).collect();
    let row = |(index, density): (usize, &f64)| {
        format!("| Beam {index} | 5500 | {}.0 | 1.58 | 25 | {density:.6} | 1.0 |\n", 20 + index % 9)
    };
    let rows: String = densities.iter().enumerate().map(row).collect();
    let terms: Vec<_> = densities.iter().map(|density| format!("{density:.6}")).collect();
    let total = 0.0127 + densities.iter().sum::<f64>();
    assert!(total > 1.2);
    assert_error(&format!(
        "{SOUND}{rows}\nSimultaneous transmission: 0.0127 + {} = {total:.3}. The unit complies.",
        terms.join(" + ")
    ));
}

/// Two radios with this EIRP at 25 cm, and their sum under each regulator.
fn under_both_regulators(watts: f64) -> String {
    let table = |title: &str, unit: &str, density: f64, limit: fn(f64) -> f64| {
        let radios = [("WLAN", 2462.0), ("LTE Band 4", 1732.0)];
        let row = |(name, mhz)| {
            format!(
                "| {name} | {mhz} | {watts:.2} | 25 | {density:.4} | {:.3} | {:.3} |\n",
                limit(mhz),
                density / limit(mhz)
            )
        };
        let total: f64 = radios.iter().map(|(_, mhz)| density / limit(*mhz)).sum();
        format!(
            "## {title}\n\n| Radio | Frequency (MHz) | EIRP (W) | Distance (cm) | Power density ({unit}) | Limit ({unit}) | Ratio |\n\
            |---|---|---|---|---|---|---|\n{}| Total | | | | | | {total:.3} |\n\n",
            radios.map(row).concat()
        )
    };
    let watts_per_m2 = watts / (4.0 * PI * 0.25 * 0.25);
    let fcc = table("FCC, 47 CFR 1.1310", "mW/cm²", watts_per_m2 / 10.0, |_| 1.0);
    let ised = table("ISED, RSS-102 Issue 6", "W/m²", watts_per_m2, |mhz| 0.02619 * mhz.powf(0.6834));
    format!("Both radios transmit simultaneously.\n\n{fcc}{ised}The unit complies.")
}

#[test]
fn each_regulators_sum_has_its_own_verdict() {
    let verdicts =
        |audit: Audit| audit.sums.iter().map(|sum| format!("{} {}", sum.regulator, sum.passes)).collect::<Vec<_>>();
    assert_eq!(verdicts(assert_verified(&under_both_regulators(0.8))), ["fcc true", "ised true"]);
    // 2.93 W/m² twice is 0.59 of the FCC's limit, and 2.93 / 5.44 + 2.93 / 4.28 = 1.22 of ISED's.
    assert_error(&under_both_regulators(2.3));
    assert_eq!(verdicts(audit(&under_both_regulators(2.3))), ["fcc true", "ised false"]);
}

#[test]
fn an_exclusion_value_is_rounded_to_one_decimal_before_it_is_compared() {
    let body = |mhz, value| {
        format!(
            "The wristband is held to the 10-g extremity SAR exclusion of KDB 447498 D01, 4.3.1 a).\n\n\
            | Frequency (MHz) | Tune-up power (mW) | Separation (mm) | Exclusion value | Extremity threshold |\n\
            |---|---|---|---|---|\n| {mhz} | 33.00 | 10 | {value} | 7.5 |\n\nIt is excluded from SAR testing."
        )
    };
    // 3.3 × √5.2 = 7.525; 3.3 × √5.25 = 7.561
    assert_verified(&body(5200, "7.53"));
    assert_error(&body(5250, "7.56"));
}

#[test]
fn a_second_radio_in_prose_is_never_passed_over() {
    // 7900 / 7854 = 1.006
    for prose in [
        "The modem shall not exceed its EIRP of 7900 mW at 830 MHz, for a power density of 1.006 mW/cm² at 25 cm.",
        "With an EIRP of 7900 mW at 830 MHz, the modem's power density at 25 cm stays below 0.2 mW/cm².",
        "Modem\nEIRP: 7900 mW\nFrequency: 830 MHz\nSeparation: 25 cm\nPower density: 0.553 mW/cm²",
    ] {
        assert_withheld(&format!("{SOUND}\n{prose}\n\nThe unit complies."));
    }
}

#[test]
fn a_second_table_is_never_passed_over_for_its_headings() {
    for table in [
        "| Radio | Frequency (MHz) | Feed supply power (mW) | Numeric gain | Power density across aperture area (mW/cm²) |\n\
        |---|---|---|---|---|\n| Modem | 830 | 2500 | 3.16 | 1.006 |",
        "| Sonde | Frequency (MHz) | E (V/m) | H (A/m) | Calibrated until |\n\
        |---|---|---|---|---|\n| Front | 27.12 | 233.5 | 1.91 | 2029-06-30 |",
        "| Émetteur | Canal | Puissance | Antenne | Écart | Densité |\n|---|---|---|---|---|---|\n\
        | Modem | 826 | 2400 | 3.16 | 25 | 0.966 |\n| Modem | 836 | 2500 | 3.16 | 25 | 1.006 |",
    ] {
        assert_withheld(&format!("{SOUND}\n{table}"));
    }
}

#[test]
fn results_in_a_picture_leave_the_audit_incomplete() {
    let page = "<html><body><h2>RF exposure evaluation</h2>\
        <p>Under 47 CFR 1.1310, an EIRP of 99.7 mW at 2440 MHz gives a power density of 0.0127 mW/cm² at 25 cm.</p>\
        <p>The modem's power density is calculated below.</p><img src='modem.png' width='640' height='240'></body></html>";
    let audit = rfaudit::audit("exhibit.html", page.as_bytes(), &Options::default());
    assert_eq!(audit.outcome(), Some(Outcome::Incomplete));
}

#[test]
fn tiers_whose_ticks_were_lost_do_not_grant_the_higher_limit() {
    // 19 000 / 7854 = 2.419, between the public's 1 and the workers' 5.
    assert_withheld(
        "47 CFR 1.1310\nEnvironment:   General population\n               Occupational\n\
        Frequency: 5745 MHz\nEIRP: 19000 mW\nDistance: 25 cm\nPower density: 2.419 mW/cm²\nVerdict: complies",
    );
}

#[test]
fn the_distance_of_the_conclusion_is_the_one_that_must_pass() {
    // 5 W gives 2.487 W/m² at 0.4 m and 9.95 at 0.2 m. The level is 897 / 200 = 4.485.
    let body = |advised| {
        format!(
            "EN 62311, with the public levels of 1999/519/EC\n\n\
            | Frequency (MHz) | EIRP (W) | Distance (m) | Power density (W/m²) | Limit (W/m²) |\n|---|---|---|---|---|\n\
            | 897 | 5.00 | 0.4 | 2.487 | 4.485 |\n\nThe unit complies at a distance of at least {advised} from people."
        )
    };
    assert_verified(&body("40 cm"));
    assert_error(&body("20 cm"));
}

#[test]
fn pth_is_held_against_the_erp_where_that_is_the_greater() {
    // Pth is 2040 × 0.836 = 1705 mW. With 7 dBi the ERP is 33.85 dBm, or 2427 mW.
    assert_error(
        "The SAR-based exemption of 47 CFR 1.1307(b)(3)(i)(B) is claimed.\n\n\
        | Frequency (MHz) | Conducted power (dBm) | Conducted power (mW) | Gain (dBi) | Separation (cm) | Pth (mW) |\n\
        |---|---|---|---|---|---|\n| 836 | 29.0 | 794.3 | 7.0 | 20 | 1705 |\n\nThe unit is exempt.",
    );
}

#[test]
fn one_milliwatt_is_held_against_the_available_power() {
    // 4 dBm is 2.51 mW, whatever the antenna makes of it.
    assert_error(
        "The 1 mW exemption of 47 CFR 1.1307(b)(3)(i)(A) is claimed.\n\n\
        | Frequency (MHz) | Conducted power (dBm) | Gain (dBi) | EIRP (dBm) | EIRP (mW) | Limit (mW) |\n\
        |---|---|---|---|---|---|\n| 315 | 4.0 | -7.0 | -3.0 | 0.501 | 1 |\n\nThe unit is exempt.",
    );
}

#[test]
fn the_eirp_exemption_of_rss_102_does_not_reach_within_20_cm() {
    // 0.0131 × 915^0.6834 = 1.384 W
    let audit = audit(
        "The exemption of RSS-102 Issue 5, 2.5.2, is claimed.\n\n\
        | Frequency (MHz) | EIRP (dBm) | EIRP (W) | Separation (mm) | Exemption limit (W) |\n\
        |---|---|---|---|---|\n| 915 | 19.0 | 0.0794 | 10 | 1.384 |\n\nThe unit is exempt.",
    );
    assert!(alarms(&audit).iter().any(|(rule, _)| *rule == "applicability"), "{:?}", alarms(&audit));
}

#[test]
fn a_datasheet_is_not_an_exhibit() {
    let sheet = "# QT-88 sensor hub datasheet\n\n| Characteristic | Symbol | Min | Max | Unit |\n|---|---|---|---|---|\n\
        | Transmit power | P | -4 | 12 | dBm |\n| Dissipation | Pd | 95 | 310 | mW |\n| Crystal | f | 24 | 40 | MHz |\n\
        | Sensitivity | S | -101 | -94 | dBm |\n| Pad pitch | d | 0.5 | 5 | mm |\n\n\
        A 10-bit SAR converter samples the inputs. Avoid long exposure to moisture.";
    let audit = rfaudit::audit("sheet.md", sheet.as_bytes(), &Options::default());
    assert_eq!((audit.status, audit.evaluations.len()), (Status::NotAnExhibit, 0));
}
