//! Finds the figures of a ledger again in the text of a document without pages.

use std::collections::HashMap;
use std::ops::Range;

use crate::document::{Place, Text};
use crate::outcome::{LedgerEntry, Location};

/// For each text, its figures: a range of bytes and an index in the ledger.
pub type Found = Vec<Vec<(Range<usize>, usize)>>;

/// The line or cell that a place names.
type Key = (Option<u32>, Option<Box<str>>);

/// A stretch of one text that stands in one line or cell.
struct Stretch {
    text: usize,
    range: Range<usize>,
}

/// A place tells the line or the cell, but not always the character. Where the same digits stand there twice, those
/// whose neighbours agree best with the ledger's snippet are taken. A figure that is not found is left out.
pub fn figures(texts: &[&Text], ledger: &[LedgerEntry]) -> Found {
    let stretches = stretches(texts);
    // As a snippet has them, and of the same length.
    let flat = Vec::from_iter(texts.iter().map(|text| text.as_str().replace(['\n', '\t'], " ")));
    let mut found: Found = vec![Vec::new(); texts.len()];
    for (id, LedgerEntry { location, .. }) in ledger.iter().enumerate() {
        let (before, figure, after) = surroundings(location);
        let occurrences = stretches.get(&key(&location.place)).into_iter().flatten().flat_map(|stretch| {
            let flat = &flat[stretch.text];
            let reach = stretch.range.start..flat.ceil_char_boundary(stretch.range.end + figure.len());
            let starts = flat[reach].match_indices(figure).map(|(offset, _)| stretch.range.start + offset);
            starts.map(|start| (stretch.text, start..start + figure.len()))
        });
        let is_free = |(text, span): &(usize, Range<usize>)| {
            !span.is_empty() && found[*text].iter().all(|(taken, _)| taken.end <= span.start || span.end <= taken.start)
        };
        let fit = |(text, span): &(usize, Range<usize>)| {
            let (left, right) = (&flat[*text][..span.start], &flat[*text][span.end..]);
            let is_whole = !left.ends_with(char::is_numeric) && !right.starts_with(char::is_numeric);
            let agreeing =
                agreement(left.bytes().rev(), before.bytes().rev()) + agreement(right.bytes(), after.bytes());
            std::cmp::Reverse((texts[*text].place_of(span.clone()) == location.place, is_whole, agreeing))
        };
        if let Some((text, span)) = occurrences.filter(is_free).min_by_key(fit) {
            found[text].push((span, id));
        }
    }
    found
}

fn key(place: &Place) -> Key {
    (place.line, place.cell.clone())
}

fn stretches(texts: &[&Text]) -> HashMap<Key, Vec<Stretch>> {
    let mut stretches = HashMap::<_, Vec<Stretch>>::new();
    for (index, text) in texts.iter().enumerate() {
        let mut start = 0;
        for word in text.as_str().split_inclusive(char::is_whitespace) {
            let range = start..start + word.len();
            start = range.end;
            let all = stretches.entry(key(&text.place_of(range.clone()))).or_default();
            match all.last_mut().filter(|last| last.text == index) {
                Some(last) => last.range.end = range.end,
                None => all.push(Stretch { text: index, range }),
            }
        }
    }
    stretches
}

/// What stands before the figure, the figure, and what stands after it.
fn surroundings(location: &Location) -> (&str, &str, &str) {
    let parts = location.snippet.as_ref().and_then(|snippet| {
        let (text, span) = (&snippet.text, &snippet.span);
        Some((text.get(..span.start)?, text.get(span.clone())?, text.get(span.end..)?))
    });
    parts.unwrap_or(("", &location.text, ""))
}

fn agreement(one: impl Iterator<Item = u8>, other: impl Iterator<Item = u8>) -> usize {
    one.zip(other).take_while(|(a, b)| a == b).count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::outcome::Fate;
    use crate::report::examples::entry;

    #[test]
    fn equal_digits_in_one_paragraph_are_told_apart_by_their_neighbours() {
        let other = Text::new("5 mm", Place::in_cell("paragraph 1"));
        let text = Text::new("At 2405 MHz, 5 mW over 5 mm", Place::in_cell("paragraph 2"));
        let ledger = [23..24, 13..14].map(|span| entry(Fate::Input, "", "", text.quote(span)));
        assert_eq!(figures(&[&other, &text], &ledger), [vec![], vec![(23..24, 0), (13..14, 1)]]);
    }
}
