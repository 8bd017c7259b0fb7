//! Lines to paragraphs and headings.

use super::line::{Line, WIDE_GAP};
use crate::document::{Block, Place, Text};
use crate::extract::pdf::geometry::{Span, median};

/// How a page's ordinary text is set.
pub struct Body {
    size: f32,
    bold: bool,
    column: Span,
}

impl Body {
    pub fn of<'l>(lines: impl Iterator<Item = &'l Line> + Clone) -> Self {
        let words = lines.clone().flat_map(|line| &line.words);
        Self {
            size: median(words.clone().map(|word| word.size())),
            bold: 3 * words.clone().filter(|word| word.bold).count() > 2 * words.count(),
            column: lines.map(|line| line.x).reduce(Span::union).unwrap_or_default(),
        }
    }

    /// A heading is short and stands out, and is not a sentence, a sum or a label with its value.
    fn is_heading(&self, line: &Line) -> bool {
        let stands_out = line.size() > 1.2 * self.size || !self.bold && line.words.iter().all(|word| word.bold);
        let Some((last, others)) = line.words.split_last().filter(|_| stands_out) else { return false };
        let is_numbered = line.words.iter().take(1).any(|word| word.text.starts_with(|c: char| c.is_ascii_digit()));
        line.words.len() <= 14
            && line.phrases(WIDE_GAP).count() <= 1 + usize::from(is_numbered)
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
        for group in lines.chunk_by(|above, below| is_prose(above) && is_prose(below) && self.continues(above, below)) {
            out.push(match group {
                [line] if self.is_heading(line) => Block::Heading(text(group, ' ', page)),
                _ => Block::Paragraph(text(group, '\t', page)),
            });
        }
    }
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
