//! Shares the words of each line out among the columns.
//!
//! A line is cut and placed as a whole, at the least total cost, so that a heading which sits between two columns is
//! settled by its neighbours. Costs are in characters of misalignment.

use std::ops::Range;

use super::shape::{Extent, Piece, Shape};
use crate::extract::value::is_figure;

const NEW_COLUMN: f32 = 14.0;
const NEW_COLUMN_OVER_ANOTHER: f32 = 60.0;
const SPAN: f32 = 2.5;
const WIDEST_SPAN: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Heading,
    Body,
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
    pub entries: Vec<Entry<'a>>,
    /// Around all that stands in this column alone.
    pub extent: Extent,
    /// Around its values.
    body: Extent,
    /// The line and the extent of each heading over this column alone.
    headings: Vec<(usize, Extent)>,
}

impl Column<'_> {
    fn misfit(&self, extent: Extent) -> f32 {
        let to_headings = self.headings.iter().map(|(_, heading)| heading.misalignment(extent));
        to_headings.fold(self.body.misalignment(extent), f32::min) + self.extent.gap(extent).max(0.0) / 2.0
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
        self.0.iter().map(|column| column.extent).reduce(Extent::union)
    }

    pub fn add(&mut self, line: usize, shape: &Shape<'a>, role: Role) {
        // From the right, so that a new column does not move those still to be filled.
        for Placement { words, columns, .. } in self.fit(line, shape, role).into_iter().rev() {
            let piece = shape.piece(words);
            let extent = piece.extent;
            if columns.is_empty() {
                self.0
                    .insert(columns.start, Column { entries: Vec::new(), extent, body: extent, headings: Vec::new() });
            }
            let column = &mut self.0[columns.start];
            column.entries.push(Entry { line, piece, colspan: columns.len().max(1) });
            if columns.len() <= 1 {
                column.extent = column.extent.union(extent);
                match role {
                    Role::Heading => column.headings.push((line, extent)),
                    Role::Body => column.body = column.body.union(extent),
                }
            }
        }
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
        for field in &shape.fields {
            for end in field.start + 1..=field.end {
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
        }
        let last = best[shape.words.len()][self.0.len()].1.clone();
        let before = |placement: &Placement| best[placement.words.start][placement.columns.start].1.clone();
        let mut placements: Vec<_> = std::iter::successors(last, before).collect();
        placements.reverse();
        placements
    }

    /// The usual case, without the search: each field touches its own column and no other.
    fn one_to_one(&self, shape: &Shape<'a>) -> Option<Vec<Placement>> {
        let touches = |index: usize, extent| self.0.get(index).is_some_and(|column| column.extent.gap(extent) < 0.0);
        let place = |(index, words): (usize, &Range<usize>)| {
            let extent = shape.piece(words.clone()).extent;
            let is_alone = !touches(index + 1, extent) && !index.checked_sub(1).is_some_and(|i| touches(i, extent));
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
        let single = self.0.iter().enumerate();
        let single = single.map(move |(index, column)| {
            (index..index + 1, column.misfit(extent) + self.trespass(index..index + 1, extent))
        });
        let slot = self.0.iter().take_while(|column| column.extent.centre() < extent.centre()).count();
        let is_clear = self.0.iter().all(|column| column.extent.gap(extent) > 0.0);
        let new = (slot..slot, if is_clear { NEW_COLUMN } else { NEW_COLUMN_OVER_ANOTHER } + extent.width() / 10.0);
        let reach = if role == Role::Heading { WIDEST_SPAN / 2 } else { 0 };
        let spans = (slot.saturating_sub(reach)..slot)
            .flat_map(move |start| (slot + 1..=self.0.len().min(slot + reach)).map(move |end| start..end))
            .filter_map(move |columns| Some((columns.clone(), self.span_cost(line, columns, extent)?)));
        single.chain([new]).chain(spans)
    }

    /// A heading spans columns when it is centred over them and each has a heading of its own below.
    fn span_cost(&self, line: usize, range: Range<usize>, extent: Extent) -> Option<f32> {
        let columns = &self.0[range.clone()];
        let is_subheaded = |column: &Column<'_>| column.headings.iter().any(|(other, _)| *other > line);
        let whole = columns.iter().map(|column| column.extent).reduce(Extent::union)?;
        let off_centre = (whole.centre() - extent.centre()).abs();
        let cost = SPAN + off_centre + columns.len() as f32 / 4.0 + self.trespass(range, extent);
        columns.iter().all(is_subheaded).then_some(cost)
    }

    /// How far a piece reaches into the columns on either side of its own.
    fn trespass(&self, columns: Range<usize>, extent: Extent) -> f32 {
        let neighbours = [columns.start.checked_sub(1), Some(columns.end)];
        let overlap = |index: usize| self.0.get(index).map(|column| (-column.extent.gap(extent)).max(0.0));
        neighbours.into_iter().flatten().filter_map(overlap).sum()
    }
}

/// The cost of taking a single space for the edge of a cell.
fn cut_cost(shape: &Shape<'_>, field: &Range<usize>, at: usize) -> f32 {
    let (before, after) = (shape.words[at - 1], shape.words[at]);
    let is_closed = before.text().ends_with([')', ']']);
    let is_pair_of_units = is_closed && before.continues() && after.continues() && at == field.start + 1;
    if is_pair_of_units || is_figure(after.text()) && !after.continues() || is_closed && !after.continues() {
        1.0
    } else if after.continues() {
        7.0
    } else if field.len() == 2 {
        4.0
    } else {
        2.5
    }
}
