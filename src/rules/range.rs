//! The ranges of frequency and distance in which an entry holds.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::units::{Distance, Frequency};

/// Relative slack for comparisons, so that a change of unit cannot move a value across an edge.
const SLACK: f64 = 1e-9;

/// `value ≤ bound`, blind to floating-point noise.
pub fn at_most(value: f64, bound: f64) -> bool {
    value <= bound + bound.abs() * SLACK
}

/// A closed range, in MHz or mm.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<f64>", into = "[f64; 2]")]
pub struct Range {
    pub from: f64,
    pub to: f64,
}

impl Default for Range {
    fn default() -> Self {
        Self { from: 0.0, to: f64::INFINITY }
    }
}

impl TryFrom<Vec<f64>> for Range {
    type Error = &'static str;

    fn try_from(ends: Vec<f64>) -> Result<Self, Self::Error> {
        match ends[..] {
            [from, to] if 0.0 <= from && from <= to => Ok(Self { from, to }),
            _ => Err("a range is [from, to] with 0 ≤ from ≤ to"),
        }
    }
}

impl From<Range> for [f64; 2] {
    fn from(range: Range) -> Self {
        [range.from, range.to]
    }
}

impl Range {
    pub fn point(value: f64) -> Self {
        Self { from: value, to: value }
    }

    pub fn contains(self, value: f64) -> bool {
        at_most(self.from, value) && at_most(value, self.to)
    }

    pub fn admit_frequency(self, frequency: Frequency) -> Result<(), NotApplicable> {
        match frequency.mhz() {
            mhz if self.contains(mhz) => Ok(()),
            mhz if mhz < self.from => Err(NotApplicable::FrequencyBelow(Frequency::from_mhz(self.from))),
            _ => Err(NotApplicable::FrequencyAbove(Frequency::from_mhz(self.to))),
        }
    }

    pub fn admit_distance(self, distance: Distance) -> Result<(), NotApplicable> {
        match distance.mm() {
            mm if self.contains(mm) => Ok(()),
            mm if mm < self.from => Err(NotApplicable::CloserThan(Distance::from_mm(self.from))),
            _ => Err(NotApplicable::FartherThan(Distance::from_mm(self.to))),
        }
    }
}

/// Why a method or limit does not apply. Each variant holds the edge that was crossed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum NotApplicable {
    FrequencyBelow(Frequency),
    FrequencyAbove(Frequency),
    CloserThan(Distance),
    FartherThan(Distance),
    /// At this distance or beyond, where the range leaves out its end.
    NotCloserThan(Distance),
    /// Inside λ/2π.
    NearField(Distance),
    /// Closer than the distance below which SAR governs.
    Portable(Distance),
    /// Only an antenna that is excluded from SAR testing may have its SAR estimated.
    NotExcluded,
    /// Closed to medical implants.
    Implant,
    /// The rulebook has no table for this quantity and tier.
    NoTable,
}

impl fmt::Display for NotApplicable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::FrequencyBelow(edge) => write!(f, "the frequency is below {edge}"),
            Self::FrequencyAbove(edge) => write!(f, "the frequency is above {edge}"),
            Self::CloserThan(edge) => write!(f, "the distance is under {edge}"),
            Self::FartherThan(edge) => write!(f, "the distance is over {edge}"),
            Self::NotCloserThan(edge) => write!(f, "the distance is {edge} or more"),
            Self::NearField(edge) => write!(f, "the distance is under λ/2π = {}", edge.rounded()),
            Self::Portable(edge) => write!(f, "SAR governs at distances under {edge}"),
            Self::NotExcluded => f.write_str("the transmitter is not excluded from SAR testing"),
            Self::Implant => f.write_str("an implant may not use it"),
            Self::NoTable => f.write_str("the rulebook has no such limit"),
        }
    }
}
