//! Lines to paragraphs and headings.

use super::line::{Line, WIDE_GAP};
use super::word::Word;
use crate::document::{Block, Place, Text};
use crate::extract::pdf::geometry::{Span, median};

/// How a page's ordinary text is set.
#[derive(Clone, Copy)]
pub struct Body {
    size: f32,
    bold: bool,
    column: Span,
}

impl Body {
    pub fn of(words: &[Word]) -> Self {
        let bold = 3 * words.iter().filter(|word| word.bold).count() > 2 * words.len();
        Self { size: median(words.iter().map(Word::size)), bold, column: Span::default() }
    }

    pub fn within(self, column: Span) -> Self {
        Self { column, ..self }
    }

    /// A heading is short and stands out or is numbered, and is not a sentence, a sum or a label with its value.
    fn is_heading(&self, line: &Line) -> bool {
        let Some((last, others)) = line.words.split_last().filter(|_| line.words.len() <= 14) else { return false };
        let is_section_number =
            |word: &Word| word.text.len() < 9 && word.text.bytes().all(|c| c.is_ascii_digit() || c == b'.');
        let phrases = line.phrases(WIDE_GAP).count();
        let is_numbered = matches!(line.words.as_slice(), [number, title @ ..] if is_section_number(number)
            && line.phrases(WIDE_GAP).skip(1).all(|phrase| phrase.len() == title.len()));
        let is_plain_section = is_numbered
            && phrases == 2
            && line.words[0].text.trim_end_matches('.').contains('.')
            && !line.words[1..].iter().any(|word| word.text.contains(|c: char| c.is_ascii_digit()))
            && line.words[1].text.len() > 3;
        let stands_out = line.size() > 1.2 * self.size || !self.bold && line.words.iter().all(|word| word.bold);
        (stands_out && (phrases == 1 || is_numbered) || is_plain_section)
            && line.words.iter().any(|word| word.text.chars().filter(|c| c.is_alphabetic()).count() > 1)
            && !line.words.iter().any(|word| word.text.contains(['=', '<', '>', '≤', '≥']))
            && !others.iter().any(|word| word.text.contains([':', '：']))
            && !last.text.ends_with(['.', ','])
    }

    /// Lines belong together if they are close, or if the first was wrapped and the spacing is merely generous.
    fn continues(&self, above: &Line, below: &Line) -> bool {
        let gap = (below.y.start - above.y.end) / above.size().min(below.size());
        let next_word = below.words.first().map_or(0.0, |word| word.rect.x.length());
        let is_wrapped = above.x.end + next_word + 3.0 * above.size() > self.column.end
            && above.phrases(WIDE_GAP).last().is_some_and(|phrase| phrase.len() > 5)
            && !above.words.last().is_some_and(|word| word.text.ends_with(['.', ':']));
        (-1.0..if is_wrapped { 2.2 } else { 0.8 }).contains(&gap)
    }

    pub fn blocks(&self, lines: &[Line], page: &Place, out: &mut Vec<Block>) {
        let is_prose = |line: &Line| !self.is_heading(line);
        let together = |above: &Line, below: &Line| {
            self.continues(above, below) && is_prose(above) && (is_prose(below) || is_wrapped_value(above, below))
        };
        for group in lines.chunk_by(together) {
            out.push(match group {
                [line] if self.is_heading(line) => Block::Heading(text(group, ' ', page)),
                _ => Block::Paragraph(text(group, '\t', page)),
            });
        }
    }
}

/// Whether `below` starts under the second part of `above`.
fn is_wrapped_value(above: &Line, below: &Line) -> bool {
    above.phrases(WIDE_GAP).skip(1).any(|value| (value[0].rect.x.start - below.x.start).abs() < 1.0)
}

pub fn text(lines: &[Line], wide_gap: char, page: &Place) -> Text {
    let mut text = Text::default();
    for (index, line) in lines.iter().enumerate() {
        if index > 0 {
            text.push_mark('\n');
        }
        line.write(wide_gap, page, &mut text);
    }
    text
}
