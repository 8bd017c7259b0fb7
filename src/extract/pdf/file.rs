//! Opening a PDF, and telling whether all of it is there.

use std::sync::Arc;

use hayro_syntax::object::Dict;
use hayro_syntax::{DecryptionError, LoadPdfError, Pdf};

use super::{Error, limits, quietly};

/// Most encrypted filings only restrict copying, and open with the empty password whatever the user gave.
pub fn open(bytes: &[u8], password: Option<&str>) -> Result<Pdf, Error> {
    const LOCKED: LoadPdfError = LoadPdfError::Decryption(DecryptionError::PasswordProtected);
    let data = Arc::new(bytes.to_vec());
    let load = || match (Pdf::new(Arc::clone(&data)), password) {
        (Err(LOCKED), Some(password)) => Pdf::new_with_password(data, password),
        (opened, _) => opened,
    };
    let pdf = quietly(load).ok_or(Error::Invalid)?.map_err(|error| match error {
        LOCKED if password.is_some() => Error::WrongPassword,
        LOCKED => Error::PasswordNeeded,
        LoadPdfError::Decryption(_) => Error::Encryption,
        LoadPdfError::Invalid => Error::Invalid,
    })?;
    limits::PAGES.check(pdf.pages().len())?;
    if pdf.pages().is_empty() { Err(Error::Invalid) } else { Ok(pdf) }
}

/// hayro repairs a cut file in silence, so the missing marker is the only sign.
pub fn is_cut_short(bytes: &[u8]) -> bool {
    let end = bytes.iter().rposition(|&byte| byte != 0 && !byte.is_ascii_whitespace()).map_or(0, |last| last + 1);
    let tail = &bytes[end.saturating_sub(1024)..end];
    // A linearised or updated file has markers before its last, with objects after them.
    memchr::memmem::rfind(tail, b"%%EOF").is_none_or(|marker| memchr::memmem::find(&tail[marker..], b" obj").is_some())
}

/// How many more pages the file announces than can be found in it.
pub fn missing_pages(pdf: &Pdf) -> usize {
    let catalog = pdf.xref().get::<Dict<'_>>(pdf.xref().root_id());
    let announced = catalog.and_then(|catalog| catalog.get::<Dict<'_>>(b"Pages")?.get::<usize>(b"Count"));
    announced.unwrap_or(0).saturating_sub(pdf.pages().len())
}
