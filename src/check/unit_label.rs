//! The `unit-label` rule.

use super::{Case, Rule};
use crate::outcome::Finding;
use crate::rules::Cue;
use crate::trace::{Slip, Step};
use crate::units::Unit;

pub const RULE: Rule = Rule {
    name: "unit-label",
    summary: "A right number stands under a wrong unit",
    manual: "The figure follows from its inputs, or is the right limit, only when it is read in another unit than the \
        one printed. A reader who trusts the unit is off by a factor of ten or more.",
    example: "`Limit: 0.293 mW/m²` at 440 MHz: f/1500 gives mW/cm².",
    reference: Some("47 CFR 1.1310 Table 1; OET Bulletin 65"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    let mislabels: Vec<_> = case.trace.mistakes().filter(|step| step.is_mislabel()).collect();
    case.once_per_cause(&mislabels, |step| finding(case, step))
}

fn finding(case: &Case<'_>, step: &Step<'_>) -> Finding {
    let figure = &case.device[step.figure];
    let message = match step.slip {
        Some(Slip::OtherUnit(Unit::Numeric)) => format!("{} {figure} is right only as a plain ratio", figure.name()),
        Some(Slip::OtherUnit(unit)) => format!("{} {figure} is right only in {}", figure.name(), unit.symbol()),
        _ if figure.says(Cue::Erp) => format!("{figure} is called an ERP, but is the EIRP"),
        _ => format!("{figure} is called an EIRP, but is the ERP"),
    };
    let mut finding = case.mismatch(step, &format!("the {}", figure.name()));
    finding.related.extend(figure.heading.iter().map(|heading| heading.labelled("heading")));
    Finding { message, ..finding }
}
