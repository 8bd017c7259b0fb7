//! What a numeral means: its commas, its sign, its power of ten, and whether it is a number at all.

use super::{Gap, Kind, Symbol, Token};
use crate::rules::Cue;
use crate::units::{Printed, Unit};

/// What a comma before exactly three digits means in a document.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Comma {
    Decimal,
    Thousands,
}

impl Comma {
    /// Goes by the numerals that are not ambiguous.
    pub fn usual_in<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        let numerals =
            texts.into_iter().flat_map(|text| text.split(|c: char| !c.is_ascii_digit() && c != '.' && c != ','));
        let vote = |numeral: &str| match numeral.trim_matches(['.', ',']).split_once([',', '.']) {
            Some((whole, fraction)) if fraction.bytes().all(|byte| byte.is_ascii_digit()) => {
                let is_comma = numeral.trim_matches(['.', ',']).contains(',');
                // Clause numbers such as 1.1310 keep their point in every language.
                if is_comma {
                    2 * i64::from(whole == "0" || fraction.len() != 3)
                } else {
                    -i64::from(fraction.len() < 4)
                }
            }
            _ => 0,
        };
        if numerals.map(vote).sum::<i64>() > 0 { Self::Decimal } else { Self::Thousands }
    }

    pub(super) fn read(self, numeral: &str) -> Kind {
        let number = |text: &str, other| Printed::parse(text).map_or(Kind::Name, |number| Kind::Number(number, other));
        let Some((whole, rest)) = numeral.split_once(',') else { return number(numeral, None) };
        let (grouped, decimal) = (numeral.replace(',', ""), numeral.replace(',', "."));
        let is_group = |group: &str| group.split('.').next().is_some_and(|digits| digits.len() == 3);
        let may_group = whole.len() <= 3 && !whole.starts_with('0') && rest.split(',').all(is_group);
        match (may_group, rest.contains([',', '.']), self) {
            _ if whole.contains('.') && self == Self::Decimal => {
                number(&numeral.replace('.', "").replace(',', "."), None)
            }
            (true, true, _) => number(&grouped, None),
            (true, false, Self::Thousands) => number(&grouped, Some(1e-3)),
            (true, false, Self::Decimal) => number(&decimal, Some(1e3)),
            // A list of channels: 2402,2480.
            (false, _, Self::Thousands) if whole.len() == 4 && rest.len() >= 4 => number(whole, None),
            (false, ..) => number(&decimal, None),
        }
    }
}

/// Joins the tokens that make one number, and marks the numerals that are names.
pub fn settle(text: &str, tokens: Vec<Token>, comma: Comma) -> Vec<Token> {
    let mut settled: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut next = 0;
    while let Some(rest @ [first, ..]) = tokens.get(next..) {
        let mut token = first.clone();
        next += 1;
        if let Kind::Number(number, other) = token.kind {
            let joined = power_of_ten(number, rest)
                .or_else(|| spaced_thousands(text, number, rest, comma))
                .or_else(|| spaced_decimals(text, settled.last(), rest));
            if let Some((number, length)) = joined {
                (token.kind, token.range.end) = (Kind::Number(number, other), rest[length - 1].range.end);
                next += length - 1;
            }
            if is_name(&settled, &token, &tokens[next..]) {
                token.kind = Kind::Name;
            } else if let Kind::Number(number, other) = token.kind
                && is_signed(&settled, &token)
                && let Some(sign) = settled.pop()
            {
                let range = sign.range.start..token.range.end;
                token = Token { kind: Kind::Number(number.negated(), other), range, gap: sign.gap };
            }
        }
        settled.push(token);
    }
    settled
}

/// `2.5 × 10^-3`, also with its exponent flattened to `10-3` or set in brackets.
fn power_of_ten(mantissa: Printed, tokens: &[Token]) -> Option<(Printed, usize)> {
    let [_, times, ten, rest @ ..] = tokens else { return None };
    if !times.is(Symbol::Times) || ten.number()?.value != 10.0 || ten.gap > Gap::Space {
        return None;
    }
    let marks = rest.iter().take_while(|token| token.is(Symbol::Caret) || token.is(Symbol::Open)).count();
    let [minus, exponent, after @ ..] = rest.get(marks..)? else { return None };
    let exponent = exponent.number().filter(|number| number.is_whole() && number.value <= 20.0)?;
    let is_bracketed = marks > 0 && rest[marks - 1].is(Symbol::Open);
    let is_closed = !is_bracketed || after.first().is_some_and(|token| token.is(Symbol::Close));
    (minus.is(Symbol::Minus) && minus.gap == Gap::None && is_closed)
        .then(|| (mantissa.scaled(10_f64.powf(-exponent.value)), 5 + marks + usize::from(is_bracketed)))
}

