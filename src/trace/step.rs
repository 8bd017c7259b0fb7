//! One figure, and the way by which it is, or should have been, arrived at.

use super::{Slip, Term};
use crate::annotated::{Device, FigureId, Record, Role};
use crate::evaluate::{Method, kdb447498};
use crate::rules::{Cue, Limit, Sourcing};
use crate::units::{Interval, Unit};

#[derive(Debug, Clone)]
pub struct Step<'a> {
    pub figure: FigureId,
    /// The record that it belongs to. A sum and an equation belong to none.
    pub record: Option<&'a Record>,
    /// The way that gives the figure, or else the one that the report's words call for.
    pub way: Way<'a>,
    pub outcome: Outcome,
    /// The slip that reproduces a figure that does not hold.
    pub slip: Option<Slip>,
    /// The slip reproduces it too closely for chance, and so confirms how the report was read.
    pub is_slip_telling: bool,
    /// How many ways were tried before this one.
    pub rank: usize,
    /// It holds, and so do other rows of its column.
    pub is_witnessed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Holds,
    Fails,
    /// No way gives it, but the report may have been misread. It counts as unchecked.
    Doubtful,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Formula {
    /// The same quantity in another unit.
    Conversion,
    /// The same quantity once more.
    Restatement,
    TuneUp,
    TimeAverage,
    /// EIRP or ERP from a power, or the other way round.
    Radiated,
    /// The powers of several antenna ports, added.
    PortSum,
    DirectionalGain,
    PowerFromField,
    Density,
    Field,
    ExclusionValue,
    EstimatedSar,
    Splsr,
    SafeDistance,
    AllowedGain,
    /// A round distance that is chosen to lie beyond the solved one.
    Allowance,
    /// A limit on power density or field strength.
    Level,
    /// A limit that is a constant: 3.0, 1.6 W/kg, 1.
    Bound,
    Threshold,
    Ratio,
    Margin,
    Total,
    /// The equation with this number, as it is written.
    Written(usize),
}

/// A value that goes into a formula. It has no figure where the report leaves it to custom.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Input {
    pub figure: Option<FigureId>,
    /// In the base unit.
    pub value: Interval,
}

#[derive(Debug, Clone)]
pub struct Way<'a> {
    pub formula: Formula,
    /// What it gives, in the base unit.
    pub value: Interval,
    pub power: Option<Term>,
    pub frequency: Option<Input>,
    pub distance: Option<Input>,
    /// Any other inputs, in the order of the formula.
    pub others: Vec<Input>,
    pub authority: Option<Authority<'a>>,
}

/// The rule that gives a limit.
#[derive(Debug, Clone, Copy)]
pub struct Authority<'a> {
    pub method: Method,
    pub clause: &'a str,
    pub sourcing: Sourcing,
    /// The step of KDB 447498 4.3.1.
    pub step: Option<kdb447498::Step>,
}

impl Step<'_> {
    pub fn holds(&self) -> bool {
        self.outcome == Outcome::Holds
    }

    pub fn is_mistake(&self) -> bool {
        self.outcome == Outcome::Fails
    }

    /// Whether its formula takes a gain that the report was not seen to give.
    pub fn lacks_gain(&self) -> bool {
        self.way.power.as_ref().and_then(|term| term.fresh_factor(Cue::Gain)).is_some_and(|gain| gain.figure.is_none())
    }

    /// How many powers of ten lie between the printed figure and what its way gives.
    pub fn decades_off(&self, device: &Device) -> f64 {
        (device[self.figure].base() / self.way.value.nominal).log10().abs()
    }

    /// Whether it holds too loosely to show anything about how the figure is to be read.
    pub fn may_be_chance(&self, device: &Device) -> bool {
        let (figure, value) = (&device[self.figure], self.way.value);
        let is_borrowed = self
            .way
            .power
            .as_ref()
            .zip(self.record)
            .is_some_and(|(power, record)| !record.figures.contains(&power.source));
        let is_guessed = match figure.role {
            Role::SafeDistance => !figure.says(Cue::Solved) || figure.base() % 100.0 == 0.0 && !figure.is_in_table(),
            Role::AllowedGain if is_borrowed => !figure.says(Cue::Allowed),
            Role::AllowedGain => !figure.cues.any(&[Cue::Allowed, Cue::Maximum, Cue::Result]) && figure.is_in_table(),
            _ => figure.unit_is_guessed,
        };
        let is_easily_met = match self.way.formula {
            // Where the distance is solved, every gain is the greatest allowed.
            Formula::AllowedGain => true,
            Formula::EstimatedSar if value.low == value.high => true,
            Formula::SafeDistance if figure.is_in_table() && figure.base() % 50.0 == 0.0 => figure.unit != Unit::Metre,
            Formula::SafeDistance if figure.number.digits < 2 && !figure.is_in_table() => true,
            // Among enough powers, gains and frequencies from elsewhere, some give any figure.
            _ => {
                is_borrowed
                    && !self.is_witnessed
                    && (figure.number.digits < 3 || (self.rank + 1) as f64 * (value.high / value.low).ln() > 0.3)
            }
        };
        value.high > 2.0 * value.low || is_guessed && is_easily_met
    }

    /// Whether its number is right and only its name or unit wrong.
    pub fn is_mislabel(&self) -> bool {
        self.slip.is_some_and(Slip::is_of_label)
    }
}

impl<'a> Way<'a> {
    pub fn new(formula: Formula, value: Interval) -> Self {
        Self { formula, value, power: None, frequency: None, distance: None, others: Vec::new(), authority: None }
    }

    pub fn of_power(formula: Formula, value: Interval, power: &Term) -> Self {
        Self { power: Some(power.clone()), ..Self::new(formula, value) }
    }

    pub fn of_inputs(formula: Formula, value: Interval, others: impl IntoIterator<Item = Input>) -> Self {
        Self { others: others.into_iter().collect(), ..Self::new(formula, value) }
    }

    pub fn under<Q>(self, method: Method, limit: &Limit<'a, Q>) -> Self {
        Self {
            authority: Some(Authority { method, clause: limit.clause, sourcing: limit.sourcing, step: None }),
            ..self
        }
    }

    /// The printed figures that go into it.
    pub fn inputs(&self) -> Vec<FigureId> {
        let others = self.distance.iter().chain(&self.frequency).chain(&self.others).filter_map(|input| input.figure);
        self.power.iter().flat_map(Term::figures).chain(others).collect()
    }
}

impl Formula {
    /// The exponent with which the power goes into the result.
    pub fn power_exponent(self) -> f64 {
        match self {
            Self::Field | Self::SafeDistance | Self::Allowance => 0.5,
            Self::AllowedGain => -1.0,
            _ => 1.0,
        }
    }
}
