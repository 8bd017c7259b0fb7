//! Reading a file, or standard input, and the flags that say how.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::panics;
use crate::archive::walk::name_of;
use crate::extract::limits::FILE_BYTES;
use crate::extract::{self, Ocr};
use crate::report::printable;
use crate::{Audit, Options, Status};

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// Open protected PDFs with this password
    #[arg(long)]
    pub password: Option<String>,
    /// Whether to read scanned pages with tesseract [default: auto]
    #[arg(long, value_name = "WHEN")]
    pub ocr: Option<Ocr>,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("no such file")]
    Missing,
    #[error("this is a folder, not a file")]
    Folder,
    #[error(transparent)]
    TooLarge(#[from] extract::Error),
    #[error("cannot be read: {0}")]
    Unreadable(#[from] io::Error),
}

pub fn is_stdin(path: &Path) -> bool {
    path == "-"
}

/// The content of a file, or for `-` of standard input.
pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    if is_stdin(path) {
        return read_stdin();
    }
    let file = File::open(path)
        .map_err(|error| if error.kind() == io::ErrorKind::NotFound { Error::Missing } else { error.into() })?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(Error::Folder);
    }
    read_within_limit(file, metadata.len().try_into().unwrap_or(usize::MAX))
}

/// Audits the one file of a command that can do nothing with a file that fails.
pub fn audit(path: &Path, options: &Options) -> Result<Audit, String> {
    let name = name_of(path);
    let failure = |reason: &dyn std::fmt::Display| printable(&format!("{name}: {reason}"));
    let bytes = read(path).map_err(|error| failure(&error))?;
    match panics::caught(|| crate::audit(&name, &bytes, options)).map_err(|reason| failure(&reason))? {
        Audit { status: Status::Failed, reason: Some(reason), .. } => Err(failure(&reason)),
        audit => Ok(audit),
    }
}

/// The content is kept, because the crops and the annotated copy need it again.
fn read_stdin() -> Result<Vec<u8>, Error> {
    static CONTENT: Mutex<Option<Vec<u8>>> = Mutex::new(None);
    match &mut *CONTENT.lock().unwrap_or_else(PoisonError::into_inner) {
        Some(content) => Ok(content.clone()),
        empty => Ok(empty.insert(read_within_limit(io::stdin().lock(), 0)?).clone()),
    }
}

/// A file is refused before it is read. A pipe does not tell its size, so it is refused once it passes the limit.
fn read_within_limit(source: impl Read, expected_size: usize) -> Result<Vec<u8>, Error> {
    FILE_BYTES.check(expected_size)?;
    let mut bytes = Vec::with_capacity(expected_size);
    source.take(FILE_BYTES.most as u64 + 1).read_to_end(&mut bytes)?;
    FILE_BYTES.check(bytes.len())?;
    Ok(bytes)
}
