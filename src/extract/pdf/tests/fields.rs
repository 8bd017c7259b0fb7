//! Form fields, typed-on text, stamps and signatures.

use super::*;

fn annotated(annotations: impl FnOnce(&mut lopdf::Document) -> Vec<Dictionary>) -> lopdf::Document {
    let mut file = file(&[page().text(50.0, 300.0, "Power:")]);
    let listed: Vec<Object> = annotations(&mut file).into_iter().map(Object::from).collect();
    let first = file.page_iter().next().unwrap();
    file.get_dictionary_mut(first).unwrap().set("Annots", listed);
    file
}

fn widget(entries: Dictionary) -> Dictionary {
    let mut widget = dictionary! { "Subtype" => "Widget", "Rect" => numbers(&[92, 495, 152, 511]) };
    entries.into_iter().for_each(|(key, value)| widget.set(key, value));
    widget
}

fn appearance(file: &mut lopdf::Document, operators: &str) -> Dictionary {
    let form = Stream::new(dictionary! { "BBox" => numbers(&[0, 0, 60, 16]) }, operators.into());
    dictionary! { "N" => file.add_object(form) }
}

fn shown(entries: Dictionary) -> String {
    outline(&read_file(annotated(|_| vec![widget(entries)]))).join("\n")
}

fn text(text: &str) -> Object {
    Object::string_literal(text)
}

#[test]
fn a_field_is_read_by_its_appearance_unless_viewers_draw_it_anew() {
    let filled = |operators: &str| {
        annotated(|file| vec![widget(dictionary! { "V" => text("17.54"), "AP" => appearance(file, operators) })])
    };
    let mut file = filled("BT /Courier 10 Tf 0 5 Td (17.5) Tj ET");
    assert_eq!(outline(&read_file(file.clone())), ["Power: 17.5"]);
    file.catalog_mut().unwrap().set("AcroForm", dictionary! { "NeedAppearances" => true });
    assert_eq!(outline(&read_file(file)), ["Power: 17.54"]);
    assert_eq!(outline(&read_file(filled("/Tx BMC EMC"))), ["Power: 17.54"]);
}

#[test]
fn a_field_with_no_appearance_is_read_by_its_value() {
    assert_eq!(shown(dictionary! { "V" => text("17.5"), "DA" => text("/Helv 0 Tf 0 g") }), "Power: 17.5");
    assert_eq!(shown(dictionary! { "Parent" => dictionary! { "V" => lopdf::text_string("≤ 3") } }), "Power: ≤ 3");
    let options = vec![vec![text("lo"), text("1 mW")].into(), vec![text("hi"), text("9 mW")].into()];
    assert_eq!(shown(dictionary! { "FT" => "Ch", "V" => text("hi"), "Opt" => Object::Array(options) }), "Power: 9 mW");
    assert_eq!(shown(dictionary! { "Subtype" => "FreeText", "Contents" => text("2 dBm") }), "Power: 2 dBm");
    assert_eq!(shown(dictionary! { "V" => text("17.5"), "F" => 2 }), "Power:");
}

#[test]
fn a_long_value_stays_in_its_box() {
    let value = "17.5 dBm at 2437 MHz\rand 12.0 dBm at 5180 MHz";
    let rect = numbers(&[200, 300, 290, 360]);
    let document =
        read_file(annotated(|_| vec![widget(dictionary! { "V" => text(value), "Ff" => 4096, "Rect" => rect })]));
    let text = document.blocks[1].text().unwrap();
    assert!(text.as_str().split_whitespace().eq(value.split_whitespace()), "{text:?}");
    let at = text.place_of(0..text.as_str().len()).bounds.unwrap();
    assert!(at.left >= 200.0 && at.right <= 290.0 && at.top >= 440.0 && at.bottom <= 500.0, "{at:?}");
}

#[test]
fn a_check_box_shows_its_state() {
    assert_eq!(shown(dictionary! { "FT" => "Btn", "V" => "Yes" }), "Power: ☑");
    assert_eq!(shown(dictionary! { "FT" => "Btn", "V" => "Other", "AS" => "Off" }), "Power: ☐");
}

#[test]
fn a_value_that_is_no_text_and_a_dynamic_form_are_gaps() {
    let mut dynamic = file(&[page().text(50.0, 300.0, "Please wait...")]);
    dynamic.catalog_mut().unwrap().set("NeedsRendering", true);
    for file in [annotated(|_| vec![widget(dictionary! { "V" => Dictionary::new() })]), dynamic] {
        assert_eq!(read_file(file).gaps.iter().map(|gap| gap.kind).collect::<Vec<_>>(), [GapKind::Object]);
    }
}

#[test]
fn a_stamp_is_a_picture() {
    let stamped = annotated(|file| vec![widget(dictionary! { "Subtype" => "Stamp", "AP" => appearance(file, "") })]);
    assert!(outline(&read_file(stamped)).contains(&"picture on page 1".to_owned()));
}

#[test]
fn a_signed_file_is_sound() {
    let mut image = grey_image(2, 2, b"(\xF0\xF1\xF2".to_vec());
    image.dict.set("BBox", numbers(&[0, 0, 2, 2]));
    assert_eq!(
        read_file(file_with(&[page().text(50.0, 300.0, "Signed:").image(99.0, 290.0, 9.0, 9.0)], image)).gaps.len(),
        0
    );

    let signature = |file: &mut _| {
        vec![widget(dictionary! { "FT" => "Sig", "V" => Dictionary::new(), "AP" => appearance(file, "/n0 Do") })]
    };
    assert_eq!(read_file(annotated(signature)).gaps.len(), 0);
}
