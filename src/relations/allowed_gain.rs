//! G = 4πR²·S / P, the gain at which the power density meets its limit; and the gain that a cap on radiated power allows.

use super::power::{self, Wanted};
use super::{Form, Given, Input, ROUNDED_PI, Relation, limit};
use crate::evaluate::far_field;
use crate::rules::Role;
use crate::units::{Dimension, Distance, Interval, Power, PowerDensity, Quantity};

const POWER: Input = Input::Power(Wanted::Conducted);
const DISTANCE: Input = Input::Distance { usual_mm: 200.0 };
const SOLVED: Relation = Relation {
    rule: "safe-distance",
    output: Some(Role::AllowedGain),
    wording: "4π × ({1})² × {2} / {0}",
    clause: "OET Bulletin 65, section 2",
    ..Relation::PLAIN
};

pub const RELATIONS: &[Relation] = &[
    Relation {
        inputs: &[POWER, DISTANCE, Input::In(Role::Limit, Dimension::PowerDensity)],
        forms: |given| vec![solved(given, Form::new(given.inputs[2]))],
        ..SOLVED
    },
    Relation {
        inputs: &[POWER, DISTANCE, Input::Frequency],
        wording: "4π × ({1})² × the limit at {2} / {0}",
        forms: |given| {
            limit::levels(given, Dimension::PowerDensity, given.inputs[2])
                .into_iter()
                .map(|it| solved(given, it.costing(1)))
                .collect()
        },
        ..SOLVED
    },
    // The radio service caps the EIRP or the ERP.
    Relation {
        inputs: &[POWER, Input::In(Role::Limit, Dimension::Power)],
        wording: "{1} / {0}",
        clause: "",
        forms: |given| {
            let gain = given.inputs[1] / given.inputs[0];
            vec![Form::new(gain).costing(1), Form::new(gain * power::dipole()).costing(1)]
        },
        ..SOLVED
    },
];

fn solved<'r>(given: &Given<'_, 'r>, limit: Form<'r>) -> Form<'r> {
    let gain = |[mw, mm, limit]: [f64; 3]| {
        far_field::greatest_gain(Power::from_mw(mw), PowerDensity::from_base(limit), Distance::from_mm(mm)).numeric()
    };
    Form { value: Interval::over([given.inputs[0], given.inputs[1], limit.value], gain).widened(ROUNDED_PI), ..limit }
}
