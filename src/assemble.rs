//! Puts the result of an audit together: its status, its evaluations, and what was and was not checked.

use std::collections::BTreeSet;

use crate::annotated::{Device, FigureId, Origin, Role};
use crate::document::{Block, Document, Gap, GapKind};

use crate::outcome::{Audit, Coverage, Evaluation, Finding, Location, Status, Value};
use crate::rules::Cue;
use crate::trace::{Conclusion, Formula, Step, Trace};
use crate::units::{Dimension, Unit};

pub fn audit(
    path: &str,
    document: &Document,
    section: &[&Block],
    trace: &Trace<'_>,
    findings: Vec<Finding>,
    wants_ledger: bool,
) -> Audit {
    let device = trace.device;
    let (status, reason) = status(document, section, trace);
    let audit = Audit { reason, fcc_id: device.fcc_id.clone(), ..Audit::new(path, status) };
    if status == Status::NotAnExhibit {
        return audit;
    }
    let evaluations = trace.conclusions.iter().map(|conclusion| evaluation(device, conclusion)).collect();
    let mut audit = Audit { evaluations, coverage: coverage(document, trace), findings, ..audit };
    audit.device.transmitters =
        audit.evaluations.iter().zip(&trace.conclusions).filter_map(|(it, of)| transmitter(it, of)).collect();
    audit.ledger = if wants_ledger { ledger(trace, &audit) } else { Vec::new() };
    audit
}

fn transmitter(evaluation: &Evaluation, conclusion: &Conclusion<'_>) -> Option<crate::device::Transmitter> {
    use crate::device::{Mode, PowerKind, Radio, Stated, Transmitter};
    use crate::units::{Distance, Frequency, Gain, Power};
    fn stated<Q>(value: Q, location: &Location) -> Stated<Q> {
        Stated { value, sources: vec![location.clone()] }
    }
    let (location, mhz) = (&evaluation.location, evaluation.frequency_mhz?);
    let power = Power::from_mw(evaluation.power_mw.or(evaluation.eirp_mw)?);
    let gain = evaluation.eirp_mw.zip(evaluation.power_mw).map(|(eirp, mw)| Gain::from_numeric(eirp / mw));
    let distance = evaluation.distance_mm.map(Distance::from_mm);
    let source = crate::evaluate::Source {
        frequency: Frequency::from_mhz(mhz),
        distance: distance.unwrap_or(Distance::from_cm(20.0)),
        power,
        duty_cycle: 1.0,
        gain: gain.unwrap_or(Gain::from_db(0.0)),
        loss: Gain::from_db(0.0),
        tier: Default::default(),
        part: Default::default(),
        is_implant: false,
        reflection: None,
        rss102: crate::evaluate::rss102::Issue::Six,
    };
    let kind = if evaluation.power_mw.is_some() { PowerKind::Conducted } else { PowerKind::Eirp };
    let mode = Mode {
        method: conclusion.method,
        source,
        frequency: Some(stated(source.frequency, location)),
        power: Some((kind, stated(power, location))),
        gain: gain.map(|gain| stated(gain, location)),
        distance: distance.map(|distance| stated(distance, location)),
        location: location.clone(),
    };
    let radio = Radio {
        name: evaluation.radio.clone(),
        technology: None,
        band: None,
        mhz: Some(crate::rules::Range { from: mhz, to: mhz }),
    };
    Some(Transmitter { radio, location: location.clone(), powers: Vec::new(), antennas: Vec::new(), modes: vec![mode] })
}

fn ledger(trace: &Trace<'_>, audit: &Audit) -> Vec<crate::outcome::LedgerEntry> {
    use crate::outcome::{Fate, LedgerEntry};
    let (device, checked) = (trace.device, trace.checked());
    let entry = |id: FigureId| {
        let location = device[id].span.location();
        let finding = audit.findings.iter().find(|finding| finding.location == location);
        let (fate, reason) = match (finding, checked.contains(&id), trace.steps.iter().any(|step| step.figure == id)) {
            (Some(_), ..) => (Fate::Wrong, "it does not follow from its inputs"),
            (_, true, true) => (Fate::Verified, "it follows from its inputs"),
            (_, true, false) => (Fate::Input, "a calculation starts from it"),
            _ => (Fate::Unread, "it took part in no check"),
        };
        LedgerEntry {
            fate,
            role: Some(device[id].name().to_owned()),
            radio: None,
            reason: reason.to_owned(),
            material: fate == Fate::Unread && device[id].role.is_result(),
            location,
            inputs: finding.map(|finding| finding.related.clone()).unwrap_or_default(),
            arithmetic: finding.and_then(|finding| finding.arithmetic.clone()),
            clause: finding.and_then(|finding| finding.clause.clone()),
        }
    };
    device.ids().map(entry).collect()
}

fn status(document: &Document, section: &[&Block], trace: &Trace<'_>) -> (Status, Option<String>) {
    let gap = |kind| document.gaps.iter().find(|gap| gap.kind == kind).map(|gap| gap.reason.clone());
    let unread = |reason: &str| (Status::Unread, Some(reason.to_owned()));
    let device = trace.device;
    let has_lost_glyph = |conclusion: &Conclusion<'_>| {
        conclusion.record.figures.iter().any(|id| device[*id].span.is_beside_lost_glyph())
    };
    let is_calculation = is_exhibit(device) || trace.steps.iter().any(|step| shows_calculation(device, step));
    if let Some(damage) = gap(GapKind::Damage) {
        unread(&damage)
    } else if is_calculation && trace.conclusions.iter().any(has_lost_glyph) {
        unread("a calculation holds glyphs that map to no character, so its figures cannot be trusted")
    } else if is_calculation && trace.conclusions.iter().any(|conclusion| conclusion.recomputed.is_some()) {
        (Status::Audited, None)
    } else if is_calculation && !trace.conclusions.is_empty() {
        unread("results were found, but none could be recomputed from the figures that were read")
    } else if let Some(scan) = gap(GapKind::Scan) {
        unread(&scan)
    } else if !is_exhibit(device) {
        (Status::NotAnExhibit, None)
    } else if section.iter().any(|block| matches!(block, Block::Picture(_))) {
        unread("no calculation could be read; it may be a picture")
    } else {
        unread("no calculation could be read")
    }
}

