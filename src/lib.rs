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

mod annotated;
mod assemble;
mod check;
mod compare;
mod device;
mod document;
mod evaluate;
mod extract;
pub mod filing;
mod identity;
mod normalise;
mod outcome;
mod read;
mod report;
mod rules;
mod trace;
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
    let page_matters = |text: &str| normalise::section::page_matters(text);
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
    let rules = options.rules.as_deref().unwrap_or(Rules::built_in());
    let section = normalise::section::exposure_blocks(document);
    let device = normalise::normalise(&section, rules);
    let trace = trace::trace(&device, rules);
    let findings = check::findings(&trace);
    let audit = assemble::audit(path, document, &section, &trace, findings, options.ledger);
    let identity = identity::Identity::of(document, rules);
    let fcc_id = identity.fcc_id().map(str::to_owned).or(audit.fcc_id);
    let identity::Identity { report_number, date, lab, model, .. } = identity;
    Audit { fcc_id, report_number, date, lab, model, ..audit }
}
