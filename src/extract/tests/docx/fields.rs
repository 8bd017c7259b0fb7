use super::{body, docx, gaps, run};

/// `result` is the text that the field stores, if any.
fn field(form: &str, instruction: &str, result: &str) -> String {
    let mark = |kind: &str, form: &str| format!(r#"<w:r><w:fldChar w:fldCharType="{kind}">{form}</w:fldChar></w:r>"#);
    let result = if result.is_empty() { String::new() } else { mark("separate", "") + &run("", result) };
    let begin = mark("begin", &format!("<w:ffData>{form}</w:ffData>"));
    format!("{begin}<w:r><w:instrText>{instruction}</w:instrText></w:r>{result}{}", mark("end", ""))
}

fn line(runs: &[String]) -> String {
    body(&format!("<w:p>{}</w:p>", runs.concat())).concat()
}

#[test]
fn a_check_box_shows_its_state_or_else_its_default() {
    let states = [r#"<w:default w:val="1"/>"#, r#"<w:default w:val="1"/><w:checked w:val="0"/>"#, "<w:checked/>", ""];
    assert_eq!(
        line(&states.map(|state| field(&format!("<w:checkBox>{state}</w:checkBox>"), "FORMCHECKBOX", ""))),
        "☒☐☒☐"
    );
    let properties = r#"<w:sdtPr><w14:checkbox><w14:checked w14:val="1"/></w14:checkbox></w:sdtPr>"#;
    assert_eq!(line(&[format!("<w:sdt>{properties}<w:sdtContent>{}</w:sdtContent></w:sdt>", run("", "R"))]), "☒");
}

#[test]
fn a_drop_down_shows_its_choice_once() {
    let list =
        |choice: &str| format!(r#"<w:ddList>{choice}<w:listEntry w:val="5"/><w:listEntry w:val="20"/></w:ddList>"#);
    let second = list(r#"<w:result w:val="1"/>"#);
    assert_eq!(line(&[field(&list(""), "FORMDROPDOWN", "")]), "5");
    assert_eq!(line(&[field(&second, "FORMDROPDOWN", "")]), "20");
    assert_eq!(line(&[field(&second, "FORMDROPDOWN", "20")]), "20");
}

#[test]
fn a_symbol_field_shows_its_character() {
    assert_eq!(line(&[run("", "19"), field("", r#" SYMBOL 177 \f "Symbol" \s 10 "#, ""), run("", "1")]), "19±1");
    assert_eq!(
        line(&[r#"<w:fldSimple w:instr="symbol 0x70 \f Symbol"/>"#.into(), field("", r"SYMBOL 8804 \u", "")]),
        "π≤"
    );
    assert_eq!(line(&[field("", "SYMBOL 215", ""), field("", "PAGE", "7")]), "×7");
}

#[test]
fn an_equation_field_is_plain_math_or_a_gap() {
    assert_eq!(line(&[field("", r"EQ \f(2.5,\b(5))\r(,2.48) cm\s\up4(2)", "")]), "(2.5)/((5))√(2.48) cm^2");
    let array = format!("<w:p>{}</w:p>", field("", r"EQ \a \co2(1,2,3,4)", ""));
    assert_eq!(gaps(docx(&array)), ["Object at paragraph 1"]);
}
