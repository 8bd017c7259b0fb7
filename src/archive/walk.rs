//! Finds the files to audit, one at a time and always in the same order.

use std::ffi::OsStr;
use std::fmt::Write as _;
use std::fs::{self, File, FileType};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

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
}

/// The files under some paths: depth first, each folder sorted by name, links followed, dot files left out.
///
/// A path that was asked for by name is handed on even if it is missing, so that it gets a result of its own.
pub struct Walk {
    named: std::vec::IntoIter<PathBuf>,
    list: Option<List>,
    /// From the outermost folder to the one being read.
    open: Vec<Folder>,
}

impl Walk {
    /// Walks `paths`, then those in the file `list` (`-` for standard input), one a line or separated by NUL.
    pub fn new(paths: &[PathBuf], list: Option<&Path>) -> Result<Self, PassedOver> {
        let open_list = |path| List::open(path).map_err(|error| passed_over(path, error));
        Ok(Self { named: Vec::from(paths).into_iter(), list: list.map(open_list).transpose()?, open: Vec::new() })
    }

    fn next_candidate(&mut self) -> Option<Result<(PathBuf, Origin), PassedOver>> {
        while let Some(folder) = self.open.last_mut() {
            match folder.entries.next() {
                Some((name, kind)) => return Some(Ok((folder.path.join(&*name), Origin::Folder(kind)))),
                None => self.open.pop(),
            };
        }
        if let Some(path) = self.named.next() {
            return Some(Ok((path, Origin::Argument)));
        }
        let mut list = self.list.take()?;
        let listed = list.next_path().map_err(|error| passed_over(&list.path, error)).transpose()?;
        self.list = listed.is_ok().then_some(list);
        Some(listed.map(|path| (path, Origin::List)))
    }

    /// Enters a folder, or says that the path is a file to hand on.
    fn visit(&mut self, path: &Path, origin: Origin) -> Result<Visited, Cause> {
        let kind = match origin {
            Origin::Argument if path == "-" => return Ok(Visited::File),
            Origin::Folder(kind) if kind.is_symlink() => fs::metadata(path)?.file_type(),
            Origin::Folder(kind) => kind,
            Origin::Argument | Origin::List => match fs::metadata(path) {
                Ok(metadata) => metadata.file_type(),
                Err(_) => return Ok(Visited::File),
            },
        };
        if kind.is_dir() {
            self.enter(path).map(|()| Visited::Folder)
        } else if kind.is_file() || origin == Origin::Argument {
            // An argument may well be a pipe, as in `rfaudit check <(unzip -p ...)`.
            Ok(Visited::File)
        } else {
            Err(Cause::Special)
        }
    }

    fn enter(&mut self, path: &Path) -> Result<(), Cause> {
        let real = fs::canonicalize(path)?;
        if self.open.iter().any(|outer| outer.real.starts_with(&real)) {
            return Err(Cause::Loop);
        }
        self.open.push(Folder { path: path.to_owned(), real, entries: sorted_entries(path)?.into_iter() });
        Ok(())
    }
}

impl Iterator for Walk {
    type Item = Result<PathBuf, PassedOver>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (path, origin) = match self.next_candidate()? {
                Ok(candidate) => candidate,
                Err(problem) => return Some(Err(problem)),
            };
            match self.visit(&path, origin) {
                Ok(Visited::Folder) => {}
                Ok(Visited::File) => return Some(Ok(path)),
                Err(cause) => return Some(Err(PassedOver { path, cause })),
            }
        }
    }
}

/// A path as text. Bytes that are not UTF-8 become `\xFF`, and no two paths get the same name.
pub fn name_of(path: &Path) -> String {
    let mut name = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        for (index, piece) in chunk.valid().split('\\').enumerate() {
            if index > 0 {
                name.push_str(if reads_as_escape(piece) { r"\x5C" } else { r"\" });
            }
            name.push_str(piece);
        }
        for byte in chunk.invalid() {
            _ = write!(name, r"\x{byte:02X}");
        }
    }
    name
}

fn reads_as_escape(after_backslash: &str) -> bool {
    matches!(after_backslash.as_bytes(), [b'x', b'0'..=b'9' | b'A'..=b'F', b'0'..=b'9' | b'A'..=b'F', ..])
}

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Argument,
    List,
    Folder(FileType),
}

enum Visited {
    File,
    Folder,
}

