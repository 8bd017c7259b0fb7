//! What was left unread, a row of the document at a time.

use super::excerpt::Excerpt;
use super::wording;
use crate::outcome::{Coverage, Location};

/// Unread figures that stand in one line or table row, for one reason.
pub struct UnreadRow<'a> {
    /// At least one.
    pub figures: Vec<&'a Location>,
}

impl<'a> UnreadRow<'a> {
    /// The rows that make an audit incomplete.
    pub fn open(coverage: &'a Coverage) -> Vec<Self> {
        Self::all(coverage.open())
    }

    pub fn all(entries: impl IntoIterator<Item = &'a Location>) -> Vec<Self> {
        let entries = Vec::from_iter(entries);
        entries.chunk_by(|a, b| belong_together(a, b)).map(|figures| Self { figures: figures.to_vec() }).collect()
    }

    pub fn first(&self) -> &'a Location {
        self.figures[0]
    }

    pub fn reason(&self) -> &'a str {
        wording::why_unread(self.first())
    }

    /// Reads as "0.158, 0.2 and 3".
    pub fn listed(&self) -> String {
        wording::listed(self.figures.iter().map(|figure| &*figure.text))
    }

    /// The row, with the figures after the first as its `inputs`. A picture or a page has none.
    pub fn excerpt(&self, width: usize) -> Option<Excerpt<'a>> {
        self.first().snippet.as_ref()?;
        Some(Excerpt::around(self.first(), self.figures[1..].iter().copied(), width))
    }
}

fn belong_together(a: &Location, b: &Location) -> bool {
    a.shares_row_with(b) && (&a.reason, &a.waived) == (&b.reason, &b.waived)
}
