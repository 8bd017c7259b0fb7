//! `rfaudit merge`.

use std::path::PathBuf;
use std::process::ExitCode;

use super::console;
use crate::archive::store::{Problem, Store, snapshot};
use crate::archive::walk::name_of;
use crate::archive::worker::outlive_file_size_limit;

const EXAMPLES: &str = "\
Of two results for one path, the later is kept, so merging a database twice changes nothing.

Example:
  rfaudit merge part-*.sqlite --db audit.sqlite";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The databases to copy from
    #[arg(value_name = "PART", required = true)]
    parts: Vec<PathBuf>,
    /// The database to copy into, which is created if need be
    #[arg(long, visible_alias = "output", short = 'o', value_name = "FILE")]
    db: PathBuf,
}

pub fn run(Arguments { parts, db }: &Arguments) -> super::Outcome {
    // A mistyped part is refused before anything is written.
    for part in parts {
        snapshot(part).map_err(|problem| problem.at(part))?;
    }
    outlive_file_size_limit();
    let mut store = Store::open(db).map_err(|problem| problem.at(db))?;
    for part in parts {
        let (documents, filings) =
            snapshot(part).and_then(|source| store.merge(&source)).map_err(|problem| match problem {
                Problem::Full | Problem::Locked => problem.at(db),
                _ => problem.at(part),
            })?;
        let filings = if filings > 0 { format!(", and filings: {filings}") } else { String::new() };
        console::note(format_args!("documents taken from {}: {documents}{filings}", name_of(part)));
    }
    Ok(ExitCode::SUCCESS)
}
