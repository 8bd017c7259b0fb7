//! What a run and its worker say to each other.
//!
//! The run sends frames, each a length and that many bytes: first a [`Briefing`], then the name and the content of one
//! file after another. The worker answers with a line of JSON: `null` when it is ready, then its result for each file.
//! Its standard output and error share one pipe, so an answer is marked off from what a library or a crash may print.

use std::io::{self, BufRead, Read, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The record separator of RFC 7464, which JSON itself never contains.
const ANSWER_MARK: u8 = 0x1e;
/// Enough of a worker's other output to hold a panic's message and its backtrace.
const LAST_WORDS_BYTES: usize = 32 << 10;

#[derive(Serialize, Deserialize)]
pub struct Briefing<Settings> {
    pub memory_mib: u64,
    pub settings: Settings,
}

/// The end of what a worker printed in place of an answer.
pub struct LastWords(pub String);

pub fn write_frame(out: &mut impl Write, content: &[u8]) -> io::Result<()> {
    out.write_all(&content.len().to_le_bytes())?;
    out.write_all(content)
}

pub fn read_frame(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut length = [0; size_of::<usize>()];
    input.read_exact(&mut length)?;
    let mut content = vec![0; usize::from_le_bytes(length)];
    input.read_exact(&mut content)?;
    Ok(content)
}

pub fn write_answer(out: &mut impl Write, answer: &impl Serialize) -> io::Result<()> {
    let mut line = vec![b'\n', ANSWER_MARK];
    serde_json::to_writer(&mut line, answer)?;
    line.push(b'\n');
    out.write_all(&line)?;
    out.flush()
}

pub fn read_answer<T: DeserializeOwned>(input: &mut impl BufRead) -> Result<T, LastWords> {
    let mut printed = Vec::new();
    for line in input.split(b'\n').map_while(Result::ok) {
        if let Some(json) = line.strip_prefix(&[ANSWER_MARK]) {
            return serde_json::from_slice(json).map_err(|error| LastWords(format!("a garbled answer: {error}")));
        }
        printed.extend(line);
        printed.push(b'\n');
        printed.drain(..printed.len().saturating_sub(LAST_WORDS_BYTES));
    }
    Err(LastWords(String::from_utf8_lossy(&printed).into_owned()))
}

impl LastWords {
    /// A panic's place and message, or else the last line.
    pub fn gist(&self) -> Option<String> {
        let mut lines = self.0.lines().filter(|line| !line.trim().is_empty());
        match self.0.rfind("panicked at ") {
            Some(start) => Some(self.0[start..].lines().take(2).collect::<Vec<_>>().join(" ")),
            None => lines.next_back().map(str::to_owned),
        }
    }
}
