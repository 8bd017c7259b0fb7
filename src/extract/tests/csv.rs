use super::{outline, place_of};
use crate::document::Place;

const TABLE: [&str; 2] = ["|MHz|Power, dBm|mW|", "|2402|3.0|2.00|"];

#[test]
fn quotes_hold_delimiters_and_line_ends() {
    assert_eq!(outline("MHz,\"Power, dBm\",mW\n2402,3.0,\"2.00\""), TABLE);
    assert_eq!(outline("MHz\t\"Power, dBm\"\tmW\n2402\t3.0\t2.00"), TABLE);
    let wrapped = "MHz,\"Power\n\"\"peak\"\"\",mW\r\n2402,3.0,2.00";
    assert_eq!(outline(wrapped)[0], "|MHz|Power\n\"peak\"|mW|");
    assert_eq!(place_of("2.00", wrapped), Place::on_line(3, Some(10)));
}

#[test]
fn semicolons_leave_decimal_commas_alone() {
    assert_eq!(outline("MHz;dBm;mW\n2402;3,0;2,00"), ["|MHz|dBm|mW|", "|2402|3,0|2,00|"]);
}

#[test]
fn a_declared_delimiter_is_used() {
    assert_eq!(outline("sep=|\nMHz|Power, dBm|mW\n2402|3.0|2.00"), TABLE);
}

#[test]
fn titles_and_notes_are_prose_and_blank_rows_do_not_end_a_table() {
    let source = "Exposure,,\nAt 5 mm, with tune-up\nMHz,\"Power, dBm\",mW\n,,\n2402,3.0,2.00\nNo test is needed.,,";
    assert_eq!(outline(source), ["Exposure\nAt 5 mm, with tune-up", TABLE[0], TABLE[1], "No test is needed."]);
}

#[test]
fn decimal_commas_and_lists_in_prose_are_not_csv() {
    let sources =
        ["Power 20,37 dBm 108,89 mW\nLimit 30,00 dBm 1000,0 mW", "Channels 1, 6, 11, and\nbands 2, 4, 12, are used."];
    for source in sources {
        assert_eq!(outline(source), [source]);
    }
    assert_eq!(outline("MHz     dBm     mW\n2402    3,0     2,00\n2480    0,0     1,00")[1], "|2402|3,0|2,00|");
}

#[test]
fn points_group_thousands_where_commas_are_decimal() {
    let row = |cells: &str| outline(format!("MHz;mW;dBi;Limit\n{cells}")).remove(1);
    assert_eq!(row("2.412-2.462;1.258,93;-2,5;0.500"), "|2412-2462|1258,93|-2,5|0.500|");
    assert_eq!(row("2.437;125.89;2,5;1.000"), "|2.437|125.89|2,5|1.000|");
    assert_eq!(row("2.437;1,259;2;1.000"), "|2.437|1,259|2|1.000|");
}
