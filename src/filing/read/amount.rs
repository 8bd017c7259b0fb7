//! Numbers with their units, as documents other than exhibits print them: `2402MHz~2480MHz`, `20±1 dBm`, `2,5 dBi`.

use std::ops::Range;

use crate::rules;
use crate::units::{Dimension, Unit};

/// A greater number is a serial or telephone number.
const GREATEST: f64 = 1e9;

#[derive(Debug, Clone, PartialEq)]
pub struct Amount {
    pub bytes: Range<usize>,
    pub value: f64,
    pub decimals: usize,
    /// The upper end of a range.
    pub until: Option<f64>,
    /// What `±` or `+` adds.
    pub tolerance: Option<f64>,
    pub unit: Option<Unit>,
}

impl Amount {
    pub fn is(&self, dimension: Dimension) -> bool {
        self.unit.is_some_and(|unit| unit.dimension() == dimension)
    }

    /// The frequencies, in `default` if no unit is printed.
    pub fn mhz(&self, default: Option<Unit>) -> Option<rules::Range> {
        let unit = self.unit.or(default).filter(|unit| unit.dimension() == Dimension::Frequency)?;
        let [from, to] =
            [self.value, self.until.unwrap_or(self.value)].map(|end| crate::units::significant(unit.to_base(end), 9));
        (from > 0.0).then_some(rules::Range { from, to })
    }
}

/// The amounts of a text. Digits within a word, as in `ANT1` or `802.11b`, are none.
pub fn amounts(text: &str) -> impl Iterator<Item = Amount> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let start = at + text.as_bytes().get(at..)?.iter().position(u8::is_ascii_digit)?;
            let mut amount = plain(text, start)?;
            extend(text, &mut amount);
            at = amount.bytes.end;
            let is_in_word = text[..start].ends_with(|it: char| it.is_ascii_alphabetic() || it == '.' || it == '_')
                || text[at..].starts_with(|it: char| it.is_ascii_alphabetic());
            let is_density = amount.is(Dimension::Power) && is_per_something(&text[at..]);
            if amount.until.unwrap_or(amount.value).abs() + amount.tolerance.unwrap_or(0.0) < GREATEST
                && !is_density
                && (amount.unit.is_some() || !is_in_word)
            {
                return Some(amount);
            }
        }
    })
}

/// The unit that a heading such as `Power (dBm)` or `Gain [dBi]` gives its figures.
pub fn unit_in(heading: &str) -> Option<Unit> {
    let mut rest = heading;
    while let Some(start) = rest.find(|it: char| it.is_ascii_alphabetic()) {
        let end = start + letters(&rest[start..]);
        let follows_number = rest[..start].trim_end().ends_with(|it: char| it.is_ascii_digit());
        let unit = Unit::parse(&rest[start..end]).filter(|_| !follows_number);
        rest = &rest[end..];
        match unit.map(Unit::dimension) {
            Some(Dimension::Power) if is_per_something(rest) => return None,
            Some(Dimension::Power | Dimension::Frequency | Dimension::Ratio) => return unit,
            _ => {}
        }
    }
    None
}

/// The number whose first digit is at `start`, with its sign and unit.
fn plain(text: &str, start: usize) -> Option<Amount> {
    let digits = |from: usize| {
        text.as_bytes().get(from..).map_or(0, |rest| rest.iter().take_while(|it| it.is_ascii_digit()).count())
    };
    let mut end = start + digits(start);
    let is_gigahertz_digit = end == start + 1 && text[start..].starts_with(['2', '5']);
    let is_grouped = text[end..].starts_with(',') && !text[start..].starts_with('0')
        || text[end..].starts_with(' ') && is_gigahertz_digit;
    if is_grouped && digits(end + 1) == 3 {
        end += 4;
    }
    let mut number = text[start..end].replace([',', ' '], "");
    let decimals = if text[end..].starts_with(['.', ',']) { digits(end + 1) } else { 0 };
    let decimals = if text[end..].starts_with(',') && decimals > 3 { 0 } else { decimals };
    if decimals > 0 {
        number = format!("{number}.{}", &text[end + 1..end + 1 + decimals]);
        end += 1 + decimals;
    }
    let sign = sign_before(text, start);
    let value = number.parse::<f64>().ok()? * if sign.is_some() { -1.0 } else { 1.0 } + 0.0;
    let mut amount =
        Amount { bytes: sign.unwrap_or(start)..end, value, decimals, until: None, tolerance: None, unit: None };
    take_unit(text, &mut amount);
    Some(amount)
}

