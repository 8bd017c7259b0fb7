//! A piece of the report's text, kept so that a finding can quote it.

use std::ops::Range;
use std::rc::Rc;

use crate::document::Text;
use crate::outcome::Location;

/// The most characters that a location quotes.
const LONGEST_QUOTE: usize = 120;

/// A stretch of prose, or a table row rebuilt as `a | b | c`.
#[derive(Debug)]
pub struct Passage {
    pub text: Text,
    /// A row is one line, however its cells wrap.
    pub is_row: bool,
}

#[derive(Debug, Clone)]
pub struct Span {
    pub passage: Rc<Passage>,
    pub range: Range<usize>,
}

impl Span {
    /// Whether only white space or the edge of a cell parts it from an earlier one.
    pub fn adjoins(&self, earlier: &Self) -> bool {
        let between = self.passage.text.as_str().get(earlier.range.end..self.range.start);
        Rc::ptr_eq(&self.passage, &earlier.passage)
            && between.is_some_and(|text| text.chars().all(|it| it.is_whitespace() || it == '|'))
    }

    pub fn text(&self) -> &str {
        self.passage.text.as_str().get(self.range.clone()).unwrap_or_default()
    }

    /// What tells it from every other piece of the text.
    pub fn key(&self) -> (*const Passage, usize) {
        (Rc::as_ptr(&self.passage), self.range.start)
    }

    pub fn is_from_ocr(&self) -> bool {
        self.passage.text.place_of(self.range.clone()).ocr
    }

    /// Whether a glyph that maps to no character touches it, and so may be one of its digits.
    pub fn is_beside_lost_glyph(&self) -> bool {
        let text = self.passage.text.as_str();
        let (before, after) =
            (text.get(..self.range.start).unwrap_or_default(), text.get(self.range.end..).unwrap_or_default());
        let is_in_row = self.passage.is_row && text.contains('\u{fffd}');
        is_in_row
            || before.trim_end_matches('.').ends_with('\u{fffd}')
            || after.trim_start_matches('.').starts_with('\u{fffd}')
    }

    /// Another part of the same passage.
    pub fn at(&self, range: Range<usize>) -> Self {
        Self { passage: Rc::clone(&self.passage), range }
    }

    /// The text on one line, with single spaces.
    pub fn quote(&self) -> String {
        self.text().split_whitespace().collect::<Vec<_>>().join(" ").chars().take(LONGEST_QUOTE).collect()
    }

    pub fn location(&self) -> Location {
        let quote = if self.passage.is_row { Text::quote_in_row } else { Text::quote };
        quote(&self.passage.text, self.range.clone())
    }

    pub fn labelled(&self, label: &str) -> Location {
        Location { label: Some(label.to_owned()), ..self.location() }
    }
}
