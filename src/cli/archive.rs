//! The flags of `rfaudit check` for many files, and its run into a database.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::results::Results;
use super::{Result, console, input};
use crate::Options;
use crate::archive::fingerprint::Fingerprints;
use crate::archive::run::{self, Effort, Run};
use crate::archive::store::{Problem, Store};
use crate::archive::walk::Walk;
use crate::archive::worker::{Limits, Workers, outlive_file_size_limit};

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
    /// Remove from the database every file that this run does not meet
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

/// `rfaudit check --db`.
pub struct Job<'a> {
    pub arguments: &'a Arguments,
    pub database: &'a Path,
    pub options: &'a Options,
    pub workers: &'a Workers,
    pub jobs: Option<NonZeroUsize>,
}

impl Job<'_> {
    /// Brings the database up to date, then reports every file from it, as if all had been audited just now.
    pub fn run(&self, files: Walk, results: &mut Results<'_>) -> Result<()> {
        let at_database = |problem: Problem| problem.at(self.database);
        results.protect(self.database)?;
        outlive_file_size_limit();
        let mut store = Store::open(self.database).map_err(at_database)?;
        let effort = self.update(&mut store, files, results)?;
        // An archive that is not mounted looks empty, or like one missing file, and must not empty the database.
        if self.arguments.prune && effort.has_met_a_file() {
            console::note(format_args!("removed from the database: {}", store.prune().map_err(at_database)?));
        }
        console::note(&effort);
        if effort.files() > 1 {
            results.be_brief();
        }
        store.replay(|audit| results.add(audit)).map_err(at_database)?
    }

    fn update(&self, store: &mut Store, files: Walk, results: &mut Results<'_>) -> Result<Effort> {
        let fingerprints = &Fingerprints::new(self.options, self.workers.limits())
            .map_err(|error| format!("cannot read rfaudit's own executable: {error}"))?;
        let read = |path: &Path| input::read(path).map_err(|error| error.to_string());
        let run = Run { workers: self.workers, fingerprints, jobs: self.jobs, read };
        let mut reported = Ok(());
        let effort = run.update(store, files, |problem| {
            if reported.is_ok() {
                reported = super::check::pass_over(&problem, results);
            }
        });
        match effort {
            Err(run::Error::Store(problem)) => Err(problem.at(self.database).into()),
            effort => reported.and(Ok(effort?)),
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.strip_suffix('s').unwrap_or(text).parse().ok().and_then(|s| Duration::try_from_secs_f64(s).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above zero, such as 60 or 0.5")
}
