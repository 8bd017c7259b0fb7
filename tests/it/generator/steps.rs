//! The steps that the methods share: from a radio's settings to a power, and from a result to a ratio.

use super::Radio;
use super::figure::{DB, DBI, DBM, DBUV_M, Figure, GHZ, MHZ, MW, NUMBER, PERCENT, Unit, exact};
use super::row::{Row, Step};
use super::wording::{
    AVERAGE_POWER, DISTANCE, DUTY_CYCLE, EIRP, ERP, FIELD_AT_3_M, FREQUENCY, GAIN, NUMERIC_GAIN, POWER, RATIO, Role,
    TARGET, TOLERANCE, TOTAL, TUNE_UP,
};

fn from_decibels(decibels: f64) -> f64 {
    10f64.powf(decibels / 10.0)
}

/// A term of a written sum, with brackets if it is negative.
fn term(figure: &Figure) -> String {
    if figure.value < 0.0 { format!("({figure})") } else { figure.to_string() }
}

pub fn frequency(row: &mut Row, radio: &Radio) -> f64 {
    let unit = row.habits.pick(&[MHZ, MHZ, MHZ, GHZ]);
    row.give(FREQUENCY, unit, radio.mhz).value
}

pub fn distance(row: &mut Row, radio: &Radio, units: &[Unit]) -> Figure {
    let unit = row.habits.pick(units);
    row.give(DISTANCE, unit, radio.mm)
}

/// The maximum conducted power in dBm: given outright, or from a target and its tolerance.
pub fn tune_up(row: &mut Row, radio: &Radio) -> Figure {
    let (target, tolerance) = (radio.target_dbm, radio.tolerance_db);
    match row.habits.below(3) {
        0 => return row.give_as(POWER, DBM, target + tolerance, format!("{:.1}", target + tolerance)),
        1 => {
            row.give_as(TUNE_UP, DBM, target, format!("{}±{}", exact(target), exact(tolerance)));
        }
        _ => {
            row.give(TARGET, DBM, target);
            row.give(TOLERANCE, DB, tolerance);
        }
    }
    row.compute(
        Step::new(POWER, DBM, target + tolerance)
            .written(format!("{} dBm + {} dB", exact(target), exact(tolerance)))
            .slip("tune-up dropped", target)
            .slip("tolerance subtracted", target - tolerance),
    )
}

/// A power in dBm as mW or W.
pub fn linear(row: &mut Row, dbm: &Figure, unit: Unit) -> Figure {
    row.compute(
        Step::new(dbm.role, unit, from_decibels(dbm.value))
            .written(dbm.to_string())
            .slip("10^(dB/20)", from_decibels(dbm.value / 2.0))
            .slip("dBm taken as mW", dbm.value),
    )
}

pub fn conducted(row: &mut Row, radio: &Radio, unit: Unit) -> Figure {
    let dbm = tune_up(row, radio);
    linear(row, &dbm, unit)
}

/// The EIRP in mW of a radio that has no antenna port, from its field strength at 3 m.
pub fn radiated(row: &mut Row, radio: &Radio) -> Figure {
    let level = radio.target_dbm + 95.0;
    let field = row.give_as(FIELD_AT_3_M, DBUV_M, level, format!("{level:.1}"));
    let dbm = row.compute(
        Step::new(EIRP, DBM, field.value - 95.2)
            .written(format!("{field} - 95.2"))
            .slip("measuring distance dropped", field.value - 104.77)
            .slip("ERP for EIRP", field.value - 97.35),
    );
    linear(row, &dbm, MW)
}

/// In one exhibit of four, the power averaged over a duty cycle; otherwise the power as it is.
pub fn perhaps_averaged(row: &mut Row, radio: &Radio, power: Figure) -> Figure {
    if !row.habits.one_in(4) {
        return power;
    }
    let duty = row.give(DUTY_CYCLE, PERCENT, radio.duty);
    row.compute(
        Step::new(AVERAGE_POWER, power.unit, power.value * duty.value)
            .written(format!("{power} × {duty}"))
            .slip("duty cycle applied twice", power.value * duty.value.powi(2))
            .slip("off-time for on-time", power.value * (1.0 - duty.value)),
    )
}

fn with_gain(row: &mut Row, radio: &Radio, dbm: &Figure, role: Role, unit: Unit) -> Figure {
    let gain = row.give(GAIN, DBI, radio.gain_dbi);
    let (dipole, less_dipole) = if role == ERP { (2.15, " - 2.15 dB") } else { (0.0, "") };
    let right = dbm.value + gain.value - dipole;
    let radiated = row.compute(
        Step::new(role, DBM, right)
            .written(format!("{dbm} + {}{less_dipole}", term(&gain)))
            .slip("gain counted twice", right + gain.value)
            .slip("gain dropped", right - gain.value)
            .slip("2.15 dB too little", right - 2.15),
    );
    linear(row, &radiated, unit)
}

pub fn eirp(row: &mut Row, radio: &Radio, unit: Unit) -> Figure {
    let dbm = tune_up(row, radio);
    with_gain(row, radio, &dbm, EIRP, unit)
}

pub fn erp(row: &mut Row, radio: &Radio, dbm: &Figure, unit: Unit) -> Figure {
    with_gain(row, radio, dbm, ERP, unit)
}

/// The P × G of a far-field formula.
pub struct Source {
    pub mw: f64,
    pub written: String,
    /// What P × G comes to when the gain in dBi is taken for the numeric gain.
    pub with_dbi_as_numeric: f64,
}

/// P × G as one EIRP, or as a power and a numeric gain.
pub fn source(row: &mut Row, radio: &Radio, unit: Unit) -> Source {
    let (mw, written) = if row.habits.one_in(2) {
        let eirp = eirp(row, radio, unit);
        (eirp.value, eirp.to_string())
    } else {
        let power = conducted(row, radio, unit);
        let power = perhaps_averaged(row, radio, power);
        let dbi = row.give(GAIN, DBI, radio.gain_dbi);
        let gain = row.compute(
            Step::new(NUMERIC_GAIN, NUMBER, from_decibels(dbi.value))
                .written(format!("10^({}/10)", dbi.text))
                .slip("dBi as numeric gain", dbi.value)
                .slip("10^(dB/20)", from_decibels(dbi.value / 2.0)),
        );
        (power.value * gain.value, format!("{power} × {gain}"))
    };
    Source { mw, written, with_dbi_as_numeric: mw / from_decibels(radio.gain_dbi) * radio.gain_dbi }
}

/// The share of the limit, which half of the exhibits print.
pub fn share(row: &mut Row, result: &Figure, limit: &Figure) -> f64 {
    let share = result.value / limit.value;
    if row.habits.one_in(2) {
        return share;
    }
    let unit = row.habits.pick(&[NUMBER, NUMBER, PERCENT]);
    let step = Step::new(RATIO, unit, share)
        .written(format!("{} / {}", result.text, limit.text))
        .slip("multiplied by the limit", result.value * limit.value);
    row.compute(step).value.max(share)
}

pub fn total(row: &mut Row, ratios: &[&Figure]) -> Figure {
    let sum = ratios.iter().map(|ratio| ratio.value).sum();
    let terms: Vec<_> = ratios.iter().map(ToString::to_string).collect();
    row.compute(
        Step::new(TOTAL, ratios[0].unit, sum)
            .written(terms.join(" + "))
            .slip("a radio left out", sum - ratios[0].value),
    )
}
