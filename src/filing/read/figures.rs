//! Which figures are the device's power or gain. Limits, instruments and other tests print the same units.

use super::mention::{Context, Mention, Section, Setting};
use super::{Claim, amount::Amount};
use crate::filing::{Detector, Kind, Quantity, Reference};
use crate::rules::{Term, Words};
use crate::units::{Dimension, Unit};

const POWERS_DBM: std::ops::RangeInclusive<f64> = -60.0..=70.0;
const GAINS_DBI: std::ops::RangeInclusive<f64> = -40.0..=50.0;
/// Above these gains, 47 CFR 15.247 and 15.407 lower the power that they allow.
const QUOTED_GAINS_DBI: [f64; 2] = [6.0, 23.0];

/// How many short lines the text of an analyser's plot may have between its settings and its reading.
const PLOT: usize = 6;
/// How many short lines before a list of gains may say that they are the most that is allowed.
const INTRODUCTION: usize = 12;
/// Between dBd and dBi, in the formula of a substitution.
const DIPOLE_DB: f64 = 2.15;

/// The claim that a figure makes, as yet for no radio in particular.
pub fn claim(mention: &Mention<'_>, context: &Context<'_>, kind: Kind) -> Option<Claim> {
    match (mention.amount.is(Dimension::Power), kind) {
        (true, Kind::TestReport) => measured_power(mention, context),
        (true, Kind::TuneUp) => tune_up_power(mention, context),
        (true, _) => None,
        (false, _) => gain(mention, context, kind),
    }
}

fn measured_power(mention: &Mention<'_>, context: &Context<'_>) -> Option<Claim> {
    let (words, label, amount) = (context.rules.words(), mention.label.as_str(), &mention.amount);
    let heading = if let Section::OutputPower(heading, _) = context.section { heading } else { "" };
    let is_called_power = match mention.setting {
        _ if words.has(Term::OutputPower, label) => true,
        _ if context.section == Section::OtherTest => false,
        Setting::Column => words.has(Term::Power, label) || !heading.is_empty(),
        Setting::Labelled if context.captions(PLOT).any(|caption| words.has(Term::Analyser, caption)) => false,
        Setting::Labelled => {
            words.has(Term::Power, label) && (label.contains([':', '|']) || words.has(Term::Conducted, label))
                || !heading.is_empty() && !mention.headings.is_empty()
        }
        Setting::Sentence => false,
    };
    let is_included = |at: usize| words.find(Term::Included, label).any(|it| it.contains(&at));
    let is_other = words.find(Term::NotPower, label).any(|found| !is_included(found.start))
        || words.has(Term::Bound, label)
        || words.has(Term::Nominal, label);
    // A limit, a setting or a rating is a round number. A measurement is printed with decimals, but for a chance zero.
    let is_measured = amount.until.is_none()
        && amount.tolerance.is_none()
        && (amount.decimals > 0 || amount.value == 0.0 && mention.setting == Setting::Labelled);
    let is_of_emissions = context.section == Section::OtherTest
        && mention.setting == Setting::Column
        && words.has(Term::OtherTest, &mention.headings);
    if !is_called_power || is_other || !is_measured || is_of_emissions || is_marked_as_bound(mention) {
        return None;
    }
    let told = [
        mention.trail.split(',').next().filter(|it| it.len() < 25).unwrap_or_default(),
        mention.lead.rsplit('\n').next().unwrap_or_default(),
        label,
        heading,
    ];
    let is_substituted = words.has(Term::Instrument, &mention.headings);
    let reference = told.into_iter().find_map(|text| reference_in(text, words));
    let reference = reference.filter(|it| !is_substituted || *it != Reference::Conducted);
    let mut claim = power(amount, amount.value, mention)?;
    claim.reference =
        reference.or((!is_substituted && mention.setting == Setting::Column).then_some(Reference::Conducted));
    claim.detector = told.into_iter().find_map(|text| detector_in(text, words));
    claim.is_firm = mention.setting != Setting::Sentence;
    Some(claim)
}

