//! A paragraph's runs, fields and controls to the text that it shows.

use super::field::Unreadable;
use super::layout::{Align, Frame, Item, Paragraph, Stop};
use super::styles::{ParagraphStyle, RunStyle};
use super::{Reader, Region, is_on, shown};
use crate::document::{Gap, GapKind, Place};
use crate::extract::Error;
use crate::extract::markup::{Element, Level, equation, size};
use crate::extract::symbols::{Family, check_box};

/// A paragraph being read.
struct Draft<'a> {
    style: ParagraphStyle<'a>,
    paragraph: Paragraph,
    /// The pictures, objects and text boxes that are anchored in it.
    anchored: Vec<Item>,
    ends_page: bool,
}

impl Reader<'_, '_> {
    pub(super) fn paragraph(
        &mut self,
        element: &Element,
        place: Option<&Place>,
        items: &mut Vec<Item>,
    ) -> Result<(), Error> {
        let place = place.cloned().unwrap_or_else(|| {
            self.paragraphs += usize::from(!element.text().trim().is_empty());
            Place::in_cell(format!("paragraph {}", self.paragraphs.max(1)))
        });
        let style = self.styles.of_paragraph(element);
        items.extend(is_on(style.property("pageBreakBefore")).then_some(Item::PageBreak));
        let paragraph = Paragraph {
            // A paragraph whose mark is deleted runs on into the next.
            runs_on: element.at(&["pPr", "rPr", "del"]).is_some(),
            ..blank_paragraph(&style, place)
        };
        let ends_page = element.at(&["pPr", "sectPr"]).is_some();
        let mut draft = Draft { style, paragraph, anchored: Vec::new(), ends_page };
        self.inline(element, &mut draft)?;

        let Draft { mut paragraph, mut anchored, ends_page, .. } = draft;
        if let Some(Item::Paragraph(mut before)) = items.pop_if(|last| last.paragraph().is_some_and(|it| it.runs_on)) {
            before.runs.append(&mut paragraph.runs);
            paragraph.runs = before.runs;
        }
        // A box that is placed against its paragraph has no known place beside the boxes of another.
        let is_adrift = anchored.iter().any(|item| item.frame().is_some_and(|frame| !frame.is_on_page));
        // The text boxes of a page must stay together, whatever pictures stand among them.
        anchored.sort_by_key(|item| item.paragraph().is_none());
        items.push(Item::Paragraph(paragraph));
        items.extend(anchored.into_iter().chain((ends_page || is_adrift).then_some(Item::PageBreak)));
        Ok(())
    }

    fn inline(&mut self, parent: &Element, draft: &mut Draft<'_>) -> Result<(), Error> {
        for element in shown(parent) {
            match (element.name(), element.at(&["sdtPr", "checkbox"])) {
                ("r", _) => self.run(element, draft)?,
                ("oMath" | "oMathPara", _) => draft.paragraph.push(&equation::omml(element), Level::Base),
                ("sdt", Some(control)) => {
                    let style = self.styles.of_run(element.find_all("r").first().unwrap_or(&element), &draft.style);
                    self.write(check_box(is_on(control.child("checked"))), &style, draft);
                }
                ("fldSimple", _) => {
                    self.fields.begin(None);
                    self.fields.instruct(element.attribute("instr").unwrap_or_default());
                    self.fields.separate();
                    self.inline(element, draft)?;
                    let style = self.styles.of_run(element.child("r").unwrap_or(element), &draft.style);
                    self.end_field(&style, draft);
                }
                _ => self.inline(element, draft)?,
            }
        }
        Ok(())
    }

