//! What a user tells the reader: the headings of `rfaudit.toml`, and a folder of rules.

use std::path::Path;

use serde_json::Value;

use crate::cli::Desk;

const HEADINGS: &str = r#"
[[heading]]
text = "col. q"
role = "power"
unit = "W"

[[heading]]
text = "Col. Z"
role = "density"
unit = "W/m2"
"#;

/// 0.75 W with a gain of 2 gives 1.5 / (4π × 0.25²) = 1.910 W/m², but no word says what the columns hold.
fn desk(density: &str) -> Desk {
    let desk = Desk::with(&[]);
    let exhibit = format!(
        "RF exposure evaluation under 47 CFR 1.1310\n\n\
        | Frequency (MHz) | Col. Q | Numeric gain | Distance (cm) | Col. Z |\n|---|---|---|---|---|\n\
        | 2437 | 0.750 | 2.00 | 25 | {density} |\n"
    );
    desk.write("draft.md", exhibit);
    desk.write("rfaudit.toml", HEADINGS);
    desk
}

fn check(desk: &Desk, flags: &str) -> (i32, Value) {
    let run = desk.run(&format!("check draft.md --format json {flags}"));
    (run.code, run.json_lines().remove(0))
}

#[test]
fn a_heading_is_given_its_role_and_unit() {
    let (code, audit) = check(&desk("1.910"), "");
    assert_eq!((code, audit["evaluations"][0]["power_mw"].as_f64()), (0, Some(750.0)), "{audit}");
    let (code, audit) = check(&desk("1.210"), "");
    assert_eq!((code, audit["findings"][0]["rule"].as_str()), (1, Some("power-density")), "{audit}");
}

#[test]
fn the_ledger_names_the_figures_whose_role_was_set() {
    let ledger = desk("1.910").run("extract draft.md --ledger --format json").json_lines().remove(0);
    let is_set = |entry: &&Value| entry["reason"].as_str().unwrap().contains("rfaudit.toml");
    let set = ledger["ledger"].as_array().unwrap().iter().filter(is_set).map(|entry| &entry["location"]["text"]);
    assert_eq!(set.collect::<Vec<_>>(), ["0.750", "1.910"]);
}

#[test]
fn headings_reach_the_workers_of_an_archive_run_and_outdate_its_results() {
    let desk = desk("1.210");
    let codes = ["--no-config", ""].map(|flags| desk.run(&format!("check draft.md --db a.sqlite {flags}")).code);
    assert!(codes[0] != 1 && codes[1] == 1, "{codes:?}");
}

#[test]
fn a_heading_with_an_unknown_unit_is_refused() {
    let desk = desk("1.910");
    desk.write("rfaudit.toml", HEADINGS.replace("W/m2", "furlong"));
    desk.run("check draft.md").assert_refused("rfaudit.toml:10: unknown unit");
}

#[test]
fn a_copy_of_the_rules_of_the_first_release_still_loads() {
    let desk = Desk::with(&[("a.txt", "clean/mpe-total.txt")]);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/rules-0.1.0");
    for file in folder.read_dir().unwrap().map(Result::unwrap) {
        desk.write(&format!("rules/{}", file.file_name().display()), std::fs::read(file.path()).unwrap());
    }
    let [built_in, copied] = ["", "--rules rules"].map(|flags| desk.run(&format!("check a.txt --format json {flags}")));
    assert_eq!((copied.code, &*copied.stderr), (0, ""));
    assert_eq!(copied.json_lines()[0]["evaluations"], built_in.json_lines()[0]["evaluations"]);
}
