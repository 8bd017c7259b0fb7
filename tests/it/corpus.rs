//! Every file in corpus/ gives the findings of its expectation file, whatever its format.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;
use rfaudit::{Finding, Options, Severity, Status};
use serde::Deserialize;

use crate::mistakes::{describe, mistakes, quotes};

const CORPUS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/corpus");

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Expectation {
    evaluations: usize,
    #[serde(default, rename = "finding")]
    findings: Vec<Expected>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Expected {
    rule: String,
    severity: Severity,
    figure: String,
    /// Other text that shows the same mistake.
    #[serde(default)]
    or: Vec<String>,
    right: String,
    why: String,
}

impl Expectation {
    /// `.expected/clean/name.toml` serves `clean/name.md`, `clean/name.chromium.pdf` and the rest.
    fn of(exhibit: &Path) -> Self {
        let name = exhibit.strip_prefix(CORPUS).unwrap().with_file_name(exhibit.file_prefix().unwrap());
        let path = Path::new(CORPUS).join(".expected").join(name).with_extension("toml");
        let text = fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        toml::from_str(&text).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
    }
}

impl Expected {
    fn is(&self, finding: &Finding) -> bool {
        finding.rule == self.rule
            && finding.severity == self.severity
            && self.or.iter().chain([&self.figure]).any(|figure| quotes(finding, figure))
    }
}

fn exhibits(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(CORPUS).join(folder);
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn is_scan(path: &Path) -> bool {
    path.to_string_lossy().ends_with(".scan.pdf")
}

fn mismatches(path: &Path) -> Vec<String> {
    let name = path.file_name().unwrap().to_string_lossy();
    let expectation = Expectation::of(path);
    let audit = rfaudit::audit(&name, &fs::read(path).unwrap(), &Options::default());
    if audit.status != Status::Audited {
        return vec![format!("{name}: {:?}: {}", audit.status, audit.reason.unwrap_or_default())];
    }

    let mut lines = Vec::new();
    if audit.evaluations.len() != expectation.evaluations {
        lines.push(format!("{name}: {} evaluations, not {}", audit.evaluations.len(), expectation.evaluations));
    }
    let mut unexpected = mistakes(&audit);
    for expected in &expectation.findings {
        if let Some(index) = unexpected.iter().position(|finding| expected.is(finding)) {
            unexpected.remove(index);
        } else {
            let Expected { severity, rule, figure, right, why, .. } = expected;
            lines.push(format!("{name}: missed {severity:?}[{rule}] at {figure:?}, which should be {right}: {why}"));
        }
    }
    lines.extend(unexpected.iter().map(|finding| format!("{name}: unexpected {}", describe(finding))));
    lines
}

fn assert_as_expected(paths: impl Iterator<Item = PathBuf>) {
    let paths: Vec<_> = paths.collect();
    assert!(!paths.is_empty(), "no exhibits");
    let lines: Vec<_> = paths.par_iter().flat_map(|path| mismatches(path)).collect();
    assert!(lines.is_empty(), "{} mismatches in {} files:\n{}", lines.len(), paths.len(), lines.join("\n"));
}

#[test]
fn clean_exhibits_are_read_and_draw_no_finding() {
    assert_as_expected(exhibits("clean").into_iter());
}

#[test]
fn faulty_exhibits_draw_their_findings_and_no_others() {
    assert_as_expected(exhibits("faulty").into_iter().filter(|path| !is_scan(path)));
}

#[test]
fn a_scan_draws_the_findings_of_its_original() {
    if Command::new("tesseract").arg("--version").output().is_err() {
        eprintln!("skipped: tesseract is not installed");
        return;
    }
    assert_as_expected(exhibits("faulty").into_iter().filter(|path| is_scan(path)));
}
