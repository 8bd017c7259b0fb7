//! A figure that gives an earlier one again, and one that ends a calculation which is written out.

use super::{Form, Given, Input, Relation};
use crate::manual::Rule;
use crate::units::{Dimension, Interval, Unit};

pub const UNIT_CONVERSION: Rule = Rule {
    name: "unit-conversion",
    summary: "A quantity restated in another unit has a different value",
    manual: "Reports give a power in dBm and again in mW, a gain in dBi and again as a number, or a density in mW/cm² \
        and again in W/m². Both figures must be the same quantity, within the rounding of each.",
    example: "`14 dBm (35.12 mW)`: 14 dBm is 25.12 mW.",
    reference: Some("P(mW) = 10^(P(dBm)/10); G = 10^(G(dBi)/10); dBi = dBd + 2.15; 1 mW/cm² = 10 W/m²"),
};

pub const ARITHMETIC: Rule = Rule {
    name: "arithmetic",
    summary: "A written-out expression does not give its printed result",
    manual: "Any calculation that is written with numbers is evaluated as written. Where lost brackets or flattened \
        exponents leave a choice, every reading is tried, and one that holds is enough.",
    example: "`0.4783 ms / 7.4783 ms = 0.64`; it is 0.064.",
    reference: None,
};

pub const RELATIONS: &[Relation] = &[
    Relation { rule: UNIT_CONVERSION.name, inputs: &[Input::Earlier], forms, slips, ..Relation::PLAIN },
    Relation { rule: ARITHMETIC.name, inputs: &[Input::Written], ..Relation::PLAIN },
];

fn forms<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let [earlier] = given.inputs();
    // A dipole's gain is given as 2.14 to 2.2 dB.
    vec![Form::new(if given.setting.unit == Unit::Dbd { earlier.widened(0.012) } else { earlier })]
}

fn slips(right: Interval, given: &Given<'_, '_>) -> Vec<(&'static str, Interval)> {
    if !given.setting.is_in(Dimension::Ratio) {
        return Vec::new();
    }
    vec![
        ("a value in decibels was used as a linear one", right.map(|gain| Unit::Db.express(gain))),
        ("decibels were converted with 20 in place of 10", right.powf(0.5)),
        ("the sign was lost", right.map(f64::recip)),
    ]
}
