//! Follows each transmitter's gain from the antenna table to its result.

use super::{Case, inconsistent};
use crate::build::Transmitter;
use crate::device::{Affinity, Radio};
use crate::evaluate::{Basis, Method};
use crate::infer::{Standing, wording};
use crate::outcome::{Effect, Finding, Severity};
use crate::read::{Claim, FigureId};
use crate::relations::pages;
use crate::relations::power::Factor;
use crate::rules::{Cue, Technology};

/// Two gains are the same within 0.06 dB.
const SAME: f64 = 1.014;
/// A gain this many times the declared one is no caution, and more than four antennas give.
const FAR_ABOVE: f64 = 4.1;

pub fn check(case: &Case<'_>) -> Vec<Finding> {
    let findings = case.model.transmitters.iter().flat_map(|it| [stale(case, it), one_antenna(case, it)]).flatten();
    // One gain that stands in several rows is one mistake.
    super::finding::merged(
        findings
            .map(|(id, it)| (Some((case.reading[id].column, case.reading.value(id).to_bits(), it.severity as u8)), it)),
    )
}

/// The gains that a transmitter's evaluations give themselves, each with its evaluation.
fn evaluated(case: &Case<'_>, transmitter: &Transmitter) -> Vec<(usize, FigureId)> {
    let own = |index: &usize| {
        let evaluation = &case.model.evaluations[*index];
        let is_in_use =
            evaluation.verdict.is_ok_and(|it| it.basis != Basis::Conducted) || evaluation.method == Method::ExemptSar;
        let gain = evaluation.inputs.chain.as_ref()?.step(Factor::Gain)?.figure?;
        (is_in_use && evaluation.is_sure).then_some((*index, gain))
    };
    transmitter.evaluations.iter().filter_map(own).collect()
}

fn is_directional(case: &Case<'_>, id: FigureId) -> bool {
    let reading = case.reading;
    let is_called_so = |id: FigureId| {
        reading[id].label.cues.any(&[Cue::Directional, Cue::Beamforming]) && reading[id].operand_of.is_none()
    };
    let is_worked_out = |other: FigureId| {
        reading[other].result_of.is_some()
            && is_called_so(other)
            && reading.as_result(other).meets(reading.as_input(id))
    };
    let earlier = reading
        .derivation(id)
        .filter(|_| reading.judgement(id).standing == Standing::Holds)
        .and_then(|it| it.restated());
    is_called_so(id)
        || earlier.is_some_and(|it| is_directional(case, it))
        || case.transcript.equations.iter().any(|it| is_worked_out(it.result))
}

