//! Which file this is, and whether it has changed, without reading it.

use std::fs;
use std::path::{self, Component, Path, PathBuf};
use std::time::UNIX_EPOCH;

use sha2::{Digest, Sha256};

use crate::archive::walk::{Folder, name_of};

/// The absolute path, so that `mirror`, `./mirror/` and `../mirror` from next door lead to the same rows.
pub fn key(file: &Path) -> String {
    name_of(&absolute(file))
}

pub fn absolute(file: &Path) -> PathBuf {
    let mut key = PathBuf::new();
    for component in path::absolute(file).as_deref().unwrap_or(file).components() {
        key.push(component);
        if component == Component::ParentDir {
            // Where `..` leads depends on the links before it.
            key = fs::canonicalize(&key).unwrap_or(key);
        }
    }
    key
}

/// Size and times. A pipe has none that mean anything.
pub fn stamp(file: &Path) -> Option<String> {
    let metadata = fs::metadata(file).ok().filter(fs::Metadata::is_file)?;
    let modified = metadata.modified().ok()?.duration_since(UNIX_EPOCH).unwrap_or_default();
    Some(format!("{} {}{}", metadata.len(), modified.as_nanos(), status_change(&metadata)))
}

/// One stamp for a ZIP, or for the names and stamps of all that a folder holds.
pub fn stamp_of_all(path: &Path) -> Option<String> {
    if !path.is_dir() {
        return stamp(path);
    }
    let mut hash = Sha256::new();
    for entry in Folder::new(path) {
        let file = entry.map_or_else(|problem| problem.path, walkdir::DirEntry::into_path);
        hash.update(format!("{}\0{:?}\0", name_of(file.strip_prefix(path).ok()?), stamp(&file)));
    }
    Some(format!("{:.32x}", hash.finalize()))
}

/// `cp -p` and `rsync -t` can put new content under an old modification time, but cannot set this one.
#[cfg(unix)]
fn status_change(metadata: &fs::Metadata) -> String {
    use std::os::unix::fs::MetadataExt;
    format!(" {}{:09}", metadata.ctime(), metadata.ctime_nsec())
}

#[cfg(not(unix))]
fn status_change(_: &fs::Metadata) -> String {
    String::new()
}
