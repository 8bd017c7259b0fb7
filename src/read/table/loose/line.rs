//! A line of text, and the figures on it.

use std::ops::Range;

use crate::read::label::NOUNS;
use crate::read::lex::{Amount, Gap, Symbol, Token, Tokens};
use crate::rules::Cue;
use crate::units::{Dimension, Unit};

/// A table has at least this many columns of figures.
pub const LEAST_COLUMNS: usize = 3;

pub struct Line<'a> {
    /// Its place among the tokens of the passage.
    pub range: Range<usize>,
    pub tokens: &'a [Token],
    /// The tokens of each cell that holds figures.
    pub cells: Vec<Range<usize>>,
}

pub fn lines_of(tokens: Tokens<'_>) -> impl Iterator<Item = Line<'_>> {
    tokens.all.chunk_by(|_, next| next.gap < Gap::Line).scan(0, move |start, all| {
        let range = *start..*start + all.len();
        *start = range.end;
        let mut cells: Vec<Range<usize>> = Vec::new();
        let line = tokens.part(0..range.end);
        let from = |first: usize| (first..range.end).find_map(|index| Amount::or_range_at(line, index));
        for amount in std::iter::successors(from(range.start), |amount| from(amount.tokens.end)) {
            // The numbers of `Band 4`, `GSM 850 (1 slot)` and `WLAN 2.4GHz` are part of the row's name.
            let is_numbered = amount.number.is_whole()
                && amount.base() < 300.0
                && line.before(amount.tokens.start).is_some_and(|it| it.cues().any(&[Cue::Band, Cue::Channel]));
            let is_band = amount.unit == Some(Unit::Gigahertz) && amount.number.digits <= 2 && amount.until.is_none();
            let is_named = amount.number.is_whole()
                && amount.unit.is_none()
                && amount.base() % 50.0 == 0.0
                && line.before(amount.tokens.start).is_some_and(|it| it.cues().any(&[Cue::Gsm, Cue::Wcdma, Cue::Cdma]))
                || line.is(amount.tokens.start.wrapping_sub(1), Symbol::Open)
                    && line.all.get(amount.tokens.end).is_some_and(Token::is_word);
            if cells.is_empty() && (is_numbered || is_band || is_named) {
                continue;
            }
            // `13±1`, `2.35 (3.71 dBi)` and `0.39<3.0` are one cell each.
            let follows = |symbol| line.is(amount.tokens.start.wrapping_sub(1), symbol);
            let is_bound = follows(Symbol::Below) && [1.0, 3.0, 7.5].contains(&amount.number.value);
            let is_attached = is_bound || [Symbol::PlusMinus, Symbol::Open, Symbol::Over].into_iter().any(follows);
            match cells.last_mut().filter(|cell| is_attached && cell.end + 1 == amount.tokens.start) {
                Some(cell) => cell.end = amount.tokens.end + usize::from(line.is(amount.tokens.end, Symbol::Close)),
                None => cells.push(amount.tokens),
            }
        }
        Some(Line { range, tokens: all, cells })
    })
}

impl Line<'_> {
    pub fn words(&self) -> usize {
        self.tokens.iter().filter(|token| token.is_word()).count()
    }

    pub fn has(&self, symbol: Symbol) -> bool {
        self.tokens.iter().any(|token| token.is(symbol))
    }

    pub fn has_noun(&self) -> bool {
        self.tokens.iter().any(|token| token.cues().meets(NOUNS))
    }

    /// Whether a cell ends without a unit.
    pub fn is_bare(&self, cell: &Range<usize>) -> bool {
        self.tokens.get(cell.end - 1 - self.range.start).is_some_and(|token| token.unit().is_none())
    }

    /// Figures with no more than a name before them and a verdict after.
    pub fn is_figures(&self) -> bool {
        let is_prose = self.has(Symbol::Equals) || self.has(Symbol::Colon) || self.has_noun();
        let most_words = if self.cells.len() >= LEAST_COLUMNS { 6 } else { 2 };
        // Among words, a figure with a unit is part of a name or a heading.
        let is_bare = |cell: &Range<usize>| self.words() == 0 || self.is_bare(cell);
        // "3.4 Conclusion" is the next section.
        let is_numbered = |first: &Token| {
            first.number().is_some_and(|it| it.value < 20.0) && self.tokens.get(1).is_some_and(Token::is_word)
        };
        let is_title = self.cells.len() == 1
            && self.tokens.first().is_some_and(is_numbered)
            && (self.tokens[1].cues().is_empty() || !self.has_verdict());
        !is_prose && !is_title && self.words() <= most_words && self.cells.iter().any(is_bare)
    }

    /// A few words that name a row or give its verdict.
    pub fn is_name(&self) -> bool {
        let is_prose = |token: &Token| {
            token.is(Symbol::Stop)
                || token.is(Symbol::Colon)
                || token.cues().meets(NOUNS.without(Cue::Sar) | Cue::Result)
                || token.unit().is_some_and(|unit| unit.dimension() != Dimension::Frequency)
        };
        self.tokens.len() <= 8 && !self.tokens.iter().any(is_prose) && !self.is_figures()
    }

    /// Prose, a legend or an equation. `at R = 20 cm` may head a column.
    pub fn is_sentence(&self) -> bool {
        let has_distance =
            self.tokens.iter().filter_map(Token::unit).any(|unit| unit.dimension() == Dimension::Distance);
        let is_equation = self.has(Symbol::Equals) && !(self.cells.len() == 1 && has_distance && self.words() <= 12);
        let plain_words =
            self.tokens.iter().filter(|token| token.is_word() && token.cues().without(Cue::Copula).is_empty()).count();
        let has_verb = self.tokens.iter().any(|token| token.cues().has(Cue::Copula));
        let is_title = self.tokens.len() > 2
            && self.tokens[0].number().is_some_and(|it| it.value < 20.0)
            && self.tokens[1].is(Symbol::Stop)
            && self.tokens[2].is_word();
        is_equation
            || is_title
            || self.has(Symbol::Below) && self.has(Symbol::Root) && self.has(Symbol::Over) && self.words() > 6
            || has_verb && plain_words >= 5
            || self.has(Symbol::Colon)
            || self.tokens.last().is_some_and(|last| last.is(Symbol::Stop))
    }

    /// Whether words stand before its first figure.
    pub fn is_labelled(&self) -> bool {
        self.cells.first().is_some_and(|cell| {
            self.tokens[..cell.start - self.range.start].iter().any(|token| token.is_word() || token.unit().is_some())
        })
    }

    pub fn has_verdict(&self) -> bool {
        self.tokens.iter().any(|token| token.cues().any(&[Cue::Pass, Cue::Fail, Cue::Yes, Cue::No]))
    }
}
