//! The usual slips, each tried to see whether it reproduces a wrong figure.

use std::f64::consts::PI;
use std::fmt;

use super::term::DIPOLE;
use super::{Formula, Way};
use crate::annotated::{Device, Figure, Role};
use crate::rules::Cue;
use crate::units::{Dimension, Interval, Unit};

/// The slips of method are tried on this many of a figure's ways.
const MOST_WAYS: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slip {
    /// The number is right in this unit.
    OtherUnit(Unit),
    /// An EIRP is called an ERP, or the other way round.
    OtherReference,
    DecimalShift(i32),
    SwappedDigits,
    /// The distance of the report's other rows or text was used.
    OtherDistance,

    OtherTier,
    OtherRegulator,
    OtherBand,
    OtherMass,
    DistanceNotSquared,
    DistanceUnit,
    PiLeftOut,
    FourLeftOut,
    RootLeftOut,
    FrequencyLeftOut,
    FrequencyInMhz,
    DecibelsAsLinear,
    FieldDecibels,
    SignLost,
    GainLeftOut,
    GainTwice,

    ErpForEirp,
    /// A factor was left out, applied twice, or applied the wrong way round.
    LeftOut(Cue),
    Twice(Cue),
    Inverted(Cue),
    DivisorLeftOut,
    TermLeftOut,
    UpsideDown,
}

