//! From findings to what is handed on: gates, waivers, the HTML page and annotated copies.

use lopdf::{Document, EncryptionState, EncryptionVersion, Object, Permissions};
use serde_json::Value;

use crate::cli::{Desk, Run};

/// In both, 5.0 dBm is given as 1.78 mW, and (2.51 / 5) × √2.48 as 1.245.
fn desk() -> Desk {
    Desk::with(&[("draft.md", "faulty/kdb-a-table.md"), ("filed.pdf", "faulty/kdb-a-table.chromium.pdf")])
}

fn figures(run: &Run, list: &str) -> Vec<Value> {
    let findings = run.json_lines()[0][list].as_array().cloned().unwrap_or_default();
    let mistakes = findings.into_iter().filter(|finding| finding["severity"] != "note");
    mistakes.map(|mut finding| finding["location"]["text"].take()).collect()
}

/// The comments of a PDF's highlights.
fn comments(pdf: &[u8]) -> Vec<String> {
    let document = Document::load_mem(pdf).unwrap();
    assert!(!document.is_encrypted() && !document.was_encrypted());
    let annotations = document.page_iter().flat_map(|page| document.get_page_annotations(page).unwrap());
    let texts = annotations.map(|annotation| lopdf::decode_text_string(annotation.get(b"Contents").unwrap()).unwrap());
    texts.filter(|text| text.contains("warning[")).collect()
}

fn encrypted(pdf: &[u8], password: &str) -> Vec<u8> {
    let mut document = Document::load_mem(pdf).unwrap();
    document.trailer.set("ID", vec![Object::string_literal("0123456789abcdef"); 2]);
    let version = EncryptionVersion::V2 {
        document: &document,
        owner_password: "owner",
        user_password: password,
        key_length: 128,
        permissions: Permissions::all(),
    };
    document.encrypt(&EncryptionState::try_from(version).unwrap()).unwrap();
    let mut bytes = Vec::new();
    document.save_to(&mut bytes).unwrap();
    bytes
}

#[test]
fn the_gate_follows_the_flags_and_then_the_configuration() {
    let desk = desk();
    let code = |flags: &str| desk.run(&format!("check draft.md {flags}")).code;
    assert_eq!(["", "--fail-on error", "--ignore unit-conversion,exclusion-value"].map(code), [1, 0, 0]);

    desk.write("rfaudit.toml", "fail-on = 'error'\nignore = ['unit-conversion']");
    assert_eq!(["", "--fail-on warning", "--no-config"].map(code), [0, 1, 1]);
    assert_eq!(figures(&desk.run("check draft.md -f json"), "findings"), ["1.245"]);
    assert_eq!(figures(&desk.run("check draft.md -f json --select unit-conversion"), "findings"), ["1.78"]);

    desk.write("below/notes", "");
    assert_eq!(Run::of(desk.command("check ../draft.md").current_dir(desk.path("below"))).code, 0);
}

#[test]
fn a_waiver_for_the_draft_holds_for_the_pdf_and_lapses_with_its_figure() {
    let desk = desk();
    desk.write("rfaudit-waivers.toml", "# Agreed in review.\nversion = 1\n");
    assert_eq!(desk.run("waive draft.md --figure 1.245 --reason harmless").code, 0);
    let filed = desk.run("check filed.pdf -f json");
    assert_eq!((filed.code, &*filed.stderr), (1, ""));
    assert_eq!(figures(&filed, "findings"), ["1.78"]);
    assert_eq!(figures(&filed, "waived"), ["1.245"]);
    assert_eq!(filed.json_lines()[0]["waived"][0]["reason"], "harmless");

    desk.run("waive draft.md --reason small");
    assert_eq!(desk.run("check draft.md filed.pdf").code, 0);
    assert!(desk.read("rfaudit-waivers.toml").starts_with(b"# Agreed in review.\n"));
    desk.run("waive draft.md --reason again").assert_refused("nothing to waive");

    desk.write("draft.md", String::from_utf8(desk.read("draft.md")).unwrap().replace("1.245", "1.345"));
    let revised = desk.run("check draft.md -f json");
    assert_eq!(figures(&revised, "findings"), ["1.345"]);
    assert!(revised.stderr.contains("unused waiver: exclusion-value at 1.245"), "{}", revised.stderr);
}

