use std::path::Path;
use std::{fs, thread};

use super::stand_in::{self, ROOMY};
use super::*;

fn process_id(workers: &Workers, content: &str) -> String {
    workers.ask::<crate::Audit>("file", content.as_bytes()).unwrap().unwrap().reason.unwrap()
}

/// How `content` fails, having made sure that the next file is audited.
fn failure_on(content: &str, limits: Limits) -> Failure {
    let mut workers = stand_in::workers(limits);
    let failure = workers.ask::<crate::Audit>("hostile", content.as_bytes()).unwrap().unwrap_err();
    workers.limits = ROOMY;
    assert_eq!(workers.ask::<crate::Audit>("next", b"fine").unwrap().unwrap().path, "next");
    failure
}

fn eventually<T>(what: &str, attempt: impl Fn() -> Option<T>) -> T {
    let mut attempts = (0..6000).map(|_| thread::sleep(Duration::from_millis(10)));
    attempts.find_map(|()| attempt()).unwrap_or_else(|| panic!("gave up waiting for {what}"))
}

fn await_end(process: &str) {
    let is_over = || match fs::read_to_string(format!("/proc/{process}/status")) {
        Ok(status) => status.contains("(zombie)") && status.contains("Threads:\t1\n"),
        Err(_) => true,
    };
    eventually("a process to end", || is_over().then_some(()));
}

fn await_process_ids(file: &Path) -> Vec<String> {
    let ids = eventually("a worker's child", || fs::read_to_string(file).ok().filter(|ids| ids.ends_with('\n')));
    ids.split_whitespace().map(str::to_owned).collect()
}

#[test]
fn one_worker_takes_file_after_file_whatever_else_it_prints_and_ends_with_the_pool() {
    let workers = stand_in::workers(ROOMY);
    let id = process_id(&workers, "");
    assert_eq!(process_id(&workers, "chatter"), id);
    assert_eq!(process_id(&workers, &"large".repeat(1 << 20)), id);
    drop(workers);
    await_end(&id);
}

#[test]
fn a_panic_costs_one_file() {
    let reason = failure_on("panic", ROOMY).to_string();
    assert!(reason.contains("panicked at") && reason.ends_with("no such row"), "{reason}");
}

#[test]
fn a_stack_overflow_costs_one_file() {
    assert_eq!(failure_on("overflow", ROOMY), Failure::StackOverflow);
}

#[test]
fn a_hang_costs_one_file() {
    let time = Duration::from_millis(50);
    assert_eq!(failure_on("hang", Limits { time, ..ROOMY }), Failure::Timeout(time));
}

#[test]
fn eating_memory_costs_one_file() {
    assert_eq!(failure_on("eat", ROOMY), Failure::Memory(ROOMY.memory_mib));
}

#[test]
fn a_file_that_does_not_fit_under_the_cap_costs_one_file() {
    assert_eq!(failure_on(&" ".repeat(33 << 20), Limits { memory_mib: 32, ..ROOMY }), Failure::Memory(32));
}

#[test]
fn a_silent_crash_is_told_from_being_killed() {
    assert!(matches!(failure_on("abort", ROOMY), Failure::Crash(cause) if cause.contains("SIGABRT")));
    assert_eq!(failure_on("killed", ROOMY), Failure::Killed);
}

#[test]
fn a_worker_that_dies_while_idle_costs_no_file() {
    let workers = stand_in::workers(ROOMY);
    let id = process_id(&workers, "");
    assert!(Command::new("sh").args(["-c", "kill -9 $0", &id]).status().unwrap().success());
    await_end(&id);
    assert_ne!(process_id(&workers, ""), id);
}

#[test]
fn a_worker_that_cannot_start_is_not_blamed_on_the_file() {
    let workers = Workers::new(|| Ok(Command::new("false")), &(), ROOMY).unwrap();
    assert_eq!(
        workers.ask::<crate::Audit>("file", b"").unwrap_err().to_string(),
        "cannot start a worker process: exit status: 1"
    );
}

#[test]
fn a_worker_that_fails_takes_its_child_along() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (workers, order) = (stand_in::workers(ROOMY), format!("child {}", file.path().display()));
    thread::scope(|scope| {
        scope
            .spawn(|| assert_eq!(workers.ask::<crate::Audit>("scan", order.as_bytes()).unwrap(), Err(Failure::Killed)));
        let ids = await_process_ids(file.path());
        assert!(Command::new("sh").args(["-c", "kill -9 $0", &ids[0]]).status().unwrap().success());
        await_end(&ids[1]);
    });
}

#[test]
fn a_hung_worker_and_its_child_end_when_the_run_is_killed() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let order = format!("child {}", file.path().display());
    let mut run = stand_in::play("archive::worker::tests::run", &order).unwrap();
    let mut run = run.stdout(std::process::Stdio::null()).spawn().unwrap();
    let ids = await_process_ids(file.path());
    run.kill().unwrap();
    run.wait().unwrap();
    ids.iter().for_each(|id| await_end(id));
}

#[test]
#[ignore = "another test runs it as a process"]
fn run() {
    if let Some(order) = stand_in::cue() {
        process_id(&stand_in::workers(ROOMY), &order);
    }
}
