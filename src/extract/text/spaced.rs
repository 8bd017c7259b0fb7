//! Tables that have lost their alignment, so that single spaces part their cells. This is what copying from a PDF gives:
//!
//! ```text
//! Power (dBm) per
//! antenna
//! 24.13 24.23 24.25
//! Gain (dBi) 4 4 3
//! ```

use std::ops::Range;

use super::line::Line;
use super::{Found, inline};
use crate::document::{Cell, Table, Text};
use crate::extract::value::{is_bare_number, is_figure, is_placeholder};

/// Fewer values than this in a line may be prose.
const FEWEST_VALUES: usize = 3;

/// The most lines that a label, and a heading, wrap over.
const LABEL_LINES: usize = 3;
const HEADING_LINES: usize = 24;

/// The most words in a line of a label.
const LABEL_WORDS: usize = 7;

/// A label, a run of values, and perhaps a word such as `Pass`.
struct Row<'a> {
    line: usize,
    words: Vec<Line<'a>>,
    values: Range<usize>,
}

pub fn find(lines: &[Line<'_>]) -> Vec<Found> {
    let rows: Vec<_> = lines.iter().enumerate().filter_map(|(index, line)| Row::parse(index, *line)).collect();
    let follows = |above: &Row<'_>, below: &Row<'_>| {
        let between = &lines[above.line + 1..below.line];
        between.len() <= LABEL_LINES && between.iter().all(is_label) && above.is_like(below)
    };
    let mut found: Vec<Found> = Vec::new();
    for rows in rows.chunk_by(follows) {
        let floor = found.last().map_or(0, |found| found.lines.end);
        found.extend(table(lines, floor, rows));
    }
    found
}

fn words(line: Line<'_>) -> impl Iterator<Item = Line<'_>> {
    line.split(char::is_whitespace).filter(|word| !word.is_blank())
}

fn is_label(line: &Line<'_>) -> bool {
    let figures = words(*line).filter(|word| is_figure(word.text)).count();
    !line.is_blank()
        && figures < FEWEST_VALUES
        && words(*line).count() <= LABEL_WORDS
        && !line.text.contains([':', '='])
}

/// A figure without the letters of a unit or a name, such as `802.11b` has.
fn is_value(word: &Line<'_>) -> bool {
    let is_plain = !word.text.contains(|c: char| c.is_alphabetic() && c != 'E' && c != 'e')
        && !word.text.ends_with([',', ';', '.', ')']);
    (is_plain || word.text.contains('±')) && is_figure(word.text) || word.text.len() > 1 && is_placeholder(word.text)
}

impl<'a> Row<'a> {
    fn parse(index: usize, line: Line<'a>) -> Option<Self> {
        let mut last_words = line.text.split_whitespace().rev().take(2);
        if !last_words.any(is_figure) || line.text.contains([':', '=']) {
            return None;
        }
        let words: Vec<_> = words(line).collect();
        let end = words.iter().rposition(is_value).filter(|last| last + 2 >= words.len())? + 1;
        let start = end - words[..end].iter().rev().take_while(|word| is_value(word)).count();
        let has_numbers = words[start..end].iter().any(|word| is_bare_number(word.text)) || start > 0;
        (end - start >= FEWEST_VALUES
            && start <= LABEL_WORDS
            && has_numbers
            && words[..start].iter().filter(|word| is_value(word)).count() < 2)
            .then_some(Self { line: index, words, values: start..end })
    }

    /// A label may end with a number, as `Band 4` does.
    fn is_like(&self, other: &Self) -> bool {
        self.values.len().abs_diff(other.values.len()) <= 1 && self.trailing() == other.trailing()
    }

    fn trailing(&self) -> usize {
        self.words.len() - self.values.end
    }
}

fn table(lines: &[Line<'_>], floor: usize, rows: &[Row<'_>]) -> Option<Found> {
    let (first, last) = (rows.first()?, rows.last()?);
    let width = rows.iter().map(|row| row.values.len()).min()? + first.trailing();
    let has_labels = rows.iter().any(|row| row.words.len() > width);
    let heading = heading(&lines[floor..first.line], width, has_labels);
    if heading.is_none() && rows.len() < 3 {
        return None;
    }
    let (start, mut texts) = match heading {
        Some((height, cells)) => (first.line - height, vec![cells]),
        None if has_labels && first.values.start == 0 => {
            (first.line - label_height(&lines[floor..first.line]), Vec::new())
        }
        None => (first.line, Vec::new()),
    };
    let mut next = if texts.is_empty() { start } else { first.line };
    for row in rows {
        let (label, values) = row.words.split_at(row.words.len() - width);
        let label: Vec<_> =
            lines[next..row.line].iter().flat_map(|line| words(*line)).chain(label.iter().copied()).collect();
        texts.push(std::iter::once(joined(&label)).chain(values.iter().map(|word| inline::cell(*word))).collect());
        next = row.line + 1;
    }
    let skipped = usize::from(texts.iter().all(|row| row[0].is_blank()));
    let cells = texts.into_iter().enumerate().flat_map(|(row, texts)| {
        texts.into_iter().skip(skipped).enumerate().map(move |(col, text)| Cell::new(row, col, text))
    });
    Some(Found {
        lines: start..last.line + 1,
        table: Table { cells: cells.filter(|cell| !cell.text.is_blank()).collect() },
    })
}

/// How many of the last lines are one wrapped label: it starts with a capital, and goes on without.
fn label_height(above: &[Line<'_>]) -> usize {
    let mut candidates = above.iter().rev().take(LABEL_LINES).take_while(|line| is_label(line));
    candidates.position(|line| line.text.trim_start().starts_with(char::is_uppercase)).map_or(0, |above| above + 1)
}

/// The fewest last lines that are a whole heading, and cut into one for the labels and for each of `width` columns.
/// A heading that is cut wrongly would put figures under the wrong names, so in doubt there is none.
fn heading(above: &[Line<'_>], width: usize, has_labels: bool) -> Option<(usize, Vec<Text>)> {
    let could_head = |line: &&Line<'_>| {
        let is_sentence = line.text.contains([':', '=']) || line.text.trim_end().ends_with('.');
        !line.is_blank() && !is_sentence && !words(**line).any(|word| is_value(&word) && word.text.contains(['.', ',']))
    };
    let is_start = |words: &[Line<'_>]| words.first().is_some_and(|word| word.text.starts_with(char::is_uppercase));
    let reach = above.iter().rev().take(HEADING_LINES).take_while(could_head).count();
    (1..=reach).find_map(|height| {
        let (before, own) = above.split_at(above.len() - height);
        let is_fragment = |line: &Line<'_>| ends_unit(&line.trim()) || height > 1 && words(*line).count() <= 2;
        let is_whole = (height == reach && reach < HEADING_LINES) || !before.last().is_some_and(is_fragment);
        let words: Vec<_> = own.iter().flat_map(|line| words(*line)).collect();
        let (label, rest) = words.split_at_checked(usize::from(has_labels))?;
        let cells = cut(rest, width).filter(|_| is_whole && is_start(&words) && is_start(rest))?;
        Some((height, std::iter::once(label).chain(cells).map(joined).collect()))
    })
}

fn ends_unit(text: &Line<'_>) -> bool {
    text.text.ends_with([')', ']'])
}

/// Cuts after each unit in brackets. The words after the last unit are one heading, or one each.
fn cut<'w, 'a>(words: &'w [Line<'a>], width: usize) -> Option<Vec<&'w [Line<'a>]>> {
    let mut cells: Vec<_> =
        words.chunk_by(|word, next| !ends_unit(word) || next.text.starts_with(['(', '['])).collect();
    let rest = cells.pop_if(|cell| !cell.last().is_some_and(ends_unit)).unwrap_or_default();
    match width.checked_sub(cells.len()).filter(|_| cells.len() > 1)? {
        1 if !rest.is_empty() => cells.push(rest),
        missing if missing == rest.len() && rest.iter().all(|word| word.text.starts_with(char::is_alphabetic)) => {
            cells.extend(rest.chunks(1))
        }
        _ => return None,
    }
    Some(cells)
}

fn joined(words: &[Line<'_>]) -> Text {
    let mut text = Text::default();
    for (index, word) in words.iter().enumerate() {
        if index > 0 {
            text.push_mark(' ');
        }
        text.append(&inline::cell(*word));
    }
    text
}
