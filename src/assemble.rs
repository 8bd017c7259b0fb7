//! Puts the result of an audit together: its status, its evaluations, and what was and was not checked.

use std::collections::BTreeSet;

use crate::device::{Device, FigureId, Origin, Role};
use crate::document::{Block, Document, Gap, GapKind};

use crate::outcome::{Audit, Coverage, Evaluation, Finding, Location, Status, Value};
use crate::rules::Cue;
use crate::trace::{Conclusion, Formula, Step, Trace};
use crate::units::{Dimension, Unit};

pub fn audit(path: &str, document: &Document, section: &[&Block], trace: &Trace<'_>, findings: Vec<Finding>) -> Audit {
    let device = trace.device;
    let (status, reason) = status(document, section, trace);
    let audit = Audit { reason, fcc_id: device.fcc_id.clone(), ..Audit::new(path, status) };
    if status == Status::NotAnExhibit {
        return audit;
    }
    let evaluations = trace.conclusions.iter().map(|conclusion| evaluation(device, conclusion)).collect();
    Audit { evaluations, coverage: coverage(document, trace), findings, ..audit }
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
    let unchecked =
        figures.into_iter().filter(|id| !checked.contains(id)).map(|id| device[id].span.labelled(device[id].name()));
    let unseen = |gap: &Gap| Location {
        place: gap.place.clone(),
        text: "(a page that was not read)".to_owned(),
        ..Location::default()
    };
    Coverage { checked: checked.len(), unchecked: unchecked.chain(document.gaps.iter().map(unseen)).collect() }
}
