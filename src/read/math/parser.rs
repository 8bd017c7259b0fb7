//! Tokens to an expression, by recursive descent.

use std::f64::consts::PI;

use super::Expression;
use crate::read::lex::{Amount, Gap, Kind, Symbol, Token, Tokens};
use crate::read::radio;
use crate::units::{Printed, Unit};

/// The deepest nesting and the most tokens that an expression may have.
const DEEPEST: usize = 24;
const LONGEST: usize = 4000;

/// What the step from a typeset formula to one line of text may have lost.
#[derive(Debug, Clone, Copy, Default)]
pub struct Damage {
    /// `a / b × c` was a fraction with `b × c` below the bar.
    open_fraction: bool,
    /// `√ a × b` had a bar over both.
    open_root: bool,
    /// `202` was 20², and `(a)1/2` a root.
    flat_exponents: bool,
}

impl Damage {
    pub fn kinds() -> impl Iterator<Item = Self> {
        (1..8).map(|bits| Self {
            open_fraction: bits & 1 != 0,
            open_root: bits & 2 != 0,
            flat_exponents: bits & 4 != 0,
        })
    }
}

/// The expression that starts at `start`, and the index of the token after it.
pub fn parse(tokens: Tokens<'_>, start: usize, damage: Damage) -> Option<(Expression, usize)> {
    let tokens = tokens.part(0..tokens.all.len().min(start + LONGEST));
    let mut parser = Parser { tokens, next: start, depth: 0, damage };
    Some((parser.sum()?, parser.next))
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    next: usize,
    depth: usize,
    damage: Damage,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a Token> {
        self.tokens.all.get(self.next)
    }

    fn take(&mut self, symbol: Symbol) -> bool {
        let is_there = self.tokens.is(self.next, symbol);
        self.next += usize::from(is_there);
        is_there
    }

    /// Runs a rule, and takes nothing if it fails.
    fn attempt(&mut self, rule: impl FnOnce(&mut Self) -> Option<Expression>) -> Option<Expression> {
        let start = self.next;
        self.depth += 1;
        let parsed = if self.depth <= DEEPEST { rule(self) } else { None };
        self.depth -= 1;
        if parsed.is_none() {
            self.next = start;
        }
        parsed
    }

    fn sum(&mut self) -> Option<Expression> {
        let mut terms = vec![self.product()?];
        while let Some(term) = self.attempt(Self::further_term) {
            terms.push(term);
        }
        Some(single_or(terms, Expression::Sum))
    }

    fn further_term(&mut self) -> Option<Expression> {
        let token = self.peek()?;
        let is_negative = token.gap <= Gap::Space && token.number().is_some_and(|number| number.value < 0.0);
        if is_negative {
            self.product()
        } else if self.take(Symbol::Plus) {
            self.skip_name();
            self.product()
        } else {
            self.take(Symbol::Minus).then(|| self.product())?.map(Expression::negated)
        }
    }

    fn product(&mut self) -> Option<Expression> {
        let mut factors = vec![self.juxtaposed()?];
        let mut is_below = false;
        while let Some(factor) = self.attempt(|parser| {
            let divides = parser.take(Symbol::Over);
            let factor = (divides || parser.take_times()).then(|| parser.juxtaposed())??;
            is_below = divides || is_below && parser.damage.open_fraction;
            Some(if is_below { factor.raised(-1.0) } else { factor })
        }) {
            factors.push(factor);
        }
        Some(single_or(factors, Expression::Product))
    }

    fn take_times(&mut self) -> bool {
        // The full stop of `2. 0 dBd` numbers a note.
        let is_numbering = self.tokens.before(self.next).and_then(Token::number).is_some_and(Printed::is_whole)
            && self.peek().is_some_and(|sign| sign.is(Symbol::Stop) && sign.gap == Gap::None);
        let is_inline =
            self.tokens.all.get(self.next + 1).is_some_and(|after| after.gap <= Gap::Space && !after.is_word())
                && !is_numbering;
        let is_x = self.tokens.spelling(self.next).eq_ignore_ascii_case("x") && self.is_at_lost_pi();
        self.next += usize::from(is_x);
        is_x || self.take(Symbol::Times) || is_inline && (self.take(Symbol::Stop) || self.take(Symbol::Lost))
    }

    /// `4 × × 20²`: conversion to text drops a π that is set in a symbol font.
    fn is_at_lost_pi(&self) -> bool {
        let is_times =
            |index| self.tokens.is(index, Symbol::Times) || self.tokens.spelling(index).eq_ignore_ascii_case("x");
        self.next >= 2 && self.tokens.spelling(self.next - 2) == "4" && is_times(self.next - 1) && is_times(self.next)
    }

    /// Factors with no sign between them, as in `4π(20)²` and `20 log 3`. They bind before a fraction bar does.
    fn juxtaposed(&mut self) -> Option<Expression> {
        let mut factors = vec![self.power()?];
        while self.is_juxtaposed()
            && let Some(factor) = self.attempt(Self::power)
        {
            factors.push(factor);
        }
        Some(single_or(factors, Expression::Product))
    }

    fn is_juxtaposed(&self) -> bool {
        let (Some(previous), Some(token)) = (self.tokens.before(self.next), self.peek()) else { return false };
        let is_function = [Symbol::Pi, Symbol::Root, Symbol::Log].into_iter().any(|symbol| token.is(symbol));
        // `25 mW (14 dBm)` and `13 (19.95)` restate a figure.
        let is_bracket =
            token.is(Symbol::Open) && (previous.is(Symbol::Close) || self.depth > 0 && previous.unit().is_none());
        let follows_pi = previous.is(Symbol::Pi) && (token.number().is_some() || token.is(Symbol::Open));
        token.gap <= Gap::Space && (is_function || is_bracket || follows_pi)
    }

    fn power(&mut self) -> Option<Expression> {
        let base = self.operand()?;
        let exponent = self.attempt(|parser| parser.take(Symbol::Caret).then(|| parser.operand())?);
        Some(match exponent.or_else(|| self.flat_exponent(&base)) {
            Some(exponent) => Expression::Power(Box::new(base), Box::new(exponent)),
            None => self.unglued(base),
        })
    }

    /// An exponent that has dropped to the line: `(20)2`, `(a)1/2`, `10(x/10)`.
    fn flat_exponent(&mut self, base: &Expression) -> Option<Expression> {
        let token = self.peek().filter(|token| self.damage.flat_exponents && token.gap <= Gap::Space)?;
        let value = |index: usize| self.tokens.all.get(index).and_then(Token::number).map(|number| number.value);
        let (exponent, length) = match value(self.next) {
            Some(1.0) if self.tokens.is(self.next + 1, Symbol::Over) && value(self.next + 2) == Some(2.0) => (0.5, 3),
            Some(exponent @ (2.0 | 0.5 | 0.6834)) => (exponent, 1),
            _ if token.is(Symbol::Half) => (0.5, 1),
            _ if token.is(Symbol::Open) && base.nominal() == 10.0 => return self.attempt(Self::operand),
            _ => return None,
        };
        self.next += length;
        Some(Expression::Constant(exponent))
    }

    /// Parts a number from an exponent that was glued to it: `202`, `0.22`, `106`.
    fn unglued(&self, base: Expression) -> Expression {
        let Expression::Amount(amount @ Amount { unit: None, .. }) = &base else { return base };
        let spelling = self.tokens.spelling(amount.tokens.start);
        let parted = match spelling.split_at_checked(spelling.len() - 1) {
            _ if !self.damage.flat_exponents && !spelling.ends_with("0.6834") => None,
            _ if let Some(frequency) = spelling.strip_suffix("0.6834").filter(|it| it.len() >= 3) => {
                Some((frequency, "0.6834"))
            }
            Some(("10", exponent @ ("3" | "6"))) => Some(("10", exponent)),
            Some((distance @ ("20" | "0.2" | "0.20" | "25" | "30" | "40" | "50" | "100"), "2")) => {
                Some((distance, "2"))
            }
            _ => None,
        };
        match parted.and_then(|(digits, exponent)| Printed::parse(digits).zip(exponent.parse().ok())) {
            Some((number, exponent)) => Expression::Amount(Amount { number, ..amount.clone() }).raised(exponent),
            None => base,
        }
    }

    fn operand(&mut self) -> Option<Expression> {
        let operand = if let Some(amount) = Amount::at(self.tokens, self.next) {
            self.next = amount.tokens.end;
            Expression::Amount(amount)
        } else if self.take(Symbol::Pi) || self.is_at_lost_pi() {
            Expression::Constant(PI)
        } else if self.take(Symbol::Half) {
            Expression::Constant(0.5)
        } else if self.take(Symbol::Root) {
            self.attempt(if self.damage.open_root { Self::product } else { Self::operand })?.raised(0.5)
        } else if self.take(Symbol::Log) {
            self.skip_log_base();
            Expression::Log(Box::new(self.attempt(if self.damage.open_root {
                Self::product
            } else {
                Self::operand
            })?))
        } else if self.take(Symbol::Antilog) {
            Expression::Power(Box::new(Expression::Constant(10.0)), Box::new(self.attempt(Self::operand)?))
        } else {
            self.bracketed()?
        };
        self.skip_remark();
        Some(operand)
    }

    fn bracketed(&mut self) -> Option<Expression> {
        let inner = self.take(Symbol::Open).then(|| self.attempt(Self::sum))??;
        self.take(Symbol::Close).then_some(())?;
        // A unit after the bracket is that of the whole.
        let unit = self.peek().filter(|token| token.gap <= Gap::Space).and_then(Token::unit);
        self.next += usize::from(unit.is_some_and(|unit| unit != Unit::Numeric));
        Some(inner)
    }

    /// Passes over the radio before a term: `+ BT 0.236`.
    fn skip_name(&mut self) {
        let rest = self.tokens.all.get(self.next..).unwrap_or_default();
        let words = rest
            .iter()
            .take(4)
            .take_while(|token| token.is_word() || token.kind == Kind::Name || token.is(Symbol::Colon))
            .count();
        let is_radio = radio::has_technology(self.tokens.part(self.next..self.next + words).cues());
        let is_numbered =
            self.tokens.spelling(self.next + words).len() <= 2 && self.tokens.is(self.next + words + 1, Symbol::Open);
        if is_radio && rest.get(words).is_some_and(|token| token.number().is_some() || token.is(Symbol::Open)) {
            self.next += words + usize::from(is_numbered && rest[words].number().is_some());
        }
    }

    fn skip_log_base(&mut self) {
        let base = self.next + usize::from(self.tokens.is(self.next, Symbol::Underscore));
        if self.tokens.spelling(base) == "10" && self.tokens.is(base + 1, Symbol::Open) {
            self.next = base + 1;
        }
    }

    /// Passes over words in brackets between operands: `0.5 (duty cycle) × 2`.
    fn skip_remark(&mut self) {
        let rest = self.tokens.all.get(self.next + 1..).unwrap_or_default();
        let words = rest
            .iter()
            .take_while(|token| token.is_word() || token.unit().is_some() || token.kind == Kind::Name)
            .count();
        let goes_on = rest
            .get(words + 1)
            .is_some_and(|after| after.is_operator() || after.is(Symbol::Equals) || after.is(Symbol::Close));
        if self.tokens.is(self.next, Symbol::Open)
            && words > 0
            && self.tokens.is(self.next + 1 + words, Symbol::Close)
            && goes_on
        {
            self.next += words + 2;
        }
    }
}

fn single_or(mut parts: Vec<Expression>, combine: fn(Vec<Expression>) -> Expression) -> Expression {
    if parts.len() == 1 { parts.remove(0) } else { combine(parts) }
}
