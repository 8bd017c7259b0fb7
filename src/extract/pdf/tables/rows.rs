//! Which lines of a table's body make one row, where no ruling says.

use std::ops::Range;

use super::aligned::{Area, Parsed};
use super::columns::Columns;
use super::phrase::Phrase;
use crate::extract::pdf::geometry::Span;

/// A range of lines.
pub type Row = Range<usize>;

/// Each record starts a row, and so does a label. Wrapped text joins the record that it belongs to.
pub fn rows(area: &Area<'_>, body: Range<usize>, columns: &Columns) -> Vec<Row> {
    let is_ruled = |index: usize| area.is_ruled_above(index, columns.width());
    let records = body.clone().filter(|&index| area.lines[index].is_record()).count();
    let rules = body.clone().skip(1).filter(|&index| is_ruled(index)).count();
    let every_row_is_ruled = rules > 0 && rules + 1 >= records;

    let mut rows: Vec<Row> = Vec::new();
    for index in body.clone() {
        let is_second_record =
            |row: &Row| area.lines[index].is_record() && area.lines[row.clone()].iter().any(Parsed::is_record);
        match rows.last_mut() {
            Some(row)
                if !is_ruled(index)
                    && !is_second_record(row)
                    && (every_row_is_ruled || is_wrapped(area, index, body.end, columns)) =>
            {
                row.end = index + 1;
            }
            _ => rows.push(index..index + 1),
        }
    }
    rows
}

/// Whether a line goes on from the one above it.
fn is_wrapped(area: &Area<'_>, index: usize, end: usize, columns: &Columns) -> bool {
    let (above, line) = (&area.lines[index - 1], &area.lines[index]);
    let label_start =
        |line: &Parsed<'_>| line.phrases.first().map(|first| first.x.start).filter(|_| has_label(line, columns));
    let gap = area.gap_above(index);
    let next = area.lines[..end].get(index + 1);
    let is_nearer_to_next = next.is_some() && area.gap_above(index + 1) < gap - 0.15;
    // A line that is centred on two wrapped ones overlaps both.
    if gap < -0.15 {
        return true;
    }
    if gap > 0.7 || is_nearer_to_next && !line.is_record() {
        return false;
    }
    let Some(start) = label_start(line) else {
        return if line.is_record() {
            !above.is_record() && has_label(above, columns)
        } else {
            line.phrases.len() > 1 || is_in_one_column(line, columns)
        };
    };
    let is_indented_from = |other: &Parsed<'_>| label_start(other).is_some_and(|other| start > other + 1.0);
    let starts_small =
        line.line.words.first().is_some_and(|word| word.text.starts_with(|c: char| c.is_lowercase() || c == '('));
    let hangs = above.is_record() && is_indented_from(above) && next.is_none_or(is_indented_from);
    let heads_next = next.and_then(label_start).is_some_and(|next| next > start + 1.0);
    starts_small || !line.is_record() && (hangs || gap < 0.4 && !heads_next && overflows(above, line, columns))
}

/// Whether the first word of `line` would not have fitted after the label above it.
fn overflows(above: &Parsed<'_>, line: &Parsed<'_>, columns: &Columns) -> bool {
    let (word, above_word) = (&line.line.words[0], &above.line.words[0]);
    let needed = |label: &Phrase| Span::new(label.x.start, label.x.end + word.rect.x.length() + 1.5 * word.size());
    word.bold == above_word.bold
        && is_in_one_column(line, columns)
        && above.phrases.first().is_some_and(|label| columns.under(needed(label)) == (0..2))
}

fn has_label(line: &Parsed<'_>, columns: &Columns) -> bool {
    line.phrases.first().is_some_and(|first| columns.under(first.x).start == 0)
}

fn is_in_one_column(line: &Parsed<'_>, columns: &Columns) -> bool {
    columns.under(line.line.x).len() == 1
}
