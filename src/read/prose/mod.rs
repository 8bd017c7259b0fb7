//! Prose, legends, key-value lists and worked chains: cut into statements, and those into records.

mod columns;
mod flat;
mod fraction;

use std::rc::Rc;

use super::label::NAMES;
use super::lex::{Gap, Kind, Symbol, Token, Tokens};
use super::records::frequency_in;
use super::statement::{self, Frame, Statement};
use super::table::{Loose, Tables};
use super::{Desk, Figure, Layout, Passage, Span, claims, quoted, radio};
use crate::device::Radio;
use crate::document::Text;
use crate::rules::{Cue, Cues, Role};

/// Text without a full stop is cut here, so that no sentence costs more than a page.
const LONGEST_STATEMENT: usize = 400;
const LONGEST_SUM: usize = 4000;
/// The most figures in one record of prose.
const LONGEST_RECORD: usize = 40;
/// A line of at most so many words, and no figures but a frequency, is a heading.
const LONGEST_HEADING: usize = 10;

pub(super) fn read(desk: &mut Desk<'_>, tables: &mut Tables, text: Text) {
    if text.is_blank() {
        return;
    }
    let span = &Span { range: 0..text.as_str().len(), passage: Rc::new(Passage { text, is_row: false }) };
    desk.keep(&span.passage);
    let text = span.passage.text.as_str();
    let tokens = desk.lexer.tokens(text, span.range.clone());
    let keeps_squares = quoted::keeps_squares(text);
    let lines = tokens.chunk_by(|_, next| next.gap < Gap::Line);
    let mut is_own =
        |all: &&[Token]| !desk.transcript.quoted.take(desk.rules, Tokens { text, all }, span, keeps_squares);
    let mut own: Vec<Token> = lines.filter(&mut is_own).flatten().cloned().collect();
    flat::unflatten(text, &mut own);
    let own = fraction::unstacked(&columns::unwoven(Tokens { text, all: &own }));
    let mut rest = Tokens { text, all: &own };
    while let Some(table) = Loose::find(rest) {
        read_tokens(desk, rest.part(0..table.tokens.start), span);
        tables.read_loose(desk, &table, rest, span);
        rest = rest.part(table.tokens.end..rest.all.len());
    }
    read_tokens(desk, rest, span);
}

pub(super) fn read_tokens(desk: &mut Desk<'_>, tokens: Tokens<'_>, span: &Span) {
    let mut start = 0;
    for end in 1..=tokens.all.len() {
        let is_in_sum = || {
            tokens.is(end, Symbol::Plus)
                || tokens.is(end - 1, Symbol::Plus)
                || tokens.is(end, Symbol::Equals)
                || tokens.is(end - 1, Symbol::Equals)
        };
        if is_boundary(tokens, start, end)
            || end - start >= LONGEST_STATEMENT && (!is_in_sum() || end - start == LONGEST_SUM)
        {
            read_statement(desk, tokens.part(start..end), span);
            start = end;
        }
    }
}

/// Whether a statement that began at `start` ends before the token at `end`.
fn is_boundary(tokens: Tokens<'_>, start: usize, end: usize) -> bool {
    let (last, Some(next)) = (&tokens.all[end - 1], tokens.all.get(end)) else { return true };
    let is_sign = |token: &Token| token.is(Symbol::Equals) || token.is_operator() && !token.is(Symbol::Minus);
    let is_capital = !tokens.spelling(end).starts_with(char::is_lowercase);
    let has_number = || tokens.part(start..end).all.iter().any(|token| token.number().is_some());
    let is_short = end - start <= LONGEST_HEADING;
    match next.gap {
        _ if last.is(Symbol::Stop) => {
            next.gap >= Gap::Line
                || next.gap > Gap::None && next.is_word() && !tokens.is(end.wrapping_sub(2), Symbol::Stop)
        }
        Gap::None | Gap::Space | Gap::Wide => false,
        _ if is_sign(next) || is_sign(last) || next.unit().is_some() && last.number().is_some() => false,
        // A key may stand on the line above its value.
        _ if next.number().is_some() && !has_number() && tokens.part(start..end).cues().meets(NAMES) => {
            let is_sentence =
                tokens.all[end + 1..].iter().take(5).filter(|it| it.is_word() && it.gap <= Gap::Space).count() >= 4;
            next.gap == Gap::Paragraph
                && (is_sentence || !last.is(Symbol::Colon) && tokens.all.get(end + 1).is_some_and(Token::is_word))
        }
        Gap::Paragraph => is_capital || last.ends_operand(),
        _ => {
            let is_complete = last.ends_operand() || last.is(Symbol::Colon) || last.kind == Kind::Name;
            let is_cut = last.cues().any(&[Cue::Link, Cue::Copula, Cue::Below, Cue::Above]) || last.is(Symbol::Comma);
            let is_key = tokens.all[end..].iter().take(3).any(|it| it.is(Symbol::Equals) || it.is(Symbol::Colon));
            (is_capital || is_key)
                && (is_complete || is_short && !is_cut || is_key && !is_cut)
                && !next.is(Symbol::Open)
        }
    }
}

