//! Audits in long-lived child processes, so that a file that crashes, hangs or eats memory costs only itself.

mod os;
mod process;
mod protocol;
mod serve;
#[cfg(all(test, target_os = "linux"))]
pub mod stand_in;
#[cfg(all(test, target_os = "linux"))]
mod tests;

use std::io;
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub use os::outlive_file_size_limit;
use process::Worker;
use protocol::Briefing;
use serde::de::DeserializeOwned;
pub use serve::serve;

/// What one file may cost.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    pub time: Duration,
    pub memory_mib: u64,
}

/// How a file cost a worker its life.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Failure {
    #[error("timed out after {} s (see --timeout)", .0.as_secs_f64())]
    Timeout(Duration),
    #[error("ran out of memory at the cap of {0} MiB (see --max-memory)")]
    Memory(u64),
    #[error("rfaudit overflowed its stack on this file, which is a bug")]
    StackOverflow,
    #[error("rfaudit crashed on this file, which is a bug: {0}")]
    Crash(String),
    /// Says nothing about the file, so it is worth another try.
    #[error("the worker was killed from outside, perhaps because the machine ran out of memory")]
    Killed,
}

/// No file is to blame for this, so it ends the run.
#[derive(Debug, thiserror::Error)]
#[error("cannot start a worker process: {0}")]
pub struct StartError(#[from] io::Error);

/// A pool that grows to one worker for each thread that uses it at once.
pub struct Workers {
    command: fn() -> io::Result<Command>,
    briefing: Vec<u8>,
    limits: Limits,
    idle: Mutex<Vec<Worker>>,
}

impl Workers {
    /// `command` must run [`serve`], which is handed `settings`. They go by pipe, where `ps` shows no password.
    pub fn new(
        command: fn() -> io::Result<Command>,
        settings: &impl serde::Serialize,
        limits: Limits,
    ) -> serde_json::Result<Self> {
        let briefing = serde_json::to_vec(&Briefing { memory_mib: limits.memory_mib, settings })?;
        Ok(Self { command, briefing, limits, idle: Mutex::default() })
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Gives one file to a worker. What comes back, an audit or a reading, is as the settings asked.
    pub fn ask<T: DeserializeOwned>(&self, name: &str, content: &[u8]) -> Result<Result<T, Failure>, StartError> {
        Ok(self.hire()?.work_on(name, content, self.limits).map(|(worker, answer)| {
            self.idle().push(worker);
            answer
        }))
    }

    fn hire(&self) -> io::Result<Worker> {
        // One that died while idle must not be blamed on the next file.
        let waiting = self.idle().pop().and_then(Worker::if_alive);
        waiting.map_or_else(|| Worker::start((self.command)()?, &self.briefing), Ok)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
