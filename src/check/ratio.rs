//! The `ratio` rule.

use super::{Case, Rule};
use crate::annotated::Role;
use crate::outcome::Finding;
use crate::trace::Formula;

pub const RULE: Rule = Rule {
    name: "ratio",
    summary: "A share of the limit or a margin is wrong",
    manual: "A ratio is the result over its limit, as a fraction or a percentage. A margin is the distance between \
        the two, in decibels or as a difference.",
    example: "0.0223 mW/cm² against 0.617 mW/cm² is given as 0.0223 of the limit; it is 0.0361.",
    reference: Some("KDB 447498 D01 v06, 7.2"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    let mut findings = case.miscalculations(&[Formula::Ratio, Formula::Margin], |step| match step.way.formula {
        Formula::Ratio => case.others(step).join(" / "),
        _ => case.others(step).join(" against "),
    });
    findings.extend(super::arithmetic::written(case, |role| role == Role::Ratio));
    findings
}
