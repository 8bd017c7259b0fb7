//! The `applicability` rule.

use super::{Case, Rule};
use crate::annotated::{Origin, Role};
use crate::evaluate::{BodyPart, Method, exemption, limits};
use crate::outcome::{Effect, Finding, Severity};
use crate::rules::Cue;
use crate::trace::{Conclusion, Formula};
use crate::units::{Distance, Frequency, Unit, brief};

pub const RULE: Rule = Rule {
    name: "applicability",
    summary: "A method is used outside its range, or on the wrong power",
    manual: "Each method holds for a range of frequencies and distances, and names the power to which it applies. MPE \
        cannot stand in for SAR within 20 cm below 6 GHz, and the SAR-based exemption takes the greater of \
        conducted power and ERP.",
    example: "A power density is worked out at 1 cm for a 2441 MHz radio.",
    reference: Some("47 CFR 1.1310(d) and 1.1307(b)(3); KDB 447498 D01 v06, 4.3.1"),
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    let conclusions = || case.firm_conclusions().filter(|conclusion| conclusion.recomputed.is_some());
    let ranges = conclusions().filter_map(|it| Some((it, out_of_range(case, it)?)));
    let powers = conclusions().filter_map(|it| Some((it, smaller_power(case, it)?)));
    [super::once_per_table(ranges), super::once_per_table(powers)].concat()
}

fn out_of_range(case: &Case<'_>, conclusion: &Conclusion<'_>) -> Option<Finding> {
    let (rules, at, from) = (case.rules, conclusion.frequency?, conclusion.distance?);
    let (frequency, distance) = (Frequency::from_mhz(at.value.nominal), Distance::from_mm(from.value.nominal));
    let is_step_a = conclusion.formula == Some(Formula::ExclusionValue);
    let (method, reason, severity) = match conclusion.method {
        Method::Mpe if conclusion.formula == Some(Formula::Density) => {
            ("MPE", limits::admit_mpe(rules, frequency, distance).err()?, Severity::Warning)
        }
        Method::KdbExclusion if is_step_a => {
            let step = rules.constant("kdb.exclusion.1g");
            // Below 100 MHz the formula is a common stand-in for step c), and far from its bound.
            let severity = if frequency.mhz() < step.mhz.from { Severity::Note } else { Severity::Warning };
            (
                "KDB 447498 4.3.1 a)",
                step.mhz.admit_frequency(frequency).and(step.mm.admit_distance(distance)).err()?,
                severity,
            )
        }
        Method::ExemptSar => {
            let lookup =
                exemption::sar_based(rules, frequency, distance.max(Distance::from_mm(5.0)), BodyPart::HeadAndTrunk);
            ("the SAR-based exemption", lookup.err()?, Severity::Warning)
        }
        Method::ExemptMpe => {
            ("the MPE-based exemption", exemption::mpe_based(rules, frequency, distance).err()?, Severity::Warning)
        }
        _ => return None,
    };
    let is_frequency = matches!(
        reason,
        crate::rules::NotApplicable::FrequencyAbove(_) | crate::rules::NotApplicable::FrequencyBelow(_)
    );
    let (place, other) = if is_frequency { (at.figure?, from.figure) } else { (from.figure?, at.figure) };
    let is_own = conclusion.record.figures.contains(&place);
    let is_borne_out = case.step_of(conclusion.figure).is_some_and(|step| step.holds())
        || is_own && conclusion.formula == Some(Formula::Threshold);
    let message = format!("{method} does not apply at {frequency} and {distance}: {reason}");
    let mut finding =
        Finding::warning(&case.device[place].span, message).with("result", &case.device[conclusion.figure].span);
    finding.related.extend(other.map(|id| case.related(id)));
    (is_borne_out && case.device[place].origin != Origin::Aside).then_some(Finding { severity, ..finding })
}

/// The SAR-based exemptions take the greater of the conducted and the radiated power.
fn smaller_power(case: &Case<'_>, conclusion: &Conclusion<'_>) -> Option<Finding> {
    let (power, limit) = (conclusion.power.as_ref()?, conclusion.limit?);
    let (radiated, name) = match conclusion.method {
        Method::ExemptSar if conclusion.distance.is_some_and(|it| it.value.nominal < 200.0) => {
            (conclusion.eirp_mw? / 1.64, "ERP")
        }
        Method::Rss102Sar => (conclusion.eirp_mw?, "e.i.r.p."),
        _ => return None,
    };
    let duty: f64 = power
        .factors()
        .iter()
        .filter(|factor| factor.kind == Cue::Duty)
        .map(|factor| factor.input.value.nominal)
        .product();
    let (greater, used) = (radiated.max(conclusion.conducted_mw?) * duty, conclusion.recomputed?);
    let has = |role| case.device.has(role, conclusion.record);
    let is_shown = case
        .device
        .playing(Role::Power, &conclusion.record.figures)
        .any(|id| (case.device[id].base() / greater - 1.0).abs() < 0.03);
    let is_worked_out = || {
        case.device.ids().any(|id| {
            (case.device[id].base() / greater - 1.0).abs() < 0.005
                && case.device[id].says(Cue::Eirp)
                && case.step_of(id).is_some_and(|step| step.holds())
        })
    };
    let is_own_chain = case.step_of(power.source).is_some_and(|step| step.holds())
        || !power.is_radiated() && (has(Role::Gain) || greater > used * 1.03 && is_worked_out());
    if greater <= used * 1.03
        || !conclusion.is_limit_confirmed
        || !is_own_chain
        || case.has_mistake_in_powers(conclusion.record)
    {
        return None;
    }
    let figure = &case.device[conclusion.figure];
    let message = format!(
        "{figure} is the smaller of conducted power and {name}; the exemption takes the greater, {} mW",
        brief(greater)
    );
    // A table that shows both powers and no ratio leaves open which it compares.
    let is_chosen = has(Role::Ratio)
        || case.device.compares_outright(conclusion.record)
        || power.is_radiated() && !figure.cues.any(&[Cue::Eirp, Cue::Erp]) && figure.twin.is_none()
        || !is_shown && !is_worked_out();
    let severity = match greater > limit {
        true => Severity::Error,
        false if is_chosen => Severity::Warning,
        false => Severity::Note,
    };
    let consequence = Some(super::case::consequence(greater / limit, greater > limit));
    let mut finding = Finding::warning(&figure.span, message).expecting(greater, Unit::Milliwatt);
    let powers = case.device.playing(Role::Power, &conclusion.record.figures);
    finding.related.extend(powers.filter(|id| *id != conclusion.figure).map(|id| case.related(id)));
    Some(Finding { severity, consequence, effect: Some(Effect::Understates), ..finding })
}