/// A dash is a minus where it follows no word or number. Parted from its digits, it must follow a colon or nothing.
fn sign_before(text: &str, start: usize) -> Option<usize> {
    let spaced = text[..start].strip_suffix(' ');
    let before = spaced.unwrap_or(&text[..start]).strip_suffix(['-', '–'])?;
    let is_sign = match spaced {
        Some(_) => before.trim_end().is_empty() || before.trim_end().ends_with([':', '=']),
        None => !before.ends_with(|it: char| it.is_ascii_digit()) && !before.ends_with("Hz"),
    };
    is_sign.then_some(before.len())
}

fn take_unit(text: &str, amount: &mut Amount) {
    let rest = &text[amount.bytes.end..];
    let spaced = rest.trim_start_matches([' ', '\t', '\n']);
    let word = spaced.strip_prefix(['(', '[']).unwrap_or(spaced);
    let spelling = &word[..letters(word)];
    // A lone M is more often megahertz or megabits than metres.
    if let Some(unit) = Some(spelling).filter(|it| !matches!(*it, "" | "M")).and_then(Unit::parse) {
        amount.unit = Some(unit);
        amount.bytes.end += rest.len() - word.len() + spelling.len();
    }
}

/// Takes in the upper end of a range, or a tolerance.
fn extend(text: &str, amount: &mut Amount) {
    let rest = text[amount.bytes.end..].trim_start_matches(' ');
    let marks = ["±", "+/-", "+", "-", "–", "—", "~", "〜", "to"];
    let Some((index, after)) =
        marks.iter().enumerate().find_map(|(index, mark)| Some((index, rest.strip_prefix(mark)?)))
    else {
        return;
    };
    let after = after.trim_start_matches([' ', '\n']);
    let next =
        after.starts_with(|it: char| it.is_ascii_digit()).then(|| plain(text, text.len() - after.len())).flatten();
    let Some(next) = next else { return };
    let size = next.value.abs();
    if index < 3 && next.unit.is_none_or(Unit::is_decibel) {
        amount.tolerance = Some(size);
    } else if index >= 3
        && size >= amount.value
        && (amount.unit.is_none() || amount.unit == next.unit || next.unit.is_none())
    {
        amount.until = Some(size);
    } else if let (3.., Some(low), Some(high)) = (index, amount.mhz(None), next.mhz(None)) {
        (amount.value, amount.until, amount.unit) = (low.from, Some(high.to.max(low.from)), Some(Unit::Megahertz));
    } else {
        return;
    }
    amount.unit = amount.unit.or(next.unit.filter(|unit| *unit != Unit::Db || index >= 3));
    amount.bytes.end = next.bytes.end;
}

/// Whether a power goes on to `/3kHz`, `/cm2` or `/kg`.
fn is_per_something(rest: &str) -> bool {
    rest.trim_start().strip_prefix('/').is_some_and(|divisor| {
        let word = divisor.trim_start_matches(|it: char| it.is_ascii_digit() || it.is_whitespace() || it == '.');
        letters(word) > 0 && Unit::parse(&word[..letters(word)]).is_none_or(|unit| unit.dimension() != Dimension::Power)
    })
}

fn letters(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_alphabetic).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(text: &str) -> Vec<f64> {
        amounts(text).map(|amount| amount.value).collect()
    }

    #[test]
    fn a_range_is_one_amount_however_it_is_joined() {
        for text in
            ["2402MHz~2480MHz", "2402 - 2480 MHz", "2.402 GHz to 2.48 GHz", "2 402 MHz – 2 480 MHz", "2402 -2480MHz"]
        {
            let ranges: Vec<_> = amounts(text).map(|amount| amount.mhz(None).map(<[f64; 2]>::from)).collect();
            assert_eq!(ranges, [Some([2402.0, 2480.0])], "{text}");
        }
    }

    #[test]
    fn signs_commas_and_words_are_told_apart() {
        assert_eq!(values("ANT1: -1.5dBi, 802.11b 2,5 dBi; gain: - 3 dBi, chip - 4 dBi"), [-1.5, 2.5, -3.0, 4.0]);
        assert_eq!(values("29.95dBm-1W"), [29.95, -1.0]);
    }

    #[test]
    fn a_density_is_no_power() {
        assert_eq!(values("8 dBm/3kHz"), [3.0]);
        assert_eq!(values("9.2 dBm / 8.3 mW"), [9.2, 8.3]);
        assert_eq!([unit_in("PSD (dBm/MHz)"), unit_in("20MHz power [dBm]")], [None, Some(Unit::Dbm)]);
    }

    #[test]
    fn a_tolerance_stays_with_its_target() {
        for text in ["20±1.5 dBm", "20 dBm +/- 1.5 dB", "20dBm+1.5/-2"] {
            let amount = amounts(text).next().unwrap();
            assert_eq!((amount.value, amount.tolerance, amount.unit), (20.0, Some(1.5), Some(Unit::Dbm)), "{text}");
        }
    }
}
