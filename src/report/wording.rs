//! The words and number formats that the reports share. A document's text passes through here unescaped.

use super::{Reviewed, Tally};
use crate::filing::{self, Filing};
use crate::outcome::{Audit, Effect, Finding, Location, Severity, Status, Sum, Value};

/// Enough to compare with any printed figure, without the noise of the arithmetic.
pub const COMPUTED_DIGITS: usize = 4;
/// Said of what is unread, but not material.
pub const IMMATERIAL: &str = "it could not change the verdict";

/// Reads as "1 figure" or "2 figures".
pub fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// Reads as "a, b and c".
pub fn listed<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    match Vec::from_iter(parts).split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        only => only.map_or("", |(last, _)| last).to_owned(),
    }
}

pub fn severity(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    }
}

/// As JSON names it.
pub fn status(status: Status) -> &'static str {
    match status {
        Status::Audited => "audited",
        Status::Unread => "unread",
        Status::NotAnExhibit => "not-an-exhibit",
        Status::Failed => "failed",
    }
}

/// `value` to so many significant digits, without trailing zeros.
pub fn number(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    let is_ordinary = rounded == 0.0 || (1e-7..1e9).contains(&rounded.abs());
    if is_ordinary { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// A unit of the JSON as it is printed.
pub fn unit(ascii: &str) -> String {
    ascii.replace("m2", "m²").replace("uV", "µV").replace("uW", "µW")
}

pub fn computed(value: &Value) -> String {
    format!("{} {}", number(value.value, COMPUTED_DIGITS), unit(&value.unit)).trim_end().to_owned()
}

/// Reads as "Wi-Fi + Bluetooth".
pub fn radios_of(sum: &Sum) -> String {
    if sum.radios.is_empty() { "Together".to_owned() } else { sum.radios.join(" + ") }
}

/// Reads as "sum, FCC".
pub fn method_of(sum: &Sum) -> String {
    format!("sum, {}", sum.regulator.to_uppercase())
}

/// A ratio as a percentage, with more digits close to the limit, where they matter.
pub fn share(ratio: f64) -> String {
    match ratio * 100.0 {
        percent if percent < 0.01 => "< 0.01 %".to_owned(),
        percent if percent < 10.0 => format!("{} %", number(percent, 2)),
        percent if (99.0..101.0).contains(&percent) => format!("{} %", number(percent, 5)),
        percent => format!("{} %", number(percent, 3)),
    }
}

/// The recomputation with the clause that it follows.
pub fn working(arithmetic: Option<&str>, clause: Option<&str>) -> Option<String> {
    match (arithmetic, clause) {
        (Some(arithmetic), Some(clause)) => Some(format!("{arithmetic} ({clause})")),
        _ => arithmetic.or(clause).map(str::to_owned),
    }
}

/// Reads as "overstates exposure; the device still passes, at 1.2 % of the limit".
pub fn impact(finding: &Finding) -> Option<String> {
    let effect = finding.effect.map(|effect| match effect {
        Effect::Understates => "understates exposure",
        Effect::Overstates => "overstates exposure",
    });
    let parts: Vec<_> = effect.into_iter().chain(finding.consequence.as_deref()).collect();
    (!parts.is_empty()).then(|| parts.join("; "))
}

/// What there is to say after a finding's message, in reading order. `inputs` are the related locations to name.
pub fn remarks<'a>(finding: &Finding, inputs: impl IntoIterator<Item = &'a Location>) -> Vec<String> {
    let inputs: Vec<_> = inputs.into_iter().map(|input| mention_from(input, &finding.location)).collect();
    let remarks = [
        working(finding.arithmetic.as_deref(), finding.clause.as_deref()),
        (!inputs.is_empty()).then(|| inputs.join("; ")),
        finding.cause.as_ref().map(|cause| format!("likely cause: {cause}")),
        impact(finding),
        finding.caveat.clone(),
    ];
    remarks.into_iter().flatten().collect()
}

/// `text` with a capital, unless it starts with a symbol such as "dBm" or "e.i.r.p.".
pub fn capitalised(text: &str) -> String {
    let first_word = text.split([' ', ',', ':']).next().unwrap_or_default();
    let is_word = first_word.chars().all(|character| character.is_ascii_lowercase() || character == '-');
    let is_symbol = first_word != "a" && first_word.len() < 2 || matches!(first_word, "mm" | "cm");
    match text.split_at_checked(1) {
        Some((initial, rest)) if is_word && !is_symbol => initial.to_uppercase() + rest,
        _ => text.to_owned(),
    }
}

/// `text` with a capital and a full stop.
pub fn sentence(text: &str) -> String {
    let text = capitalised(text.trim());
    if text.ends_with(['.', '?']) { text } else { text + "." }
}

/// A document's result in a phrase. It says no more than the severities and the coverage do.
pub fn verdict(audit: &Audit) -> String {
    match audit.status {
        Status::NotAnExhibit => "Not an RF exposure exhibit".to_owned(),
        Status::Failed => "The file could not be read".to_owned(),
        status => verdict_on(&Tally::of(audit), status == Status::Audited && audit.coverage.complete),
    }
}

pub fn verdict_of(filing: &Filing) -> String {
    let tally = Reviewed::Filing(filing).tally();
    match (filing.status, tally.errors + tally.warnings) {
        (filing::Status::Failed, _) => "The filing could not be read".to_owned(),
        (filing::Status::NoExhibit, 0) => "No RF exposure exhibit was found".to_owned(),
        (filing::Status::SarReport, 0) => "A SAR measurement report: check it by hand".to_owned(),
        _ => verdict_on(&tally, filing.is_complete()),
    }
}

fn verdict_on(tally: &Tally, is_complete: bool) -> String {
    match (tally.errors, tally.warnings, is_complete) {
        (1.., ..) => "The conclusion is wrong or unsupported".to_owned(),
        (_, 0, false) => "Incomplete: check the rest by hand".to_owned(),
        (_, 0, true) if tally.waived > 0 => "Verified, but for what is waived".to_owned(),
        (_, 0, true) => "Verified: no mistake found".to_owned(),
        (_, warnings, false) => format!("{}, and more to check by hand", count(warnings, "mistake")),
        (_, 1, true) => "1 mistake, which does not change the conclusion".to_owned(),
        (_, warnings, true) => format!("{warnings} mistakes, which do not change the conclusion"),
    }
}

/// The greatest recomputed share of a limit, of any transmitter or sum.
pub fn highest_ratio(audit: &Audit) -> Option<f64> {
    let evaluations = audit.evaluations.iter().filter_map(|evaluation| evaluation.ratio);
    evaluations.chain(audit.sums.iter().map(|sum| sum.ratio)).reduce(f64::max)
}

/// The last part of a path, which says nothing of the machine that it is on.
pub fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).find(|part| !part.is_empty()).unwrap_or(path)
}

