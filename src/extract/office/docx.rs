//! Word documents, read as they would print with every tracked change accepted.

use std::collections::{HashMap, HashSet};

use super::package::{Package, Relationship};
use crate::document::{Block, Document, Gap, GapKind, Place};
use crate::extract::markup::{self, Element, Flow, GridCell, Level, equation};
use crate::extract::symbols::Family;
use crate::extract::{Error, limits};

/// A drawing narrower or lower than this is an icon or a rule: 30 by 10 points, in English metric units.
const SMALLEST_PICTURE: (usize, usize) = (30 * 12_700, 10 * 12_700);

/// The outline level that stands for body text.
const BODY_LEVEL: &str = "9";

pub fn read(root: &Element, links: &[Relationship], package: &mut Package<'_>) -> Result<Document, Error> {
    let styles = package.linked_part(links, "styles")?;
    let styles = styles.children_named("style").filter_map(|style| Some((style.attribute("styleId")?, style)));
    let mut reader = Reader { styles: styles.collect(), paragraphs: 0, tables: 0, gaps: Vec::new() };
    let mut blocks = reader.margin(links, package, "header")?;
    blocks.extend(reader.blocks(root, None)?);
    for kind in ["footnotes", "endnotes", "footer"] {
        blocks.extend(reader.margin(links, package, kind)?);
    }
    Ok(Document { blocks, gaps: reader.gaps })
}

struct Reader<'a> {
    styles: HashMap<&'a str, &'a Element>,
    /// How many paragraphs with text, and how many tables, the body has had so far.
    paragraphs: usize,
    tables: usize,
    gaps: Vec<Gap>,
}

/// A paragraph being read, and what is anchored in it.
struct Paragraph<'a> {
    flow: &'a mut Flow,
    place: Place,
    text_boxes: Vec<Block>,
}

