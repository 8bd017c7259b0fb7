//! The text state, and where it puts each glyph (ISO 32000-1, 9.3 and 9.4).

use std::rc::Rc;

use hayro::kurbo::Affine;

use super::font::Font;
use super::{Glyph, Ink};
use crate::extract::pdf::geometry::{Direction, Rect, Span};
use crate::extract::pdf::limits;

/// The rendering mode by which Word emboldens a font that has no bold.
const FILLED_AND_STROKED: u8 = 2;

#[derive(Clone)]
pub struct TextState<'a> {
    pub font: Option<Rc<Font<'a>>>,
    pub size: f32,
    pub character_spacing: f32,
    pub word_spacing: f32,
    pub stretch: f32,
    pub leading: f32,
    pub rise: f32,
    pub mode: u8,
    line: Affine,
    /// How far the text has moved along `line`.
    advance: f32,
}

/// What the rest of the graphics state does to text.
pub struct Surface {
    pub transform: Affine,
    pub clip: Rect,
    pub ink: Ink,
}

impl TextState<'_> {
    pub fn new() -> Self {
        Self {
            font: None,
            size: 1.0,
            character_spacing: 0.0,
            word_spacing: 0.0,
            stretch: 1.0,
            leading: 0.0,
            rise: 0.0,
            mode: 0,
            line: Affine::IDENTITY,
            advance: 0.0,
        }
    }

    pub fn set_line(&mut self, line: Affine) {
        (self.line, self.advance) = (line, 0.0);
    }

    pub fn move_line(&mut self, x: f32, y: f32) {
        self.set_line(self.line.pre_translate((f64::from(x), f64::from(y)).into()));
    }

    pub fn next_line(&mut self) {
        self.move_line(0.0, -self.leading);
    }

    /// Moves back by a number of a `TJ` array.
    pub fn kern(&mut self, thousandths: f32) {
        self.advance -= thousandths / 1000.0 * self.size * self.stretch;
    }

    /// Where the current line lies on the page. Diagonal text has no place among the lines.
    pub fn placement(&self, surface: &Surface) -> Option<Placement> {
        let (scale, bold) = self.font.as_ref().map_or((1.0, false), |font| (font.scale, font.bold));
        let [a, b, c, d, e, f] = (surface.transform * self.line).as_coeffs().map(|value| value as f32);
        let forwards = (self.size * self.stretch).signum();
        let direction = Direction::of(a * forwards, b * forwards)?;
        let step = direction.point_to_frame(a, b);
        let size = (direction.point_to_frame(c, d).1 * self.size * scale).abs();
        let (x, baseline) = direction.point_to_frame(e + c * self.rise, f + d * self.rise);
        let style = Glyph {
            character: ' ',
            x: Span::new(x, x),
            baseline,
            size,
            em: (step.0 * self.size * self.stretch * scale).abs(),
            direction,
            bold: bold || self.mode == FILLED_AND_STROKED,
            ink: surface.ink,
        };
        (size.is_finite() && size > 0.5).then(|| Placement { style, step, clip: direction.to_frame(surface.clip) })
    }

    /// The box of a diagonal string that holds a digit and is no larger than print, unlike a watermark.
    pub fn diagonal_figure(&self, mut string: &[u8], surface: &Surface) -> Option<Rect> {
        const LARGEST_PRINT: f64 = 14.0;
        let (font, to_page) = (self.font.as_ref()?, surface.transform * self.line);
        let (mut width, mut has_digit) = (0.0, false);
        while let Some(character) = font.next_character(&mut string) {
            width += character.width * self.size * self.stretch;
            has_digit |= character.letters().iter().any(char::is_ascii_digit);
        }
        let size = to_page.determinant().abs().sqrt() * f64::from(self.size * font.scale).abs();
        let rect = Rect::new(self.advance, 0.0, self.advance + width, self.size).transformed(to_page);
        (has_digit && (1.0..LARGEST_PRINT).contains(&size) && surface.ink == Ink::Dark && surface.clip.touches(rect))
            .then_some(rect)
    }

    pub fn show(&mut self, mut string: &[u8], placement: &Placement, glyphs: &mut Vec<Glyph>) {
        let Some(font) = &self.font else { return };
        // Between two or three glyphs, character spacing may stand for a space or a jump to the next cell.
        let is_tracked = string.len() > 4 && (0.0..0.4).contains(&(self.character_spacing / self.size));
        let tracking = if is_tracked { self.character_spacing } else { 0.0 };
        loop {
            let before = string;
            let Some(character) = font.next_character(&mut string) else { return };
            if limits::GLYPHS.check(glyphs.len()).is_err() {
                return;
            }
            let is_space = before.len() == string.len() + 1 && before.first() == Some(&b' ');
            let spacing = self.character_spacing + if is_space { self.word_spacing } else { 0.0 };
            let width = character.width * self.size;
            let share = (width + tracking) * self.stretch / character.letters().len() as f32;
            for (index, &letter) in character.letters().iter().enumerate() {
                glyphs.extend(placement.glyph(letter, self.advance + share * index as f32, share));
            }
            self.advance += (width + spacing) * self.stretch;
        }
    }
}

/// A line of text on the page, in the frame of its direction.
pub struct Placement {
    /// A glyph of no width at the start of the line.
    style: Glyph,
    /// What one unit of advance comes to.
    step: (f32, f32),
    clip: Rect,
}

impl Placement {
    /// Sets text that comes from no font, each character one unit wide.
    pub fn write(&self, text: &str) -> impl Iterator<Item = Glyph> {
        text.chars().enumerate().filter_map(|(index, character)| self.glyph(character, index as f32, 1.0))
    }

    fn glyph(&self, character: char, advance: f32, width: f32) -> Option<Glyph> {
        let left = self.style.x.start + self.step.0 * advance;
        let x = Span::new(left, left + self.step.0 * width);
        let baseline = self.style.baseline + self.step.1 * advance;
        let body = Rect { x, y: Span { start: baseline - 0.6 * self.style.size, end: baseline } };
        (body.is_finite() && self.clip.touches(body)).then_some(Glyph { character, x, baseline, ..self.style })
    }
}
