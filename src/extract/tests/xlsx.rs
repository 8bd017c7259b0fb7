use super::{outline, place_of, read, relationships, zipped};

const STYLES: &str = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0000"/></numFmts>
    <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="9"/></cellXfs></styleSheet>"#;

const STRINGS: &str =
    r#"<sst><si><r><t>mW/cm</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>2</t></r></si></sst>"#;

fn xlsx(sheet: &str) -> Vec<u8> {
    let links =
        [("worksheet", "1.xml"), ("worksheet", "2.xml"), ("styles", "styles.xml"), ("sharedStrings", "strings.xml")];
    let sheets = r#"<sheet name="MPE 1" r:id="1.xml"/><sheet name="Old" state="hidden" r:id="2.xml"/>"#;
    zipped(&[
        ("_rels/.rels", &relationships(&[("officeDocument", "xl/workbook.xml")])),
        ("xl/_rels/workbook.xml.rels", &relationships(&links)),
        ("xl/workbook.xml", &format!("<workbook><sheets>{sheets}</sheets></workbook>")),
        ("xl/1.xml", &format!("<worksheet>{sheet}</worksheet>")),
        ("xl/2.xml", &format!("<worksheet>{}</worksheet>", data(&["superseded"]))),
        ("xl/styles.xml", STYLES),
        ("xl/strings.xml", STRINGS),
    ])
}

/// Rows of text cells, parted by bars.
fn data(rows: &[&str]) -> String {
    let cell = |text: &str| format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#);
    let row = |row: &&str| format!("<row>{}</row>", row.split('|').map(cell).collect::<String>());
    format!("<sheetData>{}</sheetData>", rows.iter().map(row).collect::<String>())
}

#[test]
fn numbers_are_as_displayed_and_what_is_hidden_is_left_out() {
    let file = xlsx(
        r#"<cols><col min="29" max="29" hidden="1"/></cols><sheetData>
        <row r="3"><c r="AA3" t="s"><v>0</v></c><c r="AB3" t="str"><v>Duty</v></c></row>
        <row r="4"><c r="AA4" s="1"><f>X</f><v>1.17432E-2</v></c><c r="AB4" s="2"><v>0.5</v></c><c r="AC4"><v>7</v></c></row>
        <row r="5" hidden="1"><c r="AA5"><v>8</v></c></row></sheetData>"#,
    );
    assert_eq!(outline(&file), ["|mW/cm^2|Duty|", "|0.0117|50%|"]);
    assert_eq!(place_of("50%", &file).to_string(), "'MPE 1'!AB4");
}

#[test]
fn merged_cells_keep_their_spans() {
    let merges = r#"<mergeCells><mergeCell ref="A1:C1"/><mergeCell ref="A2:A3"/><mergeCell ref="B2:C2"/></mergeCells>"#;
    let file = xlsx(&(data(&["Title", "Mode|Power", "|dBm|mW", "BLE|3|2.0"]) + merges));
    assert_eq!(outline(file), ["Title", "|Mode|Power|<|", "|↑|dBm|mW|", "|BLE|3|2.0|"]);
}

#[test]
fn regions_of_a_sheet_are_blocks_of_their_own() {
    let rows = ["Gain:|2 dBi", "", "MHz|dBm||Radio|mW", "2402|3||BLE|2.0", "", "Limit|Result", "3.0|0.63"];
    let file = xlsx(&data(&rows));
    let expected = ["Gain:\t2 dBi", "|MHz|dBm|", "|2402|3|", "|Radio|mW|", "|BLE|2.0|", "|Limit|Result|", "|3.0|0.63|"];
    assert_eq!(outline(&file), expected);
    assert_eq!(read(&file).blocks.len(), 4);
}

#[test]
fn a_formula_without_its_result_is_a_gap() {
    let document = read(xlsx(r#"<sheetData><row><c r="B1"><f>A1*2</f><v/></c></row></sheetData>"#));
    assert_eq!(document.gaps[0].place.to_string(), "'MPE 1'!B1");
}
