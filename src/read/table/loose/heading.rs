//! Cuts the words above a table into the headings of its columns.

use std::ops::Range;

use super::line::Line;
use crate::read::label::{NOUNS, SYMBOLS};
use crate::read::lex::{Symbol, Tokens};
use crate::rules::{Cue, Cues};
use crate::units::{Dimension, Unit};

/// The most lines that the headings take.
const MOST_LINES: usize = 48;
/// The most tokens before its noun that belong to a name.
const MOST_QUALIFIERS: usize = 6;

const RESULT: Cues = Cues::of(&[Cue::Result]);
/// The kinds that may be in any unit.
const OUTCOMES: Cues = Cues::of(&[Cue::Result, Cue::Limit, Cue::Threshold, Cue::Margin, Cue::Total, Cue::Sar]);

#[derive(Debug, Clone, Default)]
pub struct Heading {
    pub name: Range<usize>,
    /// The nouns and symbols in the name.
    pub kind: Cues,
    /// With its token.
    pub unit: Option<(Unit, usize)>,
}

impl Heading {
    /// Whether a quantity of this name can be in a unit.
    fn suits(&self, unit: Unit) -> bool {
        let kinds: &[Cue] = match unit.dimension() {
            Dimension::Frequency => &[Cue::Frequency, Cue::FrequencySymbol],
            Dimension::Distance => &[Cue::Distance, Cue::DistanceSymbol],
            Dimension::Power => &[Cue::Power, Cue::PowerSymbol, Cue::TuneUp, Cue::Tolerance],
            Dimension::Ratio if unit == Unit::Percent => &[Cue::Duty, Cue::Ratio, Cue::Tolerance],
            Dimension::Ratio if unit == Unit::Db => &[Cue::Gain, Cue::Loss, Cue::Tolerance, Cue::TuneUp, Cue::Duty],
            Dimension::Ratio => &[Cue::Gain, Cue::GainSymbol, Cue::Duty],
            Dimension::PowerDensity => &[Cue::Density, Cue::DensitySymbol],
            _ => &[Cue::Field, Cue::Sar],
        };
        let is_input = matches!(unit, Unit::Megahertz | Unit::Gigahertz | Unit::Dbi | Unit::Dbd | Unit::Numeric);
        self.kind.any(kinds) || self.kind.meets(OUTCOMES) && self.kind.without(OUTCOMES).is_empty() && !is_input
    }

    /// Whether the noun at `index` is still part of this name: "Tune-up power", "Limit of power density".
    fn goes_on_to(&self, tokens: Tokens<'_>, index: usize) -> bool {
        let (last, next) = (kind_of(tokens, self.name.end.wrapping_sub(1)), kind_of(tokens, index));
        let between = tokens.part(self.name.end..index).all;
        let is_linked = between.iter().any(|token| token.is(Symbol::Over) || token.cues().has(Cue::Copula));
        let is_one_word = |word: &str| tokens.spelling(index).eq_ignore_ascii_case(word);
        let bounds = Cues::of(&[Cue::Limit, Cue::Threshold]);
        match between.len() {
            _ if self.unit.is_some() => false,
            1 if is_linked || tokens.is(index - 1, Symbol::Open) => true,
            _ if last.meets(bounds) && next.has(Cue::Sar) => between.len() <= 3,
            0..=2 if next.has(Cue::Power) && tokens.spelling(self.name.end - 1).eq_ignore_ascii_case("output") => true,
            0 if last == RESULT && self.is_value(tokens) => is_one_word("value") || is_one_word("calculation"),
            0 if last == RESULT => {
                !next.has(Cue::Limit) || self.kind == RESULT && tokens.all[index - 1].cues().has(Cue::Exemption)
            }
            0 if last.meets(bounds) && is_one_word("power") => tokens.is(index + 1, Symbol::Open),
            0..=1 if last.has(Cue::TuneUp) && !last.has(Cue::Power) => next.any(&[Cue::Power, Cue::Tolerance]),
            0 if last.has(Cue::Power) && next.has(Cue::Power) => {
                is_one_word("power") && !tokens.spelling(index - 1).eq_ignore_ascii_case("power")
            }
            0 if next.meets(bounds) => last.any(&[Cue::Power, Cue::Density, Cue::Field, Cue::Sar]),
            0 => {
                is_one_word("strength")
                    || is_one_word("value")
                    || is_one_word("distance") && last.any(&[Cue::Distance, Cue::Density])
            }
            _ => false,
        }
    }

    /// "Result" and "value" end a name, while "calculated" starts one.
    fn is_value(&self, tokens: Tokens<'_>) -> bool {
        let word = tokens.spelling(self.name.end - 1).to_lowercase();
        ["result", "value", "calculation"].iter().any(|noun| word.starts_with(noun))
    }
}

fn kind_of(tokens: Tokens<'_>, index: usize) -> Cues {
    tokens.all.get(index).map_or(Cues::NONE, |token| token.cues() & (NOUNS | SYMBOLS | Cue::Result))
}

