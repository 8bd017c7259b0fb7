//! Where the words leave a choice, takes the reading under which the arithmetic holds.

use std::collections::HashSet;

use super::twin;
use crate::device::{Claim, Device, Figure, FigureId, Origin, Record, Role, Sum};
use crate::rules::{Cue, Rules};
use crate::trace::{self, Fit};
use crate::units::{Dimension, Unit};

/// The rows that stand for a long table.
const SAMPLE: usize = 8;
/// A reading must explain this much more than the one that the words suggest.
const LEAST_GAIN: i32 = 2;
/// The most groups of doubtful figures that are tried in one table or record.
const MOST_DOUBTS: usize = 20;

pub fn settle(device: &mut Device, rules: &Rules) {
    recognise_limits_in_prose(device);
    recognise_separations(device);

    let mut records = std::mem::take(&mut device.records);
    for rows in records.chunk_by_mut(|one, next| one.table.is_some() && one.table == next.table) {
        let sample: Vec<&Record> = rows.iter().step_by(rows.len().div_ceil(SAMPLE)).collect();
        let groups =
            if sample.iter().any(|record| may_calculate(device, record)) { doubts(device, rows) } else { Vec::new() };
        groups.iter().for_each(|group| unmask_limits(device, rules, &sample, group));
        // One choice can open the way for another, as when two headings are swapped.
        for _ in 0..2 {
            if groups.iter().filter(|group| choose(device, rules, &sample, group)).count() == 0 {
                break;
            }
        }
        relink(device, rows.iter());
        agree_on_distance(device, rules, rows);
    }
    device.records = records;
    recognise_exclusion_values(device);
    // What the arithmetic has not claimed in prose was never part of a calculation.
    let Device { records, figures, .. } = device;
    for record in records.iter_mut().filter(|record| record.table.is_none()) {
        record.figures.retain(|id| figures[id.0].role != Role::Unknown);
    }
    follow_terms(device);
    dismiss_output_limits(device, rules);
    imply_comparison(device, rules);
}

/// The figures that have alternatives, grouped so that those of one column change together.
fn doubts(device: &Device, rows: &[Record]) -> Vec<Vec<FigureId>> {
    let mut doubtful: Vec<_> = rows.iter().flat_map(|row| &row.figures).copied().collect();
    // A long whole number under no known heading is a code or a date.
    let is_code = |figure: &Figure| {
        figure.unit_is_guessed && (figure.number.is_whole() && figure.number.value > 5000.0 || figure.until.is_some())
    };
    doubtful.retain(|id| !device[*id].alternatives.is_empty() && !is_code(&device[*id]));
    doubtful.sort();
    doubtful.dedup();
    let mut groups: Vec<Vec<FigureId>> = Vec::new();
    for id in doubtful {
        let (figure, is_full) = (&device[id], groups.len() == MOST_DOUBTS);
        let is_alike = |group: &&mut Vec<FigureId>| {
            let other = &device[group[0]];
            (figure.is_in_table()
                && (other.origin, other.role, other.unit) == (figure.origin, figure.role, figure.unit)
                && other.alternatives == figure.alternatives)
                || figure.twin.is_some_and(|twin| group.contains(&twin))
                    && figure.role == other.role
                    && figure.dimension() == Dimension::Distance
                || figure.role == Role::Gain
                    && figure.twin.is_some_and(|twin| group.contains(&twin))
                    && !figure.is_in_table()
        };
        match groups.iter_mut().find(is_alike) {
            Some(group) => group.push(id),
            None if is_full => {}
            None => groups.push(vec![id]),
        }
    }
    groups
}

/// Gives a group the reading that fits best, and says whether that is a new one.
fn choose(device: &mut Device, rules: &Rules, sample: &[&Record], group: &[FigureId]) -> bool {
    let fit = |device: &mut Device| -> Fit {
        relink(device, sample.iter().copied());
        sample.iter().map(|record| trace::fit(device, rules, record, group)).sum()
    };
    let switch = |device: &mut Device, alternative: usize| {
        // A twin follows in its own unit.
        let role = device[group[0]].alternatives[alternative].role;
        for &id in group {
            let Figure { alternatives, unit, twin, .. } = &device[id];
            let own = alternatives
                .iter()
                .position(|it| (it.role, it.unit) == (role, *unit))
                .filter(|_| twin.is_some() && !device[id].is_in_table());
            device[id].switch_to(own.unwrap_or(alternative));
        }
    };
    let present = fit(device);
    if present.is_settled() {
        return false;
    }
    let as_read: Vec<Figure> = group.iter().map(|id| device[*id].clone()).collect();
    let mut best = (present.explained + LEAST_GAIN - 1, None);
    for alternative in 0..device[group[0]].alternatives.len() {
        switch(device, alternative);
        let other = fit(device);
        group.iter().zip(&as_read).for_each(|(id, figure)| device[*id].clone_from(figure));
        let score = other.explained - LEAST_GAIN * other.contradicted;
        if score > best.0 {
            best = (score, Some(alternative));
        }
    }
    best.1.map(|alternative| switch(device, alternative)).is_some()
}

