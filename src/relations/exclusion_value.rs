//! (P/d)·√f, the SAR test exclusion value of KDB 447498 D01 4.3.1 a).

use super::power::Wanted;
use super::{Form, Given, Input, Operand, Relation, Shape};
use crate::evaluate::kdb447498;
use crate::manual::Rule;
use crate::rules::{Cue, Role};
use crate::units::{Distance, Frequency, Interval, Power, Unit};

pub const EXCLUSION_VALUE: Rule = Rule {
    name: "exclusion-value",
    summary: "The SAR test exclusion value is wrong",
    manual: "The value is (P/d)·√f, in mW, mm and GHz. It is accepted with or without the clause's rounding of P and \
        d, and with a distance under 5 mm counted as 5 mm.",
    example: "0.063 mW at 5 mm and 2.44 GHz is given as 0.197; it is 0.0197.",
    reference: Some("KDB 447498 D01 v06, 4.3.1 a)"),
};

pub const INPUTS: &[Input] = &[Input::Power(Wanted::Conducted), Input::Distance { usual_mm: 5.0 }, Input::Frequency];

pub const POWER: Operand = Operand::new(Role::Power, 1.0, &[Unit::Milliwatt]);
pub const DISTANCE: Operand = Operand::new(Role::Distance, -1.0, &[Unit::Millimetre]).within(1.0, 200.0);
pub const FREQUENCY: Operand =
    Operand::new(Role::Frequency, 0.5, &[Unit::Gigahertz, Unit::Megahertz]).within(0.01, 8e3);
const DUTY: Operand = Operand::new(Role::Duty, 1.0, &[Unit::Numeric]).within(0.0, 1.0).optional();
/// The root has been taken already, or its sign was lost.
const ROOT: Operand = Operand::new(Role::Frequency, 1.0, &[Unit::RootGigahertz, Unit::Gigahertz]).within(300.0, 6e3);

const fn shape(operands: &'static [Operand]) -> Shape {
    Shape { output: Role::ExclusionValue, unit: Unit::Numeric, operands, constants: &[], needs_constant: false }
}

pub const RELATIONS: &[Relation] = &[Relation {
    rule: EXCLUSION_VALUE.name,
    output: Some(Role::ExclusionValue),
    inputs: INPUTS,
    wording: "{0} / {1} × √({2})",
    clause: "KDB 447498 D01 4.3.1 a)",
    forms,
    slips,
    shapes: &[shape(&[POWER, DISTANCE, FREQUENCY, DUTY]), shape(&[POWER, DISTANCE.within(5.0, 50.0), ROOT])],
    ..Relation::PLAIN
}];

/// Nearly all reports quote the clause's rounding to whole mW, and few apply it.
pub fn forms<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let [power, distance, frequency] = given.inputs();
    let value = |power: Interval| {
        Interval::over([power, distance, frequency], |[mw, mm, mhz]| {
            kdb447498::exclusion_value(given.rules, Power::from_mw(mw), Frequency::from_mhz(mhz), Distance::from_mm(mm))
        })
    };
    let unusual = given.setting.cost_of(&[Cue::Kdb447498, Cue::Sar]).min(2) - 1;
    let [nearest, above] = [f64::round, f64::ceil].map(|round| Interval::exact(round(power.nominal)));
    // √f is often taken to two places, and a distance under 5 mm sometimes as it is.
    let root = frequency.map(|mhz| (mhz / 1e3).sqrt());
    let plain = value(power);
    let forms = [(plain, 0), (value(nearest), 1), (value(above), 2), (plain * root.to_places(2) / root.nominal, 1)];
    let unfloored = (distance.nominal < 5.0 && distance.nominal > 0.0).then(|| (plain * 5.0 / distance, 1));
    let forms = forms.into_iter().chain(unfloored).filter(|(value, _)| value.nominal > 0.0 || power.nominal < 0.5);
    forms.map(|(value, cost)| Form::new(value).costing(cost + unusual.max(0))).collect()
}

pub fn slips(right: Interval, given: &Given<'_, '_>) -> Vec<(&'static str, Interval)> {
    let root = given.inputs[2].map(|mhz| (mhz / 1e3).sqrt());
    vec![
        ("the square root was not taken", right * root),
        ("the factor √f was left out", right / root),
        ("the power was divided by √f", right / root / root),
        ("the frequency went in as MHz, not GHz", right * 1e3_f64.sqrt()),
    ]
}
