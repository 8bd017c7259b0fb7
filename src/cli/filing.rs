//! `rfaudit filing`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use super::{Result, archive, batch, console, input, panics, parallel, worker};
use crate::Options;
use crate::archive::run;
use crate::archive::tree::Tree;
use crate::archive::walk::{Cause, Named, PassedOver, Walk, name_of};
use crate::filing::{self, Filing, Reading, zip};
use crate::report::printable;

const EXAMPLES: &str = "\
Examples:
  rfaudit filing 2ZZZZ-1/                          Review the documents in a folder
  rfaudit filing 2ZZZZ-1.zip --output review.html  Review a ZIP, into one page
  rfaudit filing a/ b/ --format json               A line for each of two filings
  rfaudit filing mirror/ --db audit.sqlite         Review a tree with a folder for each FCC ID

Exit codes:
  0  No error or warning, and every question is answered
  1  Findings
  2  Wrong usage, or a file that failed
  3  There is no exhibit to audit, or a question could not be answered";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A folder or a ZIP for each filing, or - for a ZIP on standard input; with --db, also a tree of them
    #[arg(value_name = "PATH", required_unless_present = "files_from")]
    paths: Vec<PathBuf>,
    /// How many documents to read at once [default: one for each processor]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    batch: batch::Arguments,
}

pub fn run(Arguments { paths, jobs, batch }: &Arguments) -> super::Outcome {
    let (settings, jobs) = (batch.settings()?, *jobs);
    let (options, mut results) = (&settings.options, batch.results(&settings, paths)?);
    let paths = Named::new(paths, batch.archive.files_from.as_deref())?;
    let workers = &batch.workers(worker::Work::Read, &settings)?;
    if let Some(database) = &batch.archive.db {
        let job = archive::Job { arguments: &batch.archive, database, options, workers, jobs };
        job.review(Tree::new(paths), &mut results)?;
        return Ok(results.finish()?.into());
    }
    for path in paths {
        match path {
            Ok(path) => {
                let reader = run::Reader::new(workers);
                let filing = review_with(&path, options, jobs, &|name, bytes| reader.read(name, bytes))?;
                reader.finish()?;
                results.add_filing(filing)?;
            }
            Err(problem) => archive::pass_over_filing(&problem, &mut results)?,
        }
    }
    Ok(results.finish()?.into())
}

/// Reviews a folder or a ZIP. Whatever its files make go wrong is part of the result.
pub fn review(path: &Path, options: &Options, jobs: Option<NonZeroUsize>) -> Result<Filing> {
    review_with(path, options, jobs, &|name, bytes| panics::caught(|| Reading::of(name, bytes, options)))
}

/// Reads one document, or says why that failed.
pub type Reader<'a> = &'a (dyn Fn(&str, &[u8]) -> Result<Reading, String> + Sync);

pub fn review_with(path: &Path, options: &Options, jobs: Option<NonZeroUsize>, reader: Reader<'_>) -> Result<Filing> {
    let name = name_of(path);
    let read = |name: &str, content: Result<Vec<u8>, String>| {
        content.and_then(|bytes| reader(name, &bytes)).unwrap_or_else(|reason| Reading::failed(name, reason))
    };
    let mut readings = Vec::new();
    let keep = |reading| {
        readings.extend(reading);
        Ok(())
    };
    if path.is_dir() {
        let read_file = |file: Result<PathBuf, PassedOver>| match file {
            Ok(file) => Some(read(&name_of(&file), input::read(&file).map_err(|error| error.to_string()))),
            Err(problem) if matches!(problem.cause, Cause::Unreadable(_)) => {
                Some(Reading::failed(&name_of(&problem.path), problem.cause))
            }
            Err(problem) => {
                console::warning(printable(&problem.to_string()));
                None
            }
        };
        parallel::in_order(Walk::new(&[path.to_owned()], None)?, jobs, read_file, keep)?;
    } else {
        let bytes = match input::read(path) {
            Ok(bytes) => bytes,
            Err(error) => return Ok(Filing::failed(&name, error)),
        };
        let entries = match zip::Entries::open(&name, &bytes) {
            Ok(entries) => entries,
            Err(error) => return Ok(Filing::failed(&name, error)),
        };
        let read_entry = |(name, content): (String, Result<_, zip::Error>)| {
            Some(read(&name, content.map_err(|error| error.to_string())))
        };
        parallel::in_order(entries, jobs, read_entry, keep)?;
    }
    Ok(panics::caught(|| filing::join(&name, readings, options)).unwrap_or_else(|why| Filing::failed(&name, why)))
}
