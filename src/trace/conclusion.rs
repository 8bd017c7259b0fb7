//! What each evaluation comes to when the whole chain is recomputed from its primary inputs.

use super::inputs::Reach;
use super::limit::method_of;
use super::{Formula, Input, Outcome, Step, Term, Tracer, Way};
use crate::annotated::{FigureId, Record, Role};
use crate::evaluate::Method;
use crate::rules::Cue;
use crate::units::{Dimension, Interval};

#[derive(Debug, Clone)]
pub struct Conclusion<'a> {
    pub record: &'a Record,
    /// The printed result; where a power is held against a threshold, that power.
    pub figure: FigureId,
    pub method: Method,
    pub formula: Option<Formula>,
    pub frequency: Option<Input>,
    pub distance: Option<Input>,
    /// The power that the report put into its formula or comparison.
    pub power: Option<Term>,
    /// Into the antenna and radiated, in mW, with tune-up and before the duty cycle.
    pub conducted_mw: Option<f64>,
    pub eirp_mw: Option<f64>,
    /// The tune-up maximum that the power falls short of, and by what factor.
    pub shortfall: Option<(Term, f64)>,
    /// The result and its limit, in the figure's base unit.
    pub recomputed: Option<f64>,
    pub limit: Option<f64>,
    /// A rulebook gives the printed threshold.
    pub is_limit_confirmed: bool,
    /// The printed result's share of the printed limit.
    pub printed_share: Option<Interval>,
    /// The recomputed share of the right limit, in terms of power.
    pub share: Option<f64>,
    /// The figures that were compared on the way.
    pub checked: Vec<FigureId>,
}

impl Conclusion<'_> {
    /// The factor that takes the power up to its tune-up maximum.
    pub(super) fn lift(&self) -> f64 {
        self.shortfall.as_ref().map_or(1.0, |(_, factor)| *factor)
    }

    /// A hair over the limit is rounding, which the exclusion's own rule allows up to 3.05.
    pub fn fails(&self) -> bool {
        self.share
            .is_some_and(|share| share > if self.formula == Some(Formula::ExclusionValue) { 3.05 / 3.0 } else { 1.005 })
    }

    pub fn fails_as_printed(&self) -> bool {
        self.printed_share.is_some_and(|share| share.low > 1.0 && share.nominal > 1.005)
    }
}

