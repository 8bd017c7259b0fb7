//! What part a figure plays, from its words, its unit and its size.

use super::lex::Amount;
use super::words::{NOUNS, SYMBOLS};
use crate::annotated::{Figure, Origin, Reading, Role, Span};
use crate::rules::{Cue, Cues};
use crate::units::{Dimension, Unit};

/// What is known of a figure apart from its number.
#[derive(Debug, Clone, Copy)]
pub struct Clues<'a> {
    pub cues: Cues,
    /// The units that its heading names, the likeliest first.
    pub units: &'a [Unit],
    /// The rulebooks that the text last named.
    pub scope: Cues,
}

impl Clues<'_> {
    /// The figure for an amount, in its likeliest reading; `None` if it plays no part in a calculation.
    pub fn figure(self, amount: &Amount, origin: Origin, span: Span) -> Option<Figure> {
        let mut readings = self.readings(amount).into_iter();
        let first = readings.next()?;
        let mut figure = Figure::new(first, amount.number.scaled(first.scale), origin, span);
        figure.alternatives = readings.map(|other| Reading { scale: other.scale / first.scale, ..other }).collect();
        figure.unit_is_guessed = amount.unit.is_none() && self.units.is_empty();
        figure.cues = self.cues;
        figure.until = amount.until;
        if let (Role::Power | Role::Gain | Role::Tolerance, Some(top)) =
            (figure.role, figure.until.take_if(|_| first.role != Role::Frequency))
        {
            // Of a range of powers or gains, the top is what counts.
            figure.number.value = top;
        }
        Some(figure)
    }

    fn readings(self, amount: &Amount) -> Vec<Reading> {
        let value = amount.number.value;
        let mut readings = match (amount.unit, self.units) {
            (unit, _) if amount.is_tolerance => tolerance(self.cues, unit),
            (Some(unit), _) => self.in_unit(unit, value),
            (None, []) => self.unitless(value),
            (None, units) => units.iter().flat_map(|unit| self.in_unit(*unit, value)).collect(),
        };
        if let Some(scale) = amount.other_scale {
            readings.extend(readings.clone().into_iter().map(|reading| Reading { scale, ..reading }));
        }
        // A whole number that has no unit either is a date, a count or a code, but no result.
        let has_no_unit = amount.unit.is_none() && self.units.is_empty();
        let is_bare = has_no_unit && (amount.number.is_whole() && value > 1.0 || amount.until.is_some());
        let is_count = has_no_unit && amount.number.is_integer() && !self.cues.meets(NOUNS | SYMBOLS | Cue::Result);
        readings.retain(|reading| {
            !(is_count && (reading.role.is_result() || matches!(reading.role, Role::Ratio | Role::Duty)))
                && is_plausible(*reading, value * reading.scale)
                && !(is_bare && matches!(reading.role, Role::Exposure | Role::Sar))
        });
        readings
    }

    fn in_unit(self, unit: Unit, value: f64) -> Vec<Reading> {
        use Role::*;
        let cues = self.cues;
        let is_limit = cues.any(&[Cue::Limit, Cue::Threshold]);
        let roles: &[Role] = match unit.dimension() {
            _ if cues.has(Cue::Unrelated) && unit != Unit::Dbi => &[],
            Dimension::Time => &[],
            Dimension::Frequency => &[Frequency],
            _ if cues.has(Cue::Margin) && !is_limit && !matches!(unit, Unit::Dbi | Unit::Dbd) => &[Margin],
            Dimension::Ratio => return self.ratio(unit, value),
            Dimension::Power if is_limit => &[Limit, Power],
            // EN 62479 calls its exclusion levels Pmax.
            Dimension::Power
                if self.scope.has(Cue::LowPower)
                    && cues.has(Cue::Maximum)
                    && !cues.has(Cue::Power)
                    && [20.0, 40.0].contains(&unit.to_base(value)) =>
            {
                &[Limit, Power]
            }
            Dimension::Power
                if cues.has(Cue::Allowed)
                    && (unit == Unit::Dbm || cues.any(&[Cue::Conducted, Cue::Tolerance, Cue::TuneUp])) =>
            {
                &[Power, Limit]
            }
            Dimension::Power if cues.has(Cue::Allowed) => &[Limit, Power],
            Dimension::Power if unit == Unit::Dbm && is_only_tolerance(cues) && (0.0..=3.0).contains(&value) => {
                return vec![Tolerance.as_unit(Unit::Db), Power.as_unit(unit)];
            }
            Dimension::Power if cues.any(&[Cue::Exemption, Cue::Sar]) && !cues.has(Cue::Power) => &[Limit, Power],
            Dimension::Power if unit == Unit::Dbm && cues.has(Cue::Gain) && !cues.has(Cue::Power) => {
                return vec![Gain.as_unit(Unit::Dbi), Power.as_unit(unit)];
            }
            Dimension::Power if cues.has(Cue::Gain) && !cues.has(Cue::Power) => {
                return vec![Gain.as_unit(Unit::Numeric), Power.as_unit(unit)];
            }
            Dimension::Power if cues.any(&[Cue::Conducted, Cue::TuneUp, Cue::Measured, Cue::Average, Cue::Peak]) => {
                &[Power]
            }
            Dimension::Power => &[Power, Limit],
            Dimension::Distance if unit == Unit::Metre && value == 3.0 && !cues.has(Cue::Solved) => {
                &[MeasuringDistance, Distance]
            }
            Dimension::Distance if is_solved(cues, unit, value) => &[SafeDistance, Distance],
            Dimension::Distance if is_usual_separation(unit, value) && !(is_limit && unit != Unit::Millimetre) => {
                &[Distance]
            }
            Dimension::Distance if unit == Unit::Metre => &[Distance, SafeDistance, MeasuringDistance],
            Dimension::Distance => &[Distance, SafeDistance],
            Dimension::ElectricField if unit != Unit::VoltPerMetre => {
                if is_limit {
                    &[]
                } else {
                    &[Emission]
                }
            }
            Dimension::Sar if is_limit => &[Limit, Sar],
            Dimension::Sar if cues.has(Cue::Total) => &[Total],
            Dimension::Sar => &[Sar, Limit],
            _ if is_limit || cues.has(Cue::Allowed) && !cues.any(&[Cue::Exposure, Cue::Result]) => &[Limit, Exposure],
            Dimension::ElectricField => &[Exposure, Limit, Emission],
            Dimension::PowerDensity | Dimension::MagneticField => &[Exposure, Limit],
        };
        roles.iter().map(|role| role.as_unit(unit)).collect()
    }

    /// Decibels, percentages and gains.
    fn ratio(self, unit: Unit, value: f64) -> Vec<Reading> {
        use Role::*;
        let cues = self.cues;
        let gain: &[Role] = match cues {
            _ if cues.has(Cue::Allowed) => &[AllowedGain, Gain],
            _ if cues.any(&[Cue::Maximum, Cue::Limit, Cue::Result, Cue::GainSymbol]) => &[Gain, AllowedGain],
            _ => &[Gain],
        };
        let roles: &[Role] = match unit {
            Unit::Dbi | Unit::Dbd => gain,
            _ if cues.has(Cue::Duty) => &[Duty],
            _ if cues.has(Cue::Antennas) => &[Antennas],
            Unit::Db | Unit::Numeric if cues.has(Cue::Gain) => gain,
            Unit::Db if cues.has(Cue::Loss) => &[Loss],
            Unit::Db if cues.any(&[Cue::Tolerance, Cue::TuneUp]) && value.abs() <= 4.0 => &[Tolerance],
            Unit::Db if cues.has(Cue::GainSymbol) => gain,
            Unit::Db if cues.any(&[Cue::Power, Cue::TuneUp]) => return vec![Power.as_unit(Unit::Dbm)],
            Unit::Db => &[Unknown, Gain, Tolerance, Loss, Duty, Margin, Antennas],
            Unit::Percent if cues.any(&[Cue::Tolerance, Cue::TuneUp]) => &[Tolerance],
            Unit::Percent if cues.has(Cue::Total) => &[Total],
            Unit::Percent if value == 100.0 && cues.any(&[Cue::Limit, Cue::Threshold]) => &[Limit],
            Unit::Percent if cues.any(&[Cue::Ratio, Cue::Limit, Cue::Density, Cue::Result, Cue::Exposure]) => &[Ratio],
            Unit::Percent => &[Unknown, Ratio, Duty],
            _ if cues.any(&[Cue::Limit, Cue::Threshold, Cue::Ratio, Cue::Power]) => return self.unitless(value),
            _ => gain,
        };
        roles.iter().map(|role| role.as_unit(unit)).collect()
    }

    /// Without a unit the words must do, and the arithmetic picks among the usual units.
    fn unitless(self, value: f64) -> Vec<Reading> {
        use Unit::*;
        let cues = if self.cues.meets(NOUNS) { self.cues.without(SYMBOLS) } else { self.cues };
        let all = |role: Role, units: &[Unit]| units.iter().map(|unit| role.as_unit(*unit)).collect::<Vec<_>>();
        let limits = || all(Role::Limit, &[Numeric, MilliwattPerCm2, WattPerM2, VoltPerMetre, Milliwatt, WattPerKg]);
        let is_numeric_threshold = value == 3.0 || value == 7.5;
        match cues {
            _ if cues.has(Cue::Unrelated) => vec![],
            _ if cues.has(Cue::Splsr) && !cues.has(Cue::Limit) => all(Role::Splsr, &[Numeric]),
            _ if cues.has(Cue::Margin) => all(Role::Margin, &[Db, Numeric]),
            _ if cues.has(Cue::Duty) && value > 1.0 => all(Role::Duty, &[Percent, Numeric, Db]),
            _ if cues.has(Cue::Duty) => all(Role::Duty, &[Numeric, Db, Percent]),
            _ if cues.has(Cue::Antennas) => all(Role::Antennas, &[Numeric, Db]),
            _ if (cues.has(Cue::Total) || cues.all(&[Cue::Simultaneous, Cue::Result]))
                && !cues.any(&[Cue::Power, Cue::Gain, Cue::Limit]) =>
            {
                all(Role::Total, &[Numeric])
            }
            _ if cues.has(Cue::Ratio) && !cues.has(Cue::Gain) && (value != 1.0 || !cues.has(Cue::Limit)) => {
                all(Role::Ratio, &[Numeric, Percent])
            }
            _ if cues.any(&[Cue::Threshold, Cue::Sar, Cue::OneGram, Cue::TenGram]) && is_numeric_threshold => limits(),
            _ if cues.has(Cue::Limit) => [limits(), self.results()].concat(),
            _ if cues.has(Cue::Threshold) => [self.results(), limits()].concat(),
            _ if cues.any(&[Cue::Gain, Cue::GainSymbol]) => {
                [all(Role::Gain, &[Numeric, Dbi]), all(Role::AllowedGain, &[Numeric])].concat()
            }
            _ if cues.has(Cue::Loss) => all(Role::Loss, &[Db]),
            _ if cues.any(&[Cue::Density, Cue::DensitySymbol]) => {
                let densities = all(Role::Exposure, &[MilliwattPerCm2, WattPerM2]);
                [densities, all(Role::Ratio, &[Numeric]), limits(), self.results()].concat()
            }
            _ if is_only_tolerance(cues) => [all(Role::Tolerance, &[Db]), all(Role::Power, &[Dbm])].concat(),
            _ if cues.any(&[Cue::Power, Cue::PowerSymbol, Cue::TuneUp]) => all(Role::Power, &[Dbm, Milliwatt, Watt]),
            _ if cues.any(&[Cue::Distance, Cue::DistanceSymbol]) => {
                let units =
                    if self.is_portable() { [Millimetre, Centimetre, Metre] } else { [Centimetre, Metre, Millimetre] };
                [all(Role::Distance, &units), all(Role::SafeDistance, &units)].concat()
            }
            _ if cues.any(&[Cue::Frequency, Cue::FrequencySymbol]) => {
                all(Role::Frequency, if value < 7.0 { &[Gigahertz, Megahertz] } else { &[Megahertz] })
            }
            _ if cues.has(Cue::Field) => {
                vec![Role::Exposure.as_unit(VoltPerMetre), Role::Emission.as_unit(DbMicrovoltPerMetre)]
            }
            _ if cues.any(&[Cue::Result, Cue::Sar, Cue::StepA, Cue::Kdb447498, Cue::OneGram, Cue::Exposure]) => {
                self.results()
            }
            _ if cues.any(&[Cue::Channel, Cue::Band]) && value >= 300.0 || is_usual_channel(value) => {
                all(Role::Frequency, &[Megahertz])
            }
            _ if cues.any(&[Cue::Channel, Cue::Band, Cue::Numbered, Cue::No]) && value.fract() == 0.0 => vec![],
            _ => {
                let inputs = [
                    all(Role::Power, &[Milliwatt, Dbm]),
                    all(Role::Gain, &[Numeric, Dbi]),
                    all(Role::Duty, &[Numeric]),
                    all(Role::Distance, &[Centimetre, Metre, Millimetre]),
                ];
                [all(Role::Unknown, &[Numeric]), self.results(), limits(), inputs.concat()].concat()
            }
        }
    }

    /// What a bare "result" can be, the likeliest under the cited rulebook first.
    fn results(self) -> Vec<Reading> {
        let mut results = vec![
            Role::Exposure.as_unit(Unit::MilliwattPerCm2),
            Role::ExclusionValue.as_unit(Unit::Numeric),
            Role::Ratio.as_unit(Unit::Numeric),
            Role::Sar.as_unit(Unit::WattPerKg),
            Role::Exposure.as_unit(Unit::WattPerM2),
            Role::Exposure.as_unit(Unit::VoltPerMetre),
        ];
        if self.is_portable() {
            results.swap(0, 1);
        }
        results
    }

    fn is_portable(self) -> bool {
        self.cues.any(&[Cue::Sar, Cue::Threshold, Cue::Exemption, Cue::StepA]) || self.scope.has(Cue::Sar)
    }
}

