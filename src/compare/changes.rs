//! The inputs that differ between two revisions, row by row.

use serde::Serialize;

use super::pairing::Pairs;
use super::revision::Revision;
use crate::filing::{Entry, Figure, Filing, Kind};
use crate::outcome::{Evaluation, Location, Value};

/// A power in dBm and the same power in rounded mW are no change.
const ROUNDING_DB: f64 = 0.004;

/// A row that was added or removed, or whose inputs or method differ; or a radio in another document of a filing.
#[derive(Debug, Serialize)]
pub struct Change {
    pub kind: ChangeKind,
    /// Where it is not the exhibit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub document: Option<Kind>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radio: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequency_mhz: Option<f64>,
    pub inputs: Vec<ChangedInput>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub before: Option<Standing>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after: Option<Standing>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum ChangeKind {
    Changed,
    Added,
    Removed,
}

#[derive(Debug, Serialize)]
pub struct ChangedInput {
    /// `frequency`, `power`, `gain`, `eirp`, `distance` or `duty-cycle`.
    pub quantity: &'static str,
    pub before: Option<Value>,
    pub after: Option<Value>,
}

/// How a row fares in one revision.
#[derive(Debug, Serialize)]
pub struct Standing {
    pub method: String,
    /// The recomputed share of the limit.
    pub ratio: Option<f64>,
    pub passes: Option<bool>,
    pub location: Location,
}

pub fn between(old: &Revision<'_>, new: &Revision<'_>, rows: &Pairs) -> Vec<Change> {
    let beside = old.filing.zip(new.filing).map(|(old, new)| in_other_documents(old, new));
    in_rows(old, new, rows).into_iter().chain(beside.unwrap_or_default()).collect()
}

/// In the order of the new revision, and then the removed rows.
fn in_rows(old: &Revision<'_>, new: &Revision<'_>, rows: &Pairs) -> Vec<Change> {
    // Where nothing was read, nothing is known to be added or removed.
    if old.rows.is_empty() || new.rows.is_empty() {
        return Vec::new();
    }
    let kept = new.rows.iter().enumerate().filter_map(|(index, is)| {
        Change::of(rows.predecessor(index).map(|index| old.rows[index].evaluation), Some(is.evaluation))
    });
    let removed = old.rows.iter().enumerate().filter(|(index, _)| rows.successor(*index).is_none());
    kept.chain(removed.filter_map(|(_, was)| Change::of(Some(was.evaluation), None))).collect()
}

fn in_other_documents(old: &Filing, new: &Filing) -> Vec<Change> {
    fn entries(filing: &Filing) -> Vec<(&String, &Entry)> {
        let all = filing.radios.iter().flat_map(|row| row.entries.iter().map(|entry| (&row.radio, entry)));
        all.filter(|(_, entry)| entry.kind != Kind::Exposure).collect()
    }
    let (old, new) = (entries(old), entries(new));
    let pairs = Pairs::of(&old, &new, |(radio, was), (other, is)| {
        (radio == other && was.kind == is.kind).then(|| u32::from(changed_figures(was, is).is_empty()))
    });
    let changes = new.iter().enumerate().filter_map(|(index, &(radio, is))| {
        let inputs = Some(changed_figures(old[pairs.predecessor(index)?].1, is)).filter(|inputs| !inputs.is_empty())?;
        let (kind, document, radio) = (ChangeKind::Changed, Some(is.kind), Some(radio.clone()));
        Some(Change { kind, document, radio, frequency_mhz: None, inputs, before: None, after: None })
    });
    changes.collect()
}

fn changed_figures(was: &Entry, is: &Entry) -> Vec<ChangedInput> {
    let value = |figure: &Option<Figure>| figure.as_ref().map(|figure| figure.value);
    let changes = [
        ChangedInput::of("power", "dBm", value(&was.power), value(&is.power)),
        ChangedInput::of("gain", "dBi", value(&was.gain), value(&is.gain)),
        ChangedInput::of("distance", "mm", value(&was.distance), value(&is.distance)),
    ];
    changes.into_iter().flatten().collect()
}

impl Change {
    fn of(was: Option<&Evaluation>, is: Option<&Evaluation>) -> Option<Self> {
        let inputs = changed_inputs(was, is);
        let kind = match (was, is) {
            (None, _) => ChangeKind::Added,
            (_, None) => ChangeKind::Removed,
            (Some(was), Some(is)) if inputs.is_empty() && was.method == is.method => return None,
            _ => ChangeKind::Changed,
        };
        let Evaluation { radio, frequency_mhz, .. } = is.or(was)?.clone();
        Some(Self {
            kind,
            document: None,
            radio,
            frequency_mhz,
            inputs,
            before: was.map(Standing::of),
            after: is.map(Standing::of),
        })
    }
}

impl Standing {
    fn of(row: &Evaluation) -> Self {
        Self { method: row.method.clone(), ratio: row.ratio, passes: row.passes, location: row.location.clone() }
    }
}

impl ChangedInput {
    fn of(quantity: &'static str, unit: &str, before: Option<f64>, after: Option<f64>) -> Option<Self> {
        let slack = if unit.starts_with("dB") { ROUNDING_DB } else { 0.0 };
        let is_same = before == after || before.zip(after).is_some_and(|(one, other)| (one - other).abs() <= slack);
        let value = |value| Value { value: Value::tidy(value), unit: unit.to_owned() };
        (!is_same).then(|| Self { quantity, before: before.map(value), after: after.map(value) })
    }
}

fn changed_inputs(was: Option<&Evaluation>, is: Option<&Evaluation>) -> Vec<ChangedInput> {
    let changed = |quantity, unit, read: fn(&Evaluation) -> Option<f64>| {
        ChangedInput::of(quantity, unit, was.and_then(read), is.and_then(read))
    };
    let changes = [
        changed("frequency", "MHz", |row| row.frequency_mhz),
        changed("power", "dBm", |row| dbm(row.power_mw?)),
        changed("gain", "dBi", |row| row.gain_dbi),
        // Beside a power it is a result, not an input.
        changed("eirp", "dBm", |row| dbm(row.eirp_mw.filter(|_| row.power_mw.is_none())?)),
        changed("distance", "mm", |row| row.distance_mm),
        changed("duty-cycle", "%", |row| Some(100.0 * row.duty_cycle?)),
    ];
    changes.into_iter().flatten().collect()
}

/// To a ten-thousandth, so that 50.11872 mW is 17 dBm again.
fn dbm(milliwatts: f64) -> Option<f64> {
    (milliwatts > 0.0).then(|| (1e5 * milliwatts.log10()).round() / 1e4)
}
