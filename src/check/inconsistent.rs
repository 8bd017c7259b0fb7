//! The `inconsistent` rule.

use super::{Case, Rule};
use crate::annotated::{Affinity, Figure, FigureId, Origin, Radio, Record, Role};
use crate::outcome::{Effect, Finding, Severity};
use crate::rules::Cue;
use crate::trace::{Conclusion, Formula};
use crate::units::Interval;

pub const RULE: Rule = Rule {
    name: "inconsistent",
    summary: "One quantity of one radio is stated differently in two places",
    manual: "A power, gain, frequency or result that the report states twice must be the same both times. The rule \
        also finds headings that are swapped over their columns, a greatest result that is not the greatest, \
             and advice to users that allows a shorter distance than was evaluated or solved for.",
    example: "The conducted power is 2.30 dBm in the text and 3.90 dBm in the table.",
    reference: None,
    check,
};

fn check(case: &Case<'_>) -> Vec<Finding> {
    let conclusions = || case.firm_conclusions();
    let mut findings =
        case.miscalculations(&[Formula::Restatement], |step| format!("the text's {}", case.source_of(step)));
    findings.extend(conclusions().filter(|it| !it.record.is_guessed).find_map(|it| swapped_headings(case, it.record)));
    findings.extend(super::once_per_table(conclusions().filter_map(|it| Some((it, gain_in_power(case, it)?)))));
    findings.extend(super::once_per_table(conclusions().filter_map(|it| Some((it, other_gain(case, it)?)))));
    let prose = || case.device.records.iter().filter(|record| record.table.is_none() && !case.is_evaluated(record));
    findings.extend(prose().filter_map(|record| other_frequency(case, record)));
    findings.extend(prose().filter_map(|record| other_result(case, record)));
    findings.extend(prose().filter_map(|record| lesser_result(case, record)));
    findings.extend(nearer_advice(case));
    findings.extend(foreign_frequency(case));
    findings
}

/// The column headed as the limit holds the results, and the other way round.
fn swapped_headings(case: &Case<'_>, record: &Record) -> Option<Finding> {
    let confirmed = |role| {
        case.device
            .playing(role, &record.figures)
            .filter(|id| case.step_of(*id).is_some_and(|step| step.holds()))
            .map(|id| &case.device[id])
    };
    let result = confirmed(Role::Exposure).find(|figure| figure.says(Cue::Limit))?;
    let limit = confirmed(Role::Limit).find(|figure| !figure.cues.any(&[Cue::Limit, Cue::Threshold, Cue::Allowed]))?;
    let message = format!("the headings are swapped: {result} is the result and {limit} its limit");
    let finding = Finding::warning(result.heading.as_ref()?, message).with("other heading", limit.heading.as_ref()?);
    Some(finding.with("result", &result.span).with("limit", &limit.span))
}

/// A power that is the radio's conducted power plus its gain, and then gets the gain again.
fn gain_in_power(case: &Case<'_>, conclusion: &Conclusion<'_>) -> Option<Finding> {
    let power = conclusion.power.as_ref()?;
    let gain =
        power.factors().iter().find(|factor| factor.kind == Cue::Gain && factor.input.value.nominal > 1.1)?.input;
    let root = &case.device[power.root.0];
    let is_without_gain = |other: &&Figure| {
        (other.as_input() * gain.value).widened(0.01).meets(root.as_input()) && other.number.digits >= 2
    };
    // Among many modes at one frequency, some would fit by chance.
    let is_sole = case.same_radio(conclusion).nth(2).is_none();
    let others = case
        .same_radio(conclusion)
        .filter(|other| is_sole && other.method != conclusion.method)
        .filter_map(|other| other.power.as_ref());
    let conducted = others
        .filter(|other| !other.has(Cue::Tolerance))
        .map(|other| &case.device[other.root.0])
        .find(is_without_gain)?;
    let message = format!("the power is {root} here, but {conducted} elsewhere");
    let mut finding = Finding::warning(&root.span, message)
        .with("power", &conducted.span)
        .because("this figure already holds the antenna gain, which is then applied twice");
    finding.related.extend(gain.figure.map(|id| case.related(id)));
    Some(case.concluded(Finding { effect: Some(Effect::Overstates), ..finding }, conclusion))
}

