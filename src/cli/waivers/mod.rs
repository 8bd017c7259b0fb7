//! Accepted findings and unread entries. A waiver names what a finding says and not where, so that it survives a new layout.

#[cfg(test)]
mod tests;

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::selection::RuleName;
use super::toml_file;
use crate::outcome::{Audit, Finding, Location, Severity, Status, Waived};
use crate::report::{UNREAD_RULE, wording};

const VERSION: u32 = 1;

/// What is left out matches anything.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Waiver {
    fcc_id: Option<String>,
    /// The file's name, without its folder.
    file: Option<String>,
    rule: Subject,
    figure: String,
    /// For a picture or a page, which only its place tells from the next.
    place: Option<String>,
    /// With `inputs`, it lets the waiver lapse when the figure stays and what it should be changes.
    expected: Option<String>,
    inputs: Option<Vec<String>>,
    /// The gravest that is accepted.
    severity: Option<Severity>,
    reason: Reason,
}

/// What kind of thing a waiver accepts.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
enum Subject {
    Finding(RuleName),
    /// A material entry of `coverage.unchecked`.
    Unread,
}

/// Why a finding is accepted. It is never blank.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Reason(String);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WaiverFile {
    #[serde(rename = "version")]
    _version: Version,
    #[serde(default)]
    waiver: Vec<Waiver>,
}

#[derive(Deserialize)]
#[serde(try_from = "u32")]
struct Version;

/// The waivers of a run, and what has become of each.
#[derive(Debug, Default)]
pub struct Waivers(Vec<(Waiver, Use)>);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    DocumentNotMet,
    Lapsed,
    Used,
}

impl Waivers {
    pub fn read(path: &Path) -> Result<Self, String> {
        toml_file::read::<WaiverFile>(path).map(Self::from)
    }

    /// Moves the accepted findings of an audit to its `waived`, and marks the unread entries that are accepted.
    pub fn apply(&mut self, audit: &mut Audit) {
        let mut relevant: Vec<_> = self.0.iter_mut().filter(|(waiver, _)| waiver.is_for(audit)).collect();
        if audit.status == Status::Audited {
            relevant.iter_mut().for_each(|(_, usage)| *usage = Use::Lapsed.max(*usage));
        }
        for finding in std::mem::take(&mut audit.findings) {
            match relevant.iter_mut().find(|(waiver, _)| waiver.accepts(&finding)) {
                Some((waiver, usage)) => {
                    *usage = Use::Used;
                    audit.waived.push(Waived { finding, reason: waiver.reason.0.clone() });
                }
                None => audit.findings.push(finding),
            }
        }
        for entry in audit.coverage.unchecked.iter_mut().filter(|entry| entry.is_open()) {
            if let Some((waiver, usage)) = relevant.iter_mut().find(|(waiver, _)| waiver.accepts_unread(entry)) {
                *usage = Use::Used;
                entry.waived = Some(waiver.reason.0.clone());
            }
        }
        // An audit that does not list what it lacks stays incomplete.
        let has_waived = audit.coverage.unchecked.iter().any(|entry| entry.waived.is_some());
        audit.coverage.complete |= audit.status == Status::Audited && has_waived && audit.coverage.open().count() == 0;
    }

    /// A line for each waiver that its document no longer needs, and one for all whose documents were not audited.
    pub fn unused(&self) -> Vec<String> {
        let with = |wanted: Use| self.0.iter().filter(move |(_, usage)| *usage == wanted).map(|(waiver, _)| waiver);
        let mut lines: Vec<_> = with(Use::Lapsed).map(|waiver| format!("unused waiver: {waiver}")).collect();
        if let others @ 1.. = with(Use::DocumentNotMet).count() {
            lines.push(format!("{} for documents that were not audited", wording::count(others, "unused waiver")));
        }
        lines
    }
}

impl From<WaiverFile> for Waivers {
    fn from(file: WaiverFile) -> Self {
        Self(file.waiver.into_iter().map(|waiver| (waiver, Use::DocumentNotMet)).collect())
    }
}

impl Waiver {
    /// Accepts this finding of this device, and no other.
    pub fn of(finding: &Finding, audit: &Audit, reason: &Reason) -> Result<Self, String> {
        Ok(Self {
            expected: finding.expected.as_ref().map(wording::computed),
            inputs: Some(inputs(finding)),
            severity: Some(finding.severity),
            ..Self::at(&finding.location, Subject::Finding(finding.rule.clone().try_into()?), audit, reason)
        })
    }

