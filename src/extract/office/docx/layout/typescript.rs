//! Paragraphs set as plain text, which remembers where each part of it came from.

use super::Paragraph;
use crate::document::{Block, Place};
use crate::extract::{Error, limits, read_plain};

/// The width of a column of plain text over the font's size. It is less than a character's, so that there is room
/// for each cell at its place.
const PITCH: f32 = 0.4;

/// Further right than any page reaches, in columns.
const WIDEST_LINE: usize = 400;

/// A gap below the first of these, over the font's size, lies within a word; one below the second, between words.
const GAPS: (f32, f32) = (0.12, 0.5);

#[derive(Default)]
pub struct Typescript<'a> {
    source: String,
    /// For each line, the column at which each piece starts, and its place.
    lines: Vec<Vec<(usize, &'a Place)>>,
}

/// Text on one line, with its edges in points.
pub struct Piece<'a> {
    pub text: String,
    pub left: f32,
    pub right: f32,
    pub paragraph: &'a Paragraph,
}

impl Piece<'_> {
    /// Over the font's size. Widths are estimates, so they never join what a tab parts, nor a piece that starts as a
    /// cell does.
    fn gap_to(&self, next: &Self) -> f32 {
        let may_be_cell = next.text.starts_with(|c: char| c.is_numeric() || c.is_ascii_uppercase() || c == '(');
        let are_apart = may_be_cell || std::ptr::eq(self.paragraph, next.paragraph);
        if are_apart { f32::INFINITY } else { (next.left - self.right).abs() / next.paragraph.size }
    }
}

impl<'a> Typescript<'a> {
    /// The paragraphs as they were typed.
    pub fn of(run: &'a [Paragraph]) -> Self {
        let mut typescript = Self::default();
        for paragraph in run {
            paragraph.lines().iter().for_each(|line| typescript.add_line(line, &paragraph.place));
        }
        typescript
    }

    pub fn add_line(&mut self, line: &str, place: &'a Place) {
        self.source.extend([line, "\n"]);
        self.lines.push(vec![(0, place)]);
    }

    /// Adds a line with each piece, from the left, at the column of its place. `size` is that of the table's font.
    pub fn add_pieces(&mut self, pieces: &[Piece<'a>], size: f32) {
        let (mut starts, mut end) = (Vec::new(), 0);
        for (before, piece) in std::iter::once(None).chain(pieces.iter().map(Some)).zip(pieces) {
            let length = piece.text.chars().count();
            let centred = (piece.left + piece.right) / 2.0 / (size * PITCH) - length as f32 / 2.0;
            let own = (centred.round() as usize).min(WIDEST_LINE);
            let start = match before.map(|before| before.gap_to(piece)) {
                None => own,
                Some(gap) if gap < GAPS.0 => end,
                Some(gap) if gap < GAPS.1 => end + 1,
                Some(_) => own.max(end + 2),
            };
            self.source.extend([&*" ".repeat(start - end), &piece.text]);
            starts.push((start, &piece.paragraph.place));
            end = start + length;
        }
        self.source.push('\n');
        self.lines.push(starts);
    }

    pub fn read(&self) -> Result<Vec<Block>, Error> {
        limits::TEXT_BYTES.check(self.source.len())?;
        let mut blocks = read_plain(&self.source)?;
        blocks.iter_mut().for_each(|block| block.relocate(|place| self.origin(place).cloned().unwrap_or_default()));
        Ok(blocks)
    }

    fn origin(&self, place: &Place) -> Option<&'a Place> {
        let pieces = self.lines.get(place.line?.checked_sub(1)? as usize)?;
        let after = pieces.partition_point(|(start, _)| *start < place.column.unwrap_or(1) as usize);
        Some(pieces.get(after.saturating_sub(1))?.1)
    }
}
