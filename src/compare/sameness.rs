//! Whether two rows, or two findings, are one in two revisions.
//!
//! These are heuristics. A revision moves pages, changes the file format and corrects figures, so places and values
//! cannot identify anything alone. Where they are wrong, one finding shows as a fixed and a new one, or two as one
//! that is open. Either way, every finding of the new revision is listed as open or new.

use super::pairing::{Pairs, weigh};
use super::revision::Placed;
use crate::outcome::{Evaluation, Location, Severity};

/// Frequencies within this share of each other are channels of one band.
const BAND_WIDTH: f64 = 0.05;
/// The share of two lines' words that they have in common if one is an edit of the other.
const EDITED: f64 = 0.6;

/// A row is known by its radio's name. A renamed one keeps its channel, and its power or most of its name.
/// A nameless one keeps its band or its power.
pub fn of_rows(was: &Evaluation, is: &Evaluation) -> Option<u32> {
    let names = was.radio.as_deref().zip(is.radio.as_deref());
    let same_name = names.is_some_and(|(was, is)| letters_and_digits(was) == letters_and_digits(is));
    let frequencies = was.frequency_mhz.zip(is.frequency_mhz);
    let same_band = frequencies.is_none_or(|(was, is)| (was / is - 1.0).abs() <= BAND_WIDTH);
    let same_channel = was.frequency_mhz == is.frequency_mhz;
    let same_power = (was.power_mw, was.eirp_mw) == (is.power_mw, is.eirp_mw);
    let is_same = match names {
        Some((was, is)) => same_name || same_channel && (same_power || overlap(&words(was), &words(is)) >= EDITED),
        None => same_band || same_power,
    };
    is_same.then(|| {
        weigh([
            (same_name, 32),
            (same_band, 16),
            (was.method == is.method, 8),
            (same_channel, 4),
            (was.distance_mm == is.distance_mm, 2),
            (same_power, 1),
            (was.gain_dbi == is.gain_dbi, 1),
            (was.limit == is.limit, 1),
        ])
    })
}

/// A finding is known by its rule and its row, or outside the rows by the line that it stands in.
/// A figure that is still wrong is the same finding, even if another rule now explains it.
pub fn of_findings(was: &Placed<'_>, is: &Placed<'_>, rows: &Pairs) -> Option<u32> {
    let (old, new) = (was.finding, is.finding);
    let same_rule = old.rule == new.rule;
    let same_figure = old.location.text == new.location.text;
    let same_message = old.message == new.message;
    let same_expected = old.expected.is_some() && old.expected == new.expected;
    let same_column = column(&old.location) == column(&new.location);
    let shared_words = overlap(&words_around(&old.location), &words_around(&new.location));
    let same_line = match was.row.zip(is.row) {
        Some((was, is)) => rows.successor(was) == Some(is),
        None => shared_words >= EDITED,
    };
    let is_same = if same_rule {
        let is_unmoved = same_line && (same_column || same_figure || same_expected);
        // One finding may stand for a whole column. When its first figure is corrected, it moves to the next.
        let has_moved_on = old.related.iter().any(|it| it.snippet.is_some() && it.snippet == new.location.snippet);
        is_unmoved || same_message || same_figure && same_expected || has_moved_on
    } else {
        let same_cell = same_column && column(&old.location) > 0;
        same_line && (same_cell || same_figure) && old.severity.min(new.severity) > Severity::Note
    };
    let evidence = [
        (same_rule, 800),
        (same_line, 400),
        (same_message, 200),
        (same_figure, 100),
        (same_expected, 100),
        (same_column, 50),
    ];
    is_same.then(|| weigh(evidence) + (100.0 * shared_words) as u32)
}

fn letters_and_digits(name: &str) -> String {
    name.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The text of a location's line before it, and after it.
fn surroundings(location: &Location) -> (&str, &str) {
    let split =
        location.snippet.as_ref().and_then(|line| line.text.get(..line.span.start).zip(line.text.get(line.span.end..)));
    split.unwrap_or_default()
}

fn column(location: &Location) -> usize {
    surroundings(location).0.matches(" | ").count()
}

fn words_around(location: &Location) -> Vec<String> {
    let (before, after) = surroundings(location);
    [words(before), words(after)].concat()
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(letters_and_digits).filter(|word| !word.is_empty()).collect()
}

/// The Sørensen–Dice coefficient.
fn overlap(some: &[String], others: &[String]) -> f64 {
    let among = |these: &[String], those: &[String]| these.iter().filter(|word| those.contains(word)).count();
    (among(some, others) + among(others, some)) as f64 / (some.len() + others.len()).max(1) as f64
}
