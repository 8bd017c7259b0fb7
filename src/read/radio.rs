//! The radios that some words name: `LTE Band 13`, `GSM850`, `2.4G Wi-Fi`, `U-NII-2A`, `B71(663MHz-698MHz)`.

use std::ops::Range;

use super::lex::{Amount, Comma, Gap, Kind, Lexer, Symbol, Token, Tokens};
use crate::device::Radio;
use crate::rules::{self, Cue, Rules, Technology};
use crate::units::{Dimension, Unit};

/// The more particular first, since "Bluetooth LE" has two cues.
const TECHNOLOGIES: [(Cue, Technology); 13] = [
    (Cue::LowEnergy, Technology::BluetoothLe),
    (Cue::Bluetooth, Technology::Bluetooth),
    (Cue::Wifi, Technology::Wifi),
    (Cue::Zigbee, Technology::Zigbee),
    (Cue::Lora, Technology::Lora),
    (Cue::Nfc, Technology::Nfc),
    (Cue::Uwb, Technology::Uwb),
    (Cue::Nr, Technology::Nr),
    (Cue::Lte, Technology::Lte),
    (Cue::Wcdma, Technology::Wcdma),
    (Cue::Gsm, Technology::Gsm),
    (Cue::Cdma, Technology::Cdma),
    (Cue::Wwan, Technology::Wwan),
];

/// The parts of one name are at most this many tokens apart.
const REACH: usize = 2;

/// A radio, and the tokens that name it.
#[derive(Debug, Clone)]
pub struct Named {
    pub tokens: Range<usize>,
    pub radio: Radio,
    /// Those of them that are numbers and no figures: the 13 of `LTE Band 13`.
    pub numerals: Vec<usize>,
}

/// One part of a name.
#[derive(Debug, Clone)]
enum Part {
    Technology(Technology),
    /// A band's name in `rules/bands.toml`.
    Band(String),
    /// A Wi-Fi band's nominal frequency, which other technologies use as well.
    Nominal(rules::Range),
    /// Frequencies, which only add to a name.
    Frequencies(rules::Range),
}

impl Radio {
    /// The radios that a text names, each with its bytes.
    pub fn named_in(text: &str, rules: &Rules) -> Vec<(Range<usize>, Self)> {
        let all = Lexer::new(rules.vocabulary(), Comma::Thousands).tokens(text, 0..text.len());
        let tokens = Tokens { text, all: &all };
        named(tokens, rules).into_iter().map(|it| (tokens.part(it.tokens).bytes(), it.radio)).collect()
    }
}

pub fn named(tokens: Tokens<'_>, rules: &Rules) -> Vec<Named> {
    let mut names: Vec<Name> = Vec::new();
    let mut index = 0;
    while index < tokens.all.len() {
        let open = names.last().filter(|name| name.reaches(tokens, index));
        let Some((part, end)) = part_at(tokens, index, open, rules) else {
            index += 1;
            continue;
        };
        let is_listed = (open.map_or(index, |name| name.tokens.end)..index).any(|at| is_separator(&tokens.all[at]));
        let inherited = open.and_then(|name| name.technology).filter(|_| !matches!(part, Part::Technology(_)));
        if open.is_none_or(|name| is_listed || !name.takes(&part)) {
            // The second of `Band 2/4` or `WLAN 2.4G/5G` is of the same technology.
            names.push(Name { tokens: index..end, technology: inherited, ..Name::default() });
        }
        if let Some(name) = names.last_mut() {
            let is_numeral = tokens.all[index].number().is_some() && !matches!(part, Part::Frequencies(_));
            name.numerals.extend(is_numeral.then_some(index));
            name.add(part, end);
        }
        index = end;
    }
    names.into_iter().map(|name| name.resolved(tokens, rules)).collect()
}

pub fn has_technology(cues: crate::rules::Cues) -> bool {
    TECHNOLOGIES.iter().any(|(cue, _)| cues.has(*cue))
}

fn is_separator(token: &Token) -> bool {
    [Symbol::Plus, Symbol::Comma, Symbol::Over, Symbol::Other].into_iter().any(|symbol| token.is(symbol))
        || token.cues().has(Cue::And)
}

#[derive(Debug, Default)]
struct Name {
    tokens: Range<usize>,
    numerals: Vec<usize>,
    technology: Option<Technology>,
    band: Option<String>,
    nominal: Option<rules::Range>,
    frequencies: Option<rules::Range>,
}

impl Name {
    fn reaches(&self, tokens: Tokens<'_>, index: usize) -> bool {
        let between = tokens.part(self.tokens.end..index).all;
        between.len() <= REACH && between.iter().all(|token| token.number().is_none() && !token.is(Symbol::Semicolon))
    }

