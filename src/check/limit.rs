//! The `limit` rule.

use super::Rule;

pub const RULE: Rule = Rule {
    name: "limit",
    summary: "The limit belongs to another frequency, tier, regulator or quantity",
    manual: "A result must be held against the limit for its own frequency and tier, under the regulator that the \
        report cites for it. A limit taken at the lower edge of the band is accepted. A sum of ratios is held \
        against 1, and a sum of SAR values against the SAR limit.",
    example: "The public limit at 915 MHz is given as 1.0 mW/cm²; f/1500 is 0.61 mW/cm².",
    reference: Some("47 CFR 1.1310; RSS-102; 1999/519/EC"),
};
