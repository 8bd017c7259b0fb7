//! A page's marks to blocks in reading order.

pub mod line;
mod margins;
mod paragraph;
mod pictures;
pub mod rulings;
mod sheet;
pub mod word;

pub use margins::Fingerprint;
pub use sheet::Sheet;

use super::geometry::Rect;
use super::{Error, limits, tables};
use crate::document::{Block, Place};
use line::Line;
use margins::Margins;
use paragraph::Body;
use rulings::Rulings;

/// How much work a page is worth.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Lines,
    Tables,
}

/// A block that interrupts the lines of a page.
pub struct Inset {
    pub rect: Rect,
    pub block: Block,
}

pub fn lay_out(
    mut sheet: Sheet,
    neighbours: &[&Fingerprint],
    detail: Detail,
    out: &mut Vec<Block>,
) -> Result<(), Error> {
    let margins = Margins::take(&mut sheet, neighbours);
    let picture = |rect| {
        let place = Place { bounds: Some(sheet.frame.to_page(rect).into()), ..sheet.place.clone() };
        Inset { rect, block: Block::Picture(place) }
    };
    let mut insets: Vec<Inset> = pictures::pictures(&sheet).into_iter().map(picture).collect();
    if detail == Detail::Tables {
        let rulings = Rulings::new(&sheet.strokes);
        limits::RULINGS.check(rulings.count())?;
        insets.extend(tables::take_ruled(&mut sheet, &rulings));
    }
    let Sheet { mut words, frame, place, .. } = sheet;
    let turned = words.extract_if(.., |word| word.direction != frame).collect();
    let lines = line::lines(words);

    push_paragraph(&margins.header, &place, out);
    interleave(&lines, insets, &place, out);
    push_paragraph(&line::lines_of_each_direction(turned, frame), &place, out);
    push_paragraph(&margins.footer, &place, out);
    Ok(())
}

fn interleave(mut lines: &[Line], mut insets: Vec<Inset>, page: &Place, out: &mut Vec<Block>) {
    let body = Body::of(lines.iter());
    insets.sort_by(|a, b| a.rect.y.start.total_cmp(&b.rect.y.start));
    for inset in insets {
        let (above, below) = lines.split_at(lines.partition_point(|line| line.y.start < inset.rect.y.start));
        body.blocks(above, page, out);
        out.push(inset.block);
        lines = below;
    }
    body.blocks(lines, page, out);
}

fn push_paragraph(lines: &[Line], page: &Place, out: &mut Vec<Block>) {
    if !lines.is_empty() {
        out.push(Block::Paragraph(paragraph::text(lines, '\t', page)));
    }
}
