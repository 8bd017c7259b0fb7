//! Excel workbooks, read as they are displayed. What is hidden is left out, and a gap says so.

mod grid;
mod number_format;
mod overlay;
mod values;

use std::collections::{BTreeMap, HashMap, HashSet};

use super::package::{Package, Relationship};
use crate::document::{Block, Cell, Document, Gap, GapKind, Place, Text};
use crate::extract::markup::Element;
use crate::extract::{Error, limits, sheet, thousands};
use grid::{Area, Axis, Merges};
use overlay::{Control, Overlay};
use values::Values;

pub fn read(root: &Element, links: &[Relationship], package: &mut Package<'_>) -> Result<Document, Error> {
    let (strings, styles) = (package.linked_part(links, "sharedStrings")?, package.linked_part(links, "styles")?);
    let mut workbook = Workbook {
        values: Values::of(root, &strings, &styles),
        window: root
            .child("oleSize")
            .and_then(|size| Area::named(size.attribute("ref")?))
            .filter(|_| package.is_embedded()),
        margins: HashSet::new(),
        text_bytes: 0,
        cells: 0,
        document: Document::default(),
    };
    // Embedded in a document, a workbook shows one sheet.
    let active = root.at(&["bookViews", "workbookView"]).and_then(|view| view.number("activeTab")).unwrap_or(0);
    let sheets: HashMap<_, _> = links.iter().map(|link| (link.id.as_str(), link)).collect();
    for (index, entry) in root.find_all("sheet").into_iter().enumerate() {
        let name = entry.attribute("name").unwrap_or_default();
        let link = entry.attribute("id").and_then(|id| sheets.get(id));
        if matches!(entry.attribute("state"), None | Some("visible")) && (!package.is_embedded() || index == active) {
            let link = link.ok_or_else(|| Error::Damaged(format!("its sheet {name:?} is missing")))?;
            let (sheet, links) = (package.part(&link.target)?, package.relationships(&link.target)?);
            workbook.add(Overlay { sheet: &sheet, name, links: &links, package })?;
        } else if link.is_some_and(|link| package.part(&link.target).map_or(true, |sheet| has_values(&sheet))) {
            workbook.gap(GapKind::Hidden, grid::place(name, 0, 0), "this sheet is hidden, and was not read");
        }
    }
    Ok(workbook.document)
}

struct Workbook<'a> {
    values: Values<'a>,
    /// The cells that an embedded workbook shows.
    window: Option<Area>,
    /// The headers and footers so far, which sheets often share.
    margins: HashSet<String>,
    /// What has been read so far. A shared string counts each time that it is used.
    text_bytes: usize,
    cells: usize,
    document: Document,
}

/// The cells of a sheet, as they stand once its hidden rows and columns have closed up.
struct Shown {
    rows: Axis,
    cols: Axis,
    /// By row and column, each with whether it was typed as text.
    cells: BTreeMap<(usize, usize), (Cell, bool)>,
}

impl Workbook<'_> {
    fn add(&mut self, mut overlay: Overlay<'_, '_>) -> Result<(), Error> {
        let (source, name, prints_margins) = (overlay.sheet, overlay.name, !overlay.package.is_embedded());
        let window = self.window.as_ref();
        let mut shown = Shown {
            rows: Axis::of_rows(source, window),
            cols: Axis::of_columns(source, window),
            cells: BTreeMap::new(),
        };
        self.read_cells(source, name, &mut shown)?;
        for Control { row, col, text } in overlay.controls(&mut self.document.gaps) {
            shown.add_before(&Area::of_cell(row, col), Text::new(&text, grid::place(name, row, col)));
        }
        thousands::join(
            shown.cells.values_mut().filter(|(_, is_text)| *is_text).map(|(cell, _)| &mut cell.text).collect(),
        );

        let mut margins = |kind| {
            let is_new = |block: &Block| block.text().is_some_and(|text| self.margins.insert(text.as_str().into()));
            Vec::from_iter(overlay.margins(kind).into_iter().filter(|_| prints_margins).filter(is_new))
        };
        let (header, footer) = (margins("Header"), margins("Footer"));
        self.document.blocks.extend(header);
        self.document.blocks.extend(sheet::into_blocks(shown.cells.into_values().map(|(cell, _)| cell).collect()));
        overlay.drawings(&mut self.document)?;
        self.document.blocks.extend(footer);
        Ok(())
    }

    fn read_cells(&mut self, source: &Element, name: &str, shown: &mut Shown) -> Result<(), Error> {
        let (mut merges, has_only_zeros) = (Merges::of(source), self.values.has_only_zeros(source));
        let (mut hidden, mut uncalculated) = (None, None);
        for (row, line) in grid::rows(source) {
            for (col, cell) in grid::cells(line).filter(|(_, cell)| !cell.children.is_empty()) {
                let area = merges.around(row, col).unwrap_or_else(|| Area::of_cell(row, col));
                // A merged area displays its first cell, even from a hidden row. The others may keep old values.
                if (area.rows.start, area.cols.start) != (row, col) {
                    continue;
                }
                let place = grid::place(name, row, col);
                let text = self.values.text(cell, &place);
                (self.text_bytes, self.cells) = (self.text_bytes + text.as_str().len(), self.cells + 1);
                limits::TEXT_BYTES.check(self.text_bytes)?;
                limits::CELLS.check(self.cells)?;
                if shown.hides(&area) {
                    hidden = hidden.or((!text.is_blank()).then_some(place));
                } else if cell.child("f").is_some() && (has_only_zeros || values::lacks_result(cell)) {
                    uncalculated.get_or_insert(place);
                } else {
                    shown.add(&area, text, values::is_typed_as_text(cell));
                }
            }
        }
        if let Some(place) = hidden {
            self.gap(
                GapKind::Hidden,
                place,
                "from here on, rows or columns that hold values are hidden, and were not read",
            );
        }
        if let Some(place) = uncalculated {
            let reason =
                "formulas were saved without their results; open the workbook in a spreadsheet and save it again";
            self.gap(GapKind::Damage, place, reason);
        }
        Ok(())
    }

    fn gap(&mut self, kind: GapKind, place: Place, reason: &str) {
        self.document.gaps.push(Gap { kind, place, reason: reason.into() });
    }
}

impl Shown {
    fn hides(&self, area: &Area) -> bool {
        self.rows.shown(&area.rows).is_empty() || self.cols.shown(&area.cols).is_empty()
    }

    fn add(&mut self, area: &Area, text: Text, is_text: bool) {
        let (rows, cols) = (self.rows.shown(&area.rows), self.cols.shown(&area.cols));
        let cell = Cell { row: rows.start, col: cols.start, rowspan: rows.len(), colspan: cols.len(), text };
        self.cells.insert((cell.row, cell.col), (cell, is_text));
    }

    /// Puts the text of a control before that of the cell which it lies on.
    fn add_before(&mut self, area: &Area, mut text: Text) {
        if self.hides(area) {
            return;
        }
        match self.cells.get_mut(&(self.rows.shown(&area.rows).start, self.cols.shown(&area.cols).start)) {
            Some((cell, _)) => {
                text.push_mark(' ');
                text.append(&cell.text);
                cell.text = text;
            }
            None => self.add(area, text, true),
        }
    }
}

fn has_values(sheet: &Element) -> bool {
    grid::rows(sheet).any(|(_, row)| row.elements().any(|cell| !cell.children.is_empty()))
}

fn is_set(element: &Element, attribute: &str) -> bool {
    matches!(element.attribute(attribute), Some("1" | "true"))
}
