//! Pages without a text layer: rendered, straightened, and read by tesseract.

mod lines;
mod plus_minus;
mod preview;
mod raster;
mod strips;
mod tesseract;

use std::f64::consts::FRAC_PI_2;
use std::io;

use hayro::kurbo::{Affine, Vec2};
use hayro_syntax::page::Page;

use super::content::Marks;
use super::geometry::{Direction, Rect, Span};
use super::layout::rulings::Rulings;
use super::layout::word::Word;
use super::layout::{Sheet, pictures};
use super::{file, render, tables};
use crate::document::Place;
use preview::Preview;
use raster::Raster;
use tesseract::{Recognised, recognise};

const DPI: f32 = 300.0;
/// Larger pages are rendered at a lower resolution.
const LONGEST_SIDE_IN_POINTS: f32 = 1200.0;
/// Text read the wrong way up scores about 30, and clean print over 90.
const LEGIBLE: f32 = 55.0;
/// A scan may carry this many words of real text, such as a stamp or a page number.
const MOST_STAMPED_WORDS: usize = 30;
/// This many small curved shapes are text that was converted to outlines.
const FEWEST_OUTLINED_LETTERS: usize = 150;

const HOW_TO_INSTALL: &str = if cfg!(windows) {
    "run `winget install UB-Mannheim.TesseractOCR` and add its folder to PATH"
} else if cfg!(target_os = "macos") {
    "run `brew install tesseract`"
} else {
    "install the package tesseract-ocr or tesseract"
};

/// Why a scanned page was not read, as the end of a sentence.
#[derive(Debug, thiserror::Error)]
pub enum Unread {
    #[error("OCR is off; run with --ocr auto to read it")]
    Off,
    #[error("tesseract is not installed; to read it, {HOW_TO_INSTALL}")]
    NotInstalled,
    #[error("scans need the rfaudit command line, with tesseract")]
    NoPrograms,
    #[error("tesseract failed on it: {0}")]
    Failed(io::Error),
    #[error("it cannot be rendered")]
    Unrendered,
    #[error("OCR finds no legible text on it")]
    Illegible,
    #[error("only the first {0} such pages of a file are read by OCR; split the file to read it")]
    TooMany(usize),
}

impl From<io::Error> for Unread {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::NotInstalled,
            io::ErrorKind::Unsupported => Self::NoPrograms,
            _ => Self::Failed(error),
        }
    }
}

/// How a page shows print that it has no text for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Print {
    /// An image of a whole page, and nothing else.
    Sheet,
    /// An image among a few words of text. It may be a photograph.
    Image,
    /// Outlined letters or unmapped glyphs.
    Letters,
}

impl Print {
    /// In a file with little text on any page, `may_be_stamped`, words over the middle of a page-size image are a stamp
    /// or a signature. Elsewhere the image is their background.
    pub fn of(sheet: &Sheet, may_be_stamped: bool) -> Option<Self> {
        let covered = sheet.images.iter().map(|image| image.area()).sum::<f32>() / sheet.page.area();
        let body = sheet.page.y.grown(-0.1 * sheet.page.y.length());
        let is_bare = || !sheet.words.iter().any(|word| body.contains(word.baseline()));
        match sheet.words.len() {
            _ if !is_sparse(sheet) || sheet.place.ocr => None,
            0 if covered > 0.8 => Some(Self::Sheet),
            0 if covered > 0.3 => Some(Self::Image),
            _ if covered > 0.8 && (may_be_stamped || is_bare()) => Some(Self::Image),
            _ if sheet.outlines.len() >= FEWEST_OUTLINED_LETTERS && is_bare() => Some(Self::Letters),
            _ => None,
        }
    }
}

pub fn is_sparse(sheet: &Sheet) -> bool {
    sheet.words.len() <= MOST_STAMPED_WORDS
}

