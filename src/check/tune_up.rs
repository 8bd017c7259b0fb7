//! The `tune-up` rule.

use super::{Case, Rule};
use crate::device::{Affinity, Figure, FigureId, Record, Role};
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
    let conclusions = || case.trace.conclusions.iter().filter(|it| !case.has_mistake_in_powers(it.record));
    let dropped =
        conclusions().filter_map(|it| Some((it, dropped(case, it).or_else(|| dropped_since_earlier(case, it))?)));
    findings.extend(super::once_per_table(dropped));
    findings.extend(
        case.device
            .records
            .iter()
            .filter(|record| !case.has_mistake_in_powers(record))
            .filter_map(|record| exceeded(case, record)),
    );
    findings.extend(conclusions().filter_map(|conclusion| below_measured(case, conclusion)).take(1));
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
    if place == power.root.0 {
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

/// A measured power above the tune-up maximum beside it.
fn exceeded(case: &Case<'_>, record: &Record) -> Option<Finding> {
    let device = case.device;
    let powers: Vec<_> = device
        .playing(Role::Power, &record.figures)
        .filter(|id| is_conducted(&device[*id]) && device[*id].twin.is_none())
        .collect();
    let stated = powers.iter().copied().filter(|id| device[*id].cues.any(&[Cue::TuneUp, Cue::Target]));
    let tolerance = device
        .playing(Role::Tolerance, &record.figures)
        .map(|id| {
            device[id].base().max(device[id].base().recip()) + f64::from(u8::from(device[id].unit == Unit::Percent))
        })
        .fold(1.0, f64::max);
    let most = |id: FigureId| {
        device[id].as_input()
            * if device[id].says(Cue::Target) || stated.clone().count() == 1 { tolerance } else { 1.0 }
    };
    let maximum = stated
        .clone()
        .filter(|id| device[*id].says(Cue::TuneUp) || tolerance > 1.0)
        .max_by(|a, b| most(*a).high.total_cmp(&most(*b).high))?;
    let is_alike = |figure: &Figure| {
        [Cue::Peak, Cue::Total].iter().all(|cue| !figure.says(*cue) || device[maximum].says(*cue))
            && (figure.says(Cue::Average) || !device[maximum].says(Cue::Average))
    };
    let is_measured = |id: &FigureId| {
        !device[*id].cues.any(&[Cue::TuneUp, Cue::Target])
            && (*id < maximum || device[*id].says(Cue::Measured))
            && is_alike(&device[*id])
    };
    // A later power that is high enough shows that the maximum was misread.
    let is_covered = |id: &FigureId| {
        powers.iter().any(|other| *other > maximum && other != id && device[*other].base() >= device[*id].base())
    };
    let is_single = record.table.is_some() || stated.clone().count() <= 2;
    let measured = powers.iter().copied().filter(is_measured).filter(|id| !is_covered(id)).find(|id| {
        device[*id].as_input().exceeds(most(maximum)) && is_single && device[*id].unit == device[maximum].unit
    })?;
    let limit = brief(device[maximum].unit.express(most(maximum).nominal));
    let message = format!(
        "the measured {} is above the tune-up maximum of {limit} {}",
        device[measured],
        device[maximum].unit.symbol()
    );
    let finding = Finding::warning(&device[measured].span, message).with("tune-up", &device[maximum].span);
    Some(Finding { effect: Some(Effect::Understates), ..finding })
}

/// An evaluation at a power below the one that another table gives for the same mode and channel.
fn below_measured(case: &Case<'_>, conclusion: &Conclusion<'_>) -> Option<Finding> {
    let device = case.device;
    let power = conclusion
        .power
        .as_ref()
        .filter(|power| is_conducted(&device[power.root.0]) && conclusion.record.figures.contains(&power.root.0))?;
    let (root, used, radio) = (&device[power.root.0], conclusion.conducted_mw?, &conclusion.record.radio);
    let is_sole = case
        .trace
        .conclusions
        .iter()
        .filter(|other| other.record.radio.affinity(radio) != Affinity::Conflict)
        .take(2)
        .count()
        == 1;
    let is_same = |record: &&Record| {
        let is_named_alike = record.radio.name.is_some()
            && record.radio.name == radio.name
            && record.radio.mhz == radio.mhz
            && radio.mhz.is_some();
        let is_only_radio = is_sole && record.radio.affinity(radio) != Affinity::Conflict;
        record.table.is_some()
            && record.table != conclusion.record.table
            && !case.is_evaluated(record)
            && (is_named_alike || is_only_radio)
    };
    let is_alike = |figure: &Figure| {
        is_conducted(figure)
            && !figure.unit_is_guessed
            && !figure.says(Cue::Total)
            && (!figure.says(Cue::Peak) || root.says(Cue::Peak))
            && !root.says(Cue::Average)
    };
    let elsewhere =
        device.records.iter().filter(is_same).flat_map(|record| device.playing(Role::Power, &record.figures));
    let highest =
        elsewhere.filter(|id| is_alike(&device[*id])).max_by(|a, b| device[*a].base().total_cmp(&device[*b].base()))?;
    let is_tune_up =
        root.cues.any(&[Cue::TuneUp, Cue::Target]) || power.has(Cue::Tolerance) || device[highest].says(Cue::TuneUp);
    let message = format!(
        "the report gives {} for this radio, but assesses it at {} dBm",
        device[highest],
        brief(Unit::Dbm.express(used))
    );
    let finding = Finding {
        effect: Some(Effect::Understates),
        ..Finding::warning(&root.span, message).with("power", &device[highest].span)
    };
    (is_tune_up && device[highest].as_input().low > used * 1.03).then(|| case.concluded(finding, conclusion))
}

fn is_conducted(figure: &Figure) -> bool {
    figure.role == Role::Power && !figure.cues.any(&[Cue::Eirp, Cue::Erp, Cue::Radiated])
}