fn tune_up_power(mention: &Mention<'_>, context: &Context<'_>) -> Option<Claim> {
    let (words, label, amount) = (context.rules.words(), mention.label.as_str(), &mention.amount);
    let is_tolerance = mention.lead.trim_end().ends_with('±')
        || amount.value <= 3.0 && words.has(Term::Tolerance, label) && amount.tolerance.is_none();
    if words.has(Term::NotPower, label) || is_tolerance {
        return None;
    }
    let tolerance = amount.tolerance.filter(|_| amount.unit.is_some_and(Unit::is_decibel)).unwrap_or(0.0);
    let mut claim = power(amount, amount.until.unwrap_or(amount.value) + tolerance, mention)?;
    claim.reference = reference_in(label, words).or(Some(Reference::Conducted));
    claim.detector = detector_in(label, words);
    claim.is_firm = mention.setting != Setting::Sentence || amount.tolerance.is_some();
    Some(claim)
}

fn power(amount: &Amount, value: f64, mention: &Mention<'_>) -> Option<Claim> {
    let claim = Claim::of_power(value, amount.unit?, amount.decimals, mention.text.quote(amount.bytes.clone()));
    POWERS_DBM.contains(&claim.value).then_some(claim)
}

fn gain(mention: &Mention<'_>, context: &Context<'_>, kind: Kind) -> Option<Claim> {
    let (words, label, amount) = (context.rules.words(), mention.label.as_str(), &mention.amount);
    let is_called_gain = words.has(Term::Gain, label);
    let is_gain = match (amount.unit?, kind) {
        (Unit::Db, Kind::Antenna) => is_called_gain,
        (unit, _)
            if amount.value == -DIPOLE_DB && words.has(Term::Eirp, label)
                || unit == Unit::Db && amount.value.abs() == DIPOLE_DB =>
        {
            false
        }
        (Unit::Db, _) => words.find(Term::AntennaGain, label).last().is_some_and(|found| label.len() - found.end < 25),
        (_, Kind::Antenna) => is_called_gain || words.has(Term::Peak, label),
        _ => true,
    };
    let is_of_instrument =
        words.has(Term::Instrument, label) || kind != Kind::Antenna && words.has(Term::Instrument, &mention.headings);
    let own_label = if mention.setting == Setting::Sentence { mention.lead } else { label };
    if !is_gain || is_of_instrument || words.has(Term::NotGain, own_label) || mention.lead.trim_end().ends_with('±') {
        return None;
    }
    let is_bound = words.has(Term::Bound, own_label) || is_marked_as_bound(mention);
    let is_quoted = QUOTED_GAINS_DBI.contains(&amount.value)
        && (mention.setting == Setting::Sentence || is_bound || words.has(Term::Bound, mention.lead))
        && amount.decimals == 0;
    let is_of_rule = is_quoted && (kind == Kind::TestReport || is_bound && kind != Kind::Grant);
    let dbi = Unit::Dbi.express(amount.unit?.to_base(amount.until.unwrap_or(amount.value)));
    if is_of_rule || is_bound && kind == Kind::TestReport || !GAINS_DBI.contains(&dbi) {
        return None;
    }
    let claim = Claim::new(Quantity::Gain, dbi, mention.text.quote(amount.bytes.clone()));
    // A ceiling is not the antenna's gain, and the gain of an array is not that of one of its antennas.
    let is_ceiling = |text: &str| words.has(Term::Bound, text) && words.has(Term::Gain, text);
    let is_allowance = kind == Kind::Grant
        || kind == Kind::Manual && (is_ceiling(label) || context.captions(INTRODUCTION).any(is_ceiling));
    Some(Claim { is_firm: !is_bound && !is_allowance && !words.has(Term::ArrayGain, label), ..claim })
}

fn is_marked_as_bound(mention: &Mention<'_>) -> bool {
    mention.lead.trim_end().trim_end_matches('=').ends_with(['<', '>', '≤', '≥', '≦', '≧'])
}

/// None where a text names none, or several.
fn reference_in(text: &str, words: &Words) -> Option<Reference> {
    sole(
        [(Term::Conducted, Reference::Conducted), (Term::Eirp, Reference::Eirp), (Term::Erp, Reference::Erp)],
        text,
        words,
    )
}

fn detector_in(text: &str, words: &Words) -> Option<Detector> {
    let frame = words.has(Term::Frame, text).then_some(Detector::Frame);
    frame.or_else(|| sole([(Term::Peak, Detector::Peak), (Term::Average, Detector::Average)], text, words))
}

fn sole<T>(choices: impl IntoIterator<Item = (Term, T)>, text: &str, words: &Words) -> Option<T> {
    let mut named = choices.into_iter().filter(|(term, _)| words.has(*term, text)).map(|(_, choice)| choice);
    named.next().filter(|_| named.next().is_none())
}
