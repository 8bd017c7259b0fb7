//! Arithmetic as reports write it.

mod expression;
mod parser;

pub use expression::{Expression, Written};
