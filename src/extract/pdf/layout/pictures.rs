//! Which images belong to the body of a page.

use super::sheet::Sheet;
use crate::extract::pdf::geometry::{Rect, Span};

/// The least that holds a formula or a row of a table.
const SMALLEST: (f32, f32) = (36.0, 8.0);
/// A logo lies wholly within this share of the page's height from its top or bottom.
const LOGO_MARGIN: f32 = 0.125;
/// An image with this many words on it is a background or a watermark.
const WORDS_ON_BACKGROUND: usize = 4;
const MOST_PICTURES: usize = 200;

pub fn pictures(sheet: &Sheet) -> Vec<Rect> {
    let is_background = |image: &Rect| {
        sheet.words.iter().filter(|word| image.holds_middle_of(word.rect)).nth(WORDS_ON_BACKGROUND - 1).is_some()
    };
    let mut pictures = joined(&sheet.images, 1.0);
    pictures.extend(joined(&sheet.outlines, 12.0));
    pictures.retain(|image| {
        image.x.length() >= SMALLEST.0 && image.y.length() >= SMALLEST.1 && image.y.overlap(body(sheet)) > 0.0
    });
    pictures.truncate(MOST_PICTURES);
    pictures.retain(|image| !is_background(image));
    pictures
}

/// The height of a page without the margins in which logos stand.
pub fn body(sheet: &Sheet) -> Span {
    sheet.page.y.grown(-LOGO_MARGIN * sheet.page.y.length())
}

/// Joins pieces that are drawn one after another within `reach`: the strips of an image, the letters of a formula.
fn joined(pieces: &[Rect], reach: f32) -> Vec<Rect> {
    let mut wholes: Vec<Rect> = Vec::new();
    for &piece in pieces {
        match wholes.last_mut() {
            Some(whole) if whole.grown(reach).touches(piece) && !whole.grown(-reach).holds_middle_of(piece) => {
                *whole = whole.union(piece);
            }
            _ => wholes.push(piece),
        }
    }
    wholes
}
