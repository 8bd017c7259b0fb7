//! The words and number formats that the reports share. A document's text passes through here unescaped.

use super::Tally;
use crate::outcome::{Audit, Effect, Evaluation, Finding, Location, Severity, Status, Value};

/// Enough to compare with any printed figure, without the noise of the arithmetic.
const COMPUTED_DIGITS: usize = 4;
/// More than a report prints, so that its own figures appear whole.
const STATED_DIGITS: usize = 8;

/// Reads as "1 figure" or "2 figures".
pub fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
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
fn number(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    let is_ordinary = rounded == 0.0 || (1e-7..1e9).contains(&rounded.abs());
    if is_ordinary { format!("{rounded}") } else { format!("{rounded:e}") }
}

fn with_unit(number: &str, unit: &str) -> String {
    let unit = unit.replace("m2", "m²").replace("uV", "µV").replace("uW", "µW");
    format!("{number} {unit}").trim_end().to_owned()
}

pub fn computed(value: &Value) -> String {
    with_unit(&number(value.value, COMPUTED_DIGITS), &value.unit)
}

/// With the zeros that the report prints, where `printed` starts with that very number.
fn stated(value: &Value, printed: &str) -> String {
    let digits = printed.split(|character: char| !character.is_ascii_digit() && character != '.').next();
    let as_printed = digits.filter(|digits| digits.parse() == Ok(value.value));
    with_unit(as_printed.unwrap_or(&number(value.value, STATED_DIGITS)), &value.unit)
}

/// The headings of [`comparison`].
const COMPARISON: [&str; 9] =
    ["Radio", "MHz", "Method", "Stated", "Recomputed", "Limit", "Of limit", "Margin", "Result"];

/// Whether a column of the comparison holds numbers, which align to the right.
pub fn is_numeric(heading: &str) -> bool {
    !matches!(heading, "Radio" | "Method" | "Result")
}

/// A row for each evaluation under a row of headings, without the columns that are empty throughout.
pub fn comparison_table(evaluations: &[Evaluation]) -> (Vec<&'static str>, Vec<Vec<String>>) {
    let rows: Vec<_> = evaluations.iter().map(comparison).collect();
    let is_filled = |column: &usize| rows.iter().any(|row| !row[*column].is_empty());
    let columns: Vec<_> = (0..COMPARISON.len()).filter(is_filled).collect();
    let cells = rows.iter().map(|row| columns.iter().map(|&column| row[column].clone()).collect());
    (columns.iter().map(|&column| COMPARISON[column]).collect(), cells.collect())
}

/// An evaluation as a row of stated against recomputed values. What is unknown is empty.
fn comparison(evaluation: &Evaluation) -> [String; 9] {
    [
        evaluation.radio.clone(),
        evaluation.frequency_mhz.map(|mhz| number(mhz, 6)),
        Some(evaluation.method.clone()),
        evaluation.stated.as_ref().map(|value| stated(value, &evaluation.location.text)),
        evaluation.recomputed.as_ref().map(computed),
        evaluation.limit.as_ref().map(computed),
        evaluation.ratio.map(share),
        evaluation.ratio.filter(|ratio| *ratio > 0.0).map(margin),
        evaluation.passes.map(|passes| if passes { "pass" } else { "FAIL" }.to_owned()),
    ]
    .map(Option::unwrap_or_default)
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

/// How far the power could rise before it meets the limit.
fn margin(ratio: f64) -> String {
    format!("{:.1} dB", 10.0 * ratio.recip().log10())
}

/// The recomputation with the clause that it follows.
fn working(finding: &Finding) -> Option<String> {
    match (&finding.arithmetic, &finding.clause) {
        (Some(arithmetic), Some(clause)) => Some(format!("{arithmetic} ({clause})")),
        (arithmetic, clause) => arithmetic.clone().or_else(|| clause.clone()),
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
    let inputs: Vec<_> = inputs.into_iter().map(mention).collect();
    let remarks = [
        working(finding),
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

/// A document's result in a phrase. It says no more than the severities do.
pub fn verdict(audit: &Audit) -> String {
    let tally = Tally::of(audit);
    match (audit.status, tally.errors, tally.warnings) {
        (_, 1.., _) => "The conclusion is wrong or unsupported".to_owned(),
        (Status::Unread, ..) => "Unread: check it by hand".to_owned(),
        (Status::NotAnExhibit, ..) => "Not an RF exposure exhibit".to_owned(),
        (Status::Failed, ..) => "The file could not be read".to_owned(),
        (Status::Audited, _, 0) if tally.waived > 0 => "No mistake found but those waived".to_owned(),
        (Status::Audited, _, 0) => "No mistake found".to_owned(),
        (Status::Audited, _, 1) => "1 mistake, which does not change the conclusion".to_owned(),
        (Status::Audited, _, warnings) => format!("{warnings} mistakes, which do not change the conclusion"),
    }
}

/// Reads as "distance: 20 cm (page 1)".
pub fn mention(location: &Location) -> String {
    let label = location.label.as_ref().map(|label| format!("{label}: ")).unwrap_or_default();
    format!("{label}{} ({})", location.text, location.place)
}

/// Why a file has no verdict, if it has none.
pub fn obstacle(audit: &Audit) -> Option<String> {
    let (status, usual_reason) = match audit.status {
        Status::Audited => return None,
        Status::Unread => ("unread", "it looks like an exhibit, but no calculation could be read"),
        Status::NotAnExhibit => ("not an exhibit", "it holds no RF exposure calculation"),
        Status::Failed => ("failed", "the file could not be read"),
    };
    Some(format!("{status}: {}", audit.reason.as_deref().unwrap_or(usual_reason)))
}

/// The unchecked figures, by the place that they share.
pub fn by_place(figures: &[Location]) -> Vec<(String, Vec<&str>)> {
    let groups = figures.chunk_by(|a, b| a.place.to_string() == b.place.to_string());
    groups.map(|group| (group[0].place.to_string(), group.iter().map(|figure| &*figure.text).collect())).collect()
}

/// Reads as "6 figures checked, 1 not checked".
pub fn coverage(audit: &Audit) -> String {
    let checked = count(audit.coverage.checked, "figure");
    match audit.coverage.unchecked.len() {
        0 => format!("{checked} checked"),
        unchecked => format!("{checked} checked, {unchecked} not checked"),
    }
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
    fn a_stated_value_keeps_its_printed_zeros() {
        let value = Value { value: 0.62, unit: "W/m2".to_owned() };
        assert_eq!(
            ["0.620", "0.620W/m^2", "6.2E-1"].map(|text| stated(&value, text)),
            ["0.620 W/m²", "0.620 W/m²", "0.62 W/m²"]
        );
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
    fn the_margin_is_negative_over_the_limit() {
        assert_eq!([0.5, 1.0, 10.0].map(margin), ["3.0 dB", "0.0 dB", "-10.0 dB"]);
    }
}
