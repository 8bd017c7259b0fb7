//! Puts the result of an audit together: its status, its evaluations and sums, and what was and was not checked.

use crate::build::{self, Model};
use crate::document::{Document, Gap, GapKind};
use crate::evaluate::antenna;
use crate::identity::Identity;
use crate::infer::{self, Standing};
use crate::ledger::Ledger;
use crate::outcome::{Audit, Evaluation, Status, Sum, Value};
use crate::read::section::{self, Section, Title};
use crate::rules::{Cue, Role, Rules};
use crate::units::Unit;
use crate::{check, read};

/// A result must agree by so many bits to show, on its own, that a document is an exposure calculation.
const BEYOND_CHANCE: i32 = 4;

pub fn audit(path: &str, document: &Document, rules: &Rules, wants_ledger: bool) -> Audit {
    let identity = Identity::of(document, rules);
    let sections = section::sections(document, rules);
    let reports = sections.iter().filter_map(|section| report(path, document, section, &identity, rules, wants_ledger));
    let mut audit = reports.reduce(Audit::joined).unwrap_or_else(|| Audit::new(path, Status::NotAnExhibit));
    let gap = |kind| document.gaps.iter().find(|gap| gap.kind == kind).map(|gap| gap.reason.clone());
    if let Some(reason) = gap(GapKind::Damage).or(gap(GapKind::Scan).filter(|_| audit.status != Status::Audited)) {
        (audit.status, audit.reason, audit.coverage.complete) = (Status::Unread, Some(reason), false);
    }
    let fcc_id = identity.fcc_id().map(str::to_owned);
    let Identity { report_number, date, lab, model, .. } = identity;
    Audit { fcc_id, report_number, date, lab, model, ..audit }
}

/// The audit of one report in a file, unless it is no exhibit.
fn report(
    path: &str,
    document: &Document,
    section: &Section<'_>,
    identity: &Identity,
    rules: &Rules,
    wants_ledger: bool,
) -> Option<Audit> {
    let transcript = read::read(section, rules);
    let reading = infer::infer(&transcript, rules);
    let model = build::build(&reading);
    if !is_exhibit(section, &model) {
        return None;
    }
    let gaps: Vec<&Gap> = document.gaps.iter().filter(|gap| section.has_page(gap.place.page)).collect();
    let ids: Vec<_> = identity.own_ids().filter(|id| section.holds_page(id.location.place.page)).collect();
    let ledger = Ledger::of(&model, &gaps);
    let reason = match () {
        () if model.evaluations.iter().any(|evaluation| evaluation.is_sure) => None,
        () if transcript.ids().any(|id| reading.role(id).is_exposure()) => {
            Some("results were found, but none could be recomputed from the figures that were read")
        }
        () if transcript.pictures.is_empty() => Some("no calculation could be read"),
        () => Some("no calculation could be read; it may be a picture"),
    };
    let mut coverage = ledger.coverage();
    coverage.complete &= reason.is_none();
    Some(Audit {
        reason: reason.map(str::to_owned),
        evaluations: model.evaluations.iter().map(|it| evaluation(&model, it)).collect(),
        sums: model.sums.iter().map(|it| sum(&model, it)).collect(),
        coverage,
        findings: check::findings(&model, &ids, &gaps),
        ledger: if wants_ledger { ledger.entries() } else { Vec::new() },
        device: model.device(),
        ..Audit::new(path, if reason.is_some() { Status::Unread } else { Status::Audited })
    })
}

/// Manuals, grants and datasheets mention exposure in passing. An exhibit works it out, or has it for its subject.
fn is_exhibit(section: &Section<'_>, model: &Model<'_>) -> bool {
    let (reading, cues) = (model.reading, model.reading.transcript.cues);
    let is_proof =
        |id| reading.judgement(id).standing == Standing::Holds && reading.judgement(id).score >= BEYOND_CHANCE;
    let is_worked_out = |it: &build::Evaluation<'_>| {
        it.inputs.chain.is_some() && reading.role(it.figure).is_exposure() && is_proof(it.figure)
    };
    let cites_method = cues.any(&[Cue::Kdb447498, Cue::FccExemption]) && cues.has(Cue::Exemption)
        || !reading.transcript.quoted.is_empty();
    let has_result = reading.transcript.ids().any(|id| {
        matches!(reading.role(id), Role::Density | Role::ExclusionValue | Role::Total)
            && (reading.role(id) != Role::Total || is_proof(id))
            && reading.choice(id).evidence >= 10
    });
    let has_power = reading.playing(Role::Power).any(|id| !reading.transcript.record_of(id).is_background);
    let is_evaluated = model
        .evaluations
        .iter()
        .any(|it| it.is_sure && (it.level.is_none() || it.limit.is_some() || section.title == Title::Cover));
    match section.title {
        _ if model.evaluations.iter().any(is_worked_out) => true,
        Title::Cover => {
            is_evaluated
                || cites_method
                || has_result
                || has_power
                || cues.has(Cue::Kdb447498)
                || !reading.transcript.pictures.is_empty()
        }
        Title::Inside => {
            cites_method || has_result || is_evaluated && cues.any(&[Cue::Kdb447498, Cue::Exemption, Cue::Density])
        }
        Title::None => {
            is_evaluated
                && (cites_method
                    || cues.has(Cue::Kdb447498)
                    || model.evaluations.iter().any(|it| it.limit.is_some_and(is_proof)))
                || has_result && (cites_method || cues.has(Cue::Density) && has_power)
        }
        Title::OtherKind => false,
    }
}

