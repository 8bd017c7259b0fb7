//! Tells the rows of a quoted regulatory table from the device's own figures.

use super::Span;
use super::lex::{Amount, Gap, Kind, Symbol, Token, Tokens};
use crate::rules::{Cue, Rules};
use crate::units::{Distance, Frequency, Printed, Unit};

/// The regulatory tables that a report reprints.
#[derive(Debug, Default)]
pub struct Tables {
    pub levels: Vec<Vec<LevelRow>>,
    pub grids: Vec<Vec<GridCell>>,
    /// Every line that was taken for one of them.
    pub lines: Vec<Span>,
    /// The distances that head the last grid.
    distances: Vec<f64>,
}

/// A row of a table of limits by frequency range.
#[derive(Debug, Clone)]
pub struct LevelRow {
    pub from: Frequency,
    pub to: Frequency,
    pub cells: Vec<LevelCell>,
}

/// A limit of the form `coefficient × f^exponent`, or `f / coefficient`.
#[derive(Debug, Clone)]
pub struct LevelCell {
    pub coefficient: Printed,
    pub divides: bool,
    /// The exponents that the print may mean: several where a raised figure may have been lost.
    pub exponents: Vec<f64>,
    pub span: Span,
}

/// A power threshold in mW, in a table by frequency and distance.
#[derive(Debug, Clone)]
pub struct GridCell {
    pub frequency: Frequency,
    pub distance: Distance,
    pub value: Printed,
    pub span: Span,
}

impl Tables {
    pub fn is_empty(&self) -> bool {
        self.levels.iter().all(|rows| rows.len() < 2) && self.grids.iter().all(Vec::is_empty)
    }

    /// Takes a line or table row if it belongs to a quoted table. `keeps_squares` says whether raised figures survive.
    pub(super) fn take(&mut self, rules: &Rules, line: Tokens<'_>, span: &Span, keeps_squares: bool) -> bool {
        let is_taken =
            line.all.iter().any(|token| token.number().is_some()) && self.take_line(rules, line, span, keeps_squares);
        self.lines.extend(is_taken.then(|| span.at(line.bytes())));
        is_taken
    }

    fn take_line(&mut self, rules: &Rules, line: Tokens<'_>, span: &Span, keeps_squares: bool) -> bool {
        if let Some(row) = level_row(rules, line, span, keeps_squares) {
            match self.levels.last_mut() {
                Some(rows) if rows.last().is_some_and(|last| last.from < row.from) => rows.push(row),
                _ => self.levels.push(vec![row]),
            }
            return true;
        }
        let numbers: Vec<_> = (0..line.all.len()).filter_map(|index| Amount::at(line, index)).collect();
        if is_ruler(&numbers) {
            self.distances = numbers.iter().map(|it| it.unit.map_or(it.number.value, |_| it.base())).collect();
            self.grids.push(Vec::new());
            return true;
        }
        self.take_grid_row(&numbers, line, span).is_some() || is_grid_row(&numbers) || is_low_power_row(&numbers, line)
    }

    fn take_grid_row(&mut self, numbers: &[Amount], line: Tokens<'_>, span: &Span) -> Option<()> {
        let (frequency, values) = numbers.split_first()?;
        let is_row =
            values.len() >= 4 && values.iter().all(|it| it.number.is_whole()) && frequency.number.value >= 100.0;
        let grid = self.grids.last_mut().filter(|_| is_row && values.len() == self.distances.len())?;
        grid.extend(values.iter().zip(&self.distances).map(|(value, mm)| GridCell {
            frequency: Frequency::from_mhz(frequency.number.value),
            distance: Distance::from_mm(*mm),
            value: value.number,
            span: span.at(value.bytes(line)),
        }));
        Some(())
    }
}

/// Evenly rising distances: 5, 10, 15, 20, 25.
fn is_ruler(numbers: &[Amount]) -> bool {
    let steps: Vec<f64> = numbers.array_windows().map(|[one, next]| next.number.value - one.number.value).collect();
    steps.len() >= 3
        && [5.0, 10.0].iter().any(|step| steps.iter().all(|it| it == step))
        && numbers[0].number.value % 5.0 == 0.0
}

/// A row of a table of thresholds whose distances could not be read: a tabulated frequency, then rising powers.
fn is_grid_row(numbers: &[Amount]) -> bool {
    const TABULATED_MHZ: [f64; 13] =
        [150.0, 300.0, 450.0, 835.0, 900.0, 1500.0, 1900.0, 2450.0, 3500.0, 3600.0, 5200.0, 5400.0, 5800.0];
    let [frequency, powers @ ..] = numbers else { return false };
    let are_rising = powers.array_windows().all(|[one, next]| one.number.value < next.number.value);
    TABULATED_MHZ.contains(&frequency.base())
        && powers.len() >= 5
        && are_rising
        && powers.iter().all(|it| it.number.is_whole())
}

/// A row of the table in EN 62479 Annex A: a SAR limit, its mass, and their product.
fn is_low_power_row(numbers: &[Amount], line: Tokens<'_>) -> bool {
    let [.., sar, mass, power] = numbers else { return false };
    let (sar, mass, power) = (sar.number.value, mass.number.value, power.number.value);
    line.cues().any(&[Cue::General, Cue::Occupational])
        && [1.0, 10.0].contains(&mass)
        && sar * mass == power
        && sar > 1.0
}

