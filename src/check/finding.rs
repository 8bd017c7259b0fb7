//! Building a finding.

use std::collections::HashMap;
use std::hash::Hash;

use super::Rule;
use crate::outcome::{Finding, Severity, Value};
use crate::read::Span;
use crate::rules::{Limit, Sourcing};
use crate::units::Unit;

impl Finding {
    pub(super) fn warning(rule: &Rule, span: &Span, message: impl Into<String>) -> Self {
        Self::new(rule.name, Severity::Warning, span.location(), message)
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

    /// Says that a finding comes from a scan.
    pub(super) fn allowing_for_ocr(self) -> Self {
        let is_from_scan = self.related.iter().chain([&self.location]).any(|location| location.place.ocr);
        match is_from_scan {
            true => Self {
                caveat: Some("the text was recognised from a scan; check the figures on the page".to_owned()),
                ..self
            },
            false => self,
        }
    }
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
