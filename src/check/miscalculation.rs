//! The figures that do not follow from their inputs, each under the rule of its formula.

use super::finding::merged;
use super::{Case, inconsistent, unit_label};
use crate::infer::{Derivation, Standing, wording};
use crate::outcome::{Effect, Finding, Severity};
use crate::read::FigureId;
use crate::relations::power::Reference;
use crate::relations::{Slip, pages};
use crate::rules::{Limit, Role};
use crate::units::Interval;

pub fn check(case: &Case<'_>) -> Vec<Finding> {
    let reading = case.reading;
    let wrong = case.transcript.ids().filter(|id| reading.judgement(*id).standing == Standing::Wrong);
    let findings = wrong.filter_map(|id| {
        if let Some(swapped) = inconsistent::swapped_with_result(case, id) {
            return Some((Some((reading[id].column, Role::Unknown, None, None)), swapped));
        }
        let slip = reading.judgement(id).slip;
        // A spreadsheet repeats a slip of method, and a template a limit, in every row of a column.
        let is_repeated = matches!(slip, Some(Slip::Method(_) | Slip::OtherUnit(_) | Slip::OtherInput(_)));
        let value = (reading.role(id) == Role::Limit && !is_repeated).then(|| reading.value(id).to_bits());
        let cause = (is_repeated || value.is_some()).then(|| (reading[id].column, reading.role(id), slip, value));
        Some((cause, finding(case, id, reading.derivation(id)?)))
    });
    let broken = case.transcript.equations.array_windows().filter_map(|[first, next]| broken_step(case, first, next));
    let errors = case.transcript.error_cells.iter().map(|cell| {
        let finding = Finding::warning(
            &pages::ARITHMETIC,
            cell,
            format!("the cell shows {}, where a figure is due", cell.quote()),
        );
        finding.because("its formula divides by an empty cell, or refers to one that is gone")
    });
    let is_negative = |id: &FigureId| reading.role(*id) == Role::Power && reading.value(*id) < 0.0;
    let negative =
        case.evaluations().filter_map(|(_, it)| Some(it.inputs.chain.as_ref()?.root)).find(is_negative).map(|id| {
            let finding = Finding::warning(
                &pages::ARITHMETIC,
                &reading[id].span,
                format!("a power cannot be {}", wording::printed(reading, id)),
            );
            finding.because("a level in decibels was used as a linear one")
        });
    merged(findings).into_iter().chain(broken).chain(errors).chain(negative).collect()
}

