//! Opening a PDF, and telling whether all of it is there.

use std::sync::Arc;

use hayro::kurbo::Affine;
use hayro_interpret::TransformExt;
use hayro_syntax::object::Dict;
use hayro_syntax::page::Page;
use hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use memchr::memmem;

use super::geometry::Rect;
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

/// hayro repairs a cut file in silence, so the only sign is that the file's closing lines are missing. Some writers
/// misspell or leave out the `%%EOF`, and some servers add a page of their own after it.
pub fn is_cut_short(bytes: &[u8]) -> bool {
    const POINTER: &[u8] = b"startxref";
    let Some(start) = memmem::rfind(bytes, POINTER).or_else(|| memmem::rfind(bytes, b"%EOF")) else { return true };
    let tail = &bytes[start..];
    let offset = tail.strip_prefix(POINTER).unwrap_or_default().trim_ascii_start();
    let is_closed = tail.starts_with(b"%EOF") || offset.iter().any(|byte| !byte.is_ascii_digit());
    // A linearised or updated file has such lines before its last, with objects after them.
    let opens_object = |at: usize| tail[..at].last().is_some_and(u8::is_ascii_digit);
    !is_closed || memmem::find_iter(tail, b" obj").any(opens_object)
}

pub fn catalog(pdf: &Pdf) -> Dict<'_> {
    pdf.xref().get(pdf.xref().root_id()).unwrap_or_default()
}

/// A page as it is displayed, in points from its top left corner, and the way there from its user space.
pub fn displayed(page: &Page<'_>) -> (Rect, Affine) {
    let unit = page.raw().get::<f32>(b"UserUnit").filter(|unit| (0.001..=75_000.0).contains(unit)).unwrap_or(1.0);
    let (width, height) = page.render_dimensions();
    (Rect::new(0.0, 0.0, unit * width, unit * height), page.initial_transform(true).to_kurbo().then_scale(unit.into()))
}

/// How many more pages the file announces than can be found in it.
pub fn missing_pages(pdf: &Pdf) -> usize {
    let announced = catalog(pdf).get::<Dict<'_>>(b"Pages").and_then(|pages| pages.get::<usize>(b"Count"));
    announced.unwrap_or(0).saturating_sub(pdf.pages().len())
}