    /// Accepts this unread entry of this device, for as long as the figures around it stay the same.
    pub fn of_unread(entry: &Location, audit: &Audit, reason: &Reason) -> Self {
        Self {
            place: entry.snippet.is_none().then(|| entry.place.to_string()),
            inputs: entry.snippet.is_some().then(|| neighbours(entry)),
            ..Self::at(entry, Subject::Unread, audit, reason)
        }
    }

    /// The FCC ID outlasts the names of the drafts.
    fn at(location: &Location, rule: Subject, audit: &Audit, reason: &Reason) -> Self {
        Self {
            fcc_id: audit.fcc_id.clone(),
            file: file_name(audit).filter(|name| audit.fcc_id.is_none() && *name != "-").map(str::to_owned),
            rule,
            figure: on_one_line(&location.text),
            place: None,
            expected: None,
            inputs: None,
            severity: None,
            reason: reason.clone(),
        }
    }

    fn is_for(&self, audit: &Audit) -> bool {
        (self.fcc_id.is_none() || self.fcc_id == audit.fcc_id)
            && (self.file.is_none() || self.file.as_deref() == file_name(audit))
    }

    fn accepts(&self, finding: &Finding) -> bool {
        matches!(&self.rule, Subject::Finding(rule) if *rule == *finding.rule)
            && self.names(&finding.location)
            && (self.expected.is_none() || self.expected == finding.expected.as_ref().map(wording::computed))
            && self.inputs.as_ref().is_none_or(|accepted| sorted(accepted.clone()) == inputs(finding))
            && self.severity.is_none_or(|gravest| finding.severity <= gravest)
    }

    fn accepts_unread(&self, entry: &Location) -> bool {
        self.rule == Subject::Unread
            && self.names(entry)
            && self.inputs.as_ref().is_none_or(|accepted| sorted(accepted.clone()) == neighbours(entry))
    }

    fn names(&self, location: &Location) -> bool {
        on_one_line(&self.figure) == on_one_line(&location.text)
            && self.place.as_ref().is_none_or(|place| *place == location.place.to_string())
    }
}

/// Reads as "power-density at 0.158 in 2ZZZZ-GW1".
impl std::fmt::Display for Waiver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let document = self.file.as_ref().or(self.fcc_id.as_ref()).map_or("any document", String::as_str);
        let place = self.place.as_ref().map(|place| format!(", {place},")).unwrap_or_default();
        write!(f, "{} at {}{place} in {document}", String::from(self.rule.clone()), self.figure)
    }
}

/// The text of a waiver file with `waivers` at its end. What it held stays as it was written.
pub fn appended(existing: Option<&str>, waivers: &[Waiver]) -> super::Result<String> {
    let mut text = existing.map_or_else(|| format!("version = {VERSION}"), |text| text.trim_end().to_owned()) + "\n";
    for waiver in waivers {
        text += &format!("\n[[waiver]]\n{}", toml::to_string(waiver)?);
    }
    toml_file::parse::<WaiverFile>(&text).map_err(|_| "cannot add to waivers that are not [[waiver]] tables")?;
    Ok(text)
}

fn file_name(audit: &Audit) -> Option<&str> {
    Path::new(&audit.path).file_name()?.to_str()
}

fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn inputs(finding: &Finding) -> Vec<String> {
    sorted(finding.related.iter().map(|related| on_one_line(&related.text)).collect())
}

/// The numerals in the row or line of an unread entry. Nobody knows which of them it follows from.
fn neighbours(entry: &Location) -> Vec<String> {
    let line = entry.snippet.as_ref().map_or("", |snippet| &snippet.text);
    let runs = line.split(|character: char| !character.is_ascii_digit() && !matches!(character, '.' | ',' | '-'));
    let numerals = runs.map(|run| run.trim_end_matches(['.', ',', '-'])).filter(|numeral| !numeral.is_empty());
    sorted(numerals.map(str::to_owned).collect())
}

fn sorted(mut texts: Vec<String>) -> Vec<String> {
    texts.sort_unstable();
    texts.dedup();
    texts
}

impl TryFrom<String> for Subject {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        if name == UNREAD_RULE { Ok(Self::Unread) } else { name.try_into().map(Self::Finding) }
    }
}

impl From<Subject> for String {
    fn from(subject: Subject) -> Self {
        match subject {
            Subject::Finding(rule) => rule.to_string(),
            Subject::Unread => UNREAD_RULE.to_owned(),
        }
    }
}

impl TryFrom<String> for Reason {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        if text.trim().is_empty() { Err("a waiver needs a reason") } else { Ok(Self(text)) }
    }
}

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(version: u32) -> Result<Self, String> {
        match version {
            VERSION => Ok(Self),
            _ => Err(format!("this rfaudit reads waiver files of version {VERSION}, not {version}")),
        }
    }
}
