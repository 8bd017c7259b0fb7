//! A copy of a PDF with each faulty figure highlighted, and the finding as its comment.

use lopdf::{Dictionary, Document, LoadOptions, Object, ObjectId, Stream, dictionary, text_string};

use super::{printable, wording};
use crate::document::Bounds;
use crate::extract::pdf::{self, render::Renderer};
use crate::outcome::{Finding, Severity};

/// Round a figure, in points, so that the colour shows beyond the glyphs.
const PADDING: f32 = 1.5;
/// Where a finding without a box is pinned to its page.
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
pub fn annotated_copy(original: &[u8], password: Option<&str>, findings: &[Finding]) -> Result<Vec<u8>, Error> {
    let geometry = Renderer::open(original, password)?;
    let mut document = load(original, password)?;
    let pages = document.get_pages();
    for finding in findings {
        let place = &finding.location.place;
        let number = place.page.unwrap_or(1);
        let bounds = place.bounds.map_or(CORNER, padded);
        let corners = geometry.user_space_corners(number, bounds).ok_or(Error::Page(number))?;
        let page = *pages.get(&number).ok_or(Error::Page(number))?;
        let annotation = highlight(&mut document, finding, corners);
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

fn padded(Bounds { left, top, right, bottom }: Bounds) -> Bounds {
    Bounds { left: left - PADDING, top: top - PADDING, right: right + PADDING, bottom: bottom + PADDING }
}

fn highlight(document: &mut Document, finding: &Finding, corners: Corners) -> Dictionary {
    let color = match finding.severity {
        Severity::Error => [1.0, 0.55, 0.55],
        Severity::Warning => [1.0, 0.85, 0.25],
        Severity::Note => [0.65, 0.85, 1.0],
    };
    // Pages turn by right angles only, so opposite corners give the rectangle.
    let [(x1, y1), _, _, (x2, y2)] = corners;
    let rectangle = [x1.min(x2), y1.min(y2), x1.max(x2), y1.max(y2)];
    let subject = format!("{}[{}]", wording::severity(finding.severity), finding.rule);
    let lines = [format!("{subject}: {}", finding.message)].into_iter().chain(wording::remarks(finding, []));
    dictionary! {
        "Type" => "Annot",
        "Subtype" => "Highlight",
        "Rect" => numbers(rectangle),
        "QuadPoints" => numbers(corners.into_iter().flat_map(<[f32; 2]>::from)),
        "C" => numbers(color),
        "F" => PRINT,
        "T" => text_string("rfaudit"),
        "Subj" => text_string(&subject),
        "Contents" => text_string(&lines.map(|line| printable(&line)).collect::<Vec<_>>().join("\n")),
        "AP" => dictionary! { "N" => document.add_object(appearance(rectangle, color)) },
    }
}

/// Some viewers draw no highlight that lacks an appearance stream.
fn appearance(rectangle: [f32; 4], [red, green, blue]: [f32; 3]) -> Stream {
    let [left, bottom, right, top] = rectangle;
    let (width, height) = (right - left, top - bottom);
    let form = dictionary! {
        "Type" => "XObject",
        "Subtype" => "Form",
        "BBox" => numbers(rectangle),
        "Resources" => dictionary! { "ExtGState" => dictionary! { "Marker" => dictionary! { "BM" => "Multiply" } } },
    };
    Stream::new(form, format!("/Marker gs {red} {green} {blue} rg {left} {bottom} {width} {height} re f").into_bytes())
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
    use crate::report::examples::{blank_pdf, finding_in_box};

    fn annotations(copy: &[u8]) -> Vec<Dictionary> {
        let document = Document::load_mem(copy).unwrap();
        document.get_page_annotations(document.get_pages()[&1]).unwrap().into_iter().cloned().collect()
    }

    fn rectangle(annotation: &Dictionary) -> Vec<f32> {
        annotation.get(b"Rect").unwrap().as_array().unwrap().iter().map(|n| n.as_float().unwrap().round()).collect()
    }

    #[test]
    fn the_highlight_follows_the_rotation_of_a_600_by_800_page() {
        let finding = finding_in_box(Bounds { left: 101.5, top: 51.5, right: 138.5, bottom: 58.5 });
        let expected = [
            (0, [100.0, 740.0, 140.0, 750.0]),
            (90, [50.0, 100.0, 60.0, 140.0]),
            (180, [460.0, 50.0, 500.0, 60.0]),
            (270, [540.0, 660.0, 550.0, 700.0]),
        ];
        for (rotation, expected) in expected {
            let copy = annotated_copy(&blank_pdf(rotation), None, std::slice::from_ref(&finding)).unwrap();
            assert_eq!(rectangle(&annotations(&copy)[0]), expected, "{rotation}°");
        }
    }

    #[test]
    fn the_comment_is_the_finding_and_earlier_comments_stay() {
        let findings = [finding_in_box(CORNER)];
        let once = annotated_copy(&blank_pdf(0), None, &findings).unwrap();
        let twice = annotations(&annotated_copy(&once, None, &findings).unwrap());
        assert_eq!(twice.len(), 2);
        let comment = lopdf::decode_text_string(twice[1].get(b"Contents").unwrap()).unwrap();
        assert!(comment.contains("warning[power-density]: power density is 0.0158 mW/cm², not 0.15800\n50.12 mW ×"));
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
