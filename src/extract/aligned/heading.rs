//! Finds the lines of a table's heading, and tells them from the caption and the prose above.

use std::cmp::Reverse;

use super::columns::{Column, Columns, Entry, Role};
use super::shape::{Extent, Shape};
use crate::extract::value::is_bare_number;

/// The most lines above the first value that a heading, and the blank lines under it, take up.
pub const REACH: usize = 22;

/// The most blank lines and rules between the heading and the body.
const SPACERS: usize = 5;

/// The most misalignment of a line that stands alone at the top of a heading.
const SLACK: f32 = 6.0;

/// The scales at which the body is tried against the heading.
const STRETCHES: [f32; 9] = [1.0, 0.96, 1.04, 0.92, 1.08, 0.87, 1.14, 0.81, 0.75];

/// The cost of a column that has only a heading or only values.
const ORPHAN: f32 = 8.0;

/// Adds the heading at the end of `above` to the columns, and returns its lines from the top.
pub fn read<'a>(above: &[Shape<'a>], columns: &mut Columns<'a>) -> Vec<usize> {
    let candidates = candidates(above);
    let Some(top) = candidates.iter().position(|&line| spreads(&above[line], columns)) else { return Vec::new() };
    let mut lines = candidates[top..].to_vec();
    if !names_columns(above, &lines, columns) {
        return Vec::new();
    }
    // The fullest lines say most about where the columns are.
    lines.sort_by_key(|&line| Reverse((above[line].fields.len(), line)));
    let stretch = best_stretch(above, &lines, columns);
    columns.stretch(stretch);
    place(above, &lines, columns);
    for &line in candidates[..top].iter().rev() {
        if !tops_a_column(above, line, columns) {
            break;
        }
        columns.add(line, &above[line], Role::Heading);
        lines.push(line);
    }
    share_names(columns);
    lines.sort_unstable();
    lines
}

/// Places each line, and then each again in the light of all the others. Returns the cost.
fn place<'a>(shapes: &[Shape<'a>], lines: &[usize], columns: &mut Columns<'a>) -> f32 {
    let mut place = |&line: &usize| {
        columns.withdraw(line);
        columns.add(line, &shapes[line], Role::Heading)
    };
    lines.iter().for_each(|line| _ = place(line));
    lines.iter().map(place).sum()
}

/// Small type takes more characters to the inch, so a heading may come out wider or narrower than its body. That shows
/// as columns without a heading, and headings without a column.
fn best_stretch<'a>(shapes: &[Shape<'a>], lines: &[usize], columns: &mut Columns<'a>) -> f32 {
    let mut best = (f32::INFINITY, 1.0);
    for stretch in STRETCHES {
        let width = columns.0.len();
        columns.stretch(stretch);
        let cost = place(shapes, lines, columns);
        let orphans = (0..columns.0.len()).filter(|&index| columns.0[index].own_headings().next().is_none()).count()
            + columns.0.len()
            - width;
        lines.iter().for_each(|&line| columns.withdraw(line));
        columns.stretch(stretch.recip());
        if stretch == 1.0 && orphans == 0 {
            return stretch;
        }
        let cost = cost + ORPHAN * orphans as f32 + if stretch == 1.0 { 0.0 } else { ORPHAN };
        best = if cost < best.0 { (cost, stretch) } else { best };
    }
    best.1
}

pub fn is_caption(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let (Some(first), Some(second)) = (words.next(), words.next()) else { return false };
    let is_label = ["table", "tab.", "figure", "note", "notes"].iter().any(|label| first.eq_ignore_ascii_case(label));
    // What follows the number of a section is longer than a unit.
    let is_title = second.len() > 3 && second.starts_with(char::is_uppercase);
    let is_section = first.contains('.') && is_bare_number(first.trim_end_matches('.')) && is_title;
    (is_label || is_section) && !line.trim().contains("    ")
}

/// The unbroken run of lines that could be a heading, from the top.
fn candidates(above: &[Shape<'_>]) -> Vec<usize> {
    let spacers = above.iter().rev().take(SPACERS).take_while(|shape| shape.is_spacer()).count();
    let is_sentence = |shape: &Shape<'_>| {
        shape.fields.len() == 1 && shape.words.len() > 3 && shape.line.text.trim_end().ends_with('.')
    };
    let could_head = |shape: &Shape<'_>| shape.is_tabular() && !is_caption(shape.line.text) && !is_sentence(shape);
    let mut lines: Vec<usize> = Vec::new();
    for line in (0..above.len() - spacers).rev() {
        if could_head(&above[line]) {
            lines.push(line);
            continue;
        }
        // A blank line does not end the heading when only units, or a stray label, are below it.
        let is_units =
            |shape: &Shape<'_>| shape.pieces().filter(|piece| piece.continues()).count() * 3 > shape.fields.len() * 2;
        let goes_on = |&below: &usize| {
            below <= line + 2 && is_units(&above[below])
                || below == line + 1
                    && (lines.len() == 1 && above[below].words.len() <= 3 && above[below].fields.len() == 1)
        };
        if !(above[line].is_spacer() && lines.last().is_some_and(goes_on)) {
            break;
        }
    }
    lines.reverse();
    lines
}

