//! The `quoted-table` rule.

use super::Rule;

pub const RULE: Rule = Rule {
    name: "quoted-table",
    summary: "A cell of a quoted regulatory table is wrong",
    manual: "Most reports reprint the limits or thresholds that they apply. Each cell is compared with the \
        regulation, since a wrong one tends to live on in a lab's template.",
    example: "The public limit for 1.34–30 MHz is quoted as 180/f; it is 180/f².",
    reference: Some("47 CFR 1.1310 Table 1; KDB 447498 D01 Appendices A and B; RSS-102; 1999/519/EC"),
};
