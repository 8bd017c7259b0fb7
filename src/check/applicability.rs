//! The `applicability` rule.

use super::{Case, Rule};
use crate::build::Evaluation;
use crate::evaluate::{Basis, Method};
use crate::infer::wording;
use crate::outcome::{Effect, Finding, Severity};
use crate::read::Verdict;
use crate::relations::power::Reference;
use crate::rules::{NotApplicable, Role};
use crate::units::Unit;

pub const RULE: Rule = Rule {
    name: "applicability",
    summary: "A method is used outside its range, or on the wrong power",
    manual: "Each method holds for a range of frequencies and distances, and names the power to which it applies. MPE \
        cannot stand in for SAR within 20 cm below 6 GHz, and the SAR-based exemption takes the greater of \
        conducted power and ERP.",
    example: "A power density is worked out at 1 cm for a 2441 MHz radio.",
    reference: Some("47 CFR 1.1310(d) and 1.1307(b)(3); KDB 447498 D01 v06, 4.3.1"),
};

/// A compared power may fall this far short of the right one by rounding.
const ROUNDING: f64 = 1.04;

pub fn check(case: &Case<'_>) -> Vec<Finding> {
    let sure = || case.evaluations().filter(|(_, evaluation)| evaluation.is_sure);
    let ranges = sure().filter_map(|(_, it)| {
        Some((it.verdict.err().map(|reason| (it.method, std::mem::discriminant(&reason))), out_of_range(case, it)?))
    });
    let powers = sure().filter_map(|(index, it)| Some((it.figure, wrong_power(case, index, it)?)));
    [super::finding::merged(ranges), case.once_per_table(powers)].concat()
}

fn out_of_range(case: &Case<'_>, evaluation: &Evaluation<'_>) -> Option<Finding> {
    use NotApplicable::{FrequencyAbove, FrequencyBelow, NotExcluded};
    let (reading, inputs, reason) = (case.reading, &evaluation.inputs, evaluation.verdict.err()?);
    let is_of_frequency = matches!(reason, FrequencyBelow(_) | FrequencyAbove(_));
    let place = if is_of_frequency {
        inputs.frequency.filter(|_| inputs.mhz.is_some())?
    } else {
        inputs.distance.unwrap_or(evaluation.figure)
    };
    let message = format!(
        "{} does not apply at {} and {}: {reason}",
        evaluation.method.title(),
        inputs.source.frequency,
        inputs.source.distance.rounded()
    );
    let mut finding =
        Finding::warning(&RULE, &reading[place].span, message).with("result", &reading[evaluation.figure].span);
    finding.related.extend(evaluation.limit.map(|limit| reading[limit].span.labelled("limit")));
    let is_owned = case.model.admission(evaluation).is_some_and(|(said, _)| said != Verdict::Passes);
    // A weak source below 100 MHz is often put through a formula for higher frequencies, for want of its own.
    let is_stretched = is_of_frequency && evaluation.method.is_for_portables() && inputs.source.power.mw() <= 1.0;
    let is_guessed =
        !is_of_frequency && inputs.distance.is_none() && reason != NotExcluded || evaluation.level.is_some();
    let is_moot = is_owned || is_stretched || is_guessed || case.model.passes_otherwise(evaluation);
    let consequence = (!is_moot).then(|| "the result does not show compliance".to_owned());
    Some(Finding { severity: if is_moot { Severity::Note } else { Severity::Error }, consequence, ..finding })
}

/// The power that is compared is less than the one that the method names.
fn wrong_power(case: &Case<'_>, index: usize, evaluation: &Evaluation<'_>) -> Option<Finding> {
    let (reading, inputs, verdict) = (case.reading, &evaluation.inputs, evaluation.verdict.ok()?);
    let chain = inputs.chain.as_ref().filter(|_| evaluation.method.is_exemption() && inputs.maximum.is_none())?;
    let (used, due) = (chain.primary_mw(), inputs.source.averaged(verdict.basis).mw());
    let has_slip = || {
        reading
            .beside(chain.last, Role::Power)
            .any(|id| reading.judgement(id).standing == crate::infer::Standing::Wrong)
    };
    if due <= used * ROUNDING || has_slip() {
        return None;
    }
    let name = match verdict.basis {
        Basis::Conducted => "conducted power",
        Basis::Eirp => "EIRP",
        Basis::Erp => "ERP",
    };
    let [used_text, due_text] = [used, due].map(|mw| wording::in_unit(mw, Unit::Milliwatt));
    let message = format!(
        "{used_text} is compared, but {} takes the {name} here, which is {due_text}",
        evaluation.method.title()
    );
    let mut finding = Finding::warning(&RULE, &reading[chain.last].span, message).expecting(due, Unit::Milliwatt);
    finding.related.extend(
        [Some(chain.root), inputs.gain, evaluation.limit]
            .into_iter()
            .flatten()
            .filter(|id| *id != chain.last)
            .map(|id| reading[id].span.labelled(reading.role(id).name())),
    );
    // Where the conducted power is only inferred, or the rule lets a mobile device go by its ERP, it is a judgement call.
    let is_inferred =
        verdict.basis == Basis::Conducted && matches!(chain.root_reference, Some(Reference::Eirp | Reference::Erp));
    let is_mobile = evaluation.method == Method::ExemptSar
        && inputs.source.distance.cm() >= 20.0
        && verdict.basis == Basis::Conducted;
    // Prose that only gives both powers compares neither, unless it goes on to repeat one.
    let is_chosen = reading
        .beside(chain.last, Role::Power)
        .any(|other| other != chain.last && reading.number(other) == reading.number(chain.last));
    let is_shown = reading.beside(chain.last, Role::Power).any(|other| {
        !reading.is_in_row(other) && (other > chain.last || !is_chosen) && reading.value(other) * ROUNDING >= due
    });
    let is_usual = matches!(
        evaluation.method,
        Method::KdbExclusion | Method::En62479 | Method::FormerPortable | Method::FormerMobile
    );
    let is_gain_elsewhere = verdict.basis != Basis::Conducted
        && chain.reference.is_none()
        && inputs.gain.is_some_and(|gain| reading[gain].record != reading[chain.last].record);
    if is_inferred || is_mobile || is_usual || is_shown || is_gain_elsewhere {
        finding.severity = Severity::Note;
    }
    Some(case.concluded(
        Finding { effect: Some(Effect::Understates), clause: Some(verdict.limit.clause.to_owned()), ..finding },
        index,
    ))
}
