//! How the columns and tables of a report fare, step by step.

use std::collections::{HashMap, HashSet};

use super::Step;
use crate::annotated::{Device, Figure, FigureId, Origin, Record, Role};

#[derive(Debug, Default)]
pub struct Tally {
    columns: HashMap<(Origin, Role), Column>,
    tables: HashMap<usize, Table>,
}

/// How the rows of one column fare.
#[derive(Debug, Default)]
pub struct Column {
    pub holding: usize,
    failing: usize,
    /// For each row that fails without a telling slip, the logarithm of its error.
    errors: Vec<f64>,
    /// The primary powers from which its rows hold.
    powers: HashSet<FigureId>,
}

/// How the columns of one table fare.
#[derive(Debug, Default)]
struct Table {
    sound_columns: usize,
    /// The role of each column that mostly fails.
    failing: Vec<Role>,
    /// The most figures in a row.
    width: usize,
}

impl Column {
    pub fn is_sound(&self) -> bool {
        self.holding >= self.failing
    }

    /// Its rows are off, each by another factor. An author's mistakes are few or regular, so it was misread.
    pub fn is_misread(&self) -> bool {
        let is_regular = self.errors.array_windows().all(|[one, next]| (one - next).abs() < 0.03);
        let are_all_off = self.holding == 0 && self.errors.len() >= 2 && 2 * self.errors.len() > self.failing;
        !is_regular && (are_all_off || self.errors.len() >= 3 && 3 * self.errors.len() > self.holding)
    }

    /// Whether all its rows but one follow from this one power.
    pub fn follows_from(&self, power: FigureId) -> bool {
        self.holding >= 2 && self.failing == 1 && self.powers.iter().eq([&power])
    }
}

impl Tally {
    pub fn of(device: &Device, steps: &[&Step<'_>]) -> Self {
        let mut tally = Self::default();
        for step in steps {
            tally.count(&device[step.figure], step);
        }
        for ((origin, role), column) in &tally.columns {
            let Origin::Column { table, .. } = origin else { continue };
            let table = tally.tables.entry(*table).or_default();
            if column.is_sound() { table.sound_columns += 1 } else { table.failing.push(*role) }
        }
        for record in &device.records {
            if let Some(table) = record.table.and_then(|table| tally.tables.get_mut(&table)) {
                table.width = table.width.max(record.figures.len());
            }
        }
        tally
    }

    fn count(&mut self, figure: &Figure, step: &Step<'_>) {
        // One digit is too easily met.
        if !figure.is_in_table() || step.holds() && figure.number.digits < 2 {
            return;
        }
        let column = self.columns.entry((figure.origin, figure.role)).or_default();
        if step.holds() {
            column.holding += 1;
            column.powers.extend(step.way.power.as_ref().map(|term| term.root.0));
        } else {
            column.failing += 1;
            column.errors.extend((!step.is_slip_telling).then(|| (figure.base() / step.way.value.nominal).ln()));
        }
    }

    pub fn column_of(&self, figure: &Figure) -> Option<&Column> {
        self.columns.get(&(figure.origin, figure.role))
    }

    /// Whether a row's figures seem to stand under the wrong headings, given how many of them hold.
    ///
    /// An author goes wrong in a column or two. Where the columns were guessed, the table has to bear the guess out,
    /// and a row that is short of cells has to do so by itself.
    pub fn is_misread(&self, row: &Record, holding: usize) -> bool {
        let Some(table) = row.table.and_then(|table| self.tables.get(&table)) else { return false };
        let is_unproven =
            table.failing.len() >= 2 || table.sound_columns == 0 || row.figures.len() < table.width && holding < 2;
        table.failing.iter().collect::<HashSet<_>>().len() >= 3 || row.is_guessed && is_unproven
    }
}
