//! Finds the figures that restate an earlier one in another unit.

use crate::device::{Device, Figure, FigureId, Role};
use crate::rules::{Cue, Cues};
use crate::units::Dimension;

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
    for (position, &id) in row.iter().enumerate() {
        let earlier = &row[position.saturating_sub(6)..position];
        let is_taken = |other: FigureId| {
            earlier.iter().any(|it| device[*it].twin == Some(other) && device[*it].unit == device[id].unit)
        };
        let is_twin = |other: &FigureId| restates(&device[id], &device[*other]) && !is_taken(*other);
        device[id].twin = earlier.iter().rev().copied().find(is_twin).filter(|_| device[id].role != Role::Distance);
        // Labs enter decibels and convert them, whichever column comes first.
        let is_input = |other: &FigureId| {
            row[..position].iter().all(|it| {
                it == other
                    || !matches!(device[*it].role, Role::Power | Role::Emission)
                    || device[id].role == Role::Gain
            })
        };
        let is_converted = |other: &FigureId| {
            device[id].unit.is_decibel()
                && !device[*other].unit.is_decibel()
                && !device[*other].number.is_whole()
                && device[*other].twin.is_none()
        };
        if let Some(linear) = device[id].twin.filter(is_converted).filter(is_input) {
            (device[linear].twin, device[id].twin) = (Some(id), None);
        }
    }
}
