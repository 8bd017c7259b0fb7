//! Radiated power (KDB 412172) and the gain of several antennas (KDB 662911 D01).
//!
//! The directional gain formulas are unverified.

use crate::units::{Gain, Power};

/// The gain of a half-wave dipole, to which ERP refers.
const DIPOLE_DBI: f64 = 2.15;

/// EIRP = P·G.
pub fn eirp(power: Power, gain: Gain) -> Power {
    power * gain
}

/// ERP = EIRP − 2.15 dB.
pub fn erp(eirp: Power) -> Power {
    eirp / Gain::from_db(DIPOLE_DBI)
}

pub fn eirp_of_erp(erp: Power) -> Power {
    erp * Gain::from_db(DIPOLE_DBI)
}

/// Correlated signals: (Σ 10^(Gi/20))² / n. For equal gains that is G + 10·log n.
pub fn correlated_gain(gains: &[Gain]) -> Gain {
    let amplitude: f64 = gains.iter().map(|gain| gain.numeric().sqrt()).sum();
    Gain::from_numeric(amplitude.powi(2) / gains.len() as f64)
}

/// Uncorrelated signals: (Σ 10^(Gi/10)) / n. For equal gains that is G.
pub fn uncorrelated_gain(gains: &[Gain]) -> Gain {
    Gain::from_numeric(gains.iter().map(|gain| gain.numeric()).sum::<f64>() / gains.len() as f64)
}

/// Where the antennas add no array gain, that of the best one counts.
pub fn greatest_gain(gains: &[Gain]) -> Gain {
    Gain::from_numeric(gains.iter().map(|gain| gain.numeric()).fold(0.0, f64::max))
}
