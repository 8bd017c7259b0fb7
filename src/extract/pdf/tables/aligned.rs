//! Tables without vertical rulings: runs of lines whose figures stand under each other.

use std::ops::Range;

use super::columns::Columns;
use super::draft::{Draft, DraftCell};
use super::heading;
use super::phrase::{Phrase, phrases};
use super::rows::{Row, rows};
use crate::extract::pdf::geometry::Span;
use crate::extract::pdf::layout::line::Line;
use crate::extract::pdf::layout::rulings::{Ruling, within};

/// Between two records there may be this many lines of labels and wrapped text.
const MOST_BETWEEN: usize = 4;
const MOST_HEADING_LINES: usize = 9;
/// A phrase of more words that crosses columns is a sentence.
const MOST_HEADING_WORDS: usize = 7;

/// A line with its phrases.
pub struct Parsed<'l> {
    pub line: &'l Line,
    pub phrases: Vec<Phrase>,
}

impl<'l> Parsed<'l> {
    pub fn new(line: &'l Line) -> Self {
        Self { line, phrases: phrases(line) }
    }

    /// A line of data, as opposed to prose, a sum, or a label with its value.
    pub fn is_record(&self) -> bool {
        let is_sum_or_label = |phrase: &Phrase| {
            let words = &self.line.words[phrase.words.clone()];
            let (first, last) = (&words[0].text, &words[words.len() - 1].text);
            first.starts_with(['=', ':']) || last.ends_with(['=', ':', '：'])
        };
        let is_contents_entry = self.line.words.iter().rev().take(2).any(|word| word.text.contains("....."));
        self.phrases.iter().skip(1).any(|phrase| phrase.is_figure)
            && !is_contents_entry
            && !self.phrases.iter().any(is_sum_or_label)
    }

    /// Whether most phrases of the shorter line stand under exactly one of the other's.
    fn lines_up_with(&self, other: &Self) -> bool {
        let (fewer, more) = if self.phrases.len() < other.phrases.len() { (self, other) } else { (other, self) };
        let under = |phrase: &Phrase| {
            let first = more.phrases.partition_point(|above| above.x.end < phrase.x.start);
            more.phrases[first..].iter().take_while(|above| above.x.start <= phrase.x.end).count()
        };
        let matched = fewer.phrases.iter().filter(|phrase| under(phrase) == 1).count();
        let crosses = fewer.phrases.iter().any(|phrase| under(phrase) > 2 && !phrase.is_figure);
        2 * matched >= fewer.phrases.len() && !crosses
    }
}

/// The lines of a page and the horizontal rulings among them.
pub struct Area<'l> {
    pub lines: Vec<Parsed<'l>>,
    rulings: &'l [Ruling],
}

/// Takes the lines of aligned tables out of `lines`.
pub fn take_aligned(lines: &mut Vec<Line>, rulings: &[Ruling]) -> Vec<Draft> {
    let area = Area::new(lines, rulings);
    let mut tables: Vec<(Range<usize>, Draft)> = Vec::new();
    let mut next = 0;
    while let Some(records) = area.next_run(next) {
        next = records.end;
        let free = tables.last().map_or(0, |(taken, _)| taken.end);
        if let Some(table) = area.table(records, free) {
            next = table.0.end;
            tables.push(table);
        }
    }
    for (taken, _) in tables.iter().rev() {
        lines.drain(taken.clone());
    }
    tables.into_iter().map(|(_, draft)| draft).collect()
}

impl<'l> Area<'l> {
    pub fn new(lines: &'l [Line], rulings: &'l [Ruling]) -> Self {
        Self { lines: lines.iter().map(Parsed::new).collect(), rulings }
    }

    /// The white space above a line, in ems.
    pub fn gap_above(&self, index: usize) -> f32 {
        let (above, line) = (self.lines[index - 1].line, self.lines[index].line);
        (line.y.start - above.y.end) / line.size()
    }

    /// The rulings between a line and the one before it.
    pub fn rulings_above(&self, index: usize) -> &[Ruling] {
        let line = self.lines[index].line;
        let above =
            index.checked_sub(1).map_or(line.y.start - 2.0 * line.size(), |above| self.lines[above].line.y.middle());
        within(self.rulings, Span::new(above, line.y.middle()))
    }

    /// Whether a rule, drawn or typed, crosses the table above a line.
    pub fn is_ruled_above(&self, index: usize, width: Span) -> bool {
        let ruled: f32 = self.rulings_above(index).iter().map(|ruling| ruling.span.overlap(width).max(0.0)).sum();
        let reaches_left = self.rulings_above(index).iter().any(|ruling| ruling.span.start < width.start + 12.0);
        ruled > 0.9 * width.length() && reaches_left || index > 0 && self.lines[index - 1].phrases.is_empty()
    }

