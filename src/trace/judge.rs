//! Decides whether a figure holds, and whether one that does not is the author's mistake or our doubt.

use std::collections::{HashMap, HashSet};

use super::{Formula, Outcome, Slip, Step, Tracer, Way, slip};
use crate::device::{Device, FigureId, Origin, Role};
use crate::rules::Cue;

impl<'a> Tracer<'a, '_> {
    /// Holds a figure against its ways, the one that the words call for first.
    ///
    /// `astray` gives the wrong ways that are particular to this formula.
    pub(super) fn judge(
        &mut self,
        figure: FigureId,
        ways: Vec<Way<'a>>,
        astray: impl FnOnce(&Self) -> Vec<(Slip, Way<'a>)>,
    ) {
        let step = Step::of(self.device, figure, ways, || astray(self));
        let step = step.map(|step| match step.outcome {
            Outcome::Fails if !self.is_sure(&step) => Step { outcome: Outcome::Doubtful, ..step },
            _ => step,
        });
        self.steps.extend(step.map(|step| Step { record: Some(self.record), ..step }));
    }

    /// A slip that reproduces the figure confirms the reading. Otherwise nothing in it may be a guess.
    fn is_sure(&self, step: &Step<'_>) -> bool {
        let (device, way, figure) = (self.device, &step.way, &self.device[step.figure]);
        if figure.role == Role::Limit {
            return self.is_sure_of_limit(step);
        }
        let is_guessed =
            |id: &FigureId| device[*id].unit_is_guessed && device[*id].is_in_table() && device[*id].role == Role::Power;
        let has_stray_column =
            self.record.figures.iter().any(|id| device[*id].role == Role::Unknown && device[*id].is_in_table());
        let lacks_gain = way
            .power
            .iter()
            .flat_map(|term| term.fresh_factors())
            .any(|it| it.kind == Cue::Gain && it.input.figure.is_none());
        let lacks_distance = way.distance.is_some_and(|distance| distance.figure.is_none());
        let is_sole = self.record.table.is_some() || self.own(figure.role).len() == 1;
        let is_plain = matches!(way.formula, Formula::Conversion | Formula::TuneUp | Formula::Restatement)
            || way.formula == Formula::Ratio && is_sole;
        let is_loosely_named = figure.origin == Origin::Prose
            && (figure.role == Role::Ratio && !is_sole || figure.unit_is_guessed && self.own(Role::Limit).is_empty());
        // A round distance in prose may be a recommendation.
        let is_advice = figure.role == Role::SafeDistance
            && figure.origin == Origin::Prose
            && (figure.base() % 50.0 == 0.0 && self.own(Role::Power).is_empty()
                || !figure.cues.any(&[Cue::Distance, Cue::DistanceSymbol, Cue::Solved])
                || figure.number.is_whole() && !figure.says(Cue::Solved) && self.own(Role::Power).is_empty());
        // Of two results in one unit, the one that fails may be something else.
        let is_rival = |other: &Step<'_>| {
            other.holds()
                && device[other.figure].role == figure.role
                && figure.role.is_result()
                && device[other.figure].unit == figure.unit
        };
        // A conducted power may have been measured by itself, and an "exemption power" may be a threshold.
        let is_apart = way.formula == Formula::PowerFromField && figure.says(Cue::Conducted) && !figure.is_in_table()
            || figure.role == Role::Power && figure.says(Cue::Exemption) && way.formula != Formula::Conversion;
        // No slip takes a figure far from the right one, so it is more likely something else than it seems.
        let is_wild = (figure.base() / way.value.nominal).log10().abs() > 1.3 && step.slip.is_none()
            || way.formula == Formula::Field && self.own(Role::Power).is_empty();
        let is_declared_elsewhere = figure.role == Role::Gain && way.inputs().iter().any(|id| !self.is_own(*id));
        let lacks_result = way.formula == Formula::Ratio
            && way.power.is_none()
            && way.inputs().first().and_then(|id| self.step_of(*id)).is_none_or(|it| it.outcome == Outcome::Doubtful);
        if (self.steps.iter().any(is_rival) || is_declared_elsewhere || is_apart || is_wild) && !step.is_slip_telling
            || is_loosely_named
            || is_advice
            || lacks_result && figure.unit_is_guessed
        {
            return false;
        }
        let has_hidden_factor =
            [(Cue::Duty, Role::Duty, true), (Cue::Loss, Role::Loss, true), (Cue::Antennas, Role::Antennas, false)]
                .into_iter()
                .any(|(cue, role, lowers)| {
                    device.mentions(cue)
                        && self.rivals(role).is_empty()
                        && lowers == (figure.base() < way.value.nominal)
                        && step.slip.is_none()
                })
                || device.mentions(Cue::OtherModel);
        let is_borrowed = way
            .power
            .as_ref()
            .is_some_and(|term| !self.is_own(term.source) && (figure.unit_is_guessed || !self.has_one_power()));
        let is_complete =
            is_plain || !(has_stray_column || lacks_gain || lacks_distance || has_hidden_factor || is_borrowed);
        let is_confirmed =
            step.is_slip_telling && !device.mentions(Cue::OtherModel) && !(lacks_gain && figure.unit_is_guessed);
        is_confirmed
            || is_complete
                && !self.record.is_guessed
                && !way.inputs().iter().any(is_guessed)
                && way.formula != Formula::Margin
    }

    /// Whether all the powers on offer come from one primary input.
    fn has_one_power(&self) -> bool {
        self.powers.array_windows().all(|[one, next]| one.root.0 == next.root.0)
    }

    pub(super) fn step_of(&self, figure: FigureId) -> Option<&Step<'a>> {
        self.steps.iter().find(|step| step.figure == figure)
    }
}

