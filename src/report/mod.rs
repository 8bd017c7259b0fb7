//! Audits to text, a file per format. A report shows what it is given and decides nothing.

pub mod annotate;
mod csv;
#[cfg(test)]
pub mod examples;
mod excerpt;
mod html;
mod json;
mod markdown;
mod printable;
mod sarif;
mod tally;
#[cfg(not(target_family = "wasm"))]
mod terminal;
pub mod wording;

use std::io::{self, Write};

pub use csv::{Csv, spreadsheet_text};
pub use html::Html;
pub use json::{Json, write_json_line};
pub use markdown::Markdown;
pub use printable::printable;
pub use sarif::Sarif;
pub use tally::Tally;
#[cfg(not(target_family = "wasm"))]
pub use terminal::Terminal;

use crate::extract::pdf::render::Renderer;
use crate::filing::Filing;
use crate::outcome::Audit;

/// Stands for the rule of a material unread entry, where one is needed: in a waiver, or as a result in SARIF.
pub const UNREAD_RULE: &str = "unread";

/// Opens the audited file again, if it is a PDF.
pub type OpenPdf<'a> = &'a dyn Fn() -> Option<Renderer>;

/// An output format. It is given each audit as that becomes ready, and writes it at once if it can.
pub trait Report {
    fn begin(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn add(&mut self, audit: &Audit, out: &mut dyn Write) -> io::Result<()>;

    /// Like `add`, for a format that can show the pages themselves.
    fn add_with_pages(&mut self, audit: &Audit, _open: OpenPdf<'_>, out: &mut dyn Write) -> io::Result<()> {
        self.add(audit, out)
    }

    /// A format without a view of a whole filing shows each document's findings.
    fn add_filing(&mut self, filing: &Filing, out: &mut dyn Write) -> io::Result<()> {
        filing.by_document().iter().try_for_each(|audit| self.add(audit, out))
    }

    /// `tally` counts every file of the run.
    fn finish(&mut self, _tally: &Tally, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}
