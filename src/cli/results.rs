//! What becomes of each audit of a run: it is sifted, counted and reported.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::copies::Copies;
use super::exit::{Exit, FailOn};
use super::originals::{self, FileId};
use super::output::Output;
use super::settings::Settings;
use super::sieve::Sieve;
use super::{Result, console, panics};
use crate::Options;
use crate::filing::Filing;
use crate::outcome::{Audit, Status};
use crate::report::{self, Original, Report, Reviewed, Tally, printable};

#[derive(Debug, clap::Args)]
#[group(id = "results")]
#[command(next_help_heading = "Results")]
pub struct Arguments {
    /// How to write the results [default: by the extension of --output, or else terminal]
    #[arg(long, short)]
    format: Option<Format>,
    /// Write the results to this file, whole or not at all
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a copy of each audited PDF here, its figures marked; a copy loses encryption and signatures
    #[arg(long, value_name = "DIR")]
    annotate: Option<PathBuf>,
    /// The least severe finding that makes the exit code 1 [default: warning]
    #[arg(long, value_name = "SEVERITY")]
    fail_on: Option<FailOn>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Findings as a compiler gives them, then stated against recomputed values
    #[value(alias = "text")]
    Terminal,
    /// A line for each document
    #[value(alias = "jsonl")]
    Json,
    /// One self-contained page, with each finding beside a crop of the report, and every figure marked
    #[value(alias = "htm")]
    Html,
    /// A letter to the lab, with numbered points
    #[value(alias = "md")]
    Markdown,
    /// That letter as a Word document
    Docx,
    /// A row for each finding
    Csv,
    /// SARIF 2.1.0, for code-scanning services
    Sarif,
}

impl Arguments {
    /// `None` for standard output.
    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != "-")
    }

    fn format(&self) -> Result<Format> {
        if let Some(format) = self.format {
            return Ok(format);
        }
        let Some(extension) = self.file().and_then(Path::extension) else { return Ok(Format::Terminal) };
        match &*extension.to_string_lossy().to_lowercase() {
            "txt" | "log" => Ok(Format::Terminal),
            name => clap::ValueEnum::from_str(name, false).map_err(|_| {
                let known = ".txt, .json, .html, .md, .docx, .csv or .sarif";
                printable(&format!("no format has the extension .{name}; name the file {known}, or give --format"))
                    .into()
            }),
        }
    }

    /// Whether the output shows what became of every figure.
    pub fn needs_ledger(&self) -> bool {
        self.annotate.is_some() || self.format().is_ok_and(|format| format == Format::Html)
    }

    fn report(&self) -> Result<Box<dyn Report>> {
        let is_for_screen = self.file().is_none() && io::stdout().is_terminal();
        Ok(match self.format()? {
            Format::Terminal => {
                Box::new(report::Terminal::new(self.file().is_none() && console::stdout_has_color(), is_for_screen))
            }
            Format::Json => Box::new(report::Json),
            Format::Html => Box::new(report::Html::default()),
            Format::Markdown => Box::new(report::Letters::markdown()),
            Format::Docx if is_for_screen => return Err("a Word document needs a file: add --output reply.docx".into()),
            Format::Docx => Box::new(report::Letters::docx()),
            Format::Csv => Box::new(report::Csv),
            Format::Sarif => Box::new(report::Sarif::default()),
        })
    }
}

pub fn protect(replaced: Option<&FileId>, input: &Path) -> Result<()> {
    if replaced.is_some() && replaced == FileId::of(input).as_ref() {
        return Err(format!("--output would overwrite {}, an input of this run", input.display()).into());
    }
    Ok(())
}

pub struct Results<'a> {
    arguments: &'a Arguments,
    settings: &'a Settings,
    sieve: Sieve<'a>,
    report: Box<dyn Report>,
    out: BufWriter<Output>,
    /// The file that `--output` would replace.
    replaced: Option<FileId>,
    copies: Option<Copies>,
    tally: Tally,
    is_brief: bool,
}

impl<'a> Results<'a> {
    pub fn new(arguments: &'a Arguments, settings: &'a Settings) -> Result<Self> {
        let replaced = arguments.file().and_then(FileId::of);
        for input in settings.config_file.iter().chain(&settings.waiver_file) {
            protect(replaced.as_ref(), input)?;
        }
        let out = BufWriter::new(arguments.file().map_or_else(|| Ok(Output::Stdout(io::stdout())), Output::file)?);
        let mut results = Self {
            arguments,
            settings,
            sieve: Sieve::new(settings)?,
            report: arguments.report()?,
            copies: arguments.annotate.as_deref().map(Copies::new).transpose()?,
            out,
            replaced,
            tally: Tally::default(),
            is_brief: false,
        };
        results.report.begin(&mut results.out)?;
        Ok(results)
    }

