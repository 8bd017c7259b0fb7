//! A comparison in words, which the terminal and the page only lay out.

use serde::Serialize;

use crate::compare::{Change, ChangeKind, ChangedInput, Comparison, Item};
use crate::outcome::{Location, Severity, Value};
use crate::report::printable;
use crate::report::wording::{self, capitalised};

/// Its text is printable, and not yet escaped.
#[derive(Serialize)]
pub struct View {
    pub before: String,
    pub after: String,
    pub verdict: String,
    pub tone: &'static str,
    pub caveats: Vec<String>,
    /// What still needs work comes first.
    pub lists: [List; 3],
    pub changes: Vec<ChangedRow>,
    /// What to say where there are no changes.
    pub unchanged: &'static str,
}

#[derive(Serialize)]
pub struct List {
    pub title: &'static str,
    pub entries: Vec<Entry>,
}

#[derive(Serialize)]
pub struct Entry {
    pub severity: &'static str,
    pub rule: String,
    pub message: String,
    pub place: String,
    pub remarks: Vec<String>,
}

#[derive(Serialize)]
pub struct ChangedRow {
    pub radio: String,
    pub inputs: Vec<String>,
    /// The share of the limit, before and after.
    pub share: String,
    pub fails: bool,
}

impl View {
    pub fn of(comparison: &Comparison) -> Self {
        let Comparison { before, after, fixed, open, new, .. } = comparison;
        let list = |title, items: &[Item], is_gone: bool| {
            let entry = |item: &Item| Entry::of(item, is_gone || item.unconfirmed.is_some(), comparison);
            List { title, entries: items.iter().map(entry).collect() }
        };
        let tone = match open.iter().chain(new).map(|item| item.finding.severity).max() {
            Some(severity @ (Severity::Error | Severity::Warning)) => wording::severity(severity),
            _ if after.complete => "clean",
            _ => "incomplete",
        };
        let is_all_read = before.complete && after.complete;
        Self {
            before: printable(&before.path),
            after: printable(&after.path),
            verdict: format!("{} fixed, {} open, {} new", fixed.len(), open.len(), new.len()),
            tone,
            caveats: comparison.caveats.iter().map(|caveat| printable(caveat)).collect(),
            lists: [list("Still open", open, false), list("New", new, false), list("Fixed", fixed, true)],
            changes: comparison.changes.iter().map(ChangedRow::of).collect(),
            unchanged: if is_all_read {
                "No input changed."
            } else {
                "No change was seen in the inputs that were read."
            },
        }
    }
}

impl Entry {
    /// One that `is_gone` has its place in the old revision.
    fn of(item: &Item, is_gone: bool, comparison: &Comparison) -> Self {
        let finding = &item.finding;
        let side = if is_gone { &comparison.before } else { &comparison.after };
        let was = item.was.as_ref().filter(|was| was.message != finding.message || was.severity != finding.severity);
        let remarks = [
            item.unconfirmed.as_ref().map(|why| format!("not found again, but {why}")),
            item.row_removed.then(|| "its row was taken out, not corrected".to_owned()),
            finding.arithmetic.clone().filter(|_| !is_gone),
            wording::impact(finding).filter(|_| !is_gone),
            was.map(|was| format!("before ({}): {}", wording::severity(was.severity), was.message)),
        ];
        let Location { file, place, .. } = &finding.location;
        Self {
            severity: wording::severity(finding.severity),
            rule: printable(&finding.rule),
            message: printable(&finding.message),
            place: printable(&format!("{}, {place}", file.as_ref().unwrap_or(&side.path))),
            remarks: remarks.iter().flatten().map(|remark| printable(remark)).collect(),
        }
    }
}

impl ChangedRow {
    fn of(change: &Change) -> Self {
        let (before, after) = (change.before.as_ref(), change.after.as_ref());
        let frequency = change.frequency_mhz.map(|mhz| format!("{mhz} MHz"));
        let document = change.document.map(|kind| format!("in the {}", kind.name()));
        let name: Vec<_> = [change.radio.clone(), frequency, document].into_iter().flatten().collect();
        let place = || after.or(before).map(|row| capitalised(&row.location.place.to_string())).unwrap_or_default();

        let methods = before.zip(after).map(|(was, is)| (&was.method, &is.method)).filter(|(was, is)| was != is);
        let opening = match change.kind {
            ChangeKind::Added => Some("newly evaluated".to_owned()),
            ChangeKind::Removed => Some("no longer evaluated".to_owned()),
            ChangeKind::Changed => methods.map(|(was, is)| format!("method {was} → {is}")),
        };
        let is_whole_row = change.kind != ChangeKind::Changed;
        let inputs = change.inputs.iter().filter(|input| !is_whole_row || input.quantity != "frequency");
        let shares: Vec<_> = [before, after].into_iter().filter_map(|row| row?.ratio).map(wording::share).collect();
        Self {
            radio: printable(&if name.is_empty() { place() } else { name.join(", ") }),
            inputs: opening.into_iter().chain(inputs.map(|input| described(input, is_whole_row))).collect(),
            share: shares.join(" → "),
            fails: after.is_some_and(|row| row.passes == Some(false)),
        }
    }
}

/// Reads as "power 17 dBm → 18 dBm", or for a row that only one revision has, "power 17 dBm".
fn described(input: &ChangedInput, is_whole_row: bool) -> String {
    let shown = |value: &Option<Value>| match value {
        // Four digits would hide a change of channel.
        Some(Value { value, unit }) if unit == "MHz" => Some(format!("{value} {unit}")),
        Some(value) => Some(wording::computed(value)),
        None => (!is_whole_row).then(|| "none".to_owned()),
    };
    let values: Vec<_> = [&input.before, &input.after].into_iter().filter_map(shown).collect();
    format!("{} {}", input.quantity.replace('-', " ").replace("eirp", "EIRP"), values.join(" → "))
}
