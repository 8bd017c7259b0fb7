//! A result's share of its limit, and its margin.

use super::power::Wanted;
use super::{Form, Given, Input, Relation, limit};
use crate::evaluate::kdb447498;
use crate::manual::Rule;
use crate::rules::Role;
use crate::units::Dimension::{self, ElectricField, MagneticField, PowerDensity};
use crate::units::{Interval, Unit};

pub const RATIO: Rule = Rule {
    name: "ratio",
    summary: "A share of the limit or a margin is wrong",
    manual: "A ratio is the result over its limit, as a fraction or a percentage. A margin is the distance between \
        the two, in decibels or as a difference.",
    example: "0.0223 mW/cm² against 0.617 mW/cm² is given as 0.0223 of the limit; it is 0.0361.",
    reference: Some("KDB 447498 D01 v06, 7.2"),
};

const DENSITY: &[Input] = &[Input::One(Role::Density), Input::In(Role::Limit, PowerDensity)];
const ELECTRIC: &[Input] = &[Input::In(Role::Field, ElectricField), Input::In(Role::Limit, ElectricField)];
const MAGNETIC: &[Input] = &[Input::In(Role::Field, MagneticField), Input::In(Role::Limit, MagneticField)];
const SAR: &[Input] = &[Input::One(Role::Sar), Input::In(Role::Limit, Dimension::Sar)];
const POWER: &[Input] = &[Input::In(Role::Limit, Dimension::Power), Input::Power(Wanted::Compared)];
const EXCLUSION: &[Input] = &[Input::One(Role::ExclusionValue)];
const UNLIMITED: &[Input] = &[Input::One(Role::Density), Input::Frequency];

const BASE: Relation = Relation {
    rule: RATIO.name,
    output: Some(Role::Ratio),
    wording: "{0} / {1}",
    forms: |given| vec![Form::new(given.inputs[0] / given.inputs[1])],
    slips: |right, given| {
        vec![
            ("the quotient was taken upside down", right.map(f64::recip)),
            ("the result was not divided by its limit", given.inputs[0]),
        ]
    },
    ..Relation::PLAIN
};
const MARGIN: Relation = Relation {
    rule: RATIO.name,
    output: Some(Role::Margin),
    wording: "the margin of {0} to {1}",
    forms: |given| margins(given, given.inputs[0], given.inputs[1]),
    ..Relation::PLAIN
};

pub const RELATIONS: &[Relation] = &[
    Relation { inputs: DENSITY, ..BASE },
    Relation { inputs: SAR, ..BASE },
    Relation { inputs: ELECTRIC, forms: of_fields, ..BASE },
    Relation { inputs: MAGNETIC, forms: of_fields, ..BASE },
    Relation {
        inputs: POWER,
        wording: "{1} / {0}",
        forms: |given| vec![Form::new(given.inputs[1] / given.inputs[0])],
        ..BASE
    },
    Relation {
        inputs: UNLIMITED,
        wording: "{0} / the limit at {1}",
        forms: |given| against_levels(given, |share| vec![Form::new(share)]),
        ..BASE
    },
    Relation {
        inputs: EXCLUSION,
        wording: "{0} / the numeric threshold",
        forms: of_exclusion_value,
        slips: |_, _| Vec::new(),
        ..BASE
    },
    Relation { inputs: DENSITY, ..MARGIN },
    Relation { inputs: SAR, ..MARGIN },
    Relation { inputs: ELECTRIC, forms: margins_of_fields, ..MARGIN },
    Relation { inputs: MAGNETIC, forms: margins_of_fields, ..MARGIN },
    Relation {
        inputs: POWER,
        wording: "the margin of {1} to {0}",
        forms: |given| margins(given, given.inputs[1], given.inputs[0]),
        ..MARGIN
    },
    Relation { inputs: &[Input::One(Role::ExclusionValue), Input::In(Role::Limit, Dimension::Ratio)], ..MARGIN },
    Relation {
        inputs: &[Input::One(Role::SafeDistance), Input::One(Role::Distance)],
        forms: margins_of_fields,
        ..MARGIN
    },
];

/// A field's share is given as it is or, in terms of power, squared.
fn of_fields<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let share = given.inputs[0] / given.inputs[1];
    vec![Form::new(share), Form::new(share.powf(2.0))]
}

fn of_exclusion_value<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let share = |(part, cost)| {
        let share = given.inputs[0] / kdb447498::numeric_threshold(given.rules, part).value;
        Form::new(share).costing(Option::unwrap_or(cost, 2))
    };
    given.setting.parts().map(share).to_vec()
}

fn against_levels<'r>(given: &Given<'_, 'r>, forms: impl Fn(Interval) -> Vec<Form<'r>>) -> Vec<Form<'r>> {
    let levels = limit::levels(given, PowerDensity, given.inputs[1]).into_iter().filter(|level| level.slip.is_none());
    levels
        .flat_map(|level| {
            forms(given.inputs[0] / level.value).into_iter().map(move |form| form.costing(level.cost + 2))
        })
        .collect()
}

/// A margin is a quotient or a difference, taken either way round.
fn margins<'r>(given: &Given<'_, 'r>, result: Interval, limit: Interval) -> Vec<Form<'r>> {
    let (unit, share) = (given.setting.unit, result / limit);
    let forms = match unit {
        Unit::Db => vec![share.map(f64::recip), share],
        Unit::Percent => vec![share.map(|share| 1.0 - share), share, share.map(|share| share - 1.0)],
        Unit::Numeric => vec![share.map(f64::recip), limit - result, result - limit, share.map(|share| 1.0 - share)],
        _ => vec![limit - result, result - limit],
    };
    (0..).zip(forms).map(|(rank, value)| Form::new(value).costing(rank.min(1))).collect()
}

fn margins_of_fields<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let [result, limit] = given.inputs();
    [margins(given, result, limit), margins(given, result.powf(2.0), limit.powf(2.0))].concat()
}
