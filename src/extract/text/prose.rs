//! The lines outside tables to headings, paragraphs and pictures.

use super::inline;
use super::line::Line;
use crate::document::{Block, Place, Text};
use crate::extract::value::{is_bullet, is_figure};

pub fn read(lines: &[Line<'_>], blocks: &mut Vec<Block>) {
    let mut paragraph = Text::default();
    for line in lines.iter().map(|line| line.trim()) {
        let block = heading(line).or_else(|| picture(line));
        if block.is_some() || line.is_blank() || line.is_rule() || line.text.starts_with("```") {
            finish(&mut paragraph, blocks);
            blocks.extend(block);
        } else {
            paragraph.append_line(&inline::prose(without_bullet(line)));
        }
    }
    finish(&mut paragraph, blocks);
}

fn finish(paragraph: &mut Text, blocks: &mut Vec<Block>) {
    if !paragraph.is_blank() {
        blocks.push(Block::Paragraph(std::mem::take(paragraph)));
    }
}

fn heading(line: Line<'_>) -> Option<Block> {
    let title = line.skip_to(line.text.strip_prefix('#')?.trim_start_matches('#').strip_prefix(char::is_whitespace)?);
    Some(Block::Heading(inline::cell(Line { text: title.text.trim_end_matches('#'), ..title })))
}

fn picture(line: Line<'_>) -> Option<Block> {
    let is_image = line.text.starts_with("![") && line.text.find(')') == Some(line.text.len() - 1);
    is_image.then(|| Block::Picture(Place::on_line(line.number, Some(line.column))))
}

/// A mark before a lone figure stays: it may be a sign, or continue the arithmetic of the line above.
fn without_bullet(line: Line<'_>) -> Line<'_> {
    let is_item = |rest: &&str| rest.starts_with(char::is_whitespace) && !is_figure(rest);
    let rest = line.text.strip_prefix(is_bullet).or(line.text.strip_prefix(['-', '*', '+', '>']).filter(is_item));
    rest.map_or(line, |rest| line.skip_to(rest))
}
