mod drawings;
mod fields;
mod layout;

use super::{gaps, outline, place_of, relationships, zipped_with};

const STYLES: &str = r#"<w:styles>
    <w:style w:styleId="1"><w:name w:val="heading 1"/></w:style>
    <w:style w:styleId="Hint"><w:rPr><w:vanish/></w:rPr></w:style>
    <w:style w:styleId="Old"><w:basedOn w:val="Hint"/></w:style>
    <w:style w:styleId="Loop"><w:basedOn w:val="Loop"/></w:style>
    <w:style w:styleId="Pre"><w:rPr><w:rFonts w:ascii="Liberation Mono"/></w:rPr></w:style></w:styles>"#;

pub fn docx(body: &str) -> Vec<u8> {
    docx_with(body, &[])
}

/// Each further part has a kind, a name that is also its ID, and its content.
fn docx_with(body: &str, parts: &[(&str, &str, &[u8])]) -> Vec<u8> {
    let links: Vec<_> = parts.iter().map(|&(kind, name, _)| (kind, name)).chain([("styles", "/word/s.xml")]).collect();
    let own: [(_, &str); 4] = [
        ("_rels/.rels", &relationships(&[("officeDocument", "document.xml")])),
        ("_rels/document.xml.rels", &relationships(&links)),
        ("document.xml", &format!("<w:document><w:body>{body}</w:body></w:document>")),
        ("word/s.xml", STYLES),
    ];
    zipped_with(&own, &Vec::from_iter(parts.iter().map(|&(_, name, content)| (name, content))))
}

fn body(xml: &str) -> Vec<String> {
    outline(docx(xml))
}

fn styled(properties: &str, text: &str) -> String {
    format!("<w:p><w:pPr>{properties}</w:pPr>{}</w:p>", run("", text))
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
fn headings_and_paragraphs_have_their_places() {
    let heading = format!(r#"<w:p><w:pPr><w:pStyle w:val="1"/></w:pPr>{}</w:p>"#, run("", "Result"));
    let file = docx(&format!("{heading}<w:p/>{}", paragraph("0.63 &lt; 3")));
    assert_eq!(outline(&file), ["# Result", "0.63 < 3"]);
    assert_eq!(place_of("0.63", &file).to_string(), "paragraph 2");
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
fn equations_are_plain_math() {
    let math = |text: &str| format!("<m:r><m:t>{text}</m:t></m:r>");
    let square =
        format!("<m:sSup><m:e><m:d><m:e>{}</m:e></m:d></m:e><m:sup>{}</m:sup></m:sSup>", math("E∙d"), math("2"));
    let fraction = format!("<m:f><m:fPr/><m:num>{square}</m:num><m:den>{}</m:den></m:f>", math("30"));
    let root = format!("<m:rad><m:deg/><m:e>{}</m:e></m:rad>", math("f"));
    assert_eq!(body(&format!("<w:p><m:oMath>{fraction}{}{root}</m:oMath></w:p>", math("="))), ["((E×d)^2)/(30)=√(f)"]);
}

#[test]
fn text_that_a_style_hides_is_left_out_and_its_figures_are_a_gap() {
    let old = r#"<w:pStyle w:val="Old"/>"#;
    let unhidden = format!("<w:p><w:pPr>{old}</w:pPr>{}</w:p>", run(r#"<w:vanish w:val="0"/>"#, "3 mW"));
    let hint = format!("<w:p>{}</w:p>", run(r#"<w:rStyle w:val="Hint"/>"#, "Fill in the power"));
    let xml = [styled(r#"<w:pStyle w:val="Loop"/>"#, "1 mW"), styled(old, "2 mW"), unhidden].concat();
    assert_eq!(
        (body(&xml), gaps(docx(&xml))),
        (vec!["1 mW".into(), "3 mW".into()], vec!["Hidden at paragraph 2".into()])
    );
    assert_eq!((body(&hint), gaps(docx(&hint))), (vec![], vec![]));
}

#[test]
fn only_the_headers_that_print_are_read_and_each_once() {
    let read = |first_section: &str, settings: &str| {
        let names = ["default", "first", "even"];
        let named = names.map(|page| format!(r#"<w:headerReference w:type="{page}" r:id="{page}"/>"#)).concat();
        let xml = styled(&format!("<w:sectPr>{named}{first_section}</w:sectPr>"), "Body")
            + r#"<w:sectPr><w:headerReference w:type="default" r:id="copy"/></w:sectPr>"#;
        let [default, first, even, orphan] =
            ["Usual", "Cover", "Left", "Orphan"].map(|text| format!("<w:hdr>{}</w:hdr>", paragraph(text)));
        let settings = format!("<w:settings>{settings}</w:settings>");
        let headers =
            [("orphan", &orphan), ("even", &even), ("default", &default), ("copy", &default), ("first", &first)];
        let parts = headers.map(|(name, part)| ("header", name, part.as_bytes()));
        outline(docx_with(&xml, &[&parts[..], &[("settings", "settings", settings.as_bytes())]].concat()))
    };
    assert_eq!(read("", ""), ["Usual", "Body"]);
    assert_eq!(read("<w:titlePg/>", ""), ["Cover", "Usual", "Body"]);
    assert_eq!(read(r#"<w:titlePg w:val="0"/>"#, "<w:evenAndOddHeaders/>"), ["Usual", "Left", "Body"]);
}

#[test]
fn a_footnote_prints_only_with_its_mark() {
    let note = |id, text| format!(r#"<w:footnote w:id="{id}">{}</w:footnote>"#, paragraph(text));
    let notes = format!("<w:footnotes>{}{}</w:footnotes>", note(1, "At 20 cm"), note(2, "At 5 mm"));
    let mark = |id| format!(r#"<w:r><w:footnoteReference w:id="{id}"/></w:r>"#);
    let file = docx_with(
        &format!("<w:p>{}<w:del>{}</w:del></w:p>", mark(1), mark(2)),
        &[("footnotes", "n", notes.as_bytes())],
    );
    assert_eq!((outline(&file), place_of("20", &file).to_string()), (vec!["At 20 cm".into()], "footnotes".into()));
}
