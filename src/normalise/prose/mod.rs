//! Prose, legends, key-value lists and worked chains.

mod aside;
mod chain;
mod columns;
mod fraction;
mod group;
mod label;
mod sentence;

use std::rc::Rc;

use super::lex::{Gap, Kind, Symbol, Token, Tokens};
use super::table::Loose;
use super::{Reader, quoted};
use crate::annotated::{Passage, Radio, Span};
use crate::document::Text;
use crate::rules::Cues;

/// What one sentence hands on to the next.
#[derive(Debug, Default)]
pub struct State {
    /// The cues of a line that introduces a list: "The antenna gain is".
    lead: Cues,
    /// The radio that a heading named, and how many sentences ago.
    heading: (Radio, usize),
    /// The records that prose may still add to, the latest last.
    open: Vec<usize>,
    /// The sentences since a figure was last added to one.
    idle: usize,
}

impl State {
    /// The radio of a heading that is at most `reach` sentences back.
    pub fn radio(&self, reach: usize) -> Radio {
        if self.heading.1 <= reach { self.heading.0.clone() } else { Radio::default() }
    }

    /// After a table of results, what follows is a new matter.
    pub fn close(&mut self) {
        *self = Self::default();
    }
}

impl Reader<'_> {
    pub(super) fn read_passage(&mut self, text: Text) {
        let span = &Span { range: 0..text.as_str().len(), passage: Rc::new(Passage { text, is_row: false }) };
        let text = span.passage.text.as_str();
        let tokens = self.lexer.tokens(text, span.range.clone());
        let keeps_squares = quoted::keeps_squares(text);
        let lines = tokens.chunk_by(|_, next| next.gap < Gap::Line);
        let own: Vec<Token> = lines
            .filter(|all| !self.take_quoted(Tokens { text, all }, span, keeps_squares))
            .flatten()
            .cloned()
            .collect();
        self.quoted.is_near = own.len() < tokens.len();
        let own = fraction::unstacked(&columns::unwoven(Tokens { text, all: &own }));
        let mut rest = Tokens { text, all: &own };
        while let Some(table) = Loose::find(rest) {
            self.read_prose(rest.part(0..table.tokens.start), span);
            self.read_loose(&table, span);
            rest = rest.part(table.tokens.end..rest.all.len());
        }
        self.read_prose(rest, span);
    }

    pub(super) fn read_prose(&mut self, tokens: Tokens<'_>, span: &Span) {
        /// Text without a full stop is cut here, so that no sentence costs more than a page.
        const LONGEST: usize = 600;
        let mut start = 0;
        for end in 1..=tokens.all.len() {
            if is_boundary(tokens, end) || end - start == LONGEST {
                self.read_sentence(tokens.part(start..end), span);
                start = end;
            }
        }
    }
}

/// Whether a sentence or a line of a list ends before this token.
fn is_boundary(tokens: Tokens<'_>, index: usize) -> bool {
    let (Some(previous), Some(token)) = (tokens.before(index), tokens.all.get(index)) else { return true };
    if previous.is(Symbol::Stop) {
        return token.gap >= Gap::Wide || token.is_word() && token.gap > Gap::None;
    }
    token.gap >= Gap::Line
        && !continues_formula(tokens, index)
        && !(token.gap == Gap::Line && is_wrapped(tokens, index))
}

/// Whether a line starts in the middle of a calculation, or with the unit of the line before.
fn continues_formula(tokens: Tokens<'_>, index: usize) -> bool {
    let (previous, token, next) = (&tokens.all[index - 1], &tokens.all[index], tokens.all.get(index + 1));
    let joins = |token: &Token| token.is(Symbol::Equals) || token.is_operator() && !token.is(Symbol::Minus);
    let is_bullet = token.is(Symbol::Times) && next.is_some_and(Token::is_word);
    let is_unit = token.unit().is_some() || token.is(Symbol::Open) && next.and_then(Token::unit).is_some();
    let is_bound = token.is(Symbol::Below) && previous.ends_operand();
    joins(previous) || joins(token) && !is_bullet || token.is(Symbol::Close) || is_unit || is_bound
}

/// Whether a line goes on with the words of the line before.
fn is_wrapped(tokens: Tokens<'_>, index: usize) -> bool {
    let (previous, token, next) = (&tokens.all[index - 1], &tokens.all[index], tokens.all.get(index + 1));
    let is_lower_case = |index: usize| tokens.spelling(index).starts_with(char::is_lowercase);
    let is_unfinished = previous.is_word() && is_lower_case(index - 1)
        || matches!(previous.kind, Kind::Symbol(Symbol::Comma | Symbol::Open | Symbol::Below | Symbol::Above));
    let numbers_heading = next.is_some_and(|next| {
        next.gap < Gap::Line && (next.is_word() || next.is(Symbol::Stop) || next.is(Symbol::Close))
    });
    let is_value = token.number().is_some()
        && !numbers_heading
        && (previous.is_word() || previous.is(Symbol::Colon) || previous.is(Symbol::Close));
    let mut line = tokens.all[index + 1..].iter().take(5).take_while(|token| token.gap < Gap::Line);
    let is_item = line.any(|token| token.is(Symbol::Colon) || token.is(Symbol::Equals));
    is_lower_case(index) && !tokens.is(index + 1, Symbol::Equals) || (is_unfinished || is_value) && !is_item
}
