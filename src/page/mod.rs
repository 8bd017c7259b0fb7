//! What the page in web/ asks of rfaudit. Nothing is kept between calls, so the page may end any of them.
//!
//! A call is a [`Request`] in JSON and the contents that go with it. Its answer is a reply in JSON and further parts.

#[cfg(any(target_family = "wasm", clippy))]
mod exports;
#[cfg(target_family = "wasm")]
mod random;
mod reading;
#[cfg(test)]
mod tests;
mod writing;

use serde::{Deserialize, Serialize};

use crate::report::letter::Added;
use reading::Role;
use writing::Results;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Parts = Vec<Vec<u8>>;

/// Each comment gives the contents, and then the parts of the answer. Results are JSON lines.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Request {
    /// A ZIP; its entries.
    Unpack { name: String },
    /// A file; its result or reading.
    Read { file: File, role: Role },
    /// Nothing; the result or reading of what could not be read.
    Fail { name: String, role: Role, reason: String },
    /// Readings; the filing's result.
    Join { name: String },
    /// Results; nothing.
    Survey,
    /// Results and files; the HTML report.
    Report { files: Vec<File> },
    /// Results and files; a marked PDF, or a ZIP of several.
    Mark { files: Vec<File> },
    /// Results; a Word document.
    Letter { unticked: Vec<usize>, added: Vec<Added> },
    /// Two results; their comparison as HTML and as JSON.
    Compare,
}

#[derive(Deserialize)]
struct File {
    name: String,
    password: Option<String>,
}

fn answer(call: Parts) -> Result<Parts> {
    let (request, contents) = call.split_first().ok_or("the call is empty, which is a bug")?;
    let request = serde_json::from_slice(request).map_err(|error| format!("unknown call, which is a bug: {error}"))?;
    let (first, others) = contents.split_first().map_or((&[][..], contents), |(first, others)| (first, others));
    match request {
        Request::Unpack { name } => reading::unpack(&name, first),
        Request::Read { file, role } => reading::read(file, role, first),
        Request::Fail { name, role, reason } => reading::fail(&name, role, &reason),
        Request::Join { name } => reading::join(&name, contents),
        Request::Survey => Results::parse(first)?.survey(),
        Request::Report { files } => Results::parse(first)?.report(&files, others),
        Request::Mark { files } => Results::parse(first)?.mark(&files, others),
        Request::Letter { unticked, added } => Results::parse(first)?.letter(&unticked, &added),
        Request::Compare => Results::parse(first)?.compare(),
    }
}

fn reply(reply: impl Serialize, parts: impl IntoIterator<Item = Vec<u8>>) -> Result<Parts> {
    Ok([serde_json::to_vec(&reply)?].into_iter().chain(parts).collect())
}

fn json_line(value: &impl Serialize) -> Result<Vec<u8>> {
    let mut line = Vec::new();
    crate::report::write_json_line(value, &mut line)?;
    Ok(line)
}
