//! Finds the part of a document that is about RF exposure.

use std::collections::HashSet;

use crate::document::{Block, Document, Text};

/// The first pages describe the product, whatever else a long report is about.
const FRONT_PAGES: u32 = 12;

/// One of these shows that a text is about exposure. They are few, so that a page is told quickly.
const STEMS: [&str; 17] = [
    "1.1307",
    "2.1091",
    "2.1093",
    "exposure",
    "w/cm",
    "mw/sq",
    "w/m2",
    "w/m^2",
    "447498",
    "rss-102",
    "rss 102",
    "62311",
    "62479",
    "50663",
    "1.1310",
    "safe distance",
    "radiation hazard",
];
const ACRONYMS: [&str; 3] = ["mpe", "sar", "emf"];
/// The tables of a page with one of these may feed a calculation.
const INPUT_STEMS: [&str; 6] = ["power density", "tune-up", "tune up", "antenna gain", "e-field", "(mw)"];

/// Whether the tables of a page are worth rebuilding.
pub fn page_matters(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    is_about_exposure(&text) || INPUT_STEMS.iter().any(|stem| text.contains(stem))
}

fn is_about_exposure(lower_case: &str) -> bool {
    STEMS.iter().any(|stem| lower_case.contains(stem))
        || lower_case.split(|character: char| !character.is_ascii_alphabetic()).any(|word| ACRONYMS.contains(&word))
}

/// Whether one of the first lines is a short one about exposure.
pub fn is_titled_exposure(blocks: &[&Block]) -> bool {
    // A cover page names the lab and the applicant before the standard.
    let cover = blocks.iter().take_while(|block| page(block) == Some(1));
    let most = cover.flat_map(|block| texts(block)).flat_map(|text| text.as_str().lines()).count().clamp(12, 60);
    let mut first_lines =
        blocks.iter().flat_map(|block| texts(block)).flat_map(|text| text.as_str().lines()).take(most);
    first_lines.any(|line| line.len() < 80 && is_about_exposure(&line.to_ascii_lowercase()))
}

/// The blocks to read: none if nothing is about exposure, and of a long report only its front and those pages.
pub fn exposure_blocks(document: &Document) -> Vec<&Block> {
    let is_relevant = |block: &&Block| texts(block).any(|text| is_about_exposure(&text.as_str().to_ascii_lowercase()));
    if is_sar_measurement(document) {
        return Vec::new();
    }
    let mut pages: HashSet<Option<u32>> = document.blocks.iter().filter(is_relevant).map(page).collect();
    // In a long test report, "power density" alone is the spectral one.
    let has_density =
        |block: &&Block| texts(block).any(|text| text.as_str().to_ascii_lowercase().contains("power density"));
    pages.extend(
        document
            .blocks
            .iter()
            .filter(|block| page(block).is_none_or(|page| page <= FRONT_PAGES))
            .filter(has_density)
            .map(page),
    );
    let is_wanted = |block: &&Block| match page(block) {
        // A calculation runs on to the next pages.
        Some(page) if page > FRONT_PAGES => (page - 2..=page).any(|earlier| pages.contains(&Some(earlier))),
        _ => !pages.is_empty(),
    };
    document.blocks.iter().filter(is_wanted).collect()
}

/// A SAR test report measures exposure in a phantom, page after page. It holds no calculation to audit.
fn is_sar_measurement(document: &Document) -> bool {
    const LEAST_PAGES: usize = 5;
    let has_phantom = |block: &&Block| texts(block).any(|text| text.as_str().contains("hantom"));
    document.blocks.iter().filter(has_phantom).filter_map(page).collect::<HashSet<_>>().len() >= LEAST_PAGES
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
