//! Tables that have lost their columns: headings run together, then rows of figures, or one cell to a line.
//!
//! Only the order is left, so the figures are counted off against the headings.

use std::ops::Range;

use crate::normalise::lex::{Amount, Gap, Symbol, Token, Tokens};
use crate::normalise::words::{NOUNS, SYMBOLS};
use crate::rules::Cue;
use crate::units::{Dimension, Unit};

/// The most lines that the headings take.
const MOST_HEADING_LINES: usize = 48;
/// A table has at least this many columns of figures.
const LEAST_COLUMNS: usize = 3;

#[derive(Debug)]
pub struct Loose {
    pub tokens: Range<usize>,
    /// The bytes of each cell. The first row holds the headings, and the first column the names.
    pub rows: Vec<Vec<Range<usize>>>,
}

/// A line of text with the figures on it.
struct Line {
    tokens: Range<usize>,
    /// The tokens of each cell that holds figures.
    cells: Vec<Range<usize>>,
}

struct Heading {
    tokens: Range<usize>,
    unit: Option<Unit>,
}

struct Row {
    name: Range<usize>,
    cells: Vec<Range<usize>>,
}

impl Loose {
    /// The first such table.
    pub fn find(tokens: Tokens<'_>) -> Option<Self> {
        let mut lines: Vec<Line> = Vec::new();
        let mut unread = lines_of(tokens).peekable();
        while let Some(line) = unread.next() {
            if line.cells.is_empty() || !is_figures(tokens, &line) {
                lines.push(line);
                continue;
            }
            let headings = headings(tokens, &lines);
            let mut body = vec![line];
            if headings.len() >= LEAST_COLUMNS {
                body.extend(std::iter::from_fn(|| {
                    unread.next_if(|line| is_figures(tokens, line) || is_name(tokens, line))
                }));
                let names = lines.iter().rev().take(2).take_while(|line| {
                    is_name(tokens, line) && headings.iter().all(|heading| heading.tokens.end <= line.tokens.start)
                });
                let start = names.last().map_or(body[0].tokens.start, |line| line.tokens.start);
                if let Some(table) = Self::of(tokens, &headings, start, &body) {
                    return Some(table);
                }
            }
            // A lone 2 is an exponent that has dropped out of a heading.
            if body.len() > 1 || tokens.spelling(body[0].tokens.start) != "2" {
                lines.clear();
            }
        }
        None
    }

    fn of(tokens: Tokens<'_>, headings: &[Heading], start: usize, body: &[Line]) -> Option<Self> {
        let mut rows = rows(tokens, start, body);
        let with_unit = headings.iter().rposition(|heading| heading.unit.is_some())? + 1;
        if let [row] = &rows[..]
            && let Some(width) = (with_unit..=headings.len())
                .rev()
                .find(|width| row.cells.len() > *width + 1 && row.cells.len() % width == 0)
        {
            rows = row.cells.chunks(width).map(|cells| Row { name: 0..0, cells: cells.to_vec() }).collect();
        }
        let width = rows.first()?.cells.len();
        rows.truncate(
            rows.iter().take_while(|row| row.cells.len().abs_diff(width) <= 1 && row.cells.len() >= with_unit).count(),
        );
        // Figures left over on the left are channel numbers, and headings left over on the right are over words.
        let count = (with_unit.max(LEAST_COLUMNS)..=headings.len().min(width))
            .rev()
            .find(|count| suits(tokens, &headings[..*count], &rows))?;
        let bytes = |range: &Range<usize>| tokens.part(range.clone()).bytes();
        let head =
            std::iter::once(0..0).chain(headings[..count].iter().map(|heading| bytes(&heading.tokens))).collect();
        let row =
            |row: &Row| std::iter::once(&row.name).chain(&row.cells[row.cells.len() - count..]).map(bytes).collect();
        let last = rows.last()?.cells.last()?.end;
        let end = body.iter().find(|line| line.tokens.end >= last)?.tokens.end;
        Some(Self {
            tokens: headings.iter().map(|heading| heading.tokens.start).min()?..end,
            rows: std::iter::once(head).chain(rows.iter().map(row)).collect(),
        })
    }
}

