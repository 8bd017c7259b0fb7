//! What the other rows and equations of a report say about a step that fails.

use std::collections::{HashMap, HashSet};

use super::tally::{Column, Tally};
use super::{Formula, Outcome, Slip, Step};
use crate::annotated::{Device, Figure, FigureId, Origin, Record, Role};
use crate::rules::Cue;
use crate::units::Dimension;

pub struct Witnesses<'a> {
    device: &'a Device,
    tally: Tally,
    /// The figures that some step gives.
    confirmed: HashSet<FigureId>,
    /// The results of the equations that hold as written.
    as_written: HashSet<FigureId>,
    /// The values of the limits that some rulebook gives.
    sound_limits: HashSet<u64>,
    /// The frequencies at which some threshold is right.
    sound_frequencies: HashSet<FigureId>,
    /// The first figure with each value.
    first: HashMap<u64, FigureId>,
}

impl<'a> Witnesses<'a> {
    pub fn of(device: &'a Device, steps: &[&Step<'_>], equations: &[Step<'_>]) -> Self {
        let holding = || steps.iter().filter(|step| step.holds());
        let limits = holding().map(|step| &device[step.figure]).filter(|figure| figure.role == Role::Limit);
        let thresholds = holding().filter(|step| step.way.formula == Formula::Threshold);
        Self {
            device,
            tally: Tally::of(device, steps),
            confirmed: holding().map(|step| step.figure).collect(),
            as_written: equations.iter().filter(|step| step.holds()).map(|step| step.figure).collect(),
            sound_limits: limits.map(value_of).collect(),
            sound_frequencies: thresholds.filter_map(|step| step.way.frequency?.figure).collect(),
            first: device.ids().rev().map(|id| (value_of(&device[id]), id)).collect(),
        }
    }

    pub fn weigh(&self, record: &Record, step: &mut Step<'_>) {
        let figure = &self.device[step.figure];
        let column = self.tally.column_of(figure).filter(|it| it.is_sound() && !self.device.mentions(Cue::OtherModel));
        if step.holds() {
            step.is_witnessed = column.is_some_and(|column| column.holding >= 2);
            return;
        }
        // A unit that is right for the limit beside it, or for the rest of its column, is not what is wrong.
        if matches!(step.slip, Some(Slip::OtherUnit(_))) && (column.is_some() || self.has_sound_limit(record, figure)) {
            step.slip = Slip::decimal_shift(figure.base(), step.way.value.nominal).or(step.slip);
        }
        if self.is_misread(record, figure) || self.holds_otherwise(record, step) || self.is_repetition(record, step) {
            step.outcome = Outcome::Doubtful;
        } else if column.is_some_and(|column| self.is_like_its_column(record, step, column)) {
            step.outcome = Outcome::Fails;
        }
    }

    fn has_sound_limit(&self, record: &Record, figure: &Figure) -> bool {
        let mut limits = self.device.playing(Role::Limit, &record.figures);
        figure.is_in_table() && limits.any(|id| self.device[id].unit == figure.unit && self.confirmed.contains(&id))
    }

    fn is_misread(&self, record: &Record, figure: &Figure) -> bool {
        let holding = record.figures.iter().filter(|id| self.confirmed.contains(id)).count();
        self.tally.is_misread(record, holding)
            || figure.role != Role::Limit && self.tally.column_of(figure).is_some_and(Column::is_misread)
    }

    /// A merged cell needs to hold for only one of its rows, a cell for only one of its figures, and an equation as
    /// it is written.
    fn holds_otherwise(&self, record: &Record, step: &Step<'_>) -> bool {
        let figure = &self.device[step.figure];
        let is_in_cell = |id: &FigureId| {
            figure.is_in_table() && (self.device[*id].origin, self.device[*id].unit) == (figure.origin, figure.unit)
        };
        let mut cell = self.device.playing(figure.role, &record.figures).filter(is_in_cell).chain([step.figure]);
        let is_as_written = self.as_written.contains(&step.figure) && !step.slip.is_some_and(Slip::is_of_method);
        cell.any(|id| self.confirmed.contains(&id))
            || is_as_written && (figure.role != Role::Limit || lent_frequency(record, step).is_some())
    }

    /// A summary repeats results and limits without their inputs.
    fn is_repetition(&self, record: &Record, step: &Step<'_>) -> bool {
        let figure = &self.device[step.figure];
        let is_repeated =
            |it: &Figure| self.first.get(&value_of(it)).is_some_and(|first| !record.figures.contains(first));
        let is_summary = !figure.is_in_table() && self.compared(record).all(is_repeated);
        match figure.role {
            Role::Limit => {
                (is_summary || lent_frequency(record, step).is_some()) && self.sound_limits.contains(&value_of(figure))
            }
            role => is_summary && role.is_result() && figure.origin == Origin::Prose,
        }
    }

    /// Whether a step takes its inputs from where the rows that hold take theirs.
    fn is_like_its_column(&self, record: &Record, step: &Step<'_>, column: &Column) -> bool {
        let is_own = |id: &FigureId| record.figures.contains(id);
        let has = |role| self.device.has(role, record);
        match (self.device[step.figure].role, &step.way.power, lent_frequency(record, step)) {
            (_, Some(term), _) => (is_own(&term.source) || column.follows_from(term.root.0)) && !step.lacks_gain(),
            (Role::Gain, ..) => step.way.inputs().iter().all(is_own),
            (Role::Limit, _, None) if self.device[step.figure].dimension() == Dimension::Sar => has(Role::Sar),
            (Role::Limit, _, None) => self.compared(record).next().is_some(),
            // A table by position has a distance to each row, and one frequency for all.
            (Role::Limit, _, Some(frequency)) => {
                has(Role::Distance) && !record.radio.is_known() && self.sound_frequencies.contains(&frequency)
            }
            _ => true,
        }
    }

    /// The figures that a limit may be applied to.
    fn compared(&self, record: &Record) -> impl Iterator<Item = &Figure> {
        record.figures.iter().map(|id| &self.device[*id]).filter(|it| it.role.is_result() || it.role == Role::Power)
    }
}

fn value_of(figure: &Figure) -> u64 {
    figure.base().to_bits()
}

fn lent_frequency(record: &Record, step: &Step<'_>) -> Option<FigureId> {
    step.way.frequency?.figure.filter(|id| !record.figures.contains(id))
}

/// Leaves one failure for each figure, by preference that of its own formula. None is left where that formula holds.
pub fn one_per_figure(steps: &mut Vec<Step<'_>>) {
    let mut settled = HashSet::new();
    steps.retain(|step| match (step.outcome, step.way.formula) {
        (Outcome::Holds, Formula::Written(_)) | (Outcome::Doubtful, _) => true,
        (Outcome::Holds, formula) => {
            if formula != Formula::Restatement && formula != Formula::Bound {
                settled.insert(step.figure);
            }
            true
        }
        (Outcome::Fails, _) => settled.insert(step.figure),
    });
}
