//! The `arithmetic` rule.

use super::{Case, Rule};
use crate::annotated::Role;
use crate::outcome::Finding;
use crate::trace::{Formula, Step};

pub const RULE: Rule = Rule {
    name: "arithmetic",
    summary: "A written-out expression does not give its printed result",
    manual: "Any calculation that is written with numbers is evaluated as written. Where lost brackets or flattened \
        exponents leave a choice, every reading is tried, and one that holds is enough.",
    example: "`0.4783 ms / 7.4783 ms = 0.64`; it is 0.064.",
    reference: None,
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    written(case, |role| !matches!(role, Role::Total | Role::Ratio | Role::Duty))
}

/// The equations that fail, of those whose result has such a role.
pub fn written(case: &Case<'_>, is_wanted: impl Fn(Role) -> bool) -> Vec<Finding> {
    let finding = |step: &Step<'_>| {
        let Formula::Written(index) = step.way.formula else { return None };
        let expression = &case.device.equations[index].expression;
        let finding =
            Finding { related: vec![expression.labelled("expression")], ..case.mismatch(step, &expression.quote()) };
        is_wanted(case.device[step.figure].role).then_some(finding)
    };
    case.trace.mistakes().filter(|step| !step.is_mislabel()).filter_map(finding).collect()
}
