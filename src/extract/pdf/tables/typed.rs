//! The lines of a page typed out, each word with its true position, for the finder of tables that also serves text files.

use std::ops::Range;

use super::phrase::{is_filler, phrases};
use crate::extract::aligned::{self, Extent};
use crate::extract::pdf::geometry::{Span, median};
use crate::extract::pdf::layout::line::{Line, WIDE_GAP, gap_in_ems, is_space_between};
use crate::extract::pdf::layout::rulings::{Ruling, within};
use crate::extract::pdf::layout::word::Word;

/// The width of a typed character, in ems. A blank line is one em high.
const CHARACTER: f32 = 0.5;
/// More blank lines than this part tables no better.
const MOST_BLANK_LINES: usize = 8;
/// Spacings that differ by less are the same, in ems.
const PLAY: f32 = 0.15;
/// No cell wraps over more white space, in ems.
const WIDEST_LEADING: f32 = 0.7;

/// A line as the finder sees it. A blank one stands for white space above line `index`.
#[derive(Default)]
pub struct Typed {
    pub index: usize,
    text: String,
    extents: Vec<Extent>,
    /// For each typed word, where it starts in `text` and which word of the line it starts with.
    starts: Vec<(usize, usize)>,
    is_set_off: bool,
}

pub fn type_out(lines: &[Line], rulings: &[Ruling]) -> Vec<Typed> {
    let left = lines.iter().map(|line| line.x.start).fold(f32::MAX, f32::min);
    let unit = CHARACTER * median(lines.iter().map(Line::size));
    let mut typed = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let blanks = (white_above(lines, index).unwrap_or(0.0) as usize).min(MOST_BLANK_LINES);
        typed.extend((0..blanks).map(|_| Typed { index, ..Typed::default() }));
        typed.push(Typed { index, is_set_off: is_set_off(lines, index, rulings), ..Typed::new(line, left, unit) });
    }
    typed
}

/// Whether a line is a row of values, as opposed to prose, a sum, or a label with its value.
pub fn is_row_of_values(line: &Line) -> bool {
    aligned::is_row_of_values(Typed::new(line, line.x.start, CHARACTER * line.size()).line())
}

impl Typed {
    /// A script is typed on to its base, and an entry in a list of contents as prose.
    fn new(line: &Line, left: f32, unit: f32) -> Self {
        let is_contents_entry = line.words.iter().rev().take(2).any(|word| word.text.contains("....."));
        let (mut typed, mut previous) = (Self::default(), None);
        for (first, at) in phrases(line).into_iter().flat_map(|words| words.clone().map(move |at| (words.start, at))) {
            let word = &line.words[at];
            let extent = Extent { left: (word.rect.x.start - left) / unit, right: (word.rect.x.end - left) / unit };
            let space = match previous.replace(word) {
                _ if is_contents_entry => " ",
                Some(previous) if gap_in_ems(previous, word) > WIDE_GAP => "    ",
                Some(previous) if at > first && !is_space_between(previous, word) => "",
                _ if at > first => " ",
                _ => "  ",
            };
            typed.text.push_str(space);
            match typed.extents.last_mut() {
                Some(last) if space.is_empty() => *last = last.union(extent),
                _ => {
                    typed.extents.push(extent);
                    typed.starts.push((typed.text.len(), at));
                }
            }
            typed.text.extend(word.text.chars().map(|letter| if letter.is_whitespace() { '_' } else { letter }));
        }
        typed
    }

    pub fn line(&self) -> aligned::Line<'_> {
        aligned::Line { text: &self.text, extents: Some(&self.extents), is_set_off: self.is_set_off }
    }

    /// The words that a stretch of the text was typed from, without the dot leaders after them.
    pub fn words<'l>(&self, bytes: &Range<usize>, lines: &'l [Line]) -> impl Iterator<Item = &'l Word> + use<'l> {
        let words = &lines[self.index].words;
        let word_at = |byte: usize| {
            let following = self.starts.get(self.starts.partition_point(|start| start.0 < byte));
            following.map_or(words.len(), |start| start.1)
        };
        words[word_at(bytes.start)..word_at(bytes.end)].iter().filter(|word| !is_filler(word))
    }
}

/// In ems. It is negative where a line is centred beside two others.
fn white_above(lines: &[Line], index: usize) -> Option<f32> {
    let (above, line) = (lines.get(index.checked_sub(1)?)?, lines.get(index)?);
    Some((line.y.start - above.y.end) / line.size())
}

/// The lines of one cell are in one type, no further apart than the lines around them, and have no ruling between them.
fn is_set_off(lines: &[Line], index: usize, rulings: &[Ruling]) -> bool {
    let spacing = |index: usize| white_above(lines, index).filter(|&white| white > -PLAY);
    let Some(white) = spacing(index) else { return false };
    let (above, line) = (&lines[index - 1], &lines[index]);
    let is_bold = |line: &Line| line.words.first().is_some_and(|word| word.bold);
    white > WIDEST_LEADING
        || [index - 1, index + 1].into_iter().filter_map(spacing).any(|other| white > other + PLAY)
        || is_bold(above) != is_bold(line)
        || is_ruled_between(above, line, rulings)
}

pub fn is_ruled_between(above: &Line, below: &Line, rulings: &[Ruling]) -> bool {
    let between = within(rulings, Span::new(above.y.middle(), below.y.middle()));
    between.iter().any(|ruling| ruling.span.overlap(above.x.intersection(below.x)) > 0.0)
}
