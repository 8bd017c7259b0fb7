//! Joins the readings of a filing's documents into its review.

use super::compare::{self, Case, Comparison};
use super::read::Claim;
use super::{Answer, Fact, Filing, Kind, Question, Reading, Status, Topic, table};
use crate::identity::Identity;
use crate::outcome::{self, Audit, Finding, Severity};
use crate::{Options, Rules};

pub fn join(path: &str, mut readings: Vec<Reading>, options: &Options) -> Filing {
    // A test report's chapter on exposure serves only where the filing has nothing else.
    if readings.iter().any(|reading| matches!(reading.member.kind, Kind::Exposure | Kind::SarReport)) {
        readings.iter_mut().filter(|it| it.member.kind != Kind::Exposure).for_each(|reading| reading.exhibit = None);
    }
    let case = Case::new(&readings, options.rules.as_deref().unwrap_or(Rules::built_in()));
    let (status, reason) = status(&case);
    let mut filing = Filing { reason, fcc_id: case.fcc_id.map(str::to_owned), ..Filing::new(path, status) };
    let mut within: Vec<_> = audits(&readings).flat_map(findings_of).collect();
    for topic in Topic::ALL {
        let own = within.extract_if(.., |finding| Topic::of_rule(&finding.rule) == topic).collect();
        let mut comparison = compare::compare(topic, &case, own);
        if topic == Topic::Arithmetic {
            weigh_audits(&readings, &mut comparison);
        }
        if let Some(reason) = filing.reason.as_ref().filter(|_| case.rows.is_empty() && topic != Topic::Identity) {
            comparison.missing = vec![reason.clone()];
        }
        filing.questions.push(question(topic, &comparison));
        filing.findings.extend(comparison.findings);
    }
    filing.findings.sort_by_key(|finding| Topic::of_rule(&finding.rule) == Topic::Arithmetic);
    let between = filing.findings.partition_point(|finding| Topic::of_rule(&finding.rule) != Topic::Arithmetic);
    filing.radios = table::radios(&case, &filing.findings[..between]);
    filing.facts = case.claims.iter().map(|said| fact(&said.item, &case)).collect();

    let mut reports: Vec<_> = readings.iter().filter(|reading| reading.member.kind <= Kind::TestReport).collect();
    reports.sort_by_key(|reading| reading.member.kind);
    let first = |field: fn(&Identity) -> &Option<String>| reports.iter().find_map(|it| field(&it.identity).clone());
    (filing.report_number, filing.date) = (first(|it| &it.report_number), first(|it| &it.date));
    (filing.lab, filing.model) = (first(|it| &it.lab), first(|it| &it.model));
    filing.documents =
        readings.into_iter().map(|it| super::Member { audit: it.exhibit.map(|it| it.audit), ..it.member }).collect();
    filing
}

fn audits(readings: &[Reading]) -> impl Iterator<Item = &Audit> {
    readings.iter().filter_map(|reading| Some(&reading.exhibit.as_ref()?.audit))
}

fn status(case: &Case<'_>) -> (Status, Option<String>) {
    let unseen = case.readings.iter().filter(|reading| reading.is_unseen || reading.member.failed).count();
    match audits(case.readings).next() {
        _ if !case.rows.is_empty() => (Status::Reviewed, None),
        _ if case.has(Kind::SarReport) => (
            Status::SarReport,
            Some("the exhibit is a SAR measurement report, which has no calculation to audit".to_owned()),
        ),
        Some(audit) => {
            let why = audit.reason.as_deref().unwrap_or("it gives no transmitter to compare");
            (Status::Unread, Some(format!("the exhibit could not be read: {why}")))
        }
        None if unseen > 0 => (
            Status::NoExhibit,
            Some(format!(
                "no exposure exhibit was found, but {unseen} of the documents had no text that could be read"
            )),
        ),
        None => (Status::NoExhibit, Some("the filing has no exposure exhibit".to_owned())),
    }
}

fn findings_of(audit: &Audit) -> impl Iterator<Item = Finding> {
    audit.findings.iter().cloned().map(|mut finding| {
        for location in finding.related.iter_mut().chain([&mut finding.location]) {
            location.file = Some(audit.path.clone());
        }
        finding
    })
}

/// A note within an exhibit is a remark on arithmetic that holds, so only what was left unread keeps this from a yes.
fn weigh_audits(readings: &[Reading], comparison: &mut Comparison) {
    for audit in audits(readings).filter(|audit| audit.status != outcome::Status::Audited || !audit.coverage.complete) {
        let unread = audit.coverage.unchecked.iter().find(|entry| entry.material == Some(true));
        let what = unread.map(|entry| format!("{} at {} was not verified", entry.text, entry.place));
        let why = audit.reason.clone().or(what).unwrap_or_default();
        comparison.missing.push(format!("the exhibit was not read in full: {why}"));
    }
    let checked: usize = audits(readings).map(|audit| audit.coverage.checked).sum();
    comparison.agreed = format!("{checked} figures were checked, and they hold");
}

fn question(topic: Topic, comparison: &Comparison) -> Question {
    let Comparison { findings, missing, agreed } = comparison;
    let (notes, mistakes): (Vec<_>, Vec<_>) = findings.iter().partition(|finding| finding.severity == Severity::Note);
    let doubts = notes.iter().filter(|_| topic != Topic::Arithmetic).map(|note| note.message.as_str());
    let open: Vec<_> = missing.iter().map(String::as_str).chain(doubts).collect();
    let (answer, reason) = match mistakes.iter().rev().max_by_key(|finding| finding.severity) {
        Some(gravest) if mistakes.len() > 1 => {
            (Answer::No, format!("{}; and {} more", gravest.message, mistakes.len() - 1))
        }
        Some(only) => (Answer::No, only.message.clone()),
        None if open.is_empty() => (Answer::Yes, agreed.clone()),
        None => (Answer::CouldNotTell, open.join("; ")),
    };
    Question { topic, answer, reason, complete: open.is_empty() }
}

fn fact(claim: &Claim, case: &Case<'_>) -> Fact {
    let Claim { quantity, value, least, reference, detector, .. } = *claim;
    // What a document says of no radio in particular is said of the device's only one.
    let radio = match &case.evaluated[..] {
        [only] if claim.radio == Default::default() && quantity != super::Quantity::Distance => &only.radio,
        _ => &claim.radio,
    };
    let (low_mhz, high_mhz) = radio.mhz.map(|range| (range.from, range.to)).unzip();
    let radio = (*radio != Default::default()).then(|| case.name(radio));
    Fact { quantity, value, least, radio, low_mhz, high_mhz, reference, detector, location: claim.location.clone() }
}
