//! Lets arithmetic choose among the roles that the words leave open. The variable is a column, or a figure of prose.

use std::collections::HashMap;

use super::columns::Precedent;
use super::judge::judge;
use super::{Reading, Standing};
use crate::read::{Candidate, FigureId};
use crate::rules::{Cue, Role, Score};
use crate::units::{Dimension, Unit};

/// The rows on which a column's role is tried.
const SAMPLE: usize = 3;
/// The most other figures of a record that are judged again for each trial.
const MOST_NEIGHBOURS: usize = 3;
/// The most roles that are tried for one variable, and how far each may lie behind the likeliest in one row.
const MOST_RIVALS: usize = 6;
const WINDOW: Score = 10;
/// A role that the words are against by more than this must make figures hold, by so many bits.
const TOSS_UP: Score = 3;
const EARNED: Score = 3;
/// What speaks for a result or a threshold in a row that would otherwise have a power and nothing to show for it.
const COMPLETES: Score = 9;

/// Tries each variable's other roles in turn, and keeps any that raises the score. Says whether one did.
pub fn improve(reading: &mut Reading<'_>) -> bool {
    let variables = variables(reading);
    let mut has_changed = false;
    for variable in &variables {
        has_changed |= unify(reading, variable);
    }
    let improved: Vec<_> = variables.iter().filter(|variable| try_rivals(reading, variable)).collect();
    // One change may open the way for another beside it.
    let records: Vec<usize> = improved.iter().map(|variable| reading[variable[0]].record).collect();
    let again: Vec<_> =
        variables.iter().filter(|it| records.contains(&reading[it[0]].record) && !improved.contains(it)).collect();
    for variable in again {
        try_rivals(reading, variable);
    }
    has_changed || !improved.is_empty()
}

/// The figures that must share a role: those of a column, or one of prose with its restatements.
fn variables(reading: &Reading<'_>) -> Vec<Vec<FigureId>> {
    let mut variables: Vec<Vec<FigureId>> = Vec::new();
    let (mut of_column, mut of_figure) = (HashMap::new(), HashMap::new());
    for id in reading.transcript.ids().filter(|id| !reading.transcript.record_of(*id).is_background) {
        let figure = &reading[id];
        let index = match (figure.restates.and_then(|first| of_figure.get(&first)), figure.column) {
            (Some(index), None) => *index,
            (_, Some(column)) => *of_column
                .entry((column, figure.unit, figure.operand_of.is_some(), figure.has(Cue::PlusMinus)))
                .or_insert(variables.len()),
            (None, None) => variables.len(),
        };
        variables.resize_with(variables.len().max(index + 1), Vec::new);
        variables[index].push(id);
        of_figure.insert(id, index);
    }
    variables
}

/// A figure's own candidate for a role: in the same unit, if it has one.
fn own_candidate(reading: &Reading<'_>, id: FigureId, wanted: &Candidate) -> Option<Candidate> {
    let candidates = &reading[id].candidates;
    let alike = || candidates.iter().find(|it| it.role == wanted.role && reading[id].column.is_none());
    candidates.iter().find(|it| it.is_same_reading(wanted)).or_else(alike).copied()
}

/// The mean evidence of a variable's figures for a role.
fn evidence(reading: &Reading<'_>, variable: &[FigureId], wanted: &Candidate) -> Score {
    let sample = &variable[..variable.len().min(32)];
    let of = |id: &FigureId| {
        own_candidate(reading, *id, wanted).map_or(reading[*id].likeliest().evidence - 15, |it| it.evidence)
    };
    sample.iter().map(of).sum::<Score>() / sample.len() as Score
}

fn assign(reading: &mut Reading<'_>, ids: &[FigureId], wanted: &Candidate) {
    for id in ids {
        let fallback = reading[*id].likeliest();
        reading.choose(*id, own_candidate(reading, *id, wanted).unwrap_or(fallback));
    }
}

/// Gives the figures of a variable the role for which they have the most evidence between them.
fn unify(reading: &mut Reading<'_>, variable: &[FigureId]) -> bool {
    let first = reading.choice(variable[0]);
    if variable
        .iter()
        .all(|id| reading.role(*id) == first.role && (reading.unit(*id) == first.unit || reading[*id].column.is_none()))
    {
        return false;
    }
    // That one result happens to be 1.00 or 35 mm does not make its column one of limits or settings.
    let is_usual = |id: &FigureId| reading[*id].label.cues.any(&[Cue::RuleValue, Cue::Round]);
    let is_mixed = !variable.iter().all(is_usual);
    let likeliest = variable.iter().take(32).filter(|id| !is_mixed || !is_usual(id)).map(|id| reading[*id].likeliest());
    let best = likeliest.rev().max_by_key(|candidate| evidence(reading, variable, candidate)).unwrap_or(first);
    assign(reading, variable, &best);
    true
}

