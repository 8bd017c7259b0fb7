//! What a document says of itself: its FCC IDs, report number, date, lab and model.

mod cover;
mod date;
mod fcc_id;
mod stacked;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use fcc_id::FccId;
pub use stacked::unstacked;

use crate::document::{Block, Document, Text};
use crate::rules::Rules;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Identity {
    /// Every mention, in the order of the document.
    pub fcc_ids: Vec<FccId>,
    pub report_number: Option<String>,
    /// As 2024-02-01 where day and month can be told apart, and otherwise as printed.
    pub date: Option<String>,
    pub lab: Option<String>,
    pub model: Option<String>,
}

impl Identity {
    pub fn of(document: &Document, rules: &Rules) -> Self {
        let (document, words) = (&*unstacked(document), rules.words());
        let cover = cover::Cover::of(document, words);
        Self {
            fcc_ids: fcc_id::all_in(document, words),
            report_number: cover.report_number(),
            date: cover.date(),
            lab: cover.lab(),
            model: cover.model(),
        }
    }

    /// The mentions that stand for the device itself. An ID that is once named as a module's is one throughout,
    /// unless the document opens with it: then the device is that module.
    pub fn own_ids(&self) -> impl Iterator<Item = &FccId> {
        let first = self.fcc_ids.iter().find(|it| !it.is_module);
        let is_named_module = |id: &FccId| self.fcc_ids.iter().any(|it| it.is_module && it.is_same(&id.id));
        let is_own = move |id: &&FccId| first.is_some_and(|it| it.is_same(&id.id)) || !is_named_module(id);
        self.fcc_ids.iter().filter(|it| !it.is_module).filter(is_own)
    }

    /// The device's own FCC ID, as the document first gives it.
    pub fn fcc_id(&self) -> Option<&str> {
        self.own_ids().next().map(|it| it.id.as_str())
    }
}

/// The paragraph, or each cell, of a block.
pub fn texts(block: &Block) -> impl Iterator<Item = &Text> {
    let cells = if let Block::Table(table) = block { &table.cells[..] } else { &[] };
    block.text().into_iter().chain(cells.iter().map(|cell| &cell.text))
}

/// What follows a label, without the colon or the row of dots between them.
fn after_label(text: &str) -> &str {
    text.trim_start_matches(|character: char| character.is_whitespace() || ":.#=…_*|".contains(character))
}
