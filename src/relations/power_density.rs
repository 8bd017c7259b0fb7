//! S = P·G / 4πR², the far-field power density of OET Bulletin 65.

use std::f64::consts::PI;

use super::power::Wanted;
use super::shape::radiated;
use super::{Form, Given, Input, Operand, ROUNDED_PI, Relation, Shape, aperture};
use crate::evaluate::far_field::{self, Reflection};
use crate::manual::Rule;
use crate::rules::{Cue, Role};
use crate::units::{Dimension, Distance, ElectricField, Interval, Power, Quantity, Unit};

pub const POWER_DENSITY: Rule = Rule {
    name: "power-density",
    summary: "The power density does not follow from power, gain and distance",
    manual: "In the far field S = P·G / 4πR². A duty factor, a cable loss, several antennas and ground reflection are \
        allowed for where the report states them.",
    example: "25.12 mW with a gain of 2.35 at 20 cm is given as 0.1174 mW/cm²; it is 0.01174 mW/cm².",
    reference: Some("OET Bulletin 65, section 2"),
};

const EIRP: [Operand; 3] = radiated(1.0, &[Unit::Milliwatt, Unit::Watt]);
const DISTANCE: Operand = Operand::new(Role::Distance, -2.0, &[Unit::Centimetre, Unit::Metre]).within(25.0, 25e3);

pub const RELATIONS: &[Relation] = &[
    Relation {
        rule: POWER_DENSITY.name,
        output: Some(Role::Density),
        inputs: &[Input::Power(Wanted::Eirp), Input::Distance { usual_mm: 200.0 }],
        wording: "{0} / (4π × ({1})²)",
        clause: "OET Bulletin 65, section 2",
        forms,
        slips,
        shapes: &[
            Shape {
                output: Role::Density,
                unit: Unit::MilliwattPerCm2,
                operands: &[EIRP[0], EIRP[1], EIRP[2], DISTANCE],
                constants: &[
                    (4.0, -1.0),
                    (PI, -1.0),
                    (4.0 * PI, -1.0),
                    (30.0, 1.0),
                    (377.0, -1.0),
                    (3770.0, -1.0),
                    (2.56, 1.0),
                    (0.0795, 1.0),
                ],
                needs_constant: true,
            },
            // The square is worked out already, as for 20 cm.
            Shape {
                output: Role::Density,
                unit: Unit::MilliwattPerCm2,
                operands: &EIRP,
                constants: &[(4.0, -1.0), (PI, -1.0), (4.0 * PI, -1.0), (400.0, -1.0), (1600.0 * PI, -1.0)],
                needs_constant: true,
            },
        ],
        ..Relation::PLAIN
    },
    Relation {
        rule: POWER_DENSITY.name,
        output: Some(Role::Density),
        inputs: &[Input::In(Role::Field, Dimension::ElectricField)],
        wording: "({0})² / 377 Ω",
        clause: "OET Bulletin 65, section 2",
        forms: |given| {
            let density = |field| far_field::density_of_electric(ElectricField::from_base(field)).base();
            vec![Form::new(given.inputs[0].map(density).widened(ROUNDED_PI)).costing(1)]
        },
        is_level: true,
        ..Relation::PLAIN
    },
];

fn forms<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let density = |[mw, mm]: [f64; 2]| far_field::power_density(Power::from_mw(mw), Distance::from_mm(mm)).base();
    let direct = Interval::over(given.inputs(), density).widened(ROUNDED_PI);
    let unusual = aperture::cost_of_point_source(given.setting);
    with_reflections(given, Form::new(direct).costing(unusual), 1.0)
}

/// A form as it is, and with a reflected wave where the report speaks of one. Its value grows as a power of the density.
pub fn with_reflections<'r>(given: &Given<'_, 'r>, direct: Form<'r>, exponent: f64) -> Vec<Form<'r>> {
    let cost = given.setting.cost_of(&[Cue::Reflection]);
    let reflected = |reflection: Reflection| {
        let value = direct.value * reflection.factor(given.rules).value.powf(exponent);
        Form { value, reflection: Some(reflection), ..direct }.costing(cost + 1)
    };
    std::iter::once(direct)
        .chain([Reflection::Ground, Reflection::Full].into_iter().filter(|_| cost < 2).map(reflected))
        .collect()
}

fn slips(right: Interval, given: &Given<'_, '_>) -> Vec<(&'static str, Interval)> {
    vec![
        ("the distance was not squared", right * (given.inputs[1].nominal / 10.0)),
        ("π was left out", right * PI),
        ("the 4 of 4π was left out", right * 4.0),
    ]
}
