//! A figure's mark, and what picking it shows.

use std::collections::HashMap;

use serde::Serialize;

use crate::outcome::{Audit, Fate, LedgerEntry, Location};
use crate::report::html::line;
use crate::report::{printable, wording};

/// In the order of the legend.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Mark {
    Verified,
    Input,
    Wrong,
    Unread,
    /// It repeats another figure, or the rule's.
    Repeats,
    /// It is no part of a calculation.
    Aside,
}

#[derive(Debug, Clone, Serialize)]
pub struct Figure {
    /// Its index in the ledger.
    id: usize,
    pub mark: Mark,
    /// Whether it is unread and could change the verdict.
    material: bool,
    text: String,
    /// The `id` of each figure that it was recomputed from.
    inputs: Vec<usize>,
    /// Each under the name of its slot in the panel.
    fields: Vec<(&'static str, String)>,
}

impl Mark {
    fn of(fate: Fate) -> Self {
        match fate {
            Fate::Verified => Self::Verified,
            Fate::Input => Self::Input,
            Fate::Wrong => Self::Wrong,
            Fate::Unread => Self::Unread,
            Fate::Restates | Fate::QuotesRule => Self::Repeats,
            Fate::Declared | Fate::NotAQuantity | Fate::OtherSubject => Self::Aside,
        }
    }
}

/// One for each entry of the ledger, in its order.
pub fn all_of(audit: &Audit) -> Vec<Figure> {
    let ids: HashMap<_, _> = audit.ledger.iter().enumerate().map(|(id, entry)| (key(&entry.location), id)).collect();
    let waived = audit.waived.iter().map(|waived| (&waived.finding.location, &waived.reason));
    let accepted = audit.coverage.unchecked.iter().filter_map(|entry| Some((entry, entry.waived.as_ref()?)));
    let waivers: HashMap<_, _> = waived.chain(accepted).map(|(location, reason)| (key(location), reason)).collect();
    let figure = |(id, entry): (usize, &LedgerEntry)| {
        let waiver = waivers.get(&key(&entry.location)).map(|reason| printable(reason));
        Figure {
            id,
            mark: Mark::of(entry.fate),
            material: entry.material && waiver.is_none(),
            text: printable(&entry.location.text),
            inputs: entry.inputs.iter().filter_map(|input| ids.get(&key(input)).copied()).collect(),
            fields: fields(entry, waiver),
        }
    };
    audit.ledger.iter().enumerate().map(figure).collect()
}

/// The same for two locations of one figure, whatever their labels.
fn key(location: &Location) -> String {
    format!("{:?} {:?}", location.place, location.snippet.as_ref().map(|snippet| &snippet.span))
}

fn fields(entry: &LedgerEntry, waiver: Option<String>) -> Vec<(&'static str, String)> {
    let inputs = Vec::from_iter(entry.inputs.iter().map(|input| line(&wording::mention(input))));
    let reason = match entry.fate {
        Fate::Unread if !entry.material => format!("{}; {}", entry.reason, wording::IMMATERIAL),
        _ => entry.reason.clone(),
    };
    let fields = [
        ("place", Some(line(&entry.location.place.to_string()))),
        ("role", entry.role.as_deref().map(line)),
        ("radio", entry.radio.as_deref().map(printable)),
        ("reason", Some(line(&reason))),
        ("from", (!inputs.is_empty()).then(|| inputs.join("\n"))),
        ("arithmetic", entry.arithmetic.as_deref().map(printable)),
        ("clause", entry.clause.as_deref().map(printable)),
        ("waiver", waiver),
    ];
    fields.into_iter().filter_map(|(slot, text)| Some((slot, text?))).collect()
}
