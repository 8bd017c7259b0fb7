//! The calls, without a browser. web/test drives the page itself.

use serde_json::{Value, json};

use super::{Parts, answer};

const PDF: &[u8] = include_bytes!("../../corpus/faulty/kdb-a-table.libreoffice.pdf");
const DOCX: &[u8] = include_bytes!("../../corpus/faulty/kdb-a-table.docx");

fn call(request: Value, contents: &[&[u8]]) -> (Value, Parts) {
    let call = [request.to_string().into_bytes()].into_iter().chain(contents.iter().map(|content| content.to_vec()));
    let mut parts = answer(call.collect()).unwrap();
    (serde_json::from_slice(&parts.remove(0)).unwrap(), parts)
}

fn read(name: &str, role: &str, bytes: &[u8]) -> Vec<u8> {
    call(json!({"read": {"file": {"name": name}, "role": role}}), &[bytes]).1.remove(0)
}

#[test]
fn only_a_pdf_is_offered_marked() {
    let results = [read("a.pdf", "report", PDF), read("b.docx", "report", DOCX)].concat();
    let (survey, _) = call(json!({"survey": null}), &[&results]);
    assert_eq!((&survey["shown"], &survey["marked"]), (&json!(["a.pdf", "b.docx"]), &json!(["a.pdf"])));
}

#[test]
fn copies_of_namesakes_come_in_one_zip_without_their_folders() {
    let names = ["f/../a.pdf", "f/b/a.pdf"];
    let readings = names.map(|name| read(name, "document", PDF));
    let (_, filing) = call(json!({"join": {"name": "f"}}), &[&readings[0], &readings[1]]);
    let (_, zip) = call(json!({"mark": {"files": names.map(|name| json!({"name": name}))}}), &[&filing[0], PDF, PDF]);
    let (entries, _) = call(json!({"unpack": {"name": "z"}}), &[&zip[0]]);
    assert_eq!([&entries[0]["name"], &entries[1]["name"]], ["z/a.annotated-2.pdf", "z/a.annotated.pdf"]);
}

#[test]
fn an_office_file_is_not_unpacked() {
    assert_eq!(call(json!({"unpack": {"name": "a.zip"}}), &[DOCX]), (Value::Null, Vec::new()));
}