/// The first slip that turns one of the ways into the printed figure, and the number of that way.
pub fn find(device: &Device, figure: &Figure, ways: &[Way<'_>]) -> Option<(usize, Slip)> {
    let printed = figure.as_result();
    let method = |way: &Way<'_>| way.authority.map(|authority| authority.method);
    let is_of_one_method = |(_, way): &(usize, &Way<'_>)| ways.first().map(method) == Some(method(way));
    let is_conversion =
        figure.role == Role::Power && ways.first().is_some_and(|way| way.formula == Formula::Conversion);
    let tried = || {
        ways.iter()
            .take(if figure.number.digits >= 3 && !is_conversion { MOST_WAYS } else { 1 })
            .enumerate()
            .filter(is_of_one_method)
    };
    let of_method = tried().find_map(|(index, way)| {
        let slips = [of_power(device, way), of_formula(device, figure, way)].concat();
        // Of two that fit about as closely, a wrong name is likelier than a wrong sum.
        let miss = |(slip, value): &(Slip, Interval)| {
            (value.nominal / printed.nominal).ln().abs() - if slip.is_of_label() { 0.005 } else { 0.0 }
        };
        let fitting = slips.into_iter().filter(|(_, value)| value.meets(printed));
        fitting.min_by(|a, b| miss(a).total_cmp(&miss(b))).map(|(slip, _)| (index, slip))
    });
    of_method.or_else(|| tried().find_map(|(index, way)| Some((index, of_writing(figure, way.value)?))))
}

/// Whether a slip on the way with this number is unlikely to have met the figure by accident.
///
/// About a dozen slips are tried on each way. They scatter over a few decades, and each hits as often as the two
/// intervals are wide.
pub fn is_beyond_chance(index: usize, way: Interval, printed: Interval) -> bool {
    let width = |interval: Interval| (interval.high / interval.low).ln().abs();
    12.0 * (index + 1) as f64 * (width(way) + width(printed)) < 0.9
}

/// Slips of the pen.
fn of_writing(figure: &Figure, right: Interval) -> Option<Slip> {
    let gives = |unit: Unit, printed: Interval| printed.map(|value| unit.to_base(value)).meets(right);
    let printed = figure.number.as_result();
    let is_alike = |unit: &Unit| match figure.role {
        Role::Gain | Role::AllowedGain => matches!(unit, Unit::Dbi | Unit::Dbd | Unit::Numeric),
        _ if figure.dimension() == Dimension::Ratio => matches!(unit, Unit::Percent | Unit::Numeric),
        _ if *unit == Unit::Dbw => figure.unit == Unit::Dbm,
        _ => !matches!(unit, Unit::Inch | Unit::Foot | Unit::Kilowatt | Unit::Nanowatt),
    };
    let other_unit =
        figure.dimension().units().filter(is_alike).find(|unit| gives(*unit, printed) && figure.number.digits > 0);
    let shift = [1, -1, 2, -2, 3, -3]
        .into_iter()
        .find(|places| figure.number.digits > 0 && gives(figure.unit, printed / 10_f64.powi(*places)));
    let is_swapped =
        figure.number.digits >= 3 && figure.number.transpositions().any(|other| gives(figure.unit, other.as_result()));
    let is_negated = figure.unit.is_decibel() && gives(figure.unit, -printed);
    (other_unit.filter(|_| !figure.unit_is_guessed).map(Slip::OtherUnit))
        .or(shift.map(Slip::DecimalShift))
        .or(is_negated.then_some(Slip::SignLost))
        .or(is_swapped.then_some(Slip::SwappedDigits))
}

/// Slips in the power that goes into a formula.
fn of_power(device: &Device, way: &Way<'_>) -> Vec<(Slip, Interval)> {
    let Some(term) = &way.power else { return Vec::new() };
    let source = &device[term.source];
    let mut errors: Vec<(Slip, Interval)> = Vec::new();
    for factor in term.fresh_factors() {
        let (value, inverse) = (factor.input.value, factor.input.value.map(f64::recip));
        let decibels = factor.input.figure.map(|id| &device[id]).filter(|figure| figure.role == Role::Gain);
        errors.extend(match factor.kind {
            Cue::Gain => vec![
                (Slip::GainLeftOut, Interval::exact(inverse.nominal)),
                (Slip::GainTwice, value),
                (Slip::Inverted(Cue::Gain), inverse * inverse),
            ],
            Cue::Erp if way.formula == Formula::Radiated => {
                vec![(Slip::OtherReference, inverse), (Slip::Inverted(Cue::Erp), inverse * inverse)]
            }
            Cue::Erp => vec![(Slip::ErpForEirp, inverse)],
            kind => vec![
                (Slip::LeftOut(kind), inverse),
                (Slip::Twice(kind), value),
                (Slip::Inverted(kind), inverse * inverse),
            ],
        });
        if let Some(gain) = decibels.filter(|_| value.nominal != 1.0) {
            errors.push((Slip::DecibelsAsLinear, Interval::exact(Unit::Dbi.express(gain.base()) / value.nominal)));
            errors.push((Slip::FieldDecibels, inverse.powf(0.5)));
        }
    }
    if source.role == Role::Power {
        errors.push((Slip::DecibelsAsLinear, Interval::exact(Unit::Dbm.express(source.base()) / source.base())));
        errors.push((Slip::FieldDecibels, Interval::exact(source.base().powf(-0.5))));
    }
    if term.is_radiated() && way.formula != Formula::Conversion {
        let inherited = term.factors().iter().find(|factor| factor.kind == Cue::Gain).map(|factor| factor.input.value);
        errors.extend(
            inherited.into_iter().flat_map(|gain| [(Slip::GainTwice, gain), (Slip::GainLeftOut, gain.map(f64::recip))]),
        );
        let slip = match way.formula {
            _ if term.kind.has(Cue::Erp) => Slip::Twice(Cue::Erp),
            Formula::Radiated => Slip::OtherReference,
            _ => Slip::ErpForEirp,
        };
        errors.push((slip, DIPOLE.map(f64::recip)));
    }
    let exponent = way.formula.power_exponent();
    errors.into_iter().map(|(slip, error)| (slip, way.value * error.powf(exponent))).collect()
}

/// Slips in the formula itself.
fn of_formula(device: &Device, figure: &Figure, way: &Way<'_>) -> Vec<(Slip, Interval)> {
    let value = way.value;
    let mm = way.distance.map_or(1.0, |distance| distance.value.nominal);
    let root = way.frequency.map_or(1.0, |frequency| (frequency.value.nominal / 1e3).sqrt());
    let scaled =
        |errors: &[(Slip, f64)]| errors.iter().map(|(slip, error)| (*slip, value * *error)).collect::<Vec<_>>();
    let exclusion =
        [(Slip::RootLeftOut, root), (Slip::FrequencyLeftOut, root.recip()), (Slip::FrequencyInMhz, 1e3_f64.sqrt())];
    match way.formula {
        Formula::Density => scaled(&[
            (Slip::DistanceNotSquared, mm / 10.0),
            (Slip::PiLeftOut, PI),
            (Slip::FourLeftOut, 4.0),
            (Slip::DistanceUnit, 0.01),
        ]),
        Formula::Field => vec![(Slip::RootLeftOut, value * value * (mm / 1e3))],
        Formula::SafeDistance => [
            scaled(&[(Slip::PiLeftOut, PI.sqrt()), (Slip::FourLeftOut, 2.0)]),
            vec![(Slip::RootLeftOut, value * value / 10.0)],
        ]
        .concat(),
        Formula::ExclusionValue => scaled(&exclusion),
        Formula::EstimatedSar => {
            [scaled(&exclusion), scaled(&[(Slip::DivisorLeftOut, 7.5), (Slip::OtherMass, 0.4)])].concat()
        }
        Formula::Threshold => scaled(&[
            (Slip::DistanceNotSquared, 1e3 / mm),
            (Slip::RootLeftOut, root.recip()),
            (Slip::UpsideDown, root * root),
        ]),
        Formula::Ratio => vec![(Slip::UpsideDown, value.map(f64::recip))],
        Formula::Conversion | Formula::Restatement if figure.role == Role::Gain => {
            let source = way.others.first().and_then(|input| input.figure).map(|id| device[id].number.value);
            let copied = source.map(|number| (Slip::DecibelsAsLinear, Interval::exact(figure.unit.to_base(number))));
            [(Slip::FieldDecibels, value.powf(0.5)), (Slip::FieldDecibels, value.powf(2.0))]
                .into_iter()
                .chain(copied)
                .collect()
        }
        _ => Vec::new(),
    }
}

impl Slip {
    /// The shift that takes one value to about the other.
    pub fn decimal_shift(printed: f64, right: f64) -> Option<Self> {
        let places = (printed / right).log10();
        ((places - places.round()).abs() < 0.1 && places.abs() > 0.5).then(|| Self::DecimalShift(places.round() as i32))
    }

    /// Whether the sums are right and the method wrong.
    pub fn is_of_method(self) -> bool {
        !matches!(self, Self::DecimalShift(_) | Self::SwappedDigits | Self::OtherDistance)
    }

    /// Whether the number is right and its name wrong.
    pub fn is_of_label(self) -> bool {
        matches!(self, Self::OtherUnit(_) | Self::OtherReference)
    }
}

impl fmt::Display for Slip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |kind: &Cue| match kind {
            Cue::Tolerance => "the tune-up tolerance",
            Cue::Duty => "the duty cycle",
            Cue::Loss => "the loss",
            Cue::Erp => "the dipole's 2.15 dB",
            Cue::Antennas => "the number of antennas",
            _ => "the antenna gain",
        };
        let text = match self {
            Self::OtherUnit(Unit::Numeric) => "the figure is a plain ratio",
            Self::OtherUnit(unit) => return write!(f, "the figure is in {}", unit.symbol()),
            Self::DecimalShift(1 | -1) => "the decimal point moved one place",
            Self::DecimalShift(places) => return write!(f, "the decimal point moved {} places", places.abs()),
            Self::LeftOut(kind) => return write!(f, "{} was left out", name(kind)),
            Self::Twice(kind) => return write!(f, "{} was applied twice", name(kind)),
            Self::Inverted(kind) => return write!(f, "{} was applied the wrong way round", name(kind)),
            Self::OtherReference => "EIRP and ERP were confused; they differ by 2.15 dB",
            Self::SwappedDigits => "two digits are swapped",
            Self::OtherDistance => "it was computed at another distance",

            Self::OtherTier => "it is the limit of the other exposure tier",
            Self::OtherRegulator => "it is the limit of another regulator",
            Self::OtherBand => "it is the limit of another frequency range",
            Self::OtherMass => "the values for 1-g and 10-g SAR were confused",
            Self::DistanceNotSquared => "the distance was not squared",
            Self::DistanceUnit => "the distance went in as mm, not cm",
            Self::PiLeftOut => "π was left out",
            Self::FourLeftOut => "the 4 of 4π was left out",
            Self::RootLeftOut => "the square root was not taken",
            Self::FrequencyLeftOut => "the factor √f was left out",
            Self::FrequencyInMhz => "the frequency went in as MHz, not GHz",
            Self::DecibelsAsLinear => "a value in decibels was used as a linear one",
            Self::FieldDecibels => "decibels were converted with 20 in place of 10",
            Self::SignLost => "the sign was lost",
            Self::GainLeftOut => "the antenna gain was left out",
            Self::GainTwice => "the antenna gain was applied twice",

            Self::ErpForEirp => "the ERP was used in place of the EIRP",
            Self::DivisorLeftOut => "the division by 7.5 was left out",
            Self::TermLeftOut => "a term was left out",
            Self::UpsideDown => "a quotient was taken upside down",
        };
        f.write_str(text)
    }
}
