//! A worked chain: `name = expression = expression = result`.

use super::aside;
use super::label::Label;
use super::sentence::{MEMORY, Sentence};
use crate::annotated::{Equation, Figure, FigureId, Origin, Reading, Role, Sum};
use crate::normalise::Reader;
use crate::normalise::lex::{Amount, Gap, Kind, Symbol, Token, Tokens};
use crate::normalise::math::{Expression, Shape, Written};
use crate::normalise::role::Clues;
use crate::rules::{Cue, Cues};
use crate::units::{Dimension, Interval, Unit};

/// The most expressions in one chain.
const MOST_SIDES: usize = 8;

#[derive(Debug)]
pub struct Chain {
    /// At least one.
    sides: Vec<Written>,
    result: Option<Amount>,
}

impl Chain {
    /// The chain whose first expression starts at `index`.
    pub fn at(tokens: Tokens<'_>, index: usize) -> Option<Self> {
        let continues = |token: &Token| token.is_operator() || token.is(Symbol::PlusMinus) || token.is(Symbol::Pi);
        // A bracket that follows a function or a name holds its argument.
        let takes_argument =
            |token: &Token| token.is(Symbol::Log) || token.number().is_some() || token.kind == Kind::Name;
        let is_argument = tokens.is(index, Symbol::Open)
            && tokens.all[index].gap == Gap::None
            && tokens.before(index).is_some_and(takes_argument);
        if is_argument
            || tokens
                .before(index)
                .is_some_and(|token| continues(token) || token.is(Symbol::Log) || token.is(Symbol::Underscore))
        {
            return None;
        }
        let first = Written::at(tokens, index).filter(|written| !is_range(written))?;
        let mut chain = Self { sides: vec![first], result: None };
        while let Some(next) = after_equals(tokens, chain.end()).filter(|_| chain.sides.len() < MOST_SIDES) {
            // A result with a footnote mark after it is not squared.
            let is_marked = |side: &Written| {
                tokens
                    .part(side.tokens.clone())
                    .all
                    .iter()
                    .all(|token| token.number().is_some_and(|it| it.value >= 0.0))
            };
            let Some(side) = Written::at(tokens, next).filter(|side| !is_marked(side)) else {
                let is_whole = |amount: &Amount| {
                    !tokens.all.get(amount.tokens.end).is_some_and(is_factor_sign)
                        && !aside::is_coefficient(tokens, amount)
                };
                chain.result = Amount::at(tokens, next + usize::from(tokens.is(next, Symbol::Plus))).filter(is_whole);
                break;
            };
            chain.sides.push(side);
        }
        let is_assigned =
            tokens.is(index.wrapping_sub(1), Symbol::Equals) && !tokens.all.get(chain.end()).is_some_and(continues);
        (chain.result.is_some() || is_assigned).then_some(chain)
    }

    fn start(&self) -> usize {
        self.sides[0].tokens.start
    }

    fn end(&self) -> usize {
        let last_side = self.sides.last().map_or(0, |side| side.tokens.end);
        self.result.as_ref().map_or(last_side, |result| result.tokens.end)
    }

    /// The formula of the first expression that has a known one, by preference in a reading that gives the result.
    fn shape(&self, cues: Cues) -> Option<Shape<'_>> {
        let gives_result = |reading: &&Expression| {
            self.result
                .as_ref()
                .is_some_and(|it| it.number.as_result().widened(0.01).meets(Interval::exact(reading.nominal())))
        };
        let has_square = |reading: &&Expression| reading.factors().iter().any(|(_, exponent)| *exponent == -2.0);
        self.sides.iter().find_map(|side| {
            side.readings
                .iter()
                .filter(gives_result)
                .chain(side.readings.iter().filter(has_square))
                .chain(&side.readings)
                .find_map(|reading| Shape::of(reading, cues))
        })
    }
}

fn is_factor_sign(token: &Token) -> bool {
    token.gap <= Gap::Space && token.is_operator() && !token.is(Symbol::Minus)
}

