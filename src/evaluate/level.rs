//! A level that was measured, or worked out by another model than the point source, against its reference level.

use super::{Assessment, Basis, limits};
use crate::rules::{Limit, NotApplicable, Regulator, Rules, Tier, at_most};
use crate::units::{Dimension, ElectricField, Frequency, MagneticField, PowerDensity, Quantity, Unit};

/// A power density or a field strength where people are.
#[derive(Debug, Clone, Copy)]
pub struct Level {
    /// In the base unit of its dimension.
    pub value: f64,
    pub dimension: Dimension,
    pub frequency: Frequency,
    pub regulator: Regulator,
    pub tier: Tier,
    /// The share of the reference level that is allowed: a half for a charger (KDB 680106 D01).
    pub share: f64,
}

impl Level {
    pub fn limit<'r>(&self, rules: &'r Rules) -> Result<Limit<'r, f64>, NotApplicable> {
        let Self { regulator, tier, frequency, .. } = *self;
        Ok(match self.dimension {
            Dimension::ElectricField => {
                limits::reference_level(rules, regulator, tier, frequency)?.map(ElectricField::base)
            }
            Dimension::MagneticField => {
                limits::reference_level(rules, regulator, tier, frequency)?.map(MagneticField::base)
            }
            _ => limits::reference_level(rules, regulator, tier, frequency)?.map(PowerDensity::base),
        })
    }

    pub fn assess<'r>(&self, rules: &'r Rules) -> Result<Assessment<'r>, NotApplicable> {
        let limit = self.limit(rules)?.map(|limit| limit * self.share);
        let unit = self.dimension.units().next().unwrap_or(Unit::Numeric);
        let passes = at_most(self.value, limit.value);
        Ok(Assessment {
            value: self.value,
            limit,
            unit,
            passes,
            basis: Basis::Eirp,
            threshold: None,
            remarks: Vec::new(),
        })
    }
}
