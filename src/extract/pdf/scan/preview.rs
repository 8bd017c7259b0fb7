//! What a coarse rendering tells before OCR is paid for: whether a page is print, which way it runs, and its skew.

use super::raster::{Raster, WHITE};
use crate::extract::pdf::geometry::{Direction, Rect, Span};
use crate::extract::pdf::skew;

pub const DPI: f32 = 100.0;
/// The page is looked at in columns this many pixels wide, in which skew and table cells hardly show.
const COLUMN: usize = 60;
/// The height in pixels of a line of print, from 6 to 20 points.
const LINE_HEIGHTS: std::ops::RangeInclusive<usize> = 4..=20;
/// A line of prose is about ten pieces. This many are print whatever else the page shows.
const PLENTY: usize = 150;
/// As many make a row of a table, or a short line.
const FEWEST: usize = 4;

pub struct Preview {
    raster: Raster,
    /// Pixels darker than this are ink.
    threshold: u8,
}

/// The pieces of lines of print in one direction, and their ink.
#[derive(Default)]
struct Print {
    pieces: usize,
    ink: usize,
}

impl Preview {
    pub fn new(raster: Raster) -> Self {
        let mut levels: Vec<u8> = raster.pixels.iter().step_by(53).copied().collect();
        levels.sort_unstable();
        let paper = levels.get(levels.len() * 3 / 4).copied().unwrap_or(0);
        Self { raster, threshold: paper.saturating_sub(75) }
    }

    /// The directions in which its print may run, the likeliest first. None for a photograph or a blank page.
    pub fn directions(&self) -> &'static [Direction] {
        let Raster { width, height, .. } = self.raster;
        let all_ink = self.raster.pixels.iter().filter(|&&pixel| pixel < self.threshold).count();
        if all_ink == 0 {
            return &[];
        }
        let level = print(width, height, |x, y| self.is_ink(x, y));
        let upright = print(height, width, |y, x| self.is_ink(x, y));
        let is_enough = |print: &Print| print.pieces >= PLENTY || print.pieces >= FEWEST && 4 * print.ink >= all_ink;
        match (is_enough(&level), is_enough(&upright)) {
            (false, false) => &[],
            (_, true) if upright.ink > level.ink => &[Direction::Up, Direction::Down, Direction::Right],
            _ => &[Direction::Right, Direction::Left],
        }
    }

    /// Whether there is level print, whatever else the page shows.
    pub fn has_a_row(&self) -> bool {
        print(self.raster.width, self.raster.height, |x, y| self.is_ink(x, y)).pieces >= FEWEST
    }

    /// Paints a box of pixels white.
    pub fn erase(&mut self, Rect { x, y }: Rect) {
        let clamped = |span: Span, most: usize| (span.start as usize).min(most)..(span.end.ceil() as usize).min(most);
        let columns = clamped(x, self.raster.width);
        clamped(y, self.raster.height).for_each(|row| self.raster.row_mut(row)[columns.clone()].fill(WHITE));
    }

    /// The angle of the lines of print.
    pub fn skew(&self) -> f64 {
        let Raster { width, height, .. } = self.raster;
        let sampled = (0..height).flat_map(|y| (0..width).step_by(3).map(move |x| (x, y)));
        let ink: Vec<_> = sampled.filter(|&(x, y)| self.is_ink(x, y)).map(|(x, y)| (x as f32, y as f32)).collect();
        skew::slope(&ink).atan().into()
    }

    fn is_ink(&self, x: usize, y: usize) -> bool {
        self.raster.at(x, y) < self.threshold
    }
}

/// A piece of a line is a few rows that each cross several strokes, with much paper between them.
fn print(width: usize, height: usize, is_ink: impl Fn(usize, usize) -> bool) -> Print {
    let mut print = Print::default();
    for left in (0..width).step_by(COLUMN) {
        let row = |y: usize| {
            let ink = (left..left + COLUMN).filter(|&x| is_ink(x, y));
            (ink.clone().filter(|&x| !is_ink(x + 1, y)).count() >= 3, ink.count())
        };
        let rows: Vec<(bool, usize)> = (0..height).map(row).collect();
        for band in rows.chunk_by(|above, below| above.0 == below.0).filter(|band| band[0].0) {
            let ink: usize = band.iter().map(|row| row.1).sum();
            if LINE_HEIGHTS.contains(&band.len()) && 5 * ink < 3 * COLUMN * band.len() {
                print = Print { pieces: print.pieces + 1, ink: print.ink + ink };
            }
        }
    }
    print
}
