use super::{body, cell, docx, docx_with, gaps, outline, paragraph, place_of};
use crate::extract::tests::xlsx::{data, xlsx_with};

/// A run with a drawing of so many points.
fn drawing(width: u32, height: u32, content: &str) -> String {
    let extent = format!(r#"<wp:extent cx="{}" cy="{}"/>"#, width * 12_700, height * 12_700);
    format!("<w:r><w:drawing><wp:inline>{extent}{content}</wp:inline></w:drawing></w:r>")
}

fn picture(width: u32, height: u32) -> String {
    format!("<w:p>{}</w:p>", drawing(width, height, "<a:blip/>"))
}

fn object(attributes: &str) -> String {
    let shape = r#"<v:shape style="width:300pt;height:60pt"><v:imagedata/></v:shape>"#;
    paragraph("Results")
        + &format!(r#"<w:p><w:r><w:object>{shape}<o:OLEObject {attributes} r:id="e"/></w:object></w:r></w:p>"#)
}

#[test]
fn a_text_box_is_read_once_and_a_picture_beside_it_is_kept() {
    let text_box = format!("<w:drawing><w:txbxContent>{}</w:txbxContent><a:blip/></w:drawing>", paragraph("5 mm"));
    let both = format!("<mc:Choice>{text_box}</mc:Choice><mc:Fallback>{text_box}</mc:Fallback>");
    let xml = format!("<w:p><w:r><mc:AlternateContent>{both}</mc:AlternateContent></w:r></w:p>");
    assert_eq!(body(&xml), ["5 mm", "picture at paragraph 1"]);
}

#[test]
fn letterheads_signatures_and_shapes_are_no_pictures() {
    let rule = format!("<w:p>{}</w:p>", drawing(400, 40, "<wps:wsp/>"));
    let xml = [picture(450, 70), paragraph("Results"), picture(450, 70), paragraph("Signed"), picture(110, 40), rule];
    assert_eq!(body(&xml.concat()), ["Results", "picture at paragraph 1", "Signed"]);
}

#[test]
fn a_small_picture_in_a_row_of_figures_may_be_a_result() {
    let row = |text| format!("<w:tbl><w:tr>{}<w:tc>{}</w:tc></w:tr></w:tbl>", cell("", text), picture(60, 30));
    assert_eq!(body(&row("2437")), ["|2437|", "picture at table 1, row 1, column 2"]);
    assert_eq!(body(&row("Approved by")), ["Approved by"]);
}

#[test]
fn an_embedded_workbook_gives_the_cells_that_it_shows() {
    let workbook = xlsx_with(&data(&["MHz|mW|scratch", "2402|2.0|7"]), r#"<oleSize ref="A1:B2"/>"#, "");
    let file = docx_with(&object(r#"ProgID="Excel.Sheet.12""#), &[("package", "e", &workbook)]);
    assert_eq!(outline(&file), ["Results", "|MHz|mW|", "|2402|2.0|"]);
    assert_eq!(place_of("2.0", &file).to_string(), "object in paragraph 1, 'MPE 1'!B2");
    assert_eq!(gaps(&file)[0], "Hidden at object in paragraph 1, 'MPE 1'!C1");
}

#[test]
fn an_object_that_cannot_be_read_is_a_gap_and_costs_nothing_else() {
    let legacy = docx_with(&object(r#"ProgID="Excel.Sheet.8""#), &[("oleObject", "e", b"\xd0\xcf\x11\xe0")]);
    let broken = docx_with(&object(r#"ProgID="Excel.Sheet.12""#), &[("package", "e", b"PK\x03\x04")]);
    for file in [legacy, broken, docx(&object(r#"Type="Link" ProgID="Excel.Sheet.12""#))] {
        assert_eq!((outline(&file), gaps(&file)), (vec!["Results".into()], vec!["Object at paragraph 1".into()]));
    }
    assert_eq!(gaps(docx(&object(r#"ProgID="Package" DrawAspect="Icon""#))), ["Hidden at paragraph 1"]);
    assert_eq!(body(&object(r#"ProgID="Equation.3""#)), ["Results", "picture at paragraph 1"]);
}

#[test]
fn documents_within_documents_are_followed_only_so_far() {
    let wrap = |inner: Vec<u8>, _| docx_with(&object(r#"ProgID="Word.Document.12""#), &[("package", "e", &inner)]);
    let nested = |depth| (0..depth).fold(docx(&paragraph("5 mm")), wrap);
    assert_eq!(outline(nested(2)), ["Results", "Results", "5 mm"]);
    assert!(gaps(nested(3))[0].starts_with("Object"));
}
