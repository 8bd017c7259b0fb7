//! The parts of a line that could be cells, and which of them are figures.

use std::ops::Range;

use crate::extract::pdf::geometry::Span;
use crate::extract::pdf::layout::line::{Line, gap_in_ems};
use crate::extract::pdf::layout::word::Word;

/// A gap of this many ems parts any two cells, and is wider than the space of a typewriter font.
const CELL_GAP: f32 = 0.72;

/// Where no space was drawn, less will do.
const UNSPACED_CELL_GAP: f32 = 0.55;

#[derive(Debug, Clone)]
pub struct Phrase {
    /// Which words of its line it is.
    pub words: Range<usize>,
    pub x: Span,
    pub is_figure: bool,
}

impl Phrase {
    pub fn new(line: &Line, words: Range<usize>) -> Self {
        let own = &line.words[words.clone()];
        let x = own.iter().map(|word| word.rect.x).reduce(Span::union).unwrap_or_default();
        Self { words, x, is_figure: is_figure(own) }
    }
}

/// Dot leaders and typed rules are left out.
pub fn phrases(line: &Line) -> Vec<Phrase> {
    let together = |left: &Word, right: &Word| {
        let gap = gap_in_ems(left, right);
        gap <= if right.spaced { CELL_GAP } else { UNSPACED_CELL_GAP }
            && !is_filler(left)
            && !is_filler(right)
            && (gap < 0.2 || !are_two_numbers(left, right, gap))
    };
    let mut start = 0;
    let chunks = line.words.chunk_by(together).map(|chunk| {
        start += chunk.len();
        (start - chunk.len()..start, chunk)
    });
    chunks.filter(|(_, chunk)| !chunk.iter().all(is_filler)).map(|(words, _)| Phrase::new(line, words)).collect()
}

/// A number with at most a short unit, or the dash that stands for none.
pub fn is_figure(words: &[Word]) -> bool {
    let characters = || words.iter().flat_map(|word| word.text.chars());
    let first_word_is_number = words
        .first()
        .is_some_and(|word| word.text.chars().find(|c| c.is_alphanumeric()).is_none_or(|first| first.is_ascii_digit()));
    words.len() <= 4
        && first_word_is_number
        && characters().filter(|c| c.is_alphabetic()).count() <= 5
        && (characters().any(|c| c.is_ascii_digit()) || characters().all(|c| "-–—−/†‡#".contains(c)))
}

pub fn is_filler(word: &Word) -> bool {
    word.text.len() >= 5 && word.text.chars().all(|c| ".-_…".contains(c))
}

/// Tight columns leave only a space between numbers; so does the thousands separator of `2 480`.
fn are_two_numbers(left: &Word, right: &Word, gap: f32) -> bool {
    let is_number =
        |word: &Word| word.text.ends_with(|c: char| c.is_ascii_digit()) && !word.text.contains(char::is_alphabetic);
    let is_group = |digits: &str, lengths: Range<usize>| {
        lengths.contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit())
    };
    let is_grouped = gap < 0.4
        && is_group(left.text.trim_start_matches(['-', '(']), 1..4)
        && right.text.split(['.', ',', '-', '–']).next().is_some_and(|whole| is_group(whole, 3..4));
    is_number(left) && is_number(right) && !right.text.starts_with(['±', '~', '+', '/']) && !is_grouped
}