    fn run(&mut self, run: &Element, draft: &mut Draft<'_>) -> Result<(), Error> {
        let style = self.styles.of_run(run, &draft.style);
        if style.is_hidden {
            self.pass_over_hidden(run, &draft.paragraph.place);
        }
        for element in run.elements() {
            let corrected = || element.text().chars().map(|c| style.family.correct(c)).collect::<String>();
            match (element.name(), element.attribute("fldCharType")) {
                ("fldChar", Some("begin")) => self.fields.begin(element.child("ffData")),
                ("fldChar", Some("separate")) => self.fields.separate(),
                ("fldChar", _) => self.end_field(&style, draft),
                ("instrText", _) => self.fields.instruct(&element.text()),
                _ if style.is_hidden => {}
                ("t", _) => self.write(&corrected(), &style, draft),
                ("sym", _) => self.write(&symbol(element).to_string(), &style, draft),
                ("noBreakHyphen", _) => self.write("-", &style, draft),
                ("tab" | "ptab", _) => draft.paragraph.push("\t", Level::Base),
                ("br" | "cr", _) => {
                    draft.paragraph.push("\n", Level::Base);
                    draft.ends_page |= element.attribute("type") == Some("page");
                }
                (name @ ("footnoteReference" | "endnoteReference"), _) => {
                    let id = element.attribute("id").unwrap_or_default();
                    self.cited_notes.insert((name.trim_end_matches("Reference").into(), id.into()));
                }
                ("drawing" | "pict" | "object", _) => {
                    self.drawing(element, &draft.paragraph.place, &mut draft.anchored)?
                }
                // The same thing is given again for each older version of Word.
                ("AlternateContent", _) => {
                    for first in element.elements().take(1) {
                        self.drawing(first, &draft.paragraph.place, &mut draft.anchored)?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn end_field(&mut self, style: &RunStyle, draft: &mut Draft<'_>) {
        match self.fields.end(style.family) {
            Ok(drawn) => self.write(&drawn, style, draft),
            Err(Unreadable) if style.is_hidden => {}
            Err(Unreadable) => self.gaps.push(Gap {
                kind: GapKind::Object,
                place: draft.paragraph.place.clone(),
                reason: "a field that draws a formula or a symbol could not be read; type it as text".into(),
            }),
        }
    }

    fn write(&mut self, text: &str, style: &RunStyle, draft: &mut Draft<'_>) {
        if style.is_hidden {
            return;
        }
        self.fields.see(text);
        let paragraph = &mut draft.paragraph;
        if !text.trim().is_empty() {
            if paragraph.is_blank() {
                (paragraph.size, paragraph.is_fixed_pitch) = (style.size, style.is_fixed_pitch);
            }
            paragraph.is_fixed_pitch &= style.is_fixed_pitch || style.family != Family::Text;
            if self.region == Region::Letterhead {
                self.region = Region::Body;
            }
        }
        paragraph.push(text, style.level);
    }
}

fn blank_paragraph(style: &ParagraphStyle<'_>, place: Place) -> Paragraph {
    let length = |element: &Element, name| element.attribute(name).and_then(size::from_twips);
    let stops = style.property("tabs").into_iter().flat_map(Element::elements);
    let stops = stops.filter(|stop| !matches!(stop.attribute("val"), Some("clear" | "bar")));
    let stop = |stop: &Element| Some(Stop { x: length(stop, "pos")?, align: Align::named(stop.attribute("val")) });
    let indent = |indent: &Element| {
        let left = length(indent, "left").or_else(|| length(indent, "start"));
        left.unwrap_or(0.0) + length(indent, "firstLine").unwrap_or(0.0) - length(indent, "hanging").unwrap_or(0.0)
    };
    let frame = |frame: &Element| {
        let is_on_page = frame.attribute("vAnchor") != Some("text");
        Some(Frame {
            x: length(frame, "x").unwrap_or(0.0),
            y: length(frame, "y")?,
            width: length(frame, "w"),
            is_on_page,
        })
    };
    Paragraph {
        is_heading: style.is_heading(),
        align: Align::named(style.property("jc").and_then(|it| it.attribute("val"))),
        indent: style.property("ind").map_or(0.0, indent),
        stops: stops.filter_map(stop).collect(),
        frame: style.property("framePr").and_then(frame),
        ..Paragraph::at(place)
    }
}

/// A character given by its font and its code, which is either the font's own or in the private use area.
fn symbol(element: &Element) -> char {
    let family = Family::of(&element.attribute("font").unwrap_or_default().to_lowercase());
    let code = element.attribute("char").and_then(|code| u32::from_str_radix(code, 16).ok());
    code.and_then(char::from_u32).map_or(char::REPLACEMENT_CHARACTER, |character| family.correct(character))
}
