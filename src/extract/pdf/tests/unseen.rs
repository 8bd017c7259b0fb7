//! What shows is read, and what does not is left out with a gap.

use super::*;
use crate::document::GapKind::{Hidden, Object as Unreadable};

fn caption() -> Page {
    page().text(50.0, 200.0, "Power:")
}

fn figure(page: Page) -> Page {
    page.text(92.0, 200.0, "17.5")
}

fn seen(file: lopdf::Document) -> (Vec<String>, Vec<GapKind>) {
    let document = read_file(file);
    (outline(&document), document.gaps.iter().map(|gap| gap.kind).collect())
}

#[track_caller]
fn assert_shows(file: lopdf::Document) {
    assert_eq!(seen(file), (vec!["Power: 17.5".to_owned()], vec![]));
}

#[track_caller]
fn assert_hidden(file: lopdf::Document) {
    assert_eq!(seen(file), (vec!["Power:".to_owned()], vec![Hidden]));
}

fn with_parameters(page: Page, parameters: Dictionary) -> lopdf::Document {
    let mut file = file(&[page]);
    resources(&mut file).set("ExtGState", dictionary! { "G" => parameters });
    file
}

#[test]
fn stroked_text_has_the_colour_of_its_stroke() {
    for mode in [1, 2, 5, 7] {
        assert_shows(file(&[figure(caption().raw(&format!("1 g 0 G {mode} Tr")))]));
    }
    assert_hidden(file(&[figure(caption().raw("0 g 1 G 1 Tr"))]));
}

#[test]
fn invisible_white_and_clear_text_is_left_out() {
    assert_hidden(file(&[figure(caption().raw("3 Tr"))]));
    assert_hidden(file(&[figure(caption().raw("1 g"))]));
    let on_a_shade = figure(page().raw("q 0.9 g 40 590 200 30 re f Q").text(50.0, 200.0, "Power:").raw("/G gs"));
    assert_hidden(with_parameters(on_a_shade, dictionary! { "ca" => 0 }));
}

#[test]
fn invisible_text_on_the_background_of_a_typed_page_is_no_text_layer() {
    let typed = (0..4u8).fold(page().image(0.0, 0.0, 600.0, 800.0), |page, line| {
        page.text(50.0, 100.0 + 12.0 * f32::from(line), "a b c d e f g h i j")
    });
    let (blocks, gaps) = seen(file(&[figure(typed.raw("3 Tr"))]));
    assert_eq!((blocks.concat().contains("17.5"), gaps), (false, vec![Hidden]));
}

#[test]
fn a_figure_that_is_whited_out_gives_way_to_the_one_typed_on_it() {
    let old = caption().text(92.0, 200.0, "30.0");
    let corrected = figure(old.raw("q 1 g 90 596 40 14 re f Q"));
    assert_eq!(seen(file(&[corrected])), (vec!["Power: 17.5".to_owned()], vec![Hidden]));
}

#[test]
fn white_paint_that_lets_text_through_hides_nothing() {
    let painted = |before: &str| figure(caption()).raw(&format!("{before} 1 g 0 0 600 800 re f"));
    assert_shows(file(&[painted("0 0 m 600 0 l 600 800 l h W n")]));
    assert_shows(with_parameters(painted("/G gs"), dictionary! { "ca" => 0.3 }));
    assert_shows(with_parameters(painted("/G gs"), dictionary! { "BM" => "Multiply" }));
}

/// A file with the layers `/On` and `/Off`, and `/Rule` made of them.
fn layered(page: Page, rule: impl Fn(Object, Object) -> Dictionary) -> lopdf::Document {
    let mut file = file(&[page]);
    let [on, off] = [(); 2].map(|()| Object::from(file.add_object(dictionary! { "Type" => "OCG" })));
    let mut rule = rule(on.clone(), off.clone());
    rule.set("Type", "OCMD");
    let drawn = b"BT /Courier 10 Tf 92 600 Td (17.5) Tj ET".to_vec();
    let form = file.add_object(Stream::new(dictionary! { "Subtype" => "Form", "OC" => off.clone() }, drawn));
    let named = dictionary! { "On" => on.clone(), "Off" => off.clone(), "Rule" => file.add_object(rule) };
    resources(&mut file).set("Properties", named);
    resources(&mut file).set("XObject", dictionary! { "Form" => form });
    let layers = dictionary! { "OCGs" => vec![on, off.clone()], "D" => dictionary! { "OFF" => vec![off] } };
    file.catalog_mut().unwrap().set("OCProperties", layers);
    file
}