/// Only names are held, so that even a folder of a million files stays small.
type Entry = (Box<OsStr>, FileType);

struct Folder {
    path: PathBuf,
    /// With links resolved.
    real: PathBuf,
    entries: std::vec::IntoIter<Entry>,
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<Entry>> {
    let mut entries: Vec<Entry> = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name();
        if !name.as_encoded_bytes().starts_with(b".") {
            entries.push((name.into(), entry.file_type()?));
        }
    }
    entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    Ok(entries)
}

/// A file of paths, as `find` or `find -print0` writes it.
struct List {
    path: PathBuf,
    reader: BufReader<Box<dyn io::Read + Send>>,
    separator: u8,
}

impl List {
    fn open(path: &Path) -> io::Result<Self> {
        let source: Box<dyn io::Read + Send> =
            if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let mut reader = BufReader::new(source);
        let separator = if reader.fill_buf()?.contains(&0) { 0 } else { b'\n' };
        Ok(Self { path: path.to_owned(), reader, separator })
    }

    fn next_path(&mut self) -> io::Result<Option<PathBuf>> {
        for line in (&mut self.reader).split(self.separator) {
            let mut line = line?;
            line.pop_if(|last| *last == b'\r' && self.separator == b'\n');
            if !line.is_empty() {
                return Ok(Some(path_from(line)));
            }
        }
        Ok(None)
    }
}

#[cfg(unix)]
pub(super) fn path_from(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(not(unix))]
pub(super) fn path_from(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes).into_owned().into()
}

fn passed_over(path: &Path, cause: impl Into<Cause>) -> PassedOver {
    PassedOver { path: path.to_owned(), cause: cause.into() }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::symlink;

    use super::*;

    fn folder_with(files: &[&str]) -> tempfile::TempDir {
        let root = tempfile::tempdir().unwrap();
        for file in files {
            let path = root.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, "text").unwrap();
        }
        root
    }

    fn walked(root: &Path, paths: &[PathBuf], list: Option<&Path>) -> Vec<String> {
        let describe = |step: Result<PathBuf, PassedOver>| step.map_or_else(|e| e.to_string(), |path| name_of(&path));
        let prefix = format!("{}/", root.display());
        Walk::new(paths, list).unwrap().map(|step| describe(step).replace(&prefix, "")).collect()
    }

    #[test]
    fn folders_are_walked_depth_first_by_name_without_dot_files() {
        let root = folder_with(&["b/2", "b/1", "c", "a", ".git/x", "b/.DS_Store"]);
        assert_eq!(walked(root.path(), &[root.path().into()], None), ["a", "b/1", "b/2", "c"]);
    }

    #[test]
    fn loops_broken_links_and_pipes_are_reported_and_the_walk_goes_on() {
        let root = folder_with(&["a/file", "z"]);
        let at = |name| root.path().join(name);
        symlink("..", at("a/up")).unwrap();
        symlink("nowhere", at("broken")).unwrap();
        symlink("a/file", at("link")).unwrap();
        assert!(std::process::Command::new("mkfifo").arg(at("pipe")).status().unwrap().success());
        let expected = [
            "a/file",
            "a/up: a symbolic link leads back to a folder that contains it",
            "broken: cannot be read: No such file or directory (os error 2)",
            "link",
            "pipe: not a regular file",
            "z",
        ];
        assert_eq!(walked(root.path(), &[root.path().into()], None), expected);
    }

    #[test]
    fn lists_may_use_any_line_end_or_nul_and_name_folders_and_missing_files() {
        let root = folder_with(&["a", "b/1"]);
        let list = root.path().join("list");
        for end in ["\n", "\r\n", "\n\n", "\0"] {
            fs::write(&list, ["b", "gone", "a"].map(|name| format!("{}/{name}", root.path().display())).join(end))
                .unwrap();
            assert_eq!(walked(root.path(), &[], Some(&list)), ["b/1", "gone", "a"], "{end:?}");
        }
    }

    #[test]
    fn names_keep_odd_paths_apart() {
        let name = |bytes: &[u8]| name_of(&path_from(bytes.to_vec()));
        assert_eq!(name("é\\report.pdf".as_bytes()), r"é\report.pdf");
        assert_eq!(name(b"a\xFF"), r"a\xFF");
        assert_eq!(name(b"a\xFE"), r"a\xFE");
        assert_eq!(name(br"a\xFF"), r"a\x5CxFF");
    }
}
