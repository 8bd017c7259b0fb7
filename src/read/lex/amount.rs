//! A number with its unit: `20 cm`, `0.133(mW)`, `2402-2480 MHz`.

use std::ops::Range;

use super::{Gap, Kind, Symbol, Token, Tokens};
use crate::rules::Cue;
use crate::units::{Dimension, Printed, Unit};

#[derive(Debug, Clone, PartialEq)]
pub struct Amount {
    pub number: Printed,
    /// The factor for the other reading of an ambiguous comma.
    pub other_scale: Option<f64>,
    pub unit: Option<Unit>,
    /// The far end of a range.
    pub until: Option<f64>,
    /// It follows a ± sign.
    pub is_tolerance: bool,
    pub tokens: Range<usize>,
}

impl Amount {
    /// The number at `index` with its unit.
    pub fn at(tokens: Tokens<'_>, index: usize) -> Option<Self> {
        let Kind::Number(number, other_scale) = tokens.all.get(index)?.kind else { return None };
        let (unit, length) = unit_at(tokens, index + 1).map_or((None, 0), |(unit, length)| (Some(unit), length));
        let is_tolerance = tokens.before(index).is_some_and(|token| token.is(Symbol::PlusMinus));
        Some(Self { number, other_scale, unit, until: None, is_tolerance, tokens: index..index + 1 + length })
    }

    /// The same outside an expression, where a dash makes a range and a unit may be shared with the next number.
    pub fn or_range_at(tokens: Tokens<'_>, index: usize) -> Option<Self> {
        let mut first = Self::at(tokens, index)?;
        let link = first.tokens.end;
        if let Some(range) = first.range_from(tokens, link) {
            return Some(range);
        }
        if first.unit.is_none() && (tokens.is(link, Symbol::PlusMinus) || tokens.is(link, Symbol::Over)) {
            first.unit = shared_unit(tokens, link);
        }
        // A negative number is often set in brackets: `(-1) dBi`.
        if first.unit.is_none()
            && tokens.is(index.wrapping_sub(1), Symbol::Open)
            && tokens.is(link, Symbol::Close)
            && first.number.value < 0.0
            && let Some(unit) = tokens.all.get(link + 1).and_then(Token::unit)
        {
            (first.unit, first.tokens.end) = (Some(unit), link + 2);
        }
        Some(first)
    }

    /// Every amount among the tokens.
    pub fn all(tokens: Tokens<'_>) -> Vec<Self> {
        let from = |start: usize| (start..tokens.all.len()).find_map(|index| Self::or_range_at(tokens, index));
        std::iter::successors(from(0), |amount| from(amount.tokens.end)).collect()
    }

    fn range_from(&self, tokens: Tokens<'_>, link: usize) -> Option<Self> {
        let is_linked = tokens.is(link, Symbol::Minus)
            || tokens.is(link, Symbol::Tilde)
            || tokens.has(link, Cue::To)
            || tokens.is(link, Symbol::Comma)
                && tokens.spelling(self.tokens.start.wrapping_sub(1)) == "["
                && tokens.spelling(link + 2) == "]";
        let mut second =
            Self::at(tokens, link + usize::from(is_linked) + usize::from(tokens.is(link + 1, Symbol::Plus)))?;
        if !is_linked {
            // In `2402 -2480` the dash was taken for a sign.
            let is_frequency = self.number.value > 100.0 && -second.number.value > self.number.value;
            second.number = Some(second.number.negated()).filter(|_| is_frequency)?;
        }
        let unit = self.unit.or(second.unit);
        let until = match (self.unit, second.unit) {
            (Some(from), Some(to)) if from.dimension() != to.dimension() => return None,
            (Some(from), Some(to)) if from != to => from.express(to.to_base(second.number.value)),
            _ => second.number.value,
        };
        let range = Self { unit, until: Some(until), tokens: self.tokens.start..second.tokens.end, ..self.clone() };
        (until > self.number.value).then_some(range)
    }

    /// A duty factor written as a proportion, `1:8` or `2/8`, as one amount.
    pub fn as_fraction(&self, tokens: Tokens<'_>) -> Option<Self> {
        let link = self.tokens.end;
        let whole =
            Self::at(tokens, link + 1).filter(|_| tokens.is(link, Symbol::Colon) || tokens.is(link, Symbol::Over))?;
        let share = self.base() / whole.base();
        let number = Printed::parse(&format!("{share:.6}")).filter(|_| self.dimension() == whole.dimension())?;
        let tokens = self.tokens.start..whole.tokens.end;
        (share > 0.0 && share <= 1.0).then_some(Self { number, unit: Some(Unit::Numeric), tokens, ..self.clone() })
    }

    pub fn dimension(&self) -> Option<Dimension> {
        self.unit.map(Unit::dimension)
    }

    /// The value in its base unit; the bare number if it has no unit.
    pub fn base(&self) -> f64 {
        self.unit.map_or(self.number.value, |unit| unit.to_base(self.number.value))
    }

    pub fn bytes(&self, tokens: Tokens<'_>) -> Range<usize> {
        tokens.part(self.tokens.clone()).bytes()
    }
}

/// A unit, bare or in brackets, and the number of its tokens.
fn unit_at(tokens: Tokens<'_>, index: usize) -> Option<(Unit, usize)> {
    let first = tokens.all.get(index).filter(|token| token.gap < Gap::Paragraph)?;
    match first.unit() {
        // "Numeric threshold" starts the next line.
        Some(Unit::Numeric)
            if first.gap == Gap::Line
                && tokens.all.get(index + 1).is_some_and(|next| next.is_word() && next.gap < Gap::Line) =>
        {
            None
        }
        Some(unit) => Some((unit, 1)),
        // Mathcad multiplies a number by its unit.
        None if first.is(Symbol::Times) && first.gap == Gap::None => Some((tokens.all.get(index + 1)?.unit()?, 2)),
        None if first.is(Symbol::Open) && tokens.is(index + 2, Symbol::Close) => {
            Some((tokens.all[index + 1].unit()?, 3))
        }
        None => None,
    }
}

/// The unit at the end of `13±1 dBm` or `2402/2441/2480 MHz`.
fn shared_unit(tokens: Tokens<'_>, mut link: usize) -> Option<Unit> {
    const LONGEST_LIST: usize = 8;
    for _ in 0..LONGEST_LIST {
        let next = Amount::at(tokens, link + 1)?;
        match next.unit {
            Some(Unit::Db) if next.is_tolerance => return Some(Unit::Dbm),
            Some(Unit::Percent) => return None,
            Some(unit) => return Some(unit),
            None if tokens.is(next.tokens.end, Symbol::Over) => link = next.tokens.end,
            None => return None,
        }
    }
    None
}
