//! The second reader, pdf-extract. It sees no rulings and no page rotation, so it serves only where the first fails.

use lopdf::LoadOptions;
use pdf_extract::{MediaBox, OutputDev, OutputError, Transform};

use super::content::{Glyph, Ink, Marks};
use super::geometry::{Direction, Rect, Span};
use super::{limits, quietly};

pub struct SecondReader(lopdf::Document);

impl SecondReader {
    pub fn open(bytes: &[u8], password: Option<&str>) -> Option<Self> {
        let load = |options| quietly(|| lopdf::Document::load_mem_with_options(bytes, options).ok()).flatten();
        password
            .and_then(|password| load(LoadOptions::with_password(password)))
            .or_else(|| load(LoadOptions::default()))
            .map(Self)
    }

    pub fn page_count(&self) -> usize {
        self.0.page_iter().count()
    }

    pub fn read(&self, page: u32) -> Option<Marks> {
        let mut collector = Collector::default();
        quietly(|| pdf_extract::output_doc_page(&self.0, &mut collector, page))?.ok()?;
        Some(collector.marks)
    }
}

#[derive(Default)]
struct Collector {
    marks: Marks,
    /// The top left corner of the page in user space.
    corner: (f64, f64),
}

impl OutputDev for Collector {
    fn begin_page(&mut self, _: u32, page: &MediaBox, _: Option<(f64, f64, f64, f64)>) -> Result<(), OutputError> {
        self.corner = (page.llx, page.ury);
        self.marks.page = Rect::new(0.0, 0.0, (page.urx - page.llx) as f32, (page.ury - page.lly) as f32);
        Ok(())
    }

    fn output_character(
        &mut self,
        at: &Transform,
        width: f64,
        _: f64,
        size: f64,
        text: &str,
    ) -> Result<(), OutputError> {
        limits::GLYPHS.check(self.marks.glyphs.len()).map_err(|_| std::fmt::Error)?;
        let Some(direction) = Direction::of(at.m11 as f32, -at.m12 as f32) else { return Ok(()) };
        let (left, baseline) =
            direction.point_to_frame((at.m31 - self.corner.0) as f32, (self.corner.1 - at.m32) as f32);
        let (em, size) = ((size * at.m11.hypot(at.m12)) as f32, (size * at.m21.hypot(at.m22)) as f32);
        let share = width as f32 * em / text.chars().count() as f32;
        for (index, character) in text.chars().enumerate() {
            let x = Span::new(left + share * index as f32, left + share * (index + 1) as f32);
            let character = if character.is_control() { char::REPLACEMENT_CHARACTER } else { character };
            if size > 0.5 && (x.length() + baseline + size).is_finite() {
                self.marks.glyphs.push(Glyph {
                    character,
                    x,
                    baseline,
                    size,
                    em,
                    direction,
                    bold: false,
                    ink: Ink::Dark,
                });
            }
        }
        Ok(())
    }

    fn end_page(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn begin_word(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_word(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), OutputError> {
        Ok(())
    }
}
