//! Generated exhibits with known truth: clean ones draw nothing, and a planted fault draws one finding.
//!
//! `cargo test --test it generated -- --nocapture` prints the rates. `RFAUDIT_SEEDS=1000..3000` tries other seeds.

use std::ops::Range;
use std::path::Path;
use std::{env, fs};

use rayon::prelude::*;
use rfaudit::{Audit, Options};

use crate::generator::{Exhibit, Pair};
use crate::mistakes::{describe, mistakes, quotes};

const SEEDS: Range<u64> = 0..400;
const LEAST_CAUGHT: f64 = 0.94;

/// How the auditor did on one clean exhibit and its faulty twin.
struct Trial {
    read: bool,
    false_alarm: bool,
    caught: bool,
    caught_once: bool,
}

impl Trial {
    fn run(seed: u64, failures: &Path) -> Self {
        let Pair { clean, faulty, fault, frequencies_mhz, traits } = Pair::generate(seed);
        let (of_clean, of_faulty) = (audit(&clean), audit(&faulty));
        let caught = mistakes(&of_faulty).iter().any(|finding| quotes(finding, &fault.figure));
        let trial = Self {
            read: has_read(&of_clean, &frequencies_mhz),
            false_alarm: !mistakes(&of_clean).is_empty(),
            caught,
            caught_once: caught && mistakes(&of_faulty).len() == 1,
        };

        if !trial.read || trial.false_alarm {
            let truth = format!("{traits}; evaluations at {frequencies_mhz:?} MHz");
            keep(failures, &format!("{seed}-clean"), &clean, &truth, &of_clean);
        }
        if !trial.caught_once {
            let truth = format!("{traits}; planted {} ({})", fault.figure, fault.cause);
            keep(failures, &format!("{seed}-faulty"), &faulty, &truth, &of_faulty);
        }
        trial
    }
}

fn audit(exhibit: &Exhibit) -> Audit {
    rfaudit::audit("generated", exhibit.text.as_bytes(), &Options::default())
}

fn frequencies_read(audit: &Audit) -> Vec<f64> {
    audit.evaluations.iter().map(|evaluation| evaluation.frequency_mhz.unwrap_or(f64::NAN)).collect()
}

fn has_read(audit: &Audit, frequencies_mhz: &[f64]) -> bool {
    let read = frequencies_read(audit);
    read.len() == frequencies_mhz.len()
        && frequencies_mhz.iter().all(|truth| read.iter().any(|mhz| (mhz - truth).abs() < 0.01))
}

/// Saves an exhibit for a look, and prints what was made of it.
fn keep(folder: &Path, name: &str, exhibit: &Exhibit, truth: &str, audit: &Audit) {
    let name = format!("{name}.{}", exhibit.extension);
    fs::write(folder.join(&name), &exhibit.text).unwrap();
    let findings: String = mistakes(audit).iter().map(|finding| format!("\n    {}", describe(finding))).collect();
    println!("{name}: {truth}; {:?}, read {:?}{findings}", audit.status, frequencies_read(audit));
}

fn seeds() -> Range<u64> {
    let Ok(range) = env::var("RFAUDIT_SEEDS") else { return SEEDS };
    let (start, end) = range.split_once("..").expect("RFAUDIT_SEEDS is a range such as 1000..3000");
    start.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn clean_exhibits_pass_and_planted_faults_are_caught() {
    let failures = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated");
    if failures.exists() {
        fs::remove_dir_all(&failures).unwrap();
    }
    fs::create_dir_all(&failures).unwrap();

    let trials: Vec<_> = seeds().into_par_iter().map(|seed| Trial::run(seed, &failures)).collect();
    let rate = |name: &str, holds: fn(&Trial) -> bool| {
        let count = trials.iter().filter(|trial| holds(trial)).count();
        let share = count as f64 / trials.len() as f64;
        println!("{name:<28}{count:>5} of {} ({:.1} %)", trials.len(), 100.0 * share);
        share
    };
    let read = rate("clean, read in full", |trial| trial.read);
    let false_alarms = rate("clean, with a false alarm", |trial| trial.false_alarm);
    let caught = rate("faults caught", |trial| trial.caught);
    let caught_once = rate("faults caught exactly once", |trial| trial.caught_once);

    let see = format!("see the exhibits in {}", failures.display());
    assert_eq!(false_alarms, 0.0, "clean exhibits drew findings: {see}");
    assert!(caught >= LEAST_CAUGHT, "too many faults were missed: {see}");
    assert!(caught_once >= LEAST_CAUGHT, "too many faults drew several findings: {see}");
    assert_eq!(read, 1.0, "evaluations went unread: {see}");
}
