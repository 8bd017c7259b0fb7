//! From files to results, in steps of one file.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{File, Parts, Result, json_line, reply};
use crate::extract::pdf::{self, render::Renderer};
use crate::filing::{self, Filing, Reading, zip};
use crate::{Audit, Options, Status};

/// What a file is read as.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Report,
    /// One of a filing.
    Document,
    Filing,
}

/// The reply is null for an office file.
pub fn unpack(name: &str, bytes: &[u8]) -> Result<Parts> {
    if !zip::holds_documents(bytes) {
        return reply((), []);
    }
    let listed = |(name, content): (String, std::result::Result<Vec<u8>, zip::Error>)| {
        (json!({"name": name, "problem": content.as_ref().err().map(ToString::to_string)}), content.unwrap_or_default())
    };
    let (entries, contents): (Vec<_>, Vec<_>) = zip::Entries::open(name, bytes)?.map(listed).unzip();
    reply(entries, contents)
}

pub fn read(File { name, password }: File, role: Role, bytes: &[u8]) -> Result<Parts> {
    let options = Options { password, ..options() };
    let (has_failed, line) = if role == Role::Report {
        let audit = crate::audit(&name, bytes, &options);
        (audit.status == Status::Failed, checked_line(&audit)?)
    } else {
        let reading = Reading::of(&name, bytes, &options);
        (reading.member.failed, checked_line(&reading)?)
    };
    if has_failed && is_locked(bytes, options.password.as_deref()) {
        reply("locked", [])
    } else {
        reply("read", [line])
    }
}

pub fn fail(name: &str, role: Role, reason: &str) -> Result<Parts> {
    let line = match role {
        Role::Report => json_line(&Audit::failed(name, reason)),
        Role::Document => json_line(&Reading::failed(name, reason)),
        Role::Filing => json_line(&Filing::failed(name, reason)),
    };
    reply((), [line?])
}

pub fn join(name: &str, readings: &[Vec<u8>]) -> Result<Parts> {
    let readings = readings.iter().map(|reading| serde_json::from_slice(reading)).collect::<serde_json::Result<_>>()?;
    reply((), [json_line(&filing::join(name, readings, &options()))?])
}

/// What cannot be read back, such as an infinite number, fails here and not with all the other files.
fn checked_line<T: Serialize + DeserializeOwned>(value: &T) -> Result<Vec<u8>> {
    let line = json_line(value)?;
    serde_json::from_slice::<T>(&line).map_err(|error| format!("its result is malformed, which is a bug: {error}"))?;
    Ok(line)
}

/// The report's proof marks need the ledger.
fn options() -> Options {
    Options { ledger: true, ..Options::default() }
}

fn is_locked(bytes: &[u8], password: Option<&str>) -> bool {
    matches!(Renderer::open(bytes, password), Err(pdf::Error::PasswordNeeded | pdf::Error::WrongPassword))
}
