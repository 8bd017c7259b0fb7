//! Word's tables, with their merged cells.

use std::collections::HashMap;

use super::{Reader, Region, is_on};
use crate::document::{Block, Place};
use crate::extract::markup::{self, Element, GridCell};
use crate::extract::value::is_bare_number;
use crate::extract::{Error, limits};

impl Reader<'_, '_> {
    pub(super) fn table(&mut self, table: &Element, outer: Option<&Place>) -> Result<Vec<Block>, Error> {
        self.tables += usize::from(outer.is_none());
        let name = outer.map_or_else(|| format!("table {}", self.tables), |outer| format!("table in {outer}"));
        let mut rows: Vec<Vec<GridCell>> = Vec::new();
        // For each column of the grid, the row and the index of the last cell that started there.
        let mut above: HashMap<usize, (usize, usize)> = HashMap::new();
        for source in table.find_all("tr").into_iter().filter(|row| row.at(&["trPr", "del"]).is_none()) {
            if is_on(source.at(&["trPr", "hidden"])) {
                self.pass_over_hidden(source, &Place::in_cell(&*name));
                continue;
            }
            let outside = self.region;
            if outside != Region::Margin && source.find_all("tc").iter().any(|it| is_bare_number(it.text().trim())) {
                self.region = Region::Figures;
            }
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
            if self.region == Region::Figures && outside != Region::Figures {
                self.region = Region::Body;
            }
        }
        Ok(markup::into_blocks(rows))
    }
}

fn count(element: &Element, path: &[&str]) -> Option<usize> {
    element.at(path)?.number("val")
}
