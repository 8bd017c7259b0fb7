use super::{body, docx, outline, paragraph, place_of, styled};

const TABLE: [&str; 3] = ["|Mode|MHz|dBm|mW|", "|BLE|2402|3.0|2.00|", "||2480|0.0|1.00|"];

/// The cells of [`TABLE`], column by column, with their places in points.
fn scattered() -> impl Iterator<Item = (usize, usize, &'static str)> {
    let cell = |col: usize, row: usize| (70 + 90 * col, 100 + 15 * row, TABLE[row].split('|').nth(col + 1).unwrap());
    (0..4).flat_map(move |col| (0..3).map(move |row| cell(col, row))).filter(|(.., text)| !text.is_empty())
}

fn frame((x, y, text): (usize, usize, &str)) -> String {
    styled(&format!(r#"<w:framePr w:w="1200" w:vAnchor="page" w:x="{x}pt" w:y="{y}pt"/>"#), text)
}

#[test]
fn tabs_count_the_columns_or_only_line_them_up() {
    let typed = |rows: &[&str]| body(&rows.iter().map(|row| paragraph(row)).collect::<String>());
    assert_eq!(typed(&["Mode\tMHz\tdBm\tmW", "BLE\t2402\t3.0\t2.00", "\t2480\t0.0\t1.00"]), TABLE);
    assert_eq!(typed(&["Mode\tMHz\tdBm\tmW", "", "BLE\t\t2402\t3.0\t\t2.00"]), TABLE[..2]);
    assert_eq!(typed(&["Mode\tMHz\tdBm\tmW\nBLE\t2402\t3.0\t2.00"]), TABLE[..2]);
    assert_eq!(typed(&["Power:\t3 dBm", "Gain:\t2 dBi"]), ["Power:\t3 dBm", "Gain:\t2 dBi"]);
}

#[test]
fn rows_with_stops_of_their_own_are_laid_out_by_those() {
    let row = |indent: u32, stops: &[u32], text| {
        let stops: String = stops.iter().map(|x| format!(r#"<w:tab w:val="left" w:pos="{x}"/>"#)).collect();
        styled(&format!(r#"<w:tabs>{stops}</w:tabs><w:ind w:left="{indent}"/>"#), text)
    };
    let rows = [
        row(100, &[2000, 4010, 6050], "Mode\tMHz\tdBm\tmW"),
        row(140, &[1980, 4040, 6000], "BLE\t2402\t3.0\t2.00"),
        row(1980, &[4040, 6000], "2480\t0.0\t1.00"),
    ];
    assert_eq!(body(&rows.concat()), TABLE);
    assert_eq!(place_of("1.00", docx(&rows.concat())).to_string(), "paragraph 3");
}

#[test]
fn frames_are_read_by_their_places_and_not_in_their_order() {
    let page: String = scattered().map(frame).collect();
    assert_eq!(body(&page), TABLE);
    assert_eq!(place_of("2480", docx(&page)).to_string(), "paragraph 5");
    assert_eq!(body(&format!(r#"{page}<w:p><w:r><w:br w:type="page"/></w:r></w:p>{page}"#)), [TABLE, TABLE].concat());
}

#[test]
fn so_are_text_boxes() {
    let text_box = |(x, y, text): (usize, usize, &str)| {
        let offset = |axis, points| {
            format!(r#"<wp:{axis} relativeFrom="page"><wp:posOffset>{}</wp:posOffset></wp:{axis}>"#, points * 12_700)
        };
        let anchor = offset("positionH", x) + &offset("positionV", y);
        format!(
            "<w:r><w:drawing><wp:anchor>{anchor}<w:txbxContent>{}</w:txbxContent></wp:anchor></w:drawing></w:r>",
            paragraph(text)
        )
    };
    assert_eq!(body(&format!("<w:p>{}</w:p>", scattered().map(text_box).collect::<String>())), TABLE);
}

#[test]
fn pages_whose_frames_lie_over_each_other_are_read_in_turn() {
    let page: String = scattered().chain([(70, 700, "End")]).map(frame).collect();
    assert_eq!(body(&page.repeat(2)), [&TABLE[..], &["End"]].concat().repeat(2));
}

#[test]
fn a_text_file_that_was_saved_as_a_document_reads_as_it_did() {
    let source = "# Result\n\nThe power is\n2.00 mW at $\\sqrt{2}$.\n\n         Power   Power\nMHz      (dBm)   (mW)\n\
                  2402     3.0     2.00\n2480     0.0     1.00\n\n| f | P |\n|---|---|\n| 1 | 2 |\n";
    let file = docx(&source.lines().map(|line| styled(r#"<w:pStyle w:val="Pre"/>"#, line)).collect::<String>());
    assert_eq!(outline(&file), outline(source));
    assert!(outline(&file).contains(&"|2480|0.0|1.00|".to_owned()));
    assert_eq!(place_of("2480", &file).to_string(), "paragraph 7");
}
