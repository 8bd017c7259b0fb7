//! The `unit-label` rule.

use super::Rule;

pub const RULE: Rule = Rule {
    name: "unit-label",
    summary: "A right number stands under a wrong unit",
    manual: "The figure follows from its inputs, or is the right limit, only when it is read in another unit than the \
        one printed. A reader who trusts the unit is off by a factor of ten or more.",
    example: "`Limit: 0.293 mW/m²` at 440 MHz: f/1500 gives mW/cm².",
    reference: Some("47 CFR 1.1310 Table 1; OET Bulletin 65"),
};