    fn takes(&self, part: &Part) -> bool {
        match part {
            Part::Technology(next) => self
                .technology
                .is_none_or(|own| own.parent() == next.parent() || own == Technology::Wwan && next.is_cellular()),
            Part::Band(_) => self.band.is_none(),
            Part::Nominal(_) => self.nominal.is_none(),
            Part::Frequencies(_) => self.frequencies.is_none(),
        }
    }

    fn add(&mut self, part: Part, end: usize) {
        self.tokens.end = end;
        match part {
            Part::Technology(next) => self.technology = self.technology.max(Some(next)),
            Part::Band(band) => self.band = Some(band),
            Part::Nominal(range) => self.nominal = Some(range),
            Part::Frequencies(range) => self.frequencies = Some(range),
        }
    }

    fn resolved(self, tokens: Tokens<'_>, rules: &Rules) -> Named {
        let plan = self.technology.filter(|it| *it != Technology::Wwan).unwrap_or(Technology::Lte).parent();
        // Bluetooth has one band, so it needs no name.
        let band = self.band.as_deref().or((plan == Technology::Bluetooth).then_some("2.4"));
        let planned = band.and_then(|band| rules.band(plan, band));
        let number = planned.filter(|_| plan.is_cellular()).and_then(|_| rules.band_number(plan, band?));
        let bare = band.and_then(|band| band.parse().ok()).filter(|mhz| *mhz >= 400.0).map(rules::Range::point);
        let mhz = self.frequencies.or(planned.map(|band| band.value.uplink)).or(self.nominal).or(bare);
        let words = tokens.text.get(tokens.part(self.tokens.clone()).bytes()).unwrap_or_default();
        let mut name = words.split_whitespace().filter(|word| *word != "|").collect::<Vec<_>>().join(" ");
        name.extend((name.matches('(').count() > name.matches(')').count()).then_some(')'));
        // On its own, "2.4 GHz" is a frequency as well.
        let is_added =
            tokens.is(self.tokens.end, Symbol::Plus) || tokens.is(self.tokens.start.wrapping_sub(1), Symbol::Plus);
        let numerals =
            if self.technology.is_some() || self.band.is_some() || is_added { self.numerals } else { Vec::new() };
        Named {
            numerals,
            tokens: self.tokens,
            radio: Radio { name: Some(name), technology: self.technology, band: number, mhz },
        }
    }
}

/// The part that starts at a token, and the index of the token after it.
fn part_at(tokens: Tokens<'_>, index: usize, open: Option<&Name>, rules: &Rules) -> Option<(Part, usize)> {
    let token = &tokens.all[index];
    if let Some((_, technology)) = TECHNOLOGIES.into_iter().find(|(cue, _)| token.cues().has(*cue)) {
        let is_suffixed = |next: &Token| next.gap == Gap::None && next.is_word() && next.cues().is_empty();
        let end = index + 1 + usize::from(tokens.all.get(index + 1).is_some_and(is_suffixed));
        return Some((Part::Technology(technology), end));
    }
    if !matches!(token.kind, Kind::Name | Kind::Number(..) | Kind::Word(_)) {
        return None;
    }
    let amount = Amount::or_range_at(tokens, index).filter(|it| it.dimension() == Some(Dimension::Frequency));
    nominal(tokens, index, open, rules).or_else(|| match (amount, open) {
        (Some(amount), Some(name)) if amount.tokens.start <= name.tokens.end + 1 => {
            let (from, to) = (amount.base(), amount.unit?.to_base(amount.until.unwrap_or(amount.number.value)));
            // A small whole figure is the width of a channel.
            let is_width = from <= 320.0 && from.fract() == 0.0 && from >= 1.0;
            (!is_width).then_some((Part::Frequencies(rules::Range { from, to }), amount.tokens.end))
        }
        (Some(_), _) => None,
        (None, _) => band(tokens, index, open, rules),
    })
}

/// `2.4 GHz`, `5.8G`.
fn nominal(tokens: Tokens<'_>, index: usize, open: Option<&Name>, rules: &Rules) -> Option<(Part, usize)> {
    let (number, next) = (tokens.spelling(index), tokens.all.get(index + 1)?);
    let is_abbreviated = next.gap == Gap::None && tokens.spelling(index + 1).starts_with('G');
    let is_gigahertz = next.unit() == Some(Unit::Gigahertz) || is_abbreviated && next.is_word();
    let is_range_end = tokens.before(index).is_some_and(|it| it.cues().any(&[Cue::To, Cue::Below, Cue::Above]))
        || tokens.is(index.wrapping_sub(1), Symbol::Minus) && open.is_none();
    let is_cellular = open.and_then(|name| name.technology).is_some_and(Technology::is_cellular);
    if !is_gigahertz || is_range_end || is_cellular || !number.starts_with(|it: char| it.is_ascii_digit()) {
        return None;
    }
    // In `2.4GWiFi` the G and the technology are one word.
    let end = index + if next.cues().has(Cue::Wifi) { 1 } else { 2 };
    Some((Part::Nominal(rules.band(Technology::Wifi, number)?.value.uplink), end))
}

