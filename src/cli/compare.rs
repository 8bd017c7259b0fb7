//! `rfaudit compare`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::exit::{Exit, FailOn};
use super::originals::{self, FileId};
use super::output::Output;
use super::settings::{self, Settings};
use super::sieve::Sieve;
use super::{Result, check, console, input, panics, results};
use crate::archive::walk::name_of;
use crate::compare::{Comparison, compare};
use crate::filing::{self, Filing, zip};
use crate::report::{self, Reviewed, Tally, printable, revisions};
use crate::{Audit, Options, Severity, Status};

const EXAMPLES: &str = "\
Examples:
  rfaudit compare rev1.docx rev2.pdf                       See what the lab has mended
  rfaudit compare first.zip second/ --output changes.html  Compare two filings, into one page

Exit codes:
  0  No error or warning is open or new
  1  Findings are open or new
  2  Wrong usage, or a file that failed
  3  The new revision was not verified whole";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The earlier report, or the folder or ZIP of the earlier filing
    old: PathBuf,
    /// The later one
    new: PathBuf,
    /// How to write the comparison [default: by the extension of --output, or else terminal]
    #[arg(long, short)]
    format: Option<Format>,
    /// Write the comparison to this file, whole or not at all
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The least severe open or new finding that makes the exit code 1 [default: warning]
    #[arg(long, value_name = "SEVERITY")]
    fail_on: Option<FailOn>,
    #[command(flatten)]
    settings: settings::Arguments,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    #[value(aliases = ["text", "txt", "log"])]
    Terminal,
    Json,
    #[value(alias = "htm")]
    Html,
}

impl Arguments {
    /// `None` for standard output.
    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != "-")
    }

    fn format(&self) -> Result<Format> {
        match (self.format, self.file().and_then(Path::extension).map(|extension| extension.to_string_lossy())) {
            (None, Some(extension)) => clap::ValueEnum::from_str(&extension, true).map_err(|_| {
                let advice = "name the file .txt, .json or .html, or give --format";
                printable(&format!("no format of a comparison has the extension .{extension}; {advice}")).into()
            }),
            (format, _) => Ok(format.unwrap_or(Format::Terminal)),
        }
    }
}

pub fn run(arguments: &Arguments) -> super::Outcome {
    let settings = Settings::of(&arguments.settings)?;
    let (old, new, format) = (&*arguments.old, &*arguments.new, arguments.format()?);
    if input::is_stdin(old) && input::is_stdin(new) {
        return Err("only one of the two revisions can come from standard input".into());
    }
    let mut out = arguments.file().map_or_else(|| Ok(Output::Stdout(io::stdout())), Output::file)?;
    let mut sieve = Sieve::new(&settings)?;
    let (filings, audits);
    let revisions = if is_filing(old) || is_filing(new) {
        filings = [review(old, &settings.options, &mut sieve)?, review(new, &settings.options, &mut sieve)?];
        filings.each_ref().map(Reviewed::Filing)
    } else {
        audits = [audit(old, &settings.options, &mut sieve)?, audit(new, &settings.options, &mut sieve)?];
        audits.each_ref().map(Reviewed::Document)
    };

    let replaced = arguments.file().and_then(FileId::of);
    let documents = revisions.iter().flat_map(|it| it.documents()).map(|(name, _)| originals::path_named(name));
    for input in documents.chain(settings.config_file.clone()).chain(settings.waiver_file.clone()) {
        results::protect(replaced.as_ref(), &input)?;
    }
    let comparison = compare(revisions[0], revisions[1]);
    match format {
        Format::Terminal => {
            revisions::write_text(&comparison, arguments.file().is_none() && console::stdout_has_color(), &mut out)?;
        }
        Format::Json => report::write_json_line(&comparison, &mut out)?,
        Format::Html => revisions::write_html(&comparison, &mut out)?,
    }
    out.flush()?;
    out.commit()?;
    let failed = revisions.into_iter().map(name_failures).sum();
    Ok(Exit::of(&Tally { failed, ..tally(&comparison) }, arguments.fail_on.unwrap_or(settings.fail_on)).into())
}

fn is_filing(path: &Path) -> bool {
    path.is_dir() || originals::read_again(&name_of(path)).is_ok_and(|bytes| zip::holds_documents(&bytes))
}

fn audit(path: &Path, options: &Options, sieve: &mut Sieve<'_>) -> Result<Audit> {
    let mut audit = check::audit_file(path, options, None)?;
    sieve.sift(&mut audit);
    Ok(audit)
}

/// Beside a filing, a report is a filing of one document.
fn review(path: &Path, options: &Options, sieve: &mut Sieve<'_>) -> Result<Filing> {
    let mut filing = if is_filing(path) {
        super::filing::review(path, options, None)?
    } else {
        let name = name_of(path);
        let content = input::read(path).map_err(|error| error.to_string());
        let review = |bytes: Vec<u8>| panics::caught(|| filing::review(&name, [(&*name, &*bytes)], options));
        content.and_then(review).unwrap_or_else(|reason| Filing::failed(&name, reason))
    };
    sieve.sift_filing(&mut filing);
    Ok(filing)
}

/// Complains of each file that failed, and counts them.
fn name_failures(revision: Reviewed<'_>) -> usize {
    let mut audits = match revision {
        Reviewed::Document(audit) => vec![audit.clone()],
        Reviewed::Filing(filing) => filing.by_document(),
    };
    audits.retain(|audit| audit.status == Status::Failed);
    for Audit { path, reason, .. } in &audits {
        console::error(printable(&format!("{path}: {}", reason.as_deref().unwrap_or("failed"))));
    }
    audits.len()
}

/// The new revision, with what is open from the old one.
fn tally(comparison: &Comparison) -> Tally {
    let findings = || comparison.open.iter().chain(&comparison.new).map(|item| &item.finding);
    let count = |severity| findings().filter(|finding| finding.severity == severity).count();
    Tally {
        audited: usize::from(comparison.after.complete),
        errors: count(Severity::Error),
        warnings: count(Severity::Warning),
        notes: count(Severity::Note),
        ..Tally::default()
    }
}