/// Manuals and grants mention exposure in passing. An exhibit has it in its title, or quotes the rules of a calculation.
fn is_exhibit(device: &Device) -> bool {
    let cites_method =
        device.cues.all(&[Cue::Exposure, Cue::Exemption]) && device.cues.any(&[Cue::Kdb447498, Cue::FccExemption]);
    let quotes_limits = !device.quoted_levels.is_empty() || device.quoted_grids.iter().any(|grid| !grid.is_empty());
    (device.is_titled || cites_method || quotes_limits) && !device.mentions(Cue::SarMeasurement)
}

/// Whether a step is an exposure calculation by more than chance.
fn shows_calculation(device: &Device, step: &Step<'_>) -> bool {
    let figure = &device[step.figure];
    let is_compared =
        step.way.formula == Formula::Threshold && step.record.is_some_and(|it| device.has(Role::Power, it));
    let is_derived = figure.role.is_result()
        && step.way.power.is_some()
        && step.way.formula != Formula::Allowance
        && figure.number.digits >= 2
        && (figure.role != Role::AllowedGain || step.record.is_some_and(|it| device.has(Role::Power, it)));
    let is_cited = device.cues.any(&[Cue::Fcc, Cue::Ised, Cue::Eu]) && device.mentions(Cue::Density);
    step.holds() && (is_derived || is_compared && device.cues.any(&[Cue::Exemption, Cue::Threshold, Cue::LowPower]))
        || is_derived && is_cited && step.is_mistake() && figure.number.digits >= 3
}

fn evaluation(device: &Device, conclusion: &Conclusion<'_>) -> Evaluation {
    let figure = &device[conclusion.figure];
    // A power is compared in mW, whatever it is printed in.
    let unit = if figure.dimension() == Dimension::Power || figure.role == Role::Emission {
        Unit::Milliwatt
    } else {
        figure.unit
    };
    let assessed_mw = conclusion.power.as_ref().map(|power| power.value.nominal);
    let stated = assessed_mw.filter(|_| conclusion.formula == Some(Formula::Threshold)).unwrap_or(figure.base());
    let finite = |value: Option<f64>| value.filter(|value| value.is_finite()).map(Value::tidy);
    Evaluation {
        method: conclusion.method.name().to_owned(),
        radio: conclusion.record.radio.name.as_deref().map(str::to_owned),
        frequency_mhz: finite(conclusion.frequency.map(|frequency| frequency.value.nominal)),
        distance_mm: finite(conclusion.distance.map(|distance| distance.value.nominal)),
        power_mw: finite(conclusion.conducted_mw),
        eirp_mw: finite(conclusion.eirp_mw),
        gain_dbi: finite(conclusion.eirp_mw.zip(conclusion.conducted_mw).map(|(eirp, mw)| 10.0 * (eirp / mw).log10())),
        duty_cycle: None,
        assessed_mw: finite(assessed_mw),
        stated: finite(Some(unit.express(stated))).map(|_| Value::of(stated, unit)),
        recomputed: conclusion
            .recomputed
            .filter(|value| unit.express(*value).is_finite())
            .map(|value| Value::of(value, unit)),
        limit: finite(conclusion.limit).map(|value| Value::of(value, unit)),
        ratio: finite(conclusion.share),
        passes: conclusion.share.map(|_| !conclusion.fails()),
        location: figure.span.location(),
    }
}

fn coverage(document: &Document, trace: &Trace<'_>) -> Coverage {
    let device = trace.device;
    let checked = trace.checked();
    let in_evaluations = trace.conclusions.iter().flat_map(|conclusion| &conclusion.record.figures).copied();
    let in_sums = device.sums.iter().flat_map(|sum| std::iter::once(sum.total).chain(sum.bound));
    let results = device.ids().filter(|id| device[*id].role.is_result() && device[*id].origin != Origin::Aside);
    let in_steps = trace.steps.iter().map(|step| step.figure).filter(|id| device[*id].role != Role::Limit);
    let figures: BTreeSet<FigureId> = in_evaluations.chain(in_sums).chain(results).chain(in_steps).collect();
    let unchecked = figures.into_iter().filter(|id| !checked.contains(id)).map(|id| Location {
        reason: Some("it took part in no check".to_owned()),
        material: Some(device[id].role.is_result()),
        ..device[id].span.labelled(device[id].name())
    });
    let unseen = |gap: &Gap| Location {
        place: gap.place.clone(),
        text: "(a page that was not read)".to_owned(),
        reason: Some(gap.reason.clone()),
        material: Some(!matches!(gap.kind, GapKind::Skipped | GapKind::Hidden)),
        ..Location::default()
    };
    let unchecked: Vec<_> = unchecked.chain(document.gaps.iter().map(unseen)).collect();
    Coverage { checked: checked.len(), complete: unchecked.iter().all(|it| it.material != Some(true)), unchecked }
}
