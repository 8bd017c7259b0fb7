//! The words around a number that say what it is.

use crate::normalise::lex::{Amount, Gap, Kind, Symbol, Token, Tokens};
use crate::normalise::words::{self, NOUNS, SYMBOLS};
use crate::rules::{Cue, Cues};
use crate::units::Unit;

/// Words further back than this describe something else.
const MOST_WORDS: usize = 12;

/// The words before and after one number.
#[derive(Debug, Clone, Copy)]
pub struct Label<'a> {
    pub before: Tokens<'a>,
    pub after: Tokens<'a>,
}

impl<'a> Label<'a> {
    /// The label of the tokens from `start` to `end`, which reaches back no further than `floor`.
    pub fn around(sentence: Tokens<'a>, floor: usize, start: usize, end: usize) -> Self {
        Self {
            before: sentence.part(floor.min(start)..start),
            after: sentence.part(end..end + trailing(sentence, end)),
        }
    }

    pub fn cues(self) -> Cues {
        if words::is_exclusion_formula(self.before) {
            return Cues::of(&[Cue::Result, Cue::Sar]);
        }
        let after = words::cues_of(self.after);
        let subject = self.subject();
        let before = words::cues_of(subject).without(SYMBOLS) | symbol(self.before);
        // The noun nearest to the number says whether it matters: "on battery, the output power is".
        let last_noun = subject
            .all
            .iter()
            .rev()
            .map(|token| token.cues() & NOUNS)
            .find(|nouns| !nouns.is_empty())
            .unwrap_or_default();
        let before = if last_noun.has(Cue::Unrelated) || subject.all.len() <= 4 {
            before
        } else {
            before.without(Cue::Unrelated)
        };
        // In "the power with a 2 dBi gain" the word after the number is the nearer.
        let is_renamed = after.any(&[Cue::Gain, Cue::Loss, Cue::Duty, Cue::Distance]);
        if is_renamed { before.without(NOUNS) | after } else { before | after }
    }

    /// The nearest clause that names a kind of figure; in `name = formula = 5`, the name.
    fn subject(self) -> Tokens<'a> {
        let all = self.before.all;
        let names_kind = |tokens: &[Token]| tokens.iter().any(|token| token.cues().meets(NOUNS));
        let is_break = |index: usize| {
            let opens_legend =
                self.before.spelling(index).eq_ignore_ascii_case("where") && self.before.is(index + 2, Symbol::Equals);
            opens_legend
                || all[index].is(Symbol::Semicolon)
                || all[index].is(Symbol::Comma)
                || all[index].gap == Gap::Wide
        };
        let start = (0..all.len()).rev().find(|index| is_break(*index) && names_kind(&all[*index..])).unwrap_or(0);
        let sides: Vec<&[Token]> = all[start..].split(|token| token.is(Symbol::Equals)).collect();
        let is_named = |side: &&[Token]| names_kind(side) && !side.iter().any(|token| token.is(Symbol::Times));
        let side = match sides[..] {
            [first, _, _, ..] => sides.iter().copied().find(is_named).unwrap_or(first),
            [name, formula] if formula.iter().any(Token::is_operator) && !name.is_empty() => name,
            _ => &all[start..],
        };
        let cut =
            (0..side.len()).rev().filter(|index| side[*index].is_word()).nth(MOST_WORDS).map_or(0, |index| index + 1);
        Tokens { all: if names_kind(&side[cut..]) { &side[cut..] } else { side }, ..self.before }
    }

    /// The unit that the label gives for a bare number: `Frequency (MHz): 2412`.
    pub fn unit(self) -> Option<Unit> {
        let all = if words::is_exclusion_formula(self.before) { &[] } else { self.before.all };
        let is_free = |index: &usize| self.before.before(*index).is_none_or(|token| token.number().is_none());
        (0..all.len()).rev().take(MOST_WORDS).filter(is_free).find_map(|index| all[index].unit())
    }

    /// Whether the number follows a sign or word that makes it the label's value.
    pub fn assigns(self, number: &Token, next: Option<&Token>) -> bool {
        let is_link = |token: &Token| {
            token.is(Symbol::Equals)
                || token.is(Symbol::Colon)
                || token.cues().has(Cue::Copula)
                || token.unit().is_some()
        };
        let is_after_unit =
            matches!(self.before.all, [.., unit, close] if unit.unit().is_some() && close.is(Symbol::Close));
        let is_named = self.cues().meets(NOUNS | SYMBOLS | Cue::Result) || self.unit().is_some();
        // "2 of 8 slots" is a count.
        let is_counted =
            matches!(self.before.all, [.., part, link] if part.number().is_some() && link.cues().has(Cue::Copula));
        let follows_link = is_after_unit || self.before.all.last().is_some_and(is_link) && !is_counted;
        // A number that starts a line of words numbers a section, and a 2 on a line of its own is an exponent.
        let is_alone = next.is_none_or(|next| next.gap >= Gap::Line || next.is(Symbol::Below));
        let is_listed = number.gap == Gap::Line && is_alone && number.number().is_some_and(|it| !it.is_whole());
        let is_year = number.number().is_some_and(|it| it.is_whole() && (1990.0..2040.0).contains(&it.value))
            && number.gap == Gap::None;
        is_named
            && !is_year
            && (number.gap == Gap::Wide || is_listed || follows_link && (number.gap < Gap::Line || is_alone))
    }

    /// Whether the number is one side of an inequality.
    pub fn compares(self) -> bool {
        let words = self.before.all.iter().rev().take_while(|token| !token.is(Symbol::Equals));
        words.take(9).any(|token| token.cues().any(&[Cue::Below, Cue::Above]))
    }

    /// Whether a sign or word of comparison stands right before the number.
    pub fn bounds(self) -> bool {
        self.before.all.iter().rev().take(2).any(|token| token.cues().any(&[Cue::Below, Cue::Above]))
    }

    /// Whether only punctuation or a word such as "or" stands before the number.
    pub fn is_bare(self) -> bool {
        !self.before.cues().meets(NOUNS) && self.before.all.iter().filter(|token| token.is_word()).count() <= 2
    }

    /// Whether a bracket, an equals sign or a word ties the number to the figure before it.
    pub fn ties(self) -> bool {
        let parts = |token: &Token| token.is(Symbol::Comma) || token.is(Symbol::Over) || token.gap >= Gap::Line;
        !self.before.all.is_empty() && !self.before.all.iter().any(parts)
    }

    /// Whether it is a sentence of its own, rather than the name of an item in a list.
    pub fn is_long(self) -> bool {
        self.subject().all.len() > 10
    }

    pub fn is_assignment(self) -> bool {
        self.before.all.last().is_some_and(|token| token.is(Symbol::Equals) || token.is(Symbol::Colon))
    }
}

