//! What the words beside a number say of it.

use std::ops::Range;

use super::Label;
use super::lex::{Amount, Gap, Kind, Symbol, Token, Tokens};
use crate::rules::{Cue, Cues};
use crate::units::{Dimension, Unit};

/// The cues that name a kind of figure.
pub const NOUNS: Cues = Cues::of(&[
    Cue::Frequency,
    Cue::Distance,
    Cue::Power,
    Cue::Gain,
    Cue::Loss,
    Cue::Duty,
    Cue::Tolerance,
    Cue::TuneUp,
    Cue::Antennas,
    Cue::Density,
    Cue::Field,
    Cue::Sar,
    Cue::Splsr,
    Cue::Limit,
    Cue::Threshold,
    Cue::Ratio,
    Cue::Margin,
    Cue::Total,
    Cue::Unrelated,
    Cue::Diameter,
    Cue::Wavelength,
    Cue::Efficiency,
    Cue::Area,
]);

pub const SYMBOLS: Cues =
    Cues::of(&[Cue::FrequencySymbol, Cue::DistanceSymbol, Cue::GainSymbol, Cue::PowerSymbol, Cue::DensitySymbol]);

/// What can stand as the name of a figure.
pub const NAMES: Cues = NOUNS.union(SYMBOLS).union(Cues::of(&[Cue::Result, Cue::NearField, Cue::FarField]));

/// These describe the number that follows them directly, and no other.
const COMPARISONS: Cues = Cues::of(&[Cue::Below, Cue::Above]);

/// The most tokens before a number that its label takes, and the most words after it.
const LONGEST: usize = 28;
const LONGEST_AFTER: usize = 5;

/// The cues of a heading or label, with those that its form gives: `P/Pth` is a ratio, and `f/1500` a limit.
pub fn cues_of(label: Tokens<'_>) -> Cues {
    const REFERENCES: Cues = Cues::of(&[Cue::Conducted, Cue::Eirp, Cue::Erp, Cue::Radiated]);
    let divisors =
        || (1..label.all.len()).filter(|index| label.is(index - 1, Symbol::Over)).map(|index| &label.all[index]);
    let mut cues = label.cues();
    if divisors().any(|divisor| divisor.cues().any(&[Cue::Limit, Cue::Threshold])) {
        cues |= Cues::of(&[Cue::Ratio, Cue::OfLimit]);
    }
    if divisors().filter_map(Token::number).any(|divisor| [1500.0, 300.0].contains(&divisor.value)) {
        cues |= Cue::Limit;
    }
    match cues {
        _ if is_exclusion_formula(label) => {
            let divided = if divisors().filter_map(Token::number).count() > 0 { Cue::Estimated } else { Cue::Result };
            cues.without(NAMES) | Cue::ExclusionFormula | divided
        }
        // "Power or ERP" and "max(P, ERP)" leave open which it is.
        _ if cues.has(Cue::Greater) && cues.meets(REFERENCES) || offers_choice(label) => {
            cues.without(REFERENCES) | Cue::Greater
        }
        _ if cues.has(Cue::Conducted) && cues.meets(REFERENCES.without(Cue::Conducted)) => cues.without(REFERENCES),
        _ if cues.all(&[Cue::Eirp, Cue::Erp]) => cues.without(REFERENCES) | Cue::Radiated,
        _ => cues,
    }
}

fn offers_choice(label: Tokens<'_>) -> bool {
    (2..label.all.len()).any(|index| {
        let is_pair = label.is(index - 1, Symbol::Comma) && label.is(index + 1, Symbol::Close);
        (is_pair || label.all[index - 1].cues().has(Cue::Or))
            && label.all[index - 2].cues().any(&[Cue::Power, Cue::PowerSymbol, Cue::Conducted])
            && label.all[index].cues().any(&[Cue::Eirp, Cue::Erp, Cue::Conducted])
    })
}

