//! The sum over radios that transmit together (KDB 447498 D01 4.3.2 and 7.2; 47 CFR 1.1307(b)(3)(ii)).

use super::{Input, Relation};
use crate::manual::Rule;
use crate::rules::Role;

pub const TOTAL: Rule = Rule {
    name: "total",
    summary: "A simultaneous-transmission sum is wrong or short of a radio",
    manual: "Radios that transmit together add their shares of their limits. The total must be the sum of its terms, \
             and each term must be a share that the report has worked out. A sum may leave out other modes of the \
        same radio, and radios that the report declares exclusive.",
    example: "`0.21 + 0.35 + 0.04` is given as 0.56; it is 0.60.",
    reference: Some("KDB 447498 D01 v06, 4.3.2 and 7.2; 47 CFR 1.1307(b)(3)(ii)"),
};

pub const RELATIONS: &[Relation] = &[Relation {
    rule: TOTAL.name,
    output: Some(Role::Total),
    inputs: &[Input::Terms],
    clause: "KDB 447498 D01 7.2",
    slips: |right, given| given.parts.iter().map(|term| ("a term was left out", right - *term)).collect(),
    ..Relation::PLAIN
}];
