//! Binds each number of a sentence to its role and its radio.

use super::aside::{
    is_address, is_aside, is_in_formula, is_rule_constant, is_rule_frequency, is_table_cell, quotes_rule,
};
use super::chain::Chain;
use super::label::Label;
use crate::annotated::{Affinity, Figure, FigureId, Origin, Radio, Role, Span};
use crate::evaluate::limits;
use crate::normalise::SAR_DIVISORS;
use crate::normalise::lex::{Amount, Gap, Symbol, Token, Tokens};
use crate::normalise::role::Clues;
use crate::normalise::words::{self, NOUNS, SYMBOLS};
use crate::normalise::{Reader, radio, twin};
use crate::rules::{Cue, Cues, Regulator, Tier};
use crate::units::{Dimension, Frequency, Interval, PowerDensity, Unit};

/// A heading names its radio for this many sentences.
const HEADING_REACH: usize = 16;
/// How many of the latest figures a sentence may repeat.
pub const MEMORY: usize = 200;

/// One sentence, as far as it has been read.
pub struct Sentence<'a> {
    pub tokens: Tokens<'a>,
    pub span: &'a Span,
    /// The first token that no figure has taken.
    pub floor: usize,
    radio: Radio,
    figures: Vec<FigureId>,
    /// It sets a condition or names a rule's range of frequencies, and so says nothing of the device.
    quotes_rule: bool,
}

