//! The `clause` rule.

use super::{Case, Rule};
use crate::annotated::{Claim, Role};
use crate::evaluate::Method;
use crate::evaluate::kdb447498::Step as KdbStep;
use crate::outcome::{Effect, Finding, Severity};
use crate::trace::{Conclusion, Formula};
use crate::units::{Unit, brief};

pub const RULE: Rule = Rule {
    name: "clause",
    summary: "A cited clause is not the one applied, does not exist, or is misdescribed",
    manual: "A reviewer follows the citations to check the method. The rule finds steps of 4.3.1 that do not exist or \
        are not the ones computed, rule parts and SAR masses under the wrong name, and KDB 447498 v06 mixed with \
        D04. An older edition is no mistake.",
    example: "`2.1091 Portable devices`: 2.1091 covers mobile devices, and 2.1093 portable ones.",
    reference: Some("47 CFR 2.1091 and 2.1093; KDB 447498 D01 v06 and D04"),
    check,
};

const MISNAMED: [(Claim, &str); 5] = [
    (Claim::BoundsSwapped, "the bounds are swapped: 3.0 is for 1-g SAR, and 7.5 for 10-g extremity SAR"),
    (Claim::CitesStep(None), "KDB 447498 4.3.1 has no such step; it has a), b) 1) and 2), and c) 1) to 3)"),
    (Claim::MobilePartCalledPortable, "47 CFR 2.1091 covers mobile devices; portable ones are under 2.1093"),
    (Claim::PortablePartCalledMobile, "47 CFR 2.1093 covers portable devices; mobile ones are under 2.1091"),
    (Claim::OneGramCalledExtremity, "1-g SAR is for head and body, with 3.0; extremity SAR is over 10 g, with 7.5"),
];

fn check(case: &Case<'_>) -> Vec<Finding> {
    let misnamed =
        MISNAMED.into_iter().filter_map(|(claim, message)| Some(Finding::warning(case.device.claim(claim)?, message)));
    let unhalved =
        case.trace.conclusions.iter().filter_map(|conclusion| Some((conclusion, unhalved(case, conclusion)?)));
    misnamed.chain(super::once_per_table(unhalved)).chain(step_not_applied(case)).chain(mixed_editions(case)).collect()
}

/// Up to 50 mm, c) 2) halves the threshold of c) 1).
fn unhalved(case: &Case<'_>, conclusion: &Conclusion<'_>) -> Option<Finding> {
    let thresholds = case.device.playing(Role::Limit, &conclusion.record.figures).filter_map(|id| case.step_of(id));
    let last = thresholds.rev().find(|step| step.way.formula == Formula::Threshold)?;
    let mm = conclusion.distance?.value.nominal;
    if !last.holds() || last.way.authority?.step != Some(KdbStep::C1) || mm > 50.0 {
        return None;
    }
    let (threshold, cited) = (&case.device[last.figure], case.device.claim(Claim::CitesStep(Some(KdbStep::C2))));
    let half = threshold.base() / 2.0;
    let message =
        format!("{threshold} is the threshold of 4.3.1 c) 1); up to 50 mm, c) 2) halves it to {} mW", brief(half));
    let mut finding =
        Finding::warning(&threshold.span, message).expecting(half, Unit::Milliwatt).because("the halving was left out");
    finding.related.extend(cited.map(|span| span.labelled("citation")));
    // Appendix C is said to leave its column for exactly 50 mm unhalved.
    let severity = if cited.is_none() && mm == 50.0 { Severity::Note } else { Severity::Warning };
    Some(case.concluded(Finding { severity, effect: Some(Effect::Understates), ..finding }, conclusion))
}

/// The one step that the report cites is not the one whose formula it uses.
fn step_not_applied(case: &Case<'_>) -> Option<Finding> {
    let cited = |step| case.device.claim(Claim::CitesStep(Some(step)));
    let conclusions = &case.trace.conclusions;
    let is_step_a = |it: &Conclusion<'_>| {
        it.formula == Some(Formula::ExclusionValue) && it.distance.is_some_and(|it| it.value.nominal <= 50.0)
    };
    let only_step_a = !conclusions.is_empty()
        && conclusions.iter().all(|it| is_step_a(it) && it.frequency.is_some_and(|it| it.value.nominal >= 100.0));
    let span = [KdbStep::B, KdbStep::C1, KdbStep::C2]
        .into_iter()
        .find_map(cited)
        .filter(|_| only_step_a && cited(KdbStep::A).is_none())?;
    let finding =
        Finding::warning(span, format!("the report cites {}, but applies the formula of 4.3.1 a)", span.quote()));
    Some(finding.with("result", &case.device[conclusions[0].figure].span))
}

/// D04 must be used whole, and v06 without it.
fn mixed_editions(case: &Case<'_>) -> Option<Finding> {
    let (d01, d04) = (case.device.claim(Claim::CitesD01), case.device.claim(Claim::CitesD04)?);
    let uses = |methods: &[Method]| {
        case.trace
            .conclusions
            .iter()
            .find(|it| methods.contains(&it.method) && it.recomputed.is_some() && it.limit.is_some())
    };
    let old = uses(&[Method::KdbExclusion]).filter(|it| it.formula == Some(Formula::ExclusionValue))?;
    let is_mixed = uses(&[Method::ExemptSar, Method::ExemptMpe]).is_some();
    let message = "KDB 447498 D04 is cited, but the exclusion value belongs to D01 v06, and the two may not be mixed";
    let mut finding = Finding::warning(d04, message).with("result", &case.device[old.figure].span);
    finding.related.extend(d01.map(|span| span.labelled("citation")));
    Some(Finding { severity: if is_mixed || d01.is_none() { Severity::Warning } else { Severity::Note }, ..finding })
}
