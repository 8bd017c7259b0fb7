//! An audit as the templates show it. They escape the markup; other controls are removed here.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use serde::Serialize;

use super::chart::Chart;
use super::crop::Crop;
use crate::extract::pdf::render::Renderer;
use crate::outcome::{self, Audit, Status, Waived};
use crate::report::excerpt::Excerpt;
use crate::report::wording::{self, capitalised};
use crate::report::{Tally, printable};

const EXCERPT_WIDTH: usize = 320;
/// Each crop adds to the page's size and the run's time. Later findings of a document show their text.
const MOST_CROPS: usize = 60;

#[derive(Debug, Serialize)]
pub struct Document {
    pub tone: Tone,
    pub rules: BTreeSet<String>,
    path: String,
    fcc_id: Option<String>,
    status: &'static str,
    verdict: String,
    obstacle: Option<String>,
    errors: usize,
    warnings: usize,
    notes: usize,
    checked: usize,
    unchecked: usize,
    highest_ratio: Option<f64>,
    highest_share: Option<String>,
    findings: Vec<Finding>,
    waived: Vec<Finding>,
    chart: Chart,
    /// Each with whether its column holds numbers.
    headings: Vec<(&'static str, bool)>,
    rows: Vec<Row>,
    unchecked_by_place: Vec<(String, Vec<String>)>,
}

/// From the most in need of attention to the least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Tone {
    Error,
    Warning,
    Unaudited,
    Clean,
    Other,
}

#[derive(Debug, Serialize)]
struct Finding {
    severity: &'static str,
    rule: String,
    place: String,
    message: String,
    stated: String,
    expected: Option<String>,
    arithmetic: Option<String>,
    /// Labelled lines: the cause, the effect, the clause.
    details: Vec<(&'static str, String)>,
    crop: Option<Crop>,
    /// Pieces of the line, each with its class if it is marked.
    excerpt: Vec<(String, Option<&'static str>)>,
    waiver: Option<String>,
}

#[derive(Debug, Serialize)]
struct Row {
    cells: Vec<String>,
    place: String,
    fails: bool,
    /// Whether a finding points at this row's result.
    disputed: bool,
}

impl Document {
    pub fn of(audit: &Audit, pdf: Option<&Renderer>) -> Self {
        let tally = Tally::of(audit);
        let highest_ratio = audit.evaluations.iter().filter_map(|evaluation| evaluation.ratio).reduce(f64::max);
        let (headings, cells) = wording::comparison_table(&audit.evaluations);
        let unchecked = wording::by_place(&audit.coverage.unchecked).into_iter();
        Self {
            tone: Tone::of(&tally),
            rules: audit.findings.iter().map(|finding| finding.rule.clone()).collect(),
            path: printable(&audit.path),
            fcc_id: audit.fcc_id.as_deref().map(printable),
            status: wording::status(audit.status),
            verdict: wording::verdict(audit),
            obstacle: wording::obstacle(audit).filter(|_| audit.status != Status::NotAnExhibit).map(|text| line(&text)),
            errors: tally.errors,
            warnings: tally.warnings,
            notes: tally.notes,
            checked: audit.coverage.checked,
            unchecked: audit.coverage.unchecked.len(),
            highest_ratio,
            highest_share: highest_ratio.map(wording::share),
            findings: gravest_first(&audit.findings, pdf),
            waived: audit.waived.iter().map(Finding::waived).collect(),
            chart: Chart::of(&audit.evaluations),
            headings: headings.into_iter().map(|heading| (heading, wording::is_numeric(heading))).collect(),
            rows: audit
                .evaluations
                .iter()
                .zip(cells)
                .map(|(evaluation, cells)| Row::of(evaluation, &cells, audit))
                .collect(),
            unchecked_by_place: unchecked
                .map(|(place, all)| (line(&place), all.into_iter().map(printable).collect()))
                .collect(),
        }
    }
}

impl Tone {
    fn of(tally: &Tally) -> Self {
        match tally {
            Tally { errors: 1.., .. } => Self::Error,
            Tally { unread: 1.., .. } | Tally { failed: 1.., .. } => Self::Unaudited,
            Tally { warnings: 1.., .. } => Self::Warning,
            Tally { audited: 1.., .. } => Self::Clean,
            _ => Self::Other,
        }
    }
}

fn gravest_first(findings: &[outcome::Finding], pdf: Option<&Renderer>) -> Vec<Finding> {
    let mut findings: Vec<_> = findings.iter().collect();
    findings.sort_by_key(|finding| Reverse(finding.severity));
    let numbered = findings.into_iter().enumerate();
    numbered.map(|(index, finding)| Finding::of(finding, pdf.filter(|_| index < MOST_CROPS))).collect()
}

impl Finding {
    fn of(finding: &outcome::Finding, pdf: Option<&Renderer>) -> Self {
        let excerpt = Excerpt::of(finding, EXCERPT_WIDTH);
        let elsewhere: Vec<_> = excerpt.elsewhere.iter().map(|related| wording::mention(related)).collect();
        let details = [
            ("Likely cause", finding.cause.clone()),
            ("Effect", wording::impact(finding)),
            ("Rests on", (!elsewhere.is_empty()).then(|| elsewhere.join("; "))),
            ("Clause", finding.clause.clone()),
            ("Caveat", finding.caveat.clone()),
        ];
        Self {
            severity: wording::severity(finding.severity),
            rule: finding.rule.clone(),
            place: line(&finding.location.place.to_string()),
            message: line(&finding.message),
            stated: printable(&finding.location.text),
            expected: finding.expected.as_ref().map(wording::computed),
            arithmetic: finding.arithmetic.as_deref().map(printable),
            details: details.into_iter().filter_map(|(label, text)| Some((label, line(&text?)))).collect(),
            crop: pdf.and_then(|pdf| Crop::of(finding, pdf)),
            excerpt: pieces(&excerpt),
            waiver: None,
        }
    }

    fn waived(waived: &Waived) -> Self {
        Self { waiver: Some(printable(&waived.reason)), ..Self::of(&waived.finding, None) }
    }
}

impl Row {
    fn of(evaluation: &outcome::Evaluation, cells: &[String], audit: &Audit) -> Self {
        let result = &evaluation.location;
        let is_result = |at: &outcome::Location| at.place == result.place && at.text == result.text;
        Self {
            cells: cells.iter().map(|cell| printable(cell)).collect(),
            place: printable(&result.place.to_string()),
            fails: evaluation.passes == Some(false),
            disputed: audit.findings.iter().any(|finding| is_result(&finding.location)),
        }
    }
}

fn line(text: &str) -> String {
    capitalised(&printable(text))
}

/// Cuts an excerpt at its marks. Where two overlap, the figure wins.
fn pieces(excerpt: &Excerpt<'_>) -> Vec<(String, Option<&'static str>)> {
    let marks = excerpt.inputs.iter().chain([&excerpt.figure]);
    let cuts: BTreeSet<_> = marks.flat_map(|mark| [mark.start, mark.end]).chain([0, excerpt.text.len()]).collect();
    let class = |piece: &Range<usize>| {
        let is_input = excerpt.inputs.iter().any(|input| input.contains(&piece.start));
        if excerpt.figure.contains(&piece.start) { Some("figure") } else { is_input.then_some("input") }
    };
    let ranges = cuts.iter().zip(cuts.iter().skip(1)).map(|(&start, &end)| start..end);
    ranges.map(|piece| (excerpt.text[piece.clone()].to_owned(), class(&piece))).collect()
}
