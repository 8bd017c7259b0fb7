//! The power up to which a method excludes or exempts a transmitter.

use super::{Authority, Form, Given, Input, Operand, Relation, Shape};
use crate::evaluate::kdb447498::{self, P50, Step};
use crate::evaluate::rss102::{self, Issue};
use crate::evaluate::{Method, exemption, limits};
use crate::manual::Rule;
use crate::rules::{Cue, Limit, Role, Score};
use crate::units::{Dimension, Distance, Frequency, Interval, Power, Unit};

pub const THRESHOLD: Rule = Rule {
    name: "threshold",
    summary: "A power threshold is wrong",
    manual: "The power up to which a method excludes or exempts a transmitter depends on frequency and distance. The \
        rule recomputes it under the rulebooks that the report cites. Whole-milliwatt values of the published \
        tables are accepted.",
    example: "The threshold at 2480 MHz and 5 mm is given as 19.05 mW; 3.0 × 5 / √2.48 is 9.53 mW.",
    reference: Some("KDB 447498 D01 v06, 4.3.1; 47 CFR 1.1307(b)(3); RSS-102; EN 62479"),
};

const OTHER_MASS: &str = "the values for 1-g and 10-g SAR were confused";
const FORMER_RULE: &str = "it is the threshold of KDB 447498 D01, not of the exemption that is cited";
const OTHER_ISSUE: &str = "it is the threshold of another issue of RSS-102";
const OTHER_TIER: &str = "it is the threshold of the other exposure tier";
/// The frequencies of the rows of KDB 447498's Appendix A and of D04's Table B.2, in MHz.
const TABULATED: [f64; 12] =
    [150.0, 300.0, 450.0, 835.0, 900.0, 1500.0, 1900.0, 2450.0, 3600.0, 5200.0, 5400.0, 5800.0];

const BASE: Relation = Relation {
    rule: THRESHOLD.name,
    output: Some(Role::Limit),
    dimension: Some(Dimension::Power),
    wording: "the threshold at {0} and {1}",
    ..Relation::PLAIN
};
const NEAR: &[Input] = &[Input::Frequency, Input::Distance { usual_mm: 5.0 }];
const FAR: &[Input] = &[Input::Frequency, Input::Distance { usual_mm: 200.0 }];

pub const RELATIONS: &[Relation] = &[
    Relation {
        inputs: NEAR,
        forms: kdb,
        slips: |right, given| {
            let ghz = given.inputs[0] / 1e3;
            vec![
                ("the square root was not taken", right / ghz.powf(0.5)),
                ("it was multiplied by √f, not divided", right * ghz),
            ]
        },
        shapes: &[Shape {
            output: Role::Limit,
            unit: Unit::Milliwatt,
            operands: &[
                Operand::new(Role::Distance, 1.0, &[Unit::Millimetre]).within(5.0, 50.0),
                Operand::new(Role::Frequency, -0.5, &[Unit::Gigahertz]).within(100.0, 6e3),
            ],
            constants: &[(3.0, 1.0), (7.5, 1.0)],
            needs_constant: true,
        }],
        ..BASE
    },
    Relation { inputs: NEAR, forms: sar_based, ..BASE },
    Relation { inputs: FAR, forms: |given| sar_based(given).into_iter().map(|form| form.costing(1)).collect(), ..BASE },
    Relation {
        inputs: FAR,
        forms: mpe_based,
        slips: |right, given| vec![("the distance was not squared", right / (given.inputs[1] / 1e3))],
        ..BASE
    },
    Relation { inputs: NEAR, forms: rss102_sar, ..BASE },
    Relation {
        inputs: &[Input::Frequency],
        wording: "the threshold at {0}",
        forms: by_frequency,
        shapes: &[Shape {
            output: Role::Limit,
            unit: Unit::Watt,
            operands: &[Operand::new(Role::Frequency, 0.6834, &[Unit::Megahertz])],
            constants: &[(0.0131, 1.0), (13.1, 1.0)],
            needs_constant: true,
        }],
        ..BASE
    },
    Relation { wording: "", forms: constants, ..BASE },
];

