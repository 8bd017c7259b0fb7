//! How files are read and judged: the flags, over `rfaudit.toml`, over the defaults.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::config::Config;
use super::exit::FailOn;
use super::selection::Selection;
use super::{Result, input};
use crate::rules::Correction;
use crate::{Options, Rules, RulesError};

const WAIVER_FILE: &str = "rfaudit-waivers.toml";

#[derive(Debug, clap::Args)]
#[group(id = "settings")]
#[command(next_help_heading = "Rules")]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// The file of accepted findings [default: rfaudit-waivers.toml, if there is one]
    #[arg(long, value_name = "FILE")]
    waivers: Option<PathBuf>,
    /// Add to or correct the built-in limits and vocabulary with the files in this folder
    #[arg(long, value_name = "DIR")]
    rules: Option<PathBuf>,
    /// The configuration [default: the nearest rfaudit.toml in or above the working folder]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Use no configuration or waiver file that is not named here
    #[arg(long, conflicts_with = "config")]
    no_config: bool,
    #[command(flatten)]
    reading: input::Reading,
}

pub struct Settings {
    pub options: Options,
    pub selection: Selection,
    pub fail_on: FailOn,
    pub config_file: Option<PathBuf>,
    pub rules_folder: Option<PathBuf>,
    /// The waiver file to use. If it was asked for by name, it may not exist.
    pub waiver_file: Option<PathBuf>,
}

impl Settings {
    pub fn of(arguments: &Arguments) -> Result<Self> {
        let may_search = !arguments.no_config;
        let config_file = arguments.config.clone().or_else(|| may_search.then(Config::find)?);
        let config = config_file.as_deref().map(Config::read).transpose()?.unwrap_or_default();
        let rules_folder = arguments.rules.clone().or(config.rules);
        let usual_waivers =
            || Some(usual_waiver_file(config_file.as_deref())).filter(|path| may_search && path.exists());
        Ok(Self {
            options: Options {
                ledger: false,
                password: arguments.reading.password.clone(),
                ocr: arguments.reading.ocr.unwrap_or(config.ocr),
                rules: rules(rules_folder.as_deref(), config.headings)?,
            },
            selection: arguments.selection.over(Selection { select: config.select, ignore: config.ignore }),
            fail_on: config.fail_on,
            waiver_file: arguments.waivers.clone().or(config.waivers).or_else(usual_waivers),
            config_file,
            rules_folder,
        })
    }
}

/// The built-in rules under a user's folder and headings, or `None` where there is neither.
pub fn rules(folder: Option<&Path>, headings: Vec<Correction>) -> std::result::Result<Option<Arc<Rules>>, RulesError> {
    if folder.is_none() && headings.is_empty() {
        return Ok(None);
    }
    let rules = folder.map(Rules::load).transpose()?.unwrap_or_default();
    Ok(Some(Arc::new(rules.corrected(headings))))
}

/// The options that `check` would arrive at from these flags alone.
pub fn options_for(reading: &input::Reading, rules: Option<PathBuf>) -> Result<Options> {
    let (selection, reading) = (Selection::default(), reading.clone());
    Ok(Settings::of(&Arguments { selection, waivers: None, rules, config: None, no_config: false, reading })?.options)
}

/// Beside the configuration, or else in the working folder.
pub fn usual_waiver_file(config_file: Option<&Path>) -> PathBuf {
    config_file.map_or_else(|| WAIVER_FILE.into(), |path| path.with_file_name(WAIVER_FILE))
}
