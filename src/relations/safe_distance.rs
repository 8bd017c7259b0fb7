//! R = √(P·G / 4πS), the distance at which the power density meets its limit.

use std::f64::consts::PI;

use super::power::Wanted;
use super::shape::radiated;
use super::{Form, Given, Input, Operand, ROUNDED_PI, Relation, Shape, limit, power_density};
use crate::evaluate::far_field;
use crate::manual::Rule;
use crate::rules::Role;
use crate::units::{Dimension, ElectricField, Interval, Power, PowerDensity, Quantity, Unit};

pub const SAFE_DISTANCE: Rule = Rule {
    name: "safe-distance",
    summary: "A solved distance or a greatest allowed gain is wrong",
    manual: "Solving the power density for its limit gives the distance R = √(P·G / 4πS), or the gain G = 4πR²·S / P. \
        Such a figure is a result, so it may be under 20 cm.",
    example: "An EIRP of 38.7 W against 1 mW/cm² is given a distance of 17.6 cm; it is 55.5 cm.",
    reference: Some("OET Bulletin 65, section 2"),
};

const EIRP: [Operand; 3] = radiated(0.5, &[Unit::Milliwatt, Unit::Watt]);
const WATTS: [Operand; 3] = radiated(0.5, &[Unit::Watt]);
const DENSITY: Operand = Operand::new(Role::Limit, -0.5, &[Unit::MilliwattPerCm2, Unit::WattPerM2]).optional();

const SOLVED: Relation = Relation {
    rule: SAFE_DISTANCE.name,
    output: Some(Role::SafeDistance),
    wording: "√({0} / (4π × {1}))",
    clause: "OET Bulletin 65, section 2",
    slips: |right, _| {
        vec![
            ("π was left out", right * PI.sqrt()),
            ("the 4 of 4π was left out", right * 2.0),
            ("the square root was not taken", right * right / 10.0),
        ]
    },
    ..Relation::PLAIN
};

pub const RELATIONS: &[Relation] = &[
    Relation {
        inputs: &[Input::Power(Wanted::Eirp), Input::In(Role::Limit, Dimension::PowerDensity)],
        forms: |given| solved(given, Form::new(given.inputs[1])),
        shapes: &[Shape {
            output: Role::SafeDistance,
            unit: Unit::Centimetre,
            operands: &[EIRP[0], EIRP[1], EIRP[2], DENSITY],
            constants: &[
                (4.0, -0.5),
                (PI, -0.5),
                (4.0 * PI, -0.5),
                (30.0, 0.5),
                (377.0, -0.5),
                (3770.0, -0.5),
                (2.56, 0.5),
                (0.282, 1.0),
            ],
            needs_constant: true,
        }],
        ..SOLVED
    },
    Relation {
        inputs: &[Input::Power(Wanted::Eirp), Input::In(Role::Limit, Dimension::ElectricField)],
        wording: "√(30 × {0}) / {1}",
        forms: |given| {
            let density = |field| far_field::density_of_electric(ElectricField::from_base(field)).base();
            solved(given, Form::new(given.inputs[1].map(density)))
        },
        shapes: &[Shape {
            output: Role::SafeDistance,
            unit: Unit::Metre,
            operands: &[
                WATTS[0],
                WATTS[1],
                WATTS[2],
                Operand::new(Role::Limit, -1.0, &[Unit::VoltPerMetre]).within(15.0, 700.0),
            ],
            constants: &[(30.0, 0.5)],
            needs_constant: true,
        }],
        ..SOLVED
    },
    // The limit is not printed.
    Relation {
        inputs: &[Input::Power(Wanted::Eirp), Input::Frequency],
        wording: "√({0} / (4π × the limit at {1}))",
        forms: |given| {
            let limits = limit::levels(given, Dimension::PowerDensity, given.inputs[1]);
            limits.into_iter().flat_map(|limit| solved(given, limit.costing(1))).collect()
        },
        ..SOLVED
    },
];

fn solved<'r>(given: &Given<'_, 'r>, limit: Form<'r>) -> Vec<Form<'r>> {
    let distance =
        |[mw, limit]: [f64; 2]| far_field::safe_distance(Power::from_mw(mw), PowerDensity::from_base(limit)).mm();
    let direct = Interval::over([given.inputs[0], limit.value], distance).widened(ROUNDED_PI);
    power_density::with_reflections(given, Form { value: direct, ..limit }, 0.5)
}
