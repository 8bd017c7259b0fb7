//! Tables, from rulings and from the alignment of words.

mod aligned;
mod columns;
mod draft;
mod grid;
mod heading;
mod phrase;
mod rows;
mod ruled;
mod spread;
mod stacked;

pub use aligned::take_aligned;
pub use ruled::{innermost_boxes, take_ruled};