/// Only a record that names some quantity of a calculation has arithmetic to choose by. A list of instruments has none.
fn may_calculate(device: &Device, record: &Record) -> bool {
    let figures = || record.figures.iter().map(|id| &device[*id]);
    let is_quantity =
        |figure: &Figure| !matches!(figure.role, Role::Frequency | Role::Unknown | Role::MeasuringDistance);
    let is_credible = |figure: &Figure| !figure.unit_is_guessed || !figure.number.is_whole();
    let has_power = device
        .playing(Role::Power, &record.figures)
        .chain(device.playing(Role::Power, &record.context))
        .next()
        .is_some();
    figures().any(|figure| is_quantity(figure) && is_credible(figure) && (has_power || figure.role != Role::Distance))
}

/// In a table of solved distances, "S" is the limit. The arithmetic holds either way, so the value has to tell.
fn unmask_limits(device: &mut Device, rules: &Rules, sample: &[&Record], group: &[FigureId]) {
    let figure = &device[group[0]];
    let has_limit = sample.iter().any(|record| {
        device.playing(Role::Limit, &record.figures).any(|id| device[id].dimension() == figure.dimension())
    });
    let as_limit =
        figure.alternatives.iter().position(|reading| reading.role == Role::Limit && reading.unit == figure.unit);
    let Some(alternative) = as_limit.filter(|_| figure.role == Role::Exposure && figure.is_in_table() && !has_limit)
    else {
        return;
    };
    group.iter().for_each(|id| device[*id].switch_to(alternative));
    let fit: Fit = sample.iter().map(|record| trace::fit(device, rules, record, group)).sum();
    if fit.confirmed <= fit.contradicted
        || device[group[0]].number.digits < 2 && !device[group[0]].number.is_whole() && device[group[0]].base() != 0.2
    {
        group.iter().for_each(|id| device[*id].switch_to(alternative));
    }
}

/// A field strength or density that a later formula uses as its limit was that limit all along.
fn recognise_limits_in_prose(device: &mut Device) {
    let key = |id: FigureId| (device[id].dimension(), device[id].base().to_bits());
    let limits: HashSet<_> = device
        .ids()
        .filter(|id| device[*id].role == Role::Limit && device[*id].origin == Origin::Operand)
        .map(key)
        .collect();
    let masked: Vec<_> = device
        .ids()
        .filter(|id| {
            device[*id].role == Role::Exposure && device[*id].origin == Origin::Prose && limits.contains(&key(*id))
        })
        .collect();
    masked.into_iter().for_each(|id| device[id].role = Role::Limit);
}

/// 3 m is where emissions are measured, unless it is the only distance to a power density.
fn recognise_separations(device: &mut Device) {
    let has = |record: &Record, role| device.playing(role, &record.figures).next().is_some();
    let records = device
        .records
        .iter()
        .filter(|it| has(it, Role::Exposure) && !has(it, Role::Distance) && !has(it, Role::Emission));
    let distances = records.flat_map(|record| device.playing(Role::MeasuringDistance, &record.figures));
    let separations: Vec<_> =
        distances.filter(|id| device[*id].says(Cue::Distance) && !device[*id].says(Cue::Measured)).collect();
    separations.into_iter().for_each(|id| device[id].switch_to(0));
}

/// A nameless figure between a power and the bound of 4.3.1 a) is the exclusion value, also where it is wrong.
fn recognise_exclusion_values(device: &mut Device) {
    let is_open =
        |record: &&Record| record.table.is_none() && !record.figures.iter().any(|id| device[*id].role.is_result());
    let value = |record: &Record| {
        let power = device.playing(Role::Power, &record.figures).next()?;
        let is_bound = |figure: &Figure| {
            figure.role == Role::Limit && figure.unit == Unit::Numeric && [3.0, 7.5].contains(&figure.base())
        };
        let [id, _] = record
            .figures
            .array_windows()
            .find(|[id, next]| *id > power && device[*id].role == Role::Unknown && is_bound(&device[*next]))?;
        Some((*id, device[*id].alternatives.iter().position(|reading| reading.role == Role::ExclusionValue)?))
    };
    let values: Vec<_> = device.records.iter().filter(is_open).filter_map(value).collect();
    values.into_iter().for_each(|(id, alternative)| device[id].switch_to(alternative));
}

