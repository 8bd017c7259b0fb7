//! For tests: the test program itself as a worker, with an auditor that does what a file's content tells it to.

use std::hint::black_box;
use std::process::{self, Command, Stdio};
use std::time::Duration;
use std::{env, fs, io, thread};

use super::{Limits, Workers, serve};
use crate::outcome::{Audit, Status};

/// Set only where the test program was started to play a part.
const PART: &str = "RFAUDIT_TEST_PART";

pub const ROOMY: Limits = Limits { time: Duration::from_secs(600), memory_mib: 256 };

pub fn workers(limits: Limits) -> Workers {
    Workers::new(|| play("archive::worker::stand_in::worker", ""), &(), limits).unwrap()
}

/// A command that runs one ignored test, to which [`cue`] gives `cue`.
pub fn play(test: &str, cue: &str) -> io::Result<Command> {
    let mut command = Command::new(env::current_exe()?);
    command.args([test, "--exact", "--ignored", "--nocapture"]).env(PART, cue);
    Ok(command)
}

pub fn cue() -> Option<String> {
    env::var(PART).ok()
}

#[test]
#[ignore = "other tests run it as a process"]
fn worker() {
    if cue().is_some() {
        serve(|()| Ok(obey)).unwrap();
    }
}

/// A file that survives is unread, with the worker's process id as the reason.
fn obey(name: &str, content: &[u8]) -> Audit {
    let order = String::from_utf8_lossy(content);
    match order.split_once(' ').unwrap_or((&order, "")) {
        ("panic", _) => panic!("no such row"),
        ("overflow", _) => _ = descend(0),
        ("hang", _) => thread::sleep(Duration::MAX),
        ("eat", _) => _ = black_box(vec![1_u8; 1 << 30]),
        ("abort", _) => process::abort(),
        ("killed", _) => super::os::end_own_group(),
        ("chatter", _) => print!("a library's warning\nand half a line"),
        ("child", file) => wait_for_child(file),
        _ => {}
    }
    Audit { reason: Some(process::id().to_string()), ..Audit::new(name, Status::Unread) }
}

fn descend(depth: u64) -> u64 {
    if black_box(true) { black_box(descend(depth + 1)) } else { depth }
}

/// Hangs as on a tesseract that never ends, and leaves both process ids in `file`.
fn wait_for_child(file: &str) {
    let mut child = Command::new("sleep").arg("600").stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    fs::write(file, format!("{} {}\n", process::id(), child.id())).unwrap();
    child.wait().unwrap();
}
