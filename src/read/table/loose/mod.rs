//! Tables that have lost their columns: headings run together, then rows of figures, or one cell to a line.
//!
//! Only the order is left, so the figures are counted off against the headings.

mod fit;
mod heading;
mod line;

use std::ops::Range;

use crate::read::lex::{Amount, Symbol, Token, Tokens};
use crate::units::{Dimension, Unit};
use heading::Heading;
use line::{LEAST_COLUMNS, Line};

/// More than this many columns are no table.
const MOST_COLUMNS: usize = 40;

#[derive(Debug)]
pub struct Loose {
    pub tokens: Range<usize>,
    /// The bytes of each cell. The first column holds the names.
    pub rows: Vec<Vec<Range<usize>>>,
    /// Each row gives one quantity, for several transmitters.
    pub is_transposed: bool,
}

struct Row {
    name: Range<usize>,
    cells: Vec<Range<usize>>,
}

impl Loose {
    /// The first such table.
    pub fn find(tokens: Tokens<'_>) -> Option<Self> {
        let mut above: Vec<Line<'_>> = Vec::new();
        let mut unread = line::lines_of(tokens).peekable();
        while let Some(line) = unread.next() {
            let mut body = vec![line];
            let table = if is_series(&body[0]) {
                let width = body[0].cells.len();
                let is_wrapped_key = |line: &Line<'_>| {
                    line.cells.is_empty() && line.has_noun() && line.words() <= 4 && !line.is_sentence()
                };
                body.extend(std::iter::from_fn(|| {
                    unread.next_if(|line| is_series(line) && line.cells.len() == width || is_wrapped_key(line))
                }));
                Self::transposed(tokens, &body)
            } else if body[0].is_figures() {
                body.extend(std::iter::from_fn(|| unread.next_if(|line| line.is_figures() || line.is_name())));
                Self::upright(tokens, &above, &body)
            } else {
                None
            };
            if table.is_some() {
                return table;
            }
            // A figure or two may be part of a heading: "20 cm", or an exponent that has dropped out.
            if body.iter().map(|line| line.cells.len()).sum::<usize>() >= LEAST_COLUMNS && body[0].is_figures() {
                above.clear();
            } else {
                above.append(&mut body);
            }
        }
        None
    }

    fn transposed(tokens: Tokens<'_>, body: &[Line<'_>]) -> Option<Self> {
        let (mut rows, start) = (Vec::new(), body.first()?.range.start);
        let mut end = start;
        for line in body {
            let Some(first) = line.cells.first() else { continue };
            let key = end..first.start;
            rows.push(std::iter::once(&key).chain(&line.cells).map(|cell| tokens.part(cell.clone()).bytes()).collect());
            end = line.range.end;
        }
        (rows.len() > LEAST_COLUMNS).then_some(Self { tokens: start..end, rows, is_transposed: true })
    }

    fn upright(tokens: Tokens<'_>, above: &[Line<'_>], body: &[Line<'_>]) -> Option<Self> {
        let headings = heading::above(tokens, above);
        let with_unit = headings.iter().filter(|heading| heading.unit.is_some()).count();
        if with_unit < 2 || !(LEAST_COLUMNS..=MOST_COLUMNS).contains(&headings.len()) {
            return None;
        }
        let names =
            above.iter().rev().take(3).take_while(|line| line.is_name() && !line.has_noun() && line.words() > 0);
        let start = names.last().unwrap_or(&body[0]).range.start;
        let mut rows = rows(tokens, start, body, &headings)?;

        rows.drain(..rows.iter().take_while(|row| row.cells.len() < LEAST_COLUMNS).count());
        // Of the first rows, the one that fits the headings best gives the columns.
        let placings = rows.iter().take(3).filter_map(|row| fit::place(tokens, &headings, &row.cells));
        let (places, score) = placings.max_by_key(|(places, score)| (*score, std::cmp::Reverse(places.len())))?;
        let width = places.len();
        rows.truncate(
            rows.iter().take_while(|row| row.cells.len() <= width + 2 && 2 * row.cells.len() >= width).count(),
        );

        if places.iter().flatten().count() < LEAST_COLUMNS || score < width as i32 {
            return None;
        }

        let bytes = |range: &Range<usize>| tokens.part(range.clone()).bytes();
        let head = |part: fn(&Heading) -> Range<usize>| {
            let cells = places.iter().map(|place| place.map_or(0..0, |index| bytes(&part(&headings[index]))));
            std::iter::once(0..0).chain(cells).collect::<Vec<_>>()
        };
        let heads =
            [head(|heading| heading.name.clone()), head(|heading| heading.unit.map_or(0..0, |(_, at)| at..at + 1))];
        let row = |row: &Row| {
            let cells = &row.cells[row.cells.len().saturating_sub(width)..];
            let mut ranges: Vec<_> = std::iter::once(&row.name).chain(cells).map(bytes).collect();
            ranges.resize(width + 1, 0..0);
            ranges
        };
        let first = places
            .iter()
            .flatten()
            .map(|index| &headings[*index])
            .filter(|it| !it.name.is_empty())
            .map(|it| it.name.start)
            .min();
        let last = rows.last()?.cells.last()?.end;
        Some(Self {
            tokens: first.or(headings[0].unit.map(|(_, at)| at))?
                ..body.iter().find(|line| line.range.end >= last)?.range.end,
            rows: heads.into_iter().chain(rows.iter().map(row)).collect(),
            is_transposed: false,
        })
    }
}

