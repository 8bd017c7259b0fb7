//! `rfaudit check`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::results::{self, Results};
use super::{archive, console, input, panics, parallel, worker};
use crate::archive::walk::{Cause, PassedOver, Walk, name_of};
use crate::archive::worker::{StartError, Workers};
use crate::report::printable;
use crate::{Audit, Options, Rules};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Files, folders, or - for standard input
    #[arg(value_name = "PATH", required_unless_present = "files_from")]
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
    #[command(flatten)]
    archive: archive::Arguments,
}

pub fn run(arguments: &Arguments) -> super::Outcome {
    let options = Options {
        password: arguments.reading.password.clone(),
        ocr: arguments.reading.ocr.unwrap_or_default(),
        rules: arguments.rules.as_deref().map(Rules::load).transpose()?.map(Arc::new),
    };
    let mut results = Results::new(&arguments.results);
    let files = Walk::new(&arguments.paths, arguments.archive.files_from.as_deref())?;
    let workers = worker::pool(&options, arguments.rules.as_deref(), arguments.archive.limits())?;
    if let Some(database) = &arguments.archive.db {
        let (options, workers) = (&options, &workers);
        archive::Job { arguments: &arguments.archive, database, options, workers, jobs: arguments.jobs }
            .run(files, &mut results)?;
    } else {
        let workers = arguments.archive.needs_workers(&arguments.paths).then_some(&workers);
        let audit = |file: Result<PathBuf, _>| file.map(|path| audit_file(&path, &options, workers));
        parallel::in_order(files, arguments.jobs, audit, |audit| match audit {
            Ok(audit) => results.add(audit?),
            Err(problem) => pass_over(&problem, &mut results),
        })?;
    }
    Ok(results.finish()?.into())
}

/// Whatever the file makes go wrong is its result.
fn audit_file(path: &Path, options: &Options, workers: Option<&Workers>) -> Result<Audit, StartError> {
    let name = name_of(path);
    let audit = match (input::read(path), workers) {
        (Ok(bytes), Some(workers)) => workers.audit(&name, &bytes)?.map_err(|failure| failure.to_string()),
        (Ok(bytes), None) => panics::caught(|| crate::audit(&name, &bytes, options)),
        (Err(error), _) => Err(error.to_string()),
    };
    Ok(audit.unwrap_or_else(|reason| Audit::failed(&name, reason)))
}

/// An unreadable folder may hide an exhibit, so it fails the run. A loop or a socket hides none.
pub fn pass_over(problem: &PassedOver, results: &mut Results<'_>) -> super::Result<()> {
    if matches!(problem.cause, Cause::Unreadable(_)) {
        return results.add(Audit::failed(&name_of(&problem.path), &problem.cause));
    }
    console::warning(printable(&problem.to_string()));
    Ok(())
}
