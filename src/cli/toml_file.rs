//! Reads a TOML file that a person wrote, with errors that give the line and guess at a misspelling.

use std::path::Path;

use serde::de::DeserializeOwned;

use crate::report::printable;

/// Less alike than this, a suggestion would mislead.
const LEAST_SIMILARITY: f64 = 0.75;

pub fn read<T: DeserializeOwned>(path: &Path) -> Result<T, String> {
    let text = std::fs::read_to_string(path).map_err(|error| format!("{}: cannot be read: {error}", path.display()))?;
    parse(&text).map_err(|error| format!("{}:{error}", path.display()))
}

/// An error starts with its line number.
pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    toml::from_str(text).map_err(|error| {
        let start = error.span().map_or(0, |span| span.start);
        let line = 1 + text.bytes().take(start).filter(|byte| *byte == b'\n').count();
        let message = with_suggestion(error.message()).unwrap_or_else(|| error.message().to_owned());
        format!("{line}: {}", printable(&message))
    })
}

/// serde's messages read "unknown field `a`, expected one of `b`, `c`".
fn with_suggestion(message: &str) -> Option<String> {
    let (kind, names) = message.strip_prefix("unknown ")?.split_once(' ')?;
    let mut names = names.split('`').skip(1).step_by(2);
    let unknown = names.next()?;
    let kind = if kind == "field" { "key" } else { "value" };
    Some(format!("unknown {kind} `{unknown}`; did you mean `{}`?", nearest(unknown, names)?))
}

pub fn nearest<'a>(misspelt: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let misspelt = misspelt.to_lowercase();
    let scored = known.map(|name| (strsim::jaro_winkler(&misspelt, name), name));
    scored.filter(|(score, _)| *score >= LEAST_SIMILARITY).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}
