use std::fs;

use super::*;
use crate::evaluate::limits::{reference_level, tables};
use crate::units::{ElectricField, Frequency, Power, PowerDensity, Quantity, Unit};

fn load(files: &[(&str, &str)]) -> Result<Rules, RulesError> {
    let directory = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(directory.path().join(name), text).unwrap();
    }
    Rules::load(directory.path())
}

fn one_milliwatt(unit: &str, value: &str) -> String {
    format!("[constant.'fcc.exempt.1mw']\nclause = 'c'\nsourcing = 'primary'\nunit = '{unit}'\nvalue = {value}\n")
}

fn table(id: &str, limits: &str, unit: &str, rows: &str) -> String {
    format!("[table.'{id}']\nclause = 'c'\nsourcing = 'primary'\nunit = '{unit}'\nrows = [{rows}]\n{limits}\n")
}

const ISED: &str = "limits = { regulator = 'ised', tier = 'general' }";

fn ised_level(rules: &Rules, mhz: f64) -> f64 {
    let level = reference_level::<PowerDensity>(rules, Regulator::Ised, Tier::General, Frequency::from_mhz(mhz));
    Unit::WattPerM2.express(level.unwrap().value.base())
}

#[test]
fn the_built_in_files_load_as_a_users_would() {
    let rules = load(&[("a.toml", BUILT_IN[0].text)]).unwrap();
    assert_eq!(rules.reference_levels(Regulator::Fcc, Tier::Occupational).count(), 3);
    for file in &BUILT_IN {
        load(&[("copy.toml", file.text)]).unwrap();
    }
}

#[test]
fn the_last_file_prevails_and_the_rest_stays() {
    let (first, last) = (one_milliwatt("mW", "2"), one_milliwatt("W", "0.003"));
    let rules = load(&[("b.toml", &last), ("a.toml", &first), ("notes.txt", "not TOML")]).unwrap();
    assert_eq!(rules.constant("fcc.exempt.1mw").get::<Power>().value.mw(), 3.0);
    assert_eq!(rules.constant("kdb.exclusion.1g").get::<f64>().value, 3.0);
}

#[test]
fn a_new_table_prevails_in_its_own_range_only() {
    let rules =
        load(&[("new.toml", &table("site", ISED, "W/m2", "{ mhz = [100, 200], exponent = 1, divisor = 300 }"))])
            .unwrap();
    assert!((ised_level(&rules, 150.0) - 0.5).abs() < 1e-12);
    assert!((ised_level(&rules, 250.0) - 1.291).abs() < 1e-12);
}

#[test]
fn a_later_file_replaces_a_new_table_whole() {
    let first = table("site", ISED, "W/m2", "{ mhz = [100, 300], coefficient = 0.7 }");
    let last = table("site", ISED, "W/m2", "{ mhz = [100, 200], coefficient = 0.5 }");
    let rules = load(&[("a.toml", &first), ("b.toml", &last)]).unwrap();
    assert!((ised_level(&rules, 150.0) - 0.5).abs() < 1e-12);
    assert!((ised_level(&rules, 250.0) - 1.291).abs() < 1e-12);
}

#[test]
fn a_corrected_table_replaces_the_old_one_in_its_place() {
    let text = table("ised.nerve-stimulation.e", ISED, "V/m", "{ mhz = [0.003, 10], coefficient = 80 }");
    let rules = load(&[("fix.toml", &text)]).unwrap();
    let levels = tables::<ElectricField>(&rules, Regulator::Ised, Tier::General)
        .flat_map(|table| table.all_at::<ElectricField>(Frequency::from_mhz(4.0)));
    assert_eq!(levels.map(|level| level.value.v_per_m()).collect::<Vec<_>>(), [43.5, 80.0]);
}

#[test]
fn a_bad_file_is_named_with_its_line() {
    let row = "{ mhz = [1, 2] }";
    let grid = "[grid.'ised.exempt.sar.issue6']\nclause = 'c'\nsourcing = 'primary'\nunit = 'mW'\n";
    let cases = [
        ("\n\n[constant".to_owned(), 3, "expected"),
        ("\n[tables.x]".to_owned(), 2, "unknown field `tables`"),
        (one_milliwatt("mW", "-1"), 5, "positive"),
        (one_milliwatt("mW", "nan"), 5, "positive"),
        (one_milliwatt("furlong", "1"), 4, "unknown unit"),
        (one_milliwatt("dBm", "1"), 4, "linear"),
        (one_milliwatt("cm", "1"), 1, "must convert to mW"),
        (one_milliwatt("mW", "1").replace("primary", "sure"), 3, "unknown variant"),
        (one_milliwatt("mW", "1").replace("exempt", "exmpt"), 1, "the nearest is \"fcc.exempt.1mw\""),
        (table("new", ISED, "W/m2", ""), 5, "at least one row"),
        (table("new", ISED, "W/m2", "{ mhz = [2, 1] }"), 5, "from ≤ to"),
        (table("new", ISED, "W/m2", "{ mhz = [1, 2] }, { mhz = [3, 4] }"), 5, "next starts at 3 MHz"),
        (table("new", ISED, "mW", row), 1, "power density or a field strength"),
        (table("new", "", "W/m2", row), 1, "needs a `limits` key"),
        (table("ised.general.s", "", "W/m2", row), 1, "need a `limits` key"),
        (format!("{grid}columns_mm = [5, 10]\nrows = [{{ mhz = 1, values = [1] }}]"), 1, "needs 2 positive values"),
        (format!("{grid}columns_mm = []\nrows = []"), 1, "rise"),
    ];
    for (text, line, cause) in cases {
        let message = load(&[("bad.toml", &text)]).unwrap_err().to_string();
        assert!(message.contains(&format!("bad.toml:{line}: ")) && message.contains(cause), "{message}");
    }
}

