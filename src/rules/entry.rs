//! The three kinds of entry in a rule file: a constant, a piecewise table and a grid.

use std::fmt;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

use super::range::{NotApplicable, Range};
use crate::units::{Distance, Frequency, Quantity, Unit};

/// How well an entry is sourced, the best first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Sourcing {
    /// Read in the authority's own text.
    Primary,
    /// Two or more independent sources agree.
    Secondary,
    SingleSource,
    /// Follows from other entries by arithmetic or by a reading of the text.
    Derived,
    /// Recalled, and seen in no source.
    Unverified,
}

impl fmt::Display for Sourcing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Primary => "primary",
            Self::Secondary => "secondary",
            Self::SingleSource => "single source",
            Self::Derived => "derived",
            Self::Unverified => "unverified",
        })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Regulator {
    Fcc,
    Ised,
    Eu,
}

impl Regulator {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fcc => "fcc",
            Self::Ised => "ised",
            Self::Eu => "eu",
        }
    }
}

/// Who is exposed.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Tier {
    /// The general population; uncontrolled.
    #[default]
    General,
    /// Workers; controlled.
    Occupational,
}

/// A value that a rulebook gives, with its authority.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Limit<'r, Q> {
    pub value: Q,
    pub clause: &'r str,
    pub sourcing: Sourcing,
}

impl<'r, Q> Limit<'r, Q> {
    pub fn map<R>(self, convert: impl FnOnce(Q) -> R) -> Limit<'r, R> {
        Limit { value: convert(self.value), clause: self.clause, sourcing: self.sourcing }
    }

    /// Combines two values under this one's clause. The result is only as well sourced as the weaker.
    pub fn with<P, R>(self, other: Limit<P>, combine: impl FnOnce(Q, P) -> R) -> Limit<'r, R> {
        Limit { sourcing: self.sourcing.max(other.sourcing), ..self.map(|value| combine(value, other.value)) }
    }
}

/// One number.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Constant {
    pub clause: String,
    pub sourcing: Sourcing,
    #[serde(default)]
    pub mhz: Range,
    #[serde(default)]
    pub mm: Range,
    #[serde(deserialize_with = "linear_unit")]
    pub unit: Unit,
    #[serde(deserialize_with = "positive")]
    value: f64,
}

impl Constant {
    /// The value, whatever the range.
    pub fn get<Q: Quantity>(&self) -> Limit<'_, Q> {
        Limit { value: Q::from_base(self.unit.to_base(self.value)), clause: &self.clause, sourcing: self.sourcing }
    }

    pub fn at<Q: Quantity>(&self, frequency: Frequency) -> Result<Limit<'_, Q>, NotApplicable> {
        self.mhz.admit_frequency(frequency).map(|()| self.get())
    }
}

/// A function of frequency, in rows that follow on from each other.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    pub clause: String,
    pub sourcing: Sourcing,
    /// Set when the table gives reference levels.
    pub limits: Option<Audience>,
    #[serde(default)]
    pub mm: Range,
    #[serde(deserialize_with = "linear_unit")]
    pub unit: Unit,
    #[serde(deserialize_with = "adjoining_rows")]
    pub rows: Vec<Row>,
}

/// Whose reference levels a table gives.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Audience {
    pub regulator: Regulator,
    pub tier: Tier,
    /// An older edition: right for the reports of its day, but never the current limit.
    #[serde(default)]
    pub superseded: bool,
}

/// coefficient × f^exponent / divisor, with f in MHz, in the table's unit.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Row {
    pub mhz: Range,
    #[serde(default = "one", deserialize_with = "positive")]
    pub coefficient: f64,
    #[serde(default, deserialize_with = "exponent")]
    pub exponent: f64,
    #[serde(default = "one", deserialize_with = "positive")]
    pub divisor: f64,
    /// Set where the row is sourced differently from its table.
    pub sourcing: Option<Sourcing>,
}

impl Table {
    pub fn mhz(&self) -> Range {
        let (first, last) = (self.rows.first(), self.rows.last());
        Range { from: first.map_or(0.0, |row| row.mhz.from), to: last.map_or(0.0, |row| row.mhz.to) }
    }

