//! The phrases by which reports name things, and the cues that they give.

use std::collections::{BTreeMap, HashMap};
use std::ops::Bound::{Included, Unbounded};
use std::ops::{BitAnd, BitOr, BitOrAssign};

use serde::Deserialize;

/// The built-in phrases.
pub(super) const BUILT_IN: &str = include_str!("../../rules/vocabulary.toml");

/// What a phrase tells about the figures near it. `rules/vocabulary.toml` explains each by its phrases.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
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
    OrLess,
    Cylindrical,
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
    Wwan,
    Or,
    For,
    Link,
    Diameter,
    Wavelength,
    Efficiency,
    Area,
    Position,
    Correlated,
    Uncorrelated,
    Beamforming,
    Streams,
    Mimo,
    Transmitters,
    NearField,
    FarField,
    Transition,
    Surface,
    Ground,
    Feed,
    OffAxis,
    Hazard,
    Greater,
    Title,
    OtherKind,
    Outcome,
    Formula,
    Estimated,
    TimeAveraged,
    Charger,
    InTurn,
    Transmits,
    OfLimit,
    Output,
    Strength,
    Times,
    Pi,
    Root,
    Log,
    Antilog,
    In,
    // From here on they are signs: not words, but how and where a number is printed. `read` sets them.
    Bound,
    LowerBound,
    Compared,
    PlusMinus,
    HasTolerance,
    Range,
    Whole,
    Round,
    InFormula,
    Stray,
    InName,
    InHeading,
    InColumn,
    AddsFields,
    AddsPowers,
    Numbering,
    Damaged,
    RuleValue,
    RuleBound,
    AfterEmission,
    Operand,
    Term,
    Worked,
    Summed,
    BeforeTotal,
    ExclusionFormula,
    Corrected,
}

impl Cue {
    /// The signs that belong to one number, and do not pass to the next with its label.
    pub const SIGNS: Cues = Cues::of(&[
        Self::Bound,
        Self::LowerBound,
        Self::Compared,
        Self::PlusMinus,
        Self::HasTolerance,
        Self::Range,
        Self::Whole,
        Self::Round,
        Self::InFormula,
        Self::Stray,
        Self::InName,
        Self::Numbering,
        Self::Damaged,
        Self::RuleValue,
        Self::RuleBound,
        Self::AfterEmission,
        Self::Operand,
        Self::Term,
        Self::Worked,
        Self::Summed,
        Self::Corrected,
    ]);

    /// The words that tell one power of a radio from another.
    pub const POWER_KINDS: Cues = Cues::of(&[
        Self::Maximum,
        Self::TuneUp,
        Self::Target,
        Self::Measured,
        Self::Conducted,
        Self::Eirp,
        Self::Erp,
        Self::Radiated,
        Self::Average,
        Self::Peak,
    ]);
}

/// A set of cues.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Cues([u64; 3]);

impl Cues {
    pub const NONE: Self = Self([0; 3]);

    pub const fn of(cues: &[Cue]) -> Self {
        match cues {
            [] => Self::NONE,
            [first, rest @ ..] => Self::one(*first).union(Self::of(rest)),
        }
    }

    const fn one(cue: Cue) -> Self {
        let mut words = [0; 3];
        words[cue as usize / 64] = 1 << (cue as usize % 64);
        Self(words)
    }

    pub fn when(holds: bool, cue: Cue) -> Self {
        if holds { Self::one(cue) } else { Self::NONE }
    }

    pub const fn union(self, other: Self) -> Self {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        Self([a | x, b | y, c | z])
    }

    pub fn has(self, cue: Cue) -> bool {
        self.0[cue as usize / 64] >> (cue as usize % 64) & 1 == 1
    }

    pub fn any(self, cues: &[Cue]) -> bool {
        cues.iter().any(|cue| self.has(*cue))
    }

    pub fn all(self, cues: &[Cue]) -> bool {
        cues.iter().all(|cue| self.has(*cue))
    }

    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub fn without(self, other: impl Into<Self>) -> Self {
        let [x, y, z] = other.into().0;
        self & Self([!x, !y, !z])
    }

    pub fn is_empty(self) -> bool {
        self.0[0] | self.0[1] | self.0[2] == 0
    }
}

impl From<Cue> for Cues {
    fn from(cue: Cue) -> Self {
        Self::one(cue)
    }
}

impl<T: Into<Self>> BitOr<T> for Cues {
    type Output = Self;
    fn bitor(self, other: T) -> Self {
        self.union(other.into())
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
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        Self([a & x, b & y, c & z])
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
