//! How well two documents' descriptions fit one radio. They seldom use the same words, and a grant uses none.

use crate::device::Radio;
use crate::rules::{Range, Rules, Technology, Term};

/// A band's name may stand for its frequencies: 850 for 824–849 MHz, 900 for 902–928.
const NOMINAL: f64 = 0.035;
/// Outside the unlicensed bands, two channels this close are taken to be of one band.
const NEIGHBOURING: f64 = 0.015;
/// Channels that Wi-Fi is tested on and the other radios of 2.4 GHz are not.
const WIFI_CHANNELS: [f64; 7] = [2412.0, 2422.0, 2437.0, 2452.0, 2462.0, 2467.0, 2472.0];
/// The bands within which any channel stands for the others, by their names in `rules/bands.toml`.
const UNLICENSED: [(Technology, &str); 7] = [
    (Technology::Zigbee, "915"),
    (Technology::Wifi, "2.4"),
    (Technology::Wifi, "U-NII-1"),
    (Technology::Wifi, "U-NII-2A"),
    (Technology::Wifi, "U-NII-2C"),
    (Technology::Wifi, "U-NII-3"),
    (Technology::Wifi, "6"),
];

/// The worst first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Other,
    /// A neighbouring band of what may be the same radio, as U-NII-3 is to U-NII-1.
    Near,
    /// Nothing tells them apart.
    Open,
    /// They also agree in technology.
    Same,
    /// They also agree in the number of a cellular band.
    SameBand,
}

/// What is known of a radio in the 2.4 GHz band, which several technologies share.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Hallmark {
    Wifi,
    Narrowband,
}

pub struct Fitter<'r> {
    rules: &'r Rules,
    unlicensed: Vec<Range>,
}

impl<'r> Fitter<'r> {
    pub fn new(rules: &'r Rules) -> Self {
        let range = |(technology, name): (Technology, &str)| Some(rules.band(technology, name)?.value.uplink);
        Self { rules, unlicensed: UNLICENSED.into_iter().filter_map(range).collect() }
    }

    pub fn fit(&self, one: &Radio, other: &Radio) -> Fit {
        let by_frequency = one.mhz.zip(other.mhz).map_or(Fit::Open, |(one, other)| self.by_frequency(one, other));
        let technologies = technology(one).zip(technology(other));
        if by_frequency == Fit::Other || self.are_rivals(one, other) {
            Fit::Other
        } else if by_frequency == Fit::Near {
            Fit::Near
        } else if technologies.is_none_or(|(one, other)| one.parent() != other.parent()) {
            Fit::Open
        } else if one.band.is_some() && one.band == other.band {
            Fit::SameBand
        } else {
            Fit::Same
        }
    }

    /// The candidates that fit a radio best, if any fits at all.
    pub fn best<T>(&self, radio: &Radio, candidates: impl IntoIterator<Item = T>, of: impl Fn(&T) -> &Radio) -> Vec<T> {
        let fitted: Vec<_> = candidates.into_iter().map(|it| (self.fit(radio, of(&it)), it)).collect();
        let best = fitted.iter().map(|(fit, _)| *fit).max().filter(|fit| *fit > Fit::Other);
        fitted.into_iter().filter(|(fit, _)| Some(*fit) == best).map(|(_, it)| it).collect()
    }

    /// Whether two descriptions say the same, so that one line can stand for both.
    pub fn is_same(&self, one: &Radio, other: &Radio) -> bool {
        (technology(one), one.band, one.mhz.is_some()) == (technology(other), other.band, other.mhz.is_some())
            && hallmark(one) == hallmark(other)
            && self.fit(one, other) >= Fit::Open
    }

    /// The unlicensed bands that a range reaches into, taken together.
    pub fn unlicensed_band(&self, range: Range) -> Option<Range> {
        let reached = self.unlicensed.iter().copied().filter(|band| overlap(*band, range));
        reached.reduce(span)
    }

    /// Bluetooth that is expressly not Low Energy.
    pub fn is_classic(&self, radio: &Radio) -> bool {
        radio.technology == Some(Technology::Bluetooth)
            && radio.name.as_ref().is_some_and(|name| self.rules.words().has(Term::ClassicBluetooth, name))
    }

