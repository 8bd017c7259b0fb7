//! The `inconsistent` rule.

use super::{Case, Rule};
use crate::build::Evaluation;
use crate::device::{Affinity, Radio};
use crate::document::GapKind;
use crate::infer::{Standing, wording};
use crate::outcome::{Effect, Finding, Location, Severity};
use crate::read::FigureId;
use crate::rules::{Cue, Regulator, Role};
use crate::units::Distance;

pub const RULE: Rule = Rule {
    name: "inconsistent",
    summary: "One quantity of one radio is stated differently in two places",
    manual: "A power, gain, frequency or result that the report states twice must be the same both times. The rule \
        also finds headings that are swapped over their columns, a greatest result that is not the greatest, \
             and advice to users that allows a shorter distance than was evaluated or solved for.",
    example: "The conducted power is 2.30 dBm in the text and 3.90 dBm in the table.",
    reference: None,
};

const SWAPPED: &str = "the headings of the results and of the limits are swapped";
/// Two powers or frequencies are the same within this factor.
const SAME: f64 = 1.05;
/// So many evaluations are compared with each other.
const MOST_COMPARED: usize = 300;

pub fn check(case: &Case<'_>) -> Vec<Finding> {
    let others = case
        .evaluations()
        .take(MOST_COMPARED)
        .flat_map(|(index, it)| [other_power(case, index, it), other_frequency(case, it)])
        .flatten();
    let hidden = case.gaps.iter().filter(|gap| gap.kind == GapKind::Hidden).take(3).map(|gap| {
        let location =
            Location { place: gap.place.clone(), text: "(hidden content)".to_owned(), ..Location::default() };
        Finding::new(RULE.name, Severity::Note, location, &gap.reason)
    });
    let singles = [swapped_headings(case), closer_than_evaluated(case), not_the_greatest(case)];
    singles.into_iter().flatten().chain(case.once_per_table(others)).chain(hidden).collect()
}

/// The arithmetic puts the results under the heading of the limit, and the limits under theirs.
fn swapped_headings(case: &Case<'_>) -> Option<Finding> {
    let reading = case.reading;
    let is_swapped = |(_, it): &(usize, &Evaluation<'_>)| {
        let is_called_limit = |id: FigureId| reading[id].has(Cue::Limit);
        reading.role(it.figure).is_exposure()
            && reading.role(it.figure) < Role::SafeDistance
            && it.is_sure
            && is_called_limit(it.figure)
            && it.limit.is_some_and(|limit| {
                !is_called_limit(limit)
                    && reading[limit].heading.is_some()
                    && reading[limit].label.cues.any(&[Cue::Field, Cue::Density, Cue::Outcome])
                    && !reading[limit].label.cues.any(&[Cue::Threshold, Cue::Bound, Cue::Sar])
            })
    };
    let (_, evaluation) = case.evaluations().find(is_swapped)?;
    let (results, limits) =
        (reading[evaluation.figure].heading.as_ref()?, reading[evaluation.limit?].heading.as_ref()?);
    let finding = Finding::warning(&RULE, results, SWAPPED);
    Some(finding.with("over the limits", limits).with("result", &reading[evaluation.figure].span))
}

