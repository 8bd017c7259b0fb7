//! Tells the numbers of a quoted rule or formula from those that describe the device.

use super::label::Label;
use crate::annotated::{Figure, Role};
use crate::normalise::SAR_DIVISORS;
use crate::normalise::lex::{Amount, Gap, Kind, Symbol, Token, Tokens};
use crate::normalise::quoted;
use crate::rules::Cue;
use crate::units::{Dimension, Unit};

/// The SAR limits in W/kg of all tiers and body parts, and the values assumed beyond 50 mm.
const SAR_CONSTANTS: [f64; 9] = [0.08, 0.4, 1.0, 1.6, 2.0, 4.0, 8.0, 10.0, 20.0];

/// Whether a sentence sets a condition or lists a rule's own figures, and so says nothing of the device.
pub fn quotes_rule(sentence: Tokens<'_>) -> bool {
    let is_edge =
        |amount: &Amount| amount.dimension() == Some(Dimension::Frequency) && quoted::is_rule_edge(amount.base());
    let cues = sentence.cues();
    let amounts = Amount::all(sentence);
    let sars = || amounts.iter().filter(|amount| amount.dimension() == Some(Dimension::Sar));
    let lists_sar_limits = sars().next().is_some()
        && sars().all(|amount| SAR_CONSTANTS.contains(&amount.base()))
        && amounts.iter().all(|amount| {
            amount.number.digits <= 2 || amount.number.is_whole() || amount.dimension() == Some(Dimension::Sar)
        });
    cues.has(Cue::Conditional) || lists_sar_limits || cues.any(&[Cue::Below, Cue::Above]) && amounts.iter().any(is_edge)
}

/// The frequencies that bound a rule are not the device's.
pub fn is_rule_frequency(figure: &Figure, label: Label<'_>) -> bool {
    let is_wide = figure.until.is_some_and(|end| end > 1.9 * figure.number.value);
    let is_channel_width = (figure.base() < 0.1
        || [2.0, 5.0, 10.0, 15.0, 20.0, 40.0, 80.0, 160.0].contains(&figure.base()))
        && !label
            .before
            .part(label.before.all.len().saturating_sub(5)..label.before.all.len())
            .cues()
            .has(Cue::Frequency);
    is_wide || is_channel_width || label.bounds() || figure.until.is_none() && quoted::is_rule_edge(figure.base())
}

/// A result with no unit has decimals, and is none of the constants of 4.3.1 and 4.3.2.
pub fn is_rule_constant(figure: &Figure) -> bool {
    let is_constant = figure.number.is_integer() || SAR_DIVISORS.contains(&figure.number.value);
    figure.role.is_result() && figure.unit_is_guessed && is_constant
}

/// "4 mW at 2450 MHz and 2 mW at 3500 MHz": the cells between which a threshold is interpolated.
pub fn is_table_cell(figure: &Figure, sentence: Tokens<'_>) -> bool {
    const ROWS_MHZ: [f64; 6] = [450.0, 835.0, 1900.0, 2450.0, 3500.0, 5800.0];
    let is_row = |amount: &&Amount| amount.unit == Some(Unit::Megahertz) && ROWS_MHZ.contains(&amount.base());
    let is_cell = figure.unit == Unit::Milliwatt && figure.number.is_integer()
        || figure.role == Role::Frequency && ROWS_MHZ.contains(&figure.base());
    is_cell && Amount::all(sentence).iter().filter(is_row).count() == 2
}

/// The W of "4140 W. Main Street" is west.
pub fn is_address(figure: &Figure) -> bool {
    figure.unit == Unit::Watt
        && figure.number.value >= 100.0
        && !figure.says(Cue::Power)
        && figure.span.is_followed_by('.')
}

/// A bound, or a figure in a quoted rule, may serve as context but belongs to no calculation.
pub fn is_aside(figure: &Figure, label: Label<'_>, quotes_rule: bool) -> bool {
    let is_assigned = label.is_assignment();
    let is_step_edge = figure.role == Role::Distance && figure.base() == 50.0;
    let is_bound = label.bounds() && !(figure.role == Role::Limit && figure.says(Cue::Limit));
    // `0 dBd = 2.15 dBi` defines a unit.
    let is_dipole = figure.unit == Unit::Dbd && figure.number.value == 0.0 && !figure.says(Cue::Gain);
    let is_for_range = figure.dimension() == Dimension::Power
        && quotes_rule
        && label.before.cues().any(&[Cue::Below, Cue::Above])
        && !label.before.all.iter().any(|token| token.is(Symbol::Equals));
    is_bound || is_dipole || is_for_range || !is_assigned && (is_step_edge || quotes_rule)
}

/// A constant in a formula of symbols, or a part of a compound unit: `dBm/MHz`, `cm²`.
pub fn is_in_formula(tokens: Tokens<'_>, amount: &Amount) -> bool {
    let (before, after) = (tokens.before(amount.tokens.start), tokens.all.get(amount.tokens.end));
    let follows = |symbol| before.is_some_and(|token| token.is(symbol));
    let glued = after.filter(|token| token.gap == Gap::None);
    let binds = |token: &Token| {
        token.is_operator() && !token.is(Symbol::Minus) || token.is(Symbol::Pi) || token.is(Symbol::Log)
    };
    // The exponent of the RSS-102 limits, on the line.
    let is_exponent = amount.number.value == 0.6834;
    let is_bulleted = amount.tokens.start == 1;
    let is_factor = (follows(Symbol::Times) || follows(Symbol::Caret)) && !is_bulleted;
    let divides_frequency = follows(Symbol::Over)
        && tokens.before(amount.tokens.start - 1).is_some_and(|it| it.cues().has(Cue::FrequencySymbol));
    is_factor
        || is_exponent
        || divides_frequency
        || match amount.unit {
            None => {
                before.is_some_and(binds)
                    || after.is_some_and(binds)
                    || glued.is_some_and(|it| it.is(Symbol::Open) || it.is_word())
                    || is_coefficient(tokens, amount)
            }
            Some(Unit::Db) => {
                amount.number.value == 2.15 && follows(Symbol::Plus)
                    || follows(Symbol::Minus) && tokens.all[amount.tokens.start].gap < Gap::Wide
                    || before.is_some_and(binds) && !follows(Symbol::Plus)
                    || after.is_some_and(binds)
            }
            Some(unit) if unit.dimension() == Dimension::Distance => glued
                .is_some_and(|token| matches!(token.kind, Kind::Symbol(Symbol::Caret) | Kind::Number(..) | Kind::Name)),
            Some(_) => {
                let divisor = tokens
                    .all
                    .get(amount.tokens.end + 1)
                    .and_then(Token::unit)
                    .filter(|_| tokens.is(amount.tokens.end, Symbol::Over));
                divisor.is_some_and(|unit| unit.dimension() == Dimension::Frequency)
            }
        }
}

/// The number of `3.83 R²` or `16 n P`.
pub fn is_coefficient(tokens: Tokens<'_>, amount: &Amount) -> bool {
    let is_letter = |token: &Token| {
        token.is_word()
            && token.gap == Gap::Space
            && tokens.text[token.range.clone()].split(' ').all(|word| word.len() == 1)
    };
    let [symbol, next, ..] = tokens.part(amount.tokens.end..tokens.all.len()).all else { return false };
    amount.unit.is_none() && is_letter(symbol) && (is_letter(next) || next.is_operator() || next.kind == Kind::Name)
}
