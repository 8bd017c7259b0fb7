//! The text that a file gives for a run of glyphs as a whole (`ActualText`; ISO 32000-1, 14.9.4).

use super::Glyph;
use crate::extract::pdf::geometry::Span;

/// No run of glyphs on one line stands for more characters.
const LONGEST: usize = 1000;

/// Puts `text` in the place of the glyphs from `start` on.
///
/// A reviewer signs for what shows. So the glyphs stay if the text is blank, or if they are plain digits that it
/// contradicts; and also if they take several lines, where nothing says which character goes on which.
pub fn replace(glyphs: &mut Vec<Glyph>, start: usize, text: &str) {
    let Some(run @ [first, ..]) = glyphs.get(start..).filter(|_| text.len() <= LONGEST) else { return };
    let (first, shown) = (*first, || run.iter().map(|glyph| glyph.character));
    let letters: Vec<char> = text.chars().filter(|&letter| is_letter(letter)).collect();
    let is_contradicted = shown().any(|letter| letter.is_ascii_digit())
        && !shown().any(|letter| letter == char::REPLACEMENT_CHARACTER)
        && !shown().filter(char::is_ascii_digit).eq(text.chars().filter(char::is_ascii_digit));
    let is_one_line = run.iter().all(|glyph| (glyph.baseline - first.baseline).abs() < 0.5 * first.size);
    if letters.is_empty() || is_contradicted {
        return;
    }
    if shown().filter(|&letter| is_letter(letter)).count() == letters.len() {
        let inked = glyphs[start..].iter_mut().filter(|glyph| is_letter(glyph.character));
        inked.zip(letters).for_each(|(glyph, letter)| glyph.character = letter);
    } else if is_one_line {
        let x = run.iter().map(|glyph| glyph.x).fold(first.x, Span::union);
        let characters = text.chars().filter(|&letter| is_letter(letter) || letter == ' ');
        let share = x.length() / characters.clone().count() as f32;
        let edge = |index: usize| x.start + share * index as f32;
        let glyph = |(index, character)| Glyph { character, x: Span::new(edge(index), edge(index + 1)), ..first };
        glyphs.splice(start.., characters.enumerate().map(glyph));
    }
}

fn is_letter(character: char) -> bool {
    !(character.is_whitespace() || character.is_control() || matches!(character, '\u{ad}' | '\u{feff}'))
}
