//! Exit codes.

use std::process::ExitCode;

use crate::report::Tally;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Clean = 0,
    Findings = 1,
    /// Wrong usage, or a file that failed.
    Failure = 2,
    /// Nothing was audited, or an exhibit stayed unread, in whole or in a material part.
    Unaudited = 3,
    /// What a shell reports for a command that SIGPIPE ended. A run that was cut short must not pass a gate.
    ClosedPipe = 141,
}

/// The least severe finding that fails a run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FailOn {
    Error,
    #[default]
    Warning,
    Note,
    Never,
}

impl Exit {
    pub fn of(tally: &Tally, fail_on: FailOn) -> Self {
        let failing_findings = match fail_on {
            FailOn::Error => tally.errors,
            FailOn::Warning => tally.errors + tally.warnings,
            FailOn::Note => tally.errors + tally.warnings + tally.notes,
            FailOn::Never => 0,
        };
        if tally.failed + tally.failed_documents > 0 {
            Self::Failure
        } else if failing_findings > 0 {
            Self::Findings
        } else if tally.audited == 0 || tally.unread > 0 || tally.partly_read > 0 {
            Self::Unaudited
        } else {
            Self::Clean
        }
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn one_audited() -> Tally {
        Tally { audited: 1, ..Tally::default() }
    }

    #[test]
    fn only_a_run_that_read_every_exhibit_is_clean() {
        let cases = [
            (Tally { not_exhibits: 5, notes: 1, waived: 1, ..one_audited() }, Exit::Clean),
            (Tally { unread: 1, ..one_audited() }, Exit::Unaudited),
            (Tally { partly_read: 1, ..one_audited() }, Exit::Unaudited),
            (Tally { not_exhibits: 1, ..Tally::default() }, Exit::Unaudited),
            (Tally::default(), Exit::Unaudited),
            (Tally { unread: 1, warnings: 1, ..one_audited() }, Exit::Findings),
            (Tally { failed: 1, errors: 1, ..one_audited() }, Exit::Failure),
        ];
        for (tally, exit) in cases {
            assert_eq!(Exit::of(&tally, FailOn::default()), exit, "{tally}");
        }
    }

    #[test]
    fn fail_on_sets_the_least_severity_that_fails() {
        let exits =
            |tally| [FailOn::Note, FailOn::Warning, FailOn::Error, FailOn::Never].map(|f| Exit::of(&tally, f) as u8);
        assert_eq!(exits(Tally { notes: 1, ..one_audited() }), [1, 0, 0, 0]);
        assert_eq!(exits(Tally { warnings: 1, ..one_audited() }), [1, 1, 0, 0]);
        assert_eq!(exits(Tally { errors: 1, ..one_audited() }), [1, 1, 1, 0]);
        assert_eq!(exits(Tally { errors: 1, unread: 1, ..one_audited() }), [1, 1, 1, 3]);
        assert_eq!(exits(Tally { warnings: 1, partly_read: 1, ..one_audited() }), [1, 1, 3, 3]);
    }
}
