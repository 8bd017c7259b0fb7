//! A linter for RF exposure reports: it reads a filing, recomputes every figure and says what does not hold.

mod archive;
mod check;
#[doc(hidden)]
pub mod cli;
mod document;
mod evaluate;
mod extract;
mod outcome;
mod report;
mod rules;
mod units;

use std::sync::Arc;

pub use document::{Bounds, Place};
pub use extract::Ocr;
pub use outcome::{Audit, Coverage, Effect, Evaluation, Finding, Location, Severity, Snippet, Status, Value, Waived};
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
}

/// Audits the content of one file. `path` only names it in the result.
pub fn audit(path: &str, bytes: &[u8], options: &Options) -> Audit {
    let settings = extract::Settings { password: options.password.as_deref(), ocr: options.ocr, page_matters: None };
    match extract::extract(bytes, &settings) {
        Ok(_) => Audit::new(path, Status::Unread),
        Err(error) => Audit::failed(path, error),
    }
}
