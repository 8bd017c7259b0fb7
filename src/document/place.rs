//! Where a piece of text stands in its file.

use serde::{Deserialize, Serialize};

/// A position in a file. Which fields are set depends on the format; all count from 1.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Place {
    /// The line of a text, Markdown, CSV or HTML file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    /// The character within that line.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub column: Option<u32>,
    /// The page of a PDF.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub page: Option<u32>,
    /// The box on that page.
    #[serde(default, rename = "box", skip_serializing_if = "Option::is_none")]
    pub bounds: Option<Bounds>,
    /// The place in an office file: `Sheet1!C4`, `table 2, row 3, column 4` or `paragraph 7`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cell: Option<Box<str>>,
    /// The text was recognised from an image, so a digit may be misread.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub ocr: bool,
}

/// A box in points from the top left corner of the page as it is displayed, after its rotation.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bounds {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Place {
    pub(crate) fn on_line(line: u32, column: Option<u32>) -> Self {
        Self { line: Some(line), column, ..Self::default() }
    }

    pub(crate) fn on_page(page: u32, bounds: Option<Bounds>) -> Self {
        Self { page: Some(page), bounds, ..Self::default() }
    }

    pub(crate) fn in_cell(cell: impl Into<Box<str>>) -> Self {
        Self { cell: Some(cell.into()), ..Self::default() }
    }
}

/// Reads as "page 2", "line 14" or the cell reference.
impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (&self.cell, self.page, self.line) {
            (Some(cell), _, _) => f.write_str(cell),
            (_, Some(page), _) => write!(f, "page {page}"),
            (_, _, Some(line)) => write!(f, "line {line}"),
            _ => f.write_str("the document"),
        }
    }
}

impl Bounds {
    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }
}
