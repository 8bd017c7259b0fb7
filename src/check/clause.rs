//! The `clause` rule.

use super::{Case, Rule};
use crate::build::Evaluation;
use crate::evaluate::Method;
use crate::evaluate::kdb447498::Step;
use crate::infer::{Standing, wording};
use crate::outcome::{Effect, Finding, Severity};
use crate::read::Claim;
use crate::rules::Role;
use crate::units::{Unit, brief};

pub const RULE: Rule = Rule {
    name: "clause",
    summary: "A cited clause is not the one applied, does not exist, or is misdescribed",
    manual: "A reviewer follows the citations to check the method. The rule finds steps of 4.3.1 that do not exist or \
        are not the ones computed, rule parts and SAR masses under the wrong name, and KDB 447498 v06 mixed with \
        D04. An older edition is no mistake.",
    example: "`2.1091 Portable devices`: 2.1091 covers mobile devices, and 2.1093 portable ones.",
    reference: Some("47 CFR 2.1091 and 2.1093; KDB 447498 D01 v06 and D04"),
};

const MISNAMED: [(Claim, &str); 5] = [
    (Claim::BoundsSwapped, "the bounds are swapped: 3.0 is for 1-g SAR, and 7.5 for 10-g extremity SAR"),
    (Claim::CitesStep(None), "KDB 447498 4.3.1 has no such step; it has a), b) 1) and 2), and c) 1) to 3)"),
    (Claim::MobilePartCalledPortable, "47 CFR 2.1091 covers mobile devices; portable ones are under 2.1093"),
    (Claim::PortablePartCalledMobile, "47 CFR 2.1093 covers portable devices; mobile ones are under 2.1091"),
    (Claim::OneGramCalledExtremity, "1-g SAR is for head and body, with 3.0; extremity SAR is over 10 g, with 7.5"),
];

pub fn check(case: &Case<'_>) -> Vec<Finding> {
    let misnamed = MISNAMED
        .into_iter()
        .filter_map(|(claim, message)| Some(Finding::warning(&RULE, case.transcript.claim(&claim)?, message)));
    let unhalved = case.evaluations().filter_map(|(index, it)| Some((it.figure, unhalved(case, index, it)?)));
    misnamed.chain(case.once_per_table(unhalved)).chain(step_not_applied(case)).chain(mixed_editions(case)).collect()
}

/// Up to 50 mm, c) 2) halves the threshold of c) 1).
fn unhalved(case: &Case<'_>, index: usize, evaluation: &Evaluation<'_>) -> Option<Finding> {
    let (reading, limit, mm) = (case.reading, evaluation.limit?, evaluation.inputs.source.distance.mm());
    let step =
        |id| reading.derivation(id).filter(|_| reading.judgement(id).standing == Standing::Holds)?.authority?.step;
    if step(limit) != Some(Step::C1)
        || mm > 50.0
        || !reading.is_in_row(limit) && reading.playing(Role::Limit).any(|it| step(it) == Some(Step::C2))
    {
        return None;
    }
    let (half, cited) = (reading.value(limit) / 2.0, case.transcript.claim(&Claim::CitesStep(Some(Step::C2))));
    let message = format!(
        "{} is the threshold of 4.3.1 c) 1); up to 50 mm, c) 2) halves it to {} mW",
        wording::printed(reading, limit),
        brief(half)
    );
    let mut finding = Finding::warning(&RULE, &reading[limit].span, message)
        .expecting(half, Unit::Milliwatt)
        .because("the halving was left out");
    finding.related.extend(cited.map(|span| span.labelled("citation")));
    // Appendix C is said to leave its column for exactly 50 mm unhalved.
    let severity = if cited.is_none() && mm == 50.0 { Severity::Note } else { Severity::Warning };
    Some(case.concluded(Finding { severity, effect: Some(Effect::Understates), ..finding }, index))
}

/// The one step that the report cites is not the one whose formula it uses.
fn step_not_applied(case: &Case<'_>) -> Option<Finding> {
    let cited = |step| case.transcript.claim(&Claim::CitesStep(Some(step)));
    let is_step_a = |it: &Evaluation<'_>| {
        let source = it.inputs.source;
        case.reading.role(it.figure) == Role::ExclusionValue
            && source.distance.mm() <= 50.0
            && source.frequency.mhz() >= 100.0
    };
    let first = case
        .model
        .evaluations
        .first()
        .filter(|_| case.model.evaluations.iter().all(is_step_a) && cited(Step::A).is_none())?;
    let span = [Step::B, Step::C1, Step::C2].into_iter().find_map(cited)?;
    let finding = Finding::warning(
        &RULE,
        span,
        format!("the report cites {}, but applies the formula of 4.3.1 a)", span.quote()),
    );
    Some(finding.with("result", &case.reading[first.figure].span))
}

/// D04 must be used whole, and v06 without it.
fn mixed_editions(case: &Case<'_>) -> Option<Finding> {
    let (d01, d04) = (case.transcript.claim(&Claim::CitesD01), case.transcript.claim(&Claim::CitesD04)?);
    let (_, old) =
        case.evaluations().find(|(_, it)| case.reading.role(it.figure) == Role::ExclusionValue && it.is_sure)?;
    let is_mixed = case.evaluations().any(|(_, it)| matches!(it.method, Method::ExemptSar | Method::ExemptMpe));
    let message = "KDB 447498 D04 is cited, but the exclusion value belongs to D01 v06, and the two may not be mixed";
    let mut finding = Finding::warning(&RULE, d04, message).with("result", &case.reading[old.figure].span);
    finding.related.extend(d01.map(|span| span.labelled("citation")));
    Some(Finding { severity: if is_mixed || d01.is_none() { Severity::Warning } else { Severity::Note }, ..finding })
}
