//! What holds of every generated exhibit. The targets come from the generator, never from an audit.

use std::ops::Range;
use std::path::Path;

use rayon::prelude::*;
use regex::Regex;
use rfaudit::{Audit, LedgerEntry, Options, Outcome};

use crate::generator::{Exhibit, Pair};

const SEEDS: Range<u64> = 0..300;

fn audit(exhibit: &Exhibit) -> Audit {
    let mut options = Options::default();
    options.ledger = true;
    rfaudit::audit("generated", exhibit.text.as_bytes(), &options)
}

/// Fails with each complaint, and saves the exhibit that drew it for a look.
#[track_caller]
fn assert_of_all(name: &str, write: fn(u64) -> Exhibit, complaint: impl Fn(&Exhibit) -> Option<String> + Sync) {
    let trial = |seed| {
        let exhibit = write(seed);
        let complaint = complaint(&exhibit)?;
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{seed}.{}", exhibit.extension));
        std::fs::write(&path, exhibit.text).unwrap();
        Some(format!("{}: {complaint}", path.display()))
    };
    let complaints: Vec<_> = SEEDS.into_par_iter().filter_map(trial).collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

/// A file that is taken for no exhibit exits 0 too.
fn exits_0(exhibit: &Exhibit) -> Option<String> {
    let outcome = audit(exhibit).outcome();
    (!matches!(outcome, Some(Outcome::Findings | Outcome::Incomplete))).then(|| format!("it came out as {outcome:?}"))
}

fn covers(entry: &LedgerEntry, line: usize, column: usize) -> bool {
    let (place, length) = (&entry.location.place, entry.location.text.chars().count());
    let starts_before = |start: u32| (start as usize..start as usize + length).contains(&column);
    place.line == Some(line as u32) && place.column.is_some_and(starts_before)
}

#[test]
fn every_numeral_has_exactly_one_disposition() {
    let numeral = Regex::new("[0-9]+([.,][0-9]+)*").unwrap();
    // Markup has numerals of its own, which are no part of the report.
    let plain =
        |seed| (seed..).step_by(1000).map(|seed| Pair::generate(seed).clean).find(|it| it.extension == "txt").unwrap();
    assert_of_all("ledger", plain, |exhibit| {
        let ledger = audit(exhibit).ledger;
        (1..).zip(exhibit.text.lines()).find_map(|(number, line)| {
            numeral.find_iter(line).find_map(|found| {
                let column = 1 + line[..found.start()].chars().count();
                let count = ledger.iter().filter(|entry| covers(entry, number, column)).count();
                (count != 1).then(|| format!("{} at {number}:{column} has {count} entries", found.as_str()))
            })
        })
    });
}

#[test]
fn a_result_that_is_wrong_by_any_factor_never_exits_0() {
    assert_of_all("wrong", Exhibit::with_wrong_result, exits_0);
}

#[test]
fn a_device_over_its_limit_never_exits_0() {
    assert_of_all("over", Exhibit::over_its_limit, exits_0);
}
