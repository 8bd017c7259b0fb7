//! SARIF 2.1.0, for code-scanning services and editors.

mod location;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::io::{self, Write};

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::json::to_json;
use super::{Report, Tally, UNREAD_RULE, wording};
use crate::check::RULES;
use crate::outcome::{Audit, Finding, Location, Outcome, Status};

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

const UNREAD_SUMMARY: &str = "Something that could change the verdict was not read";
const UNREAD_MANUAL: &str = "The audit is incomplete: a figure, picture or page that could change the verdict was not \
    read. Check it by hand, and accept it with `rfaudit waive --unread`.";

/// Results are written as they come, so the log's outer brackets are written by hand.
#[derive(Default)]
pub struct Sarif {
    has_results: bool,
    /// The exhibits, by path.
    outcomes: Vec<(String, Outcome)>,
    /// The files that were not audited.
    notifications: Vec<Value>,
}

/// A finding or an unread entry, as far as a result treats them alike.
struct Alert<'a> {
    rule: &'a str,
    level: &'static str,
    text: String,
    location: &'a Location,
    related: &'a [Location],
    waiver: Option<&'a str>,
}

impl Report for Sarif {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"tool":{},"#, tool())?;
        write!(out, r#""columnKind":"unicodeCodePoints","results":["#)
    }

    fn add(&mut self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        let (whole_file, mut repeats) = (Location::default(), HashMap::new());
        for alert in alerts(audit, &whole_file) {
            let hash = alert.hash();
            let nth = *repeats.entry(hash.clone()).and_modify(|nth| *nth += 1).or_insert(1);
            let comma = if std::mem::replace(&mut self.has_results, true) { "," } else { "" };
            write!(out, "{comma}\n{}", to_json(&alert.result(&audit.path, &format!("{hash}:{nth}")))?)?;
        }
        self.outcomes.extend(audit.outcome().map(|outcome| (audit.path.clone(), outcome)));
        self.notifications.extend(notification(audit));
        Ok(())
    }

    fn finish(&mut self, tally: &Tally, out: &mut dyn Write) -> io::Result<()> {
        // Artifacts must be distinct, and a file may have been named twice.
        self.outcomes.sort_by(|a, b| a.0.cmp(&b.0));
        self.outcomes.dedup();
        let artifact = |(path, outcome): &(String, Outcome)| json!({"location": location::artifact(path), "properties": {"outcome": outcome}});
        let artifacts = to_json(&Vec::from_iter(self.outcomes.iter().map(artifact)))?;
        let invocation =
            json!({"executionSuccessful": tally.failed == 0, "toolExecutionNotifications": self.notifications});
        writeln!(out, "\n],\"artifacts\":{artifacts},\"invocations\":[{}]}}]}}", to_json(&invocation)?)
    }
}

fn tool() -> Value {
    let rules = RULES.iter().map(|rule| (rule.name, rule.summary, rule.manual));
    let rules = rules.chain([(UNREAD_RULE, UNREAD_SUMMARY, UNREAD_MANUAL)]).map(|(name, summary, manual)| {
        json!({
            "id": name,
            "shortDescription": {"text": summary},
            "fullDescription": {"text": manual},
            "help": {"text": manual},
        })
    });
    json!({"driver": {"name": "rfaudit", "version": env!("CARGO_PKG_VERSION"), "rules": Vec::from_iter(rules)}})
}

/// Code scanning shows only results, so whatever keeps an exhibit from being verified must be one.
fn alerts<'a>(audit: &'a Audit, whole_file: &'a Location) -> Vec<Alert<'a>> {
    let open = audit.findings.iter().map(|finding| Alert::of_finding(finding, None));
    let waived = audit.waived.iter().map(|waived| Alert::of_finding(&waived.finding, Some(&waived.reason)));
    let unread = audit.coverage.unchecked.iter().filter(|entry| entry.material == Some(true)).map(|entry| {
        let reason = entry.reason.as_deref().unwrap_or("it could change the verdict");
        Alert::of_unread(entry, format!("not read: {}: {reason}", wording::mention(entry)))
    });
    let is_unexplained = match audit.status {
        Status::Audited => !audit.coverage.complete && audit.coverage.open().next().is_none(),
        Status::Unread => true,
        Status::NotAnExhibit | Status::Failed => false,
    };
    let obstacle = is_unexplained.then(|| wording::obstacle(audit).unwrap_or_else(|| UNREAD_SUMMARY.to_owned()));
    open.chain(waived).chain(unread).chain(obstacle.map(|text| Alert::of_unread(whole_file, text))).collect()
}

impl<'a> Alert<'a> {
    fn of_finding(finding: &'a Finding, waiver: Option<&'a str>) -> Self {
        let Finding { rule, severity, message, location, related, .. } = finding;
        let headline = format!("{message} ({})", location.place);
        let lines: Vec<_> = [headline].into_iter().chain(wording::remarks(finding, [])).collect();
        Self { rule, level: wording::severity(*severity), text: lines.join("\n"), location, related, waiver }
    }

    fn of_unread(location: &'a Location, text: String) -> Self {
        Self { rule: UNREAD_RULE, level: "warning", text, location, related: &[], waiver: location.waived.as_deref() }
    }

    /// Covers what stands there and not where, so that code scanning follows an alert through a new layout.
    fn hash(&self) -> String {
        let line = self.location.snippet.as_ref().map_or("", |snippet| &snippet.text);
        let line: String = line.split_whitespace().collect();
        format!("{:.16x}", Sha256::digest([self.rule, &self.location.text, &line].join("\n")))
    }

    fn result(&self, path: &str, fingerprint: &str) -> Value {
        let related = self.related.iter().enumerate().map(|(id, related)| {
            let mut located = location::of(path, related);
            located["id"] = json!(id);
            located["message"] = message(&wording::mention(related));
            located
        });
        let suppression = self.waiver.map(|reason| json!({"kind": "external", "justification": reason}));
        json!({
            "ruleId": self.rule,
            "level": self.level,
            "message": message(&self.text),
            "locations": [location::of(path, self.location)],
            "relatedLocations": Vec::from_iter(related),
            "partialFingerprints": {"primaryLocationLineHash": fingerprint},
            "suppressions": Vec::from_iter(suppression),
        })
    }
}

fn notification(audit: &Audit) -> Option<Value> {
    let level = match audit.status {
        Status::Failed => "error",
        Status::Unread => "warning",
        Status::Audited | Status::NotAnExhibit => "note",
    };
    let message = message(&wording::obstacle(audit)?);
    Some(json!({"level": level, "message": message, "locations": [location::of_file(&audit.path)]}))
}

/// In a message, braces mark placeholders (§3.11.5) and `[a](b)` is a link (§3.11.6).
fn message(text: &str) -> Value {
    json!({"text": text.replace('{', "{{").replace('}', "}}").replace("](", "] (")})
}