/// Whether a label spells out (P/d)·√f, so that its words and units are those of the inputs.
fn is_exclusion_formula(label: Tokens<'_>) -> bool {
    let first = |cues: &[Cue]| label.all.iter().position(|token| token.cues().any(cues));
    let (power, distance) = (first(&[Cue::Power, Cue::PowerSymbol]), first(&[Cue::Distance, Cue::DistanceSymbol]));
    let is_divided = |(power, distance)| (power..distance).any(|index| label.is(index, Symbol::Over));
    power.zip(distance).is_some_and(is_divided) && label.cues().any(&[Cue::Frequency, Cue::FrequencySymbol])
}

/// The label of a heading, or of the tokens before a number.
pub fn of(tokens: Tokens<'_>) -> Label {
    let cues = cues_of(tokens);
    let nearest = tokens.all.iter().rev().map(Token::cues).find(|it| it.meets(NAMES & cues)).unwrap_or_default();
    Label { cues, nearest, around: Cues::NONE }
}

/// The tokens that name the number at `index`, none of them before `floor`.
///
/// It is a heuristic. A label runs back over wrapped lines, but once it has a name it stops at the start of a line
/// that opens with a capital or at a comma, since what stands before belongs to a legend or another clause. In
/// `name = formula = number` it is the name, since the formula names the inputs.
pub fn before(tokens: Tokens<'_>, floor: usize, index: usize) -> Range<usize> {
    let floor = floor.max(index.saturating_sub(2 * LONGEST));
    let is_named = |range: Range<usize>| tokens.part(range).cues().meets(NAMES);
    let is_formula = |range: Range<usize>| {
        let part = tokens.part(range);
        part.all.iter().any(|token| token.is_operator() && !token.is(Symbol::Minus) || token.is(Symbol::Pi))
            || part.all.iter().filter(|token| token.cues().meets(NAMES)).count() > 1
                && part.all.iter().any(|token| token.is(Symbol::Minus) && token.gap > Gap::None)
    };
    let signs: Vec<usize> = (floor..index).filter(|at| tokens.is(*at, Symbol::Equals)).collect();
    let mut end = index;
    for &[earlier, later] in signs.array_windows().rev() {
        if later + 1 >= end && is_formula(earlier + 1..later) {
            end = earlier + 1;
        }
    }
    if end < index && !is_named(floor..end) {
        end = index;
    }
    let mut depth = 0;
    for start in (floor..end).rev() {
        let token = &tokens.all[start];
        depth += i32::from(token.is(Symbol::Close)) - i32::from(token.is(Symbol::Open));
        let opens_line = token.gap >= Gap::Line && !tokens.spelling(start).starts_with(char::is_lowercase);
        let follows_clause = tokens.before(start).is_some_and(|it| it.is(Symbol::Semicolon) || it.is(Symbol::Comma));
        let has_noun = tokens.part(start..end).cues().meets(NOUNS | SYMBOLS);
        if depth <= 0 && (opens_line && is_named(start..end) || has_noun && (follows_clause || end - start >= LONGEST))
        {
            return start..end;
        }
    }
    floor..end
}

/// The cues of the words that follow a number and describe it: "20 cm separation", "3.0 for 1-g SAR", "2 % of limit".
pub fn after(tokens: Tokens<'_>, end: usize, next: Option<usize>) -> Cues {
    let is_attached = |token: &&Token| token.is_word() && token.gap <= Gap::Space && !token.cues().has(Cue::Link);
    let start = end + usize::from(tokens.is(end, Symbol::Open));
    let rest = tokens.all.get(start..).unwrap_or_default();
    let words = rest.iter().take(LONGEST_AFTER).take_while(is_attached).count();
    // They may as well be the label of the next number.
    let is_next_label = next.is_some_and(|next| next <= start + words + 1)
        || tokens.is(start + words, Symbol::Colon)
        || tokens.is(start + words, Symbol::Equals) && words > 1;
    let is_bracket_open = start > end && !tokens.is(start + words, Symbol::Close);
    if is_next_label || is_bracket_open { Cues::NONE } else { tokens.part(start..start + words).cues() }
}

