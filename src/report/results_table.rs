//! The table of results: what each evaluation and sum started from, and its stated against its recomputed value.

use serde::Serialize;

use super::printable;
use super::wording::{self, number};
use crate::outcome::{Audit, Evaluation, Location, Sum, Value};

/// In the order of the table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Radio,
    Frequency,
    Method,
    Power,
    Gain,
    Eirp,
    Duty,
    Distance,
    Stated,
    Recomputed,
    Limit,
    /// That of the three before it, where it differs from row to row.
    Unit,
    Share,
    Margin,
    Result,
}

/// Its text is printable.
#[derive(Debug, Default)]
pub struct ResultsTable<'a> {
    pub headings: Vec<Heading>,
    pub rows: Vec<Row<'a>>,
}

#[derive(Debug, Serialize)]
pub struct Heading {
    #[serde(skip)]
    pub column: Column,
    pub title: &'static str,
    /// That of every cell below. Where they differ, each cell has its own.
    pub unit: Option<String>,
    pub is_numeric: bool,
}

#[derive(Debug)]
pub struct Row<'a> {
    pub cells: Vec<String>,
    pub location: &'a Location,
    pub fails: bool,
}

/// Text, and its unit if it has one.
type Cell = (String, String);

impl<'a> ResultsTable<'a> {
    /// Without the columns that would be empty throughout.
    pub fn of(audit: &'a Audit) -> Self {
        let evaluations = audit.evaluations.iter().map(|it| (&it.location, it.passes == Some(false)));
        let rows = evaluations.chain(audit.sums.iter().map(|sum| (&sum.location, !sum.passes)));
        let rows = rows.map(|(location, fails)| Row { cells: Vec::new(), location, fails }).collect();
        let mut table = Self { headings: Vec::new(), rows };
        let cells = |column: Column| {
            let evaluations = audit.evaluations.iter().map(|evaluation| column.of_evaluation(evaluation));
            Vec::from_iter(evaluations.chain(audit.sums.iter().map(|sum| column.of_sum(sum))))
        };
        let units = Vec::from_iter(cells(Column::Unit).into_iter().map(|cell| cell.unwrap_or_default().0));
        let has_one_unit = units.windows(2).all(|pair| pair[0] == pair[1]);
        for (column, title) in Column::ALL {
            let mut cells = cells(column);
            match column {
                Column::Unit if has_one_unit => continue,
                Column::Stated | Column::Recomputed | Column::Limit if !has_one_unit => {
                    let filled = cells.iter_mut().zip(&units).filter_map(|(cell, unit)| Some((cell.as_mut()?, unit)));
                    filled.filter(|((_, own), unit)| own == *unit).for_each(|((_, own), _)| own.clear());
                }
                _ => {}
            }
            table.push(column, title, cells);
        }
        table
    }

    fn push(&mut self, column: Column, title: &'static str, cells: Vec<Option<Cell>>) {
        let mut units = cells.iter().flatten().map(|(_, unit)| unit.clone());
        let Some(first) = units.next() else { return };
        let unit = (!first.is_empty() && units.all(|unit| unit == first)).then_some(first);
        for (row, cell) in self.rows.iter_mut().zip(cells) {
            let (text, own) = cell.unwrap_or_default();
            row.cells.push(printable(&if unit.is_some() || own.is_empty() { text } else { format!("{text} {own}") }));
        }
        let is_numeric = !matches!(column, Column::Radio | Column::Method | Column::Unit | Column::Result);
        self.headings.push(Heading { column, title, unit, is_numeric });
    }

    /// For a screen that cannot hold them all.
    #[cfg(not(target_family = "wasm"))]
    pub fn remove(&mut self, column: Column) {
        if let Some(index) = self.headings.iter().position(|heading| heading.column == column) {
            self.headings.remove(index);
            self.rows.iter_mut().for_each(|row| drop(row.cells.remove(index)));
        }
    }
}

impl Column {
    const ALL: [(Self, &str); 15] = [
        (Self::Radio, "Radio"),
        (Self::Frequency, "MHz"),
        (Self::Method, "Method"),
        (Self::Power, "Power"),
        (Self::Gain, "Gain"),
        (Self::Eirp, "EIRP"),
        (Self::Duty, "Duty"),
        (Self::Distance, "Distance"),
        (Self::Stated, "Stated"),
        (Self::Recomputed, "Recomputed"),
        (Self::Limit, "Limit"),
        (Self::Unit, "Unit"),
        (Self::Share, "Of limit"),
        (Self::Margin, "Margin"),
        (Self::Result, "Result"),
    ];

