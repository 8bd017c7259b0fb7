//! Accepted findings. A waiver names what a finding says and not where, so that it survives a new layout.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::selection::RuleName;
use super::toml_file;
use crate::outcome::{Audit, Finding, Severity, Status, Waived};
use crate::report::wording;

const VERSION: u32 = 1;

/// What is left out matches anything.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Waiver {
    fcc_id: Option<String>,
    /// The file's name, without its folder.
    file: Option<String>,
    rule: RuleName,
    figure: String,
    /// With `inputs`, it lets the waiver lapse when the figure stays and what it should be changes.
    expected: Option<String>,
    inputs: Option<Vec<String>>,
    /// The gravest that is accepted.
    severity: Option<Severity>,
    reason: Reason,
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

    /// Moves the accepted findings of an audit to its `waived`.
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
    /// Accepts this finding of this device, and no other. The FCC ID outlasts the names of the drafts.
    pub fn of(finding: &Finding, audit: &Audit, reason: &Reason) -> Result<Self, String> {
        Ok(Self {
            fcc_id: audit.fcc_id.clone(),
            file: file_name(audit).filter(|name| audit.fcc_id.is_none() && *name != "-").map(str::to_owned),
            rule: finding.rule.clone().try_into()?,
            figure: on_one_line(&finding.location.text),
            expected: finding.expected.as_ref().map(wording::computed),
            inputs: Some(inputs(finding)),
            severity: Some(finding.severity),
            reason: reason.clone(),
        })
    }

    fn is_for(&self, audit: &Audit) -> bool {
        (self.fcc_id.is_none() || self.fcc_id == audit.fcc_id)
            && (self.file.is_none() || self.file.as_deref() == file_name(audit))
    }

    fn accepts(&self, finding: &Finding) -> bool {
        self.rule == *finding.rule
            && on_one_line(&self.figure) == on_one_line(&finding.location.text)
            && (self.expected.is_none() || self.expected == finding.expected.as_ref().map(wording::computed))
            && self.inputs.as_ref().is_none_or(|accepted| sorted(accepted.clone()) == inputs(finding))
            && self.severity.is_none_or(|gravest| finding.severity <= gravest)
    }
}

/// Reads as "power-density at 0.158 in 2ZZZZ-GW1".
impl std::fmt::Display for Waiver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let document = self.file.as_ref().or(self.fcc_id.as_ref()).map_or("any document", String::as_str);
        write!(f, "{} at {} in {document}", self.rule, self.figure)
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

fn sorted(mut texts: Vec<String>) -> Vec<String> {
    texts.sort_unstable();
    texts.dedup();
    texts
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Place;
    use crate::report::examples::{faulty, located};

    fn parse(text: &str) -> Result<Waivers, String> {
        toml_file::parse::<WaiverFile>(text).map(Waivers::from)
    }

    /// Waives the example's finding, then revises the document. Gives the findings waived, and the complaints.
    fn after(revise: fn(&mut Audit)) -> (usize, Vec<String>) {
        let mut audit = faulty();
        let waiver = Waiver::of(&audit.findings[0], &audit, &Reason("agreed".to_owned())).unwrap();
        let mut waivers = parse(&appended(None, &[waiver]).unwrap()).unwrap();
        revise(&mut audit);
        waivers.apply(&mut audit);
        assert_eq!(audit.findings.len() + audit.waived.len(), 1);
        (audit.waived.len(), waivers.unused())
    }

    #[test]
    fn a_waiver_survives_a_new_name_and_layout() {
        let repaginate = |audit: &mut Audit| {
            audit.path = "drafts/gateway-rev2.docx".to_owned();
            audit.findings[0].location = located("S = 0.15800", "0.15800");
            audit.findings[0].location.place = Place::on_page(7, None);
            audit.findings[0].related.reverse();
        };
        assert_eq!(after(repaginate), (1, vec![]));
    }

    #[test]
    fn a_waiver_lapses_when_the_finding_changes() {
        let revisions: [fn(&mut Audit); 4] = [
            |audit| audit.findings[0].location.text = "0.15900".to_owned(),
            |audit| audit.findings[0].related[0].text = "60.12".to_owned(),
            |audit| audit.findings[0].expected.as_mut().unwrap().value = 0.9,
            |audit| audit.findings[0].severity = Severity::Error,
        ];
        for revise in revisions {
            assert_eq!(after(revise), (0, vec!["unused waiver: power-density at 0.15800 in 2ZZZZ-GW1".to_owned()]));
        }
    }

    #[test]
    fn a_waiver_does_not_reach_another_device() {
        let (waived, unused) = after(|audit| audit.fcc_id = Some("2ZZZZ-GW2".to_owned()));
        assert_eq!((waived, &*unused[0]), (0, "1 unused waiver for documents that were not audited"));
    }

    #[test]
    fn a_waiver_by_hand_needs_a_rule_a_figure_and_a_reason() {
        let file =
            |rest| parse(&format!("version = 1\n[[waiver]]\nrule = 'power-density'\nfigure = '0.15800'\n{rest}"));
        let mut audit = faulty();
        file("reason = 'agreed'").unwrap().apply(&mut audit);
        assert_eq!(audit.waived[0].reason, "agreed");
        assert_eq!(file("reason = ' '").unwrap_err(), "5: a waiver needs a reason");
        assert_eq!(file("reson = 'x'").unwrap_err(), "5: unknown key `reson`; did you mean `reason`?");
        assert!(file("").unwrap_err().contains("missing field `reason`"));
        assert_eq!(parse("version = 2").unwrap_err(), "1: this rfaudit reads waiver files of version 1, not 2");
    }
}
