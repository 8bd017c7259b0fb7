//! `rfaudit worker`, which only `rfaudit check` and `rfaudit filing` start.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, io};

use serde::{Deserialize, Serialize};

use super::{panics, settings};
use crate::archive::worker::{Limits, Workers, serve};
use crate::filing::Reading;
use crate::rules::Correction;
use crate::{Audit, Ocr, Options};

/// What a worker makes of each file.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Work {
    Audit,
    /// As one document of a filing.
    Read,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Answer {
    Audit(Box<Audit>),
    Reading(Box<Reading>),
}

/// What a worker needs to arrive at the run's [`Options`].
#[derive(Serialize, Deserialize)]
struct Settings {
    work: Work,
    password: Option<String>,
    ocr: Ocr,
    ledger: bool,
    rules_folder: Option<OsString>,
    headings: Vec<Correction>,
}

/// Workers that audit with `options`, whose rules came from `rules_folder`. None starts before it is needed.
pub fn pool(work: Work, options: &Options, rules_folder: Option<&Path>, limits: Limits) -> serde_json::Result<Workers> {
    let settings = Settings {
        work,
        password: options.password.clone(),
        ocr: options.ocr,
        ledger: options.ledger,
        rules_folder: rules_folder.map(Into::into),
        headings: options.rules().corrections().to_vec(),
    };
    Workers::new(command, &settings, limits)
}

fn command() -> io::Result<Command> {
    let mut command = Command::new(env::current_exe()?);
    command.arg("worker");
    Ok(command)
}

pub fn run() -> super::Outcome {
    serve(|Settings { work, password, ocr, ledger, rules_folder, headings }| {
        let rules = settings::rules(rules_folder.as_deref().map(Path::new), headings)?;
        let options = Options { password, ocr, rules, ledger };
        Ok(move |name: &str, content: &[u8]| match work {
            Work::Audit => {
                let audit = panics::caught(|| crate::audit(name, content, &options));
                Answer::Audit(audit.unwrap_or_else(|reason| Audit::failed(name, reason)).into())
            }
            Work::Read => {
                let reading = panics::caught(|| Reading::of(name, content, &options));
                Answer::Reading(reading.unwrap_or_else(|reason| Reading::failed(name, reason)).into())
            }
        })
    })?;
    Ok(ExitCode::SUCCESS)
}
