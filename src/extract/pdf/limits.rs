//! Bounds on the work that one file may cause. `docs/pdf.md` lists them.

use super::Error;

/// The greatest number of something that is read.
#[derive(Debug, Clone, Copy)]
pub struct Limit {
    most: usize,
    what: &'static str,
}

pub const PAGES: Limit = Limit { most: 10_000, what: "pages" };
pub const MARKS: Limit = Limit { most: 10_000_000, what: "words, strokes and shapes" };
pub const ALL_CONTENT_BYTES: Limit = Limit { most: 2 << 30, what: "bytes of unpacked content" };
pub const GLYPHS: Limit = Limit { most: 200_000, what: "characters on one page" };
pub const RULINGS: Limit = Limit { most: 10_000, what: "separate rulings on one page" };
pub const OPERATORS: Limit = Limit { most: 10_000_000, what: "drawing operators on one page" };
pub const CONTENT_BYTES: Limit = Limit { most: 256 << 20, what: "bytes of unpacked content on one page" };
pub const SAVED_STATES: Limit = Limit { most: 100_000, what: "saved graphics states on one page" };
pub const NESTING: Limit = Limit { most: 32, what: "levels of nested forms" };

/// Pages read by OCR. Further ones are gaps rather than a refusal.
pub const SCANS: usize = 60;

impl Limit {
    pub fn check(self, count: usize) -> Result<(), Error> {
        if count > self.most { Err(Error::TooLarge { most: self.most, what: self.what }) } else { Ok(()) }
    }
}
