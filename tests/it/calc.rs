//! `rfaudit calc`, as a user runs it.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

fn run(arguments: &str, rules: Option<&Path>) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rfaudit"));
    command.arg("calc").args(arguments.split_whitespace()).env_remove("CLICOLOR_FORCE");
    if let Some(directory) = rules {
        command.arg("--rules").arg(directory);
    }
    command.output().unwrap()
}

fn pick(method: &str, output: &Output) -> Value {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let json: Value = serde_json::from_slice(&output.stdout).unwrap();
    json["results"].as_array().unwrap().iter().find(|result| result["method"] == method).unwrap().clone()
}

/// One method's result. `inputs` is a frequency, a distance, a power, and any further options.
fn result(method: &str, inputs: &str) -> Value {
    let words: Vec<_> = inputs.split(' ').collect();
    let [frequency, distance, power, options @ ..] = &words[..] else { panic!("too few inputs") };
    let arguments = format!("--frequency {frequency} --distance {distance} --power {power} {}", options.join(" "));
    pick(method, &run(&format!("{arguments} --format json"), None))
}

#[track_caller]
fn assert_figure(method: &str, inputs: &str, key: &str, expected: f64) {
    let result = result(method, inputs);
    let is_near = result[key].as_f64().is_some_and(|actual| (actual / expected - 1.0).abs() < 5e-4);
    assert!(is_near, "{inputs}: {key} should be {expected} in {result}");
}

/// Holds a threshold to a table's cell, at the precision that the table prints.
#[track_caller]
fn assert_cell(method: &str, mhz: &str, mm: &str, printed: &str) {
    let threshold = result(method, &format!("{mhz}MHz {mm}mm 1mW"))["threshold_mw"].as_f64().unwrap();
    let decimals = printed.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let half_step = 0.5 / 10_f64.powi(decimals as i32);
    let error = (threshold - printed.parse::<f64>().unwrap()).abs();
    assert!(error <= half_step + 1e-9, "{method} at {mhz} MHz and {mm} mm: {threshold} is not {printed}");
}

#[test]
fn published_thresholds_are_reproduced() {
    for (mhz, mm, mw) in [("150", "5", "39"), ("2450", "5", "10"), ("100", "50", "474"), ("100", "70", "487")] {
        assert_cell("kdb-exclusion", mhz, mm, mw);
    }
    for (mhz, mm, mw) in [("300", "5", "39"), ("450", "20", "89"), ("835", "5", "9.2"), ("5800", "5", "1.38")] {
        assert_cell("exempt-sar", mhz, mm, mw);
    }
}

#[test]
fn the_whole_published_tables_are_reproduced_where_they_are_at_hand() {
    let vectors = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/vectors");
    let tables = [
        ("kdb447498-appendix-a.tsv", "kdb-exclusion"),
        ("kdb447498-appendix-b.tsv", "kdb-exclusion"),
        ("fcc-1307-pth.tsv", "exempt-sar"),
    ];
    for (file, method) in tables {
        let Ok(text) = fs::read_to_string(vectors.join(file)) else { continue };
        for row in text.lines().skip(1) {
            let cells: Vec<_> = row.split('\t').collect();
            assert_cell(method, cells[0], cells[1], cells[2]);
        }
    }
}

