//! Excel workbooks, read as they are displayed: hidden sheets, rows and columns are left out.

mod number_format;

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::package::{Package, Relationship};
use crate::document::{Block, Cell, Document, Gap, GapKind, Place, Text};
use crate::extract::markup::{Element, Flow, Level};
use crate::extract::symbols::Family;
use crate::extract::{Error, limits, sheet};

/// The size of Excel's own grid.
const ROWS: usize = 1 << 20;
const COLUMNS: usize = 1 << 14;

pub fn read(root: &Element, links: &[Relationship], package: &mut Package<'_>) -> Result<Document, Error> {
    let (strings, styles) = (package.linked_part(links, "sharedStrings")?, package.linked_part(links, "styles")?);
    let mut workbook = Workbook {
        strings: strings.children_named("si").collect(),
        formats: formats(&styles),
        text_bytes: 0,
        cells: 0,
    };
    let sheets: HashMap<_, _> = links.iter().map(|link| (link.id.as_str(), link)).collect();
    let mut document = Document::default();
    for entry in
        root.find_all("sheet").into_iter().filter(|entry| matches!(entry.attribute("state"), None | Some("visible")))
    {
        let name = entry.attribute("name").unwrap_or_default();
        let link = entry.attribute("id").and_then(|id| sheets.get(id));
        let link = link.ok_or_else(|| Error::Damaged(format!("its sheet {name:?} is missing")))?;
        let source = package.part(&link.target)?;
        let cells = workbook.cells(&source, name, &mut document.gaps)?;
        document.blocks.extend(sheet::into_blocks(cells));
        if source.child("drawing").is_some() {
            drawings(package, &link.target, name, &mut document.blocks)?;
        }
    }
    Ok(document)
}

/// The number format of each cell style.
fn formats(styles: &Element) -> Vec<&str> {
    let custom = styles.child("numFmts").into_iter().flat_map(Element::elements);
    let custom: HashMap<_, _> = custom.filter_map(|f| f.number("numFmtId").zip(f.attribute("formatCode"))).collect();
    let ids =
        styles.child("cellXfs").into_iter().flat_map(Element::elements).map(|xf| xf.number("numFmtId").unwrap_or(0));
    ids.map(|id| custom.get(&id).copied().unwrap_or_else(|| number_format::built_in(id))).collect()
}

/// The text boxes and pictures that float over a sheet.
fn drawings(package: &mut Package<'_>, path: &str, name: &str, blocks: &mut Vec<Block>) -> Result<(), Error> {
    let links = package.relationships(path)?;
    for anchor in package.linked_part(&links, "drawing")?.elements() {
        let index = |axis| anchor.at(&["from", axis]).and_then(|index| index.text().parse().ok()).unwrap_or(0);
        let place = place(name, index("row").min(ROWS), index("col").min(COLUMNS));
        let mut flow = Flow::default();
        for line in anchor.find_all("p") {
            line.find_all("t").iter().for_each(|run| flow.push(&run.text(), Level::Base, &place));
            flow.end_line();
        }
        if anchor.child("pic").is_some() {
            flow.add_picture(place);
        }
        blocks.extend(flow.finish());
    }
    Ok(())
}

struct Workbook<'a> {
    strings: Vec<&'a Element>,
    formats: Vec<&'a str>,
    /// What has been read so far. A shared string counts each time that it is used.
    text_bytes: usize,
    cells: usize,
}

