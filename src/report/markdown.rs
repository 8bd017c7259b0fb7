//! A numbered list of deficiencies, to paste into a reply to the lab.

use std::io::{self, Write};

use super::excerpt::Excerpt;
use super::wording::{self, capitalised};
use super::{Report, Tally, printable};
use crate::outcome::{Audit, Finding, Severity};

const EXCERPT_WIDTH: usize = 160;

pub struct Markdown;

impl Report for Markdown {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "# RF exposure review")
    }

    fn add(&mut self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        let fcc_id = audit.fcc_id.as_ref().map(|id| format!(" (FCC ID {id})")).unwrap_or_default();
        writeln!(out, "\n## {}", escape(&format!("{}{fcc_id}", audit.path)))?;
        let result = wording::obstacle(audit)
            .unwrap_or_else(|| format!("{} ({})", wording::verdict(audit), wording::coverage(audit)));
        writeln!(out, "\n{}", sentence(&result))?;

        // One run of numbers, so that the lab can answer by number.
        let (notes, deficiencies): (Vec<_>, Vec<_>) = audit.findings.iter().partition(|f| f.severity == Severity::Note);
        let mut numbers = 1..;
        for (introduction, findings) in [("Please correct or explain:", deficiencies), ("Please consider:", notes)] {
            if !findings.is_empty() {
                writeln!(out, "\n{introduction}")?;
            }
            for (finding, number) in findings.into_iter().zip(&mut numbers) {
                item(number, finding, out)?;
            }
        }
        Ok(())
    }

    fn finish(&mut self, tally: &Tally, out: &mut dyn Write) -> io::Result<()> {
        if tally.files() > 1 { writeln!(out, "\n---\n\n{tally}.") } else { Ok(()) }
    }
}

fn item(number: usize, finding: &Finding, out: &mut dyn Write) -> io::Result<()> {
    let marker = format!("{number}. ");
    let indent = " ".repeat(marker.len());
    let place = escape(capitalised(&finding.location.place.to_string()).trim());
    let severity = wording::severity(finding.severity);
    writeln!(out, "\n{marker}**{place}** ({severity}, {}). {}", escape(&finding.rule), sentence(&finding.message))?;

    let excerpt = Excerpt::of(finding, EXCERPT_WIDTH);
    writeln!(out, "{indent}- The report reads: “{}”", escape(excerpt.text.trim()))?;
    for remark in wording::remarks(finding, excerpt.elsewhere) {
        writeln!(out, "{indent}- {}", sentence(&remark))?;
    }
    Ok(())
}

fn sentence(text: &str) -> String {
    escape(&format!("{}.", capitalised(text.trim().trim_end_matches('.'))))
}

/// Escapes only what could act as markup, because the list is read as plain text too.
fn escape(text: &str) -> String {
    let text = printable(text);
    let mut escaped = String::with_capacity(text.len());
    for (index, character) in text.char_indices() {
        let (before, after) = (&text[..index], &text[index + character.len_utf8()..]);
        let is_markup = match character {
            '\\' | '`' | '*' | '_' | '[' | ']' | '~' | '$' | '#' | '@' => true,
            '&' => after.starts_with(|next: char| next.is_ascii_alphanumeric()),
            // Addresses, which would become links.
            ':' => after.starts_with("//"),
            '.' if before.ends_with("www") => true,
            // At the start of a line, a quotation or another list.
            '>' => before.is_empty(),
            '-' | '+' => before.is_empty() && !after.starts_with(|next: char| next.is_ascii_digit()),
            '.' | ')' => after.starts_with(' ') && before.bytes().all(|byte| byte.is_ascii_digit()),
            _ => false,
        };
        match character {
            '<' if after.starts_with(|next: char| next.is_ascii_alphabetic() || "/!?".contains(next)) => {
                escaped.push_str("&lt;");
            }
            _ if is_markup => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::examples::{self, render};

    #[test]
    fn deficiencies_are_numbered_before_notes() {
        let mut audits = examples::run();
        audits[0].findings.insert(0, Finding { severity: Severity::Note, ..examples::finding() });
        insta::assert_snapshot!(render(Markdown, &audits));
    }

    #[test]
    fn markup_is_escaped_and_arithmetic_is_not() {
        assert_eq!(escape("![a](http://b) *c* <i>&amp;"), r"!\[a\](http\://b) \*c\* &lt;i>\&amp;");
        assert_eq!(["1. a", "- a", "> a"].map(escape), [r"1\. a", r"\- a", r"\> a"]);
        let arithmetic = "-1.5 dBm | (1.26 / 5) × √2.48 = 0.397<3.0 & 4 > 3";
        assert_eq!(escape(arithmetic), arithmetic);
    }

    #[test]
    fn no_field_lets_markup_through() {
        let text = render(Markdown, &[examples::saying("<script>[a](b)\n# c\u{1b}")]);
        assert!(text.contains(r"&lt;script>\[a\](b) \# c"));
        assert!(["<script", "[a]", "\n# c", "\u{1b}"].iter().all(|markup| !text.contains(markup)), "{text}");
    }
}
