//! Sets the lines of a table's cells one after another under the page, on white, for OCR to read as plain lines.
//!
//! tesseract follows baselines across a whole page, and garbles cells whose lines are not level with their neighbours'.

use std::ops::Range;

use hayro::kurbo::Affine;

use super::plus_minus;
use super::raster::{Raster, WHITE};
use crate::extract::pdf::geometry::Rect;

/// Lengths in pixels at 300 dpi.
const INSET: usize = 3;
/// With less between cells, tesseract runs them together and drops their decimal points.
const SPACING: usize = 150;
const PITCH: usize = 120;
const MARGIN: usize = 20;
const TALLEST_LINE: usize = 80;
/// A band this low is a dash if it is wider than that, and otherwise a speck or the dot of an i.
const SPECK: usize = 9;
/// A pixel is ink if it differs by this much from its cell's background.
const CONTRAST: u8 = 70;

/// One line of a cell, or a part of one.
pub struct Strip {
    /// Where it was on the page.
    source: Rect,
    /// Where it is now.
    pub target: Rect,
    /// The ± that follows it on the page.
    pub sign: Option<Rect>,
}

impl Strip {
    pub fn put_back(&self, rect: Rect) -> Rect {
        let offset = (
            f64::from(self.source.x.start - self.target.x.start),
            f64::from(self.source.y.start - self.target.y.start),
        );
        rect.intersection(self.target).transformed(Affine::translate(offset))
    }
}

pub fn move_out(raster: &mut Raster, cells: &[Rect]) -> Vec<Strip> {
    let (mut strips, mut left) = (Vec::new(), raster.width);
    for &cell in cells {
        let patch = Patch::cut(raster, cell);
        for Piece { columns, rows, sign } in patch.pieces() {
            if left + columns.len() + MARGIN > raster.width {
                left = MARGIN.min(raster.width - columns.len());
                raster.grow(PITCH);
            }
            let top = raster.height - MARGIN - rows.len();
            for (y, row) in (top..).zip(rows.clone()) {
                raster.row_mut(y)[left..][..columns.len()].copy_from_slice(&patch.raster.row(row)[columns.clone()]);
            }
            let rect = |x: usize, y: usize, width: usize| {
                Rect::new(x as f32, y as f32, (x + width) as f32, (y + rows.len()) as f32)
            };
            let on_page =
                |columns: Range<usize>| rect(patch.left + columns.start, patch.top + rows.start, columns.len());
            let target = rect(left, top, columns.len());
            left += columns.len() + SPACING;
            strips.push(Strip { source: on_page(columns), target, sign: sign.map(on_page) });
        }
    }
    strips
}

/// A line of a patch, or the part of it up to the columns of a ± `sign`.
struct Piece {
    columns: Range<usize>,
    rows: Range<usize>,
    sign: Option<Range<usize>>,
}

/// The inside of a cell, as dark print on white whatever its shading.
struct Patch {
    left: usize,
    top: usize,
    raster: Raster,
}

impl Patch {
    /// Leaves the cell blank.
    fn cut(page: &mut Raster, cell: Rect) -> Self {
        let clamped = |start: f32, end: f32, most: usize| (start as usize).min(most)..(end as usize + 1).min(most);
        let (columns, rows) =
            (clamped(cell.x.start, cell.x.end, page.width), clamped(cell.y.start, cell.y.end, page.height));
        let inside = |range: &Range<usize>| {
            (range.start + INSET).min(range.end)
                ..range.end.saturating_sub(INSET).max((range.start + INSET).min(range.end))
        };
        let (inner_columns, inner_rows) = (inside(&columns), inside(&rows));
        let mut pixels: Vec<u8> =
            inner_rows.clone().flat_map(|y| page.row(y)[inner_columns.clone()].to_vec()).collect();
        rows.for_each(|y| page.row_mut(y)[columns.clone()].fill(WHITE));

        let mut levels = pixels.clone();
        levels.sort_unstable();
        let background = levels.get(levels.len() / 2).copied().unwrap_or(WHITE);
        let is_reversed = background < 150 && levels.last().is_some_and(|&lightest| lightest - background > background);
        let as_dark = |pixel: u8| u32::from(if is_reversed { WHITE - pixel } else { pixel });
        pixels
            .iter_mut()
            .for_each(|pixel| *pixel = (as_dark(*pixel) * 255 / as_dark(background).max(1)).min(255) as u8);
        let raster = Raster { width: inner_columns.len(), height: inner_rows.len(), pixels };
        Self { left: inner_columns.start, top: inner_rows.start, raster }
    }

    fn pieces(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for (mut columns, rows) in self.lines() {
            for sign in plus_minus::find(&self.raster, columns.clone(), &rows) {
                let before = columns.start..sign.start.saturating_sub(1).max(columns.start);
                columns.start = (sign.end + 1).min(columns.end);
                pieces.push(Piece { columns: before, rows: rows.clone(), sign: Some(sign) });
            }
            pieces.push(Piece { columns, rows, sign: None });
        }
        pieces
    }

    /// The columns and rows of each line of print.
    fn lines(&self) -> Vec<(Range<usize>, Range<usize>)> {
        let is_ink = |pixel: &u8| *pixel < WHITE - CONTRAST;
        let ink: Vec<usize> =
            (0..self.raster.height).map(|y| self.raster.row(y).iter().filter(|pixel| is_ink(pixel)).count()).collect();
        let with_columns = |rows: Range<usize>| {
            let has_ink = |&x: &usize| rows.clone().any(|y| is_ink(&self.raster.at(x, y)));
            let columns = (0..self.raster.width).find(has_ink)?..(0..self.raster.width).rfind(has_ink)? + 1;
            let is_at_edge = rows.start == 0 || rows.end == self.raster.height;
            (rows.len() > SPECK || columns.len() > SPECK && !is_at_edge).then_some((columns, rows))
        };
        bands(&ink).into_iter().filter_map(with_columns).collect()
    }
}

/// Runs of rows with ink. Dots and accents join their line, and lines that touch are parted where the ink is least.
fn bands(ink: &[usize]) -> Vec<Range<usize>> {
    let mut bands: Vec<Range<usize>> = Vec::new();
    let mut start = 0;
    for run in ink.chunk_by(|a, b| (*a > 0) == (*b > 0)) {
        let mut rows = start..start + run.len();
        start = rows.end;
        if run[0] == 0 {
            continue;
        }
        if let Some(dot) = bands.pop_if(|above| above.len() <= SPECK && rows.start - above.end <= SPECK / 2) {
            rows.start = dot.start;
        }
        while rows.len() > TALLEST_LINE
            && let Some(cut) =
                (rows.start + TALLEST_LINE / 3..rows.start + 3 * TALLEST_LINE / 4).min_by_key(|&y| ink[y])
        {
            bands.push(rows.start..cut);
            rows.start = cut;
        }
        bands.push(rows);
    }
    bands
}
