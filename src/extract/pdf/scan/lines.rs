//! The rulings of a scanned page. They are erased before OCR, which otherwise loses half the figures of a table.

use std::ops::Range;

use super::raster::{INK, Raster, WHITE};
use crate::extract::pdf::geometry::Rect;

/// Lengths in pixels at 300 dpi. No letter has a horizontal stroke this long, nor a vertical one that long.
const SHORTEST_ACROSS: usize = 75;
const SURELY_A_POST: usize = 130;
/// A shorter vertical line counts if it runs from one horizontal line to another.
const SHORTEST_POST: usize = 36;
/// A line is darker by `CONTRAST` than what lies this far to either side.
const SIDE: usize = 8;
const CONTRAST: u8 = 36;
/// Blur makes a line this much wider than its dark core.
const FRINGE: usize = 2;

/// A run of line pixels within one row or column.
struct Run {
    at: usize,
    along: Range<usize>,
}

/// Finds the rulings, in pixels, and paints them over with the colour beside them.
pub fn take_rulings(raster: &mut Raster) -> Vec<Rect> {
    let across = runs(raster.height, raster.width, SHORTEST_ACROSS, |y, x| raster.at(x, y));
    let mut posts = runs(raster.width, raster.height, SHORTEST_POST, |x, y| raster.at(x, y));
    let meets_line = |x: usize, y: usize| {
        let near = across.iter().skip(across.partition_point(|run| run.at + SIDE < y));
        near.take_while(|run| run.at <= y + SIDE).any(|run| run.along.start <= x + SIDE && x <= run.along.end + SIDE)
    };
    posts.retain(|Run { at, along }| {
        along.len() >= SURELY_A_POST || meets_line(*at, along.start) && meets_line(*at, along.end)
    });

    let (width, height) = (raster.width, raster.height);
    erase(&across, height, &mut raster.pixels, |y, x| y * width + x);
    erase(&posts, width, &mut raster.pixels, |x, y| y * width + x);
    let across = across.iter().map(|run| [run.along.start, run.at, run.along.end, run.at + 1]);
    let posts = posts.iter().map(|run| [run.at, run.along.start, run.at + 1, run.along.end]);
    across
        .chain(posts)
        .map(|[left, top, right, bottom]| Rect::new(left as f32, top as f32, right as f32, bottom as f32))
        .collect()
}

/// Unbroken runs of dark pixels that are thin for most of their length, in order of position.
fn runs(count: usize, length: usize, shortest: usize, pixel: impl Fn(usize, usize) -> u8) -> Vec<Run> {
    let mut runs = Vec::new();
    for at in 0..count {
        let is_thin = |along| {
            let beside = pixel(at.wrapping_sub(SIDE), along).min(pixel(at + SIDE, along));
            beside.saturating_sub(pixel(at, along)) > CONTRAST
        };
        let is_line = |along| pixel(at, along) < WHITE - CONTRAST && (pixel(at, along) < INK || is_thin(along));
        let mut start = 0;
        while start < length {
            let end = (start..length).find(|&along| !is_line(along)).unwrap_or(length);
            if end - start >= shortest && 10 * (start..end).filter(|&along| is_thin(along)).count() >= 7 * (end - start)
            {
                runs.push(Run { at, along: start..end });
            }
            start = end + 1;
        }
    }
    runs
}

fn erase(runs: &[Run], count: usize, pixels: &mut [u8], index: impl Fn(usize, usize) -> usize) {
    for run in runs {
        let around = |distance: usize| [run.at.saturating_sub(distance), (run.at + distance).min(count - 1)];
        let [first, last] = around(FRINGE);
        for along in run.along.clone() {
            let paper = around(SIDE).map(|at| pixels[index(at, along)]).into_iter().max().filter(|&side| side >= INK);
            (first..=last).for_each(|at| pixels[index(at, along)] = paper.unwrap_or(WHITE));
        }
    }
}
