//! One page's visible words and lines, turned so that most of its text reads from left to right.

use super::word::{self, Word};
use crate::document::Place;
use crate::extract::pdf::content::{Ink, Marks};
use crate::extract::pdf::geometry::{Direction, Rect, median};

/// A page is searched for at most this many things to compare with every word, which keeps the work linear.
const MOST_COMPARED: usize = 2000;

/// All boxes are in the frame of `frame`.
#[derive(Debug, Default)]
pub struct Sheet {
    /// The page number, and whether the words come from OCR.
    pub place: Place,
    pub frame: Direction,
    pub page: Rect,
    pub words: Vec<Word>,
    pub strokes: Vec<Rect>,
    pub upstrokes: Vec<Rect>,

    pub images: Vec<Rect>,
    pub outlines: Vec<Rect>,
}

impl Sheet {
    pub fn new(number: u32, mut marks: Marks) -> Self {
        let mut words = word::words(&marks.glyphs);
        let is_on = |grounds: &[Rect], rect: Rect| {
            grounds.len() > MOST_COMPARED || grounds.iter().any(|ground| ground.grown(1.0).touches(rect))
        };
        words.retain(|word| {
            word.ink != Ink::White
                || [&marks.shades, &marks.images, &marks.outlines].iter().any(|grounds| is_on(grounds, word.shown))
        });
        if marks.shades.len() <= MOST_COMPARED {
            marks.strokes.extend(marks.white_strokes.iter().filter(|&&stroke| is_on(&marks.shades, stroke)));
        }
        remove_watermarks(&mut words);
        let frame = prevailing_direction(&words);
        words.iter_mut().for_each(|word| word.rect = frame.to_frame(word.shown));
        let ocr = marks.has_hidden_text && marks.images.iter().any(|image| image.area() > 0.5 * marks.page.area());
        Self::in_frame(Place { ocr, ..Place::on_page(number, None) }, frame, words, marks)
    }

    /// The words are in `frame` already; the marks are turned into it.
    pub fn in_frame(place: Place, frame: Direction, words: Vec<Word>, marks: Marks) -> Self {
        let turn = |rects: Vec<Rect>| rects.into_iter().map(|rect| frame.to_frame(rect)).collect();
        Self {
            place,
            frame,
            page: frame.to_frame(marks.page),
            words,
            strokes: turn(marks.strokes),
            upstrokes: turn(marks.upstrokes),

            images: turn(marks.images),
            outlines: turn(marks.outlines),
        }
    }

    /// The words in drawing order, which is near enough to tell what a page is about.
    pub fn plain_text(&self) -> String {
        let mut text = String::with_capacity(self.words.len() * 8);
        let mut previous_end = f32::NAN;
        for word in &self.words {
            let is_joined = !word.spaced && (word.rect.x.start - previous_end).abs() < word::SPACE * word.size();
            if !is_joined {
                text.push(' ');
            }
            text.push_str(&word.text);
            previous_end = word.rect.x.end;
        }
        text
    }
}

fn prevailing_direction(words: &[Word]) -> Direction {
    let letters = |direction: &Direction| -> usize {
        words.iter().filter(|word| word.direction == *direction).map(|word| word.text.len()).sum()
    };
    Direction::ALL.into_iter().rev().max_by_key(letters).unwrap_or_default()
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
