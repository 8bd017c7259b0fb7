//! Finds the files to audit, one at a time and always in the same order.

mod list;
mod name;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::{fs, io};

use list::List;
pub use name::name_of;
pub(super) use name::path_from;
use walkdir::{DirEntry, WalkDir};

/// What Windows, macOS and Office leave among documents: whole names, and the starts of names. Both in lower case.
const LITTER: [&str; 6] =
    ["thumbs.db", "ehthumbs.db", "desktop.ini", "$recycle.bin", "system volume information", "__macosx"];
const LITTER_PREFIXES: [&str; 2] = ["~$", "~wr"];

/// Something that the walk met and could not enter or hand on.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", name_of(path))]
pub struct PassedOver {
    pub path: PathBuf,
    pub cause: Cause,
}

#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error("cannot be read: {0}")]
    Unreadable(#[from] io::Error),
    #[error("a symbolic link leads back to a folder that contains it")]
    Loop,
    /// A pipe, socket or device: reading it might never end.
    #[error("not a regular file")]
    Special,
    #[error("it lies among the filings, and belongs to none")]
    Loose,
}

/// The files under some paths: depth first, each folder sorted by name, links followed, dot files and litter left out.
///
/// A path that was asked for by name is handed on even if it is missing, so that it gets a result of its own.
pub struct Walk {
    named: Named,
    folder: Option<Folder>,
}

/// The paths on the command line, then those of a list.
pub struct Named {
    arguments: std::vec::IntoIter<PathBuf>,
    list: Option<List>,
}

/// The files and folders below a folder.
pub struct Folder {
    path: PathBuf,
    entries: walkdir::FilterEntry<walkdir::IntoIter, fn(&DirEntry) -> bool>,
}

impl Walk {
    /// Walks `paths`, then those in the file `list` (`-` for standard input), one a line or separated by NUL.
    pub fn new(paths: &[PathBuf], list: Option<&Path>) -> Result<Self, PassedOver> {
        Ok(Self { named: Named::new(paths, list)?, folder: None })
    }
}

impl Iterator for Walk {
    type Item = Result<PathBuf, PassedOver>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.folder.as_mut().and_then(Folder::next) {
                Some(Ok(entry)) if entry.file_type().is_dir() => {}
                Some(file) => return Some(file.map(DirEntry::into_path)),
                None => match self.named.next()? {
                    Ok(path) if path.as_os_str() != "-" && path.is_dir() => self.folder = Some(Folder::new(&path)),
                    file => return Some(file),
                },
            }
        }
    }
}

impl Named {
    pub fn new(paths: &[PathBuf], list: Option<&Path>) -> Result<Self, PassedOver> {
        let open_list = |path| List::open(path).map_err(|error| passed_over(path, error));
        // `*.docx` takes in Word's lock files too.
        let arguments: Vec<_> = paths.iter().filter(|path| paths.len() == 1 || !is_litter(path)).cloned().collect();
        Ok(Self { arguments: arguments.into_iter(), list: list.map(open_list).transpose()? })
    }
}

impl Iterator for Named {
    type Item = Result<PathBuf, PassedOver>;

    /// An argument may well be a pipe, as in `rfaudit check <(unzip -p ...)`. A listed path may not.
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(path) = self.arguments.next() {
            return Some(Ok(path));
        }
        let mut list = self.list.take()?;
        let listed = list.find(|path| !path.as_ref().is_ok_and(|path| is_litter(path)))?;
        let listed = listed.map_err(|error| passed_over(&list.path, error));
        self.list = listed.is_ok().then_some(list);
        Some(listed.and_then(|path| match fs::metadata(&path) {
            Ok(metadata) if !metadata.is_file() && !metadata.is_dir() => Err(passed_over(&path, Cause::Special)),
            _ => Ok(path),
        }))
    }
}

impl Folder {
    pub fn new(path: &Path) -> Self {
        let is_wanted: fn(&DirEntry) -> bool = |entry| !is_left_out(entry.path());
        let entries = WalkDir::new(path).min_depth(1).follow_links(true).sort_by_file_name().into_iter();
        Self { path: path.to_owned(), entries: entries.filter_entry(is_wanted) }
    }

    /// Leaves out what is in the folder that was yielded last.
    pub fn skip_contents(&mut self) {
        self.entries.skip_current_dir();
    }

    /// walkdir knows of loops within the walk, and would follow a link to a folder above it.
    fn leads_above(&self, entry: &DirEntry) -> bool {
        let real = |path: &Path| fs::canonicalize(path).ok();
        entry.path_is_symlink()
            && real(&self.path).zip(real(entry.path())).is_some_and(|(root, to)| root.starts_with(to))
    }
}

impl Iterator for Folder {
    type Item = Result<DirEntry, PassedOver>;

    fn next(&mut self) -> Option<Self::Item> {
        // The filter does not see a link that is broken, as the lock files of some editors are.
        let is_noise = |error: &walkdir::Error| error.depth() > 0 && error.path().is_some_and(is_left_out);
        Some(match self.entries.find(|entry| !entry.as_ref().is_err_and(is_noise))? {
            Ok(entry) if entry.file_type().is_file() => Ok(entry),
            Ok(entry) if !entry.file_type().is_dir() => Err(passed_over(entry.path(), Cause::Special)),
            Ok(entry) if self.leads_above(&entry) => {
                self.skip_contents();
                Err(passed_over(entry.path(), Cause::Loop))
            }
            Ok(folder) => Ok(folder),
            Err(error) => {
                let path = error.path().unwrap_or(&self.path).to_owned();
                Err(PassedOver { path, cause: error.into_io_error().map_or(Cause::Loop, Cause::Unreadable) })
            }
        })
    }
}

fn is_left_out(path: &Path) -> bool {
    is_litter(path) || path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

fn is_litter(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    LITTER.contains(&&*name) || LITTER_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
}

fn passed_over(path: &Path, cause: impl Into<Cause>) -> PassedOver {
    PassedOver { path: path.to_owned(), cause: cause.into() }
}
