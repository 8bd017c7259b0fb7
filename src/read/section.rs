//! Finds the reports in a file, and the part of each that is about RF exposure.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use regex::Regex;

use super::lex::{Comma, Lexer, Tokens};
use crate::document::{Block, Document, Text};
use crate::rules::{Cue, Cues, Rules, Stems};

/// The first pages of a report describe the product, whatever else it is about.
const FRONT_PAGES: usize = 12;
/// A report with the words of a SAR measurement on so many pages is one.
const MEASUREMENT_PAGES: usize = 5;

/// The blocks of one report that are read.
#[derive(Debug, Default)]
pub struct Section<'d> {
    /// Each with whether it is background: the front of a report that is about something else.
    blocks: Vec<(&'d Block, bool)>,
    pub title: Title,
}

/// Where a report names exposure as its subject.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Title {
    #[default]
    None,
    /// At its start.
    Cover,
    /// Over one of its parts.
    Inside,
    /// Its cover calls it a grant, a certificate, a datasheet or the like.
    OtherKind,
}

/// The blocks of one page. A file without pages is one.
struct Page<'d> {
    blocks: &'d [Block],
    /// In lower case.
    text: String,
}

impl<'d> Section<'d> {
    pub fn blocks(&self) -> impl Iterator<Item = (&'d Block, bool)> {
        self.blocks.iter().copied()
    }

    pub fn holds_page(&self, number: Option<u32>) -> bool {
        number.is_none() || self.blocks().any(|(block, _)| page(block) == number)
    }

    pub fn has_page(&self, number: Option<u32>) -> bool {
        let mut pages = self.blocks().filter(|(_, is_background)| !is_background).filter_map(|(block, _)| page(block));
        let (Some(number), Some(first)) = (number, pages.next()) else { return true };
        // A page that could not be read has no blocks, and may be the next of the section.
        (first.saturating_sub(1)..=pages.last().unwrap_or(first) + 1).contains(&number)
    }
}

/// Whether the tables of a page are worth rebuilding.
pub fn page_matters(text: &str, rules: &Rules) -> bool {
    let (text, stems) = (text.to_ascii_lowercase(), &rules.evidence().section);
    is_about_exposure(&text, stems) || has_any(&text, &stems.input_stems)
}

fn has_any(lower_case: &str, stems: &[String]) -> bool {
    stems.iter().any(|stem| memchr::memmem::find(lower_case.as_bytes(), stem.as_bytes()).is_some())
}

fn is_about_exposure(lower_case: &str, stems: &Stems) -> bool {
    let is_word = |acronym: &String| {
        let is_letter = |index: usize| lower_case.as_bytes().get(index).is_some_and(u8::is_ascii_alphabetic);
        let mut starts = memchr::memmem::find_iter(lower_case.as_bytes(), acronym.as_bytes());
        starts.any(|start| !is_letter(start.wrapping_sub(1)) && !is_letter(start + acronym.len()))
    };
    has_any(lower_case, &stems.stems) || stems.acronyms.iter().any(is_word)
}

/// A section for each report in the file that speaks of exposure.
pub fn sections<'d>(document: &'d Document, rules: &Rules) -> Vec<Section<'d>> {
    let pages = pages(document);
    let reports = pages.chunk_by(|last, next| !starts_report(last, next));
    let mut sections: Vec<Section<'d>> = Vec::new();
    for section in reports.filter_map(|pages| section_of(pages, rules)) {
        match sections.last_mut() {
            // A cover letter or an annex with page numbers of its own goes with its report.
            Some(last) if section.title != Title::Cover && last.blocks.len() < section.blocks.len() / 4 => {
                last.blocks.extend(section.blocks)
            }
            _ => sections.push(section),
        }
    }
    sections
}

fn pages(document: &Document) -> Vec<Page<'_>> {
    let mut current = None;
    let numbers: Vec<_> =
        document.blocks.iter().map(|block| *current.insert(page(block).or(current.flatten()))).collect();
    let mut rest = &document.blocks[..];
    let page = |same: &[Option<u32>]| {
        let blocks = rest.split_off(..same.len()).unwrap_or_default();
        let mut text = blocks.iter().flat_map(texts).map(Text::as_str).collect::<Vec<_>>().join("\n");
        text.make_ascii_lowercase();
        Page { blocks, text }
    };
    numbers.chunk_by(|one, next| one == next).map(page).collect()
}

