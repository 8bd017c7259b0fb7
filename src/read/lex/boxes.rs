//! Forms with check boxes: the choices that are not ticked say nothing of the device.

use super::{Gap, Token};

const TICKED: [char; 4] = ['☒', '☑', '■', '⊠'];
const EMPTY: [char; 3] = ['☐', '□', '❑'];

/// Whether some box is ticked. Where none is, an empty one is a bullet or a lost glyph.
pub fn are_ticked(text: &str) -> bool {
    !text.is_ascii() && text.contains(TICKED)
}

/// Drops what follows an empty box, up to the next box, cell or line.
pub fn drop_unticked(text: &str, tokens: &mut Vec<Token>) {
    let (mut is_unticked, mut follows_box) = (false, false);
    tokens.retain(|token| {
        let spelling = &text[token.range.clone()];
        let ends_choice = token.gap >= if follows_box { Gap::Line } else { Gap::Wide } || spelling.starts_with(TICKED);
        follows_box = spelling.starts_with(EMPTY);
        is_unticked = follows_box || is_unticked && !ends_choice;
        !is_unticked || follows_box
    });
}

/// Whether the last box before a byte on its line is an empty one.
pub fn is_unticked(text: &str, byte: usize) -> bool {
    let line = text[..byte].rsplit(['\n', '\t']).next().unwrap_or_default();
    line.rfind(EMPTY) > line.rfind(TICKED)
}
