//! `rfaudit explain`, and the rule reference in `docs/`, which is made of the same pages.

use std::io::{self, Write};
use std::process::ExitCode;

use crate::check::{RULES, Rule};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The rule's name; without it, all rules are listed
    #[arg(value_parser = clap::builder::PossibleValuesParser::new(RULES.iter().map(|rule| rule.name)), hide_possible_values = true)]
    rule: Option<String>,
    /// Print the whole rule reference as Markdown
    #[arg(long, conflicts_with = "rule")]
    all: bool,
}

pub fn run(arguments: &Arguments) -> super::Outcome {
    let text = match RULES.iter().find(|rule| Some(rule.name) == arguments.rule.as_deref()) {
        Some(rule) => page(rule),
        None if arguments.all => reference(),
        None => RULES.iter().map(|rule| format!("{:<17}{}\n", rule.name, rule.summary)).collect(),
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}

fn page(rule: &Rule) -> String {
    let reference = rule.reference.map(|reference| format!("\nReference: {reference}\n")).unwrap_or_default();
    format!("## {}\n\n{}.\n\n{}\n\nExample: {}\n{reference}", rule.name, rule.summary, rule.manual, rule.example)
}

fn reference() -> String {
    let head = "# Rules\n\n<!-- Written by `rfaudit explain --all`. -->\n\n\
        | Severity | Meaning |\n|---|---|\n\
        | `error` | The conclusion is wrong or unsupported |\n\
        | `warning` | A definite mistake; the conclusion survives |\n\
        | `note` | A reviewer's judgement call, or a finding that rests on an unverified limit |\n";
    std::iter::once(head.to_owned()).chain(RULES.iter().map(page)).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_rule_reference_is_current() {
        let written = include_str!("../../docs/rules.md");
        assert_eq!(written, super::reference(), "run `cargo run -- explain --all > docs/rules.md`");
    }
}
