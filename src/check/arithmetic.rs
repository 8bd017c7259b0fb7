//! The `arithmetic` rule.

use super::Rule;

pub const RULE: Rule = Rule {
    name: "arithmetic",
    summary: "A written-out expression does not give its printed result",
    manual: "Any calculation that is written with numbers is evaluated as written. Where lost brackets or flattened \
        exponents leave a choice, every reading is tried, and one that holds is enough.",
    example: "`0.4783 ms / 7.4783 ms = 0.64`; it is 0.064.",
    reference: None,
};
