//! Which words show. Those that do not are left out, unless they are the text layer of a scan.

use super::word::Word;
use crate::extract::pdf::content::{Ink, Marks};
use crate::extract::pdf::geometry::{Rect, median};
use crate::extract::pdf::omission::Omission;

/// A page is searched for at most this many things to compare with every word, which keeps the work linear.
pub const MOST_COMPARED: usize = 2000;

pub fn is_on(grounds: &[Rect], rect: Rect) -> bool {
    grounds.len() > MOST_COMPARED || grounds.iter().any(|ground| ground.grown(1.0).touches(rect))
}

pub fn remove(words: &mut Vec<Word>, marks: &mut Marks) {
    if words.iter().any(|word| word.ink == Ink::Invisible) {
        keep_text_layer(words, marks);
    }
    let is_unseen = |word: &mut Word| match word.ink {
        Ink::Dark | Ink::Pale => false,
        Ink::White => ![&marks.shades, &marks.images, &marks.outlines].iter().any(|grounds| is_on(grounds, word.shown)),
        Ink::Invisible => true,
    };
    let unseen = words.extract_if(.., is_unseen).filter(|word| word.text.contains(char::is_alphanumeric));
    let extent = unseen.map(|word| word.shown).reduce(Rect::union);
    marks.omitted.extend(extent.map(|extent| (Omission::Invisible, extent)));
    remove_watermarks(words);
}

/// OCR software lays invisible words over the print in an image. An image under more words that show is a background.
fn keep_text_layer(words: &mut [Word], marks: &Marks) {
    let is_scan = |image: &Rect| {
        let on_it = words.iter().filter(|word| image.holds_middle_of(word.shown));
        on_it.map(|word| if word.ink == Ink::Invisible { 1 } else { -1 }).sum::<isize>() >= 0
    };
    let scans: Vec<Rect> = marks.images.iter().copied().take(MOST_COMPARED + 1).filter(is_scan).collect();
    for word in words.iter_mut().filter(|word| word.ink == Ink::Invisible) {
        if is_on(&scans, word.shown) || is_on(&marks.outlines, word.shown) {
            (word.ink, word.ocr) = (Ink::Dark, true);
        }
    }
}

/// Text that is huge or pale is a watermark if any of it lies across ordinary words, or if it is both.
fn remove_watermarks(words: &mut Vec<Word>) {
    let usual = median(words.iter().filter(|word| word.ink == Ink::Dark).map(Word::size));
    let is_suspect = |word: &Word| word.ink == Ink::Pale || word.size() > 2.5 * usual && word.text.len() > 3;
    let is_watermark = |suspect: &Word| {
        let crosses = |word: &Word| word.shown.intersection(suspect.shown).area() > 0.4 * word.shown.area();
        suspect.ink == Ink::Pale && suspect.size() > (2.0 * usual).max(24.0)
            || words.iter().filter(|word| !is_suspect(word) && crosses(word)).nth(1).is_some()
    };
    let style = |word: &Word| (word.ink, word.size().round() as u32);
    let mut styles = Vec::new();
    for suspect in words.iter().filter(|word| is_suspect(word)).take(MOST_COMPARED / 10) {
        if !styles.contains(&style(suspect)) && is_watermark(suspect) {
            styles.push(style(suspect));
        }
    }
    words.retain(|word| !styles.contains(&style(word)));
}