impl<'a> Step<'a> {
    pub(super) fn of(
        device: &Device,
        figure: FigureId,
        mut ways: Vec<Way<'a>>,
        astray: impl FnOnce() -> Vec<(Slip, Way<'a>)>,
    ) -> Option<Self> {
        ways.retain(|way| way.value.nominal.is_finite());
        let printed = device[figure].as_result();
        if let Some(index) = ways.iter().position(|way| way.value.meets(printed)) {
            return Some(Self {
                figure,
                record: None,
                way: ways.swap_remove(index),
                outcome: Outcome::Holds,
                slip: None,
                is_slip_telling: false,
            });
        }
        ways.first()?;
        let particular = astray().into_iter().find(|(_, way)| way.value.meets(printed)).map(|(slip, _)| (0, slip));
        let found = particular.or_else(|| slip::find(device, &device[figure], &ways));
        let is_slip_telling = found.is_some_and(|(index, _)| slip::is_beyond_chance(index, ways[index].value, printed));
        let found = found.filter(|(index, _)| is_slip_telling || *index == 0);
        let way = ways.swap_remove(found.map_or(0, |(index, _)| index));
        Some(Self {
            figure,
            record: None,
            way,
            outcome: Outcome::Fails,
            slip: found.map(|(_, slip)| slip),
            is_slip_telling,
        })
    }
}

/// What the rest of the report says about a step that fails.
pub struct Witnesses {
    columns: HashMap<Origin, Column>,
    /// The figures that some step gives.
    confirmed: HashSet<FigureId>,
    /// The results of the equations that hold as written.
    as_written: HashSet<FigureId>,
}

/// How the rows of one column fare.
#[derive(Debug, Default)]
struct Column {
    holding: usize,
    /// For each row that fails without a telling slip, the logarithm of its error.
    errors: Vec<f64>,
    failing: usize,
}

impl Column {
    fn is_sound(&self) -> bool {
        self.holding >= self.failing
    }

    /// Every row is off, and each by another factor. An author's mistake is regular, so the column was misread.
    fn is_misread(&self) -> bool {
        let is_regular = self.errors.array_windows().all(|[one, next]| (one - next).abs() < 0.03);
        self.holding == 0 && self.errors.len() >= 2 && 2 * self.errors.len() > self.failing && !is_regular
    }
}

impl Witnesses {
    pub fn of<'a: 's, 's>(device: &Device, steps: impl Iterator<Item = &'s Step<'a>>, equations: &[Step<'_>]) -> Self {
        let (mut columns, mut confirmed) = (HashMap::new(), HashSet::new());
        for step in steps {
            let figure = &device[step.figure];
            if figure.is_in_table() && (figure.number.digits >= 2 || !step.holds()) {
                let column: &mut Column = columns.entry(figure.origin).or_default();
                *if step.holds() { &mut column.holding } else { &mut column.failing } += 1;
                column.errors.extend(
                    (!step.holds() && !step.is_slip_telling).then(|| (figure.base() / step.way.value.nominal).ln()),
                );
            }
            confirmed.extend(step.holds().then_some(step.figure));
        }
        let as_written = equations.iter().filter(|step| step.holds()).map(|step| step.figure).collect();
        Self { columns, confirmed, as_written }
    }

    pub fn weigh(&self, device: &Device, step: &mut Step<'_>) {
        let figure = &device[step.figure];
        let is_own = |id: &FigureId| step.record.is_some_and(|record| record.figures.contains(id));
        let is_in_sound_column =
            self.columns.get(&figure.origin).is_some_and(Column::is_sound) && !device.mentions(Cue::OtherModel);
        let stands_alone = step
            .way
            .power
            .as_ref()
            .map_or(figure.role != Role::Gain || step.way.inputs().iter().all(is_own), |term| is_own(&term.source))
            && (figure.role != Role::Limit
                || step.way.frequency.is_none_or(|it| it.figure.is_none_or(|id| is_own(&id))));
        // A unit that is right for the limit beside it, or for the rest of its column, is not what is wrong.
        let is_sound_limit = |id: &FigureId| {
            device[*id].role == Role::Limit
                && device[*id].unit == figure.unit
                && self.confirmed.contains(id)
                && figure.is_in_table()
        };
        let has_sound_limit = step.record.is_some_and(|record| record.figures.iter().any(is_sound_limit));
        if (is_in_sound_column || has_sound_limit) && matches!(step.slip, Some(Slip::OtherUnit(_))) {
            step.slip = Slip::decimal_shift(figure.base(), step.way.value.nominal).or(step.slip);
        }
        step.outcome = match step.outcome {
            Outcome::Holds => Outcome::Holds,
            // A merged cell needs to hold for only one of its rows.
            _ if self.confirmed.contains(&step.figure) => Outcome::Doubtful,
            _ if self.as_written.contains(&step.figure)
                && figure.role != Role::Limit
                && !step.slip.is_some_and(Slip::is_of_method) =>
            {
                Outcome::Doubtful
            }
            _ if figure.role != Role::Limit && self.columns.get(&figure.origin).is_some_and(Column::is_misread) => {
                Outcome::Doubtful
            }
            _ if is_in_sound_column && stands_alone => Outcome::Fails,
            outcome => outcome,
        };
    }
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
