//! Roles that a figure's own words do not give, and that its company does.

use std::collections::HashSet;

use crate::annotated::{Claim, Device, Figure, FigureId, Origin, Record, Role, Sum};
use crate::rules::{Cue, Rules};
use crate::trace;
use crate::units::{Dimension, Unit};

/// What has to be known before the arithmetic can choose between readings.
pub fn before_arithmetic(device: &mut Device) {
    limits_in_prose(device);
    separations(device);
}

/// What only the chosen readings show.
pub fn after_arithmetic(device: &mut Device, rules: &Rules) {
    exclusion_values(device);
    strip_units_of_bounds(device);
    // What has not been claimed in prose was never part of a calculation.
    let Device { records, figures, .. } = device;
    for record in records.iter_mut().filter(|record| record.table.is_none()) {
        record.figures.retain(|id| figures[id.0].role != Role::Unknown);
    }
    follow_terms(device);
    dismiss_output_limits(device, rules);
    imply_comparison(device, rules);
}

/// A field strength or density that a later formula uses as its limit was that limit all along.
fn limits_in_prose(device: &mut Device) {
    let key = |id: FigureId| (device[id].dimension(), device[id].base().to_bits());
    let limits: HashSet<_> = device
        .ids()
        .filter(|id| device[*id].role == Role::Limit && device[*id].origin == Origin::Operand)
        .map(key)
        .collect();
    let masked: Vec<_> = device
        .ids()
        .filter(|id| {
            device[*id].role == Role::Exposure && device[*id].origin == Origin::Prose && limits.contains(&key(*id))
        })
        .collect();
    masked.into_iter().for_each(|id| device[id].role = Role::Limit);
}

/// 3 m is where emissions are measured, unless it is the only distance to a power density.
fn separations(device: &mut Device) {
    let records = device.records.iter().filter(|it| {
        device.has(Role::Exposure, it) && !device.has(Role::Distance, it) && !device.has(Role::Emission, it)
    });
    let distances = records.flat_map(|record| device.playing(Role::MeasuringDistance, &record.figures));
    let separations: Vec<_> =
        distances.filter(|id| device[*id].says(Cue::Distance) && !device[*id].says(Cue::Measured)).collect();
    separations.into_iter().for_each(|id| device[id].switch_to(0));
}

/// A nameless figure between a power and the bound of 4.3.1 a) is the exclusion value, also where it is wrong.
fn exclusion_values(device: &mut Device) {
    let is_open = |record: &&Record| record.table.is_none() && !device.has_result(record);
    let value = |record: &Record| {
        let power = device.playing(Role::Power, &record.figures).next()?;
        let is_bound = |figure: &Figure| {
            figure.role == Role::Limit && figure.unit == Unit::Numeric && [3.0, 7.5].contains(&figure.base())
        };
        let [id, _] = record
            .figures
            .array_windows()
            .find(|[id, next]| *id > power && device[*id].role == Role::Unknown && is_bound(&device[*next]))?;
        Some((*id, device[*id].alternatives.iter().position(|reading| reading.role == Role::ExclusionValue)?))
    };
    let values: Vec<_> = device.records.iter().filter(is_open).filter_map(value).collect();
    values.into_iter().for_each(|(id, alternative)| device[id].switch_to(alternative));
}

/// The 3.0 beside an exclusion value is a plain number, whatever unit a template has left over it.
fn strip_units_of_bounds(device: &mut Device) {
    let records = device.records.iter().filter(|it| {
        device.has(Role::ExclusionValue, it) && !device.has(Role::Exposure, it) && !device.has(Role::Sar, it)
    });
    let is_bound = |id: &FigureId| {
        [3.0, 7.5].contains(&device[*id].number.value)
            && matches!(device[*id].dimension(), Dimension::PowerDensity | Dimension::Sar)
    };
    let bounds: Vec<_> =
        records.flat_map(|record| device.playing(Role::Limit, &record.figures)).filter(is_bound).collect();
    bounds.into_iter().for_each(|id| device[id].unit = Unit::Numeric);
}

