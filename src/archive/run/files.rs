//! A run whose unit is the file.

use std::path::Path;
use std::sync::Mutex;

use sha2::{Digest, Sha256};

use super::claims::Claims;
use super::{Error, Source, Task, identity, lock};
use crate::archive::fingerprint::Fingerprints;
use crate::archive::store::{Problem, Queued, Record, Store};
use crate::archive::worker::{Failure, Workers};
use crate::outcome::{Audit, Status};

/// Gives a file's content, or the reason why it fails.
type Read = fn(&Path) -> Result<Vec<u8>, String>;

pub struct Files<'a> {
    workers: &'a Workers,
    fingerprints: &'a Fingerprints,
    read: Read,
    claims: Claims,
}

impl<'a> Files<'a> {
    pub fn new(workers: &'a Workers, fingerprints: &'a Fingerprints, read: Read) -> Self {
        Self { workers, fingerprints, read, claims: Claims::default() }
    }

    fn fingerprint_for(&self, result: &Result<Audit, Failure>) -> Option<&String> {
        match result {
            Ok(audit) if audit.status != Status::Failed => Some(&self.fingerprints.result),
            Err(Failure::Killed) => None,
            Ok(_) | Err(_) => Some(&self.fingerprints.failure),
        }
    }
}

impl Task for Files<'_> {
    const UNIT: &'static str = "file";

    fn is_due(&self, store: &Store, key: &str, path: &Path) -> Result<bool, Problem> {
        Ok(store.stamp_of(key, self.fingerprints)?.is_none_or(|old| Some(old) != identity::stamp(path)))
    }

    fn settle(&self, Queued { key, file, .. }: &Queued, store: &Mutex<&mut Store>) -> Result<Source, Error> {
        // Taken first, so that a change during the reading shows next time.
        let stamp = identity::stamp(file);
        let content = match (self.read)(file) {
            Ok(content) => content,
            Err(reason) => {
                lock(store).save(&Record {
                    audit: Audit::failed(key, reason),
                    sha256: None,
                    stamp,
                    fingerprint: None,
                })?;
                return Ok(Source::Unreadable);
            }
        };
        let sha256 = format!("{:x}", Sha256::digest(&content));
        let _until_saved = self.claims.claim(&sha256);
        let known = lock(store).audit_of_content(&sha256, self.fingerprints)?;
        let (source, result) = match known {
            Some(audit) => (Source::Identical, Ok(Audit { path: key.clone(), ..audit })),
            None => (Source::New, self.workers.ask(key, &content)?),
        };
        let fingerprint = self.fingerprint_for(&result).cloned();
        let audit = result.unwrap_or_else(|failure| Audit::failed(key, failure));
        lock(store).save(&Record { audit, sha256: Some(sha256), stamp, fingerprint })?;
        Ok(source)
    }
}
