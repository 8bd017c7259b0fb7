//! The roles that a number may play, and the weights of what speaks for each: `rules/evidence.toml`.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Cue, Cues};
use crate::units::{Dimension, Unit};

pub(super) const BUILT_IN: &str = include_str!("../../rules/evidence.toml");

/// Evidence, costs and agreement on one scale: about bits.
pub type Score = i32;

/// What a number stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Unknown,
    /// No part of an exposure calculation.
    Other,
    Frequency,
    Distance,
    Range,
    Diameter,
    Time,
    Tolerance,
    Loss,
    Antennas,
    Duty,
    Gain,
    Emission,
    Power,
    Wavelength,
    Area,
    Efficiency,
    RegionEdge,
    Limit,
    Density,
    Field,
    ExclusionValue,
    Sar,
    SafeDistance,
    AllowedGain,
    Ratio,
    Margin,
    Total,
    Splsr,
}

impl Role {
    pub const COUNT: usize = Self::Splsr as usize + 1;

    /// Whether a method ends in it.
    pub fn is_exposure(self) -> bool {
        (Self::Density..=Self::AllowedGain).contains(&self)
    }

    /// Whether it is an exposure or follows from one.
    pub fn is_result(self) -> bool {
        self >= Self::Density
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Unknown | Self::Other => "figure",
            Self::Frequency => "frequency",
            Self::Distance => "distance",
            Self::Range => "measurement distance",
            Self::Diameter => "antenna diameter",
            Self::Time => "time",
            Self::Tolerance => "tolerance",
            Self::Loss => "loss",
            Self::Antennas => "antenna count",
            Self::Duty => "duty cycle",
            Self::Gain => "gain",
            Self::Emission | Self::Field => "field strength",
            Self::Power => "power",
            Self::Wavelength => "wavelength",
            Self::Area => "aperture area",
            Self::Efficiency => "aperture efficiency",
            Self::RegionEdge => "edge of the region",
            Self::Limit => "limit",
            Self::Density => "power density",
            Self::ExclusionValue => "exclusion value",
            Self::Sar => "SAR",
            Self::SafeDistance => "safe distance",
            Self::AllowedGain => "allowed gain",
            Self::Ratio => "ratio",
            Self::Margin => "margin",
            Self::Total => "total",
            Self::Splsr => "SPLSR",
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Evidence {
    pub implausible: Score,
    pub nearest: Score,
    pub other_comma: Score,
    pub section: Stems,
    pub role: BTreeMap<Role, Weights>,
}

/// Pieces of words, in lower case, by which a page is told without being read.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Stems {
    pub stems: Vec<String>,
    pub acronyms: Vec<String>,
    pub weak_stems: Vec<String>,
    pub input_stems: Vec<String>,
    pub measurement_stems: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Weights {
    pub readings: Vec<Reading>,
    #[serde(default)]
    pub names: CueWeights,
    #[serde(default)]
    pub hints: CueWeights,
    /// What it costs that no word names it.
    #[serde(default)]
    pub unnamed: Score,
}

#[derive(Debug, Default, Deserialize)]
#[serde(from = "BTreeMap<Cue, Score>")]
pub struct CueWeights {
    /// All that have a weight, so that most labels are passed over at once.
    cues: Cues,
    weights: Vec<(Cue, Score)>,
}

impl From<BTreeMap<Cue, Score>> for CueWeights {
    fn from(weights: BTreeMap<Cue, Score>) -> Self {
        Self { cues: weights.keys().copied().map(Cues::from).collect(), weights: weights.into_iter().collect() }
    }
}

impl CueWeights {
    pub fn of(&self, cues: Cues) -> impl Iterator<Item = Score> {
        let weights = if self.cues.meets(cues) { &self.weights[..] } else { &[] };
        weights.iter().filter(move |(cue, _)| cues.has(*cue)).map(|(_, weight)| *weight)
    }
}

/// A way in which a role may be printed.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reading {
    printed: Print,
    #[serde(rename = "as")]
    taken_as: Option<Unit>,
    pub score: Score,
    range: Option<[f64; 2]>,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(untagged)]
enum Print {
    Keyword(Keyword),
    Dimension(Dimension),
    Unit(Unit),
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Keyword {
    None,
    Any,
}

impl Reading {
    /// The unit in which this reading takes a number that is printed with the given one.
    pub fn unit_for(&self, printed: Option<Unit>) -> Option<Unit> {
        let applies = match self.printed {
            Print::Keyword(Keyword::Any) => true,
            Print::Keyword(Keyword::None) => printed.is_none(),
            Print::Dimension(dimension) => printed.map(Unit::dimension) == Some(dimension),
            Print::Unit(unit) => printed == Some(unit),
        };
        applies.then(|| self.taken_as.or(printed).unwrap_or(Unit::Numeric))
    }

    pub fn is_plausible(&self, number: f64, unit: Unit) -> bool {
        let value = if matches!(self.printed, Print::Dimension(_)) { unit.to_base(number) } else { number };
        self.range.is_none_or(|[least, most]| (least..=most).contains(&value))
    }
}

/// A user's word on what the figures under a heading are.
#[derive(Debug, Clone, PartialEq, serde::Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Correction {
    /// The heading or label. Letter case and spacing do not count.
    pub text: String,
    pub role: Role,
    pub unit: Option<Unit>,
}

impl Correction {
    pub fn applies_to(&self, heading: &str) -> bool {
        fn letters(text: &str) -> impl Iterator<Item = char> {
            text.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase)
        }
        letters(&self.text).eq(letters(heading))
    }
}
