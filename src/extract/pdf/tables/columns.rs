//! The columns of a table that has no vertical rulings.

use std::cmp::Reverse;
use std::ops::Range;

use super::aligned::Parsed;
use super::draft::DraftCell;
use super::grid::Extent;
use super::phrase::Phrase;
use crate::extract::pdf::geometry::{Rect, Span};
use crate::extract::pdf::layout::line::{Line, gap_in_ems};

const MOST_COLUMNS: usize = 200;

/// What the records cover of each column, from left to right. At least two.
pub struct Columns(Vec<Span>);

impl Columns {
    /// The fullest records set the columns; a phrase of another that crosses a gutter spans them.
    pub fn of<'p>(records: impl Iterator<Item = &'p Parsed<'p>>) -> Option<Self> {
        let mut records: Vec<&Parsed<'_>> = records.collect();
        records.sort_by_key(|record| Reverse(record.phrases.len()));
        let mut columns = Self(Vec::new());
        for phrase in records.iter().flat_map(|record| &record.phrases) {
            let touched = columns.touched_by(phrase.x);
            match &mut columns.0[touched.clone()] {
                [] => columns.0.insert(touched.start, phrase.x),
                [column] => *column = column.union(phrase.x),
                _ => {}
            }
            if columns.count() > MOST_COLUMNS {
                return None;
            }
        }
        columns.join_halves(&records);
        (columns.count() >= 2).then_some(columns)
    }

    /// Close neighbours are one column unless more records fill both than lie across them: a heading or a dash may be
    /// aligned differently from the figures, and one figure may have a space in it.
    fn join_halves(&mut self, records: &[&Parsed<'_>]) {
        let mut votes_for_gutter = vec![0i32; self.count()];
        for record in records {
            let mut previous_end = 0;
            for under in record.phrases.iter().map(|phrase| self.under(phrase.x)) {
                votes_for_gutter[under.start] += i32::from(previous_end == under.start);
                votes_for_gutter[under.start + 1..under.end].iter_mut().for_each(|votes| *votes -= 1);
                previous_end = under.end;
            }
        }
        let em = records.first().map_or(0.0, |record| record.line.size());
        for index in (1..self.count()).rev() {
            if votes_for_gutter[index] <= 0 && self.0[index - 1].overlap(self.0[index]) > -2.0 * em {
                self.0[index - 1] = self.0[index - 1].union(self.0.remove(index));
            }
        }
    }

    /// Wrapped labels that are centred on their rows stand on no record's line, and may make a column of their own.
    pub fn add_labels<'p>(&mut self, labels: impl Iterator<Item = &'p Phrase>) {
        let outside = labels.map(|label| label.x).filter(|label| label.end < self.width().start).reduce(Span::union);
        self.0.splice(..0, outside);
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn width(&self) -> Span {
        self.0[0].union(self.0[self.count() - 1])
    }

    fn touched_by(&self, x: Span) -> Range<usize> {
        let first = self.0.partition_point(|column| column.end <= x.start);
        first..self.0.partition_point(|column| column.start < x.end).max(first)
    }

    /// The columns that something stands over; in a gutter, the nearer one.
    pub fn under(&self, x: Span) -> Range<usize> {
        let touched = self.touched_by(x);
        if !touched.is_empty() {
            return touched;
        }
        let (left, right) = (touched.start.saturating_sub(1), touched.start.min(self.count() - 1));
        let nearer = if self.0[left].overlap(x) > self.0[right].overlap(x) { left } else { right };
        nearer..nearer + 1
    }

    /// The columns whose middle lies in `x`.
    pub fn within(&self, x: Span) -> Range<usize> {
        self.0.partition_point(|column| column.middle() < x.start)
            ..self.0.partition_point(|column| column.middle() <= x.end)
    }

    /// A line's phrases, with those cut apart that are really the crowded cells of several columns.
    pub fn fit(&self, parsed: &Parsed<'_>) -> Vec<Phrase> {
        parsed
            .phrases
            .iter()
            .flat_map(|phrase| self.cut(parsed.line, phrase).unwrap_or_else(|| vec![phrase.clone()]))
            .collect()
    }

    fn cut(&self, line: &Line, phrase: &Phrase) -> Option<Vec<Phrase>> {
        let mut start = phrase.words.start;
        let pieces = line.words[phrase.words.clone()]
            .chunk_by(|left, right| {
                gap_in_ems(left, right) < 0.1 || self.under(left.rect.x) == self.under(right.rect.x)
            })
            .map(|words| {
                start += words.len();
                Phrase::new(line, start - words.len()..start)
            });
        let is_aligned = |piece: &Phrase| match self.0[self.under(piece.x)] {
            [column] => [column.start - piece.x.start, column.middle() - piece.x.middle(), column.end - piece.x.end]
                .iter()
                .any(|offset| offset.abs() < 0.4 * line.size()),
            _ => false,
        };
        Some(pieces.collect::<Vec<_>>()).filter(|pieces| pieces.iter().all(is_aligned))
    }

    pub fn cell(&self, line: &Line, phrase: &Phrase, row: usize) -> DraftCell {
        DraftCell {
            extent: Extent { rows: row..row + 1, columns: self.under(phrase.x) },
            rect: Rect { x: phrase.x, y: line.y },
            words: line.words[phrase.words.clone()].to_vec(),
        }
    }
}
