//! Changes one figure at a time in clean exhibits, and counts how many of the changes are caught.

use std::path::{Path, PathBuf};

use rfaudit::{Audit, Options, Severity, Status};

/// Far beyond rounding, and none of the usual slips.
const FACTOR: f64 = 1.37;

fn audit(text: &str) -> Audit {
    rfaudit::audit("exhibit.txt", text.as_bytes(), &Options::default())
}

fn is_clean(audit: &Audit) -> bool {
    audit.status == Status::Audited && audit.findings.iter().all(|finding| finding.severity == Severity::Note)
}

/// For each calculated result, its line and the whole text with that figure changed.
fn alterations(text: &str) -> Vec<(String, String)> {
    let original = audit(text);
    let results = original.evaluations.iter().filter(|it| it.stated.as_ref().is_some_and(|stated| stated.unit != "mW"));
    let alter = |line: u32, quoted: &str| {
        let printed: String = quoted.chars().take_while(|it| it.is_ascii_digit() || *it == '.').collect();
        let decimals = printed.split_once('.')?.1.len();
        let value = printed.parse::<f64>().ok().filter(|value| value * 10_f64.powi(decimals as i32) >= 10.0)?;
        let mut lines: Vec<String> = text.split('\n').map(str::to_owned).collect();
        let line = lines.get_mut(line as usize - 1)?;
        let start = line.rfind(&printed)?;
        line.replace_range(start..start + printed.len(), &format!("{:.decimals$}", value * FACTOR));
        Some((line.clone(), lines.join("\n")))
    };
    let altered = results.filter_map(|result| alter(result.location.place.line?, &result.location.text));
    if is_clean(&original) { altered.collect() } else { Vec::new() }
}

/// How many changes were made in the text exhibits of some folders, and how many no longer pass as clean.
fn caught_in(folders: &[PathBuf]) -> (usize, usize) {
    let files = folders.iter().flat_map(|folder| folder.read_dir().unwrap()).map(|entry| entry.unwrap().path());
    let texts = files.filter(|path| path.extension().is_some_and(|end| end == "txt" || end == "md"));
    let altered: Vec<_> = texts.flat_map(|path| alterations(&std::fs::read_to_string(path).unwrap())).collect();
    let missed: Vec<_> = altered.iter().filter(|(_, text)| is_clean(&audit(text))).collect();
    missed.iter().for_each(|(line, text)| println!("no finding, and {:?}: {line}", audit(text).outcome()));
    let caught = altered.len() - missed.len();
    println!("{caught} of {} changed results caught", altered.len());
    (caught, altered.len())
}

#[test]
fn changed_results_in_the_corpus_are_caught() {
    let (caught, made) = caught_in(&[Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus/clean")]);
    assert!(made >= 20 && 100 * caught >= 95 * made);
}

#[test]
fn changed_results_in_filed_exhibits_are_caught() {
    let exhibits = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/exhibits");
    if exhibits.exists() {
        let (caught, made) = caught_in(&[exhibits.join("core"), exhibits.join("text")]);
        assert!(made >= 20 && 100 * caught >= 95 * made);
    }
}
