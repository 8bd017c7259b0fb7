//! Everything but a file's content that decides its result.

use std::fs::File;
use std::{env, io};

use sha2::{Digest, Sha256};

use super::worker::Limits;
use crate::{Ocr, Options, Rules};

/// A stored result is current if it bears either.
pub struct Fingerprints {
    /// Covers the program, the rules and the options.
    pub result: String,
    /// Covers the limits too, so that raising one tries the failures again and nothing else.
    pub failure: String,
}

impl Fingerprints {
    pub fn new(options: &Options, limits: Limits) -> io::Result<Self> {
        // A new option does not compile until it has a place here.
        let Options { password, ocr, rules, ledger: _ } = options;
        let ocr = if has_tesseract() { *ocr } else { Ocr::Never };
        let rules = rules.as_deref().unwrap_or(Rules::built_in()).fingerprint();
        let result = digest(&format!("{} {rules} {password:?} {ocr:?}", program()?));
        Ok(Self { failure: digest(&format!("{result} {limits:?}")), result })
    }
}

/// The executable's own bytes: a version number stays the same through many changes.
fn program() -> io::Result<String> {
    let mut hash = Sha256::new();
    io::copy(&mut io::BufReader::with_capacity(1 << 16, File::open(env::current_exe()?)?), &mut hash)?;
    Ok(format!("{:x}", hash.finalize()))
}

fn has_tesseract() -> bool {
    let name = format!("tesseract{}", env::consts::EXE_SUFFIX);
    env::var_os("PATH").is_some_and(|path| env::split_paths(&path).any(|folder| folder.join(&name).is_file()))
}

fn digest(text: &str) -> String {
    format!("{:.16x}", Sha256::digest(text))
}
