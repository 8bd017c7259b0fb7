//! `--annotate`: which PDFs get a copy, and under what name.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::originals::{self, FileId};
use super::{Result, console, input, output, panics};
use crate::outcome::{Audit, Status};
use crate::report::annotate::{self, Mark, annotated_copy};
use crate::report::{Reviewed, printable, wording};

/// The copies are written at the end of the run, when every input is known and the walk cannot meet them.
pub struct Copies {
    folder: PathBuf,
    /// The name and the marks of each PDF.
    due: Vec<(String, Vec<Mark>)>,
    /// The files not to write over: the inputs, and the copies so far.
    taken: HashSet<FileId>,
}

impl Copies {
    pub fn new(folder: &Path) -> Result<Self> {
        std::fs::create_dir_all(folder).map_err(|error| format!("cannot create {}: {error}", folder.display()))?;
        Ok(Self { folder: folder.to_owned(), due: Vec::new(), taken: HashSet::new() })
    }

    pub fn add(&mut self, result: Reviewed<'_>) {
        for (name, audit) in result.documents() {
            self.taken.extend(FileId::of(&originals::path_named(name)));
            let marks = annotate::marks(result, name);
            if marks.iter().any(Mark::is_on_a_page) || audit.is_some_and(has_result_on_a_page) {
                self.due.push((name.to_owned(), marks));
            } else if !marks.is_empty() && audit.is_none_or(|audit| audit.status == Status::Audited) {
                console::warning(format_args!("{}: not a PDF, so it gets no annotated copy", printable(name)));
            }
        }
    }

    /// One that fails does not stop the others. Says whether all were written.
    pub fn write(mut self, password: Option<&str>) -> bool {
        let due = std::mem::take(&mut self.due);
        let mut written = 0;
        for (name, marks) in &due {
            match self.write_one(name, marks, password) {
                Ok(()) => written += 1,
                Err(error) => console::error(printable(&format!("{name}: no annotated copy: {error}"))),
            }
        }
        let (copies, folder) = (wording::count(written, "annotated PDF"), self.folder.display());
        let loss = if written > 0 { "; a copy loses its original's encryption and signatures" } else { "" };
        console::note(format_args!("{copies} written to {folder}{loss}"));
        written == due.len()
    }

    fn write_one(&mut self, name: &str, marks: &[Mark], password: Option<&str>) -> Result<()> {
        let original = originals::read_again(name)?;
        let copy = panics::caught(|| annotated_copy(&original, password, marks))??;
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

fn has_result_on_a_page(audit: &Audit) -> bool {
    audit.evaluations.iter().any(|evaluation| evaluation.location.place.page.is_some())
}
