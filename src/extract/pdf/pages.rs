//! Each page to a sheet, by the first reader, the second or OCR, with a gap for what none of them can read.

use std::cell::LazyCell;
use std::collections::HashSet;

use hayro_syntax::Pdf;

use super::content::{Marks, Reader};
use super::layout::{Sheet, illegible};
use super::scan::{self, Print, Unread};
use super::second::SecondReader;
use super::triage::{Choice, Triage};
use super::{Error, file, limits, omission, quietly};
use crate::document::{Gap, GapKind, Place};
use crate::extract::{Ocr, Settings};

const SKIPPED: &str = "was passed over as unlikely to change the result; run with --ocr all to read it";

pub struct Page {
    pub sheet: Sheet,
    /// Its tables are worth rebuilding.
    pub matters: bool,
    /// It came with print that there was no text for.
    pub print: Option<Print>,
}

impl Page {
    pub fn is_typed(&self) -> bool {
        self.print.is_none() && !self.sheet.words.is_empty()
    }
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
                pages.check_text_layers(&pdf);
            }
            Err(Error::Invalid) => pages.salvage(second.as_ref().ok_or(Error::Invalid)?)?,
            Err(error) => return Err(error),
        }
        pages.note_omissions();
        Ok(pages)
    }

    fn read_text(&mut self, pdf: &Pdf, second: impl Fn(u32) -> Option<Marks>) -> Result<(), Error> {
        if let missing @ 1.. = file::missing_pages(pdf) {
            self.note_damage(None, format!("the PDF is damaged: {missing} of its pages cannot be found"));
        }
        if file::catalog(pdf).get(b"NeedsRendering") == Some(true) {
            let reason = "the PDF is a dynamic XFA form, whose pages are only a placeholder; print it to a new PDF";
            self.gaps.push(Gap { kind: GapKind::Object, place: Place::default(), reason: reason.into() });
        }
        let mut reader = Reader::new(pdf);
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
        self.pages.push(Page { matters: self.matters(&sheet), print: is_unmapped.then_some(Print::Letters), sheet });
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
        let may_be_stamped = self.pages.iter().all(|page| scan::is_sparse(&page.sheet));
        self.pages
            .iter_mut()
            .for_each(|page| page.print = page.print.or_else(|| Print::of(&page.sheet, may_be_stamped)));
        let (mut triage, mut count) = (Triage::new(&self.pages, self.settings), 0);
        for (number, index) in (1..).zip(0..self.pages.len()) {
            let Some(print) = self.pages[index].print else { continue };
            let choice = triage.choose(&self.pages, index);
            let outcome = match self.settings.ocr {
                _ if choice == Choice::Skip => Err(Unread::Off),
                Ocr::Never => Err(Unread::Off),
                _ if count >= limits::SCANS => Err(Unread::TooMany(limits::SCANS)),
                Ocr::Auto | Ocr::All => {
                    count += 1;
                    scan::read(&pdf.pages()[index], number)
                }
            };
            if matches!(outcome, Ok(_) | Err(Unread::Illegible)) {
                triage.note_seen(choice);
            }
            let (kind, ending) = match outcome {
                Ok(Some(sheet)) => {
                    self.pages[index] = Page { matters: self.matters(&sheet), print: Some(print), sheet };
                    continue;
                }
                // What looked like a scan is a photograph, and any words on it are its captions.
                Ok(None) => continue,
                Err(why) if choice == Choice::Read => (GapKind::Scan, why.to_string()),
                Err(_) => (GapKind::Skipped, SKIPPED.to_owned()),
            };
            let reason = format!("the page has no readable text layer, and {ending}");
            self.gaps.push(Gap { kind, place: Place::on_page(number, None), reason });
        }
    }

    /// The text layer of a scan has no rulings, and may lack some of the print. Finding out costs a rendering.
    fn check_text_layers(&mut self, pdf: &Pdf) {
        let Settings { ocr, page_matters, file_matters, .. } = *self.settings;
        let is_due = file_matters || page_matters.is_none() || ocr == Ocr::All;
        let matters = |index: usize| self.pages[index.saturating_sub(1)..=index].iter().any(|page| page.matters);
        let has_layer = |page: &Page| page.sheet.place.ocr && page.is_typed();
        let wanted: Vec<usize> =
            (0..self.pages.len()).filter(|&index| has_layer(&self.pages[index]) && matters(index)).collect();
        for (count, index) in wanted.into_iter().enumerate() {
            let (page, sheet, number) = (&pdf.pages()[index], &mut self.pages[index].sheet, index as u32 + 1);
            let (kind, reason) = if !is_due || count >= limits::SCANS {
                (GapKind::Skipped, "the page is a scan, of which only its own text layer was read")
            } else if scan::compare_with_layer(page, sheet).unwrap_or(false) {
                continue;
            } else if ocr != Ocr::Never
                && let Ok(Some(recognised)) = scan::read(page, number)
            {
                *sheet = recognised;
                continue;
            } else {
                (
                    GapKind::Object,
                    "the page is a scan, and its text layer lacks some of the print; tesseract can read that",
                )
            };
            self.gaps.push(Gap { kind, place: Place::on_page(number, None), reason: reason.into() });
        }
    }

    /// A page that has a gap as a whole needs none for its lines.
    fn note_omissions(&mut self) {
        let is_whole_page = |gap: &&Gap| matches!(gap.kind, GapKind::Scan | GapKind::Skipped);
        let unread: HashSet<u32> = self.gaps.iter().filter(is_whole_page).filter_map(|gap| gap.place.page).collect();
        for (number, Page { sheet, .. }) in (1..).zip(&mut self.pages).filter(|(number, _)| !unread.contains(number)) {
            let omitted = [illegible::lines(sheet), std::mem::take(&mut sheet.omitted)].concat();
            self.gaps.extend(omission::gaps(number, omitted));
        }
    }
}