/// The headings at the end of some lines, from left to right.
pub fn above(tokens: Tokens<'_>, lines: &[Line<'_>]) -> Vec<Heading> {
    let height = lines.iter().rev().take(MOST_LINES).take_while(|line| !line.is_sentence()).count();
    let lines = &lines[lines.len() - height..];
    let Some(last) = lines.iter().rposition(|line| !line.is_name() || line.has_noun()) else { return Vec::new() };
    // The lower row of headings may have come apart too, into a line for each unit.
    let is_bare_unit = |line: &&Line<'_>| line.tokens.len() == 1 && line.tokens[0].unit().is_some();
    let first = last + 1 - lines[..=last].iter().rev().take_while(is_bare_unit).count().max(1);
    let units = units_in(tokens, lines[first].range.start..lines[last].range.end);
    let has_own_line = units.len() >= 2 && !lines[last].has_noun();
    let end = if has_own_line { lines[first].range.start } else { lines[last].range.end };
    let mut headings = names(tokens, lines[0].range.start..end);
    if has_own_line {
        headings = with_units(headings, &units);
    }
    without_titles(headings)
}

fn units_in(tokens: Tokens<'_>, range: Range<usize>) -> Vec<(Unit, usize)> {
    range.filter_map(|index| Some((tokens.free_unit(index)?, index))).collect()
}

/// A noun ends a name, and the unit after it ends a heading.
fn names(tokens: Tokens<'_>, range: Range<usize>) -> Vec<Heading> {
    let mut headings: Vec<Heading> = Vec::new();
    let mut free = range.start;
    for index in range {
        let (kind, unit) = (kind_of(tokens, index), tokens.free_unit(index).map(|unit| (unit, index)));
        let is_bracketed = tokens.is(index + 1, Symbol::Close);
        match (headings.last_mut(), unit) {
            (Some(open), Some(unit)) if open.unit.is_none() && open.suits(unit.0) => {
                (open.name.end, open.unit) = (index, Some(unit))
            }
            (_, Some((Unit::Numeric, _))) if !is_bracketed => continue,
            (_, Some(unit)) => headings.push(Heading {
                name: free.max(index.saturating_sub(MOST_QUALIFIERS))..index,
                kind,
                unit: Some(unit),
            }),
            _ if kind.is_empty() => continue,
            (Some(open), _) if open.goes_on_to(tokens, index) => {
                (open.name.end, open.kind) = (index + 1, open.kind | kind)
            }
            _ => headings.push(Heading {
                name: free.max(index.saturating_sub(MOST_QUALIFIERS))..index + 1,
                kind,
                unit: None,
            }),
        }
        free = index + 1 + usize::from(is_bracketed);
    }
    headings
}

/// Gives out the units of a lower row of headings, in their order. One name may span several.
fn with_units(names: Vec<Heading>, units: &[(Unit, usize)]) -> Vec<Heading> {
    let mut given: Vec<Vec<(Unit, usize)>> = vec![Vec::new(); names.len()];
    let mut nameless: Vec<Vec<(Unit, usize)>> = vec![Vec::new(); names.len() + 1];
    let mut at = 0;
    for (position, &(unit, index)) in units.iter().enumerate() {
        // A name takes a second unit only if there are too few names to go round.
        let alike = units[position..].iter().take_while(|(other, _)| other.dimension() == unit.dimension()).count();
        let waiting = names
            .iter()
            .skip(at + 1)
            .filter(|name| name.unit.is_none())
            .take_while(|name| name.suits(unit) && !name.kind.any(&[Cue::Result, Cue::Sar]));
        let is_shared = waiting.count() < alike;
        let takes = |name: &usize| {
            let is_new = given[*name]
                .iter()
                .all(|(other, _)| is_shared && *other != unit && other.dimension() == unit.dimension());
            names[*name].unit.is_none() && names[*name].suits(unit) && is_new
        };
        // A title may have a word such as "results" in it.
        let is_specific = |name: &usize| {
            names[*name].kind != RESULT
                && (names[*name].kind != RESULT | Cue::Density || !given[..*name].iter().all(Vec::is_empty))
        };
        match (at..names.len()).filter(takes).find(is_specific).or((at..names.len()).find(takes)) {
            Some(name) => {
                given[name].push((unit, index));
                at = name;
            }
            None => nameless[if given.iter().all(Vec::is_empty) { 0 } else { at + 1 }].push((unit, index)),
        }
    }
    let bare = |units: &[(Unit, usize)]| {
        units.iter().map(|unit| Heading { unit: Some(*unit), ..Heading::default() }).collect::<Vec<_>>()
    };
    let mut headings = bare(&nameless[0]);
    for ((name, units), after) in names.into_iter().zip(given).zip(&nameless[1..]) {
        headings.extend(units.iter().map(|unit| Heading { unit: Some(*unit), ..name.clone() }));
        headings.extend(units.is_empty().then_some(name));
        headings.extend(bare(after));
    }
    headings
}

/// Before the first unit, only an input that stands close to it heads a column.
fn without_titles(mut headings: Vec<Heading>) -> Vec<Heading> {
    let Some(first) = headings.iter().position(|heading| heading.unit.is_some()) else { return Vec::new() };
    let is_input = |heading: &&Heading| heading.kind.any(&[Cue::Frequency, Cue::Power, Cue::TuneUp, Cue::Gain]);
    let inputs = headings[..first].iter().rev().take(2).take_while(is_input).count();
    headings.split_off(first - inputs)
}
