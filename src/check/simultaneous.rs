//! The `simultaneous` rule.

use super::case::percent;
use super::{Case, Rule, total};
use crate::build::{self, Sum};
use crate::device::{Affinity, Family, Radio};
use crate::evaluate::Method;
use crate::outcome::{Effect, Finding, Severity};
use crate::read::Claim;
use crate::rules::Regulator;
use crate::units::brief;

pub const RULE: Rule = Rule {
    name: "simultaneous",
    summary: "Radios that transmit together have no sum, or not the worst one",
    manual: "For each regulator, the worst band of each radio is found and their shares are added. A report that says \
        that radios transmit together must give that sum, with every such radio in it and each at its worst. Sources \
        under the 1 mW exemption must total less than 1 mW, or be 2 cm apart. Where nothing says whether the radios \
        transmit together, a sum over 1 is only a note.",
    example: "`WLAN and LTE transmit simultaneously`, at 63 % of the limit each, and there is no sum.",
    reference: Some("KDB 447498 D01 v06, 7.2; 47 CFR 1.1307(b)(3)(ii)"),
};

/// A share is worse than another beyond this factor and this difference, which rounding may account for.
const WORSE: (f64, f64) = (1.02, 0.001);

pub fn check(case: &Case<'_>) -> Vec<Finding> {
    let (printed, owed): (Vec<&Sum>, Vec<&Sum>) = case.model.sums.iter().partition(|sum| sum.total.is_some());
    let is_greatest =
        |sum: &&&Sum| printed.iter().all(|other| other.regulator != sum.regulator || other.ratio() <= sum.ratio());
    let mut greatest: Vec<&Sum> = printed.iter().take(200).filter(is_greatest).copied().collect();
    greatest.dedup_by_key(|sum| sum.regulator);
    let short = greatest.into_iter().filter_map(|sum| not_the_worst(case, sum, &printed));
    let missing = owed.iter().max_by(|a, b| a.ratio().total_cmp(&b.ratio())).map(|sum| missing(case, sum));
    short.chain(missing).chain(case.model.sums.is_empty().then(|| unaddressed(case)).flatten()).collect()
}

fn missing(case: &Case<'_>, sum: &Sum) -> Finding {
    let terms: Vec<String> = sum.terms.iter().map(|term| brief(term.right)).collect();
    let is_milliwatts = sum
        .terms
        .iter()
        .filter_map(|term| term.evaluation)
        .all(|it| case.model.evaluations[it].method == Method::Exempt1Mw);
    let mut finding =
        Finding::warning(&RULE, &sum.span, "the radios transmit together, but their exposure is not added up");
    finding.related.extend(sum.terms.iter().map(|term| case.reading[term.figure].span.labelled("term")));
    finding.arithmetic = Some(format!("{} = {}", terms.join(" + "), brief(sum.value())));
    match is_milliwatts {
        true if sum.value() < 1.0 => Finding { severity: Severity::Note, ..finding },
        true => Finding {
            consequence: Some("together they reach 1 mW, so their antennas must be 2 cm apart".to_owned()),
            ..finding
        },
        false => case.concluded_sum(finding, sum, sum.ratio()),
    }
}

