//! A stretch of a line to [`Text`], without its markup.

use super::line::Line;
use super::{latex, markdown};
use crate::document::{Place, Text};

/// The fewest spaces that part two columns of prose, where fewer only part two words.
const WIDE_GAP: usize = 3;

/// A character, and the column of the source that it stands for.
#[derive(Debug, Clone, Copy)]
pub struct Glyph {
    pub character: char,
    pub column: u32,
}

impl Glyph {
    /// Spells out `text` in the place of this glyph.
    pub fn spell(self, text: &str) -> impl Iterator<Item = Self> {
        text.chars().map(move |character| Self { character, ..self })
    }
}

pub fn starts_with(glyphs: &[Glyph], prefix: &str) -> bool {
    let mut characters = glyphs.iter().map(|glyph| glyph.character);
    prefix.chars().all(|expected| characters.next() == Some(expected))
}

pub fn string(glyphs: &[Glyph]) -> String {
    glyphs.iter().map(|glyph| glyph.character).collect()
}

/// The text of a line of prose, in which a wide gap becomes a tab.
pub fn prose(line: Line<'_>) -> Text {
    assemble(line, '\t')
}

/// The text of a table cell or a heading.
pub fn cell(line: Line<'_>) -> Text {
    assemble(line, ' ')
}

fn assemble(line: Line<'_>, wide_gap: char) -> Text {
    let glyphs = without_markup(line);
    let mut text = Text::default();
    let mut separator = None;
    for stretch in glyphs.chunk_by(|a, b| a.character.is_whitespace() == b.character.is_whitespace()) {
        if stretch[0].character.is_whitespace() {
            separator = (!text.as_str().is_empty()).then(|| separator_for(stretch, wide_gap));
            continue;
        }
        if let Some(mark) = separator {
            text.push_mark(mark);
        }
        // Folding may change the length of what is not ASCII, so what follows it starts a new run.
        let same_run = |a: &Glyph, b: &Glyph| {
            (a.character.is_ascii() && b.column == a.column + 1) || !(a.character.is_ascii() || b.character.is_ascii())
        };
        for run in stretch.chunk_by(same_run) {
            text.push(&string(run), Place::on_line(line.number, Some(run[0].column)));
        }
    }
    text
}

fn without_markup(line: Line<'_>) -> Vec<Glyph> {
    let mut glyphs: Vec<_> =
        (line.column..).zip(line.text.chars()).map(|(column, character)| Glyph { character, column }).collect();
    if line.text.contains(['*', '_', '<', '&', '`', '[', '\\']) {
        glyphs = markdown::strip(&glyphs);
    }
    if line.text.contains(['\\', '$', '{', '<']) {
        glyphs = latex::to_plain(&glyphs);
    }
    glyphs
}

fn separator_for(gap: &[Glyph], wide_gap: char) -> char {
    let has = |character| gap.iter().any(|glyph| glyph.character == character);
    // Spaces that were parted by markup in the source are not one gap.
    let is_wide = gap.chunk_by(|a, b| b.column == a.column + 1).any(|spaces| spaces.len() >= WIDE_GAP);
    match (has('\n'), is_wide || has('\t')) {
        (true, _) => '\n',
        (_, true) => wide_gap,
        _ => ' ',
    }
}
