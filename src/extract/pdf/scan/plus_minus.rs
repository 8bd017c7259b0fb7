//! The sign ±, which tesseract lacks: it reads `13±1` as `1341`.

use std::ops::Range;

use super::raster::Raster;

/// Pixels darker than this belong to a glyph; a blurred thin stroke is lighter than other ink.
const STROKE: u8 = 165;

/// The columns of each sign in a line of print.
pub fn find(raster: &Raster, columns: Range<usize>, rows: &Range<usize>) -> Vec<Range<usize>> {
    let columns: Vec<usize> = columns.filter(|&x| rows.clone().any(|y| raster.at(x, y) < STROKE)).collect();
    let glyphs = columns.chunk_by(|left, right| left + 1 == *right).map(|glyph| glyph[0]..glyph[0] + glyph.len());
    glyphs.filter(|glyph| is_plus_minus(raster, glyph, rows)).collect()
}

#[derive(PartialEq)]
enum Row {
    Stem,
    Bar,
    Other,
}

/// From the top: a stem in the middle, a bar, the stem again, and another bar.
fn is_plus_minus(raster: &Raster, columns: &Range<usize>, rows: &Range<usize>) -> bool {
    let width = columns.len();
    let row = |y: usize| {
        let ink = || (0..width).filter(move |x| raster.at(columns.start + x, y) < STROKE);
        let (first, last) = (ink().next()?, ink().next_back()?);
        Some(match ink().count() {
            count if 10 * count >= 8 * width => Row::Bar,
            _ if 4 * first >= width && 4 * last < 3 * width => Row::Stem,
            _ => Row::Other,
        })
    };
    let mut shape: Vec<Row> = rows.clone().filter_map(row).collect();
    let height = shape.len();
    shape.retain(|row| *row != Row::Other);
    let is_clean = 4 * shape.len() >= 3 * height;
    shape.dedup();
    is_clean && 10 * width >= 6 * height && shape == [Row::Stem, Row::Bar, Row::Stem, Row::Bar]
}
