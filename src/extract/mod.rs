//! Bytes to [`Document`]. No RF here.

mod aligned;
mod delimited;
mod encoding;
mod format;
mod html;
pub mod limits;
mod markup;
mod office;
pub mod pdf;
mod script;
mod sheet;
mod symbols;
#[cfg(test)]
mod tests;
mod text;
mod thousands;
mod typewriter;
mod value;

use crate::document::{Block, Document, Gap, GapKind, Place};
use format::Container;

/// A question about the plain text of a page, which the caller answers because it knows the subject.
pub type PageTest<'a> = &'a (dyn Fn(&str) -> bool + Sync);

/// How to read a file.
#[derive(Clone, Copy, Default)]
pub struct Settings<'a> {
    pub password: Option<&'a str>,
    pub ocr: Ocr,
    /// Tells from a page's plain text whether its tables are worth rebuilding, and the scans near it worth reading.
    /// Without it, all are.
    pub page_matters: Option<PageTest<'a>>,
    /// The file is known to be of the kind that is wanted, so scans that carry on from a page that matters are read.
    pub file_matters: bool,
}

/// Whether pages without a text layer go to tesseract.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Ocr {
    /// Those that can change the result, when tesseract is installed.
    #[default]
    Auto,
    Never,
    /// All of them, whatever the rest of the file is about.
    All,
}

/// Why a file could not be read at all.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the file is empty")]
    Empty,
    #[error("the file is {kind}, which cannot be read; {advice}")]
    Unsupported { kind: &'static str, advice: &'static str },
    #[error("the file is damaged: {0}")]
    Damaged(String),
    #[error("the file is too large to audit: it has more than {most} {what}")]
    TooLarge { most: usize, what: &'static str },
    #[error(transparent)]
    Pdf(#[from] pdf::Error),
}

/// Reads a file of any supported format, told by its content.
pub fn extract(bytes: &[u8], settings: &Settings<'_>) -> Result<Document, Error> {
    if bytes.is_empty() {
        return Err(Error::Empty);
    }
    limits::FILE_BYTES.check(bytes.len())?;
    let document = match format::container(bytes)? {
        Container::Pdf => return Ok(pdf::read(bytes, settings)?),
        Container::Zip => office::read(bytes)?,
        Container::Bare => read_text(bytes)?,
    };
    limits::check_tables(&document.blocks)?;
    Ok(document)
}

fn read_text(bytes: &[u8]) -> Result<Document, Error> {
    let decoded = encoding::decode(bytes)?;
    let source = decoded.text.as_ref();
    if source.trim().is_empty() {
        return Err(Error::Empty);
    }
    let blocks = if format::is_html(source)? { html::read(source, 1)? } else { read_plain(source)? };
    Ok(Document { blocks, gaps: decoded.broken.map(|encoding| undecoded(source, encoding)).into_iter().collect() })
}

/// Text, Markdown or CSV.
fn read_plain(source: &str) -> Result<Vec<Block>, Error> {
    delimited::delimiter(source).map_or_else(|| html::read_amid_text(source), |it| delimited::read(source, it))
}

fn undecoded(source: &str, encoding: &str) -> Gap {
    let line = (1..).zip(source.lines()).find(|(_, line)| line.contains(char::REPLACEMENT_CHARACTER));
    Gap {
        kind: GapKind::Damage,
        place: line.map(|(number, _)| Place::on_line(number, None)).unwrap_or_default(),
        reason: format!("some bytes are not valid {encoding}, so characters are lost; save the file again as UTF-8"),
    }
}
