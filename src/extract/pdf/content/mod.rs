//! A page's content streams to the marks that they leave: glyphs, strokes, shades and images.
//!
//! hayro parses the file, its CMaps and its fonts. Its interpreter is made for rendering and unpacks every font program
//! and colour profile, which costs more than all the rest of an audit, so the operators are followed here.

mod actual_text;
mod annotation;
mod cover;
mod font;
mod inline_image;
mod interpreter;
mod layers;
mod lexer;
mod path;
mod reader;
mod state;
mod stream;
mod text;

pub use reader::Reader;

use super::geometry::{Direction, Rect, Span};
use super::omission::Omission;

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
    /// Small shapes with curves: letters that were converted to outlines, if there are many.
    pub outlines: Vec<Rect>,
    /// A stream was missing, corrupt or stopped parsing.
    pub damaged: bool,
    pub omitted: Vec<(Omission, Rect)>,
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

impl Glyph {
    /// The box of a small letter, on the displayed page.
    fn body(&self) -> Rect {
        self.direction
            .to_page(Rect { x: self.x, y: Span { start: self.baseline - 0.6 * self.size, end: self.baseline } })
    }
}

/// How strongly a colour stands out on white paper, from the strongest.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ink {
    #[default]
    Dark,
    Pale,
    White,
    /// It shows on no ground.
    Invisible,
}

/// The characters of a text string (ISO 32000-1, 7.9.2).
fn text_string(bytes: &[u8]) -> Option<String> {
    if let Some((encoding, mark)) = encoding_rs::Encoding::for_bom(bytes) {
        return encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]).map(Into::into);
    }
    // lopdf's table of PDFDocEncoding has no line ends.
    let decode = |line: &[u8]| lopdf::decode_text_string(&lopdf::Object::string_literal(line)).ok();
    Some(bytes.split(|byte| matches!(byte, b'\r' | b'\n')).map(decode).collect::<Option<Vec<_>>>()?.join("\n"))
}
