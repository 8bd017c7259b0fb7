//! The exposure limits themselves: reference levels, SAR, and the EU's low-power exclusion.

use std::time::Duration;

use super::{BodyPart, Lookup};
use crate::rules::{Limit, NotApplicable, Regulator, Rules, Table, Tier, at_most};
use crate::units::{Dimension, Distance, ElectricField, Frequency, MagneticField, Power, PowerDensity, Quantity, Sar};

/// A quantity that has reference levels: S, E or H.
pub trait Field: Quantity {
    const DIMENSION: Dimension;
}

impl Field for PowerDensity {
    const DIMENSION: Dimension = Dimension::PowerDensity;
}

impl Field for ElectricField {
    const DIMENSION: Dimension = Dimension::ElectricField;
}

impl Field for MagneticField {
    const DIMENSION: Dimension = Dimension::MagneticField;
}

/// The reference level in force: that of the first current table that covers the frequency.
pub fn reference_level<Q: Field>(
    rules: &Rules,
    regulator: Regulator,
    tier: Tier,
    frequency: Frequency,
) -> Lookup<'_, Q> {
    let is_current = |table: &&Table| table.limits.is_some_and(|limits| !limits.superseded);
    let lookups = tables::<Q>(rules, regulator, tier).filter(is_current).map(|table| table.at(frequency));
    lookups.reduce(|first, next| first.or_else(|reason| next.or(Err(reason)))).unwrap_or(Err(NotApplicable::NoTable))
}

/// The tables of one quantity, the main one first. Their rows are what reports quote.
pub fn tables<Q: Field>(rules: &Rules, regulator: Regulator, tier: Tier) -> impl Iterator<Item = &Table> {
    rules.reference_levels(regulator, tier).filter(|table| table.unit.dimension() == Q::DIMENSION)
}

/// The time over which a field may be averaged.
pub fn averaging_time(rules: &Rules, regulator: Regulator, tier: Tier, frequency: Frequency) -> Lookup<'_, Duration> {
    let id = match (regulator, tier) {
        (Regulator::Fcc, Tier::General) => "fcc.averaging-time.general",
        (Regulator::Fcc, Tier::Occupational) => "fcc.averaging-time.occupational",
        (Regulator::Ised, _) => "ised.averaging-time",
        (Regulator::Eu, _) => "eu.averaging-time",
    };
    Ok(rules.table(id).at(frequency)?.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)))
}

/// A portable device may not use MPE in place of SAR (47 CFR 1.1310(d)). Exactly 20 cm counts as mobile.
pub fn admit_mpe(rules: &Rules, frequency: Frequency, distance: Distance) -> Result<(), NotApplicable> {
    match rules.constant("fcc.portable").at::<Distance>(frequency) {
        Ok(edge) if !at_most(edge.value.mm(), distance.mm()) => Err(NotApplicable::Portable(edge.value)),
        _ => Ok(()),
    }
}

/// The FCC's limit on peak spatial-average SAR.
pub fn sar(rules: &Rules, tier: Tier, part: BodyPart) -> Limit<'_, Sar> {
    let id = match tier {
        Tier::General => part.pick("fcc.sar.general.1g", "fcc.sar.general.10g"),
        Tier::Occupational => part.pick("fcc.sar.occupational.1g", "fcc.sar.occupational.10g"),
    };
    rules.constant(id).get()
}

/// The EU's limit on the public's local SAR, over 10 g.
pub fn eu_sar(rules: &Rules, part: BodyPart) -> Limit<'_, Sar> {
    rules.constant(part.pick("eu.sar.head-and-trunk", "eu.sar.limbs")).get()
}

/// Pmax of EN 62479 and EN 50663.
pub fn low_power_exclusion(rules: &Rules, tier: Tier, part: BodyPart, frequency: Frequency) -> Lookup<'_, Power> {
    let id = match tier {
        Tier::General => part.pick("eu.low-power.general.head-and-trunk", "eu.low-power.general.limbs"),
        Tier::Occupational => part.pick("eu.low-power.occupational.head-and-trunk", "eu.low-power.occupational.limbs"),
    };
    rules.constant(id).at(frequency)
}
