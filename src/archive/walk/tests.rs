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
    let prefix = format!("{}/", root.display()).replace('\\', "/");
    Walk::new(paths, list).unwrap().map(|step| describe(step).replace('\\', "/").replace(&prefix, "")).collect()
}

#[test]
fn folders_are_walked_depth_first_by_name_without_dot_files() {
    let root = folder_with(&["b/2", "b/1", "c", "a", ".git/x", "b/.DS_Store"]);
    assert_eq!(walked(root.path(), &[root.path().into()], None), ["a", "b/1", "b/2", "c"]);
}

#[test]
#[cfg(unix)]
fn loops_broken_links_and_pipes_are_reported_and_the_walk_goes_on() {
    use std::os::unix::fs::symlink;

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
    assert_eq!(walked(root.path(), &[at("a")], None), expected[..2]);
}

#[test]
fn lists_may_use_any_line_end_or_nul_and_name_folders_and_missing_files() {
    let root = folder_with(&["a", "b/1"]);
    let list = root.path().join("list");
    for end in ["\n", "\r\n", "\n\n", "\0"] {
        fs::write(&list, ["b", "gone", "a"].map(|name| format!("{}/{name}", root.path().display())).join(end)).unwrap();
        assert_eq!(walked(root.path(), &[], Some(&list)), ["b/1", "gone", "a"], "{end:?}");
    }
}

#[test]
#[cfg(unix)]
fn names_keep_odd_paths_apart() {
    let name = |bytes: &[u8]| name_of(&path_from(bytes.to_vec()));
    assert_eq!(name("é\\report.pdf".as_bytes()), r"é\report.pdf");
    assert_eq!(name(b"a\xFF"), r"a\xFF");
    assert_eq!(name(b"a\xFE"), r"a\xFE");
    assert_eq!(name(br"a\xFF"), r"a\x5CxFF");
}

#[test]
fn what_windows_and_office_leave_behind_is_read_only_if_nothing_else_was_named() {
    let root = folder_with(&["a.docx", "~$a.docx", "THUMBS.DB", "desktop.ini", "~WRL0003.tmp", "$RECYCLE.BIN/b.pdf"]);
    let named = ["~$a.docx", "a.docx"].map(|name| root.path().join(name));
    assert_eq!(walked(root.path(), &[root.path().into()], None), ["a.docx"]);
    assert_eq!(walked(root.path(), &named, None), ["a.docx"]);
    assert_eq!(walked(root.path(), &named[..1], None), ["~$a.docx"]);
}

#[test]
fn lists_may_be_in_utf16_and_have_a_byte_order_mark() {
    let root = folder_with(&[]);
    let list = root.path().join("list");
    let (plain, marked) = ("天线.pdf\r\nb.pdf\r\n", "\u{feff}天线.pdf\r\nb.pdf");
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(order));
    let (little, big) = (u16::to_le_bytes, u16::to_be_bytes);
    for bytes in [marked.into(), utf16(marked, little), utf16(marked, big), utf16(plain, little)] {
        fs::write(&list, bytes).unwrap();
        assert_eq!(walked(root.path(), &[], Some(&list)), ["天线.pdf", "b.pdf"]);
    }
}
