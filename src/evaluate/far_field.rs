//! The spherical far-field model of OET Bulletin 65, solved for each of its terms.

use std::f64::consts::PI;

use crate::rules::{Limit, Rules};
use crate::units::{Distance, ElectricField, Frequency, Gain, MagneticField, Power, PowerDensity};

/// The impedance of free space in ohms: the 377 of the reports, and the source of their 30.
const IMPEDANCE: f64 = 120.0 * PI;

/// The speed of light in metres per microsecond.
const LIGHT: f64 = 299.792_458;

/// S = EIRP / 4πR².
pub fn power_density(eirp: Power, distance: Distance) -> PowerDensity {
    PowerDensity::from_mw_per_cm2(eirp.mw() / (4.0 * PI * distance.cm().powi(2)))
}

/// R = √(EIRP / 4πS).
pub fn safe_distance(eirp: Power, limit: PowerDensity) -> Distance {
    Distance::from_cm((eirp.mw() / (4.0 * PI * limit.mw_per_cm2())).sqrt())
}

/// EIRP = S·4πR².
pub fn greatest_eirp(limit: PowerDensity, distance: Distance) -> Power {
    Power::from_mw(limit.mw_per_cm2() * 4.0 * PI * distance.cm().powi(2))
}

/// G = S·4πR² / P.
pub fn greatest_gain(power: Power, limit: PowerDensity, distance: Distance) -> Gain {
    Gain::from_numeric(greatest_eirp(limit, distance) / power)
}

/// E = √(30·EIRP) / d.
pub fn field_strength(eirp: Power, distance: Distance) -> ElectricField {
    ElectricField::from_v_per_m((30.0 * eirp.watts()).sqrt() / distance.metres())
}

/// EIRP = (E·d)² / 30, which is E(dBµV/m) + 20·log d − 104.77 in dBm.
pub fn eirp_from_field(field: ElectricField, distance: Distance) -> Power {
    Power::from_watts((field.v_per_m() * distance.metres()).powi(2) / 30.0)
}

/// S = E² / 377.
pub fn density_of_electric(field: ElectricField) -> PowerDensity {
    PowerDensity::from_w_per_m2(field.v_per_m().powi(2) / IMPEDANCE)
}

/// H = E / 377.
pub fn magnetic_field(field: ElectricField) -> MagneticField {
    MagneticField::from_a_per_m(field.v_per_m() / IMPEDANCE)
}

/// λ/2π, where the reactive near field ends.
pub fn near_field_edge(frequency: Frequency) -> Distance {
    Distance::from_metres(LIGHT / frequency.mhz() / (2.0 * PI))
}

/// A reflected wave that adds to the direct one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Reflection {
    /// The field grows by 1.6.
    Ground,
    /// The field doubles.
    Full,
}

impl Reflection {
    /// What the power density is multiplied by.
    pub fn factor(self, rules: &Rules) -> Limit<'_, f64> {
        let id = match self {
            Self::Ground => "fcc.reflection.ground",
            Self::Full => "fcc.reflection.full",
        };
        rules.constant(id).get()
    }
}
