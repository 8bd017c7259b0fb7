//! Which limit a result is held against.

use super::{Formula, Outcome, Tracer, Way};
use crate::annotated::{Claim, Figure, FigureId, Role};
use crate::rules::Cue;
use crate::units::Interval;

impl<'a> Tracer<'a, '_> {
    /// The printed limit on a result. Under one regulator the report may rely on the most generous, the 10-g threshold
    /// say, but it has to meet that of each.
    pub(super) fn printed_limit(&self, result: &Figure) -> Option<FigureId> {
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
    pub(super) fn right_limit(&self, result: &Figure) -> Option<Way<'a>> {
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
