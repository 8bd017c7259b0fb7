//! JSON lines: one audit to a line.

use std::io::{self, Write};

use serde::Serialize;

use super::printable::printable_char;
use super::{Originals, Report};
use crate::filing::Filing;
use crate::outcome::{Audit, Outcome};

pub struct Json;

#[derive(Serialize)]
struct Line<'a, T> {
    #[serde(flatten)]
    result: &'a T,
    #[serde(skip_serializing_if = "Option::is_none")]
    outcome: Option<Outcome>,
}

impl Report for Json {
    fn add(&mut self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        write_json_line(&Line { result: audit, outcome: audit.outcome() }, out)
    }

    fn add_filing(&mut self, filing: &Filing, _originals: Originals<'_>, out: &mut dyn Write) -> io::Result<()> {
        write_json_line(&Line { result: filing, outcome: filing.outcome() }, out)
    }
}

pub fn write_json_line(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", to_json(value)?)
}

/// JSON that is safe to print: serde_json escapes only the ASCII controls, and a terminal obeys others too.
pub fn to_json(value: &impl Serialize) -> serde_json::Result<String> {
    let json = serde_json::to_string(value)?;
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        if printable_char(character) == character {
            escaped.push(character);
        } else {
            escaped.push_str(&format!("\\u{:04x}", u32::from(character)));
        }
    }
    Ok(escaped)
}

#[cfg(test)]
mod tests {
    use crate::outcome::Audit;
    use crate::report::examples::{self, render};

    #[test]
    fn an_audit_is_one_printable_line_that_reads_back_unchanged() {
        let audit = examples::saying("\u{1b}[2J \u{9b}1m \u{202e}\n");
        let line = render(super::Json, std::slice::from_ref(&audit));
        assert!(!line.trim_end().contains(['\u{1b}', '\u{9b}', '\u{202e}', '\n']));
        assert_eq!(serde_json::from_str::<Audit>(&line).unwrap(), audit);
    }

    #[test]
    fn each_exhibit_names_its_outcome() {
        let text = render(super::Json, &[examples::run(), vec![examples::incomplete()]].concat());
        let outcomes =
            text.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()["outcome"].take());
        let expected = serde_json::json!(["findings", "verified", "incomplete", null, null, "incomplete"]);
        assert_eq!(serde_json::Value::from_iter(outcomes), expected);
    }
}
