//! Puts back a square that `pdftotext -layout` wrote on the line above its unit:
//!
//! ```text
//!        2
//! (mW/cm )
//! ```

use super::line::Line;

/// How far the digit may stand from its place, in characters.
const DRIFT: usize = 6;

/// The new text of the lines that change, by index. Every character stays in its column.
pub fn repairs(lines: &[Line<'_>]) -> Vec<(usize, String)> {
    let mut repairs: Vec<(usize, String)> = Vec::new();
    for (index, pair) in lines.windows(2).enumerate().filter(|(_, pair)| has_only_squares(pair[0].text)) {
        let repaired = repairs.pop_if(|(last, _)| *last == index).map(|(_, text)| text);
        let mut upper: Vec<char> = repaired.as_deref().unwrap_or(pair[0].text).chars().collect();
        let mut lower: Vec<char> = pair[1].text.chars().chain([' ']).collect();
        for digit in 0..upper.len() {
            if !stands_alone(&upper, digit) {
                continue;
            }
            let holes = (digit.saturating_sub(DRIFT)..=digit + DRIFT).filter(|&hole| lacks_exponent(&lower, hole));
            if let Some(hole) = holes.min_by_key(|hole| hole.abs_diff(digit)) {
                (upper[digit], lower[hole]) = (' ', '²');
            }
        }
        repairs.extend([(index, upper.into_iter().collect()), (index + 1, lower.into_iter().collect())]);
    }
    repairs
}

/// Whether a line has a `2`, and no other number to make it a row of values.
fn has_only_squares(line: &str) -> bool {
    let mut numbers = line.split("  ").map(str::trim).filter(|field| field.starts_with(char::is_numeric));
    line.contains(" 2") && numbers.next() == Some("2") && numbers.all(|number| number == "2")
}

fn stands_alone(line: &[char], at: usize) -> bool {
    line[at] == '2'
        && [at.wrapping_sub(2), at.wrapping_sub(1), at + 1, at + 2]
            .iter()
            .all(|&near| line.get(near).is_none_or(|&c| c == ' '))
}

/// Whether there is a space between a letter and its closing bracket, or after a unit of area.
fn lacks_exponent(line: &[char], at: usize) -> bool {
    let Some((before, [' ', after @ ..])) = line.split_at_checked(at) else { return false };
    match (before, after) {
        ([.., letter], [')' | ']', ..]) => letter.is_alphabetic(),
        ([.., '/' | ' ', 'c', 'm'] | [.., '/', 'm'], _) => before.iter().rev().take(5).any(|&c| c == '/'),
        _ => false,
    }
}
