//! Spans, boxes and quarter turns, in points, with y growing downwards.

use hayro::kurbo::{self, Affine};

use super::skew::STEEPEST;
use crate::document::Bounds;

/// A stretch of one axis.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Span {
    pub start: f32,
    pub end: f32,
}

impl Span {
    pub fn new(a: f32, b: f32) -> Self {
        Self { start: a.min(b), end: a.max(b) }
    }

    pub fn length(self) -> f32 {
        self.end - self.start
    }

    pub fn middle(self) -> f32 {
        self.start.midpoint(self.end)
    }

    pub fn contains(self, position: f32) -> bool {
        self.start <= position && position <= self.end
    }

    pub fn covers(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The length that both spans share; when they are apart, minus the gap between them.
    pub fn overlap(self, other: Self) -> f32 {
        self.intersection(other).length()
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { start: self.start.max(other.start), end: self.end.min(other.end) }
    }

    pub fn union(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn grown(self, margin: f32) -> Self {
        Self { start: self.start - margin, end: self.end + margin }
    }

    fn mirrored(self) -> Self {
        Self { start: -self.end, end: -self.start }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Rect {
    pub x: Span,
    pub y: Span,
}

impl Rect {
    pub fn new(left: f32, top: f32, right: f32, bottom: f32) -> Self {
        Self { x: Span::new(left, right), y: Span::new(top, bottom) }
    }

    pub fn area(self) -> f32 {
        self.x.length().max(0.0) * self.y.length().max(0.0)
    }

    pub fn union(self, other: Self) -> Self {
        Self { x: self.x.union(other.x), y: self.y.union(other.y) }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { x: self.x.intersection(other.x), y: self.y.intersection(other.y) }
    }

    pub fn touches(self, other: Self) -> bool {
        self.x.overlap(other.x) >= 0.0 && self.y.overlap(other.y) >= 0.0
    }

    pub fn covers(self, other: Self) -> bool {
        self.x.covers(other.x) && self.y.covers(other.y)
    }

    pub fn holds_middle_of(self, other: Self) -> bool {
        self.y.contains(other.y.middle()) && self.x.contains(other.x.middle())
    }

    pub fn grown(self, margin: f32) -> Self {
        Self { x: self.x.grown(margin), y: self.y.grown(margin) }
    }

    /// The box around it after a transform.
    pub fn transformed(self, transform: Affine) -> Self {
        let Self { x, y } = self;
        transform
            .transform_rect_bbox(kurbo::Rect::new(x.start.into(), y.start.into(), x.end.into(), y.end.into()))
            .into()
    }

    pub fn is_finite(self) -> bool {
        (self.x.length() + self.y.length()).is_finite()
    }
}

impl From<kurbo::Rect> for Rect {
    fn from(rect: kurbo::Rect) -> Self {
        Self::new(rect.x0 as f32, rect.y0 as f32, rect.x1 as f32, rect.y1 as f32)
    }
}

impl From<Rect> for Bounds {
    fn from(rect: Rect) -> Self {
        Self { left: rect.x.start, top: rect.y.start, right: rect.x.end, bottom: rect.y.end }
    }
}

/// The direction in which text runs on the displayed page.
///
/// Each has its own *frame*: the page turned about its origin until that text reads from left to right.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Direction {
    #[default]
    Right,
    Down,
    Left,
    Up,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Right, Self::Down, Self::Left, Self::Up];

    /// The direction of a vector, unless it is diagonal. The slack admits the skew of a scan's text layer.
    pub fn of(dx: f32, dy: f32) -> Option<Self> {
        if dy.abs() < STEEPEST * dx.abs() {
            Some(if dx > 0.0 { Self::Right } else { Self::Left })
        } else if dx.abs() < STEEPEST * dy.abs() {
            Some(if dy > 0.0 { Self::Down } else { Self::Up })
        } else {
            None
        }
    }

    pub fn point_to_frame(self, x: f32, y: f32) -> (f32, f32) {
        match self {
            Self::Right => (x, y),
            Self::Down => (y, -x),
            Self::Left => (-x, -y),
            Self::Up => (-y, x),
        }
    }

    pub fn to_frame(self, rect: Rect) -> Rect {
        match self {
            Self::Right => rect,
            Self::Down => Rect { x: rect.y, y: rect.x.mirrored() },
            Self::Left => Rect { x: rect.x.mirrored(), y: rect.y.mirrored() },
            Self::Up => Rect { x: rect.y.mirrored(), y: rect.x },
        }
    }

    #[inline]
    pub fn to_page(self, rect: Rect) -> Rect {
        match self {
            Self::Down => Self::Up.to_frame(rect),
            Self::Up => Self::Down.to_frame(rect),
            Self::Right | Self::Left => self.to_frame(rect),
        }
    }
}

/// The middle value, or zero if there is none.
pub fn median(values: impl Iterator<Item = f32>) -> f32 {
    let mut values: Vec<f32> = values.collect();
    let middle = values.len() / 2;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(middle, f32::total_cmp).1 }
}
