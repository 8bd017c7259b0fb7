//! The totals in a table, and which figures each adds up.

use std::collections::BTreeMap;

use crate::annotated::{Device, FigureId, Origin, Radio, Role, Sum};

fn is_addend(role: Role) -> bool {
    role.is_result() || matches!(role, Role::Ratio | Role::Unknown)
}

/// Takes a row's figures as totals of the records above it, unless it has inputs or terms of its own.
pub fn read_row(device: &mut Device, above: &[usize], figures: &[FigureId]) -> bool {
    let has_inputs = figures.iter().any(|id| matches!(device[*id].role, Role::Gain | Role::Power | Role::Total))
        && figures.len() > 2;
    let totals: Vec<_> =
        figures.iter().copied().filter(|id| !matches!(device[*id].role, Role::Limit | Role::Distance)).collect();
    let has_terms = totals.len() > 2 && totals.iter().all(|id| device[*id].role == device[totals[0]].role);
    if has_inputs || has_terms || above.is_empty() {
        return false;
    }
    let above: Vec<FigureId> = above.iter().flat_map(|index| device.records[*index].figures.clone()).collect();
    let in_column =
        |origin: Origin| above.iter().copied().filter(|id| device[*id].origin == origin).collect::<Vec<_>>();
    let last_addends = above.iter().rfind(|id| is_addend(device[**id].role)).map(|id| device[*id].origin);
    let sum = |(position, &total): (usize, &FigureId)| {
        // A total in a merged cell may start in any column.
        let column = if is_addend(device[total].role) { Some(device[total].origin) } else { last_addends };
        let is_its_bound =
            |limit: &FigureId| *limit > total && totals.get(position + 1).is_none_or(|next| limit < next);
        Sum {
            total,
            terms: column.map(in_column).unwrap_or_default(),
            bound: device.playing(Role::Limit, figures).find(is_its_bound),
        }
    };
    let sums: Vec<Sum> = totals.iter().enumerate().map(sum).collect();
    for sum in sums {
        device[sum.total].role = Role::Total;
        device.sums.push(sum);
    }
    true
}

/// Makes a sum of each figure in a column of totals: of its own row, of the rows that it spans, or of all.
pub fn read_columns(device: &mut Device, records: &[usize]) {
    let rows = || records.iter().map(|index| &device.records[*index].figures);
    let addends = |row: &Vec<FigureId>| {
        let ratios: Vec<_> = device.playing(Role::Ratio, row).collect();
        if ratios.is_empty() { row.iter().copied().filter(|id| is_addend(device[*id].role)).collect() } else { ratios }
    };
    let mut sums: BTreeMap<FigureId, Sum> = BTreeMap::new();
    for row in rows() {
        for total in device.playing(Role::Total, row) {
            let bound = device
                .playing(Role::Limit, row)
                .find(|id| *id > total && device[*id].dimension() == device[total].dimension());
            sums.entry(total).or_insert(Sum { total, terms: Vec::new(), bound }).terms.extend(addends(row));
        }
    }
    let is_sparse = sums.len() < records.len();
    for sum in sums.values_mut().filter(|sum| sum.terms.len() <= 1 && is_sparse) {
        sum.terms = rows().flat_map(addends).collect();
    }
    for sum in sums.into_values() {
        if let Some(bound) = sum.bound {
            device[bound].alternatives.clear();
        }
        // Terms in the total's own row are named by their headings.
        let is_in_row = sum.terms.iter().all(|id| device[*id].radio == device[sum.total].radio);
        for &id in sum.terms.iter().filter(|_| is_in_row) {
            let (name, technologies) =
                (device[id].heading.as_ref().map(|it| it.quote().into()), device[id].cues & Radio::TECHNOLOGIES);
            device[id].radio = Radio { name, technologies, ..Radio::default() };
        }
        device.sums.push(sum);
    }
}
