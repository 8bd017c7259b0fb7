//! The `verdict` rule.

use super::case::percent;
use super::{Case, Rule};
use crate::build::{Evaluation, Sum};
use crate::infer::{Standing, wording};
use crate::outcome::{Finding, Severity};
use crate::read::{Claim, FigureId, Span, Verdict};
use crate::rules::{Cue, Role};
use crate::units::Unit;

pub const RULE: Rule = Rule {
    name: "verdict",
    summary: "The conclusion does not follow from the figures",
    manual: "A report that concludes compliance must have every result within its limit, both as printed and as \
        recomputed from the primary inputs. Where another finding already explains the failure, that finding is \
        the error.",
    example: "An exclusion value of 3.4 is followed by `No SAR test is required`.",
    reference: Some("47 CFR 1.1307(b) and 1.1310"),
};

pub fn check(case: &Case<'_>) -> Vec<Finding> {
    let is_open = |it: &Evaluation<'_>| {
        it.is_sure && it.fails() && !case.is_explained(it.figure) && !case.model.passes_otherwise(it)
    };
    let failing =
        case.evaluations().filter(|(_, it)| is_open(it)).filter_map(|(_, it)| Some((it.figure, failing(case, it)?)));
    let mut findings = case.once_per_table(failing);
    let has_failing_term =
        |sum: &Sum| sum.terms.iter().filter_map(|term| term.evaluation).any(|it| case.model.evaluations[it].fails());
    let sums = case.model.sums.iter().filter(|sum| !sum.passes() && !has_failing_term(sum));
    findings.extend(case.once_per_table(sums.filter_map(|sum| Some((sum.total?, over_its_bound(case, sum)?)))));
    findings.extend(case.once_per_table(over_as_printed(case).into_iter()));
    findings
}

fn conclusion<'c>(case: &Case<'c>) -> Option<&'c Span> {
    case.transcript.claims.iter().rfind(|(claim, _)| *claim == Claim::Concludes(Verdict::Passes)).map(|(_, span)| span)
}

/// A failure is an error, unless the report says so of that very row.
fn weighed(case: &Case<'_>, finding: Finding, said: Option<(Verdict, &Span)>, ratio: f64) -> Finding {
    let (severity, consequence) = match said.map(|(verdict, _)| verdict) {
        Some(Verdict::Fails) => (Severity::Warning, "the report says so itself"),
        Some(Verdict::NeedsMore) => {
            (Severity::Note, "the report says so itself, and compliance must be shown in another way")
        }
        _ => (Severity::Error, "the conclusion does not follow"),
    };
    let consequence = Some(format!("it is at {} of the limit; {consequence}", percent(ratio)));
    let stated = said.map(|(_, span)| span).or(conclusion(case)).filter(|span| span.location() != finding.location);
    stated
        .into_iter()
        .fold(Finding { severity, consequence, ..finding }, |finding, span| finding.with("conclusion", span))
}

fn failing(case: &Case<'_>, evaluation: &Evaluation<'_>) -> Option<Finding> {
    let (reading, id, verdict) = (case.reading, evaluation.figure, evaluation.verdict.ok()?);
    let unit =
        if matches!(reading.role(id), Role::Power | Role::Emission) { Unit::Milliwatt } else { reading.unit(id) };
    let [value, limit] = [verdict.value, verdict.limit.value].map(|base| wording::in_unit(base, unit));
    let message = match verdict.ratio > 1.0 {
        true if reading.role(id) == Role::SafeDistance => {
            format!("the limit is met only from {value}, not from {limit}")
        }
        true => format!(
            "the {} of {value} is over the limit of {limit}",
            if unit == Unit::Milliwatt { "power" } else { reading.role(id).name() }
        ),
        false => {
            format!("with the clause's rounding to whole mW and one decimal, {value} is over the limit of {limit}")
        }
    };
    let mut finding = Finding::warning(&RULE, &reading[id].span, message);
    let inputs = [evaluation.limit, evaluation.inputs.frequency, evaluation.inputs.distance, evaluation.inputs.gain]
        .into_iter()
        .flatten();
    finding.related.extend(inputs.map(|input| reading[input].span.labelled(reading.role(input).name())));
    let said = case.model.admission(evaluation);
    // The beam of a dish is over the limit more often than not, and is kept clear of people.
    if said.is_none()
        && evaluation.level.is_some()
        && evaluation.inputs.chain.is_some()
        && reading.judgement(id).standing == Standing::Holds
    {
        let consequence =
            Some(format!("it is at {} of the limit; people must be kept out of this region", percent(verdict.ratio)));
        return Some(Finding { severity: Severity::Note, consequence, ..finding });
    }
    let finding = weighed(case, finding, said, verdict.ratio);
    // A limit that the report prints itself needs no other source.
    let is_own_limit = evaluation
        .limit
        .is_some_and(|limit| reading.dimension(limit) == reading.dimension(id) && reading.value(limit) < verdict.value);
    Some(if is_own_limit {
        Finding { clause: Some(verdict.limit.clause.to_owned()), ..finding }
    } else {
        finding.under(&verdict.limit)
    })
}

fn over_its_bound(case: &Case<'_>, sum: &Sum) -> Option<Finding> {
    let (reading, total) = (case.reading, sum.total.filter(|total| !case.is_explained(*total))?);
    // Above the limit, a sum of SAR values goes on to the peak separation ratio.
    let is_resolved = reading.playing(Role::Splsr).any(|it| it > total);
    let [value, bound] = [sum.value(), sum.bound].map(|base| wording::amount(reading, total, base));
    let finding = Finding::warning(&RULE, &sum.span, format!("the sum of {value} is over its bound of {bound}"));
    (!is_resolved).then(|| weighed(case, finding, case.model.said_of(total), sum.ratio()))
}

/// A result that could not be recomputed, and is over the limit that is printed with it.
fn over_as_printed(case: &Case<'_>) -> Vec<(FigureId, Finding)> {
    let reading = case.reading;
    let is_unevaluated = |id: &FigureId| {
        let is_open =
            matches!(reading.judgement(*id).standing, Standing::Unread(_)) || reading.role(*id) == Role::Splsr;
        reading.role(*id).is_result()
            && reading.role(*id) != Role::Margin
            && is_open
            && reading.choice(*id).evidence >= 10
            && !reading[*id].may_be_damaged()
            && !case.transcript.record_of(*id).is_guessed
    };
    let finding = |id: FigureId| {
        let is_own = |limit: &FigureId| {
            reading.dimension(*limit) == reading.dimension(id)
                && (reading.is_in_row(id)
                    || reading[*limit].statement == reading[id].statement && reading[*limit].has(Cue::Bound))
        };
        let limit = reading
            .beside(id, Role::Limit)
            .filter(is_own)
            .max_by(|a, b| reading.value(*a).total_cmp(&reading.value(*b)))?;
        let message = format!(
            "the {} of {} is over the limit of {}",
            reading.role(id).name(),
            wording::printed(reading, id),
            wording::printed(reading, limit)
        );
        let finding = Finding::warning(&RULE, &reading[id].span, message).with("limit", &reading[limit].span);
        let is_over = reading.as_result(id).low > reading.value(limit) && reading[id].unit != Some(Unit::Percent);
        is_over.then(|| (id, weighed(case, finding, case.model.said_of(id), reading.value(id) / reading.value(limit))))
    };
    case.transcript.ids().filter(is_unevaluated).filter_map(finding).collect()
}
