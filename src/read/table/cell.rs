//! What one cell holds: words or figures.

use crate::read::Span;
use crate::read::label::{NOUNS, SYMBOLS};
use crate::read::lex::{Amount, Lexer, Symbol, Token, Tokens};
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

    /// Whether a spreadsheet shows an error here: `#DIV/0!`, `#REF!`, `#NAME?`.
    pub fn is_error(&self) -> bool {
        let text = self.span.text().trim();
        text.starts_with('#') && text.ends_with(['!', '?']) && text.len() <= 8
    }
}
