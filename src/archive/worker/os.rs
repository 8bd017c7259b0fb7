//! Process groups, resource limits and signals. Outside Unix, a worker has no memory cap and its children outlive it.

#[cfg(not(unix))]
pub use elsewhere::*;
#[cfg(unix)]
pub use unix::*;

#[cfg(unix)]
mod unix {
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::process::{self, Child, Command, ExitStatus};

    /// The process will lead a group, so that one signal ends it together with any tesseract that it started.
    pub fn lead_group(command: &mut Command) {
        command.process_group(0);
    }

    /// Must come before waiting for `leader`, after which its id may be another's.
    pub fn end_group(leader: &mut Child) {
        kill_group(leader.id());
    }

    pub fn end_own_group() -> ! {
        kill_group(process::id());
        process::exit(0)
    }

    fn kill_group(leader: u32) {
        // SAFETY: the call takes no pointers. If `leader` leads no group, it fails and does nothing.
        unsafe { libc::killpg(leader as libc::pid_t, libc::SIGKILL) };
    }

    /// Past the cap an allocation fails and the process aborts, leaving no core dump. Children inherit both limits.
    pub fn cap_memory(mib: u64) {
        let bytes = libc::rlim_t::try_from(u128::from(mib) << 20).unwrap_or(libc::RLIM_INFINITY);
        for (resource, limit) in [(libc::RLIMIT_DATA, bytes), (libc::RLIMIT_CORE, 0)] {
            // SAFETY: the pointer is valid during the call. It fails only where a tighter limit already holds.
            unsafe { libc::setrlimit(resource, &libc::rlimit { rlim_cur: limit, rlim_max: limit }) };
        }
    }

    /// Makes a write past `ulimit -f` an error, as on a full disk, where it would end the process without a word.
    pub fn outlive_file_size_limit() {
        // SAFETY: ignoring a signal installs no handler.
        unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    }

    pub fn was_killed(status: ExitStatus) -> bool {
        matches!(status.signal(), Some(libc::SIGKILL | libc::SIGTERM | libc::SIGINT | libc::SIGHUP))
    }
}

#[cfg(not(unix))]
mod elsewhere {
    use std::process::{self, Child, Command, ExitStatus};

    pub fn lead_group(_: &mut Command) {}

    pub fn end_group(leader: &mut Child) {
        _ = leader.kill();
    }

    pub fn end_own_group() -> ! {
        process::exit(0)
    }

    pub fn cap_memory(_: u64) {}

    pub fn outlive_file_size_limit() {}

    pub fn was_killed(_: ExitStatus) -> bool {
        false
    }
}
