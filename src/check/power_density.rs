//! The `power-density` rule.

use super::{Case, Rule};
use crate::outcome::Finding;
use crate::trace::Formula;

pub const RULE: Rule = Rule {
    name: "power-density",
    summary: "The power density does not follow from power, gain and distance",
    manual: "In the far field S = P·G / 4πR². A duty factor, a cable loss, several antennas and ground reflection are \
        allowed for where the report states them.",
    example: "25.12 mW with a gain of 2.35 at 20 cm is given as 0.1174 mW/cm²; it is 0.01174 mW/cm².",
    reference: Some("OET Bulletin 65, section 2"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    case.miscalculations(&[Formula::Density], |step| {
        format!("{} / (4π × ({})²)", case.linear_power(step), case.distance(step))
    })
}
