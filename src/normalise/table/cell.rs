//! What one cell holds: words, figures or a verdict.

use super::column::Column;
use crate::annotated::{Figure, Origin, Role, Span};
use crate::normalise::lex::{Amount, Gap, Lexer, Symbol, Token, Tokens};
use crate::normalise::math::{Shape, Written};
use crate::normalise::role::Clues;
use crate::normalise::words::{NOUNS, SYMBOLS};
use crate::rules::{Cue, Cues};
use crate::units::{Dimension, Unit};

#[derive(Debug)]
pub struct Cell {
    /// Its number in the table, by which a merged cell is known in each of its slots.
    pub id: usize,
    pub span: Span,
    tokens: Vec<Token>,
    pub amounts: Vec<Amount>,
    pub cues: Cues,
}

impl Cell {
    pub fn new(id: usize, span: Span, lexer: Lexer<'_>) -> Self {
        let text = span.passage.text.as_str();
        let all = lexer.tokens(text, span.range.clone());
        let (amounts, cues) = (Amount::all(Tokens { text, all: &all }), Tokens { text, all: &all }.cues());
        Self { id, tokens: all, amounts, cues, span }
    }

    pub fn tokens(&self) -> Tokens<'_> {
        Tokens { text: self.span.passage.text.as_str(), all: &self.tokens }
    }

    pub fn words(&self) -> usize {
        self.tokens.iter().filter(|token| token.is_word()).count()
    }

    pub fn has(&self, symbol: Symbol) -> bool {
        self.tokens.iter().any(|token| token.is(symbol))
    }

    /// Whether it holds a figure, rather than words with a number in them.
    pub fn is_value(&self) -> bool {
        let leads = self.amounts.first().is_some_and(|amount| amount.tokens.start == 0);
        !self.amounts.is_empty() && if self.cues.meets(NOUNS) { leads && self.words() <= 2 } else { self.words() <= 3 }
    }

    /// Whether it names a kind of figure or a unit.
    pub fn is_label(&self) -> bool {
        let is_symbol = self.cues.meets(SYMBOLS) && self.tokens.len() <= 2 && !self.cues.has(Cue::Wifi);
        !self.is_value() && (self.cues.meets(NOUNS) || is_symbol || !self.units().is_empty())
    }

    /// The units that belong to no number.
    pub fn units(&self) -> Vec<Unit> {
        let is_free = |index: &usize| self.tokens().before(*index).and_then(Token::number).is_none();
        (0..self.tokens.len()).filter(is_free).filter_map(|index| self.tokens[index].unit()).collect()
    }

    /// Whether it gives only a frequency or a distance with its unit, as a heading may.
    pub fn is_setting(&self) -> bool {
        self.amounts.iter().all(|amount| matches!(amount.dimension(), Some(Dimension::Frequency | Dimension::Distance)))
    }

    pub fn is_only_units(&self) -> bool {
        !self.units().is_empty() && self.words() == 0 && self.amounts.is_empty()
    }

    /// Whether it says that its row passes. What "Yes" means depends on the heading.
    pub fn verdict(&self, heading: Cues) -> Option<bool> {
        let asks_for_test = heading.has(Cue::Required) || heading.has(Cue::Sar) && !heading.has(Cue::Exemption);
        match self.cues {
            _ if self.tokens.len() > 5 || !self.amounts.is_empty() => None,
            cues if cues.has(Cue::Fail) => Some(false),
            cues if cues.has(Cue::Pass) => Some(!cues.has(Cue::No)),
            cues if cues.has(Cue::Required) => Some(cues.has(Cue::No)),
            cues if cues.any(&[Cue::Yes, Cue::No]) && self.tokens.len() == 1 => {
                Some(cues.has(Cue::Yes) != asks_for_test)
            }
            _ => None,
        }
    }

    /// Its figures under the heading of a column.
    pub fn figures(&self, column: &Column, origin: Origin, scope: Cues) -> Vec<Figure> {
        let tokens = self.tokens();
        let fraction =
            self.amounts.first().filter(|_| column.cues.has(Cue::Duty)).and_then(|it| it.as_fraction(tokens));
        let amounts = fraction.as_ref().map_or_else(|| self.amounts_under(column), |fraction| vec![fraction]);
        let cues = column.cues | (self.cues & (NOUNS | Cue::Eirp | Cue::Erp).without(Cue::Limit));
        let mut figures: Vec<Figure> = Vec::new();
        for (position, amount) in amounts.iter().enumerate() {
            let follows = |symbol| tokens.before(amount.tokens.start).is_some_and(|token| token.is(symbol));
            let is_paired = column.units.len() == amounts.len() && amounts.len() > 1 && !amount.is_tolerance;
            let units: Vec<Unit> = match figures.last() {
                _ if is_paired => vec![column.units[position]],
                Some(gain) if gain.role == Role::Gain && follows(Symbol::Open) => vec![Unit::Numeric, Unit::Dbi],
                _ => column.units.iter().rev().copied().collect(),
            };
            let clues = Clues { cues, units: &units, scope };
            let Some(mut figure) = clues.figure(amount, origin, self.span.at(amount.bytes(tokens))) else { continue };
            figure.heading.clone_from(&column.heading);
            match figures.last_mut() {
                Some(result) if follows(Symbol::Below) => as_bound_of(&mut figure, result, amount),
                Some(target) if amount.is_tolerance => as_target(target),
                None if follows(Symbol::Below) && (figure.role.is_result() || figure.role == Role::Ratio) => {
                    figure.until = Some(0.0)
                }
                _ => {}
            }
            // In the name of a row, a frequency is the band or the width of a channel, and an odd length an
            // antenna's size.
            let is_in_name = !column.is_named()
                && self.words() > 0
                && match figure.role {
                    Role::Frequency => {
                        figure.number.digits <= 2 && figure.unit == Unit::Gigahertz || figure.base() <= 160.0
                    }
                    role => role == Role::SafeDistance && !self.cues.has(Cue::Distance),
                };
            figures.extend((!is_in_name).then_some(figure));
        }
        [self.settings_in_formula(scope), figures].concat()
    }

    /// The frequency and the distance in a calculation that is written out in the cell.
    fn settings_in_formula(&self, scope: Cues) -> Vec<Figure> {
        let Some(written) = self.has(Symbol::Equals).then(|| Written::at(self.tokens(), 0)).flatten() else {
            return Vec::new();
        };
        let shape = written.readings.iter().find_map(|reading| Shape::of(reading, scope));
        let settings = shape
            .into_iter()
            .flat_map(|shape| shape.inputs)
            .filter(|(_, it)| matches!(it.role, Role::Frequency | Role::Distance));
        settings
            .map(|(amount, reading)| {
                Figure::new(reading, amount.number, Origin::Operand, self.span.at(amount.bytes(self.tokens())))
            })
            .collect()
    }

    /// The amounts that are figures, and not the steps of a sum, a channel's number or a part of a name.
    fn amounts_under(&self, column: &Column) -> Vec<&Amount> {
        let after_equals = self.tokens.iter().rposition(|token| token.is(Symbol::Equals)).unwrap_or(0);
        let is_date = self.tokens.iter().filter(|token| token.is(Symbol::Minus) && token.gap == Gap::None).count() >= 2
            && self.words() == 0
            && self.amounts.iter().all(|it| it.number.is_whole());
        let is_bare_figure = self.is_value() && !is_date && (column.is_named() || self.words() == 0);
        let counts =
            |amount: &&Amount| amount.tokens.start >= after_equals && (is_bare_figure || amount.unit.is_some());
        let mut amounts: Vec<_> = self.amounts.iter().filter(counts).collect();
        if column.cues.any(&[Cue::Frequency, Cue::Channel]) && amounts.iter().any(|it| it.base() > 300.0) {
            amounts.retain(|amount| amount.unit.is_some() || amount.number.value > 200.0);
        }
        // Among words and figures with units, a bare number is part of a name.
        if self.words() > 0 && amounts.iter().any(|amount| amount.unit.is_some()) {
            amounts.retain(|amount| amount.unit.is_some() || amount.is_tolerance || amount.tokens.start == 0);
        }
        // Of `+1.5/-3`, only the upper tolerance counts.
        if column.cues.has(Cue::Tolerance) && amounts.len() == 2 && self.has(Symbol::Plus) {
            amounts.retain(|amount| amount.number.value >= 0.0);
        }
        amounts
    }
}

/// In `0.396<3.0` the first is the result and the second its limit, whatever the heading calls them.
fn as_bound_of(limit: &mut Figure, result: &mut Figure, amount: &Amount) {
    if let Some(outcome) =
        result.alternatives.iter().position(|it| result.role == Role::Limit && it.role != Role::Limit)
    {
        result.switch_to(outcome);
    }
    (limit.role, limit.unit, limit.cues) = (Role::Limit, amount.unit.unwrap_or(result.unit), limit.cues | Cue::Limit);
    limit.alternatives.clear();
}

/// The figure before a ± sign is a target power, also under the heading "Tolerance".
fn as_target(figure: &mut Figure) {
    if figure.role != Role::Gain && figure.role != Role::Emission {
        let unit = if figure.dimension() == Dimension::Power { figure.unit } else { Unit::Dbm };
        (figure.role, figure.unit, figure.cues) = (Role::Power, unit, figure.cues | Cue::Target);
        figure.alternatives.clear();
    }
}
