//! The phrases by which reports name things, and the cues that they give.

use std::collections::{BTreeMap, HashMap};
use std::ops::Bound::{Included, Unbounded};
use std::ops::{BitAnd, BitOr, BitOrAssign};

use serde::Deserialize;

/// The built-in phrases.
pub(super) const BUILT_IN: &str = include_str!("../../rules/vocabulary.toml");

/// What a phrase tells about the figures near it. `rules/vocabulary.toml` explains each by its phrases.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cue {
    Frequency,
    Channel,
    Distance,
    Power,
    Gain,
    Loss,
    Duty,
    Tolerance,
    Antennas,
    Density,
    Field,
    Sar,
    Splsr,
    Limit,
    Threshold,
    Ratio,
    Margin,
    Result,
    Total,
    Unrelated,
    FrequencySymbol,
    DistanceSymbol,
    GainSymbol,
    PowerSymbol,
    DensitySymbol,
    Maximum,
    Minimum,
    TuneUp,
    Target,
    Measured,
    Conducted,
    Eirp,
    Erp,
    Radiated,
    Average,
    Peak,
    Directional,
    Solved,
    Allowed,
    Advice,
    General,
    Occupational,
    OneGram,
    TenGram,
    Extremity,
    Reflection,
    OtherModel,
    Below,
    Above,
    Copula,
    Conditional,
    Pass,
    Fail,
    Yes,
    No,
    Required,
    Exemption,
    Simultaneous,
    Mobile,
    Portable,
    Numbered,
    Band,
    Abbreviation,
    Fcc,
    Ised,
    Eu,
    Exposure,
    Kdb447498,
    StepA,
    StepB,
    StepC,
    StepC1,
    StepC2,
    NoSuchStep,
    D01,
    D04,
    FccExemption,
    SarBased,
    MpeBased,
    Part1091,
    Part1093,
    Issue5,
    Issue6,
    LowPower,
    SarMeasurement,
    Calibration,
    Identifier,
    Bluetooth,
    LowEnergy,
    Wifi,
    Zigbee,
    Lora,
    Nfc,
    Uwb,
    To,
    And,
    Lte,
    Nr,
    Wcdma,
    Gsm,
    Cdma,
}

/// A set of cues.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Cues(u128);

impl Cues {
    pub const NONE: Self = Self(0);

    pub const fn of(cues: &[Cue]) -> Self {
        match cues {
            [] => Self::NONE,
            [first, rest @ ..] => Self(1 << *first as u8 | Self::of(rest).0),
        }
    }

    pub fn has(self, cue: Cue) -> bool {
        self.0 & 1 << cue as u8 != 0
    }

    pub fn any(self, cues: &[Cue]) -> bool {
        cues.iter().any(|cue| self.has(*cue))
    }

    pub fn all(self, cues: &[Cue]) -> bool {
        cues.iter().all(|cue| self.has(*cue))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn without(self, other: impl Into<Self>) -> Self {
        Self(self.0 & !other.into().0)
    }

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }
}

impl From<Cue> for Cues {
    fn from(cue: Cue) -> Self {
        Self(1 << cue as u8)
    }
}

impl<T: Into<Self>> BitOr<T> for Cues {
    type Output = Self;
    fn bitor(self, other: T) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl<T: Into<Self>> BitOrAssign<T> for Cues {
    fn bitor_assign(&mut self, other: T) {
        *self = *self | other;
    }
}

impl BitAnd for Cues {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl FromIterator<Self> for Cues {
    fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
        sets.into_iter().fold(Self::NONE, BitOr::bitor)
    }
}

/// The content of a vocabulary file.
pub(super) type Phrases = HashMap<Cue, Vec<String>>;

/// Every known phrase by its essence, in order, so that a beginning can be looked up too.
#[derive(Debug, Clone, Default)]
pub struct Vocabulary(BTreeMap<String, Cues>);

/// What the vocabulary knows of some text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Known {
    Phrase(Cues),
    /// It begins a longer phrase.
    Beginning,
    Nothing,
}

impl Vocabulary {
    /// The built-in phrases with a user's on top.
    pub(super) fn with(added: &[Phrases]) -> Self {
        let built_in: Phrases = toml::from_str(BUILT_IN).expect("rules/vocabulary.toml is valid");
        let mut known = BTreeMap::<String, Cues>::new();
        for (cue, phrases) in built_in.iter().chain(added.iter().flatten()) {
            for phrase in phrases {
                *known.entry(essence(phrase)).or_default() |= *cue;
            }
        }
        Self(known)
    }

    /// Looks up text in lower case, with nothing between its words.
    pub fn look_up(&self, text: &str) -> Known {
        match self.0.range::<str, _>((Included(text), Unbounded)).next() {
            Some((phrase, cues)) if phrase == text => Known::Phrase(*cues),
            Some((phrase, _)) if phrase.starts_with(text) => Known::Beginning,
            _ => Known::Nothing,
        }
    }

    /// The cues of the phrase that a long word misspells by one letter.
    pub fn nearest(&self, word: &str) -> Option<Cues> {
        const SHORTEST: usize = 7;
        let initial = word.get(..1).filter(|_| word.len() >= SHORTEST)?;
        let alike = self.0.range::<str, _>((Included(initial), Unbounded));
        alike
            .take_while(|(phrase, _)| phrase.starts_with(initial))
            .filter(|(phrase, _)| phrase.len() >= SHORTEST && phrase.len().abs_diff(word.len()) <= 1)
            .find(|(phrase, _)| strsim::osa_distance(phrase, word) == 1)
            .map(|(_, cues)| *cues)
    }
}

/// A phrase in lower case, without what only separates its words.
fn essence(phrase: &str) -> String {
    let characters: Vec<char> = phrase.to_lowercase().chars().collect();
    let is_digit = |index: usize| characters.get(index).is_some_and(char::is_ascii_digit);
    let counts = |(index, character): &(usize, &char)| match character {
        '.' => *index > 0 && is_digit(index - 1) && is_digit(index + 1),
        _ => !" -_()/".contains(**character),
    };
    characters.iter().enumerate().filter(counts).map(|(_, character)| character).collect()
}
