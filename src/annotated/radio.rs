//! Which transmitter a figure is about, as far as the report's words tell.

use std::rc::Rc;

use crate::rules::{Cue, Cues, Technology};

/// Frequencies within this share of each other can belong to one band.
const SAME_BAND: f64 = 0.14;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Radio {
    /// The report's words for it.
    pub name: Option<Rc<str>>,
    /// The cues among [`Radio::TECHNOLOGIES`].
    pub technologies: Cues,
    /// The band's number or name: `13`, `IV`, `850`.
    pub band: Option<Rc<str>>,
    /// Its frequency, or the one in its name, in MHz.
    pub mhz: Option<f64>,
}

/// How well two descriptions fit one radio, the worst first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Affinity {
    Conflict,
    /// Nothing speaks for or against.
    Open,
    /// They agree in this many respects.
    Match(u8),
}

impl Radio {
    pub const TECHNOLOGIES: Cues = Cues::of(&[
        Cue::Bluetooth,
        Cue::LowEnergy,
        Cue::Wifi,
        Cue::Zigbee,
        Cue::Lora,
        Cue::Nfc,
        Cue::Lte,
        Cue::Nr,
        Cue::Wcdma,
        Cue::Gsm,
        Cue::Cdma,
    ]);

    pub fn is_known(&self) -> bool {
        !self.technologies.is_empty() || self.band.is_some() || self.mhz.is_some()
    }

    /// This description, completed by a wider one that it does not contradict.
    pub fn within(self, wider: &Self) -> Self {
        if self.affinity(wider) == Affinity::Conflict {
            return self;
        }
        Self {
            name: self.name.or_else(|| wider.name.clone()),
            technologies: if self.technologies.is_empty() { wider.technologies } else { self.technologies },
            band: self.band.or_else(|| wider.band.clone()),
            mhz: self.mhz.or(wider.mhz),
        }
    }

    pub fn affinity(&self, other: &Self) -> Affinity {
        let both_named = !self.technologies.is_empty() && !other.technologies.is_empty();
        let respects = [
            both_named.then(|| self.technologies.meets(other.technologies)),
            self.band.as_ref().zip(other.band.as_ref()).map(|(one, another)| one == another),
            self.likely_mhz().zip(other.likely_mhz()).map(|(a, b)| (a - b).abs() <= SAME_BAND * a.max(b)),
        ];
        if respects.contains(&Some(false)) {
            return Affinity::Conflict;
        }
        let is_same_kind = both_named && self.technologies == other.technologies;
        match respects.iter().flatten().count() as u8 + u8::from(is_same_kind) {
            0 => Affinity::Open,
            agreements => Affinity::Match(agreements),
        }
    }

    fn likely_mhz(&self) -> Option<f64> {
        self.mhz.or((self.technology() == Some(Technology::Bluetooth)).then_some(2440.0))
    }

    /// The technology whose band plan applies, if the name gives exactly one.
    pub fn technology(&self) -> Option<Technology> {
        let plans = [
            (Cue::Bluetooth, Technology::Bluetooth),
            (Cue::Wifi, Technology::Wifi),
            (Cue::Zigbee, Technology::Zigbee),
            (Cue::Lte, Technology::Lte),
            (Cue::Nr, Technology::Nr),
            (Cue::Wcdma, Technology::Wcdma),
            (Cue::Gsm, Technology::Gsm),
            (Cue::Cdma, Technology::Cdma),
        ];
        let named = self.technologies.without(Cue::LowEnergy);
        plans.into_iter().find(|(cue, _)| named == Cues::from(*cue)).map(|(_, technology)| technology)
    }
}
