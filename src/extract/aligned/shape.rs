//! A line as words and gaps.

use std::ops::Range;

use crate::extract::typewriter::{is_rule, width};
use crate::extract::value::{is_bare_number, is_figure, is_list_mark, is_placeholder};

/// A line longer than this is no row of an aligned table.
const LONGEST_ROW: usize = 600;

/// The most words in one line of a cell.
const CELL_WORDS: usize = 9;

/// Words, with one space between those of a phrase and more where a cell may end.
#[derive(Debug, Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    /// Where each word stands. Without them, it stands where a fixed-width display puts it.
    pub extents: Option<&'a [Extent]>,
    /// A ruling, the spacing or the type shows that no cell wraps from the line above to this one.
    pub is_set_off: bool,
}

/// A horizontal stretch, in widths of a character; `right` is just past its end.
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

    pub fn overlaps(self, other: Self) -> bool {
        self.gap(other) < 0.0
    }

    /// How far two extents are from being centred on each other, flush left or flush right.
    pub fn misalignment(self, other: Self) -> f32 {
        let flush = (self.left - other.left).abs().min((self.right - other.right).abs());
        (self.centre() - other.centre()).abs().min(flush * 2.5 + 0.5)
    }
}

/// A word, or several that follow each other.
#[derive(Debug, Clone, Copy)]
pub struct Piece<'a> {
    text: &'a str,
    pub extent: Extent,
    /// Where the text starts in its line, in bytes.
    offset: usize,
}

impl<'a> Piece<'a> {
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Where it is in the text of its line.
    pub fn bytes(&self) -> Range<usize> {
        self.offset..self.offset + self.text.len()
    }

    /// Whether the piece reads as the rest of something: it opens with a bracket or a small letter.
    pub fn continues(&self) -> bool {
        self.text().starts_with(|c: char| c.is_lowercase() || matches!(c, '(' | '[' | '/' | '（' | '±' | '%' | '@'))
    }

    /// Whether the piece breaks off in the middle of a range or a word.
    pub fn is_unfinished(&self) -> bool {
        self.text().len() > 2
            && (self.text().ends_with(['~', '～', '-', '–', '/', '+', '&', ',']) || self.text().ends_with(" to"))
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
        let mut words = if line.text.len() > LONGEST_ROW || is_rule(line.text) { Vec::new() } else { words(line.text) };
        let gaps = words.windows(2).filter(|pair| pair[0].extent.gap(pair[1].extent) > 1.0).count();
        let is_edge = |a: &Piece<'_>, b: &Piece<'_>| {
            a.extent.gap(b.extent) > 1.0
                || gaps > 0 && are_two_figures(a.text(), b.text())
                || gaps > 2 && are_figure_and_word(a.text(), b.text())
        };
        let mut fields = Vec::new();
        for run in words.chunk_by(|a, b| !is_edge(a, b)) {
            let start = fields.last().map_or(0, |field: &Range<usize>| field.end);
            fields.push(start..start + run.len());
        }
        words.iter_mut().zip(line.extents.unwrap_or_default()).for_each(|(word, extent)| word.extent = *extent);
        Self { line, words, fields }
    }

