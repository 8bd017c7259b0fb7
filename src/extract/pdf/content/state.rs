//! The part of the graphics state that decides where a mark lands and whether it shows.

use hayro::kurbo::{self, Affine};

use super::Ink;
use super::text::TextState;
use crate::extract::pdf::geometry::Rect;

#[derive(Clone)]
pub struct State<'a> {
    /// From user space to the displayed page.
    pub transform: Affine,
    /// The box around the clipping path.
    pub clip: Rect,
    pub fill: Paint,
    pub stroke: Paint,
    pub text: TextState<'a>,
}

impl State<'_> {
    pub fn new(transform: Affine, clip: Rect) -> Self {
        let black = Paint { lightness: 0.0, opacity: 1.0 };
        Self { transform, clip, fill: black, stroke: black, text: TextState::new() }
    }

    /// What shows of a rectangle of user space.
    pub fn visible(&self, rect: kurbo::Rect) -> Rect {
        self.clip.intersection(self.transform.transform_rect_bbox(rect).into())
    }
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
            ..0.02 => Ink::White,
            ..0.36 => Ink::Pale,
            _ => Ink::Dark,
        }
    }
}
