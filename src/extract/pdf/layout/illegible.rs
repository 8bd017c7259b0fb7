//! Lines that show on a page of text, but whose characters cannot be had.

use super::line;
use super::pictures::body;
use super::sheet::Sheet;
use super::unseen::is_on;
use crate::extract::pdf::geometry::Rect;
use crate::extract::pdf::omission::Omission;

/// Fewer lost glyphs are bullets and signs, for which U+FFFD in the text is notice enough.
const FEWEST_LETTERS: usize = 4;
/// The heights of small letters and digits, in points.
const LETTER_HEIGHTS: std::ops::Range<f32> = 3.0..15.0;

/// Boxes are on the displayed page.
pub fn lines(sheet: &Sheet) -> Vec<(Omission, Rect)> {
    let unmapped = unmapped(sheet).into_iter().map(|rect| (Omission::Unmapped, rect));
    let outlined = outlined(sheet).into_iter().map(|rect| (Omission::Outlined, sheet.frame.to_page(rect)));
    unmapped.chain(outlined).collect()
}

fn unmapped(sheet: &Sheet) -> Vec<Rect> {
    let lost = sheet.words.iter().filter(|word| word.text.contains(char::REPLACEMENT_CHARACTER));
    let is_row = |line: &line::Line| {
        let counts = line.words.iter().map(|word| word.text.matches(char::REPLACEMENT_CHARACTER).count());
        counts.sum::<usize>() >= FEWEST_LETTERS
    };
    let rows = line::lines_of_each_direction(lost.cloned().collect(), sheet.frame).into_iter().filter(is_row);
    rows.filter_map(|line| line.words.iter().map(|word| word.shown).reduce(Rect::union)).collect()
}

/// Letters that were converted to shapes are drawn one after another, level and close together.
fn outlined(sheet: &Sheet) -> Vec<Rect> {
    let is_letter = |shape: &&Rect| LETTER_HEIGHTS.contains(&shape.y.length()) && shape.y.overlap(body(sheet)) > 0.0;
    let letters: Vec<Rect> = sheet.outlines.iter().filter(is_letter).copied().collect();
    let is_next = |[left, right]: &&[Rect; 2]| (-0.5..left.y.length()).contains(&(right.x.start - left.x.end));
    let recognised: Vec<Rect> = sheet.words.iter().filter(|word| word.ocr).map(|word| word.rect).collect();
    letters
        .chunk_by(|a, b| a.y.overlap(b.y) > 0.0)
        .filter(|row| row.array_windows().filter(is_next).count() + 1 >= FEWEST_LETTERS)
        .filter_map(|row| row.iter().copied().reduce(Rect::union))
        .filter(|row| row.y.length() < 2.0 * LETTER_HEIGHTS.end && !is_on(&recognised, *row))
        .collect()
}
