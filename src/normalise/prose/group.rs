//! Gathers the figures of prose into records, one for each result.

use crate::annotated::{Affinity, Device, Figure, FigureId, Origin, Record, Role, Sum};
use crate::normalise::Reader;
use crate::rules::{Cue, Cues};
use crate::units::Dimension;

/// How many earlier records a line that names its radio may go back to.
const MOST_OPEN: usize = 24;
const MOST_FIGURES: usize = 60;
/// After this many sentences without a figure, the text has moved on.
const MOST_IDLE: usize = 30;
/// The cues that let one record hold two results of a kind.
const VARIANTS: Cues =
    Cues::of(&[Cue::General, Cue::Occupational, Cue::OneGram, Cue::TenGram, Cue::Extremity, Cue::Fcc, Cue::Ised]);

impl Reader<'_> {
    /// Puts the figures of one sentence where they belong.
    pub(super) fn group(&mut self, sentence: &[FigureId]) {
        if self.prose.idle > MOST_IDLE {
            self.prose.open.clear();
        }
        let mut last_total = None;
        for &id in sentence {
            let figure = &self.device[id];
            match (figure.role, last_total) {
                _ if figure.origin == Origin::Aside && figure.role == Role::Total => {}
                (Role::Total, _) => last_total = Some(self.sum_of(id)),
                (Role::Limit, Some(sum)) => self.device.sums[sum].bound = self.device.sums[sum].bound.or(Some(id)),
                (Role::Unknown, _) if figure.alternatives.is_empty() || figure.origin == Origin::Operand => {}
                _ if figure.origin == Origin::Aside => {}
                _ => self.place(id, sentence),
            }
        }
    }

    fn sum_of(&mut self, total: FigureId) -> usize {
        let sums = &mut self.device.sums;
        sums.iter().rposition(|sum| sum.total == total).unwrap_or_else(|| {
            sums.push(Sum { total, terms: Vec::new(), bound: None });
            sums.len() - 1
        })
    }

    fn place(&mut self, id: FigureId, sentence: &[FigureId]) {
        let index = self.home_of(id, sentence).unwrap_or_else(|| {
            self.device.records.push(Record::default());
            self.device.records.len() - 1
        });
        self.prose.open.retain(|open| *open != index);
        self.prose.open.push(index);
        self.prose.idle = 0;
        if self.prose.open.len() > MOST_OPEN {
            self.prose.open.remove(0);
        }
        let (radio, role) = (self.device[id].radio.clone(), self.device[id].role);
        let record = &mut self.device.records[index];
        record.figures.push(id);
        record.radio = std::mem::take(&mut record.radio).within(&radio);
        if role == Role::Frequency && record.radio.affinity(&radio) == Affinity::Conflict {
            record.radio = radio;
        }
        if record.figures.len() == 1 || role.is_result() || matches!(role, Role::Power | Role::Limit) {
            record.scope = self.scope;
        }
    }

    /// The open record that a figure adds to: its twin's, its radio's, or the latest.
    fn home_of(&self, id: FigureId, sentence: &[FigureId]) -> Option<usize> {
        let (device, figure) = (&self.device, &self.device[id]);
        let open = || self.prose.open.iter().rev().copied();
        if let Some(twin) = figure.twin {
            return open().find(|index| device.records[*index].figures.contains(&twin));
        }
        let affinity = |index: &usize| device.records[*index].radio.affinity(&figure.radio);
        let has_room = |index: &usize| has_room(device, &device.records[*index], figure, sentence);
        let is_underway = |index: &usize| device.records[*index].figures.iter().any(|other| sentence.contains(other));
        // A record that was named only by a heading takes the frequency that it is given.
        let awaits_frequency = |index: &usize| {
            let record = &device.records[*index];
            figure.role == Role::Frequency
                && figure.radio.name.is_none()
                && figure.radio.technologies.is_empty()
                && !device.has(Role::Frequency, record)
                && !device.has_result(record)
        };
        let spans_it = |index: &usize| {
            let mut ranges =
                device.playing(Role::Frequency, &device.records[*index].figures).map(|id| device[id].as_input());
            figure.role == Role::Frequency && ranges.any(|range| range.meets(figure.as_input()))
        };
        let latest = open()
            .next()
            .filter(|index| affinity(index) != Affinity::Conflict || awaits_frequency(index) || spans_it(index));
        let same_radio = open().filter(|index| affinity(index) > Affinity::Open).rev().max_by_key(affinity);
        latest.filter(is_underway).or(same_radio).or(latest).filter(has_room)
    }
}

/// Whether a figure goes on with a record rather than starting the next calculation.
fn has_room(device: &Device, record: &Record, figure: &Figure, sentence: &[FigureId]) -> bool {
    let rivals = || {
        device
            .playing(figure.role, &record.figures)
            .map(|id| &device[id])
            .filter(|it| it.dimension() == figure.dimension())
    };
    let last_power = device.playing(Role::Power, &record.figures).next();
    let is_threshold = |id: &FigureId| device[*id].role == Role::Limit && device[*id].dimension() == Dimension::Power;
    let ends_it = |id: &&FigureId| {
        device[**id].role.is_result() || is_threshold(id) && last_power.is_some_and(|power| power < **id)
    };
    let end = record.figures.iter().rfind(ends_it);
    match (figure.role, end) {
        _ if record.figures.len() >= MOST_FIGURES => false,
        (_, None) => true,
        (role, _) if role.is_result() => !rivals().any(|other| other.cues & VARIANTS == figure.cues & VARIANTS),
        (Role::Power, Some(end))
            if figure.origin == Origin::Outcome
                && is_threshold(end)
                && record.figures.last().is_some_and(|last| last > end && sentence.contains(last)) =>
        {
            true
        }
        // A conclusion that repeats the power adds nothing new.
        (Role::Power, Some(end)) if is_threshold(end) && rivals().any(|it| it.base() == figure.base()) => true,
        (Role::Power | Role::Emission, Some(end)) => {
            last_power.is_none()
                && (sentence.contains(end) || !device.figures.iter().take(end.0).any(|it| it.role == Role::Power))
        }
        (Role::Distance | Role::Frequency, _) if figure.origin != Origin::Operand => {
            rivals().all(|other| other.base() == figure.base())
        }
        (Role::Gain, _) if figure.origin == Origin::Operand => rivals().all(|other| other.base() == figure.base()),
        (Role::Distance | Role::Frequency | Role::Gain, _) => rivals().next().is_none(),
        _ => true,
    }
}
