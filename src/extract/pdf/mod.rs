//! PDF to [`Document`]. `docs/pdf.md` describes the method.

mod content;
mod geometry;
mod layout;
mod limits;
pub mod render;
mod tables;

use hayro_syntax::{DecryptionError, LoadPdfError, Pdf};

use super::Settings;
use crate::document::{Document, Gap, GapKind, Place};
use layout::{Detail, Fingerprint, Sheet};

/// Why a PDF could not be read at all.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the PDF is damaged: no page of it can be found")]
    Invalid,
    #[error("the PDF is password-protected; give its password with --password")]
    PasswordNeeded,
    #[error("the PDF is password-protected, and the one given with --password does not open it")]
    WrongPassword,
    #[error("the PDF's encryption is damaged or of an unsupported kind, such as by certificate")]
    Encryption,
    #[error("the PDF is too large to audit: it has more than {most} {what}")]
    TooLarge { most: usize, what: &'static str },
}

pub fn read(bytes: &[u8], settings: &Settings<'_>) -> Result<Document, Error> {
    let pdf = open(bytes, settings.password)?;
    let mut document = Document::default();
    if !has_end_marker(bytes) {
        let reason = "the PDF is cut short, so pages or parts of them may be missing; get a whole copy".into();
        document.gaps.push(Gap { kind: GapKind::Damage, place: Place::default(), reason });
    }
    let sheets = sheets(&pdf, &mut document.gaps)?;
    let matters: Vec<bool> =
        sheets.iter().map(|sheet| settings.page_matters.is_none_or(|matters| matters(&sheet.plain_text()))).collect();
    let fingerprints: Vec<Fingerprint> = sheets.iter().map(Fingerprint::of).collect();
    for (index, sheet) in sheets.into_iter().enumerate() {
        // A table runs on to the next page, and facing pages may have different headers.
        let detail =
            if matters[index.saturating_sub(1)..=index].contains(&true) { Detail::Tables } else { Detail::Lines };
        let nearby = (index.saturating_sub(2)..=index + 2).filter(|&other| other != index);
        let neighbours: Vec<&Fingerprint> = nearby.filter_map(|other| fingerprints.get(other)).collect();
        layout::lay_out(sheet, &neighbours, detail, &mut document.blocks)?;
    }
    Ok(document)
}

/// Most encrypted filings only restrict copying, and open with the empty password whatever the user gave.
fn open(bytes: &[u8], password: Option<&str>) -> Result<Pdf, Error> {
    const LOCKED: LoadPdfError = LoadPdfError::Decryption(DecryptionError::PasswordProtected);
    let data = std::sync::Arc::new(bytes.to_vec());
    let pdf = match (Pdf::new(data.clone()), password) {
        (Err(LOCKED), Some(password)) => Pdf::new_with_password(data, password),
        (opened, _) => opened,
    };
    let pdf = pdf.map_err(|error| match error {
        LOCKED if password.is_some() => Error::WrongPassword,
        LOCKED => Error::PasswordNeeded,
        LoadPdfError::Decryption(_) => Error::Encryption,
        LoadPdfError::Invalid => Error::Invalid,
    })?;
    limits::PAGES.check(pdf.pages().len())?;
    Ok(pdf)
}

/// hayro repairs a cut file in silence, so the missing marker is the only sign.
fn has_end_marker(bytes: &[u8]) -> bool {
    let end = bytes.iter().rposition(|&byte| byte != 0 && !byte.is_ascii_whitespace()).map_or(0, |last| last + 1);
    memchr::memmem::rfind(&bytes[end.saturating_sub(1024)..end], b"%%EOF").is_some()
}

fn sheets(pdf: &Pdf, gaps: &mut Vec<Gap>) -> Result<Vec<Sheet>, Error> {
    let mut reader = content::Reader::new();
    let (mut sheets, mut words) = (Vec::new(), 0);
    for (number, page) in (1..).zip(pdf.pages().iter()) {
        let marks = reader.read(page)?;
        if marks.damaged {
            let reason = "part of the page is damaged and could not be read; get a sound copy".into();
            gaps.push(Gap { kind: GapKind::Damage, place: Place::on_page(number, None), reason });
        }
        let sheet = Sheet::new(number, marks);
        words += sheet.words.len();
        limits::WORDS.check(words)?;
        sheets.push(sheet);
    }
    Ok(sheets)
}
