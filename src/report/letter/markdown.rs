//! Letters as Markdown, to paste into a message.

use std::io::{self, Write};

use super::{CLOSING, Item, Letter, TITLE};
use crate::report::printable;

pub fn write(letters: &[Letter], out: &mut dyn Write) -> io::Result<()> {
    for (index, letter) in letters.iter().enumerate() {
        writeln!(out, "{}# {TITLE}\n", if index > 0 { "\n---\n\n" } else { "" })?;
        for (label, text) in &letter.references {
            writeln!(out, "- **{label}:** {}", escape(text))?;
        }
        writeln!(out, "{}{}", if letter.references.is_empty() { "" } else { "\n" }, letter.opening())?;
        // One run of numbers, so that the lab can answer by number.
        let mut numbers = 1..;
        for (heading, items) in letter.sections() {
            writeln!(out, "\n## {heading}")?;
            items.iter().zip(&mut numbers).try_for_each(|(item, number)| write_item(number, item, out))?;
        }
        if !letter.items.is_empty() {
            writeln!(out, "\n{CLOSING}")?;
        }
    }
    Ok(())
}

fn write_item(number: usize, item: &Item, out: &mut dyn Write) -> io::Result<()> {
    let marker = format!("{number}. ");
    let indent = " ".repeat(marker.len());
    let place = item.place.as_ref().map(|place| format!("**{}.** ", escape(place))).unwrap_or_default();
    writeln!(out, "\n{marker}{place}{}", escape(&item.message))?;
    for (label, text) in &item.details {
        writeln!(out, "{indent}- {label}: {}", escape(text))?;
    }
    item.request.iter().try_for_each(|request| writeln!(out, "\n{indent}{}", escape(request)))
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
    use crate::report::letter::Letters;

    #[test]
    fn markup_is_escaped_and_arithmetic_is_not() {
        assert_eq!(escape("![a](http://b) *c* <i>&amp;"), r"!\[a\](http\://b) \*c\* &lt;i>\&amp;");
        assert_eq!(["1. a", "- a", "> a"].map(escape), [r"1\. a", r"\- a", r"\> a"]);
        let arithmetic = "-1.5 dBm | (1.26 / 5) × √2.48 = 0.397<3.0 & 4 > 3";
        assert_eq!(escape(arithmetic), arithmetic);
    }

    #[test]
    fn no_field_lets_markup_through() {
        let text = render(Letters::markdown(), &[examples::saying("<script>[a](b)\n# c\u{1b}")]);
        assert!(text.contains(r"&lt;script>\[a\](b) \# c"));
        assert!(["<script", "[a]", "\n# c", "\u{1b}"].iter().all(|markup| !text.contains(markup)), "{text}");
    }
}
