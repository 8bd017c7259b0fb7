//! Calculations that are written out with numbers.

mod expression;
mod parser;
mod shape;

pub use expression::{Expression, Written};
pub use shape::Shape;