/// `2 480`, where a unit follows or nothing else stands near.
fn spaced_thousands(text: &str, thousands: Printed, tokens: &[Token], comma: Comma) -> Option<(Printed, usize)> {
    let [first, second, after @ ..] = tokens else { return None };
    let digits = &text[second.range.clone()];
    let is_group = second.gap == Gap::Space && digits.bytes().take_while(u8::is_ascii_digit).count() == 3;
    let is_closed = after.first().is_none_or(|token| {
        token.gap >= Gap::Wide
            || matches!(token.unit(), Some(Unit::Megahertz | Unit::Milliwatt))
            || token.is(Symbol::Minus)
            || token.is(Symbol::Tilde)
    });
    if !(is_group && is_closed && thousands.is_whole() && first.range.len() <= 3 && thousands.value >= 1.0) {
        return None;
    }
    let Kind::Number(number, _) = comma.read(&[&text[first.range.clone()], digits].concat()) else { return None };
    Some((number, 2))
}

/// `0.072 9`, as ISO 80000 groups decimals, where it does not stand in a row of figures.
fn spaced_decimals(text: &str, previous: Option<&Token>, tokens: &[Token]) -> Option<(Printed, usize)> {
    let [first, rest @ ..] = tokens else { return None };
    let is_group = |token: &&Token| {
        token.gap == Gap::Space
            && token.range.len() <= 3
            && text[token.range.clone()].bytes().all(|it| it.is_ascii_digit())
    };
    let groups = rest.iter().take(2).take_while(is_group).count();
    if groups == 0 {
        return None;
    }
    let digits: Vec<&str> = tokens[..=groups].iter().map(|token| &text[token.range.clone()]).collect();
    let are_full = digits[0].split_once('.')?.1.len() == 3 && (groups < 2 || digits[1].len() == 3);
    let opens = first.gap >= Gap::Wide || previous.is_none_or(|token| !token.ends_operand() || token.is(Symbol::Close));
    let closes =
        rest.get(groups).is_none_or(|token| token.gap >= Gap::Wide || !token.is_word() && token.number().is_none());
    (are_full && opens && closes).then(|| Some((Printed::parse(&digits.concat())?, groups + 1)))?
}

fn is_name(before: &[Token], token: &Token, after: &[Token]) -> bool {
    let unit = after.first().filter(|next| next.unit().is_some() && next.gap <= Gap::Space);
    let is_lettered =
        |other: &Token| other.is_word() && !other.cues().has(Cue::FrequencySymbol) && other.gap == Gap::None;
    let is_suffixed = match after {
        [link, word, ..] if link.is(Symbol::Minus) => {
            link.gap == Gap::None && is_lettered(word) && word.range.len() > 1
        }
        [word, ..] => is_lettered(word) && !word.cues().has(Cue::To),
        [] => false,
    };
    let is_prefixed = match before {
        [.., word, link] if link.is(Symbol::Minus) || link.is(Symbol::Underscore) => {
            (word.is_word() || word.kind == Kind::Name) && link.gap == Gap::None && token.gap == Gap::None
        }
        [.., word] if token.gap == Gap::None => word.is_word() && !word.cues().has(Cue::Copula),
        [.., word] if token.gap == Gap::Space && unit.is_none() => {
            let is_channel = word.cues().has(Cue::Channel) && token.number().is_some_and(|number| number.value < 300.0);
            is_channel || word.cues().any(&[Cue::Numbered, Cue::Band]) && token.range.len() <= 3
        }
        _ => false,
    };
    let is_in_code = token.gap == Gap::None
        && matches!(before, [.., digits, letters] if digits.kind == Kind::Name && letters.gap == Gap::None);
    // A unit makes a figure of `CDMA1900MHz`, but the one letter of `model XR-8083W` does not.
    is_suffixed
        || is_prefixed
            && unit.is_none_or(|unit| {
                unit.range.len() == 1 && unit.gap == Gap::None && (token.range.len() > 2 || is_in_code)
            })
}

/// Whether the dash before a number is its sign, and neither a hyphen, a range nor a subtraction.
fn is_signed(before: &[Token], token: &Token) -> bool {
    let opens = |token: &Token| matches!(token.kind, Kind::Symbol(Symbol::Equals | Symbol::Open | Symbol::Colon));
    match before {
        [dash] => dash.is(Symbol::Minus) && token.gap <= Gap::Space,
        [.., previous, dash] if dash.is(Symbol::Minus) => match token.gap {
            Gap::None => dash.gap > Gap::None || !(previous.ends_operand() || previous.kind == Kind::Name),
            Gap::Space => opens(previous) && dash.gap <= Gap::Space,
            _ => false,
        },
        _ => false,
    }
}
