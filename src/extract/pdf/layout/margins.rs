//! Running headers and footers: what stands in the same place at the top or bottom of neighbouring pages.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::line::{Line, WIDE_GAP, lines};
use super::rulings::{Rulings, within};
use super::sheet::Sheet;
use super::word::Word;
use crate::extract::pdf::geometry::{Rect, Span};

/// The share of a page's height, at either end, that running text can take.
const MARGIN: f32 = 0.15;
/// A line of more parts than this is the repeated heading of a table.
const MOST_PHRASES: usize = 4;

/// The words in one page's margins, and the boxes of its images.
pub struct Fingerprint {
    words: HashSet<u64>,
    images: Vec<Rect>,
}

impl Fingerprint {
    pub fn of(sheet: &Sheet) -> Self {
        let words = sheet.words.iter().filter(|word| is_in_margin(word.rect, sheet.page));
        Self { words: words.map(key).collect(), images: sheet.images.iter().take(100).copied().collect() }
    }
}

/// The running lines of a page.
#[derive(Default)]
pub struct Margins {
    pub header: Vec<Line>,
    pub footer: Vec<Line>,
}

impl Margins {
    /// Takes the running lines out of a sheet, and with them their logos.
    pub fn take(sheet: &mut Sheet, rulings: &Rulings, neighbours: &[&Fingerprint]) -> Self {
        if neighbours.is_empty() {
            return Self::default();
        }
        let (page, frame) = (sheet.page, sheet.frame);
        let outer = sheet.words.extract_if(.., |word| word.direction == frame && is_in_margin(word.rect, page));
        let mut header = lines(outer.collect());
        let mut footer = header.split_off(header.partition_point(|line| line.y.start < page.y.middle()));
        let recurs = |word: &Word| neighbours.iter().any(|page| page.words.contains(&key(word)));
        let is_ruled_into_body = |line: &Line| {
            let mut posts = within(&rulings.vertical, line.x).iter().filter(|post| post.span.contains(line.y.middle()));
            posts.any(|post| post.span.overlap(body(page)) > 0.0)
        };
        let is_running = |line: &&Line| {
            !is_ruled_into_body(line)
                && line.phrases(WIDE_GAP).count() <= MOST_PHRASES
                && 4 * line.words.iter().filter(|word| recurs(word)).count() >= 3 * line.words.len()
        };
        let header_length = header.iter().take_while(is_running).count();
        let footer_start = footer.len() - footer.iter().rev().take_while(is_running).count();
        sheet
            .words
            .extend(header.drain(header_length..).chain(footer.drain(..footer_start)).flat_map(|line| line.words));

        let is_repeated = |image: &Rect| {
            neighbours
                .iter()
                .flat_map(|page| &page.images)
                .any(|other| other.grown(1.0).covers(*image) && image.grown(1.0).covers(*other))
        };
        sheet.images.retain(|image| !(is_in_margin(*image, page) && is_repeated(image)));
        Self { header, footer }
    }
}

fn body(page: Rect) -> Span {
    page.y.grown(-MARGIN * page.y.length())
}

fn is_in_margin(rect: Rect, page: Rect) -> bool {
    !body(page).contains(rect.y.middle())
}

/// A word's text and height on the page. Whole numbers are all alike, since page numbers change.
fn key(word: &Word) -> u64 {
    let mut hasher = DefaultHasher::new();
    let is_decimal = word.text.contains('.');
    word.text.bytes().filter(|byte| is_decimal || !byte.is_ascii_digit()).for_each(|byte| hasher.write_u8(byte));
    (word.baseline().round() as i32).hash(&mut hasher);
    hasher.finish()
}
