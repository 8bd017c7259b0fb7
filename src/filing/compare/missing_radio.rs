//! `missing-radio` between documents: a radio that is tested or granted, and that no exhibit evaluates.

use super::case::{Case, Said};
use super::{Comparison, listed};
use crate::device::Radio;
use crate::filing::Kind;
use crate::filing::fit::Fit;
use crate::filing::read::{Exhibit, Sighting};
use crate::outcome::{Effect, Finding, Severity, Status};

const RULE: &str = "missing-radio";

enum Cover {
    Evaluated,
    Doubtful(&'static str),
    Missing,
}

type Absent<'c, 'a> = (&'c Said<'a, Sighting>, Option<&'static str>);

pub fn compare(case: &Case<'_>, mut within: Vec<Finding>) -> Comparison {
    // The sightings of one radio, or of its neighbouring bands.
    let mut radios: Vec<Vec<Absent<'_, '_>>> = Vec::new();
    for said in &case.sightings {
        let doubt = match cover(case, &said.item.radio) {
            Cover::Evaluated => continue,
            _ if !said.item.is_firm => Some("the document may only describe that radio, or be that of a module"),
            Cover::Doubtful(doubt) => Some(doubt),
            Cover::Missing => None,
        };
        match radios.iter_mut().find(|known| case.fitter.fit(&known[0].0.item.radio, &said.item.radio) > Fit::Other) {
            Some(known) => known.push((said, doubt)),
            None => radios.push(vec![(said, doubt)]),
        }
    }
    let mut findings = Vec::new();
    for mut sightings in radios {
        sightings.sort_by_key(|(_, doubt)| doubt.is_some());
        let mut finding = word(case, &sightings);
        // The exhibit's own audit has found the radio if it declares it.
        for own in within.extract_if(.., |own| is_about(case, own, &sightings[0].0.item.radio)) {
            finding.severity = finding.severity.max(own.severity);
            finding.related.insert(0, own.location.labelled("declared"));
        }
        findings.push(finding);
    }
    findings.extend(within);

    let firm: Vec<_> = case.sightings.iter().filter(|said| said.item.is_firm).collect();
    let is_silent = |reading: &&crate::filing::Reading| {
        reading.member.kind == Kind::TestReport && reading.radios.is_empty() && reading.is_of_transmitter
    };
    let missing = match case.readings.iter().filter(is_silent).count() {
        _ if !case.has(Kind::TestReport) && !case.has(Kind::Grant) => Some("the filing has no test report or grant"),
        _ if firm.is_empty() => Some("no radio could be read from the test reports and grants"),
        0 => None,
        _ => Some("no radio could be read from one of the test reports"),
    };
    let sources = listed(firm.iter().map(|said| format!("the {}", said.kind().name())));
    let unseen = match case.readings.iter().filter(|reading| reading.is_unseen).count() {
        0 => String::new(),
        count => format!("; {count} of the documents had no text, and counted as pictures"),
    };
    let agreed = format!("the exhibit evaluates each radio of {sources}{unseen}");
    Comparison { findings, missing: missing.map(str::to_owned).into_iter().collect(), agreed }
}

fn cover(case: &Case<'_>, radio: &Radio) -> Cover {
    let rows = case.rows_for(radio);
    let is_named_in = |exhibit: &Exhibit| {
        exhibit.named.iter().any(|it| (rows.is_empty() || it.mhz.is_some()) && case.fitter.fit(radio, it) >= Fit::Open)
    };
    let naming = || case.rows.iter().map(|row| row.exhibit).filter(|exhibit| is_named_in(exhibit));
    let is_unii = radio.mhz.is_some_and(|range| range.from > 5000.0);
    let Some(first) = rows.first() else {
        return match naming().next() {
            Some(exhibit) if !exhibit.audit.coverage.complete => {
                Cover::Doubtful("the exhibit names it, and was not read in full")
            }
            Some(exhibit) if exhibit.shows_worst_case_only => {
                Cover::Doubtful("the exhibit names it, and says that it shows the worst case only")
            }
            _ if case
                .readings
                .iter()
                .filter_map(|it| it.exhibit.as_ref())
                .any(|it| it.audit.status != Status::Audited && is_named_in(it)) =>
            {
                Cover::Doubtful("another exhibit names it, and could not be read")
            }
            _ => Cover::Missing,
        };
    };
    if case.fitter.fit(radio, &first.radio) >= Fit::Open || !is_unii || naming().next().is_some() {
        Cover::Evaluated
    } else if rows.iter().all(|row| row.group == first.group) || first.exhibit.shows_worst_case_only {
        Cover::Doubtful("a row for a neighbouring band may be meant as the worst case")
    } else {
        Cover::Missing
    }
}

fn is_about(case: &Case<'_>, own: &Finding, radio: &Radio) -> bool {
    let transmitters = case.readings.iter().filter_map(|it| it.exhibit.as_ref()).flat_map(|it| &it.device.transmitters);
    let mut declared = transmitters.filter(|it| it.modes.is_empty() && it.location.place == own.location.place);
    declared.any(|it| case.fitter.fit(&it.radio, radio) >= Fit::Open)
}

fn word(case: &Case<'_>, sightings: &[Absent<'_, '_>]) -> Finding {
    let (first, doubt) = sightings[0];
    let alike = || sightings.iter().filter(|(_, other)| other.is_some() == doubt.is_some()).map(|(said, _)| *said);
    let mut radios: Vec<&Radio> = Vec::new();
    for radio in alike().map(|said| &said.item.radio) {
        if radios.iter().all(|known| case.fitter.fit(known, radio) < Fit::Open) {
            radios.push(radio);
        }
    }
    let verb = |said: &Said<'_, Sighting>| match said.kind() {
        Kind::Grant => "granted",
        _ if said.item.is_firm => "tested",
        _ => "described in a test report",
    };
    let (is, it) = if radios.len() > 1 { ("are", "them") } else { ("is", "it") };
    let names = listed(radios.iter().map(|radio| case.name(radio)));
    let message = format!("{names} {is} {}, but the exhibit does not evaluate {it}", listed(alike().map(verb)));
    let severity = if doubt.is_some() { Severity::Note } else { Severity::Warning };
    let evaluated = case.rows.first().map(|row| row.cite(&row.mode.location).labelled("the exhibit's first result"));
    let others = sightings[1..].iter().map(|(said, _)| said.item.location.clone().labelled(said.kind().name()));
    Finding {
        related: evaluated.into_iter().chain(others).collect(),
        effect: Some(Effect::Understates),
        consequence: Some(format!("the exhibit evaluates only {}", listed(case.evaluated.iter().map(|it| &it.name)))),
        caveat: doubt.map(str::to_owned),
        ..Finding::new(RULE, severity, first.item.location.clone(), message)
    }
}
