//! Keeps two threads from auditing identical files at the same moment.

use std::collections::HashSet;
use std::sync::{Condvar, Mutex, PoisonError};

#[derive(Default)]
pub struct Claims {
    held: Mutex<HashSet<String>>,
    released: Condvar,
}

/// Holds a content hash until it is dropped.
pub struct Claim<'a> {
    claims: &'a Claims,
    sha256: String,
}

impl Claims {
    /// Waits until no other thread holds `sha256`.
    pub fn claim(&self, sha256: &str) -> Claim<'_> {
        let held = self.held.lock().unwrap_or_else(PoisonError::into_inner);
        let free = self.released.wait_while(held, |held| held.contains(sha256));
        free.unwrap_or_else(PoisonError::into_inner).insert(sha256.to_owned());
        Claim { claims: self, sha256: sha256.to_owned() }
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.claims.held.lock().unwrap_or_else(PoisonError::into_inner).remove(&self.sha256);
        self.claims.released.notify_all();
    }
}
