use super::{gaps, outline, place_of, read, relationships, zipped};

const STYLES: &str = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0000"/></numFmts>
    <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="9"/><xf numFmtId="14"/></cellXfs></styleSheet>"#;

const STRINGS: &str =
    r#"<sst><si><r><t>mW/cm</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>2</t></r></si></sst>"#;

fn xlsx(sheet: &str) -> Vec<u8> {
    xlsx_with(sheet, "", "")
}

/// `overlay` is both the sheet's drawing and its VML.
pub fn xlsx_with(sheet: &str, properties: &str, overlay: &str) -> Vec<u8> {
    let links =
        [("worksheet", "1.xml"), ("worksheet", "2.xml"), ("styles", "styles.xml"), ("sharedStrings", "strings.xml")];
    let sheets = r#"<sheet name="MPE 1" r:id="1.xml"/><sheet name="Old" state="hidden" r:id="2.xml"/>"#;
    zipped(&[
        ("_rels/.rels", &relationships(&[("officeDocument", "xl/workbook.xml")])),
        ("xl/_rels/workbook.xml.rels", &relationships(&links)),
        ("xl/workbook.xml", &format!("<workbook><sheets>{sheets}</sheets>{properties}</workbook>")),
        ("xl/_rels/1.xml.rels", &relationships(&[("drawing", "over")])),
        ("xl/over", &format!("<xml>{overlay}</xml>")),
        ("xl/1.xml", &format!("<worksheet>{sheet}</worksheet>")),
        ("xl/2.xml", &format!("<worksheet>{}</worksheet>", data(&["superseded"]))),
        ("xl/styles.xml", STYLES),
        ("xl/strings.xml", STRINGS),
    ])
}

/// Rows of text cells, parted by bars.
pub fn data(rows: &[&str]) -> String {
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
    assert_eq!(gaps(&file), ["Hidden at 'MPE 1'!AC4", "Hidden at Old!A1"]);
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

#[test]
fn zeros_that_only_stand_in_for_results_are_a_gap() {
    let sheet = r#"<sheetData><row><c r="B1"><f>A1*2</f><v>0</v></c></row></sheetData>"#;
    let file = xlsx_with(sheet, r#"<calcPr fullCalcOnLoad="1"/>"#, "");
    assert_eq!((outline(&file), &*gaps(&file)[0]), (vec![], "Damage at 'MPE 1'!B1"));
    assert_eq!(outline(xlsx(sheet)), ["0"]);
}

#[test]
fn an_error_keeps_its_text_and_its_row_stays_in_the_table() {
    let error = |code: &str| format!(r#"<c t="e"><f>1/0</f><v>{code}</v></c>"#);
    let row =
        format!(r#"<row r="4"><c t="str"><v>LTE</v></c>{}{}</row></sheetData>"#, error("#REF!"), error("#DIV/0!"));
    let file = xlsx(&data(&["Mode|mW|Ratio", "BLE|2.0|0.1"]).replace("</sheetData>", &row));
    assert_eq!(outline(&file), ["|Mode|mW|Ratio|", "|BLE|2.0|0.1|", "|LTE|#REF!|#DIV/0!|"]);
    assert_eq!(place_of("#DIV/0!", &file).to_string(), "'MPE 1'!C4");
}

#[test]
fn a_cell_merged_from_a_hidden_row_or_column_shows_in_the_rest() {
    let rows = data(&["old|Mode|dBi|mW", "|b|9|4", "|g|1|2", "All|n||3"]).replacen(
        "</row><row>",
        r#"</row><row hidden="1">"#,
        1,
    );
    let merges = r#"<mergeCells><mergeCell ref="C2:C4"/><mergeCell ref="A4:B4"/></mergeCells>"#;
    let file = xlsx(&format!(r#"<cols><col min="1" max="1" width="0"/></cols>{rows}{merges}"#));
    assert_eq!(outline(&file), ["|Mode|dBi|mW|", "|g|9|2|", "|All|↑|3|"]);
    assert_eq!(place_of("9", &file).to_string(), "'MPE 1'!C2");
}

#[test]
fn dates_count_from_the_workbooks_own_epoch() {
    let sheet = r#"<sheetData><row><c s="3"><v>366</v></c></row></sheetData>"#;
    assert_eq!(outline(xlsx(sheet)), ["1900-12-31"]);
    assert_eq!(outline(xlsx_with(sheet, r#"<workbookPr date1904="1"/>"#, "")), ["1905-01-01"]);
}

#[test]
fn a_point_groups_thousands_only_in_text_that_has_decimal_commas() {
    let sheet =
        data(&["MHz|mW|dBi", "2.437|12,59"]).replace("</row></sheetData>", "<c><v>2.125</v></c></row></sheetData>");
    assert_eq!(outline(xlsx(&sheet))[1], "|2437|12,59|2.125|");
}

#[test]
fn check_boxes_stand_in_their_cells() {
    let control = |col, label: &str, state: &str| {
        let data =
            format!(r#"<x:ClientData ObjectType="Checkbox"><x:Anchor>{col}, 3, 0, 1</x:Anchor>{state}</x:ClientData>"#);
        format!("<v:shape><v:textbox><div>{label}</div></v:textbox>{data}</v:shape>")
    };
    let sheet = data(&["Use:|Portable"]) + r#"<legacyDrawing r:id="over"/>"#;
    let controls = control(1, "", "") + &control(2, "Mobile", "<x:Checked>1</x:Checked>");
    assert_eq!(outline(xlsx_with(&sheet, "", &controls)), ["Use:\t☐ Portable\t☒ Mobile"]);
}

#[test]
fn a_header_pictures_and_objects_do_not_vanish_but_a_logo_does() {
    let picture = |row, points: u32| {
        let size = format!(r#"<ext cx="{}" cy="762000"/>"#, points * 12_700);
        format!("<oneCellAnchor><from><col>1</col><row>{row}</row></from>{size}<pic/></oneCellAnchor>")
    };
    let margins = "<oddHeader>&amp;L&amp;&quot;Arial&quot;&amp;12R&amp;&amp;D&amp;RID: 2ZZZZ-1</oddHeader><evenHeader>Old</evenHeader>";
    let sheet =
        format!(r#"<headerFooter>{margins}</headerFooter><oleObjects><oleObject progId="Mathcad"/></oleObjects>"#);
    let file = xlsx_with(&sheet, "", &[picture(0, 400), picture(8, 400), picture(20, 120)].concat());
    assert_eq!(outline(&file), ["R&D\nID: 2ZZZZ-1", "picture at 'MPE 1'!B9"]);
    assert_eq!(gaps(&file)[0], "Object at 'MPE 1'!A1");
}