/// A threshold over the ranges of the frequency and the distance, if the method gives one.
fn form<'r>(
    given: &Given<'_, 'r>,
    method: Method,
    at: impl Fn(Frequency, Distance) -> Option<Limit<'r, Power>>,
) -> Option<Form<'r>> {
    let [mhz, mm] = [0, 1].map(|index| given.inputs.get(index).copied().unwrap_or(Interval::exact(1e3)));
    let at = |mhz, mm| at(Frequency::from_mhz(mhz), Distance::from_mm(mm));
    let limit = at(mhz.nominal, mm.nominal)?;
    let value = Interval::over([mhz, mm], |[mhz, mm]| at(mhz, mm).unwrap_or(limit).value.mw());
    // A limit in dBm that is not called a threshold is more often the radio service's cap on power.
    let setting = given.setting;
    let unusual = match setting.own.any(&[Cue::Threshold, Cue::Exemption, Cue::Sar, Cue::LowPower]) {
        true => 0,
        false if setting.unit.is_decibel() || setting.bounds.is_some_and(Role::is_exposure) => 5,
        false => 1,
    };
    Some(Form::new(value).costing(unusual).under(Authority::of(&limit, Some(method))))
}

fn amended<'r>(form: Form<'r>, amend: impl Fn(Authority<'r>) -> Authority<'r>) -> Form<'r> {
    Form { authority: form.authority.map(amend), ..form }
}

/// The row of a published table that stands for a frequency.
fn tabulated(frequency: Frequency) -> Frequency {
    let remoteness = |mhz: &f64| (mhz / frequency.mhz()).ln().abs();
    Frequency::from_mhz(
        TABULATED.into_iter().min_by(|a, b| remoteness(a).total_cmp(&remoteness(b))).unwrap_or(frequency.mhz()),
    )
}

/// KDB 447498 D01 4.3.1. Below 100 MHz a report shows the steps on the way there too.
fn kdb<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let (rules, setting) = (given.rules, given.setting);
    let (frequency, distance) =
        (Frequency::from_mhz(given.inputs[0].nominal), Distance::from_mm(given.inputs[1].nominal));
    let (anchor, at_50) = (Frequency::from_mhz(100.0), Distance::from_mm(50.0));
    let is_superseded =
        setting.nearest(crate::rules::Cues::of(&[Cue::Kdb447498, Cue::FccExemption])).has(Cue::FccExemption);
    let cited = setting.cost_of(&[Cue::Kdb447498]) + Score::from(is_superseded || setting.document.has(Cue::D04));
    let is_uncited = setting.own.has(Cue::FccExemption) && !setting.document.has(Cue::D01);
    let mut forms = Vec::new();
    for (part, part_cost) in setting.parts() {
        let Ok(step) = Step::governing(rules, frequency, distance, part) else { continue };
        type Move<'m> = &'m dyn Fn(Frequency, Distance) -> (Frequency, Distance);
        let mut ways: Vec<(Step, Move<'_>, Score)> = vec![(step, &|f, d| (f, d), 0)];
        let (by_row, to_50, to_100, to_both): (Move<'_>, Move<'_>, Move<'_>, Move<'_>) =
            (&|f, d| (tabulated(f), d), &|f, _| (f, at_50), &|_, d| (anchor, d.max(at_50)), &|_, _| (anchor, at_50));
        ways.extend(match step {
            Step::A => vec![(Step::A, by_row, 1)],
            Step::B => vec![(Step::B, by_row, 1), (Step::A, to_50, 2)],
            Step::C1 => vec![(Step::B, to_100, 2), (Step::A, to_both, 2)],
            // Read literally, c) 2) has 100 MHz in its logarithm too.
            Step::C2 => vec![(Step::C1, to_50, 1), (Step::C2, to_both, 1), (Step::A, to_both, 2)],
        });
        for (way, moved, cost) in ways {
            for p50 in [P50::Exact, P50::Rounded].into_iter().take(if way == Step::A { 1 } else { 2 }) {
                let at = |f, d| Some(moved(f, d)).map(|(f, d)| way.threshold(rules, f, d, part, p50));
                let form = form(given, Method::KdbExclusion, at)
                    .map(|it| amended(it, |it| Authority { part, step: Some(way), ..it }));
                forms.extend(form.map(|form| {
                    form.costing(cost)
                        .or_slip((!is_uncited).then_some(cited), FORMER_RULE)
                        .or_slip(part_cost, OTHER_MASS)
                }));
            }
        }
    }
    forms
}