/// The greatest sum takes a lesser band of a radio, or none of a radio that is said to transmit with the others.
fn not_the_worst(case: &Case<'_>, sum: &Sum, all: &[&Sum]) -> Option<Finding> {
    let (reading, evaluations) = (case.reading, &case.model.evaluations);
    let own: Vec<_> =
        sum.terms.iter().map(|term| Some((term, &evaluations[term.evaluation?]))).collect::<Option<_>>()?;
    let is_alike = |it: &build::Evaluation<'_>| {
        let is_same_setting = own.iter().any(|(_, term)| {
            term.inputs.source.distance == it.inputs.source.distance && term.inputs.source.tier == it.inputs.source.tier
        });
        it.method.regulator() == sum.regulator
            && it.is_sure
            && is_same_setting
            && own.iter().any(|(_, term)| {
                term.method.is_exemption() == it.method.is_exemption()
                    && reading.role(term.figure) == reading.role(it.figure)
            })
    };
    let worst = build::worst_of(case.evaluations().filter(|(_, it)| is_alike(it)));
    let share_in = |sum: &Sum, is_it: &dyn Fn(Family) -> bool| {
        let of_family = sum
            .terms
            .iter()
            .filter_map(|term| Some(&evaluations[term.evaluation?]))
            .filter(|it| it.radio.family().is_some_and(is_it));
        of_family.filter_map(build::Evaluation::share).reduce(f64::max)
    };
    let is_wifi = |family: Family| matches!(family, Family::Wifi(_));
    let shortfalls = worst.into_iter().filter_map(|(family, (index, share))| {
        let radio = std::slice::from_ref(&evaluations[index].radio);
        let is_named = |claim: &Claim| matches!(claim, Claim::Together(named) if named.iter().any(|it| it.is_like(&radio[0]) && it.affinity(&radio[0]) > Affinity::Open && (!is_wifi(family) || it.mhz.is_some())));
        let is_together = case.transcript.claims.iter().any(|(claim, _)| is_named(claim) || *claim == Claim::Together(Vec::new()) && !is_wifi(family));
        // One name, such as "WLAN 5 GHz", may cover it and a worse term of the sum.
        let terms = || sum.terms.iter().filter_map(|term| term.evaluation).map(|it| &evaluations[it]).filter(|it| it.share() >= Some(share));
        let covers_both = |name: &Radio| name.mhz.is_some() && name.is_like(&radio[0]) && terms().any(|it| name.is_like(&it.radio) && it.radio.technology == radio[0].technology);
        let is_stood_for = case.transcript.claims.iter().any(|(claim, _)| matches!(claim, Claim::Together(named) if named.iter().any(covers_both)));
        let is_apart = total::is_apart(case, radio);
        let in_any = |is_it: &dyn Fn(Family) -> bool| all.iter().filter(|it| it.regulator == sum.regulator).filter_map(|it| share_in(it, is_it)).reduce(f64::max);
        let taken = match in_any(&|it| it == family) {
            Some(taken) => (taken, share_in(sum, &|it| it == family)?),
            None if is_stood_for => return None,
            None if is_together && !is_apart => (0.0, 0.0),
            // A band of Wi-Fi that is in no sum must not be worse than the one that stands for it.
            None if is_wifi(family) && !case.transcript.claims.iter().any(|(claim, _)| matches!(claim, Claim::Together(named) if named.iter().any(|it| it.mhz.is_some() && it.family().is_some_and(is_wifi)))) => {
                (in_any(&is_wifi)?, share_in(sum, &is_wifi)?)
            }
            None => return None,
        };
        (share > taken.0 * WORSE.0 + WORSE.1).then_some((index, share, taken.1))
    });
    let (index, share, taken) = shortfalls.max_by(|a, b| (a.1 - a.2).total_cmp(&(b.1 - b.2)))?;
    let name = evaluations[index].radio.name.as_deref().unwrap_or("a radio");
    let message = match taken {
        0.0 => format!("the sum leaves out {name}, which transmits with the others and adds {}", brief(share)),
        _ => format!("the sum takes {} for a radio whose worst case is {name}, at {}", brief(taken), brief(share)),
    };
    let mut finding =
        Finding::warning(&RULE, &sum.span, message).with("worst case", &reading[evaluations[index].figure].span);
    finding.related.extend(sum.terms.iter().take(8).map(|term| reading[term.figure].span.labelled("term")));
    let has_slip = |index: usize| {
        evaluations[index]
            .lineage(reading)
            .iter()
            .any(|id| reading.judgement(*id).standing == crate::infer::Standing::Wrong)
    };
    let is_reported = has_slip(index)
        || case.reading.judgement(sum.total?).standing == crate::infer::Standing::Wrong
        || total::check_one(case, sum).is_some();
    (!is_reported).then(|| {
        case.concluded_sum(Finding { effect: Some(Effect::Understates), ..finding }, sum, sum.ratio() + share - taken)
    })
}

/// Nothing says whether the radios transmit together, and together they would be over the limit.
fn unaddressed(case: &Case<'_>) -> Option<Finding> {
    let worst =
        build::worst_of(case.evaluations().filter(|(_, it)| it.method.regulator() == Regulator::Fcc && !it.fails()));
    let sum: f64 = worst.values().map(|(_, share)| share).sum();
    let first = &case.model.evaluations[worst.values().next()?.0];
    let is_open = worst.len() > 1
        && sum > 1.0
        && !total::is_apart(case, &case.evaluations().map(|(_, it)| it.radio.clone()).collect::<Vec<Radio>>());
    let message = format!(
        "the report does not say whether its radios transmit together; if they do, they come to {} of the limit",
        percent(sum)
    );
    is_open.then(|| Finding::new(RULE.name, Severity::Note, case.reading[first.figure].span.location(), message))
}
