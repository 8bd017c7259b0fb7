use super::*;
use crate::filing::fit::{self, Fitter};
use crate::filing::{Kind, Quantity};
use crate::rules::Rules;

/// Each firm fact of a quantity, as "Wi-Fi 2412-2462 MHz: 18.42 dBm peak".
fn facts(reading: &Reading, quantity: Quantity) -> Vec<String> {
    let fitter = Fitter::new(Rules::built_in());
    let claims = reading.claims.iter().filter(|claim| claim.quantity == quantity && claim.is_firm);
    claims.map(|claim| format!("{}: {}", fit::name(&claim.radio, &fitter), claim.text())).collect()
}

fn powers(body: &str) -> Vec<String> {
    facts(&read(TEST_REPORT, body), Quantity::Power)
}

fn gains(body: &str) -> Vec<String> {
    facts(&read(TEST_REPORT, body), Quantity::Gain)
}

fn distances(body: &str) -> Vec<f64> {
    let claims = read(MANUAL, body).claims.into_iter();
    claims.filter(|claim| claim.quantity == Quantity::Distance && claim.is_firm).map(|claim| claim.value).collect()
}

#[test]
fn a_kind_is_told_by_content() {
    let sar = "# SAR test report\n\nPhantom, tissue simulating liquid, area scan, zoom scan and system check.";
    let others = [
        "# Request for confidentiality\n\nPlease withhold the schematics, the user manual and the tune-up procedure.",
        "# Test setup photos\n\nRadiated emissions\n\nConducted emissions\n\nEUT",
        "FCC ID: 2ZZZZ-A1\nThis device may not cause harmful interference, and must accept undesired operation.",
    ];
    let kinds = [TEST_REPORT, MANUAL, GRANT, ANTENNA, TUNE_UP, sar].map(|text| read(text, "").member.kind);
    assert_eq!(kinds, [Kind::TestReport, Kind::Manual, Kind::Grant, Kind::Antenna, Kind::TuneUp, Kind::SarReport]);
    assert_eq!(others.map(|text| read(text, "").member.kind), [Kind::Other; 3]);
}

#[test]
fn a_picture_is_passed_over_and_a_damaged_file_is_not() {
    let [picture, damaged] =
        [&b"\xff\xd8\xff\xe0 photo"[..], b"%PDF-1.7 cut"].map(|it| Reading::of("a", it, &Options::default()).member);
    assert_eq!((picture.kind, picture.problem, picture.failed), (Kind::Other, None, false));
    assert!(damaged.failed && damaged.problem.is_some());
}

#[test]
fn peak_and_average_power_are_kept_apart_from_limits_and_gains() {
    let body = "## 4.1 Output power\n\n\
        | Mode | Freq. (MHz) | Peak conducted power (dBm) | Average power (dBm) | Power limit (dBm) | DG (dBi) | Power setting |\n|-|-|-|-|-|-|-|\n\
        | 11b | 2412 | 19.51 | 17.02 | 30.00 | 2.00 | 21.5 |\n| 11g | 2437 | 23.10 | 14.40 | 30.00 | 2.00 | 24.5 |";
    assert_eq!(powers(body), ["Wi-Fi 2400-2483.5 MHz: 23.1 dBm peak", "Wi-Fi 2400-2483.5 MHz: 17.02 dBm average"]);
}

#[test]
fn a_bare_result_is_a_power_only_under_that_heading() {
    let table = |level| {
        format!(
            "| TestMode | Antenna | Channel | Result[dBm] | Limit[dBm] | Verdict |\n|-|-|-|-|-|-|\n| BLE_1M | Ant1 | 2402 | {level} | <=30 | PASS |\n\n"
        )
    };
    let body = format!(
        "## Appendix C: Maximum conducted output power\n\n{}## Appendix D: Band edge\n\n{}",
        table("1.25"),
        table("6.50")
    );
    assert_eq!(powers(&body), ["Bluetooth LE 2400-2483.5 MHz: 1.25 dBm"]);
}

