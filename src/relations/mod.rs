//! The formulas, one file each. A relation declares what it gives and takes, how it is computed, how it looks when
//! written out, and how it usually goes wrong. It does not know where a figure was printed.

mod allowed_gain;
mod aperture;
mod directional_gain;
mod estimated_sar;
mod exclusion_value;
mod field_strength;
mod limit;
pub mod power;
mod power_density;
mod ratio;
mod restatement;
mod safe_distance;
mod setting;
mod shape;
mod slip;
#[cfg(test)]
mod tests;
mod threshold;
mod total;

pub use setting::Setting;
pub use shape::{Operand, Shape};
pub use slip::Slip;

use crate::evaluate::far_field::Reflection;
use crate::evaluate::kdb447498::Step;
use crate::evaluate::{BodyPart, Method};
use crate::rules::{Limit, Role, Rules, Score, Sourcing, Tier};
use crate::units::{Dimension, Interval};

/// The manual pages of the rules under which relations are checked.
pub mod pages {
    pub use super::directional_gain::DIRECTIONAL_GAIN;
    pub use super::estimated_sar::ESTIMATED_SAR;
    pub use super::exclusion_value::EXCLUSION_VALUE;
    pub use super::field_strength::FIELD_STRENGTH;
    pub use super::limit::LIMIT;
    pub use super::power::{DUTY_CYCLE, EIRP};
    pub use super::power_density::POWER_DENSITY;
    pub use super::ratio::RATIO;
    pub use super::restatement::{ARITHMETIC, UNIT_CONVERSION};
    pub use super::safe_distance::SAFE_DISTANCE;
    pub use super::threshold::THRESHOLD;
    pub use super::total::TOTAL;
}

/// Where two fit equally well, the earlier one is taken.
const ALL: &[&[Relation]] = &[
    restatement::RELATIONS,
    power::RELATIONS,
    directional_gain::RELATIONS,
    limit::RELATIONS,
    threshold::RELATIONS,
    exclusion_value::RELATIONS,
    estimated_sar::RELATIONS,
    power_density::RELATIONS,
    field_strength::RELATIONS,
    safe_distance::RELATIONS,
    allowed_gain::RELATIONS,
    aperture::RELATIONS,
    ratio::RELATIONS,
    total::RELATIONS,
];

#[derive(Debug)]
pub struct Relation {
    /// The rule under which a figure that does not follow is reported.
    pub rule: &'static str,
    /// `None` for a figure of any role.
    pub output: Option<Role>,
    /// For a role that has several, such as a limit.
    pub dimension: Option<Dimension>,
    pub inputs: &'static [Input],
    /// The arithmetic, with `{0}` for the first input.
    pub wording: &'static str,
    pub clause: &'static str,
    /// Every way in which a careful author may have worked it out, and the known wrong turns.
    pub forms: for<'r> fn(&Given<'_, 'r>) -> Vec<Form<'r>>,
    /// What the usual slips make of a right value.
    pub slips: fn(Interval, &Given<'_, '_>) -> Vec<(&'static str, Interval)>,
    pub shapes: &'static [Shape],
    /// Whether its result is an exposure level that `evaluate` cannot reach from a point source.
    pub is_level: bool,
}

impl Relation {
    /// What a declaration leaves out.
    const PLAIN: Self = Self {
        rule: "arithmetic",
        output: None,
        dimension: None,
        inputs: &[],
        wording: "{0}",
        clause: "",
        forms: |given| vec![Form::new(given.inputs[0])],
        slips: |_, _| Vec::new(),
        shapes: &[],
        is_level: false,
    };
}

/// Something that a relation takes, in the base unit of its dimension.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Input {
    One(Role),
    /// A figure of a role that has several dimensions.
    In(Role, Dimension),
    /// Two or more figures that stand together.
    Several(Role),
    /// A power, brought to this reference by whatever factors the report states.
    Power(power::Wanted),
    /// The one in the report, or else that of the radio's band.
    Frequency,
    /// The one in the report, or else the method's usual one, in mm.
    Distance {
        usual_mm: f64,
    },
    /// An earlier figure of the same role.
    Earlier,
    /// What a total adds up.
    Terms,
    /// The calculation that is written out before the figure.
    Written,
}

/// What a relation is computed from.
pub struct Given<'a, 'r> {
    pub rules: &'r Rules,
    pub setting: &'a Setting,
    pub inputs: &'a [Interval],
    /// The figures of an input that has several.
    pub parts: &'a [Interval],
}

impl Given<'_, '_> {
    pub fn inputs<const N: usize>(&self) -> [Interval; N] {
        std::array::from_fn(|index| self.inputs[index])
    }
}

/// One way to work a figure out.
#[derive(Debug, Clone, Copy)]
pub struct Form<'r> {
    pub value: Interval,
    /// How unusual it is here.
    pub cost: Score,
    /// Set where it is a mistake.
    pub slip: Option<Slip>,
    pub authority: Option<Authority<'r>>,
    pub reflection: Option<Reflection>,
}

/// The rule behind a limit.
#[derive(Debug, Clone, Copy)]
pub struct Authority<'r> {
    pub method: Option<Method>,
    pub tier: Tier,
    pub part: BodyPart,
    pub step: Option<Step>,
    /// The share of the limit that is allowed: a half, for a charger.
    pub share: f64,
    pub clause: &'r str,
    pub sourcing: Sourcing,
}

impl<'r> Form<'r> {
    fn new(value: Interval) -> Self {
        Self { value, cost: 0, slip: None, authority: None, reflection: None }
    }

    fn costing(self, cost: Score) -> Self {
        Self { cost: self.cost + cost, ..self }
    }

    /// At this cost, or with none a mistake with this cause.
    fn or_slip(self, cost: Option<Score>, cause: &'static str) -> Self {
        match cost {
            Some(cost) => self.costing(cost),
            None => Self {
                slip: self.slip.or(Some(Slip::Method(cause))),
                cost: self.cost + Score::from(self.slip.is_some()) * 4,
                ..self
            },
        }
    }

    fn under(self, authority: Authority<'r>) -> Self {
        Self { authority: Some(authority), ..self }
    }
}

impl<'r> Authority<'r> {
    fn of<Q>(limit: &Limit<'r, Q>, method: Option<Method>) -> Self {
        let (tier, part) = Default::default();
        Self { method, tier, part, step: None, share: 1.0, clause: limit.clause, sourcing: limit.sourcing }
    }
}

/// The relations that can give a figure.
pub fn giving(role: Role, dimension: Dimension) -> impl Iterator<Item = &'static Relation> {
    let gives = move |it: &&Relation| {
        it.output.is_none_or(|own| own == role) && it.dimension.is_none_or(|own| own == dimension)
    };
    ALL.iter().copied().flatten().filter(gives)
}

pub fn shapes() -> impl Iterator<Item = &'static Shape> {
    ALL.iter().copied().flatten().flat_map(|relation| relation.shapes)
}

/// π may have been taken as 3.14, and 1/4π as 30/377 or 0.0795.
const ROUNDED_PI: f64 = 1.1e-3;
