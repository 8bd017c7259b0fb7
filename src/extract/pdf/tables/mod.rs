//! Tables, from rulings and from the alignment of words.

mod draft;
mod grid;
mod ruled;

pub use ruled::take_ruled;
