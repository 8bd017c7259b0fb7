//! The `tune-up` rule.

mod measured;

use super::{Case, Rule};
use crate::annotated::{FigureId, Role};
use crate::outcome::{Effect, Finding, Severity};
use crate::rules::Cue;
use crate::trace::{Conclusion, Formula, Term};
use crate::units::{Unit, brief};

pub const RULE: Rule = Rule {
    name: "tune-up",
    summary: "The tune-up tolerance is added wrongly, exceeded or dropped",
    manual: "Exposure is assessed at the greatest power that production allows. The maximum must be the target plus \
        its tolerance, no measured power may lie above it, and later steps must start from it.",
    example: "A table lists `13±1` dBm and a maximum of 14 dBm, yet the power density follows from 13 dBm.",
    reference: Some("KDB 447498 D01 v06, 4.1 d) and 4.3.1"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    let mut findings = case.miscalculations(&[Formula::TuneUp], |step| case.power(step));
    let conclusions = || case.firm_conclusions().filter(|it| !case.has_mistake_in_powers(it.record));
    let dropped =
        conclusions().filter_map(|it| Some((it, dropped(case, it).or_else(|| dropped_since_earlier(case, it))?)));
    findings.extend(super::once_per_table(dropped));
    findings.extend(measured::exceeded(case));
    let listed: Vec<_> = case.device.records.iter().filter(|it| case.is_firm(it) && !case.is_evaluated(it)).collect();
    findings.extend(conclusions().find_map(|conclusion| measured::below_measured(case, conclusion, &listed)));
    findings
}

/// The result follows from a power below the record's own tune-up maximum.
fn dropped(case: &Case<'_>, conclusion: &Conclusion<'_>) -> Option<Finding> {
    let ((ceiling, factor), power) = (conclusion.shortfall.as_ref()?, conclusion.power.as_ref()?);
    let (device, root) = (case.device, &case.device[power.root.0]);
    // The slip shows at the first figure that follows the maximum and leaves it out.
    let is_after_maximum = |id: &FigureId| ceiling.figures().iter().all(|other| other < id);
    let mut from_root = device.playing(Role::Power, &conclusion.record.figures).filter(is_after_maximum);
    let follows_root = |id: &FigureId| {
        case.step_of(*id)
            .and_then(|step| step.way.power.as_ref())
            .is_some_and(|it| it.root.0 == power.root.0 && !it.has(Cue::Tolerance))
    };
    let place = from_root.find(follows_root).unwrap_or(conclusion.figure);
    // With nothing computed from it, nothing shows that the report went on from the lower power.
    if place == power.root.0 || conclusion.formula == Some(Formula::Threshold) && !is_after_maximum(&place) {
        return None;
    }
    let maximum = brief(Unit::Dbm.express(ceiling.value.nominal));
    let message = format!(
        "{} {} follows from {root}, not from the tune-up maximum of {maximum} dBm",
        device[place].name(),
        device[place]
    );
    let mut finding = Finding::warning(&device[place].span, message)
        .because("the tune-up tolerance was left out")
        .with("power used", &root.span);
    finding.related.extend(
        ceiling.figures().into_iter().chain([conclusion.figure]).filter(|id| *id != place).map(|id| case.related(id)),
    );
    finding.arithmetic =
        Some(format!("{} is {} dB above the power used", case.term(ceiling, true), brief(Unit::Db.express(*factor))));
    // A "maximum" with a tolerance beside it may already hold that tolerance.
    let may_include = !ceiling.is_printed() && root.says(Cue::Maximum) && !root.cues.any(&[Cue::Target, Cue::Measured]);
    let severity = if may_include { Severity::Note } else { finding.severity };
    Some(case.concluded(
        Finding { severity, effect: Some(Effect::Understates), clause: RULE.reference.map(str::to_owned), ..finding },
        conclusion,
    ))
}

/// Another table evaluates the same radio from the same power, and adds a tolerance that this one leaves out.
fn dropped_since_earlier(case: &Case<'_>, conclusion: &Conclusion<'_>) -> Option<Finding> {
    let power = conclusion.power.as_ref().filter(|power| !power.has(Cue::Tolerance))?;
    let root = &case.device[power.root.0];
    let is_same_power = |other: &&Term| {
        other.root.0 != power.root.0 && case.device[other.root.0].base() == root.base() && other.has(Cue::Tolerance)
    };
    let other = case.same_radio(conclusion).filter_map(|other| other.power.as_ref()).find(is_same_power)?;
    let tolerance = other
        .factors()
        .iter()
        .find(|factor| factor.kind == Cue::Tolerance && factor.input.value.nominal > 1.0)?
        .input
        .figure?;
    let message =
        format!("{root} is assessed without the tune-up tolerance of {} that it has elsewhere", case.device[tolerance]);
    let finding = Finding::warning(&root.span, message)
        .because("the tune-up tolerance was left out")
        .with("tolerance", &case.device[tolerance].span);
    Some(case.concluded(
        Finding { effect: Some(Effect::Understates), ..finding.with("result", &case.device[conclusion.figure].span) },
        conclusion,
    ))
}
