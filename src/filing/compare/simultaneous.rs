//! `simultaneous` between documents: radios that the filing shows side by side, and that the exhibit does not add up.

use super::case::Case;
use super::{Comparison, listed};
use crate::device::Radio;
use crate::filing::Kind;
use crate::filing::fit::{self, Fit};
use crate::outcome::{Finding, Severity};
use crate::rules::Technology;

const RULE: &str = "simultaneous";

pub fn compare(case: &Case<'_>, mut findings: Vec<Finding>) -> Comparison {
    let firm = || case.sightings.iter().filter(|said| said.item.is_firm);
    let mut radios: Vec<&Radio> = Vec::new();
    for radio in case.evaluated.iter().map(|it| &it.radio).chain(firm().map(|said| &said.item.radio)) {
        if !radios.iter().any(|known| share_hardware(case, known, radio)) {
            radios.push(radio);
        }
    }
    let names = listed(radios.iter().map(|radio| case.name(radio)));
    let exhibits = || case.readings.iter().filter(|reading| reading.exhibit.is_some());
    let is_summed = case.rows.iter().any(|row| row.exhibit.audit.sums.iter().any(|sum| sum.stated.is_some()));
    let is_denied = exhibits().any(|reading| reading.together.is_denied && reading.together.affirmed.is_none());
    let is_mentioned = exhibits().any(|reading| reading.together.is_mentioned);
    let apart: Vec<_> = exhibits().flat_map(|reading| &reading.together.apart).collect();
    let affirmed = case
        .readings
        .iter()
        .filter(|it| it.exhibit.is_none())
        .find_map(|it| Some((it.member.kind, it.together.affirmed.as_ref()?)));
    let result = case.rows.first().map(|row| row.cite(&row.mode.location)).unwrap_or_default();

    if let Some((kind, statement)) = affirmed.filter(|_| !is_summed && radios.len() > 1) {
        let message = format!(
            "the {} says that radios transmit together, but the exhibit does not add up their exposure",
            kind.name()
        );
        findings.retain(|own| own.severity > Severity::Note);
        // A manual may mean no more than that two connections are open at once.
        let severity = if kind == Kind::TestReport && findings.is_empty() { Severity::Warning } else { Severity::Note };
        findings.push(Finding {
            related: vec![result.labelled("the exhibit's first result")],
            ..Finding::new(RULE, severity, statement.clone(), message)
        });
    } else if findings.is_empty() && radios.len() > 1 && !is_summed && !is_mentioned {
        let message = format!("the exhibit does not say whether {names} transmit together");
        findings.push(Finding::new(RULE, Severity::Note, result, message));
    }
    let mut shown = Vec::new();
    for said in firm() {
        if shown.iter().all(|known: &crate::Location| known.file != said.item.location.file) {
            shown.push(said.item.location.clone().labelled(&case.name(&said.item.radio)));
        }
    }
    findings.iter_mut().for_each(|finding| finding.related.extend_from_slice(&shown));

    let is_passed_over = |radio: &Radio| {
        !is_summed && !apart.is_empty() && !apart.iter().any(|named| share_hardware(case, named, radio))
    };
    let left_out =
        radios.iter().filter(|radio| case.rows_for(radio).is_empty() || radios.len() > 1 && is_passed_over(radio));
    let missing = match listed(left_out.map(|radio| case.name(radio))) {
        left_out if !left_out.is_empty() && (is_summed || is_denied) => {
            Some(format!("what the exhibit says leaves out {left_out}"))
        }
        _ if radios.len() > 1 && !is_summed && !is_denied && findings.is_empty() => {
            Some(format!("no sum was found for {names}, nor a statement that they never transmit together"))
        }
        _ if radios.len() == 1 && firm().next().is_none() => {
            Some("no test report or grant shows that there is only one radio".to_owned())
        }
        _ => None,
    };
    let agreed = match radios.len() {
        _ if is_summed => "the exhibit adds up the radios that transmit together",
        1 => "the filing shows one radio only",
        _ => "the exhibit says that the radios do not transmit together",
    };
    Comparison { findings, missing: missing.into_iter().collect(), agreed: agreed.to_owned() }
}

/// The bands and modes of one radio take turns. Wi-Fi often has a radio for each of 2.4 and 5 GHz.
fn share_hardware(case: &Case<'_>, one: &Radio, other: &Radio) -> bool {
    let is_cellular = |radio: &Radio| match (radio.technology, radio.mhz) {
        (Some(technology), _) => technology.is_cellular(),
        (None, range) => {
            range.is_some_and(|it| (600.0..4200.0).contains(&it.from) && fit::is_plausible(Technology::Lte, it))
        }
    };
    let is_bluetooth = |radio: &Radio| fit::technology(radio).map(Technology::parent) == Some(Technology::Bluetooth);
    case.fitter.fit(one, other) > Fit::Other
        || is_cellular(one) && is_cellular(other)
        || is_bluetooth(one) && is_bluetooth(other)
}
