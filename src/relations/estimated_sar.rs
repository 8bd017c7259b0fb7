//! The SAR that an excluded antenna adds to a sum, and the peak separation ratio of a pair (KDB 447498 D01 4.3.2).

use super::exclusion_value::{self, DISTANCE, FREQUENCY, POWER};
use super::{Form, Given, Input, Relation, Shape};
use crate::evaluate::kdb447498;
use crate::manual::Rule;
use crate::rules::{Cue, Role};
use crate::units::{Distance, Frequency, Interval, Power, Quantity, Sar, Unit};

pub const ESTIMATED_SAR: Rule = Rule {
    name: "estimated-sar",
    summary: "An estimated SAR or a peak separation ratio is wrong",
    manual: "An antenna that is excluded from testing adds (P/d)·√f / 7.5 W/kg to a 1-g sum (18.75 for 10-g), or a \
        fixed value beyond 50 mm. The SPLSR of a pair is (SAR₁ + SAR₂)^1.5 / R.",
    example: "2.5 mW at 5 mm and 2.402 GHz is given as 0.77 W/kg; it is 0.103 W/kg.",
    reference: Some("KDB 447498 D01 v06, 4.3.2"),
};

const CLAUSE: &str = "KDB 447498 D01 4.3.2 b)";
const OTHER_MASS: &str = "the values for 1-g and 10-g SAR were confused";

pub const RELATIONS: &[Relation] = &[
    Relation {
        rule: ESTIMATED_SAR.name,
        output: Some(Role::Sar),
        inputs: exclusion_value::INPUTS,
        wording: "{0} / {1} × √({2}) / x",
        clause: CLAUSE,
        forms,
        slips: |right, given| {
            [exclusion_value::slips(right, given), vec![("the division by 7.5 was left out", right * 7.5)]].concat()
        },
        shapes: &[Shape {
            output: Role::Sar,
            unit: Unit::WattPerKg,
            operands: &[POWER, DISTANCE, FREQUENCY],
            constants: &[(7.5, -1.0), (18.75, -1.0)],
            needs_constant: true,
        }],
        ..Relation::PLAIN
    },
    Relation {
        rule: ESTIMATED_SAR.name,
        output: Some(Role::Splsr),
        inputs: &[Input::One(Role::Total), Input::One(Role::Distance)],
        wording: "({0})^1.5 / {1}",
        clause: "KDB 447498 D01 4.3.2 c)",
        forms: |given| {
            let splsr = |[sum, mm]: [f64; 2]| kdb447498::splsr(Sar::from_base(sum), Distance::from_mm(mm));
            vec![Form::new(Interval::over(given.inputs(), splsr))]
        },
        slips: |right, given| vec![("the exponent 1.5 was left out", right / given.inputs[0].powf(0.5))],
        ..Relation::PLAIN
    },
];

fn forms<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let (rules, setting) = (given.rules, given.setting);
    // A SAR that is not called an estimate may have been measured.
    let unusual = if setting.own.has(Cue::Measured) { 6 } else { setting.cost_of(&[Cue::Estimated]) };
    let [power, distance, frequency] = given.inputs().map(|input: Interval| input.nominal);
    let mut forms = Vec::new();
    for (part, cost) in setting.parts() {
        let divisor = kdb447498::estimate_divisor(rules, part).value;
        let near = exclusion_value::forms(given).into_iter().map(|form| Form { value: form.value / divisor, ..form });
        let distant = kdb447498::estimated_sar(
            rules,
            Power::from_mw(power),
            Frequency::from_mhz(frequency),
            Distance::from_mm(distance),
            part,
        );
        let distant = distant.ok().filter(|_| distance > 50.0).map(|it| Form::new(Interval::exact(it.value.base())));
        forms.extend(distant.into_iter().chain(near).map(|form| form.costing(unusual).or_slip(cost, OTHER_MASS)));
    }
    forms
}
