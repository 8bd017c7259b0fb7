//! The `missing-radio` rule.

use super::{Case, Rule};
use crate::build::Transmitter;
use crate::infer::wording;
use crate::outcome::{Finding, Severity};

pub const RULE: Rule = Rule {
    name: "missing-radio",
    summary: "A radio or band is declared, tested or granted, and never evaluated",
    manual: "Every radio that a report or its filing gives a power for needs an evaluation. One worst-case row may stand \
        for the other bands and modes of the same radio, but not for another radio on the same frequencies. A radio \
        that is only named draws a note.",
    example: "A table lists a LoRa radio of 36 dBm, and only Wi-Fi is evaluated.",
    reference: Some("47 CFR 1.1307(b)"),
};

pub fn check(case: &Case<'_>) -> Vec<Finding> {
    let is_read = case.evaluations().any(|(_, it)| it.is_sure);
    let unevaluated = case.model.transmitters.iter().filter(|it| {
        it.evaluations.is_empty()
            && is_read
            && !(it.powers.iter().all(|index| case.model.powers[*index].is_evaluated)
                && case
                    .evaluations()
                    .any(|(_, own)| own.radio.is_like(&it.radio) && own.radio.technology == it.radio.technology))
    });
    super::finding::merged(unevaluated.map(|it| (it.radio.family(), finding(case, it))))
}

fn finding(case: &Case<'_>, transmitter: &Transmitter) -> Finding {
    let name = transmitter.radio.name.as_deref().unwrap_or("a radio");
    let powers = transmitter.powers.iter().map(|index| &case.model.powers[*index]).filter(|power| !power.is_evaluated);
    let Some(power) = powers.max_by(|a, b| a.power.mw().total_cmp(&b.power.mw())) else {
        return Finding::new(
            RULE.name,
            Severity::Note,
            transmitter.span.location(),
            format!("{name} is named, and no evaluation was found for it"),
        );
    };
    let message =
        format!("{name} is declared at {}, and never evaluated", wording::printed(case.reading, power.figure));
    let finding = Finding::warning(&RULE, &transmitter.span, message).with("power", &case.reading[power.figure].span);
    let stands_for_it = |(_, it): (usize, &crate::build::Evaluation<'_>)| {
        let is_kin = it.radio.technology.map(|it| it.parent()) == transmitter.radio.technology.map(|it| it.parent())
            || it.radio.family() == transmitter.radio.family();
        is_kin && it.inputs.source.power >= power.power
    };
    let has_unread = case.transcript.ids().any(|id| {
        case.reading.role(id).is_exposure()
            && matches!(case.reading.judgement(id).standing, crate::infer::Standing::Unread(_))
    });
    if has_unread || case.evaluations().any(stands_for_it) {
        Finding { severity: Severity::Note, ..finding }
    } else {
        finding
    }
}
