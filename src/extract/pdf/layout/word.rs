//! Glyphs to words.

use crate::document::{Place, Text};
use crate::extract::pdf::content::{Glyph, Ink};
use crate::extract::pdf::geometry::{Direction, Rect, Span};

/// The part of a word's box that lies below its baseline.
pub const DESCENT: f32 = 0.2;
/// A gap of this many ems parts words even where no space was drawn.
pub const SPACE: f32 = 0.17;
/// Fake bold repeats a glyph within this many others.
const REPEAT_REACH: usize = 160;

/// Characters of one size that follow each other on one baseline.
#[derive(Debug, Clone, Default)]
pub struct Word {
    pub text: String,
    /// Its box, one em high, in the frame in which the page is laid out.
    pub rect: Rect,
    /// Its box on the displayed page.
    pub shown: Rect,
    pub direction: Direction,
    pub bold: bool,
    pub ink: Ink,
    /// A space was drawn before it.
    pub spaced: bool,
    /// It is from the text layer of a scan.
    pub ocr: bool,
    /// Set when it stands for a fraction or a root, whose parts have places of their own.
    pub formula: Option<Box<Text>>,
}

impl Word {
    /// `rect` is in the frame of `direction`.
    pub fn new(text: impl Into<String>, rect: Rect, direction: Direction) -> Self {
        Self { text: text.into(), rect, shown: direction.to_page(rect), direction, ..Self::default() }
    }

    pub fn size(&self) -> f32 {
        self.rect.y.length()
    }

    pub fn baseline(&self) -> f32 {
        self.rect.y.end - DESCENT * self.size()
    }

    /// Cuts off and returns the characters to the right of `x`, taking them as equally wide.
    pub fn split_off(&mut self, x: f32, frame: Direction) -> Option<Self> {
        let kept = ((x - self.rect.x.start) / self.rect.x.length() * self.text.chars().count() as f32).round() as usize;
        let (at, _) = self.text.char_indices().nth(kept).filter(|_| kept > 0 && self.formula.is_none())?;
        let rest = Self::new(self.text.split_off(at), Rect { x: Span::new(x, self.rect.x.end), ..self.rect }, frame);
        self.rect.x.end = x;
        self.shown = frame.to_page(self.rect);
        Some(rest)
    }

    pub fn write(&self, page: &Place, out: &mut Text) {
        match &self.formula {
            Some(formula) => out.append(formula),
            None => out
                .push(&self.text, Place { bounds: Some(self.shown.into()), ocr: self.ocr || page.ocr, ..page.clone() }),
        }
    }
}

/// Words in drawing order, each in the frame of its own direction.
pub fn words(glyphs: &[Glyph]) -> Vec<Word> {
    let mut words = Vec::with_capacity(glyphs.len() / 5);
    let mut kept: Vec<Glyph> = Vec::with_capacity(glyphs.len());
    let (mut start, mut spaced, mut space_drawn) = (0, false, false);
    for glyph in glyphs {
        if glyph.character.is_whitespace() {
            space_drawn = true;
            continue;
        }
        if let Some(last) = kept.last()
            && !continues(last, glyph, space_drawn)
        {
            let moves_on = glyph.x.start >= last.x.middle() && (glyph.baseline - last.baseline).abs() < 0.01;
            if !moves_on && let Some(first) = kept.iter_mut().rev().take(REPEAT_REACH).find(|old| repeats(old, glyph)) {
                first.bold = true;
                continue;
            }
            words.extend(word(&kept[start..], spaced));
            (start, spaced) = (kept.len(), space_drawn);
        }
        kept.push(*glyph);
        space_drawn = false;
    }
    words.extend(word(&kept[start..], spaced));
    words
}

/// A drawn space parts words only if it leaves a gap: padding spaces can lie under the digits of a number.
fn continues(last: &Glyph, next: &Glyph, space_drawn: bool) -> bool {
    let widest = if space_drawn { SPACE / 3.0 } else { SPACE };
    next.x.start - last.x.end < widest * last.em
        && next.x.start >= last.x.middle()
        && (next.baseline - last.baseline).abs() < 0.06 * last.size
        && (next.size - last.size).abs() < 0.1 * last.size
        && (next.direction, next.ink) == (last.direction, last.ink)
        && !stands_alone(last.character)
        && !stands_alone(next.character)
}

/// A radical sign and the pieces of a tall bracket are parts of a formula rather than of a word.
fn stands_alone(character: char) -> bool {
    matches!(character, '√' | '⎛'..='⎭')
}

fn repeats(old: &Glyph, new: &Glyph) -> bool {
    old.character == new.character
        && (old.x.start - new.x.start).abs() < (0.1 * old.em).min(0.5 * old.x.length())
        && (old.baseline - new.baseline).abs() < 0.1 * old.size
        && old.ink == new.ink
}

fn word(glyphs: &[Glyph], spaced: bool) -> Option<Word> {
    let (first, last) = (glyphs.first()?, glyphs.last()?);
    let bottom = first.baseline + DESCENT * first.size;
    let rect = Rect { x: first.x.union(last.x), y: Span::new(bottom - first.size, bottom) };
    let text: String = glyphs.iter().map(|glyph| glyph.character).collect();
    Some(Word { bold: first.bold, ink: first.ink, spaced, ..Word::new(text, rect, first.direction) })
}