/// How many tokens after a number still describe it: `6.4 mW EIRP`, `2 dBi for BT`, `20 dBm (peak)`.
fn trailing(sentence: Tokens<'_>, end: usize) -> usize {
    let rest = sentence.part(end..sentence.all.len());
    let Some(first) = rest.all.first().filter(|token| token.gap <= Gap::Space) else { return 0 };
    if first.is(Symbol::Open) {
        let inside = rest.all.iter().take(MOST_WORDS).position(|token| token.is(Symbol::Close));
        return inside.filter(|close| Amount::all(rest.part(0..*close)).is_empty()).map_or(0, |close| close + 1);
    }
    let describes = |token: &Token| {
        let is_grammar = token.cues().any(&[Cue::Below, Cue::Above, Cue::Copula, Cue::No, Cue::Pass]);
        token.gap <= Gap::Space && !is_grammar && (!token.cues().is_empty() || token.kind == Kind::Name)
    };
    let link = usize::from(
        ["for", "of"].iter().any(|word| rest.spelling(0).eq_ignore_ascii_case(word))
            && first.cues().without(Cue::Copula).is_empty(),
    );
    let length = link + rest.all.iter().skip(link).take(4).take_while(|token| describes(token)).count();
    let starts_next_label = rest.all.get(length).is_some_and(|next| {
        next.is(Symbol::Colon)
            || next.is(Symbol::Equals)
            || next.number().is_some()
            || next.is(Symbol::Open) && link == 0 && Amount::at(rest, length + 1).is_none()
    });
    if length == link || starts_next_label { 0 } else { length }
}

/// The symbol that a label ends with or defines: the R of `at R =`, or of `R (cm):`.
fn symbol(subject: Tokens<'_>) -> Cues {
    let is_name = |index: &usize| {
        subject.all.get(index + 1).is_none_or(|next| {
            [Symbol::Equals, Symbol::Colon, Symbol::Open, Symbol::Underscore].into_iter().any(|it| next.is(it))
        })
    };
    let is_operand = |index: &usize| subject.before(*index).is_some_and(Token::is_operator);
    (0..subject.all.len())
        .filter(|index| is_name(index) && !is_operand(index))
        .map(|index| subject.all[index].cues() & SYMBOLS)
        .rfind(|cues| !cues.is_empty())
        .unwrap_or_default()
}
