use std::fs::{self, File};

use super::*;
use crate::archive::fingerprint::Fingerprints;
use crate::archive::store::tests::column;
use crate::archive::walk::Walk;
use crate::archive::worker::stand_in::{self, ROOMY};

/// A folder with its database inside.
struct Archive(tempfile::TempDir);

impl Archive {
    fn with(files: &[(&str, &str)]) -> Self {
        let archive = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, content)| fs::write(archive.path(name), content).unwrap());
        archive
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn store(&self) -> Store {
        Store::open(&self.path("audit.sqlite")).unwrap()
    }

    /// How many files were new, identical and unchanged.
    fn update_with(&self, names: &[&str], program: &str, limits: &str) -> [u64; 3] {
        let fingerprints = &Fingerprints { result: program.to_owned(), failure: format!("{program} {limits}") };
        let read = |path: &Path| fs::read(path).map_err(|error| error.to_string());
        let workers = stand_in::workers(ROOMY);
        let files = Files::new(&workers, fingerprints, read);
        let walk = Walk::new(&Vec::from_iter(names.iter().map(|name| self.path(name))), None).unwrap();
        let effort =
            update(&files, &mut self.store(), walk, NonZeroUsize::new(4), |problem| panic!("{problem}")).unwrap();
        [effort.new, effort.identical, effort.unchanged]
    }

    fn update(&self) -> [u64; 3] {
        self.update_with(&["."], "program", "limits")
    }

    fn column(&self, name: &str) -> Vec<String> {
        column(&self.store(), &format!("SELECT {name} FROM documents ORDER BY path"))
    }
}

#[test]
fn identical_files_are_audited_once_even_when_they_come_up_together() {
    let archive = Archive::with(&[("a", "abc"), ("b", "abc"), ("c", "abc"), ("d", "abc"), ("e", "other")]);
    assert_eq!(archive.update(), [2, 3, 0]);
    // The example of FIPS 180-4.
    assert_eq!(archive.column("sha256")[..4], ["ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"; 4]);
}

#[test]
fn only_changed_files_are_read_again_and_only_changed_content_is_audited() {
    let archive = Archive::with(&[("edited", "1"), ("same", "2"), ("touched", "3")]);
    assert_eq!(archive.update(), [3, 0, 0]);
    assert_eq!(archive.update(), [0, 0, 3]);
    fs::write(archive.path("edited"), "one").unwrap();
    File::open(archive.path("touched")).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    assert_eq!(archive.update(), [1, 1, 1]);
    assert_eq!(archive.column("path").len(), 3);
}

#[test]
fn a_new_program_audits_everything_again_and_new_limits_only_the_failures() {
    let archive = Archive::with(&[("fine", ""), ("hostile", "eat")]);
    assert_eq!(archive.update_with(&["."], "old", "tight"), [2, 0, 0]);
    assert_eq!(archive.update_with(&["."], "old", "tight"), [0, 0, 2]);
    assert_eq!(archive.update_with(&["."], "old", "loose"), [1, 0, 1]);
    assert_eq!(archive.update_with(&["."], "new", "loose"), [2, 0, 0]);
}

#[test]
fn failures_are_recorded_with_their_reasons_and_only_an_outside_kill_is_tried_again() {
    let archive = Archive::with(&[("a", "panic"), ("b", "overflow"), ("c", "eat"), ("d", "killed"), ("e", "")]);
    archive.update();
    assert_eq!(archive.column("status"), ["failed", "failed", "failed", "failed", "unread"]);
    for (reason, cause) in archive.column("reason").iter().zip(["no such row", "stack", "out of memory", "killed"]) {
        assert!(reason.contains(cause), "{reason}");
    }
    assert_eq!(archive.update(), [1, 0, 4]);
}

#[test]
fn a_file_has_one_row_however_it_is_named() {
    let archive = Archive::with(&[("a", "")]);
    fs::create_dir(archive.path("next door")).unwrap();
    assert_eq!(archive.update_with(&["a", "./a", "next door/..", "."], "program", "limits"), [1, 0, 0]);
}

#[test]
fn a_missing_file_is_recorded_and_audited_once_it_is_there() {
    let archive = Archive::with(&[]);
    archive.update_with(&["late"], "program", "limits");
    assert_eq!(archive.column("status"), ["failed"]);
    fs::write(archive.path("late"), "").unwrap();
    archive.update();
    assert_eq!(archive.column("status"), ["unread"]);
}
