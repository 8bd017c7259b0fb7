//! The command line's manners: inputs, exit codes, colour, pipes and the files that it writes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// A working folder of its own, with files from the corpus.
pub struct Desk(tempfile::TempDir);

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Desk {
    /// Takes pairs of a name on the desk and a path in the corpus.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        for (name, source) in files {
            desk.write(name, fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(source)).unwrap());
        }
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rfaudit"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    pub fn run_on_stdin(&self, arguments: &str, name: &str) -> Run {
        Run::of(self.command(arguments).stdin(fs::File::open(self.path(name)).unwrap()))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn assert_refused(&self, message: &str) {
        assert!(self.code == 2 && self.stderr.contains(message), "exit {}: {}", self.code, self.stderr);
    }
}

fn desk() -> Desk {
    Desk::with(&[("a.txt", "clean/mpe-total.txt"), ("b.pdf", "clean/mpe-mimo.chromium.pdf")])
}

#[test]
fn a_file_that_fails_is_named_and_the_others_go_on() {
    let desk = desk();
    desk.write("empty.txt", "");
    let run = desk.run("check gone.pdf empty.txt a.txt --format json");
    run.assert_refused("gone.pdf: no such file");
    let failed: Vec<_> = run.json_lines().iter().map(|audit| audit["status"] == "failed").collect();
    assert_eq!(failed, [true, true, false]);
}

#[test]
fn a_huge_file_is_refused_by_its_size() {
    let desk = desk();
    fs::File::create(desk.path("huge.pdf")).unwrap().set_len(5 << 30).unwrap();
    desk.run("check huge.pdf").assert_refused("too large");
    desk.run("extract huge.pdf").assert_refused("too large");
}

#[test]
fn a_folder_gives_the_same_output_on_any_number_of_jobs() {
    let desk = desk();
    let one = desk.run("check . --format json --jobs 1");
    let paths = ["a.txt", "b.pdf"].map(|name| json!(Path::new(".").join(name)));
    assert_eq!(Vec::from_iter(one.json_lines().iter().map(|audit| audit["path"].clone())), paths);
    assert_eq!(one.stdout, desk.run("check . --format json --jobs 3").stdout);
}

#[test]
fn an_empty_folder_does_not_pass() {
    assert_eq!(Desk::with(&[]).run("check .").code, 3);
}

#[test]
fn a_folder_from_windows_is_judged_by_its_documents_alone() {
    let desk = desk();
    let alone = desk.run("check . --format json");
    ["Thumbs.db", "desktop.ini", "~$a.docx"].iter().for_each(|name| desk.write(name, b"\xd0\xcf\x11\xe0"));
    let littered = desk.run("check . --format json");
    assert_eq!((littered.code, littered.stdout), (alone.code, alone.stdout));
}

#[test]
#[cfg(windows)]
fn wildcards_are_expanded() {
    let audits = desk().run("check *.txt ?.pdf --format json").json_lines();
    assert_eq!(Vec::from_iter(audits.iter().map(|audit| &audit["path"])), ["a.txt", "b.pdf"]);
}

#[test]
fn a_run_into_a_database_takes_its_lock_and_is_resumed() {
    let desk = desk();
    for effort in ["2 new or changed", "2 unchanged"] {
        let run = desk.run("check . --db audit.sqlite");
        assert!(run.stderr.contains(effort), "{}", run.stderr);
    }
    assert_eq!(desk.run("summary audit.sqlite --format json").json_lines()[0]["audited"], 2);
}

