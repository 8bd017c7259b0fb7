//! Shares the words of each line out among the columns.
//!
//! A line is cut and placed as a whole, at the least total cost, so that a heading which sits between two columns is
//! settled by its neighbours. Costs are in characters of misalignment.

use std::ops::Range;

use super::shape::{Extent, Piece, Shape};
use crate::extract::value::is_bare_number;

const NEW_COLUMN: f32 = 16.0;
const NEW_WRAPPED_COLUMN: f32 = 7.0;
const NEW_COLUMN_OVER_ANOTHER: f32 = 60.0;
const SPAN: f32 = 2.5;
const NARROW_CUT: f32 = 15.0;
/// Taken off for a heading over a column that has no other.
const FIRST_HEADING: f32 = 3.0;
/// The most columns that a heading spans on either side of its centre.
const SPAN_REACH: usize = 6;
/// How many columns on either side of a piece it is tried in.
const REACH: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Heading,
    /// A line of values, which a converter may have shifted.
    Values,
    /// Text wrapped from such a line, which stands where it belongs.
    Wrapped,
}

/// A piece of a line in its column.
#[derive(Debug)]
pub struct Entry<'a> {
    pub line: usize,
    pub piece: Piece<'a>,
    pub colspan: usize,
}

#[derive(Debug)]
pub struct Column<'a> {
    pub headings: Vec<Entry<'a>>,
    pub values: Vec<Entry<'a>>,
    /// Around the values or, in a column without any, its first heading.
    pub body: Extent,
}

impl<'a> Column<'a> {
    /// The headings over this column alone.
    pub fn own_headings(&self) -> impl Iterator<Item = &Entry<'a>> {
        self.headings.iter().filter(|entry| entry.colspan == 1)
    }

    /// Whether the first few values are all plain numbers.
    pub fn is_numeric(&self) -> bool {
        self.values.iter().take(8).all(|value| is_bare_number(value.piece.text()))
    }

    pub fn extent(&self) -> Extent {
        self.own_headings().map(|entry| entry.piece.extent).fold(self.body, Extent::union)
    }

    fn misfit(&self, extent: Extent) -> f32 {
        let to_headings = self.own_headings().map(|entry| entry.piece.extent.misalignment(extent));
        to_headings.fold(self.body.misalignment(extent), f32::min) + self.extent().gap(extent).max(0.0) / 2.0
    }
}

/// Some words of a line, and the columns that they go in. An empty range of columns stands for a new one.
#[derive(Debug, Clone)]
pub struct Placement {
    pub words: Range<usize>,
    pub columns: Range<usize>,
    pub cost: f32,
}

#[derive(Debug, Default)]
pub struct Columns<'a>(pub Vec<Column<'a>>);

impl<'a> Columns<'a> {
    pub fn extent(&self) -> Option<Extent> {
        self.0.iter().map(Column::extent).reduce(Extent::union)
    }

    /// Places a line, and returns the cost.
    pub fn add(&mut self, line: usize, shape: &Shape<'a>, role: Role) -> f32 {
        let placements = self.fit(line, shape, role);
        let cost = placements.iter().map(|placement| placement.cost).sum();
        // From the right, so that a new column does not move those still to be filled.
        for Placement { words, columns, .. } in placements.into_iter().rev() {
            let entry = Entry { line, piece: shape.piece(words), colspan: columns.len().max(1) };
            if columns.is_empty() {
                let column = Column { headings: Vec::new(), values: Vec::new(), body: entry.piece.extent };
                self.0.insert(columns.start, column);
            }
            let column = &mut self.0[columns.start];
            match role {
                Role::Heading => column.headings.push(entry),
                Role::Values | Role::Wrapped => {
                    column.body = column.body.union(entry.piece.extent);
                    column.values.push(entry);
                }
            }
        }
        cost
    }

    /// Moves the columns apart or together, keeping their widths and the first one's place.
    pub fn stretch(&mut self, factor: f32) {
        let origin = self.0.first().map_or(0.0, |first| first.body.centre());
        for Column { body, .. } in &mut self.0 {
            let shift = (body.centre() - origin) * (factor - 1.0);
            *body = Extent { left: body.left + shift, right: body.right + shift };
        }
    }

    /// Takes a line of the heading out again.
    pub fn withdraw(&mut self, line: usize) {
        self.0.iter_mut().for_each(|column| column.headings.retain(|entry| entry.line != line));
        self.0.retain(|column| !(column.headings.is_empty() && column.values.is_empty()));
    }

    /// The cheapest way to place a line, from left to right.
    pub fn fit(&self, line: usize, shape: &Shape<'a>, role: Role) -> Vec<Placement> {
        if let Some(placements) = self.one_to_one(shape) {
            return placements;
        }
        // For so many words placed in so many columns: the least cost, and the last placement that leads to it.
        let mut best: Vec<Vec<(f32, Option<Placement>)>> =
            vec![vec![(f32::INFINITY, None); self.0.len() + 1]; shape.words.len() + 1];
        best[0].fill((0.0, None));
        for (field, end) in shape.fields.iter().flat_map(|field| field.clone().map(move |last| (field, last + 1))) {
            for start in field.start..end {
                let cut = if start > field.start { cut_cost(shape, field, start) } else { 0.0 };
                for (columns, cost) in self.options(line, shape.piece(start..end).extent, role) {
                    let (total, used) = (best[start][columns.start].0 + cut + cost, columns.end);
                    if total < best[end][used].0 {
                        best[end][used] = (total, Some(Placement { words: start..end, columns, cost }));
                    }
                }
            }
            for used in 1..=self.0.len() {
                if best[end][used - 1].0 < best[end][used].0 {
                    best[end][used] = best[end][used - 1].clone();
                }
            }
        }
        let last = best[shape.words.len()][self.0.len()].1.clone();
        let before = |placement: &Placement| best[placement.words.start][placement.columns.start].1.clone();
        let mut placements: Vec<_> = std::iter::successors(last, before).collect();
        placements.reverse();
        placements
    }

