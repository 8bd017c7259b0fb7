//! The limit on a power density, a field, a SAR or a pure number.

use super::{Authority, Form, Given, Input, Relation};
use crate::evaluate::{Method, far_field, kdb447498, limits};
use crate::manual::Rule;
use crate::rules::{Cue, Limit, Role, Table, Tier};
use crate::units::{Dimension, ElectricField, Frequency, Interval, Quantity};

pub const LIMIT: Rule = Rule {
    name: "limit",
    summary: "The limit belongs to another frequency, tier, regulator or quantity",
    manual: "A result must be held against the limit for its own frequency and tier, under the regulator that the \
        report cites for it. A limit taken at the lower edge of the band is accepted. A sum of ratios is held \
        against 1, and a sum of SAR values against the SAR limit.",
    example: "The public limit at 915 MHz is given as 1.0 mW/cm²; f/1500 is 0.61 mW/cm².",
    reference: Some("47 CFR 1.1310; RSS-102; 1999/519/EC"),
};

const OTHER_TIER: &str = "it is the limit of the other exposure tier";
const OTHER_REGULATOR: &str = "it is the limit of another regulator";
const OTHER_RANGE: &str = "it is the limit of another frequency range";
const OTHER_MASS: &str = "the values for 1-g and 10-g SAR were confused";

/// A limit is often taken at the lower edge of a band, which lies up to this far below a channel.
const BAND_EDGE: f64 = 0.965;

const BASE: Relation = Relation { rule: LIMIT.name, output: Some(Role::Limit), wording: "", ..Relation::PLAIN };
const LEVEL: Relation = Relation {
    inputs: &[Input::Frequency],
    wording: "the limit at {0}",
    forms: |given| levels(given, given.setting.unit.dimension(), given.inputs[0]),
    ..BASE
};

pub const RELATIONS: &[Relation] = &[
    Relation { dimension: Some(Dimension::PowerDensity), ..LEVEL },
    Relation { dimension: Some(Dimension::ElectricField), ..LEVEL },
    Relation { dimension: Some(Dimension::MagneticField), ..LEVEL },
    // Above 300 MHz the FCC gives no field, and reports work it out of the density.
    Relation {
        dimension: Some(Dimension::ElectricField),
        forms: |given| equivalent_fields(given, ElectricField::base),
        ..LEVEL
    },
    Relation {
        dimension: Some(Dimension::MagneticField),
        forms: |given| equivalent_fields(given, |field| far_field::magnetic_field(field).base()),
        ..LEVEL
    },
    Relation { dimension: Some(Dimension::Sar), forms: sar, ..BASE },
    Relation { dimension: Some(Dimension::Ratio), forms: numbers, ..BASE },
];

/// The reference levels of every regulator and tier at a frequency, each at its cost here.
pub fn levels<'r>(given: &Given<'_, 'r>, dimension: Dimension, mhz: Interval) -> Vec<Form<'r>> {
    let (rules, setting) = (given.rules, given.setting);
    let is_recent = setting.document.any(&[Cue::Issue5, Cue::Issue6]);
    let mut forms = Vec::new();
    for (regulator, regulator_cost) in setting.regulators() {
        for (tier, tier_cost) in setting.tiers() {
            let tables = rules.reference_levels(regulator, tier).filter(|table| table.unit.dimension() == dimension);
            for table in tables.filter(|_| regulator_cost.is_some() || tier_cost.is_some()) {
                let is_old = table.limits.is_some_and(|it| it.superseded);
                let is_own = regulator_cost.is_some() && tier_cost.is_some() && !is_old;
                let own = of_table(table, mhz, is_own).into_iter().map(|(form, limit)| {
                    form.under(Authority { tier, ..Authority::of(&limit, Some(Method::of_levels(regulator))) })
                        .or_slip(if is_old { (!is_recent).then_some(1) } else { Some(0) }, OTHER_REGULATOR)
                        .or_slip(regulator_cost, OTHER_REGULATOR)
                        .or_slip(tier_cost, OTHER_TIER)
                });
                forms.extend(own);
            }
        }
    }
    // A charger is held to half of each level (KDB 680106 D01).
    if dimension != Dimension::PowerDensity {
        let share = rules.constant("fcc.wireless-power.share").get::<f64>().value;
        let half = |form: &Form<'r>| Form {
            value: form.value * share,
            authority: form.authority.map(|it| Authority { share, ..it }),
            ..*form
        };
        let halves: Vec<_> =
            forms.iter().map(half).map(|form| form.costing(setting.cost_of(&[Cue::Charger]).max(1))).collect();
        forms.extend(halves);
    }
    forms
}

