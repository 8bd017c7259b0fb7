//! What the review of a filing returns. These types are the JSON contract, and all that the reports see.

use serde::{Deserialize, Serialize};

use crate::outcome::{Audit, Finding, Location, Outcome, Severity, Waived};

/// The version of the JSON layout.
const SCHEMA: u32 = 1;

/// The result for one folder or ZIP. Each [`Location`] outside an [`Audit`] has a document's path as its `file`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Filing {
    pub schema: u32,
    pub path: String,
    pub status: Status,
    /// Why the status is not `reviewed`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// That of the grant, or else the one that most documents give.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fcc_id: Option<String>,
    /// This and the next three are the exhibit's, or where it has none, a test report's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub report_number: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lab: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub model: Option<String>,
    pub documents: Vec<Member>,
    /// What the documents beside the exhibit state.
    pub facts: Vec<Fact>,
    /// The table by radio.
    pub radios: Vec<RadioRow>,
    /// The seven questions, in the order of [`Topic::ALL`], less those whose rule was left out.
    pub questions: Vec<Question>,
    /// Every finding: those between documents, then those within each exhibit.
    pub findings: Vec<Finding>,
    /// The findings that a waiver accepts. They are not among `findings`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub waived: Vec<Waived>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// An exhibit was audited, and held against the other documents.
    Reviewed,
    /// There is an exhibit, but no calculation could be read from it.
    Unread,
    /// Exposure is shown by measured SAR, which is not audited.
    SarReport,
    NoExhibit,
    /// The folder or ZIP could not be opened.
    Failed,
}

/// One document of a filing.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Member {
    /// Within a ZIP, the ZIP's path, a slash and the entry's name.
    pub path: String,
    pub kind: Kind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fcc_id: Option<String>,
    /// Why it could not be read, whole or in part.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
    /// Whether it could not be opened at all.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub failed: bool,
    /// The audit of an exhibit, as `rfaudit check` gives it. [`Filing::findings`] repeats its findings.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub audit: Option<Audit>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    Exposure,
    SarReport,
    TestReport,
    Grant,
    TuneUp,
    Antenna,
    Manual,
    Other,
}

/// A power, gain or distance that a document states.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fact {
    pub quantity: Quantity,
    /// In dBm, dBi or mm.
    pub value: f64,
    /// The least that the printed figure can stand for: 0.001 W may be 0.5 mW.
    pub least: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub radio: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub low_mhz: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub high_mhz: Option<f64>,
    /// Where a power is taken, if the document says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reference: Option<Reference>,
    /// How a power is taken over time, if the document says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub detector: Option<Detector>,
    pub location: Location,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Quantity {
    Power,
    Gain,
    Distance,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Reference {
    Conducted,
    Eirp,
    Erp,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Detector {
    Peak,
    /// Averaged while it transmits, as the burst power of GSM is.
    Average,
    /// Averaged over the frame or the duty cycle too.
    Frame,
}

/// One radio in one band, and what each document says of it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RadioRow {
    /// Such as "Wi-Fi 2412-2462 MHz".
    pub radio: String,
    /// Whether an exhibit evaluates it.
    pub evaluated: bool,
    /// The exhibit's first.
    pub entries: Vec<Entry>,
}

/// What one document says of one radio: its highest power and gain, and its least distance.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entry {
    pub kind: Kind,
    /// Where the document names the radio, or else gives the first of the three figures.
    pub location: Location,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub power: Option<Figure>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gain: Option<Figure>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distance: Option<Figure>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Figure {
    /// In dBm, dBi or mm.
    pub value: f64,
    /// As it is shown, such as "18.42 dBm peak".
    pub text: String,
    /// Whether an error or warning between documents rests on it.
    pub disagrees: bool,
    pub location: Location,
}

/// One of the things that a reviewer signs off.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Question {
    pub topic: Topic,
    pub answer: Answer,
    /// What the answer rests on, or what was missing.
    pub reason: String,
    /// Whether all that bears on it could be compared. A no may be incomplete too.
    pub complete: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Topic {
    Arithmetic,
    Power,
    Gain,
    Radios,
    Simultaneous,
    Distance,
    Identity,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Answer {
    Yes,
    No,
    /// Never a yes.
    CouldNotTell,
}

impl Filing {
    pub(crate) fn new(path: &str, status: Status) -> Self {
        Self {
            schema: SCHEMA,
            path: path.to_owned(),
            status,
            reason: None,
            fcc_id: None,
            report_number: None,
            date: None,
            lab: None,
            model: None,
            documents: Vec::new(),
            facts: Vec::new(),
            radios: Vec::new(),
            questions: Vec::new(),
            findings: Vec::new(),
            waived: Vec::new(),
        }
    }

    pub(crate) fn failed(path: &str, reason: impl ToString) -> Self {
        Self { reason: Some(reason.to_string()), ..Self::new(path, Status::Failed) }
    }

    /// The audit of each exhibit.
    pub fn audits(&self) -> impl Iterator<Item = &Audit> {
        self.documents.iter().filter_map(|document| document.audit.as_ref())
    }

    /// Whether every exhibit and document was read, and nothing was missing for any question.
    pub fn is_complete(&self) -> bool {
        self.status == Status::Reviewed
            && self.documents.iter().all(|document| document.problem.is_none())
            && self.audits().all(|audit| audit.coverage.complete)
            && self.questions.iter().all(|question| question.complete || question.topic == Topic::Arithmetic)
    }

    /// `None` for a filing that failed to open.
    pub fn outcome(&self) -> Option<Outcome> {
        match self.status {
            Status::Failed => None,
            _ if self.findings.iter().any(|finding| finding.severity > Severity::Note) => Some(Outcome::Findings),
            _ if self.is_complete() => Some(Outcome::Verified),
            _ => Some(Outcome::Incomplete),
        }
    }
}

impl Kind {
    /// As it stands in a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exposure => "exhibit",
            Self::SarReport => "SAR report",
            Self::TestReport => "test report",
            Self::Grant => "grant",
            Self::TuneUp => "tune-up letter",
            Self::Antenna => "antenna sheet",
            Self::Manual => "manual",
            Self::Other => "other document",
        }
    }
}

impl Topic {
    pub const ALL: [Self; 7] =
        [Self::Arithmetic, Self::Power, Self::Gain, Self::Radios, Self::Simultaneous, Self::Distance, Self::Identity];

    pub fn question(self) -> &'static str {
        match self {
            Self::Arithmetic => "Is the arithmetic right?",
            Self::Power => "Does the power cover what was measured and granted?",
            Self::Gain => "Does the gain match the antenna?",
            Self::Radios => "Is every radio evaluated?",
            Self::Simultaneous => "Is simultaneous transmission addressed?",
            Self::Distance => "Does the manual give the same distance?",
            Self::Identity => "Is the FCC ID the same throughout?",
        }
    }

    /// The rule whose findings answer it. Arithmetic has all the others.
    pub fn rule(self) -> Option<&'static str> {
        match self {
            Self::Arithmetic => None,
            Self::Power => Some("power-not-covered"),
            Self::Gain => Some("gain-mismatch"),
            Self::Radios => Some("missing-radio"),
            Self::Simultaneous => Some("simultaneous"),
            Self::Distance => Some("separation"),
            Self::Identity => Some("identity"),
        }
    }

    pub fn of_rule(rule: &str) -> Self {
        Self::ALL.into_iter().find(|topic| topic.rule() == Some(rule)).unwrap_or(Self::Arithmetic)
    }
}

impl Answer {
    pub fn name(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::No => "no",
            Self::CouldNotTell => "could not tell",
        }
    }
}
