//! The `verdict` rule.

use super::{Case, Rule};
use crate::annotated::{Claim, FigureId, Origin, Role, Sum};
use crate::outcome::{Finding, Severity};
use crate::rules::Cue;
use crate::trace::{Conclusion, Formula};
use crate::units::{Dimension, brief};

pub const RULE: Rule = Rule {
    name: "verdict",
    summary: "The conclusion does not follow from the figures",
    manual: "A report that concludes compliance must have every result within its limit, both as printed and as \
        recomputed from the primary inputs. Where another finding already explains the failure, that finding is \
        the error.",
    example: "An exclusion value of 3.4 is followed by `No SAR test is required`.",
    reference: Some("47 CFR 1.1307(b) and 1.1310"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    let rows = case
        .firm_conclusions()
        .filter_map(|conclusion| over_its_limit(case, conclusion).or_else(|| failed_in_vain(case, conclusion)));
    rows.chain(case.device.sums.iter().filter_map(|sum| sum_over_its_bound(case, sum))).collect()
}

/// A result that is over its limit as it is printed, in a report that passes it.
fn over_its_limit(case: &Case<'_>, conclusion: &Conclusion<'_>) -> Option<Finding> {
    let (share, result) = (conclusion.share?, &case.device[conclusion.figure]);
    if !conclusion.fails()
        || !conclusion.fails_as_printed()
        || !case.is_passed(conclusion)
        || may_be_misread(case, conclusion)
    {
        return None;
    }
    let limit = brief(result.unit.express(conclusion.limit?));
    let message = format!(
        "{} {result} is over its limit of {}, yet the report passes it",
        result.name(),
        format!("{limit} {}", result.unit.symbol()).trim_end()
    );
    let verdict = conclusion.record.verdict.as_ref().map(|(_, span)| span).or_else(|| case.last_claim(Claim::Complies));
    let mut finding = Finding::warning(&result.span, message);
    finding.related.extend(verdict.map(|span| span.labelled("verdict")));
    Some(Finding { severity: Severity::Error, consequence: Some(super::case::consequence(share, true)), ..finding })
}

/// Whether the result or its limit may be some other figure that the report names.
fn may_be_misread(case: &Case<'_>, conclusion: &Conclusion<'_>) -> bool {
    let result = &case.device[conclusion.figure];
    let is_unsure_threshold = conclusion.formula == Some(Formula::Threshold)
        && !conclusion.is_limit_confirmed
        && conclusion.record.verdict.is_none();
    let is_compared =
        case.device.playing(Role::Limit, &conclusion.record.figures).any(|id| case.device[id].says(Cue::Below));
    let is_nameless = result.role == Role::Power
        && !result.is_in_table()
        && !result.cues.any(&[Cue::Power, Cue::PowerSymbol, Cue::TuneUp])
        && !is_compared;
    let is_bounded =
        |id: FigureId| case.device[id].dimension() == result.dimension() && case.device[id].says(Cue::Below);
    let is_passing_mention = result.origin == Origin::Prose
        && !case.device.playing(Role::Limit, &conclusion.record.figures).any(is_bounded)
        && !result.cues.any(&[Cue::Density, Cue::Sar]);
    let is_unproven = result.unit_is_guessed
        && (is_passing_mention || case.step_of(conclusion.figure).is_none_or(|step| !step.holds()));
    is_unproven || is_nameless || is_unsure_threshold
}

/// A row that is marked as failing though it is well within its limit.
fn failed_in_vain(case: &Case<'_>, conclusion: &Conclusion<'_>) -> Option<Finding> {
    let (passes, verdict) = conclusion.record.verdict.as_ref()?;
    let is_within = conclusion.share? < 0.99
        && conclusion.printed_share?.high < 1.0
        && conclusion.formula != Some(Formula::Threshold);
    let finding = Finding::warning(verdict, "the row is marked as failing, but its result is within the limit");
    let finding = Finding { severity: Severity::Note, ..finding.with("result", &case.device[conclusion.figure].span) };
    (!passes && is_within).then_some(finding)
}

fn sum_over_its_bound(case: &Case<'_>, sum: &Sum) -> Option<Finding> {
    let (total, bound) = (&case.device[sum.total], case.bound_of(sum)?);
    // A sum of SAR values over its limit is settled by the SPLSR.
    let is_open = total.dimension() != Dimension::Sar || !case.device.mentions(Cue::Splsr);
    let is_right = case.step_of(sum.total).is_some_and(|step| step.holds());
    let message = format!(
        "the total {total} is over its limit of {}, yet the report passes it",
        brief(total.unit.express(bound))
    );
    let finding = Finding { severity: Severity::Error, ..Finding::warning(&total.span, message) };
    let is_passed = case.device.claim(Claim::NeedsEvaluation).is_none();
    (is_open && is_right && is_passed && total.as_input().low > bound)
        .then(|| Finding { consequence: Some(super::case::consequence(total.base() / bound, true)), ..finding })
}
