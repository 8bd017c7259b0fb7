//! Lines, and stretches of them that know where they start.

use crate::extract::typewriter::is_rule;

/// A line of the source without its line end, or a stretch of one.
#[derive(Debug, Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    pub number: u32,
    /// Where `text` starts in the source line, in characters from 1.
    pub column: u32,
}

/// A page break also ends a line but, as in an editor, does not count as one.
pub fn split(source: &str, first_line: u32) -> Vec<Line<'_>> {
    let lines = (first_line..).zip(source.lines());
    lines.flat_map(|(number, text)| Line { text, number, column: 1 }.split(is_break)).collect()
}

fn is_break(character: char) -> bool {
    matches!(character, '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

impl<'a> Line<'a> {
    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    pub fn is_rule(&self) -> bool {
        is_rule(self.text)
    }

    /// The rest of the line from `rest`, which is a suffix of its text.
    pub fn skip_to(self, rest: &'a str) -> Self {
        let skipped = &self.text[..self.text.len() - rest.len()];
        Self { text: rest, column: self.column + skipped.chars().count() as u32, ..self }
    }

    pub fn trim(self) -> Self {
        let rest = self.skip_to(self.text.trim_start());
        Self { text: rest.text.trim_end(), ..rest }
    }

    pub fn split(self, is_separator: impl FnMut(char) -> bool) -> impl Iterator<Item = Self> {
        self.text.split(is_separator).scan(self.column, move |next, text| {
            let column = *next;
            *next += text.chars().count() as u32 + 1;
            Some(Self { text, column, ..self })
        })
    }
}