    fn of_evaluation(self, evaluation: &Evaluation) -> Option<Cell> {
        let quantity = |value: Option<f64>, unit: &str| Some((number(value?, 4), unit.to_owned()));
        match self {
            Self::Radio => evaluation.radio.clone().map(plain),
            Self::Frequency => evaluation.frequency_mhz.map(|mhz| plain(number(mhz, 6))),
            Self::Method => Some(plain(evaluation.method.clone())),
            Self::Power => quantity(evaluation.power_mw, "mW"),
            // Adding zero turns -0 into 0.
            Self::Gain => quantity(evaluation.gain_dbi.map(|dbi| (dbi * 100.0).round() / 100.0 + 0.0), "dBi"),
            // Beside a power and a gain, it would say nothing new.
            Self::Eirp => quantity(evaluation.eirp_mw.filter(|_| evaluation.power_mw.is_none()), "mW"),
            Self::Duty => quantity(evaluation.duty_cycle.map(|duty| 100.0 * duty), "%"),
            Self::Distance => match evaluation.distance_mm? {
                mm if mm < 100.0 => quantity(Some(mm), "mm"),
                mm => quantity(Some(mm / 10.0), "cm"),
            },
            Self::Stated => evaluation.stated.as_ref().map(|value| stated(value, &evaluation.location.text)),
            Self::Recomputed => evaluation.recomputed.as_ref().map(computed),
            Self::Limit => evaluation.limit.as_ref().map(computed),
            Self::Unit => {
                Some(plain(wording::unit(&evaluation.recomputed.as_ref().or(evaluation.stated.as_ref())?.unit)))
            }
            Self::Share => evaluation.ratio.map(wording::share).map(plain),
            Self::Margin => margin(evaluation.ratio?),
            Self::Result => Some(result(evaluation.passes)),
        }
    }

    fn of_sum(self, sum: &Sum) -> Option<Cell> {
        match self {
            Self::Radio => Some(plain(wording::radios_of(sum))),
            Self::Method => Some(plain(wording::method_of(sum))),
            Self::Stated => Some(match &sum.stated {
                Some(value) => stated(value, &sum.location.text),
                None => plain("none".to_owned()),
            }),
            Self::Recomputed => Some(computed(&sum.recomputed)),
            Self::Limit => Some(computed(&sum.limit)),
            Self::Unit => Some(plain(wording::unit(&sum.recomputed.unit))),
            Self::Share => Some(plain(wording::share(sum.ratio))),
            Self::Margin => margin(sum.ratio),
            Self::Result => Some(result(Some(sum.passes))),
            Self::Frequency | Self::Power | Self::Gain | Self::Eirp | Self::Duty | Self::Distance => None,
        }
    }
}

fn plain(text: String) -> Cell {
    (text, String::new())
}

fn computed(value: &Value) -> Cell {
    (number(value.value, wording::COMPUTED_DIGITS), wording::unit(&value.unit))
}

/// With the zeros that the report prints, where `printed` starts with that very number.
fn stated(value: &Value, printed: &str) -> Cell {
    /// More than a report prints, so that its own figures appear whole.
    const DIGITS: usize = 8;
    let digits = printed.split(|character: char| !character.is_ascii_digit() && character != '.').next();
    let as_printed = digits.filter(|digits| digits.parse() == Ok(value.value));
    (as_printed.map_or_else(|| number(value.value, DIGITS), str::to_owned), wording::unit(&value.unit))
}

/// How far the power could rise before it meets the limit.
fn margin(ratio: f64) -> Option<Cell> {
    (ratio > 0.0).then(|| (format!("{:.1}", 10.0 * ratio.recip().log10()), "dB".to_owned()))
}

fn result(passes: Option<bool>) -> Cell {
    plain(passes.map_or("unknown", |passes| if passes { "pass" } else { "FAIL" }).to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::examples;

    fn lines(audit: &Audit) -> Vec<String> {
        let table = ResultsTable::of(audit);
        let headings = table.headings.iter().map(|it| format!("{} {}", it.title, it.unit.as_deref().unwrap_or("")));
        let headings = headings.map(|heading| heading.trim().to_owned()).collect::<Vec<_>>().join("|");
        [headings].into_iter().chain(table.rows.iter().map(|row| row.cells.join("|"))).collect()
    }

    #[test]
    fn a_row_shows_its_inputs_and_a_shared_unit_stands_in_the_heading() {
        let expected = [
            "Radio|MHz|Method|Power mW|Gain dBi|Distance cm|Stated mW/cm²|Recomputed mW/cm²|Limit mW/cm²|Of limit|\
             Margin dB|Result",
            "802.11g|2437|mpe|50.12|2|20|0.15800|0.0158|1|1.6 %|18.0|pass",
        ];
        assert_eq!(lines(&examples::faulty()), expected);
    }

    #[test]
    fn a_sum_is_a_row_and_can_fail() {
        let audit = Audit { sums: vec![examples::sum(1.25)], ..examples::faulty() };
        let expected = [
            "802.11g|2437|mpe|50.12|2|20|0.15800|0.0158|1|mW/cm²|1.6 %|18.0|pass",
            "802.11g + LTE||sum, FCC||||none|1.25|1||125 %|-1.0|FAIL",
        ];
        assert_eq!(lines(&audit)[1..], expected);
        assert!(ResultsTable::of(&audit).rows[1].fails);
    }

    #[test]
    fn a_stated_value_keeps_its_printed_zeros() {
        let value = Value { value: 0.62, unit: "W/m2".to_owned() };
        assert_eq!(["0.620", "0.620W/m^2", "6.2E-1"].map(|text| stated(&value, text).0), ["0.620", "0.620", "0.62"]);
    }
}
