//! The entries of a ZIP, unpacked into memory one at a time. A name is only ever shown, and never used as a path.

use std::io::{Cursor, Read};

use zip::ZipArchive;

const MOST_ENTRIES: usize = 1_000;
const MOST_ENTRY_BYTES: u64 = 256 << 20;
const MOST_BYTES: u64 = 1 << 30;

/// Why a ZIP, or one entry of it, could not be unpacked.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("it is no ZIP, or one that is cut short; a filing is a folder or a ZIP")]
    Invalid,
    #[error("the ZIP has more than {MOST_ENTRIES} entries, which is too many for one filing")]
    TooManyEntries,
    #[error("the entry unpacks to more than {} MiB", MOST_ENTRY_BYTES >> 20)]
    EntryTooLarge,
    #[error("the ZIP unpacks to more than {} MiB, so this entry was left out", MOST_BYTES >> 20)]
    TooLarge,
    #[error("the entry is encrypted, damaged or packed by a method other than deflate")]
    Entry,
}

/// Yields each file's path, which is the ZIP's and its own name, with its content.
pub struct Entries<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The paths that are still to come, each with its index, last first.
    pending: Vec<(String, usize)>,
    allowance: u64,
}

impl<'a> Entries<'a> {
    pub fn open(path: &str, bytes: &'a [u8]) -> Result<Self, Error> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| Error::Invalid)?;
        if archive.len() > MOST_ENTRIES {
            return Err(Error::TooManyEntries);
        }
        let names = archive.file_names_raw().map(|name| String::from_utf8_lossy(name).replace('\\', "/"));
        let files = names.zip(0..).filter(|(name, _)| is_document(name));
        let mut pending: Vec<_> = files.map(|(name, index)| (format!("{path}/{name}"), index)).collect();
        pending.sort_by(|one, other| other.cmp(one));
        Ok(Self { archive, pending, allowance: MOST_BYTES })
    }

    /// The content of the entry that was yielded under this path.
    pub fn content_of(mut self, path: &str) -> Option<Vec<u8>> {
        let (_, index) = *self.pending.iter().find(|(known, _)| known == path)?;
        self.unpack(index).ok()
    }

    fn unpack(&mut self, index: usize) -> Result<Vec<u8>, Error> {
        let entry = self.archive.by_index(index).map_err(|_| Error::Entry)?;
        let most = self.allowance.min(MOST_ENTRY_BYTES);
        let too_large = if most < MOST_ENTRY_BYTES { Error::TooLarge } else { Error::EntryTooLarge };
        if entry.size() > most {
            return Err(too_large);
        }
        // The declared size may be false.
        let mut bytes = Vec::new();
        let outcome = entry.take(most + 1).read_to_end(&mut bytes);
        self.allowance = self.allowance.saturating_sub(bytes.len() as u64);
        outcome.map_err(|_| Error::Entry)?;
        if bytes.len() as u64 > most { Err(too_large) } else { Ok(bytes) }
    }
}

impl Iterator for Entries<'_> {
    type Item = (String, Result<Vec<u8>, Error>);

    fn next(&mut self) -> Option<Self::Item> {
        let (path, index) = self.pending.pop()?;
        Some((path, self.unpack(index)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.pending.len(), Some(self.pending.len()))
    }
}

/// Whether this is a ZIP of files, and not an office file, which is a ZIP too.
pub fn holds_documents(bytes: &[u8]) -> bool {
    let is_office = |zip: ZipArchive<_>| ["_rels/.rels", "mimetype"].iter().any(|it| zip.index_for_name(it).is_some());
    bytes.starts_with(b"PK") && ZipArchive::new(Cursor::new(bytes)).is_ok_and(|zip| !is_office(zip))
}

/// Not a folder, nor one of the files that macOS, Windows and Office leave beside documents.
fn is_document(name: &str) -> bool {
    let file = name.rsplit('/').next().unwrap_or_default().to_ascii_lowercase();
    !(matches!(&*file, "" | "thumbs.db" | "desktop.ini") || file.starts_with('.') || file.starts_with("~$"))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use zip::ZipWriter;
    use zip::write::SimpleFileOptions;

    use super::*;

    fn packed<'a>(files: impl IntoIterator<Item = (String, &'a [u8])>) -> Vec<u8> {
        let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, content) in files {
            writer.start_file(name, SimpleFileOptions::default()).unwrap();
            writer.write_all(content).unwrap();
        }
        writer.finish().unwrap().into_inner()
    }

    #[test]
    fn documents_come_in_the_order_of_their_names() {
        let zip = packed(["b.txt", "../a.txt", "__MACOSX/._b.txt", "empty/"].map(|name| (name.into(), &b"x"[..])));
        let paths: Vec<_> = Entries::open("f.zip", &zip).unwrap().map(|(path, _)| path).collect();
        assert_eq!(paths, ["f.zip/../a.txt", "f.zip/b.txt"]);
        assert_eq!(Entries::open("f.zip", &zip).unwrap().content_of("f.zip/b.txt").unwrap(), b"x");
    }

    #[test]
    fn an_entry_past_the_allowance_costs_that_entry_only() {
        let zip = packed([("a".into(), &[0; 60][..]), ("b".into(), &[0; 60]), ("c".into(), &[0; 40])]);
        let entries = Entries { allowance: 100, ..Entries::open("f", &zip).unwrap() };
        let sizes: Vec<_> = entries.map(|(_, content)| content.map(|bytes| bytes.len())).collect();
        assert_eq!(sizes, [Ok(60), Err(Error::TooLarge), Ok(40)]);
    }

    #[test]
    fn too_many_entries_and_a_cut_file_are_refused() {
        let zip = packed((0..=MOST_ENTRIES).map(|number| (number.to_string(), &[][..])));
        assert_eq!(Entries::open("f", &zip).err(), Some(Error::TooManyEntries));
        assert_eq!(Entries::open("f", &zip[..100]).err(), Some(Error::Invalid));
    }
}