#[test]
fn each_method_stops_at_the_edges_of_its_range() {
    // The last point inside, the first outside, and the reason given there.
    let edges = [
        ("kdb-exclusion", "6GHz 5mm", "6.001GHz 5mm", "above 6 GHz"),
        ("kdb-exclusion", "6GHz 60mm", "6.001GHz 60mm", "above 6 GHz"),
        ("kdb-exclusion", "99MHz 199mm", "99MHz 200mm", "20 cm or more"),
        ("kdb-estimated-sar", "100MHz 5mm", "99.9MHz 5mm", "below 100 MHz"),
        ("kdb-estimated-sar", "6GHz 60mm", "6.001GHz 60mm", "above 6 GHz"),
        ("mpe", "300kHz 1m", "299kHz 1m", "below 300 kHz"),
        ("mpe", "100GHz 1m", "100.1GHz 1m", "above 100 GHz"),
        ("mpe", "2.4GHz 0.2m", "2.4GHz 199mm", "under 20 cm"),
        ("mpe", "6.001GHz 5mm", "6GHz 5mm", "SAR governs"),
        ("mpe", "60GHz 1mm", "60GHz 0mm", "λ/2π"),
        ("exempt-sar", "0.3GHz 5mm", "299.9MHz 5mm", "below 300 MHz"),
        ("exempt-sar", "6GHz 5mm", "6.001GHz 5mm", "above 6 GHz"),
        ("exempt-sar", "1GHz 0.5cm", "1GHz 4.9mm", "under 5 mm"),
        ("exempt-sar", "1GHz 40cm", "1GHz 401mm", "over 40 cm"),
        ("exempt-mpe", "300kHz 200m", "299kHz 200m", "below 300 kHz"),
        ("exempt-mpe", "100GHz 1m", "100.1GHz 1m", "above 100 GHz"),
        ("exempt-mpe", "239MHz 20cm", "238MHz 20cm", "λ/2π"),
        ("exempt-mpe", "13.56MHz 3.52m", "13.56MHz 3.51m", "λ/2π"),
        ("rss102-sar", "6GHz 5mm", "6.001GHz 5mm", "above 6 GHz"),
        ("rss102-sar", "1GHz 20cm", "1GHz 201mm", "over 20 cm"),
        ("rss102-eirp", "1GHz 20cm", "1GHz 199mm", "under 20 cm"),
        ("rss102-eirp", "3kHz 1m", "2.9kHz 1m", "below 3 kHz"),
        ("rss102-eirp", "300GHz 1m", "301GHz 1m", "above 300 GHz"),
        ("rss102-mpe", "10MHz 1m", "9.9MHz 1m", "below 10 MHz"),
        ("rss102-mpe", "300GHz 1m", "301GHz 1m", "above 300 GHz"),
        ("rss102-mpe", "1GHz 20cm", "1GHz 199mm", "under 20 cm"),
        ("en62311", "10MHz 1m", "9.9MHz 1m", "below 10 MHz"),
        ("en62311", "300GHz 1m", "301GHz 1m", "above 300 GHz"),
        ("en62479", "10MHz 1m", "9.9MHz 1m", "below 10 MHz"),
        ("en62479", "300GHz 1m", "301GHz 1m", "above 300 GHz"),
    ];
    for (method, inside, outside, reason) in edges {
        assert_eq!(result(method, &format!("{inside} 1mW"))["applies"], true, "{method} at {inside}");
        let beyond = result(method, &format!("{outside} 1mW"));
        assert!(beyond["applies"] == false && beyond.get("passes").is_none(), "{beyond}");
        assert!(beyond["reason"].as_str().unwrap().contains(reason), "{beyond}");
    }
}

#[test]
fn the_exclusion_changes_step_at_50_mm_and_100_mhz() {
    let points = [
        ("100MHz 50mm", "a)", 474.34),
        ("100MHz 51mm", "b)", 474.667),
        ("99.9MHz 50mm", "c) 2)", 237.27),
        ("99.9MHz 51mm", "c) 1)", 475.21),
        ("1470MHz 150mm", "b)", 124.0 + 980.0),
        ("1530MHz 150mm", "b)", 121.0 + 1000.0),
        ("1GHz 4mm", "a)", 15.0),
        ("1GHz 6mm", "a)", 18.0),
    ];
    for (point, step, threshold) in points {
        let inputs = format!("{point} 1mW");
        assert!(result("kdb-exclusion", &inputs)["clause"].as_str().unwrap().ends_with(step), "{point}");
        assert_figure("kdb-exclusion", &inputs, "threshold_mw", threshold);
    }
}

