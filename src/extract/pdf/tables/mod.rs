//! Tables, from rulings and from the alignment of words.

mod aligned;
mod draft;
mod grid;
mod heading;
mod phrase;
mod ruled;
mod spread;
mod stacked;
mod typed;

pub use aligned::take_aligned;
pub use ruled::{innermost_boxes, take_ruled};
