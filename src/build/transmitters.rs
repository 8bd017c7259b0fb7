//! Joins the rows of every table to their transmitter, and gives the device that outlives the text.

use super::{DeclaredPower, Evaluation, Model};
use crate::device::{self, Affinity, Device, Group, Mode, Radio, Stated};
use crate::infer::Reading;
use crate::read::{FigureId, Span};
use crate::rules::{Cue, Range, Role};
use crate::units::Gain;

/// Beyond so many, further radios are taken for modes of the last.
const MOST_TRANSMITTERS: usize = 200;

/// One radio in one band. Without evaluations, it is declared and never evaluated.
#[derive(Debug)]
pub struct Transmitter {
    pub radio: Radio,
    /// Where the report first names it.
    pub span: Span,
    pub evaluations: Vec<usize>,
    /// Indices into [`Model::powers`].
    pub powers: Vec<usize>,
    /// The gains that are declared for it outside its evaluations.
    pub antennas: Vec<FigureId>,
}

pub fn join(reading: &Reading<'_>, evaluations: &[Evaluation<'_>], powers: &[DeclaredPower]) -> Vec<Transmitter> {
    let transcript = reading.transcript;
    let named_at =
        |id: FigureId| transcript.record_of(id).names.first().map_or(&reading[id].span, |(_, span)| span).clone();
    let mut transmitters: Vec<Transmitter> = Vec::new();
    for (index, evaluation) in evaluations.iter().enumerate() {
        let radio = &evaluation.radio;
        let is_it = |it: &Transmitter| {
            it.radio.is_like(radio)
                && it.radio.technology == radio.technology
                && (it.radio.name == radio.name || radio.family().is_some())
        };
        let known = transmitters
            .iter()
            .rposition(is_it)
            .or((transmitters.len() >= MOST_TRANSMITTERS).then(|| transmitters.len() - 1));
        let place = known.unwrap_or_else(|| add(&mut transmitters, radio, named_at(evaluation.figure)));
        let transmitter = &mut transmitters[place];
        transmitter.evaluations.push(index);
        let hull = |(one, other): (Range, Range)| Range { from: one.from.min(other.from), to: one.to.max(other.to) };
        transmitter.radio.mhz = transmitter.radio.mhz.zip(radio.mhz).map(hull).or(transmitter.radio.mhz).or(radio.mhz);
    }
    // A radio is declared by a power, or by its name beside a frequency.
    let declared = powers
        .iter()
        .map(|it| it.figure)
        .chain(reading.playing(Role::Frequency).filter(|id| !reading[*id].has(Cue::RuleValue)));
    for id in declared.filter(|id| !transcript.record_of(*id).is_background) {
        let is_named = reading[id].radios.is_some() || !transcript.record_of(id).names.is_empty();
        for radio in transcript.radios_of(id).iter().filter(|radio| radio.technology.is_some() && is_named) {
            if !transmitters.iter().any(|it| it.radio.is_like(radio)) && transmitters.len() < MOST_TRANSMITTERS {
                add(&mut transmitters, radio, named_at(id));
            }
        }
    }
    let is_alone = transmitters.len() == 1;
    let own_records: std::collections::HashSet<usize> =
        evaluations.iter().map(|it| reading[it.figure].record).collect();
    let is_declared = |id: &FigureId| {
        !own_records.contains(&reading[*id].record)
            && reading[*id].restates.is_none()
            && reading[*id].operand_of.is_none()
            && reading.choice(*id).evidence >= 12
    };
    let gains: Vec<FigureId> = reading.playing(Role::Gain).filter(is_declared).collect();
    for transmitter in &mut transmitters {
        let affinity =
            |id: FigureId| Radio::affinity_among(transcript.radios_of(id), std::slice::from_ref(&transmitter.radio));
        let is_own = |id: FigureId| affinity(id) > Affinity::Open || is_alone && affinity(id) == Affinity::Open;
        transmitter.powers = (0..powers.len()).filter(|index| is_own(powers[*index].figure)).collect();
        // The gains that fit it best; one that is given for no radio in particular is everyone's.
        let best = gains.iter().map(|id| affinity(*id)).max().filter(|best| *best != Affinity::Other);
        transmitter.antennas = gains.iter().copied().filter(|id| Some(affinity(*id)) == best).collect();
    }
    transmitters
}

fn add(transmitters: &mut Vec<Transmitter>, radio: &Radio, span: Span) -> usize {
    transmitters.push(Transmitter {
        radio: radio.clone(),
        span,
        evaluations: Vec::new(),
        powers: Vec::new(),
        antennas: Vec::new(),
    });
    transmitters.len() - 1
}

impl Model<'_> {
    pub fn device(&self) -> Device {
        let group = |sum: &super::Sum| Group {
            members: (0..self.transmitters.len())
                .filter(|it| self.transmitters[*it].evaluations.iter().any(|own| sum.has(*own)))
                .collect(),
            is_summed: sum.total.is_some(),
            location: sum.span.location(),
        };
        Device {
            transmitters: self.transmitters.iter().map(|it| self.owned(it)).collect(),
            groups: self.sums.iter().map(group).collect(),
        }
    }

    fn stated<Q>(&self, value: Q, figure: FigureId) -> Stated<Q> {
        Stated { value, sources: vec![self.reading[figure].span.location()] }
    }

    fn owned(&self, transmitter: &Transmitter) -> device::Transmitter {
        let power = |index: &usize| {
            (self.powers[*index].kind, self.stated(self.powers[*index].power, self.powers[*index].figure))
        };
        let antenna = |id: &FigureId| self.stated(Gain::from_numeric(self.reading.corrected(*id)), *id);
        device::Transmitter {
            radio: transmitter.radio.clone(),
            location: transmitter.span.location(),
            powers: transmitter.powers.iter().map(power).collect(),
            antennas: transmitter.antennas.iter().map(antenna).collect(),
            modes: transmitter.evaluations.iter().map(|index| self.mode(&self.evaluations[*index])).collect(),
        }
    }

    fn mode(&self, evaluation: &Evaluation<'_>) -> Mode {
        let (inputs, source) = (&evaluation.inputs, evaluation.inputs.source);
        let root = inputs.maximum.or(inputs.chain.as_ref().map(|chain| chain.root));
        let is_conducted_only = evaluation.verdict.is_ok_and(|it| it.basis == crate::evaluate::Basis::Conducted)
            && evaluation.method != crate::evaluate::Method::ExemptSar;
        let is_in_use =
            |_: &FigureId| !is_conducted_only || inputs.chain.as_ref().is_some_and(|chain| chain.is_radiated());
        let place = |figure: Option<FigureId>| figure.unwrap_or(evaluation.figure);
        let is_solved = self.reading.role(evaluation.figure) == Role::SafeDistance;
        Mode {
            method: evaluation.method,
            source,
            frequency: inputs.mhz.map(|_| self.stated(source.frequency, place(inputs.frequency))),
            power: inputs
                .primary_power(self.reading)
                .zip(root)
                .map(|((kind, power), root)| (kind, self.stated(power, root))),
            gain: inputs.gain.filter(is_in_use).map(|gain| self.stated(source.gain, gain)),
            distance: (evaluation.method.has_distance() || is_solved)
                .then(|| self.stated(source.distance, place(inputs.distance))),
            location: self.reading[evaluation.figure].span.location(),
        }
    }
}
