//! `rfaudit waive`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::exit::Exit;
use super::settings::{self, Settings, usual_waiver_file};
use super::waivers::{self, Reason, Waiver, Waivers};
use super::{Result, input, output, panics};
use crate::archive::walk::name_of;
use crate::outcome::{Audit, Finding};
use crate::report::{printable, wording};

const EXAMPLES: &str = "\
Examples:
  rfaudit waive draft.pdf --figure 0.11740 --reason 'Overstates exposure; accepted by the reviewer'
  rfaudit waive draft.pdf --select clause --reason 'The clause is quoted as the client asked'";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The report whose findings are accepted, or - for standard input
    #[arg(value_name = "FILE")]
    path: PathBuf,
    /// Why they are accepted
    #[arg(long, value_name = "TEXT", value_parser = |text: &str| Reason::try_from(text.to_owned()))]
    reason: Reason,
    /// Accept only the findings at this figure or phrase, as the report prints it
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    figure: Option<String>,
    #[command(flatten)]
    settings: settings::Arguments,
}

pub fn run(arguments: &Arguments) -> super::Outcome {
    let settings = Settings::of(&arguments.settings)?;
    let file = settings.waiver_file.clone().unwrap_or_else(|| usual_waiver_file(settings.config_file.as_deref()));
    let (existing, mut earlier) = read(&file)?;
    let name = name_of(&arguments.path);
    let mut audit = audit(&name, &arguments.path, &settings).map_err(|error| printable(&format!("{name}: {error}")))?;
    earlier.apply(&mut audit);

    let waivers = arguments.waivers(&audit, &settings)?;
    if waivers.is_empty() {
        let why = wording::obstacle(&audit).unwrap_or_else(|| "no open finding matches".to_owned());
        return Err(printable(&format!("{name}: nothing to waive: {why}")).into());
    }
    output::replace(&file, &mut waivers::appended(existing.as_deref(), &waivers)?.as_bytes())?;

    let mut out = io::stdout().lock();
    for waiver in &waivers {
        writeln!(out, "waived {}", printable(&waiver.to_string()))?;
    }
    writeln!(out, "{} added to {}", wording::count(waivers.len(), "waiver"), printable(&name_of(&file)))?;
    Ok(Exit::Clean.into())
}

impl Arguments {
    /// One for each chosen finding. The same slip in two equal rows needs only one.
    fn waivers(&self, audit: &Audit, settings: &Settings) -> Result<Vec<Waiver>> {
        let is_chosen = |finding: &&Finding| {
            settings.selection.includes(&finding.rule)
                && self.figure.as_ref().is_none_or(|figure| *figure == finding.location.text)
        };
        let mut waivers = Vec::new();
        for finding in audit.findings.iter().filter(is_chosen) {
            let waiver = Waiver::of(finding, audit, &self.reason)?;
            if !waivers.contains(&waiver) {
                waivers.push(waiver);
            }
        }
        Ok(waivers)
    }
}

/// The text of the waiver file, if there is one yet, and its waivers.
fn read(file: &Path) -> Result<(Option<String>, Waivers)> {
    if !file.exists() {
        return Ok((None, Waivers::default()));
    }
    let waivers = Waivers::read(file)?;
    Ok((Some(std::fs::read_to_string(file)?), waivers))
}

fn audit(name: &str, path: &Path, settings: &Settings) -> Result<Audit> {
    let bytes = input::read(path)?;
    Ok(panics::caught(|| crate::audit(name, &bytes, &settings.options))?)
}
