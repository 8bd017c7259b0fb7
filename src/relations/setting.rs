//! What the words of a report make likely: whose limits apply, to whom, and by which method.

use crate::evaluate::BodyPart;
use crate::evaluate::rss102::Issue;
use crate::rules::{Cue, Cues, Regulator, Role, Score, Tier};
use crate::units::{Dimension, Unit};

const REGULATORS: [(Regulator, Cue); 3] =
    [(Regulator::Fcc, Cue::Fcc), (Regulator::Ised, Cue::Ised), (Regulator::Eu, Cue::Eu)];

/// The words about one figure, from the nearest outwards.
#[derive(Debug, Clone, Copy)]
pub struct Setting {
    pub own: Cues,
    /// Its sentence, or its row's name and its table's caption.
    pub around: Cues,
    /// The headings above it.
    pub scope: Cues,
    pub document: Cues,
    /// The tiers for which the report says that it assesses.
    pub is_for_workers: bool,
    pub is_for_public: bool,
    pub is_for_limbs: bool,
    /// Whether it stands in a row with a power.
    pub has_power: bool,
    pub unit: Unit,
    /// For a limit, the role of the result that it stands with.
    pub bounds: Option<Role>,
}

impl Setting {
    /// What it costs to suppose a method that has one of these cues.
    pub fn cost_of(&self, cues: &[Cue]) -> Score {
        match () {
            () if (self.own | self.around | self.scope).any(cues) => 0,
            () if self.document.any(cues) => 1,
            () => 5,
        }
    }

    /// The first of the nearer words that has one of these cues.
    pub fn nearest(&self, among: Cues) -> Cues {
        [self.own, self.around, self.scope]
            .into_iter()
            .map(|cues| cues & among)
            .find(|it| !it.is_empty())
            .unwrap_or_default()
    }

    /// The regulator whose limits a figure is most likely held to.
    pub fn regulator(&self) -> Regulator {
        self.regulators().min_by_key(|(_, cost)| cost.unwrap_or(Score::MAX)).map_or(Regulator::Fcc, |(it, _)| it)
    }

    /// Each regulator with its cost, which is `None` where its limit would be a mistake.
    pub fn regulators(&self) -> impl Iterator<Item = (Regulator, Option<Score>)> {
        let only = |cues: Cues| {
            let mut named = REGULATORS.into_iter().filter(move |(_, cue)| cues.has(*cue));
            named.next().filter(|_| named.next().is_none()).map(|(regulator, _)| regulator)
        };
        let order = match self.unit {
            Unit::WattPerM2 => [1, 2, 0],
            Unit::VoltPerMetre if !self.document.has(Cue::Charger) => [2, 0, 1],
            _ => [0, 1, 2],
        };
        let by_unit = order.map(|index| REGULATORS[index]).into_iter().find(|(_, cue)| self.document.has(*cue));
        let is_uncited = by_unit.is_none();
        let by_unit = by_unit.map_or(Regulator::Fcc, |(regulator, _)| regulator);
        let nearby = only(self.around).or(only(self.scope));
        let is_unit_foreign = self.unit == Unit::WattPerM2 && by_unit == Regulator::Fcc;
        let firm = only(self.own).or(nearby.filter(|it| *it == by_unit && !is_unit_foreign));
        let cost = move |(regulator, cue): (Regulator, Cue)| match firm {
            Some(firm) => (firm == regulator).then_some(0),
            None if regulator == by_unit => Some(0),
            None if nearby == Some(regulator) => Some(1),
            None => (self.document.has(cue) || is_uncited).then_some(2),
        };
        REGULATORS.into_iter().map(move |it| (it.0, cost(it)))
    }

    pub fn tier(&self) -> Tier {
        self.tiers().into_iter().min_by_key(|(_, cost)| cost.unwrap_or(Score::MAX)).map_or(Tier::General, |(it, _)| it)
    }

    /// Each tier with its cost. Where the report names both or neither, it is the public's.
    pub fn tiers(&self) -> [(Tier, Option<Score>); 2] {
        let named = |cues: Cues| (cues.has(Cue::General), cues.has(Cue::Occupational));
        let (public, workers) = match (named(self.own), named(self.around)) {
            ((true, false), _) => (Some(0), None),
            ((false, true), _) => (Some(3), Some(0)),
            (_, (false, true)) => (Some(1), Some(0)),
            (_, (true, true)) => (Some(0), Some(1)),
            _ if self.is_for_workers && !self.is_for_public => (Some(1), Some(0)),
            _ => (Some(0), self.is_for_workers.then_some(1)),
        };
        [(Tier::General, public), (Tier::Occupational, workers)]
    }

    pub fn part(&self) -> BodyPart {
        self.parts()
            .into_iter()
            .min_by_key(|(_, cost)| cost.unwrap_or(Score::MAX))
            .map_or_else(Default::default, |(it, _)| it)
    }

    /// Each part of the body with its cost. The stricter head-and-trunk value is never a mistake unless it is mislabelled.
    pub fn parts(&self) -> [(BodyPart, Option<Score>); 2] {
        let (trunk, limbs) = match (self.own.has(Cue::OneGram), self.own.any(&[Cue::TenGram, Cue::Extremity])) {
            (true, false) => (Some(0), None),
            (false, true) => (Some(3), Some(0)),
            (true, true) => (Some(0), Some(0)),
            _ if self.is_for_limbs => (Some(1), Some(0)),
            _ => (Some(0), self.document.any(&[Cue::TenGram, Cue::Extremity]).then_some(2)),
        };
        [(BodyPart::HeadAndTrunk, trunk), (BodyPart::Extremity, limbs)]
    }

    pub fn issue(&self) -> Issue {
        if self.document.has(Cue::Issue5) && !self.document.has(Cue::Issue6) { Issue::Five } else { Issue::Six }
    }

    /// What a limit in this dimension stands with may rule a relation out.
    pub fn is_in(&self, dimension: Dimension) -> bool {
        self.unit.dimension() == dimension
    }
}
