//! The `clause` rule.

use super::Rule;

pub const RULE: Rule = Rule {
    name: "clause",
    summary: "A cited clause is not the one applied, does not exist, or is misdescribed",
    manual: "A reviewer follows the citations to check the method. The rule finds steps of 4.3.1 that do not exist or \
        are not the ones computed, rule parts and SAR masses under the wrong name, and KDB 447498 v06 mixed with \
        D04. An older edition is no mistake.",
    example: "`2.1091 Portable devices`: 2.1091 covers mobile devices, and 2.1093 portable ones.",
    reference: Some("47 CFR 2.1091 and 2.1093; KDB 447498 D01 v06 and D04"),
};
