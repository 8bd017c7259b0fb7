//! Word documents, read as they would print with every tracked change accepted.

mod drawing;
mod field;
mod layout;
mod margins;
mod paragraph;
mod styles;
mod table;

use std::collections::HashSet;

use super::package::{Package, Relationship};
use crate::document::{Block, Document, Gap, GapKind, Place};
use crate::extract::Error;
use crate::extract::markup::Element;
use field::Fields;
use layout::Item;
use styles::Styles;

pub fn read(root: &Element, links: &[Relationship], package: &mut Package<'_>) -> Result<Document, Error> {
    let (styles, settings) = (package.linked_part(links, "styles")?, package.linked_part(links, "settings")?);
    let mut reader = Reader {
        package,
        links: links.to_vec(),
        styles: Styles::of(&styles),
        fields: Fields::default(),
        region: Region::Letterhead,
        paragraphs: 0,
        tables: 0,
        cited_notes: HashSet::new(),
        gaps: Vec::new(),
    };
    let body = reader.blocks(root, None)?;
    let mut blocks = reader.margins(&margins::printed(root, &settings, links, "header"))?;
    blocks.extend(body);
    for link in links.iter().filter(|link| matches!(&*link.kind, "footnotes" | "endnotes")) {
        blocks.extend(reader.notes(link)?);
    }
    blocks.extend(reader.margins(&margins::printed(root, &settings, links, "footer"))?);
    Ok(Document { blocks, gaps: reader.gaps })
}

struct Reader<'a, 'p> {
    package: &'a mut Package<'p>,
    /// Those of the part that is being read.
    links: Vec<Relationship>,
    styles: Styles<'a>,
    fields: Fields,
    region: Region,
    /// How many paragraphs with text, and how many tables, the body has had so far.
    paragraphs: usize,
    tables: usize,
    /// The kind (`footnote` or `endnote`) and the ID of each note that the shown text refers to.
    cited_notes: HashSet<(String, String)>,
    gaps: Vec<Gap>,
}

/// Where the reader is, which tells what a picture there may be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Region {
    /// Before the first word of the body.
    Letterhead,
    Body,
    /// In a table row that holds numbers.
    Figures,
    /// In a header or a footer.
    Margin,
}

impl Reader<'_, '_> {
    /// Headers or footers. Sections often repeat the same one in a part of their own.
    fn margins(&mut self, links: &[&Relationship]) -> Result<Vec<Block>, Error> {
        let (mut blocks, mut seen) = (Vec::new(), HashSet::new());
        for link in links {
            let part = self.enter(link, Region::Margin)?;
            if seen.insert(part.text()) {
                blocks.extend(self.blocks(&part, Some(&Place::in_cell(&*link.kind)))?);
            }
        }
        Ok(blocks)
    }

    /// A note whose mark was deleted or hidden stays in the file, and does not print.
    fn notes(&mut self, link: &Relationship) -> Result<Vec<Block>, Error> {
        let mut blocks = Vec::new();
        for note in self.enter(link, Region::Body)?.elements() {
            if self.cited_notes.contains(&(note.name().into(), note.attribute("id").unwrap_or_default().into())) {
                blocks.extend(self.blocks(note, Some(&Place::in_cell(&*link.kind)))?);
            }
        }
        Ok(blocks)
    }

    fn enter(&mut self, link: &Relationship, region: Region) -> Result<Element, Error> {
        (self.links, self.fields, self.region) = (self.package.relationships(&link.target)?, Fields::default(), region);
        self.package.part(&link.target)
    }

    /// The content of the body or, with the place of all its paragraphs, of a cell or a header.
    fn blocks(&mut self, container: &Element, place: Option<&Place>) -> Result<Vec<Block>, Error> {
        let mut items = Vec::new();
        self.contents(container, place, &mut items)?;
        layout::into_blocks(items)
    }

    fn contents(&mut self, container: &Element, place: Option<&Place>, items: &mut Vec<Item>) -> Result<(), Error> {
        for element in shown(container) {
            match element.name() {
                "p" => self.paragraph(element, place, items)?,
                "tbl" => items.push(Item::Blocks(self.table(element, place)?)),
                "altChunk" => self.gaps.push(Gap {
                    kind: GapKind::Damage,
                    place: Place::in_cell(format!("after paragraph {}", self.paragraphs)),
                    reason: "an inserted file was not read; open the document in Word and save it again".into(),
                }),
                _ => self.contents(element, place, items)?,
            }
        }
        Ok(())
    }

    /// Hidden figures are named once. Hidden words are as a rule a template's instructions.
    fn pass_over_hidden(&mut self, hidden: &Element, place: &Place) {
        let reason = "hidden text holds figures, which were not read";
        let has_figure = hidden.find_all("t").iter().any(|text| text.text().contains(char::is_numeric));
        if has_figure && !self.gaps.iter().any(|gap| gap.reason == reason) {
            self.gaps.push(Gap { kind: GapKind::Hidden, place: place.clone(), reason: reason.into() });
        }
    }
}

/// The children but for deleted text, the second copy of something, and properties.
fn shown(parent: &Element) -> impl Iterator<Item = &Element> {
    parent.elements().filter(|it| !matches!(it.name(), "del" | "moveFrom" | "Fallback") && !it.name.ends_with("Pr"))
}

/// Whether a property such as `<w:vanish/>` is there, and not switched off.
fn is_on(property: Option<&Element>) -> bool {
    property.is_some_and(|property| !matches!(property.attribute("val"), Some("0" | "false" | "off")))
}
