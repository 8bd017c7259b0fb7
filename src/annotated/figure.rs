//! One printed number, with its meaning, unit, precision and place.

use std::fmt;

use super::{Radio, Span};
use crate::rules::{Cue, Cues};
use crate::units::{Dimension, Interval, Printed, Unit};

/// A figure's number in its device. Numbers rise in reading order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FigureId(pub usize);

#[derive(Debug, Clone)]
pub struct Figure {
    pub role: Role,
    pub unit: Unit,
    pub number: Printed,
    /// The far end of a range such as 2402–2480 MHz or `< 0.01`, in the same unit.
    pub until: Option<f64>,
    /// What its heading or label says of it.
    pub cues: Cues,
    pub radio: Radio,
    pub origin: Origin,
    /// The figure that this one restates in another unit.
    pub twin: Option<FigureId>,
    /// Other ways to read it, for the arithmetic to choose from.
    pub alternatives: Vec<Reading>,
    /// The unit was guessed, so it cannot be the author's mistake.
    pub unit_is_guessed: bool,
    pub span: Span,
    pub heading: Option<Span>,
}

/// One way to read a figure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Reading {
    pub role: Role,
    pub unit: Unit,
    /// What the number is multiplied by, where a comma may be read in two ways.
    pub scale: f64,
}

/// The part that a figure plays in a calculation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Frequency,
    /// The separation from people.
    Distance,
    /// Any power of the transmitter, conducted or radiated; its cues say which.
    Power,
    Tolerance,
    Gain,
    Loss,
    Duty,
    /// The number of antennas that transmit at once, or the same in decibels.
    Antennas,
    /// A measured field strength from which the power is derived.
    Emission,
    MeasuringDistance,
    /// A power density or a field strength at the separation.
    Exposure,
    ExclusionValue,
    Sar,
    Splsr,
    SafeDistance,
    AllowedGain,
    /// A limit or threshold; its unit says of what.
    Limit,
    Ratio,
    Margin,
    Total,
    /// A number in a calculation whose part is not known.
    Unknown,
}

/// The kind of place where a figure stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Origin {
    Column {
        table: usize,
        column: usize,
    },
    Prose,
    /// In prose, as a bound or in passing: "within 20 cm".
    Aside,
    /// In a written-out expression.
    Operand,
    /// After the equals sign of a written-out expression.
    Outcome,
}

impl Role {
    /// Whether a figure in this role is what an evaluation arrives at.
    pub fn is_result(self) -> bool {
        matches!(self, Self::Exposure | Self::ExclusionValue | Self::Sar | Self::SafeDistance | Self::AllowedGain)
    }

    pub fn as_unit(self, unit: Unit) -> Reading {
        Reading { role: self, unit, scale: 1.0 }
    }
}

impl Figure {
    pub fn new(reading: Reading, number: Printed, origin: Origin, span: Span) -> Self {
        Self {
            role: reading.role,
            unit: reading.unit,
            number,
            until: None,
            cues: Cues::NONE,
            radio: Radio::default(),
            origin,
            twin: None,
            alternatives: Vec::new(),
            unit_is_guessed: false,
            span,
            heading: None,
        }
    }

    pub fn says(&self, cue: Cue) -> bool {
        self.cues.has(cue)
    }

    pub fn dimension(&self) -> Dimension {
        self.unit.dimension()
    }

    pub fn is_in_table(&self) -> bool {
        matches!(self.origin, Origin::Column { .. })
    }

    /// The printed value in the base unit.
    pub fn base(&self) -> f64 {
        self.unit.to_base(self.number.value)
    }

    /// What it stands for where a formula takes it in, in the base unit.
    pub fn as_input(&self) -> Interval {
        let printed = if self.is_setting() { Interval::exact(self.number.value) } else { self.number.as_input() };
        self.in_base(self.until.map_or(printed, |end| printed.including(end)))
    }

