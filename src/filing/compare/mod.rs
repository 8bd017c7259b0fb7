//! The rules between documents, a file for each. They hold what was read against the exhibit's device.

mod case;
mod gain;
mod identity;
mod missing_radio;
mod power;
mod separation;
mod shortfall;
mod simultaneous;

pub use case::{Case, Row};

use super::Topic;
use crate::check::Rule;
use crate::outcome::Finding;

pub const POWER_NOT_COVERED: Rule = power::RULE;
pub const GAIN_MISMATCH: Rule = gain::RULE;
pub const SEPARATION: Rule = separation::RULE;

/// What one rule makes of a filing.
#[derive(Debug, Default)]
pub struct Comparison {
    pub findings: Vec<Finding>,
    /// What could not be compared. With any of these, the answer is no yes.
    pub missing: Vec<String>,
    /// What a yes would rest on.
    pub agreed: String,
}

/// A rule that also applies within a report takes over that rule's findings from `within`, to add the other documents.
pub fn compare(topic: Topic, case: &Case<'_>, within: Vec<Finding>) -> Comparison {
    match topic {
        Topic::Identity => identity::compare(case, within),
        _ if case.rows.is_empty() => Comparison { findings: within, ..Comparison::default() },
        Topic::Arithmetic => Comparison { findings: within, ..Comparison::default() },
        Topic::Power => power::compare(case),
        Topic::Gain => gain::compare(case),
        Topic::Radios => missing_radio::compare(case, within),
        Topic::Simultaneous => simultaneous::compare(case, within),
        Topic::Distance => separation::compare(case),
    }
}

/// Reads as "a, b and c". What is repeated stands once.
pub fn listed<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    let mut distinct: Vec<String> = Vec::new();
    for item in items {
        if !distinct.iter().any(|known| known == item.as_ref()) {
            distinct.push(item.as_ref().to_owned());
        }
    }
    match distinct.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => distinct.concat(),
    }
}

/// Decibels, to the two places that reports print.
pub fn decibels(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}
