//! Which way a table runs, and which of its rows are headings, figures or words.

use super::cell::Cell;
use super::grid::Grid;
use crate::read::label::NOUNS;
use crate::read::radio;
use crate::rules::Cue;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Orientation {
    /// Headings on top, and a row for each transmitter.
    Upright,
    /// Headings on the left, and a column for each transmitter.
    Transposed,
    /// Keys with their values.
    List,
    /// Figures alone, as when a table goes on from the page before.
    Headless,
}

/// Rows under one set of headings.
#[derive(Debug, Default)]
pub struct Part {
    pub headings: Vec<usize>,
    /// Each row, and whether it holds figures.
    pub body: Vec<(usize, bool)>,
}

impl Orientation {
    pub fn of(grid: &Grid) -> Self {
        let rows = || 0..grid.rows();
        let with_values = rows().filter(|row| values(grid, *row) > 0).count();
        let keyed: Vec<_> = rows().filter_map(|row| Some((row, key(grid, row)?))).collect();
        let mut kinds: Vec<_> = keyed.iter().map(|(_, key)| (key.cues & NOUNS, key.units())).collect();
        kinds.dedup();
        let parts = Part::all(grid);
        let headed = parts.iter().map(|part| part.headed_columns(grid)).max().unwrap_or(0);
        // A product's description is mostly words, which are no headings.
        let is_description = headed <= 1 && grid.columns() <= 3 && parts.iter().any(|part| part.headings.len() > 3);
        let is_keyed = kinds.len() > headed && (headed == 0 || 5 * keyed.len() >= 3 * with_values);
        let series = keyed.iter().filter(|(row, _)| is_series(grid, *row)).count();
        match headed {
            _ if is_keyed && series >= 2 && 2 * series >= keyed.len() => Self::Transposed,
            _ if is_keyed || is_description || with_values == 0 && rows().all(|row| labels(grid, row) < 3) => {
                Self::List
            }
            0 if with_values > 0 => Self::Headless,
            _ => Self::Upright,
        }
    }
}

impl Part {
    pub fn all(grid: &Grid) -> Vec<Self> {
        let least_values = (0..grid.rows()).map(|row| values(grid, row)).max().unwrap_or(0).clamp(1, 2);
        let (mut parts, mut part, mut has_data) = (Vec::new(), Self::default(), false);
        for row in 0..grid.rows() {
            let (values, labels) = (values(grid, row), labels(grid, row));
            // A raised 2 that the conversion to text put on a line of its own.
            let is_stray = grid.cells_in(row).all(|cell| cell.span.text() == "2");
            let is_units = grid.cells_in(row).filter(|cell| cell.is_only_units()).count() >= 2 && values == 0;
            let is_data = if has_data {
                values > 0 && values + 1 >= labels
            } else {
                values >= least_values
                    && values > labels
                    && !grid.cells_in(row).filter(|cell| cell.is_value()).all(Cell::is_setting)
            };
            if is_data && !is_stray {
                part.body.push((row, true));
                has_data = true;
            } else if is_banner(grid, row) || has_data && labels < 2 {
                part.body.push((row, false));
            } else {
                // The units of a transposed table may follow its figures.
                if has_data && !(is_units && row + 2 >= grid.rows()) {
                    parts.push(std::mem::take(&mut part));
                    has_data = false;
                }
                part.headings.push(row);
            }
        }
        parts.push(part);
        parts
    }

    pub fn has_labels(&self, grid: &Grid) -> bool {
        self.headings.iter().any(|row| labels(grid, *row) > 0)
    }

    /// How many columns have both a heading that names something and figures.
    fn headed_columns(&self, grid: &Grid) -> usize {
        let is_headed = |column: &usize| {
            let mut data =
                self.body.iter().filter(|(_, is_data)| *is_data).filter_map(|(row, _)| grid.cell(*row, *column));
            self.headings.iter().filter_map(|row| grid.cell(*row, *column)).any(Cell::is_label)
                && data.any(Cell::is_value)
        };
        (0..grid.columns()).filter(is_headed).count()
    }
}

/// Lists that stand next to each other, each with the same keys.
pub fn side_by_side(grid: &Grid) -> Option<Vec<Grid>> {
    let key = |row, column| {
        grid.cell(row, column)
            .filter(|cell| cell.cues.meets(NOUNS) && cell.amounts.first().is_none_or(|it| it.tokens.start > 0))
    };
    let repeats_key = |row: usize, column: usize| {
        key(row, 0).zip(key(row, column)).is_some_and(|(first, other)| first.id != other.id && first.cues == other.cues)
    };
    let starts_list = |column: &usize| {
        let rows = (0..grid.rows()).filter(|row| repeats_key(*row, *column)).count();
        rows >= 3 && 2 * rows > grid.rows()
    };
    let edges: Vec<usize> =
        std::iter::once(0).chain((1..grid.columns()).filter(starts_list)).chain([grid.columns()]).collect();
    (edges.len() > 2).then(|| edges.array_windows().map(|[from, to]| grid.part(*from..*to)).collect())
}

fn values(grid: &Grid, row: usize) -> usize {
    grid.cells_in(row).filter(|cell| cell.is_value()).count()
}

fn labels(grid: &Grid, row: usize) -> usize {
    grid.cells_in(row).filter(|cell| cell.is_label()).count()
}

/// The label that stands before the first value of a row.
fn key(grid: &Grid, row: usize) -> Option<&Cell> {
    let cells: Vec<_> = grid.cells_in(row).collect();
    let first_value = cells.iter().position(|cell| cell.is_value() || cell.amounts.len() > 1)?;
    cells[..first_value].iter().copied().find(|cell| cell.is_label())
}

/// Whether a row gives one quantity for several transmitters.
fn is_series(grid: &Grid, row: usize) -> bool {
    let cells: Vec<_> = grid.cells_in(row).skip_while(|cell| !cell.is_value()).collect();
    let units: Vec<_> = cells.iter().filter_map(|cell| cell.amounts.first()).map(|amount| amount.unit).collect();
    values(grid, row) >= 2
        && units.iter().all(|unit| *unit == units[0])
        && !cells.iter().any(|cell| cell.cues.meets(NOUNS))
}

/// One cell across the table, or a radio's name alone.
fn is_banner(grid: &Grid, row: usize) -> bool {
    let [cell] = grid.cells_in(row).collect::<Vec<_>>()[..] else { return false };
    let width = (0..grid.columns()).filter(|column| grid.cell(row, *column).is_some()).count();
    width > 2 && width == grid.columns()
        || radio::has_technology(cell.cues) && cell.units().is_empty()
        || !cell.is_label() && cell.cues.has(Cue::Band)
}