/// The conclusion, or the advice to users, allows a shorter distance than was evaluated or solved for.
fn closer_than_evaluated(case: &Case<'_>) -> Option<Finding> {
    let reading = case.reading;
    let last = case.model.evaluations.last()?.figure;
    let is_advice = |id: &FigureId| {
        let (label, is_after) = (reading[*id].label, *id > last);
        let is_said = label.around.has(Cue::Advice) || is_after && label.around.any(&[Cue::Pass, Cue::Minimum]);
        is_said
            && !label.around.has(Cue::Greater)
            && reading[*id].column.is_none()
            && !reading[*id].has(Cue::Bound)
            && reading[*id].unit.is_some()
            && reading.choice(*id).evidence >= 6
            && !case.transcript.record_of(*id).is_background
    };
    let advice: Vec<FigureId> = reading.playing(Role::Distance).filter(is_advice).collect();
    let shortfall = |(index, it): (usize, &Evaluation<'_>)| {
        let is_own = |id: &&FigureId| {
            // Advice that names no radio is for all, whichever was worked out last.
            let is_for_all = !crate::read::names_technology(reading[**id].label.around) && *id > &last;
            is_for_all
                || Radio::affinity_among(case.transcript.radios_of(**id), std::slice::from_ref(&it.radio))
                    != Affinity::Other
        };
        let is_solved = reading.role(it.figure) == Role::SafeDistance;
        let needed = if is_solved { reading.as_result(it.figure).low } else { it.inputs.source.distance.mm() };
        let kept = *advice.iter().filter(is_own).max_by(|a, b| reading.value(**a).total_cmp(&reading.value(**b)))?;
        let is_short = reading.value(kept) < needed / 1.01
            && reading.value(kept) >= 100.0
            && it.level.is_none()
            && it.is_sure
            && it.method.has_distance();
        let there = it.assess(
            case.rules,
            &crate::evaluate::Source { distance: Distance::from_mm(reading.value(kept)), ..it.inputs.source },
        );
        is_short.then_some((index, kept, needed, there.ok()?.ratio()))
    };
    let (index, kept, needed, ratio) = case.evaluations().filter_map(shortfall).max_by(|a, b| a.3.total_cmp(&b.3))?;
    let evaluation = &case.model.evaluations[index];
    let needed = Distance::from_mm(if reading.role(evaluation.figure) == Role::SafeDistance {
        reading.value(evaluation.figure)
    } else {
        needed
    });
    let message = format!(
        "the report allows {}, but its calculation holds only from {}",
        wording::printed(reading, kept),
        needed.rounded()
    );
    let finding = Finding::warning(&RULE, &reading[kept].span, message)
        .with("evaluated", &reading[evaluation.inputs.distance.unwrap_or(evaluation.figure)].span);
    Some(case.concluded_at(
        Finding { effect: Some(Effect::Understates), ..finding },
        index,
        ratio / evaluation.ratio()?,
    ))
}

/// A result that is quoted as the greatest, and is another row's.
fn not_the_greatest(case: &Case<'_>) -> Option<Finding> {
    let reading = case.reading;
    let quoted = [Role::Density, Role::ExclusionValue].into_iter().flat_map(|role| reading.playing(role));
    quoted
        .filter(|id| {
            reading[*id].has(Cue::Maximum)
                && reading[*id].column.is_none()
                && reading.judgement(*id).standing == Standing::Holds
        })
        .find_map(|id| {
            let source = reading.derivation(id)?.restated()?;
            let is_rival = |other: &FigureId| {
                let is_own = Radio::affinity_among(case.transcript.radios_of(id), case.transcript.radios_of(*other))
                    != Affinity::Other;
                reading[*other].column.is_some() && reading[*other].column == reading[source].column && is_own
            };
            let greatest = reading
                .playing(reading.role(id))
                .filter(is_rival)
                .max_by(|a, b| reading.value(*a).total_cmp(&reading.value(*b)))?;
            let ratio =
                |of: FigureId| case.worst_resting_on(of).and_then(|index| case.model.evaluations[index].ratio());
            let is_quoted_too = reading
                .playing(reading.role(id))
                .any(|it| reading[it].column.is_none() && reading.as_result(it).meets(reading.as_result(greatest)));
            let is_less = reading.as_result(greatest).exceeds(reading.as_result(id))
                && ratio(greatest) > ratio(source)
                && !is_quoted_too;
            let message = format!(
                "{} is quoted as the greatest result, but that is {}",
                wording::printed(reading, id),
                wording::printed(reading, greatest)
            );
            is_less
                .then(|| Finding::warning(&RULE, &reading[id].span, message).with("greatest", &reading[greatest].span))
        })
}

/// The only earlier evaluation of the same channel by another method, if this too is the only one by its own.
fn counterpart<'c>(case: &Case<'c>, evaluation: &Evaluation<'_>) -> Option<&'c Evaluation<'c>> {
    let is_same_channel = |it: &Evaluation<'_>| {
        it.inputs.mhz.is_some()
            && it.inputs.mhz == evaluation.inputs.mhz
            && it.radio.is_like(&evaluation.radio)
            && it.is_sure
    };
    match case.evaluations().take(MOST_COMPARED).map(|(_, it)| it).filter(|it| is_same_channel(it)).collect::<Vec<_>>()
        [..]
    {
        [earlier, later]
            if std::ptr::eq(later, evaluation)
                && earlier.method != later.method
                && (earlier.method.regulator() == Regulator::Eu) == (later.method.regulator() == Regulator::Eu) =>
        {
            Some(earlier)
        }
        _ => None,
    }
}

