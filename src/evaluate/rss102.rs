//! The exemptions of Canada's RSS-102. Its reference levels are in [`super::limits`].

use super::{BodyPart, Lookup};
use crate::rules::{Grid, Limit, NotApplicable, Rules, Tier, at_most};
use crate::units::{Distance, Frequency, Power};

/// An edition of RSS-102.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Issue {
    Five,
    #[default]
    Six,
}

impl Issue {
    /// The table of SAR exemption limits.
    pub fn sar_table(self, rules: &Rules) -> &Grid {
        rules.grid(match self {
            Self::Five => "ised.exempt.sar.issue5",
            Self::Six => "ised.exempt.sar.issue6",
        })
    }
}

/// The ways to read the SAR exemption table at one point. Each bounds the greater of conducted power and e.i.r.p.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SarExemption {
    /// Interpolated in frequency, in the column for the smaller distance.
    pub by_column: Power,
    /// Interpolated in frequency and in distance.
    pub interpolated: Power,
    /// The cells around the point: the lower frequency first, then the smaller distance. Some may be the same cell.
    pub cells: [Power; 4],
}

/// The SAR exemption limit, with the factors for limb-worn devices and controlled use.
pub fn sar_exemption(
    rules: &Rules,
    issue: Issue,
    frequency: Frequency,
    distance: Distance,
    tier: Tier,
    part: BodyPart,
) -> Result<Limit<'_, SarExemption>, NotApplicable> {
    let grid = issue.sar_table(rules);
    grid.admit(frequency, distance)?;
    let limb = (part == BodyPart::Extremity).then_some("ised.exempt.sar.limb");
    let controlled = (tier == Tier::Occupational).then_some("ised.exempt.sar.controlled");
    let unscaled = Limit { value: 1.0, clause: &grid.clause, sourcing: grid.sourcing };
    let factors = limb.into_iter().chain(controlled).map(|id| rules.constant(id).get::<f64>());
    let factor = factors.fold(unscaled, |product, factor| product.with(factor, |a, b| a * b));
    Ok(factor.map(|factor| read(grid, frequency, distance, factor)))
}

fn read(grid: &Grid, frequency: Frequency, distance: Distance, factor: f64) -> SarExemption {
    let row = Bracket::around(frequency.mhz(), &grid.rows.iter().map(|row| row.mhz).collect::<Vec<_>>());
    let column = Bracket::around(distance.mm(), &grid.columns_mm);
    let cell = |row: usize, column: usize| Power::from_mw(grid.unit.to_base(grid.rows[row].values[column])) * factor;
    let in_column = |column| row.interpolate(|row| cell(row, column));
    SarExemption {
        by_column: in_column(column.below),
        interpolated: column.interpolate(in_column),
        cells: [
            cell(row.below, column.below),
            cell(row.below, column.above),
            cell(row.above, column.below),
            cell(row.above, column.above),
        ],
    }
}

/// Where a value lies on an axis. On a mark, or beyond either end, both indices are the same.
struct Bracket {
    below: usize,
    above: usize,
    share: f64,
}

impl Bracket {
    fn around(value: f64, axis: &[f64]) -> Self {
        let below = axis.iter().rposition(|mark| at_most(*mark, value)).unwrap_or(0);
        let above = axis.iter().position(|mark| at_most(value, *mark)).unwrap_or(below);
        let share = if above > below { (value - axis[below]) / (axis[above] - axis[below]) } else { 0.0 };
        Self { below, above, share }
    }

    fn interpolate(&self, at: impl Fn(usize) -> Power) -> Power {
        at(self.below) + (at(self.above) - at(self.below)) * self.share
    }
}

/// The e.i.r.p. that is exempt from a field evaluation. Reports apply it from 20 cm itself.
pub fn eirp_exemption(rules: &Rules, frequency: Frequency, distance: Distance) -> Lookup<'_, Power> {
    rules.table("ised.exempt.eirp").mm.admit_distance(distance)?;
    eirp_threshold(rules, frequency)
}

/// The same threshold, whatever the distance.
pub fn eirp_threshold(rules: &Rules, frequency: Frequency) -> Lookup<'_, Power> {
    rules.table("ised.exempt.eirp").at(frequency)
}

/// The SAR exemption limit of a medical implant, at any frequency and distance.
pub fn implant_exemption(rules: &Rules) -> Limit<'_, Power> {
    rules.constant("ised.exempt.sar.implant").get()
}

/// What a source from 6 to 30 GHz adds to the total exposure ratio, if it is exempt from local power density.
pub fn exempt_local_density_ratio(rules: &Rules, power: Power, frequency: Frequency) -> Option<f64> {
    let level: Power = rules.constant("ised.exempt.local-density").at(frequency).ok()?.value;
    let share: f64 = rules.constant("ised.exempt.local-density.share").get().value;
    at_most(power.mw(), level.mw()).then(|| share * (power / level))
}
