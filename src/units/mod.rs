//! Quantities, their units, and what a printed number stands for.

mod quantity;
mod unit;

pub use quantity::{
    Distance, ElectricField, Frequency, Gain, MagneticField, Power, PowerDensity, Quantity, Sar, significant,
};
pub use unit::{Dimension, Unit};
