//! `rfaudit worker`, which only `rfaudit check` starts.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::sync::Arc;
use std::{env, io};

use serde::{Deserialize, Serialize};

use super::panics;
use crate::archive::worker::{Limits, Workers, serve};
use crate::{Audit, Ocr, Options, Rules};

/// What a worker needs to arrive at the run's [`Options`].
#[derive(Serialize, Deserialize)]
struct Settings {
    password: Option<String>,
    ocr: Ocr,
    ledger: bool,
    rules_folder: Option<OsString>,
}

/// Workers that audit with `options`, whose rules came from `rules_folder`. None starts before it is needed.
pub fn pool(options: &Options, rules_folder: Option<&Path>, limits: Limits) -> serde_json::Result<Workers> {
    let settings = Settings {
        password: options.password.clone(),
        ocr: options.ocr,
        ledger: options.ledger,
        rules_folder: rules_folder.map(Into::into),
    };
    Workers::new(command, &settings, limits)
}

fn command() -> io::Result<Command> {
    let mut command = Command::new(env::current_exe()?);
    command.arg("worker");
    Ok(command)
}

pub fn run() -> super::Outcome {
    serve(|Settings { password, ocr, ledger, rules_folder }| {
        let options =
            Options { password, ocr, rules: rules_folder.map(Rules::load).transpose()?.map(Arc::new), ledger };
        Ok(move |content: &[u8]| {
            panics::caught(|| crate::audit("", content, &options)).unwrap_or_else(|reason| Audit::failed("", reason))
        })
    })?;
    Ok(ExitCode::SUCCESS)
}