fn read_statement(desk: &mut Desk<'_>, tokens: Tokens<'_>, span: &Span) {
    let mut names = radio::named(tokens, desk.rules);
    let all = statement::without_names(tokens, &names);
    // A rule's "up to 6 GHz" names no radio.
    let is_rule = tokens.cues().any(&[Cue::Conditional, Cue::Below, Cue::Above, Cue::To, Cue::Exemption]);
    names.retain(|it| !is_rule || it.radio.technology.is_some());
    let tokens = Tokens { all: &all, ..tokens };
    if desk.open().is_none_or(|record| record.layout != Layout::Prose) {
        desk.open_record(Layout::Prose);
    }
    let first = desk.transcript.figures.len();
    Statement { tokens, span, frame: &Frame::default(), names: &names }.read(desk);

    let radios: Vec<Radio> = names.iter().map(|name| name.radio.clone()).collect();
    let own = &desk.transcript.figures[first..];
    let is_setting = |figure: &Figure| figure.likeliest().role <= Role::Distance;
    let is_heading = all.iter().filter(|token| token.is_word()).count() <= LONGEST_HEADING
        && own.iter().all(is_setting)
        && !all.iter().any(|token| token.is(Symbol::Equals));
    let is_new = starts_record(desk, first, &radios, is_heading);
    if is_heading || tokens.cues().has(Cue::Exposure) {
        desk.context.take_heading(tokens.cues());
    }
    if is_heading && !radios.is_empty() && !tokens.cues().has(Cue::Simultaneous) {
        desk.context.radios.clone_from(&radios);
    }
    if is_new {
        desk.split_record(first);
    }
    let has_figures = desk.transcript.figures[first..].iter().any(|figure| figure.likeliest().role > Role::Other);
    let scope = desk.context.scope();
    if let Some(record) = desk.open() {
        record.scope = scope;
        if (has_figures || is_heading) && record.names.is_empty() {
            record
                .names
                .extend(names.iter().map(|it| (it.radio.clone(), span.at(tokens.part(it.tokens.clone()).bytes()))));
        }
    }
    desk.context.lead = tokens.cues();
    desk.context.lead_unit = (0..all.len()).rev().find_map(|index| tokens.free_unit(index));
    if !desk.context.is_background {
        desk.transcript.cues |= tokens.cues() | gain_formula(tokens);
        claims::read(&mut desk.transcript, tokens, span, &names, has_figures);
    }
}

/// The formula for a directional gain that it quotes: correlated signals divide each gain by 20, others by 10.
fn gain_formula(tokens: Tokens<'_>) -> Cues {
    let divides_by = |divisor: f64| {
        tokens.cues().has(Cue::Directional)
            && tokens
                .all
                .array_windows()
                .any(|[sign, number]| sign.is(Symbol::Over) && number.number().is_some_and(|it| it.value == divisor))
    };
    Cues::when(divides_by(20.0), Cue::AddsFields) | Cues::when(divides_by(10.0), Cue::AddsPowers)
}

/// Whether the statement whose figures begin at `first` is about something else than the open record.
fn starts_record(desk: &Desk<'_>, first: usize, radios: &[Radio], is_heading: bool) -> bool {
    let all = desk.open_figures();
    let (before, own) = all.split_at(all.len() - (desk.transcript.figures.len() - first));
    let role = |figure: &Figure| figure.likeliest().role;
    let is_concluded = before.iter().any(|it| role(it).is_exposure() || role(it) == Role::Limit && it.has(Cue::Worked));
    let has_power = before.iter().any(|it| matches!(role(it), Role::Power | Role::Emission));
    let is_input =
        |it: &&Figure| it.operand_of.is_none() && matches!(role(it), Role::Power | Role::Gain | Role::Emission);
    let is_repeated = |figure: &&Figure| before.iter().any(|it| it.number.value == figure.number.value);
    let named: Vec<Radio> =
        desk.transcript.records.last().iter().flat_map(|it| &it.names).map(|it| it.0.clone()).collect();
    let is_about_radio = !radios.is_empty() && (is_heading || own.iter().any(|it| role(it) > Role::Other));
    let is_other_radio = is_about_radio
        && (is_concluded
            || is_heading
            || named.len() > 1
            || !named.is_empty()
                && radios.iter().any(|it| !named[0].is_like(it) || it.technology != named[0].technology));
    let is_substituted = !is_concluded && own.iter().all(|it| role(it) != Role::Frequency || it.operand_of.is_some());
    let is_other_frequency = !is_substituted
        && frequency_in(own).is_some_and(|new| match frequency_in(before) {
            Some(old) => {
                !Radio::at(old).is_like(&Radio::at(new))
                    || is_concluded && old != new
                    || has_power && is_heading && !old.contains(new.from)
            }
            None => is_concluded && !own.iter().any(|it| role(it) == Role::Limit),
        });
    let is_next_calculation =
        is_concluded && own.iter().any(|it| role(it).is_exposure() && before.iter().any(|old| role(old) == role(it)));
    is_other_radio
        || is_other_frequency
        || is_next_calculation && own.iter().any(|it| it.operand_of.is_some())
        || is_concluded && own.iter().filter(is_input).any(|it| !is_repeated(&it))
        || before.len() >= LONGEST_RECORD
}
