//! What becomes of each audit of a run: it is counted and reported.

use std::io::{self, BufWriter, Write};

use super::exit::{Exit, FailOn};
use super::{Result, console};
use crate::outcome::{Audit, Status};
use crate::report::{self, Report, Tally, printable};

#[derive(Debug, clap::Args)]
#[group(id = "results")]
#[command(next_help_heading = "Results")]
pub struct Arguments {
    /// How to write the results
    #[arg(long, default_value = "terminal")]
    format: Format,
    /// The least severe finding that makes the exit code 1
    #[arg(long, value_name = "SEVERITY", default_value = "warning")]
    fail_on: FailOn,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Findings as a compiler gives them, then stated against recomputed values
    #[value(alias = "text")]
    Terminal,
    /// A line for each document
    Json,
}

pub struct Results<'a> {
    arguments: &'a Arguments,
    report: Box<dyn Report>,
    out: BufWriter<io::Stdout>,
    tally: Tally,
    is_brief: bool,
}

impl<'a> Results<'a> {
    pub fn new(arguments: &'a Arguments) -> Self {
        let report: Box<dyn Report> = match arguments.format {
            Format::Terminal => {
                Box::new(report::Terminal::new(console::stdout_has_color(), io::IsTerminal::is_terminal(&io::stdout())))
            }
            Format::Json => Box::new(report::Json),
        };
        Self { arguments, report, out: BufWriter::new(io::stdout()), tally: Tally::default(), is_brief: false }
    }

    /// Leaves the terminal with only the failures and the closing count. Other formats stay whole.
    pub fn be_brief(&mut self) {
        self.is_brief = self.arguments.format == Format::Terminal;
    }

    pub fn add(&mut self, audit: Audit) -> Result<()> {
        self.tally.add(&audit);
        if audit.status == Status::Failed {
            console::error(printable(&format!("{}: {}", audit.path, audit.reason.as_deref().unwrap_or("failed"))));
            if self.arguments.format == Format::Terminal {
                return Ok(());
            }
        }
        if self.is_brief {
            return Ok(());
        }
        self.report.add(&audit, &mut self.out)?;
        Ok(self.out.flush()?)
    }

    pub fn finish(mut self) -> Result<Exit> {
        self.report.finish(&self.tally, &mut self.out)?;
        self.out.flush()?;
        if self.tally.files() == 0 {
            console::warning("there are no files to audit");
        }
        Ok(Exit::of(&self.tally, self.arguments.fail_on))
    }
}
