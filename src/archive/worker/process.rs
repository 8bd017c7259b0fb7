//! One worker, as the run sees it.

use std::io::{self, BufReader, PipeReader, PipeWriter};
use std::process::{Child, Command, ExitStatus};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use serde::de::DeserializeOwned;

use super::protocol::{LastWords, read_answer, write_frame};
use super::{Failure, Limits, os};

/// Starting is no part of any file's time.
const START_TIME: Duration = Duration::from_secs(60);
const TICK: Duration = Duration::from_millis(250);

pub struct Worker {
    process: Group,
    requests: PipeWriter,
    answers: BufReader<PipeReader>,
}

enum Silence {
    TimedOut,
    Ended(LastWords),
}

impl Worker {
    pub fn start(mut command: Command, briefing: &[u8]) -> io::Result<Self> {
        let ((stdin, requests), (answers, stdout)) = (io::pipe()?, io::pipe()?);
        os::lead_group(command.stdin(stdin).stderr(stdout.try_clone()?).stdout(stdout));
        let process = Group { leader: command.spawn()?, ended: None };
        // The command holds the worker's ends of the pipes, which must close when the worker dies.
        drop(command);

        let mut worker = Self { process, requests, answers: BufReader::new(answers) };
        match worker.ask(&[briefing], START_TIME) {
            Ok(()) => Ok(worker),
            Err(Silence::TimedOut) => Err(io::ErrorKind::TimedOut.into()),
            Err(Silence::Ended(words)) => Err(io::Error::other(worker.cause_of_death(&words))),
        }
    }

    pub fn if_alive(mut self) -> Option<Self> {
        self.process.ended = self.process.leader.try_wait().ok()?;
        self.process.ended.is_none().then_some(self)
    }

    /// Only a worker that answers lives on.
    pub fn work_on<T: DeserializeOwned>(
        mut self,
        name: &str,
        content: &[u8],
        limits: Limits,
    ) -> Result<(Self, T), Failure> {
        let words = match self.ask(&[name.as_bytes(), content], limits.time) {
            Ok(answer) => return Ok((self, answer)),
            Err(Silence::TimedOut) => return Err(Failure::Timeout(limits.time)),
            Err(Silence::Ended(words)) => words,
        };
        // Rust aborts on both of these, and only its message tells them apart.
        Err(if words.0.contains("memory allocation of") {
            Failure::Memory(limits.memory_mib)
        } else if words.0.contains("has overflowed its stack") {
            Failure::StackOverflow
        } else if words.gist().is_none() && self.process.end().is_some_and(os::was_killed) {
            Failure::Killed
        } else {
            Failure::Crash(self.cause_of_death(&words))
        })
    }

    fn ask<T: DeserializeOwned>(&mut self, frames: &[&[u8]], time: Duration) -> Result<T, Silence> {
        let (asking, answered) = mpsc::channel();
        let process = &mut self.process;
        let answer = thread::scope(|scope| {
            // Ending the worker closes its pipes, which wakes this thread.
            scope.spawn(move || runs_out(time, &answered).then(|| process.end()));
            // If the worker dies while it is written to, its last words say why.
            _ = frames.iter().try_for_each(|frame| write_frame(&mut self.requests, frame));
            let answer = read_answer(&mut self.answers);
            drop(asking);
            answer
        });
        if self.process.ended.is_some() { Err(Silence::TimedOut) } else { answer.map_err(Silence::Ended) }
    }

    fn cause_of_death(&mut self, words: &LastWords) -> String {
        words.gist().or_else(|| Some(self.process.end()?.to_string())).unwrap_or_else(|| "no message".to_owned())
    }
}

/// Counts ticks and not the clock, so that a run suspended with Ctrl-Z does not time out when it wakes.
fn runs_out(mut time: Duration, answered: &Receiver<()>) -> bool {
    while !time.is_zero() {
        if answered.recv_timeout(time.min(TICK)) != Err(RecvTimeoutError::Timeout) {
            return false;
        }
        time = time.saturating_sub(TICK);
    }
    true
}

/// A process and all that it started.
struct Group {
    leader: Child,
    ended: Option<ExitStatus>,
}

impl Group {
    fn end(&mut self) -> Option<ExitStatus> {
        if self.ended.is_none() {
            os::end_group(&mut self.leader);
            self.ended = self.leader.wait().ok();
        }
        self.ended
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.end();
    }
}
