//! A finding beside its evidence.

use std::collections::BTreeSet;
use std::ops::Range;

use serde::Serialize;

use super::crop::Crop;
use super::line;
use super::shelf::Shelf;
use crate::outcome::{self, Location};
use crate::report::bearing::Bearing;
use crate::report::excerpt::Excerpt;
use crate::report::{printable, wording};

pub const EXCERPT_WIDTH: usize = 320;
/// Each crop adds to the page's size and the run's time. Later findings of a result show their text.
const MOST_CROPPED: usize = 60;
/// Any further documents that a finding cites are only named.
const MOST_DOCUMENTS: usize = 4;

#[derive(Debug, Serialize)]
pub struct Finding {
    severity: &'static str,
    rule: String,
    message: String,
    stated: String,
    expected: Option<String>,
    arithmetic: Option<String>,
    /// Labelled lines: the cause, the effect, the clause.
    details: Vec<(&'static str, String)>,
    /// One for each document that it cites, its own first.
    evidence: Vec<Evidence>,
}

#[derive(Debug, Serialize)]
struct Evidence {
    place: String,
    crop: Option<Crop>,
    excerpt: Vec<Piece>,
}

/// A part of a line, with its class if it is marked.
pub type Piece = (String, Option<&'static str>);

/// `path` is the document of a location that names none.
pub fn gravest_first(findings: &[outcome::Finding], path: &str, shelf: &mut Shelf<'_>) -> Vec<Finding> {
    let mut findings: Vec<_> = findings.iter().collect();
    findings.sort_by_key(|finding| Bearing::of(finding));
    let view = |(index, finding)| Finding::of(finding, path, (index < MOST_CROPPED).then_some(&mut *shelf));
    findings.into_iter().enumerate().map(view).collect()
}

impl Finding {
    fn of(finding: &outcome::Finding, path: &str, mut shelf: Option<&mut Shelf<'_>>) -> Self {
        let elsewhere = Excerpt::of(finding, EXCERPT_WIDTH).elsewhere;
        let elsewhere = Vec::from_iter(elsewhere.iter().map(|it| wording::mention_from(it, &finding.location)));
        let details = [
            ("Likely cause", finding.cause.clone()),
            ("Effect", wording::impact(finding)),
            ("Rests on", (!elsewhere.is_empty()).then(|| elsewhere.join("; "))),
            ("Clause", finding.clause.clone()),
            ("Caveat", finding.caveat.clone()),
        ];
        let mut files = BTreeSet::new();
        let cited = [&finding.location].into_iter().chain(&finding.related).filter(|it| files.insert(&it.file));
        let evidence = |figure| Evidence::of(figure, &finding.related, path, shelf.as_deref_mut());
        Self {
            severity: wording::severity(finding.severity),
            rule: finding.rule.clone(),
            message: line(&finding.message),
            stated: printable(&finding.location.text),
            expected: finding.expected.as_ref().map(wording::computed),
            arithmetic: finding.arithmetic.as_deref().map(printable),
            details: details.into_iter().filter_map(|(label, text)| Some((label, line(&text?)))).collect(),
            evidence: cited.take(MOST_DOCUMENTS).map(evidence).collect(),
        }
    }
}

impl Evidence {
    fn of(figure: &Location, related: &[Location], path: &str, shelf: Option<&mut Shelf<'_>>) -> Self {
        let inputs = Vec::from_iter(related.iter().filter(|input| input.file == figure.file));
        let pdf = figure.place.bounds.and(shelf).and_then(|shelf| shelf.pdf(figure.file.as_deref().unwrap_or(path)));
        Self {
            place: line(&wording::place(figure)),
            crop: pdf.and_then(|pdf| Crop::of(figure, &inputs, pdf)),
            excerpt: pieces(&Excerpt::around(figure, inputs, EXCERPT_WIDTH), "input"),
        }
    }
}

/// Cuts an excerpt at its marks. Where two overlap, the figure wins.
pub fn pieces(excerpt: &Excerpt<'_>, class_of_inputs: &'static str) -> Vec<Piece> {
    let marks = excerpt.inputs.iter().chain([&excerpt.figure]);
    let cuts: BTreeSet<_> = marks.flat_map(|mark| [mark.start, mark.end]).chain([0, excerpt.text.len()]).collect();
    let class = |piece: &Range<usize>| {
        let is_input = excerpt.inputs.iter().any(|input| input.contains(&piece.start));
        if excerpt.figure.contains(&piece.start) { Some("figure") } else { is_input.then_some(class_of_inputs) }
    };
    let ranges = cuts.iter().zip(cuts.iter().skip(1)).map(|(&start, &end)| start..end);
    ranges.map(|piece| (excerpt.text[piece.clone()].to_owned(), class(&piece))).collect()
}
