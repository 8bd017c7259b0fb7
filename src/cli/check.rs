//! `rfaudit check`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::results::{self, Results};
use super::{input, panics, parallel};
use crate::{Audit, Options, Rules};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Files, folders, or - for standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// How many files to audit at once [default: one for each processor]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Add to or correct the built-in limits and vocabulary with the files in this folder
    #[arg(long, value_name = "DIR")]
    rules: Option<PathBuf>,
    #[command(flatten)]
    reading: input::Reading,
    #[command(flatten)]
    results: results::Arguments,
}

pub fn run(arguments: &Arguments) -> super::Outcome {
    let options = Options {
        password: arguments.reading.password.clone(),
        ocr: arguments.reading.ocr.unwrap_or_default(),
        rules: arguments.rules.as_deref().map(Rules::load).transpose()?.map(Arc::new),
    };
    let mut results = Results::new(&arguments.results);
    let files = arguments.paths.iter().flat_map(|path| files_under(path));
    parallel::in_order(files, arguments.jobs, |path| audit_file(&path, &options), |audit| results.add(audit))?;
    Ok(results.finish()?.into())
}

/// Whatever goes wrong is this file's result.
pub fn audit_file(path: &Path, options: &Options) -> Audit {
    let name = path.to_string_lossy();
    let bytes = input::read(path).map_err(|error| error.to_string());
    bytes
        .and_then(|bytes| panics::caught(|| crate::audit(&name, &bytes, options)))
        .unwrap_or_else(|reason| Audit::failed(&name, reason))
}

fn files_under(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = path.read_dir() else { return vec![path.to_owned()] };
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths.iter().flat_map(|path| files_under(path)).collect()
}
