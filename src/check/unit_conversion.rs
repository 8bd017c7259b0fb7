//! The `unit-conversion` rule.

use super::{Case, Rule};
use crate::outcome::Finding;
use crate::trace::Formula;

pub const RULE: Rule = Rule {
    name: "unit-conversion",
    summary: "A quantity restated in another unit has a different value",
    manual: "Reports give a power in dBm and again in mW, a gain in dBi and again as a number, or a density in mW/cm² \
        and again in W/m². Both figures must be the same quantity, within the rounding of each.",
    example: "`14 dBm (35.12 mW)`: 14 dBm is 25.12 mW.",
    reference: Some("P(mW) = 10^(P(dBm)/10); G = 10^(G(dBi)/10); dBi = dBd + 2.15; 1 mW/cm² = 10 W/m²"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    case.miscalculations(&[Formula::Conversion], |step| case.source_of(step))
}
