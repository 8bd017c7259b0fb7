//! The rules: a device in, findings out. Nothing here parses text.

mod applicability;
mod arithmetic;
mod band;
mod clause;
mod duty_cycle;
mod eirp;
mod estimated_sar;
mod exclusion_value;
mod field_strength;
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

/// A check and its page in the manual.
#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    pub summary: &'static str,
    /// What is checked, and what is accepted.
    pub manual: &'static str,
    pub example: &'static str,
    pub reference: Option<&'static str>,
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
];
