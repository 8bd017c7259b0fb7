use super::*;

const XS: [f32; 4] = [100.0, 200.0, 300.0, 400.0];
const SMALL_TABLE: &str = "|Mode|MHz|dBm\n|BLE|2402|1.5";

fn with_small_table(page: Page, top: f32) -> Page {
    let page = page.grid(&XS, &[top, top + 20.0, top + 40.0]);
    page.row(&XS, top + 14.0, &["Mode", "MHz", "dBm"]).row(&XS, top + 34.0, &["BLE", "2402", "1.5"])
}

#[test]
fn merged_cells_span_and_wrapped_text_keeps_its_lines() {
    let page = page()
        .grid(&[100.0, 200.0, 400.0], &[200.0, 240.0, 260.0])
        .line(200.0, 220.0, 400.0, 220.0)
        .line(300.0, 220.0, 300.0, 260.0)
        .row(&XS, 214.0, &["Test", "Power"])
        .text(104.0, 226.0, "mode")
        .row(&XS[1..], 234.0, &["dBm", "mW"])
        .row(&XS, 254.0, &["BLE", "", "1.4"]);
    assert_eq!(blocks(page), ["|Test~mode<2x1>|Power<1x2>\n|dBm|mW\n|BLE||1.4"]);
}

#[test]
fn double_borders_and_open_sides_add_no_cells() {
    let open = [200.0, 204.0, 224.0, 244.0].into_iter().fold(page(), |page, y| page.line(100.0, y, 400.0, y));
    let page = [196.0, 200.0, 300.0].into_iter().fold(open, |page, x| page.line(x, 200.0, x, 244.0));
    assert_eq!(
        blocks(page.row(&XS, 218.0, &["Mode", "MHz", "dBm"]).row(&XS, 238.0, &["BLE", "2402", "1.5"])),
        [SMALL_TABLE]
    );
}

#[test]
fn a_table_is_read_in_any_direction() {
    for rotation in [0, 90, 180, 270] {
        assert_eq!(blocks(with_small_table(page(), 200.0).with("Rotate", rotation)), [SMALL_TABLE], "{rotation}");
    }
}

#[test]
fn an_upright_heading_stays_in_its_cell() {
    let page =
        page().grid(&XS[..3], &[200.0, 260.0, 280.0]).raw("BT /Courier 10 Tf 0 1 -1 0 250 545 Tm (Gain dBi) Tj ET");
    assert_eq!(
        blocks(page.text(104.0, 230.0, "Antenna").row(&XS, 274.0, &["Dipole", "2.15"])),
        ["|Antenna|Gain dBi\n|Dipole|2.15"]
    );
}

#[test]
fn a_frame_is_no_table() {
    let framed = page().grid(&[20.0, 580.0], &[20.0, 780.0]).text(100.0, 180.0, "Results follow.");
    assert_eq!(blocks(with_small_table(framed, 200.0)), ["Results follow.", SMALL_TABLE]);
}

#[test]
fn a_title_block_keeps_out_of_the_body_that_it_frames() {
    let framed = page().grid(&[20.0, 580.0], &[20.0, 50.0, 780.0]).line(300.0, 20.0, 300.0, 50.0);
    let page = framed.row(&[20.0, 300.0], 40.0, &["Lab", "Report 7"]).text(100.0, 180.0, "Results follow.");
    assert_eq!(blocks(with_small_table(page, 200.0)), ["|Lab|Report 7", "Results follow.", SMALL_TABLE]);
}

#[test]
fn a_running_header_stays_a_paragraph_and_a_repeated_heading_stays_in_its_table() {
    let numbered = |number| {
        let header = page().grid(&XS[..3], &[20.0, 40.0]).row(&XS, 34.0, &["ID 2ZZZZ-1", number]);
        with_small_table(header, 95.0)
    };
    let document = read(&[numbered("Page 1"), numbered("Page 2")]);
    assert_eq!(outline(&document), ["ID 2ZZZZ-1\tPage 1", SMALL_TABLE, "ID 2ZZZZ-1\tPage 2", SMALL_TABLE]);
}

#[test]
fn figures_stacked_in_one_ruled_row_become_rows() {
    let page = page().grid(&XS, &[200.0, 220.0, 264.0]).row(&XS, 214.0, &["Mode", "MHz", "dBm"]);
    let page = page.row(&XS, 233.0, &["", "2402", "1.5"]).row(&XS, 245.0, &["BLE", "2440", "2.0"]);
    assert_eq!(
        blocks(page.row(&XS, 257.0, &["", "2480", "0.5"])),
        ["|Mode|MHz|dBm\n|BLE<3x1>|2402|1.5\n|2440|2.0\n|2480|0.5"]
    );
}

#[test]
fn one_value_in_two_units_stays_one_cell() {
    let page = page().grid(&XS, &[200.0, 230.0]).row(&XS, 212.0, &["BLE", "2402-", "2.35"]);
    assert_eq!(blocks(page.row(&XS, 224.0, &["", "2480", "(3.71dBi)"])), ["|BLE|2402-~2480|2.35~(3.71dBi)"]);
}