/// Holds the limit 1 % below and 1 % above each edge to the formulas of the rows on either side.
fn assert_rows(method: &str, rest: &str, edges: &[f64], rows: &[fn(f64) -> f64]) {
    assert_eq!(rows.len(), edges.len() + 1);
    for (edge, pair) in edges.iter().zip(rows.windows(2)) {
        for (mhz, formula) in [(edge * 0.99, pair[0]), (edge * 1.01, pair[1])] {
            assert_figure(method, &format!("{mhz}MHz {rest}"), "limit", formula(mhz));
        }
    }
}

#[test]
fn the_fcc_tables_change_row_at_each_edge() {
    let edges = [1.34, 30.0, 300.0, 1500.0];
    assert_rows("mpe", "1m 1W", &edges, &[|_| 100.0, |f| 180.0 / (f * f), |_| 0.2, |f| f / 1500.0, |_| 1.0]);
    let occupational: [fn(f64) -> f64; _] = [|_| 100.0, |f| 900.0 / (f * f), |_| 1.0, |f| f / 300.0, |_| 5.0];
    assert_rows("mpe", "1m 1W --tier occupational", &[3.0, 30.0, 300.0, 1500.0], &occupational);
    // In mW at 100 m.
    assert_rows(
        "exempt-mpe",
        "100m 1W",
        &edges,
        &[|_| 1920e7, |f| 3450e7 / (f * f), |_| 3.83e7, |f| 0.0128e7 * f, |_| 19.2e7],
    );
    assert_rows("exempt-sar", "30cm 1W", &[1500.0], &[|f| 2040.0 * f / 1000.0, |_| 3060.0]);
    assert_figure("exempt-sar", "2450MHz 199mm 1W", "limit", 3030.96);
    assert_figure("exempt-sar", "2450MHz 201mm 1W", "limit", 3060.0);
}

#[test]
fn the_canadian_and_european_tables_change_row_at_each_edge() {
    let eirp: [fn(f64) -> f64; _] = [|_| 1e3, |f| 4490.0 / f.sqrt(), |_| 600.0, |f| 13.1 * f.powf(0.6834), |_| 5e3];
    assert_rows("rss102-eirp", "1m 1W", &[20.0, 48.0, 300.0, 6000.0], &eirp);
    assert_figure("rss102-eirp", "48MHz 1m 1W", "limit", 600.0);
    assert_figure("rss102-eirp", "300MHz 1m 1W", "limit", 645.86);
    let general: [fn(f64) -> f64; _] =
        [|_| 2.0, |f| 8.944 / f.sqrt(), |_| 1.291, |f| 0.02619 * f.powf(0.6834), |_| 10.0, |f| 6.67e-5 * f];
    assert_rows("rss102-mpe", "1m 1W", &[20.0, 48.0, 300.0, 6e3, 150e3], &general);
    let controlled: [fn(f64) -> f64; _] =
        [|_| 10.0, |f| 44.72 / f.sqrt(), |_| 6.455, |f| 0.6455 * f.sqrt(), |_| 50.0, |f| 3.33e-4 * f];
    assert_rows("rss102-mpe", "1m 1W --tier controlled", &[20.0, 48.0, 100.0, 6e3, 150e3], &controlled);
    assert_rows("en62311", "1m 1W", &[400.0, 2000.0], &[|_| 2.0, |f| f / 200.0, |_| 10.0]);
    assert_rows("en62311", "1m 1W --tier occupational", &[400.0, 2000.0], &[|_| 10.0, |f| f / 40.0, |_| 50.0]);
}

#[test]
fn equality_passes_and_the_rounding_decides() {
    let verdicts = [
        ("exempt-1mw", "1GHz 0mm 0dBm", "1GHz 0mm 1.001mW"),
        ("en62479", "1GHz 5mm 0.02W", "1GHz 5mm 20.01mW"),
        ("rss102-sar", "2450MHz 5mm 3mW", "2450MHz 5mm 3.01mW"),
        ("kdb-exclusion", "2480MHz 5mm 9.49mW", "2480MHz 5mm 9.5mW"),
        ("kdb-exclusion", "1GHz 5mm 15.4mW", "1GHz 5mm 15.5mW"),
    ];
    for (method, passing, failing) in verdicts {
        assert_eq!(
            [passing, failing].map(|inputs| result(method, inputs)["passes"] == true),
            [true, false],
            "{method}"
        );
    }
    assert!(result("kdb-exclusion", "2480MHz 5mm 9.5mW")["notes"][0].as_str().unwrap().contains("opposite"));
    assert_eq!(result("kdb-estimated-sar", "2480MHz 5mm 9.5mW")["applies"], false);
}

