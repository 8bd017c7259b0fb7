//! The numerals that did not become figures. They are found in the text itself, so that none can be lost on the way.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::Disposition;
use crate::outcome::Fate;
use crate::read::lex::boxes;
use crate::read::{Passage, Span, Transcript};

pub fn dispositions(transcript: &Transcript) -> Vec<(Span, Disposition)> {
    let figures = by_passage(transcript.figures.iter().map(|figure| &figure.span));
    let quoted = by_passage(transcript.quoted.lines.iter());
    let mut dispositions = Vec::new();
    for passage in &transcript.passages {
        let text = passage.text.as_str();
        let is_in = |spans: &Spans, range: &Range<usize>| {
            let spans = spans.get(&Rc::as_ptr(passage)).map_or(&[][..], Vec::as_slice);
            spans[..spans.partition_point(|span| span.start < range.end)]
                .iter()
                .rev()
                .take(8)
                .any(|span| span.end > range.start)
        };
        for range in numerals(text).filter(|range| !is_in(&figures, range)) {
            let disposition = match () {
                () if is_in(&quoted, &range) => {
                    Disposition::new(Fate::QuotesRule, "it stands in a quoted table of the rulebooks")
                }
                () if boxes::is_unticked(text, range.start) => {
                    Disposition::new(Fate::OtherSubject, "it is a choice that is not ticked")
                }
                () if is_in_name(text, &range) => {
                    Disposition::new(Fate::NotAQuantity, "it is part of a name, a unit, a date or a citation")
                }
                () => Disposition::new(Fate::NotAQuantity, "it numbers a clause, a page, a band or the like"),
            };
            dispositions.push((Span { passage: Rc::clone(passage), range }, disposition));
        }
    }
    dispositions
}

type Spans = HashMap<*const Passage, Vec<Range<usize>>>;

fn by_passage<'s>(spans: impl Iterator<Item = &'s Span>) -> Spans {
    let mut all = Spans::new();
    spans.for_each(|span| all.entry(Rc::as_ptr(&span.passage)).or_default().push(span.range.clone()));
    all.values_mut().for_each(|ranges| ranges.sort_by_key(|range| range.start));
    all
}

/// The runs of digits, with the points and commas between them.
fn numerals(text: &str) -> impl Iterator<Item = Range<usize>> {
    let bytes = text.as_bytes();
    let is_digit = |index: usize| bytes.get(index).is_some_and(u8::is_ascii_digit);
    let from = move |start: usize| {
        let start = (start..bytes.len()).find(|index| is_digit(*index))?;
        let goes_on = |index: &usize| is_digit(*index) || matches!(bytes[*index], b'.' | b',') && is_digit(index + 1);
        Some(start..start + (start..bytes.len()).take_while(goes_on).count())
    };
    std::iter::successors(from(0), move |last| from(last.end))
}

fn is_in_name(text: &str, range: &Range<usize>) -> bool {
    let is_joined = |character: char| character.is_alphabetic() || matches!(character, '-' | '/' | '^' | '_');
    text[..range.start].ends_with(is_joined) || text[range.end..].starts_with(is_joined)
}