#[test]
fn the_page_shows_crops_of_a_pdf_even_from_standard_input() {
    let desk = desk();
    for run in [desk.run("check filed.pdf -f html"), desk.run_on_stdin("check - -f html", "filed.pdf")] {
        assert!(run.stdout.matches("src=\"data:image/png;base64,iVBOR").count() >= 2);
        assert!(!run.stdout.contains("src=\"http") && !run.stdout.contains("href=\"http"));
    }
}

#[test]
fn figures_are_marked_alike_alone_through_workers_and_from_a_database() {
    let desk = desk();
    for name in ["filed.pdf", "draft.md"] {
        let page = desk.run(&format!("check {name} -f html")).stdout;
        assert!(page.contains("<button class=\"mark verified\""), "{name}");
        for flags in ["--timeout 300".to_owned(), format!("--db {name}.sqlite")] {
            assert!(desk.run(&format!("check {name} -f html {flags}")).stdout == page, "{name} {flags}");
        }
    }
    assert!(desk.run("check filed.pdf -f json --annotate marked").json_lines()[0].get("ledger").is_none());
}

#[test]
fn a_letter_replaces_an_earlier_one_but_no_other_word_file() {
    let desk = Desk::with(&[("in/draft.md", "faulty/kdb-a-table.md"), ("lab.docx", "faulty/kdb-a-table.docx")]);
    for _ in 0..2 {
        assert_eq!(desk.run("check in/draft.md -o reply.docx").code, 1);
    }
    let letter = desk.run("extract reply.docx").stdout;
    assert!(["2ZZZZ-EAR2", "1.245", "Please correct"].iter().all(|it| letter.contains(it)), "{letter}");
    assert!(!letter.contains("in/draft"));
    desk.run("check in/draft.md -o lab.docx").assert_refused("never overwrites");
}

#[test]
fn a_zipped_filing_gets_every_format_and_its_copies() {
    let desk = desk();
    let mut zip = zip::ZipWriter::new(std::fs::File::create(desk.path("filing.zip")).unwrap());
    zip.start_file("../up/filed.pdf", zip::write::SimpleFileOptions::default()).unwrap();
    std::io::Write::write_all(&mut zip, &desk.read("filed.pdf")).unwrap();
    zip.finish().unwrap();
    for format in ["terminal", "json", "html", "markdown", "csv", "sarif"] {
        let run = desk.run(&format!("filing filing.zip -f {format}"));
        assert!(run.code == 1 && run.stdout.contains("1.245"), "{format}: {}", run.stderr);
        assert!(format != "html" || run.stdout.contains("<div class=\"sheet\">"));
    }
    desk.run("filing filing.zip -o reply.docx --annotate marked");
    assert!(desk.run("extract reply.docx").stdout.contains("1.245"));
    assert_eq!(comments(&desk.read("marked/filed.annotated.pdf")).len(), 2);
}

#[test]
fn a_protected_pdf_gets_an_open_copy_and_stays_as_it_was() {
    let desk = desk();
    let original = encrypted(&desk.read("filed.pdf"), "sesame");
    desk.write("filed.pdf", &original);
    let run = desk.run("check filed.pdf --password sesame --annotate marked");
    assert!(run.code == 1 && run.stderr.contains("encryption and signatures"), "{}", run.stderr);
    let comments = comments(&desk.read("marked/filed.annotated.pdf"));
    assert!(matches!(&comments[..], [first, second] if first.contains("1.78") && second.contains("1.245")));
    assert_eq!(desk.read("filed.pdf"), original);
}

#[test]
fn a_copy_replaces_neither_an_input_nor_another_copy() {
    let desk = desk();
    let original = desk.read("filed.pdf");
    desk.write("other/filed.pdf", &original);
    desk.write("filed.annotated.pdf", &original);
    desk.run("check filed.pdf other filed.annotated.pdf --annotate .");
    assert_eq!(desk.read("filed.annotated.pdf"), original);
    for copy in ["filed.annotated-2.pdf", "filed.annotated-3.pdf", "filed.annotated.annotated.pdf"] {
        assert_eq!(comments(&desk.read(copy)).len(), 2, "{copy}");
    }
}