    fn by_frequency(&self, one: Range, other: Range) -> Fit {
        let is_unii = |range: Range| (5000.0..5925.0).contains(&range.from);
        let is_in_one_band = match (self.unlicensed_band(one), self.unlicensed_band(other)) {
            (Some(one), Some(other)) => overlap(one, other),
            _ => overlap(widened(one, NEIGHBOURING), other),
        };
        if is_in_one_band {
            Fit::Open
        } else if is_unii(one) && is_unii(other)
            || overlap(widened(one, NOMINAL), other) && !(is_wide(one) && is_wide(other))
        {
            Fit::Near
        } else {
            Fit::Other
        }
    }

    /// Whether they are different radios even on one frequency.
    fn are_rivals(&self, one: &Radio, other: &Radio) -> bool {
        let is_le = |radio: &Radio| radio.technology == Some(Technology::BluetoothLe);
        let is_sub_ghz = |radio: &Radio| radio.mhz.is_some_and(|range| range.to < 1000.0);
        let differ = match technology(one).zip(technology(other)) {
            Some((first, second)) if first.is_cellular() || second.is_cellular() => first != second,
            // The networks below 1 GHz go by many names.
            Some((first, second)) => first.parent() != second.parent() && !(is_sub_ghz(one) && is_sub_ghz(other)),
            None => hallmark(one).zip(hallmark(other)).is_some_and(|(first, second)| first != second),
        };
        differ || is_le(one) && self.is_classic(other) || is_le(other) && self.is_classic(one)
    }
}

/// A Wi-Fi channel outranks a name, since a heading is easily left over from another report.
pub fn technology(radio: &Radio) -> Option<Technology> {
    if radio.mhz.and_then(hallmark_of) == Some(Hallmark::Wifi) { Some(Technology::Wifi) } else { radio.technology }
}

/// Whether a technology that the text names elsewhere could be the one on these frequencies.
pub fn is_plausible(technology: Technology, range: Range) -> bool {
    let is_shared = (2400.0..2500.0).contains(&range.from);
    match technology.parent() {
        Technology::Wifi => {
            is_shared && hallmark_of(range) != Some(Hallmark::Narrowband) || (4900.0..7125.0).contains(&range.from)
        }
        Technology::Bluetooth | Technology::Zigbee => is_shared && hallmark_of(range) != Some(Hallmark::Wifi),
        Technology::Lora => (400.0..1000.0).contains(&range.from),
        Technology::Nfc => range.to < 30.0,
        Technology::Uwb => range.from > 3000.0,
        _ => range.from > 400.0 && !(2400.0..2483.5).contains(&range.from) && !(902.0..928.0).contains(&range.from),
    }
}

/// Whether nothing is known of a radio but that it is somewhere in a band.
pub fn is_vague(radio: &Radio) -> bool {
    radio.technology.is_none() && hallmark(radio).is_none()
}

fn hallmark(radio: &Radio) -> Option<Hallmark> {
    match technology(radio).map(Technology::parent) {
        Some(Technology::Wifi) => Some(Hallmark::Wifi),
        Some(Technology::Bluetooth | Technology::Zigbee) => Some(Hallmark::Narrowband),
        _ => radio.mhz.and_then(hallmark_of),
    }
}

fn hallmark_of(range: Range) -> Option<Hallmark> {
    let is_beside_wifi = |mhz: f64| (2401.0..2411.0).contains(&mhz) || (2473.0..2483.0).contains(&mhz);
    if WIFI_CHANNELS.contains(&range.from) && WIFI_CHANNELS.contains(&range.to) {
        Some(Hallmark::Wifi)
    } else {
        (is_beside_wifi(range.from) && range.to < 2483.0 || [2440.0, 2441.0].contains(&range.to))
            .then_some(Hallmark::Narrowband)
    }
}

/// Two ranges that only touch are neighbours.
pub fn overlap(one: Range, other: Range) -> bool {
    let (from, to) = (one.from.max(other.from), one.to.min(other.to));
    from < to || from == to && !(is_wide(one) && is_wide(other))
}

pub fn span(one: Range, other: Range) -> Range {
    Range { from: one.from.min(other.from), to: one.to.max(other.to) }
}