/// The gain in a row is none of those that the report gives for that radio.
fn other_gain(case: &Case<'_>, conclusion: &Conclusion<'_>) -> Option<Finding> {
    let (device, record) = (case.device, conclusion.record);
    let own: Vec<_> = device.playing(Role::Gain, &record.figures).collect();
    let used = *own
        .first()
        .filter(|_| record.table.is_some() && conclusion.power.as_ref().is_some_and(|it| it.has(Cue::Gain)))?;
    let is_declared = |id: &FigureId| {
        (device[*id].origin == Origin::Prose
            || matches!(device[*id].origin, Origin::Column { table, .. } if Some(table) != record.table))
            && device[*id].unit.is_decibel()
    };
    let declared: Vec<_> = device.playing(Role::Gain, &record.context).filter(is_declared).collect();
    let best = declared.iter().map(|id| device[*id].radio.affinity(&record.radio)).max()?;
    let declared: Vec<_> = declared
        .into_iter()
        .filter(|id| device[*id].radio.affinity(&record.radio) == best || best == Affinity::Open)
        .collect();
    let agrees =
        |id: &FigureId| own.iter().any(|own| device[*own].as_result().widened(0.012).meets(device[*id].as_input()));
    let is_combined = own.iter().chain(&declared).any(|id| device[*id].cues.any(&[Cue::Directional, Cue::Total]))
        || device.cues.any(&[Cue::Loss, Cue::Antennas])
        || device.mentions(Cue::Directional) && device[used].base() > device[declared[0]].base();
    let is_used_elsewhere = |id: FigureId| {
        best == Affinity::Open
            && case
                .trace
                .conclusions
                .iter()
                .flat_map(|it| device.playing(Role::Gain, &it.record.figures))
                .any(|other| device[other].base() == device[id].base())
    };
    let [stated] = declared[..] else { return None };
    if agrees(&stated)
        || is_combined
        || is_used_elsewhere(stated)
        || own.iter().any(|id| case.step_of(*id).is_some_and(|step| step.is_mistake()))
    {
        return None;
    }
    let finding = Finding::warning(
        &device[used].span,
        format!("the gain is {} here, but {} elsewhere", device[used], device[stated]),
    );
    // A higher gain than the antenna has is a cautious substitution.
    let (severity, effect) = if device[used].base() < device[stated].base() {
        (Severity::Warning, Effect::Understates)
    } else {
        (Severity::Note, Effect::Overstates)
    };
    Some(Finding { severity, effect: Some(effect), ..finding.with("gain", &device[stated].span) })
}

/// The text gives a power at one frequency, and a table evaluates that very power at another.
fn other_frequency(case: &Case<'_>, record: &Record) -> Option<Finding> {
    let device = case.device;
    let [frequency] = device.playing(Role::Frequency, &record.figures).collect::<Vec<_>>()[..] else { return None };
    let stated = &device[frequency];
    let is_near = |it: &Conclusion<'_>, share: f64| {
        it.frequency.is_none_or(|at| at.value.meets(stated.as_input().widened(share)))
    };
    let is_its_power = |figure: &Figure| {
        device
            .playing(Role::Power, &record.figures)
            .any(|id| device[id].base() == figure.base() && !figure.number.is_whole())
    };
    let has_its_power = |it: &&Conclusion<'_>| {
        it.record.table.is_some() && it.power.as_ref().is_some_and(|power| is_its_power(&device[power.root.0]))
    };
    let other = case.trace.conclusions.iter().filter(|it| is_near(it, 0.3)).find(has_its_power)?.frequency?.figure?;
    let message = format!("this power is given for {stated}, but evaluated at {}", device[other]);
    (!case.trace.conclusions.iter().any(|it| is_near(it, 0.04)))
        .then(|| Finding::warning(&stated.span, message).with("frequency", &device[other].span))
}

/// A conclusion that compares a result which the report has nowhere arrived at.
fn other_result(case: &Case<'_>, record: &Record) -> Option<Finding> {
    let device = case.device;
    let id =
        record.figures.iter().copied().find(|id| matches!(device[*id].role, Role::Exposure | Role::ExclusionValue))?;
    let quoted = &device[id];
    let results: Vec<_> =
        case.trace.conclusions.iter().filter(|it| it.figure < id && device[it.figure].role == quoted.role).collect();
    let greatest = results.iter().map(|it| &device[it.figure]).max_by(|a, b| a.base().total_cmp(&b.base()))?;
    let all: Interval = results.iter().map(|it| device[it.figure].as_input()).sum();
    let may_be_sum = results.len() > 1 && quoted.base() > greatest.base() && !quoted.as_result().exceeds(all);
    let is_compared = device.playing(Role::Limit, &record.figures).any(|limit| limit > id) || quoted.says(Cue::Maximum);
    let is_unexplained =
        case.step_of(id).is_none_or(|step| !step.holds() && !step.is_mistake()) && quoted.origin == Origin::Prose;
    let is_known =
        results.iter().any(|it| it.recomputed.is_none_or(|value| quoted.as_result().meets(Interval::exact(value))));
    let message = format!("the conclusion quotes {quoted}, but the greatest result is {greatest}");
    let finding = Finding::warning(&quoted.span, message)
        .with("result", &greatest.span)
        .because("a figure was left over from another report");
    (is_compared && is_unexplained && !may_be_sum && !is_known && quoted.dimension() == greatest.dimension())
        .then_some(finding)
}

