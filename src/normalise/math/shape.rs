//! Which formula an expression is, told by its constants and exponents, and so what each of its numbers means.

use std::f64::consts::PI;

use super::Expression;
use crate::annotated::{Reading, Role};
use crate::normalise::SAR_DIVISORS;
use crate::normalise::lex::Amount;
use crate::rules::{Cue, Cues};
use crate::units::{Dimension, Unit};

/// A recognised formula.
#[derive(Debug, Clone)]
pub struct Shape<'e> {
    /// What it gives. The unit is the usual one, for a result that prints none.
    pub result: Reading,
    pub inputs: Vec<(&'e Amount, Reading)>,
}

/// A printed number in a product.
#[derive(Debug, Clone, Copy)]
struct Factor<'e> {
    amount: &'e Amount,
    exponent: f64,
}

impl<'e> Factor<'e> {
    fn value(self) -> f64 {
        self.amount.number.value
    }

    fn is(self, constants: &[f64]) -> bool {
        self.amount.unit.is_none() && constants.iter().any(|constant| (self.value() / constant - 1.0).abs() < 2e-3)
    }

    fn playing(self, role: Role, usual: Unit) -> (&'e Amount, Reading) {
        let printed = self.amount.unit.filter(|unit| unit.dimension() == usual.dimension());
        (self.amount, role.as_unit(printed.unwrap_or(usual)))
    }

    fn as_frequency(self) -> (&'e Amount, Reading) {
        self.playing(Role::Frequency, if self.value() > 30.0 { Unit::Megahertz } else { Unit::Gigahertz })
    }
}

/// An expression as factors above and below a fraction bar.
#[derive(Debug)]
struct Fraction<'e> {
    above: Vec<Factor<'e>>,
    below: Vec<Factor<'e>>,
    /// The exponent of π, or of the 377 Ω that stands in its place.
    pi: Option<f64>,
    /// Some factor is a sum, a logarithm or a power of ten.
    is_partial: bool,
}

impl<'e> Shape<'e> {
    /// `cues` are those of the words around the expression.
    pub fn of(expression: &'e Expression, cues: Cues) -> Option<Self> {
        let fraction = Fraction::of(expression);
        total(expression, cues)
            .or_else(|| low_frequency_threshold(expression))
            .or_else(|| fraction.limit())
            .or_else(|| fraction.far_field())
            .or_else(|| fraction.field_strength())
            .or_else(|| fraction.threshold())
            .or_else(|| fraction.exclusion(cues))
    }
}

/// A sum of results, or of results over their limits.
fn total(expression: &Expression, cues: Cues) -> Option<Shape<'_>> {
    let Expression::Sum(terms) = expression else { return None };
    let fractions: Vec<_> = terms.iter().map(Fraction::of).collect();
    let is_term = |term: &Fraction<'_>| !term.is_partial && !term.above.is_empty() && term.above[0].value() >= 0.0;
    let are_quotients = fractions.iter().all(|term| term.above.len() == 1 && term.below.len() == 1);
    let is_input =
        |amount: &&Amount| amount.unit.is_some_and(|unit| unit.is_decibel() || unit.dimension() == Dimension::Power);
    let adds_inputs = expression.amounts().iter().any(is_input) || cues.any(&[Cue::Power, Cue::Gain, Cue::TuneUp]);
    let adds_results =
        expression.amounts().iter().any(|it| matches!(it.dimension(), Some(Dimension::Sar | Dimension::PowerDensity)));
    let is_announced =
        adds_results || cues.any(&[Cue::Total, Cue::Simultaneous, Cue::Ratio, Cue::Below]) && !adds_inputs;
    let is_added = terms.iter().all(|term| term.nominal() >= 0.0) && fractions.iter().all(is_term);
    let inputs =
        fractions.iter().filter(|term| term.above.len() == 1 && term.below.len() <= 1).map(|term| term.above[0]);
    let inputs = inputs.map(|term| (term.amount, Role::Unknown.as_unit(term.amount.unit.unwrap_or(Unit::Numeric))));
    (is_added && (are_quotients || is_announced))
        .then(|| Shape { result: Role::Total.as_unit(Unit::Numeric), inputs: inputs.collect() })
}

/// 4.3.1 c), known by its factor 1 + log(100/f).
fn low_frequency_threshold(expression: &Expression) -> Option<Shape<'_>> {
    let frequency = expression.factors().into_iter().find_map(|(factor, _)| {
        let Expression::Sum(terms) = factor else { return None };
        let [one, Expression::Log(quotient)] = &terms[..] else { return None };
        let [hundred, frequency] = quotient.amounts()[..] else { return None };
        (one.nominal() == 1.0 && hundred.number.value == 100.0).then_some(frequency)
    })?;
    let inputs = vec![Factor { amount: frequency, exponent: -1.0 }.playing(Role::Frequency, Unit::Megahertz)];
    Some(Shape { result: Role::Limit.as_unit(Unit::Milliwatt), inputs })
}

