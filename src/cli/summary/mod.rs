//! `rfaudit summary`.

mod csv;
mod tables;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use crate::archive::store::snapshot;
use crate::archive::summary::Summary;
use crate::report::write_json_line;

/// Rows of a long list that a person still takes in.
const TABLE_ROWS: u32 = 20;

const EXAMPLES: &str = "\
Examples:
  rfaudit check mirror/ --db audit.sqlite
  rfaudit summary audit.sqlite --top 50
  rfaudit summary audit.sqlite --format csv > summary.csv";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A database that `rfaudit check --db` or `rfaudit filing --db` wrote, or is still writing
    #[arg(value_name = "DB")]
    database: PathBuf,
    /// How to write the summary
    #[arg(long, default_value = "table")]
    format: Format,
    /// How many labs, grantees, documents, filings and reasons to list [default: 20 in a table, otherwise all]
    #[arg(long, value_name = "N")]
    top: Option<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    #[value(alias = "terminal", alias = "text")]
    Table,
    Json,
    Csv,
}

pub fn run(Arguments { database, format, top }: &Arguments) -> super::Outcome {
    let top = top.or((*format == Format::Table).then_some(TABLE_ROWS));
    let summary = snapshot(database).and_then(|snapshot| Summary::of(&snapshot, top)).map_err(|p| p.at(database))?;
    let mut out = BufWriter::new(io::stdout().lock());
    match format {
        Format::Table => tables::write(&summary, top, &mut out)?,
        Format::Json => write_json_line(&summary, &mut out)?,
        Format::Csv => csv::write(&summary, &mut out)?,
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::archive::store::tests::summary_of;
    use crate::report::examples;

    fn written(audits: &[crate::Audit]) -> [String; 2] {
        let (summary, mut table, mut csv) = (summary_of(audits), Vec::new(), Vec::new());
        tables::write(&summary, None, &mut table).unwrap();
        csv::write(&summary, &mut csv).unwrap();
        [table, csv].map(|bytes| String::from_utf8(bytes).unwrap())
    }

    #[test]
    fn a_documents_text_acts_on_no_terminal_and_no_spreadsheet() {
        let mut audit = examples::saying("=1+1\u{1b}[2J");
        audit.findings[0].severity = crate::Severity::Error;
        let [table, csv] = written(&[audit]);
        assert!(table.contains("=1+1") && !table.contains('\u{1b}'), "{table}");
        assert!(csv.contains("'=1+1") && !csv.contains(",=") && !csv.contains('\u{1b}'), "{csv}");
    }

    #[test]
    fn both_layouts_show_counts_and_shares() {
        let [table, csv] = written(&examples::run());
        let words = table.split_whitespace().collect::<Vec<_>>().join(" ");
        for row in ["audited 2 40.0 %", "failed 1 20.0 %", "power-density 1 2 50.0 %", "2ZZZZ 1 2 50.0 %"] {
            assert!(words.contains(row), "{row} in {table}");
        }
        for row in ["status,audited,2,5,0.4,", "rule,power-density,1,2,0.5,", "closest,gateway.pdf,,,0.015804,"] {
            assert!(csv.contains(row), "{row} in {csv}");
        }
    }

    #[test]
    fn an_empty_database_has_no_shares() {
        assert!(written(&[]).iter().all(|text| !text.contains("NaN")));
    }
}