/// A key, and then nothing but a figure for each transmitter.
fn is_series(line: &Line<'_>) -> bool {
    let are_last = line.cells.array_windows().all(|[one, next]| one.end == next.start)
        && line.cells.last().is_some_and(|last| last.end == line.range.end);
    let are_bare = line.cells.iter().all(|cell| line.is_bare(cell));
    line.cells.len() >= 2
        && are_last
        && are_bare
        && line.is_labelled()
        && !line.has(Symbol::Equals)
        && (line.has_noun() || line.tokens.iter().filter_map(Token::unit).any(|unit| unit != Unit::Gigahertz))
}

/// Gathers lines into rows. A merged or wrapped cell breaks a row into several lines.
fn rows(tokens: Tokens<'_>, start: usize, body: &[Line<'_>], headings: &[Heading]) -> Option<Vec<Row>> {
    let (mut rows, mut name_start, mut is_open) = (Vec::<Row>::new(), start, false);
    let is_one_to_a_line = body.iter().all(|line| line.cells.len() <= 1);
    let is_channel = |cell: &Range<usize>| {
        Amount::or_range_at(tokens, cell.start).is_some_and(|it| {
            it.dimension() == Some(Dimension::Frequency) || it.until.is_some() || is_usual_channel(it.base())
        })
    };
    for line in body {
        if !line.is_figures() {
            // A name stands after no more than a frequency or a channel.
            is_open &= !line.has_verdict() && rows.last().is_some_and(|row| row.cells.len() < 2);
            name_start = if line.has_verdict() { line.range.end } else { name_start };
            continue;
        }
        let continues = |row: &&mut Row| {
            let has_room = is_one_to_a_line
                || row.cells.len() + line.cells.len()
                    <= headings.len() + usize::from(line.cells.len().min(row.cells.len()) < LEAST_COLUMNS);
            let is_next_channel =
                is_channel(&row.cells[0]) && is_channel(&line.cells[0]) && row.cells.len() >= LEAST_COLUMNS;
            is_open && has_room && !line.is_labelled() && !is_next_channel
        };
        match rows.last_mut().filter(continues) {
            // `2.35` and `(3.71 dBi)` below it are one cell.
            Some(row) if line.tokens[0].is(Symbol::Open) && line.cells.len() == 1 => {
                row.cells.last_mut()?.end = line.range.end
            }
            Some(row) => row.cells.extend(line.cells.iter().cloned()),
            None => rows.push(Row { name: name_start..line.cells[0].start, cells: line.cells.clone() }),
        }
        (name_start, is_open) = (line.range.end, !line.has_verdict());
    }
    if let [row] = &rows[..]
        && is_one_to_a_line
        && row.cells.len() > headings.len() + 1
    {
        let widths = (LEAST_COLUMNS..=headings.len() + 1).filter(|width| row.cells.len() % width == 0);
        let width =
            widths.max_by_key(|width| fit::place(tokens, headings, &row.cells[..*width]).map(|(_, score)| score))?;
        return Some(row.cells.chunks(width).map(|cells| Row { name: 0..0, cells: cells.to_vec() }).collect());
    }
    rows.iter().all(|row| row.cells.len() <= MOST_COLUMNS).then_some(rows)
}

/// Whether a bare number lies in one of the licence-free bands, in MHz.
fn is_usual_channel(value: f64) -> bool {
    [863.0..=870.0, 902.0..=928.0, 2400.0..=2484.0, 5150.0..=5895.0].iter().any(|band| band.contains(&value))
}