fn lines_of(tokens: Tokens<'_>) -> impl Iterator<Item = Line> {
    tokens.all.chunk_by(|_, next| next.gap < Gap::Line).scan(0, move |start, all| {
        let range = *start..*start + all.len();
        *start = range.end;
        let mut cells: Vec<Range<usize>> = Vec::new();
        let line = tokens.part(0..range.end);
        let from = |first: usize| (first..range.end).find_map(|index| Amount::or_range_at(line, index));
        for amount in std::iter::successors(from(range.start), |amount| from(amount.tokens.end)) {
            // `13±1`, `2.35 (3.71 dBi)` and `0.39<3.0` are one cell each.
            let is_attached = [Symbol::PlusMinus, Symbol::Open, Symbol::Over]
                .into_iter()
                .any(|it| line.is(amount.tokens.start.wrapping_sub(1), it));
            match cells.last_mut().filter(|cell| is_attached && cell.end + 1 == amount.tokens.start) {
                Some(cell) => cell.end = amount.tokens.end + usize::from(line.is(amount.tokens.end, Symbol::Close)),
                None => cells.push(amount.tokens),
            }
        }
        Some(Line { tokens: range, cells })
    })
}

/// One figure alone, or several with no more than a name before them and a verdict after.
fn is_figures(tokens: Tokens<'_>, line: &Line) -> bool {
    let all = tokens.part(line.tokens.clone()).all;
    let words = all.iter().filter(|token| token.is_word()).count();
    let is_prose =
        all.iter().any(|token| token.is(Symbol::Equals) || token.is(Symbol::Colon) || token.cues().meets(NOUNS));
    !is_prose && (line.cells.len() >= LEAST_COLUMNS && words <= 6 || !line.cells.is_empty() && words == 0)
}

/// A few words that name a row or give its verdict.
fn is_name(tokens: Tokens<'_>, line: &Line) -> bool {
    let all = tokens.part(line.tokens.clone()).all;
    let is_prose = |token: &Token| {
        token.is(Symbol::Stop)
            || token.is(Symbol::Colon)
            || token.cues().meets(NOUNS | Cue::Result)
            || token.unit().is_some_and(|unit| unit.dimension() != Dimension::Frequency)
    };
    all.len() <= 6 && !all.iter().any(is_prose) && !is_figures(tokens, line)
}

/// Cuts the words above a table into headings. A unit in brackets ends one.
fn headings(tokens: Tokens<'_>, lines: &[Line]) -> Vec<Heading> {
    let is_sentence =
        |line: &Line| tokens.is(line.tokens.end - 1, Symbol::Stop) || tokens.is(line.tokens.end - 1, Symbol::Colon);
    let above: Vec<_> = lines.iter().rev().take(MOST_HEADING_LINES).take_while(|line| !is_sentence(line)).collect();
    let Some((last, first)) = above.first().zip(above.last()) else { return Vec::new() };
    let ends_heading = |index: &usize| {
        tokens.all[*index].unit().is_some()
            && tokens.is(index + 1, Symbol::Close)
            && tokens.before(*index).is_some_and(|it| it.number().is_none())
    };
    let is_bracket_or_unit =
        |token: &Token| token.unit().is_some() || token.is(Symbol::Open) || token.is(Symbol::Close);
    let units: Vec<usize> = last.tokens.clone().filter(ends_heading).collect();
    if units.len() >= LEAST_COLUMNS && tokens.part(last.tokens.clone()).all.iter().all(is_bracket_or_unit) {
        // The units have a line of their own, so only the words at the end can be placed.
        let names = above.get(1).map_or(0..0, |line| line.tokens.clone());
        let is_input =
            |index: &usize| tokens.all[*index].cues().any(&[Cue::Power, Cue::Gain, Cue::Distance, Cue::Frequency]);
        let rest = names.clone().rfind(is_input).map_or(names.start, |index| index + 1)..names.end;
        let of_unit = |unit: usize| Heading { tokens: unit - 1..unit + 2, unit: tokens.all[unit].unit() };
        return units.into_iter().map(of_unit).chain(unitless_headings(tokens, rest)).collect();
    }
    let mut headings: Vec<Heading> = Vec::new();
    let mut start = first.tokens.start;
    for unit in (first.tokens.start..last.tokens.end).filter(ends_heading) {
        // Of the lines before the first unit, only the last noun's belongs to the heading.
        if headings.is_empty() {
            let noun = (start..unit)
                .rev()
                .take(8)
                .find(|index| tokens.all[*index].cues().meets(NOUNS | SYMBOLS))
                .unwrap_or(unit.saturating_sub(2));
            start = above
                .iter()
                .find(|line| line.tokens.start <= noun)
                .map_or(noun, |line| line.tokens.start.max(noun.saturating_sub(3)));
        }
        // A symbol needs no unit: "G S (W/m²)".
        let is_own_heading = |index: usize| {
            tokens.all[index].cues().meets(SYMBOLS)
                && tokens.all[index + 1].cues().meets(SYMBOLS | NOUNS)
                && tokens.all[index + 1].gap > Gap::None
        };
        while !headings.is_empty() && start + 2 < unit && is_own_heading(start) {
            headings.push(Heading { tokens: start..start + 1, unit: None });
            start += 1;
        }
        headings.push(Heading { tokens: start..unit + 2, unit: tokens.all[unit].unit() });
        start = unit + 2;
    }
    if !headings.is_empty() {
        headings.extend(unitless_headings(tokens, start..last.tokens.end));
    }
    headings
}

