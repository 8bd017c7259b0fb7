//! Text and tables to figures, each with every role that it could play.

pub mod lex;
pub mod radio;
