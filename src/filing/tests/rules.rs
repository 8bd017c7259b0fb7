use std::f64::consts::PI;

use super::*;
use crate::filing::{Answer, Status, Topic};
use crate::outcome::{Outcome, Severity};

const WIFI: (&str, f64, f64, f64) = ("Wi-Fi", 2437.0, 18.0, 2.0);

/// An exhibit at 20 cm, with a row for each name, frequency, power in dBm and gain in dBi.
fn exhibit(rows: &[(&str, f64, f64, f64)], closing: &str) -> String {
    let row = |(name, mhz, dbm, dbi): &(&str, f64, f64, f64)| {
        let density = 10_f64.powf((dbm + dbi) / 10.0) / (4.0 * PI * 400.0);
        format!("| {name} | {mhz} | {dbm:.1} | {dbi:.1} | 20 | {density:.5} | 1.0 |\n")
    };
    format!(
        "# RF exposure evaluation\n\nFCC ID: 2ZZZZ-A1\n\nGeneral population limits of 47 CFR 1.1310.\n\n\
         | Radio | Frequency (MHz) | Tune-up power (dBm) | Gain (dBi) | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²) |\n\
         |-|-|-|-|-|-|-|\n{}\n{closing}",
        rows.iter().map(row).collect::<String>()
    )
}

fn report(body: &str) -> String {
    format!("{TEST_REPORT}FCC ID: 2ZZZZ-A1\n\n{body}")
}

fn measured(heading: &str, mode: &str, mhz: u32, dbm: &str) -> String {
    format!("| Mode | Frequency (MHz) | {heading} (dBm) |\n|-|-|-|\n| {mode} | {mhz} | {dbm} |\n\n")
}

fn grant(lines: &str) -> String {
    format!("{GRANT}FCC IDENTIFIER: 2ZZZZ-A1\nEquipment Class: Digital Transmission System\n\n{lines}")
}

fn severities(filing: &Filing, rule: &str) -> Vec<Severity> {
    filing.findings.iter().filter(|finding| finding.rule == rule).map(|finding| finding.severity).collect()
}

fn answer(filing: &Filing, topic: Topic) -> Answer {
    filing.questions.iter().find(|question| question.topic == topic).unwrap().answer
}

#[test]
fn a_shortfall_is_an_error_only_if_the_device_then_fails() {
    let with = |dbm| review(&[exhibit(&[WIFI], ""), report(&measured("Output power", "802.11b", 2412, dbm))]);
    assert_eq!(answer(&with("17.95"), Topic::Power), Answer::Yes);
    // 1 mW/cm² at 20 cm is an EIRP of 37.01 dBm, so 35.01 dBm into 2 dBi.
    let found = ["18.20", "20.00", "34.90", "35.10"].map(|dbm| severities(&with(dbm), "power-not-covered"));
    assert_eq!(found, [[Severity::Note], [Severity::Warning], [Severity::Warning], [Severity::Error]]);
    let finding = &with("20.00").findings[0];
    assert_eq!(finding.consequence.as_deref(), Some("with 20 dBm the device still passes, at 3.2 % of the limit"));
    assert_eq!([&finding.location.file, &finding.related[0].file].map(|it| it.as_deref().unwrap()), ["0", "1"]);
}

#[test]
fn a_peak_is_not_held_against_an_average() {
    let peak = measured("Peak output power", "802.11g", 2437, "24.00");
    let both = report(&(peak.clone() + "Then:\n\n" + &measured("Average output power", "802.11g", 2437, "17.50")));
    // 0.251 W is the peak of 24 dBm.
    let filing = review(&[exhibit(&[WIFI], ""), both, grant("15C 2412.0 - 2462.0 0.251")]);
    assert_eq!((severities(&filing, "power-not-covered"), answer(&filing, Topic::Power)), (vec![], Answer::Yes));
    let filing = review(&[exhibit(&[WIFI], "The table gives average power."), report(&peak)]);
    assert_eq!(
        (severities(&filing, "power-not-covered"), answer(&filing, Topic::Power)),
        (vec![Severity::Note], Answer::CouldNotTell)
    );
}

#[test]
fn a_sweep_counts_within_the_band_only() {
    let sheet = |dbi| {
        format!(
            "{ANTENNA}| Frequency (MHz) | Gain (dBi) | Efficiency (%) |\n|-|-|-|\n| 2400 | 1.10 | 48.0 |\n| 2450 | {dbi} | 52.5 |\n| 2600 | 4.90 | 61.0 |"
        )
    };
    let found = ["1.95", "3.20"].map(|dbi| severities(&review(&[exhibit(&[WIFI], ""), sheet(dbi)]), "gain-mismatch"));
    assert_eq!(found, [vec![], vec![Severity::Warning]]);
}

