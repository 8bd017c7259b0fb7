//! The worker's side.

use std::error::Error;
use std::sync::mpsc;
use std::{io, thread};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::os;
use super::protocol::{Briefing, read_frame, write_answer};

/// Makes an auditor from the run's settings, and gives it each file that the run sends.
pub fn serve<Settings: DeserializeOwned, Answer: Serialize, Auditor: Fn(&str, &[u8]) -> Answer>(
    prepare: impl FnOnce(Settings) -> Result<Auditor, Box<dyn Error>>,
) -> Result<(), Box<dyn Error>> {
    let frames = listen()?;
    let briefing: Briefing<Settings> = serde_json::from_slice(&frames.recv()?)?;
    let audit = prepare(briefing.settings)?;
    os::cap_memory(briefing.memory_mib);
    write_answer(&mut io::stdout(), &())?;
    while let (Ok(name), Ok(content)) = (frames.recv(), frames.recv()) {
        if write_answer(&mut io::stdout(), &audit(&String::from_utf8_lossy(&name), &content)).is_err() {
            break;
        }
    }
    os::end_own_group()
}

/// However the run ends, the system closes its end of the pipe. A thread of its own sees that even during a hang.
fn listen() -> io::Result<mpsc::Receiver<Vec<u8>>> {
    let (sender, frames) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        while read_frame(&mut io::stdin()).is_ok_and(|frame| sender.send(frame).is_ok()) {}
        os::end_own_group()
    })?;
    Ok(frames)
}
