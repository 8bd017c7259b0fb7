//! `rfaudit waive`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::exit::Exit;
use super::settings::{self, Settings, usual_waiver_file};
use super::waivers::{self, Reason, Waiver, Waivers};
use super::{Result, filing, input, output};
use crate::archive::walk::name_of;
use crate::outcome::{Audit, Location, Status};
use crate::report::{printable, wording};

const EXAMPLES: &str = "\
Examples:
  rfaudit waive draft.pdf --figure 0.11740 --reason 'Overstates exposure; accepted by the reviewer'
  rfaudit waive draft.pdf --select clause --reason 'The clause is quoted as the client asked'
  rfaudit waive draft.pdf --unread --place 'page 3' --reason 'The table in the picture was checked by hand'";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The report whose findings are accepted, the folder or ZIP of a filing, or - for standard input
    #[arg(value_name = "FILE")]
    path: PathBuf,
    /// Why they are accepted
    #[arg(long, value_name = "TEXT", value_parser = |text: &str| Reason::try_from(text.to_owned()))]
    reason: Reason,
    /// Accept only the findings and unread entries at this figure or phrase, as the report prints it
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    figure: Option<String>,
    /// Accept only what stands at this place, as the audit names it: 'page 3', 'line 14', 'Sheet1!C4'
    #[arg(long, value_name = "PLACE")]
    place: Option<String>,
    /// Accept what was left unread and makes the audit incomplete, and no finding
    #[arg(long, conflicts_with_all = ["select", "ignore"])]
    unread: bool,
    #[command(flatten)]
    settings: settings::Arguments,
}

pub fn run(arguments: &Arguments) -> super::Outcome {
    let settings = Settings::of(&arguments.settings)?;
    let file = settings.waiver_file.clone().unwrap_or_else(|| usual_waiver_file(settings.config_file.as_deref()));
    let (existing, mut earlier) = read(&file)?;
    let name = name_of(&arguments.path);
    let is_filing =
        arguments.path.is_dir() || arguments.path.extension().is_some_and(|it| it.eq_ignore_ascii_case("zip"));
    let mut audits = match is_filing {
        true => filing::review(&arguments.path, &settings.options, None)?.by_document(),
        false => vec![input::audit(&arguments.path, &settings.options)?],
    };
    let mut waivers = Vec::new();
    for audit in &mut audits {
        earlier.apply(audit);
        waivers.extend(arguments.waivers(audit, &settings)?);
    }
    if waivers.is_empty() {
        let exhibit = audits.iter().find(|audit| audit.status != Status::NotAnExhibit).or(audits.first());
        let why = exhibit.map(|audit| wording::obstacle(audit).unwrap_or_else(|| arguments.mismatch(audit).to_owned()));
        let why = why.unwrap_or_else(|| "it holds no document".to_owned());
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
    /// One for each chosen finding and entry. The same slip in two equal rows needs only one.
    fn waivers(&self, audit: &Audit, settings: &Settings) -> Result<Vec<Waiver>> {
        let findings = audit.findings.iter().filter(|it| !self.unread && settings.selection.includes(&it.rule));
        let findings = findings.filter(|it| self.chooses(&it.location)).map(|it| Waiver::of(it, audit, &self.reason));
        let entries = audit.coverage.open().filter(|entry| self.takes_unread(audit) && self.chooses(entry));
        let mut waivers = Vec::new();
        for waiver in findings.chain(entries.map(|entry| Ok(Waiver::of_unread(entry, audit, &self.reason)))) {
            let waiver = waiver?;
            if !waivers.contains(&waiver) {
                waivers.push(waiver);
            }
        }
        Ok(waivers)
    }

    /// To accept what nobody has checked takes a word of its own, or the very figure.
    fn takes_unread(&self, audit: &Audit) -> bool {
        audit.status == Status::Audited && (self.unread || self.figure.is_some())
    }

    fn chooses(&self, location: &Location) -> bool {
        self.figure.as_ref().is_none_or(|figure| *figure == location.text)
            && self.place.as_ref().is_none_or(|place| *place == location.place.to_string())
    }

    fn mismatch(&self, audit: &Audit) -> &'static str {
        match (self.unread, audit.coverage.complete) {
            (true, _) => "no unread entry that could change the verdict matches",
            (false, true) => "no open finding matches",
            (false, false) => "no open finding matches; --unread accepts what was left unread",
        }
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
