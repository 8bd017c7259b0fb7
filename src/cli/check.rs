//! `rfaudit check`.

use std::path::PathBuf;
use std::process::ExitCode;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    paths: Vec<PathBuf>,
    #[arg(long)]
    format: Option<String>,
}

pub fn run(arguments: &Arguments) -> super::Outcome {
    for path in &arguments.paths {
        let audit = crate::audit(&path.to_string_lossy(), &std::fs::read(path)?, &crate::Options::default());
        println!("{}", serde_json::to_string(&audit)?);
    }
    Ok(ExitCode::SUCCESS)
}
