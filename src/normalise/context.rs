//! Carries figures from prose, headings and other tables to the records that they govern.

use std::cmp::Reverse;
use std::collections::HashSet;

use crate::annotated::{Affinity, Device, FigureId, Origin, Record, Role};
use crate::rules::Cue;

/// The roles that may be stated once for many records, and how many rival figures of each a record keeps.
const SHARED: [(Role, usize); 11] = [
    (Role::Frequency, 8),
    (Role::Distance, 5),
    (Role::Gain, 8),
    (Role::Power, 12),
    (Role::Limit, 4),
    (Role::Emission, 2),
    (Role::MeasuringDistance, 2),
    (Role::Tolerance, 2),
    (Role::Loss, 2),
    (Role::Duty, 3),
    (Role::Antennas, 1),
];

/// How many figures of a role are looked at on each side of a record, and at the start of the report.
const REACH: usize = 48;
/// A distance from further pages away is one of a test set-up, unless it is called the separation.
const PAGE_REACH: u32 = 6;

pub fn attach(device: &mut Device) {
    let in_result_rows: HashSet<FigureId> = device
        .records
        .iter()
        .filter(|record| is_result_row(device, record))
        .flat_map(|record| record.figures.clone())
        .collect();
    for (role, most) in SHARED {
        let figures: Vec<_> = device.ids().filter(|id| device[*id].role == role).collect();
        let (bound, free): (Vec<_>, Vec<_>) = figures.into_iter().partition(|id| in_result_rows.contains(id));
        for index in 0..device.records.len() {
            let record = &device.records[index];
            let Some(&here) = record.figures.iter().max() else { continue };
            let affinity = |id: &FigureId| record.radio.affinity(&device[*id].radio);
            // What stands in another row of results is that row's own, unless both are about one radio.
            let is_lent = |id: &FigureId| match affinity(id) {
                Affinity::Match(_) => matches!(role, Role::Frequency | Role::Power | Role::Gain | Role::Distance),
                _ => record.table.is_none() && matches!(role, Role::Power | Role::Limit | Role::Distance),
            };
            let mut rivals: Vec<_> = near(&free, here).chain(near(&bound, here).filter(is_lent)).collect();
            // A distance that is given under one radio's heading often holds for all.
            rivals.retain(|id| {
                (affinity(id) != Affinity::Conflict || role == Role::Distance) && !record.figures.contains(id)
            });
            if role == Role::Distance {
                let page = device[here].span.page();
                let is_about_separation =
                    |id: &FigureId| device[*id].base() <= 500.0 && device[*id].says(Cue::Distance);
                rivals.retain(|id| {
                    is_about_separation(id)
                        || device[*id].span.page().zip(page).is_none_or(|(a, b)| a.abs_diff(b) <= PAGE_REACH)
                });
            }
            rivals.sort_by_key(|id| {
                let is_other_channel =
                    device[*id].radio.mhz.zip(record.radio.mhz).is_some_and(|(a, b)| (a / b - 1.0).abs() > 0.05);
                (
                    device[*id].origin == Origin::Aside,
                    is_other_channel && role != Role::Distance,
                    Reverse(affinity(id)),
                    remoteness(role, *id, here),
                )
            });
            let mut seen = HashSet::new();
            rivals.retain(|id| seen.insert((device[*id].base().to_bits(), device[*id].dimension())));
            device.records[index].context.extend(rivals.into_iter().take(most));
        }
    }
}

fn is_result_row(device: &Device, record: &Record) -> bool {
    record.table.is_some() && device.has_result(record)
}

/// Those of some figures in reading order that stand at the start or around `here`.
fn near(figures: &[FigureId], here: FigureId) -> impl Iterator<Item = FigureId> {
    let middle = figures.partition_point(|id| *id < here);
    let (from, to) = (middle.saturating_sub(REACH), figures.len().min(middle + REACH));
    figures[..from.min(REACH)].iter().chain(&figures[from..to]).copied()
}

/// What comes before a record governs it sooner than what follows. Only a distance is commonly left to a note below.
fn remoteness(role: Role, id: FigureId, here: FigureId) -> (bool, usize) {
    if id < here { (false, here.0 - id.0) } else { (role != Role::Distance, 4 * (id.0 - here.0)) }
}
