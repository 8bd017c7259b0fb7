//! The exposure section itself, with a mark on every figure.

mod figure;
mod locate;
mod transcript;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use figure::{Figure, Mark};
use serde::Serialize;

use super::crop::{self, Frame};
use super::line;
use super::shelf::Shelf;
use crate::outcome::{Audit, LedgerEntry};
use crate::report::printable::printable_char;

/// Of one document. The figures of its other pages are shown in their rows.
const MOST_PAGES: usize = 20;

#[derive(Debug, Serialize)]
pub struct Proof {
    /// How many figures have each mark.
    legend: Vec<(Mark, usize)>,
    pages: Vec<Page>,
    /// A document that has no pages, set anew.
    transcript: Vec<transcript::Block>,
    /// The figures that stand in neither, each in its row and under its place.
    rows: Vec<(String, Vec<Piece>)>,
}

#[derive(Debug, Serialize)]
struct Page {
    number: u32,
    /// In base 64.
    png: String,
    figures: Vec<(Figure, Frame)>,
}

/// A stretch of text, and the figure that it is.
type Piece = (String, Option<Figure>);

/// Each figure until it is shown, by its index in the ledger.
type Pending = Vec<Option<Figure>>;

impl Proof {
    pub fn of(audit: &Audit, shelf: &mut Shelf<'_>) -> Option<Self> {
        let is_paged = audit.ledger.first()?.location.place.page.is_some();
        let mut pending: Pending = figure::all_of(audit).into_iter().map(Some).collect();
        let mut legend = BTreeMap::from([Mark::Verified, Mark::Input, Mark::Wrong, Mark::Unread].map(|it| (it, 0)));
        for figure in pending.iter().flatten() {
            *legend.entry(figure.mark).or_default() += 1;
        }
        let document = (!is_paged).then(|| shelf.document(&audit.path)).flatten();
        Some(Self {
            legend: legend.into_iter().collect(),
            pages: pages(audit, &mut pending, shelf),
            transcript: document.map(|it| transcript::of(&it, &audit.ledger, &mut pending)).unwrap_or_default(),
            rows: rows(&audit.ledger, &mut pending),
        })
    }
}

fn is_of_substance(figure: &Option<Figure>) -> bool {
    figure.as_ref().is_some_and(|figure| figure.mark != Mark::Aside)
}

/// Those with more on them than dates and page numbers.
fn pages(audit: &Audit, pending: &mut Pending, shelf: &mut Shelf<'_>) -> Vec<Page> {
    let of_substance = audit.ledger.iter().zip(&*pending).filter(|(_, figure)| is_of_substance(figure));
    let places = of_substance.map(|(entry, _)| &entry.location.place);
    let numbers: BTreeSet<_> = places.filter_map(|place| place.bounds.and(place.page)).collect();
    let page = |number| {
        if *shelf.room == 0 {
            return None;
        }
        let pdf = shelf.pdf(&audit.path)?;
        let whole = pdf.page_bounds(number)?;
        let png = crop::picture(pdf, number, whole)?;
        *shelf.room = shelf.room.saturating_sub(png.len());
        let on_page = audit.ledger.iter().zip(&mut *pending).filter(|(it, _)| it.location.place.page == Some(number));
        let boxes = on_page.filter_map(|(entry, figure)| Some((entry.location.place.bounds?, figure.take()?)));
        let framed = boxes.map(|(bounds, figure)| (figure, Frame::of(bounds, whole)));
        Some(Page { number, png, figures: framed.collect() })
    };
    numbers.into_iter().take(MOST_PAGES).filter_map(page).collect()
}

fn rows(ledger: &[LedgerEntry], pending: &mut Pending) -> Vec<(String, Vec<Piece>)> {
    let left = Vec::from_iter((0..ledger.len()).filter(|&id| is_of_substance(&pending[id])));
    let row = |ids: &[usize]| {
        let first = &ledger[ids[0]].location;
        let text = first.snippet.as_ref().map_or(&first.text, |snippet| &snippet.text);
        let span = |id: usize| ledger[id].location.snippet.as_ref().map_or(0..text.len(), |it| it.span.clone());
        (line(&first.place.to_string()), pieces(text, ids.iter().map(|&id| (span(id), id)).collect(), pending))
    };
    left.chunk_by(|&a, &b| ledger[a].location.shares_row_with(&ledger[b].location)).map(row).collect()
}

/// Cuts `text` at its figures, each a range of bytes and an index in the ledger. Of two that overlap, one stays pending.
fn pieces(text: &str, mut figures: Vec<(Range<usize>, usize)>, pending: &mut Pending) -> Vec<Piece> {
    let shown = |part: &str| part.chars().map(|it| if "\n\t".contains(it) { it } else { printable_char(it) }).collect();
    figures.sort_by_key(|(span, _)| (span.start, Reverse(span.end)));
    let (mut pieces, mut done) = (Vec::new(), 0);
    for (span, id) in figures {
        if let (Some(before), Some(figure)) = (text.get(done..span.start), text.get(span.clone())) {
            pieces.extend([(shown(before), None), (shown(figure), pending[id].take())]);
            done = span.end;
        }
    }
    pieces.push((shown(&text[done..]), None));
    pieces
}
