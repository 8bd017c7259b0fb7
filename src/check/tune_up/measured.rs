//! Measured powers that lie above the maximum that is assessed.

use std::collections::HashMap;

use crate::annotated::{Affinity, Figure, FigureId, Origin, Record, Role};
use crate::check::{Case, finding};
use crate::outcome::{Effect, Finding};
use crate::rules::Cue;
use crate::trace::Conclusion;
use crate::units::{Interval, Unit, brief};

/// The measured powers that are above the tune-up maximum beside them.
pub fn exceeded(case: &Case<'_>) -> Vec<Finding> {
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

/// An evaluation at a power below the one that another table gives for the same mode and channel, or that the text
/// gives with two digits the other way round.
pub fn below_measured(case: &Case<'_>, conclusion: &Conclusion<'_>, listed: &[&Record]) -> Option<Finding> {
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
    let is_for_all_channels =
        !device.has(Role::Frequency, conclusion.record) && !radio.technologies.is_empty() && radio.mhz.is_some();
    let is_same = |record: &&Record| {
        let is_named_alike = record.radio.name.is_some()
            && record.radio.name == radio.name
            && (record.radio.mhz == radio.mhz && radio.mhz.is_some()
                || is_for_all_channels && record.radio.affinity(radio) != Affinity::Conflict);
        let is_only_radio = is_sole && record.radio.affinity(radio) != Affinity::Conflict;
        (record.table.is_none() || record.table != conclusion.record.table) && (is_named_alike || is_only_radio)
    };
    let is_miscopied = |figure: &Figure| {
        root.number.digits >= 3 && root.number.transpositions().any(|it| (it.value - figure.number.value).abs() < 1e-9)
    };
    let is_alike = |figure: &Figure| {
        (figure.is_in_table() || is_miscopied(figure))
            && is_conducted(figure)
            && !figure.unit_is_guessed
            && !figure.says(Cue::Total)
            && (!figure.says(Cue::Peak) || root.says(Cue::Peak))
            && !root.says(Cue::Average)
    };
    let elsewhere =
        listed.iter().copied().filter(is_same).flat_map(|record| device.playing(Role::Power, &record.figures));
    let highest =
        elsewhere.filter(|id| is_alike(&device[*id])).max_by(|a, b| device[*a].base().total_cmp(&device[*b].base()))?;
    let is_tune_up = root.cues.any(&[Cue::TuneUp, Cue::Target])
        || power.has(Cue::Tolerance)
        || device[highest].says(Cue::TuneUp)
        || is_miscopied(&device[highest]);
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
