//! The primary inputs behind a result, as the evaluator takes them.

use crate::device::PowerKind;
use crate::evaluate::{Method, Source, antenna};
use crate::infer::{Argument, Derivation, PowerChain, Reading, Standing};
use crate::read::FigureId;
use crate::relations::power::{Factor, Reference};
use crate::relations::{Authority, Input};
use crate::rules::{Cue, Role};
use crate::units::{Distance, Frequency, Gain, Interval, Power};

/// A greater power than this many times the evaluated one is more than its rounding.
pub const BEYOND_ROUNDING: f64 = 1.04;

#[derive(Debug, Clone)]
pub struct Inputs {
    pub source: Source,
    /// The way from the primary power to the one in the formula.
    pub chain: Option<PowerChain>,
    /// The power that the report put into its formula, in mW.
    pub assessed_mw: Option<f64>,
    /// A tune-up maximum or tolerance beside the result, which the report has not used and `source` has.
    pub maximum: Option<FigureId>,
    pub gain: Option<FigureId>,
    pub frequency: Option<FigureId>,
    /// The frequencies for which it stands; `None` where the report gives none.
    pub mhz: Option<Interval>,
    pub distance: Option<FigureId>,
}

impl Inputs {
    /// From the derivations of a result and of its limit, and for what they lack from the nearest figures.
    pub fn of(
        reading: &Reading<'_>,
        figure: FigureId,
        derivations: &[&Derivation<'_>],
        chain: Option<PowerChain>,
        method: Method,
        authority: Option<Authority<'_>>,
    ) -> Self {
        let given = |is_it: fn(&Input) -> bool| derivations.iter().find_map(|it| it.argument(is_it)).cloned();
        // A limit that holds for many frequencies may have been checked at another radio's.
        let is_own = |it: &Argument| it.figure().is_some_and(|id| reading[id].record == reading[figure].record);
        let (used, likeliest) = (given(|it| *it == Input::Frequency), reading.likeliest(figure, Input::Frequency));
        let is_nearer = |it: &Argument| {
            used.as_ref().is_none_or(|used| {
                !is_own(used) && (is_own(it) || it.cost < used.cost)
                    || used.figure().is_some_and(|id| reading[id].has(Cue::RuleBound))
            })
        };
        let frequency = likeliest.filter(is_nearer).or(used);
        let usual_mm = if method.is_for_portables() { 5.0 } else { 200.0 };
        let distance = given(|it| matches!(it, Input::Distance { .. }))
            .or_else(|| reading.likeliest(figure, Input::Distance { usual_mm }));
        let primary =
            |argument: &Argument| argument.figure().map_or(argument.value.nominal, |id| reading.corrected(id));
        let mhz = frequency.as_ref().filter(|it| !it.is_guess()).map(|it| match it.figure() {
            Some(id) if reading[id].until.is_some() => reading.as_input(id),
            Some(_) => Interval::exact(primary(it)),
            None => it.value,
        });
        let setting = reading.setting(figure);
        let linked_gain = || reading.likeliest(figure, Input::One(Role::Gain)).filter(|it| it.cost <= 3)?.figure();
        let gain = chain.as_ref().and_then(|chain| chain.step(Factor::Gain)?.figure).or_else(linked_gain);
        let source = Source {
            frequency: Frequency::from_mhz(
                mhz.or(frequency.as_ref().map(|it| it.value)).map_or(f64::NAN, |mhz| mhz.nominal),
            ),
            distance: Distance::from_mm(distance.as_ref().map_or(usual_mm, primary)),
            power: Power::from_mw(0.0),
            duty_cycle: 1.0,
            gain: Gain::from_numeric(gain.map_or(1.0, |gain| reading.corrected(gain))),
            loss: Gain::from_numeric(1.0),
            tier: authority.filter(|it| it.method.is_some_and(Method::has_tiers)).map_or(setting.tier(), |it| it.tier),
            part: authority.map_or(setting.part(), |it| it.part),
            is_implant: false,
            reflection: derivations.first().and_then(|it| it.reflection),
            rss102: setting.issue(),
        };
        let mut inputs = Self {
            source,
            assessed_mw: derivations
                .iter()
                .flat_map(|it| &it.arguments)
                .find(|it| it.power.is_some())
                .map(|it| it.value.nominal),
            maximum: None,
            gain,
            frequency: frequency.and_then(|it| it.figure()),
            mhz,
            distance: distance.and_then(|it| it.figure()),
            chain,
        };
        inputs.take_power(reading, figure);
        inputs
    }

    fn take_power(&mut self, reading: &Reading<'_>, figure: FigureId) {
        let Some(chain) = &self.chain else { return };
        let step = |factor| chain.step(factor).map_or(1.0, |step| step.right);
        let mut root_mw = chain.root_mw * step(Factor::Tolerance);
        let greatest = maxima(reading, figure, chain).max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((maximum, mw)) = greatest.filter(|(_, mw)| *mw > root_mw * BEYOND_ROUNDING) {
            (self.maximum, root_mw) = (Some(maximum), mw);
        }
        let (source, root) = (&mut self.source, Power::from_mw(root_mw * step(Factor::Antennas)));
        (source.duty_cycle, source.loss) = (step(Factor::Duty), Gain::from_numeric(step(Factor::Loss).recip()));
        // A radiated power that the report gives the gain again is taken as the report takes it.
        let is_given_gain =
            step(Factor::Gain) == source.gain.numeric() && chain.step(Factor::Gain).is_some() && chain.is_radiated();
        source.power = match chain.root_reference {
            Some(Reference::Erp) => antenna::eirp_of_erp(root) / source.gain,
            Some(Reference::Eirp) if !is_given_gain => root / source.gain,
            _ => root,
        };
    }

    /// The kind of its primary power, and that power with its tolerance.
    pub fn primary_power(&self, reading: &Reading<'_>) -> Option<(PowerKind, Power)> {
        let chain = self.chain.as_ref()?;
        let has_tolerance = chain.step(Factor::Tolerance).is_some() || self.maximum.is_some();
        let kind = match kind_of(reading, chain.root, chain.root_reference) {
            kind @ (PowerKind::Eirp | PowerKind::Erp | PowerKind::TimeAveraged) => kind,
            _ if has_tolerance => PowerKind::TuneUpMaximum,
            kind => kind,
        };
        let eirp = antenna::eirp(self.source.power, self.source.gain);
        Some(match kind {
            PowerKind::Eirp => (kind, eirp),
            PowerKind::Erp => (kind, antenna::erp(eirp)),
            _ => (kind, self.source.power),
        })
    }
}

pub fn kind_of(reading: &Reading<'_>, id: FigureId, reference: Option<Reference>) -> PowerKind {
    let cues = reading[id].label.cues;
    match reference {
        Some(Reference::Eirp) => PowerKind::Eirp,
        Some(Reference::Erp) => PowerKind::Erp,
        _ if cues.has(Cue::TimeAveraged) => PowerKind::TimeAveraged,
        _ if cues.any(&[Cue::Target, Cue::HasTolerance]) => PowerKind::Target,
        _ if cues.has(Cue::TuneUp) => PowerKind::TuneUpMaximum,
        _ if cues.has(Cue::Measured) => PowerKind::Measured,
        _ => PowerKind::Conducted,
    }
}

/// The greatest power that a figure allows, in mW: `13±1` with its tolerance.
pub fn upper_bound(reading: &Reading<'_>, id: FigureId) -> f64 {
    let next = FigureId(id.0 + 1);
    let has_own = next.0 < reading.transcript.figures.len()
        && reading[next].record == reading[id].record
        && reading.role(next) == Role::Tolerance;
    let is_target = reading[id].label.cues.any(&[Cue::HasTolerance, Cue::Target]);
    let in_row = || {
        reading.beside(id, Role::Tolerance).next().filter(|_| reading.is_in_row(id) && !reading[id].has(Cue::Maximum))
    };
    let tolerance =
        has_own.then_some(next).or_else(in_row).filter(|_| is_target).map(|it| reading.factor(Factor::Tolerance, it));
    reading.corrected(id) * tolerance.unwrap_or(1.0)
}

/// The tune-up maxima in the records of a result and of its power that are of the same kind as its primary power.
fn maxima<'r>(
    reading: &'r Reading<'_>,
    figure: FigureId,
    chain: &'r PowerChain,
) -> impl Iterator<Item = (FigureId, f64)> + 'r {
    let is_average = |id: FigureId| reading[id].has(Cue::Average);
    let is_maximum = move |id: &FigureId| {
        let own = PowerChain::of(reading, *id);
        let is_like = own.is_radiated() == matches!(chain.root_reference, Some(Reference::Eirp | Reference::Erp))
            && (is_average(*id) || !is_average(chain.root))
            && own.step(Factor::Duty).is_none()
            && reading[*id].radios.is_none()
            && !reading[*id].label.cues.any(&[Cue::Total, Cue::Mimo]);
        let is_said = reading[*id].label.cues.any(&[Cue::TuneUp, Cue::HasTolerance, Cue::Target]);
        is_like && is_said && reading.judgement(*id).standing != Standing::Wrong
    };
    reading
        .beside(figure, Role::Power)
        .filter(move |_| reading.is_in_row(figure))
        .filter(is_maximum)
        .map(|id| (id, upper_bound(reading, id)))
}