#[test]
fn each_option_reaches_its_formulas() {
    let chain = "2437MHz 20cm 27dBm --tune-up 3dB --duty-cycle 50% --gain 12dBi --loss 2dB";
    let figures = [
        ("mpe", chain, "value", 0.99472),
        ("mpe", chain, "safe_distance_mm", 199.47),
        ("mpe", chain, "greatest_gain_dbi", 12.023),
        ("exempt-1mw", chain, "value", 500.0),
        ("exempt-sar", chain, "value", 3047.7),
        ("exempt-sar", "2437MHz 20cm 100mW --gain -1dBd", "value", 100.0),
        ("exempt-mpe", "2437MHz 20cm 100mW --gain -1dBd", "value", 79.433),
        ("mpe", "2437MHz 20cm 1W --reflection ground", "value", 0.50930),
        ("mpe", "2437MHz 20cm 1W --reflection full", "threshold_mw", 1256.6),
        ("kdb-exclusion", "1GHz 5mm -2.3dBm --extremity", "threshold_mw", 37.5),
        ("kdb-estimated-sar", "1GHz 5mm 15mW", "value", 0.4),
        ("rss102-sar", "2450MHz 7.5mm 1mW", "limit", 5.0),
        ("rss102-sar", "2450MHz 7.5mm 1mW --rss102-issue 5", "limit", 4.0),
        ("rss102-sar", "403MHz 5mm 1mW --implant", "limit", 1.0),
        ("en62479", "1GHz 5mm 1mW --tier occupational --extremity", "limit", 200.0),
    ];
    for (method, inputs, key, expected) in figures {
        assert_figure(method, inputs, key, expected);
    }
    assert_eq!(result("exempt-sar", "403MHz 5mm 1mW --implant")["applies"], false);
}

#[test]
fn a_unit_apart_from_its_number_is_refused_with_advice() {
    let output = run("--frequency 1GHz --power 1dBm --distance 20 cm", None);
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && complaint.contains("; write "), "{complaint}");
}

#[test]
fn a_bare_quantity_is_refused_with_an_example() {
    let output = run("--frequency 2480 --power 1dBm --distance 5mm", None);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(
        complaint.contains("--frequency") && complaint.contains("needs a unit; write it like 2480MHz"),
        "{complaint}"
    );
}

fn manual(page: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(page)).unwrap()
}

#[test]
fn the_manuals_rule_files_take_effect_and_a_bad_one_is_located() {
    let directory = tempfile::tempdir().unwrap();
    let (manual, file) = (manual("regulations.md"), directory.path().join("site.toml"));
    let examples: String = manual.split("```").filter_map(|block| block.strip_prefix("toml\n")).collect();
    let arguments = "--frequency 900MHz --power 1W --distance 1m --format json";
    fs::write(&file, examples).unwrap();
    assert_eq!(pick("en62311", &run(arguments, Some(directory.path())))["limit"], 0.45);

    fs::write(&file, "\n\nlimit = 1\n").unwrap();
    let output = run(arguments, Some(directory.path()));
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("site.toml:3: unknown field `limit`"));
}

#[test]
fn the_manual_shows_the_real_output() {
    let manual = manual("calc.md");
    let example = manual.split("```").find_map(|block| block.strip_prefix("console\n$ rfaudit calc ")).unwrap();
    let (arguments, shown) = example.split_once('\n').unwrap();
    assert_eq!(String::from_utf8(run(arguments, None).stdout).unwrap(), shown);
}