/// The index after the equals sign that follows an expression, past any unit.
fn after_equals(tokens: Tokens<'_>, end: usize) -> Option<usize> {
    let is_unit =
        |token: &&Token| token.unit().is_some() || matches!(token.kind, Kind::Symbol(Symbol::Open | Symbol::Close));
    let unit = tokens.all.get(end..)?.iter().take(3).take_while(is_unit).collect::<Vec<_>>();
    let skipped = if unit.iter().any(|token| token.unit().is_some()) { unit.len() } else { 0 };
    tokens.is(end + skipped, Symbol::Equals).then_some(end + skipped + 1)
}

/// `2402-2480 MHz` and `2412/2437` are no arithmetic.
fn is_range(written: &Written) -> bool {
    let amounts = written.readings[0].amounts();
    let is_channel = |amount: &&Amount| {
        amount.dimension().is_none_or(|it| it == Dimension::Frequency) && amount.base().abs() > 400.0
    };
    let is_next = |[one, next]: &[&Amount; 2]| {
        (1.0..1.2).contains(&(next.number.value / one.number.value).abs()) && next.number.value != 1500.0
    };
    amounts.iter().all(|it| it.dimension() == Some(Dimension::Frequency))
        || amounts.len() >= 2 && amounts.last().is_some_and(is_channel) && amounts.array_windows().all(is_next)
}

