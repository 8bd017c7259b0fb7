//! A page's marks to blocks in reading order.

mod flow;
mod formula;
pub mod illegible;
pub mod line;
mod margins;
mod paragraph;
pub mod pictures;
pub mod rulings;
mod sheet;
mod unseen;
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
    let rulings = Rulings::new(if detail == Detail::Tables { &sheet.strokes } else { &[] });
    limits::RULINGS.check(rulings.count())?;
    let margins = Margins::take(&mut sheet, &rulings, neighbours);
    let picture = |rect| {
        let place = Place { bounds: Some(sheet.frame.to_page(rect).into()), ..sheet.place.clone() };
        Inset { rect, block: Block::Picture(place) }
    };
    let mut insets: Vec<Inset> = pictures::pictures(&sheet).into_iter().map(picture).collect();
    let body = Body::of(&sheet.words);

    formula::gather(&mut sheet, &rulings);
    insets.extend(tables::take_ruled(&mut sheet, &rulings));
    let Sheet { mut words, frame, place, .. } = sheet;
    let turned = words.extract_if(.., |word| word.direction != frame).collect();

    push_paragraph(&margins.header, &place, out);
    let mut stretches = flow::stretches(line::lines(words)).into_iter().peekable();
    while let Some(mut lines) = stretches.next() {
        let extent = lines.iter().map(Line::rect).reduce(Rect::union).unwrap_or_default();
        let is_last = stretches.peek().is_none();
        let is_reached =
            |inset: &mut Inset| is_last || inset.rect.y.start < extent.y.end && inset.rect.x.start < extent.x.end;
        let mut own: Vec<Inset> = insets.extract_if(.., is_reached).collect();
        if detail == Detail::Tables {
            let aligned = tables::take_aligned(&mut lines, &rulings.horizontal);
            own.extend(aligned.into_iter().map(|draft| draft.finish(frame, &place)));
        }
        flow::raise_centred_labels(&mut lines);
        interleave(&lines, own, body.within(extent.x), &place, out);
    }
    push_paragraph(&line::lines_of_each_direction(turned, frame), &place, out);
    push_paragraph(&margins.footer, &place, out);
    Ok(())
}

fn interleave(mut lines: &[Line], mut insets: Vec<Inset>, body: Body, page: &Place, out: &mut Vec<Block>) {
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
