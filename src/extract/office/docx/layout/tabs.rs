//! Tables that are laid out with tabs.

use super::typescript::{Piece, Typescript};
use super::{Align, Paragraph, Stop};

/// Someone who types a table uses the same stops in each row, or none, and the tabs then count the columns. A converter
/// gives each row stops of its own and leaves out the empty cells, so there the stops' places must tell.
pub fn set(run: &[Paragraph]) -> Typescript<'_> {
    let rows: Vec<_> = run.iter().filter(|paragraph| paragraph.text().trim().contains('\t')).collect();
    let lines = || rows.iter().flat_map(|row| row.lines()).filter(|line| line.contains('\t'));
    let widths: Vec<_> = lines().map(|line| cells(&line).count()).collect();
    let is_full = widths.windows(2).all(|pair| pair[0] == pair[1]);
    let has_stops =
        |row: &&Paragraph| row.lines().iter().all(|line| line.trim_end().matches('\t').count() <= row.stops.len());
    let has_own_stops = rows.iter().all(has_stops) && rows.windows(2).any(|pair| pair[0].stops != pair[1].stops);

    let mut typescript = Typescript::default();
    for paragraph in run {
        for line in paragraph.lines() {
            if is_full && !rows.is_empty() {
                typescript.add_line(&Vec::from_iter(cells(&line)).join("\t"), &paragraph.place);
            } else if has_own_stops {
                typescript.add_pieces(&at_stops(&line, paragraph), rows[0].size);
            } else {
                typescript.add_line(&line, &paragraph.place);
            }
        }
    }
    typescript
}

fn cells(line: &str) -> impl Iterator<Item = &str> {
    line.split('\t').filter(|cell| !cell.trim().is_empty())
}

/// The cells of a line. Any beyond the last stop stay with the cell before them.
pub fn at_stops<'a>(line: &str, paragraph: &'a Paragraph) -> Vec<Piece<'a>> {
    let stops =
        std::iter::once(Stop { x: paragraph.indent, align: Align::Left }).chain(paragraph.stops.iter().copied());
    let piece = |(cell, stop): (&str, Stop)| {
        let text = cell.trim().replace('\t', "   ");
        let width = paragraph.width_of(&text);
        let left = stop.x - width * stop.align.share();
        (!text.is_empty()).then_some(Piece { text, left, right: left + width, paragraph })
    };
    line.splitn(paragraph.stops.len() + 1, '\t').zip(stops).filter_map(piece).collect()
}
