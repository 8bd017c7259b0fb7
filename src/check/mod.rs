//! The rules: a device in, findings out. Nothing here parses text, or doubts the reading.

mod applicability;
mod band;
mod case;
mod clause;
mod finding;
mod gains;
mod identity;
mod inconsistent;
mod miscalculation;
mod missing_radio;
mod quoted_table;
mod simultaneous;
mod total;
mod tune_up;
mod unit_label;
mod verdict;

use case::Case;

use crate::build::Model;
use crate::document::Gap;
use crate::identity::FccId;
pub use crate::manual::Rule;
use crate::outcome::Finding;
use crate::relations::pages;

pub const RULES: &[Rule] = &[
    pages::UNIT_CONVERSION,
    unit_label::RULE,
    tune_up::RULE,
    pages::DUTY_CYCLE,
    pages::EIRP,
    pages::DIRECTIONAL_GAIN,
    pages::FIELD_STRENGTH,
    pages::EXCLUSION_VALUE,
    pages::THRESHOLD,
    pages::ESTIMATED_SAR,
    pages::POWER_DENSITY,
    pages::SAFE_DISTANCE,
    pages::LIMIT,
    pages::RATIO,
    pages::TOTAL,
    pages::ARITHMETIC,
    quoted_table::RULE,
    clause::RULE,
    applicability::RULE,
    band::RULE,
    inconsistent::RULE,
    missing_radio::RULE,
    simultaneous::RULE,
    identity::RULE,
    verdict::RULE,
    crate::filing::compare::POWER_NOT_COVERED,
    crate::filing::compare::GAIN_MISMATCH,
    crate::filing::compare::SEPARATION,
];

/// `verdict` comes last, since it reports only the failures that no other finding explains.
const CHECKS: &[fn(&Case<'_>) -> Vec<Finding>] = &[
    miscalculation::check,
    unit_label::check,
    tune_up::check,
    gains::check,
    quoted_table::check,
    clause::check,
    applicability::check,
    band::check,
    inconsistent::check,
    missing_radio::check,
    total::check,
    simultaneous::check,
    identity::check,
    verdict::check,
];

/// The findings of every rule, in the order of the document.
pub fn findings<'a>(model: &'a Model<'a>, fcc_ids: &'a [&'a FccId], gaps: &'a [&'a Gap]) -> Vec<Finding> {
    let case = Case::new(model, fcc_ids, gaps);
    let mut findings: Vec<_> = CHECKS.iter().flat_map(|check| check(&case)).map(Finding::allowing_for_ocr).collect();
    findings.sort_by_key(|finding| {
        let place = &finding.location.place;
        (place.page, place.line, place.bounds.map(|it| it.top as u32))
    });
    // A cell that is merged over several rows is wrong once.
    findings.dedup_by(|next, first| {
        (&next.rule, &next.location, next.severity) == (&first.rule, &first.location, first.severity)
    });
    findings
}
