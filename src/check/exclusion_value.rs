//! The `exclusion-value` rule.

use super::{Case, Rule};
use crate::outcome::Finding;
use crate::trace::Formula;
use crate::trace::Step;
use crate::units::brief;

pub const RULE: Rule = Rule {
    name: "exclusion-value",
    summary: "The SAR test exclusion value is wrong",
    manual: "The value is (P/d)·√f, in mW, mm and GHz. It is accepted with or without the clause's rounding of P and \
        d, and with a distance under 5 mm counted as 5 mm.",
    example: "0.063 mW at 5 mm and 2.44 GHz is given as 0.197; it is 0.0197.",
    reference: Some("KDB 447498 D01 v06, 4.3.1 a)"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    case.miscalculations(&[Formula::ExclusionValue], |step| working(case, step))
}

pub fn working(case: &Case<'_>, step: &Step<'_>) -> String {
    let ghz = step.way.frequency.map_or(0.0, |frequency| frequency.value.nominal / 1e3);
    let mm = step.way.distance.map_or(0.0, |distance| distance.value.nominal.max(5.0));
    format!("{} / {} mm × √{}", case.linear_power(step), brief(mm), brief(ghz))
}