#[test]
fn a_missing_or_empty_directory_is_an_error() {
    assert!(matches!(load(&[]), Err(RulesError::Empty { .. })));
    assert!(matches!(Rules::load("no/such/directory"), Err(RulesError::Unreadable { .. })));
}

#[test]
fn the_fingerprint_follows_the_text() {
    let of = |value| load(&[("a.toml", &one_milliwatt("mW", value))]).unwrap().fingerprint();
    assert_eq!(of("2"), of("2"));
    assert_ne!(of("2"), of("3"));
    assert_ne!(of("2"), Rules::built_in().fingerprint());
}

#[test]
fn a_band_is_found_by_any_of_its_names() {
    let uplink = |technology, name| {
        Rules::built_in().band(technology, name).map(|it| (it.value.uplink.from, it.value.uplink.to))
    };
    assert_eq!(uplink(Technology::Lte, "13"), Some((777.0, 787.0)));
    assert_eq!(uplink(Technology::Nr, "77"), Some((3300.0, 4200.0)));
    assert_eq!(uplink(Technology::Wcdma, "iv"), Some((1710.0, 1755.0)));
    assert_eq!(uplink(Technology::Gsm, "PCS"), Some((1850.0, 1910.0)));
    assert_eq!(uplink(Technology::Wifi, "UNII 2a"), Some((5250.0, 5350.0)));
    assert_eq!(uplink(Technology::Lte, "15"), None);
}

#[test]
fn a_plan_adds_bands_and_keeps_the_others() {
    let text = "[plan.lte]\nclause = 'c'\nsourcing = 'primary'\nbands = { 999 = { uplink = [1, 2] } }";
    let rules = load(&[("bands.toml", text)]).unwrap();
    assert_eq!(rules.band(Technology::Lte, "999").unwrap().sourcing, Sourcing::Primary);
    assert!(rules.band(Technology::Lte, "2").is_some());
}

/// The ids of the entries that are unverified in whole or in part.
fn unverified(book: &Book) -> Vec<String> {
    let is = |sourcing| sourcing == Sourcing::Unverified;
    let in_part = |table: &Table| table.rows.iter().any(|row| is(row.sourcing.unwrap_or(table.sourcing)));
    let constants = book.constant.iter().filter(|(_, it)| is(it.sourcing)).map(|(id, _)| id);
    let tables = book.table.iter().filter(|(_, it)| in_part(it)).map(|(id, _)| id);
    let grids = book.grid.iter().filter(|(_, it)| is(it.sourcing)).map(|(id, _)| id);
    let plans = book.plan.iter().flat_map(|(technology, plan)| unverified_in_plan(*technology, plan));
    constants.chain(tables).chain(grids).map(|id| id.get_ref().clone()).chain(plans).collect()
}

fn unverified_in_plan(technology: Technology, plan: &bands::Plan) -> Vec<String> {
    let id = format!("plan.{technology:?}").to_lowercase();
    if plan.sourcing == Sourcing::Unverified {
        return vec![id];
    }
    let bands = plan.bands.iter().filter(|(_, band)| band.sourcing == Some(Sourcing::Unverified));
    bands.map(|(name, _)| format!("{id}.bands.{name}")).collect()
}

#[test]
fn the_manual_lists_exactly_the_unverified_entries() {
    let manual = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/regulations.md")).unwrap();
    let section = manual.split("\n## ").find(|section| section.starts_with("Unverified entries")).unwrap();
    let rows = section.lines().filter(|line| line.starts_with("| `"));
    let mut listed: Vec<_> = rows.flat_map(|row| row.split('`').skip(1).step_by(2)).collect();
    let mut actual: Vec<_> = BUILT_IN.iter().flat_map(|file| unverified(file.book())).collect();
    listed.sort_unstable();
    actual.sort_unstable();
    assert_eq!(listed, actual);
}
