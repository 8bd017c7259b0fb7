//! A sum that holds as it is written, but is short of a term or takes a stale one.

use super::Case;
use crate::build::{Sum, Term};
use crate::device::{Affinity, Family, Radio};
use crate::infer::{Standing, wording};
use crate::outcome::{Effect, Finding};
use crate::read::{Claim, FigureId};
use crate::relations::pages::TOTAL;

pub fn check(case: &Case<'_>) -> Vec<Finding> {
    case.model.sums.iter().take(200).filter_map(|sum| check_one(case, sum)).collect()
}

pub fn check_one(case: &Case<'_>, sum: &Sum) -> Option<Finding> {
    let total = sum.total.filter(|total| case.reading.judgement(*total).standing == Standing::Holds)?;
    short_of_a_row(case, sum, total).or_else(|| stale_term(case, sum))
}

/// Whether the report says that a radio takes turns with another, or that all do.
pub fn is_apart(case: &Case<'_>, radios: &[Radio]) -> bool {
    case.transcript.claims.iter().any(|(claim, _)| matches!(claim, Claim::Apart(named) if named.is_empty() || Radio::affinity_among(named, radios) > Affinity::Open))
}

/// A total closes a column, and leaves out the row of a radio that is in it nowhere else.
fn short_of_a_row(case: &Case<'_>, sum: &Sum, total: FigureId) -> Option<Finding> {
    let (reading, transcript) = (case.reading, case.transcript);
    let (first, column) = (sum.terms.first()?.figure, reading[sum.terms.first()?.figure].column?);
    let is_only_sum = case
        .model
        .sums
        .iter()
        .filter(|it| it.terms.iter().any(|term| reading[term.figure].column == Some(column)))
        .count()
        == 1;
    let is_named = !transcript.record_of(total).names.is_empty();
    let family = |id: FigureId| transcript.radios_of(id).first().and_then(Radio::family);
    let is_wifi = |id: FigureId| matches!(family(id), Some(Family::Wifi(_)));
    let wifi_terms: Vec<&Term> = sum.terms.iter().filter(|term| is_wifi(term.figure)).collect();
    let is_left_out = |id: &FigureId| {
        let is_represented = sum.terms.iter().any(|term| term.figure == *id || family(term.figure) == family(*id));
        // One band of Wi-Fi may stand for the other, if it is the worse.
        let is_lesser_band =
            is_wifi(*id) && matches!(wifi_terms[..], [term] if reading.value(term.figure) >= reading.value(*id));
        reading[*id].column == Some(column)
            && *id < total
            && !is_represented
            && !is_lesser_band
            && !is_apart(case, transcript.radios_of(*id))
    };
    let omitted = reading.playing(reading.role(first)).find(is_left_out).filter(|_| is_only_sum && !is_named)?;
    let term = reading.value(omitted) * sum.terms[0].printed.nominal / reading.value(first);
    let name = transcript
        .radios_of(omitted)
        .first()
        .and_then(|radio| radio.name.clone())
        .unwrap_or_else(|| "a row".to_owned());
    let message = format!(
        "the total is {}, not {}: it leaves out {name}",
        wording::amount(reading, total, sum.value() + term),
        wording::printed(reading, total)
    );
    let finding = Finding::warning(&TOTAL, &reading[total].span, message)
        .with("left out", &reading[omitted].span)
        .because("a term was left out");
    let finding =
        Finding { effect: Some(Effect::Understates), ..finding.expecting(sum.value() + term, reading.unit(total)) };
    Some(case.concluded_sum(finding, sum, (sum.value() + term) / sum.bound))
}

/// A term that is none of the report's results, while one radio's result is in no term.
fn stale_term(case: &Case<'_>, sum: &Sum) -> Option<Finding> {
    let reading = case.reading;
    let [term] = sum.terms.iter().filter(|term| term.evaluation.is_none()).collect::<Vec<_>>()[..] else { return None };
    let own = case.evaluations().filter(|(_, it)| it.method.regulator() == sum.regulator && it.figure < term.figure);
    let named = reading[term.figure].radios.as_deref().unwrap_or_default();
    let is_in_sum = |family: &Family| {
        sum.terms.iter().filter_map(|it| case.model.evaluations[it.evaluation?].radio.family()).any(|it| it == *family)
    };
    let mut missing = crate::build::worst_of(own.filter(|(_, it)| {
        named.is_empty() || Radio::affinity_among(named, std::slice::from_ref(&it.radio)) > Affinity::Open
    }));
    missing.retain(|family, _| !is_in_sum(family));
    let (index, share) = missing.into_values().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let evaluation = &case.model.evaluations[index];
    let is_of_ratios = sum.bound == 1.0 && reading.dimension(sum.total?) == crate::units::Dimension::Ratio;
    if !is_of_ratios
        || evaluation.method.is_for_portables()
        || reading.judgement(term.figure).standing == Standing::Wrong
    {
        return None;
    }
    let name = evaluation.radio.name.as_deref().unwrap_or("its radio");
    let message = format!(
        "the term {} is none of the report's results; {name} comes to {}",
        reading[term.figure].span.quote(),
        crate::units::brief(share)
    );
    let finding = Finding::warning(&super::inconsistent::RULE, &reading[term.figure].span, message)
        .with("result", &reading[evaluation.figure].span)
        .with("total", &sum.span);
    Some(case.concluded_sum(finding, sum, sum.value() - term.right + share))
}
