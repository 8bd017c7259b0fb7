//! Which heading each figure of a row stands under, by their order and by what each could hold.

use std::ops::Range;

use super::heading::Heading;
use crate::read::lex::{Amount, Symbol, Tokens};
use crate::rules::Cue;
use crate::units::{Dimension, Interval, Unit};

/// For each cell, its heading; and how well they go together.
pub type Placing = (Vec<Option<usize>>, i32);

/// The best placing. A heading with no unit may be over words, and a leading figure may be a channel's number.
pub fn place(tokens: Tokens<'_>, headings: &[Heading], cells: &[Range<usize>]) -> Option<Placing> {
    // `best[n]` is the best placing of the first n cells under the headings so far.
    let mut best: Vec<Option<Placing>> = vec![None; cells.len() + 1];
    best[0] = Some((Vec::new(), 0));
    let extended = |placing: &Option<Placing>, heading: Option<usize>, gain: i32| {
        placing.as_ref().map(|(places, score)| ([places, &[heading][..]].concat(), score + gain))
    };
    let better = |one: Option<Placing>, other: Option<Placing>| {
        [other, one].into_iter().flatten().max_by_key(|(_, score)| *score)
    };
    for index in 0..=headings.len() {
        for count in 1..=cells.len() {
            let is_numbering =
                index == 0 && Amount::at(tokens, cells[count - 1].start).is_some_and(|it| it.number.is_whole());
            let cost = if is_numbering || has(tokens, &cells[count - 1], Symbol::PlusMinus) { -1 } else { -4 };
            best[count] = better(best[count].take(), extended(&best[count - 1], None, cost));
        }
        let Some(heading) = headings.get(index) else { break };
        for count in (0..=cells.len()).rev() {
            let empty =
                best[count].take().map(|(places, score)| (places, score - if heading.unit.is_some() { 3 } else { 0 }));
            let filled = count
                .checked_sub(1)
                .and_then(|cell| extended(&best[cell], Some(index), likelihood(tokens, heading, cells, cell)?));
            best[count] = better(empty, filled);
        }
    }
    best.pop()?
}

fn has(tokens: Tokens<'_>, cell: &Range<usize>, symbol: Symbol) -> bool {
    cell.clone().any(|index| tokens.is(index, symbol))
}

/// How likely a cell is under a heading; `None` if it cannot stand there.
fn likelihood(tokens: Tokens<'_>, heading: &Heading, cells: &[Range<usize>], index: usize) -> Option<i32> {
    let amount = Amount::or_range_at(tokens, cells[index].start)?;
    let (value, unit) = (amount.number.value, heading.unit.map(|(unit, _)| unit));
    let is_target = has(tokens, &cells[index], Symbol::PlusMinus);
    let is_frequency = unit
        .map_or(heading.kind.any(&[Cue::Frequency, Cue::FrequencySymbol]), |it| it.dimension() == Dimension::Frequency);
    let is_possible = match unit {
        Some(unit) if amount.unit.is_some_and(|own| own.dimension() != unit.dimension()) => false,
        _ if is_target => heading.kind.any(&[Cue::Power, Cue::TuneUp, Cue::Tolerance]) || unit == Some(Unit::Dbm),
        _ if amount.until.is_some() => is_frequency || unit == Some(Unit::Dbm),
        Some(Unit::Megahertz) => {
            value >= 100.0 || !amount.number.is_whole() && value > 6.0 || value < 1.0 && value > 0.0
        }
        Some(unit) if unit.is_decibel() => value < 150.0,
        Some(Unit::Gigahertz | Unit::MilliwattPerCm2 | Unit::WattPerM2) => (0.0..300.0).contains(&value),
        Some(unit) if unit.dimension() == Dimension::Distance => (0.0..1500.0).contains(&value),
        None if amount.unit == Some(Unit::Percent) => {
            heading.kind.any(&[Cue::Duty, Cue::Ratio, Cue::Total, Cue::Limit])
        }
        None => value >= 0.0 || heading.kind.any(&[Cue::Power, Cue::TuneUp, Cue::Gain, Cue::Margin]),
        _ => value >= 0.0,
    };
    let before = index.checked_sub(1).and_then(|left| Amount::at(tokens, cells[left].start)).map(|it| it.number.value);
    let is_converted = |unit: Unit| {
        let linear = before.map(|decibels| Unit::Db.to_base(decibels));
        !unit.is_decibel()
            && linear.is_some_and(|it| amount.number.as_result().widened(0.01).meets(Interval::exact(unit.express(it))))
    };
    let is_typical = match unit {
        _ if is_frequency => value >= 400.0 || unit == Some(Unit::Gigahertz),
        Some(unit @ (Unit::Milliwatt | Unit::Watt | Unit::Numeric)) => is_converted(unit),
        Some(unit) if unit.dimension() == Dimension::Distance => unit.to_base(value) % 5.0 == 0.0,
        _ if is_target => heading.kind.any(&[Cue::TuneUp, Cue::Tolerance]),
        _ => heading.kind.any(&[Cue::Limit, Cue::Threshold]) && [1.0, 3.0, 7.5, 10.0, 61.0].contains(&value),
    };
    is_possible.then_some(if unit.is_some() { 2 } else { 1 } + 2 * i32::from(is_typical))
}
