//! Quantities, their units, and what a printed number stands for.

mod interval;
mod printed;
mod quantity;
mod unit;

pub use interval::Interval;
pub use printed::{Printed, brief};
pub use quantity::{
    Distance, ElectricField, Frequency, Gain, MagneticField, Power, PowerDensity, Quantity, Sar, significant,
};
pub use unit::{Dimension, Unit};
