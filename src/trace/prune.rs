//! What looks like an evaluation, and is none or none of its own.

use std::collections::HashSet;

use super::{Conclusion, Formula};
use crate::annotated::{Device, FigureId, Role};
use crate::rules::Cue;

/// A test report also holds powers against limits that are not on exposure. No rulebook gives those.
pub fn drop_other_limits(conclusions: &mut Vec<Conclusion<'_>>, device: &Device) {
    let is_named = |id: FigureId| device[id].cues.any(&[Cue::Threshold, Cue::Exemption, Cue::Sar]);
    let is_on_exposure = |it: &Conclusion<'_>| {
        it.formula != Some(Formula::Threshold)
            || it.is_limit_confirmed
            || device.playing(Role::Limit, &it.record.figures).any(is_named)
    };
    if conclusions.iter().any(|it| is_on_exposure(it) && it.recomputed.is_some()) {
        conclusions.retain(|it| is_on_exposure(it) || it.record.table.is_none() || it.record.is_compared);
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
        let has_own = |role| device.has(role, it.record);
        let threshold = it.limit.filter(|_| it.is_limit_confirmed).map(f64::to_bits);
        let is_new = in_prose.insert((key(it), threshold)) || has_own(Role::Frequency) && has_own(Role::Power);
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
