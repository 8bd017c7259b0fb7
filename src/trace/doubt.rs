//! Tells an author's mistake from our own misreading. Where doubt remains, a figure is unchecked, not wrong.

use super::{Formula, Outcome, Slip, Step, Tracer};
use crate::annotated::{FigureId, Origin, Role};
use crate::rules::Cue;

/// A figure this many decades off, with no slip to explain it, is more likely something else than it seems.
const WILD_DECADES: f64 = 1.3;

impl Tracer<'_, '_> {
    /// Whether a step that fails is a mistake. A telling slip confirms the reading; without one, nothing
    /// may be a guess.
    pub(super) fn is_sure(&self, step: &Step<'_>) -> bool {
        let figure = &self.device[step.figure];
        if self.record.is_guessed && !self.stands_out(step) || step.slip.is_none() && self.has_bare_number(step) {
            return false;
        }
        if figure.role == Role::Limit {
            let is_wild = step.slip.is_none() && step.decades_off(self.device) > 2.0 * WILD_DECADES;
            return !is_wild && self.is_sure_of_limit(step);
        }
        if self.is_loosely_named(step) || self.may_not_take_its_gain(step) {
            return false;
        }
        let is_confirmed = step.is_slip_telling && !self.device.mentions(Cue::OtherModel) && !step.lacks_gain();
        is_confirmed || !self.may_be_something_else(step) && !self.rests_on_guess(step) && !self.may_lack_input(step)
    }

    /// Where the columns were guessed, a wrong guess looks like a wrong method. Only a slip of the pen stands out, and
    /// the limit of another band in a row that is clear.
    fn stands_out(&self, step: &Step<'_>) -> bool {
        match step.slip {
            Some(Slip::DecimalShift(_) | Slip::SwappedDigits) => step.is_slip_telling,
            Some(Slip::OtherUnit(_)) => step.is_slip_telling && step.way.formula == Formula::Density,
            Some(Slip::OtherBand | Slip::OtherTier | Slip::OtherDistance)
                if self.device[step.figure].role == Role::Limit =>
            {
                self.own(Role::Limit).len() == 1
                    && self.own(Role::Unknown).is_empty()
                    && !self.own(Role::Frequency).is_empty()
            }
            _ => false,
        }
    }

    /// In prose, a whole number with no unit of its own is too easily a part of something else.
    fn has_bare_number(&self, step: &Step<'_>) -> bool {
        let is_bare = |id: &FigureId| {
            let figure = &self.device[*id];
            let is_suspect = figure.role == Role::Gain && step.way.formula == Formula::Conversion
                || *id == step.figure && figure.role == Role::Limit;
            is_suspect
                && figure.origin == Origin::Prose
                && figure.number.is_integer()
                && !figure.span.text().contains(char::is_alphabetic)
        };
        step.way.inputs().iter().chain([&step.figure]).any(is_bare)
    }

    /// In prose, a gain that is given only further down is another radio's, and a power with no name may be an EIRP.
    fn may_not_take_its_gain(&self, step: &Step<'_>) -> bool {
        let Some(term) = step.way.power.as_ref().filter(|_| self.record.table.is_none()) else { return false };
        let Some(gain) = term.fresh_factor(Cue::Gain).and_then(|gain| gain.figure) else { return false };
        let source = &self.device[term.source];
        let is_nameless =
            source.origin == Origin::Prose && !source.cues.any(&[Cue::Power, Cue::PowerSymbol, Cue::TuneUp]);
        gain > step.figure && !self.is_own(gain) || is_nameless && step.slip == Some(Slip::GainLeftOut)
    }

    /// Whether the words are too vague to say that the figure is this result at all.
    fn is_loosely_named(&self, step: &Step<'_>) -> bool {
        let figure = &self.device[step.figure];
        let is_prose = figure.origin == Origin::Prose;
        match figure.role {
            Role::Ratio if is_prose => self.own(Role::Ratio).len() > 1,
            Role::Ratio if figure.unit_is_guessed && step.way.power.is_none() => {
                let result = step.way.inputs().first().and_then(|id| self.step_of(*id));
                result.is_none_or(|result| result.outcome == Outcome::Doubtful)
            }
            // A round distance away from any power is advice.
            Role::SafeDistance if is_prose => {
                let is_round = figure.base() % 50.0 == 0.0 || figure.number.is_whole() && !figure.says(Cue::Solved);
                is_round && self.own(Role::Power).is_empty()
                    || !figure.cues.any(&[Cue::Distance, Cue::DistanceSymbol, Cue::Solved])
            }
            Role::AllowedGain => !figure.says(Cue::Allowed),
            // An operand with no unit may be in watts.
            Role::Power if figure.unit_is_guessed && matches!(step.slip, Some(Slip::DecimalShift(3 | -3))) => true,
            // A whole number in running text is a limit or a rating.
            role if is_prose && role.is_result() && figure.number.is_integer() => true,
            _ => is_prose && figure.unit_is_guessed && self.own(Role::Limit).is_empty(),
        }
    }

