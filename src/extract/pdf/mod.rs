//! PDF to [`Document`]. `docs/pdf.md` describes the method.

mod content;
mod file;
mod geometry;
mod layout;
mod limits;
mod omission;
mod pages;
pub mod render;
mod scan;
mod second;
mod skew;
mod tables;
#[cfg(test)]
mod tests;
mod triage;

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::Settings;
use crate::document::Document;
use layout::{Detail, Fingerprint};
use pages::Pages;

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
    let Pages { pages, gaps, .. } = Pages::read(bytes, settings)?;
    let fingerprints: Vec<Fingerprint> = pages.iter().map(|page| Fingerprint::of(&page.sheet)).collect();
    let mut blocks = Vec::new();
    let mut previous_matters = false;
    for (index, page) in pages.into_iter().enumerate() {
        // A table runs on to the next page, and facing pages may have different headers.
        let detail = if page.matters || previous_matters { Detail::Tables } else { Detail::Lines };
        let nearby = (index.saturating_sub(2)..=index + 2).filter(|&other| other != index);
        let neighbours: Vec<&Fingerprint> = nearby.filter_map(|other| fingerprints.get(other)).collect();
        previous_matters = page.matters;
        layout::lay_out(page.sheet, &neighbours, detail, &mut blocks)?;
    }
    Ok(Document { blocks, gaps })
}

/// Calls into a library that panics on some files. Such a panic gives `None`, and is not printed.
fn quietly<T>(call: impl FnOnce() -> T) -> Option<T> {
    thread_local!(static IS_QUIET: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_QUIET.get() {
                report(panic);
            }
        }));
    });
    let was_quiet = IS_QUIET.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(call));
    IS_QUIET.set(was_quiet);
    outcome.ok()
}
