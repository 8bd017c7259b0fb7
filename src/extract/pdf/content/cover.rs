//! Text that something later is painted over.

use super::{Glyph, Ink};
use crate::extract::pdf::geometry::Rect;

/// Glyphs are passed over this many at a time, by the box around them.
const BATCH: usize = 32;
const MOST_COVERS: usize = 2000;

/// An opaque box, and how many glyphs were drawn before it.
#[derive(Clone, Copy)]
pub struct Cover {
    pub rect: Rect,
    pub glyphs: usize,
}

/// Makes the glyphs that lie wholly under a cover invisible.
pub fn apply(covers: &[Cover], glyphs: &mut [Glyph]) {
    let covers = &covers[..covers.len().min(MOST_COVERS)];
    for (first, batch) in (0..).step_by(BATCH).zip(glyphs.chunks_mut(BATCH)) {
        let later = &covers[covers.partition_point(|cover| cover.glyphs <= first)..];
        if later.is_empty() {
            return;
        }
        let extent = batch.iter().map(Glyph::body).reduce(Rect::union).unwrap_or_default();
        for cover in later.iter().filter(|cover| cover.rect.touches(extent)) {
            let earlier = batch.iter_mut().take(cover.glyphs - first);
            earlier.filter(|glyph| cover.rect.covers(glyph.body())).for_each(|glyph| glyph.ink = Ink::Invisible);
        }
    }
}
