//! The powers that a report gives beside its evaluations, each held against the evaluations of its radio.

use std::collections::HashSet;

use super::Evaluation;
use super::inputs::{self, BEYOND_ROUNDING};
use crate::device::{Affinity, PowerKind, Radio};
use crate::evaluate::{Basis, Source, antenna};
use crate::infer::{PowerChain, Reading, Standing};
use crate::read::FigureId;
use crate::relations::power::{Factor, Reference};
use crate::rules::{Cue, Role, Technology};
use crate::units::Power;

/// So many evaluations are compared with each power.
const MOST_EVALUATIONS: usize = 600;

#[derive(Debug)]
pub struct DeclaredPower {
    pub figure: FigureId,
    pub kind: PowerKind,
    /// With its tolerance.
    pub power: Power,
    /// Whether any evaluation may be of its radio.
    pub is_evaluated: bool,
    pub excess: Option<Excess>,
}

/// A power above all that its radio was evaluated at.
#[derive(Debug, Clone, Copy)]
pub struct Excess {
    /// The evaluation that comes nearest.
    pub evaluation: usize,
    pub factor: f64,
    /// Whether the two are surely of one radio and one kind.
    pub is_sure: bool,
}

pub fn powers(reading: &Reading<'_>, evaluations: &[Evaluation<'_>]) -> Vec<DeclaredPower> {
    // Of a chain of powers only the end counts, since it holds what the others say.
    let is_derived = |id: &FigureId| matches!(reading.judgement(*id).standing, Standing::Holds | Standing::Wrong);
    let sources = reading
        .playing(Role::Power)
        .filter(is_derived)
        .filter_map(|id| reading.derivation(id))
        .flat_map(|it| it.figures());
    let mut passed: HashSet<FigureId> = sources.collect();
    passed.extend(evaluations.iter().flat_map(|evaluation| evaluation.lineage(reading)));
    // "Below 20 MHz: 1 W" is a line of a rule.
    let is_quoted = |id: FigureId| {
        let mut statement =
            reading.transcript.record_of(id).ids().filter(|it| reading[*it].statement == reading[id].statement);
        reading[id].has(Cue::RuleValue) && statement.any(|it| reading[it].has(Cue::RuleBound))
    };
    let is_end = |id: &FigureId| {
        !is_quoted(*id)
            && !passed.contains(id)
            && !reading[*id].has(Cue::Operand)
            && !reading.transcript.record_of(*id).is_background
    };
    reading.playing(Role::Power).filter(is_end).map(|id| declared(reading, id, evaluations)).collect()
}

fn declared(reading: &Reading<'_>, figure: FigureId, evaluations: &[Evaluation<'_>]) -> DeclaredPower {
    let (chain, cues) = (PowerChain::of(reading, figure), reading[figure].label.cues);
    let power = Power::from_mw(inputs::upper_bound(reading, figure));
    let radios = reading.transcript.radios_of(figure);
    let affinity = |it: &Evaluation<'_>| match reading[it.figure].record == reading[figure].record
        && reading[figure].radios.is_none()
    {
        true => Affinity::Same,
        false => Radio::affinity_among(radios, std::slice::from_ref(&it.radio)),
    };
    let own_row = evaluations.partition_point(|it| reading[it.figure].record < reading[figure].record);
    let near = evaluations.iter().enumerate().skip(own_row.saturating_sub(MOST_EVALUATIONS / 2)).take(MOST_EVALUATIONS);
    let like: Vec<_> = near.filter(|(_, it)| it.inputs.chain.is_some() && affinity(it) != Affinity::Other).collect();

    let is_averaged = chain.step(Factor::Duty).is_some() || cues.has(Cue::TimeAveraged);
    let evaluated = |it: &Evaluation<'_>| {
        let source =
            Source { duty_cycle: if is_averaged { it.inputs.source.duty_cycle } else { 1.0 }, ..it.inputs.source };
        let (conducted, eirp) =
            (source.averaged(Basis::Conducted), antenna::eirp(source.averaged(Basis::Conducted), source.gain));
        let has_gain = it.inputs.chain.as_ref().is_some_and(|own| own.step(Factor::Gain).is_some());
        let assessed = it.inputs.assessed_mw.filter(|_| !has_gain || chain.is_radiated()).unwrap_or(0.0);
        assessed.max(match chain.reference {
            Some(Reference::Conducted) => conducted.mw(),
            Some(Reference::Erp) => antenna::erp(eirp).mw(),
            Some(Reference::Eirp) => eirp.mw(),
            None if cues.any(&[Cue::TuneUp, Cue::Target, Cue::Measured, Cue::HasTolerance]) => conducted.mw(),
            None => conducted.mw().max(eirp.mw()),
        })
    };
    let nearest = like.iter().max_by(|a, b| {
        evaluated(a.1)
            .total_cmp(&evaluated(b.1))
            .then(a.1.ratio().unwrap_or(0.0).total_cmp(&b.1.ratio().unwrap_or(0.0)))
    });
    let excess = nearest.and_then(|&(index, it)| {
        let root =
            reading[it.inputs.chain.as_ref()?.root].label.cues | reading[it.inputs.chain.as_ref()?.last].label.cues;
        // A peak or burst power may rightly lie far above the average that is evaluated.
        let is_burst = radios.iter().any(|radio| radio.technology == Some(Technology::Gsm)) && !is_averaged;
        let is_of_other_kind = (cues.has(Cue::Peak) && !root.has(Cue::Peak)
            || root.has(Cue::Average) && !cues.has(Cue::Average)
            || is_burst)
            && !is_averaged;
        let lowest = power.mw() * (reading.as_result(figure).low / reading.value(figure)).clamp(0.9, 1.0);
        // Without a gain, nothing says what conducted power lies behind a radiated one.
        let is_behind = it.inputs.gain.is_none()
            && it.inputs.chain.as_ref()?.is_radiated()
            && !chain.is_radiated()
            && lowest < 4.0 * evaluated(it);
        let is_above = !is_behind
            && lowest > evaluated(it) * BEYOND_ROUNDING
            && !(is_of_other_kind && lowest < 20.0 * evaluated(it));
        let is_named = cues.any(&[
            Cue::TuneUp,
            Cue::Target,
            Cue::HasTolerance,
            Cue::Measured,
            Cue::Conducted,
            Cue::Maximum,
            Cue::Eirp,
        ]);
        let is_named = is_named || chain.step(Factor::Tolerance).is_some();
        let is_one_radio = affinity(it) > Affinity::Open || like.len() == evaluations.len();
        let is_sure = is_named
            && is_one_radio
            && !is_of_other_kind
            && (reading.choice(figure).evidence >= 12 || chain.step(Factor::Tolerance).is_some())
            && it.is_sure;
        is_above.then_some(Excess { evaluation: index, factor: power.mw() / evaluated(it), is_sure })
    });
    DeclaredPower {
        figure,
        kind: inputs::kind_of(reading, figure, chain.reference),
        power,
        is_evaluated: !like.is_empty(),
        excess,
    }
}
