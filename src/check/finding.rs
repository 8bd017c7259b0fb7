//! Building a finding.

use std::collections::HashMap;
use std::hash::Hash;

use crate::annotated::Span;
use crate::outcome::{Finding, Severity, Value};
use crate::rules::{Limit, Sourcing};
use crate::units::Unit;

impl Finding {
    /// The rule's name is filled in when the findings are gathered.
    pub(super) fn warning(span: &Span, message: impl Into<String>) -> Self {
        Self::new("", Severity::Warning, span.location(), message)
    }

    pub(super) fn with(mut self, label: &str, related: &Span) -> Self {
        self.related.push(related.labelled(label));
        self
    }

    pub(super) fn because(self, cause: &str) -> Self {
        Self { cause: Some(cause.to_owned()), ..self }
    }

    pub(super) fn expecting(self, base: f64, unit: Unit) -> Self {
        Self { expected: Some(Value::of(base, unit)).filter(|expected| expected.value.is_finite()), ..self }
    }

    /// Cites the rule that gives a limit. What rests on an unverified one is only a note.
    pub(super) fn under<Q>(self, limit: &Limit<'_, Q>) -> Self {
        let cited = Self { clause: Some(limit.clause.to_owned()), ..self };
        if limit.sourcing != Sourcing::Unverified {
            return cited;
        }
        let caveat = "this rests on a value that has not been verified against the regulation".to_owned();
        Self { severity: Severity::Note, caveat: Some(caveat), ..cited }
    }

    /// Says that a finding comes from a scan. One that a single misread digit explains is only a note.
    pub(super) fn allowing_for_ocr(self) -> Self {
        if !self.related.iter().chain([&self.location]).any(|location| location.place.ocr) {
            return self;
        }
        let is_one_digit_off =
            self.expected.as_ref().is_some_and(|right| is_one_digit_off(&self.location.text, right.value));
        let (severity, caveat) = match is_one_digit_off {
            true => (Severity::Note, "the text was recognised from a scan, and one misread digit would explain this"),
            false => (self.severity, "the text was recognised from a scan; check the figures on the page"),
        };
        Self { severity, caveat: Some(caveat.to_owned()), ..self }
    }
}

/// Whether a printed number differs from the right one in one digit, or only by a lost point or sign.
fn is_one_digit_off(printed: &str, right: f64) -> bool {
    let printed: String = printed.chars().take_while(|character| matches!(character, '0'..='9' | '.' | '-')).collect();
    let decimals = printed.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    (decimals..=decimals + 4).any(|places| strsim::levenshtein(&printed, &format!("{right:.places$}")) <= 1)
}

/// Keeps the first finding of each cause, with the places of the others. A finding without a cause stands alone.
pub fn merged<Cause: Eq + Hash>(findings: impl Iterator<Item = (Option<Cause>, Finding)>) -> Vec<Finding> {
    let (mut kept, mut first_of) = (Vec::<Finding>::new(), HashMap::new());
    for (cause, mut finding) in findings {
        let index = cause.map_or(kept.len(), |cause| *first_of.entry(cause).or_insert(kept.len()));
        match kept.get_mut(index) {
            Some(first) => {
                if finding.severity > first.severity {
                    (first.severity, first.consequence) = (finding.severity, finding.consequence);
                }
                finding.location.label = Some("likewise".to_owned());
                first.related.push(finding.location);
            }
            None => kept.push(finding),
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misread_digit_is_told_from_a_slip() {
        assert!(
            is_one_digit_off("0.896", 0.3964) && is_one_digit_off("251", 2.512) && is_one_digit_off("2.30 dBm", -2.3)
        );
        assert!(!is_one_digit_off("1.245", 0.791));
    }
}