    fn may_be_something_else(&self, step: &Step<'_>) -> bool {
        let (figure, formula) = (&self.device[step.figure], step.way.formula);
        let is_wild = step.slip.is_none() && step.decades_off(self.device) > WILD_DECADES;
        let is_alike = |other: &Step<'_>| {
            (self.device[other.figure].role, self.device[other.figure].unit) == (figure.role, figure.unit)
        };
        is_wild
            || match figure.role {
                // Measured by itself, or an "exemption power" that is a threshold.
                Role::Power if formula == Formula::PowerFromField => {
                    figure.says(Cue::Conducted) && !figure.is_in_table()
                }
                // Two powers in a table that calculates nothing need not be one.
                Role::Power if formula == Formula::Conversion => {
                    figure.is_in_table()
                        && step.slip.is_none()
                        && !self.device.has_result(self.record)
                        && !self.device.has(Role::Limit, self.record)
                }
                Role::Power => figure.says(Cue::Exemption),
                // The gain of another antenna.
                Role::Gain => step.way.inputs().iter().any(|id| !self.is_own(*id)),
                // Margins are defined in many ways.
                Role::Margin => true,
                // A measured field.
                _ if formula == Formula::Field && self.own(Role::Power).is_empty() => true,
                role => role.is_result() && self.steps.iter().any(|other| other.holds() && is_alike(other)),
            }
    }

    /// Whether the unit of a power was guessed.
    fn rests_on_guess(&self, step: &Step<'_>) -> bool {
        let is_guessed = |id: &FigureId| {
            let figure = &self.device[*id];
            figure.role == Role::Power
                && figure.unit_is_guessed
                && (figure.is_in_table() || figure.origin == Origin::Prose && figure.number.is_whole())
        };
        step.way.inputs().iter().any(is_guessed)
    }

    /// Whether the report may have put something into its formula that was not read.
    fn may_lack_input(&self, step: &Step<'_>) -> bool {
        let (device, way, figure) = (self.device, &step.way, &self.device[step.figure]);
        // A little more than the text gives may be a tune-up maximum that was not read.
        let is_raised = (1.0..2.01).contains(&(figure.base() / way.value.nominal))
            && device.cues.any(&[Cue::TuneUp, Cue::Tolerance]);
        if way.formula == Formula::Restatement
            && is_raised
            && way.power.as_ref().is_some_and(|it| !device[it.source].says(Cue::TuneUp))
        {
            return true;
        }
        // The power in a far-field formula may hold a gain.
        if way.formula == Formula::Restatement && figure.role == Role::Power && self.rivals(Role::Gain).is_empty() {
            return !self.own(Role::Exposure).is_empty() || !self.own(Role::SafeDistance).is_empty();
        }
        if matches!(way.formula, Formula::Conversion | Formula::TuneUp | Formula::Restatement | Formula::Ratio) {
            return false;
        }
        let has_stray_column = device.playing(Role::Unknown, &self.record.figures).any(|id| device[id].is_in_table());
        let lacks_distance = way.distance.is_some_and(|distance| distance.figure.is_none());
        let factors =
            [(Cue::Duty, Role::Duty, true), (Cue::Loss, Role::Loss, true), (Cue::Antennas, Role::Antennas, false)];
        let is_unread = |(cue, role, lowers)| {
            device.mentions(cue) && self.rivals(role).is_empty() && lowers == (figure.base() < way.value.nominal)
        };
        let has_unread_factor =
            step.slip.is_none() && factors.into_iter().any(is_unread) || device.mentions(Cue::OtherModel);

        let is_borrowed = way.power.as_ref().is_some_and(|term| !self.is_own(term.source))
            && (figure.unit_is_guessed || !self.has_one_power());
        has_stray_column || step.lacks_gain() || lacks_distance || has_unread_factor || is_borrowed
    }
}
