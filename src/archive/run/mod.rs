//! Brings a database up to date with the files of a walk.

mod claims;
mod identity;
mod progress;
#[cfg(all(test, target_os = "linux"))]
mod tests;

use std::fmt;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use claims::Claims;
use rayon::iter::{ParallelBridge, ParallelIterator};
use sha2::{Digest, Sha256};

use super::fingerprint::Fingerprints;
use super::store::{Problem, Queued, Record, Store};
use super::walk::{PassedOver, Walk};
use super::worker::{Failure, StartError, Workers};
use crate::outcome::{Audit, Status};

pub struct Run<'a> {
    pub workers: &'a Workers,
    pub fingerprints: &'a Fingerprints,
    pub jobs: Option<NonZeroUsize>,
    /// Gives a file's content, or the reason why it fails.
    pub read: fn(&Path) -> Result<Vec<u8>, String>,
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
    #[error("cannot start the threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
}

impl Run<'_> {
    /// Afterwards, the store's queue lists the files of `walk` and each has a current result.
    pub fn update(&self, store: &mut Store, walk: Walk, pass_over: impl FnMut(PassedOver)) -> Result<Effort, Error> {
        let (due, unchanged) = self.fill_queue(store, walk, pass_over)?;
        Ok(Effort { unchanged, ..self.work_off_queue(store, due)? })
    }

    /// Counts the files that are due, and those that are not.
    fn fill_queue(
        &self,
        store: &Store,
        walk: Walk,
        mut pass_over: impl FnMut(PassedOver),
    ) -> Result<(u64, u64), Error> {
        let bar = progress::looking();
        let (mut due, mut unchanged) = (0, 0);
        store.open_queue()?;
        let files = walk.filter_map(|step| step.map_err(|problem| bar.suspend(|| pass_over(problem))).ok());
        for file in files.filter(|file| !store.owns(file)) {
            let key = identity::key(&file);
            let is_due = store.stamp_of(&key, self.fingerprints)?.is_none_or(|old| Some(old) != identity::stamp(&file));
            if store.enqueue(&key, &file, is_due)? {
                *(if is_due { &mut due } else { &mut unchanged }) += 1;
                bar.inc(1);
            }
        }
        store.close_queue()?;
        Ok((due, unchanged))
    }

    /// Files finish in any order, so that a slow one holds up no other.
    fn work_off_queue(&self, store: &mut Store, due: u64) -> Result<Effort, Error> {
        let shift = Shift {
            run: self,
            store: Mutex::new(store),
            claims: Claims::default(),
            identical: 0.into(),
            unreadable: 0.into(),
        };
        let bar = progress::auditing(due);
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.jobs.map_or(0, NonZeroUsize::get)).build()?;
        threads.install(|| shift.due().par_bridge().try_for_each(|file| shift.settle(&file?).map(|()| bar.inc(1))))?;
        let (identical, unreadable) = (shift.identical.into_inner(), shift.unreadable.into_inner());
        Ok(Effort { unchanged: 0, identical, new: due - identical - unreadable, unreadable })
    }
}

/// What the threads of a run share.
struct Shift<'a> {
    run: &'a Run<'a>,
    store: Mutex<&'a mut Store>,
    claims: Claims,
    identical: AtomicU64,
    unreadable: AtomicU64,
}

impl<'a> Shift<'a> {
    fn due(&self) -> impl Iterator<Item = Result<Queued, Problem>> + Send {
        let mut position = 0;
        std::iter::from_fn(move || {
            let next = self.store().next_due(position).transpose()?;
            Some(next.inspect(|queued| position = queued.position))
        })
    }

    /// Gives one file its result.
    fn settle(&self, queued: &Queued) -> Result<(), Error> {
        // Taken first, so that a change during the reading shows next time.
        let stamp = identity::stamp(&queued.file);
        let content = match (self.run.read)(&queued.file) {
            Ok(content) => content,
            Err(reason) => {
                self.unreadable.fetch_add(1, Ordering::Relaxed);
                let audit = Audit::failed(&queued.key, reason);
                return Ok(self.store().save(&Record { audit, sha256: None, stamp, fingerprint: None })?);
            }
        };
        let sha256 = format!("{:x}", Sha256::digest(&content));
        let _until_saved = self.claims.claim(&sha256);
        let result = self.recall_or_audit(&queued.key, &sha256, &content)?;
        let fingerprint = self.fingerprint_for(&result).cloned();
        let audit = result.unwrap_or_else(|failure| Audit::failed(&queued.key, failure));
        Ok(self.store().save(&Record { audit, sha256: Some(sha256), stamp, fingerprint })?)
    }

    fn recall_or_audit(&self, key: &str, sha256: &str, content: &[u8]) -> Result<Result<Audit, Failure>, Error> {
        let known = self.store().audit_of_content(sha256, self.run.fingerprints)?;
        let Some(audit) = known else { return Ok(self.run.workers.audit(key, content)?) };
        self.identical.fetch_add(1, Ordering::Relaxed);
        Ok(Ok(Audit { path: key.to_owned(), ..audit }))
    }

    fn fingerprint_for(&self, result: &Result<Audit, Failure>) -> Option<&String> {
        match result {
            Ok(audit) if audit.status != Status::Failed => Some(&self.run.fingerprints.result),
            Err(Failure::Killed) => None,
            Ok(_) | Err(_) => Some(&self.run.fingerprints.failure),
        }
    }

    fn store(&self) -> MutexGuard<'_, &'a mut Store> {
        self.store.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