/// Whether a line has words over several columns.
fn spreads(shape: &Shape<'_>, columns: &Columns<'_>) -> bool {
    let is_numbered_title = shape.fields.len() == 2 && shape.line.text.trim_start().starts_with(char::is_numeric);
    let is_over_table = columns.extent().zip(shape.extent()).is_some_and(|(table, line)| table.overlaps(line));
    let is_as_wide =
        columns.extent().zip(shape.extent()).is_some_and(|(table, line)| line.width() > 0.8 * table.width());
    let units = shape.words.iter().filter(|word| word.text().ends_with([')', ']'])).count();
    (shape.fields.len() > 1
        || (units > 1 || shape.words.len() > 2 * columns.0.len()) && shape.is_title_case() && is_as_wide)
        && !is_numbered_title
        && is_over_table
}

/// Whether at least half of the columns have words over them.
fn names_columns(shapes: &[Shape<'_>], lines: &[usize], columns: &Columns<'_>) -> bool {
    let pieces: Vec<_> = lines.iter().flat_map(|&line| shapes[line].pieces()).collect();
    let named = columns.0.iter().filter(|column| pieces.iter().any(|piece| piece.extent.gap(column.body) < SLACK));
    named.count() * 2 >= columns.0.len().max(3)
}

/// Whether a lone piece of text is the first line of a column's heading, or spans a few columns.
fn tops_a_column(shapes: &[Shape<'_>], line: usize, columns: &Columns<'_>) -> bool {
    let shape = &shapes[line];
    let (Some(table), Some(extent)) = (columns.extent(), shape.extent()) else { return false };
    let placements = columns.fit(line, shape, Role::Heading);
    let is_in_place = placements.iter().all(|placement| placement.cost <= SLACK && !placement.columns.is_empty());
    let Some(placement) = placements.first().filter(|_| is_in_place && shape.words.len() <= 6) else { return false };
    let column = &columns.0[placement.columns.start];
    let below = column.headings.iter().min_by_key(|entry| entry.line);
    let is_continued = below.is_none_or(|entry| entry.piece.continues() || entry.colspan > 1);
    // Text that is centred in a tall cell sticks out as far below its neighbours as above them.
    let ends_alone = column.headings.iter().any(|entry| entry.line > line + 2 && shapes[entry.line].fields.len() == 1);
    let is_centred = (table.centre() - extent.centre()).abs() < SLACK + table.width() / 20.0;
    let is_numbered = is_bare_number(shape.words[0].text().trim_end_matches('.'));
    if is_numbered || is_centred && (shape.words.len() > 3 || shape.words.len() > 1 && !is_continued && !ends_alone) {
        return false;
    }
    match (placement.columns.start, placement.columns.len()) {
        // What starts at the margin is more often a title.
        (0, span) => (is_continued || ends_alone) && shape.words.len() <= 2 * span && placement.cost < SLACK / 2.0,
        (_, 1) => is_continued || placements.len() > 1 || extent.width() <= column.extent().width() + SLACK,
        _ => true,
    }
}

/// A column headed by a bare unit shares the name of its neighbour, as in `Power` over `dBm` and `mW`.
fn share_names(columns: &mut Columns<'_>) {
    for index in 0..columns.0.len() {
        let own: Vec<_> = columns.0[index].own_headings().collect();
        let [unit] = own[..] else { continue };
        let offset = |other: &usize| Some((name_offset(columns.0.get(*other)?, unit)?, *other));
        let is_spanned = |left: usize| {
            columns.0.get(left).is_some_and(|column| column.headings.iter().any(|entry| entry.colspan > 1))
        };
        // A heading that spans already says which of the neighbours it is.
        let sides = [(index.wrapping_sub(1), !is_spanned(index)), (index + 1, !is_spanned(index.wrapping_sub(1)))];
        let nearest = sides
            .iter()
            .filter(|(_, is_open)| *is_open)
            .map(|(other, _)| other)
            .filter_map(offset)
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, other)) = nearest.filter(|_| is_unit(unit)) else { continue };
        let line = unit.line;
        let name: Vec<_> =
            columns.0[other].headings.extract_if(.., |entry| entry.line < line && entry.colspan == 1).collect();
        columns.0[index.min(other)].headings.extend(name.into_iter().map(|entry| Entry { colspan: 2, ..entry }));
    }
}

/// How far a column's name is from standing over both its own unit and the `unit` beside it.
fn name_offset(column: &Column<'_>, unit: &Entry<'_>) -> Option<f32> {
    let own = column.own_headings().find(|entry| entry.line == unit.line && is_unit(entry))?;
    let above = column.own_headings().filter(|entry| entry.line < unit.line);
    let name = above.map(|entry| entry.piece.extent).reduce(Extent::union)?;
    let both = own.piece.extent.union(unit.piece.extent);
    let fits = name.misalignment(both) <= SLACK && own.piece.text() != unit.piece.text();
    fits.then(|| (name.centre() - both.centre()).abs())
}

fn is_unit(entry: &Entry<'_>) -> bool {
    let text = entry.piece.text();
    entry.colspan == 1
        && entry.piece.continues()
        && !text.contains(' ')
        && (text.len() <= 3 || !text.chars().all(char::is_lowercase))
}
