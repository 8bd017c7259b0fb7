//! The `tune-up` rule.

use std::collections::HashMap;

use super::{Case, Rule, finding};
use crate::device::{Affinity, Figure, FigureId, Origin, Record, Role};
use crate::outcome::{Effect, Finding, Severity};
use crate::rules::Cue;
use crate::trace::{Conclusion, Formula, Term};
use crate::units::{Interval, Unit, brief};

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
    findings.extend(exceeded(case));
    let listed: Vec<_> = case.device.records.iter().filter(|it| it.table.is_some() && !case.is_evaluated(it)).collect();
    findings.extend(conclusions().find_map(|conclusion| below_measured(case, conclusion, &listed)));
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

/// The measured powers that are above the tune-up maximum beside them.
fn exceeded(case: &Case<'_>) -> Vec<Finding> {
    let device = case.device;
    let sound = device.records.iter().filter(|record| case.is_firm(record) && !case.has_mistake_in_powers(record));
    let pairs: Vec<_> = sound.flat_map(|record| Measured::in_record(case, record)).collect();
    // A peak may lie above a maximum that is meant as an average. Not so where the rest of its column stays below.
    let mut balance: HashMap<Origin, i32> = HashMap::new();
    for pair in pairs.iter().filter(|pair| pair.power.is_in_table()) {
        *balance.entry(pair.power.origin).or_default() += if pair.is_above() { -1 } else { 1 };
    }
    let is_comparable = |pair: &&Measured<'_>| {
        !pair.power.says(Cue::Peak)
            || pair.maximum.says(Cue::Peak)
            || balance.get(&pair.power.origin).is_some_and(|rows| *rows > 0)
    };
    let finding = |Measured { power, maximum, most }: &Measured<'_>| {
        let limit = brief(maximum.unit.express(most.nominal));
        let message = format!("the measured {power} is above the tune-up maximum of {limit} {}", maximum.unit.symbol());
        Finding {
            effect: Some(Effect::Understates),
            ..Finding::warning(&power.span, message).with("tune-up", &maximum.span)
        }
    };
    let above = pairs.iter().filter(|pair| pair.is_above()).filter(is_comparable);
    finding::merged(above.map(|pair| (pair.power.is_in_table().then_some(pair.power.origin), finding(pair))))
}

/// A measured power, and the tune-up maximum beside it.
struct Measured<'a> {
    power: &'a Figure,
    maximum: &'a Figure,
    /// The maximum with any tolerance that is still to be added, in mW.
    most: Interval,
}

impl<'a> Measured<'a> {
    fn in_record(case: &Case<'a>, record: &Record) -> Vec<Self> {
        let device = case.device;
        let is_primary = |id: &FigureId| is_conducted(&device[*id]) && device[*id].twin.is_none();
        let powers: Vec<_> = device.playing(Role::Power, &record.figures).filter(is_primary).collect();
        let (stated, others): (Vec<FigureId>, Vec<FigureId>) =
            powers.iter().partition(|id| device[**id].cues.any(&[Cue::TuneUp, Cue::Target]));
        let factor = |figure: &Figure| {
            if figure.unit == Unit::Percent { 1.0 + figure.base() } else { figure.base().max(figure.base().recip()) }
        };
        let tolerance =
            device.playing(Role::Tolerance, &record.figures).map(|id| factor(&device[id])).fold(1.0, f64::max);
        let most = |id: FigureId| {
            device[id].as_input() * if device[id].says(Cue::Target) || stated.len() == 1 { tolerance } else { 1.0 }
        };
        let maxima = stated.iter().copied().filter(|id| device[*id].says(Cue::TuneUp) || tolerance > 1.0);
        let is_single = record.table.is_some() || stated.len() <= 2;
        let Some(maximum) = maxima.max_by(|a, b| most(*a).high.total_cmp(&most(*b).high)).filter(|_| is_single) else {
            return Vec::new();
        };

        let is_alike = |figure: &Figure| {
            let maximum = &device[maximum];
            figure.unit == maximum.unit
                && (!figure.says(Cue::Total) || maximum.says(Cue::Total))
                && (figure.says(Cue::Average) || !maximum.says(Cue::Average))
        };
        // A later power that is high enough shows that the maximum was misread.
        let is_covered = |id: FigureId| {
            device[id].as_input().exceeds(most(maximum))
                && powers
                    .iter()
                    .any(|other| *other > maximum && *other != id && device[*other].base() >= device[id].base())
        };
        // A maximum that is worked out from the power, with a duty cycle say, is no bound on it.
        let source = case
            .step_of(maximum)
            .and_then(|step| step.way.power.as_ref())
            .filter(|term| term.value.nominal < term.root.1);
        let is_measured = |id: &FigureId| {
            // In prose, a round figure before the maximum is that of another mode.
            let is_odd = record.table.is_some() || device[*id].number.value % 0.5 != 0.0;
            (*id < maximum && is_odd || device[*id].says(Cue::Measured))
                && is_alike(&device[*id])
                && !is_covered(*id)
                && source.is_none_or(|term| term.root.0 != *id)
        };
        others
            .into_iter()
            .filter(is_measured)
            .map(|id| Self { power: &device[id], maximum: &device[maximum], most: most(maximum) })
            .collect()
    }

    fn is_above(&self) -> bool {
        self.power.as_input().exceeds(self.most)
    }
}

/// An evaluation at a power below the one that another table gives for the same mode and channel.
fn below_measured(case: &Case<'_>, conclusion: &Conclusion<'_>, listed: &[&Record]) -> Option<Finding> {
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
    let is_for_all_channels = device.playing(Role::Frequency, &conclusion.record.figures).next().is_none()
        && !radio.technologies.is_empty()
        && radio.mhz.is_some();
    let is_same = |record: &&Record| {
        let is_named_alike = record.radio.name.is_some()
            && record.radio.name == radio.name
            && (record.radio.mhz == radio.mhz && radio.mhz.is_some()
                || is_for_all_channels && record.radio.affinity(radio) != Affinity::Conflict);
        let is_only_radio = is_sole && record.radio.affinity(radio) != Affinity::Conflict;
        record.table != conclusion.record.table && (is_named_alike || is_only_radio)
    };
    let is_alike = |figure: &Figure| {
        is_conducted(figure)
            && !figure.unit_is_guessed
            && !figure.says(Cue::Total)
            && (!figure.says(Cue::Peak) || root.says(Cue::Peak))
            && !root.says(Cue::Average)
    };
    let elsewhere =
        listed.iter().copied().filter(is_same).flat_map(|record| device.playing(Role::Power, &record.figures));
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