fn finite(value: f64) -> Option<f64> {
    value.is_finite().then(|| Value::tidy(value))
}

fn evaluation(model: &Model<'_>, evaluation: &build::Evaluation<'_>) -> Evaluation {
    let (reading, inputs, id) = (model.reading, &evaluation.inputs, evaluation.figure);
    let (source, verdict) = (inputs.source, evaluation.verdict.ok());
    // A power is compared in mW, whatever it is printed in.
    let is_power = matches!(reading.role(id), Role::Power | Role::Emission);
    let unit = if is_power { Unit::Milliwatt } else { reading.unit(id) };
    let value = |base: f64| unit.express(base).is_finite().then(|| Value::of(base, unit));
    let of_source = |value: f64| finite(value).filter(|_| inputs.chain.is_some());
    let has_distance = reading.role(id) != Role::SafeDistance
        && (inputs.distance.is_some() || evaluation.method.has_distance() && evaluation.level.is_none());
    let eirp = antenna::eirp(source.power / source.loss, source.gain);
    let is_radiated = inputs.gain.is_some() || inputs.chain.as_ref().is_some_and(|chain| chain.is_radiated());
    let unjudged = || reading.formula(id).filter(|_| !is_power).map(|derivation| derivation.value.nominal);
    Evaluation {
        method: evaluation.method.name().to_owned(),
        radio: evaluation.radio.name.clone(),
        frequency_mhz: inputs
            .mhz
            .and_then(|mhz| finite(if mhz.high > 1.05 * mhz.low { mhz.low } else { source.frequency.mhz() })),
        distance_mm: finite(source.distance.mm()).filter(|_| has_distance),
        power_mw: of_source(source.power.mw()),
        eirp_mw: of_source(eirp.mw()).filter(|_| is_radiated),
        gain_dbi: inputs.gain.and_then(|_| finite(source.gain.db())),
        duty_cycle: finite(source.duty_cycle).filter(|duty| *duty < 1.0),
        assessed_mw: inputs.assessed_mw.and_then(finite),
        stated: if is_power { inputs.assessed_mw.and_then(value) } else { value(reading.value(id)) },
        recomputed: verdict.map(|it| it.value).or_else(unjudged).and_then(value),
        limit: verdict.and_then(|it| value(it.limit.value)),
        ratio: verdict.and_then(|it| finite(it.ratio)),
        passes: verdict.map(|it| it.passes),
        location: reading[id].span.location(),
    }
}

fn sum(model: &Model<'_>, sum: &build::Sum) -> Sum {
    let unit = sum.total.map_or(Unit::Numeric, |total| model.reading.unit(total));
    let name = |term: &build::Term| {
        let own = || model.reading.transcript.radios_of(term.figure).first()?.name.clone();
        term.evaluation.and_then(|index| model.evaluations[index].radio.name.clone()).or_else(own)
    };
    Sum {
        regulator: sum.regulator.name().to_owned(),
        radios: sum.terms.iter().filter_map(name).collect(),
        stated: sum.total.map(|total| Value::of(model.reading.value(total), unit)),
        recomputed: Value::of(finite(sum.value()).unwrap_or(f64::MAX), unit),
        limit: Value::of(sum.bound, unit),
        ratio: finite(sum.ratio()).unwrap_or(f64::MAX),
        passes: sum.passes(),
        location: sum.span.location(),
    }
}

impl Audit {
    /// The audit of a file that holds this report and another.
    fn joined(mut self, other: Self) -> Self {
        let offset = self.device.transmitters.len();
        let shifted = |mut group: crate::device::Group| {
            group.members.iter_mut().for_each(|member| *member += offset);
            group
        };
        self.device.groups.extend(other.device.groups.into_iter().map(shifted));
        self.device.transmitters.extend(other.device.transmitters);
        self.evaluations.extend(other.evaluations);
        self.sums.extend(other.sums);
        self.findings.extend(other.findings);
        self.ledger.extend(other.ledger);
        self.coverage.checked += other.coverage.checked;
        self.coverage.unchecked.extend(other.coverage.unchecked);
        // A cover letter about exposure is no gap in the report behind it, but an unread result is.
        self.coverage.complete = self.coverage.unchecked.iter().all(|entry| entry.material != Some(true));
        if other.status == Status::Audited {
            (self.status, self.reason) = (other.status, None);
        }
        self.coverage.complete &= self.status == Status::Audited;
        self
    }
}
