//! The `total` rule.

use super::{Case, Rule};
use crate::annotated::{Affinity, Claim, FigureId, Origin, Radio, Role, Sum};
use crate::outcome::{Effect, Finding};
use crate::rules::{Cue, Cues};
use crate::trace::{Conclusion, Formula, Input, Slip, Step, Way};
use crate::units::{Dimension, Interval, Unit};

pub const RULE: Rule = Rule {
    name: "total",
    summary: "A simultaneous-transmission sum is wrong or short of a radio",
    manual: "Radios that transmit together add their shares of their limits. The total must be the sum of its terms, \
             and each term must be a share that the report has worked out. A sum may leave out other modes of the \
        same radio, and radios that the report declares exclusive.",
    example: "`0.21 + 0.35 + 0.04` is given as 0.56; it is 0.60.",
    reference: Some("KDB 447498 D01 v06, 4.3.2 and 7.2; 47 CFR 1.1307(b)(3)(ii)"),
    check,
};

/// One modem uses one of these at a time.
const CELLULAR: Cues = Cues::of(&[Cue::Lte, Cue::Nr, Cue::Wcdma, Cue::Gsm, Cue::Cdma]);

fn check(case: &Case<'_>) -> Vec<Finding> {
    let mut findings = case.miscalculations(&[Formula::Total], |step| case.others(step).join(" + "));
    findings.extend(super::arithmetic::written(case, |role| role == Role::Total));
    for sum in &case.device.sums {
        findings.extend(short_of_a_radio(case, sum));
        findings.extend(stale_term(case, sum));
        findings.extend(adds_densities(case, sum));
    }
    findings
}

/// A total that adds up, but only without a radio that may transmit with the others.
fn short_of_a_radio(case: &Case<'_>, sum: &Sum) -> Option<Finding> {
    let device = case.device;
    let step = case.step_of(sum.total).filter(|step| step.holds() && step.way.formula == Formula::Total)?;
    let added = step.way.inputs();
    let is_missing = |id: &FigureId| {
        let radio = &device[*id].radio;
        let radios = || added.iter().map(|other| &device[*other].radio);
        // A sum that adds two Wi-Fi bands takes each band for a radio.
        let adds_bands = radios().filter(|other| other.technologies == radio.technologies).count() > 1;
        let is_other_band = |other: &Radio| {
            adds_bands && radio.technologies.has(Cue::Wifi) && radio.affinity(other) == Affinity::Conflict
        };
        let is_other_radio = radios().all(|other| are_separate(radio, other) || is_other_band(other));
        !added.contains(id) && is_other_radio && !is_excused(case, radio, &device[sum.total].radio)
    };
    let missing =
        sum.terms.iter().copied().filter(is_missing).max_by(|a, b| device[*a].base().total_cmp(&device[*b].base()))?;
    if !added.iter().all(|id| sum.terms.contains(id)) || added.len() < 2 && sum.terms.len() > 2 {
        return None;
    }
    let terms =
        step.way.others.iter().copied().chain([Input { figure: Some(missing), value: device[missing].as_input() }]);
    let way = Way::of_inputs(Formula::Total, step.way.value + device[missing].as_input(), terms);
    let step = Step { way, slip: Some(Slip::TermLeftOut), ..step.clone() };
    let name = device[missing].radio.name.as_deref().unwrap_or("one radio");
    Some(Finding {
        cause: Some(format!("{name} was left out")),
        ..case.mismatch(&step, &case.others(&step).join(" + "))
    })
}

