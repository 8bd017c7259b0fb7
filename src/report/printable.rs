//! Keeps a document's text from acting on the terminal or editor that shows it.

/// `text` on one line, without escape codes or marks that reorder what is around them.
pub fn printable(text: &str) -> String {
    text.chars().map(printable_char).collect()
}

/// One character for another, so that positions in the text still hold.
pub fn printable_char(character: char) -> char {
    match character {
        '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        // XML has no way to write these two.
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_are_replaced_and_symbols_kept() {
        assert_eq!(printable("\u{1b}[2J\u{9b}\u{202e}a\tb\n√2 ≤ π 天线"), "�[2J��a b √2 ≤ π 天线");
    }
}
