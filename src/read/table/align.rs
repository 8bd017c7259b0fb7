//! Finds the columns of a row that is short of some cells, by likeness to a full row.

use super::cell::Cell;
use crate::read::lex::Symbol;

/// The column of each cell, if some choice fits better than where they stand, by more than `margin`.
pub fn columns(cells: &[&Cell], model: &[&Cell], margin: i32) -> Option<Vec<usize>> {
    let slack = model.len().checked_sub(cells.len())?;
    // The best score and shifts so far, for each number of columns by which the latest cell is moved.
    let mut best: Vec<(i32, Vec<usize>)> = vec![(0, Vec::new()); slack + 1];
    for (index, cell) in cells.iter().enumerate() {
        let extend = |shift: usize| {
            let (score, columns) = best[..=shift].iter().rev().max_by_key(|(score, _)| *score)?;
            Some((score + likeness(cell, model[index + shift]), [columns, &[index + shift][..]].concat()))
        };
        best = (0..=slack).map(extend).collect::<Option<_>>()?;
    }
    let unmoved = best.first()?.0;
    best.into_iter()
        .rev()
        .max_by_key(|(score, _)| *score)
        .filter(|(score, _)| *score > unmoved + margin)
        .map(|(_, columns)| columns)
}

fn likeness(cell: &Cell, model: &Cell) -> i32 {
    let (Some(one), Some(other)) =
        (cell.amounts.first().filter(|_| cell.is_value()), model.amounts.first().filter(|_| model.is_value()))
    else {
        let is_same_text = cell.span.text() == model.span.text();
        return if cell.is_value() == model.is_value() { 1 + 2 * i32::from(is_same_text) } else { -2 };
    };
    let decimals = |cell: &Cell| {
        cell.span.text().split_once('.').map_or(0, |(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count())
    };
    let (a, b) = (one.number.value, other.number.value);
    let closeness = match (a - b).abs() / a.abs().max(b.abs()).max(1e-12) {
        0.0 => 3,
        ..0.15 => 2,
        ..0.7 => 1,
        ..0.98 => 0,
        _ => -1,
    };
    let is_same_form = cell.has(Symbol::PlusMinus) == model.has(Symbol::PlusMinus) && one.unit == other.unit;
    closeness + i32::from(decimals(cell) == decimals(model)) - 3 * i32::from(!is_same_form)
}