/// Reads as "page 2", or "manual.pdf, page 2" where the location names its document.
pub fn place(location: &Location) -> String {
    match &location.file {
        Some(file) => format!("{}, {}", file_name(file), location.place),
        None => location.place.to_string(),
    }
}

/// Reads as "distance: 20 cm (page 1)".
pub fn mention(location: &Location) -> String {
    mention_at(location, &place(location))
}

/// The same, naming the document only if it is not that of `from`.
pub fn mention_from(location: &Location, from: &Location) -> String {
    if location.file == from.file { mention_at(location, &location.place.to_string()) } else { mention(location) }
}

pub fn mention_at(location: &Location, place: &str) -> String {
    let label = location.label.as_ref().map(|label| format!("{label}: ")).unwrap_or_default();
    format!("{label}{} ({place})", location.text)
}

/// Why a file has no verdict, if it has none.
pub fn obstacle(audit: &Audit) -> Option<String> {
    let (status, usual_reason) = match audit.status {
        Status::Audited => return None,
        Status::Unread => ("incomplete", "it looks like an exhibit, but no calculation could be read"),
        Status::NotAnExhibit => ("not an exhibit", "it holds no RF exposure calculation"),
        Status::Failed => ("failed", "the file could not be read"),
    };
    Some(format!("{status}: {}", audit.reason.as_deref().unwrap_or(usual_reason)))
}

/// Why no exhibit was held against the rest of a filing, if none was.
pub fn obstacle_to(filing: &Filing) -> Option<String> {
    let usual_reason = match filing.status {
        filing::Status::Reviewed => return None,
        filing::Status::Unread => "no calculation could be read from its exhibit",
        filing::Status::SarReport => "its exhibit is a SAR measurement report",
        filing::Status::NoExhibit => "it has no RF exposure exhibit",
        filing::Status::Failed => "it could not be opened",
    };
    Some(filing.reason.as_deref().unwrap_or(usual_reason).to_owned())
}

/// What an answer rests on, as a sentence. It is empty where that is only the obstacle to the whole filing.
pub fn grounds(question: &filing::Question, filing: &Filing) -> String {
    if filing.reason.as_ref() == Some(&question.reason) { String::new() } else { sentence(&question.reason) }
}

pub fn why_unread(entry: &Location) -> &str {
    entry.reason.as_deref().unwrap_or("it took part in no check")
}

/// Reads as "6 figures checked, 1 unread".
pub fn coverage(audit: &Audit) -> String {
    let unchecked = &audit.coverage.unchecked;
    let (open, waived) = (audit.coverage.open().count(), unchecked.iter().filter(|it| it.waived.is_some()).count());
    let others = [(open, "unread"), (waived, "unread and waived"), (unchecked.len() - open - waived, "not needed")];
    let others = others.into_iter().filter(|(n, _)| *n > 0).map(|(n, fate)| format!(", {n} {fate}"));
    format!("{} checked{}", count(audit.coverage.checked, "figure"), String::from_iter(others))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_significant_digits() {
        let shown = [0.011_744_2, 2500.0, 123_456.0, 0.0, -2.751_49, 1.234_56e-12].map(|value| number(value, 4));
        assert_eq!(shown, ["0.01174", "2500", "123500", "0", "-2.751", "1.235e-12"]);
    }

    #[test]
    fn a_share_near_the_limit_shows_which_side_it_is_on() {
        assert_eq!([0.9996, 1.0004, 0.011_74, 1e-6].map(share), ["99.96 %", "100.04 %", "1.2 %", "< 0.01 %"]);
    }

    #[test]
    fn words_take_a_capital_and_symbols_keep_their_case() {
        let texts = ["tune-up is", "a sum", "mW is", "e.i.r.p. is", "f is", "π is", ""];
        assert_eq!(texts.map(capitalised), ["Tune-up is", "A sum", "mW is", "e.i.r.p. is", "f is", "π is", ""]);
    }

    #[test]
    fn an_incomplete_audit_is_neither_verified_nor_said_to_keep_its_conclusion() {
        let mut audit = crate::report::examples::incomplete();
        assert_eq!(verdict(&audit), "Incomplete: check the rest by hand");
        audit.findings.push(crate::report::examples::finding());
        assert_eq!(verdict(&audit), "1 mistake, and more to check by hand");
    }
}
