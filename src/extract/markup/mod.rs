//! What HTML and the Office formats share: a tree of elements, and its way to paragraphs, tables and plain math.

pub mod equation;
mod flow;
mod grid;
pub mod size;
mod tree;

pub use flow::{Flow, Level};
pub use grid::{GridCell, into_blocks};
pub use size::Size;
pub use tree::{Element, Node};
