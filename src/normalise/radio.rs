//! The radio that some words name.

use super::lex::{Amount, Gap, Kind, Symbol, Token, Tokens};
use super::quoted::is_rule_edge;
use crate::annotated::Radio;
use crate::rules::{Cue, Cues};
use crate::units::Dimension;

const CELLULAR: Cues = Cues::of(&[Cue::Lte, Cue::Nr, Cue::Wcdma, Cue::Gsm, Cue::Cdma]);
const ROMAN: [&str; 8] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII"];

/// Reads `LTE Band 13`, `GSM850`, `2.4G Wi-Fi` and the like.
pub fn named(tokens: Tokens<'_>) -> Radio {
    let technologies = tokens.cues() & Radio::TECHNOLOGIES;
    let indices = || 0..tokens.all.len();
    let bands: Vec<String> = indices().filter_map(|index| band(tokens, index, technologies)).collect();
    let mut frequencies: Vec<f64> = indices().filter_map(|index| nominal_mhz(tokens, index, technologies)).collect();
    if frequencies.is_empty() {
        frequencies.extend(indices().filter_map(|index| amendment_mhz(tokens, index)));
    }
    if let ([band], true) = (&bands[..], technologies == Cue::Wifi.into())
        && let Some(mhz) = unii_mhz(band)
    {
        frequencies = vec![mhz];
    }
    Radio {
        name: None,
        technologies,
        band: if let [band] = &bands[..] { Some(band.as_str().into()) } else { None },
        mhz: frequencies
            .first()
            .copied()
            .filter(|first| frequencies.iter().all(|other| (other / first - 1.0).abs() < 0.15)),
    }
}

/// The band that the token at `index` numbers.
fn band(tokens: Tokens<'_>, index: usize, technologies: Cues) -> Option<String> {
    let is_hyphenated = tokens.is(index.wrapping_sub(1), Symbol::Minus) && tokens.all[index].gap == Gap::None;
    let (token, previous) = (&tokens.all[index], tokens.before(index - usize::from(is_hyphenated))?);
    let is_cellular = technologies.meets(CELLULAR);
    let is_lettered = token.gap == Gap::None && matches!(tokens.spelling(index - 1), "B" | "b" | "n" | "N");
    let is_announced =
        previous.cues().has(Cue::Band) || is_cellular && (is_lettered || previous.cues().meets(CELLULAR));
    let spelling = tokens.spelling(index);
    let number =
        spelling.parse::<usize>().ok().or_else(|| Some(ROMAN.iter().position(|roman| *roman == spelling)? + 1))?;
    let is_measure =
        tokens.all.get(index + 1).is_some_and(|next| next.unit().is_some() || next.gap == Gap::None && next.is_word());
    (is_announced && !is_measure && (token.gap != Gap::Wide || index + 1 == tokens.all.len()) && number < 300)
        .then(|| number.to_string())
}

/// The frequency that the token at `index` puts in a name.
fn nominal_mhz(tokens: Tokens<'_>, index: usize, technologies: Cues) -> Option<f64> {
    if let Some(amount) = Amount::at(tokens, index).filter(|amount| amount.dimension() == Some(Dimension::Frequency)) {
        // A small figure is the width of a channel.
        return Some(amount.base()).filter(|mhz| {
            (*mhz > 160.0 || technologies.has(Cue::Nfc)) && (!is_rule_edge(*mhz) || technologies.has(Cue::Wifi))
        });
    }
    if !matches!(tokens.all[index].kind, Kind::Name | Kind::Number(..)) {
        return None;
    }
    let value: f64 = tokens.spelling(index).parse().ok()?;
    let is_glued = tokens.all.get(index + 1).is_some_and(|next| next.gap == Gap::None);
    if is_glued && tokens.spelling(index + 1).to_lowercase().starts_with('g') && !technologies.meets(CELLULAR) {
        return (value == 2.4 || (5.0..=7.0).contains(&value)).then_some(value * 1e3);
    }
    let back = if tokens.is(index.wrapping_sub(1), Symbol::Minus) { index - 1 } else { index };
    let follows_technology = tokens.before(back).is_some_and(|previous| previous.cues().meets(CELLULAR));
    (follows_technology && (400.0..=3900.0).contains(&value) && value % 50.0 == 0.0).then_some(value)
}

/// The band of an 802.11 amendment that has only one: b and g, or a and ac.
fn amendment_mhz(tokens: Tokens<'_>, index: usize) -> Option<f64> {
    let is_listed = |token: &Token| token.cues().has(Cue::Wifi) || token.is(Symbol::Over);
    match tokens.spelling(index).trim_start_matches("11") {
        _ if !tokens.cues().has(Cue::Wifi)
            || !tokens.before(index).is_some_and(is_listed) && !tokens.all[index].cues().has(Cue::Wifi) =>
        {
            None
        }
        "b" | "g" => Some(2437.0),
        "a" | "ac" => Some(5200.0),
        _ => None,
    }
}

/// The middle of a numbered Wi-Fi band. U-NII-3 is also called band 4.
fn unii_mhz(band: &str) -> Option<f64> {
    match band {
        "1" => Some(5200.0),
        "3" | "4" => Some(5750.0),
        _ => None,
    }
}
