//! The `inconsistent` rule.

use super::Rule;

pub const RULE: Rule = Rule {
    name: "inconsistent",
    summary: "One quantity of one radio is stated differently in two places",
    manual: "A power, gain, frequency or result that the report states twice must be the same both times. The rule \
        also finds headings that are swapped over their columns.",
    example: "The conducted power is 2.30 dBm in the text and 3.90 dBm in the table.",
    reference: None,
};
