//! Where commas are decimal, points group the thousands: `2.437` beside `125,89` is 2437.

use super::value::{is_bare_number, is_figure};
use crate::document::Text;

/// Takes those points out of the cells of one sheet, if more of its numbers have a decimal comma than a decimal point.
pub fn join(cells: Vec<&mut Text>) {
    let numbers = || cells.iter().map(|cell| cell.as_str()).filter(|cell| is_bare_number(cell));
    // Each mark tells only where it cannot be the other's.
    let decimals = |mark, other| {
        let numerals = numbers().map(|number| number.trim_start_matches('-'));
        numerals
            .filter(|it| it.rfind(mark) > it.rfind(other) && it.matches(mark).count() == 1 && !is_grouped(it, mark))
            .count()
    };
    if decimals(',', '.') <= decimals('.', ',') {
        return;
    }
    for cell in cells.into_iter().filter(|cell| is_figure(cell.as_str()) && cell.as_str().contains('.')) {
        let mut joined = String::new();
        for piece in cell.as_str().split_inclusive(|c: char| !c.is_ascii_digit() && c != '.') {
            let is_whole_part =
                is_grouped(piece.trim_end_matches(|c: char| !c.is_ascii_digit()), '.') && !joined.ends_with(',');
            joined += &if is_whole_part { piece.replace('.', "") } else { piece.into() };
        }
        if joined != cell.as_str() {
            *cell = Text::new(&joined, cell.place_of(0..0));
        }
    }
}

/// Whether `mark` parts a whole number into groups of three digits.
fn is_grouped(numeral: &str, mark: char) -> bool {
    numeral.split_once(mark).is_some_and(|(first, rest)| {
        let is_group = |group: &str| group.len() == 3 && group.bytes().all(|digit| digit.is_ascii_digit());
        !first.starts_with('0')
            && is_group(&format!("{first:0>3}"))
            && !first.is_empty()
            && rest.split(mark).all(is_group)
    })
}
