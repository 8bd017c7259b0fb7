//! The flags that `check` and `filing` share, and what each sets up from them.

use std::path::PathBuf;

use super::results::{self, Results};
use super::settings::{self, Settings};
use super::worker::{self, Work};
use super::{Result, archive};
use crate::archive::worker::Workers;

#[derive(Debug, clap::Args)]
#[group(id = "batch")]
pub struct Arguments {
    #[command(flatten)]
    results: results::Arguments,
    #[command(flatten)]
    settings: settings::Arguments,
    #[command(flatten)]
    pub archive: archive::Arguments,
}

impl Arguments {
    /// A ledger would multiply the size of a database, so a run into one goes without.
    pub fn settings(&self) -> Result<Settings> {
        let mut settings = Settings::of(&self.settings)?;
        settings.options.ledger = self.results.needs_ledger() && self.archive.db.is_none();
        Ok(settings)
    }

    pub fn results<'a>(&'a self, settings: &'a Settings, inputs: &[PathBuf]) -> Result<Results<'a>> {
        let results = Results::new(&self.results, settings)?;
        inputs.iter().chain(&self.archive.files_from).try_for_each(|input| results.protect(input))?;
        Ok(results)
    }

    pub fn workers(&self, work: Work, settings: &Settings) -> Result<Workers> {
        Ok(worker::pool(work, &settings.options, settings.rules_folder.as_deref(), self.archive.limits())?)
    }
}