/// Gives a scan that has its own text layer the rulings in its image, on the straightened page as its words are.
///
/// Tells whether the layer has words for all of the print: OCR software often passes over the rows of a ruled table.
pub fn compare_with_layer<'a>(page: &'a Page<'a>, sheet: &mut Sheet) -> Result<bool, Unread> {
    sheet.words.retain_mut(|word| !word.ocr || tesseract::tidied(&word.text).map(|text| word.text = text).is_some());
    let coarse = View::new(page, sheet.frame, 0.0, preview::DPI);
    let mut preview = Preview::new(coarse.render(page)?);
    let view = View::new(page, sheet.frame, preview.skew(), DPI);
    let strokes = lines::take_rulings(&mut view.render(page)?);
    sheet.strokes.extend(strokes.iter().map(|stroke| sheet.frame.to_frame(stroke.transformed(view.to_straight_page))));

    let (body, Rect { x, y }) = (pictures::body(sheet), sheet.page);
    let margins =
        [Span::new(y.start, body.start), Span::new(body.end, y.end)].map(|y| sheet.frame.to_page(Rect { x, y }));
    for known in sheet.words.iter().map(|word| word.shown.grown(0.3 * word.size())).chain(margins) {
        preview.erase(known.transformed(coarse.to_page.inverse()));
    }
    Ok(!preview.has_a_row())
}

fn preview<'a>(page: &'a Page<'a>, direction: Direction) -> Result<Preview, Unread> {
    View::new(page, direction, 0.0, preview::DPI).render(page).map(Preview::new)
}

/// `None` for a photograph or a blank page.
pub fn read<'a>(page: &'a Page<'a>, number: u32) -> Result<Option<Sheet>, Unread> {
    let upright = preview(page, Direction::Right)?;
    let directions = upright.directions();
    if !directions.is_empty() {
        tesseract::probe()?;
    }
    for (attempt, &direction) in directions.iter().enumerate() {
        let is_level = matches!(direction, Direction::Right | Direction::Left);
        let skew = if is_level { upright.skew() } else { preview(page, direction)?.skew() };
        let view = View::new(page, direction, skew, DPI);
        let mut raster = view.render(page)?;
        let strokes = lines::take_rulings(&mut raster);
        // The less likely ways round are tried on a sample first.
        if attempt > 0 && !is_legible(&recognise(&raster.sample(), &[])?) {
            continue;
        }
        let strips = strips::move_out(&mut raster, &cells(&strokes));
        let words = recognise(&raster, &strips)?;
        if is_legible(&words) {
            return Ok(Some(view.sheet(number, words, &strokes)));
        }
    }
    if directions.is_empty() { Ok(None) } else { Err(Unread::Illegible) }
}

fn is_legible(words: &[Recognised]) -> bool {
    words.iter().map(|word| word.confidence).sum::<f32>() > LEGIBLE * words.len() as f32
}

/// The boxes that `strokes` enclose, both in pixels.
fn cells(strokes: &[Rect]) -> Vec<Rect> {
    let to_pixels = Affine::scale(f64::from(DPI) / 72.0);
    let strokes: Vec<Rect> = strokes.iter().map(|stroke| stroke.transformed(to_pixels.inverse())).collect();
    tables::innermost_boxes(&Rulings::new(&strokes)).into_iter().map(|cell| cell.transformed(to_pixels)).collect()
}

/// A page turned and straightened so that text in one direction is level.
struct View {
    page: Rect,
    direction: Direction,
    /// In pixels.
    size: Vec2,
    /// From its pixels to the displayed page, with and without the skew.
    to_page: Affine,
    to_straight_page: Affine,
}

impl View {
    fn new(page: &Page<'_>, direction: Direction, skew: f64, dpi: f32) -> Self {
        let (page, _) = file::displayed(page);
        let scale = f64::from(dpi / 72.0 * (LONGEST_SIDE_IN_POINTS / page.x.length().max(page.y.length())).min(1.0));
        let extent = |rect: Rect| Vec2::new(rect.x.length().into(), rect.y.length().into());
        let size = extent(direction.to_frame(page)) * scale;
        let to_page = |skew: f64| {
            let angle = f64::from(direction as u8) * FRAC_PI_2 + skew;
            Affine::translate(-size / 2.0).then_rotate(angle).then_scale(1.0 / scale).then_translate(extent(page) / 2.0)
        };
        Self { page, direction, size, to_page: to_page(skew), to_straight_page: to_page(0.0) }
    }

    fn render<'a>(&self, page: &'a Page<'a>) -> Result<Raster, Unread> {
        render::pixmap(page, self.to_page.inverse(), self.size)
            .map(|pixmap| Raster::new(&pixmap))
            .ok_or(Unread::Unrendered)
    }

    /// Layout works on the straightened page, while places point at the page as it is.
    fn sheet(&self, number: u32, words: Vec<Recognised>, strokes: &[Rect]) -> Sheet {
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
            Marks { page: self.page, strokes, ..Marks::default() },
        )
    }
}
