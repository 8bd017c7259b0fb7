//! What is anchored in a run: text boxes, pictures and embedded objects, in DrawingML or in the older VML.

use super::layout::{Frame, Item};
use super::{Reader, Region};
use crate::document::{Block, Gap, GapKind, Place};
use crate::extract::Error;
use crate::extract::markup::{Element, Size, size};
use crate::extract::office::object;

/// The elements of an image, a chart, a diagram and ink.
const IMAGES: [&str; 5] = ["blip", "imagedata", "chart", "relIds", "contentPart"];

/// A drawing of so many free-form shapes may be text that was turned into outlines.
const OUTLINED_GLYPHS: usize = 40;

impl Reader<'_, '_> {
    pub(super) fn drawing(&mut self, drawing: &Element, place: &Place, items: &mut Vec<Item>) -> Result<(), Error> {
        let (text_boxes, size) = (drawing.find_all("txbxContent"), size_of(drawing));
        // In a group, each box has a place of its own within the group's.
        let frame = frame_of(drawing, size).filter(|_| text_boxes.len() == 1);
        for text_box in &text_boxes {
            let start = items.len();
            self.contents(text_box, Some(place), items)?;
            items[start..].iter_mut().for_each(|item| item.put_in(frame));
        }
        if self.region == Region::Margin {
            return Ok(());
        }
        if let Some(embedded) = outside_text_boxes(drawing, &["OLEObject", "objectEmbed", "objectLink"]).first() {
            let document = object::read(embedded, size, place, &self.links, self.package);
            self.gaps.extend(document.gaps);
            items.push(Item::Blocks(document.blocks));
        } else if drawing.child("control").is_some() {
            let reason = "an ActiveX control could not be read; give the document as a PDF".into();
            self.gaps.push(Gap { kind: GapKind::Object, place: place.clone(), reason });
        } else if is_picture(drawing) && !size.is_some_and(|size| self.is_ornament(size)) {
            items.push(Item::Blocks(vec![Block::Picture(place.clone())]));
        }
        Ok(())
    }

    fn is_ornament(&self, size: Size) -> bool {
        match self.region {
            Region::Margin => true,
            Region::Letterhead => size.is_speck() || size.is_emblem() || size.is_banner(),
            Region::Body => size.is_speck() || size.is_emblem(),
            Region::Figures => size.is_speck(),
        }
    }
}

/// Lines, boxes and arrows hold no figures.
fn is_picture(drawing: &Element) -> bool {
    !outside_text_boxes(drawing, &IMAGES).is_empty() || drawing.find_all("custGeom").len() >= OUTLINED_GLYPHS
}

/// What stands in a text box is read with its paragraphs.
fn outside_text_boxes<'a>(parent: &'a Element, names: &[&str]) -> Vec<&'a Element> {
    let within = |it: &'a Element| if names.contains(&it.name()) { vec![it] } else { outside_text_boxes(it, names) };
    parent.elements().filter(|it| it.name() != "txbxContent").flat_map(within).collect()
}

fn size_of(drawing: &Element) -> Option<Size> {
    match drawing.find_all("extent").first() {
        Some(extent) => Size::of_extent(extent),
        None => Some(Size { width: vml_length(drawing, "width")?, height: vml_length(drawing, "height")? }),
    }
}

fn frame_of(drawing: &Element, size: Option<Size>) -> Option<Frame> {
    let width = size.map(|size| size.width);
    let Some(anchor) = drawing.find_all("anchor").into_iter().next() else {
        let is_on_page = matches!(vml_property(drawing, "mso-position-vertical-relative"), Some("page" | "margin"));
        let (x, y) = (vml_length(drawing, "margin-left")?, vml_length(drawing, "margin-top")?);
        return Some(Frame { x, y, width, is_on_page });
    };
    let offset = |axis| size::from_emu(&anchor.at(&[axis, "posOffset"])?.text());
    let is_on_page = matches!(anchor.child("positionV")?.attribute("relativeFrom"), Some("page" | "margin"));
    Some(Frame { x: offset("positionH")?, y: offset("positionV")?, width, is_on_page })
}

fn vml_property<'a>(drawing: &'a Element, name: &str) -> Option<&'a str> {
    drawing.elements().find_map(|shape| shape.style(name))
}

fn vml_length(drawing: &Element, name: &str) -> Option<f32> {
    size::from_css(vml_property(drawing, name)?)
}
