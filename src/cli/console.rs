//! Standard output and standard error.

use std::error::Error;
use std::fmt::Display;
use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};

use crate::report::printable;

/// Applies `--color`. Left at `auto`, colour follows the stream, NO_COLOR and CLICOLOR_FORCE.
pub fn choose_color(choice: clap::ColorChoice) {
    match choice {
        clap::ColorChoice::Auto => ColorChoice::Auto,
        clap::ColorChoice::Always => ColorChoice::Always,
        clap::ColorChoice::Never => ColorChoice::Never,
    }
    .write_global();
}

/// On Windows, this switches the console to ANSI codes. One that is too old for them gets no colour.
pub fn stdout_has_color() -> bool {
    AutoStream::auto(io::stdout()).current_choice() == ColorChoice::AlwaysAnsi
}

pub fn error(message: impl Display) {
    say("error", AnsiColor::BrightRed, message);
}

pub fn warning(message: impl Display) {
    say("warning", AnsiColor::Yellow, message);
}

pub fn note(message: impl Display) {
    say("note", AnsiColor::BrightGreen, message);
}

fn say(kind: &str, color: AnsiColor, message: impl Display) {
    let style = Style::new().fg_color(Some(color.into())).bold();
    let lines: Vec<_> = message.to_string().lines().map(printable).collect();
    // With standard error closed, there is nowhere left to complain.
    _ = writeln!(anstream::stderr(), "{style}{kind}{style:#}: {}", lines.join("\n  "));
}

/// Whether the reader of standard output has left, as `head` does.
pub fn is_closed_pipe(error: &(dyn Error + 'static)) -> bool {
    let kind = (error.downcast_ref::<io::Error>().map(io::Error::kind))
        .or_else(|| error.downcast_ref::<serde_json::Error>()?.io_error_kind());
    kind == Some(io::ErrorKind::BrokenPipe)
}
