//! Pages without a text layer: rendered, straightened, and read by tesseract.

mod lines;
mod plus_minus;
mod raster;
mod strips;
mod tesseract;

use std::f64::consts::FRAC_PI_2;
use std::io;

use hayro::kurbo::{self, Affine};
use hayro_syntax::page::Page;

use super::content::Marks;
use super::geometry::{Direction, Rect};
use super::layout::Sheet;
use super::layout::rulings::Rulings;
use super::layout::word::Word;
use super::{render, tables};
use crate::document::Place;
use raster::Raster;
use strips::Strip;
use tesseract::Recognised;

const DPI: f32 = 300.0;
/// Larger pages are rendered at a lower resolution.
const LONGEST_SIDE: f32 = 5000.0;
/// Text read the wrong way up scores about 30, and clean print over 90.
const LEGIBLE: f32 = 55.0;
/// A scan may carry this many words of real text, such as a stamp or a page number.
const MOST_STAMPED_WORDS: usize = 30;
/// This many small curved shapes are text that was converted to outlines.
const FEWEST_OUTLINED_LETTERS: usize = 150;

/// Why a scanned page was not read, as the end of a sentence.
#[derive(Debug, thiserror::Error)]
pub enum Unread {
    #[error("OCR is off; run with --ocr auto to read it")]
    Off,
    #[error("tesseract is not installed; install it with `apt-get install tesseract-ocr` to read it")]
    NotInstalled,
    #[error("tesseract failed on it: {0}")]
    Failed(io::Error),
    #[error("it cannot be rendered")]
    Unrendered,
    #[error("OCR finds no legible text on it")]
    Illegible,
    #[error("only the first {0} such pages of a file are read by OCR; split the file to read it")]
    TooMany(usize),
}

/// Whether a page shows print that it has no text for.
pub fn is_needed(sheet: &Sheet) -> bool {
    let covered = sheet.images.iter().map(|image| image.area()).sum::<f32>() / sheet.page.area();
    let body = sheet.page.y.grown(-0.1 * sheet.page.y.length());
    let is_bare =
        sheet.words.len() <= MOST_STAMPED_WORDS && !sheet.words.iter().any(|word| body.contains(word.baseline()));
    let least_covered = if sheet.words.is_empty() { 0.3 } else { 0.8 };
    is_bare && (covered > least_covered || sheet.outlines.len() >= FEWEST_OUTLINED_LETTERS)
}

/// `None` for a photograph or a blank page.
pub fn read<'a>(page: &'a Page<'a>, number: u32) -> Result<Option<Sheet>, Unread> {
    let (width, height) = page.render_dimensions();
    let (area, scale) = (Rect::new(0.0, 0.0, width, height), (DPI / 72.0).min(LONGEST_SIDE / width.max(height)));
    let raster = Raster::new(&render::pixmap(page, area.into(), scale).ok_or(Unread::Unrendered)?);
    if !raster.looks_like_print() {
        return Ok(None);
    }
    for direction in [Direction::Right, Direction::Up, Direction::Down, Direction::Left] {
        let mut view = View::new(&raster, direction, scale);
        let strokes = lines::take_rulings(&mut view.raster);
        // Most pages are upright. The other ways round are tried on a sample first.
        if direction != Direction::Right && !is_legible(&recognise(&view.raster.sample(), &[])?) {
            continue;
        }
        let strips = strips::move_out(&mut view.raster, &cells(&strokes, scale));
        let words = recognise(&view.raster, &strips)?;
        if words.is_empty() {
            return Ok(None);
        }
        if is_legible(&words) {
            return Ok(Some(view.sheet(number, area, words, &strokes)));
        }
    }
    Err(Unread::Illegible)
}

fn recognise(raster: &Raster, strips: &[Strip]) -> Result<Vec<Recognised>, Unread> {
    tesseract::recognise(raster, strips).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Unread::NotInstalled,
        _ => Unread::Failed(error),
    })
}

fn is_legible(words: &[Recognised]) -> bool {
    words.iter().map(|word| word.confidence).sum::<f32>() > LEGIBLE * words.len() as f32
}

/// The boxes that `strokes` enclose, both in pixels.
fn cells(strokes: &[Rect], scale: f32) -> Vec<Rect> {
    let to_pixels = Affine::scale(scale.into());
    let strokes: Vec<Rect> = strokes.iter().map(|stroke| stroke.transformed(to_pixels.inverse())).collect();
    tables::innermost_boxes(&Rulings::new(&strokes)).into_iter().map(|cell| cell.transformed(to_pixels)).collect()
}

/// A page turned and straightened so that text in one direction is level.
struct View {
    raster: Raster,
    direction: Direction,
    /// From its pixels to the displayed page, with and without the skew.
    to_page: Affine,
    to_straight_page: Affine,
}

impl View {
    fn new(page: &Raster, direction: Direction, scale: f32) -> Self {
        let quarter_turns = direction as u8;
        let (width, height) =
            if quarter_turns.is_multiple_of(2) { (page.width, page.height) } else { (page.height, page.width) };
        let middle = |width: usize, height: usize| kurbo::Vec2::new(width as f64, height as f64) / 2.0;
        let turn = |angle: f64| {
            Affine::rotate(f64::from(quarter_turns) * FRAC_PI_2 + angle)
                .pre_translate(-middle(width, height))
                .then_translate(middle(page.width, page.height))
        };
        let skew = page.resampled(width, height, turn(0.0)).skew().atan();
        let in_points = |transform: Affine| transform.then_scale(1.0 / f64::from(scale));
        Self {
            raster: page.resampled(width, height, turn(skew)),
            direction,
            to_page: in_points(turn(skew)),
            to_straight_page: in_points(turn(0.0)),
        }
    }

    /// Layout works on the straightened page, while places point at the page as it is.
    fn sheet(&self, number: u32, page: Rect, words: Vec<Recognised>, strokes: &[Rect]) -> Sheet {
        let word = |Recognised { text, rect, .. }| Word {
            text,
            rect: self.direction.to_frame(rect.transformed(self.to_straight_page)),
            shown: rect.transformed(self.to_page),
            direction: self.direction,
            spaced: true,
            ..Word::default()
        };
        let strokes = strokes.iter().map(|stroke| stroke.transformed(self.to_straight_page)).collect();
        let place = Place { ocr: true, ..Place::on_page(number, None) };
        Sheet::in_frame(
            place,
            self.direction,
            words.into_iter().map(word).collect(),
            Marks { page, strokes, ..Marks::default() },
        )
    }
}
