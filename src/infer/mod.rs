//! Chooses each figure's role and what it was worked out from, by one score:
//!
//! ```text
//! score = evidence of words, unit and size − the cost of each link + bits of agreement − the cost of a mistake
//! ```
//!
//! "This is the result, and it is wrong" is always among the readings. It needs to beat every innocent one by a margin,
//! and so does a pass; inside the margin a figure is unread. Nothing here knows a particular formula or word.

mod arguments;
mod columns;
mod derivation;
mod judge;
mod links;
mod powers;
mod roles;
mod terms;
#[cfg(test)]
mod tests;
pub mod wording;

use std::collections::BTreeSet;
use std::ops::Index;

pub use derivation::{Argument, Derivation};
pub use judge::{Doubt, Judgement, Standing};
pub use powers::{PowerChain, Step};

use crate::read::{Candidate, Claim, Figure, FigureId, Layout, Transcript};
use crate::relations::power::Factor;
use crate::relations::{Input, Setting};
use crate::rules::{Cue, Role, Rules};
use crate::units::{Dimension, Interval, Printed, Unit};
use derivation::Search;

/// A transcript with a role for every figure, and what became of each.
pub struct Reading<'a> {
    pub transcript: &'a Transcript,
    pub rules: &'a Rules,
    choices: Vec<Candidate>,
    judgements: Vec<Judgement<'a>>,
    by_role: Vec<BTreeSet<FigureId>>,
    /// What the whole report says of its tier and the part of the body.
    claims: [bool; 3],
}

pub fn infer<'a>(transcript: &'a Transcript, rules: &'a Rules) -> Reading<'a> {
    let mut reading = Reading::by_evidence(transcript, rules);
    columns::judge_all(&mut reading);
    if roles::improve(&mut reading) {
        columns::judge_all(&mut reading);
    }
    columns::doubt_broken_rows(&mut reading);
    reading
}

impl Index<FigureId> for Reading<'_> {
    type Output = Figure;

    fn index(&self, id: FigureId) -> &Figure {
        &self.transcript[id]
    }
}

impl<'a> Reading<'a> {
    fn by_evidence(transcript: &'a Transcript, rules: &'a Rules) -> Self {
        let choices: Vec<Candidate> = transcript.figures.iter().map(Figure::likeliest).collect();
        let mut by_role = vec![BTreeSet::new(); Role::COUNT];
        for id in transcript.ids() {
            by_role[choices[id.0].role as usize].insert(id);
        }
        let claims =
            [Claim::Occupational, Claim::GeneralPublic, Claim::ForLimbs].map(|it| transcript.claim(&it).is_some());
        Self { transcript, rules, judgements: vec![Judgement::PRIMARY; choices.len()], choices, by_role, claims }
    }

    fn choose(&mut self, id: FigureId, candidate: Candidate) {
        self.by_role[self.choices[id.0].role as usize].remove(&id);
        self.by_role[candidate.role as usize].insert(id);
        self.choices[id.0] = candidate;
    }

    pub fn role(&self, id: FigureId) -> Role {
        self.choices[id.0].role
    }

    pub fn unit(&self, id: FigureId) -> Unit {
        self.choices[id.0].unit
    }

    pub fn dimension(&self, id: FigureId) -> Dimension {
        self.unit(id).dimension()
    }

    pub fn choice(&self, id: FigureId) -> Candidate {
        self.choices[id.0]
    }