/// The unit that a label ends with: `Power (dBm):`.
pub fn unit_in(tokens: Tokens<'_>, label: Range<usize>) -> Option<Unit> {
    let (index, unit) = label.clone().rev().find_map(|index| Some((index, tokens.free_unit(index)?)))?;
    let rest = tokens.part(index + 1..label.end);
    let is_last = !rest.cues().meets(NOUNS) && rest.all.iter().filter(|token| token.is_word()).count() <= 3;
    let is_of_number = tokens.is(index.wrapping_sub(1), Symbol::Open)
        && tokens.before(index.saturating_sub(1)).is_some_and(|token| token.number().is_some());
    let is_under_root = (index.saturating_sub(4).max(label.start)..index).any(|at| tokens.is(at, Symbol::Root))
        && tokens.is(index + 2, Symbol::Close);
    (is_last && !is_of_number && !is_under_root).then_some(unit)
}

/// The signs that the tokens next to a number give.
pub fn signs(tokens: Tokens<'_>, amount: &Amount) -> Cues {
    let (start, end) = (amount.tokens.start, amount.tokens.end);
    let (previous, next) = (tokens.before(start), tokens.all.get(end));
    // "less than the limit of 1.0" and "below 1.0".
    let leading = tokens.part(start.saturating_sub(3)..start).all.iter().rev();
    let is_filler = |token: &&Token| !token.cues().meets(COMPARISONS) && (token.is_word() || token.is(Symbol::Other));
    let comparison = leading.skip_while(is_filler).map(Token::cues).next().unwrap_or_default();
    let following = end + usize::from(tokens.is(end, Symbol::Close) || tokens.is(end, Symbol::Comma));
    let is_compared = (following..following + 4)
        .filter_map(|index| tokens.all.get(index))
        .find(|token| token.cues().meets(COMPARISONS | NAMES) || !token.is_word())
        .is_some_and(|token| token.cues().has(Cue::Below) && token.gap < Gap::Line);
    let is_tight = |token: &Token| token.is_operator() && !token.is(Symbol::Minus) || token.is(Symbol::Pi);
    let is_line_start = previous.is_none() || tokens.all[start].gap >= Gap::Line;
    let is_bare = amount.unit.is_none();
    let is_damaged = |token: &Token| token.is(Symbol::Lost) && token.gap == Gap::None;
    let is_symbol = |token: &Token| token.cues().meets(SYMBOLS) || token.is(Symbol::Pi);
    // The divisor of `f/1500 mW/cm²` is no density.
    let is_divisor = tokens.is(start.wrapping_sub(1), Symbol::Over) && tokens.before(start - 1).is_some_and(is_symbol);
    // Nor is the exponent of `f^0.6834 W` a power.
    let is_raised = |token: &Token| {
        token.is(Symbol::Caret)
            || (token.cues().has(Cue::FrequencySymbol) || tokens.spelling(start - 1) == "f")
                && tokens.all[start].gap <= Gap::Space
                && amount.number.value < 1.0
    };
    let is_divisor = is_divisor
        || previous.is_some_and(is_raised) && amount.dimension().is_some_and(|it| it != Dimension::Frequency);
    let is_followed = [Symbol::Plus, Symbol::Times].into_iter().any(|it| tokens.is(end, it))
        && tokens.all.get(end + 1).is_some_and(|it| it.number().is_some() && it.gap < Gap::Line);
    let is_operand = amount.dimension() == Some(Dimension::Power)
        && (is_followed
            && tokens.all.get(end + 2).and_then(Token::unit).is_some_and(|it| it != Unit::Db && it != Unit::Percent)
            || previous.is_some_and(|it| it.is(Symbol::Times)));
    let is_unannounced = |token: &Token| {
        let announces = token.cues().meets(NAMES | COMPARISONS)
            || token.cues().any(&[Cue::Copula, Cue::And, Cue::Link, Cue::Maximum]);
        let is_short = amount.number.is_integer() || amount.number.digits <= 2 || token.cues().has(Cue::Numbered);
        (token.is_word() && !announces || token.is(Symbol::Stop) || token.kind == Kind::Name)
            && tokens.all[start].gap <= Gap::Space
            && is_short
    };
    let letter = end + usize::from(tokens.is(end, Symbol::Lost));
    let is_coefficient = tokens.all.get(letter).is_some_and(|it| {
        let is_glued = tokens.all.get(letter + 1).is_some_and(|it| it.gap == Gap::None && it.number().is_some());
        let is_product =
            it.kind == Kind::Name && tokens.spelling(letter).len() <= 3 && tokens.spelling(letter).starts_with('R');
        let is_letter = is_product
            || (is_symbol(it) || it.cues().has(Cue::Wavelength)) && (it.gap <= Gap::Space || is_glued || letter > end);
        is_letter && !tokens.is(letter + 1, Symbol::Equals) && !tokens.is(letter + 1, Symbol::Colon)
            || it.is(Symbol::Open) && it.gap == Gap::None && tokens.is(end + 1, Symbol::Open)
    });
    // A raised 2 that the conversion to text has set down.
    let is_exponent = amount.number.value == 2.0
        && amount.number.is_integer()
        && previous.is_none_or(|it| {
            it.cues().has(Cue::DistanceSymbol) || it.unit().is_some_and(|unit| unit.dimension() == Dimension::Distance)
        });
    // The end of a model's or a report's number: `RC10W`.
    let is_code = |it: &Token| {
        it.is_word() && it.cues().is_empty() && !tokens.spelling(start - 1).contains(char::is_lowercase)
            || it.kind == Kind::Name
    };
    let is_in_code =
        amount.unit == Some(Unit::Watt) && tokens.all[start].gap == Gap::None && previous.is_some_and(is_code);
    // The west of an address.
    let is_before_name = tokens.is(end, Symbol::Stop)
        && tokens.all.get(end + 1).is_some_and(|it| it.is_word() && it.gap <= Gap::Space && it.cues().is_empty());
    let is_in_code = is_in_code
        || amount.unit == Some(Unit::Watt)
            && amount.number.is_integer()
            && is_before_name
            && !tokens.cues().meets(NOUNS.without(Cue::Unrelated));
    let is_joined = |at: usize| tokens.is(at, Symbol::Minus) && tokens.all[at].gap == Gap::None;
    let is_date = is_bare
        && (amount.until.is_some() && is_joined(end)
            || is_joined(start.wrapping_sub(1)) && is_joined(start.wrapping_sub(3)));
    let is_pi = tokens.is(start.wrapping_sub(1), Symbol::Equals)
        && tokens.is(start.wrapping_sub(2), Symbol::Pi)
        && (amount.number.value - std::f64::consts::PI).abs() < 0.01;
    let signs = [
        (Cue::Stray, is_in_code || is_date || is_bare && (is_exponent || previous.is_some_and(is_unannounced))),
        (Cue::Operand, is_operand),
        (Cue::Bound, comparison.has(Cue::Below) || next.is_some_and(|it| it.cues().has(Cue::OrLess))),
        (Cue::LowerBound, comparison.has(Cue::Above)),
        (Cue::Compared, is_compared && !comparison.has(Cue::Below)),
        (Cue::PlusMinus, amount.is_tolerance),
        (Cue::HasTolerance, tokens.is(end, Symbol::PlusMinus)),
        (Cue::Range, amount.until.is_some()),
        (Cue::Whole, amount.number.is_integer()),
        (
            Cue::InFormula,
            is_divisor
                || is_pi
                || is_bare && (is_coefficient || previous.is_some_and(is_tight) || next.is_some_and(is_tight)),
        ),
        (Cue::Numbering, is_bare && is_line_start && next.is_some_and(|it| it.is_word() && it.gap <= Gap::Wide)),
        (
            Cue::Damaged,
            matches!(tokens.all[start].kind, Kind::Number(..))
                && tokens.spelling(start).starts_with(char::is_alphabetic)
                || previous.is_some_and(|it| it.is(Symbol::Lost)) && tokens.all[start].gap == Gap::None
                || tokens.all.get(start + 1).is_some_and(is_damaged),
        ),
    ];
    signs.into_iter().filter(|(_, holds)| *holds).map(|(cue, _)| Cues::from(cue)).collect()
}