/// The level over a range of frequencies, that at the edge of their band, and as slips those of the other rows.
fn of_table(table: &Table, mhz: Interval, with_slips: bool) -> Vec<(Form<'_>, Limit<'_, f64>)> {
    let at = |mhz: f64| table.all_at::<f64>(Frequency::from_mhz(mhz));
    let Some(limit) = at(mhz.nominal).last().or_else(|| at(mhz.high).last()) else { return Vec::new() };
    let over = |ends: [f64; 2]| {
        ends.into_iter().flat_map(at).fold(Interval::exact(limit.value), |all, it| all.including(it.value))
    };
    let mut forms =
        vec![Form::new(over([mhz.low, mhz.high])), Form::new(over([mhz.low * BAND_EDGE, mhz.high])).costing(1)];
    let other_rows = table.rows.iter().filter(|row| with_slips && !row.mhz.contains(mhz.nominal));
    let by_row = |row| mhz.map(|mhz| table.by_row::<f64>(row, Frequency::from_mhz(mhz)).value);
    forms.extend(other_rows.map(|row| Form::new(by_row(row)).or_slip(None, OTHER_RANGE)));
    forms.into_iter().map(|form| (form, limit)).collect()
}

fn equivalent_fields<'r>(given: &Given<'_, 'r>, convert: fn(ElectricField) -> f64) -> Vec<Form<'r>> {
    let field = |density: f64| convert(ElectricField::from_v_per_m((density * 3770.0).sqrt()));
    let densities =
        levels(given, Dimension::PowerDensity, given.inputs[0]).into_iter().filter(|form| form.slip.is_none());
    densities.map(|form| Form { value: form.value.map(field).widened(2e-3), ..form }.costing(2)).collect()
}

fn constant<'r, Q: Quantity>(limit: Limit<'r, Q>, method: Option<Method>) -> Form<'r> {
    Form::new(Interval::exact(limit.value.base())).under(Authority::of(&limit, method))
}

fn sar<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let (rules, setting) = (given.rules, given.setting);
    let mut forms = Vec::new();
    for (part, part_cost) in setting.parts() {
        for (tier, tier_cost) in setting.tiers() {
            let limit = limits::sar(rules, tier, part);
            let form = constant(limit, None).under(Authority {
                tier,
                part,
                ..Authority::of(&limit, Some(Method::KdbEstimatedSar))
            });
            forms.push(form.or_slip(part_cost, OTHER_MASS).or_slip(tier_cost, OTHER_TIER));
        }
        forms.push(constant(limits::eu_sar(rules, part), None).costing(setting.cost_of(&[Cue::Eu])));
    }
    let assumed = rules.constant("kdb.estimate.distant.1g").get::<f64>();
    forms.push(constant(assumed, None).or_slip(None, "it is the SAR that is assumed beyond 50 mm, not a limit"));
    forms
}

/// 3.0 or 7.5 for an exclusion value, 1 for a ratio, and for a sum the limit of whatever it adds.
fn numbers<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let (rules, setting) = (given.rules, given.setting);
    let cost = |own: &[Role]| match setting.bounds {
        None | Some(Role::Total) => Some(2),
        Some(role) => own.contains(&role).then_some(0),
    };
    let whole = Form::new(Interval::exact(1.0)).costing(if matches!(setting.bounds, Some(Role::Ratio | Role::Total)) {
        0
    } else {
        3
    });
    let mut forms = vec![whole];
    for (part, part_cost) in setting.parts() {
        let bound = kdb447498::numeric_threshold(rules, part);
        let bound =
            constant(bound, None).under(Authority { part, ..Authority::of(&bound, Some(Method::KdbExclusion)) });
        let others = [
            (bound, cost(&[Role::ExclusionValue])),
            (constant(kdb447498::splsr_limit(rules, part), None), cost(&[Role::Splsr])),
            (constant(limits::sar(rules, Tier::General, part), None), cost(&[Role::Sar])),
        ];
        forms.extend(
            others.into_iter().filter_map(|(form, cost)| Some(form.costing(cost?).or_slip(part_cost, OTHER_MASS))),
        );
    }
    forms
}
