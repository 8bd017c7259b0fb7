//! The part of the graphics state that decides where a mark lands and whether it shows.

use std::rc::Rc;

use hayro::kurbo::{self, Affine};

use super::Ink;
use super::font::Font;
use super::text::TextState;
use crate::extract::pdf::geometry::Rect;

#[derive(Clone)]
pub struct State<'a> {
    /// From user space to the displayed page.
    pub transform: Affine,
    /// The box around the clipping path.
    pub clip: Rect,
    /// Paint hides what is under it in all of `clip`: there is no mask, blending or clipping path of another shape.
    pub is_plain: bool,
    pub fill: Paint,
    pub stroke: Paint,
    pub text: TextState<'a>,
}

impl<'a> State<'a> {
    pub fn new(transform: Affine, clip: Rect) -> Self {
        let black = Paint { lightness: 0.0, opacity: 1.0 };
        Self { transform, clip, is_plain: true, fill: black, stroke: black, text: TextState::new() }
    }

    /// Whether a fill or an image hides what was drawn before it.
    pub fn is_opaque(&self) -> bool {
        self.is_plain && self.fill.opacity >= 1.0
    }

    /// The ink of text, by its rendering mode (ISO 32000-1, 9.3.6).
    pub fn text_ink(&self) -> Ink {
        match self.text.mode {
            1 | 5 => self.stroke.ink(),
            2 | 6 => self.stroke.ink().min(self.fill.ink()),
            3 => Ink::Invisible,
            // The letters clip a gradient or an image that is drawn next.
            7 => Ink::Dark,
            _ => self.fill.ink(),
        }
    }

    pub fn set_parameters(&mut self, parameters: &Parameters<'a>) {
        self.fill.opacity = parameters.fill_opacity.unwrap_or(self.fill.opacity);
        self.stroke.opacity = parameters.stroke_opacity.unwrap_or(self.stroke.opacity);
        self.is_plain &= !parameters.blends;
        if let Some((font, size)) = &parameters.font {
            (self.text.font, self.text.size) = (Some(Rc::clone(font)), *size);
        }
    }

    /// What shows of a rectangle of user space.
    pub fn visible(&self, rect: kurbo::Rect) -> Rect {
        self.clip.intersection(self.transform.transform_rect_bbox(rect).into())
    }
}

/// What a dictionary of graphics parameters sets.
pub struct Parameters<'a> {
    pub fill_opacity: Option<f32>,
    pub stroke_opacity: Option<f32>,
    /// It sets a soft mask or a blend mode.
    pub blends: bool,
    pub font: Option<(Rc<Font<'a>>, f32)>,
}

#[derive(Clone, Copy)]
pub struct Paint {
    lightness: f32,
    pub opacity: f32,
}

impl Paint {
    /// Grey, RGB and CMYK are told by their number of components. Anything else counts as black.
    pub fn set_colour(&mut self, components: &[f32]) {
        let luma = |red: f32, green: f32, blue: f32| 0.3 * red + 0.59 * green + 0.11 * blue;
        self.lightness = match *components {
            [grey] => grey,
            [red, green, blue] if red.max(green).max(blue) <= 1.0 => luma(red, green, blue),
            [cyan, magenta, yellow, black] => 1.0 - (luma(cyan, magenta, yellow) + black).min(1.0),
            _ => 0.0,
        };
    }

    pub fn ink(self) -> Ink {
        match (1.0 - self.lightness) * self.opacity {
            _ if self.opacity < 0.02 => Ink::Invisible,
            ..0.02 => Ink::White,
            ..0.36 => Ink::Pale,
            _ => Ink::Dark,
        }
    }
}