/// The number in `Band 13`, `B66`, `n41`, `Band IV`, `GSM 850`, `U-NII-2A`, or the 4 of `Band 2/4`.
fn band(tokens: Tokens<'_>, index: usize, open: Option<&Name>, rules: &Rules) -> Option<(Part, usize)> {
    let token = &tokens.all[index];
    let technology = open.and_then(|name| name.technology);
    let is_cellular = technology.is_some_and(Technology::is_cellular);
    let glued = |at: usize| tokens.all.get(at).filter(|it| it.gap == Gap::None).map(|_| tokens.spelling(at));
    let is_number = |text: &str| text.len() <= 4 && text.bytes().all(|byte| byte.is_ascii_digit());
    let back = index - usize::from(tokens.is(index.wrapping_sub(1), Symbol::Minus));
    let previous = tokens.before(back).filter(|_| token.gap != Gap::Wide);
    let announced = previous.map(Token::cues).unwrap_or_default();
    let spelling = tokens.spelling(index);

    if announced.all(&[Cue::Wifi, Cue::Band]) && is_number(spelling) {
        let letter = glued(index + 1).filter(|letter| letter.len() == 1 && tokens.all[index + 1].is_word());
        let name = format!("U-NII-{spelling}{}", letter.unwrap_or_default());
        return Some((Part::Band(name), index + 1 + usize::from(letter.is_some())));
    }
    if (is_cellular || announced.has(Cue::Band)) && token.is_word() && matches!(spelling, "B" | "b" | "n" | "N") {
        return Some((Part::Band(glued(index + 1).filter(|next| is_number(next))?.to_owned()), index + 2));
    }
    let follows_name = open.is_some_and(|name| name.tokens.end == back) && previous.is_some() && is_cellular;
    let is_listed = open.is_some_and(|name| name.band.is_some() && name.tokens.end + 1 == index)
        && (tokens.is(index - 1, Symbol::Over) || tokens.is(index - 1, Symbol::Comma));
    let is_measure = tokens.all.get(index + 1).is_some_and(|next| next.unit().is_some() && next.gap <= Gap::Space);
    let is_known = || rules.band(technology.unwrap_or(Technology::Lte), spelling).is_some();
    let is_roman = || spelling.bytes().all(|byte| b"IVX".contains(&byte));
    let is_band = match token.kind {
        _ if is_measure || technology.is_some_and(|it| !it.is_cellular()) => false,
        Kind::Word(_) => (announced.has(Cue::Band) || follows_name) && is_roman(),
        _ if follows_name => is_number(spelling) && (is_known() || spelling.len() >= 3 && spelling.ends_with('0')),
        _ => (announced.has(Cue::Band) || is_listed) && is_number(spelling) && is_known(),
    };
    is_band.then(|| (Part::Band(spelling.to_owned()), index + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn radios(text: &str) -> Vec<Radio> {
        Radio::named_in(text, Rules::built_in()).into_iter().map(|(_, radio)| radio).collect()
    }

    fn ranges(text: &str) -> Vec<[f64; 2]> {
        radios(text).into_iter().filter_map(|radio| Some(radio.mhz?.into())).collect()
    }

    #[test]
    fn a_band_is_looked_up_however_it_is_written() {
        for text in ["LTE Band 13", "LTE B13", "LTE FDD band 13", "LTE-M Band\n13"] {
            assert_eq!(ranges(text), [[777.0, 787.0]], "{text}");
        }
        assert_eq!(ranges("WCDMA Band V and GSM850"), [[824.0, 849.0], [824.0, 849.0]]);
        assert_eq!(ranges("LTE Band 2/12"), [[1850.0, 1910.0], [699.0, 716.0]]);
    }

    #[test]
    fn a_banner_may_give_its_own_range() {
        let [radio] = &radios("LTE B71(663MHz-698MHz)")[..] else { panic!("expected one radio") };
        assert_eq!((radio.band, radio.name.as_deref()), (Some(71), Some("LTE B71(663MHz-698MHz)")));
    }

    #[test]
    fn sub_bands_and_bands_of_wifi_are_told_apart() {
        let found = radios("U-NII-1, U-NII-2A, 2.4G Wi-Fi + WLAN 5 GHz");
        let alike = |one: usize, other: usize| found[one].is_like(&found[other]);
        assert_eq!((alike(0, 1), alike(0, 2), alike(2, 3), alike(1, 3)), (false, false, false, true));
    }

    #[test]
    fn a_name_is_only_the_radios_words() {
        assert_eq!(radios("Here, For wifi")[0].name.as_deref(), Some("wifi"));
        assert_eq!(radios("Peak power from 100 MHz to 6 GHz"), []);
    }
}
