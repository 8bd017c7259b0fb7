//! What spans records: written-out equations, and totals over several radios.

use std::collections::HashMap;

use super::{Formula, Input, Outcome, Slip, Step, Trace, Way};
use crate::annotated::{Device, Equation, FigureId, Origin, Role, Sum};
use crate::units::{Dimension, Interval, Unit};

/// A total is tried against every choice of at most this many terms.
const MOST_TERMS: usize = 12;

/// Each equation as it is written.
pub fn equations(device: &Device) -> Vec<Step<'_>> {
    device.equations.iter().enumerate().filter_map(|(index, equation)| written(device, index, equation)).collect()
}

fn written<'a>(device: &'a Device, index: usize, equation: &Equation) -> Option<Step<'a>> {
    let result = &device[equation.result];
    let operands: Vec<_> =
        equation.operands.iter().map(|id| Input { figure: Some(*id), value: device[*id].as_input() }).collect();
    let way = |value: Interval, unit: Unit| {
        Way::of_inputs(Formula::Written(index), value.map(|it| unit.to_base(it)), operands.clone())
    };
    // The expression may work in another unit than its result is given in.
    let is_kindred = |unit: &Unit| match result.dimension() {
        Dimension::Ratio => matches!(unit, Unit::Numeric) || *unit == Unit::Percent && result.role != Role::Gain,
        Dimension::PowerDensity => matches!(unit, Unit::MilliwattPerCm2 | Unit::WattPerM2),
        _ => matches!(
            unit,
            Unit::Milliwatt | Unit::Watt | Unit::Dbm | Unit::Dbw | Unit::Centimetre | Unit::Metre | Unit::Millimetre
        ),
    };
    let in_unit = |unit: Unit| equation.values.iter().map(move |value| way(*value, unit));
    let converted =
        result.dimension().units().filter(is_kindred).filter(|_| result.unit != Unit::Numeric).flat_map(in_unit);
    let mut step = Step::of(device, equation.result, in_unit(result.unit).chain(converted).collect(), Vec::new)?;
    let may_have_lost_symbol = equation.repaired.iter().any(|value| value.meets(result.number.as_result()));
    // A whole number that is nowhere near belongs to the text beside the equation.
    let is_stray = result.number.is_integer() && step.slip.is_none() && step.decades_off(device) > 2.0;
    if !step.holds() && (is_stray || !equation.is_intact || may_have_lost_symbol) {
        step.outcome = Outcome::Doubtful;
    }
    Some(step)
}

/// The steps of every sum: its total, and the bound that it is held against.
pub fn totals<'a>(trace: &Trace<'a>) -> Vec<Step<'a>> {
    let corrected: HashMap<_, _> = trace.mistakes().map(|step| (step.figure, step.way.value)).collect();
    let steps = trace.device.sums.iter().flat_map(|sum| [total(trace, sum, &corrected), bound(trace.device, sum)]);
    steps.flatten().collect()
}

fn total<'a>(trace: &Trace<'a>, sum: &Sum, corrected: &HashMap<FigureId, Interval>) -> Option<Step<'a>> {
    let device = trace.device;
    let total = &device[sum.total];
    if total.origin == Origin::Outcome {
        return None;
    }
    let printed: Vec<_> =
        sum.terms.iter().map(|id| Input { figure: Some(*id), value: device[*id].as_input() }).collect();
    let right = printed.iter().map(|term| Input {
        value: term.figure.and_then(|id| corrected.get(&id)).copied().unwrap_or(term.value),
        ..*term
    });
    let earlier = || trace.conclusions.iter().filter(|conclusion| conclusion.figure < sum.total).rev().take(MOST_TERMS);
    let shares: Vec<_> =
        earlier().filter_map(|it| Some(Input { figure: Some(it.figure), value: it.printed_share? })).collect();
    let results: Vec<_> =
        earlier().map(|it| Input { figure: Some(it.figure), value: device[it.figure].as_input() }).collect();
    let has_terms =
        printed.len() >= 2 && printed.iter().filter_map(|term| term.figure).all(|id| device[id].role == Role::Ratio);
    let choices = if has_terms {
        vec![printed.clone(), right.collect()]
    } else {
        vec![printed.clone(), right.collect(), shares, results]
    };
    let scales: &[f64] =
        if total.unit_is_guessed || total.unit == Unit::Percent { &[1.0, 100.0, 0.01] } else { &[1.0] };
    let way = |terms: &[Input], scale: f64| {
        Way::of_inputs(Formula::Total, terms.iter().map(|term| term.value).sum::<Interval>() * scale, terms.to_vec())
    };
    let whole = scales
        .iter()
        .flat_map(|scale| choices.iter().filter(|terms| !terms.is_empty()).map(|terms| way(terms, *scale)));
    // Modes of one radio, and radios that exclude each other, are left out of a sum.
    let part = choices
        .iter()
        .take(if total.number.digits >= 3 { 4 } else { 1 })
        .find_map(|terms| subset(terms, total.as_result()));
    let mut step = Step::of(device, sum.total, whole.chain(part.map(|terms| way(&terms, 1.0))).collect(), Vec::new)?;
    // Figures under no known heading may be decibels.
    let may_be_decibels = printed
        .iter()
        .filter_map(|term| term.figure)
        .any(|id| device[id].role == Role::Unknown && device[id].base() > 2.0);
    let is_guessed = device.records.iter().any(|record| record.is_guessed && record.figures.contains(&sum.total));
    let is_sure = (2..=MOST_TERMS).contains(&printed.len()) && !may_be_decibels && !is_guessed || step.is_slip_telling;
    if !step.holds() && !is_sure {
        step.outcome = Outcome::Doubtful;
    }
    Some(step)
}

/// The largest choice of terms that adds up to the total.
fn subset(terms: &[Input], total: Interval) -> Option<Vec<Input>> {
    let chosen =
        |bits: u32| terms.iter().enumerate().filter(move |(index, _)| bits >> index & 1 == 1).map(|(_, term)| *term);
    let all = if terms.len() <= MOST_TERMS { 1 << terms.len() } else { 0 };
    let fitting = (1..all).filter(|bits| chosen(*bits).map(|term| term.value).sum::<Interval>().meets(total));
    fitting.max_by_key(|bits| bits.count_ones()).map(|bits| chosen(bits).collect())
}

/// A sum of ratios is held against 1, and a sum of SAR values against the SAR limit.
fn bound<'a>(device: &'a Device, sum: &Sum) -> Option<Step<'a>> {
    let (id, total) = (sum.bound?, &device[sum.total]);
    let bound = &device[id];
    let (right, is_sure): (&[f64], bool) = match total.dimension() {
        Dimension::Sar => (&[1.6, 4.0, 2.0, 8.0, 20.0], true),
        Dimension::Ratio if total.unit == Unit::Percent => (&[1.0], true),
        Dimension::Ratio if device.adds_ratios(sum) => {
            (&[1.0], !sum.terms.iter().any(|it| device[*it].span.is_followed_by('/')) || bound.base() < 1.0)
        }
        _ => (&[1.0, 1.6, 3.0, 4.0, 7.5, 100.0], false),
    };
    let ways = right.iter().map(|value| {
        Way::of_inputs(
            Formula::Bound,
            Interval::exact(*value),
            [Input { figure: Some(sum.total), value: total.as_input() }],
        )
    });
    let step = Step::of(device, id, ways.collect(), Vec::new)?;
    let outcome = if step.holds() || is_sure { step.outcome } else { Outcome::Doubtful };
    Some(Step { outcome, slip: step.slip.filter(|slip| matches!(slip, Slip::OtherUnit(_))), ..step })
}
