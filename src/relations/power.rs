//! A power from an earlier one: in another unit, with its tolerance, averaged over time, or radiated (KDB 412172).

use super::{Form, Input, Relation};
use crate::evaluate::{antenna, far_field};
use crate::manual::Rule;
use crate::rules::{Cue, Cues, Role, Score};
use crate::units::{Distance, ElectricField, Interval, Power, Quantity};

pub const DUTY_CYCLE: Rule = Rule {
    name: "duty-cycle",
    summary: "A duty factor or a time-averaged power is wrong",
    manual: "The time-averaged power is the power while transmitting times the duty factor, and the duty factor is \
        the time on over the period.",
    example: "`2000 mW × 12.5 %` is given as 500 mW; it is 250 mW.",
    reference: Some("47 CFR 2.1091(d) and 2.1093(d), source-based time averaging"),
};

pub const EIRP: Rule = Rule {
    name: "eirp",
    summary: "An EIRP or ERP does not follow from power, gain and loss",
    manual: "EIRP is the power into the antenna times its gain, less any cable loss, for every antenna that \
        transmits. ERP is 2.15 dB less. The powers of several chains add in mW.",
    example: "20 dBm into a 3 dBi antenna is given as an ERP of 23 dBm; it is 20.85 dBm.",
    reference: Some("KDB 412172 D01; KDB 662911 D01"),
};

pub const RELATIONS: &[Relation] = &[
    Relation {
        rule: "unit-conversion",
        output: Some(Role::Power),
        inputs: &[Input::Power(Wanted::AsLabelled)],
        ..Relation::PLAIN
    },
    Relation {
        rule: EIRP.name,
        output: Some(Role::Power),
        inputs: &[Input::Several(Role::Power)],
        wording: "the sum of {0}",
        clause: "KDB 662911 D01",
        forms: |given| {
            let is_named = given.setting.own.any(&[Cue::Total, Cue::Mimo]);
            vec![Form::new(given.parts.iter().copied().sum()).costing(if is_named { 0 } else { 4 })]
        },
        slips: |right, given| vec![("the chains were averaged, not added", right / given.parts.len() as f64)],
        ..Relation::PLAIN
    },
];

/// What a formula takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Conducted,
    Eirp,
    /// Whichever the report holds against a threshold.
    Compared,
    /// What the label of the resulting power says.
    AsLabelled,
}

/// Where a power is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reference {
    Conducted,
    Eirp,
    Erp,
}

impl Reference {
    pub fn named_by(cues: Cues) -> Option<Self> {
        match cues {
            _ if cues.has(Cue::Erp) => Some(Self::Erp),
            _ if cues.any(&[Cue::Eirp, Cue::Radiated]) => Some(Self::Eirp),
            _ => cues.has(Cue::Conducted).then_some(Self::Conducted),
        }
    }
}

/// Something by which a power is multiplied.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Factor {
    Tolerance,
    Antennas,
    Loss,
    Duty,
    Gain,
    /// The 2.15 dB between EIRP and ERP.
    Dipole,
}

impl Factor {
    /// Those that a report may or may not apply, and the role of the figure that gives each.
    pub const OPTIONAL: [(Self, Role); 4] = [
        (Self::Tolerance, Role::Tolerance),
        (Self::Antennas, Role::Antennas),
        (Self::Loss, Role::Loss),
        (Self::Duty, Role::Duty),
    ];

    /// What a stated figure multiplies by. A loss or a duty factor is printed with either sign.
    pub fn of(self, stated: Interval, is_percentage: bool) -> Interval {
        match self {
            Self::Tolerance if is_percentage => stated.map(|share| 1.0 + share),
            Self::Loss | Self::Duty if stated.nominal > 1.0 => stated.map(f64::recip),
            _ => stated,
        }
    }

    /// The costs of applying it and of leaving it out, between powers with these labels. `None` is a formula's result.
    pub fn costs(self, from: Cues, to: Option<Cues>) -> (Score, Score) {
        let is_new =
            |cues: &[Cue]| to.is_none_or(|to| to.any(cues) && (!from.any(cues) || from.has(Cue::HasTolerance)));
        let is_radiated = to.is_none_or(|to| to.any(&[Cue::Eirp, Cue::Erp, Cue::Radiated]));
        match self {
            Self::Tolerance if from.has(Cue::HasTolerance) && to.is_some_and(|to| !to.has(Cue::HasTolerance)) => (0, 3),
            Self::Tolerance if from.has(Cue::TuneUp) && !from.any(&[Cue::HasTolerance, Cue::Target]) => (3, 0),
            Self::Tolerance if is_new(&[Cue::TuneUp, Cue::Tolerance]) || is_new(&[Cue::Maximum]) => (0, 1),
            Self::Duty if is_new(&[Cue::Average, Cue::Duty]) && !from.has(Cue::Average) => (0, 1),
            Self::Loss if is_radiated => (0, 1),
            Self::Tolerance | Self::Duty | Self::Loss | Self::Antennas => (1, 0),
            Self::Gain | Self::Dipole => (0, 0),
        }
    }

    pub fn rule(self) -> &'static str {
        match self {
            Self::Tolerance => "tune-up",
            Self::Duty => "duty-cycle",
            Self::Antennas | Self::Loss | Self::Gain | Self::Dipole => "eirp",
        }
    }

    /// The causes of a figure for which it was applied the wrong way round, and twice.
    pub fn slips(self) -> [&'static str; 2] {
        match self {
            Self::Tolerance => ["the tolerance was subtracted", "the tolerance was added twice"],
            Self::Duty => ["the duty cycle was applied the wrong way round", "the duty cycle was applied twice"],
            Self::Loss => ["the loss was added as a gain", "the loss was taken off twice"],
            Self::Antennas => ["the power was divided among the antennas", "the antennas were counted twice"],
            Self::Gain => ["the gain was applied with the wrong sign", "the antenna gain was applied twice"],
            Self::Dipole => {
                ["the dipole's 2.15 dB was applied the wrong way round", "the dipole's 2.15 dB was applied twice"]
            }
        }
    }
}

pub const GAIN_LEFT_OUT: &str = "the antenna gain was left out";
pub const ERP_FOR_EIRP: &str = "EIRP and ERP were confused; they differ by 2.15 dB";
pub const DECIBELS_AS_LINEAR: &str = "a value in decibels was used as a linear one";
pub const FIELD_DECIBELS: &str = "decibels were converted with 20 in place of 10";

/// EIRP over ERP: 1.64, or 2.14 to 2.2 dB.
pub fn dipole() -> Interval {
    Interval::around(antenna::erp(Power::from_mw(1.0)).mw().recip(), 1.636, 1.66)
}

/// The EIRP behind a field strength. The constant is given as 104.7 to 104.8 dB.
pub fn eirp_of(field: Interval, range: Interval) -> Interval {
    let eirp = Interval::over([field, range], |[field, mm]| {
        far_field::eirp_from_field(ElectricField::from_base(field), Distance::from_mm(mm)).mw()
    });
    Interval { low: eirp.low * 0.983, high: eirp.high * 1.018, ..eirp }
}
