//! A page's content streams to the marks that they leave: glyphs, strokes, shades and images.
//!
//! hayro parses the file, its CMaps and its fonts. Its interpreter is made for rendering and unpacks every font program
//! and colour profile, which costs more than all the rest of an audit, so the operators are followed here.

mod font;
mod interpreter;
mod lexer;
mod path;
mod state;
mod stream;
mod text;

pub use interpreter::Reader;

use super::geometry::{Direction, Rect, Span};

/// What is drawn on one page, in drawing order. Boxes are on the displayed page.
#[derive(Debug, Default)]
pub struct Marks {
    pub page: Rect,
    pub glyphs: Vec<Glyph>,
    /// Straight strokes and thin fills along either axis.
    pub strokes: Vec<Rect>,
    /// The same in white, which shows only on a shade.
    pub white_strokes: Vec<Rect>,
    /// Short steep strokes that rise to the right, as in a drawn radical sign.
    pub upstrokes: Vec<Rect>,
    /// Filled areas other than white ones.
    pub shades: Vec<Rect>,
    pub images: Vec<Rect>,
    /// Small filled shapes with curves: letters that were converted to outlines, if there are many.
    pub outlines: Vec<Rect>,
    /// A stream was missing, corrupt or stopped parsing.
    pub damaged: bool,
    pub has_hidden_text: bool,
}

impl Marks {
    /// A page of which nothing could be read.
    pub fn lost() -> Self {
        Self { damaged: true, ..Self::default() }
    }

    pub fn letters(&self) -> usize {
        self.glyphs.iter().filter(|glyph| glyph.character.is_alphanumeric()).count()
    }

    /// Most of its glyphs map to no character.
    pub fn is_unmapped(&self) -> bool {
        2 * self.glyphs.iter().filter(|glyph| glyph.character == char::REPLACEMENT_CHARACTER).count()
            > self.glyphs.len()
    }
}

/// One character. Positions are in the frame of its direction.
#[derive(Debug, Clone, Copy)]
pub struct Glyph {
    pub character: char,
    pub x: Span,
    pub baseline: f32,
    /// The height of the em.
    pub size: f32,
    /// The width of the em, which differs from its height in stretched text.
    pub em: f32,
    pub direction: Direction,
    pub bold: bool,
    pub ink: Ink,
}

/// How strongly a colour stands out on white paper.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Ink {
    #[default]
    Dark,
    Pale,
    White,
}
