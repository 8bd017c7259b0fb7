//! E = √(30·P·G) / d and H = E / 377, the far field of a point source (EN 62311 Annex A).

use super::power::Wanted;
use super::shape::radiated;
use super::{Form, Given, Input, Operand, ROUNDED_PI, Relation, Shape, power_density};
use crate::evaluate::far_field;
use crate::manual::Rule;
use crate::rules::{Cue, Role};
use crate::units::{Dimension, Distance, ElectricField, Interval, Power, Quantity, Unit};

pub const FIELD_STRENGTH: Rule = Rule {
    name: "field-strength",
    summary: "A field strength and a radiated power disagree",
    manual: "In the far field, EIRP = (E·d)²/30. The rule checks a power that is derived from a measured field \
        strength, and an E- or H-field that is derived from a power. The constants 104.7 to 104.8 dB are all \
        accepted.",
    example: "`95.2 dBµV/m at 3 m` is given as 10 dBm; it is 0 dBm.",
    reference: Some("KDB 412172 D01; EN 62311 Annex A"),
};

const EIRP: [Operand; 3] = radiated(0.5, &[Unit::Watt, Unit::Milliwatt]);
const INPUTS: &[Input] = &[Input::Power(Wanted::Eirp), Input::Distance { usual_mm: 200.0 }];
const CLAUSE: &str = "EN 62311 Annex A";

pub const RELATIONS: &[Relation] = &[
    Relation {
        rule: FIELD_STRENGTH.name,
        output: Some(Role::Field),
        dimension: Some(Dimension::ElectricField),
        inputs: INPUTS,
        wording: "√(30 × {0}) / {1}",
        clause: CLAUSE,
        forms: |given| forms(given, ElectricField::base),
        slips: |right, given| vec![("the square root was not taken", right * right * (given.inputs[1].nominal / 1e3))],
        shapes: &[Shape {
            output: Role::Field,
            unit: Unit::VoltPerMetre,
            operands: &[
                EIRP[0],
                EIRP[1],
                EIRP[2],
                Operand::new(Role::Distance, -1.0, &[Unit::Metre]).within(1.0, 15e3),
            ],
            constants: &[(30.0, 0.5)],
            needs_constant: true,
        }],
        ..Relation::PLAIN
    },
    Relation {
        rule: FIELD_STRENGTH.name,
        output: Some(Role::Field),
        dimension: Some(Dimension::MagneticField),
        inputs: INPUTS,
        wording: "√(30 × {0}) / {1} / 377 Ω",
        clause: CLAUSE,
        forms: |given| forms(given, |field| far_field::magnetic_field(field).a_per_m()),
        ..Relation::PLAIN
    },
];

fn forms<'r>(given: &Given<'_, 'r>, convert: fn(ElectricField) -> f64) -> Vec<Form<'r>> {
    let field = |[mw, mm]: [f64; 2]| convert(far_field::field_strength(Power::from_mw(mw), Distance::from_mm(mm)));
    let direct = Interval::over(given.inputs(), field).widened(ROUNDED_PI);
    // A field that a probe has measured follows from no formula.
    let setting = given.setting;
    let is_measured = (setting.own | setting.around).any(&[Cue::Measured, Cue::Position]) && !setting.has_power
        || setting.document.has(Cue::Charger);
    power_density::with_reflections(given, Form::new(direct).costing(if is_measured { 6 } else { 0 }), 0.5)
}