/// Pth of 47 CFR 1.1307(b)(3)(i)(B). Reports count less than 5 mm as 5 mm.
fn sar_based<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let (rules, setting) = (given.rules, given.setting);
    let cited = setting.cost_of(&[Cue::FccExemption]) + Score::from(setting.own.has(Cue::MpeBased));
    let mut forms = Vec::new();
    for (part, part_cost) in setting.parts() {
        let pth = |f, d: Distance| Some(exemption::pth(rules, f, kdb447498::floored(rules, d), part));
        let ways = [
            (form(given, Method::ExemptSar, pth), 0),
            (form(given, Method::ExemptSar, |f, d| pth(tabulated(f), d)), 1),
            (
                form(given, Method::ExemptSar, |f, _| Some(exemption::erp20(rules, f)))
                    .map(|it| amended(it, |it| Authority { method: None, ..it })),
                2,
            ),
        ];
        let ways = ways
            .into_iter()
            .filter_map(|(form, cost)| Some(amended(form?, |it| Authority { part, ..it }).costing(cost + cited)));
        forms.extend(ways.map(|form| form.or_slip(part_cost, OTHER_MASS)));
    }
    forms
}

/// The table of 47 CFR 1.1307(b)(3)(i)(C).
fn mpe_based<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let cited = given.setting.cost_of(&[Cue::FccExemption]) + Score::from(given.inputs[1].nominal < 20.0);
    let at = |f, d| Some(exemption::erp_threshold(given.rules, f, d));
    form(given, Method::ExemptMpe, at).map(|form| form.costing(cited)).into_iter().collect()
}

/// The SAR exemption table of RSS-102, read in any of the ways that labs read it.
fn rss102_sar<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let (rules, setting) = (given.rules, given.setting);
    let cited = setting.cost_of(&[Cue::Ised]) + Score::from(given.inputs[1].nominal >= 200.0) * 2;
    let mut forms = Vec::new();
    for issue in [Issue::Five, Issue::Six].into_iter().filter(|_| cited < 5) {
        for (part, part_cost) in setting.parts() {
            for (pick, cost) in (0..6).zip([0, 0, 1, 1, 1, 1]) {
                let at = |f, d| {
                    let read = rss102::sar_exemption(rules, issue, f, d, setting.tier(), part).ok()?;
                    Some(read.map(|it| [&[it.by_column, it.interpolated][..], &it.cells].concat()[pick]))
                };
                let form = form(given, Method::Rss102Sar, at).map(|it| amended(it, |it| Authority { part, ..it }));
                let is_one_cited = setting.document.has(Cue::Issue5) != setting.document.has(Cue::Issue6);
                let issue_cost = if issue == setting.issue() { Some(0) } else { (!is_one_cited).then_some(1) };
                forms.extend(form.map(|form| {
                    form.costing(cost + cited).or_slip(issue_cost, OTHER_ISSUE).or_slip(part_cost, OTHER_MASS)
                }));
            }
        }
    }
    forms
}

/// RSS-102's e.i.r.p. exemption, and the FCC's former 60/f and 1.5 W or 3 W.
fn by_frequency<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let (rules, setting) = (given.rules, given.setting);
    let eirp = form(given, Method::Rss102Eirp, |f, _| rss102::eirp_threshold(rules, f).ok());
    let eirp = eirp.map(|form| Form { value: form.value.widened(1e-3), ..form }.costing(setting.cost_of(&[Cue::Ised])));
    let level = eirp.map(|form| {
        Form { value: form.value * 2.0, ..form }.or_slip(None, "the coefficient of the reference level was used")
    });
    let portable = form(given, Method::FormerPortable, |f, _| rules.table("kdb.former.portable").at(f).ok());
    let former =
        portable.into_iter().chain(form(given, Method::FormerMobile, |f, _| exemption::former_mobile(rules, f).ok()));
    eirp.into_iter().chain(level).chain(former.map(|form| form.costing(3))).collect()
}

/// 1 mW, and Pmax of EN 62479.
fn constants<'r>(given: &Given<'_, 'r>) -> Vec<Form<'r>> {
    let (rules, setting) = (given.rules, given.setting);
    let milliwatt = form(given, Method::Exempt1Mw, |f, _| exemption::one_milliwatt(rules, f).ok());
    let mut forms =
        Vec::from_iter(milliwatt.map(|form| form.costing(setting.cost_of(&[Cue::FccExemption, Cue::Fcc]) + 2)));
    for (tier, tier_cost) in setting.tiers() {
        for (part, part_cost) in setting.parts() {
            let pmax = form(given, Method::En62479, |f, _| limits::low_power_exclusion(rules, tier, part, f).ok());
            let pmax = pmax
                .map(|form| amended(form, |it| Authority { tier, part, ..it }).costing(setting.cost_of(&[Cue::Eu])));
            forms.extend(
                pmax.map(|form| {
                    form.or_slip(tier_cost, OTHER_TIER).or_slip(part_cost, "it is the threshold for limbs")
                }),
            );
        }
    }
    forms
}
