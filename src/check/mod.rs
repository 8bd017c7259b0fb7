//! The rules: a device in, findings out. Nothing here parses text.

mod applicability;
mod arithmetic;
mod band;
mod case;
mod clause;
mod duty_cycle;
mod eirp;
mod estimated_sar;
mod exclusion_value;
mod field_strength;
mod finding;
mod inconsistent;
mod limit;
mod power_density;
mod quoted_table;
mod ratio;
mod safe_distance;
mod threshold;
mod total;
mod tune_up;
mod unit_conversion;
mod unit_label;
mod verdict;
mod working;

use case::Case;

use crate::outcome::Finding;
use crate::trace::{Conclusion, Trace};

/// A check and its page in the manual.
#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    pub summary: &'static str,
    /// What is checked, and what is accepted.
    pub manual: &'static str,
    pub example: &'static str,
    pub reference: Option<&'static str>,
    check: fn(&Case<'_>) -> Vec<Finding>,
}

impl Rule {
    /// A rule whose findings come from a review of several documents.
    pub const fn of_filings(
        name: &'static str,
        summary: &'static str,
        manual: &'static str,
        example: &'static str,
    ) -> Self {
        Self { name, summary, manual, example, reference: None, check: |_| Vec::new() }
    }
}

pub const RULES: &[Rule] = &[
    unit_conversion::RULE,
    unit_label::RULE,
    tune_up::RULE,
    duty_cycle::RULE,
    eirp::RULE,
    field_strength::RULE,
    exclusion_value::RULE,
    threshold::RULE,
    estimated_sar::RULE,
    power_density::RULE,
    safe_distance::RULE,
    limit::RULE,
    ratio::RULE,
    total::RULE,
    arithmetic::RULE,
    quoted_table::RULE,
    clause::RULE,
    applicability::RULE,
    band::RULE,
    inconsistent::RULE,
    verdict::RULE,
    crate::filing::compare::POWER_NOT_COVERED,
    crate::filing::compare::GAIN_MISMATCH,
    crate::filing::compare::SEPARATION,
    Rule::of_filings(
        "missing-radio",
        "A radio that is tested or granted, and never evaluated",
        "Each radio of a filing's test reports and grants needs a row of the exhibit.",
        "Bluetooth is tested and granted, and the exhibit evaluates only Wi-Fi.",
    ),
    Rule::of_filings(
        "simultaneous",
        "Radios that transmit together with no sum",
        "The exhibit adds up the radios that transmit together, or says that none do.",
        "The test report says that Wi-Fi and LoRa transmit together, and the exhibit gives no sum.",
    ),
    Rule::of_filings(
        "identity",
        "FCC IDs that differ",
        "Every document of a filing gives the same FCC ID, apart from those of modules that it names as such.",
        "The exhibit gives 2ZZZZ-AB12, and the grant 2ZZZZ-AB21.",
    ),
];

/// The findings of every rule, in the order of the document.
pub fn findings(trace: &Trace<'_>) -> Vec<Finding> {
    let case = Case::new(trace);
    let of_rule = |rule: &Rule| {
        (rule.check)(&case)
            .into_iter()
            .map(|finding| Finding { rule: rule.name.to_owned(), ..finding })
            .collect::<Vec<_>>()
    };
    let mut findings: Vec<_> = RULES.iter().flat_map(of_rule).map(Finding::allowing_for_ocr).collect();
    findings.sort_by_key(|finding| {
        (
            finding.location.place.page,
            finding.location.place.line,
            finding.location.place.bounds.map(|it| it.top as u32),
        )
    });
    findings
}

/// Keeps the first finding of each table, and lists the others' places with it.
fn once_per_table<'a: 'c, 'c>(findings: impl Iterator<Item = (&'c Conclusion<'a>, Finding)>) -> Vec<Finding> {
    finding::merged(
        findings.map(|(conclusion, finding)| {
            (conclusion.record.table.map(|table| (table, finding.severity as u8)), finding)
        }),
    )
}
