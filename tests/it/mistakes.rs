//! What the corpus, saved-form and generator tests ask of an audit.

use rfaudit::{Audit, Finding, Severity};

/// The errors and warnings. Notes are judgement calls, so these tests neither require nor forbid them.
pub fn mistakes(audit: &Audit) -> Vec<&Finding> {
    audit.findings.iter().filter(|finding| finding.severity != Severity::Note).collect()
}

/// Whether the finding points at `figure` as a whole: `0.53 mW` quotes 0.53, but `10.53` and `0.531` do not.
pub fn quotes(finding: &Finding, figure: &str) -> bool {
    let text = finding.location.text.replace('−', "-");
    text.match_indices(figure).any(|(start, _)| {
        let (before, after) = (&text[..start], &text[start + figure.len()..]);
        let after = after.strip_prefix('.').unwrap_or(after);
        !before.ends_with(|c: char| c.is_ascii_digit() || c == '.') && !after.starts_with(|c: char| c.is_ascii_digit())
    })
}

pub fn describe(finding: &Finding) -> String {
    let Finding { severity, rule, location, message, .. } = finding;
    format!("{severity:?}[{rule}] at {:?} ({}): {message}", location.text, location.place)
}
