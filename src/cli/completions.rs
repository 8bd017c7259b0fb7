//! `rfaudit completions`.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::CommandFactory;

const EXAMPLES: &str = "\
Examples:
  rfaudit completions bash > ~/.local/share/bash-completion/completions/rfaudit
  rfaudit completions fish > ~/.config/fish/completions/rfaudit.fish";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    shell: clap_complete::Shell,
}

pub fn run(arguments: &Arguments) -> super::Outcome {
    // clap_complete panics when a write fails, as it does on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut super::Arguments::command(), "rfaudit", &mut script);
    io::stdout().write_all(&script)?;
    Ok(ExitCode::SUCCESS)
}
