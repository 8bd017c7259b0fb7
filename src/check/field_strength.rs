//! The `field-strength` rule.

use super::{Case, Rule};
use crate::outcome::Finding;
use crate::trace::Formula;

pub const RULE: Rule = Rule {
    name: "field-strength",
    summary: "A field strength and a radiated power disagree",
    manual: "In the far field, EIRP = (E·d)²/30. The rule checks a power that is derived from a measured field \
        strength, and an E- or H-field that is derived from a power. The constants 104.7 to 104.8 dB are all \
        accepted.",
    example: "`95.2 dBµV/m at 3 m` is given as 10 dBm; it is 0 dBm.",
    reference: Some("KDB 412172 D01; EN 62311 Annex A"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    case.miscalculations(&[Formula::PowerFromField, Formula::Field], |step| match step.way.formula {
        Formula::Field => format!("√(30 × {}) / {}", case.linear_power(step), case.distance(step)),
        _ => case.power(step),
    })
}