    pub fn judgement(&self, id: FigureId) -> &Judgement<'a> {
        &self.judgements[id.0]
    }

    pub fn derivation(&self, id: FigureId) -> Option<&Derivation<'a>> {
        self.judgement(id).derivation.as_ref()
    }

    /// The formula by which a figure was or should have been worked out, also where only its bare arithmetic was checked.
    pub fn formula(&self, id: FigureId) -> Option<Derivation<'a>> {
        let derivation = self.derivation(id).filter(|it| it.restated().is_none())?;
        if !derivation.is_written() {
            return (derivation.cost <= 7 || self.judgement(id).standing == Standing::Holds)
                .then(|| derivation.clone());
        }
        let formulas =
            derivation::all(self, id, if self.role(id) == Role::Limit { Search::Full } else { Search::Quick })
                .into_iter()
                .filter(|it| !it.is_written() && it.restated().is_none() && it.slip.is_none());
        formulas
            .filter(|it| it.cost <= 5 || it.value.meets(self.as_result(id)))
            .min_by_key(|it| (!it.value.meets(self.as_result(id)) && self.role(id) == Role::Limit, it.cost))
    }

    /// What would most likely stand for an input, if a figure took it.
    pub fn likeliest(&self, id: FigureId, input: Input) -> Option<Argument> {
        arguments::gather(self, id, input, Search::Quick).into_iter().min_by_key(|argument| argument.cost)
    }

    /// What a figure multiplies a power by.
    pub fn factor(&self, factor: Factor, id: FigureId) -> f64 {
        factor.of(Interval::exact(self.corrected(id)), self.unit(id) == Unit::Percent).nominal
    }

    /// The figures of a role, in their order.
    pub fn playing(&self, role: Role) -> impl DoubleEndedIterator<Item = FigureId> + Clone {
        self.by_role[role as usize].iter().copied()
    }

    /// The figures of a role in the record of another.
    pub fn beside(&self, id: FigureId, role: Role) -> impl DoubleEndedIterator<Item = FigureId> + Clone {
        self.transcript.record_of(id).ids().filter(move |other| self.role(*other) == role)
    }

    pub fn is_in_row(&self, id: FigureId) -> bool {
        matches!(self.transcript.record_of(id).layout, Layout::Row(_))
    }

    pub fn number(&self, id: FigureId) -> Printed {
        self[id].number.scaled(self.choices[id.0].scale)
    }

    /// The printed value in its base unit. Of a range of powers or gains it is the upper end.
    pub fn value(&self, id: FigureId) -> f64 {
        self.as_input(id).nominal
    }

    /// What a figure stands for when something is computed from it. A setting is exact.
    pub fn as_input(&self, id: FigureId) -> Interval {
        let (number, role, unit) = (self.number(id), self.role(id), self.unit(id));
        let is_setting = match role {
            Role::Frequency => unit != Unit::RootGigahertz,
            Role::Distance | Role::Range | Role::Diameter | Role::Tolerance | Role::Antennas => true,
            Role::Duty | Role::Limit => number.is_whole() && number.value <= 100.0,
            Role::Gain | Role::Loss => number.is_whole(),
            Role::Power => {
                unit.is_decibel() && (number.is_integer() || self[id].has(Cue::HasTolerance))
                    || number.is_integer() && number.digits <= 1
            }
            _ => false,
        };
        let printed = match self[id].until.map(|until| until * self.choices[id.0].scale) {
            Some(until) if role == Role::Frequency || role == Role::Distance => {
                Interval::around(number.value, number.value, until)
            }
            Some(until) => Interval::exact(until),
            None if is_setting => Interval::exact(number.value),
            None if role.is_result() => number.as_result(),
            // A level may have been rounded up.
            None if role == Role::Power && unit.is_decibel() && number.digits >= 4 => {
                number.as_input().including(number.value - 0.0101)
            }
            None => number.as_input(),
        };
        printed.map(|value| {
            unit.to_base(if matches!(role, Role::Frequency | Role::Distance | Role::Range) {
                value.abs()
            } else {
                value
            })
        })
    }

    /// What a figure stands for when it is held against what it should be.
    pub fn as_result(&self, id: FigureId) -> Interval {
        let (number, unit) = (self.number(id), self.unit(id));
        let printed = match self.role(id) {
            Role::Frequency | Role::Distance if self[id].until.is_some() => return self.as_input(id),
            _ if self[id].until.is_some() => return self.as_input(id).widened(0.1),
            // Nobody rounds a limit of 0.61 to 1, or a maximum of 7 dBm to 6.
            Role::Limit if number.is_integer() && number.value < 3.0 => Interval::exact(number.value).widened(0.01),
            Role::Power | Role::Gain if unit.is_decibel() && number.is_integer() => {
                Interval::around(number.value, number.value - 0.5, number.value + 0.5)
            }
            // KDB 447498 rounds a power to the nearest milliwatt.
            Role::Power if unit == Unit::Milliwatt && number.is_whole() && self.transcript.cues.has(Cue::Kdb447498) => {
                Interval::around(number.value, number.value - 0.5, number.value + 0.5)
            }
            Role::Distance | Role::Gain if number.is_integer() => number.as_input(),
            // "Less than 0.16" holds for anything up to that.
            role if role.is_exposure() && role < Role::SafeDistance && self[id].has(Cue::Bound) => {
                number.as_result().including(0.0)
            }
            _ => number.as_result(),
        };
        printed.map(|value| unit.to_base(value))
    }

    /// The value that a figure would have had without a slip in it or in what it restates.
    pub fn corrected(&self, id: FigureId) -> f64 {
        let judgement = self.judgement(id);
        match (&judgement.derivation, judgement.standing) {
            (Some(derivation), _)
                if let Some(earlier) = derivation.restated()
                    && self.judgement(earlier).standing == Standing::Wrong =>
            {
                self.corrected(earlier)
            }
            (Some(derivation), Standing::Holds) if let Some(earlier) = derivation.restated() => {
                let right = self.corrected(earlier);
                if self.as_result(id).meets(Interval::exact(right)) || right != self.value(earlier) {
                    right
                } else {
                    self.value(id)
                }
            }
            (Some(derivation), Standing::Wrong) => derivation.value.nominal,
            _ => self.value(id),
        }
    }

    /// The result that a limit is printed with.
    pub fn bounded_by(&self, limit: FigureId) -> Option<FigureId> {
        let (record, is_in_row) = (self.transcript.record_of(limit), self.is_in_row(limit));
        let is_with = |other: &FigureId| {
            self.role(*other).is_result() && (is_in_row || self[*other].statement == self[limit].statement)
        };
        let before = record.ids().rev().filter(|other| *other < limit);
        before.chain(record.ids().filter(|it| *it > limit && is_in_row)).find(is_with)
    }

    pub fn setting(&self, id: FigureId) -> Setting {
        let (figure, record) = (&self[id], self.transcript.record_of(id));
        let [is_for_workers, is_for_public, is_for_limbs] = self.claims;
        let (own, around) = (figure.label.cues, figure.label.around);
        let bounds =
            (self.role(id) == Role::Limit).then(|| self.bounded_by(id)).flatten().map(|result| self.role(result));
        Setting {
            own,
            around,
            scope: record.scope,
            document: self.transcript.cues,
            is_for_workers,
            is_for_public,
            is_for_limbs,
            has_power: self.is_in_row(id) && self.beside(id, Role::Power).next().is_some(),
            unit: self.unit(id),
            bounds,
        }
    }
}
