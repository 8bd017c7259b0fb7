//! Audits to text, a file per format. A report shows what it is given and decides nothing.

#[cfg(test)]
pub mod examples;
mod excerpt;
mod json;
mod printable;
mod tally;
mod terminal;
mod wording;

use std::io::{self, Write};

pub use json::{Json, write_json_line};
pub use printable::printable;
pub use tally::Tally;
pub use terminal::Terminal;

use crate::outcome::Audit;

/// An output format. It is given each audit as that becomes ready, and writes it at once if it can.
pub trait Report {
    fn add(&mut self, audit: &Audit, out: &mut dyn Write) -> io::Result<()>;

    /// Ends the report. `tally` counts every file of the run.
    fn finish(&mut self, _tally: &Tally, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}
