//! What an audit returns. These types are the JSON contract, and all that the reports see.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::device::Device;
use crate::document::Place;
use crate::units::Unit;

/// The version of the JSON layout.
const SCHEMA: u32 = 1;

/// The result for one file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Audit {
    pub schema: u32,
    pub path: String,
    pub status: Status,
    /// Why the file failed or stayed unread.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fcc_id: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub report_number: Option<String>,
    /// The date of issue: as 2024-02-01 where day and month can be told apart, and otherwise as printed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lab: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub model: Option<String>,
    pub evaluations: Vec<Evaluation>,
    /// The sums over radios that transmit together.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sums: Vec<Sum>,
    pub coverage: Coverage,
    pub findings: Vec<Finding>,
    /// The findings that a waiver accepts. They are not among `findings`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub waived: Vec<Waived>,
    /// Every numeral, picture and skipped page of the exposure section, if [`Options::ledger`](crate::Options) is set.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ledger: Vec<LedgerEntry>,
    /// What a filing's other documents are held against. It is no part of the JSON contract.
    #[serde(skip)]
    pub(crate) device: Device,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// A calculation was read and recomputed.
    Audited,
    /// It looks like an exhibit, but no calculation could be read, or the file is damaged. Never a pass.
    Unread,
    NotAnExhibit,
    Failed,
}

/// What an audit comes to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// All that could change the verdict was read, and no error or warning is open.
    Verified,
    /// An error or warning is open. The audit may be incomplete as well.
    Findings,
    /// No error or warning is open, but something that could change the verdict was not read.
    Incomplete,
}

/// One table row or worked chain that ends in an exposure result.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// One of the method names that `rfaudit calc` lists.
    pub method: String,
    /// The radio or mode, in the report's words.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub radio: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frequency_mhz: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distance_mm: Option<f64>,
    /// Power into the antenna with tune-up, before the duty cycle.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub power_mw: Option<f64>,
    /// That power with the antenna gain.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub eirp_mw: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gain_dbi: Option<f64>,
    /// The share of the time that it transmits, where that is under 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub duty_cycle: Option<f64>,
    /// The power that the report put into its formula.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub assessed_mw: Option<f64>,
    /// The result as the report prints it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stated: Option<Value>,
    /// The result recomputed from the primary inputs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recomputed: Option<Value>,
    /// The regulation's limit, in the unit of `recomputed`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limit: Option<Value>,
    /// The recomputed share of the limit, in terms of power: 1 is at the limit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ratio: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub passes: Option<bool>,
    pub location: Location,
}

/// The exposure from radios that transmit together, added up.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sum {
    /// `fcc`, `ised` or `eu`.
    pub regulator: String,
    /// The radios whose shares are added, as far as they are named.
    pub radios: Vec<String>,
    /// Absent where the report says that the radios transmit together, and gives no sum.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stated: Option<Value>,
    pub recomputed: Value,
    pub limit: Value,
    /// The recomputed share of the limit: 1 is at the limit.
    pub ratio: f64,
    pub passes: bool,
    pub location: Location,
}

/// One numeral, picture, embedded object or skipped page, and what became of it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LedgerEntry {
    pub fate: Fate,
    /// What it was read as, such as "antenna gain".
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub role: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub radio: Option<String>,
    /// Why it has this fate, in a reviewer's words.
    pub reason: String,
    /// Whether it is unread and could change the verdict.
    pub material: bool,
    pub location: Location,
    /// The figures from which a verified or wrong one was recomputed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Location>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arithmetic: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clause: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Fate {
    Unread,
    /// A calculation starts from it.
    Input,
    Verified,
    Wrong,
    /// It repeats a figure that stands elsewhere.
    Restates,
    /// A fact about the device that no evaluation uses.
    Declared,
    QuotesRule,
    /// A date, clause, model name, channel or page.
    NotAQuantity,
    /// A supply voltage, a bandwidth, an unticked choice.
    OtherSubject,
}

/// A number and its unit in ASCII (`mW/cm2`); the unit is empty for a pure number.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Value {
    pub value: f64,
    pub unit: String,
}

/// How much of the calculation was recomputed.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Coverage {
    /// The number of printed figures that took part in a check.
    pub checked: usize,
    /// What was left unread, each with its `reason` and whether it is `material`.
    pub unchecked: Vec<Location>,
    /// Whether nothing that could change the verdict was left unread, but for what a waiver accepts.
    /// A result that was stored without this field proves nothing, so it reads back as false.
    #[serde(default)]
    pub complete: bool,
}