impl<'a> Tracer<'a, '_> {
    /// One for each result that starts from a power or gain of its own, or else one for a comparison of powers.
    pub(super) fn conclusions(&self, equations: &[Step<'a>]) -> Vec<Conclusion<'a>> {
        let is_result = |id: &FigureId| self.device[*id].role.is_result() && self.device[*id].twin.is_none();
        let mut results: Vec<_> = self.record.figures.iter().copied().filter(is_result).collect();
        let is_weak = |id: FigureId| {
            self.step_of(id)
                .is_none_or(|step| step.outcome == Outcome::Doubtful || step.way.formula == Formula::Allowance)
        };
        results
            .sort_by_key(|id| (is_weak(*id), matches!(self.device[*id].role, Role::SafeDistance | Role::AllowedGain)));
        let mut conclusions: Vec<Conclusion<'a>> = Vec::new();
        for (rank, result) in results.iter().copied().enumerate().filter(|(rank, id)| *rank == 0 || !is_weak(*id)) {
            let Some(conclusion) = self.of_result(result, equations) else { continue };
            let is_alike = |other: &Conclusion<'a>| {
                other.eirp_mw.zip(conclusion.eirp_mw).is_none_or(|(a, b)| (a / b - 1.0).abs() < 0.03)
            };
            if rank == 0
                || self.device[result].role == self.device[results[0]].role && !conclusions.iter().any(is_alike)
            {
                conclusions.push(conclusion);
            }
        }
        let is_for_other_regulator = |comparison: &Conclusion<'a>| {
            comparison.is_limit_confirmed
                && conclusions.iter().all(|it| it.method.regulator() != comparison.method.regulator())
        };
        match self.of_comparison() {
            Some(comparison) if conclusions.iter().all(|it| it.recomputed.is_none()) => conclusions = vec![comparison],
            Some(comparison) if is_for_other_regulator(&comparison) => conclusions.push(comparison),
            _ => {}
        }
        conclusions.into_iter().map(|conclusion| self.with_shares(conclusion)).collect()
    }

    fn with_shares(&self, conclusion: Conclusion<'a>) -> Conclusion<'a> {
        let figure = &self.device[conclusion.figure];
        let is_field = matches!(figure.dimension(), Dimension::ElectricField | Dimension::MagneticField)
            && figure.role == Role::Exposure;
        let exponent = if is_field { 2.0 } else { 1.0 };
        let compared = conclusion.power.as_ref().filter(|_| conclusion.formula == Some(Formula::Threshold));
        let printed = compared.map_or(figure.as_input(), |power| power.value);
        let limit = conclusion
            .limit
            .map(|right| self.printed_limit(figure).map_or(Interval::exact(right), |id| self.device[id].as_input()));
        let share = conclusion.recomputed.zip(conclusion.limit).map(|(value, limit)| (value / limit).powf(exponent));
        Conclusion {
            printed_share: limit.map(|limit| (printed / limit).powf(exponent)),
            share: share.filter(|it| it.is_finite()),
            ..conclusion
        }
    }

    pub(super) fn blank(
        &self,
        figure: FigureId,
        method: Method,
        way: Option<&Way<'a>>,
        power: Option<Term>,
    ) -> Conclusion<'a> {
        let shortfall = power.as_ref().and_then(|power| self.shortfall(power));
        let lift = shortfall.as_ref().map_or(1.0, |(_, factor)| *factor);
        let (conducted, eirp) = power.as_ref().map_or((None, None), |power| self.levels_of(power));
        let reach =
            if matches!(method, Method::KdbExclusion | Method::KdbEstimatedSar | Method::Rss102Sar | Method::ExemptSar)
            {
                Reach::Portable
            } else {
                Reach::Mobile
            };
        let stated =
            || self.distances(&self.device[figure], reach).into_iter().find(|distance| distance.figure.is_some());
        let is_solved = self.device[figure].role == Role::SafeDistance;
        let own_distance = self
            .own(Role::Distance)
            .first()
            .map(|id| self.input(*id))
            .filter(|_| self.record.table.is_some() && self.device[figure].role == Role::Power);
        let limit_frequency = self
            .steps
            .iter()
            .filter(|step| step.holds())
            .find_map(|step| step.way.frequency.filter(|it| it.figure.is_some()));
        // A power from elsewhere brings its radio's frequency.
        let lent = power.as_ref().filter(|it| {
            !self.is_own(it.source) && self.own(Role::Frequency).is_empty() && self.record.radio.mhz.is_none()
        });
        let lent = lent.and_then(|it| self.device[it.source].radio.mhz).map(Input::unstated);
        let frequency = way
            .and_then(|way| way.frequency)
            .filter(|_| !self.frequencies().is_empty())
            .or(lent)
            .or(limit_frequency)
            .or(self.frequencies().first().copied());
        // Measured powers have been held against the tune-up maximum, and the frequency has picked the limit.
        let compared =
            self.own(Role::Power).into_iter().filter(|_| conducted.is_some() && self.ceiling(false).is_some());
        Conclusion {
            record: self.record,
            figure,
            method,
            formula: way.map(|way| way.formula),
            frequency: frequency.map(|it| it.figure.map_or(it, |id| self.frequency_as_named(id))),
            distance: own_distance
                .or(way.and_then(|way| way.distance))
                .or_else(stated)
                .filter(|_| !is_solved || !self.own(Role::Distance).is_empty()),
            power,
            conducted_mw: conducted.map(|mw| mw * lift),
            eirp_mw: eirp.map(|mw| mw * lift),
            shortfall,
            recomputed: None,
            limit: None,
            is_limit_confirmed: false,
            printed_share: None,
            share: None,
            checked: compared.chain(frequency.and_then(|it| it.figure)).collect(),
        }
    }

    /// A frequency as it is printed. Within a wide range from elsewhere, the radio's own name says more.
    fn frequency_as_named(&self, id: FigureId) -> Input {
        let input = self.input(id);
        let is_inside = |mhz: &f64| !self.is_own(id) && (1.05 * input.value.low..input.value.high).contains(mhz);
        self.record.radio.mhz.filter(is_inside).map_or(input, |mhz| Input { value: Interval::exact(mhz), ..input })
    }

    fn of_result(&self, id: FigureId, equations: &[Step<'a>]) -> Option<Conclusion<'a>> {
        let (figure, step) = (&self.device[id], self.step_of(id));
        let written = equations.iter().find(|step| step.figure == id && step.outcome != Outcome::Doubtful);
        let decided = step.filter(|step| step.outcome != Outcome::Doubtful);
        let has_own_power = !self.own(Role::Power).is_empty() || !self.own(Role::Emission).is_empty();
        // A measured field strength is an evaluation with no power; a measured SAR is quoted from another report.
        let is_measured = figure.role == Role::Exposure
            && figure.is_in_table()
            && self.powers.is_empty()
            && self.printed_limit(figure).is_some();
        let is_repeated = step.is_some_and(|step| step.way.formula == Formula::Restatement);
        let is_guessed = figure.unit_is_guessed && figure.role != Role::ExclusionValue
            || figure.role == Role::SafeDistance && !figure.says(Cue::Solved);
        let is_unproven = is_guessed
            && decided.is_none_or(|step| {
                step.way.formula == Formula::Allowance
                    || step.may_be_chance(self.device) && self.own(Role::Power).is_empty()
            })
            && written.is_none();
        if figure.role == Role::Sar && step.is_none()
            || is_unproven
            || is_repeated
            || !(has_own_power
                || decided
                    .filter(|step| step.way.formula != Formula::Allowance)
                    .is_some_and(|step| !step.holds() || !step.may_be_chance(self.device))
                || written.is_some()
                || is_measured)
        {
            return None;
        }
        let limit = self.right_limit(figure);
        let method = match figure.role {
            Role::ExclusionValue => Method::KdbExclusion,
            Role::Sar => Method::KdbEstimatedSar,
            _ => limit
                .as_ref()
                .and_then(|way| way.authority)
                .map_or(method_of(self.regulators(figure.cues)[0]), |it| it.method),
        };
        let way = step.map(|step| &step.way);
        let power = way.and_then(|way| way.power.clone()).or_else(|| self.powers.first().cloned());
        let mut conclusion = self.blank(id, method, way, power);
        let lift = conclusion.lift();
        let rescaled = |way: &Way<'a>| {
            let correction =
                way.power.as_ref().map_or(1.0, |power| self.recomputed(power, |_| true) * lift / power.value.nominal);
            let limit = way
                .others
                .first()
                .and_then(|it| self.step_of(it.figure?))
                .filter(|it| it.is_mistake() && way.formula == Formula::SafeDistance);
            let correction = correction * limit.map_or(1.0, |it| self.device[it.figure].base() / it.way.value.nominal);
            way.value.nominal * if correction.is_finite() { correction.powf(way.formula.power_exponent()) } else { 1.0 }
        };
        conclusion.recomputed =
            decided.or(written).map(|step| rescaled(&step.way)).or(is_measured.then(|| figure.base()));
        conclusion.limit = match figure.role {
            Role::SafeDistance | Role::AllowedGain => None,
            _ => limit.map(|way| way.value.nominal),
        };
        Some(conclusion)
    }
}
