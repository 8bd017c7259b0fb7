//! Brings a database up to date with the files of a walk, or the filings of a tree.

mod claims;
mod files;
mod filings;
mod identity;
mod progress;
#[cfg(all(test, target_os = "linux"))]
mod tests;

use std::fmt;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use files::Files;
pub use filings::{Filings, Reader};
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::store::{Problem, Queued, Store};
use super::walk::{Cause, PassedOver};
use super::worker::StartError;

/// What a run does with each path.
pub trait Task: Sync {
    /// What a path is, for the progress bar.
    const UNIT: &'static str;

    /// Whether the store lacks a current result for the path, whose row has this key.
    fn is_due(&self, store: &Store, key: &str, path: &Path) -> Result<bool, Problem>;

    /// Gives one path its result.
    fn settle(&self, queued: &Queued, store: &Mutex<&mut Store>) -> Result<Source, Error>;
}

/// Where one result came from.
pub enum Source {
    New,
    Identical,
    Unreadable,
}

/// Where the results of a run came from.
#[derive(Debug, Default, PartialEq)]
pub struct Effort {
    /// Files that were skipped without being read.
    pub unchanged: u64,
    /// Files whose content had a result already.
    pub identical: u64,
    /// Files that went to a worker.
    pub new: u64,
    pub unreadable: u64,
}

impl Effort {
    pub fn files(&self) -> u64 {
        self.unchanged + self.identical + self.new + self.unreadable
    }

    pub fn has_met_a_file(&self) -> bool {
        self.files() > self.unreadable
    }
}

impl fmt::Display for Effort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { unchanged, identical, new, unreadable } = self;
        write!(f, "{new} new or changed, {identical} identical to a known file, {unchanged} unchanged")?;
        if *unreadable > 0 { write!(f, ", {unreadable} unreadable") } else { Ok(()) }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Store(#[from] Problem),
    #[error(transparent)]
    Worker(#[from] StartError),
    #[error("{0}")]
    Review(String),
    #[error("cannot start the threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
}

/// Afterwards, the store's queue lists the `paths`, and each has a current result.
pub fn update<T: Task>(
    task: &T,
    store: &mut Store,
    paths: impl Iterator<Item = Result<PathBuf, PassedOver>>,
    jobs: Option<NonZeroUsize>,
    mut pass_over: impl FnMut(PassedOver),
) -> Result<Effort, Error> {
    let bar = progress::looking(T::UNIT);
    let (mut due, mut unchanged) = (0, 0);
    store.open_queue()?;
    for step in paths {
        match step {
            Ok(path) | Err(PassedOver { path, cause: Cause::Loose }) if store.owns(&path) => {}
            Ok(path) => {
                let key = identity::key(&path);
                let is_due = task.is_due(store, &key, &path)?;
                if store.enqueue(&key, &path, is_due)? {
                    *(if is_due { &mut due } else { &mut unchanged }) += 1;
                    bar.inc(1);
                }
            }
            Err(problem) => bar.suspend(|| pass_over(problem)),
        }
    }
    store.close_queue()?;
    drop(bar);
    Ok(Effort { unchanged, ..work_off_queue(task, store, due, jobs)? })
}

/// Paths finish in any order, so that a slow one holds up no other.
fn work_off_queue<T: Task>(task: &T, store: &mut Store, due: u64, jobs: Option<NonZeroUsize>) -> Result<Effort, Error> {
    let (store, effort, bar) = (&Mutex::new(store), Mutex::new(Effort::default()), progress::auditing(due, T::UNIT));
    let mut position = 0;
    let queue = std::iter::from_fn(move || {
        let next = lock(store).next_due(position).transpose()?;
        Some(next.inspect(|queued| position = queued.position))
    });
    let settle = |queued: Result<Queued, Problem>| -> Result<(), Error> {
        match task.settle(&queued?, store)? {
            Source::New => lock(&effort).new += 1,
            Source::Identical => lock(&effort).identical += 1,
            Source::Unreadable => lock(&effort).unreadable += 1,
        }
        bar.inc(1);
        Ok(())
    };
    let threads = rayon::ThreadPoolBuilder::new().num_threads(jobs.map_or(0, NonZeroUsize::get)).build()?;
    threads.install(|| queue.par_bridge().try_for_each(settle))?;
    Ok(effort.into_inner().unwrap_or_else(PoisonError::into_inner))
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