    /// Ends the run, with nothing written, if `--output` names this input.
    pub fn protect(&self, input: &Path) -> Result<()> {
        protect(self.replaced.as_ref(), input)
    }

    /// Leaves the terminal with only the failures and the closing count. Other formats stay whole.
    pub fn be_brief(&mut self) {
        self.is_brief = self.is_on_screen();
    }

    /// Whether the report stands among the complaints, so that it need not repeat them.
    fn is_on_screen(&self) -> bool {
        self.arguments.format().is_ok_and(|format| format == Format::Terminal) && self.arguments.file().is_none()
    }

    pub fn add(&mut self, mut audit: Audit) -> Result<()> {
        self.protect(&originals::path_named(&audit.path))?;
        self.restore_ledger(&mut audit);
        self.sieve.sift(&mut audit);
        self.tally.add(&audit);
        if let Some(copies) = &mut self.copies {
            copies.add(Reviewed::Document(&audit));
        }
        let has_failed = audit.status == Status::Failed;
        if has_failed {
            console::error(printable(&format!("{}: {}", audit.path, audit.reason.as_deref().unwrap_or("failed"))));
        }
        if self.is_brief || has_failed && self.is_on_screen() {
            return Ok(());
        }
        self.drop_ledger(&mut audit);
        self.report.add_with_pages(&audit, &|name| original(name, self.settings), &mut self.out)?;
        Ok(self.out.flush()?)
    }

    pub fn add_filing(&mut self, mut filing: Filing) -> Result<()> {
        for document in &filing.documents {
            self.protect(&originals::path_named(&document.path))?;
        }
        for audit in filing.documents.iter_mut().filter_map(|document| document.audit.as_mut()) {
            self.restore_ledger(audit);
        }
        self.sieve.sift_filing(&mut filing);
        self.tally.add_filing(&filing);
        for audit in filing.by_document().iter().filter(|audit| audit.status == Status::Failed) {
            console::error(printable(&format!("{}: {}", audit.path, audit.reason.as_deref().unwrap_or("failed"))));
        }
        if let Some(copies) = &mut self.copies {
            copies.add(Reviewed::Filing(&filing));
        }
        if self.is_brief {
            return Ok(());
        }
        for audit in filing.documents.iter_mut().filter_map(|document| document.audit.as_mut()) {
            self.drop_ledger(audit);
        }
        self.report.add_filing(&filing, &|name| original(name, self.settings), &mut self.out)?;
        Ok(self.out.flush()?)
    }

    /// A database keeps no ledgers, so a file whose figures are to be marked is read once more.
    fn restore_ledger(&self, audit: &mut Audit) {
        if audit.status == Status::Audited && audit.ledger.is_empty() && self.arguments.needs_ledger() {
            let options = Options { ledger: true, ..self.settings.options.clone() };
            let again = |bytes: Vec<u8>| panics::caught(|| crate::audit(&audit.path, &bytes, &options).ledger);
            audit.ledger = originals::read_again(&audit.path).and_then(again).unwrap_or_default();
        }
    }

    /// One that was made for `--annotate` is no part of the JSON.
    fn drop_ledger(&self, audit: &mut Audit) {
        if self.arguments.format().is_ok_and(|format| format != Format::Html) {
            audit.ledger.clear();
        }
    }

    pub fn finish(mut self) -> Result<Exit> {
        self.report.finish(&self.tally, &mut self.out)?;
        self.out.flush()?;
        self.out.get_mut().commit()?;
        if let Some(file) = self.arguments.file() {
            console::note(format_args!("{}; written to {}", self.tally, file.display()));
        }
        if self.tally.files() == 0 {
            console::warning("there are no files to audit");
        }
        for line in self.sieve.waivers.unused() {
            console::warning(printable(&line));
        }
        let has_copies = self.copies.is_none_or(|copies| copies.write(self.settings.options.password.as_deref()));
        let fail_on = self.arguments.fail_on.unwrap_or(self.settings.fail_on);
        Ok(if has_copies { Exit::of(&self.tally, fail_on) } else { Exit::Failure })
    }
}

fn original(name: &str, settings: &Settings) -> Option<Original> {
    Some(Original { bytes: originals::read_again(name).ok()?, password: settings.options.password.clone() })
}