fn try_rivals(reading: &mut Reading<'_>, variable: &[FigureId]) -> bool {
    let sample = &variable[..variable.len().min(SAMPLE)];
    let (current, own) = (reading.choice(sample[0]), evidence(reading, variable, &reading.choice(sample[0])));
    let is_open = sample.iter().any(|id| is_unsettled(reading, *id));
    let is_holding =
        !is_open && reading.judgement(sample[0]).standing == Standing::Holds && reading.judgement(sample[0]).score > 0;
    // A result that the words call one stays one, even where it does not hold.
    let is_called_limit = current.role == Role::Limit
        && own >= 12
        && reading[sample[0]].label.nearest.any(&[Cue::Limit, Cue::Threshold, Cue::Power])
        && reading[sample[0]].has(Cue::Threshold)
        && current.unit.dimension() == Dimension::Power;
    let is_called_result = is_called_limit
        || current.role.is_exposure()
            && own >= 14
            && (current.role != Role::SafeDistance
                || current.unit != Unit::Millimetre && !reading.is_in_row(sample[0]));
    let window = WINDOW + if sample.len() > 1 { 4 } else { 0 };
    let is_chosen = reading.is_in_row(sample[0])
        && variable
            .iter()
            .all(|id| reading[*id].has(Cue::Round) && reading.value(*id) >= 100.0 && !reading[*id].has(Cue::Solved));
    let is_wanting = lacks_result(reading, sample[0]);
    let bonus = |it: &Candidate| {
        let is_setting = it.role == Role::SafeDistance && is_chosen;
        if is_wanting
            && !is_setting
            && (it.role.is_exposure() && it.role != Role::AllowedGain
                || it.role == Role::Limit && it.unit.dimension() == Dimension::Power)
        {
            COMPLETES
        } else {
            0
        }
    };
    // A bare bound is in the unit of what it bounds.
    let is_bound = current.role == Role::Limit && reading[sample[0]].has(Cue::Bound);
    let bounded = reading.bounded_by(sample[0]).filter(|_| is_bound).map(|result| reading.dimension(result));
    let is_near = |it: &&Candidate| {
        let is_misfit = it.role == Role::Limit && bounded.is_some_and(|dimension| dimension != it.unit.dimension());
        !it.is_same_reading(&current) && it.evidence + bonus(it) >= current.evidence - window && !is_misfit
    };
    if is_holding || !reading[sample[0]].candidates.iter().any(|it| is_near(&it)) {
        return false;
    }
    let (needy, dependants) = neighbours(reading, sample);
    let mut best =
        (own + score_of(reading, sample) + score_of(reading, &needy) + score_of(reading, &dependants), current);
    // A settled figure changes its role only to hold as a result, or to help one that does not.
    let is_bare_in_prose = reading[sample[0]].unit.is_none()
        && reading[sample[0]].column.is_none()
        && reading.number(sample[0]).digits < 3;
    let can_gain = |it: &&Candidate| match () {
        // A bare whole number of prose is one of too many to be found by its value.
        () if it.role > Role::Other && it.evidence + bonus(it) < if is_bare_in_prose { 5 } else { -3 } => false,
        // 1 and 3 are too common to be taken for limits by their value.
        () if it.role == Role::Limit && it.unit.dimension() == Dimension::Ratio && it.evidence < 6 => false,
        () if is_called_result && it.role < Role::Wavelength => false,
        () if is_open => true,
        () if it.role >= Role::Wavelength => {
            it.evidence + bonus(it) >= current.evidence - if current.role <= Role::Other { WINDOW } else { 6 }
        }
        () => !needy.is_empty() && (it.role > Role::Other || !dependants.is_empty()),
    };
    let rivals: Vec<Candidate> = reading[sample[0]]
        .candidates
        .iter()
        .filter(is_near)
        .filter(can_gain)
        .take(if own < 8 && is_open { 3 } else { MOST_RIVALS })
        .copied()
        .collect();
    let involved = [sample, &needy, &dependants].concat();
    let held = proof_of(reading, &involved);
    let saved: Vec<_> = involved.iter().map(|id| (*id, reading.choice(*id), reading.judgement(*id).clone())).collect();
    for rival in rivals {
        let evidence = evidence(reading, variable, &rival) + bonus(&rival);
        assign(reading, sample, &rival);
        // The first row shows whether a result's role is worth trying on the rest.
        rejudge(reading, &sample[..1]);
        let is_hopeless =
            rival.role >= Role::Wavelength && !is_open && reading.judgement(sample[0]).standing != Standing::Holds;
        let total = if is_hopeless { Score::MIN } else { evidence + rejudge(reading, &[sample, &needy].concat()) };
        if total.saturating_add(score_of(reading, &dependants)) > best.0
            && total + rejudge(reading, &dependants) > best.0
        {
            // To be less wrong than another role is no reason: it would excuse any mistake.
            let is_toss_up =
                own - evidence <= TOSS_UP && bonus(&rival) == 0 && !is_called_result && (is_open || evidence >= own);
            let is_earned = is_toss_up || proof_of(reading, &involved) >= held + EARNED;
            let is_wrong = |id: &FigureId| reading.judgement(*id).standing == Standing::Wrong;
            let is_earned = is_earned && (is_open || !sample.iter().all(is_wrong));
            best = if is_earned { (total + score_of(reading, &dependants), rival) } else { best };
        }
        for (id, choice, judgement) in &saved {
            reading.choose(*id, *choice);
            reading.judgements[id.0] = judgement.clone();
        }
    }
    if best.1 != current {
        assign(reading, variable, &best.1);
        rejudge(reading, &involved);
    }
    best.1 != current
}

