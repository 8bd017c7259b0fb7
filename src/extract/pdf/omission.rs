//! What a page holds that its text does not, and how the user is told.

use super::geometry::Rect;
use crate::document::{Gap, GapKind, Place};

/// Past this many of one kind on a page, one gap stands for them all.
const MOST_LISTED: usize = 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Omission {
    Layer,
    Invisible,
    Field,
    Unmapped,
    Outlined,
    Diagonal,
}

impl Omission {
    fn kind(self) -> GapKind {
        match self {
            Self::Layer | Self::Invisible => GapKind::Hidden,
            Self::Field | Self::Unmapped | Self::Outlined | Self::Diagonal => GapKind::Object,
        }
    }

    fn reason(self) -> &'static str {
        match self {
            Self::Layer => "text on a layer that is switched off was left out",
            Self::Invisible => "text that is invisible, white on white or painted over was left out",
            Self::Field => "the value of a form field cannot be read; print the form to a new PDF",
            Self::Unmapped => "a line is set in glyphs that map to no character; check it by eye",
            Self::Outlined => "a line is drawn as shapes rather than set as text; check it by eye",
            Self::Diagonal => "figures are set at a slant, and were not read; check them by eye",
        }
    }
}

/// A gap for each line that shows, and one for each kind of what does not. Boxes are on the displayed page.
pub fn gaps(page: u32, mut omitted: Vec<(Omission, Rect)>) -> Vec<Gap> {
    omitted.sort_by_key(|(omission, _)| *omission);
    let mut gaps = Vec::new();
    for alike in omitted.chunk_by(|a, b| a.0 == b.0) {
        let omission = alike[0].0;
        let is_listed = omission.kind() == GapKind::Object && alike.len() <= MOST_LISTED;
        gaps.extend(alike.chunks(if is_listed { 1 } else { alike.len() }).map(|group| {
            let rect = group.iter().map(|(_, rect)| *rect).reduce(Rect::union).filter(|rect| rect.is_finite());
            let place = Place::on_page(page, rect.map(Into::into));
            Gap { kind: omission.kind(), place, reason: omission.reason().into() }
        }));
    }
    gaps
}