#[test]
fn channels_may_run_across_under_a_caption_that_has_the_unit() {
    let body = "## 5 Conducted output power (dBm)\n\nGSM850\n\n| Channel | 128 | 190 | 251 |\n|-|-|-|-|\n\
        | Frequency (MHz) | 824.2 | 836.6 | 848.8 |\n| GPRS 1 slot | 32.11 | 32.45 | 32.30 |\n| GPRS 2 slots | 30.10 | 30.22 | 30.05 |";
    let found = powers(body);
    assert!(matches!(&found[..], [only] if only.starts_with("GSM") && only.ends_with(": 32.45 dBm")), "{found:?}");
}

#[test]
fn each_cellular_band_has_its_own_power() {
    let body = "## 3 RF output power\n\n| Band | Bandwidth | Modulation | Channel | RB | Result (dBm) | ERP (dBm) |\n|-|-|-|-|-|-|-|\n\
        | LTE Band 5 | 1.4MHz | QPSK | 20407 | 1 | 23.12 | 21.50 |\n| LTE Band 5 | 10MHz | QPSK | 20525 | 25 | 22.40 | 20.78 |\n\
        | LTE Band 13 | 5MHz | QPSK | 23205 | 1 | 23.61 | 20.10 |";
    let expected =
        ["LTE band 5: 23.12 dBm", "LTE band 5: 21.5 dBm ERP", "LTE band 13: 23.61 dBm", "LTE band 13: 20.1 dBm ERP"];
    assert_eq!(powers(body), expected);
}

#[test]
fn a_description_gives_each_radio_its_power_and_gain() {
    let body = "<table><tr><td>Operating frequency</td><td>BLE: 2402-2480 MHz<br>WLAN: 5180-5240 MHz<br>GPS: 1575.42 MHz</td></tr>\
        <tr><td>Maximum output power</td><td>BLE: 4.20 dBm (0.0026 W)<br>WLAN: 31.623 mW</td></tr>\
        <tr><td>Antenna type</td><td>PIFA with 1.5 dBi for BLE, dipole with 3.2 dBi for WLAN</td></tr>\
        <tr><td>Power supply</td><td>5.0 W adapter</td></tr></table>";
    assert_eq!(powers(body), ["Bluetooth LE 2402-2480 MHz: 4.2 dBm", "Wi-Fi 5180-5240 MHz: 15 dBm"]);
    assert_eq!(gains(body), ["Bluetooth LE 2402-2480 MHz: 1.5 dBi", "Wi-Fi 5180-5240 MHz: 3.2 dBi"]);
    assert_eq!(read(TEST_REPORT, body).radios.len(), 2);
}

#[test]
fn a_band_on_a_line_or_row_above_says_whose_figure_follows() {
    let body = "<table><tr><td>Tx/Rx frequency range</td><td>5180 MHz ~ 5240 MHz<br>5745 MHz ~ 5825 MHz</td></tr>\
        <tr><td>Antenna</td><td>[5180 MHz ~ 5240 MHz]<br>PIFA, 2.1 dBi<br>[5745 MHz ~ 5825 MHz]<br>PIFA, 3.4 dBi</td></tr></table>";
    assert_eq!(gains(body), ["5180-5240 MHz: 2.1 dBi", "5745-5825 MHz: 3.4 dBi"]);
    let block = |name, band, dbi| {
        format!(
            "<tr><td colspan=2>{name}</td></tr><tr><td>Operation frequency:</td><td>{band} MHz</td></tr><tr><td>Antenna gain:</td><td>{dbi} dBi</td></tr>"
        )
    };
    let body = format!("<table>{}{}</table>", block("BLE", "2402-2480", 1), block("WLAN", "2412-2462", 3));
    assert_eq!(gains(&body), ["Bluetooth LE 2402-2480 MHz: 1 dBi", "Wi-Fi 2412-2462 MHz: 3 dBi"]);
}

#[test]
fn the_gain_that_a_module_allows_is_not_that_of_an_antenna() {
    let manual = read(MANUAL, "The antenna gain must not exceed:\n\nLTE Band 2: 8 dBi\n\nLTE Band 4: 5 dBi");
    assert_eq!((manual.claims.len(), facts(&manual, Quantity::Gain)), (2, vec![]));
}