/// After the last unit, each kind of word is a heading: "Result Limit".
fn unitless_headings(tokens: Tokens<'_>, words: Range<usize>) -> Vec<Heading> {
    let kind = |index: usize| {
        [Cue::Limit, Cue::Threshold, Cue::Ratio, Cue::Margin, Cue::Result, Cue::Sar]
            .into_iter()
            .find(|cue| tokens.all[index].cues().has(*cue))
    };
    let named: Vec<usize> = words.filter(|index| kind(*index).is_some()).collect();
    let runs = named.chunk_by(|one, next| kind(*one) == kind(*next) && next - one == 1);
    runs.map(|run| Heading { tokens: run[0]..run[run.len() - 1] + 1, unit: None }).collect()
}

/// A line of several figures is a row. Single figures gather until a line of words comes between them.
fn rows(tokens: Tokens<'_>, start: usize, body: &[Line]) -> Vec<Row> {
    let (mut rows, mut name_start, mut is_open) = (Vec::<Row>::new(), start, false);
    for line in body {
        let is_whole = line.cells.len() >= LEAST_COLUMNS;
        let is_words =
            line.cells.is_empty() || !is_whole && tokens.part(line.tokens.clone()).all.iter().any(Token::is_word);
        match rows.last_mut() {
            _ if is_words => is_open = false,
            Some(row) if is_open && !is_whole => row.cells.extend(line.cells.iter().cloned()),
            _ => {
                rows.push(Row { name: name_start..line.cells[0].start, cells: line.cells.clone() });
                is_open = !is_whole;
            }
        }
        if !is_words {
            name_start = line.tokens.end;
        }
    }
    rows
}

/// Whether the last figures of each row could stand under the headings.
fn suits(tokens: Tokens<'_>, headings: &[Heading], rows: &[Row]) -> bool {
    let fits = |(heading, cell): (&Heading, &Range<usize>)| {
        let Some(amount) = Amount::at(tokens, cell.start) else { return false };
        let value = amount.number.value;
        match heading.unit {
            Some(unit) if amount.unit.is_some_and(|own| own.dimension() != unit.dimension()) => false,
            Some(Unit::Megahertz) => value >= 100.0 || !amount.number.is_whole() && value > 6.0 || value < 1.0,
            Some(unit) if unit.is_decibel() => value < 150.0,
            Some(Unit::Gigahertz | Unit::MilliwattPerCm2 | Unit::WattPerM2) => (0.0..300.0).contains(&value),
            _ => value >= 0.0,
        }
    };
    !rows.is_empty()
        && rows
            .iter()
            .all(|row| row.cells.len() >= headings.len() && headings.iter().rev().zip(row.cells.iter().rev()).all(fits))
}
