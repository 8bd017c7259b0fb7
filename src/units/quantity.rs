//! A type per physical quantity, so that dBm cannot be added to mW. Each holds its dimension's base unit.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Sub};

use super::Unit;

/// A quantity as a number of its dimension's base unit; see [`Unit::to_base`].
pub trait Quantity: Copy {
    fn from_base(value: f64) -> Self;
    fn base(self) -> f64;
}

impl Quantity for f64 {
    fn from_base(value: f64) -> Self {
        value
    }

    fn base(self) -> f64 {
        self
    }
}

macro_rules! quantity {
    ($(#[$doc:meta])* $name:ident { $($from:ident / $get:ident: $unit:ident),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, PartialOrd, serde::Serialize, serde::Deserialize)]
        pub struct $name(f64);

        impl $name {
            $(
                #[inline]
                pub fn $from(value: f64) -> Self {
                    Self(Unit::$unit.to_base(value))
                }

                #[inline]
                pub fn $get(self) -> f64 {
                    Unit::$unit.express(self.0)
                }
            )+
        }

        impl Quantity for $name {
            fn from_base(value: f64) -> Self {
                Self(value)
            }

            fn base(self) -> f64 {
                self.0
            }
        }

        impl Mul<f64> for $name {
            type Output = Self;

            fn mul(self, factor: f64) -> Self {
                Self(self.0 * factor)
            }
        }

        impl Div for $name {
            type Output = f64;

            fn div(self, other: Self) -> f64 {
                self.0 / other.0
            }
        }
    };
}

quantity!(Power { from_mw / mw: Milliwatt, from_watts / watts: Watt });
quantity!(
    /// A power ratio; for an antenna, relative to an isotropic radiator.
    Gain { from_numeric / numeric: Numeric, from_db / db: Db }
);
quantity!(Frequency { from_mhz / mhz: Megahertz, from_ghz / ghz: Gigahertz });
quantity!(Distance { from_mm / mm: Millimetre, from_cm / cm: Centimetre, from_metres / metres: Metre });
quantity!(PowerDensity { from_mw_per_cm2 / mw_per_cm2: MilliwattPerCm2 });
quantity!(ElectricField { from_v_per_m / v_per_m: VoltPerMetre });
quantity!(MagneticField { from_a_per_m / a_per_m: AmperePerMetre });
quantity!(
    /// Specific absorption rate.
    Sar { from_w_per_kg / w_per_kg: WattPerKg }
);

/// Quantities that add and compare on a linear scale.
macro_rules! additive {
    ($($name:ident),+) => {$(
        impl Add for $name {
            type Output = Self;

            fn add(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }
        }

        impl Sub for $name {
            type Output = Self;

            fn sub(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }
        }

        impl Sum for $name {
            fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.fold(Self(0.0), Add::add)
            }
        }
    )+};
}

additive!(Power, Distance, PowerDensity, Sar);

impl Power {
    #[inline]
    pub fn dbm(self) -> f64 {
        Unit::Dbm.express(self.0)
    }
}

impl PowerDensity {
    #[inline]
    pub fn from_w_per_m2(value: f64) -> Self {
        Self(Unit::WattPerM2.to_base(value))
    }
}

impl Distance {
    /// To four significant figures, for showing a computed distance.
    pub fn rounded(self) -> Self {
        Self(significant(self.0, 4))
    }

    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
}

impl Mul<Gain> for Power {
    type Output = Self;

    fn mul(self, gain: Gain) -> Self {
        Self(self.0 * gain.0)
    }
}

impl Div<Gain> for Power {
    type Output = Self;

    fn div(self, loss: Gain) -> Self {
        Self(self.0 / loss.0)
    }
}

/// Rounds to so many significant figures.
pub fn significant(value: f64, figures: usize) -> f64 {
    format!("{value:.*e}", figures.saturating_sub(1)).parse().unwrap_or(value)
}

/// Writes a base value to six significant figures, in the largest of `units` (smallest first) that keeps it from 1 up.
fn write_scaled(f: &mut fmt::Formatter, base: f64, units: [Unit; 3]) -> fmt::Result {
    let unit = units.into_iter().rfind(|unit| unit.express(base) >= 1.0).unwrap_or(units[0]);
    write!(f, "{} {}", significant(unit.express(base), 6), unit.symbol())
}

impl fmt::Display for Frequency {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_scaled(f, self.0, [Unit::Kilohertz, Unit::Megahertz, Unit::Gigahertz])
    }
}

impl fmt::Display for Distance {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_scaled(f, self.0, [Unit::Millimetre, Unit::Centimetre, Unit::Metre])
    }
}