#[test]
fn colour_obeys_the_flag_before_the_environment() {
    let desk = desk();
    let has_colour = |flags: &str, variables: &[&str]| {
        let mut command = desk.command(&format!("check a.txt {flags}"));
        Run::of(command.envs(variables.iter().map(|name| (name, "1")))).stdout.contains('\u{1b}')
    };
    assert!(has_colour("--color always", &["NO_COLOR"]) && has_colour("", &["CLICOLOR_FORCE"]));
    assert!(!has_colour("", &[]) && !has_colour("", &["CLICOLOR_FORCE", "NO_COLOR"]));
    assert!(!has_colour("--color never", &["CLICOLOR_FORCE"]) && !has_colour("--color always --format json", &[]));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let desk = desk();
    let checks =
        ["terminal", "json", "html", "markdown", "docx", "csv", "sarif"].map(|format| format!("check . -f {format}"));
    for arguments in checks.iter().map(String::as_str).chain(["extract a.txt", "completions bash"]) {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(desk.command(arguments).stdout(Stdio::from(writer)));
        assert_eq!((run.code, &*run.stderr), (141, ""), "{arguments}");
    }
}

#[test]
fn the_output_file_takes_its_format_from_its_name() {
    let desk = desk();
    assert_eq!(desk.run("check a.txt --output audit.html").stdout, "");
    assert!(desk.read("audit.html").starts_with(b"<!doctype html>"));
    desk.run("check a.txt --output audit.html --format json");
    assert!(desk.read("audit.html").starts_with(b"{\"schema\":1,"));
    desk.run("check a.txt --output nowhere/audit.html").assert_refused("cannot write nowhere/audit.html");
}

#[test]
fn an_unknown_extension_is_refused_unless_the_format_is_given() {
    let desk = desk();
    desk.run("check a.txt --output reply.odt").assert_refused("no format has the extension .odt");
    assert!(!desk.path("reply.odt").exists());
    for output in ["reply.odt --format markdown", "reply.TXT", "reply"] {
        assert_eq!(desk.run(&format!("check a.txt --output {output}")).code, 0, "{output}");
    }
}

#[cfg(unix)]
#[test]
fn the_output_never_replaces_an_input() {
    let desk = desk();
    desk.write("rfaudit.toml", "");
    desk.write("list", "a.txt");
    std::os::unix::fs::symlink("a.txt", desk.path("link.txt")).unwrap();
    let contents = || ["a.txt", "b.pdf", "list", "rfaudit.toml"].map(|name| desk.read(name));
    let before = contents();
    let slips = ["a.txt -o ./a.txt", "a.txt -o link.txt", ". -o a.txt", "- -o a.txt", "a.txt -o rfaudit.toml"];
    for slip in slips.into_iter().chain(["--files-from list -o a.txt", "--files-from list -o list"]) {
        desk.run_on_stdin(&format!("check {slip}"), "a.txt").assert_refused("an input of this run");
    }
    desk.run("check --output b.pdf a.txt").assert_refused("never overwrites");
    assert_eq!(contents(), before);
}

#[test]
fn misspellings_get_suggestions() {
    let desk = desk();
    desk.run("check a.txt --ignore eirp,power-densty").assert_refused("'power-density'");
    desk.write("rfaudit.toml", "\nignor = []");
    desk.run("check a.txt").assert_refused("rfaudit.toml:2: unknown key `ignor`; did you mean `ignore`?");
    assert_eq!(desk.run("check a.txt --no-config").stderr, "");
    desk.run("check a.txt --no-config --waivers gone.toml").assert_refused("gone.toml: cannot be read");
}

#[test]
fn extract_shows_cells_with_their_places() {
    let desk = desk();
    desk.write("t.md", "Text \u{1b}[2J here.\n\n| MHz | mW |\n|---|---|\n| 2402 | 1.5 |\n");
    let table = desk.run_on_stdin("extract - --format json", "t.md").json_lines()[0]["blocks"][1].take();
    let last = json!({"row": 1, "col": 1, "rowspan": 1, "colspan": 1, "text": "1.5", "line": 5, "column": 10});
    assert_eq!((&table["type"], &table["cells"][3]), (&json!("table"), &last));
    let text = desk.run("extract t.md").stdout;
    assert!(text.contains("[table, line 3]") && text.contains("2402 ┆ 1.5") && !text.contains('\u{1b}'), "{text}");
}

#[test]
fn completions_know_the_rules() {
    assert!(desk().run("completions fish").stdout.contains("power-density"));
}
