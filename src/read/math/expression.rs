//! An arithmetic expression, and its value under each way to read it.

use std::f64::consts::PI;
use std::ops::Range;

use super::parser::{self, Damage};
use crate::read::lex::{Amount, Tokens};
use crate::units::{Dimension, Interval, Unit};

#[derive(Debug, Clone, PartialEq)]
pub enum Expression {
    Amount(Amount),
    /// A number that is implied rather than printed as one: π, ½, a flattened exponent.
    Constant(f64),
    Sum(Vec<Expression>),
    Product(Vec<Expression>),
    Power(Box<Expression>, Box<Expression>),
    Log(Box<Expression>),
}

/// An expression as it stands in the text.
#[derive(Debug, Clone)]
pub struct Written {
    pub tokens: Range<usize>,
    /// The plain reading, then those that make up for lost brackets and flattened exponents.
    pub readings: Vec<Expression>,
}

/// How the units of an expression's operands are taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Units {
    /// The numbers as they stand.
    Ignored,
    /// Linear units of one kind made alike, frequencies in GHz, percentages as fractions.
    Aligned,
    /// Decibels made linear as well.
    Linear,
}

impl Written {
    /// The longest expression of numbers that starts at `index`, if it has an operation in it.
    pub fn at(tokens: Tokens<'_>, index: usize) -> Option<Self> {
        let mut parses = vec![parser::parse(tokens, index, Damage::default())?];
        parses.extend(Damage::kinds().filter_map(|damage| parser::parse(tokens, index, damage)));
        let longest = parses.iter().map(|(_, end)| *end).max()?;
        let mut readings: Vec<Expression> = Vec::new();
        for (reading, _) in parses.into_iter().filter(|(_, end)| *end == longest) {
            if !readings.contains(&reading) {
                readings.push(reading);
            }
        }
        let is_bare = matches!(readings[..], [Expression::Amount(_) | Expression::Constant(_), ..]);
        (!is_bare).then_some(Self { tokens: index..longest, readings })
    }

    /// Whether it only lists bands: `2.4 GHz + 5 GHz`.
    pub fn adds_frequencies(&self) -> bool {
        let is_frequency =
            |term: &&Expression| matches!(term, Expression::Amount(it) if it.dimension() == Some(Dimension::Frequency));
        self.readings[0].addends().is_some_and(|terms| terms.iter().any(is_frequency))
    }

    /// The value of every reading, the plainest first.
    pub fn values(&self) -> Vec<Interval> {
        let has_percentage = self.readings[0].amounts().iter().any(|amount| amount.unit == Some(Unit::Percent));
        let mut units = [Units::Ignored, Units::Aligned, Units::Linear];
        units.swap(0, usize::from(has_percentage));
        let values = self.readings.iter().flat_map(|reading| units.map(|units| reading.value(units)));
        values.filter(|value| value.nominal.is_finite()).collect()
    }

    /// The values that it would have had before the conversion to text dropped a π or a √.
    pub fn values_with_lost_symbols(&self) -> Vec<Interval> {
        let restored = |reading: &Expression| {
            let (value, factors) = (reading.value(Units::Ignored), reading.factors());
            let has = |constant: f64| factors.iter().any(|(factor, _)| factor.nominal() == constant);
            let may_be_ghz = |(factor, exponent): &&(&Expression, f64)| {
                exponent.abs() == 1.0 && (0.1..6.0).contains(&factor.nominal()) && factors.len() >= 3
            };
            let roots = factors
                .iter()
                .filter(may_be_ghz)
                .map(|(factor, exponent)| value / factor.value(Units::Ignored).powf(exponent / 2.0));
            let far_field = [value / PI, value.powf(0.5), (value / PI).powf(0.5), value / PI.sqrt()];
            roots
                .chain(far_field.into_iter().filter(|_| has(4.0) || has(30.0) || has(PI) || has(3770.0)))
                .collect::<Vec<_>>()
        };
        self.readings.iter().flat_map(restored).collect()
    }
}

impl Expression {
    pub fn raised(self, exponent: f64) -> Self {
        Self::Power(Box::new(self), Box::new(Self::Constant(exponent)))
    }

    pub fn negated(self) -> Self {
        Self::Product(vec![Self::Constant(-1.0), self])
    }

    /// Every printed number in it, from left to right.
    pub fn amounts(&self) -> Vec<&Amount> {
        match self {
            Self::Amount(amount) => vec![amount],
            Self::Constant(_) => vec![],
            Self::Sum(parts) | Self::Product(parts) => parts.iter().flat_map(Self::amounts).collect(),
            Self::Power(base, exponent) => [base.amounts(), exponent.amounts()].concat(),
            Self::Log(argument) => argument.amounts(),
        }
    }

