//! A step's inputs, written out so that a reviewer can follow the arithmetic.

use super::Case;
use crate::annotated::Role;
use crate::rules::Cue;
use crate::trace::{Factor, Input, Step, Term};
use crate::units::{Distance, Frequency, Unit, brief};

impl Case<'_> {
    /// The power in the units of the report: `14 dBm + 3.71 dBi`, or `25.12 mW × 2.35`.
    pub fn power(&self, step: &Step<'_>) -> String {
        step.way
            .power
            .as_ref()
            .map_or_else(String::new, |term| self.term(term, self.device[term.source].unit.is_decibel()))
    }

    /// The power as a formula takes it, in mW and plain ratios.
    pub fn linear_power(&self, step: &Step<'_>) -> String {
        step.way.power.as_ref().map_or_else(String::new, |term| self.term(term, false))
    }

    pub fn term(&self, term: &Term, in_decibels: bool) -> String {
        let source = &self.device[term.source];
        let parts = || term.parts.iter().map(|part| self.input(*part, Unit::Metre));
        let start = match source.role {
            Role::Emission => format!("{source} + 20·log({}) − 104.77 dB", parts().collect::<String>()),
            _ if !term.parts.is_empty() => {
                format!("({} + {source}, added in mW)", parts().rev().collect::<Vec<_>>().join(" + "))
            }
            _ if in_decibels || source.unit == Unit::Milliwatt => source.to_string(),
            _ => format!("{} mW", brief(source.base())),
        };
        let factor = |factor: &Factor| match (factor.input.value.nominal, in_decibels) {
            (value, true) => {
                let unit = if factor.kind == Cue::Gain { "dBi" } else { "dB" };
                format!(" {} {} {unit}", if value < 1.0 { '−' } else { '+' }, brief(Unit::Db.express(value).abs()))
            }
            (value, false) => format!(" × {}", brief(value)),
        };
        start + &term.fresh_factors().iter().map(factor).collect::<String>()
    }

    pub fn distance(&self, step: &Step<'_>) -> String {
        step.way.distance.map_or_else(String::new, |distance| Distance::from_mm(distance.value.nominal).to_string())
    }

    /// The figure that a step converts or repeats.
    pub fn source_of(&self, step: &Step<'_>) -> String {
        if step.way.power.is_some() { self.power(step) } else { self.others(step).join(" and ") }
    }

    pub fn others(&self, step: &Step<'_>) -> Vec<String> {
        step.way.others.iter().map(|input| self.input(*input, Unit::Numeric)).collect()
    }

    /// Where a limit is taken: " at 2.48 GHz and 5 mm".
    pub fn at_point(&self, step: &Step<'_>) -> String {
        let frequency =
            step.way.frequency.map(|frequency| format!(" at {}", Frequency::from_mhz(frequency.value.nominal)));
        let distance = step.way.distance.map(|_| format!(" and {}", self.distance(step)));
        frequency.into_iter().chain(distance).collect()
    }

    /// An input as it is printed, unless the step takes it at another value.
    fn input(&self, input: Input, unprinted: Unit) -> String {
        let figure = input.figure.map(|id| &self.device[id]);
        let unit = figure.map_or(unprinted, |figure| figure.unit);
        let computed =
            || format!("{} {}", brief(unit.express(input.value.nominal)), unit.symbol()).trim_end().to_owned();
        figure.filter(|figure| figure.base() == input.value.nominal).map_or_else(computed, ToString::to_string)
    }
}