    /// The first run of records from line `from` on, with the lines between them.
    fn next_run(&self, from: usize) -> Option<Range<usize>> {
        let record_in =
            |range: Range<usize>| range.take_while(|&at| at < self.lines.len()).find(|&at| self.lines[at].is_record());
        let first = record_in(from..self.lines.len())?;
        let mut last = first;
        while let Some(next) = record_in(last + 1..last + 2 + MOST_BETWEEN).filter(|&next| self.follows(last, next)) {
            last = next;
        }
        Some(first..last + 1)
    }

    /// Whether two records are of one table: they line up, and no prose or new heading comes between them.
    fn follows(&self, record: usize, next: usize) -> bool {
        let (above, below, between) = (&self.lines[record], &self.lines[next], &self.lines[record + 1..next]);
        let widest_gap = (record + 1..=next).map(|index| self.gap_above(index)).fold(0.0, f32::max);
        let width = above.line.x.union(below.line.x).length();
        let is_prose = |line: &Parsed<'_>| line.phrases.iter().any(|phrase| phrase.x.length() > 0.6 * width);
        let is_heading = |line: &Parsed<'_>| {
            line.phrases.len() >= 3 || line.phrases.iter().any(|phrase| phrase.x.start > above.line.x.middle())
        };
        widest_gap < 3.0
            && above.lines_up_with(below)
            && !between.iter().any(is_prose)
            && !(widest_gap > 1.0 && between.iter().any(is_heading))
    }

    /// The table round a run of records, which may reach up to line `free`, and the lines that it takes.
    fn table(&self, records: Range<usize>, free: usize) -> Option<(Range<usize>, Draft)> {
        let mut columns = Columns::of(self.lines[records.clone()].iter().filter(|line| line.is_record()))?;
        let records = records.start - usize::from(self.follows_banner(records.start, free, &columns))..records.end;
        let is_level_with_record = |index: &usize| {
            let overlaps = |record: usize, lower: usize| records.contains(&record) && self.gap_above(lower) < -0.15;
            overlaps(index + 1, index + 1) || *index > 0 && overlaps(index - 1, *index)
        };
        let near = free.max(records.start.saturating_sub(1))..self.lines.len().min(records.end + 1);
        columns.add_labels(near.filter(is_level_with_record).flat_map(|index| self.lines[index].phrases.first()));
        let taken = self.top(records.start, free, &columns)..self.bottom(records.end, &columns);
        let body = self.body_start(taken.start, records.clone(), &columns)..taken.end;
        if !self.is_convincing(taken.start, records, &columns) {
            return None;
        }
        let mut cells = heading::cells(self, taken.start..body.start, &columns);
        let heading_rows = cells.iter().map(|cell| cell.extent.rows.end).max().unwrap_or(0);
        for (number, row) in (heading_rows..).zip(rows(self, body, &columns)) {
            cells.extend(self.cells(number, &row, &columns));
        }
        Some((taken, Draft { cells }))
    }

    /// Whether a row of one phrase, between rules, parts a record from its heading.
    fn follows_banner(&self, record: usize, free: usize, columns: &Columns) -> bool {
        record >= free + 2
            && self.lines[record - 1].phrases.len() == 1
            && [record - 1, record].iter().all(|index| self.is_ruled_above(*index, columns.width()))
            && self.ends_heading(free..record - 1, columns)
    }

    /// The first line of the heading above a record.
    fn top(&self, record: usize, free: usize, columns: &Columns) -> usize {
        let (mut top, mut has_names) = (record, false);
        for index in (free.max(record.saturating_sub(MOST_HEADING_LINES))..record).rev() {
            let line = &self.lines[index];
            let is_ruled = self.is_ruled_above(index + 1, columns.width());
            if line.phrases.is_empty() {
                continue;
            }
            if self.gap_above(index + 1) > if is_ruled { 2.5 } else { 1.6 }
                || is_ruled && (has_names && line.phrases.len() < 2 || !self.ends_heading(free..index + 1, columns))
                || is_sentence(&columns.fit(line), columns)
                || !columns.width().grown(6.0 * line.line.size()).covers(line.line.x)
            {
                break;
            }
            let is_label = line.phrases.len() == 1 && columns.under(line.line.x).start == 0;
            has_names |= !is_label;
            if !is_label || self.gap_above(index + 1) < 0.0 || self.is_ruled_above(index, columns.width()) {
                top = index;
            }
        }
        top
    }

    /// Whether the last of `lines` names several columns, or is the wrapped end of one name among several.
    fn ends_heading(&self, lines: Range<usize>, columns: &Columns) -> bool {
        let is_wrapped_end = |index: usize| {
            index > lines.start
                && self.gap_above(index) < 0.5
                && columns.under(self.lines[index].line.x).len() == 1
                && !self.is_ruled_above(index, columns.width())
        };
        let first = lines.clone().rev().take(MOST_HEADING_LINES).find(|&index| !is_wrapped_end(index));
        first.is_some_and(|index| {
            columns.fit(&self.lines[index]).len() > 1 && !self.lines[index].is_record()
                || index + 1 == lines.end && self.lines[index].is_record()
        })
    }

    /// Takes in the wrapped end of the last row.
    fn bottom(&self, end: usize, columns: &Columns) -> usize {
        let is_wrapped_end = |&index: &usize| {
            let line = &self.lines[index];
            let is_closed = index + 1 < self.lines.len() && self.is_ruled_above(index + 1, columns.width());
            !self.is_ruled_above(index, columns.width())
                && line.phrases.iter().all(|phrase| columns.under(phrase.x).len() == 1)
                && (self.gap_above(index) < 0.0 || self.gap_above(index) < 0.4 && is_closed)
        };
        end + (end..self.lines.len()).take(2).take_while(is_wrapped_end).count()
    }

    /// The heading ends at its rule, or else at the first record or the label above that.
    fn body_start(&self, top: usize, records: Range<usize>, columns: &Columns) -> usize {
        let is_label = |&index: &usize| self.lines[index].phrases.iter().all(|phrase| columns.under(phrase.x).end <= 1);
        let is_ruled = |&index: &usize| self.is_ruled_above(index, columns.width());
        let first_rows = top + 1..records.end.min(records.start + 5);
        let ruled = first_rows
            .clone()
            .rfind(|index| *index <= records.start && is_ruled(index))
            .or(first_rows.clone().find(is_ruled));
        let is_early = |&index: &usize| index <= records.start + 1 || 3 * (index - records.start) <= records.len();
        ruled
            .filter(is_early)
            .unwrap_or_else(|| records.start - (top..records.start).rev().take_while(is_label).count())
    }

    /// Lists of labels and values line up too. A table has several columns of figures, or a heading and rules.
    fn is_convincing(&self, top: usize, records: Range<usize>, columns: &Columns) -> bool {
        let data = || self.lines[records.clone()].iter().filter(|line| line.is_record());
        let count = data().count();
        let figures = data().flat_map(|line| &line.phrases).filter(|phrase| phrase.is_figure).count();
        let is_full = |line: &Parsed<'_>| 2 * columns.fit(line).len() > columns.count().max(2);
        let has_heading = self.lines[top..records.start].iter().any(is_full);
        let rules = (top..records.end).filter(|&index| self.is_ruled_above(index, columns.width())).count();
        let is_numeric = 2 * figures >= 3 * count;
        let is_full_enough = 2 * data().map(|line| line.phrases.len()).sum::<usize>() > count * columns.count();
        is_full_enough
            && match (columns.count(), count) {
                (2, _) => has_heading && count >= 2 && (rules >= 2 || is_numeric),
                (_, 1) => has_heading && is_numeric,
                _ if has_heading => is_numeric || rules >= 1,
                _ => is_numeric && (count >= 3 || rules >= 1 || columns.count() >= 4),
            }
    }

    fn cells(&self, number: usize, row: &Row, columns: &Columns) -> Vec<DraftCell> {
        let mut cells: Vec<DraftCell> = Vec::new();
        for line in &self.lines[row.clone()] {
            for phrase in columns.fit(line) {
                let mut cell = columns.cell(line.line, &phrase, number);
                if let Some(earlier) = cells.iter_mut().find(|earlier| earlier.shares_columns_with(&cell)) {
                    earlier.words.append(&mut cell.words);
                    earlier.rect = earlier.rect.union(cell.rect);
                } else {
                    cells.push(cell);
                }
            }
        }
        cells
    }
}

fn is_sentence(phrases: &[Phrase], columns: &Columns) -> bool {
    phrases.iter().any(|phrase| {
        let under = columns.under(phrase.x);
        under.len() > 1 && (under.start == 0 || phrases.len() == 1 && phrase.words.len() > MOST_HEADING_WORDS)
    })
}