impl Reader<'_> {
    /// The headers, footers or notes, without their logos. Sections often repeat the same one.
    fn margin(&mut self, links: &[Relationship], package: &mut Package<'_>, kind: &str) -> Result<Vec<Block>, Error> {
        let (mut blocks, mut seen) = (Vec::new(), HashSet::new());
        for link in links.iter().filter(|link| link.kind == kind) {
            let part = package.part(&link.target)?;
            if seen.insert(part.text()) {
                blocks.extend(self.blocks(&part, Some(&Place::in_cell(kind)))?);
            }
        }
        blocks.retain(|block| !matches!(block, Block::Picture(_)));
        Ok(blocks)
    }

    /// The content of the body or, with the place of all its paragraphs, of a cell, a text box or a header.
    fn blocks(&mut self, container: &Element, place: Option<&Place>) -> Result<Vec<Block>, Error> {
        let mut flow = Flow::default();
        self.contents(container, place, &mut flow)?;
        Ok(flow.finish())
    }

    fn contents(&mut self, container: &Element, place: Option<&Place>, flow: &mut Flow) -> Result<(), Error> {
        for element in container.elements().filter(|element| !is_left_out(element)) {
            match element.name() {
                "p" => self.paragraph(element, place, flow)?,
                "tbl" => flow.extend(self.table(element, place)?),
                "altChunk" => self.gaps.push(Gap {
                    kind: GapKind::Damage,
                    place: Place::in_cell(format!("after paragraph {}", self.paragraphs)),
                    reason: "an inserted file was not read; open the document in Word and save it again".into(),
                }),
                _ => self.contents(element, place, flow)?,
            }
        }
        Ok(())
    }

    fn paragraph(&mut self, element: &Element, place: Option<&Place>, flow: &mut Flow) -> Result<(), Error> {
        let place = place.cloned().unwrap_or_else(|| {
            self.paragraphs += usize::from(!element.text().trim().is_empty());
            Place::in_cell(format!("paragraph {}", self.paragraphs.max(1)))
        });
        let mut paragraph = Paragraph { flow, place, text_boxes: Vec::new() };
        self.inline(element, &mut paragraph)?;
        let Paragraph { flow, text_boxes, .. } = paragraph;
        // A paragraph whose mark is deleted runs on into the next.
        if element.at(&["pPr", "rPr", "del"]).is_none() || !text_boxes.is_empty() {
            if self.is_heading(element) {
                flow.end_heading();
            }
            flow.extend(text_boxes);
        }
        Ok(())
    }

    fn is_heading(&self, paragraph: &Element) -> bool {
        let style = paragraph.value(&["pPr", "pStyle"]).and_then(|id| self.styles.get(id).copied());
        let name = style.and_then(|style| style.value(&["name"])).unwrap_or_default().to_lowercase();
        let level = paragraph.value(&["pPr", "outlineLvl"]).or_else(|| style?.value(&["pPr", "outlineLvl"]));
        level.map_or(name.starts_with("heading ") || name == "title", |level| level != BODY_LEVEL)
    }

    fn inline(&mut self, parent: &Element, paragraph: &mut Paragraph<'_>) -> Result<(), Error> {
        for element in parent.elements().filter(|element| !is_left_out(element)) {
            match element.name() {
                "r" => self.run(element, paragraph)?,
                "oMath" | "oMathPara" => paragraph.flow.push(&equation::omml(element), Level::Base, &paragraph.place),
                _ => self.inline(element, paragraph)?,
            }
        }
        Ok(())
    }

    fn run(&mut self, run: &Element, paragraph: &mut Paragraph<'_>) -> Result<(), Error> {
        let style = run.value(&["rPr", "rStyle"]).and_then(|id| self.styles.get(id).copied());
        let property = |name| run.at(&["rPr", name]).or_else(|| style?.at(&["rPr", name]));
        if property("vanish").is_some_and(|hidden| !matches!(hidden.attribute("val"), Some("0" | "false" | "off"))) {
            return Ok(());
        }
        let value = |name| property(name)?.attribute("val");
        let half_points = |name| value(name)?.parse::<i32>().ok();
        let level = match (value("vertAlign"), half_points("position"), half_points("sz")) {
            (Some(align), ..) => Level::named(align),
            // A script may also be set by hand: small, and shifted.
            (_, Some(4..), Some(..=20)) => Level::Raised,
            (_, Some(..=-2), Some(..=20)) => Level::Lowered,
            _ => Level::Base,
        };
        let family = family(property("rFonts").and_then(|fonts| fonts.attribute("ascii")));
        for element in run.elements() {
            let Paragraph { flow, place, .. } = paragraph;
            match element.name() {
                "t" => flow.push(&element.text().chars().map(|c| family.correct(c)).collect::<String>(), level, place),
                "sym" => flow.push(&symbol(element).to_string(), level, place),
                "noBreakHyphen" => flow.push("-", level, place),
                "tab" | "ptab" => flow.push("\t", Level::Base, place),
                "br" | "cr" => flow.end_line(),
                "drawing" | "pict" | "object" => self.drawing(element, paragraph)?,
                // The same thing is given again for each older version of Word.
                "AlternateContent" => {
                    element.elements().take(1).try_for_each(|first| self.drawing(first, paragraph))?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn drawing(&mut self, drawing: &Element, paragraph: &mut Paragraph<'_>) -> Result<(), Error> {
        let text_boxes = drawing.find_all("txbxContent");
        for text_box in &text_boxes {
            paragraph.text_boxes.extend(self.blocks(text_box, Some(&paragraph.place))?);
        }
        let (width, height) = SMALLEST_PICTURE;
        let is_small = |extent: &&Element| extent.number("cx") < Some(width) || extent.number("cy") < Some(height);
        let is_rule = drawing.elements().all(|shape| shape.name() == "line" || shape.attribute("hr").is_some());
        if text_boxes.is_empty() && !is_rule && !drawing.find_all("extent").first().is_some_and(is_small) {
            paragraph.flow.add_picture(paragraph.place.clone());
        }
        Ok(())
    }

    fn table(&mut self, table: &Element, outer: Option<&Place>) -> Result<Vec<Block>, Error> {
        self.tables += usize::from(outer.is_none());
        let name = outer.map_or_else(|| format!("table {}", self.tables), |outer| format!("table in {outer}"));
        let mut rows: Vec<Vec<GridCell>> = Vec::new();
        // For each column of the grid, the row and the index of the last cell that started there.
        let mut above: HashMap<usize, (usize, usize)> = HashMap::new();
        for source in table.find_all("tr").into_iter().filter(|row| row.at(&["trPr", "del"]).is_none()) {
            let (row, mut cells) = (rows.len(), Vec::<GridCell>::new());
            let mut col = count(source, &["trPr", "gridBefore"]).unwrap_or(0);
            for (number, cell) in (1..).zip(source.find_all("tc")) {
                let colspan = count(cell, &["tcPr", "gridSpan"]).unwrap_or(1).max(1);
                limits::COLUMNS.check(col.saturating_add(colspan))?;
                let continues =
                    |merge| cell.at(&["tcPr", merge]).is_some_and(|m| m.attribute("val") != Some("restart"));
                let upper = above.get(&col).and_then(|&(top, index)| Some((top, rows.get_mut(top)?.get_mut(index)?)));
                if let Some((top, upper)) =
                    upper.filter(|(top, upper)| continues("vMerge") && top + upper.rowspan == row)
                {
                    upper.rowspan = row - top + 1;
                } else if let Some(left) = cells.last_mut().filter(|_| continues("hMerge")) {
                    left.colspan += colspan;
                } else {
                    let place = Place::in_cell(format!("{name}, row {}, column {number}", row + 1));
                    above.insert(col, (row, cells.len()));
                    cells.push(GridCell { col, rowspan: 1, colspan, blocks: self.blocks(cell, Some(&place))? });
                }
                col += colspan;
            }
            rows.push(cells);
        }
        Ok(markup::into_blocks(rows))
    }
}

/// Deleted text, the second copy of something, and properties.
fn is_left_out(element: &Element) -> bool {
    matches!(element.name(), "del" | "moveFrom" | "Fallback") || element.name.ends_with("Pr")
}

fn count(element: &Element, path: &[&str]) -> Option<usize> {
    element.at(path)?.number("val")
}

fn family(font: Option<&str>) -> Family {
    font.map_or(Family::Text, |font| Family::of(&font.to_lowercase()))
}

/// A character given by its font and its code, which is either the font's own or in the private use area.
fn symbol(element: &Element) -> char {
    let code = element.attribute("char").and_then(|code| u32::from_str_radix(code, 16).ok());
    code.and_then(char::from_u32).map_or(char::REPLACEMENT_CHARACTER, |c| family(element.attribute("font")).correct(c))
}