impl<'e> Fraction<'e> {
    fn of(expression: &'e Expression) -> Self {
        let mut fraction = Self { above: vec![], below: vec![], pi: None, is_partial: false };
        for (part, exponent) in expression.factors() {
            match part {
                Expression::Constant(PI) => fraction.pi = Some(exponent),
                Expression::Constant(_) => {}
                Expression::Amount(amount) => {
                    let factor = Factor { amount, exponent };
                    if exponent < 0.0 && factor.is(&[PI, 4.0 * PI, 377.0, 1600.0 * PI]) {
                        fraction.pi = Some(exponent);
                    } else if exponent > 0.0 && factor.is(&[0.25 / PI]) {
                        fraction.pi = Some(-exponent);
                    } else if exponent > 0.0 {
                        fraction.above.push(factor);
                    } else {
                        fraction.below.push(factor);
                    }
                }
                _ => fraction.is_partial = true,
            }
        }
        fraction
    }

    /// f/1500, 0.02619·f^0.6834, 19.2·R² and their kin.
    fn limit(&self) -> Option<Shape<'e>> {
        let limit = |unit, inputs| Some(Shape { result: Role::Limit.as_unit(unit), inputs });
        let mhz = |frequency: &Factor<'e>| frequency.playing(Role::Frequency, Unit::Megahertz);
        let metres = |distance: &Factor<'e>| distance.playing(Role::Distance, Unit::Metre);
        match (&self.above[..], &self.below[..]) {
            _ if self.pi.is_some() || self.is_partial => None,
            ([f], [divisor]) if f.value() >= 300.0 && divisor.is(&[1500.0, 300.0]) => {
                limit(Unit::MilliwattPerCm2, vec![mhz(f)])
            }
            ([f], [divisor]) if f.value() >= 300.0 && divisor.is(&[150.0, 200.0]) => {
                limit(Unit::WattPerM2, vec![mhz(f)])
            }
            ([a], [f]) if a.is(&[180.0, 900.0]) && f.exponent == -2.0 => limit(Unit::MilliwattPerCm2, vec![mhz(f)]),
            ([a], [f]) if a.is(&[60.0]) && f.value() <= 6.0 => limit(Unit::Milliwatt, vec![f.as_frequency()]),
            ([a, f], []) if a.is(&[0.02619]) => limit(Unit::WattPerM2, vec![mhz(f)]),
            ([a, f], []) if a.is(&[0.0131]) => limit(Unit::Watt, vec![mhz(f)]),
            ([a, f], []) if a.is(&[2040.0]) => limit(Unit::Milliwatt, vec![f.as_frequency()]),
            ([a, r], []) if a.is(&[19.2, 3.83]) && r.exponent == 2.0 => limit(Unit::Watt, vec![metres(r)]),
            ([a, r, f], []) if a.is(&[0.0128]) && r.exponent == 2.0 => limit(Unit::Watt, vec![metres(r), mhz(f)]),
            _ => None,
        }
    }

    /// P·G / 4πR², and the same solved for R.
    fn far_field(&self) -> Option<Shape<'e>> {
        let is_solved = self.pi.filter(|exponent| *exponent < 0.0)? == -0.5;
        let last = self.below.iter().rfind(|factor| !factor.is(&[4.0, 1000.0, 400.0, 120.0]));
        let is_si = |factor: &Factor<'_>| if is_solved { factor.value() == 10.0 } else { factor.value() < 5.0 };
        let is_si = last.is_some_and(|factor| factor.amount.unit.is_none() && is_si(factor));
        let (power, distance, density) = match is_si {
            true => (Unit::Watt, Unit::Metre, Unit::WattPerM2),
            false => (Unit::Milliwatt, Unit::Centimetre, Unit::MilliwattPerCm2),
        };
        let mut inputs = self.transmitter(power);
        let (result, other) = match is_solved {
            true => (Role::SafeDistance.as_unit(distance), Role::Limit.as_unit(density)),
            false => (Role::Exposure.as_unit(density), Role::Distance.as_unit(distance)),
        };
        inputs.extend(last.map(|factor| factor.playing(other.role, other.unit)));
        Some(Shape { result, inputs })
    }

    /// √(30·P·G) / d, and the same solved for d.
    fn field_strength(&self) -> Option<Shape<'e>> {
        let (thirty, [divisor]) = (self.above.first()?, &self.below[..]) else { return None };
        if !thirty.is(&[30.0]) || thirty.exponent != 0.5 {
            return None;
        }
        let (result, other) = match divisor.value() > 10.0 && divisor.amount.dimension() != Some(Dimension::Distance) {
            true => (Role::SafeDistance.as_unit(Unit::Metre), divisor.playing(Role::Limit, Unit::VoltPerMetre)),
            false => (Role::Exposure.as_unit(Unit::VoltPerMetre), divisor.playing(Role::Distance, Unit::Metre)),
        };
        Some(Shape { result, inputs: [self.transmitter(Unit::Watt), vec![other]].concat() })
    }

    /// The power, gain and duty factor above the bar, in that order unless their units or sizes say otherwise.
    fn transmitter(&self, power: Unit) -> Vec<(&'e Amount, Reading)> {
        let duty_leads = matches!(self.above[..], [_, duty, gain] if duty.value() < 1.0 && duty.amount.unit.is_none() && gain.value() > 1.0 && !gain.is(&[1000.0, 2.56]));
        let is_constant = |(index, factor): &(usize, &Factor<'_>)| match index {
            0 if factor.is(&[2.56]) => self.above.len() > 1 && self.above[1].value() > 100.0 || self.above.len() > 2,
            0 if factor.is(&[30.0]) => self.above.len() > 2 || self.pi.is_none(),
            1 => false,
            _ => factor.is(&[1000.0, 2.56, 1.64]) && self.above.len() > 2 && factor.exponent >= 1.0 && !duty_leads,
        };
        let mut factors: Vec<_> =
            self.above.iter().enumerate().filter(|it| !is_constant(it)).map(|(_, factor)| *factor).collect();
        if duty_leads && factors.len() == 3 {
            factors.swap(1, 2);
        }
        factors.sort_by_key(|factor| factor.amount.dimension() != Some(Dimension::Power));
        let role = |(index, factor): (usize, Factor<'e>)| match index {
            _ if factor.amount.unit == Some(Unit::Percent) => Some(factor.playing(Role::Duty, Unit::Numeric)),
            0 => Some(factor.playing(Role::Power, power)),
            1 => Some(factor.playing(Role::Gain, Unit::Numeric)),
            _ => (factor.value() <= 1.0).then(|| factor.playing(Role::Duty, Unit::Numeric)),
        };
        if self.is_partial { vec![] } else { factors.into_iter().enumerate().filter_map(role).collect() }
    }

    /// 3.0 · d / √f.
    fn threshold(&self) -> Option<Shape<'e>> {
        let ([first, second], [frequency, ..]) = (&self.above[..], &self.below[..]) else { return None };
        let distance = [(first, second), (second, first)].into_iter().find(|(bound, _)| bound.is(&[3.0, 7.5]))?.1;
        let inputs = vec![distance.playing(Role::Distance, Unit::Millimetre), frequency.as_frequency()];
        (frequency.exponent == -0.5 || self.below.len() == 1 && frequency.amount.unit == Some(Unit::Gigahertz))
            .then_some(Shape { result: Role::Limit.as_unit(Unit::Milliwatt), inputs })
    }

    /// (P/d)·√f, and the same over 7.5 for an estimated SAR.
    fn exclusion(&self, cues: Cues) -> Option<Shape<'e>> {
        let [first, second] = self.above[..] else { return None };
        let (power, root) = if first.exponent == 0.5 { (second, first) } else { (first, second) };
        let below: Vec<_> = self.below.iter().filter(|factor| !factor.is(&[1000.0])).collect();
        let (distance, result) = match below[..] {
            [distance] => (distance, Role::ExclusionValue.as_unit(Unit::Numeric)),
            [distance, x] | [x, distance] if x.is(&SAR_DIVISORS) => (distance, Role::Sar.as_unit(Unit::WattPerKg)),
            _ => return None,
        };
        let mut inputs =
            vec![power.playing(Role::Power, Unit::Milliwatt), distance.playing(Role::Distance, Unit::Millimetre)];
        let is_frequency = root.exponent == 0.5 || root.amount.dimension() == Some(Dimension::Frequency);
        let is_likely = cues.has(Cue::Sar) && distance.value() % 5.0 == 0.0 && (0.3..=6.0).contains(&root.value());
        // Without its √ sign, a long figure is the frequency and a short one its root.
        let has_lost_root = is_likely && (root.value() >= 2.4 && root.amount.number.digits >= 3 || root.value() > 2.5);
        if is_frequency || has_lost_root {
            inputs.push(root.as_frequency());
        }
        (power.exponent == 1.0 && !self.is_partial && (is_frequency || is_likely)).then_some(Shape { result, inputs })
    }
}