    /// Joins a range of words, which is not empty.
    pub fn piece(&self, words: Range<usize>) -> Piece<'a> {
        let (first, last) = (self.words[words.start], self.words[words.end - 1]);
        let text = &self.line.text[first.offset..last.offset + last.text().len()];
        Piece { text, extent: first.extent.union(last.extent), offset: first.offset }
    }

    pub fn pieces(&self) -> impl Iterator<Item = Piece<'a>> {
        self.fields.iter().map(|field| self.piece(field.clone()))
    }

    pub fn extent(&self) -> Option<Extent> {
        Some(self.words.first()?.extent.union(self.words.last()?.extent))
    }

    /// Whether the line is blank or a rule.
    pub fn is_spacer(&self) -> bool {
        self.words.is_empty() && (self.line.text.trim().is_empty() || is_rule(self.line.text))
    }

    pub fn figures(&self) -> usize {
        self.pieces().filter(|piece| is_figure(piece.text()) || is_placeholder(piece.text())).count()
    }

    pub fn is_title_case(&self) -> bool {
        self.words.iter().filter(|word| word.text().starts_with(char::is_lowercase)).count() * 5 < self.words.len() * 2
    }

    pub fn is_clear_of(&self, piece: Piece<'_>) -> bool {
        self.pieces().all(|own| own.extent.gap(piece.extent) > 0.0)
    }

    /// Whether every field could be a cell.
    pub fn is_tabular(&self) -> bool {
        let figures = self.figures();
        // Headings run together where their columns are narrow, and a row of several values may have a long label.
        let is_roomy = figures > 1 || figures == 0 && self.is_title_case();
        let most_words = if is_roomy { 3 * CELL_WORDS } else { CELL_WORDS };
        !self.fields.is_empty()
            && self.fields.iter().all(|field| field.len() <= most_words)
            && (figures > 2 || !self.is_prose())
    }

    /// Whether the line is a list item, a Markdown heading, a key with its value, or an equation.
    fn is_prose(&self) -> bool {
        let is_marked = |word: &str| word.starts_with("##") || is_list_mark(word) && self.fields.len() < 3;
        let is_equation =
            |piece: Piece<'_>| piece.text().split('=').rev().skip(1).any(|left| !left.ends_with(['<', '>']));
        // `BLE:` alone on its line names a row.
        let is_initials = |word: &str| word.len() <= 5 && !word.contains(char::is_lowercase) && word != "NOTE:";
        let is_tag = matches!(&self.words[..], [word] if is_initials(word.text()));
        // One heading among others may say `at R = 20 cm`.
        let is_heading = self.figures() == 0 && self.fields.len() > 2 && !self.pieces().take(1).any(is_equation);
        self.words.first().is_some_and(|first| is_marked(first.text()))
            || self.words.iter().any(|word| word.text().ends_with([':', '：'])) && !is_tag
            || self.pieces().any(is_equation) && !is_heading
    }

    /// Whether the line is a row of values. A number before a title only numbers a section, and one figure with its
    /// unit among several headings, such as `20 cm`, is a part of a heading.
    pub fn is_data(&self) -> bool {
        let later = || self.pieces().skip(1).filter(|piece| is_figure(piece.text()));
        let is_pair = self.fields.len() == 2 && !self.pieces().any(|piece| piece.continues());
        let has_number = later().any(|piece| {
            !piece.text().contains(char::is_alphabetic)
                || piece.text().contains('.') && self.fields.len() <= 3 && !piece.text().contains('/')
        });
        (has_number || self.figures() > 1 || is_pair && later().count() == 1) && self.is_tabular()
    }
}

fn words(line: &str) -> Vec<Piece<'_>> {
    let mut words: Vec<Piece<'_>> = Vec::new();
    let mut x = 0;
    let mut in_word = false;
    for (offset, character) in line.char_indices() {
        let left = x as f32;
        x += if character == '\t' { 8 - x % 8 } else { width(character) };
        if !character.is_whitespace() && !in_word {
            words.push(Piece { text: "", extent: Extent { left, right: left }, offset });
        }
        in_word = !character.is_whitespace();
        if let Some(word) = words.last_mut().filter(|_| in_word) {
            word.text = &line[word.offset..offset + character.len_utf8()];
            word.extent.right = x as f32;
        }
    }
    words
}

/// Whether two words a space apart are two figures, rather than one with its thousands set off (`2 480`).
fn are_two_figures(first: &str, second: &str) -> bool {
    let is_thousands = first.len() <= 2
        && !first.contains(['.', ',', '-'])
        && second.split(['.', ',']).next().map(str::len) == Some(3);
    is_number(first) && is_number(second) && !is_thousands
}

/// Whether two words a space apart are a result and a word such as `Low` or `Pass`, rather than a name or a unit.
fn are_figure_and_word(first: &str, second: &str) -> bool {
    let is_word =
        |word: &str| word.len() > 2 && word.starts_with(char::is_uppercase) && word.chars().all(char::is_alphabetic);
    let is_unit = ["hz", "bps", "watt", "watts", "dbm", "dbi"].iter().any(|unit| second.to_lowercase().ends_with(unit));
    let is_measured = |word: &str, digits: usize| is_number(word) && word.contains(['.', '±']) && word.len() > digits;
    is_word(first) && is_measured(second, 4) || is_measured(first, 2) && is_word(second) && !is_unit
}

/// A number, perhaps with its tolerance.
fn is_number(word: &str) -> bool {
    word.split('±').all(is_bare_number)
}
