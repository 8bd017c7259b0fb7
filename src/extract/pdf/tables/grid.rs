//! Rulings that meet, to a grid of boxes.

use std::ops::Range;

use crate::extract::pdf::geometry::{Rect, Span};
use crate::extract::pdf::layout::rulings::{REACH, Ruling, Rulings, indices_within};

/// A finer mesh is a chart or a drawing.
const MOST_SLOTS: usize = 100_000;

/// A rectangle of slots with no ruling across it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Extent {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

/// Boxes that tile a rectangle.
#[derive(Debug)]
pub struct Grid {
    /// The edges of the columns, from left to right.
    pub xs: Vec<f32>,
    pub ys: Vec<f32>,
    /// In row order.
    pub boxes: Vec<Extent>,
    /// For each slot, row by row, the index of its box.
    owners: Vec<usize>,
}

/// One grid for each set of rulings that hang together, the smallest first.
pub fn grids(rulings: &Rulings) -> Vec<Grid> {
    let mut grids: Vec<Grid> = networks(rulings).iter().filter_map(Grid::new).collect();
    grids.sort_by(|a, b| a.rect().area().total_cmp(&b.rect().area()));
    grids
}

fn networks(rulings: &Rulings) -> Vec<Rulings> {
    let Rulings { horizontal, vertical } = rulings;
    let mut sets = DisjointSets((0..rulings.count()).collect());
    for (row, across) in horizontal.iter().enumerate() {
        for column in indices_within(vertical, across.span.grown(REACH)) {
            if vertical[column].span.grown(REACH).contains(across.at) {
                sets.join(row, horizontal.len() + column);
            }
        }
    }
    let mut networks = vec![Rulings::default(); rulings.count()];
    for (row, &ruling) in horizontal.iter().enumerate() {
        networks[sets.root(row)].horizontal.push(ruling);
    }
    for (column, &ruling) in vertical.iter().enumerate() {
        networks[sets.root(horizontal.len() + column)].vertical.push(ruling);
    }
    networks.retain(|network| !network.horizontal.is_empty() && !network.vertical.is_empty());
    networks
}

struct DisjointSets(Vec<usize>);

impl DisjointSets {
    fn root(&mut self, mut item: usize) -> usize {
        while self.0[item] != item {
            self.0[item] = self.0[self.0[item]];
            item = self.0[item];
        }
        item
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[b] = a;
    }
}

impl Grid {
    fn new(network: &Rulings) -> Option<Self> {
        let xs = edges(&network.vertical, &network.horizontal);
        let ys = edges(&network.horizontal, &network.vertical);
        let (rows, columns) = (ys.len().checked_sub(1)?, xs.len().checked_sub(1)?);
        if !(1..=MOST_SLOTS).contains(&(rows * columns)) {
            return None;
        }
        let (above, left_of) = (Walls::new(&network.horizontal, &ys, &xs), Walls::new(&network.vertical, &xs, &ys));
        let mut grid = Self { xs, ys, boxes: Vec::new(), owners: vec![usize::MAX; rows * columns] };
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            let is_free = |row: usize, column: usize| grid.owners[row * columns + column] == usize::MAX;
            if !is_free(row, column) {
                continue;
            }
            let right = (column + 1..columns).find(|&next| left_of.has(next, row) || !is_free(row, next));
            let span = column..right.unwrap_or(columns);
            let is_closed =
                |next: usize| span.clone().any(|at| above.has(next, at) || at > column && left_of.has(at, next));
            let bottom = (row + 1..rows).find(|&next| is_closed(next)).unwrap_or(rows);
            for covered in row..bottom {
                grid.owners[covered * columns..][span.clone()].fill(grid.boxes.len());
            }
            grid.boxes.push(Extent { rows: row..bottom, columns: span });
        }
        Some(grid)
    }

    pub fn rect(&self) -> Rect {
        self.rect_of(&Extent { rows: 0..self.ys.len() - 1, columns: 0..self.xs.len() - 1 })
    }

    pub fn rect_of(&self, extent: &Extent) -> Rect {
        let Extent { rows, columns } = extent;
        Rect::new(self.xs[columns.start], self.ys[rows.start], self.xs[columns.end], self.ys[rows.end])
    }

    /// The index of the box that holds the middle of `rect`.
    pub fn box_at(&self, rect: Rect) -> Option<usize> {
        let (row, column) = (track_at(&self.ys, rect.y.middle())?, track_at(&self.xs, rect.x.middle())?);
        self.owners.get(row * (self.xs.len() - 1) + column).copied()
    }
}

/// The index of the row or column that holds `position`.
fn track_at(edges: &[f32], position: f32) -> Option<usize> {
    let next = edges.partition_point(|&edge| edge <= position);
    next.checked_sub(1).filter(|_| next < edges.len())
}

