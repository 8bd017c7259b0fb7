//! The ways in which a figure comes to be wrong.

use std::fmt;

use crate::rules::Role;
use crate::units::{Dimension, Interval, Printed, Unit};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slip {
    /// The sums are right and the method is wrong. A spreadsheet repeats such a slip in every row.
    Method(&'static str),
    /// It follows from another figure of this role than its own.
    OtherInput(Role),
    /// The number is right in this unit.
    OtherUnit(Unit),
    DecimalShift(i32),
    SwappedDigits,
    SignLost,
}

impl Slip {
    /// The slip of the pen that makes a right value into the printed one. A unit that was guessed is not the author's.
    pub fn of_pen(right: Interval, printed: Printed, unit: Unit, is_unit_printed: bool) -> Option<Self> {
        let gives = |unit: Unit, printed: Interval| printed.map(|value| unit.to_base(value)).meets(right);
        let number = printed.as_result();
        let is_confused = |other: &Unit| match (unit, other) {
            (Unit::Dbi | Unit::Dbd, _) => matches!(other, Unit::Dbi | Unit::Dbd),
            (_, Unit::Dbw) => unit == Unit::Dbm,
            _ if unit.dimension() == Dimension::Ratio => matches!(other, Unit::Percent | Unit::Numeric),
            _ => !matches!(other, Unit::Inch | Unit::Foot | Unit::Kilowatt | Unit::Nanowatt | Unit::RootGigahertz),
        };
        let other_unit = unit.dimension().units().filter(is_confused).find(|other| gives(*other, number));
        let shift = [1, -1, 2, -2, 3, -3].into_iter().find(|places| gives(unit, number / 10_f64.powi(*places)));
        let is_swapped = printed.digits >= 3 && printed.transpositions().any(|other| gives(unit, other.as_result()));
        (other_unit.filter(|_| is_unit_printed).map(Self::OtherUnit))
            .or(shift.map(Self::DecimalShift))
            .or((unit.is_decibel() && gives(unit, -number)).then_some(Self::SignLost))
            .or(is_swapped.then_some(Self::SwappedDigits))
            .filter(|_| printed.digits > 0)
    }
}

impl fmt::Display for Slip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Method(cause) => f.write_str(cause),
            Self::OtherInput(role) => write!(f, "it was computed with another {}", role.name()),
            Self::OtherUnit(Unit::Numeric) => f.write_str("the figure is a plain ratio"),
            Self::OtherUnit(unit) => write!(f, "the figure is in {}", unit.symbol()),
            Self::DecimalShift(1 | -1) => f.write_str("the decimal point moved one place"),
            Self::DecimalShift(places) => write!(f, "the decimal point moved {} places", places.abs()),
            Self::SwappedDigits => f.write_str("two digits are swapped"),
            Self::SignLost => f.write_str("the sign was lost"),
        }
    }
}
