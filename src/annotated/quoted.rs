//! Regulatory tables as a report reprints them.

use super::Span;
use crate::units::{Distance, Frequency, Printed};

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
