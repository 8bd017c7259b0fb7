//! Runs into a database, as a user starts, kills and resumes them.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use rusqlite::Connection;

const RFAUDIT: &str = env!("CARGO_BIN_EXE_rfaudit");
const CORPUS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/corpus");
const CHECK: &str = "check mirror --db audit.sqlite";
/// 100 mW at 20 cm is 0.0199 mW/cm², so the stated result is wrong.
const EXHIBIT: &str = "\
RF exposure evaluation under 47 CFR 1.1310, general population

| Frequency (MHz) | EIRP (mW) | Distance (cm) | Power density (mW/cm2) | Limit (mW/cm2) |
|---|---|---|---|---|
| 2437 | 100 | 20 | 0.0312 | 1.0 |
";

/// A working folder with an archive in `mirror`.
struct Desk(tempfile::TempDir);

struct Ended {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Desk {
    /// Each filing has one exhibit of distinct content.
    fn with_filings(filings: usize) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        for n in 0..filings {
            desk.write(format!("mirror/2ZZZZ-{n:03}/mpe.md"), format!("Model W{n}\n\n{EXHIBIT}"));
        }
        desk
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn start(&self, arguments: &str) -> Child {
        let mut command = Command::new(RFAUDIT);
        command.args(arguments.split(' ')).current_dir(&self.0).stdout(Stdio::null()).stderr(Stdio::null());
        command.spawn().unwrap()
    }

