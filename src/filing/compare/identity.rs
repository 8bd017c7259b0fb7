//! `identity` between documents: an FCC ID other than the filing's.

use super::Comparison;
use super::case::Case;
use crate::filing::{Kind, Reading};
use crate::identity::FccId;
use crate::outcome::{Finding, Severity};

const RULE: &str = "identity";
/// Two IDs that this many slips of the pen turn into each other are meant as one.
const SLIPS: usize = 2;

/// The ID of a grant, or else that of most documents; between an exhibit and a test report, the latter's.
pub fn of_filing(readings: &[Reading]) -> Option<&str> {
    let own = || readings.iter().filter_map(|reading| Some((reading.member.kind, reading.identity.own_ids().next()?)));
    let weight = |id: &FccId| {
        let count = |is_counted: fn(Kind) -> bool| {
            own().filter(|(kind, other)| is_counted(*kind) && other.is_same(&id.id)).count()
        };
        (
            !is_of_module(readings, id),
            count(|kind| kind == Kind::Grant),
            count(|_| true),
            count(|kind| kind == Kind::TestReport),
        )
    };
    own()
        .rev()
        .max_by_key(|(kind, id)| (weight(id), *kind == Kind::Grant, *kind != Kind::Exposure))
        .map(|(_, id)| id.id.as_str())
}

pub fn is_slip_for(one: &str, other: &str) -> bool {
    strsim::damerau_levenshtein(&one.replace('-', ""), &other.replace('-', "")) <= SLIPS
}

/// A module's manual names its own ID as that which a host contains, so only a document with another ID counts.
fn is_of_module(readings: &[Reading], id: &FccId) -> bool {
    let hosts = readings
        .iter()
        .filter(|reading| reading.identity.own_ids().next().is_some_and(|own| !is_slip_for(&own.id, &id.id)));
    hosts.flat_map(|host| &host.identity.fcc_ids).any(|other| other.is_module && other.is_same(&id.id))
}

pub fn compare(case: &Case<'_>, mut within: Vec<Finding>) -> Comparison {
    let filed = case.fcc_id.unwrap_or_default();
    let agreeing = |reading: &'_ Reading| {
        reading
            .identity
            .own_ids()
            .find(|id| id.is_same(filed))
            .map(|id| id.location.clone().labelled(reading.member.kind.name()))
    };
    let witnesses: Vec<_> = case.readings.iter().filter_map(agreeing).collect();
    let mut findings = Vec::new();
    for reading in case.readings {
        let mut seen: Vec<&FccId> = Vec::new();
        for id in reading.identity.own_ids().filter(|id| !id.is_same(filed) && !is_of_module(case.readings, id)) {
            if seen.iter().any(|known| known.is_same(&id.id)) {
                continue;
            }
            seen.push(id);
            let kind = reading.member.kind;
            let is_alone = agreeing(reading).is_none();
            let doubt = match kind {
                _ if id.location.place.ocr => Some("the text was recognised from a scan"),
                Kind::Exposure | Kind::SarReport => None,
                Kind::TestReport | Kind::Grant if is_slip_for(&id.id, filed) => None,
                _ if is_slip_for(&id.id, filed) && is_alone => None,
                _ => Some("it may be that of a module, or of another device of a set"),
            };
            let severity = if doubt.is_some() { Severity::Note } else { Severity::Warning };
            let message = format!("the {} gives FCC ID {}, but the filing's is {filed}", kind.name(), id.id);
            let cause = is_slip_for(&id.id, filed).then(|| "a slip of the pen, or the ID of a sister model".to_owned());
            findings.push(Finding {
                related: witnesses.clone(),
                cause,
                caveat: doubt.map(str::to_owned),
                ..Finding::new(RULE, severity, id.location.clone(), message)
            });
            within.retain(|own| own.location.file != id.location.file);
        }
    }
    findings.extend(within);
    let is_unnamed = |reading: &Reading| reading.member.kind == Kind::Exposure && reading.member.fcc_id.is_none();
    let missing = match witnesses.len() {
        0 => Some("no document gives an FCC ID"),
        _ if case.readings.iter().any(is_unnamed) => Some("the exhibit gives no FCC ID"),
        1 if findings.is_empty() => Some("only one document gives an FCC ID"),
        _ => None,
    };
    Comparison {
        findings,
        missing: missing.map(str::to_owned).into_iter().collect(),
        agreed: format!("{} documents give {filed}", witnesses.len()),
    }
}
