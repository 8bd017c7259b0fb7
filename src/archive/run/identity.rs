//! Which file this is, and whether it has changed, without reading it.

use std::fs;
use std::path::{self, Component, Path, PathBuf};
use std::time::UNIX_EPOCH;

use crate::archive::walk::name_of;

/// The absolute path, so that `mirror`, `./mirror/` and `../mirror` from next door lead to the same rows.
pub fn key(file: &Path) -> String {
    let mut key = PathBuf::new();
    for component in path::absolute(file).as_deref().unwrap_or(file).components() {
        key.push(component);
        if component == Component::ParentDir {
            // Where `..` leads depends on the links before it.
            key = fs::canonicalize(&key).unwrap_or(key);
        }
    }
    name_of(&key)
}

/// Size and times. A pipe has none that mean anything.
pub fn stamp(file: &Path) -> Option<String> {
    let metadata = fs::metadata(file).ok().filter(fs::Metadata::is_file)?;
    let modified = metadata.modified().ok()?.duration_since(UNIX_EPOCH).unwrap_or_default();
    Some(format!("{} {}{}", metadata.len(), modified.as_nanos(), status_change(&metadata)))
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
