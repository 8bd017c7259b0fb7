//! One numbered point of a letter.

use serde::Serialize;

use super::request;
use crate::outcome::{Finding, Location};
use crate::report::bearing::Bearing;
use crate::report::excerpt::Excerpt;
use crate::report::printable;
use crate::report::unread::UnreadRow;
use crate::report::wording::{self, capitalised, sentence};

const EXCERPT_WIDTH: usize = 160;

/// Names the place of a location for the lab, which has neither our folders nor our paths.
pub type Cite<'a> = &'a dyn Fn(&Location) -> String;

/// Its text is printable, and not yet escaped.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Item {
    /// Tells it from every other item of the same results.
    pub id: usize,
    #[serde(skip)]
    pub(super) bearing: Bearing,
    pub place: Option<String>,
    pub message: String,
    /// Labelled lines, such as the printed and the expected value.
    pub details: Vec<(&'static str, String)>,
    pub request: Option<String>,
}

impl Item {
    /// The likely cause is left out: it is a guess, and the lab knows better.
    pub(super) fn of_finding(finding: &Finding, cite: Cite<'_>) -> Self {
        let excerpt = Excerpt::of(finding, EXCERPT_WIDTH);
        let elsewhere: Vec<_> = excerpt.elsewhere.iter().map(|it| mention(it, &cite(it))).collect();
        let is_quoted_whole = excerpt.text.trim() == finding.location.text;
        let details = [
            ("Printed", (finding.expected.is_some() || is_quoted_whole).then(|| finding.location.text.clone())),
            ("Expected", finding.expected.as_ref().map(wording::computed)),
            ("Context", (!is_quoted_whole).then(|| quoted(&excerpt.text))),
            ("Calculation", finding.arithmetic.clone()),
            ("See also", (!elsewhere.is_empty()).then(|| capitalised(&elsewhere.join("; ")))),
            ("Reference", finding.clause.clone()),
            ("Effect", wording::impact(finding).map(|impact| sentence(&impact))),
            ("Caveat", finding.caveat.as_deref().map(sentence)),
        ];
        Self::new(Bearing::of(finding), &finding.message, &request::about(finding))
            .at(&cite(&finding.location))
            .with(details)
    }

    pub(super) fn of_unread(row: &UnreadRow<'_>, cite: Cite<'_>) -> Self {
        let excerpt = row.excerpt(EXCERPT_WIDTH);
        let (message, request) = match (&excerpt, row.figures.len()) {
            (None, _) => ("this part of the report".to_owned(), "Please provide its content as text."),
            (_, 1) => (row.listed(), "Please show how this figure was obtained, and from which inputs."),
            _ => (row.listed(), "Please show how these figures were obtained, and from which inputs."),
        };
        // Why a page or a picture was not read is about this program, and of no use to the lab.
        let reason = excerpt.is_some().then(|| sentence(row.reason()));
        let context = excerpt.map(|excerpt| quoted(&excerpt.text));
        Self::left_open(&format!("{message} could not be verified"), request)
            .at(&cite(row.first()))
            .with([("Context", context), ("Reason", reason)])
    }

    pub(super) fn left_open(message: &str, request: &str) -> Self {
        Self::new(Bearing::LeavesOpen, message, request)
    }

    /// In the reviewer's own words and lines.
    pub(super) fn added(text: &str) -> Self {
        Self { message: text.trim().lines().map(printable).collect::<Vec<_>>().join("\n"), ..Self::default() }
    }

    fn new(bearing: Bearing, message: &str, request: &str) -> Self {
        Self { bearing, message: sentence(&printable(message)), request: Some(request.to_owned()), ..Self::default() }
    }

    pub(super) fn at(self, place: &str) -> Self {
        Self { place: Some(capitalised(printable(place).trim())), ..self }
    }

    fn with(self, details: impl IntoIterator<Item = (&'static str, Option<String>)>) -> Self {
        let details = details.into_iter().filter_map(|(label, text)| Some((label, printable(&text?))));
        Self { details: details.filter(|(_, text)| !text.is_empty()).collect(), ..self }
    }
}

/// Without a label that only repeats the name of the document.
fn mention(location: &Location, place: &str) -> String {
    let label = location.label.clone().filter(|label| !place.starts_with(label));
    wording::mention_at(&Location { label, ..location.clone() }, place)
}

fn quoted(text: &str) -> String {
    format!("“{}”", text.split_whitespace().collect::<Vec<_>>().join(" "))
}
