//! What tells one radio from another.

use serde::{Deserialize, Serialize};

use crate::rules::{Range, Technology};

/// A band's name may stand for its frequencies: 850 for 824–849 MHz, and 1900 for 1850–1910.
const NOMINAL: f64 = 0.035;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Radio {
    /// In the report's words.
    pub name: Option<String>,
    pub technology: Option<Technology>,
    /// The number of a cellular band, which tells LTE band 12 from band 17 inside it.
    pub band: Option<u32>,
    /// Where it transmits.
    #[serde(deserialize_with = "any_range")]
    pub mhz: Option<Range>,
}

/// A rulebook's range may not be a single frequency, but a radio's may.
fn any_range<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Option<Range>, D::Error> {
    Ok(Option::<[f64; 2]>::deserialize(deserializer)?.map(|[from, to]| Range { from, to }))
}

/// How well two descriptions fit one radio, the worst first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Affinity {
    Other,
    /// Nothing speaks for or against.
    Open,
    /// They agree in technology or in frequency, or are Bluetooth of two kinds.
    Like,
    /// They agree in both, or in a band's number.
    Same,
}

/// The hardware behind a radio. Its bands and modes take turns, while two chains may transmit together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Family {
    Cellular,
    /// By the band's nominal frequency in GHz.
    Wifi(u32),
    Of(Technology),
    /// Known only by its frequency, in hundreds of MHz.
    Unnamed(u32),
}

impl Radio {
    pub fn at(mhz: Range) -> Self {
        Self { mhz: Some(mhz), ..Self::default() }
    }

    /// Whether nothing tells the two apart.
    pub fn is_like(&self, other: &Self) -> bool {
        self.affinity(other) != Affinity::Other
    }

    pub fn affinity(&self, other: &Self) -> Affinity {
        let technologies = self.technology.zip(other.technology);
        let is_same_kind = technologies.map(|(one, other)| {
            one.parent() == other.parent()
                || [one, other].contains(&Technology::Wwan) && one.is_cellular() && other.is_cellular()
        });
        let is_same_band = self.band.zip(other.band).map(|(one, other)| one == other);
        let is_same_range = self.mhz.zip(other.mhz).map(|(one, other)| overlap(one, other));
        let respects = [is_same_kind, is_same_band, is_same_range];
        let is_cousin = technologies.is_some_and(|(one, other)| one != other);
        match respects.iter().flatten().count() {
            _ if respects.contains(&Some(false)) => Affinity::Other,
            0 if self.name.is_some() && self.name == other.name => Affinity::Same,
            0 => Affinity::Open,
            2.. if !is_cousin => Affinity::Same,
            _ => Affinity::Like,
        }
    }

    /// The best fit between any of two lists.
    pub fn affinity_among(ones: &[Self], others: &[Self]) -> Affinity {
        ones.iter().flat_map(|one| others.iter().map(|other| one.affinity(other))).max().unwrap_or(Affinity::Open)
    }

    pub fn family(&self) -> Option<Family> {
        let mhz = self.mhz.map(|range| range.from);
        match self.technology {
            Some(technology) if technology.is_cellular() => Some(Family::Cellular),
            None if self.band.is_some() => Some(Family::Cellular),
            // The 6 GHz band starts at 5925 MHz.
            Some(Technology::Wifi) => Some(Family::Wifi(mhz.map_or(0, |mhz| ((mhz + 80.0) / 1e3) as u32))),
            Some(technology) => Some(Family::Of(technology.parent())),
            None => mhz.map(|mhz| Family::Unnamed((mhz / 100.0) as u32)),
        }
    }
}

/// Two channels of one band count as overlapping, though neither is a range.
fn overlap(one: Range, other: Range) -> bool {
    let slack = if one.from == one.to && other.from == other.to || is_nominal(one) || is_nominal(other) {
        NOMINAL
    } else {
        0.0
    };
    let (from, to) = (one.from.max(other.from), one.to.min(other.to));
    if one.from < one.to && other.from < other.to { from < to } else { from <= to * (1.0 + slack) }
}

fn is_nominal(range: Range) -> bool {
    range.from == range.to && range.from % 50.0 == 0.0
}
