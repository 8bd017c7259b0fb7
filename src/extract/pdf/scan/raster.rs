//! A page as grey pixels.

use hayro::kurbo::{Affine, Point};
use hayro::vello_cpu::Pixmap;

pub const WHITE: u8 = 255;
/// Pixels darker than this are ink.
pub const INK: u8 = 128;

pub struct Raster {
    pub width: usize,
    pub height: usize,
    /// Row by row.
    pub pixels: Vec<u8>,
}

impl Raster {
    pub fn new(pixmap: &Pixmap) -> Self {
        let grey = |[red, green, blue]: [u8; 3]| {
            ((77 * u32::from(red) + 150 * u32::from(green) + 29 * u32::from(blue)) >> 8) as u8
        };
        let pixels = pixmap.data().iter().map(|pixel| grey([pixel.r, pixel.g, pixel.b])).collect();
        Self { width: pixmap.width().into(), height: pixmap.height().into(), pixels }
    }

    /// White outside the raster.
    pub fn at(&self, x: usize, y: usize) -> u8 {
        if x < self.width && y < self.height { self.pixels[y * self.width + x] } else { WHITE }
    }

    pub fn row(&self, y: usize) -> &[u8] {
        &self.pixels[y * self.width..][..self.width]
    }

    pub fn row_mut(&mut self, y: usize) -> &mut [u8] {
        &mut self.pixels[y * self.width..][..self.width]
    }

    /// Adds white rows at the bottom.
    pub fn grow(&mut self, rows: usize) {
        self.height += rows;
        self.pixels.resize(self.width * self.height, WHITE);
    }

    /// The eighth of the page with the most ink.
    pub fn sample(&self) -> Self {
        let height = self.height.div_ceil(8);
        let ink = |band: &&[u8]| band.iter().filter(|&&pixel| pixel < INK).count();
        let pixels = self.pixels.chunks_exact(self.width * height).max_by_key(ink).unwrap_or(&self.pixels).to_vec();
        Self { width: self.width, height: pixels.len() / self.width, pixels }
    }

    /// Print is a little ink on much paper. A photograph has large areas of middle grey.
    pub fn looks_like_print(&self) -> bool {
        let mut histogram = [0usize; 256];
        self.pixels.iter().step_by(7).for_each(|&pixel| histogram[usize::from(pixel)] += 1);
        let share = |levels: &[usize]| levels.iter().sum::<usize>() as f32 / histogram.iter().sum::<usize>() as f32;
        share(&histogram[160..]) > 0.75 && share(&histogram[..160]) > 0.0002
    }

    /// The slope of the lines of print: the one along which ink piles up most sharply.
    pub fn skew(&self) -> f64 {
        const STEP: f64 = 0.001;
        const STEEPEST: i32 = 60;
        let sampled = (0..self.height).flat_map(|y| (0..self.width).step_by(8).map(move |x| (x, y)));
        let ink: Vec<(usize, usize)> = sampled.filter(|&(x, y)| self.at(x, y) < INK).collect();
        let sharpness = |&steps: &i32| {
            let mut rows = vec![0u64; self.height];
            for &(x, y) in &ink {
                let row = y as f64 - (x as f64 - self.width as f64 / 2.0) * f64::from(steps) * STEP;
                rows[(row as usize).min(self.height - 1)] += 1;
            }
            (rows.iter().map(|count| count * count).sum::<u64>(), -steps.abs())
        };
        f64::from((-STEEPEST..=STEEPEST).max_by_key(sharpness).unwrap_or(0)) * STEP
    }

    /// A raster of the given size, each pixel taken from where `source` maps it.
    pub fn resampled(&self, width: usize, height: usize, source: Affine) -> Self {
        let pixel = |(x, y): (usize, usize)| {
            let point = source * Point::new(x as f64 + 0.5, y as f64 + 0.5);
            let (x, y) = (point.x - 0.5, point.y - 0.5);
            if x < 0.0 || y < 0.0 {
                return WHITE;
            }
            let (left, top) = (x as usize, y as usize);
            let mix = |a: f64, b: f64, share: f64| a + (b - a) * share;
            let row = |top| mix(self.at(left, top).into(), self.at(left + 1, top).into(), x - left as f64);
            (mix(row(top), row(top + 1), y - top as f64) + 0.5) as u8
        };
        let pixels = (0..height).flat_map(|y| (0..width).map(move |x| (x, y))).map(pixel).collect();
        Self { width, height, pixels }
    }

    pub fn to_pgm(&self) -> Vec<u8> {
        [format!("P5\n{} {}\n255\n", self.width, self.height).as_bytes(), &self.pixels].concat()
    }
}