fn tolerance(cues: Cues, unit: Option<Unit>) -> Vec<Reading> {
    match unit {
        _ if cues.has(Cue::Unrelated) || cues.has(Cue::Gain) && !cues.has(Cue::Power) => vec![],
        Some(Unit::Percent) => vec![Role::Tolerance.as_unit(Unit::Percent)],
        None | Some(Unit::Db | Unit::Dbm) => vec![Role::Tolerance.as_unit(Unit::Db)],
        Some(_) => vec![],
    }
}

fn is_only_tolerance(cues: Cues) -> bool {
    cues.has(Cue::Tolerance) && !cues.any(&[Cue::Power, Cue::Maximum])
}

/// A solved distance says so, or is too odd a number for anyone to have chosen it.
fn is_solved(cues: Cues, unit: Unit, value: f64) -> bool {
    let mm = unit.to_base(value);
    let is_multiple = |step: f64| (mm / step - (mm / step).round()).abs() < 1e-6;
    // A mobile separation is any whole number of cm from 20 on.
    let is_odd = !is_multiple(if mm > 200.0 { 10.0 } else { 5.0 }) && matches!(unit, Unit::Centimetre | Unit::Metre);
    let is_computed = (cues.any(&[Cue::Limit, Cue::Required, Cue::Density])
        || cues.has(Cue::Result) && (is_odd || mm < 200.0))
        && !is_multiple(50.0)
        && mm > 50.0
        && unit != Unit::Millimetre;
    mm != 200.0 && (cues.has(Cue::Solved) || is_computed || is_odd && mm > 10.0)
}

