//! Finds the filings of an archive: a folder or a ZIP for each FCC ID, perhaps sorted into folders by grantee or year.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::fcc_id;
use super::walk::{Cause, Folder, Named, PassedOver};

/// The filings at or under some paths, in the order of the walk.
pub struct Tree {
    named: Named,
    shelf: Option<Folder>,
}

impl Tree {
    pub fn new(named: Named) -> Self {
        Self { named, shelf: None }
    }

    fn next_on_shelf(&mut self) -> Option<Result<PathBuf, PassedOver>> {
        let shelf = self.shelf.as_mut()?;
        loop {
            let path = match shelf.next()? {
                Ok(entry) => entry.into_path(),
                Err(problem) => return Some(Err(problem)),
            };
            if !path.is_dir() {
                return Some(if is_zip(&path) { Ok(path) } else { Err(PassedOver { path, cause: Cause::Loose }) });
            }
            if is_named_by_id(&path) || !holds_ids(&path) {
                shelf.skip_contents();
                return Some(Ok(path));
            }
        }
    }
}

impl Iterator for Tree {
    type Item = Result<PathBuf, PassedOver>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(next) = self.next_on_shelf() {
                return Some(next);
            }
            match self.named.next()? {
                Ok(path) if is_archive(&path) => self.shelf = Some(Folder::new(&path)),
                filing => return Some(filing),
            }
        }
    }
}

/// Whether a path that was named holds filings, rather than being one. An empty folder is an archive not yet mounted.
fn is_archive(path: &Path) -> bool {
    let entries = || Folder::new(path).flatten();
    let has_only_documents = || entries().next().is_some() && entries().all(|it| !is_container(it.path()));
    path.is_dir() && (holds_ids(path) || !is_named_by_id(path) && !has_only_documents())
}

fn holds_ids(folder: &Path) -> bool {
    Folder::new(folder).flatten().any(|entry| is_named_by_id(entry.path()) && is_container(entry.path()))
}

fn is_named_by_id(path: &Path) -> bool {
    fcc_id::of_filing(path).is_some()
}

fn is_container(path: &Path) -> bool {
    path.is_dir() || is_zip(path)
}

/// By its name too, because a DOCX is a ZIP as well.
fn is_zip(path: &Path) -> bool {
    let mut start = [0; 2];
    match path.extension() {
        Some(extension) => extension.eq_ignore_ascii_case("zip"),
        None => File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == *b"PK",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The filings under `start` in a folder with these files, and with `!` what was passed over.
    fn filings(files: &[&str], start: &str) -> Vec<String> {
        let root = tempfile::tempdir().unwrap();
        for file in files.iter().map(|file| root.path().join(file)) {
            std::fs::create_dir_all(file.parent().unwrap()).unwrap();
            std::fs::write(file, "text").unwrap();
        }
        let name = |path: PathBuf| path.strip_prefix(root.path()).unwrap().to_string_lossy().replace('\\', "/");
        let tree = Tree::new(Named::new(&[root.path().join(start)], None).unwrap());
        tree.map(|step| step.map_or_else(|problem| format!("!{}", name(problem.path)), name)).collect()
    }

    #[test]
    fn each_folder_or_zip_is_a_filing_however_deep_its_id_is_shelved() {
        let files =
            ["m/2024/2ZZZZ/2ZZZZ-1/ANT1/a", "m/2024/2ZZZZ/2ZZZZ-2.zip", "m/index.csv", "m/widget/reports/a", "m/x.zip"];
        let found = ["m/2024/2ZZZZ/2ZZZZ-1", "m/2024/2ZZZZ/2ZZZZ-2.zip", "!m/index.csv", "m/widget", "m/x.zip"];
        assert_eq!(filings(&files, "m"), found);
    }

    #[test]
    fn a_filing_may_be_named_by_itself() {
        assert_eq!(filings(&["2ZZZZ-1/reports/a"], "2ZZZZ-1"), ["2ZZZZ-1"]);
        assert_eq!(filings(&["widget/a", "widget/b"], "widget"), ["widget"]);
        assert_eq!(filings(&["FCC2024/2ZZZZ-1/a"], "FCC2024"), ["FCC2024/2ZZZZ-1"]);
    }
}
