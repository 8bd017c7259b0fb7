//! A sheet's rows and columns: their names, which of them are shown, and which cells are merged.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::document::Place;
use crate::extract::markup::Element;

/// The size of Excel's own grid.
pub const ROWS: usize = 1 << 20;
pub const COLUMNS: usize = 1 << 14;

/// Rows and columns count from 0.
#[derive(Debug, Clone)]
pub struct Area {
    pub rows: Range<usize>,
    pub cols: Range<usize>,
}

/// The hidden rows or columns.
pub struct Axis {
    /// In order and apart, each with the number that are hidden before it.
    hidden: Vec<(Range<usize>, usize)>,
}

/// Tells the merged area that a cell lies in, for cells that come row by row.
pub struct Merges {
    /// From the lowest to the highest.
    ahead: Vec<Area>,
    /// Those that have begun, by their first column.
    begun: BTreeMap<usize, Area>,
}

impl Area {
    pub fn of_cell(row: usize, col: usize) -> Self {
        Self { rows: row..row + 1, cols: col..col + 1 }
    }

    /// Reads `A1:C4` or `A1`.
    pub fn named(reference: &str) -> Option<Self> {
        let (from, to) = reference.split_once(':').unwrap_or((reference, reference));
        let (from, to) = (position(from)?, position(to)?);
        (from.0 <= to.0 && from.1 <= to.1).then_some(Self { rows: from.0..to.0 + 1, cols: from.1..to.1 + 1 })
    }
}

impl Axis {
    /// Whatever lies outside `window` is hidden as well.
    pub fn of_rows(sheet: &Element, window: Option<&Area>) -> Self {
        let hidden = rows(sheet).filter(|(_, row)| is_hidden(row, "ht")).map(|(index, _)| index..index + 1);
        Self::new(hidden, window.map(|window| &window.rows))
    }

    pub fn of_columns(sheet: &Element, window: Option<&Area>) -> Self {
        let groups = sheet.child("cols").into_iter().flat_map(Element::elements).filter(|it| is_hidden(it, "width"));
        let hidden = groups.filter_map(|it| Some(it.number("min")?.saturating_sub(1)..it.number("max")?.min(COLUMNS)));
        Self::new(hidden, window.map(|window| &window.cols))
    }

    fn new(ranges: impl Iterator<Item = Range<usize>>, window: Option<&Range<usize>>) -> Self {
        let outside = window.into_iter().flat_map(|window| [0..window.start, window.end..usize::MAX]);
        let mut ranges: Vec<_> = ranges.chain(outside).collect();
        ranges.sort_by_key(|range| range.start);
        let (mut hidden, mut count, mut end) = (Vec::new(), 0, 0);
        for range in ranges {
            let new = range.start.max(end)..range.end;
            if !new.is_empty() {
                hidden.push((new.clone(), count));
                (count, end) = (count + new.len(), new.end);
            }
        }
        Self { hidden }
    }

    /// Where a range lies once the hidden ones have closed up. It is empty if all of it is hidden.
    pub fn shown(&self, range: &Range<usize>) -> Range<usize> {
        let closed_up = |index: usize| {
            let before = self.hidden[..self.hidden.partition_point(|(range, _)| range.start < index)].last();
            index - before.map_or(0, |(range, count)| count + range.end.min(index) - range.start)
        };
        closed_up(range.start)..closed_up(range.end)
    }
}

impl Merges {
    pub fn of(sheet: &Element) -> Self {
        let merges = sheet.child("mergeCells").into_iter().flat_map(Element::elements);
        let mut ahead: Vec<_> = merges.filter_map(|merge| Area::named(merge.attribute("ref")?)).collect();
        ahead.sort_by_key(|area| std::cmp::Reverse(area.rows.start));
        Self { ahead, begun: BTreeMap::new() }
    }

    pub fn around(&mut self, row: usize, col: usize) -> Option<Area> {
        while let Some(area) = self.ahead.pop_if(|area| area.rows.start <= row) {
            self.begun.insert(area.cols.start, area);
        }
        loop {
            let (&first, area) = self.begun.range(..=col).next_back()?;
            if area.rows.end > row {
                return (area.rows.contains(&row) && area.cols.contains(&col)).then(|| area.clone());
            }
            self.begun.remove(&first);
        }
    }
}

/// Each row with its index. One that gives none follows the row before it.
pub fn rows(sheet: &Element) -> impl Iterator<Item = (usize, &Element)> {
    sheet.child("sheetData").into_iter().flat_map(Element::elements).scan(0, |number, row| {
        *number = row.number("r").map_or(*number + 1, |own| own.clamp(1, ROWS));
        Some((*number - 1, row))
    })
}

/// The same for the cells of a row.
pub fn cells(row: &Element) -> impl Iterator<Item = (usize, &Element)> {
    row.children_named("c").scan(0, |next, cell| {
        let col = cell.attribute("r").and_then(position).map_or(*next, |(_, col)| col);
        *next = col + 1;
        Some((col, cell))
    })
}

/// A row or a column may also be dragged shut.
fn is_hidden(element: &Element, extent: &str) -> bool {
    super::is_set(element, "hidden") || element.attribute(extent).is_some_and(|extent| extent.parse() == Ok(0.0))
}

/// The row and the column of a reference such as `C4`.
fn position(reference: &str) -> Option<(usize, usize)> {
    let (letters, digits) = reference.split_at(reference.find(|c: char| !c.is_ascii_uppercase()).filter(|&n| n <= 3)?);
    let col = letters.bytes().fold(0, |col, letter| col * 26 + usize::from(letter - b'A') + 1);
    Some((digits.parse::<usize>().ok()?.checked_sub(1)?.min(ROWS), col.checked_sub(1)?))
}

pub fn place(sheet: &str, row: usize, col: usize) -> Place {
    let mut letters: Vec<_> = std::iter::successors(Some(col), |col| (col / 26).checked_sub(1)).collect();
    letters.reverse();
    let letters: String = letters.iter().map(|col| char::from(b'A' + (col % 26) as u8)).collect();
    // Excel allows 31 characters, and the name is repeated for every cell.
    let sheet = &sheet[..sheet.floor_char_boundary(128)];
    let quote = if sheet.chars().all(|c| c.is_alphanumeric() || c == '_') { "" } else { "'" };
    Place::in_cell(format!("{quote}{sheet}{quote}!{letters}{}", row + 1))
}
