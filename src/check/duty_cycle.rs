//! The `duty-cycle` rule.

use super::{Case, Rule};
use crate::annotated::Role;
use crate::outcome::Finding;
use crate::trace::Formula;

pub const RULE: Rule = Rule {
    name: "duty-cycle",
    summary: "A duty factor or a time-averaged power is wrong",
    manual: "The time-averaged power is the power while transmitting times the duty factor, and the duty factor is \
        the time on over the period.",
    example: "`2000 mW × 12.5 %` is given as 500 mW; it is 250 mW.",
    reference: Some("47 CFR 2.1091(d) and 2.1093(d), source-based time averaging"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    let mut findings = case.miscalculations(&[Formula::TimeAverage], |step| case.power(step));
    findings.extend(super::arithmetic::written(case, |role| role == Role::Duty));
    findings
}
