//! `rfaudit check`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use super::results::Results;
use super::{archive, batch, console, input, panics, parallel, worker};
use crate::archive::walk::{Cause, PassedOver, Walk, name_of};
use crate::archive::worker::{StartError, Workers};
use crate::report::printable;
use crate::{Audit, Options};

const EXAMPLES: &str = "\
Examples:
  rfaudit check exposure.pdf                       Audit one report
  rfaudit check exposure.pdf --annotate marked     Also write a copy with each figure marked
  rfaudit check exposure.pdf --output reply.docx   Write a letter to the lab
  rfaudit check filings/ --output audit.html       Write one page for a whole folder
  rfaudit check draft.docx --fail-on note          Gate a draft, even on judgement calls
  rfaudit check mirror/ --db audit.sqlite          Audit an archive, and go on after a stop

Exit codes:
  0  Verified: all that matters was read, and there is no error or warning
  1  Findings
  2  Wrong usage, or a file that failed
  3  Incomplete: something that could change the verdict was not read, or nothing was audited";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, folders, or - for standard input
    #[arg(value_name = "PATH", required_unless_present = "files_from")]
    paths: Vec<PathBuf>,
    /// How many files to audit at once [default: one for each processor]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    batch: batch::Arguments,
}

pub fn run(Arguments { paths, jobs, batch }: &Arguments) -> super::Outcome {
    let (settings, jobs) = (batch.settings()?, *jobs);
    let (options, mut results) = (&settings.options, batch.results(&settings, paths)?);
    let files = Walk::new(paths, batch.archive.files_from.as_deref())?;
    let workers = &batch.workers(worker::Work::Audit, &settings)?;
    if let Some(database) = &batch.archive.db {
        archive::Job { arguments: &batch.archive, database, options, workers, jobs }.audit(files, &mut results)?;
    } else {
        let workers = batch.archive.needs_workers(paths).then_some(workers);
        let audit = |file: Result<PathBuf, _>| file.map(|path| audit_file(&path, options, workers));
        parallel::in_order(files, jobs, audit, |audit| match audit {
            Ok(audit) => results.add(audit?),
            Err(problem) => pass_over(&problem, &mut results),
        })?;
    }
    Ok(results.finish()?.into())
}

/// Whatever the file makes go wrong is its result.
pub fn audit_file(path: &Path, options: &Options, workers: Option<&Workers>) -> Result<Audit, StartError> {
    let name = name_of(path);
    let audit = match (input::read(path), workers) {
        (Ok(bytes), Some(workers)) => workers.ask(&name, &bytes)?.map_err(|failure| failure.to_string()),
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
