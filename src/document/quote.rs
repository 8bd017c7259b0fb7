//! Quoting a piece of text for a reader.

use std::ops::Range;

use super::Text;
use crate::outcome::{Location, Snippet};

/// The most characters that a location quotes.
const LONGEST_QUOTE: usize = 120;
/// The most bytes that a snippet shows on each side of the quote.
const SNIPPET_REACH: usize = 240;

impl Text {
    /// A byte range with its place, shown in its line.
    pub fn quote(&self, range: Range<usize>) -> Location {
        self.quote_with(range, |before, after| Some((before.rsplit('\n').next()?, after.split('\n').next()?)))
    }

    /// The same in a rebuilt table row, which is one line however its cells wrap.
    pub fn quote_in_row(&self, range: Range<usize>) -> Location {
        self.quote_with(range, |before, after| Some((before, after)))
    }

    fn quote_with(&self, range: Range<usize>, trim: Trim) -> Location {
        let whole = self.as_str();
        let quoted = whole.get(range.clone()).unwrap_or_default();
        let snippet = || {
            let from = whole.ceil_char_boundary(range.start.saturating_sub(SNIPPET_REACH));
            let to = whole.floor_char_boundary(range.end + SNIPPET_REACH);
            let (before, after) = trim(whole.get(from..range.start)?, whole.get(range.end..to)?)?;
            let text = [before, quoted, after].concat().replace(['\n', '\t'], " ");
            Some(Snippet { text, span: before.len()..before.len() + quoted.len() })
        };
        let text = quoted.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(LONGEST_QUOTE).collect();
        Location { snippet: snippet(), place: self.place_of(range), text, ..Location::default() }
    }
}

/// Cuts what stands before and after a quote down to what is shown.
type Trim = for<'a> fn(&'a str, &'a str) -> Option<(&'a str, &'a str)>;
