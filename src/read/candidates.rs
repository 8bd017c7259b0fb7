//! Weighs the words, the unit and the size of a number for each role, by `rules/evidence.toml`.

use super::{Candidate, Label};
use crate::rules::{Evidence, Score, Weights};
use crate::units::Unit;

/// Arithmetic cannot lift a role that lies further behind the likeliest.
const WINDOW: Score = 16;
/// The rest of a sentence counts for this share of a label.
const AROUND: Score = 3;

/// The roles of a number, the likeliest first. `other_scale` is the other reading of an ambiguous comma.
pub fn of(
    evidence: &Evidence,
    number: f64,
    other_scale: Option<f64>,
    unit: Option<Unit>,
    label: &Label,
) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for (&role, weights) in &evidence.role {
        let mut words = None;
        for reading in &weights.readings {
            let Some(unit) = reading.unit_for(unit) else { continue };
            let words = *words.get_or_insert_with(|| weigh(evidence, weights, label));
            for (scale, cost) in [(1.0, 0)].into_iter().chain(other_scale.map(|scale| (scale, evidence.other_comma))) {
                let size = if reading.is_plausible(number * scale, unit) { 0 } else { evidence.implausible };
                candidates.push(Candidate { role, unit, scale, evidence: reading.score + words + size + cost });
            }
        }
    }
    candidates.sort_by_key(|candidate| -candidate.evidence);
    let best = candidates.first().map_or(0, |best| best.evidence);
    candidates.retain(|candidate| candidate.evidence >= best - WINDOW && candidate.evidence > -6);
    candidates
}

fn weigh(evidence: &Evidence, weights: &Weights, label: &Label) -> Score {
    let around = label.around.without(label.cues);
    let name =
        weights.names.of(label.cues).max().unwrap_or(0).max(weights.names.of(around).max().unwrap_or(0) / AROUND);
    let is_nearest = name > 0 && weights.names.of(label.nearest).any(|weight| weight >= name - 1);
    let hints = weights.hints.of(label.cues).sum::<Score>() + weights.hints.of(around).sum::<Score>() / AROUND;
    name + hints
        + if weights.names.of(label.cues).next().is_none() { weights.unnamed } else { 0 }
        + if is_nearest { evidence.nearest } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::{Cue, Cues, Role, Rules};

    fn roles(number: f64, unit: Option<Unit>, cues: &[Cue]) -> Vec<Role> {
        let label = Label { cues: Cues::of(cues), ..Label::default() };
        of(Rules::built_in().evidence(), number, None, unit, &label).iter().map(|it| it.role).collect()
    }

    #[test]
    fn a_unit_alone_gives_a_role_and_a_word_can_turn_it() {
        assert_eq!(roles(0.04, Some(Unit::MilliwattPerCm2), &[])[0], Role::Density);
        assert_eq!(roles(0.61, Some(Unit::MilliwattPerCm2), &[Cue::Limit])[0], Role::Limit);
        assert_eq!(roles(5.0, Some(Unit::Watt), &[Cue::Unrelated])[0], Role::Other);
    }

    #[test]
    fn no_word_dismisses_a_power_density() {
        let found = roles(1.59, Some(Unit::MilliwattPerCm2), &[Cue::Unrelated, Cue::Calibration, Cue::Conditional]);
        assert!(found[0] == Role::Density && !found.contains(&Role::Other));
    }
}
