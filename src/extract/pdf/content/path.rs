//! Paths, and which marks a stroked or filled one leaves.

use hayro::kurbo::{Affine, Point};

use super::{Ink, Marks};
use crate::extract::pdf::geometry::Rect;

/// A fill up to this thick is a line. Word draws every border as a filled rectangle.
pub const THIN: f32 = 3.2;
/// No letter or radical sign is larger.
const SIGN_SIZE: f32 = 60.0;

#[derive(Clone, Copy)]
struct Vertex {
    x: f32,
    y: f32,
    arrival: Arrival,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Arrival {
    Move,
    Line,
    Curve,
}

/// The current path, on the displayed page. Of a curve only the ends are kept.
#[derive(Default)]
pub struct Path {
    vertices: Vec<Vertex>,
    subpath_start: usize,
}

impl Path {
    pub fn add(&mut self, transform: Affine, x: f32, y: f32, arrival: Arrival) {
        if arrival == Arrival::Move {
            self.subpath_start = self.vertices.len();
        }
        let point = transform * Point::new(x.into(), y.into());
        self.vertices.push(Vertex { x: point.x as f32, y: point.y as f32, arrival });
    }

    pub fn add_rectangle(&mut self, transform: Affine, [x, y, width, height]: [f32; 4]) {
        self.add(transform, x, y, Arrival::Move);
        for (x, y) in [(x + width, y), (x + width, y + height), (x, y + height)] {
            self.add(transform, x, y, Arrival::Line);
        }
        self.close();
    }

    pub fn close(&mut self) {
        if let Some(&start) = self.vertices.get(self.subpath_start) {
            self.vertices.push(Vertex { arrival: Arrival::Line, ..start });
        }
    }

    pub fn clear(&mut self) {
        self.vertices.clear();
    }

    pub fn extent(&self) -> Option<Rect> {
        extent(&self.vertices)
    }

    /// The path's box, if the path is just that.
    pub fn as_box(&self) -> Option<Rect> {
        let rect = self.extent().filter(|_| (4..=6).contains(&self.vertices.len()))?;
        let is_at = |position: f32, end: f32| (position - end).abs() < 0.01;
        let has_corner = |x: f32, y: f32| self.vertices.iter().any(|vertex| is_at(vertex.x, x) && is_at(vertex.y, y));
        let is_side =
            |[from, to]: &[Vertex; 2]| to.arrival == Arrival::Line && (is_at(from.x, to.x) || is_at(from.y, to.y));
        let has_corners =
            [rect.x.start, rect.x.end].iter().all(|&x| has_corner(x, rect.y.start) && has_corner(x, rect.y.end));
        (has_corners && self.vertices.array_windows().all(is_side)).then_some(rect)
    }

    /// Letters may be drawn with a pen, too.
    pub fn trace_outlines(&self, clip: Rect, marks: &mut Marks) {
        let curved = self.subpaths().filter(|subpath| is_curved(subpath));
        marks.outlines.extend(curved.filter_map(extent).filter(|rect| is_small(*rect) && rect.touches(clip)));
    }

    fn subpaths(&self) -> impl Iterator<Item = &[Vertex]> {
        self.vertices.chunk_by(|_, next| next.arrival != Arrival::Move)
    }

    pub fn stroke(&self, ink: Ink, clip: Rect, marks: &mut Marks) {
        for (from, to) in edges(&self.vertices) {
            let rect = Rect::new(from.x, from.y, to.x, to.y);
            if is_level(rect) {
                marks.add_stroke(rect, ink, clip);
            } else if is_upstroke(from, to) {
                marks.upstrokes.push(rect);
            }
        }
    }

    pub fn fill(&self, ink: Ink, clip: Rect, marks: &mut Marks) {
        let mut subpaths = self.subpaths().peekable();
        while let Some(subpath) = subpaths.next() {
            let Some(rect) = extent(subpath).map(|rect| rect.intersection(clip.grown(THIN))) else { continue };
            let is_inner_edge = |inner: &&[Vertex]| extent(inner).is_some_and(|inner| is_frame(rect, inner));
            if subpath.len() < 3 || !rect.touches(clip) {
                continue;
            } else if is_curved(subpath) && is_small(rect) {
                marks.outlines.push(rect);
            } else if rect.x.length().min(rect.y.length()) <= THIN {
                marks.add_stroke(rect, ink, clip);
            } else if subpaths.next_if(is_inner_edge).is_some() || is_radical_sign(subpath, rect) {
                Self { vertices: subpath.to_vec(), subpath_start: 0 }.closed().stroke(ink, clip, marks);
            } else if ink != Ink::White {
                marks.shades.push(rect.intersection(clip));
            }
        }
    }

    fn closed(mut self) -> Self {
        self.close();
        self
    }
}

impl Marks {
    pub(super) fn add_stroke(&mut self, rect: Rect, ink: Ink, clip: Rect) {
        let clip = clip.grown(1.0);
        if rect.is_finite() && rect.touches(clip) {
            let strokes = if ink == Ink::White { &mut self.white_strokes } else { &mut self.strokes };
            strokes.push(rect.intersection(clip));
        }
    }
}

fn extent(vertices: &[Vertex]) -> Option<Rect> {
    vertices.iter().map(|vertex| Rect::new(vertex.x, vertex.y, vertex.x, vertex.y)).reduce(Rect::union)
}

fn is_curved(subpath: &[Vertex]) -> bool {
    subpath.iter().any(|vertex| vertex.arrival == Arrival::Curve)
}

fn is_small(shape: Rect) -> bool {
    shape.x.length().max(shape.y.length()) < SIGN_SIZE / 3.0
}

/// The straight edges.
fn edges(vertices: &[Vertex]) -> impl Iterator<Item = (Vertex, Vertex)> {
    vertices.array_windows().map(|&[from, to]| (from, to)).filter(|(_, to)| to.arrival == Arrival::Line)
}

fn is_level(edge: Rect) -> bool {
    let (width, height) = (edge.x.length(), edge.y.length());
    width.min(height) <= (0.02 * width.max(height)).min(1.5)
}

fn is_upstroke(from: Vertex, to: Vertex) -> bool {
    let (run, rise) = (to.x - from.x, from.y - to.y);
    (5.0..SIGN_SIZE).contains(&rise.abs()) && (0.05..0.6).contains(&(run / rise))
}

/// A box border filled as an outer and an inner rectangle.
fn is_frame(outer: Rect, inner: Rect) -> bool {
    outer != inner && outer.covers(inner) && inner.grown(THIN).covers(outer)
}

/// A hook and its bar filled as one polygon.
fn is_radical_sign(subpath: &[Vertex], rect: Rect) -> bool {
    let reaches_bar = |from: Vertex, to: Vertex| from.y.min(to.y) < rect.y.start + 1.5;
    subpath.len() < 20 && edges(subpath).any(|(from, to)| is_upstroke(from, to) && reaches_bar(from, to))
}
