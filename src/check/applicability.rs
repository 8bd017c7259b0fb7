//! The `applicability` rule.

use super::Rule;

pub const RULE: Rule = Rule {
    name: "applicability",
    summary: "A method is used outside its range, or on the wrong power",
    manual: "Each method holds for a range of frequencies and distances, and names the power to which it applies. MPE \
        cannot stand in for SAR within 20 cm below 6 GHz, and the SAR-based exemption takes the greater of \
        conducted power and ERP.",
    example: "A power density is worked out at 1 cm for a 2441 MHz radio.",
    reference: Some("47 CFR 1.1310(d) and 1.1307(b)(3); KDB 447498 D01 v06, 4.3.1"),
};
