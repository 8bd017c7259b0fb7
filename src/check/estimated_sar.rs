//! The `estimated-sar` rule.

use super::{Case, Rule};
use crate::outcome::Finding;
use crate::trace::Formula;

pub const RULE: Rule = Rule {
    name: "estimated-sar",
    summary: "An estimated SAR or a peak separation ratio is wrong",
    manual: "An antenna that is excluded from testing adds (P/d)·√f / 7.5 W/kg to a 1-g sum (18.75 for 10-g), or a \
        fixed value beyond 50 mm. The SPLSR of a pair is (SAR₁ + SAR₂)^1.5 / R.",
    example: "2.5 mW at 5 mm and 2.402 GHz is given as 0.77 W/kg; it is 0.103 W/kg.",
    reference: Some("KDB 447498 D01 v06, 4.3.2"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    case.miscalculations(&[Formula::EstimatedSar, Formula::Splsr], |step| match step.way.formula {
        Formula::Splsr => format!("({})^1.5 / {}", case.others(step).join(" + "), case.distance(step)),
        _ => format!("{} / 7.5", super::exclusion_value::working(case, step)),
    })
}