/// Whether the page numbers start again or have run out, or the FCC ID changes.
fn starts_report(last: &Page<'_>, next: &Page<'_>) -> bool {
    static NUMBERING: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"(?-u)page[a-z .:]{0,12}(\d{1,4}) ?(?:of|/) ?(\d{1,4})").ok());
    static FCC_ID: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"(?-u)fcc id[\s.:]+([0-9a-z-]{5,19})").ok());
    let numbering = |page: &Page<'_>| {
        let (_, [number, count]) = NUMBERING.as_ref()?.captures(&page.text)?.extract();
        Some((number.parse::<u32>().ok()?, count.parse::<u32>().ok()?))
    };
    let ids = |page: &Page<'_>| -> BTreeSet<String> {
        FCC_ID.iter().flat_map(|it| it.captures_iter(&page.text)).map(|it| it[1].replace('-', "")).collect()
    };
    match (numbering(last), numbering(next)) {
        (Some((number, count)), Some((following, same))) => {
            following <= number && following == 1 || count != same && following != number + 1
        }
        (Some((number, count)), None) => number == count && (number > 1 || !ids(next).is_empty()),
        (None, Some((1, _))) => true,
        _ => {
            let (before, after) = (ids(last), ids(next));
            !before.is_empty() && !after.is_empty() && before.is_disjoint(&after)
        }
    }
}

fn section_of<'d>(pages: &[Page<'d>], rules: &Rules) -> Option<Section<'d>> {
    let stems = &rules.evidence().section;
    let measured: Vec<usize> =
        (0..pages.len()).filter(|it| has_any(&pages[*it].text, &stems.measurement_stems)).collect();
    // An exhibit may be bound behind a SAR measurement, and must then have a title of its own.
    let is_measurement = measured.len() >= MEASUREMENT_PAGES;
    let pages = &pages[measured.last().filter(|_| is_measurement).map_or(0, |last| last + 1)..];
    let is_short = pages.len() <= FRONT_PAGES;
    let is_relevant =
        |page: &Page<'_>| is_about_exposure(&page.text, stems) || is_short && has_any(&page.text, &stems.weak_stems);
    let first = pages.iter().position(is_relevant)?;
    let title = (first..pages.len())
        .find(|index| is_relevant(&pages[*index]) && title_cues(&pages[*index], rules, true).has(Cue::Title));
    let cover = title_cues(&pages[0], rules, false);
    let is_exhibit = title.is_some_and(|title| title < 3 && !is_measurement) && !cover.has(Cue::OtherKind);
    let kind = match title {
        _ if cover.has(Cue::OtherKind) => Title::OtherKind,
        Some(_) if cover.has(Cue::Title) && !is_measurement => Title::Cover,
        Some(_) => Title::Inside,
        None => Title::None,
    };

    let mut section = Section { blocks: Vec::new(), title: kind };
    let mut is_running = false;
    for (index, page) in pages.iter().enumerate() {
        // A calculation runs on over the next page, and over any number of them that hold its table.
        let follows = index > 0 && is_relevant(&pages[index - 1]);
        let goes_on = is_running && page.blocks.iter().take(3).any(|it| matches!(it, Block::Table(_)));
        is_running = is_relevant(page) && (!is_measurement || title.is_some_and(|title| title <= index))
            || is_running && (follows || goes_on);
        let is_front = index < FRONT_PAGES && !is_measurement;
        if is_running || is_front {
            let is_background = !(is_running || is_exhibit || is_short);
            section.blocks.extend(page.blocks.iter().map(|block| (block, is_background)));
        }
    }
    (!section.blocks.is_empty()).then_some(section)
}

/// What the first short line that names a subject says: one at the top of a page or, if asked, any heading on it.
fn title_cues(page: &Page<'_>, rules: &Rules, with_headings: bool) -> Cues {
    const LONGEST_TITLE: usize = 14;
    const TOP_LINES: usize = 20;
    let lexer = Lexer::new(rules.vocabulary(), Comma::Thousands);
    let top = page.text.lines().filter(|line| !line.trim().is_empty()).take(TOP_LINES);
    let headings = page
        .blocks
        .iter()
        .filter(|block| with_headings && matches!(block, Block::Heading(_)))
        .flat_map(texts)
        .map(Text::as_str);
    let subject = |text: &str| {
        let all = lexer.tokens(text, 0..text.len());
        let cues = Tokens { text, all: &all }.cues();
        let is_sentence = text.trim_end().ends_with('.') && all.len() > 6
            || cues.any(&[Cue::Advice, Cue::Conditional]) && !cues.has(Cue::OtherKind);
        let is_short = all.iter().filter(|token| token.is_word()).count() <= LONGEST_TITLE;
        let wanted = cues.has(Cue::Title) || cues.has(Cue::OtherKind) && !with_headings && all.len() <= 6;
        (wanted && is_short && !is_sentence).then_some(if cues.has(Cue::Title) {
            cues.without(Cue::OtherKind)
        } else {
            cues
        })
    };
    top.chain(headings).filter(|line| line.len() < 120).find_map(subject).unwrap_or_default()
}

pub fn texts(block: &Block) -> impl Iterator<Item = &Text> {
    let (text, cells) = match block {
        Block::Heading(text) | Block::Paragraph(text) => (Some(text), &[][..]),
        Block::Table(table) => (None, &table.cells[..]),
        Block::Picture(_) => (None, &[][..]),
    };
    text.into_iter().chain(cells.iter().map(|cell| &cell.text))
}

pub fn page(block: &Block) -> Option<u32> {
    match block {
        Block::Picture(place) => place.page,
        _ => texts(block).find_map(|text| text.place_of(0..1).page),
    }
}