    /// Runs a shell script in which `$0` is the program.
    fn shell(&self, script: &str) -> Ended {
        let output = Command::new("sh").args(["-c", script, RFAUDIT]).current_dir(&self.0).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ended { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    fn run(&self, arguments: &str) -> Ended {
        self.shell(&format!(r#""$0" {arguments}"#))
    }

    fn query(&self, database: &str, sql: &str) -> rusqlite::Result<Vec<String>> {
        Connection::open(self.path(database))?.prepare(sql)?.query_map([], |row| row.get(0))?.collect()
    }

    fn documents(&self) -> usize {
        self.query("audit.sqlite", "SELECT path FROM documents").map_or(0, |paths| paths.len())
    }

    /// Row for row, `audit.sqlite` must be what one undisturbed run leaves.
    fn assert_complete(&self) {
        self.run("check mirror --db undisturbed.sqlite");
        for (table, column) in [("audits", "json"), ("evaluations", "method"), ("findings", "message")] {
            let sql = format!(
                "SELECT concat(path, {column}) FROM {table} LEFT JOIN documents ON document_id = id ORDER BY 1"
            );
            assert_eq!(self.query("audit.sqlite", &sql).unwrap(), self.query("undisturbed.sqlite", &sql).unwrap());
        }
        assert_eq!(self.query("audit.sqlite", "PRAGMA integrity_check").unwrap(), ["ok"]);
    }
}

impl Ended {
    #[track_caller]
    fn says(&self, words: &str) -> &Self {
        assert!(self.stderr.contains(words), "expected {words:?} in {:?}", self.stderr);
        self
    }
}

#[test]
fn output_and_exit_code_are_the_same_with_a_database_and_on_the_run_after() {
    let desk = Desk::with_filings(0);
    let plain = desk.run(&format!("check '{CORPUS}/faulty' --ocr never --format json"));
    for _ in 0..2 {
        let stored = desk.run(&format!("check '{CORPUS}/faulty' --ocr never --format json --db audit.sqlite"));
        assert_eq!((stored.code, &stored.stdout), (plain.code, &plain.stdout));
    }
    assert_eq!(desk.documents(), plain.stdout.lines().count());
}

#[test]
fn a_worker_gives_the_same_result_as_the_program_itself() {
    let desk = Desk::with_filings(1);
    let check = "check mirror/2ZZZZ-000/mpe.md --format json";
    assert_eq!(desk.run(&format!("{check} --timeout 600")).stdout, desk.run(check).stdout);
}

#[test]
fn a_run_bars_a_second_one_and_once_killed_goes_on_where_it_stopped() {
    let desk = Desk::with_filings(5);
    desk.shell("mkfifo pipe");
    let mut first = desk.start("check mirror/2ZZZZ-000 mirror/2ZZZZ-001 pipe mirror --db audit.sqlite --jobs 1");
    // This returns once the run has come to the pipe, where it then waits.
    let _pipe = File::create(desk.path("pipe")).unwrap();
    assert_eq!(desk.run(CHECK).says("audit.sqlite: the database is in use by another run").code, Some(2));
    assert!(desk.run("summary audit.sqlite").stdout.starts_with("Documents: 2 "));

    first.kill().unwrap();
    first.wait().unwrap();
    assert_eq!(desk.run(CHECK).says("3 new or changed, 0 identical to a known file, 2 unchanged").code, Some(1));
    desk.assert_complete();
}

#[test]
fn a_run_killed_again_and_again_in_full_flight_loses_and_doubles_no_row() {
    let desk = Desk::with_filings(60);
    for goal in [0, 1, 12, 24, 36, 48] {
        let mut run = desk.start(CHECK);
        while desk.documents() < goal && run.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        run.kill().unwrap();
        run.wait().unwrap();
    }
    desk.run(CHECK);
    desk.assert_complete();
}

#[test]
fn a_full_disk_ends_the_run_clearly_and_the_next_goes_on() {
    let desk = Desk::with_filings(40);
    let full = desk.shell(&format!(r#"ulimit -f 600; "$0" {CHECK}"#));
    assert_eq!(full.says("audit.sqlite: cannot write: the disk is full").code, Some(2));
    let kept = desk.documents();
    assert!((1..40).contains(&kept), "{kept}");
    desk.run(CHECK).says(&format!(" {kept} unchanged"));
    desk.assert_complete();
}

#[test]
fn other_rules_options_or_bytes_of_the_program_audit_again() {
    let desk = Desk::with_filings(1);
    desk.run(CHECK).says("1 new");
    desk.run(&format!("{CHECK} --jobs 3 --timeout 500")).says("1 unchanged");
    desk.run(&format!("{CHECK} --password secret")).says("1 new");
    for comment in ["# one", "# another"] {
        desk.write("rules/local.toml", comment);
        desk.run(&format!("{CHECK} --rules rules")).says("1 new");
    }
    desk.run(CHECK).says("1 new");
    desk.shell(&format!(r#"cp "$0" copy && ./copy {CHECK}"#)).says("1 unchanged");
    if cfg!(target_os = "linux") {
        desk.shell(&format!("echo >> copy && ./copy {CHECK}")).says("1 new");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_past_a_limit_fails_alone_with_or_without_a_database() {
    let desk = Desk::with_filings(2);
    desk.write("mirror/2ZZZZ-000/large.txt", "word ".repeat(14 << 20));
    for database in ["", "--db audit.sqlite"] {
        let ended = desk.run(&format!("check mirror --format json --max-memory 64 {database}"));
        assert_eq!(ended.says("large.txt: ran out of memory at the cap of 64 MiB").code, Some(2));
        assert_eq!(Vec::from_iter(ended.stdout.lines().map(|line| line.contains(r#""failed""#))), [true, false, false]);
    }
    desk.run("check mirror/2ZZZZ-000/large.txt --timeout 0.000001").says("timed out after 0.000001 s");
}

#[test]
#[cfg(target_os = "linux")]
fn names_that_are_not_utf8_keep_a_row_each() {
    let desk = Desk::with_filings(0);
    for name in [&b"mirror/\xFE"[..], b"mirror/\xFF", br"mirror/\xFF", b"mirror/two\nlines"] {
        desk.write(OsStr::from_bytes(name), EXHIBIT);
    }
    desk.run(CHECK).says("1 new or changed, 3 identical");
    desk.shell(r#"find mirror -type f -print0 | "$0" check --files-from - --db audit.sqlite"#).says("4 unchanged");
    assert_eq!(desk.documents(), 4);
}

#[test]
fn parts_of_a_list_merge_into_the_database_of_the_whole() {
    let desk = Desk::with_filings(6);
    desk.shell(
        r#"find mirror -type f | split -l 4 - list-
           for list in list-*; do "$0" check --files-from $list --db part-$list.sqlite; done"#,
    );
    assert_eq!(desk.run("merge part-*.sqlite --db audit.sqlite").code, Some(0));
    desk.assert_complete();
    desk.run(CHECK).says("6 unchanged");
    let summary: serde_json::Value = desk.run("summary audit.sqlite --format json").stdout.parse().unwrap();
    assert_eq!([&summary["documents"], &summary["audited"], &summary["with_mistakes"]], [6, 6, 6]);
    assert_eq!(summary["by_rule"][0]["name"], "power-density");
    assert_eq!(desk.query("audit.sqlite", "SELECT DISTINCT grantee FROM documents").unwrap(), ["2ZZZZ"]);
}

#[test]
fn files_that_are_gone_stay_until_pruned_and_a_missing_archive_prunes_nothing() {
    let desk = Desk::with_filings(3);
    desk.run(CHECK);
    fs::remove_dir_all(desk.path("mirror/2ZZZZ-001")).unwrap();
    desk.run(CHECK);
    assert_eq!(desk.documents(), 3);
    desk.run(&format!("{CHECK} --prune"));
    desk.assert_complete();
    fs::remove_dir_all(desk.path("mirror")).unwrap();
    desk.run(&format!("{CHECK} --prune"));
    assert_eq!(desk.query("audit.sqlite", "SELECT path FROM documents WHERE path LIKE '%.md'").unwrap().len(), 2);
}

#[test]
fn a_wrong_database_is_named_and_nothing_is_created() {
    let desk = Desk::with_filings(1);
    for (arguments, message) in [
        ("summary gone.sqlite", "gone.sqlite: No such file"),
        ("summary mirror", "mirror: this is a folder"),
        ("summary mirror/*/mpe.md", "mpe.md: this is not a database of rfaudit results"),
        ("merge gone.sqlite --db audit.sqlite", "gone.sqlite: No such file"),
        ("check mirror --db gone/audit.sqlite", "check that its folder exists"),
        ("check --files-from gone.txt --db audit.sqlite", "gone.txt: cannot be read"),
        ("check mirror --timeout 0", "above zero"),
    ] {
        assert_eq!(desk.run(arguments).says(message).code, Some(2));
    }
    assert_eq!(desk.0.path().read_dir().unwrap().count(), 1);
}

const REVIEW: &str = "filing mirror --db audit.sqlite";

#[test]
fn a_tree_of_filings_is_reviewed_as_each_would_be_alone_and_only_changed_ones_again() {
    let desk = Desk::with_filings(3);
    let alone = desk.run(r#"filing "$(pwd -P)"/mirror/* --format json"#);
    for effort in ["3 new or changed", "3 unchanged"] {
        let stored = desk.run(&format!("{REVIEW} --format json"));
        assert_eq!((stored.says(effort).code, &stored.stdout), (Some(1), &alone.stdout));
    }
    assert!(desk.run(REVIEW).stdout.trim().starts_with("3 filings: "));
    desk.write("mirror/2ZZZZ-000/manual/en.txt", "Plug it in.");
    fs::remove_dir_all(desk.path("mirror/2ZZZZ-001")).unwrap();
    desk.run(&format!("{REVIEW} --prune")).says("1 new or changed").says("1 unchanged").says("database: 1");
    assert_eq!(
        desk.query("audit.sqlite", "SELECT fcc_id FROM filings ORDER BY 1").unwrap(),
        ["2ZZZZ-000", "2ZZZZ-002"]
    );
    assert_eq!(desk.documents(), 2);
}

#[test]
fn a_killed_review_goes_on_where_it_stopped() {
    let desk = Desk::with_filings(30);
    let mut run = desk.start(REVIEW);
    while desk.documents() < 5 && run.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    run.kill().unwrap();
    run.wait().unwrap();
    let kept = desk.documents();
    desk.run(REVIEW).says(&format!("{} new or changed", 30 - kept));
    let filings = desk.query("audit.sqlite", "SELECT path FROM filings JOIN reviews ON filing_id = id").unwrap();
    assert_eq!((filings.len(), desk.documents()), (30, 30));
}

#[test]
#[cfg(target_os = "linux")]
fn a_document_past_a_limit_costs_its_filing_that_document_until_the_limit_is_raised() {
    let desk = Desk::with_filings(2);
    desk.write("mirror/2ZZZZ-000/large.txt", "word ".repeat(14 << 20));
    for command in ["filing mirror/2ZZZZ-000", REVIEW, REVIEW] {
        let ended = desk.run(&format!("{command} --max-memory 64 --format json"));
        assert!(ended.says("large.txt: ran out of memory").stdout.contains("power-density"));
    }
    desk.run(&format!("{REVIEW} --max-memory 64")).says("2 unchanged");
    desk.run(REVIEW).says("1 new or changed");
}

#[test]
fn the_summary_of_a_tree_names_labs_devices_over_a_limit_and_filings_without_an_exhibit() {
    let desk = Desk::with_filings(0);
    let cover = "Report No.: AL-2401\nDate of issue: 2024-02-01\nTest laboratory: Alder Labs Inc.\nModel: W1\n\n";
    // 7940 mW at 20 cm is 1.58 mW/cm².
    desk.write("mirror/2ZZZZ-1/a", format!("{cover}{}", EXHIBIT.replace("| 100 | 20 | 0.0312", "| 7940 | 20 | 0.158")));
    desk.write("mirror/2ZZZZ-2/a", "Plug it in.");
    desk.run(REVIEW);
    let stored = "SELECT concat_ws('|', report_number, date, model) FROM filings WHERE lab LIKE 'Alder Labs%'";
    assert_eq!(desk.query("audit.sqlite", stored).unwrap(), ["AL-2401|2024-02-01|W1"]);
    let summary: serde_json::Value = desk.run("summary audit.sqlite --format json").stdout.parse().unwrap();
    assert_eq!([&summary["by_lab"][0]["documents"], &summary["by_lab"][0]["of"]], [1, 1]);
    assert_eq!(
        [&summary["over_limit"][0]["fcc_id"], &summary["no_readable_exhibit"][0]["fcc_id"]],
        ["2ZZZZ-1", "2ZZZZ-2"]
    );
}
