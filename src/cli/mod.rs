//! The command line. It is no part of the library's API.

mod archive;
mod batch;
mod calc;
mod check;
mod compare;
mod completions;
mod config;
mod console;
mod copies;
mod exit;
mod explain;
mod extract;
mod filing;
mod input;
mod ledger;
mod merge;
mod originals;
mod output;
mod panics;
mod parallel;
mod results;
mod selection;
mod settings;
mod sieve;
mod summary;
mod toml_file;
mod waive;
mod waivers;
mod worker;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use exit::Exit;

const EXAMPLES: &str = "\
Examples:
  rfaudit check exposure.pdf                    Audit one report
  rfaudit check filings/ --output audit.html    Audit a folder into one page
  rfaudit extract exposure.pdf                  See what was read, to learn why something was missed
  rfaudit help check                            More examples, and the exit codes";

#[derive(Debug, Parser)]
#[command(version, about, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// When to use colour; auto obeys NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 900)]
    color: clap::ColorChoice,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Audit RF exposure reports
    Check(Box<check::Arguments>),
    /// Review filings: each exhibit against its test reports, grants and manual
    Filing(Box<filing::Arguments>),
    /// List what is fixed, open and new in a revised report or filing
    Compare(Box<compare::Arguments>),
    /// Accept findings or unread entries, so that later checks pass over them
    Waive(waive::Arguments),
    /// Show the text and tables as they were read, or what became of each figure
    Extract(extract::Arguments),
    /// Show a rule's page, or list the rules
    Explain(explain::Arguments),
    /// Apply every method to one transmitter
    Calc(calc::Arguments),
    /// Show the statistics of an archive run
    Summary(summary::Arguments),
    /// Join the databases of several archive runs
    Merge(merge::Arguments),
    /// Only for `rfaudit check` and `rfaudit filing` to start
    #[command(hide = true)]
    Worker,
    /// Print a script that completes rfaudit's commands in a shell
    Completions(completions::Arguments),
}

#[cfg(not(windows))]
pub fn run() -> ExitCode {
    run_with(Arguments::parse())
}

/// Windows' shells leave wildcards to the program, and its main thread has an eighth of the stack that Linux gives.
#[cfg(windows)]
pub fn run() -> ExitCode {
    let thread = std::thread::Builder::new().stack_size(parallel::STACK_BYTES);
    let running =
        thread.spawn(|| run_with(Arguments::parse_from(wild::args_os()))).inspect_err(|it| console::error(it));
    running.ok().and_then(|running| running.join().ok()).unwrap_or(Exit::Failure.into())
}

fn run_with(arguments: Arguments) -> ExitCode {
    console::choose_color(arguments.color);
    let outcome = match arguments.command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Filing(arguments) => filing::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Waive(arguments) => waive::run(&arguments),
        Command::Extract(arguments) => extract::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Calc(arguments) => calc::run(&arguments),
        Command::Summary(arguments) => summary::run(&arguments),
        Command::Merge(arguments) => merge::run(&arguments),
        Command::Worker => worker::run(),
        Command::Completions(arguments) => completions::run(&arguments),
    };
    outcome.unwrap_or_else(|error| {
        if console::is_closed_pipe(&*error) {
            return Exit::ClosedPipe.into();
        }
        console::error(error);
        Exit::Failure.into()
    })
}

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;
type Outcome = Result<ExitCode>;

#[cfg(test)]
mod tests {
    #[test]
    fn the_arguments_are_consistent() {
        <super::Arguments as clap::CommandFactory>::command().debug_assert();
    }
}