impl Reader<'_> {
    /// Reads a chain, and gives the index of the next token.
    pub(super) fn read_chain(&mut self, sentence: &mut Sentence<'_>, chain: &Chain) -> usize {
        let label = Label::around(sentence.tokens, sentence.floor, chain.start(), chain.end());
        let cues = chain.result.as_ref().map_or(label.cues(), |result| self.cues_or_lead(label, result));
        let follows = sentence.tokens.all.get(chain.end()).map_or(Cues::NONE, Token::cues) & Cue::Below.into();
        let mut shape = chain.shape(cues | follows | (self.scope & Cue::Sar.into()));
        match &mut shape {
            Some(shape) => self.order_by_earlier_figures(shape),
            None if chain.result.is_none() => return chain.end(),
            None => {}
        }
        let operands: Vec<Vec<FigureId>> =
            chain.sides.iter().map(|side| self.keep_operands(sentence, side, shape.as_ref(), label, cues)).collect();
        if let Some(amount) = &chain.result {
            let figure = self.outcome(sentence, amount, shape.as_ref().map(|shape| shape.result), &operands[0], cues);
            let result = self.keep(sentence, figure, label);
            self.share_frequency(&[&operands.concat()[..], &[result]].concat());
            if self.device[result].role == Role::Total {
                let inputs: Vec<_> =
                    shape.iter().flat_map(|it| &it.inputs).map(|(term, _)| term.bytes(sentence.tokens)).collect();
                let terms =
                    operands.iter().flatten().copied().filter(|id| inputs.contains(&self.device[*id].span.range));
                let terms = terms.collect();
                self.device.sums.push(Sum { total: result, terms, bound: None });
            }
            for (side, operands) in chain.sides.iter().zip(operands) {
                let expression = sentence.span.at(sentence.tokens.part(side.tokens.clone()).bytes());
                let (values, repaired) = (side.values(), side.values_with_lost_symbols());
                self.device.equations.push(Equation {
                    expression,
                    operands,
                    values,
                    repaired,
                    result,
                    is_intact: side.is_intact,
                });
            }
        }
        sentence.floor = chain.end() + label.after.all.len();
        chain.end()
    }

    /// The frequency in a formula tells which radio all of its figures are about.
    fn share_frequency(&mut self, figures: &[FigureId]) {
        let Some(frequency) = self.device.playing(Role::Frequency, figures).next() else { return };
        let radio = self.device[frequency].radio.clone();
        for id in figures {
            self.device[*id].radio = radio.clone();
        }
    }

    /// In `1.58 × 63.1` only the figures stated before tell the gain from the power.
    fn order_by_earlier_figures(&self, shape: &mut Shape<'_>) {
        if let [(first, power), (second, gain), ..] = &mut shape.inputs[..]
            && (power.role, gain.role, first.unit) == (Role::Power, Role::Gain, None)
            && self.earlier_role(first) == Some(Role::Gain)
            && self.earlier_role(second) != Some(Role::Gain)
        {
            std::mem::swap(power, gain);
        }
    }

    fn earlier_role(&self, amount: &Amount) -> Option<Role> {
        let mut earlier = self.device.figures.iter().rev().take(MEMORY).filter(|figure| figure.role != Role::Unknown);
        earlier.find(|figure| figure.number.value == amount.number.value).map(|figure| figure.role)
    }

    fn keep_operands(
        &mut self,
        sentence: &mut Sentence<'_>,
        side: &Written,
        shape: Option<&Shape<'_>>,
        label: Label<'_>,
        cues: Cues,
    ) -> Vec<FigureId> {
        let keep = |printed: &Amount| {
            let input = shape.and_then(|it| it.inputs.iter().find(|(input, _)| input.tokens == printed.tokens));
            // In `× 1000 mW` the unit is that of the whole.
            let is_scale = printed.number.value == 1000.0 && printed.tokens.start > side.tokens.start;
            let by_unit =
                operand_by_unit(printed, shape.is_none() && !is_scale && !cues.any(&[Cue::Limit, Cue::Threshold]));
            let (number, reading) =
                input.map_or((printed.number, by_unit), |(amount, reading)| (amount.number, *reading));
            let mut figure =
                Figure::new(reading, number, Origin::Operand, sentence.span.at(printed.bytes(sentence.tokens)));
            if printed.unit.is_none() {
                figure.guess_unit();
            }
            self.keep(sentence, figure, Label { after: label.after.part(0..0), ..label })
        };
        side.readings[0].amounts().into_iter().map(keep).collect()
    }

    /// The figure after the last equals sign.
    fn outcome(
        &self,
        sentence: &Sentence<'_>,
        amount: &Amount,
        formula: Option<Reading>,
        operands: &[FigureId],
        cues: Cues,
    ) -> Figure {
        let span = sentence.span.at(amount.bytes(sentence.tokens));
        let is_share = matches!(amount.unit, None | Some(Unit::Percent))
            && self.divides_a_result(operands)
            && !cues.has(Cue::Duty);
        let formula = formula.or(is_share.then_some(Role::Ratio.as_unit(Unit::Numeric)));
        let fits = |reading: &Reading| {
            reading.role == Role::Total || amount.dimension().is_none_or(|it| it == reading.unit.dimension())
        };
        if let Some(reading) = formula.filter(fits) {
            let mut figure = Figure::new(
                Reading { unit: amount.unit.unwrap_or(reading.unit), ..reading },
                amount.number,
                Origin::Outcome,
                span,
            );
            figure.cues = if reading.role == Role::Limit { cues | Cue::Limit } else { cues };
            if amount.unit.is_none() {
                figure.guess_unit();
            }
            return figure;
        }
        let by_words = Clues { cues, units: &[], scope: self.scope }.figure(amount, Origin::Outcome, span.clone());
        let unknown = Role::Unknown.as_unit(amount.unit.unwrap_or(Unit::Numeric));
        // A figure in mW that is no power by its name or by its operands is a step towards a threshold.
        let has_power = self.device.playing(Role::Power, operands).next().is_some()
            || cues.any(&[Cue::Power, Cue::TuneUp, Cue::PowerSymbol]);
        let by_words = by_words.filter(|figure| {
            figure.role != Role::Power
                || has_power
                || figure.unit.is_decibel()
                || !self.scope.has(Cue::Kdb447498)
                || operands.len() <= 2
        });
        by_words.unwrap_or_else(|| Figure::new(unknown, amount.number, Origin::Outcome, span))
    }

    /// Whether the operands are a result and what it is divided by.
    fn divides_a_result(&self, operands: &[FigureId]) -> bool {
        let [first, _, ..] = operands else { return false };
        let mut earlier = self.device.figures.iter().take(first.0).rev().take(MEMORY);
        operands.len() <= 3
            && earlier.any(|it| it.role.is_result() && it.number.value == self.device[*first].number.value)
    }
}

/// In an expression of no known formula, only a unit tells what an operand is.
fn operand_by_unit(amount: &Amount, is_about_device: bool) -> Reading {
    let unit = amount.unit.unwrap_or(Unit::Numeric);
    let role = match unit {
        _ if !is_about_device => Role::Unknown,
        Unit::Dbi | Unit::Dbd => Role::Gain,
        Unit::DbMicrovoltPerMetre => Role::Emission,
        _ if unit.dimension() == Dimension::Power => Role::Power,
        _ => Role::Unknown,
    };
    role.as_unit(unit)
}
