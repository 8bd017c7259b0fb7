//! The `eirp` rule.

use super::{Case, Rule};
use crate::outcome::Finding;
use crate::trace::Formula;

pub const RULE: Rule = Rule {
    name: "eirp",
    summary: "An EIRP or ERP does not follow from power, gain and loss",
    manual: "EIRP is the power into the antenna times its gain, less any cable loss, for every antenna that \
        transmits. ERP is 2.15 dB less. A directional gain must follow from the gains of the antennas.",
    example: "20 dBm into a 3 dBi antenna is given as an ERP of 23 dBm; it is 20.85 dBm.",
    reference: Some("KDB 412172 D01; KDB 662911 D01"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    case.miscalculations(&[Formula::Radiated, Formula::PortSum, Formula::DirectionalGain], |step| {
        match step.way.formula {
            Formula::DirectionalGain => format!("10·log[(Σ 10^(G/20))² / n] of {}", case.others(step).join(", ")),
            _ => case.power(step),
        }
    })
}
