//! The flags of `rfaudit check` and `rfaudit filing` for many files, and their runs into a database.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::results::Results;
use super::{Result, console, input};
use crate::Options;
use crate::archive::fingerprint::Fingerprints;
use crate::archive::run::{self, Effort, Files, Filings, Reader, Task};
use crate::archive::store::{Problem, Store};
use crate::archive::tree::Tree;
use crate::archive::walk::{Cause, PassedOver, Walk, name_of};
use crate::archive::worker::{Limits, Workers, outlive_file_size_limit};
use crate::filing::Filing;
use crate::report::printable;

/// Time enough for tesseract to read a scan of a hundred pages.
const DEFAULT_TIME: Duration = Duration::from_secs(300);
const DEFAULT_MEMORY_MIB: u64 = 2048;

#[derive(Debug, clap::Args)]
#[group(id = "archive")]
#[command(next_help_heading = "Archives")]
pub struct Arguments {
    /// Keep the results in this SQLite database, and go on where an earlier run stopped
    #[arg(long, value_name = "FILE")]
    pub db: Option<PathBuf>,
    /// Also audit the paths in this file (- for standard input), one a line or separated by NUL
    #[arg(long, value_name = "FILE")]
    pub files_from: Option<PathBuf>,
    /// Remove from the database every file, or filing, that this run does not meet
    #[arg(long, requires = "db")]
    prune: bool,
    /// Give up on a file after this long [default: 300, but none for a single file]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Give up on a file that needs more memory than this [default: 2048, but none for a single file]
    #[arg(long, value_name = "MIB")]
    max_memory: Option<NonZeroU64>,
}

impl Arguments {
    pub fn limits(&self) -> Limits {
        Limits {
            time: self.timeout.unwrap_or(DEFAULT_TIME),
            memory_mib: self.max_memory.map_or(DEFAULT_MEMORY_MIB, NonZeroU64::get),
        }
    }

    /// A single file has no others to protect, so unless a limit is asked for, it is spared the start of a worker.
    pub fn needs_workers(&self, paths: &[PathBuf]) -> bool {
        let is_single_file = self.files_from.is_none() && matches!(paths, [path] if !path.is_dir());
        !is_single_file || self.timeout.is_some() || self.max_memory.is_some()
    }
}

/// A run with `--db`. It brings the database up to date, then reports from it as if all had been audited just now.
pub struct Job<'a> {
    pub arguments: &'a Arguments,
    pub database: &'a Path,
    pub options: &'a Options,
    pub workers: &'a Workers,
    pub jobs: Option<NonZeroUsize>,
}

impl Job<'_> {
    pub fn audit(&self, files: Walk, results: &mut Results<'_>) -> Result<()> {
        let fingerprints = self.fingerprints()?;
        let task = Files::new(self.workers, &fingerprints, |path| input::read(path).map_err(|error| error.to_string()));
        let store = self.update(&task, files, super::check::pass_over, Store::prune, results)?;
        store.replay(|audit| results.add(audit)).map_err(|problem| problem.at(self.database))?
    }

    pub fn review(&self, filings: Tree, results: &mut Results<'_>) -> Result<()> {
        // The jobs are spent on filings, so each reads its documents in turn.
        let (options, jobs) = (self.options, Some(NonZeroUsize::MIN));
        let review = |path: &Path, reader: &Reader<'_>| {
            super::filing::review_with(path, options, jobs, &|name, bytes| reader.read(name, bytes))
                .map_err(|error| error.to_string())
        };
        let task = Filings { workers: self.workers, fingerprints: &self.fingerprints()?, review: &review };
        let store = self.update(&task, filings, pass_over_filing, Store::prune_filings, results)?;
        store.replay_filings(|filing| results.add_filing(filing)).map_err(|problem| problem.at(self.database))?
    }

    fn fingerprints(&self) -> Result<Fingerprints, String> {
        Fingerprints::new(self.options, self.workers.limits())
            .map_err(|error| format!("cannot read rfaudit's own executable: {error}"))
    }

    fn update(
        &self,
        task: &impl Task,
        paths: impl Iterator<Item = Result<PathBuf, PassedOver>>,
        pass_over: fn(&PassedOver, &mut Results<'_>) -> Result<()>,
        prune: fn(&Store) -> Result<usize, Problem>,
        results: &mut Results<'_>,
    ) -> Result<Store> {
        let at_database = |problem: Problem| problem.at(self.database);
        results.protect(self.database)?;
        outlive_file_size_limit();
        let mut store = Store::open(self.database).map_err(at_database)?;
        let mut reported = Ok(());
        let effort = run::update(task, &mut store, paths, self.jobs, |problem| {
            if reported.is_ok() {
                reported = pass_over(&problem, results);
            }
        });
        let effort: Effort = match effort {
            Err(run::Error::Store(problem)) => return Err(at_database(problem).into()),
            effort => reported.and(Ok(effort?))?,
        };
        // An archive that is not mounted looks empty, or like one missing file, and must not empty the database.
        if self.arguments.prune && effort.has_met_a_file() {
            console::note(format_args!("removed from the database: {}", prune(&store).map_err(at_database)?));
        }
        console::note(&effort);
        if effort.files() > 1 {
            results.be_brief();
        }
        Ok(store)
    }
}

/// An unreadable folder may hide a filing, so it fails the run.
pub fn pass_over_filing(problem: &PassedOver, results: &mut Results<'_>) -> Result<()> {
    if matches!(problem.cause, Cause::Unreadable(_)) {
        return results.add_filing(Filing::failed(&name_of(&problem.path), &problem.cause));
    }
    console::warning(printable(&problem.to_string()));
    Ok(())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.strip_suffix('s').unwrap_or(text).parse().ok().and_then(|s| Duration::try_from_secs_f64(s).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above zero, such as 60 or 0.5")
}
