//! Calculations that are written out with numbers, and the roles that their shape gives to their operands.

use std::ops::Range;

use super::lex::{Amount, Gap, Kind, Symbol, Tokens};
use super::math::{Expression, Written};
use super::statement::{Item, Statement};
use super::{Candidate, Desk, Figure, FigureId, Label, Span, label};
use crate::relations::{self, Operand, Shape};
use crate::rules::{Cue, Cues, Role, Score};
use crate::units::{Interval, Unit};

/// What a formula's shape is worth, for its operands and its result.
const SHAPED: Score = 16;
/// An operand is compared with so many of the figures before it.
const ECHO_REACH: usize = 60;

#[derive(Debug)]
pub struct Equation {
    pub span: Span,
    /// What it gives in each way that it can be read, the plainest first.
    pub values: Vec<Interval>,
    /// What it would give with a π or a √ that the conversion to text has dropped.
    pub restored: Vec<Interval>,
    /// Where it is a sum: the value of each term, and the figure that starts it.
    pub terms: Vec<(Interval, FigureId)>,
    pub result: FigureId,
}

pub type Worked = Written;

/// The calculations that start at a token and lead, by signs of equality, to a number; and that number.
pub(super) fn chain_at(tokens: Tokens<'_>, start: usize) -> Vec<Item> {
    let is_operator = |index: usize| {
        tokens.all.get(index).is_some_and(|token| match token.kind {
            Kind::Symbol(Symbol::Minus) => token.gap < Gap::Line && index > 0 && !tokens.is(index - 1, Symbol::Minus),
            _ => token.is_operator() || token.is(Symbol::Pi) || token.is(Symbol::Log) || token.is(Symbol::PlusMinus),
        })
    };
    // The tail of a formula in letters is no calculation: `PG/4π(20)² = 0.02`.
    let outside = (0..start).rev().find(|index| !tokens.is(*index, Symbol::Open)).unwrap_or(usize::MAX);
    let is_tail = is_operator(outside)
        || tokens.all[start].gap == Gap::None
            && tokens.before(start).is_some_and(|it| it.is_word() || it.ends_operand());
    let (mut items, mut index) = (Vec::new(), start);
    while let Some(worked) = Written::at(tokens, index).filter(|worked| !is_tail && !worked.adds_frequencies()) {
        let mut end = worked.tokens.end;
        end += usize::from(tokens.all.get(end).is_some_and(|token| token.unit().is_some()));
        let signs = (end..).take_while(|at| tokens.is(*at, Symbol::Equals)).count();
        if signs == 0 {
            break;
        }
        items.push(Item::Worked(worked));
        index = end + signs;
    }
    let result = Amount::at(tokens, index).filter(|it| !items.is_empty() && !is_operator(it.tokens.end));
    result.map(|result| items.into_iter().chain([Item::Amount(result)]).collect()).unwrap_or_default()
}

/// Adds the operands of a calculation and its equation, and tells the figure that it gives what its shape says.
pub(super) fn read(desk: &mut Desk<'_>, statement: &Statement<'_>, worked: &Worked, result: &mut Figure) -> usize {
    let index = desk.transcript.equations.len();
    let is_first = !result.has(Cue::Worked);
    let shaped = worked.readings.iter().filter(|_| is_first).find_map(|it| Some((it, shape_of(desk, it, result)?)));
    let reading = shaped.as_ref().map_or(&worked.readings[0], |(reading, _)| reading);
    let addends =
        reading.addends().filter(|_| shaped.is_none() && is_first && is_share(result, reading)).unwrap_or_default();
    let leads_term = |amount: &Amount| addends.iter().position(|term| term.amounts().first() == Some(&amount));

    let mut terms = Vec::new();
    for amount in reading.amounts() {
        let roles = shaped.iter().flat_map(|(_, (_, roles))| roles).filter(|(of, _)| *of == amount.tokens);
        let mut candidates: Vec<Candidate> = roles.map(|(_, candidate)| *candidate).collect();
        if candidates.is_empty() && (shaped.is_some() || !is_first || !addends.is_empty()) {
            let is_ratio = result.unit.is_none_or(|unit| unit == Unit::Percent)
                && leads_term(amount).is_some_and(|term| addends[term].amounts().len() == 1);
            let role = if is_ratio { Role::Ratio } else { Role::Other };
            let unit = amount.unit.or(result.unit).filter(|unit| *unit == Unit::Percent).unwrap_or(Unit::Numeric);
            candidates.push(Candidate { role, unit, scale: 1.0, evidence: SHAPED });
        }
        let echo = echo_of(desk, amount).filter(|_| candidates.is_empty() && amount.unit.is_none());
        candidates.extend(echo.map(|it| Candidate { evidence: SHAPED / 2, ..it.likeliest() }));
        // In `2.16 dBm − 0.68 dBi` the sign is the gain's.
        let is_declared = |it: &Figure| it.unit == amount.unit && it.number.value == -amount.number.value;
        let is_subtracted = amount.unit == Some(Unit::Dbi)
            && desk.transcript.figures.iter().rev().take(ECHO_REACH).any(is_declared)
            && amount.number.value > 0.0
            && statement.tokens.is(amount.tokens.start.wrapping_sub(1), Symbol::Minus);
        let trailing = label::after(statement.tokens, amount.tokens.end, None);
        let cues = trailing | echo.map_or(Cues::NONE, |it| it.label.cues.without(Cue::SIGNS)) | Cue::Operand;
        let figure = Figure {
            span: statement.span.at(amount.bytes(statement.tokens)),
            number: if is_subtracted { amount.number.scaled(-1.0) } else { amount.number },
            until: None,
            unit: amount.unit,
            label: Label { cues: cues | Cues::when(leads_term(amount).is_some(), Cue::Term), ..Label::default() },
            column: None,
            restates: None,
            operand_of: Some(index),
            candidates,
            ..result.clone()
        };
        let id = statement.add(desk, figure, amount);
        terms.extend(leads_term(amount).map(|term| (addends[term].as_written(), id)));
    }

    result.label.cues |= Cues::from(Cue::Worked) | Cues::when(!addends.is_empty(), Cue::Summed);
    if let Some((_, (shape, _))) = shaped {
        let unit = result.unit.unwrap_or(shape.unit);
        result.candidates = vec![Candidate { role: shape.output, unit, scale: 1.0, evidence: SHAPED }];
    }
    let span = statement.span.at(statement.tokens.part(worked.tokens.clone()).bytes());
    let keeps_root = statement.tokens.part(worked.tokens.clone()).all.iter().any(|token| token.is(Symbol::Root));
    let has_pi = result.unit.is_some_and(|unit| unit.dimension() == crate::units::Dimension::Distance);
    let (values, restored) =
        (worked.values(), if keeps_root && !has_pi { Vec::new() } else { worked.values_with_lost_symbols() });
    desk.transcript.equations.push(Equation { span, values, restored, terms, result: FigureId(0) });
    index
}

