//! SARIF 2.1.0, for code-scanning services and editors.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::json::to_json;
use super::{Report, Tally, wording};
use crate::check::RULES;
use crate::outcome::{Audit, Finding, Location, Status};

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// Results are written as they come, so the log's outer brackets are written by hand.
#[derive(Default)]
pub struct Sarif {
    has_results: bool,
    /// The files that were not audited.
    notifications: Vec<Value>,
}

impl Report for Sarif {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"tool":{},"#, tool())?;
        write!(out, r#""columnKind":"unicodeCodePoints","results":["#)
    }

    fn add(&mut self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        let open = audit.findings.iter().map(|finding| result(&audit.path, finding, None));
        let waived = audit.waived.iter().map(|waived| result(&audit.path, &waived.finding, Some(&waived.reason)));
        for result in open.chain(waived) {
            let comma = if std::mem::replace(&mut self.has_results, true) { "," } else { "" };
            write!(out, "{comma}\n{}", to_json(&result)?)?;
        }
        self.notifications.extend(notification(audit));
        Ok(())
    }

    fn finish(&mut self, tally: &Tally, out: &mut dyn Write) -> io::Result<()> {
        let invocation =
            json!({"executionSuccessful": tally.failed == 0, "toolExecutionNotifications": self.notifications});
        writeln!(out, "\n],\"invocations\":[{}]}}]}}", to_json(&invocation)?)
    }
}

fn tool() -> Value {
    let rules = RULES.iter().map(|rule| {
        json!({
            "id": rule.name,
            "shortDescription": {"text": rule.summary},
            "fullDescription": {"text": rule.manual},
            "help": {"text": rule.manual},
        })
    });
    json!({"driver": {"name": "rfaudit", "version": env!("CARGO_PKG_VERSION"), "rules": Vec::from_iter(rules)}})
}

fn result(path: &str, finding: &Finding, waiver: Option<&str>) -> Value {
    let headline = format!("{} ({})", finding.message, finding.location.place);
    let lines: Vec<_> = [headline].into_iter().chain(wording::remarks(finding, [])).collect();
    let related = finding.related.iter().enumerate().map(|(id, related)| {
        let mut located = location(path, related);
        located["id"] = json!(id);
        located["message"] = message(&wording::mention(related));
        located
    });
    json!({
        "ruleId": finding.rule,
        "level": wording::severity(finding.severity),
        "message": message(&lines.join("\n")),
        "locations": [location(path, &finding.location)],
        "relatedLocations": Vec::from_iter(related),
        "suppressions": Vec::from_iter(waiver.map(|reason| json!({"kind": "external", "justification": reason}))),
    })
}

fn notification(audit: &Audit) -> Option<Value> {
    let level = match audit.status {
        Status::Failed => "error",
        Status::Unread => "warning",
        Status::Audited | Status::NotAnExhibit => "note",
    };
    let message = message(&wording::obstacle(audit)?);
    Some(json!({"level": level, "message": message, "locations": [file(&audit.path)]}))
}

/// SARIF regions know only lines and bytes, so a page or a cell is a logical location.
fn location(path: &str, Location { place, text, .. }: &Location) -> Value {
    let mut location = file(path);
    let Some(line) = place.line else {
        location["logicalLocations"] = json!([{"name": place.to_string()}]);
        location["properties"] = json!(place);
        return location;
    };
    let mut region = json!({"startLine": line, "snippet": {"text": text}});
    if let Some(column) = place.column {
        region["startColumn"] = json!(column);
        region["endColumn"] = json!(column as usize + text.chars().count());
    }
    location["physicalLocation"]["region"] = region;
    location
}

fn file(path: &str) -> Value {
    json!({"physicalLocation": {"artifactLocation": {"uri": uri(path)}}})
}

fn uri(path: &str) -> String {
    let scheme = if path.starts_with('/') { "file://" } else { "" };
    let encode = |byte: u8| match char::from(byte) {
        separator if std::path::is_separator(separator) => "/".to_owned(),
        plain if plain.is_ascii_alphanumeric() || "-._~".contains(plain) => plain.to_string(),
        _ => format!("%{byte:02X}"),
    };
    scheme.to_owned() + &String::from_iter(path.trim_start_matches("./").bytes().map(encode))
}

/// In a message, braces mark placeholders (§3.11.5) and `[a](b)` is a link (§3.11.6).
fn message(text: &str) -> Value {
    json!({"text": text.replace('{', "{{").replace('}', "}}").replace("](", "] (")})
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Place;
    use crate::outcome::Waived;
    use crate::report::examples::{self, render};

    fn run(audits: &[Audit]) -> Value {
        let mut log: Value = serde_json::from_str(&render(Sarif::default(), audits)).unwrap();
        assert_eq!(log["version"], "2.1.0");
        log["runs"][0].take()
    }

    #[test]
    fn findings_are_results_and_waived_ones_are_suppressed() {
        let mut audit = examples::faulty();
        audit.findings[0].location.place = Place::on_line(14, Some(39));
        audit.waived.push(Waived { finding: examples::finding(), reason: "agreed".to_owned() });
        let run = run(&[audit]);
        let (open, waived) = (&run["results"][0], &run["results"][1]);
        assert!(run["tool"]["driver"]["rules"].as_array().unwrap().iter().any(|rule| rule["id"] == open["ruleId"]));
        let region = json!({"startLine": 14, "startColumn": 39, "endColumn": 46, "snippet": {"text": "0.15800"}});
        assert_eq!(open["locations"][0]["physicalLocation"]["region"], region);
        assert_eq!(open["suppressions"], json!([]));
        assert_eq!(waived["locations"][0]["logicalLocations"][0]["name"], "page 2");
        assert_eq!(waived["suppressions"][0]["justification"], "agreed");
    }

    #[test]
    fn files_that_were_not_audited_are_notifications() {
        let invocation = run(&examples::run())["invocations"][0].take();
        let levels = invocation["toolExecutionNotifications"].as_array().unwrap().iter().map(|n| &n["level"]);
        assert_eq!(Vec::from_iter(levels), ["warning", "note", "error"]);
        assert_eq!(invocation["executionSuccessful"], false);
        assert_eq!(run(&[])["results"], json!([]));
    }

    #[test]
    fn paths_are_uris_and_messages_hold_no_links() {
        assert_eq!(["./a b/é#1.pdf", "/c:d"].map(uri), ["a%20b/%C3%A9%231.pdf", "file:///c%3Ad"]);
        assert_eq!(message("[a](b) {0}")["text"], "[a] (b) {{0}}");
    }
}
