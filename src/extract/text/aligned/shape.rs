//! A line as words and gaps on a fixed-width display.

use std::ops::Range;

use crate::extract::text::line::{Line, width};
use crate::extract::value::{is_bare_number, is_figure, is_key, is_list_mark, is_placeholder};

/// A line longer than this is no row of an aligned table.
const LONGEST_ROW: usize = 600;

/// The most words in one line of a cell.
const CELL_WORDS: usize = 9;

/// A horizontal stretch, in display cells; `right` is just past its end.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Extent {
    pub left: f32,
    pub right: f32,
}

impl Extent {
    pub fn centre(self) -> f32 {
        self.left.midpoint(self.right)
    }

    pub fn width(self) -> f32 {
        self.right - self.left
    }

    pub fn union(self, other: Self) -> Self {
        Self { left: self.left.min(other.left), right: self.right.max(other.right) }
    }

    /// The space between two extents, which is negative where they overlap.
    pub fn gap(self, other: Self) -> f32 {
        self.left.max(other.left) - self.right.min(other.right)
    }

    /// How far two extents are from being centred on each other, flush left or flush right.
    pub fn misalignment(self, other: Self) -> f32 {
        let flush = (self.left - other.left).abs().min((self.right - other.right).abs());
        (self.centre() - other.centre()).abs().min(flush * 1.5 + 0.5)
    }
}

/// A word, or several that follow each other.
#[derive(Debug, Clone, Copy)]
pub struct Piece<'a> {
    pub source: Line<'a>,
    pub extent: Extent,
    /// Where the text starts in its line, in bytes.
    offset: usize,
}

impl<'a> Piece<'a> {
    pub fn text(&self) -> &'a str {
        self.source.text
    }

    /// Whether the piece reads as the rest of something: it opens with a bracket or a small letter.
    pub fn continues(&self) -> bool {
        self.text().starts_with(|c: char| c.is_lowercase() || matches!(c, '(' | '[' | '/' | '（' | '±' | '%' | '@'))
    }
}

#[derive(Debug)]
pub struct Shape<'a> {
    pub line: Line<'a>,
    pub words: Vec<Piece<'a>>,
    /// The runs of words that no gap parts.
    pub fields: Vec<Range<usize>>,
}

impl<'a> Shape<'a> {
    /// A rule, or a line too long for a table, has no words.
    pub fn new(line: Line<'a>) -> Self {
        let words = if line.text.len() > LONGEST_ROW || line.is_rule() { Vec::new() } else { words(line) };
        let has_gap = words.windows(2).any(|pair| pair[0].extent.gap(pair[1].extent) > 1.0);
        let mut fields = Vec::new();
        for run in words.chunk_by(|a, b| a.extent.gap(b.extent) <= 1.0 && !(has_gap && are_two_figures(a, b))) {
            let start = fields.last().map_or(0, |field: &Range<usize>| field.end);
            fields.push(start..start + run.len());
        }
        Self { line, words, fields }
    }

    /// Joins a range of words, which is not empty.
    pub fn piece(&self, words: Range<usize>) -> Piece<'a> {
        let (first, last) = (self.words[words.start], self.words[words.end - 1]);
        let text = &self.line.text[first.offset..last.offset + last.text().len()];
        Piece { source: Line { text, ..first.source }, extent: first.extent.union(last.extent), offset: first.offset }
    }

    pub fn pieces(&self) -> impl Iterator<Item = Piece<'a>> {
        self.fields.iter().map(|field| self.piece(field.clone()))
    }

    pub fn extent(&self) -> Option<Extent> {
        Some(self.words.first()?.extent.union(self.words.last()?.extent))
    }

    /// Whether the line is blank or a rule.
    pub fn is_spacer(&self) -> bool {
        self.words.is_empty() && (self.line.is_blank() || self.line.is_rule())
    }

    pub fn figures(&self) -> usize {
        self.pieces().filter(|piece| is_figure(piece.text()) || is_placeholder(piece.text())).count()
    }

    /// Whether every field could be a cell, rather than a sentence, a key or an equation.
    pub fn is_tabular(&self) -> bool {
        let Some(first) = self.pieces().next() else { return false };
        let is_equation = |piece: Piece<'_>| {
            piece.text().contains('=') && !piece.text().contains(">=") && !piece.text().contains("<=")
        };
        let has_key = self.words.iter().any(|word| is_key(word.text()) && word.text() != "=");
        let most_words = if self.fields.len() > 2 { 2 * CELL_WORDS } else { CELL_WORDS };
        self.fields.iter().all(|field| field.len() <= most_words)
            && (self.figures() > 2
                || !has_key
                    && !is_list_mark(self.words[0].text())
                    && !first.text().starts_with('#')
                    && (self.fields.len() > 2 && self.figures() == 0 || !self.pieces().any(is_equation)))
    }

    /// Whether the line is a row of values. A number before a title only numbers a section.
    pub fn is_data(&self) -> bool {
        let is_later_figure = |piece: Piece<'_>| is_figure(piece.text()) || is_placeholder(piece.text());
        let is_exponents = self.pieces().filter(|piece| is_figure(piece.text())).all(|piece| piece.text() == "2");
        self.fields.len() > 1 && self.pieces().skip(1).any(is_later_figure) && !is_exponents && self.is_tabular()
    }
}

fn words(line: Line<'_>) -> Vec<Piece<'_>> {
    let mut words: Vec<Piece<'_>> = Vec::new();
    let mut x = 0;
    let mut in_word = false;
    for (column, (offset, character)) in (line.column..).zip(line.text.char_indices()) {
        let left = x as f32;
        x += if character == '\t' { 8 - x % 8 } else { width(character) };
        if !character.is_whitespace() && !in_word {
            words.push(Piece { source: Line { column, ..line }, extent: Extent { left, right: left }, offset });
        }
        in_word = !character.is_whitespace();
        if let Some(word) = words.last_mut().filter(|_| in_word) {
            word.source.text = &line.text[word.offset..offset + character.len_utf8()];
            word.extent.right = x as f32;
        }
    }
    words
}

/// Whether two words a space apart are two figures, rather than one with its thousands set off (`2 480`).
fn are_two_figures(first: &Piece<'_>, second: &Piece<'_>) -> bool {
    let (first, second) = (first.text(), second.text());
    let is_thousands = first.len() <= 2
        && !first.contains(['.', ',', '-'])
        && second.split(['.', ',']).next().map(str::len) == Some(3);
    is_bare_number(first) && is_bare_number(second) && !is_thousands
}
