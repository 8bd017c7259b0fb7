//! What each evaluation comes to when the whole chain is recomputed from its primary inputs.

use std::collections::HashSet;

use super::inputs::Reach;
use super::limit::method_of;

use super::{Formula, Input, Outcome, Step, Term, Tracer, Way};
use crate::device::{Claim, Device, Figure, FigureId, Record, Role};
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
            frequency: frequency.map(|it| it.figure.map_or(it, |id| self.input(id))),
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

    /// The printed limit on a result. Under one regulator the report may rely on the most generous, the 10-g threshold
    /// say, but it has to meet that of each.
    fn printed_limit(&self, result: &Figure) -> Option<FigureId> {
        let step = |id: &FigureId| self.step_of(*id).filter(|step| step.outcome != Outcome::Doubtful);
        let bounds_share =
            |id: &FigureId| step(id).is_some_and(|it| it.way.formula == Formula::Bound && it.way.authority.is_none());
        let is_alike = |id: &FigureId| self.device[*id].dimension() == result.dimension() && !bounds_share(id);
        let is_credible = |id: &FigureId| step(id).is_some() || self.device[*id].is_in_table();
        let is_for_its_tier =
            |id: &FigureId| self.device[*id].says(Cue::Occupational) == result.says(Cue::Occupational);
        let regulator = |id: &FigureId| step(id).and_then(|step| step.way.authority).map(|it| it.method.regulator());
        let by_value = |a: &FigureId, b: &FigureId| self.device[*a].base().total_cmp(&self.device[*b].base());

        let mut limits: Vec<_> = self.own(Role::Limit).into_iter().filter(is_alike).filter(is_credible).collect();
        if limits.iter().any(is_for_its_tier) {
            limits.retain(is_for_its_tier);
        }
        let most_generous = |id: &FigureId| {
            limits
                .iter()
                .copied()
                .filter(|other| regulator(other) == regulator(id) || regulator(id).is_none())
                .max_by(by_value)
        };
        limits.iter().filter_map(most_generous).min_by(by_value)
    }

    /// The limit that holds for a result: the printed one where that is right or unchecked, or else the regulation's.
    fn right_limit(&self, result: &Figure) -> Option<Way<'a>> {
        let printed = self.printed_limit(result).map(|id| (&self.device[id], self.step_of(id)));
        match (printed, result.role) {
            (Some((_, Some(step))), _) if step.is_mistake() => Some(step.way.clone()),
            (Some((limit, step)), _) => {
                let authority = step.filter(|step| step.holds()).and_then(|step| step.way.authority);
                Some(Way { authority, ..Way::new(Formula::Level, Interval::exact(limit.base())) })
            }
            (None, Role::ExclusionValue) => {
                Some(Way::new(Formula::Bound, Interval::exact(if self.is_for_limbs(result) { 7.5 } else { 3.0 })))
            }
            (None, Role::Sar) => {
                Some(Way::new(Formula::Bound, Interval::exact(if self.is_for_limbs(result) { 4.0 } else { 1.6 })))
            }
            (None, Role::Exposure) => {
                let tiers = self.tiers(result);
                self.levels(result.dimension(), &self.regulators(result.cues)[..1], &tiers[tiers.len() - 1..])
                    .into_iter()
                    .next()
            }
            _ => None,
        }
    }

    /// With no bound printed, a value that only limbs allow is taken for that, if the report speaks of limbs at all.
    fn is_for_limbs(&self, result: &Figure) -> bool {
        let is_over = result.base() > if result.role == Role::Sar { 1.6 } else { 3.05 };
        result.cues.any(&[Cue::TenGram, Cue::Extremity]) && !result.says(Cue::OneGram)
            || is_over && self.device.claim(Claim::ForLimbs).is_some()
    }
}

/// Leaves out the prose that only repeats an evaluation made elsewhere.
pub fn drop_restatements(conclusions: &mut Vec<Conclusion<'_>>, device: &Device) {
    let key = |it: &Conclusion<'_>| (device[it.figure].number.value.to_bits(), device[it.figure].role);
    let in_tables: HashSet<_> = conclusions
        .iter()
        .filter(|it| it.record.table.is_some())
        .flat_map(|it| &it.record.figures)
        .map(|id| (device[*id].number.value.to_bits(), device[*id].role))
        .collect();
    let (mut in_prose, mut merged) = (HashSet::new(), HashSet::new());
    conclusions.retain(|it| {
        let has_own = |role| device.playing(role, &it.record.figures).next().is_some();
        let is_new = in_prose.insert(key(it)) || has_own(Role::Frequency) && has_own(Role::Power);
        let is_merged_copy = it.recomputed.is_none() && !merged.insert(it.figure);
        merged.insert(it.figure);
        if it.record.table.is_some() {
            !is_merged_copy
                && (has_own(Role::Power)
                    || has_own(Role::Emission)
                    || has_own(Role::Distance) && it.recomputed.is_some()
                    || is_new
                    || it.power.is_none())
        } else {
            is_new && !in_tables.contains(&key(it))
        }
    });
}
