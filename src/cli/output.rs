//! Writing files whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::report::letter::UNEDITED;

/// How a PDF, an office file and a database begin. To replace one is a slip of the hand, unless it is our own letter.
const PRECIOUS: [&[u8]; 3] = [b"%PDF", b"PK\x03\x04", b"SQLite format"];

/// Where a report goes.
pub enum Output {
    Stdout(io::Stdout),
    /// The spool has no name, so a run that is killed leaves nothing behind.
    File {
        path: PathBuf,
        spool: File,
    },
}

impl Output {
    /// Fails now, rather than after a long run, if the file cannot be written.
    pub fn file(path: &Path) -> io::Result<Self> {
        refuse_precious(path)?;
        let spool = if is_stream(path) { tempfile::tempfile() } else { tempfile::tempfile_in(folder_of(path)) };
        Ok(Self::File { path: path.to_owned(), spool: spool.map_err(|error| about(path, error))? })
    }

    pub fn commit(&mut self) -> io::Result<()> {
        let Self::File { path, spool } = self else { return Ok(()) };
        refuse_precious(path)?;
        spool.rewind()?;
        replace(path, spool)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stdout(stdout) => stdout.write(bytes),
            Self::File { path, spool } => spool.write(bytes).map_err(|error| about(path, error)),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stdout(stdout) => stdout.flush(),
            Self::File { .. } => Ok(()),
        }
    }
}

/// Puts `content` at `path` in one step. A link is followed, and a file keeps its permissions.
pub fn replace(path: &Path, content: &mut impl Read) -> io::Result<()> {
    let mut write = || {
        if is_stream(path) {
            return io::copy(content, &mut File::options().write(true).open(path)?).map(drop);
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        // Not tempfile's own way to create it, which would leave the file to its owner alone.
        let mut draft = tempfile::Builder::new().make_in(folder_of(&target), |draft| File::create_new(draft))?;
        if let Ok(old) = fs::metadata(&target) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        io::copy(content, draft.as_file_mut())?;
        draft.as_file().sync_all()?;
        draft.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| about(path, error))
}

/// A pipe or device, such as /dev/null, is written to and never replaced.
fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn refuse_precious(path: &Path) -> io::Result<()> {
    let mut start = Vec::new();
    if path.is_file() {
        // What cannot be read may still be written.
        _ = File::open(path).and_then(|file| file.take(16).read_to_end(&mut start));
    }
    if path.is_dir() {
        Err(about(path, io::Error::other("it is a folder")))
    } else if PRECIOUS.iter().any(|magic| start.starts_with(magic)) && !is_unedited_letter(path) {
        Err(about(path, io::Error::other("it is a document or a database, which a report never overwrites")))
    } else {
        Ok(())
    }
}

fn is_unedited_letter(path: &Path) -> bool {
    let mut end = [0; UNEDITED.len()];
    let read = File::open(path).and_then(|mut file| {
        file.seek(SeekFrom::End(-(end.len() as i64)))?;
        file.read_exact(&mut end)
    });
    read.is_ok() && end == UNEDITED.as_bytes()
}

fn about(path: &Path, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_old_file_stays_until_the_commit_and_nothing_else_appears() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("report.txt");
        let state = || (fs::read_to_string(&path).unwrap(), fs::read_dir(&folder).unwrap().count());
        fs::write(&path, "old").unwrap();
        let mut output = Output::file(&path).unwrap();
        output.write_all(b"new").unwrap();
        // On Windows the spool has a name for as long as it is open.
        assert_eq!(state(), ("old".to_owned(), if cfg!(windows) { 2 } else { 1 }));
        output.commit().unwrap();
        drop(output);
        assert_eq!(state(), ("new".to_owned(), 1));
    }

    #[test]
    fn a_write_that_fails_midway_leaves_no_file() {
        let folder = tempfile::tempdir().unwrap();
        let write_only = File::create(folder.path().join("source")).unwrap();
        assert!(replace(&folder.path().join("report.txt"), &mut b"half".chain(write_only)).is_err());
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}
