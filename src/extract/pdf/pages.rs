//! Each page to a sheet, by the first reader, the second or OCR, with a gap for what none of them can read.

use std::cell::LazyCell;

use hayro_syntax::Pdf;

use super::content::{Marks, Reader};
use super::layout::Sheet;
use super::scan::{self, Unread};
use super::second::SecondReader;
use super::{Error, file, limits, quietly};
use crate::document::{Gap, GapKind, Place};
use crate::extract::{Ocr, Settings};

/// A file with this many pages of text, and fewer scans, is a typed report.
const TYPED_PAGES: usize = 3;

pub struct Page {
    pub sheet: Sheet,
    /// Its tables are worth rebuilding.
    pub matters: bool,
    /// It shows print that there is no text for.
    needs_ocr: bool,
}

pub struct Pages<'s> {
    pub pages: Vec<Page>,
    pub gaps: Vec<Gap>,
    settings: &'s Settings<'s>,
    marks: usize,
}

impl<'s> Pages<'s> {
    pub fn new(settings: &'s Settings<'s>) -> Self {
        Self { pages: Vec::new(), gaps: Vec::new(), settings, marks: 0 }
    }

    pub fn read(bytes: &[u8], settings: &'s Settings<'s>) -> Result<Self, Error> {
        let mut pages = Self::new(settings);
        if file::is_cut_short(bytes) {
            pages.note_damage(None, "the PDF is cut short, so pages or parts of them may be missing".into());
        }
        let second = LazyCell::new(|| SecondReader::open(bytes, settings.password));
        match file::open(bytes, settings.password) {
            Ok(pdf) => {
                pages.read_text(&pdf, |number| second.as_ref()?.read(number))?;
                pages.read_scans(&pdf);
            }
            Err(Error::Invalid) => pages.salvage(second.as_ref().ok_or(Error::Invalid)?)?,
            Err(error) => return Err(error),
        }
        Ok(pages)
    }

    fn read_text(&mut self, pdf: &Pdf, second: impl Fn(u32) -> Option<Marks>) -> Result<(), Error> {
        if let missing @ 1.. = file::missing_pages(pdf) {
            self.note_damage(None, format!("the PDF is damaged: {missing} of its pages cannot be found"));
        }
        let mut reader = Reader::new();
        for (number, page) in (1..).zip(pdf.pages().iter()) {
            let mut marks = quietly(|| reader.read(page)).unwrap_or_else(|| Ok(Marks::lost()))?;
            if (marks.is_unmapped() || marks.damaged && marks.glyphs.is_empty())
                && let Some(other) = second(number).filter(|other| 2 * other.letters() > marks.glyphs.len())
            {
                marks = Marks { damaged: marks.damaged, ..other };
            }
            self.push(number, marks)?;
        }
        Ok(())
    }

    /// Takes what the second reader finds in a file that the first cannot open.
    pub fn salvage(&mut self, second: &SecondReader) -> Result<(), Error> {
        limits::PAGES.check(second.page_count())?;
        self.note_damage(None, "the PDF is damaged, and only its text could be read".into());
        for number in 1..=second.page_count() as u32 {
            self.push(number, second.read(number).unwrap_or_else(Marks::lost))?;
        }
        if self.marks == 0 { Err(Error::Invalid) } else { Ok(()) }
    }

    fn push(&mut self, number: u32, marks: Marks) -> Result<(), Error> {
        if marks.damaged {
            self.note_damage(Some(number), "the page is damaged, and part of it could not be read".into());
        }
        let is_unmapped = marks.is_unmapped();
        let sheet = Sheet::new(number, marks);
        self.marks +=
            sheet.words.len() + sheet.strokes.len() + sheet.upstrokes.len() + sheet.outlines.len() + sheet.images.len();
        limits::MARKS.check(self.marks)?;
        let needs_ocr = is_unmapped || scan::is_needed(&sheet);
        self.pages.push(Page { matters: self.matters(&sheet), needs_ocr, sheet });
        Ok(())
    }

    fn matters(&self, sheet: &Sheet) -> bool {
        self.settings.page_matters.is_none_or(|matters| matters(&sheet.plain_text()))
    }

    fn note_damage(&mut self, page: Option<u32>, what: String) {
        let place = page.map(|page| Place::on_page(page, None)).unwrap_or_default();
        self.gaps.push(Gap { kind: GapKind::Damage, place, reason: format!("{what}; get a sound copy of the file") });
    }

    fn read_scans(&mut self, pdf: &Pdf) {
        for (count, index) in self.scans_worth_reading().into_iter().enumerate() {
            let number = index as u32 + 1;
            let outcome = match self.settings.ocr {
                Ocr::Never => Err(Unread::Off),
                Ocr::Auto if count >= limits::SCANS => Err(Unread::TooMany(limits::SCANS)),
                Ocr::Auto => scan::read(&pdf.pages()[index], number),
            };
            match outcome {
                Ok(Some(sheet)) => self.pages[index] = Page { matters: self.matters(&sheet), needs_ocr: false, sheet },
                Ok(None) => {}
                Err(why) => {
                    let reason = format!("the page has no readable text layer, and {why}");
                    self.gaps.push(Gap { kind: GapKind::Scan, place: Place::on_page(number, None), reason });
                }
            }
        }
    }

    /// OCR takes seconds a page. The scans before and after a typed report are its signed cover and its attachments,
    /// so only those that interrupt text that matters are read, unless every page is wanted.
    fn scans_worth_reading(&self) -> Vec<usize> {
        let indices = 0..self.pages.len();
        let mut scans: Vec<usize> = indices.clone().filter(|&index| self.pages[index].needs_ocr).collect();
        let has_text = |page: &Page| !page.needs_ocr && !page.sheet.words.is_empty();
        let typed: Vec<usize> = indices.filter(|&index| has_text(&self.pages[index])).collect();
        if self.settings.page_matters.is_none() || scans.len() >= typed.len() {
            return scans;
        }
        let matters = |index: &usize| self.pages[*index].matters;
        scans.retain(|&scan| {
            let (before, after) = typed.split_at(typed.partition_point(|&index| index < scan));
            let interrupts = before.last().is_some_and(matters) && !after.is_empty();
            interrupts || typed.len() < TYPED_PAGES && typed.iter().any(matters)
        });
        scans
    }
}