    /// The usual case, without the search: each field touches its own column and no other.
    fn one_to_one(&self, shape: &Shape<'a>) -> Option<Vec<Placement>> {
        let touches = |index: usize, extent| self.0.get(index).is_some_and(|column| column.body.overlaps(extent));
        let place = |(index, words): (usize, &Range<usize>)| {
            let extent = shape.piece(words.clone()).extent;
            let is_alone = !touches(index + 1, extent) && !touches(index.wrapping_sub(1), extent);
            (touches(index, extent) && is_alone).then(|| Placement {
                words: words.clone(),
                columns: index..index + 1,
                cost: self.0[index].misfit(extent),
            })
        };
        (shape.fields.len() == self.0.len()).then(|| shape.fields.iter().enumerate().map(place).collect())?
    }

    /// Everywhere that a piece could go, with the cost.
    fn options(&self, line: usize, extent: Extent, role: Role) -> impl Iterator<Item = (Range<usize>, f32)> {
        let slot = self.0.iter().take_while(|column| column.body.centre() < extent.centre()).count();
        let near = move |reach: usize| slot.saturating_sub(reach)..self.0.len().min(slot + reach);
        let single = near(REACH).map(move |index| {
            let column = &self.0[index];
            let bonus = if role == Role::Heading && column.headings.is_empty() { FIRST_HEADING } else { 0.0 };
            (index..index + 1, column.misfit(extent) + self.trespass(index..index + 1, extent) - bonus)
        });
        let is_clear = self.0[near(1)].iter().all(|column| column.extent().gap(extent) > 0.0);
        let cost = match (is_clear, role) {
            (false, _) => NEW_COLUMN_OVER_ANOTHER,
            (true, Role::Wrapped) => NEW_WRAPPED_COLUMN,
            (true, _) => NEW_COLUMN,
        };
        let new = (slot..slot, cost + extent.width() / 10.0);
        let spanned = near(if role == Role::Heading { SPAN_REACH } else { 0 });
        let spans = (spanned.start..slot)
            .flat_map(move |start| (slot + 1..=spanned.end).map(move |end| start..end))
            .filter_map(move |columns| Some((columns.clone(), self.span_cost(line, columns, extent)?)));
        single.chain([new]).chain(spans)
    }

    /// A heading spans columns when it is centred over them and each has a heading of its own below.
    fn span_cost(&self, line: usize, range: Range<usize>, extent: Extent) -> Option<f32> {
        let columns = &self.0[range.clone()];
        if !columns.iter().all(|column| column.own_headings().any(|entry| entry.line > line)) {
            return None;
        }
        let whole = columns.iter().map(Column::extent).reduce(Extent::union)?;
        let off_centre = (whole.centre() - extent.centre()).abs();
        let overhang = (extent.width() - whole.width()).max(0.0) / 2.0;
        // A long heading over many columns is rather their own headings, run together.
        let crowding = (columns.len() - 2) as f32 * (0.5 + 4.0 * extent.width() / whole.width());
        Some(SPAN + off_centre + overhang + crowding + self.trespass(range, extent))
    }

    /// How far a piece reaches into the columns on either side of its own.
    fn trespass(&self, columns: Range<usize>, extent: Extent) -> f32 {
        let overlap =
            |column: &Column<'_>| (-column.extent().gap(extent)).max(0.0) + (-column.body.gap(extent)).max(0.0);
        let (left, right) = (&self.0[..columns.start], &self.0[columns.end..]);
        left.iter().rev().take(REACH).chain(right.iter().take(REACH)).map(overlap).sum()
    }
}

/// The cost of taking a single space for the edge of a cell. A unit in brackets usually ends one.
fn cut_cost(shape: &Shape<'_>, field: &Range<usize>, at: usize) -> f32 {
    let (before, after) = (shape.words[at - 1], shape.words[at]);
    // One capital in brackets is a symbol, as in `Density (S) (mW/cm2)`, unless it is the watt.
    let is_symbol = |word: &str| matches!(word.as_bytes(), [b'(', b'A'..=b'V', b')']);
    let is_unit = |word: Piece<'_>| word.text().ends_with([')', ']']) && !is_symbol(word.text());
    let is_bare_unit =
        |word: Piece<'_>| word.text().starts_with(char::is_lowercase) && word.text().contains(char::is_uppercase);
    // On a page, a space is narrower than a character, and the edge of a cell seldom is.
    let narrowness = NARROW_CUT * (0.9 - before.extent.gap(after.extent)).max(0.0);
    narrowness
        + match (is_unit(before), after.continues()) {
            (true, true) if is_unit(after) => -7.0,
            (true, false) => -7.0,
            _ if before.text() == after.text() => -3.0,
            _ if is_bare_unit(before) && is_bare_unit(after) => -3.0,
            (_, true) if before.continues() && field.len() == 2 => 3.0,
            (_, true) if is_unit(after) => 9.0,
            (_, true) => 6.0,
            _ if is_bare_number(before.text()) != is_bare_number(after.text()) => 1.0,
            _ if shape.fields.len() == 1 && field.len() <= 4 => 6.0,
            // In sentence case, a capital starts the next heading.
            _ if before.text().len() > 3 && before.text().chars().all(char::is_lowercase) && at + 1 < field.end => 0.0,
            _ if field.len() == 2 => 3.0,
            _ => 2.0,
        }
}
