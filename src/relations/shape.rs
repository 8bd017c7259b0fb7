//! How a formula looks when it is written out with numbers: a product of powers.

use crate::rules::Role;
use crate::units::Unit;

#[derive(Debug)]
pub struct Shape {
    pub output: Role,
    /// That of the result, where none is printed.
    pub unit: Unit,
    /// In the order in which the formula is usually written.
    pub operands: &'static [Operand],
    /// The numbers that it may hold besides, each with its exponent.
    pub constants: &'static [(f64, f64)],
    /// Whether it cannot be told without one of them.
    pub needs_constant: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Operand {
    pub role: Role,
    pub exponent: f64,
    /// The units that a bare number may be in, the usual one first.
    pub units: &'static [Unit],
    /// The sizes that it can have, in its base unit.
    pub range: [f64; 2],
    pub is_optional: bool,
}

impl Operand {
    pub const fn new(role: Role, exponent: f64, units: &'static [Unit]) -> Self {
        Self { role, exponent, units, range: [0.0, f64::INFINITY], is_optional: false }
    }

    pub const fn within(self, least: f64, most: f64) -> Self {
        Self { range: [least, most], ..self }
    }

    pub const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    /// The units in which a bare number has a size that this operand can have.
    pub fn units_of(&self, number: f64) -> Vec<Unit> {
        let [least, most] = self.range;
        self.units.iter().copied().filter(|unit| (least..=most).contains(&unit.to_base(number))).collect()
    }

    pub fn may_be(&self, number: f64) -> bool {
        !self.units_of(number).is_empty()
    }
}

/// A radiated power and its factors, all raised to one exponent.
pub const fn radiated(exponent: f64, power: &'static [Unit]) -> [Operand; 3] {
    [
        Operand::new(Role::Power, exponent, power),
        Operand::new(Role::Gain, exponent, &[Unit::Numeric]).optional(),
        Operand::new(Role::Duty, exponent, &[Unit::Numeric]).within(0.0, 1.0).optional(),
    ]
}