/// A figure in a total's row takes the reading of its column: its unit, or its role as the bound.
fn follow_terms(device: &mut Device) {
    let mut sums: Vec<Sum> = Vec::new();
    for sum in std::mem::take(&mut device.sums) {
        let Some(term) =
            sum.terms.first().map(|id| device[*id].clone()).filter(|term| term.origin == device[sum.total].origin)
        else {
            sums.push(sum);
            continue;
        };
        device[sum.total].unit = term.unit;
        match sums.last_mut().filter(|_| term.role == Role::Limit) {
            Some(previous) => (device[sum.total].role, previous.bound) = (Role::Limit, Some(sum.total)),
            None => sums.push(sum),
        }
    }
    device.sums = sums;
}

/// Of the distances that the text offers a table, the one that most of its rows bear out comes first for all.
fn agree_on_distance(device: &Device, rules: &Rules, rows: &mut [Record]) {
    let has_choice = |row: &&Record| {
        device.playing(Role::Distance, &row.figures).next().is_none()
            && device.playing(Role::Distance, &row.context).nth(1).is_some()
    };
    let used: Vec<_> = rows
        .iter()
        .filter(|_| rows.len() > 1)
        .filter(has_choice)
        .take(SAMPLE)
        .filter_map(|row| trace::fit(device, rules, row, &[]).distance)
        .collect();
    let commonest = used.iter().copied().max_by_key(|id| used.iter().filter(|other| *other == id).count());
    for row in rows.iter_mut().filter(|_| commonest.is_some()) {
        row.context.sort_by_key(|id| Some(*id) != commonest);
    }
}

fn relink<'a>(device: &mut Device, records: impl IntoIterator<Item = &'a Record>) {
    for row in records.into_iter().filter(|record| record.table.is_some()) {
        twin::link(device, &row.figures);
    }
}

/// The "Limit" beside a measured power is mostly the band's limit on output power, which is no exposure threshold.
fn dismiss_output_limits(device: &mut Device, rules: &Rules) {
    const USUAL_MW: [f64; 13] = [25.0, 100.0, 125.0, 200.0, 250.0, 300.0, 500.0, 1e3, 2e3, 3e3, 4e3, 7e3, 3e4];
    let is_output_limit = |record: &Record, id: FigureId| {
        let limit = &device[id];
        limit.dimension() == Dimension::Power
            && !limit.cues.any(&[Cue::Threshold, Cue::Exemption, Cue::Sar])
            && USUAL_MW.iter().any(|usual| (limit.base() / usual - 1.0).abs() < 0.01)
            && trace::fit(device, rules, record, &[id]).confirmed == 0
    };
    let limits = device
        .records
        .iter()
        .flat_map(|record| device.playing(Role::Limit, &record.figures).map(move |id| (record, id)));
    let dismissed: Vec<_> = limits.filter(|(record, id)| is_output_limit(record, *id)).map(|(_, id)| id).collect();
    for id in dismissed {
        (device[id].role, device[id].origin) = (Role::Unknown, Origin::Aside);
    }
}

/// A report that cites an exclusion, states a power and concludes has made an evaluation, even with no result.
fn imply_comparison(device: &mut Device, rules: &Rules) {
    let has = |record: &Record, role| device.playing(role, &record.figures).next().is_some();
    let is_evaluation = |record: &Record| {
        let has_threshold =
            device.playing(Role::Limit, &record.figures).any(|id| device[id].dimension() == Dimension::Power);
        has_threshold && has(record, Role::Power)
            || record.figures.iter().any(|id| {
                matches!(device[*id].role, Role::Exposure | Role::ExclusionValue) && !device[*id].unit_is_guessed
                    || device[*id].role.is_result() && trace::fit(device, rules, record, &[*id]).is_settled()
            })
    };
    let cites_exclusion = device.mentions(Cue::LowPower)
        || device.cues.all(&[Cue::Kdb447498, Cue::Sar]) && device.is_titled
        || device.cues.any(&[Cue::Kdb447498, Cue::FccExemption, Cue::Ised])
            && device.cues.any(&[Cue::Exemption, Cue::Threshold]);
    let has_bound = !device.quoted_grids.is_empty() || device.figures.iter().any(|figure| figure.role == Role::Limit);
    let concludes = device.is_titled || device.claim(Claim::Complies).is_some() && has_bound;
    if !cites_exclusion
        || !concludes
        || device.mentions(Cue::SarMeasurement)
        || device.records.iter().any(is_evaluation)
    {
        return;
    }
    let is_for_exclusion =
        |record: &Record| device.playing(Role::Power, &record.figures).any(|id| device[id].says(Cue::Exemption));
    let last_power = || device.records.iter().rposition(|record| has(record, Role::Power));
    let Some(last) = device.records.iter().rposition(is_for_exclusion).or_else(last_power) else { return };
    let table = device.records[last].table;
    let is_compared = |index: usize, record: &Record| {
        has(record, Role::Power) && (index == last || table.is_some() && record.table == table)
    };
    let compared: Vec<_> = (0..=last).filter(|index| is_compared(*index, &device.records[*index])).collect();
    for index in compared {
        device.records[index].is_compared = true;
    }
}
