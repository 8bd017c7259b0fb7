use super::{outline, place_of};
use crate::document::Place;

#[test]
fn staggered_headings_find_their_columns_and_captions_stay_out() {
    let source = "
                  Table 2: Results
              Peak
                         Antenna      Power
Frequency    output                              Limit
                          gain       density
  (MHz)      (dBm)

  2437        17.5         2.1       0.0181       1.0
Note: worst case.";
    let expected = [
        "Table 2: Results",
        "||Peak||||",
        "|||Antenna|Power||",
        "|Frequency|output|||Limit|",
        "|||gain|density||",
        "|(MHz)|(dBm)||||",
        "|2437|17.5|2.1|0.0181|1.0|",
        "Note: worst case.",
    ];
    assert_eq!(outline(source), expected);
    assert_eq!(place_of("0.0181", source), Place::on_line(9, Some(38)));
}

#[test]
fn a_heading_spans_the_columns_of_its_units() {
    let centred = "
Channel      Tune-up power      Limit
             dBm        mW
   1         3.0       2.00      3.0";
    let flush = "
Channel      Power              Limit
             dBm      mW
1            3.0      2.00      3.0";
    assert_eq!(outline(centred), ["|Channel|Tune-up power|<|Limit|", "||dBm|mW||", "|1|3.0|2.00|3.0|"]);
    assert_eq!(outline(flush), ["|Channel|Power|<|Limit|", "||dBm|mW||", "|1|3.0|2.00|3.0|"]);
}

#[test]
fn single_spaces_part_headings_and_numbers_where_columns_are_tight() {
    let source = "
Mode    Power (dBm) Gain (dBi)   Frequency
BLE           12.25 -1.50          2 480
Thread         8.00  2.00          2 405";
    let heading = "|Mode|Power (dBm)|Gain (dBi)|Frequency|";
    assert_eq!(outline(source), [heading, "|BLE|12.25|-1.50|2 480|", "|Thread|8.00|2.00|2 405|"]);
}

#[test]
fn a_cell_wraps_above_and_below_its_row() {
    let source = "
 Mode       Power        Gain         Result

                         1.585
 GFSK        4.0                       0.79
                        (2 dBi)";
    assert_eq!(outline(source), ["|Mode|Power|Gain|Result|", "|GFSK|4.0|1.585\n(2 dBi)|0.79|"]);
}

#[test]
fn a_label_at_the_middle_of_its_rows_spans_them() {
    let source = "
Radio     MHz      dBm     mW
          2402     1.0     1.26
BLE       2440     2.0     1.58
          2480     3.0     2.00
          5180     9.0     7.94
Wi-Fi
          5825     8.0     6.31";
    let labels: Vec<_> = outline(source).iter().map(|row| row.split('|').nth(1).unwrap().to_owned()).collect();
    assert_eq!(labels, ["Radio", "BLE", "↑", "↑", "Wi-Fi", "↑"]);
}

#[test]
fn band_rows_stand_across_the_table() {
    let source = "
  MHz       dBm       mW       Limit
               Bluetooth
  2402      1.0      1.26       3.0
                 Thread
  2405      3.0      2.00       3.0";
    let expected =
        ["|MHz|dBm|mW|Limit|", "|Bluetooth|<|<|<|", "|2402|1.0|1.26|3.0|", "|Thread|<|<|<|", "|2405|3.0|2.00|3.0|"];
    assert_eq!(outline(source), expected);
}

#[test]
fn a_narrower_table_under_a_wide_one_is_its_own() {
    let source = "
Radio     MHz      dBm     mW     cm     Density    Limit
LoRa      902     30.0    1000    20      0.199     0.60

          Sum            Limit            Result
          0.33            1.0              Pass";
    assert_eq!(outline(source)[2..], ["|Sum|Limit|Result|", "|0.33|1.0|Pass|"]);
}

#[test]
fn a_square_on_the_line_above_goes_back_to_its_unit() {
    let source = "
Distance      Density
                     2
  (cm)        (mW/cm )
   20          0.012";
    assert_eq!(outline(source), ["|Distance|Density|", "|(cm)|(mW/cm^2)|", "|20|0.012|"]);
}

#[test]
fn aligned_keys_and_two_columns_of_prose_are_paragraphs() {
    let keys = "   Output power:     20,4    (dBm)\n   Antenna gain:        2    (dBi)";
    assert_eq!(outline(keys), ["Output power:\t20,4\t(dBm)\nAntenna gain:\t2\t(dBi)"]);
    let columns = "Workers            Public\nd = 0.3 m          d = 0.7 m";
    assert_eq!(outline(columns), ["Workers\tPublic\nd = 0.3 m\td = 0.7 m"]);
}

#[test]
fn full_width_characters_take_two_cells() {
    let source =
        "模式名称频段    MHz    dBm    mW\n蓝牙低功耗      2402          1.26\nThread          2405   3.0    2.00";
    assert_eq!(outline(source)[1], "|蓝牙低功耗|2402||1.26|");
}
