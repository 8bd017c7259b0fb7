//! The `verdict` rule.

use super::Rule;

pub const RULE: Rule = Rule {
    name: "verdict",
    summary: "The conclusion does not follow from the figures",
    manual: "A report that concludes compliance must have every result within its limit, both as printed and as \
        recomputed from the primary inputs. Where another finding already explains the failure, that finding is \
        the error.",
    example: "An exclusion value of 3.4 is followed by `No SAR test is required`.",
    reference: Some("47 CFR 1.1307(b) and 1.1310"),
};
