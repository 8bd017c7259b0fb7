use super::*;
use crate::extract::{Settings, extract};

fn identity(text: &str) -> Identity {
    Identity::of(&extract(text.as_bytes(), &Settings::default()).unwrap(), Rules::built_in())
}

fn ids(text: &str) -> Vec<String> {
    let mark = |it: &FccId| format!("{}{}", it.id, if it.is_module { " (module)" } else { "" });
    identity(text).fcc_ids.iter().map(mark).collect()
}

#[test]
fn an_id_is_read_however_its_label_is_set() {
    for text in [
        "FCC ID:2ZZZZ-A1",
        "FCC ID ： 2ZZZZ-A1.",
        "FCC IDENTIFIER: 2ZZZZ-A1",
        "FCC ID........: 2ZZZZ- A1",
        "This is filed for FCC ID 2ZZZZ-A1, a lamp",
        "fcc id: 2zzzz-a1",
        "| Item | Value |\n|---|---|\n| FCC ID | 2ZZZZ-A1 |",
    ] {
        assert_eq!(ids(text), ["2ZZZZ-A1"], "{text}");
    }
    assert_eq!(ids("FCC ID: ZZZWIDGET"), ["ZZZWIDGET"]);
}

#[test]
fn labels_and_values_may_be_stacked_in_two_cells() {
    let found =
        identity("<table><tr><td>Model:<br>FCC ID:<br>Rule:</td><td>LX-2<br>2ZZZZ-A1<br>15.247</td></tr></table>");
    assert_eq!((found.fcc_id(), found.model.as_deref()), (Some("2ZZZZ-A1"), Some("LX-2")));
}

#[test]
fn words_and_placeholders_are_no_ids() {
    for text in ["FCC ID LABEL", "FCC ID: XXXXXXX", "FCC ID: Pending", "The FCC ID must be shown", "FCC ID: N/A"] {
        assert_eq!(ids(text), [""; 0], "{text}");
    }
}

#[test]
fn the_id_of_another_device_is_told_by_its_sentence_or_column() {
    for text in [
        "Contains FCC ID: 2ZZZY-M1",
        "For the power, please refer to FCC ID: 2ZZZY-M1",
        "It uses a certified radio\nwhich has FCC ID 2ZZZY-M1",
        "FCC ID: 2ZZZY-M1 (LTE module)",
        "| Item | Maker | FCC ID |\n|---|---|---|\n| Phone | Acme | 2ZZZY-M1 |",
    ] {
        assert_eq!(ids(text), ["2ZZZY-M1 (module)"], "{text}");
    }
    assert_eq!(ids("Product: radio module\nFCC ID: 2ZZZZ-A1"), ["2ZZZZ-A1"]);
    assert_eq!(identity("Contains FCC ID: 2ZZZY-M1\n\nFCC ID: 2ZZZZ-A1").fcc_id(), Some("2ZZZZ-A1"));
}

#[test]
fn the_cover_gives_number_date_lab_and_model() {
    let found = identity(
        "Applicant: Acme Testing Tools Ltd\nReport No.: ZZ24-0117E Page 1 of 9\nModel No.: LX-2 FCC ID: 2ZZZZ-A1\n\
         Date of test: 2 Jan 2024\nDate of issue: Feb. 1, 2024\n\nNorthfield Compliance Co., Ltd.",
    );
    let fields = [found.report_number, found.date, found.lab, found.model].map(Option::unwrap_or_default);
    assert_eq!(fields, ["ZZ24-0117E", "2024-02-01", "Northfield Compliance Co., Ltd", "LX-2"]);
    assert_eq!(identity("The far-field model gives 3 mW.\nPrepared by: A. Tester"), Identity::default());
}

#[test]
fn a_date_is_reordered_only_where_its_order_is_certain() {
    for printed in ["2021-04-23", "23 Apr., 2021", "April 23rd, 2021", "04/23/2021", "23.04.2021", "2021年4月23日"] {
        assert_eq!(date::at_start_of(printed).as_deref(), Some("2021-04-23"), "{printed}");
    }
    assert_eq!(date::at_start_of("04/05/2021 rev 2").as_deref(), Some("04/05/2021"));
    assert_eq!(date::at_start_of("15.247 and 1.1310"), None);
}
