//! Paths as text, and back from bytes.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};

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

#[cfg(unix)]
pub fn path_from(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(not(unix))]
pub fn path_from(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes).into_owned().into()
}
