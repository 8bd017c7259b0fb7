//! Where the words leave a choice, takes the reading under which the arithmetic holds.

use super::twin;
use crate::annotated::{Device, Figure, FigureId, Record, Role};
use crate::rules::Rules;
use crate::trace::{self, Fit};
use crate::units::Dimension;

/// The rows that stand for a long table.
const SAMPLE: usize = 8;
/// A reading must explain this much more than the one that the words suggest.
const LEAST_GAIN: i32 = 2;
/// The most groups of doubtful figures that are tried in one table or record.
const MOST_DOUBTS: usize = 20;

pub fn settle(device: &mut Device, rules: &Rules) {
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
    // A gain and its twin bear each other out, and may still be the result.
    let has_result = sample.iter().any(|record| record.table.is_some() || device.has_result(record));
    if present.is_settled() && (has_result || device[group[0]].role != Role::Gain) {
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

/// Of the distances that the text offers a table, the one that most of its rows bear out comes first for all.
fn agree_on_distance(device: &Device, rules: &Rules, rows: &mut [Record]) {
    let has_choice = |row: &&Record| {
        !device.has(Role::Distance, row) && device.playing(Role::Distance, &row.context).nth(1).is_some()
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