/// A figure in a total's row takes the reading of its column: its unit, or its role as the bound.
fn follow_terms(device: &mut Device) {
    let mut sums: Vec<Sum> = Vec::new();
    for sum in std::mem::take(&mut device.sums) {
        let Some(term) =
            sum.terms.first().map(|id| device[*id].clone()).filter(|term| term.origin == device[sum.total].origin)
        else {
            sums.push(sum);
            continue;
        };
        device[sum.total].unit = term.unit;
        match sums.last_mut().filter(|_| term.role == Role::Limit) {
            Some(previous) => (device[sum.total].role, previous.bound) = (Role::Limit, Some(sum.total)),
            None => sums.push(sum),
        }
    }
    device.sums = sums;
}

/// The "Limit" beside a measured power is mostly the band's limit on output power, which is no exposure threshold.
fn dismiss_output_limits(device: &mut Device, rules: &Rules) {
    const USUAL_MW: [f64; 13] = [25.0, 100.0, 125.0, 200.0, 250.0, 300.0, 500.0, 1e3, 2e3, 3e3, 4e3, 7e3, 3e4];
    let is_output_limit = |record: &Record, id: FigureId| {
        let limit = &device[id];
        limit.dimension() == Dimension::Power
            && !limit.cues.any(&[Cue::Threshold, Cue::Exemption, Cue::Sar])
            && USUAL_MW.iter().any(|usual| (limit.base() / usual - 1.0).abs() < 0.01)
            && trace::fit(device, rules, record, &[id]).confirmed == 0
    };
    let limits = device
        .records
        .iter()
        .flat_map(|record| device.playing(Role::Limit, &record.figures).map(move |id| (record, id)));
    let dismissed: Vec<_> = limits.filter(|(record, id)| is_output_limit(record, *id)).map(|(_, id)| id).collect();
    for id in dismissed {
        (device[id].role, device[id].origin) = (Role::Unknown, Origin::Aside);
    }
}

/// A report that cites an exclusion, states a power and concludes has made an evaluation, even with no result.
fn imply_comparison(device: &mut Device, rules: &Rules) {
    let is_evaluation = |record: &Record| {
        let has_threshold =
            device.playing(Role::Limit, &record.figures).any(|id| device[id].dimension() == Dimension::Power);
        has_threshold && device.has(Role::Power, record)
            || record.figures.iter().any(|id| {
                matches!(device[*id].role, Role::Exposure | Role::ExclusionValue) && !device[*id].unit_is_guessed
                    || device[*id].role.is_result() && trace::fit(device, rules, record, &[*id]).is_settled()
            })
    };
    let cites_exclusion = device.mentions(Cue::LowPower)
        || device.cues.all(&[Cue::Kdb447498, Cue::Sar]) && device.is_titled
        || device.cues.any(&[Cue::Kdb447498, Cue::FccExemption, Cue::Ised])
            && device.cues.any(&[Cue::Exemption, Cue::Threshold]);
    let has_bound = !device.quoted_grids.is_empty() || device.figures.iter().any(|figure| figure.role == Role::Limit);
    let concludes = device.is_titled || device.claim(Claim::Complies).is_some() && has_bound;
    if !cites_exclusion
        || !concludes
        || device.mentions(Cue::SarMeasurement)
        || device.records.iter().any(is_evaluation)
    {
        return;
    }
    let is_for_exclusion =
        |record: &Record| device.playing(Role::Power, &record.figures).any(|id| device[id].says(Cue::Exemption));
    let last_power = || device.records.iter().rposition(|record| device.has(Role::Power, record));
    let Some(last) = device.records.iter().rposition(is_for_exclusion).or_else(last_power) else { return };
    let table = device.records[last].table;
    let is_compared = |index: usize, record: &Record| {
        device.has(Role::Power, record) && (index == last || table.is_some() && record.table == table)
    };
    let compared: Vec<_> = (0..=last).filter(|index| is_compared(*index, &device.records[*index])).collect();
    for index in compared {
        device.records[index].is_compared = true;
    }
}
