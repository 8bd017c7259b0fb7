//! A printed figure, its unit, and a lab's way of rounding.

use std::fmt;

use super::dice::Dice;
use super::wording::Role;

#[derive(Clone, Copy, PartialEq)]
pub struct Unit {
    pub symbol: &'static str,
    /// Its size in the units of the formulas: mW, mm, MHz and mW/cm².
    pub size: f64,
}

pub const NUMBER: Unit = Unit::new("", 1.0);
pub const PERCENT: Unit = Unit::new("%", 0.01);
pub const DB: Unit = Unit::new("dB", 1.0);
pub const DBI: Unit = Unit::new("dBi", 1.0);
pub const DBM: Unit = Unit::new("dBm", 1.0);
pub const DBUV_M: Unit = Unit::new("dBµV/m", 1.0);
pub const MW: Unit = Unit::new("mW", 1.0);
pub const W: Unit = Unit::new("W", 1000.0);
pub const MM: Unit = Unit::new("mm", 1.0);
pub const CM: Unit = Unit::new("cm", 10.0);
pub const M: Unit = Unit::new("m", 1000.0);
pub const MHZ: Unit = Unit::new("MHz", 1.0);
pub const GHZ: Unit = Unit::new("GHz", 1000.0);
pub const MW_CM2: Unit = Unit::new("mW/cm²", 1.0);
pub const W_M2: Unit = Unit::new("W/m²", 0.1);
pub const V_M: Unit = Unit::new("V/m", 1.0);
pub const W_KG: Unit = Unit::new("W/kg", 1.0);

impl Unit {
    const fn new(symbol: &'static str, size: f64) -> Self {
        Self { symbol, size }
    }

    pub fn is_decibel(self) -> bool {
        self.symbol.starts_with("dB")
    }
}

#[derive(Clone)]
pub struct Figure {
    pub role: Role,
    pub unit: Unit,
    pub text: String,
    /// What later steps compute with, in the units of the formulas.
    pub value: f64,
    /// The arithmetic behind a computed figure, where a lab would write it out.
    pub working: Option<String>,
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{} {}", self.text, self.unit.symbol).trim_end())
    }
}

/// A setting, in full and without trailing zeros.
pub fn exact(value: f64) -> String {
    // Adding zero turns −0 into 0.
    ((value * 1e6).round() / 1e6 + 0.0).to_string()
}

#[derive(Clone, Copy)]
pub struct Precision {
    significant: i32,
    truncates: bool,
    /// Later steps use the printed figure, as with a pocket calculator, not the full one, as in a spreadsheet.
    pub carries_printed: bool,
}

impl Precision {
    pub fn draw(dice: &mut Dice) -> Self {
        Self { significant: dice.pick(&[2, 3, 3, 4, 4, 5]), truncates: dice.one_in(5), carries_printed: dice.one_in(2) }
    }

    pub fn print(self, value: f64, unit: Unit) -> String {
        let shown = value / unit.size;
        let decimals = if unit.is_decibel() { 2 } else { self.significant - 1 - shown.log10().floor() as i32 }.max(0);
        let scale = 10f64.powi(decimals);
        // The nudge keeps 26.7, held as 26.699…, from being cut to 26.69.
        let scaled = shown * scale * (1.0 + 1e-12);
        let kept = if self.truncates { scaled.trunc() } else { scaled.round() };
        format!("{:.*}", decimals as usize, kept / scale + 0.0)
    }

    /// Whether two values differ by more than the rounding of a step's inputs and result could explain.
    pub fn tells_apart(self, a: f64, b: f64, unit: Unit) -> bool {
        if unit.is_decibel() {
            (a - b).abs() > 0.35
        } else {
            a.max(b) / a.min(b) > 1.05 + 3.0 * 10f64.powi(1 - self.significant)
        }
    }
}
