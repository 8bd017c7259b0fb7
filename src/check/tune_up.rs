//! The `tune-up` rule.

use super::{Case, Rule};
use crate::build::{self, DeclaredPower, Evaluation};
use crate::device::PowerKind;
use crate::infer::{PowerChain, Standing, wording};
use crate::outcome::{Effect, Finding, Severity};
use crate::read::FigureId;
use crate::relations::power::Factor;
use crate::rules::{Cue, Role};
use crate::units::Unit;

pub const RULE: Rule = Rule {
    name: "tune-up",
    summary: "The tune-up tolerance is added wrongly, exceeded or dropped",
    manual: "Exposure is assessed at the greatest power that production allows. The maximum must be the target plus \
        its tolerance, no measured power may lie above it, and later steps must start from it.",
    example: "A table lists `13±1` dBm and a maximum of 14 dBm, yet the power density follows from 13 dBm.",
    reference: Some("KDB 447498 D01 v06, 4.1 d) and 4.3.1"),
};

/// A measured power may lie this far above its maximum by rounding: 0.05 dB.
const ROUNDING: f64 = 1.012;

pub fn check(case: &Case<'_>) -> Vec<Finding> {
    let dropped = case.evaluations().filter_map(|(index, it)| {
        Some((it.figure, dropped(case, index, it).or_else(|| dropped_since(case, index, it))?))
    });
    let above = case.model.powers.iter().filter_map(|power| Some((power.figure, above_evaluated(case, power)?)));
    let mut findings = case.once_per_table(dropped);
    let measured = above_maximum(case);
    let is_new = |(_, it): &(FigureId, Finding)| measured.iter().all(|known| known.location != it.location);
    findings.extend(case.once_per_table(above.filter(is_new)));
    findings.extend(measured);
    findings
}

fn not_used(case: &Case<'_>, evaluation: &Evaluation<'_>, maximum: FigureId, mw: f64) -> Option<Finding> {
    let (reading, chain) = (case.reading, evaluation.inputs.chain.as_ref()?);
    let unit = if reading.role(chain.root) == Role::Power { reading.unit(chain.root) } else { Unit::Dbm };
    // A figure that is called the maximum, and is not, is the mistake itself.
    let is_called_maximum = |id: &FigureId| {
        let is_called = reading[*id].label.cues.any(&[Cue::Maximum, Cue::TuneUp])
            && !reading[*id].label.cues.any(&[Cue::Target, Cue::HasTolerance]);
        is_called && *id != maximum && reading.as_result(*id).meets(reading.as_input(chain.root))
    };
    let place = reading.beside(chain.last, Role::Power).find(is_called_maximum).unwrap_or(chain.last);
    let used = chain.root_mw * chain.step(Factor::Tolerance).map_or(1.0, |step| step.right);
    let message = format!(
        "the evaluation starts from {}, but the tune-up maximum is {}",
        wording::in_unit(used, unit),
        wording::in_unit(mw, unit)
    );
    let finding = Finding::warning(&RULE, &reading[place].span, message).with("maximum", &reading[maximum].span);
    let finding = [chain.root, chain.last, evaluation.figure]
        .into_iter()
        .filter(|id| *id != place)
        .fold(finding, |it, id| it.with(reading.role(id).name(), &reading[id].span));
    Some(Finding { effect: Some(Effect::Understates), ..finding.because("the tune-up tolerance was left out") })
}

/// A row gives a maximum, and its result follows from less.
fn dropped(case: &Case<'_>, index: usize, evaluation: &Evaluation<'_>) -> Option<Finding> {
    let maximum = evaluation.inputs.maximum.filter(|_| evaluation.is_sure)?;
    let is_reported = evaluation
        .lineage(case.reading)
        .iter()
        .any(|id| case.reading.judgement(*id).standing == Standing::Wrong && case.reading.role(*id) != Role::Limit);
    let finding =
        not_used(case, evaluation, maximum, build::upper_bound(case.reading, maximum)).filter(|_| !is_reported)?;
    Some(case.concluded(finding, index))
}

/// An earlier evaluation has added a tolerance to the very power that this one takes bare.
fn dropped_since(case: &Case<'_>, index: usize, evaluation: &Evaluation<'_>) -> Option<Finding> {
    let chain = evaluation.inputs.chain.as_ref().filter(|chain| chain.step(Factor::Tolerance).is_none())?;
    let tolerance = case.model.evaluations[..index].iter().rev().take(60).find_map(|earlier| {
        let own = earlier.inputs.chain.as_ref()?;
        let is_same = own.root_mw == chain.root_mw
            && earlier.inputs.mhz == evaluation.inputs.mhz
            && earlier.method != evaluation.method;
        own.step(Factor::Tolerance).filter(|step| is_same && step.right > 1.0)
    })?;
    let finding = not_used(case, evaluation, tolerance.figure?, chain.root_mw * tolerance.right)?;
    Some(case.concluded_at(finding, index, tolerance.right))
}