/// Where `rulings` stand, and where those `across` them end: many tables are open at their sides.
fn edges(rulings: &[Ruling], across: &[Ruling]) -> Vec<f32> {
    let extent = across.iter().map(|ruling| ruling.span).reduce(Span::union).unwrap_or_default();
    let mut edges: Vec<f32> = rulings.iter().map(|ruling| ruling.at).collect();
    edges.dedup_by(|next, kept| *next - *kept <= REACH);
    if edges.first().is_some_and(|first| first - extent.start > 2.0 * REACH) {
        edges.insert(0, extent.start);
    }
    if edges.last().is_some_and(|last| extent.end - last > 2.0 * REACH) {
        edges.push(extent.end);
    }
    edges
}

/// For each edge along one axis, which tracks of the other axis it is drawn across.
struct Walls {
    drawn: Vec<bool>,
    tracks: usize,
}

impl Walls {
    fn new(rulings: &[Ruling], edges: &[f32], across: &[f32]) -> Self {
        let tracks = across.len() - 1;
        let mut drawn = vec![false; edges.len() * tracks];
        for ruling in rulings {
            let edge = edges.partition_point(|&edge| edge <= ruling.at).saturating_sub(1);
            let first = across.partition_point(|&edge| edge <= ruling.span.start).saturating_sub(1);
            for track in (first..tracks).take_while(|&track| across[track] < ruling.span.end) {
                let side = Span::new(across[track], across[track + 1]);
                drawn[edge * tracks + track] |= side.overlap(ruling.span) > 0.6 * side.length();
            }
        }
        Self { drawn, tracks }
    }

    fn has(&self, edge: usize, track: usize) -> bool {
        self.drawn[edge * self.tracks + track]
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const PITCH: f32 = 20.0;

    /// Cuts an extent in two again and again, as `choices` say, which leaves cells of all shapes.
    fn cut(extent: Extent, choices: &mut impl Iterator<Item = usize>, cells: &mut Vec<Extent>) {
        let choice = choices.next().unwrap_or(0);
        let (mut first, mut second) = (extent.clone(), extent.clone());
        let (kept, rest) = if choice.is_multiple_of(2) {
            (&mut first.rows, &mut second.rows)
        } else {
            (&mut first.columns, &mut second.columns)
        };
        if choice.is_multiple_of(7) || kept.len() < 2 {
            return cells.push(extent);
        }
        rest.start += 1 + choice / 2 % (kept.len() - 1);
        kept.end = rest.start;
        cut(first, choices, cells);
        cut(second, choices, cells);
    }

    fn rect(Extent { rows, columns }: &Extent) -> Rect {
        let [left, top, right, bottom] =
            [columns.start, rows.start, columns.end, rows.end].map(|edge| edge as f32 * PITCH);
        Rect::new(left, top, right, bottom)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn cells_drawn_side_by_side_come_back(choices in prop::collection::vec(0..1000usize, 40), wobble in 0.0..0.7f32) {
            let mut cells = Vec::new();
            cut(Extent { rows: 0..8, columns: 0..6 }, &mut choices.into_iter(), &mut cells);
            let sides = |Rect { x, y }| {
                let level = [y.start, y.end].map(|at| Rect { x, y: Span::new(at, at) });
                level.into_iter().chain([x.start, x.end].map(|at| Rect { x: Span::new(at, at), y }))
            };
            let strokes: Vec<Rect> = cells.iter().flat_map(|cell| sides(rect(cell).grown(-wobble))).collect();
            let grids = grids(&Rulings::new(&strokes));
            prop_assert_eq!((grids.len(), grids[0].boxes.len()), (1, cells.len()));
            for wanted in cells.iter().map(rect) {
                let found = grids[0].rect_of(&grids[0].boxes[grids[0].box_at(wanted).unwrap()]);
                prop_assert!(found.grown(1.0).covers(wanted) && wanted.grown(1.0).covers(found));
            }
        }

        #[test]
        fn any_rulings_give_boxes_that_tile_their_grid(lines in prop::collection::vec((any::<bool>(), [0.0..100f32, 0.0..100f32, 0.0..100f32]), 0..40)) {
            let stroke = |(is_level, [at, from, to]): (bool, [f32; 3])| if is_level { Rect::new(from, at, to, at) } else { Rect::new(at, from, at, to) };
            for grid in grids(&Rulings::new(&lines.into_iter().map(stroke).collect::<Vec<_>>())) {
                let slots: usize = grid.boxes.iter().map(|extent| extent.rows.len() * extent.columns.len()).sum();
                prop_assert_eq!(slots, grid.owners.len());
                for (index, extent) in grid.boxes.iter().enumerate() {
                    prop_assert_eq!(grid.box_at(grid.rect_of(extent)), Some(index));
                }
            }
        }
    }
}