/// A gain in the calculation that is none of those declared for the radio.
fn stale(case: &Case<'_>, transmitter: &Transmitter) -> Option<(FigureId, Finding)> {
    let reading = case.reading;
    let by_value = |a: &&FigureId, b: &&FigureId| reading.corrected(**a).total_cmp(&reading.corrected(**b));
    // "0 dBd = 2.15 dBi" declares no antenna.
    let is_dipole = |id: FigureId| reading.unit(id) == crate::units::Unit::Dbd && reading.number(id).value == 0.0;
    let antennas =
        transmitter.antennas.iter().filter(|id| !is_dipole(**id) && !reading[**id].restates.is_some_and(is_dipole));
    let (least, greatest) = (*antennas.clone().min_by(by_value)?, *antennas.max_by(by_value)?);
    let is_named = Radio::affinity_among(case.transcript.radios_of(greatest), std::slice::from_ref(&transmitter.radio))
        > Affinity::Open;
    let used = evaluated(case, transmitter);
    let is_covered = |declared: FigureId, gain: FigureId| {
        reading.as_input(gain).high.max(
            reading.as_result(gain).high.min(1.05 * reading.value(gain)) * f64::from(!reading.unit(gain).is_decibel()),
        ) * SAME
            >= reading.corrected(declared)
            || reading.judgement(gain).standing == Standing::Wrong
    };
    // A gain that is declared for no radio in particular may be that of another, if any evaluation has it.
    let is_anothers = |declared| {
        !is_named && case.evaluations().any(|(_, it)| it.inputs.gain.is_some_and(|gain| is_covered(declared, gain)))
    };
    let has_loss = |index: usize| {
        reading.beside(case.model.evaluations[index].figure, crate::rules::Role::Loss).next().is_some()
            || reading.playing(crate::rules::Role::Loss).next().is_some()
    };
    let low = used
        .iter()
        .find(|(index, gain)| !is_covered(least, *gain) && !is_anothers(least) && !has_loss(*index))
        .map(|it| (it, least));
    let is_for_any_band = case.transcript.radios_of(greatest).iter().all(|radio| radio.mhz.is_none());
    let is_for_other_band = is_for_any_band
        && case.evaluations().any(|(_, it)| {
            it.radio.technology == transmitter.radio.technology
                && it.inputs.gain.is_some_and(|gain| is_covered(greatest, gain))
        });
    let none_at_top = used
        .first()
        .filter(|_| {
            is_named
                && !is_for_other_band
                && used.iter().all(|(index, gain)| !is_covered(greatest, *gain) && !has_loss(*index))
        })
        .map(|it| (it, greatest));
    let high = used
        .iter()
        .find(|(_, gain)| {
            is_named && reading.value(*gain) > FAR_ABOVE * reading.corrected(greatest) && !is_directional(case, *gain)
        })
        .map(|it| (it, greatest));
    // A wrong gain that is only taken over has its own finding.
    let is_taken_over =
        |(used, declared): &(&(usize, FigureId), FigureId)| reading.value(used.1) == reading.value(*declared);
    let (&(index, gain), declared) = low.or(none_at_top).or(high).filter(|it| !is_taken_over(it))?;

    let factor = reading.corrected(declared) / reading.corrected(gain);
    let message = format!(
        "the gain is {} here, but is declared as {}",
        wording::printed(reading, gain),
        wording::printed(reading, declared)
    );
    let rule = if is_directional(case, declared) { &pages::DIRECTIONAL_GAIN } else { &inconsistent::RULE };
    let mut finding = Finding::warning(rule, &reading[gain].span, message).with("declared", &reading[declared].span);
    finding.related.extend(
        reading.derivation(gain).and_then(|it| it.restated()).map(|first| reading[first].span.labelled("gain")),
    );
    finding.effect = Some(if factor > 1.0 { Effect::Understates } else { Effect::Overstates });
    // Without beamforming, a directional gain is for the spectral density and not for the power.
    let is_for_density =
        is_directional(case, declared) && !case.transcript.cues.any(&[Cue::Beamforming, Cue::Correlated]);
    let is_own_array = low.is_none() && is_directional(case, gain) && factor > 1.0 && !is_directional(case, declared);
    if is_for_density || is_own_array || factor < 1.0 && case.transcript.cues.has(Cue::Allowed) {
        return Some((gain, Finding { severity: Severity::Note, ..finding }));
    }
    Some((gain, case.concluded_at(finding, index, factor)))
}

/// A beamforming radio that is evaluated with one antenna's gain, where its neighbours have the array's.
fn one_antenna(case: &Case<'_>, transmitter: &Transmitter) -> Option<(FigureId, Finding)> {
    let reading = case.reading;
    let count = case.transcript.claims.iter().find_map(|(claim, span)| match claim {
        Claim::Chains(count, radios)
            if Radio::affinity_among(radios, std::slice::from_ref(&transmitter.radio)) > Affinity::Open =>
        {
            Some((*count, span))
        }
        _ => None,
    });
    let (count, span) = count.filter(|_| {
        transmitter.radio.technology == Some(Technology::Wifi)
            && case.transcript.cues.any(&[Cue::Beamforming, Cue::Correlated])
    })?;
    let used = evaluated(case, transmitter);
    let is_single = |gain: FigureId| {
        !is_directional(case, gain)
            && transmitter
                .antennas
                .iter()
                .any(|it| !is_directional(case, *it) && reading.value(*it) == reading.value(gain))
    };
    let &(index, gain) = used.first().filter(|_| used.iter().all(|(_, gain)| is_single(*gain)))?;
    let has_array = |it: FigureId| reading[it].column == reading[gain].column && is_directional(case, it);
    let is_alone = case.evaluations().filter_map(|(_, it)| it.inputs.gain).any(has_array);
    let right = reading.value(gain) * f64::from(count);
    let message = format!(
        "{} is the gain of one antenna; {count} correlated ones give {}",
        wording::printed(reading, gain),
        wording::amount(reading, gain, right)
    );
    let finding = Finding::warning(&pages::DIRECTIONAL_GAIN, &reading[gain].span, message)
        .with("antennas", span)
        .expecting(right, reading.unit(gain));
    let finding = Finding {
        effect: Some(Effect::Understates),
        clause: pages::DIRECTIONAL_GAIN.reference.map(str::to_owned),
        ..finding
    };
    is_alone.then(|| (gain, case.concluded_at(finding, index, f64::from(count))))
}
