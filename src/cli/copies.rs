//! `--annotate`: which PDFs get a copy, and under what name.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::originals::{self, FileId};
use super::{Result, console, input, output, panics};
use crate::outcome::{Audit, Finding, Status};
use crate::report::annotate::annotated_copy;
use crate::report::{printable, wording};

/// The copies are written at the end of the run, when every input is known and the walk cannot meet them.
pub struct Copies {
    folder: PathBuf,
    /// The name and the findings of each PDF.
    due: Vec<(String, Vec<Finding>)>,
    /// The files not to write over: the inputs, and the copies so far.
    taken: HashSet<FileId>,
}

impl Copies {
    pub fn new(folder: &Path) -> Result<Self> {
        std::fs::create_dir_all(folder).map_err(|error| format!("cannot create {}: {error}", folder.display()))?;
        Ok(Self { folder: folder.to_owned(), due: Vec::new(), taken: HashSet::new() })
    }

    pub fn add(&mut self, audit: &Audit) {
        self.taken.extend(FileId::of(&originals::path_named(&audit.path)));
        let findings = audit.findings.iter().map(|finding| &finding.location);
        let mut locations = findings.chain(audit.evaluations.iter().map(|evaluation| &evaluation.location));
        if locations.any(|location| location.place.page.is_some()) {
            self.due.push((audit.path.clone(), audit.findings.clone()));
        } else if audit.status == Status::Audited && !audit.findings.is_empty() {
            console::warning(format_args!("{}: not a PDF, so it gets no annotated copy", printable(&audit.path)));
        }
    }

    /// One that fails does not stop the others. Says whether all were written.
    pub fn write(mut self, password: Option<&str>) -> bool {
        let due = std::mem::take(&mut self.due);
        let mut written = 0;
        for (name, findings) in &due {
            match self.write_one(name, findings, password) {
                Ok(()) => written += 1,
                Err(error) => console::error(printable(&format!("{name}: no annotated copy: {error}"))),
            }
        }
        let (copies, folder) = (wording::count(written, "annotated PDF"), self.folder.display());
        let loss = if written > 0 { "; a copy loses its original's encryption and signatures" } else { "" };
        console::note(format_args!("{copies} written to {folder}{loss}"));
        written == due.len()
    }

    fn write_one(&mut self, name: &str, findings: &[Finding], password: Option<&str>) -> Result<()> {
        let original = originals::read_again(name)?;
        let copy = panics::caught(|| annotated_copy(&original, password, findings))??;
        let path = self.free_path(&originals::path_named(name));
        output::replace(&path, &mut copy.as_slice())?;
        self.taken.extend(FileId::of(&path));
        Ok(())
    }

    /// `NAME.annotated.pdf`, or if that is taken `NAME.annotated-2.pdf`, and so on.
    fn free_path(&self, original: &Path) -> PathBuf {
        let stem = original.file_stem().filter(|_| !input::is_stdin(original)).unwrap_or("stdin".as_ref());
        let (mut suffix, mut number) = (".annotated.pdf".to_owned(), 1);
        loop {
            let path = self.folder.join([stem, suffix.as_ref()].join("".as_ref()));
            if FileId::of(&path).is_none_or(|id| !self.taken.contains(&id)) {
                return path;
            }
            number += 1;
            suffix = format!(".annotated-{number}.pdf");
        }
    }
}