fn level_row(rules: &Rules, line: Tokens<'_>, span: &Span, keeps_squares: bool) -> Option<LevelRow> {
    let start = line.all.iter().take(3).position(|token| token.number().is_some())?;
    let mut range = Amount::or_range_at(line, start)?;
    // The dash of the range may have been lost.
    if let Some(end) =
        Amount::at(line, range.tokens.end).filter(|end| range.until.is_none() && end.number.value >= 1500.0)
    {
        (range.until, range.tokens.end) = (Some(end.number.value), end.tokens.end);
    }
    let unit = range.unit.unwrap_or(Unit::Megahertz);
    let (from, to) = (unit.to_base(range.number.value), unit.to_base(range.until?));
    let rest = line.part(range.tokens.end..line.all.len());
    let is_foreign = |token: &Token| token.unit().is_some_and(|unit| unit.is_decibel()) || token.cues().has(Cue::Pass);
    let is_rule_edge = |mhz| rules.quotes(mhz, Some(Unit::Megahertz));
    let is_rule = unit.dimension() == crate::units::Dimension::Frequency
        && to >= 1.9 * from
        && (is_rule_edge(from) && is_rule_edge(to) || to < 0.2);
    if !is_rule || rest.all.iter().any(is_foreign) || rest.all.iter().filter(|token| token.is_word()).count() > 8 {
        return None;
    }
    let cells = rest.all.chunk_by(|one, next| !starts_cell(one, next));
    // A raised figure that has come loose from its f leaves the row in doubt.
    let is_loose = |all: &[Token]| matches!(rest.text.get(Tokens { all, ..rest }.bytes()), Some("2" | "1/2" | "0.5"));
    let is_broken = cells
        .clone()
        .zip(cells.clone().skip(1))
        .any(|(cell, next)| is_loose(next) && (next.len() > 1 || cell.last().is_some_and(|it| it.is(Symbol::Close))));
    let cells = cells.filter(|_| !is_broken);
    let cells: Vec<_> = cells.filter_map(|all| level_cell(Tokens { all, ..rest }, span, keeps_squares)).collect();
    // A device's row may start with such a range too, and then most of its numbers are in no rulebook.
    let is_foreign = |cell: &&LevelCell| {
        cell.exponents == [0.0]
            && !rules.quotes(cell.coefficient.value, None)
            && ![6.0, 30.0, 2.0, 10.0].contains(&cell.coefficient.value)
    };
    (cells.iter().filter(is_foreign).count() < 3 || to <= 0.2).then_some(LevelRow {
        from: Frequency::from_mhz(from),
        to: Frequency::from_mhz(to),
        cells,
    })
}

fn starts_cell(previous: &Token, token: &Token) -> bool {
    let is_complete = previous.ends_operand() || previous.is_word() || previous.kind == Kind::Name;
    let is_exponent = previous.is_word()
        && token.number().is_some_and(|it| {
            [0.25, 0.3417, 0.5, 0.6834, 2.0].contains(&it.value) || it.value == 1.0 && it.digits == 1
        });
    let opens =
        token.number().is_some() || token.kind == Kind::Name || token.is(Symbol::Open) || token.is(Symbol::Times);
    token.gap >= Gap::Wide || token.gap == Gap::Space && is_complete && opens && !is_exponent
}

/// Reads `614`, `824/f`, `*(180/f²)`, `f/1500` or `0.0128 R²f`.
fn level_cell(cell: Tokens<'_>, span: &Span, keeps_squares: bool) -> Option<LevelCell> {
    let printed = cell.text.get(cell.bytes())?.to_lowercase().replace('ƒ', "f").replace("√f", "f0.5");
    let plain: String = printed.chars().filter(|character| !" \n*()^×x·".contains(*character)).collect();
    let plain = plain.trim_end_matches('.').replace("f1/2", "f0.5");
    // The comma of 1,375·√f is a decimal one, and that of 1,842/f or 1,920·R² is not.
    let may_group = !plain.contains("f0") || plain.contains("r2");
    let plain = plain.replace("r2", "");
    let number = |text: &str| {
        let is_grouped =
            may_group && text.split_once(',').is_some_and(|(whole, group)| whole != "0" && group.len() == 3);
        Printed::parse(&text.replace(',', if is_grouped { "" } else { "." }))
    };
    let exponent = |text: &str| if text.is_empty() { Some(1.0) } else { number(text).map(|it| it.value) };
    let (coefficient, divides, exponents) = match plain.split_once('f') {
        None => (number(&plain)?, false, vec![0.0]),
        Some(("", divisor)) => (number(divisor.strip_prefix('/')?)?, true, vec![1.0]),
        Some((coefficient, raised)) => {
            let (coefficient, sign) = coefficient.strip_suffix('/').map_or((coefficient, 1.0), |above| (above, -1.0));
            let lost: &[f64] =
                if raised.is_empty() && !keeps_squares { &[2.0, 0.5, 0.25, 0.3417, 0.6834] } else { &[] };
            (number(coefficient)?, false, [&[exponent(raised)?], lost].concat().iter().map(|it| it * sign).collect())
        }
    };
    Some(LevelCell { coefficient, divides, exponents, span: span.at(cell.bytes()) })
}

/// Whether a text shows its squares, and has none astray on a line of their own.
pub fn keeps_squares(text: &str) -> bool {
    let is_stray = |line: &str| line.contains('2') && line.split_whitespace().all(|word| word == "2");
    (text.contains("m2") || text.contains("m^2")) && !text.lines().any(is_stray)
}