    /// What it stands for where a formula gives it, in the base unit.
    pub fn as_result(&self) -> Interval {
        let value = self.number.value;
        // A limit of "1" is no rounded 0.6.
        let is_bare_limit = self.role == Role::Limit && self.number.is_whole() && self.dimension() != Dimension::Power;
        let printed = if is_bare_limit {
            Interval::around(value, value * 0.97, (value + 0.5).min(value * 1.1))
        } else {
            self.number.as_result()
        };
        self.in_base(self.until.map_or(printed, |end| printed.including(end)))
    }

    fn in_base(&self, printed: Interval) -> Interval {
        printed.map(|value| self.unit.to_base(if self.unit.is_decibel() { value } else { value.max(0.0) }))
    }

    /// A setting is exact. What was measured or computed has been rounded.
    fn is_setting(&self) -> bool {
        let is_round = self.number.is_whole();
        match self.role {
            Role::Frequency | Role::Distance | Role::MeasuringDistance | Role::Tolerance => true,
            Role::Duty | Role::Antennas => is_round || self.number.digits <= 1,
            Role::Gain | Role::Loss => is_round && (self.unit.is_decibel() || self.number.value == 1.0),
            Role::Limit => is_round || self.number.digits <= 1,
            Role::Power if self.unit.is_decibel() => self.says(Cue::Target) || is_round && !self.says(Cue::Measured),
            Role::Power => self.unit == Unit::Watt && is_round,
            _ => false,
        }
    }

    /// Marks the unit as a guess, and offers the others in which such a figure is commonly written.
    pub fn guess_unit(&mut self) {
        let usual: &[Unit] = match (self.role, self.dimension()) {
            (Role::Gain, _) | (_, Dimension::Ratio) => &[],
            (_, Dimension::Power) => &[Unit::Milliwatt, Unit::Watt],
            (_, Dimension::Distance) => &[Unit::Millimetre, Unit::Centimetre, Unit::Metre],
            (_, Dimension::PowerDensity) => &[Unit::MilliwattPerCm2, Unit::WattPerM2],
            _ => &[],
        };
        self.alternatives =
            usual.iter().filter(|unit| **unit != self.unit).map(|unit| self.role.as_unit(*unit)).collect();
        self.unit_is_guessed = true;
    }

    /// Takes another reading, and keeps the present one as an alternative in its place.
    pub fn switch_to(&mut self, alternative: usize) {
        let Some(slot) = self.alternatives.get_mut(alternative) else { return };
        let present = Reading { role: self.role, unit: self.unit, scale: 1.0 / slot.scale };
        let reading = std::mem::replace(slot, present);
        (self.role, self.unit, self.number) = (reading.role, reading.unit, self.number.scaled(reading.scale));
    }

    /// What a reviewer would call it.
    pub fn name(&self) -> &'static str {
        match self.role {
            Role::Frequency => "frequency",
            Role::Distance => "distance",
            Role::Power if self.says(Cue::Eirp) => "EIRP",
            Role::Power if self.says(Cue::Erp) => "ERP",
            Role::Power if self.says(Cue::TuneUp) => "tune-up power",
            Role::Power if self.says(Cue::Average) => "average power",
            Role::Power => "power",
            Role::Tolerance => "tolerance",
            Role::Gain => "gain",
            Role::Loss => "loss",
            Role::Duty => "duty cycle",
            Role::Antennas => "antennas",
            Role::MeasuringDistance => "measuring distance",
            Role::Exposure if self.dimension() == Dimension::PowerDensity => "power density",
            Role::Emission | Role::Exposure => "field strength",
            Role::ExclusionValue => "exclusion value",
            Role::Sar => "estimated SAR",
            Role::Splsr => "SPLSR",
            Role::SafeDistance => "safe distance",
            Role::AllowedGain => "greatest allowed gain",
            Role::Limit if self.dimension() == Dimension::Power => "threshold",
            Role::Limit => "limit",
            Role::Ratio => "ratio",
            Role::Margin => "margin",
            Role::Total => "total",
            Role::Unknown => "result",
        }
    }
}

/// Reads as the number and its unit: `25.12 mW`.
impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain: f64 = format!("{:.9e}", self.number.value).parse().unwrap_or(self.number.value);
        match self.unit.symbol() {
            "" => write!(f, "{plain}"),
            symbol => write!(f, "{plain} {symbol}"),
        }
    }
}
