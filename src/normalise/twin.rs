//! Finds the figures that restate an earlier one in another unit.

use crate::annotated::{Device, Figure, FigureId, Role};
use crate::rules::{Cue, Cues};
use crate::units::{Dimension, Unit};

/// How many figures back a twin may stand.
const REACH: usize = 6;

const RADIATED: Cues = Cues::of(&[Cue::Eirp, Cue::Erp, Cue::Radiated]);
/// The cues that tell two figures of one role apart.
const DISTINCTIONS: Cues = Cues::of(&[
    Cue::Average,
    Cue::Peak,
    Cue::Total,
    Cue::TuneUp,
    Cue::Measured,
    Cue::Directional,
    Cue::General,
    Cue::Occupational,
    Cue::Fcc,
    Cue::Ised,
    Cue::Eu,
    Cue::OneGram,
    Cue::TenGram,
]);

/// Whether `later` is `earlier` in another unit, going by their labels: the later may say less, but not more.
pub fn restates(later: &Figure, earlier: &Figure) -> bool {
    let is_same_kind =
        later.role == earlier.role && later.dimension() == earlier.dimension() && later.unit != earlier.unit;
    let is_as_radiated =
        later.cues & RADIATED == earlier.cues & RADIATED || !later.says(Cue::Power) && !later.cues.meets(RADIATED);
    let says_more = !(later.cues & DISTINCTIONS).without(earlier.cues).is_empty();
    let are_guesses = later.unit_is_guessed && earlier.unit_is_guessed && later.dimension() == Dimension::PowerDensity;
    is_same_kind
        && !are_guesses
        && is_as_radiated
        && !says_more
        && !matches!(later.role, Role::Unknown | Role::Frequency | Role::Margin)
}

/// Links each figure of a table row to the nearest earlier one that it restates.
pub fn link(device: &mut Device, row: &[FigureId]) {
    let starts_from_field = device.playing(Role::Emission, row).next().is_some();
    for (position, &id) in row.iter().enumerate() {
        let earlier = &row[position.saturating_sub(REACH)..position];
        let is_taken = |other: FigureId| {
            earlier.iter().any(|it| device[*it].twin == Some(other) && device[*it].unit == device[id].unit)
        };
        let is_twin = |other: &FigureId| restates(&device[id], &device[*other]) && !is_taken(*other);
        let twin = earlier.iter().rev().copied().find(is_twin).filter(|_| device[id].role != Role::Distance);
        // Labs enter decibels and convert them, whichever column comes first.
        let is_converted = |other: &FigureId| {
            let linear = &device[*other];
            let is_rated = linear.number.is_whole() && linear.role == Role::Power && linear.unit != Unit::Milliwatt;
            let is_free = linear.twin.is_none_or(|source| device[source].cues != linear.cues);
            device[id].unit.is_decibel() && !linear.unit.is_decibel() && !is_rated && is_free && !starts_from_field
        };
        match twin.filter(is_converted).filter(|_| matches!(device[id].role, Role::Power | Role::Gain)) {
            Some(linear) => (device[linear].twin, device[id].twin) = (Some(id), None),
            None => device[id].twin = twin,
        }
    }
}