/// A conclusion that calls a result the greatest, though the table above it has a greater one.
fn lesser_result(case: &Case<'_>, record: &Record) -> Option<Finding> {
    let device = case.device;
    let id = device
        .playing(Role::ExclusionValue, &record.figures)
        .find(|id| device[*id].says(Cue::Maximum) && !device[*id].radio.is_known())?;
    let earlier =
        || case.firm_conclusions().filter(|it| it.figure < id && device[it.figure].role == Role::ExclusionValue);
    let table = earlier().last()?.record.table?;
    let results = || earlier().filter(|it| it.record.table == Some(table)).map(|it| &device[it.figure]);
    let (quoted, greatest) = (&device[id], results().max_by(|a, b| a.base().total_cmp(&b.base()))?);
    let message = format!("the conclusion calls {quoted} the greatest result, but that is {greatest}");
    let finding = Finding::warning(&quoted.span, message).with("result", &greatest.span);
    let is_lesser = results().any(|it| it.base() == quoted.base()) && greatest.as_input().exceeds(quoted.as_result());
    is_lesser.then_some(Finding { effect: Some(Effect::Understates), ..finding })
}

/// The user is told to keep a distance, but every evaluation is made from further away.
fn nearer_advice(case: &Case<'_>) -> Option<Finding> {
    let device = case.device;
    let is_advice = |figure: &&Figure| {
        figure.role == Role::Distance
            && figure.origin == Origin::Prose
            && figure.says(Cue::Advice)
            && figure.base() >= 200.0
    };
    let by_value = |a: &&Figure, b: &&Figure| a.base().total_cmp(&b.base());
    let advised = device.figures.iter().filter(is_advice).max_by(by_value)?;
    let used = |it: &Conclusion<'_>| {
        let step = case.step_of(it.figure)?;
        match step.way.formula {
            Formula::Density | Formula::Field => Some(&device[step.way.distance?.figure?]),
            Formula::SafeDistance if step.holds() => Some(&device[it.figure]),
            _ => None,
        }
    };
    let distances: Vec<_> = case.trace.conclusions.iter().map(used).collect::<Option<_>>()?;
    let nearest = distances.into_iter().min_by(by_value)?;
    let (fact, severity) = match nearest.role {
        Role::SafeDistance => ("the limit is met only from", Severity::Error),
        _ => ("exposure is evaluated at", Severity::Warning),
    };
    let message = format!("the user is told to keep {advised}, but {fact} {nearest}");
    let finding = Finding::warning(&advised.span, message).with("distance", &nearest.span);
    (nearest.base() > 1.03 * advised.base()).then_some(Finding {
        severity,
        effect: Some(Effect::Understates),
        ..finding
    })
}

/// The one formula of a report takes a frequency far from the one that its text gives.
fn foreign_frequency(case: &Case<'_>) -> Option<Finding> {
    let device = case.device;
    let [conclusion] = &case.trace.conclusions[..] else { return None };
    let used = &device[conclusion.frequency?.figure?];
    let is_stated =
        |it: &&Figure| it.role == Role::Frequency && it.origin != Origin::Operand && it.origin != Origin::Aside;
    let stated = || device.figures.iter().filter(is_stated);
    let declared = stated().find(|it| it.says(Cue::Frequency))?;
    let is_known =
        stated().any(|it| it.as_input().widened(0.15).meets(used.as_input())) || device.cues.meets(Radio::TECHNOLOGIES);
    let finding = Finding::warning(&used.span, format!("the formula takes {used}, but the device works at {declared}"));
    let finding = finding.with("frequency", &declared.span).because("a figure was left over from another report");
    (used.origin == Origin::Operand && conclusion.formula == Some(Formula::ExclusionValue) && !is_known)
        .then_some(finding)
}