fn finding(case: &Case<'_>, id: FigureId, derivation: &Derivation<'_>) -> Finding {
    let (reading, slip) = (case.reading, case.reading.judgement(id).slip);
    let (role, right, printed) = (reading.role(id), derivation.value.nominal, wording::printed(reading, id));
    let expected = wording::amount(reading, id, right);
    let source = derivation
        .restated()
        .or(derivation.power().filter(|it| it.fresh_steps().is_empty() && role == Role::Power).map(|it| it.last));
    let is_copy = source.is_some_and(|source| {
        reading.role(source) == role
            && reading[id].restates.is_none()
            && (reading.unit(source) == reading.unit(id) || reading[id].operand_of.is_some())
    });
    // Of two ways to the right value, the conversion of the figure before it is the plainer.
    let is_twin =
        |it: &FigureId| reading.unit(*it) != reading.unit(id) && reading.as_result(*it).meets(derivation.value);
    let twin = reading.beside(id, role).rfind(|it| *it < id).filter(|it| role == Role::Power && is_twin(it));
    let (rule, message) = match (slip, source) {
        (_, None) if let Some(twin) = twin => {
            (pages::UNIT_CONVERSION.name, format!("{} is {expected}, not {printed}", wording::printed(reading, twin)))
        }
        (Some(Slip::OtherUnit(unit)), _) if role != Role::Ratio && role != Role::Total && role != Role::Power => (
            unit_label::RULE.name,
            format!(
                "{printed} is right only in {}; in the unit shown, the {} is {expected}",
                unit.symbol(),
                role.name()
            ),
        ),
        (_, Some(source)) if is_copy => (
            inconsistent::RULE.name,
            format!("the {} is {printed} here, but {} before", role.name(), wording::printed(reading, source)),
        ),
        (_, Some(source)) if reading.role(source) == role => {
            (derivation.relation.rule, format!("{} is {expected}, not {printed}", wording::printed(reading, source)))
        }
        _ => (rule_of(case, derivation), format!("the {} is {expected}, not {printed}", name_of(case, id, derivation))),
    };
    let is_protective = matches!(role, Role::Limit | Role::AllowedGain | Role::Margin);
    let is_labelled = rule == unit_label::RULE.name && role == Role::Limit;
    let effect = if (reading.value(id) < right) != is_protective { Effect::Understates } else { Effect::Overstates };
    let mut finding = Finding {
        related: wording::inputs(reading, derivation),
        arithmetic: wording::arithmetic(reading, id, derivation).filter(|_| !is_copy),
        clause: wording::clause(derivation),
        cause: slip.map(|slip| slip.to_string()),
        effect: (!is_labelled).then_some(effect),
        ..Finding::new(rule, Severity::Warning, reading[id].span.location(), message).expecting(right, reading.unit(id))
    };
    if let Some(heading) = reading[id].heading.as_ref().filter(|_| rule == unit_label::RULE.name) {
        finding = finding.with("heading", heading);
    }
    let sum = case.model.sums.iter().find(|sum| {
        sum.total == Some(id)
            || role == Role::Limit && sum.total.is_some_and(|it| reading[it].record == reading[id].record)
    });
    let finding = match (sum, case.worst_resting_on(id)) {
        (Some(sum), _) => case.concluded_sum(finding, sum, sum.ratio()),
        (None, Some(evaluation)) => case.concluded(finding, evaluation),
        (None, None) => finding,
    };
    match derivation.authority.filter(|_| role == Role::Limit) {
        Some(it) => finding.under(&Limit { value: (), clause: it.clause, sourcing: it.sourcing }),
        None => finding,
    }
}

/// A wrong power comes under the rule of the last factor that was to be applied to it.
fn rule_of(case: &Case<'_>, derivation: &Derivation<'_>) -> &'static str {
    match derivation.power().filter(|_| derivation.relation.output == Some(Role::Power)) {
        Some(chain) if case.reading.role(chain.last) == Role::Emission => pages::FIELD_STRENGTH.name,
        Some(chain) => {
            let is_effective = |step: &&crate::infer::Step| (step.value.nominal - 1.0).abs() > 1e-9;
            chain.fresh_steps().iter().rfind(is_effective).map_or(derivation.relation.rule, |step| step.factor.rule())
        }
        None => derivation.relation.rule,
    }
}

fn name_of(case: &Case<'_>, id: FigureId, derivation: &Derivation<'_>) -> &'static str {
    let reading = case.reading;
    match (reading.role(id), Reference::named_by(reading[id].label.cues)) {
        (Role::Power, Some(Reference::Eirp)) => "EIRP",
        (Role::Power, Some(Reference::Erp)) => "ERP",
        (Role::Limit, _) if derivation.relation.rule == pages::THRESHOLD.name => "threshold",
        (Role::Gain, _) if derivation.relation.rule == pages::DIRECTIONAL_GAIN.name => "directional gain",
        (Role::Unknown | Role::Other, _) => "result",
        (role, _) => role.name(),
    }
}

/// In `a = b = result`, a second expression that gives neither what the first does nor the result.
fn broken_step(case: &Case<'_>, first: &crate::read::Equation, next: &crate::read::Equation) -> Option<Finding> {
    let (reading, result) = (case.reading, next.result);
    let all = |equation: &crate::read::Equation| [&equation.values[..], &equation.restored].concat();
    let targets: Vec<Interval> =
        all(first).into_iter().chain([reading.number(result).as_result(), reading.as_result(result)]).collect();
    let holds = all(next).iter().any(|value| targets.iter().any(|target| target.widened(2e-3).meets(*value)));
    let (right, value) = (first.values.first()?, next.values.first()?);
    let is_judged = first.result == result && !holds && reading.judgement(result).standing == Standing::Holds;
    let message = format!(
        "{} comes to {}, but the step before it to {}",
        next.span.quote(),
        crate::units::brief(value.nominal),
        crate::units::brief(right.nominal)
    );
    is_judged.then(|| Finding::warning(&pages::ARITHMETIC, &next.span, message).with("step before", &first.span))
}
