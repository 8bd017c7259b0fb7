//! The `exclusion-value` rule.

use super::Rule;

pub const RULE: Rule = Rule {
    name: "exclusion-value",
    summary: "The SAR test exclusion value is wrong",
    manual: "The value is (P/d)·√f, in mW, mm and GHz. It is accepted with or without the clause's rounding of P and \
        d, and with a distance under 5 mm counted as 5 mm.",
    example: "0.063 mW at 5 mm and 2.44 GHz is given as 0.197; it is 0.0197.",
    reference: Some("KDB 447498 D01 v06, 4.3.1 a)"),
};
