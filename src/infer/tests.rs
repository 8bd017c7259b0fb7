//! Short texts, and the role and standing that the score gives one figure of each.
//!
//! A sphere of 20 cm has 5026.5 cm².

use super::{Doubt, Standing, infer};
use crate::extract::{self, Ocr, Settings};
use crate::read::{self, section};
use crate::relations::Slip;
use crate::rules::{Role, Rules};

/// What is made of the last figure that starts with `printed`.
#[track_caller]
fn judged(body: &str, printed: &str) -> (Role, Standing, Option<Slip>) {
    let (rules, text) = (Rules::built_in(), format!("RF exposure evaluation\n\n{body}\n"));
    let settings = Settings { password: None, ocr: Ocr::Never, page_matters: None, file_matters: false };
    let document = extract::extract(text.as_bytes(), &settings).unwrap();
    let transcript = read::read(&section::sections(&document, rules)[0], rules);
    let reading = infer(&transcript, rules);
    let id = transcript.ids().rfind(|id| transcript[*id].span.text().starts_with(printed)).unwrap();
    (reading.role(id), reading.judgement(id).standing, reading.judgement(id).slip)
}

/// 350 / 5026.5 = 0.0696
fn list(density: &str) -> String {
    format!("Frequency: 2437 MHz\nEIRP: 350 mW\nDistance: 20 cm\nPower density: {density} mW/cm2")
}

fn table(headings: &str, rows: &[&str]) -> String {
    let rule = "---|".repeat(headings.split('|').count());
    format!("| {headings} |\n|{rule}\n| {} |", rows.join(" |\n| "))
}

#[test]
fn a_result_that_follows_holds_and_its_inputs_are_primary() {
    assert_eq!(judged(&list("0.0696"), "0.0696"), (Role::Density, Standing::Holds, None));
    assert_eq!(judged(&list("0.0696"), "350"), (Role::Power, Standing::Primary, None));
    assert_eq!(judged(&list("0.0696"), "20"), (Role::Distance, Standing::Primary, None));
}

#[test]
fn a_result_holds_at_any_rounding() {
    for printed in ["0.07", "0.070", "0.069", "0.06963"] {
        assert_eq!(judged(&list(printed), printed).1, Standing::Holds, "{printed}");
    }
}

#[test]
fn a_wrong_result_has_the_slip_that_reproduces_it() {
    let wrong = |slip| (Role::Density, Standing::Wrong, slip);
    // 350 / (4π × 20) = 1.393
    assert_eq!(judged(&list("1.393"), "1.393"), wrong(Some(Slip::Method("the distance was not squared"))));
    assert_eq!(judged(&list("0.00696"), "0.00696"), wrong(Some(Slip::DecimalShift(-1))));
    assert_eq!(judged(&list("0.0966"), "0.0966"), wrong(Some(Slip::SwappedDigits)));
    assert_eq!(judged(&list("0.0517"), "0.0517"), wrong(None));
}

#[test]
fn a_result_without_its_inputs_is_unread() {
    let judgement = judged("Frequency: 2437 MHz\nPower density: 0.0696 mW/cm2", "0.0696");
    assert_eq!(judgement, (Role::Density, Standing::Unread(Doubt::NoInputs), None));
}

#[test]
fn a_power_in_a_second_unit_is_held_to_the_first() {
    // 10^1.7 = 50.12
    assert_eq!(judged("Output power: 17 dBm (50.12 mW)", "50.12").1, Standing::Holds);
    assert_eq!(judged("Output power: 17 dBm (57.31 mW)", "57.31").1, Standing::Wrong);
}

#[test]
fn a_limit_is_held_to_its_frequency() {
    let standing = |limit| {
        judged(&format!("47 CFR 1.1310\n{}\nLimit: {limit} mW/cm2", list("0.0696").replace("2437", "915")), limit).1
    };
    assert_eq!(["0.61", "1.0"].map(standing), [Standing::Holds, Standing::Wrong]);
}

#[test]
fn a_row_that_departs_from_its_column_is_wrong_by_any_factor() {
    for printed in ["0.0811", "0.0000213", "47.3"] {
        let last = format!("2462 | 520 | 20 | {printed}");
        let rows = ["2412 | 350 | 20 | 0.0696", "2437 | 410 | 20 | 0.0816", &last];
        let body = table("Frequency (MHz) | EIRP (mW) | Distance (cm) | Power density (mW/cm2)", &rows);
        assert_eq!(judged(&body, printed).1, Standing::Wrong, "{printed}");
    }
}

#[test]
fn a_column_in_which_every_row_fails_in_its_own_way_never_holds() {
    let rows = ["2412 | 350 | 20 | 0.0113", "2437 | 410 | 20 | 0.472", "2462 | 520 | 20 | 0.0391"];
    let body = table("Frequency (MHz) | EIRP (mW) | Distance (cm) | Power density (mW/cm2)", &rows);
    for printed in ["0.0113", "0.472", "0.0391"] {
        assert!(matches!(judged(&body, printed).1, Standing::Wrong | Standing::Unread(_)), "{printed}");
    }
}

#[test]
fn arithmetic_chooses_the_role_that_the_heading_leaves_open() {
    // 4 / 5 × √2.44 = 1.250, and 6 / 5 × √2.48 = 1.890.
    let rows = ["2440 | 4.00 | 5 | 1.250", "2480 | 6.00 | 5 | 1.890"];
    let near = table("Frequency (MHz) | Power (mW) | Distance (mm) | Result", &rows);
    assert_eq!(judged(&near, "1.890"), (Role::ExclusionValue, Standing::Holds, None));
    let rows = ["2440 | 350 | 200 | 0.0696", "2480 | 410 | 200 | 0.0816"];
    let far = table("Frequency (MHz) | Power (mW) | Distance (mm) | Result", &rows);
    assert_eq!(judged(&far, "0.0816"), (Role::Density, Standing::Holds, None));
}