#[test]
fn limits_and_instruments_are_no_facts() {
    let body = "The maximum peak conducted output power shall not\nexceed 0.125 W (20.97 dBm).\n\n\
        If antennas of directional gain greater than\n6 dBi are used, the power is reduced.\n\n\
        Conducted output power uncertainty: ±0.68 dBm\n\nRated output power: 5.0 W\n\n\
        | Frequency (MHz) | S.G. level (dBm) | Antenna gain (dBi) | Cable loss (dB) |\n|-|-|-|-|\n| 1648.4 | -41.20 | 8.60 | 1.10 |\n\n\
        Horn antenna, 15 dBi\n\nAmplifier gain: 32 dB";
    assert_eq!(read(TEST_REPORT, body).claims, []);
}

#[test]
fn a_gain_is_read_from_a_sentence_that_also_quotes_the_rule() {
    assert_eq!(gains("The antenna's peak gain is\n2.3 dBi, which is less than 6 dBi."), ["the transmitter: 2.3 dBi"]);
    assert_eq!(gains("Antenna gain: 0 dBd"), ["the transmitter: 2.15 dBi"]);
}

#[test]
fn a_grant_lists_radios_with_and_without_watts() {
    let lines = "Equipment Class: PCS Licensed Transmitter\n\n22H 824.2 - 848.8 1.585 0.1 PM 245KGXW\n\n24E 1850.2 - 1909.8 1.0 2.5 PM 247KGXW\n\n\
        Output power is ERP for Part 22 and EIRP for Part 24.\n\nEquipment Class: Low Power Transmitter\n\n15C 13.56 - 13.56 0.01 %\n\n15B 88.0 - 108.0";
    let grant = read(GRANT, lines);
    assert_eq!(facts(&grant, Quantity::Power), ["824.2-848.8 MHz: 32 dBm ERP", "1850.2-1909.8 MHz: 30 dBm EIRP"]);
    assert_eq!(grant.radios.len(), 3);
}

#[test]
fn coarse_watts_stand_for_all_that_rounds_to_them() {
    let grant = read(GRANT, "Equipment Class: Digital Transmission System\n\n15C 2402.0 - 2480.0 0.001");
    assert_eq!((grant.claims[0].value, grant.claims[0].least), (0.0, -3.0103));
}

#[test]
fn a_tune_up_letter_gives_its_maxima() {
    let table =
        "| Mode | Target power (dBm) | Tolerance (dB) |\n|-|-|-|\n| LTE Band 2 | 23 | ±1.5 |\n\nBluetooth LE: 3±1 dBm";
    assert_eq!(
        facts(&read(TUNE_UP, table), Quantity::Power),
        ["LTE band 2: 24.5 dBm", "Bluetooth LE 2400-2483.5 MHz: 4 dBm"]
    );
}

#[test]
fn a_manual_gives_the_distance_that_is_kept_for_exposure() {
    assert_eq!(distances("To meet the RF exposure rules, keep at least 20 cm (8 inches) from your body."), [200.0]);
    assert_eq!(distances("RF exposure: use with minimum distance between 10mm the radiator your body"), [10.0]);
    assert_eq!(distances("The antenna must be 8 inches away from all persons to limit RF exposure."), [203.2]);
    let others = "RF energy may disturb a pacemaker, so users keep 15 cm away from it. The body is 9 cm wide. \
        Increase the separation between the equipment and receiver. For the EU, RF exposure was tested 5 mm from the body.";
    assert_eq!(distances(others), [0.0; 0]);
}

#[test]
fn a_reading_comes_back_from_json_unchanged() {
    let reading = read(TEST_REPORT, "Operating frequency: 433.92 MHz\n\nAntenna gain: -1.5 dBi");
    assert_eq!(facts(&reading, Quantity::Gain), ["433.92 MHz: -1.5 dBi"]);
    assert_eq!(serde_json::from_str::<Reading>(&serde_json::to_string(&reading).unwrap()).unwrap(), reading);
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        cases: 200,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn no_jumble_of_words_and_figures_panics(
        text in r"( |\n|\t|\||:|-|–|±|,|\.|\(|~|é|增益|[0-9]{1,4}|dBm|dBi|W|MHz|cm|FCC ID|2ZZZZ|15C|Output power|Gain|Frequency range|body from RF|Date){0,60}"
    ) {
        let filing = review(&[TEST_REPORT, MANUAL, GRANT, ANTENNA, TUNE_UP].map(|head| format!("{head}{text}")));
        proptest::prop_assert!(filing.facts.iter().all(|fact| fact.value.is_finite() && fact.least.is_finite()));
    }
}
