//! A copy of a PDF with proof marks: each an annotation on its figure, with a comment that says why.

mod marks;

use lopdf::{Dictionary, Document, LoadOptions, Object, ObjectId, Stream, StringFormat, dictionary, encode_utf16_be};

use marks::Pen;
pub use marks::{Mark, marks};

use super::printable;
use crate::document::Bounds;
use crate::extract::pdf::{self, render::Renderer};
use crate::outcome::Severity;

/// Round a figure, in points, so that the colour shows beyond the glyphs.
const PADDING: f32 = 1.5;
/// Where a mark without a box is pinned to its page.
const CORNER: Bounds = Bounds { left: 12.0, top: 12.0, right: 30.0, bottom: 30.0 };
/// The annotation flag that has it printed (ISO 32000-1, 12.5.3).
const PRINT: i64 = 4;

/// In user space: top left, top right, bottom left, bottom right.
type Corners = [(f32, f32); 4];

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Open(#[from] pdf::Error),
    #[error("the PDF cannot be rewritten: {0}")]
    Rewrite(#[from] lopdf::Error),
    #[error("the PDF cannot be decrypted for rewriting")]
    Encrypted,
    #[error("page {0} cannot be found for rewriting")]
    Page(u32),
    #[error(transparent)]
    Write(#[from] std::io::Error),
}

/// The copy is neither encrypted nor signed.
pub fn annotated_copy(original: &[u8], password: Option<&str>, marks: &[Mark]) -> Result<Vec<u8>, Error> {
    let geometry = Renderer::open(original, password)?;
    let mut document = load(original, password)?;
    let pages = document.get_pages();
    for mark in marks {
        let number = mark.place.page.unwrap_or(1);
        let bounds = mark.place.bounds.map_or(CORNER, |bounds| padded(bounds, mark.pen));
        let corners = geometry.user_space_corners(number, bounds).ok_or(Error::Page(number))?;
        let page = *pages.get(&number).ok_or(Error::Page(number))?;
        let annotation = annotation(&mut document, mark, corners);
        attach(&mut document, page, annotation)?;
    }
    remove_signatures(&mut document);
    let mut copy = Vec::new();
    document.save_to(&mut copy)?;
    Ok(copy)
}

fn load(bytes: &[u8], password: Option<&str>) -> Result<Document, Error> {
    let options = LoadOptions { password: password.map(str::to_owned), ..LoadOptions::default() };
    let document = Document::load_mem_with_options(bytes, options)?;
    if document.is_encrypted() { Err(Error::Encrypted) } else { Ok(document) }
}

fn padded(Bounds { left, top, right, bottom }: Bounds, pen: Pen) -> Bounds {
    // An underline any lower would strike through the next line of a cell.
    let below = if pen == Pen::Verified { 0.0 } else { PADDING };
    Bounds { left: left - PADDING, top: top - PADDING, right: right + PADDING, bottom: bottom + below }
}

fn annotation(document: &mut Document, mark: &Mark, corners: Corners) -> Dictionary {
    let (subtype, color) = match mark.pen {
        Pen::Finding(Severity::Error) => ("Highlight", [1.0, 0.55, 0.55]),
        Pen::Finding(Severity::Warning) => ("Highlight", [1.0, 0.85, 0.25]),
        Pen::Finding(Severity::Note) => ("Highlight", [0.65, 0.85, 1.0]),
        Pen::Verified => ("Underline", [0.05, 0.55, 0.25]),
        Pen::Unread => ("Square", [0.45, 0.2, 0.75]),
    };
    // Pages turn by right angles only, so opposite corners give the rectangle.
    let [(x1, y1), _, _, (x2, y2)] = corners;
    let rectangle = [x1.min(x2), y1.min(y2), x1.max(x2), y1.max(y2)];
    let mut annotation = dictionary! {
        "Type" => "Annot",
        "Subtype" => subtype,
        "Rect" => numbers(rectangle),
        "C" => numbers(color),
        "F" => PRINT,
        "T" => text_string("rfaudit"),
        "Subj" => text_string(&printable(&mark.subject)),
        "Contents" => text_string(&Vec::from_iter(mark.comment.iter().map(|line| printable(line))).join("\n")),
        "AP" => dictionary! { "N" => document.add_object(appearance(mark.pen, corners, rectangle, color)) },
    };
    match mark.pen {
        Pen::Unread => annotation.set("BS", dictionary! { "S" => "D", "D" => numbers([3.0, 1.5]) }),
        _ => annotation.set("QuadPoints", numbers(corners.into_iter().flat_map(<[f32; 2]>::from))),
    }
    annotation
}

/// Some viewers draw no annotation that lacks an appearance stream. The rectangle clips half the width of a stroke.
fn appearance(pen: Pen, corners: Corners, rectangle: [f32; 4], [red, green, blue]: [f32; 3]) -> Stream {
    let [left, bottom, right, top] = rectangle;
    let (outline, color) =
        (format!("{left} {bottom} {} {} re", right - left, top - bottom), format!("{red} {green} {blue}"));
    let [_, _, (x1, y1), (x2, y2)] = corners;
    let drawing = match pen {
        Pen::Finding(_) => format!("/Marker gs {color} rg {outline} f"),
        Pen::Verified => format!("{color} RG 2.2 w {x1} {y1} m {x2} {y2} l S"),
        Pen::Unread => format!("{color} RG 2.2 w [3 1.5] 0 d {outline} S"),
    };
    let form = dictionary! {
        "Type" => "XObject",
        "Subtype" => "Form",
        "BBox" => numbers(rectangle),
        "Resources" => dictionary! { "ExtGState" => dictionary! { "Marker" => dictionary! { "BM" => "Multiply" } } },
    };
    Stream::new(form, drawing.into_bytes())
}

/// Always in UTF-16: not every reader knows a line break in PDFDocEncoding.
fn text_string(text: &str) -> Object {
    let mut bytes = Vec::new();
    encode_utf16_be(text, &mut bytes);
    Object::String(bytes, StringFormat::Hexadecimal)
}

fn numbers(values: impl IntoIterator<Item = f32>) -> Vec<Object> {
    values.into_iter().map(Object::Real).collect()
}

/// The page gets a list of its own, because several pages may share one.
fn attach(document: &mut Document, page: ObjectId, mut annotation: Dictionary) -> lopdf::Result<()> {
    let existing = document.get_dictionary(page)?.get_deref(b"Annots", document).and_then(Object::as_array);
    let mut annotations = existing.cloned().unwrap_or_default();
    annotation.set("P", page);
    annotations.push(document.add_object(annotation).into());
    document.get_dictionary_mut(page)?.set("Annots", annotations);
    Ok(())
}

/// A signature covers the original's bytes. Left in the copy, it would show as tampered with.
fn remove_signatures(document: &mut Document) {
    for dictionary in document.objects.values_mut().filter_map(|object| object.as_dict_mut().ok()) {
        if dictionary.get(b"FT").and_then(Object::as_name).is_ok_and(|kind| kind == b"Sig") {
            dictionary.remove(b"V");
        }
    }
    if let Ok(catalog) = document.catalog_mut() {
        catalog.remove(b"Perms");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::outcome::{Audit, Finding};
    use crate::report::Reviewed;
    use crate::report::examples::{self, blank_pdf, finding_in_box};

    fn marks_of(finding: Finding) -> Vec<Mark> {
        let audit = Audit { findings: vec![finding], coverage: Default::default(), ..examples::faulty() };
        marks(Reviewed::Document(&audit), &audit.path)
    }

    fn annotations(copy: &[u8]) -> Vec<Dictionary> {
        let document = Document::load_mem(copy).unwrap();
        document.get_page_annotations(document.get_pages()[&1]).unwrap().into_iter().cloned().collect()
    }

    fn rectangle(annotation: &Dictionary) -> Vec<f32> {
        annotation.get(b"Rect").unwrap().as_array().unwrap().iter().map(|n| n.as_float().unwrap().round()).collect()
    }

    #[test]
    fn the_highlight_follows_the_rotation_of_a_600_by_800_page() {
        let marks = marks_of(finding_in_box(Bounds { left: 101.5, top: 51.5, right: 138.5, bottom: 58.5 }));
        let expected = [
            (0, [100.0, 740.0, 140.0, 750.0]),
            (90, [50.0, 100.0, 60.0, 140.0]),
            (180, [460.0, 50.0, 500.0, 60.0]),
            (270, [540.0, 660.0, 550.0, 700.0]),
        ];
        for (rotation, expected) in expected {
            let copy = annotated_copy(&blank_pdf(rotation), None, &marks).unwrap();
            assert_eq!(rectangle(&annotations(&copy)[0]), expected, "{rotation}°");
        }
    }

    #[test]
    fn the_comment_is_the_finding_and_earlier_comments_stay() {
        let marks = marks_of(finding_in_box(CORNER));
        let once = annotated_copy(&blank_pdf(0), None, &marks).unwrap();
        let twice = annotations(&annotated_copy(&once, None, &marks).unwrap());
        assert_eq!(twice.len(), 2);
        let comment = lopdf::decode_text_string(twice[1].get(b"Contents").unwrap()).unwrap();
        assert!(comment.contains("warning[power-density]: power density is 0.0158 mW/cm², not 0.15800\n50.12 mW ×"));
    }

    #[test]
    fn a_verified_figure_is_underlined_and_an_unread_one_boxed_with_its_reason() {
        let mut audit = examples::proofread();
        let likewise = vec![audit.ledger[3].location.clone()];
        audit.findings.push(Finding { related: likewise, ..finding_in_box(CORNER) });
        let copy = annotated_copy(&blank_pdf(0), None, &marks(Reviewed::Document(&audit), &audit.path)).unwrap();
        let brief = |annotation: &Dictionary| {
            let subtype = String::from_utf8_lossy(annotation.get(b"Subtype").unwrap().as_name().unwrap());
            format!("{subtype} {}", lopdf::decode_text_string(annotation.get(b"Contents").unwrap()).unwrap())
        };
        let expected = [
            "Underline verified: power, it follows from its inputs\n17 dBm = 50.12 mW (a clause)",
            "Highlight wrong: power density, it does not follow from its inputs",
            "Square unread: no power is given for this row",
        ];
        assert_eq!(Vec::from_iter(annotations(&copy).iter().skip(1).map(brief)), expected);
    }

    #[test]
    fn a_disagreement_is_marked_in_both_documents_and_each_names_the_other() {
        let filing = examples::filing();
        let comments = |path| Vec::from_iter(marks(Reviewed::Filing(&filing), path).into_iter().map(|it| it.comment));
        assert_eq!(comments("in/gw1/gateway.pdf")[0][1], "measured: 18.42 (dts.pdf, page 1)");
        assert_eq!(comments("in/gw1/dts.pdf")[0][1], "17 (gateway.pdf, page 1)");
        assert!(comments("in/gw1/letter.pdf").is_empty());
    }

    #[test]
    fn the_copy_is_unsigned() {
        let mut signed = Document::load_mem(&blank_pdf(0)).unwrap();
        let field = signed.add_object(dictionary! { "FT" => "Sig", "V" => dictionary! { "Type" => "Sig" } });
        let mut bytes = Vec::new();
        signed.save_to(&mut bytes).unwrap();
        let copy = Document::load_mem(&annotated_copy(&bytes, None, &[]).unwrap()).unwrap();
        assert!(!copy.get_dictionary(field).unwrap().has(b"V"));
    }
}