    /// The value at a frequency. An edge belongs to the row that starts there.
    pub fn at<Q: Quantity>(&self, frequency: Frequency) -> Result<Limit<'_, Q>, NotApplicable> {
        self.mhz().admit_frequency(frequency)?;
        self.all_at(frequency).last().ok_or(NotApplicable::NoTable)
    }

    /// The value of each row that includes the frequency: two at a shared edge.
    pub fn all_at<Q: Quantity>(&self, frequency: Frequency) -> impl Iterator<Item = Limit<'_, Q>> {
        let rows = self.rows.iter().filter(move |row| row.mhz.contains(frequency.mhz()));
        rows.map(move |row| self.by_row(row, frequency))
    }

    /// The value of the nearest row's formula, also outside the table's range.
    pub fn extended_to<Q: Quantity>(&self, frequency: Frequency) -> Limit<'_, Q> {
        let row = self.rows.iter().rfind(|row| super::at_most(row.mhz.from, frequency.mhz()));
        self.by_row(row.unwrap_or(&self.rows[0]), frequency)
    }

    /// What one row's formula gives, whether or not the frequency is in that row.
    pub fn by_row<Q: Quantity>(&self, row: &Row, frequency: Frequency) -> Limit<'_, Q> {
        let value = row.coefficient * frequency.mhz().powf(row.exponent) / row.divisor;
        let sourcing = row.sourcing.unwrap_or(self.sourcing);
        Limit { value: Q::from_base(self.unit.to_base(value)), clause: &self.clause, sourcing }
    }
}

/// Values by frequency and distance. The outer rows and columns also stand for what lies beyond them.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Grid {
    pub clause: String,
    pub sourcing: Sourcing,
    #[serde(default)]
    pub mhz: Range,
    #[serde(default)]
    pub mm: Range,
    #[serde(deserialize_with = "linear_unit")]
    pub unit: Unit,
    pub columns_mm: Vec<f64>,
    pub rows: Vec<GridRow>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GridRow {
    pub mhz: f64,
    pub values: Vec<f64>,
}

impl Grid {
    pub fn admit(&self, frequency: Frequency, distance: Distance) -> Result<(), NotApplicable> {
        self.mhz.admit_frequency(frequency).and(self.mm.admit_distance(distance))
    }

    /// Says what keeps the grid from being a rectangle of positive numbers on rising axes.
    pub(super) fn validate(&self) -> Result<(), String> {
        let rises = |axis: &[f64]| !axis.is_empty() && axis.is_sorted_by(|a, b| a < b) && all_positive(axis);
        if !rises(&self.columns_mm) || !rises(&self.rows.iter().map(|row| row.mhz).collect::<Vec<_>>()) {
            return Err("the distances of `columns_mm` and the frequencies of `rows` must be positive and rise".into());
        }
        let width = self.columns_mm.len();
        match self.rows.iter().find(|row| row.values.len() != width || !all_positive(&row.values)) {
            Some(row) => Err(format!("the row for {} MHz needs {width} positive values, one per column", row.mhz)),
            None => Ok(()),
        }
    }
}

fn one() -> f64 {
    1.0
}

fn all_positive(values: &[f64]) -> bool {
    values.iter().all(|value| value.is_finite() && *value > 0.0)
}

fn positive<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    let value = f64::deserialize(input)?;
    if all_positive(&[value]) { Ok(value) } else { Err(D::Error::custom("expected a positive, finite number")) }
}

fn exponent<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    let value = f64::deserialize(input)?;
    if value.abs() <= 10.0 { Ok(value) } else { Err(D::Error::custom("expected an exponent from -10 to 10")) }
}

fn linear_unit<'de, D: Deserializer<'de>>(input: D) -> Result<Unit, D::Error> {
    let spelling = String::deserialize(input)?;
    match Unit::parse(&spelling) {
        Some(unit) if unit.is_decibel() => Err(D::Error::custom("rule files take linear units, not decibels")),
        Some(unit) => Ok(unit),
        None => Err(D::Error::custom(format!("unknown unit {spelling:?}"))),
    }
}

fn adjoining_rows<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Row>, D::Error> {
    let rows = Vec::<Row>::deserialize(input)?;
    if rows.is_empty() {
        return Err(D::Error::custom("a table needs at least one row"));
    }
    match rows.array_windows().find(|[row, next]| row.mhz.to != next.mhz.from) {
        Some([row, next]) => Err(D::Error::custom(format!(
            "a row ends at {} MHz, but the next starts at {} MHz",
            row.mhz.to, next.mhz.from
        ))),
        None => Ok(rows),
    }
}
