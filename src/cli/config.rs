//! `rfaudit.toml`.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::exit::FailOn;
use super::selection::RuleName;
use super::toml_file;
use crate::rules::Correction;

const FILE_NAME: &str = "rfaudit.toml";

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Config {
    pub select: Vec<RuleName>,
    pub ignore: Vec<RuleName>,
    pub fail_on: FailOn,
    #[serde(deserialize_with = "ocr")]
    pub ocr: crate::Ocr,
    pub rules: Option<PathBuf>,
    pub waivers: Option<PathBuf>,
    #[serde(rename = "heading")]
    pub headings: Vec<Correction>,
}

impl Config {
    /// The nearest file in or above the working folder. Beside the audited files, a filing could bring its own.
    pub fn find() -> Option<PathBuf> {
        let here = std::env::current_dir().ok()?;
        here.ancestors().map(|folder| folder.join(FILE_NAME)).find(|path| path.is_file())
    }

    /// The paths in the file start from its folder.
    pub fn read(path: &Path) -> Result<Self, String> {
        let config: Self = toml_file::read(path)?;
        let beside = |relative: Option<PathBuf>| Some(path.parent()?.join(relative?));
        Ok(Self { rules: beside(config.rules), waivers: beside(config.waivers), ..config })
    }
}

fn ocr<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<crate::Ocr, D::Error> {
    let name = String::deserialize(deserializer)?;
    clap::ValueEnum::from_str(&name, false)
        .map_err(|_| serde::de::Error::unknown_variant(&name, &["auto", "never", "all"]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misspelling_gets_its_line_and_a_suggestion() {
        let error = |text| toml_file::parse::<Config>(text).unwrap_err();
        assert_eq!(error("\nfail_on = 'note'"), "2: unknown key `fail_on`; did you mean `fail-on`?");
        assert_eq!(error("fail-on = 'warnings'"), "1: unknown value `warnings`; did you mean `warning`?");
        assert_eq!(error("ocr = 'nevr'"), "1: unknown value `nevr`; did you mean `never`?");
        assert_eq!(error("ignore = ['tuneup']"), "1: there is no rule `tuneup`; did you mean `tune-up`?");
        let heading = "[[heading]]\ntext = 'Q'\nrole = 'limt'";
        assert_eq!(error(heading), "3: unknown value `limt`; did you mean `limit`?");
        assert!(error("zzz = 1").contains("expected one of `select`"));
    }

    #[test]
    fn paths_start_from_the_files_folder() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(FILE_NAME);
        std::fs::write(&path, "\u{feff}rules = 'limits'\r\nocr = 'never'\r\n").unwrap();
        let config = Config::read(&path).unwrap();
        assert_eq!((config.rules, config.waivers), (Some(folder.path().join("limits")), None));
        assert_eq!(config.ocr, crate::Ocr::Never);
    }
}
