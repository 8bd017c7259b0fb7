//! Two revisions of a report or a filing: which findings are fixed, open and new, and which inputs changed.

mod changes;
mod pairing;
mod revision;
mod sameness;
#[cfg(test)]
mod tests;

use serde::Serialize;

pub use changes::{Change, ChangeKind, ChangedInput};
use pairing::Pairs;
use revision::Revision;

use crate::outcome::Finding;
use crate::report::Reviewed;

/// The version of the JSON layout.
const SCHEMA: u32 = 1;

#[derive(Debug, Serialize)]
pub struct Comparison {
    schema: u32,
    pub before: Side,
    pub after: Side,
    /// As they stood in the old revision.
    pub fixed: Vec<Item>,
    /// As they stand in the new revision, or in the old one if they are `unconfirmed`.
    pub open: Vec<Item>,
    pub new: Vec<Item>,
    pub changes: Vec<Change>,
    /// What limits the worth of the comparison.
    pub caveats: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct Side {
    pub path: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fcc_id: Option<String>,
    /// Whether nothing that could change its verdict was left unread.
    pub complete: bool,
}

#[derive(Debug, Serialize)]
pub struct Item {
    #[serde(flatten)]
    pub finding: Finding,
    /// An open finding as it stood in the old revision.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub was: Option<Box<Finding>>,
    /// Why a finding that no longer shows is not called fixed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unconfirmed: Option<String>,
    /// A fixed finding's row was not corrected, but taken out.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub row_removed: bool,
}

/// A finding that a waiver accepts is in no list, and neither is what it was before.
pub fn compare(old: Reviewed<'_>, new: Reviewed<'_>) -> Comparison {
    let (old, new) = (&Revision::of(old), &Revision::of(new));
    let rows = Pairs::of(&old.rows, &new.rows, |was, is| sameness::of_rows(was.evaluation, is.evaluation));
    let findings = Pairs::of(&old.findings, &new.findings, |was, is| sameness::of_findings(was, is, &rows));
    let mut comparison = Comparison {
        schema: SCHEMA,
        before: Side::of(old),
        after: Side::of(new),
        fixed: Vec::new(),
        open: Vec::new(),
        new: Vec::new(),
        changes: changes::between(old, new, &rows),
        caveats: Vec::new(),
    };
    for (index, is) in new.findings.iter().enumerate().filter(|(_, is)| !is.is_waived) {
        let was = findings.predecessor(index).map(|index| Box::new(old.findings[index].finding.clone()));
        let list = if was.is_some() { &mut comparison.open } else { &mut comparison.new };
        list.push(Item { was, ..Item::of(is.finding) });
    }
    let gone =
        old.findings.iter().enumerate().filter(|(index, was)| !was.is_waived && findings.successor(*index).is_none());
    for (_, gone) in gone {
        let row = gone.row.and_then(|row| rows.successor(row));
        let item = Item { unconfirmed: new.blind_spot(gone.finding, old, row), ..Item::of(gone.finding) };
        if item.unconfirmed.is_some() {
            comparison.open.push(item);
        } else {
            comparison.fixed.push(Item { row_removed: gone.row.is_some() && row.is_none(), ..item });
        }
    }
    Comparison { caveats: caveats(old, new, !comparison.new.is_empty()), ..comparison }
}

fn caveats(old: &Revision<'_>, new: &Revision<'_>, has_new_findings: bool) -> Vec<String> {
    let ids = old.fcc_id.zip(new.fcc_id).filter(|(was, is)| was != is);
    let old_shortfall = old.shortfall().filter(|_| has_new_findings || old.rows.is_empty());
    let caveats = [
        ids.map(|(was, is)| format!("the FCC ID was {was} and is now {is}")),
        old_shortfall.map(|why| format!("the old revision {why}, so not all of its mistakes may be known")),
        new.shortfall().map(|why| format!("the new revision {why}, so it may hold mistakes that are not listed")),
    ];
    caveats.into_iter().flatten().collect()
}

impl Side {
    fn of(revision: &Revision<'_>) -> Self {
        let fcc_id = revision.fcc_id.map(str::to_owned);
        Self { path: revision.path.to_owned(), fcc_id, complete: revision.shortfall().is_none() }
    }
}

impl Item {
    fn of(finding: &Finding) -> Self {
        Self { finding: finding.clone(), was: None, unconfirmed: None, row_removed: false }
    }
}