pub fn is_wide(range: Range) -> bool {
    range.from < range.to
}

fn widened(range: Range, share: f64) -> Range {
    Range { from: range.from * (1.0 - share), to: range.to * (1.0 + share) }
}

/// Reads as "Wi-Fi 2412-2462 MHz" or "LTE band 13".
pub fn name(radio: &Radio, fitter: &Fitter<'_>) -> String {
    let technology = technology(radio).map(|technology| match technology {
        Technology::Bluetooth if fitter.is_classic(radio) => "Bluetooth BR/EDR",
        Technology::Bluetooth => "Bluetooth",
        Technology::BluetoothLe => "Bluetooth LE",
        Technology::Wifi => "Wi-Fi",
        Technology::Wwan => "cellular",
        Technology::Zigbee => "Zigbee",
        Technology::Lora => radio
            .name
            .as_deref()
            .and_then(|name| name.split(' ').find(|it| it.starts_with(char::is_alphabetic)))
            .filter(|name| !name.eq_ignore_ascii_case("lora"))
            .unwrap_or("LoRa"),
        Technology::Nfc => "NFC",
        Technology::Uwb => "UWB",
        Technology::Lte => "LTE",
        Technology::Nr => "NR",
        Technology::Wcdma => "WCDMA",
        Technology::Gsm => "GSM",
        Technology::Cdma => "CDMA",
    });
    let mhz = |value| crate::units::significant(value, 7);
    let place = match (radio.band, radio.mhz) {
        (Some(band), _) if band >= 400 => Some(band.to_string()),
        (Some(band), _) => Some(format!("band {band}")),
        (_, Some(range)) if is_wide(range) => Some(format!("{}-{} MHz", mhz(range.from), mhz(range.to))),
        (_, range) => range.map(|range| format!("{} MHz", mhz(range.from))),
    };
    let parts: Vec<_> = technology.into_iter().chain(place.as_deref()).collect();
    if parts.is_empty() { "the transmitter".to_owned() } else { parts.join(" ") }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fit(one: (&str, f64, f64), other: (&str, f64, f64)) -> Fit {
        let radio = |(name, from, to): (&str, f64, f64)| {
            let named = Radio::named_in(name, Rules::built_in()).pop().map(|(_, radio)| radio);
            Radio { name: Some(name.to_owned()), mhz: Some(Range { from, to }), ..named.unwrap_or_default() }
        };
        let fitter = Fitter::new(Rules::built_in());
        let (one, other) = (radio(one), radio(other));
        assert_eq!(fitter.fit(&one, &other), fitter.fit(&other, &one));
        fitter.fit(&one, &other)
    }

    #[test]
    fn sharing_a_band_does_not_make_wifi_of_bluetooth() {
        assert_eq!(fit(("", 2402.0, 2480.0), ("Wi-Fi", 2450.0, 2450.0)), Fit::Other);
        assert_eq!(fit(("Bluetooth", 2402.0, 2480.0), ("", 2437.0, 2437.0)), Fit::Other);
        assert_eq!(fit(("Bluetooth", 2402.0, 2480.0), ("", 2450.0, 2450.0)), Fit::Open);
        assert_eq!(fit(("BT", 2412.0, 2412.0), ("", 2412.0, 2462.0)), Fit::Same);
    }

    #[test]
    fn bluetooth_is_of_two_kinds_only_where_both_are_named() {
        assert_eq!(fit(("BLE", 2402.0, 2480.0), ("Bluetooth EDR", 2480.0, 2480.0)), Fit::Other);
        assert_eq!(fit(("BLE", 2402.0, 2480.0), ("Bluetooth", 2480.0, 2480.0)), Fit::Same);
    }

    #[test]
    fn a_neighbouring_band_is_only_near() {
        assert_eq!(fit(("", 5180.0, 5240.0), ("", 5260.0, 5260.0)), Fit::Near);
        assert_eq!(fit(("", 902.3, 914.9), ("", 927.5, 927.5)), Fit::Open);
        assert_eq!(fit(("", 699.0, 716.0), ("", 777.0, 787.0)), Fit::Other);
        assert_eq!(fit(("GSM", 824.0, 849.0), ("LTE", 824.0, 849.0)), Fit::Other);
    }
}
