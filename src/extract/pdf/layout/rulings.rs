//! Strokes to rulings: the pieces, dashes and doubles of one line become one.

use crate::extract::pdf::geometry::{Rect, Span};

/// Strokes this close across their length are one ruling.
const SNAP: f32 = 1.6;
/// Pieces this close along their length are one ruling, and rulings this close meet.
pub const REACH: f32 = 2.6;
const SHORTEST: f32 = 3.5;

/// A line along one axis, `at` a position on the other.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ruling {
    pub at: f32,
    pub span: Span,
}

/// Each list is ordered by position.
#[derive(Debug, Clone, Default)]
pub struct Rulings {
    pub horizontal: Vec<Ruling>,
    pub vertical: Vec<Ruling>,
}

impl Rulings {
    pub fn new(strokes: &[Rect]) -> Self {
        let (mut horizontal, mut vertical) = (Vec::new(), Vec::new());
        for stroke in strokes {
            // A dot, such as the corner square of Word's borders, may belong to a line of either kind.
            if stroke.y.length() <= stroke.x.length().max(SNAP) {
                horizontal.push(Ruling { at: stroke.y.middle(), span: stroke.x });
            }
            if stroke.x.length() <= stroke.y.length().max(SNAP) {
                vertical.push(Ruling { at: stroke.x.middle(), span: stroke.y });
            }
        }
        Self { horizontal: joined(horizontal), vertical: joined(vertical) }
    }

    pub fn count(&self) -> usize {
        self.horizontal.len() + self.vertical.len()
    }
}

/// The rulings of an ordered list whose position lies in `range`.
pub fn within(rulings: &[Ruling], range: Span) -> &[Ruling] {
    rulings.get(indices_within(rulings, range)).unwrap_or_default()
}

pub fn indices_within(rulings: &[Ruling], range: Span) -> std::ops::Range<usize> {
    rulings.partition_point(|ruling| ruling.at < range.start)..rulings.partition_point(|ruling| ruling.at <= range.end)
}

fn joined(mut pieces: Vec<Ruling>) -> Vec<Ruling> {
    pieces.sort_unstable_by(|a, b| a.at.total_cmp(&b.at));
    let mut rulings: Vec<Ruling> = Vec::new();
    let mut rest = pieces.as_mut_slice();
    while let Some(&first) = rest.first() {
        let (level, further) = rest.split_at_mut(rest.partition_point(|piece| piece.at <= first.at + SNAP).max(1));
        level.sort_unstable_by(|a, b| a.span.start.total_cmp(&b.span.start));
        let level_start = rulings.len();
        for &piece in &*level {
            match rulings[level_start..].last_mut() {
                Some(ruling) if piece.span.start <= ruling.span.end + REACH => {
                    ruling.at = if piece.span.length() > ruling.span.length() { piece.at } else { ruling.at };
                    ruling.span = ruling.span.union(piece.span);
                }
                _ => rulings.push(piece),
            }
        }
        rest = further;
    }
    rulings.retain(|ruling| ruling.span.length() >= SHORTEST);
    rulings.sort_by(|a, b| a.at.total_cmp(&b.at));
    rulings
}
