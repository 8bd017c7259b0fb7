//! The audited files, after their audit: to read again, and never to write over.

use std::path::{Path, PathBuf};

use super::input;
use crate::filing::zip::Entries;

/// The content of the file that a result names, which may be an entry of a ZIP. A pipe cannot be read twice.
pub fn read_again(name: &str) -> Result<Vec<u8>, String> {
    let can_be_read = |name: &str| input::is_stdin(&path_named(name)) || path_named(name).is_file();
    let read = |name: &str| input::read(&path_named(name)).map_err(|error| error.to_string());
    if can_be_read(name) {
        return read(name);
    }
    let zip = name.match_indices('/').map(|(end, _)| &name[..end]).find(|outer| can_be_read(outer));
    let entry = zip.and_then(|zip| Entries::open(zip, &read(zip).ok()?).ok()?.content_of(name));
    entry.ok_or_else(|| "it is not a file that can be read a second time".to_owned())
}

/// Undoes [`name_of`](crate::archive::walk::name_of).
#[cfg(unix)]
pub fn path_named(name: &str) -> PathBuf {
    let mut pieces = name.split(r"\x");
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let is_hex = |digits: &str| digits.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'A'..=b'F'));
        match piece.split_at_checked(2).filter(|(digits, _)| is_hex(digits)) {
            Some((digits, rest)) => bytes.extend(u8::from_str_radix(digits, 16).into_iter().chain(rest.bytes())),
            None => bytes.extend(br"\x".iter().chain(piece.as_bytes())),
        }
    }
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(not(unix))]
pub fn path_named(name: &str) -> PathBuf {
    name.replace(r"\x5C", r"\").into()
}

/// The same for every name of a file, links included.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct FileId(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] PathBuf);

impl FileId {
    /// `None` unless a regular file is there. For `-`, the file that standard input is redirected from.
    #[cfg(unix)]
    pub fn of(path: &Path) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        let path = if input::is_stdin(path) { Path::new("/dev/stdin") } else { path };
        let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
        Some(Self((metadata.dev(), metadata.ino())))
    }

    #[cfg(not(unix))]
    pub fn of(path: &Path) -> Option<Self> {
        path.canonicalize().ok().map(Self)
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::ffi::OsStrExt;

    use super::*;
    use crate::archive::walk::name_of;

    #[test]
    fn a_name_leads_back_to_its_path() {
        for bytes in ["é/a.pdf".as_bytes(), b"\xCC\xEC.pdf", br"a\xFF", br"a\xyz\x", b"\\\xFF", br"\\x5C"] {
            let path = Path::new(std::ffi::OsStr::from_bytes(bytes));
            assert_eq!(path_named(&name_of(path)), path);
        }
    }
}