/// Whether a figure follows a power in a row that has neither a result nor a threshold.
fn lacks_result(reading: &Reading<'_>, id: FigureId) -> bool {
    let is_end = |other: FigureId| {
        reading.role(other).is_exposure()
            || reading.role(other) == Role::Limit && reading.dimension(other) == Dimension::Power
    };
    let is_candidate = reading.is_in_row(id)
        || !reading[id].label.cues.any(&[Cue::Whole, Cue::Stray, Cue::Operand]) && reading.role(id) != Role::Power;
    is_candidate
        && reading.beside(id, Role::Power).any(|power| power < id)
        && !reading.transcript.record_of(id).ids().any(is_end)
}

fn is_unsettled(reading: &Reading<'_>, id: FigureId) -> bool {
    matches!(reading.judgement(id).standing, Standing::Wrong | Standing::Unread(_))
}

/// The figures near a variable that are in want of an account, and those that follow from it.
fn neighbours(reading: &Reading<'_>, sample: &[FigureId]) -> (Vec<FigureId>, Vec<FigureId>) {
    let records = &reading.transcript.records;
    let mut indices: Vec<usize> = sample.iter().map(|id| reading[*id].record).collect();
    if !reading.is_in_row(sample[0]) && !records[indices[0]].has_result && reading[sample[0]].unit.is_some() {
        indices.extend((indices[0] + 1..records.len()).take(8).find(|index| records[*index].has_result));
    }
    indices.dedup();
    let others = indices.into_iter().flat_map(|index| records[index].ids()).filter(|id| !sample.contains(id));
    let is_needy = |id: &FigureId| {
        is_unsettled(reading, *id)
            && (reading.role(*id) != Role::Limit
                || reading.is_in_row(*id)
                || reading.judgement(*id).standing == Standing::Wrong)
    };
    let (mut needy, settled): (Vec<_>, Vec<_>) = others.partition(is_needy);
    needy.truncate(MOST_NEIGHBOURS * sample.len());
    let depends = |id: &FigureId| {
        reading.role(*id) == Role::Limit && reading.bounded_by(*id).is_some_and(|it| sample.contains(&it))
            || reading.derivation(*id).is_some_and(|it| it.figures().any(|input| sample.contains(&input)))
    };
    (needy, settled.into_iter().filter(depends).take(MOST_NEIGHBOURS * sample.len()).collect())
}

fn score_of(reading: &Reading<'_>, ids: &[FigureId]) -> Score {
    ids.iter().map(|id| reading.judgement(*id).score).sum()
}

/// The bits by which the figures that hold do so.
fn proof_of(reading: &Reading<'_>, ids: &[FigureId]) -> Score {
    ids.iter()
        .map(|id| reading.judgement(*id))
        .filter(|it| it.standing == Standing::Holds)
        .map(|it| it.score.max(0))
        .sum()
}

/// Judges the figures again, inputs first, and adds up their scores.
fn rejudge(reading: &mut Reading<'_>, ids: &[FigureId]) -> Score {
    let mut ids = ids.to_vec();
    ids.sort_by_key(|id| (reading.role(*id), *id));
    ids.iter().for_each(|id| reading.judgements[id.0] = judge(reading, *id, &Precedent::default()));
    score_of(reading, &ids)
}
