//! A run whose unit is the filing. Each of its documents goes to a worker by itself.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};

use super::{Error, Source, Task, identity, lock};
use crate::archive::fingerprint::Fingerprints;
use crate::archive::store::{FilingRecord, Problem, Queued, Store};
use crate::archive::worker::{Failure, StartError, Workers};
use crate::filing::{Filing, Reading, Status};

/// Has the documents of one filing read by workers.
pub struct Reader<'a> {
    workers: &'a Workers,
    /// How many documents failed in a way that another try would not change.
    lasting_failures: AtomicUsize,
    start_error: OnceLock<StartError>,
}

pub struct Filings<'a> {
    pub workers: &'a Workers,
    pub fingerprints: &'a Fingerprints,
    /// Reviews a folder or a ZIP.
    pub review: &'a (dyn Fn(&Path, &Reader<'_>) -> Result<Filing, String> + Sync),
}

impl Task for Filings<'_> {
    const UNIT: &'static str = "filing";

    fn is_due(&self, store: &Store, key: &str, path: &Path) -> Result<bool, Problem> {
        Ok(store.stamp_of_filing(key, self.fingerprints)?.is_none_or(|old| Some(old) != identity::stamp_of_all(path)))
    }

    fn settle(&self, queued: &Queued, store: &Mutex<&mut Store>) -> Result<Source, Error> {
        // Taken first, so that a change during the reading shows next time.
        let stamp = identity::stamp_of_all(&queued.file);
        let reader = Reader::new(self.workers);
        let filing = (self.review)(&identity::absolute(&queued.file), &reader).map_err(Error::Review)?;
        let lasting_failures = reader.finish()?;
        let failures = filing.documents.iter().filter(|document| document.failed).count();
        let (source, fingerprint) = match failures {
            _ if filing.status == Status::Failed => (Source::Unreadable, None),
            0 => (Source::New, Some(&self.fingerprints.result)),
            // A document that could not be fetched, or whose worker was killed, is worth another try.
            _ => (Source::New, (failures == lasting_failures).then_some(&self.fingerprints.failure)),
        };
        lock(store).save_filing(&FilingRecord { filing, stamp, fingerprint: fingerprint.cloned() })?;
        Ok(source)
    }
}

impl<'a> Reader<'a> {
    pub fn new(workers: &'a Workers) -> Self {
        Self { workers, lasting_failures: AtomicUsize::new(0), start_error: OnceLock::new() }
    }

    pub fn read(&self, name: &str, content: &[u8]) -> Result<Reading, String> {
        let answer: Result<Reading, _> =
            self.workers.ask(name, content).map_err(|error| self.start_error.get_or_init(|| error).to_string())?;
        let lasts = answer.as_ref().map_or_else(|failure| *failure != Failure::Killed, |it| it.member.failed);
        self.lasting_failures.fetch_add(usize::from(lasts), Ordering::Relaxed);
        answer.map_err(|failure| failure.to_string())
    }

    /// Counts the lasting failures. A worker that did not start is no document's fault, and ends the run.
    pub fn finish(self) -> Result<usize, StartError> {
        self.start_error.into_inner().map_or(Ok(self.lasting_failures.into_inner()), Err)
    }
}