#[test]
fn a_row_without_its_verticals_takes_the_columns_of_the_others() {
    let page = page().grid(&[100.0, 400.0], &[200.0, 220.0]).grid(&XS, &[220.0, 240.0]);
    assert_eq!(
        blocks(page.row(&XS, 214.0, &["Mode", "MHz", "dBm"]).row(&XS, 234.0, &["BLE", "2402", "1.5"])),
        [SMALL_TABLE]
    );
}

#[test]
fn a_boxed_heading_keeps_its_unruled_rows() {
    let page = page().grid(&XS, &[200.0, 220.0]).row(&XS, 214.0, &["Mode", "MHz", "dBm"]);
    assert_eq!(blocks(page.row(&XS, 234.0, &["BLE", "2402", "1.5"])), [SMALL_TABLE]);
}

#[test]
fn aligned_figures_are_a_table_without_any_ruling() {
    let page = page()
        .text(104.0, 180.0, "The powers were measured at the antenna port.")
        .row(&XS, 200.0, &["Mode", "Frequency", "Power"])
        .row(&XS, 212.0, &["", "(MHz)", "(dBm)"])
        .row(&XS, 226.0, &["Wide channel", "2 437", "13 +/- 1"])
        .row(&XS, 238.0, &["(two chains)"])
        .row(&XS, 250.0, &["BLE", "2402", "-1.5"])
        .text(104.0, 270.0, "Both are below the limit of the rule.");
    let table = "|Mode|Frequency~(MHz)|Power~(dBm)\n|Wide channel~(two chains)|2 437|13 +/- 1\n|BLE|2402|-1.5";
    assert_eq!(
        blocks(page),
        ["The powers were measured at the antenna port.", table, "Both are below the limit of the rule."]
    );
}

#[test]
fn a_short_rule_shows_what_a_heading_spans() {
    let ruled = [190.0, 222.0, 240.0].into_iter().fold(page(), |page, y| page.line(100.0, y, 340.0, y));
    let page = ruled.text(104.0, 185.0, "Table 1").text(250.0, 202.0, "Power").line(200.0, 206.0, 340.0, 206.0);
    let page = page.row(&XS, 217.0, &["Mode", "dBm", "mW"]).row(&XS, 234.0, &["BLE", "1.5", "1.41"]);
    assert_eq!(blocks(page), ["Table 1", "|Mode<2x1>|Power<1x2>\n|dBm|mW\n|BLE|1.5|1.41"]);
}

#[test]
fn a_ruling_or_bold_type_parts_a_label_from_the_row_above() {
    let rows = |page: Page| {
        let page = page.row(&XS, 200.0, &["Mode", "MHz", "dBm"]).row(&XS, 212.0, &["Wide channel", "2437", "9.0"]);
        blocks(page.row(&XS, 236.0, &["GFSK", "2402", "1.5"]).row(&XS, 248.0, &["QPSK", "2402", "2.5"]))
    };
    let table = "|Mode|MHz|dBm\n|Wide channel|2437|9.0\n|Bluetooth\n|GFSK|2402|1.5\n|QPSK|2402|2.5";
    assert_eq!(rows(page().styled("Courier-Bold", 10.0, 104.0, 224.0, "Bluetooth")), [table]);
    let ruled = page().line(100.0, 215.0, 340.0, 215.0).line(100.0, 227.0, 340.0, 227.0);
    assert_eq!(rows(ruled.text(104.0, 224.0, "Bluetooth")), [table]);
}

#[test]
fn loosely_set_prose_is_no_table() {
    let xs = [50.0, 89.0, 128.0, 167.0, 206.0];
    let page = page().row(&xs, 200.0, &["Every", "Radio", "Under", "Title", "Forty"]);
    let page = page.row(&xs, 212.0, &["Meets", "44749", "under", "2.109", "today"]);
    assert_eq!(blocks(page), ["Every Radio Under Title Forty\nMeets 44749 under 2.109 today"]);
}

#[test]
fn a_list_of_contents_is_no_table() {
    let entry = |page: Page, y, number, title| page.row(&XS, y, &[number, title, "........ 3"]);
    let page = entry(entry(entry(page(), 200.0, "1", "Scope"), 212.0, "2", "Limits"), 224.0, "3", "Result");
    assert!(blocks(page).iter().all(|block| !block.starts_with('|')));
}

#[test]
fn a_list_of_labels_and_values_is_no_table() {
    let page = page().row(&XS, 200.0, &["Power", "12.5", "dBm"]).row(&XS, 212.0, &["Gain", "2", "dBi"]);
    assert_eq!(
        blocks(page.row(&XS, 224.0, &["Distance", "20", "cm"])),
        ["Power\t12.5\tdBm\nGain\t2\tdBi\nDistance\t20\tcm"]
    );
}

#[test]
fn tables_are_built_only_on_pages_that_matter_and_those_after_them() {
    let pages =
        ["other", "wanted", "other", "other"].map(|word| with_small_table(page().text(100.0, 160.0, word), 200.0));
    let settings = Settings { page_matters: Some(&|text: &str| text.contains("wanted")), ..Settings::default() };
    let outline = outline(&crate::extract::pdf::read(&save(file(&pages)), &settings).unwrap());
    assert_eq!(outline.iter().filter(|block| *block == SMALL_TABLE).count(), 2);
    assert_eq!(outline[..5], ["other", "Mode\tMHz\tdBm", "BLE\t2402\t1.5", "wanted", SMALL_TABLE]);
}
