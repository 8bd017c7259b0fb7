//! Audits a few lines as an exhibit.

use rfaudit::{Audit, Options, Severity, Status};

pub fn audit(body: &str) -> Audit {
    rfaudit::audit("exhibit.txt", format!("RF exposure evaluation\n\n{body}\n").as_bytes(), &Options::default())
}

/// The rule and the quoted figure of each error and warning.
pub fn alarms(audit: &Audit) -> Vec<(&str, &str)> {
    let alarms = audit.findings.iter().filter(|finding| finding.severity != Severity::Note);
    alarms.map(|finding| (finding.rule.as_str(), finding.location.text.as_str())).collect()
}

/// Asserts a clean audit whose evaluations put these powers, in mW, into their formulas.
#[track_caller]
pub fn assert_clean(body: &str, assessed_mw: &[f64]) {
    let audit = audit(body);
    assert_eq!((audit.status, alarms(&audit)), (Status::Audited, vec![]));
    let read: Vec<f64> = audit.evaluations.iter().filter_map(|evaluation| evaluation.assessed_mw).collect();
    let are_close =
        read.len() == assessed_mw.len() && read.iter().zip(assessed_mw).all(|(a, b)| (a / b - 1.0).abs() < 0.01);
    assert!(are_close, "read {read:?}, not {assessed_mw:?}");
}