/// A power that the report gives elsewhere lies above all that its radio is evaluated at.
fn above_evaluated(case: &Case<'_>, power: &DeclaredPower) -> Option<Finding> {
    let (reading, excess) = (case.reading, power.excess.filter(|excess| excess.is_sure)?);
    let evaluation = &case.model.evaluations[excess.evaluation];
    let chain =
        evaluation.inputs.chain.as_ref().filter(|_| reading.judgement(power.figure).standing != Standing::Wrong)?;
    let unit = reading.unit(power.figure);
    let (declared, used) =
        (wording::in_unit(power.power.mw(), unit), wording::in_unit(power.power.mw() / excess.factor, unit));
    let finding = match power.kind {
        PowerKind::Target | PowerKind::TuneUpMaximum => Finding::warning(
            &RULE,
            &reading[chain.last].span,
            format!("the evaluation starts from {used}, but the tune-up maximum is {declared}"),
        )
        .with("maximum", &reading[power.figure].span),
        _ => Finding::warning(
            &RULE,
            &reading[power.figure].span,
            format!("the power of {declared} is above the {used} that is evaluated"),
        )
        .with("evaluated", &reading[chain.last].span),
    };
    let finding =
        finding.with("first given", &reading[chain.root].span).with("result", &reading[evaluation.figure].span);
    Some(case.concluded_at(Finding { effect: Some(Effect::Understates), ..finding }, excess.evaluation, excess.factor))
}

/// A measured power above the tune-up maximum in its own row. A column of peaks may rightly lie above it throughout.
fn above_maximum(case: &Case<'_>) -> Vec<Finding> {
    let reading = case.reading;
    let is_maximum = |id: &FigureId| reading[*id].label.cues.any(&[Cue::TuneUp, Cue::HasTolerance, Cue::Target]);
    let kind = |id: FigureId| (PowerChain::of(reading, id).is_radiated(), reading[id].has(Cue::TimeAveraged));
    let pair = |measured: FigureId| {
        let maxima = reading
            .beside(measured, Role::Power)
            .filter(is_maximum)
            .filter(|it| *it > measured && kind(*it) == kind(measured));
        let maximum =
            maxima.max_by(|a, b| build::upper_bound(reading, *a).total_cmp(&build::upper_bound(reading, *b)))?;
        Some((measured, maximum, reading.as_input(measured).low / build::upper_bound(reading, maximum)))
    };
    let is_measured = |id: &FigureId| {
        reading.is_in_row(*id)
            && !is_maximum(id)
            && PowerChain::of(reading, *id).root == *id
            && !case.transcript.record_of(*id).is_background
    };
    let pairs: Vec<_> = reading.playing(Role::Power).filter(is_measured).filter_map(pair).collect();
    let is_above = |(_, _, factor): &&(FigureId, FigureId, f64)| (ROUNDING..1e3).contains(factor);
    let finding = |&(measured, maximum, factor): &(FigureId, FigureId, f64)| {
        let column = || pairs.iter().take(400).filter(|(other, ..)| reading[*other].column == reading[measured].column);
        let is_peak = reading[measured].has(Cue::Peak) && !reading[maximum].has(Cue::Peak)
            || reading[maximum].has(Cue::Average) && !reading[measured].has(Cue::Average);
        let is_other_kind = is_peak
            && 2 * column().filter(is_above).count() > column().count()
            && (column().count() > 1 || factor > 1.6);
        let bound = wording::amount(reading, measured, build::upper_bound(reading, maximum));
        let message =
            format!("the measured {} is above the tune-up maximum of {bound}", wording::printed(reading, measured));
        let mut finding =
            Finding::warning(&RULE, &reading[measured].span, message).with("maximum", &reading[maximum].span);
        finding.severity =
            if is_other_kind || reading[maximum].may_be_damaged() { Severity::Note } else { Severity::Warning };
        let evaluation = case.worst_resting_on(measured).filter(|_| !is_other_kind);
        (measured, evaluation.into_iter().fold(finding, |finding, index| case.concluded_at(finding, index, factor)))
    };
    case.once_per_table(pairs.iter().filter(is_above).map(finding))
}