/// Power densities are added and held against 1, though one of them has a lower limit.
fn adds_densities(case: &Case<'_>, sum: &Sum) -> Option<Finding> {
    let (device, total) = (case.device, &case.device[sum.total]);
    let step = case.step_of(sum.total).filter(|step| step.holds())?;
    let is_printed = |input: &Input| input.figure.is_some_and(|id| device[id].base() == input.value.nominal);
    let terms = match step.way.formula {
        Formula::Total => step.way.others.iter().all(is_printed).then(|| step.way.inputs())?,
        _ => sum.terms.clone(),
    };
    let share = |term: &FigureId| {
        let is_its_source = |it: &&Conclusion<'_>| {
            let result = &device[it.figure];
            result.unit == Unit::MilliwattPerCm2
                && result.number.value == device[*term].number.value
                && !device[*term].span.is_followed_by('/')
        };
        let source = case.trace.conclusions.iter().find(is_its_source).filter(|_| device[*term].role != Role::Ratio)?;
        Some(Input { figure: Some(*term), value: source.printed_share? })
    };
    let shares: Vec<Input> = terms.iter().map(share).collect::<Option<_>>()?;
    let right: Interval = shares.iter().map(|share| share.value).sum();
    let is_held_against_one = total.says(Cue::Ratio) || sum.bound.is_some_and(|id| device[id].base() == 1.0);
    (terms.len() > 1 && is_held_against_one && right.exceeds(total.as_result().widened(0.02))).then(|| {
        let step = Step { way: Way::of_inputs(Formula::Total, right, shares), slip: None, ..step.clone() };
        case.mismatch(&step, &case.others(&step).join(" + "))
            .because("the densities were added, not their shares of their limits")
    })
}

fn are_separate(one: &Radio, other: &Radio) -> bool {
    match (one.technologies, other.technologies) {
        (a, b) if a.is_empty() || b.is_empty() => {
            one.name != other.name
                && one.affinity(other) <= Affinity::Open
                && (one.band.is_none() || other.band.is_none())
        }
        (a, b) => !(a.meets(b) || a.meets(CELLULAR) && b.meets(CELLULAR)),
    }
}

/// The report declares the radio exclusive, or names the ones that this total is about.
fn is_excused(case: &Case<'_>, radio: &Radio, total: &Radio) -> bool {
    let excludes = |(claim, _): &(Claim, _)| matches!(claim, Claim::Exclusive(named) if named.is_empty() || radio.technologies.is_empty() || named.meets(radio.technologies));
    match total.technologies {
        named if named.is_empty() || radio.technologies.is_empty() => {
            case.device.claims.iter().any(excludes) || !named.is_empty()
        }
        named => !named.meets(radio.technologies) || case.device.claims.iter().any(excludes) && radio.mhz.is_some(),
    }
}

/// A term of a written-out sum that the report has nowhere worked out, while it has the others.
fn stale_term(case: &Case<'_>, sum: &Sum) -> Option<Finding> {
    let device = case.device;
    let first = *sum.terms.first().filter(|id| device[**id].origin == Origin::Operand)?;
    let earlier = device.figures[..first.0].iter().rev().take(2000).filter(|it| it.role != Role::Frequency);
    let shares =
        case.trace.conclusions.iter().flat_map(|it| [it.printed_share, it.recomputed.map(Interval::exact)]).flatten();
    let known: Vec<Interval> =
        earlier.map(|figure| figure.number.as_input()).filter(|it| it.high < 1.5 * it.low).chain(shares).collect();
    let is_known = |id: &FigureId| {
        let printed = device[*id].number.as_result();
        known.iter().any(|value| [1.0, 100.0, 0.01].iter().any(|scale| printed.meets(*value * *scale)))
    };
    let [stale] = sum.terms.iter().filter(|id| !is_known(id)).collect::<Vec<_>>()[..] else { return None };
    let is_all_read = case.trace.conclusions.len() >= sum.terms.len()
        && case.trace.conclusions.iter().all(|it| it.recomputed.is_some());
    let is_in_doubt = case.trace.mistakes().any(|step| step.figure == sum.total) || device[*stale].number.digits < 2;
    let message = format!("the sum adds {}, which is none of the report's results", device[*stale]);
    let finding =
        Finding::warning(&device[*stale].span, message).because("a figure was left over from another version");
    let is_least = known.iter().all(|value| value.nominal >= device[*stale].number.value);
    let is_added = |it: &Conclusion<'_>| {
        let values = [it.printed_share, Some(device[it.figure].number.as_input())];
        sum.terms.iter().any(|id| {
            values
                .iter()
                .flatten()
                .any(|value| [1.0, 100.0].iter().any(|scale| device[*id].number.as_result().meets(*value * *scale)))
        })
    };
    // A term may come from another report, unless a result of this one is missing in its place.
    let replaces_one = device[*stale].dimension() != Dimension::Sar && !case.trace.conclusions.iter().all(is_added);
    (is_all_read && replaces_one && !is_in_doubt).then(|| Finding {
        effect: is_least.then_some(Effect::Understates),
        ..finding.with("total", &device[sum.total].span)
    })
}
