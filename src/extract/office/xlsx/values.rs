//! What a cell displays.

use std::collections::HashMap;

use super::{grid, is_set, number_format};
use crate::document::{Place, Text};
use crate::extract::markup::{Element, Flow, Level};
use crate::extract::symbols::Family;

/// The days by which the 1904 date system of early Macs lags behind that of 1900.
const DAYS_TO_1904: f64 = 1462.0;

/// What the cells of all sheets refer to.
pub struct Values<'a> {
    strings: Vec<&'a Element>,
    /// The number format of each cell style.
    formats: Vec<&'a str>,
    /// The serial number, in the 1900 system, of the workbook's day 0.
    epoch: f64,
    /// Whether the workbook asks to be calculated when it is opened.
    is_stale: bool,
}

impl<'a> Values<'a> {
    pub fn of(workbook: &Element, strings: &'a Element, styles: &'a Element) -> Self {
        let items = |list| styles.child(list).into_iter().flat_map(Element::elements);
        let custom =
            items("numFmts").filter_map(|format| format.number("numFmtId").zip(format.attribute("formatCode")));
        let custom: HashMap<_, _> = custom.collect();
        let ids = items("cellXfs").map(|style| style.number("numFmtId").unwrap_or(0));
        let has = |properties, name| workbook.child(properties).is_some_and(|properties| is_set(properties, name));
        Self {
            strings: strings.children_named("si").collect(),
            formats: ids.map(|id| custom.get(&id).copied().unwrap_or_else(|| number_format::built_in(id))).collect(),
            epoch: if has("workbookPr", "date1904") { DAYS_TO_1904 } else { 0.0 },
            is_stale: has("calcPr", "fullCalcOnLoad"),
        }
    }

    /// An error stays as it is displayed: `#DIV/0!`.
    pub fn text(&self, cell: &Element, place: &Place) -> Text {
        let value = value(cell);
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
                let format = self.formats.get(cell.number("s").unwrap_or(0)).unwrap_or(&"General");
                number_format::display(number, format, self.epoch)
            }
            _ => value,
        };
        Text::new(shown.trim(), place.clone())
    }

    /// Whether the sheet was written by a library that calculates nothing, and stores 0 for every formula.
    pub fn has_only_zeros(&self, sheet: &Element) -> bool {
        let cells = grid::rows(sheet).flat_map(|(_, row)| row.elements());
        self.is_stale && cells.filter(|cell| cell.child("f").is_some()).all(|cell| value(cell) == "0")
    }
}

pub fn is_typed_as_text(cell: &Element) -> bool {
    matches!(cell.attribute("t"), Some("s" | "str" | "inlineStr"))
}

pub fn lacks_result(formula: &Element) -> bool {
    !is_typed_as_text(formula) && value(formula).trim().is_empty()
}

fn value(cell: &Element) -> String {
    cell.child("v").map(Element::text).unwrap_or_default()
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