/// Something in the report that does not hold.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// One of the rule names that `rfaudit explain` lists.
    pub rule: String,
    pub severity: Severity,
    pub message: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expected: Option<Value>,
    pub location: Location,
    /// The inputs, or the other statements, that the finding rests on.
    pub related: Vec<Location>,
    /// The recomputation, written out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arithmetic: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clause: Option<String>,
    /// The slip that reproduces the printed value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub effect: Option<Effect>,
    /// What becomes of the conclusion, such as "the device still passes, at 1.2 % of the limit".
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub consequence: Option<String>,
    /// Why the finding is less than certain: an unverified limit, or text recognised from a scan.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub caveat: Option<String>,
}

/// A finding that someone has accepted, and why.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Waived {
    #[serde(flatten)]
    pub finding: Finding,
    pub reason: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// A reviewer's judgement call.
    Note,
    /// A definite mistake; the conclusion survives.
    Warning,
    /// The conclusion is wrong or unsupported.
    Error,
}

/// Which way a mistake moves the apparent exposure.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Effect {
    Understates,
    Overstates,
}

/// A figure or phrase, and where it stands.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Location {
    /// The part that a related location plays, such as "power".
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// The document, where a result is about several.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(flatten)]
    pub place: Place,
    /// The figure or phrase itself, at most 120 characters.
    pub text: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub snippet: Option<Snippet>,
    /// In [`Coverage::unchecked`]: why it was left unread.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// In [`Coverage::unchecked`]: whether it could change the verdict.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub material: Option<bool>,
    /// In [`Coverage::unchecked`]: the reason of the waiver that accepts it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub waived: Option<String>,
}

/// The line of prose, or the table row rebuilt as `a | b | c`, that holds a location.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Snippet {
    pub text: String,
    /// The bytes of `text` that the location covers.
    pub span: Range<usize>,
}

impl Value {
    /// A value in its dimension's base unit, expressed in `unit`.
    pub(crate) fn of(base: f64, unit: Unit) -> Self {
        Self { value: Self::tidy(unit.express(base)), unit: unit.symbol().replace('²', "2").replace('µ', "u") }
    }

    /// Rounds off floating-point noise.
    pub(crate) fn tidy(value: f64) -> f64 {
        format!("{value:.6e}").parse().unwrap_or(value)
    }
}

impl Outcome {
    /// As JSON names it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Verified => "verified",
            Self::Findings => "findings",
            Self::Incomplete => "incomplete",
        }
    }
}

impl Coverage {
    /// What makes the audit incomplete: the material entries that no waiver accepts.
    pub(crate) fn open(&self) -> impl Iterator<Item = &Location> {
        self.unchecked.iter().filter(|entry| entry.is_open())
    }
}

impl Finding {
    pub(crate) fn new(rule: &str, severity: Severity, location: Location, message: impl Into<String>) -> Self {
        Self {
            rule: rule.to_owned(),
            severity,
            message: message.into(),
            expected: None,
            location,
            related: Vec::new(),
            arithmetic: None,
            clause: None,
            cause: None,
            effect: None,
            consequence: None,
            caveat: None,
        }
    }
}

impl Location {
    /// Whether this entry of [`Coverage::unchecked`] is material, and no waiver accepts it.
    pub(crate) fn is_open(&self) -> bool {
        self.material == Some(true) && self.waived.is_none()
    }

    pub(crate) fn labelled(self, label: &str) -> Self {
        Self { label: Some(label.to_owned()), ..self }
    }
}

impl Audit {
    /// `None` for a file that is not an exhibit, or that failed to open.
    pub fn outcome(&self) -> Option<Outcome> {
        let has_mistake = self.findings.iter().any(|finding| finding.severity > Severity::Note);
        match self.status {
            Status::NotAnExhibit | Status::Failed => None,
            _ if has_mistake => Some(Outcome::Findings),
            Status::Audited if self.coverage.complete => Some(Outcome::Verified),
            Status::Audited | Status::Unread => Some(Outcome::Incomplete),
        }
    }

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
            evaluations: Vec::new(),
            coverage: Coverage::default(),
            findings: Vec::new(),
            waived: Vec::new(),
            sums: Vec::new(),
            ledger: Vec::new(),
            device: Device::default(),
        }
    }

    pub(crate) fn failed(path: &str, reason: impl ToString) -> Self {
        Self { reason: Some(reason.to_string()), ..Self::new(path, Status::Failed) }
    }
}
