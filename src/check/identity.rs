//! The `identity` rule.

use super::{Case, Rule};
use crate::outcome::{Finding, Severity};

pub const RULE: Rule = Rule {
    name: "identity",
    summary: "The FCC ID is not the same throughout",
    manual: "A report and its filing are for one FCC ID. Another one in a header or a conclusion is left over from a \
        template. The ID of a module that the document names as such is no fault.",
    example: "The cover gives 2ZZZZ-HUB2, and the running header 2ZZZZ-HUB1.",
    reference: Some("47 CFR 2.926"),
};

pub fn check(case: &Case<'_>) -> Vec<Finding> {
    let Some(first) = case.fcc_ids.first() else { return Vec::new() };
    // A line may end in the middle of an ID.
    let is_cut = |one: &str, other: &str| one.replace('-', "").starts_with(&other.replace('-', "")) && other.len() <= 6;
    let other = case
        .fcc_ids
        .iter()
        .find(|it| !it.is_same(&first.id) && !is_cut(&it.id, &first.id) && !is_cut(&first.id, &it.id));
    let finding = |other: &&crate::identity::FccId| {
        let message = format!("the FCC ID is {} here, but {} before", other.id, first.id);
        // Another grantee's ID is more likely that of a module than a leftover.
        let is_same_grantee = other.id.get(..3) == first.id.get(..3)
            && (!first.id.starts_with('2') || other.id.get(..5) == first.id.get(..5));
        let is_sure = is_same_grantee && !other.location.place.ocr && !first.location.place.ocr;
        let finding = Finding::new(
            RULE.name,
            if is_sure { Severity::Warning } else { Severity::Note },
            other.location.clone(),
            message,
        );
        Finding { related: vec![first.location.clone().labelled("first given")], ..finding }
    };
    other.map(finding).into_iter().collect()
}
