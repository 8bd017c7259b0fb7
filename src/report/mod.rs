//! Audits to text, a file per format. A report shows what it is given and decides nothing.

pub mod annotate;
mod bearing;
mod csv;
#[cfg(test)]
pub mod examples;
mod excerpt;
mod html;
mod json;
pub mod letter;
mod printable;
mod radio_table;
mod results_table;
mod reviewed;
pub mod revisions;
mod sarif;
mod tally;
#[cfg(not(target_family = "wasm"))]
mod terminal;
mod unread;
pub mod wording;

use std::io::{self, Write};

pub use csv::{Csv, spreadsheet_text};
pub use html::Html;
pub use json::{Json, write_json_line};
pub use letter::Letters;
pub use printable::printable;
pub use reviewed::Reviewed;
pub use sarif::Sarif;
pub use tally::Tally;
#[cfg(not(target_family = "wasm"))]
pub use terminal::Terminal;

use crate::filing::Filing;
use crate::outcome::{Audit, Outcome};

/// Stands for the rule of a material unread entry, where one is needed: in a waiver, or as a result in SARIF.
pub const UNREAD_RULE: &str = "unread";

/// An audited file, for a format that shows the documents themselves.
pub struct Original {
    pub bytes: Vec<u8>,
    pub password: Option<String>,
}

/// Finds a file again by the path that a result gives it.
pub type Originals<'a> = &'a dyn Fn(&str) -> Option<Original>;

/// An output format. It is given each audit as that becomes ready, and writes it at once if it can.
pub trait Report {
    fn begin(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn add(&mut self, audit: &Audit, out: &mut dyn Write) -> io::Result<()>;

    /// Like `add`, for a format that can show the pages themselves.
    fn add_with_pages(&mut self, audit: &Audit, _originals: Originals<'_>, out: &mut dyn Write) -> io::Result<()> {
        self.add(audit, out)
    }

    /// A format without a view of a whole filing shows each of its documents, and then what it leaves open.
    fn add_filing(&mut self, filing: &Filing, _originals: Originals<'_>, out: &mut dyn Write) -> io::Result<()> {
        let whole = Audit { findings: Vec::new(), waived: Vec::new(), ..reviewed::as_one_audit(filing) };
        let rest = (whole.outcome() == Some(Outcome::Incomplete)).then_some(whole);
        filing.by_document().iter().chain(&rest).try_for_each(|audit| self.add(audit, out))
    }

    /// `tally` counts every file of the run.
    fn finish(&mut self, _tally: &Tally, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}
