//! The `safe-distance` rule.

use super::{Case, Rule};
use crate::outcome::Finding;
use crate::trace::Formula;
use crate::units::brief;

pub const RULE: Rule = Rule {
    name: "safe-distance",
    summary: "A solved distance or a greatest allowed gain is wrong",
    manual: "Solving the power density for its limit gives the distance R = √(P·G / 4πS), or the gain G = 4πR²·S / P. \
        Such a figure is a result, so it may be under 20 cm.",
    example: "An EIRP of 38.7 W against 1 mW/cm² is given a distance of 17.6 cm; it is 55.5 cm.",
    reference: Some("OET Bulletin 65, section 2"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    case.miscalculations(&[Formula::SafeDistance, Formula::AllowedGain], |step| {
        let limit = step.way.others.first().map_or(0.0, |limit| limit.value.nominal);
        match step.way.formula {
            Formula::SafeDistance => format!("√({} / (4π × {} mW/cm²))", case.linear_power(step), brief(limit)),
            _ => format!("4π × ({})² × {} mW/cm² / {}", case.distance(step), brief(limit), case.linear_power(step)),
        }
    })
}
