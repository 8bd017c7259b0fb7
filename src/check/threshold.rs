//! The `threshold` rule.

use super::{Case, Rule};
use crate::outcome::Finding;
use crate::trace::Formula;

pub const RULE: Rule = Rule {
    name: "threshold",
    summary: "A power threshold is wrong",
    manual: "The power up to which a method excludes or exempts a transmitter depends on frequency and distance. The \
        rule recomputes it under the rulebooks that the report cites. Whole-milliwatt values of the published \
        tables are accepted.",
    example: "The threshold at 2480 MHz and 5 mm is given as 19.05 mW; 3.0 × 5 / √2.48 is 9.53 mW.",
    reference: Some("KDB 447498 D01 v06, 4.3.1; 47 CFR 1.1307(b)(3); RSS-102; EN 62479"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    case.miscalculations(&[Formula::Threshold], |step| format!("the threshold{}", case.at_point(step)))
}
