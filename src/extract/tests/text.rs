use super::{outline, place_of};
use crate::document::Place;

#[test]
fn paragraphs_end_at_blank_lines_and_keep_wide_gaps() {
    let source = "## **Result**\n  Gain:     2 dBi\t(typical)\nso  it is.\n\u{c}\n- first\n• second";
    assert_eq!(outline(source), ["# Result", "Gain:\t2 dBi\t(typical)\nso it is.", "first\nsecond"]);
}

#[test]
fn emphasis_goes_and_times_stays() {
    assert_eq!(outline("**Pass** at *5 mm*, _always_ \\*"), ["Pass at 5 mm, always *"]);
    for sum in
        ["S = 30*P*G/(377*d**2)", "3.0 * 5 * 2", "2 *3* 4", "(100)* and *(900/f)", "10**(x/10) * R**2", "P_t G_t"]
    {
        assert_eq!(outline(sum), [sum]);
    }
}

#[test]
fn a_sign_before_a_figure_is_no_bullet() {
    assert_eq!(outline("- 2.3 dBm"), ["- 2.3 dBm"]);
}

#[test]
fn tags_entities_and_links_become_text() {
    let source = "10<sup>(96.7/20)</sup> cm<sup>2</sup> P<sub>t</sub> &lt; 3 <5 mm, [KDB](https://example.com) [a](b)";
    assert_eq!(outline(source), ["10^(96.7/20) cm^2 P_t < 3 <5 mm, KDB [a](b)"]);
}

#[test]
fn latex_becomes_plain_math() {
    let cases = [
        (r"$$\frac{1.26}{5} \cdot \sqrt{2.48} \leq 3.0$$", "(1.26)/(5) × √(2.48) ≤ 3.0"),
        (r"$P_{out} = 10^{a/b} \times 10^{-4} \text{ mW/cm}^{2}$", "P_out = 10^(a/b) × 10^-4 mW/cm^2"),
        (r"\[ \left( 4\pi R^2 \right) \pm 1 \]", "( 4π R^2 ) ± 1"),
        (r"C:\Reports {draft}", r"C:\Reports {draft}"),
    ];
    for (source, plain) in cases {
        assert_eq!(outline(source), [plain]);
    }
}

#[test]
fn a_figure_keeps_its_line_and_column_through_markup() {
    let source = "Title\r\n\r\n**S** in cm² is $\\sqrt{2.48}$ or 0.397";
    assert_eq!(place_of("2.48", source), Place::on_line(3, Some(24)));
    assert_eq!(place_of("0.397", source), Place::on_line(3, Some(34)));
}

#[test]
fn tabs_keep_leading_empty_cells() {
    let source = "Results\t\t\n\tPower\t\nMHz\tdBm\tmW\n2402\t3\t2.0\n\n2480\t0\t1.0\n\tTotal\t3.0";
    assert_eq!(
        outline(source),
        ["Results", "||Power||", "|MHz|dBm|mW|", "|2402|3|2.0|", "|2480|0|1.0|", "||Total|3.0|"]
    );
}

#[test]
fn tabs_that_only_line_up_columns_make_no_empty_ones() {
    assert_eq!(outline("Frequency\tPower\tGain\n2402\t\t3\t2"), ["|Frequency|Power|Gain|", "|2402|3|2|"]);
}

#[test]
fn tabbed_keys_and_list_items_are_prose() {
    assert_eq!(
        outline("Gain:\t2 dBi\nPower:\t3 dBm\na)\tone\nb)\ttwo"),
        ["Gain:\t2 dBi\nPower:\t3 dBm\na)\tone\nb)\ttwo"]
    );
}

#[test]
fn pipe_tables_need_neither_outer_pipes_nor_dashes() {
    for source in ["| f | P |\n|--:|---|\n| 2402 | 3 |", "f | P |\n---|---|\n2402 | 3 |", "f | P\n2402 | 3"] {
        assert_eq!(outline(source), ["|f|P|", "|2402|3|"], "{source}");
    }
}

#[test]
fn bars_of_a_magnitude_are_no_table() {
    assert_eq!(outline("S = |E|^2/377\nS = 377|H|^2"), ["S = |E|^2/377\nS = 377|H|^2"]);
}

#[test]
fn a_box_merges_and_wraps_cells() {
    let source = "
+---------+-------------+
| Mode    | Power       |
|         | dBm  | mW   |
+---------+------+------+
| 802.11n | 10.0 | 10.0 |
| HT20    |      |      |
+---------+------+------+";
    assert_eq!(outline(source), ["|Mode|Power|<|", "||dBm|mW|", "|802.11n\nHT20|10.0|10.0|"]);
}

#[test]
fn single_spaces_part_a_transposed_table() {
    let source = "Power (dBm) per\nantenna\n24.1 24.2 24.3\nGain (dBi) 4 4 3\nBand 66 2 1";
    assert_eq!(outline(source), ["|Power (dBm) per antenna|24.1|24.2|24.3|", "|Gain (dBi)|4|4|3|", "|Band|66|2|1|"]);
}

#[test]
fn units_cut_a_heading_that_single_spaces_part() {
    let source =
        "Mode Frequency\n(MHz) Power (dBm) Gain (dBi) Result\nLTE Band 4 1710 23.0 1.5 Pass\nBLE 2402 3.0 2.0 Pass";
    let heading = "|Mode|Frequency (MHz)|Power (dBm)|Gain (dBi)|Result|";
    assert_eq!(outline(source), [heading, "|LTE Band 4|1710|23.0|1.5|Pass|", "|BLE|2402|3.0|2.0|Pass|"]);
}

#[test]
fn a_table_in_markdown_may_be_html() {
    let source =
        "# Result\n<table><tr><td colspan=2>Power</td></tr>\n<tr><td>3</td><td>2.0</td></tr></table>\nSo 0.63.";
    assert_eq!(outline(source), ["# Result", "|Power|<|", "|3|2.0|", "So 0.63."]);
    assert_eq!([place_of("2.0", source).line, place_of("0.63", source).line], [Some(3), Some(4)]);
}
