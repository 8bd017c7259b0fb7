use super::{outline, place_of, relationships, zipped};

pub fn docx(body: &str) -> Vec<u8> {
    zipped(&[
        ("_rels/.rels", &relationships(&[("officeDocument", "word/document.xml")])),
        ("word/_rels/document.xml.rels", &relationships(&[("styles", "styles.xml"), ("header", "/word/header1.xml")])),
        ("word/document.xml", &format!("<w:document><w:body>{body}</w:body></w:document>")),
        ("word/styles.xml", r#"<w:styles><w:style w:styleId="1"><w:name w:val="heading 1"/></w:style></w:styles>"#),
        ("word/header1.xml", &format!("<w:hdr>{}</w:hdr>", paragraph("Report 7"))),
    ])
}

/// The outline without the header.
fn body(xml: &str) -> Vec<String> {
    outline(docx(xml)).split_off(1)
}

fn run(properties: &str, text: &str) -> String {
    format!("<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>")
}

fn paragraph(text: &str) -> String {
    format!("<w:p>{}</w:p>", run("", text))
}

fn cell(properties: &str, text: &str) -> String {
    format!("<w:tc><w:tcPr>{properties}</w:tcPr>{}</w:tc>", paragraph(text))
}

#[test]
fn headers_headings_and_paragraphs_have_their_places() {
    let heading = format!(r#"<w:p><w:pPr><w:pStyle w:val="1"/></w:pPr>{}</w:p>"#, run("", "Result"));
    let file = docx(&format!("{heading}<w:p/>{}", paragraph("0.63 &lt; 3")));
    assert_eq!(outline(&file), ["Report 7", "# Result", "0.63 < 3"]);
    assert_eq!(["7", "0.63"].map(|figure| place_of(figure, &file).to_string()), ["header", "paragraph 2"]);
}

#[test]
fn scripts_and_symbols() {
    let raised = r#"<w:vertAlign w:val="superscript"/>"#;
    let shifted = r#"<w:position w:val="7"/><w:sz w:val="16"/>"#;
    let pi = r#"<w:r><w:sym w:font="Symbol" w:char="F070"/></w:r>"#;
    let runs = [
        &run("", "10"),
        &run(raised, "3"),
        &run(raised, "/10"),
        &run("", " / 4"),
        pi,
        &run("", "R"),
        &run(shifted, "2"),
    ];
    assert_eq!(body(&format!("<w:p>{}</w:p>", runs.concat())), ["10^(3/10) / 4πR^2"]);
}

#[test]
fn tracked_changes_are_accepted_and_hidden_text_left_out() {
    let first = format!(
        "<w:p><w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{}<w:del><w:r><w:delText>9</w:delText></w:r></w:del></w:p>",
        run("", "1.")
    );
    let (moved, hidden) = (run("", "8"), run("<w:vanish/>", "7"));
    let second = format!("<w:p><w:moveFrom>{moved}</w:moveFrom><w:ins>{}</w:ins>{hidden}</w:p>", run("", "26 mW"));
    assert_eq!(body(&(first + &second)), ["1.26 mW"]);
}

#[test]
fn merged_cells_and_a_deleted_row() {
    let rows = [
        cell(r#"<w:vMerge w:val="restart"/>"#, "Mode") + &cell(r#"<w:gridSpan w:val="2"/>"#, "Power"),
        cell("<w:vMerge/>", "") + &cell("", "dBm") + &cell("", "mW"),
        "<w:trPr><w:del/></w:trPr>".to_owned() + &cell("", "old"),
        r#"<w:trPr><w:gridBefore w:val="1"/></w:trPr>"#.to_owned() + &cell("", "3") + &cell("", "2.0"),
    ];
    let table = format!("<w:tbl><w:tr>{}</w:tr></w:tbl>", rows.join("</w:tr><w:tr>"));
    assert_eq!(body(&table), ["|Mode|Power|<|", "|↑|dBm|mW|", "||3|2.0|"]);
    assert_eq!(place_of("mW", docx(&table)).to_string(), "table 1, row 2, column 3");
}

#[test]
fn a_table_may_be_typed_with_tabs() {
    assert_eq!(body(&(paragraph("MHz\tdBm\tmW") + &paragraph("2402\t3\t2.0"))), ["|MHz|dBm|mW|", "|2402|3|2.0|"]);
}

#[test]
fn equations_are_plain_math() {
    let math = |text: &str| format!("<m:r><m:t>{text}</m:t></m:r>");
    let square =
        format!("<m:sSup><m:e><m:d><m:e>{}</m:e></m:d></m:e><m:sup>{}</m:sup></m:sSup>", math("E∙d"), math("2"));
    let fraction = format!("<m:f><m:fPr/><m:num>{square}</m:num><m:den>{}</m:den></m:f>", math("30"));
    let root = format!("<m:rad><m:deg/><m:e>{}</m:e></m:rad>", math("f"));
    assert_eq!(body(&format!("<w:p><m:oMath>{fraction}{}{root}</m:oMath></w:p>", math("="))), ["((E×d)^2)/(30)=√(f)"]);
}

#[test]
fn a_text_box_is_read_once_and_a_drawing_is_a_picture() {
    let text_box = format!("<w:drawing><w:txbxContent>{}</w:txbxContent></w:drawing>", paragraph("5 mm"));
    let both = format!("<mc:Choice>{text_box}</mc:Choice><mc:Fallback>{text_box}</mc:Fallback>");
    let picture = r#"<w:drawing><wp:inline><wp:extent cx="900000" cy="400000"/></wp:inline></w:drawing>"#;
    let xml = format!(
        "<w:p><w:r><mc:AlternateContent>{both}</mc:AlternateContent></w:r></w:p><w:p><w:r>{picture}</w:r></w:p>"
    );
    assert_eq!(body(&xml), ["5 mm", "picture at paragraph 1"]);
}
