//! The `limit` rule.

use super::{Case, Rule};
use crate::annotated::Role;
use crate::evaluate::limits;
use crate::outcome::Finding;
use crate::rules::{Cue, Cues, Regulator, Tier};
use crate::trace::{Formula, Outcome, Slip, Step};
use crate::units::{Dimension, Frequency, Interval, PowerDensity};

pub const RULE: Rule = Rule {
    name: "limit",
    summary: "The limit belongs to another frequency, tier, regulator or quantity",
    manual: "A result must be held against the limit for its own frequency and tier, under the regulator that the \
        report cites for it. A limit taken at the lower edge of the band is accepted. A sum of ratios is held \
        against 1, and a sum of SAR values against the SAR limit.",
    example: "The public limit at 915 MHz is given as 1.0 mW/cm²; f/1500 is 0.61 mW/cm².",
    reference: Some("47 CFR 1.1310; RSS-102; 1999/519/EC"),
    check,
};

/// No regulator's table of power densities starts lower.
const LOWEST_MHZ: f64 = 0.3;

fn check(case: &Case<'_>) -> Vec<Finding> {
    let is_limit =
        |step: &&Step<'_>| matches!(step.way.formula, Formula::Level | Formula::Bound) && !step.is_mislabel();
    let foreign: Vec<_> = case.trace.steps.iter().filter_map(|step| of_other_regulator(case, step)).collect();
    let mistakes: Vec<_> = case.trace.mistakes().filter(is_limit).chain(&foreign).collect();
    case.once_per_cause(&mistakes, |step| finding(case, step))
}

fn finding(case: &Case<'_>, step: &Step<'_>) -> Finding {
    let limit = &case.device[step.figure];
    let bounded = step.way.others.first().and_then(|input| input.figure).map(|id| &case.device[id]);
    let what = match bounded.filter(|figure| figure.role == Role::Total) {
        Some(total) if total.dimension() == Dimension::Sar => "the limit on a sum of SAR values".to_owned(),
        Some(_) => "the limit on a sum of ratios".to_owned(),
        None => format!("the limit{}", case.at_point(step)),
    };
    let finding = case.mismatch(step, &what);
    if limit.dimension() == Dimension::PowerDensity
        && step.way.frequency.is_some_and(|it| it.value.nominal < LOWEST_MHZ)
    {
        let message =
            format!("{limit} is no limit{}: power densities are limited from {LOWEST_MHZ} MHz", case.at_point(step));
        return Finding { message, expected: None, arithmetic: None, ..finding };
    }
    finding
}

/// A limit that is right under a regulator whom the report cites, but in the section of another.
fn of_other_regulator<'a>(case: &Case<'a>, step: &Step<'a>) -> Option<Step<'a>> {
    let (figure, regulators) = (&case.device[step.figure], Cues::of(&[Cue::Fcc, Cue::Ised, Cue::Eu]));
    let sections = [(Cue::Fcc, Regulator::Fcc), (Cue::Ised, Regulator::Ised), (Cue::Eu, Regulator::Eu)];
    let scope = step.record?.scope & regulators;
    let (_, due) = sections.into_iter().find(|(cue, _)| scope == Cues::from(*cue))?;
    let regulator = |step: &Step<'_>| {
        step.way
            .authority
            .filter(|_| step.holds() && step.way.formula == Formula::Level)
            .map(|it| it.method.regulator())
    };
    if regulator(step)? == due
        || figure.cues.meets(regulators)
        || figure.dimension() != Dimension::PowerDensity
        || figure.twin.is_some()
    {
        return None;
    }
    // The last citation may be a stray one, unless the rest of the column follows it, or nothing in the report does.
    let mut following = case.trace.steps.iter().filter(|other| regulator(other) == Some(due)).peekable();
    let is_unused = following.peek().is_none()
        && due == Regulator::Ised
        && case.device.cues.any(&[Cue::Issue5, Cue::Issue6])
        && figure.unit == crate::units::Unit::WattPerM2;
    let is_column_following =
        following.any(|other| figure.is_in_table() && case.device[other.figure].origin == figure.origin);
    let frequency = step.way.frequency.filter(|it| it.figure.is_some() && (is_unused || is_column_following))?;
    let right = limits::reference_level::<PowerDensity>(
        case.rules,
        due,
        Tier::General,
        Frequency::from_mhz(frequency.value.nominal),
    )
    .ok()?;
    let mut way = step.way.clone().under(step.way.authority?.method, &right);
    way.value = Interval::exact(right.value.mw_per_cm2());
    Some(Step { way, outcome: Outcome::Fails, slip: Some(Slip::OtherRegulator), ..step.clone() })
}
