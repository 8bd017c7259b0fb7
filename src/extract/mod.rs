//! Bytes to [`Document`]. No RF here.

mod math;
pub mod pdf;
mod text;

use crate::document::Document;

/// How to read a file.
#[derive(Debug, Clone, Copy, Default)]
pub struct Settings<'a> {
    pub password: Option<&'a str>,
    pub ocr: Ocr,
    /// Tells from a page's plain text whether its tables are worth rebuilding. Without it, all are.
    pub page_matters: Option<fn(&str) -> bool>,
}

/// Whether pages without a text layer go to tesseract.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Ocr {
    /// When tesseract is installed.
    #[default]
    Auto,
    Never,
}

/// Why a file could not be read at all.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the file is empty")]
    Empty,
    #[error(transparent)]
    Pdf(#[from] pdf::Error),
}

/// Reads a file of any supported format, told by its content.
pub fn extract(bytes: &[u8], settings: &Settings<'_>) -> Result<Document, Error> {
    if bytes.is_empty() {
        return Err(Error::Empty);
    }
    if memchr::memmem::find(&bytes[..bytes.len().min(1024)], b"%PDF-").is_some() {
        return Ok(pdf::read(bytes, settings)?);
    }
    Ok(Document { blocks: text::read(&String::from_utf8_lossy(bytes)), gaps: Vec::new() })
}
