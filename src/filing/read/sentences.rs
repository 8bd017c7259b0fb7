//! What a document says in sentences: how far people keep away, and whether its radios transmit together.

use std::collections::BTreeSet;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Claim;
use super::amount::amounts;
use crate::device::Radio;
use crate::document::Text;
use crate::filing::Quantity;
use crate::outcome::Location;
use crate::rules::{Rules, Term, Words};
use crate::units::{Dimension, Unit};

/// A sentence is cut this many bytes from its subject, since a manual may have no full stops.
const REACH: usize = 170;
/// How many bytes before a sentence a word such as "exposure" gives it its subject.
const PREAMBLE: usize = 400;
const FARTHEST_MM: f64 = 30_000.0;
const MOST_STATEMENTS: usize = 100;

/// What a document says of its radios transmitting at the same time.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Together {
    pub affirmed: Option<Location>,
    /// Whether it touches on the matter at all.
    pub is_mentioned: bool,
    pub is_denied: bool,
    /// The radios that a denial names. One that names none is about all.
    pub apart: Vec<Radio>,
}

/// The distances that people are told to keep for the sake of RF exposure, each once.
pub fn distances(text: &Text, words: &Words) -> Vec<Claim> {
    let whole = text.as_str();
    let mut claims: Vec<Claim> = Vec::new();
    for amount in amounts(whole).filter(|it| it.is(Dimension::Distance) && it.until.is_none()) {
        let around = sentence_around(whole, &amount.bytes);
        let sentence = &whole[around.clone()];
        let passage = &whole[whole.floor_char_boundary(around.start.saturating_sub(PREAMBLE))..around.end];
        let is_separation = words.has(Term::Person, sentence)
            && words.has(Term::Separation, sentence)
            && words.has(Term::Exposure, passage);
        let is_squared = whole[amount.bytes.end..].starts_with(['^', '2']);
        let Some(unit) =
            amount.unit.filter(|_| is_separation && !is_squared && !words.has(Term::NotSeparation, sentence))
        else {
            continue;
        };
        let mm = unit.to_base(amount.value.abs());
        // "20 cm (8 inches)" is one distance, and the metric figure is the exact one.
        let is_imperial = matches!(unit, Unit::Inch | Unit::Foot);
        let has_metric =
            || amounts(sentence).any(|it| matches!(it.unit, Some(Unit::Millimetre | Unit::Centimetre | Unit::Metre)));
        if mm > FARTHEST_MM || is_imperial && has_metric() {
            continue;
        }
        let is_firm =
            words.has(Term::Radiator, sentence) || words.has(Term::Exposure, sentence) || words.has(Term::Fcc, passage);
        let is_abroad = words.has(Term::OtherMarket, passage)
            && words
                .find(Term::Fcc, passage)
                .last()
                .is_none_or(|fcc| words.has(Term::OtherMarket, &passage[fcc.end..]));
        let claim =
            Claim { is_firm: is_firm && !is_abroad, ..Claim::new(Quantity::Distance, mm, text.quote(amount.bytes)) };
        match claims.iter_mut().find(|known| known.value == claim.value) {
            Some(known) if claim.is_firm && !known.is_firm => *known = claim,
            Some(_) => {}
            None => claims.extend(Some(claim).filter(|_| claims.len() < MOST_STATEMENTS)),
        }
    }
    let is_allowed =
        |found: &Range<usize>| !words.has(Term::Denial, &whole[sentence_around(whole, found).start..found.start]);
    if let Some(found) = words.find(Term::Unrestricted, whole).find(is_allowed) {
        claims.push(Claim { is_firm: claims.is_empty(), ..Claim::new(Quantity::Distance, 0.0, text.quote(found)) });
    }
    claims
}

/// The stock warning against co-location with other transmitters says nothing of the device's own.
pub fn together(text: &Text, rules: &Rules) -> Together {
    let (whole, words) = (text.as_str(), rules.words());
    let mut together = Together::default();
    for found in words.find(Term::Together, whole) {
        let sentence = &whole[sentence_around(whole, &found)];
        together.is_mentioned = true;
        if words.has(Term::Hypothesis, sentence) {
            continue;
        }
        let named = Radio::named_in(sentence, rules).into_iter().map(|(_, radio)| radio);
        let radios: Vec<_> = named.filter(|it| it.technology.is_some() || it.mhz.is_some()).collect();
        let families: BTreeSet<_> =
            radios.iter().filter(|it| it.technology.is_some()).filter_map(Radio::family).collect();
        if !words.has(Term::Denial, sentence) {
            if families.len() > 1 && words.has(Term::Transmit, sentence) {
                together.affirmed.get_or_insert_with(|| text.quote(found));
            }
        } else if radios.len() > 1 || !words.has(Term::Antenna, sentence) && words.has(Term::Transmit, sentence) {
            together.is_denied = true;
            together.apart.extend(radios.into_iter().take(MOST_STATEMENTS.saturating_sub(together.apart.len())));
        }
    }
    together
}

fn sentence_around(text: &str, bytes: &Range<usize>) -> Range<usize> {
    let (from, to) =
        (text.ceil_char_boundary(bytes.start.saturating_sub(REACH)), text.floor_char_boundary(bytes.end + REACH));
    let is_stop = |at: usize| {
        text[at + 1..].starts_with(char::is_whitespace)
            && !text[at + 1..].trim_start().starts_with(|it: char| it.is_lowercase() || it.is_ascii_digit())
    };
    let start = text[from..bytes.start].rmatch_indices(['.', '!']).map(|(at, _)| from + at).find(|at| is_stop(*at));
    let end = text[bytes.end..to].match_indices(['.', '!']).map(|(at, _)| bytes.end + at).find(|at| is_stop(*at));
    start.map_or(from, |at| at + 1)..end.unwrap_or(to)
}
