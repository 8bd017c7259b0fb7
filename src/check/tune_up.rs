//! The `tune-up` rule.

use super::Rule;

pub const RULE: Rule = Rule {
    name: "tune-up",
    summary: "The tune-up tolerance is added wrongly, exceeded or dropped",
    manual: "Exposure is assessed at the greatest power that production allows. The maximum must be the target plus \
        its tolerance, no measured power may lie above it, and later steps must start from it.",
    example: "A table lists `13±1` dBm and a maximum of 14 dBm, yet the power density follows from 13 dBm.",
    reference: Some("KDB 447498 D01 v06, 4.1 d) and 4.3.1"),
};