    /// The expression as a product: each factor with its exponent.
    pub fn factors(&self) -> Vec<(&Self, f64)> {
        match self {
            Self::Product(parts) => parts.iter().flat_map(Self::factors).collect(),
            Self::Power(base, exponent)
                if base.nominal() != 10.0
                    || [0.5, 1.0, 2.0].contains(&exponent.nominal().abs()) && exponent.amounts().len() <= 1 =>
            {
                base.factors().into_iter().map(|(factor, inner)| (factor, inner * exponent.nominal())).collect()
            }
            _ => vec![(self, 1.0)],
        }
    }

    /// Its terms, if it is a sum.
    pub fn addends(&self) -> Option<Vec<&Self>> {
        let Self::Sum(terms) = self else { return None };
        Some(terms.iter().flat_map(|term| term.addends().unwrap_or_else(|| vec![term])).collect())
    }

    pub fn as_written(&self) -> Interval {
        self.value(Units::Ignored)
    }

    pub fn nominal(&self) -> f64 {
        self.value(Units::Ignored).nominal
    }

    fn value(&self, units: Units) -> Interval {
        match self {
            Self::Amount(amount) => operand(amount, units),
            // π may have been taken as 3.14.
            Self::Constant(PI) => Interval::around(PI, PI - 0.0016, PI + 0.0005),
            Self::Constant(value) => Interval::exact(*value),
            Self::Sum(terms) => terms.iter().map(|term| term.value(units)).sum(),
            Self::Product(factors) => {
                factors.iter().fold(Interval::exact(1.0), |product, factor| product * factor.value(units))
            }
            Self::Power(base, exponent) if base.nominal() == 10.0 && !matches!(**exponent, Self::Constant(_)) => {
                exponent.value(Units::Ignored).map(|x| 10_f64.powf(x))
            }
            Self::Power(base, exponent) => base.value(units).powf(exponent.nominal()),
            Self::Log(argument) => argument.value(units).map(f64::log10),
        }
    }
}

fn operand(amount: &Amount, units: Units) -> Interval {
    let number = amount.number;
    let is_setting = matches!(amount.dimension(), Some(Dimension::Distance | Dimension::Frequency));
    let is_round = number.is_whole() && (number.digits <= 2 && amount.unit != Some(Unit::Milliwatt));
    let printed = if is_setting || is_round { Interval::exact(number.value) } else { number.as_input() };
    match (amount.unit, units) {
        (None, _) | (_, Units::Ignored) => printed,
        (Some(unit), Units::Aligned) if unit.is_decibel() => printed,
        (Some(unit), _) if unit.dimension() == Dimension::Frequency => printed.map(|value| unit.to_base(value) / 1e3),
        (Some(unit), _) => printed.map(|value| unit.to_base(value)),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::read::lex::tests::lex;

    fn gives(text: &str, value: f64) -> bool {
        let tokens = lex(text);
        let written = Written::at(Tokens { text, all: &tokens }, 0).unwrap();
        written.tokens.end == tokens.len() && written.values().iter().any(|it| (it.nominal / value - 1.0).abs() < 1e-3)
    }

    #[test]
    fn expressions_are_evaluated_as_written() {
        assert!(gives("(1.26mW/5mm) x √2.48", 0.39685));
        assert!(gives("3.0 * 5 / sqrt (2.480)", 9.525));
        assert!(gives("81.28 dBuV/m + 20log(3) - 104.7", -13.878));
        assert!(gives("100 × 2 / 4π(20)^2", 0.039789));
        assert!(gives("anti-log(4.5/10)", 2.8184));
    }

    #[test]
    fn lost_brackets_and_flattened_exponents_are_restored() {
        assert!(gives("(972.75*39.81/ 4*3.14*1.0)1/2", 55.527));
        assert!(gives("100*2/(4*π*202)", 0.039789));
        assert!(gives("√ 1.47*3770", 74.444));
    }

    #[test]
    fn endless_nesting_is_refused() {
        let text = "(".repeat(5000) + "1+1" + &")".repeat(5000);
        assert!(Written::at(Tokens { text: &text, all: &lex(&text) }, 0).is_none());
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn products_bind_before_sums(a in 1..900_u32, b in 1..900_u32, c in 1..900_u32, d in 1..900_u32) {
            let expected = f64::from(a) + f64::from(b) * f64::from(c) / f64::from(d);
            let text = format!("{a} + {b} × {c} / {d}");
            prop_assert!(gives(&text, expected));
        }

        #[test]
        fn any_jumble_of_symbols_is_survived(text in "([0-9.,()^√π×/+ =½-]|log|mW|E-){0,40}") {
            let tokens = lex(&text);
            for index in 0..tokens.len() {
                if let Some(written) = Written::at(Tokens { text: &text, all: &tokens }, index) {
                    prop_assert!(written.tokens.end <= tokens.len());
                    prop_assert!(written.values().iter().all(|value| value.nominal.is_finite()));
                }
            }
        }
    }
}
