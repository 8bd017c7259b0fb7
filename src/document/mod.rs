//! A file as it was read: headings, paragraphs and tables, each piece of text with its place. No RF here.

mod place;
mod quote;
mod table;
mod text;

pub use place::{Bounds, Place};
pub use table::{Cell, Table};
pub use text::Text;

/// The content of one file, in reading order.
#[derive(Debug, Clone, Default)]
pub struct Document {
    pub blocks: Vec<Block>,
    /// What the file holds but the blocks do not.
    pub gaps: Vec<Gap>,
}

#[derive(Debug, Clone)]
pub enum Block {
    Heading(Text),
    /// Neighbouring lines. A line ends with `\n`, and a wide gap within it is a `\t`.
    Paragraph(Text),
    Table(Table),
    /// An image or drawing in the body, large enough to hold a formula or a table.
    Picture(Place),
}

impl Block {
    /// The text of a heading or a paragraph.
    pub fn text(&self) -> Option<&Text> {
        match self {
            Self::Heading(text) | Self::Paragraph(text) => Some(text),
            Self::Table(_) | Self::Picture(_) => None,
        }
    }

    /// Changes every place in the block, for content that was read apart from its file.
    pub fn relocate(&mut self, moved: impl Fn(&Place) -> Place) {
        match self {
            Self::Heading(text) | Self::Paragraph(text) => text.relocate(&moved),
            Self::Table(table) => table.cells.iter_mut().for_each(|cell| cell.text.relocate(&moved)),
            Self::Picture(place) => *place = moved(place),
        }
    }
}

/// A part of the file that could not be read.
#[derive(Debug, Clone)]
pub struct Gap {
    pub kind: GapKind,
    pub place: Place,
    /// What was lost and what to do about it, as a sentence for the user.
    pub reason: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GapKind {
    /// The file is cut short, or a part of it does not parse.
    Damage,
    /// A page is an image of text, and was not recognised.
    Scan,
    /// A page is an image, and was passed over because nothing suggests that it is about exposure.
    Skipped,
    /// An embedded object, form field or piece of text that is shown, but whose characters cannot be had.
    Object,
    /// Content that is not shown: a hidden sheet, row or layer, or invisible text.
    Hidden,
}

impl Document {
    /// Scanned pages were passed over, and none that was tried has failed.
    pub fn may_yield_more(&self) -> bool {
        let has = |kind| self.gaps.iter().any(|gap| gap.kind == kind);
        has(GapKind::Skipped) && !has(GapKind::Scan)
    }
}