impl Reader<'_> {
    pub(super) fn read_sentence(&mut self, tokens: Tokens<'_>, span: &Span) {
        self.notice(tokens.cues());
        self.read_claims(tokens, span);
        let radio = self.prose.radio(HEADING_REACH);
        let mut sentence =
            Sentence { tokens, span, floor: 0, radio, figures: Vec::new(), quotes_rule: quotes_rule(tokens) };
        let has_equation = tokens.all.iter().any(|token| token.is(Symbol::Equals));
        let mut index = 0;
        while index < tokens.all.len() {
            index = if let Some(fraction) = duty_fraction(&sentence, index) {
                self.read_mention(&mut sentence, &fraction)
            } else if let Some(chain) = has_equation.then(|| Chain::at(tokens, index)).flatten() {
                self.read_chain(&mut sentence, &chain)
            } else if let Some(amount) = Amount::or_range_at(tokens, index) {
                self.read_mention(&mut sentence, &amount)
            } else {
                index + 1
            };
        }
        self.hand_on(&sentence);
        self.group(&sentence.figures);
    }

    /// Keeps what a heading or an introduction says for the lines below it.
    fn hand_on(&mut self, sentence: &Sentence<'_>) {
        let is_introduction =
            sentence.figures.iter().all(|id| matches!(self.device[*id].role, Role::Frequency | Role::Distance));
        let cues = words::cues_of(sentence.tokens);
        if cues.meets(NOUNS) {
            let is_open = !sentence.tokens.all.last().is_some_and(|token| token.is(Symbol::Stop));
            let is_list =
                is_open && (is_introduction || sentence.tokens.all.iter().any(|token| token.is(Symbol::Colon)));
            self.prose.lead = if is_list { cues.without(Radio::TECHNOLOGIES) } else { Cues::NONE };
        }
        let named = radio::named(sentence.tokens);
        let is_heading = is_introduction
            && sentence.tokens.all.len() <= 12
            && !cues.has(Cue::Frequency)
            && !sentence.tokens.is(sentence.tokens.all.len() - 1, Symbol::Stop);
        self.prose.heading.1 += 1;
        self.prose.idle += 1;
        if is_heading && named.is_known() {
            self.prose.heading =
                (Radio { name: Some(sentence.span.at(sentence.tokens.bytes()).quote().into()), ..named }, 0);
        }
    }

    /// Reads a number that stands by itself, and gives the index of the next token.
    fn read_mention(&mut self, sentence: &mut Sentence<'_>, amount: &Amount) -> usize {
        let label = Label::around(sentence.tokens, sentence.floor, amount.tokens.start, amount.tokens.end);
        // Where the label has given the unit, one that starts the next line belongs to that line.
        let number = amount.tokens.start..amount.tokens.start + 1;
        let is_parted =
            amount.until.is_none() && amount.tokens.len() > 1 && sentence.tokens.all[number.end].gap >= Gap::Line;
        if is_parted && label.unit().is_some() {
            return self.read_mention(sentence, &Amount { unit: None, tokens: number, ..amount.clone() });
        }
        let Some(figure) =
            self.mention(sentence, amount, label).or_else(|| self.nameless_result(sentence, amount, label))
        else {
            return amount.tokens.end;
        };
        // In "the power at 2441 MHz is 2 mW", the label runs on past the frequency.
        let names_other = label.before.cues().meets(NOUNS.without(Cues::of(&[Cue::Frequency, Cue::Distance])));
        let is_assigned = label.is_assignment();
        let is_passing = matches!(figure.role, Role::Frequency | Role::Distance | Role::MeasuringDistance)
            && (names_other && !is_assigned || !label.before.cues().meets(NOUNS | SYMBOLS));
        self.keep(sentence, figure, label);
        if !is_passing {
            sentence.floor = amount.tokens.end + label.after.all.len();
        }
        amount.tokens.end
    }

    fn mention(&self, sentence: &Sentence<'_>, amount: &Amount, label: Label<'_>) -> Option<Figure> {
        let previous =
            sentence.figures.iter().rev().map(|id| &self.device[*id]).find(|figure| !is_circumstance(figure));
        let number = &sentence.tokens.all[amount.tokens.start];
        let bounded = previous.filter(|previous| label.compares() && can_bound(amount, previous));
        let restated = previous.filter(|previous| {
            bounded.is_none()
                && label.is_bare()
                && can_restate(amount, previous, label)
                && (amount.unit.is_some()
                    || number.gap < Gap::Line
                        && sentence.figures.last().is_some_and(|id| self.device[*id].role == Role::Gain))
        });
        let follows_tolerance = sentence.figures.last().is_some_and(|id| self.device[*id].role == Role::Tolerance);
        let cues = match (bounded, restated) {
            (Some(_), _) => label.cues().without(NOUNS) | Cue::Limit,
            (_, Some(previous)) if amount.unit == Some(previous.unit) || follows_tolerance => {
                inherited(previous.cues.without(Cue::Target), label.cues())
            }
            (_, Some(previous)) => inherited(previous.cues, label.cues()),
            _ if previous.is_some() => label.cues(),
            _ => self.cues_or_lead(label, amount),
        };
        let is_placed = bounded.is_some()
            || restated.is_some()
            || label.assigns(number, sentence.tokens.all.get(amount.tokens.end));
        if is_in_formula(sentence.tokens, amount) || amount.unit.is_none() && !amount.is_tolerance && !is_placed {
            return None;
        }
        let unit = bounded.map(|previous| previous.unit).or(restated.map(|_| Unit::Numeric)).or(label.unit());
        let clues = Clues { cues, units: unit.as_slice(), scope: self.scope };
        let mut figure = clues.figure(amount, Origin::Prose, sentence.span.at(amount.bytes(sentence.tokens)))?;
        // "20 % is added for tolerance": what the words before it leave open, the rest of the clause may tell.
        if figure.role == Role::Unknown {
            let rest = sentence.tokens.all[amount.tokens.end..].iter().take(6).take_while(|token| token.is_word());
            let cues = rest.map(Token::cues).collect::<Cues>() & Cues::of(&[Cue::Tolerance, Cue::Duty, Cue::Loss]);
            figure = Clues { cues, ..clues }.figure(amount, Origin::Prose, figure.span)?;
        }
        if let Some(previous) = restated.filter(|it| it.dimension() == figure.dimension()) {
            figure.role = previous.role;
        }
        if bounded.is_some() || figure.role == Role::Exposure && self.is_known_limit(&figure) {
            figure.role = Role::Limit;
        }
        if figure.role == Role::Unknown
            || is_rule_constant(&figure)
            || is_address(&figure)
            || figure.role == Role::Frequency && is_rule_frequency(&figure, label)
        {
            return None;
        }
        if bounded.is_none() && is_aside(&figure, label, sentence.quotes_rule)
            || is_table_cell(&figure, sentence.tokens)
            || restated.is_some_and(|it| it.origin == Origin::Aside)
        {
            figure.origin = Origin::Aside;
        }
        Some(figure)
    }

    /// A bare figure after "=" or "is" may be a result whose formula was lost. The arithmetic will tell.
    fn nameless_result(&self, sentence: &Sentence<'_>, amount: &Amount, label: Label<'_>) -> Option<Figure> {
        let is_stated =
            label.before.all.last().is_some_and(|token| token.is(Symbol::Equals) || token.cues().has(Cue::Copula));
        let is_bare = amount.unit.is_none()
            && amount.number.digits >= 2
            && !amount.number.is_whole()
            && !SAR_DIVISORS.contains(&amount.number.value)
            && !label.before.cues().any(&[Cue::Limit, Cue::Numbered])
            && !is_in_formula(sentence.tokens, amount)
            && !label.before.all.iter().rev().take(2).any(|token| token.is(Symbol::Pi));
        let clues = Clues { cues: Cue::Result.into(), units: &[], scope: self.scope };
        let span = sentence.span.at(amount.bytes(sentence.tokens));
        let mut figure =
            clues.figure(amount, Origin::Prose, span).filter(|_| is_stated && is_bare && !sentence.quotes_rule)?;
        figure.alternatives.insert(0, figure.role.as_unit(figure.unit));
        let is_cited = |role| {
            self.scope.has(Cue::Sar) == (role != Role::Exposure)
                || !self.scope.any(&[Cue::Sar, Cue::Density]) && role != Role::Sar
        };
        figure.alternatives.retain(|reading| reading.role.is_result() && is_cited(reading.role));
        (figure.role, figure.unit) = (Role::Unknown, Unit::Numeric);
        Some(figure)
    }

    /// A label that names no kind of figure takes that of the line that introduced it, if its unit suits.
    pub(super) fn cues_or_lead(&self, label: Label<'_>, amount: &Amount) -> Cues {
        let (cues, lead) = (label.cues(), self.prose.lead);
        let limits = Cues::of(&[Cue::Limit, Cue::Threshold]);
        let suited = match amount.unit {
            Some(Unit::Dbm | Unit::Dbw) if lead.has(Cue::Power) => Cues::of(&[Cue::Power, Cue::TuneUp]),
            Some(unit) if unit.dimension() == Dimension::Power => limits | Cue::Power | Cue::TuneUp,
            Some(Unit::Db) => Cues::of(&[Cue::Gain, Cue::Loss, Cue::Tolerance]),
            Some(Unit::Percent) => Cues::of(&[Cue::Duty, Cue::Ratio, Cue::Total]),
            Some(unit) if unit.dimension() == Dimension::Ratio => Cue::Gain.into(),
            Some(_) => limits | Cue::Distance | Cue::Frequency | Cue::Density | Cue::Sar | Cue::Field,
            None => NOUNS.without(Cue::Unrelated),
        };
        let is_named = cues.meets(NOUNS | SYMBOLS | Cue::Allowed) || amount.unit.is_none() && cues.has(Cue::Result);
        if is_named || label.is_long() || !lead.meets(suited) {
            cues
        } else {
            cues | lead.without(NOUNS.without(suited) | SYMBOLS)
        }
    }

    /// Adds a figure to the device, with its radio and its twin.
    pub(super) fn keep(&mut self, sentence: &mut Sentence<'_>, mut figure: Figure, label: Label<'_>) -> FigureId {
        // A measured field strength once more, in V/m.
        let is_emission =
            |it: &Figure| it.role == Role::Emission && it.as_input().widened(0.01).meets(figure.as_result());
        if figure.dimension() == Dimension::ElectricField && self.device.figures.iter().rev().take(12).any(is_emission)
        {
            figure.role = Role::Emission;
        }
        let named = radio::named(label.before);
        if named.is_known() {
            sentence.radio = named.within(&sentence.radio);
        }
        figure.radio = radio::named(label.after).within(&sentence.radio);
        if figure.role == Role::Frequency {
            let stated = Radio { mhz: Some(figure.base()), ..Radio::default() };
            // A frequency of another band ends the reach of a heading.
            if stated.affinity(&self.prose.heading.0) == Affinity::Conflict
                && figure.radio.name == self.prose.heading.0.name
            {
                (self.prose.heading.0, sentence.radio, figure.radio) = Default::default();
            }
            figure.radio.mhz = stated.mhz;
        }
        if figure.role == Role::Tolerance
            && let Some(&target) = sentence.figures.last().filter(|id| self.device[**id].role == Role::Power)
        {
            self.device[target].cues |= Cue::Target;
        }
        let mut recent = self.device.ids().rev().take(if figure.origin == Origin::Operand { 0 } else { 3 });
        let is_between = |id: &FigureId| {
            self.device[*id].role != figure.role
                && !self.device[*id].role.is_result()
                && self.device[*id].origin == Origin::Prose
                && sentence.figures.is_empty()
        };
        let previous = recent.find(|id| !is_between(id));
        figure.twin = previous.filter(|id| {
            let earlier = &self.device[*id];
            let is_beside = sentence.figures.contains(id) && earlier.origin != Origin::Operand && label.is_bare();
            let is_named_alike =
                earlier.cues.meets(figure.cues & NOUNS) || sentence.figures.contains(id) || figure.role != Role::Power;
            let is_next_item = is_named_alike && earlier.origin == Origin::Prose && earlier.radio == figure.radio;
            let is_restated_so = earlier.twin.is_some_and(|twin| self.device[twin].unit == figure.unit);
            twin::restates(&figure, earlier)
                && !is_restated_so
                && (is_beside || is_next_item && !matches!(figure.role, Role::Limit | Role::Distance))
        });
        let id = self.device.add(figure);
        sentence.figures.push(id);
        id
    }

    /// A density or field strength that equals a limit is that limit, whatever it is called.
    fn is_known_limit(&self, figure: &Figure) -> bool {
        let recent = || self.device.figures.iter().rev().take(MEMORY);
        let is_equal = |value: f64| figure.number.digits >= 2 && figure.as_result().meets(Interval::exact(value));
        let is_repeated = recent().any(|it| {
            it.role == Role::Limit
                && it.dimension() == figure.dimension()
                && (it.base() == figure.base() || it.number.value == figure.number.value && it.number.digits >= 3)
        });
        if figure.dimension() != Dimension::PowerDensity {
            return is_repeated;
        }
        let frequency = recent().find(|it| it.role == Role::Frequency).map(|it| Frequency::from_mhz(it.base()));
        let level = frequency
            .and_then(|it| limits::reference_level::<PowerDensity>(self.rules, Regulator::Fcc, Tier::General, it).ok());
        let is_flat =
            [0.2, 1.0, 5.0].iter().any(|flat| (figure.base() - flat).abs() < 1e-9) && !figure.says(Cue::Result);
        is_repeated || is_flat || level.is_some_and(|level| is_equal(level.value.mw_per_cm2()))
    }
}

