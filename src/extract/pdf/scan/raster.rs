//! A page as grey pixels.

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

    pub fn to_pgm(&self) -> Vec<u8> {
        [format!("P5\n{} {}\n255\n", self.width, self.height).as_bytes(), &self.pixels].concat()
    }
}
