//! A linter for RF exposure reports: it reads a filing, recomputes every figure and says what does not hold.

// The command line and the page (web/build) are two fronts to one core. Each leaves parts of it unused.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]
#[cfg(not(target_family = "wasm"))]
mod archive;
#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub mod cli;
#[cfg(any(target_family = "wasm", test))]
mod page;

mod assemble;
mod build;
mod check;
mod compare;
mod device;
mod document;
mod evaluate;
mod extract;
pub mod filing;
mod identity;
mod infer;
mod ledger;
mod manual;
mod outcome;
mod read;
mod relations;
mod report;
mod rules;
mod units;

use std::sync::Arc;

use document::Document;
pub use document::{Bounds, Place};
pub use extract::Ocr;
pub use outcome::{
    Audit, Coverage, Effect, Evaluation, Fate, Finding, LedgerEntry, Location, Outcome, Severity, Snippet, Status, Sum,
    Value, Waived,
};
pub use rules::{Rules, RulesError};

/// How to read and judge a file.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// Opens a protected PDF.
    pub password: Option<String>,
    pub ocr: Ocr,
    /// Replaces the built-in rules.
    pub rules: Option<Arc<Rules>>,
    /// Fills [`Audit::ledger`].
    pub ledger: bool,
}

/// Audits the content of one file. `path` only names it in the result.
pub fn audit(path: &str, bytes: &[u8], options: &Options) -> Audit {
    let page_matters = |text: &str| read::section::page_matters(text, options.rules());
    let (password, ocr) = (options.password.as_deref(), options.ocr);
    let settings = extract::Settings { password, ocr, page_matters: Some(&page_matters), file_matters: false };
    let read = |settings| match extract::extract(bytes, &settings) {
        Ok(document) => (audit_document(path, &document, options), document.may_yield_more()),
        Err(error) => (Audit::failed(path, error), false),
    };
    // OCR is dear, so the text layer first has to show that the file is an exhibit.
    let (audit, may_yield_more) = read(settings);
    match audit.status {
        Status::Audited if may_yield_more => read(extract::Settings { file_matters: true, ..settings }).0,
        // The calculation may be on any of the pages that were passed over.
        Status::Unread if may_yield_more => read(extract::Settings { page_matters: None, ..settings }).0,
        _ => audit,
    }
}

fn audit_document(path: &str, document: &Document, options: &Options) -> Audit {
    assemble::audit(path, document, options.rules(), options.ledger)
}

impl Options {
    fn rules(&self) -> &Rules {
        self.rules.as_deref().unwrap_or(Rules::built_in())
    }
}
