//! Lines that show on a page of text, but whose characters cannot be had.

use super::line;
use super::pictures::body;
use super::sheet::Sheet;
use super::unseen::{MOST_COMPARED, is_on};
use super::word::Word;
use crate::extract::pdf::geometry::Rect;
use crate::extract::pdf::omission::Omission;

/// Fewer lost glyphs are bullets and signs.
const FEWEST_LETTERS: usize = 4;
/// The heights of small letters and digits, in points.
const LETTER_HEIGHTS: std::ops::Range<f32> = 3.0..15.0;

/// Boxes are on the displayed page.
pub fn lines(sheet: &Sheet) -> Vec<(Omission, Rect)> {
    let unmapped = unmapped(sheet).into_iter().map(|rect| (Omission::Unmapped, rect));
    let outlined = outlined(sheet).into_iter().map(|rect| (Omission::Outlined, sheet.frame.to_page(rect)));
    unmapped.chain(outlined).collect()
}

/// In a line that is mostly legible, U+FFFD is notice enough.
fn unmapped(sheet: &Sheet) -> Vec<Rect> {
    let lost = |word: &Word| word.text.matches(char::REPLACEMENT_CHARACTER).count();
    if sheet.words.iter().all(|word| word.text.is_ascii() || lost(word) == 0) {
        return Vec::new();
    }
    let is_lost = |line: &line::Line| {
        let count: usize = line.words.iter().map(lost).sum();
        count >= FEWEST_LETTERS && 2 * count >= line.words.iter().map(|word| word.text.chars().count()).sum()
    };
    let rows = line::lines_of_each_direction(sheet.words.clone(), sheet.frame).into_iter().filter(is_lost);
    rows.filter_map(|line| line.words.iter().map(|word| word.shown).reduce(Rect::union)).collect()
}

/// Letters that were converted to shapes are drawn one after another, level and close together. A short run that
/// stands in no line of figures is a logo or a company's stamp.
fn outlined(sheet: &Sheet) -> Vec<Rect> {
    let is_letter = |shape: &&Rect| LETTER_HEIGHTS.contains(&shape.y.length()) && shape.y.overlap(body(sheet)) > 0.0;
    let letters: Vec<Rect> = sheet.outlines.iter().filter(is_letter).copied().collect();
    let is_next = |[left, right]: &&[Rect; 2]| (-0.5..left.y.length()).contains(&(right.x.start - left.x.end));
    let recognised: Vec<Rect> = sheet.words.iter().filter(|word| word.ocr).map(|word| word.rect).collect();
    let counts = |row: &Rect| {
        let is_figure_beside =
            |word: &Word| row.y.contains(word.rect.y.middle()) && word.text.contains(char::is_numeric);
        row.x.length() > 0.25 * sheet.page.x.length() || sheet.words.iter().any(is_figure_beside)
    };
    letters
        .chunk_by(|a, b| a.y.overlap(b.y) > 0.0)
        .filter(|row| row.array_windows().filter(is_next).count() + 1 >= FEWEST_LETTERS)
        .filter_map(|row| row.iter().copied().reduce(Rect::union))
        .take(MOST_COMPARED)
        .filter(|row| row.y.length() < 2.0 * LETTER_HEIGHTS.end && counts(row) && !is_on(&recognised, *row))
        .collect()
}