#[test]
fn a_second_antenna_needs_a_row_with_its_gain() {
    let antennas = report("Antenna gain: internal 2 dBi, external 5 dBi");
    let found = [vec![WIFI], vec![WIFI, ("Wi-Fi", 2437.0, 18.0, 5.0)]]
        .map(|rows| severities(&review(&[exhibit(&rows, ""), antennas.clone()]), "gain-mismatch"));
    assert_eq!(found, [vec![Severity::Warning], vec![]]);
}

#[test]
fn only_a_smaller_distance_is_a_fault() {
    let with =
        |text: &str| review(&[exhibit(&[WIFI], ""), format!("{MANUAL}For RF exposure, keep {text} from your body.")]);
    let answers = ["25 cm", "7.9 inches", "10 mm", "it away"].map(|text| answer(&with(text), Topic::Distance));
    assert_eq!(answers, [Answer::Yes, Answer::Yes, Answer::No, Answer::CouldNotTell]);
    // Within 20 cm a device is portable, and no power density can show that it complies.
    assert_eq!(severities(&with("10 mm"), "separation"), [Severity::Error]);
}

#[test]
fn a_granted_radio_needs_a_row_of_its_own() {
    let granted = grant("15C 2402.0 - 2480.0 0.002\n\n15C 2412.0 - 2462.0 0.050");
    let filing = review(&[exhibit(&[WIFI], ""), granted.clone()]);
    assert_eq!(severities(&filing, "missing-radio"), [Severity::Warning]);
    assert_eq!(filing.radios.iter().map(|radio| radio.evaluated).collect::<Vec<_>>(), [true, false]);

    let rows = [WIFI, ("Bluetooth", 2480.0, 4.0, 2.0)];
    let silent = review(&[exhibit(&rows, ""), granted.clone()]);
    assert_eq!([Topic::Radios, Topic::Simultaneous].map(|it| answer(&silent, it)), [Answer::Yes, Answer::CouldNotTell]);
    let apart = review(&[exhibit(&rows, "Wi-Fi and Bluetooth cannot transmit simultaneously."), granted]);
    assert_eq!(answer(&apart, Topic::Simultaneous), Answer::Yes);
}

#[test]
fn a_test_report_may_say_that_radios_transmit_together() {
    let rows = [WIFI, ("Bluetooth", 2480.0, 4.0, 2.0)];
    let filing = review(&[exhibit(&rows, ""), report("Wi-Fi and Bluetooth can transmit simultaneously.")]);
    assert_eq!(severities(&filing, "simultaneous"), [Severity::Warning]);
}

#[test]
fn a_modules_id_is_no_fault_and_a_slip_is() {
    let module = format!("{TEST_REPORT}FCC ID: 2ZZYY-MOD7\n\nAntenna gain: 5 dBi");
    let filing = review(&[exhibit(&[WIFI], "It contains FCC ID: 2ZZYY-MOD7."), module, grant("")]);
    assert_eq!((filing.fcc_id.as_deref(), severities(&filing, "identity")), (Some("2ZZZZ-A1"), vec![]));
    assert_eq!(severities(&filing, "gain-mismatch"), [Severity::Note]);

    let filing = review(&[exhibit(&[WIFI], "").replace("-A1", "-1A"), grant("")]);
    assert_eq!(
        (filing.fcc_id.as_deref(), severities(&filing, "identity")),
        (Some("2ZZZZ-A1"), vec![Severity::Warning])
    );
}

#[test]
fn an_exhibit_alone_answers_only_for_its_arithmetic() {
    let filing = review(&[exhibit(&[WIFI], "")]);
    let answers: Vec<_> = filing.questions.iter().map(|question| question.answer).collect();
    assert_eq!(answers, [&[Answer::Yes][..], &[Answer::CouldNotTell; 6]].concat());
    assert_eq!(filing.outcome(), Some(Outcome::Incomplete));
}

#[test]
fn a_filing_without_an_exhibit_says_so() {
    let filing = review(&[grant("15C 2412.0 - 2462.0 0.050")]);
    assert_eq!((filing.status, filing.outcome()), (Status::NoExhibit, Some(Outcome::Incomplete)));
    assert!(filing.questions.iter().all(|question| question.answer == Answer::CouldNotTell));
}
