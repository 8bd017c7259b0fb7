//! What a sheet shows beside its cells: text boxes, pictures, charts, objects, check boxes, its header and its footer.

use super::grid::{self, COLUMNS, ROWS};
use super::is_set;
use crate::document::{Block, Document, Gap, GapKind, Place};
use crate::extract::Error;
use crate::extract::markup::{Element, Flow, Level, Size, equation};
use crate::extract::office::object;
use crate::extract::office::package::{Package, Relationship};
use crate::extract::symbols::check_box;

/// A check box or a radio button, and the cell under its top left corner.
pub struct Control {
    pub row: usize,
    pub col: usize,
    /// With its label: `☒ Mobile`.
    pub text: String,
}

pub struct Overlay<'a, 'p> {
    pub sheet: &'a Element,
    pub name: &'a str,
    pub links: &'a [Relationship],
    pub package: &'a mut Package<'p>,
}

impl Overlay<'_, '_> {
    pub fn drawings(&mut self, document: &mut Document) -> Result<(), Error> {
        let drawing = self.package.linked_part(self.links, "drawing")?;
        for anchor in drawing.elements().filter_map(newest_form).filter(|anchor| !is_hidden(anchor)) {
            let place = self.place_of(anchor);
            let mut flow = Flow::default();
            write_text(anchor, &place, &mut flow);
            let has_chart = !anchor.find_all("graphicFrame").is_empty();
            if has_chart || anchor.find_all("pic").into_iter().any(|picture| !is_ornament(picture, anchor)) {
                flow.add_picture(place);
            }
            document.blocks.extend(flow.finish());
        }
        for embedded in self.sheet.child("oleObjects").into_iter().flat_map(Element::elements).filter_map(newest_form) {
            let place = self.place_of(embedded.at(&["objectPr", "anchor"]).unwrap_or(embedded));
            let content = object::read(embedded, None, &place, self.links, self.package);
            document.blocks.extend(content.blocks);
            document.gaps.extend(content.gaps);
        }
        Ok(())
    }

    /// Form controls are kept in VML, which Excel does not always write as well-formed XML.
    pub fn controls(&mut self, gaps: &mut Vec<Gap>) -> Vec<Control> {
        let id = self.sheet.child("legacyDrawing").and_then(|drawing| drawing.attribute("id"));
        let part = self.links.iter().find(|link| Some(&*link.id) == id).map(|link| self.package.part(&link.target));
        let has = |kind| self.links.iter().any(|link| link.kind == kind);
        if has("control") || has("ctrlProp") && !matches!(part, Some(Ok(_))) {
            let reason = "a check box or another control could not be read; give the sheet as a PDF".into();
            gaps.push(Gap { kind: GapKind::Object, place: grid::place(self.name, 0, 0), reason });
        }
        part.and_then(Result::ok).map_or(Vec::new(), |part| part.elements().filter_map(control).collect())
    }

    /// The headers or footers that print. `kind` is `Header` or `Footer`.
    pub fn margins(&self, kind: &str) -> Vec<Block> {
        let Some(margins) = self.sheet.child("headerFooter") else { return Vec::new() };
        let pages = [
            ("first", is_set(margins, "differentFirst")),
            ("odd", true),
            ("even", is_set(margins, "differentOddEven")),
        ];
        let printed = pages.iter().filter(|(_, prints)| *prints);
        let mut flow = Flow::default();
        for margin in printed.filter_map(|(page, _)| margins.child(&format!("{page}{kind}"))) {
            flow.push(&without_codes(&margin.text()), Level::Base, &Place::in_cell(kind.to_lowercase()));
            flow.end_paragraph();
        }
        flow.finish()
    }

    fn place_of(&self, anchor: &Element) -> Place {
        grid::place(self.name, index(anchor, "row").min(ROWS), index(anchor, "col").min(COLUMNS))
    }
}

/// Something new is given again for older versions of Excel.
fn newest_form(element: &Element) -> Option<&Element> {
    if element.name() == "AlternateContent" { element.elements().next()?.elements().next() } else { Some(element) }
}

/// So is the copy of a control, which VML has too.
fn is_hidden(anchor: &Element) -> bool {
    anchor.find_all("cNvPr").first().is_some_and(|properties| is_set(properties, "hidden"))
}

fn index(anchor: &Element, axis: &str) -> usize {
    anchor.at(&["from", axis]).and_then(|index| index.text().trim().parse().ok()).unwrap_or(0)
}

fn is_ornament(picture: &Element, anchor: &Element) -> bool {
    let size = anchor.child("ext").or_else(|| picture.at(&["spPr", "xfrm", "ext"])).and_then(Size::of_extent);
    let is_letterhead = |size: Size| size.is_banner() && anchor.child("from").is_some() && index(anchor, "row") == 0;
    size.is_some_and(|size| size.is_speck() || size.is_emblem() || is_letterhead(size))
}

fn write_text(parent: &Element, place: &Place, flow: &mut Flow) {
    for element in parent.elements() {
        match element.name() {
            "t" => {
                let shift = parent.child("rPr").and_then(|it| it.attribute("baseline")?.parse::<i32>().ok());
                let level = match shift {
                    Some(1..) => Level::Raised,
                    Some(..=-1) => Level::Lowered,
                    _ => Level::Base,
                };
                flow.push(&element.text(), level, place);
            }
            "oMath" | "oMathPara" => flow.push(&equation::omml(element), Level::Base, place),
            "Fallback" => {}
            _ => write_text(element, place, flow),
        }
        if matches!(element.name(), "p" | "br") {
            flow.end_line();
        }
    }
}

fn control(shape: &Element) -> Option<Control> {
    let data =
        shape.child("ClientData").filter(|data| matches!(data.attribute("ObjectType"), Some("Checkbox" | "Radio")))?;
    // The column, an offset, the row, an offset, and the same for the opposite corner.
    let corners: Vec<usize> = data.child("Anchor")?.text().split(',').filter_map(|it| it.trim().parse().ok()).collect();
    let mark = check_box(data.child("Checked").is_some_and(|checked| checked.text().trim() != "0"));
    let label = shape.child("textbox").map(Element::text).unwrap_or_default();
    let text = Vec::from_iter([mark].into_iter().chain(label.split_whitespace())).join(" ");
    let control = Control { row: ROWS.min(*corners.get(2)?), col: COLUMNS.min(*corners.first()?), text };
    (shape.style("visibility") != Some("hidden")).then_some(control)
}

/// Takes out the codes for sections, fonts, colours and page numbers (ECMA-376 Part 1, 18.3.1.36).
fn without_codes(margin: &str) -> String {
    let (mut text, mut characters) = (String::new(), margin.chars().peekable());
    while let Some(character) = characters.next() {
        match (character == '&').then(|| characters.next()).flatten() {
            None | Some('&') => text.push(character),
            Some('L' | 'C' | 'R') => text.push('\n'),
            Some('"') => _ = characters.find(|&next| next == '"'),
            Some('K') => _ = characters.nth(5),
            Some('0'..='9') => while characters.next_if(char::is_ascii_digit).is_some() {},
            Some(_) => {}
        }
    }
    text
}
