//! One page's visible words and lines, turned so that most of its text reads from left to right.

use hayro::kurbo::Affine;

use super::unseen::{self, MOST_COMPARED, is_on};
use super::word::{self, Word};
use crate::document::Place;
use crate::extract::pdf::content::{Glyph, Marks};
use crate::extract::pdf::geometry::{Direction, Rect};
use crate::extract::pdf::omission::Omission;
use crate::extract::pdf::skew;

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
    /// These boxes are on the displayed page.
    pub omitted: Vec<(Omission, Rect)>,
}

impl Sheet {
    pub fn new(number: u32, mut marks: Marks) -> Self {
        let mut words = word::words(&marks.glyphs);
        unseen::remove(&mut words, &mut marks);
        if marks.shades.len() <= MOST_COMPARED {
            marks.strokes.extend(marks.white_strokes.iter().filter(|&&stroke| is_on(&marks.shades, stroke)));
        }
        let frame = prevailing_direction(&words);
        words.iter_mut().for_each(|word| word.rect = frame.to_frame(word.shown));
        let ocr = 2 * words.iter().filter(|word| word.ocr).count() > words.len();
        if ocr || is_slanted(&marks.glyphs) {
            straighten(&mut words, frame, frame.to_frame(marks.page));
        }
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
            omitted: marks.omitted,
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

/// Whether most glyphs stand a little higher or lower than the one before.
fn is_slanted(glyphs: &[Glyph]) -> bool {
    let pairs = glyphs.array_windows().step_by(7);
    let creeps =
        |[left, right]: &&[Glyph; 2]| (0.0005..0.1).contains(&((right.baseline - left.baseline).abs() / left.size));
    2 * pairs.clone().filter(creeps).count() > pairs.count()
}

/// Turns the words about the middle of the page until their lines are level. Their places stay as they show.
fn straighten(words: &mut [Word], frame: Direction, page: Rect) {
    let start = |word: &Word| (word.rect.x.start, word.baseline());
    let starts: Vec<(f32, f32)> = words.iter().filter(|word| word.direction == frame).map(start).collect();
    let (sine, cosine) = skew::slope(&starts).atan().sin_cos();
    for word in words {
        let (x, y) = (start(word).0 - page.x.middle(), start(word).1 - page.y.middle());
        let (right, down) = (x * cosine + y * sine - x, y * cosine - x * sine - y);
        word.rect = word.rect.transformed(Affine::translate((f64::from(right), f64::from(down))));
    }
}
