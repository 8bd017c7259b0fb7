//! Which pages go to OCR. It takes seconds a page, so it is spent only where it can change the result.

use super::pages::Page;
use super::scan::Print;
use crate::extract::{Ocr, Settings};

/// With fewer pages of text, the text layer cannot tell what a file is about.
const TYPED_PAGES: usize = 3;
/// A report names its subject on its cover, or at the latest in its contents.
const LOOKS: usize = 3;
/// The product is described within this many pages before the calculation.
const LEAD_IN: usize = 3;
/// A page of no more words may be the title of an annex.
const DIVIDER_WORDS: usize = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// The page must be read, and it is a fault if it cannot be.
    Read,
    /// It is read in case another document starts there.
    Look,
    Skip,
}

#[derive(Debug, Clone, Copy)]
enum Plan {
    Everything,
    /// Read the first pages, and go on only if one of them matters.
    Scanned,
    /// Read what carries on from a page that matters, and garbled text that leads up to one.
    Wanted,
    /// The text is about something else. Look at the first page of each scan that is bound in, and go on if it matters.
    Unrelated,
    /// The text has much to say on the subject, so the scans are its certificates and plots.
    Nothing,
}

pub struct Triage {
    plan: Plan,
    is_mostly_scanned: bool,
    looks: usize,
}

impl Triage {
    pub fn new(pages: &[Page], settings: &Settings<'_>) -> Self {
        let count = |test: fn(&Page) -> bool| pages.iter().filter(|page| test(page)).count();
        let typed = count(Page::is_typed);
        let is_mostly_scanned = count(|page| page.print.is_some()) >= typed;
        let starts_scanned = pages.first().is_some_and(|first| first.print.is_some());
        let plan = if settings.page_matters.is_none() || settings.ocr == Ocr::All {
            Plan::Everything
        } else if typed < TYPED_PAGES || is_mostly_scanned && starts_scanned {
            Plan::Scanned
        } else if settings.file_matters {
            Plan::Wanted
        } else if 3 * count(|page| page.matters) < typed + TYPED_PAGES {
            Plan::Unrelated
        } else {
            Plan::Nothing
        };
        Self { plan, is_mostly_scanned, looks: 0 }
    }

    /// Pages are put in order, each after those before it have been read.
    pub fn choose(&self, pages: &[Page], index: usize) -> Choice {
        let (print, before) = (pages[index].print, &pages[..index]);
        let following = &pages[index..pages.len().min(index + 1 + LEAD_IN)];
        let may_look = self.looks < LOOKS;
        let last_typed = before.iter().rposition(Page::is_typed);
        let any_matters = |pages: &[Page]| pages.iter().any(|page| page.matters);
        match self.plan {
            Plan::Everything => Choice::Read,
            Plan::Scanned if may_look || any_matters(pages) => Choice::Read,
            Plan::Wanted if any_matters(&before[last_typed.unwrap_or(0)..]) => Choice::Read,
            Plan::Wanted if print == Some(Print::Letters) && any_matters(following) => Choice::Read,
            Plan::Unrelated if any_matters(&before[last_typed.map_or(0, |typed| typed + 1)..]) => Choice::Read,
            Plan::Wanted | Plan::Unrelated if may_look && self.opens_document(pages, index) => Choice::Look,
            _ => Choice::Skip,
        }
    }

    /// Counts a page that was seen, whatever it held.
    pub fn note_seen(&mut self, choice: Choice) {
        self.looks += usize::from(choice == Choice::Look || matches!(self.plan, Plan::Scanned));
    }

    /// Whether a page is the first of a scan that was bound in as it came, or that a title page announces. The
    /// photographs and plots of a report have its running header, and one image in front of the text is its cover.
    fn opens_document(&self, pages: &[Page], index: usize) -> bool {
        let is_bare = pages[index].print == Some(Print::Sheet);
        let Some(previous) = pages[..index].last() else {
            return is_bare && pages.get(1).is_some_and(|next| next.print.is_some());
        };
        let is_announced = previous.matters && previous.sheet.words.len() <= DIVIDER_WORDS;
        previous.print.is_none()
            && (is_bare || pages[index].print == Some(Print::Image) && (is_announced || self.is_mostly_scanned))
    }
}