/// Whether a sum adds shares of a limit or exposures, and not decibels, powers or times.
fn is_share(result: &Figure, sum: &Expression) -> bool {
    use crate::units::Dimension::{ElectricField, MagneticField, PowerDensity, Sar};
    let is_exposure = |unit: Unit| {
        unit == Unit::Percent || matches!(unit.dimension(), PowerDensity | ElectricField | MagneticField | Sar)
    };
    let is_input = result.label.nearest.any(&[Cue::Gain, Cue::Power, Cue::Duty, Cue::TuneUp, Cue::Loss]);
    result.unit.map_or(!is_input, is_exposure)
        && sum.amounts().iter().all(|it| it.unit.is_none_or(|unit| !unit.is_decibel()))
}

/// The figure before it that a bare operand repeats digit for digit.
fn echo_of<'d>(desk: &'d Desk<'_>, amount: &Amount) -> Option<&'d Figure> {
    let mut earlier = desk.transcript.figures.iter().rev().take(ECHO_REACH);
    earlier.find(|figure| {
        let role = figure.likeliest().role;
        figure.number.value == amount.number.value
            && figure.operand_of.is_none()
            && role > Role::Other
            && figure.likeliest().evidence >= 8
            && !(role == Role::Limit && figure.unit.is_none())
    })
}

type Roles = Vec<(Range<usize>, Candidate)>;

/// The formula whose factors and exponents an expression has, and the role of each of its numbers.
fn shape_of(desk: &Desk<'_>, expression: &Expression, result: &Figure) -> Option<(&'static Shape, Roles)> {
    let factors = expression.factors();
    let gives = |shape: &&Shape| result.unit.is_none_or(|unit| unit.dimension() == shape.unit.dimension());
    relations::shapes().filter(gives).find_map(|shape| Some((shape, assign(desk, shape, &factors)?)))
}

fn assign(desk: &Desk<'_>, shape: &Shape, factors: &[(&Expression, f64)]) -> Option<Roles> {
    let mut constants = shape.constants.to_vec();
    let mut numbers = Vec::new();
    for &(factor, exponent) in factors {
        let is_bare = factor.amounts().iter().all(|amount| amount.unit.is_none());
        let is_it = |(value, power): &(f64, f64)| *power == exponent && (factor.nominal() / value - 1.0).abs() < 2e-3;
        match (constants.iter().position(is_it).filter(|_| is_bare), factor) {
            (Some(index), _) => drop(constants.swap_remove(index)),
            (None, Expression::Amount(amount)) => numbers.push((amount, exponent)),
            _ => return None,
        }
    }
    if shape.needs_constant && constants.len() == shape.constants.len() {
        return None;
    }
    // Numbers with a unit or an echo choose first; the rest take the formula's own order.
    let known = |amount: &Amount| match amount.unit {
        Some(unit) => Some((None, unit)),
        None => echo_of(desk, amount)
            .map(|it| (Some(it.likeliest().role), it.likeliest().unit))
            .filter(|(_, unit)| !unit.is_decibel()),
    };
    numbers.sort_by_key(|(amount, _)| (amount.unit.is_none(), known(amount).is_none()));
    let mut open: Vec<&Operand> = shape.operands.iter().collect();
    let mut roles = Roles::new();
    for (amount, exponent) in numbers {
        let fits = |operand: &Operand| operand.exponent == exponent;
        let by_knowledge = known(amount).and_then(|(role, unit)| {
            let is_it = |it: &&Operand| {
                let role = role.or((unit == Unit::Percent).then_some(Role::Duty));
                fits(it) && it.units[0].dimension() == unit.dimension() && role.is_none_or(|role| role == it.role)
            };
            Some((open.iter().position(is_it)?, vec![unit]))
        });
        let by_order = || {
            let index = open
                .iter()
                .position(|it| fits(it) && it.may_be(amount.number.value))
                .filter(|_| amount.unit.is_none())?;
            Some((index, open[index].units_of(amount.number.value)))
        };
        let (index, units) = by_knowledge.or_else(by_order)?;
        let role = open.remove(index).role;
        let candidate =
            |(rank, unit)| (amount.tokens.clone(), Candidate { role, unit, scale: 1.0, evidence: SHAPED - rank });
        roles.extend((0..).zip(units).map(candidate));
    }
    open.iter().all(|operand| operand.is_optional).then_some(roles)
}