fn is_plausible(reading: Reading, value: f64) -> bool {
    let base = reading.unit.to_base(value);
    match reading.role {
        _ if value < 0.0 && !reading.unit.is_decibel() => reading.role == Role::Margin,
        Role::Frequency => (0.003..=300_000.0).contains(&base),
        Role::Power => base <= 1e11,
        Role::Limit if reading.unit.dimension() == Dimension::Power => base <= 1e11,
        Role::ExclusionValue | Role::Ratio | Role::Sar => base < 1e3,
        Role::Limit if reading.unit == Unit::Numeric => base <= 100.0,
        Role::Gain | Role::AllowedGain => base > 0.0 && base <= 1e7,
        Role::Tolerance | Role::Loss => value.abs() <= 50.0,
        Role::Duty => base > 0.0 && (reading.unit.is_decibel() || base <= 1.0),
        _ => base.is_finite(),
    }
}

/// A bare number in one of the licence-exempt bands is a frequency in MHz.
pub fn is_usual_channel(value: f64) -> bool {
    [863.0..=870.0, 902.0..=928.0, 2400.0..=2484.0, 5150.0..=5895.0].iter().any(|band| band.contains(&value))
}

fn is_usual_separation(unit: Unit, value: f64) -> bool {
    let mm = unit.to_base(value);
    mm == 200.0 || mm <= 50.0 && (mm % 5.0 == 0.0 || unit == Unit::Millimetre)
}