/// One channel is evaluated by two methods, from two different powers.
fn other_power(case: &Case<'_>, index: usize, evaluation: &Evaluation<'_>) -> Option<(FigureId, Finding)> {
    let (reading, earlier) = (case.reading, counterpart(case, evaluation)?);
    let (own, other) = (evaluation.inputs.chain.as_ref()?, earlier.inputs.chain.as_ref()?);
    let kind = |chain: &crate::infer::PowerChain| {
        (reading[chain.root].label.cues & Cue::POWER_KINDS.without(Cue::Maximum), reading.role(chain.root))
    };
    let factor = other.root_mw / own.root_mw;
    let is_same_source = (1.0 / SAME..SAME).contains(&(earlier.inputs.source.power / evaluation.inputs.source.power));
    if kind(own) != kind(other) || (1.0 / SAME..SAME).contains(&factor) || is_same_source {
        return None;
    }
    let message = format!(
        "the power at {} is {} here, but {} before",
        evaluation.inputs.source.frequency,
        wording::printed(reading, own.root),
        wording::printed(reading, other.root)
    );
    let finding = Finding::warning(&RULE, &reading[own.root].span, message).with("before", &reading[other.root].span);
    Some((own.root, case.concluded_at(finding, index, factor.max(1.0))))
}

/// A power that was measured at one frequency is evaluated at another, which the report gives for nothing else.
fn other_frequency(case: &Case<'_>, evaluation: &Evaluation<'_>) -> Option<(FigureId, Finding)> {
    let (reading, root, own) = (case.reading, evaluation.inputs.chain.as_ref()?.root, evaluation.inputs.frequency?);
    let is_same_power = |id: &FigureId| {
        reading[*id].column.is_none()
            && reading.unit(*id) == reading.unit(root)
            && reading.number(*id) == reading.number(root)
            && reading.number(root).digits >= 2
    };
    let twin = reading
        .playing(Role::Power)
        .take(MOST_COMPARED)
        .filter(|id| reading[*id].record != reading[root].record)
        .find(is_same_power)?;
    let in_sentence: Vec<FigureId> =
        reading.beside(twin, Role::Frequency).filter(|id| reading[*id].statement == reading[twin].statement).collect();
    let [given] = in_sentence[..] else { return None };
    let is_evaluated = case
        .evaluations()
        .any(|(_, it)| it.inputs.mhz.is_some_and(|mhz| mhz.widened(SAME - 1.0).meets(reading.as_input(given))));
    let is_measured =
        reading[twin].label.around.has(Cue::Measured) && reading.number(given).digits >= 3 && reading.is_in_row(own);
    let message = format!(
        "this power was measured at {}, but is evaluated at {}",
        wording::printed(reading, given),
        wording::printed(reading, own)
    );
    let finding = Finding::warning(&RULE, &reading[own].span, message).with("measured at", &reading[given].span);
    (!is_evaluated && is_measured && counterpart(case, evaluation).is_none()).then_some((own, finding))
}

/// A wrong limit, where the figure beside it that is called the result is the right one.
pub fn swapped_with_result(case: &Case<'_>, limit: FigureId) -> Option<Finding> {
    let reading = case.reading;
    let right = reading.derivation(limit).filter(|_| reading.role(limit) == Role::Limit)?.value;
    let is_limit = |id: &FigureId| {
        *id != limit
            && !reading[*id].has(Cue::Limit)
            && reading[*id].label.cues.any(&[Cue::Field, Cue::Density])
            && reading.dimension(*id) == reading.dimension(limit)
            && reading.as_result(*id).meets(right)
    };
    let result = case.transcript.record_of(limit).ids().find(is_limit)?;
    let finding = Finding::warning(&RULE, reading[limit].heading.as_ref()?, SWAPPED);
    Some(finding.with("over the limits", reading[result].heading.as_ref()?).with("result", &reading[limit].span))
}
