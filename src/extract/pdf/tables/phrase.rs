//! The parts of a line that could be cells, and which of them are figures.

use std::ops::Range;

use crate::extract::pdf::layout::line::{Line, gap_in_ems};
use crate::extract::pdf::layout::word::Word;

/// A gap of this many ems parts any two cells, and is wider than the space of a typewriter font.
const CELL_GAP: f32 = 0.72;

/// Where no space was drawn, less will do.
const UNSPACED_CELL_GAP: f32 = 0.55;

/// The ranges of words that could be cells. Dot leaders and typed rules are left out.
pub fn phrases(line: &Line) -> Vec<Range<usize>> {
    let together = |left: &Word, right: &Word| {
        gap_in_ems(left, right) <= if right.spaced { CELL_GAP } else { UNSPACED_CELL_GAP }
            && !is_filler(left)
            && !is_filler(right)
    };
    let mut start = 0;
    let chunks = line.words.chunk_by(together).map(|chunk| {
        start += chunk.len();
        start - chunk.len()..start
    });
    chunks.filter(|words| !line.words[words.clone()].iter().all(is_filler)).collect()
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