impl Workbook<'_> {
    fn cells(&mut self, source: &Element, name: &str, gaps: &mut Vec<Gap>) -> Result<Vec<Cell>, Error> {
        let spans = merged_spans(source);
        let hidden = hidden_columns(source);
        let (mut cells, mut uncalculated, mut row) = (Vec::new(), None, 0);
        for line in source.child("sheetData").into_iter().flat_map(Element::elements) {
            row = line.number("r").map_or(row + 1, |number| number.clamp(1, ROWS));
            let mut next = 0;
            for cell in line.children_named("c").filter(|_| !is_hidden(line)) {
                let col = cell.attribute("r").and_then(position).map_or(next, |(_, col)| col);
                next = col + 1;
                if cell.children.is_empty() || hidden.get(col) == Some(&true) {
                    continue;
                }
                let place = place(name, row - 1, col);
                let text = self.text(cell, &place);
                if text.is_blank() && cell.child("f").is_some() && cell.attribute("t") != Some("str") {
                    uncalculated.get_or_insert(place);
                }
                (self.text_bytes, self.cells) = (self.text_bytes + text.as_str().len(), self.cells + 1);
                limits::TEXT_BYTES.check(self.text_bytes)?;
                limits::CELLS.check(self.cells)?;
                let (rowspan, colspan) = spans.get(&(row - 1, col)).copied().unwrap_or((1, 1));
                cells.push(Cell { row: row - 1, col, rowspan, colspan, text });
            }
        }
        let reason = "formulas were saved without their results; open the workbook in a spreadsheet and save it again";
        gaps.extend(uncalculated.map(|place| Gap { kind: GapKind::Damage, place, reason: reason.into() }));
        Ok(cells)
    }

    fn text(&self, cell: &Element, place: &Place) -> Text {
        let value = cell.child("v").map(Element::text).unwrap_or_default();
        let string = match cell.attribute("t") {
            Some("s") => value.trim().parse().ok().and_then(|index: usize| self.strings.get(index).copied()),
            _ => cell.child("is"),
        };
        if let Some(string) = string {
            return rich_text(string, place);
        }
        let shown = match (cell.attribute("t"), value.trim().parse::<f64>()) {
            (Some("s"), _) => char::REPLACEMENT_CHARACTER.into(),
            (Some("b"), _) => if value == "0" { "FALSE" } else { "TRUE" }.into(),
            (None | Some("n"), Ok(number)) if number.is_finite() => {
                number_format::display(number, self.formats.get(cell.number("s").unwrap_or(0)).unwrap_or(&"General"))
            }
            _ => value,
        };
        Text::new(shown.trim(), place.clone())
    }
}

fn rich_text(string: &Element, place: &Place) -> Text {
    let mut flow = Flow::default();
    for run in string.elements().filter(|run| matches!(run.name(), "t" | "r")) {
        let level = run.value(&["rPr", "vertAlign"]).map_or(Level::Base, Level::named);
        let family = run.value(&["rPr", "rFont"]).map_or(Family::Text, |font| Family::of(&font.to_lowercase()));
        let text = run.child("t").unwrap_or(run).text().replace("_x000D_", "").replace("_x000A_", "\n");
        flow.push(&text.chars().map(|character| family.correct(character)).collect::<String>(), level, place);
    }
    flow.into_text()
}

fn is_hidden(element: &Element) -> bool {
    matches!(element.attribute("hidden"), Some("1" | "true"))
}

fn hidden_columns(source: &Element) -> Vec<bool> {
    let groups = source.child("cols").into_iter().flat_map(Element::elements).filter(|group| is_hidden(group));
    let ranges: Vec<RangeInclusive<usize>> = groups.filter_map(|g| Some(g.number("min")?..=g.number("max")?)).collect();
    let mut hidden = Vec::new();
    // Groups come in order and do not overlap.
    for range in ranges {
        hidden.resize(hidden.len().max(range.start().saturating_sub(1).min(COLUMNS)), false);
        hidden.resize(hidden.len().max(COLUMNS.min(*range.end())), true);
    }
    hidden
}

/// The rows and columns that each merged cell spans, by its top left corner.
fn merged_spans(source: &Element) -> HashMap<(usize, usize), (usize, usize)> {
    let span = |merge: &Element| {
        let (from, to) = merge.attribute("ref")?.split_once(':')?;
        let (from, to) = (position(from)?, position(to)?);
        Some((from, (to.0.checked_sub(from.0)? + 1, to.1.checked_sub(from.1)? + 1)))
    };
    source.child("mergeCells").into_iter().flat_map(Element::elements).filter_map(span).collect()
}

/// The row and the column of a reference such as `C4`, from 0.
fn position(reference: &str) -> Option<(usize, usize)> {
    let (letters, digits) = reference.split_at(reference.find(|c: char| !c.is_ascii_uppercase()).filter(|&n| n <= 3)?);
    let col = letters.bytes().fold(0, |col, letter| col * 26 + usize::from(letter - b'A') + 1);
    Some((digits.parse::<usize>().ok()?.checked_sub(1)?.min(ROWS), col.checked_sub(1)?))
}

fn place(sheet: &str, row: usize, col: usize) -> Place {
    let mut letters: Vec<_> = std::iter::successors(Some(col), |col| (col / 26).checked_sub(1)).collect();
    letters.reverse();
    let letters: String = letters.iter().map(|col| char::from(b'A' + (col % 26) as u8)).collect();
    // Excel allows 31 characters, and the name is repeated for every cell.
    let sheet = &sheet[..sheet.floor_char_boundary(128)];
    let quote = if sheet.chars().all(|c| c.is_alphanumeric() || c == '_') { "" } else { "'" };
    Place::in_cell(format!("{quote}{sheet}{quote}!{letters}{}", row + 1))
}
