//! Which rules' findings are reported.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use serde::{Deserialize, Serialize};

use super::toml_file;
use crate::check::RULES;

/// The name of a rule that exists.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct RuleName(String);

impl RuleName {
    /// Gives clap the names, for its suggestions and the shell's completions.
    pub fn parser() -> impl TypedValueParser<Value = Self> {
        PossibleValuesParser::new(RULES.iter().map(|rule| PossibleValue::new(rule.name))).map(Self)
    }
}

impl PartialEq<str> for RuleName {
    fn eq(&self, name: &str) -> bool {
        self.0 == name
    }
}

impl std::fmt::Display for RuleName {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl TryFrom<String> for RuleName {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let names = || RULES.iter().map(|rule| rule.name);
        if names().any(|known| known == name) {
            return Ok(Self(name));
        }
        Err(match toml_file::nearest(&name, names()) {
            Some(nearest) => format!("there is no rule `{name}`; did you mean `{nearest}`?"),
            None => format!("there is no rule `{name}`; `rfaudit explain` lists them"),
        })
    }
}

#[derive(Debug, Clone, Default, clap::Args)]
pub struct Selection {
    /// Report only these rules, separated by commas; `rfaudit explain` lists them
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    #[arg(value_parser = RuleName::parser(), hide_possible_values = true)]
    pub select: Vec<RuleName>,
    /// Do not report these rules
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    #[arg(value_parser = RuleName::parser(), hide_possible_values = true)]
    pub ignore: Vec<RuleName>,
}

impl Selection {
    /// `--ignore` adds to a configured selection, and `--select` replaces it whole.
    pub fn over(&self, mut configured: Self) -> Self {
        if !self.select.is_empty() {
            return self.clone();
        }
        configured.ignore.extend_from_slice(&self.ignore);
        configured
    }

    pub fn includes(&self, rule: &str) -> bool {
        let is_among = |names: &[RuleName]| names.iter().any(|name| name == rule);
        (self.select.is_empty() || is_among(&self.select)) && !is_among(&self.ignore)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn selection(select: &[&str], ignore: &[&str]) -> Selection {
        let names = |names: &[&str]| names.iter().map(|name| RuleName::try_from(name.to_string()).unwrap()).collect();
        Selection { select: names(select), ignore: names(ignore) }
    }

    #[test]
    fn flags_narrow_or_replace_the_configured_selection() {
        let included = |flags: Selection| {
            let selection = flags.over(selection(&[], &["band"]));
            ["band", "eirp", "limit"].map(|rule| selection.includes(rule))
        };
        assert_eq!(included(selection(&[], &[])), [false, true, true]);
        assert_eq!(included(selection(&[], &["eirp"])), [false, false, true]);
        assert_eq!(included(selection(&["band", "eirp"], &["eirp"])), [true, false, false]);
    }
}
