//! Embedded objects: what another program shows inside a document or a sheet.

use super::package::{Package, Relationship};
use crate::document::{Block, Document, Gap, GapKind, Place};
use crate::extract::markup::{Element, Size};

/// The programs whose objects are only ever images, by the start of their ProgID.
const PAINTERS: [&str; 7] = ["PBrush", "Paint", "Word.Picture", "MSPhotoEd", "Photoshop", "Corel", "Visio"];

/// What an `OLEObject` of Word, or an `oleObject` of Excel, shows at `place`.
pub fn read(
    object: &Element,
    size: Option<Size>,
    place: &Place,
    links: &[Relationship],
    package: &mut Package<'_>,
) -> Document {
    let either =
        |word: &str, excel: &str| object.attribute(word).or_else(|| object.attribute(excel)).unwrap_or_default();
    let program = either("ProgID", "progId");
    let gap = |kind, reason: String| Document {
        gaps: vec![Gap { kind, place: place.clone(), reason }],
        ..Document::default()
    };
    let picture = || Document { blocks: vec![Block::Picture(place.clone())], ..Document::default() };
    if matches!(either("DrawAspect", "dvAspect"), "Icon" | "DVASPECT_ICON") {
        return gap(GapKind::Hidden, "a file that is attached as an icon was not read".into());
    }
    // An equation is as a rule the quoted formula, so it is left to count as a picture does, by where it stands.
    if program.starts_with("Equation") {
        return picture();
    }
    if PAINTERS.iter().any(|painter| program.starts_with(painter)) {
        return if size.is_some_and(|size| size.is_speck() || size.is_emblem()) {
            Document::default()
        } else {
            picture()
        };
    }
    let link = links.iter().find(|link| link.kind == "package" && object.attribute("id") == Some(&link.id));
    match link.map(|link| package.within(&link.target, super::read_package)) {
        Some(Ok(Some(document))) => placed_in(document, place),
        _ => {
            let what = if program.starts_with("Excel") { "workbook" } else { "object" };
            let advice = "paste its content as a table or as text, or give the document as a PDF";
            gap(GapKind::Object, format!("an embedded {what} could not be read; {advice}"))
        }
    }
}

fn placed_in(mut document: Document, outer: &Place) -> Document {
    let moved = |inner: &Place| Place::in_cell(format!("object in {outer}, {inner}"));
    document.blocks.iter_mut().for_each(|block| block.relocate(moved));
    document.gaps.iter_mut().for_each(|gap| gap.place = moved(&gap.place));
    document
}
