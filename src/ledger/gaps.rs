//! What is no text: pictures, embedded objects, pages that were not read, and glyphs that map to no character.

use super::Disposition;
use crate::document::{Gap, GapKind, Place};
use crate::outcome::{Fate, Location};
use crate::read::{Picture, Span, Transcript};
use crate::rules::Cue;

/// A picture must be this wide and high, in points, to hold a table of results.
const LEAST_SIZE: [f32; 2] = [200.0, 28.0];
/// So many lost glyphs in a line are more than a symbol or two of a formula.
const LOST_LINE: usize = 12;

pub fn dispositions(transcript: &Transcript, gaps: &[&Gap]) -> Vec<(Location, Disposition)> {
    let at =
        |place: &Place, text: &str| Location { place: place.clone(), text: text.to_owned(), ..Location::default() };
    let pictures = transcript.pictures.iter().map(|it| (at(&it.place, "(a picture)"), of_picture(it)));
    let gaps = gaps.iter().map(|gap| match gap.kind {
        GapKind::Hidden => (at(&gap.place, "(hidden content)"), Disposition::new(Fate::OtherSubject, &gap.reason)),
        GapKind::Object => (at(&gap.place, "(content that was not read)"), Disposition::unread(true, &gap.reason)),
        kind => {
            (at(&gap.place, "(a page that was not read)"), Disposition::unread(kind != GapKind::Skipped, &gap.reason))
        }
    });
    let reason = "its glyphs map to no character, and it may hold results";
    let lost = lost_lines(transcript).map(|span| (span.location(), Disposition::unread(true, reason)));
    pictures.chain(gaps).chain(lost).collect()
}

/// A picture is known only by its size and by the words before it.
fn of_picture(picture: &Picture) -> Disposition {
    let [width, height] = LEAST_SIZE;
    let is_large = picture.place.bounds.is_none_or(|it| it.right - it.left >= width && it.bottom - it.top >= height);
    let lead = picture.lead;
    match () {
        () if !is_large => Disposition::new(Fate::OtherSubject, "it is too small to hold a table of results"),
        () if lead.any(&[Cue::Formula, Cue::Limit]) && !lead.has(Cue::Outcome) => {
            Disposition::new(Fate::QuotesRule, "the words before it announce a formula or a limit")
        }
        () if (lead.has(Cue::Outcome) || lead.has(Cue::Result) && lead.any(&[Cue::Density, Cue::Sar, Cue::Field]))
            && !lead.any(&[Cue::Pass, Cue::Formula]) =>
        {
            Disposition::unread(true, "the words before it announce results")
        }
        () => Disposition::unread(false, "pictures are not read, and nothing says that this one holds results"),
    }
}

fn lost_lines(transcript: &Transcript) -> impl Iterator<Item = Span> {
    let damaged =
        transcript.passages.iter().filter(|passage| passage.text.as_str().contains(char::REPLACEMENT_CHARACTER));
    damaged.flat_map(|passage| {
        let text = passage.text.as_str();
        let lines = text
            .split_inclusive(|it| it == '\n' && !passage.is_row)
            .scan(0, |start, line| Some(std::mem::replace(start, *start + line.len())..*start));
        // A formula in a symbol font keeps its signs of equality.
        let is_lost = |line: &std::ops::Range<usize>| {
            text[line.clone()].matches(char::REPLACEMENT_CHARACTER).count() >= LOST_LINE
                && !text[line.clone()].contains('=')
        };
        lines.filter(is_lost).map(|range| Span { passage: std::rc::Rc::clone(passage), range })
    })
}