#[test]
fn a_layer_that_is_off_is_left_out() {
    let on = |layer: &str| figure(page().raw(&format!("/OC /{layer} BDC /P <</MCID 0>> BDC EMC"))).raw("EMC");
    let on = |layer: &str| on(layer).text(50.0, 200.0, "Power:");
    let no_rule = |_, _| Dictionary::new();
    assert_shows(layered(on("On"), no_rule));
    assert_hidden(layered(on("Off"), no_rule));
    assert_hidden(layered(caption().raw("/Form Do"), no_rule));
    assert_shows(layered(on("Rule"), |on, off| dictionary! { "OCGs" => vec![on, off] }));
    assert_hidden(layered(on("Rule"), |on, off| dictionary! { "OCGs" => vec![on, off], "P" => "AllOn" }));
    assert_hidden(layered(on("Rule"), |_, off| dictionary! { "OCGs" => off }));
    assert_shows(layered(on("Rule"), |_, off| dictionary! { "VE" => vec!["Not".into(), off] }));
    assert_hidden(layered(on("Rule"), |on, off| dictionary! { "VE" => vec!["And".into(), on, off] }));
}

#[test]
fn a_row_of_unmapped_glyphs_is_a_gap_with_its_box() {
    let row = "BT /Unmapped 10 Tf 50 500 Td <03720373> Tj 100 0 Td <037403750376> Tj ET";
    let document = read(&[caption().text(50.0, 100.0, "Maximum permissible exposure").raw(row)]);
    let [gap] = document.gaps.as_slice() else { panic!("{document:?}") };
    let bounds = Bounds { left: 50.0, top: 292.0, right: 168.0, bottom: 302.0 };
    assert_eq!((gap.kind, gap.place.bounds), (Unreadable, Some(bounds)));
}

#[test]
fn a_row_of_letters_drawn_as_shapes_is_a_gap() {
    let nought = |x: u16| format!("{x} 500 m {x} 507 l {0} 507 {0} 507 {0} 500 c h", x + 4);
    let row = |pitch: u16, paint: &str| {
        let page = (0..5)
            .fold(caption().text(400.0, 300.0, "2437"), |page, index| page.raw(&nought(50 + pitch * index)).raw(paint));
        seen(file(&[page])).1
    };
    assert_eq!((row(5, "f"), row(5, "S")), (vec![Unreadable], vec![Unreadable]));
    assert_eq!(row(60, "f"), [], "bullets are far apart");
}

#[test]
fn diagonal_figures_are_a_gap_and_a_watermark_is_none() {
    let diagonal = |size: u8, text: &str| {
        seen(file(&[caption().raw(&format!("BT /Courier {size} Tf 0.7 0.7 -0.7 0.7 200 400 Tm ({text}) Tj ET"))])).1
    };
    assert_eq!(diagonal(10, "2437 MHz"), [Unreadable]);
    assert_eq!((diagonal(48, "DRAFT 2"), diagonal(10, "COPY")), (vec![], vec![]));
}

#[test]
fn actual_text_stands_for_its_glyphs() {
    let span = |actual: &str, shown: &str| {
        let operators =
            format!("BT 92 600 Td /Span <</ActualText {actual}>> BDC {shown} EMC /Courier 10 Tf (.5) Tj ET");
        blocks(caption().raw(&operators)).concat()
    };
    assert_eq!(span("<FEFF22120037>", "/Unmapped 10 Tf <03720373> Tj"), "Power: -7.5");
    assert_eq!(span("(-17)", "/Unmapped 10 Tf <0372> Tj"), "Power: -17.5");
    assert_eq!(span("(-7)", "(x7) Tj"), "Power: -7.5");
    assert_eq!(span("(11)", "(17) Tj"), "Power: 17.5", "the digits that show count");
    assert_eq!(span("()", "(-) Tj"), "Power: -.5");
}

#[test]
fn a_private_character_gives_way_to_the_encoding_or_counts_as_unmapped() {
    let mut file = file(&[caption().raw("BT /Paged 10 Tf 92 600 Td (-) Tj /Bare 10 Tf <002d> Tj ET")]);
    let cmap = |code: &str| {
        let mapping = format!(
            "1 begincodespacerange <{code}> <{code}> endcodespacerange 1 beginbfchar <{code}> <E001> endbfchar"
        );
        Stream::new(Dictionary::new(), format!("begincmap /CMapName /X def {mapping} endcmap").into_bytes())
    };
    for (name, like, code) in [("Paged", "Courier", "2d"), ("Bare", "Unmapped", "002d")] {
        let like = fonts(&mut file).get(like.as_bytes()).unwrap().clone();
        let mut font = file.dereference(&like).unwrap().1.as_dict().unwrap().clone();
        font.set("ToUnicode", file.add_object(cmap(code)));
        fonts(&mut file).set(name, font);
    }
    assert_eq!(seen(file).0, ["Power: -\u{fffd}"]);
}

#[test]
fn a_font_may_come_from_the_graphics_state_or_from_nowhere() {
    let mut file = file(&[page().raw("/G gs BT 50 600 Td (4p) Tj ET")]);
    let symbol = fonts(&mut file).get(b"Symbol").unwrap().clone();
    resources(&mut file).set("ExtGState", dictionary! { "G" => dictionary! { "Font" => vec![symbol, 10.into()] } });
    assert_eq!(seen(file).0, ["4π"]);
    assert_eq!(blocks(page().raw("BT 10 0 0 10 50 600 Tm (17.5) Tj ET")), ["17.5"]);
}