/// `1:8` or `1/8` after words of duty, unless a result follows it.
fn duty_fraction(sentence: &Sentence<'_>, index: usize) -> Option<Amount> {
    let fraction = Amount::at(sentence.tokens, index)?.as_fraction(sentence.tokens)?;
    let (before, end) = (sentence.tokens.part(sentence.floor.min(index)..index), fraction.tokens.end);
    let is_duty =
        before.all.iter().rev().map(|token| token.cues() & NOUNS).find(|nouns| !nouns.is_empty())?.has(Cue::Duty);
    let is_operand = ["=", ")"].contains(&sentence.tokens.spelling(end))
        || sentence.tokens.all.get(end).is_some_and(Token::is_operator);
    (is_duty && !is_operand).then_some(fraction)
}

/// A figure that tells where or when, and so stands between two that belong together.
fn is_circumstance(figure: &Figure) -> bool {
    matches!(figure.role, Role::Frequency | Role::MeasuringDistance | Role::Tolerance)
        || figure.role == Role::Distance && !figure.cues.any(&[Cue::Distance, Cue::DistanceSymbol])
}

fn can_bound(amount: &Amount, previous: &Figure) -> bool {
    let is_outcome = previous.role.is_result() || matches!(previous.role, Role::Ratio | Role::Total | Role::Splsr);
    match amount.dimension() {
        _ if previous.dimension() == Dimension::Distance || previous.origin == Origin::Aside => false,
        None => is_outcome,
        Some(dimension) => dimension == previous.dimension() && (is_outcome || previous.role == Role::Power),
    }
}

/// `14 dBm (25 mW)`, and with no unit, `2 dBi (1.58)`.
fn can_restate(amount: &Amount, previous: &Figure, label: Label<'_>) -> bool {
    match amount.unit {
        _ if amount.is_tolerance => false,
        Some(unit) => unit.dimension() == previous.dimension() && unit != Unit::Db,
        None => previous.role == Role::Gain && previous.unit.is_decibel() && label.ties(),
    }
}

/// A restatement is what it restates, unless it says that it is another kind of power.
fn inherited(earlier: Cues, own: Cues) -> Cues {
    let kinds = Cues::of(&[Cue::Eirp, Cue::Erp, Cue::Conducted]);
    if own.meets(kinds) { earlier.without(kinds) | own } else { earlier | own }
}
