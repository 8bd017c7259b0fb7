//! Finds the evaluations of a report: its results, its comparisons with a threshold, and its measured fields.

use std::collections::{BTreeMap, HashSet};

use super::evaluation::{self, Evaluation};
use super::inputs::Inputs;
use crate::device::{Affinity, Radio};
use crate::evaluate::Method;
use crate::evaluate::level::Level;
use crate::infer::{Derivation, Doubt, PowerChain, Reading, Standing};
use crate::read::{Claim, FigureId};
use crate::relations::power::Wanted;
use crate::relations::{Authority, Input};
use crate::rules::{Cue, Role};
use crate::units::{Dimension, Distance, Frequency, Gain};

pub fn all<'a>(reading: &'a Reading<'a>) -> Vec<Evaluation<'a>> {
    let mut evaluations = results(reading);
    evaluations.extend(measured_fields(reading));
    let compared = comparisons(reading, &evaluations);
    evaluations.extend(compared);
    if evaluations.is_empty() {
        evaluations = by_citation(reading);
    }
    evaluations.sort_by_key(|evaluation| evaluation.figure);
    evaluations
}

fn is_in_section(reading: &Reading<'_>, id: FigureId) -> bool {
    !reading.transcript.record_of(id).is_background
}

/// The results that follow from a power by a formula. A record has one evaluation for each method and each power.
fn results<'a>(reading: &'a Reading<'a>) -> Vec<Evaluation<'a>> {
    let roles = [Role::Density, Role::ExclusionValue, Role::Sar, Role::Field, Role::SafeDistance, Role::AllowedGain];
    let mut evaluations: Vec<Evaluation<'a>> = Vec::new();
    let mut of_record: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for id in roles.into_iter().flat_map(|role| reading.playing(role)) {
        // A row may repeat a result to hold it against another limit.
        let repeated = reading
            .derivation(id)
            .and_then(Derivation::restated)
            .filter(|_| reading.is_in_row(id) && reading.beside(id, Role::Limit).next().is_some());
        let Some(derivation) = reading.formula(repeated.unwrap_or(id)) else { continue };
        let Some(evaluation) = derivation.power().map(|chain| result(reading, id, &derivation, chain.clone())) else {
            continue;
        };
        let is_same_case = |it: &Evaluation<'_>| {
            Some(it.figure) == repeated
                && (it.method == evaluation.method
                    || reading[it.figure].record == reading[id].record && !evaluation.fails())
        };
        let is_unlikely = reading.choice(id).evidence < 6 && reading.judgement(id).score < 3;
        if is_unlikely || repeated.is_some() && evaluations.iter().rev().take(400).any(is_same_case) {
            continue;
        }
        let root = |it: &Evaluation<'_>| it.inputs.chain.as_ref().map(|chain| chain.root);
        let is_repeat = |earlier: &Evaluation<'_>| {
            let (own, other) = (reading.role(id), reading.role(earlier.figure));
            let is_same_source = (earlier.inputs.source.power / evaluation.inputs.source.power - 1.0).abs() < 0.03
                || root(earlier) == root(&evaluation);
            let is_other_case = own == other
                && own != Role::SafeDistance
                && (earlier.inputs.source.distance != evaluation.inputs.source.distance
                    || earlier.inputs.source.frequency != evaluation.inputs.source.frequency
                    || earlier.inputs.gain != evaluation.inputs.gain
                    || earlier
                        .level
                        .zip(evaluation.level)
                        .is_some_and(|(a, b)| (a.value / b.value - 1.0).abs() > 0.01));
            let is_other_band = earlier.inputs.frequency != evaluation.inputs.frequency && own == other;
            let is_same_route = earlier.method.is_for_portables() == evaluation.method.is_for_portables();
            is_same_route
                && (earlier.fails() || !evaluation.fails() || own == Role::AllowedGain)
                && !is_other_case
                && !is_other_band
                && (is_same_source || own != other)
        };
        let own = of_record.entry(reading[id].record).or_default();
        let is_afterthought =
            matches!(reading.role(id), Role::SafeDistance | Role::AllowedGain) && !reading.is_in_row(id);
        let has_same_root = is_afterthought
            && evaluations
                .iter()
                .rev()
                .take(64)
                .any(|it| root(it) == root(&evaluation) && reading.role(it.figure) != reading.role(id));
        if !own.iter().any(|index| is_repeat(&evaluations[*index])) && !has_same_root {
            own.push(evaluations.len());
            evaluations.push(evaluation);
        }
    }
    // Prose that works out again what a row gives adds no evaluation.
    let rows: Vec<(FigureId, Method)> = evaluations
        .iter()
        .filter(|it| reading.is_in_row(it.figure) && reading.beside(it.figure, Role::Power).next().is_some())
        .map(|it| (it.figure, it.method))
        .take(200)
        .collect();
    evaluations.retain(|it| {
        let is_same = |&(row, method): &(FigureId, Method)| {
            let affinity =
                Radio::affinity_among(reading.transcript.radios_of(row), reading.transcript.radios_of(it.figure));
            method == it.method
                && reading.role(row) == reading.role(it.figure)
                && reading.value(row) == reading.value(it.figure)
                && affinity != Affinity::Other
        };
        let is_full_row = reading.is_in_row(it.figure) && reading.beside(it.figure, Role::Power).next().is_some();
        is_full_row || it.fails() || !rows.iter().any(is_same)
    });
    evaluations
}

/// The limits of a result's dimension that are printed with it, the nearest first.
fn limits_of(reading: &Reading<'_>, id: FigureId, derivation: Option<&Derivation<'_>>) -> Vec<FigureId> {
    let used = derivation.into_iter().flat_map(|it| it.figures()).filter(|input| reading.role(*input) == Role::Limit);
    let dimension = if matches!(reading.role(id), Role::SafeDistance | Role::AllowedGain) {
        Dimension::PowerDensity
    } else {
        reading.dimension(id)
    };
    let is_applied = |limit: &FigureId| {
        reading.dimension(*limit) == dimension && reading.judgement(*limit).standing != Standing::Quoted
    };
    let mut own: Vec<FigureId> = reading.beside(id, Role::Limit).filter(is_applied).collect();
    let tier = |of: FigureId| reading[of].has(Cue::Occupational);
    own.sort_by_key(|limit| (tier(*limit) != tier(id), *limit < id, limit.0.abs_diff(id.0)));
    let nearby = || reading.likeliest(id, Input::In(Role::Limit, dimension)).filter(|it| it.cost <= 3)?.figure();
    let has_authority = derivation.is_some_and(|it| it.authority.is_some()) && reading.role(id) == Role::SafeDistance;
    let elsewhere = (own.is_empty() && !has_authority)
        .then(nearby)
        .flatten()
        .filter(|limit| reading.judgement(*limit).standing == Standing::Holds);
    used.chain(own).chain(elsewhere).collect()
}

/// The rule behind a limit: as the report applies it if it is right, and else as it should.
fn authority<'a>(reading: &Reading<'a>, limit: FigureId) -> Option<Authority<'a>> {
    let derivation = reading.derivation(limit)?;
    derivation.authority.or_else(|| authority(reading, derivation.restated()?))
}

fn result<'a>(
    reading: &'a Reading<'a>,
    id: FigureId,
    derivation: &Derivation<'a>,
    chain: PowerChain,
) -> Evaluation<'a> {
    let limits = limits_of(reading, id, Some(derivation));
    let under = |limit: Option<FigureId>| {
        let authority = limit.and_then(|limit| authority(reading, limit)).or(derivation.authority);
        let method = match reading.role(id) {
            Role::ExclusionValue => Method::KdbExclusion,
            Role::Sar => Method::KdbEstimatedSar,
            _ => authority.and_then(|it| it.method).unwrap_or(Method::of_levels(reading.setting(id).regulator())),
        };
        let derivations: Vec<_> =
            std::iter::once(derivation).chain(limit.and_then(|limit| reading.derivation(limit))).collect();
        // A safe distance that holds within its rounding is the true one.
        let holds = reading.judgement(id).standing == Standing::Holds;
        let solved = reading.as_result(id).high.max(if holds { derivation.value.high } else { 0.0 });
        let mut inputs = Inputs::of(reading, id, &derivations, Some(chain.clone()), method, authority);
        match reading.role(id) {
            // Nobody comes closer to a mobile device than 20 cm, whatever distance is solved for.
            Role::SafeDistance => {
                (inputs.source.distance, inputs.distance) =
                    (Distance::from_mm(solved.max(kept_after(reading, id)).max(200.0)), None)
            }
            Role::AllowedGain => inputs.source.gain = Gain::from_numeric(reading.as_result(id).low),
            _ if derivation.relation.is_level => {
                inputs.distance = derivation.figures().find(|input| reading.role(*input) == Role::RegionEdge);
                inputs.source.distance =
                    inputs.distance.map_or(inputs.source.distance, |edge| Distance::from_mm(reading.corrected(edge)));
            }
            _ => {}
        }
        let level =
            derivation.relation.is_level.then(|| level(reading, id, &inputs, method, derivation.value.nominal, 1.0));
        let is_sure = !matches!(
            reading.judgement(id).standing,
            Standing::Unread(Doubt::UnsureInputs | Doubt::Damaged | Doubt::MayBeChance)
        );
        Evaluation { is_sure, ..evaluated(reading, id, limit, method, inputs, level) }
    };
    // A result must meet the limit of each regulator that is printed with it.
    let first = under(limits.first().copied());
    let others = limits
        .iter()
        .skip(1)
        .take(if reading.role(id) == Role::SafeDistance && !reading.is_in_row(id) { 0 } else { 3 })
        .map(|limit| under(Some(*limit)))
        .filter(|it| it.method != first.method && it.fails());
    others.take(usize::from(!first.fails())).last().unwrap_or(first)
}

/// The least distance that the conclusion after a safe distance tells people to keep, in mm.
fn kept_after(reading: &Reading<'_>, id: FigureId) -> f64 {
    let is_kept = |it: &FigureId| {
        *it > id
            && reading[*it].column.is_none()
            && !reading[*it].label.around.has(Cue::Solved)
            && reading[*it].label.around.any(&[Cue::Advice, Cue::Pass, Cue::Minimum])
    };
    let distances =
        [Role::Distance, Role::SafeDistance].into_iter().flat_map(|role| reading.playing(role).rev().take(16));
    let kept = distances.filter(is_kept).map(|it| reading.value(it));
    kept.filter(|mm| *mm >= reading.as_result(id).low).reduce(f64::min).unwrap_or(0.0)
}

fn level(reading: &Reading<'_>, id: FigureId, inputs: &Inputs, method: Method, value: f64, share: f64) -> Level {
    let (frequency, tier) = (inputs.source.frequency, inputs.source.tier);
    Level { value, dimension: reading.dimension(id), frequency, regulator: method.regulator(), tier, share }
}

/// Judges the inputs. Of a range of frequencies, the worse end counts.
fn evaluated<'a>(
    reading: &'a Reading<'a>,
    figure: FigureId,
    limit: Option<FigureId>,
    method: Method,
    mut inputs: Inputs,
    level: Option<Level>,
) -> Evaluation<'a> {
    let mut verdict = evaluation::verdict(reading, figure, method, &inputs.source, level);
    if let Some(mhz) = inputs.mhz.filter(|mhz| mhz.high > mhz.low && level.is_none()) {
        let source = crate::evaluate::Source { frequency: Frequency::from_mhz(mhz.high), ..inputs.source };
        let at_top = evaluation::verdict(reading, figure, method, &source, level);
        if at_top.is_ok_and(|top| verdict.is_ok_and(|bottom| top.ratio > bottom.ratio)) {
            (inputs.source, verdict) = (source, at_top);
        }
    }
    let radios = |id: FigureId| reading.transcript.radios_of(id);
    let named = [Some(figure), inputs.chain.as_ref().map(|chain| chain.root), inputs.frequency].into_iter().flatten();
    let at = inputs.mhz.map(|mhz| Radio::at(crate::rules::Range { from: mhz.low, to: mhz.high })).unwrap_or_default();
    let mut named = named.flat_map(radios).filter(|radio| radio.is_like(&at) || radio.band.is_some());
    let radio = named.clone().find(|radio| radio.family().is_some() && radio.name.is_some()).or_else(|| named.next());
    let radio = radio.map_or_else(
        || at.clone(),
        |radio| Radio { mhz: if radio.band.is_some() { radio.mhz } else { at.mhz.or(radio.mhz) }, ..radio.clone() },
    );
    Evaluation { figure, limit, method, radio, inputs, level, verdict, is_sure: true }
}

/// The greatest field that a probe has measured, for each table, frequency and kind of field.
fn measured_fields<'a>(reading: &'a Reading<'a>) -> Vec<Evaluation<'a>> {
    let is_measured = |id: &FigureId| {
        let is_repeat = reading.derivation(*id).is_some_and(|it| it.restated().is_some()) && reading.is_in_row(*id);
        (reading.judgement(*id).standing == Standing::Primary || is_repeat)
            && is_in_section(reading, *id)
            && !reading[*id].label.cues.any(&[Cue::RuleValue, Cue::Operand])
            && !reading
                .playing(Role::Emission)
                .take(64)
                .any(|emission| reading.as_input(emission).meets(reading.as_result(*id)))
    };
    let document = reading.transcript.cues;
    let is_half = |id: FigureId| {
        reading[id].number.value == 50.0
            && reading[id].label.around.has(Cue::Limit)
            && reading[id].unit == Some(crate::units::Unit::Percent)
    };
    let has_half = document.has(Cue::Charger) && reading.transcript.ids().any(is_half);
    let mut greatest: BTreeMap<(Option<usize>, u64, bool), Evaluation<'a>> = BTreeMap::new();
    for id in reading.playing(Role::Field).filter(is_measured) {
        let limits = limits_of(reading, id, None);
        let authorities = || limits.iter().filter_map(|limit| Some((*limit, authority(reading, *limit)?)));
        let strictest = authorities().min_by(|a, b| a.1.share.total_cmp(&b.1.share));
        let method =
            strictest.and_then(|(_, it)| it.method).unwrap_or(Method::of_levels(reading.setting(id).regulator()));
        let inputs = Inputs::of(reading, id, &[], None, method, strictest.map(|(_, it)| it));
        let share = if has_half { reading.rules.constant("fcc.wireless-power.share").get::<f64>().value } else { 1.0 };
        let level = level(
            reading,
            id,
            &inputs,
            method,
            reading.value(id),
            strictest.map_or(share, |(_, it)| it.share.min(share)),
        );
        let key = (
            reading.transcript.record_of(id).table(),
            inputs.source.frequency.mhz().to_bits(),
            level.dimension == Dimension::MagneticField,
        );
        let evaluation = evaluated(
            reading,
            id,
            strictest.map(|(limit, _)| limit).or(limits.first().copied()),
            method,
            inputs,
            Some(level),
        );
        if greatest.get(&key).is_none_or(|known| reading.value(known.figure) < reading.value(id)) {
            greatest.insert(key, evaluation);
        }
    }
    greatest.into_values().collect()
}

/// The powers that are held against a threshold.
fn comparisons<'a>(reading: &'a Reading<'a>, results: &[Evaluation<'a>]) -> Vec<Evaluation<'a>> {
    let done = |it: &Evaluation<'_>| it.inputs.chain.as_ref().map(|chain| (it.method, chain.root));
    let mut known: HashSet<_> = results.iter().filter_map(done).collect();
    let mut records: HashSet<_> = results.iter().map(|it| (it.method, reading[it.figure].record)).collect();
    let thresholds: Vec<FigureId> =
        reading.playing(Role::Limit).filter(|id| reading.dimension(*id) == Dimension::Power).collect();
    // In a row the last threshold is the one that counts, and rows come before what prose repeats.
    let (rows, mut prose): (Vec<_>, Vec<_>) = thresholds.into_iter().partition(|id| reading.is_in_row(*id));
    prose.sort_by_key(|id| (reading[*id].record, reading[*id].label.cues.any(&[Cue::Allowed]), *id));
    let mut evaluations = Vec::new();
    for limit in rows.into_iter().rev().chain(prose) {
        let standing = reading.judgement(limit).standing;
        let Some((derivation, method)) =
            reading.formula(limit).and_then(|it| Some((it.authority?.method?, it))).map(|(method, it)| (it, method))
        else {
            continue;
        };
        let is_with_power = reading.is_in_row(limit) && reading.beside(limit, Role::Power).next().is_some();
        let is_compared = reading[limit].has(Cue::Bound)
            && reading.beside(limit, Role::Power).any(|it| reading[it].statement == reading[limit].statement);
        // A value of the rulebook in prose may be only quoted.
        let is_quoted = reading[limit].has(Cue::RuleValue)
            && derivation.relation.inputs.len() < 2
            && !is_with_power
            && !is_compared;
        let is_unread = matches!(standing, Standing::Unread(_)) && (!is_with_power || derivation.cost > 4);
        let Some(power) = compared_power(reading, limit).filter(|_| !is_quoted && !is_unread) else { continue };
        let chain = PowerChain::of(reading, power);
        let has_other = !is_with_power
            && !is_compared
            && results
                .iter()
                .chain(evaluations.iter().filter(|it: &&Evaluation<'_>| reading.is_in_row(it.figure)).take(64))
                .any(|it| it.method.regulator() == method.regulator());
        if has_other
            || !records.insert((method, reading[limit].record))
            || !known.insert((method, chain.root))
                && !(has_own_setting(reading, limit)
                    && (is_with_power || reading.beside(limit, Role::Frequency).next().is_none()))
        {
            continue;
        }
        let mut inputs = Inputs::of(reading, power, &[&derivation], Some(chain), method, derivation.authority);
        inputs.assessed_mw = Some(reading.value(power)).filter(|_| reading.role(power) == Role::Power);
        evaluations.push(evaluated(reading, power, Some(limit), method, inputs, None));
    }
    // A summary repeats a power and its threshold, without the frequency and the distance.
    let has_setting = |it: &Evaluation<'_>| it.limit.is_some_and(|limit| has_own_setting(reading, limit));
    let key = |it: &Evaluation<'_>| {
        (reading.value(it.figure).to_bits(), it.limit.map(|limit| reading.value(limit).to_bits()))
    };
    let full: HashSet<_> = evaluations.iter().filter(|it| has_setting(it)).map(key).collect();
    evaluations.retain(|it| has_setting(it) || !full.contains(&key(it)));
    evaluations
}

/// Whether a threshold's row gives a distance of its own, as a table by position does.
fn has_own_setting(reading: &Reading<'_>, limit: FigureId) -> bool {
    reading.is_in_row(limit)
        && [Role::Distance, Role::Frequency].into_iter().any(|role| {
            reading
                .beside(limit, role)
                .any(|it| reading[it].column.is_some() && reading.number(it).digits > 2 || role == Role::Distance)
        })
}

/// The power that a threshold is meant for: the one in a ratio with it, or else the last before it.
fn compared_power(reading: &Reading<'_>, limit: FigureId) -> Option<FigureId> {
    let in_ratio = reading
        .beside(limit, Role::Ratio)
        .filter_map(|ratio| reading.derivation(ratio))
        .find(|it| it.figures().any(|id| id == limit));
    let is_last_in_row = |power: &FigureId| reading.is_in_row(limit) && *power < limit;
    let own = || {
        let mut powers: Vec<FigureId> = reading.beside(limit, Role::Power).filter(is_last_in_row).collect();
        let best = powers.iter().map(|id| reading.choice(*id).evidence).max()?;
        powers.retain(|id| reading.choice(*id).evidence + 4 >= best || reading.derivation(*id).is_some());
        // Where a row ends in both the conducted and the radiated power, it offers the greater.
        let is_end =
            |power: &&FigureId| reading.unit(**power) == reading.unit(limit) && !reading[**power].has(Cue::Peak);
        let last = *powers.last()?;
        let is_chosen = reading[last].has(Cue::Greater)
            || powers.iter().any(|it| *it != last && reading.number(*it) == reading.number(last))
            || reading
                .derivation(last)
                .and_then(|it| it.power())
                .is_some_and(|it| it.fresh_steps().is_empty() && reading.unit(it.last) == reading.unit(last));
        let is_averaged =
            |power: FigureId| PowerChain::of(reading, power).step(crate::relations::power::Factor::Duty).is_some();
        let rivals = powers.iter().filter(is_end).filter(|it| is_averaged(**it) == is_averaged(last));
        let greatest = rivals.max_by(|a, b| reading.value(**a).total_cmp(&reading.value(**b))).copied();
        greatest
            .filter(|it| {
                !is_chosen
                    && reading.value(*it) > reading.value(last)
                    && [last, *it].iter().any(|id| PowerChain::of(reading, *id).is_radiated())
            })
            .or(Some(last))
    };
    let linked = || {
        reading
            .likeliest(limit, Input::Power(Wanted::Compared))
            .filter(|it| it.cost <= 5)?
            .power
            .map(|chain| chain.last)
    };
    in_ratio.and_then(|it| it.power()).map(|chain| chain.last).or_else(own).or_else(linked)
}

/// A report that works nothing out may still give a power and claim an exemption. It is held to those that it cites.
fn by_citation<'a>(reading: &'a Reading<'a>) -> Vec<Evaluation<'a>> {
    const CITED: [(&[Cue], Method); 7] = [
        (&[Cue::FccExemption], Method::ExemptSar),
        (&[Cue::FccExemption], Method::ExemptMpe),
        (&[Cue::FccExemption], Method::Exempt1Mw),
        (&[Cue::Kdb447498], Method::KdbExclusion),
        (&[Cue::LowPower], Method::En62479),
        (&[Cue::Ised, Cue::Exemption], Method::Rss102Sar),
        (&[Cue::Ised, Cue::Exemption], Method::Rss102Eirp),
    ];
    let transcript = reading.transcript;
    let has_result = transcript.ids().any(|id| reading.role(id).is_exposure() && reading.choice(id).evidence >= 8);
    let has_conclusion = transcript.claims.iter().any(|(claim, _)| matches!(claim, Claim::Concludes(_)))
        || transcript.records.iter().any(|it| it.verdict.is_some());
    let is_stated = |id: &FigureId| {
        is_in_section(reading, *id)
            && reading.choice(*id).evidence >= 10
            && !reading[*id].label.around.has(Cue::Conditional)
            || reading.choice(*id).evidence >= 14 && is_in_section(reading, *id)
    };
    let mut greatest: Vec<FigureId> = Vec::new();
    for power in reading
        .playing(Role::Power)
        .filter(is_stated)
        .filter(|id| !has_result && (has_conclusion || reading[*id].label.around.all(&[Cue::Exemption, Cue::Below])))
    {
        let is_like = |known: &&mut FigureId| {
            Radio::affinity_among(transcript.radios_of(**known), transcript.radios_of(power)) != Affinity::Other
        };
        match greatest.iter_mut().find(is_like) {
            Some(known) if reading.value(power) >= reading.value(*known) => *known = power,
            Some(_) => {}
            None => greatest.push(power),
        }
    }
    let best_route = |power: FigureId| {
        let cited = CITED.into_iter().filter(|(cues, _)| transcript.cues.all(cues));
        let routes = cited.map(|(_, method)| {
            let mut inputs = Inputs::of(reading, power, &[], Some(PowerChain::of(reading, power)), method, None);
            inputs.assessed_mw = Some(reading.value(power));
            evaluated(reading, power, None, method, inputs, None)
        });
        // The exemptions of 1.1307(b)(3) that go by distance need one to be stated.
        let is_open = |it: &Evaluation<'_>| {
            it.inputs.distance.is_some() || !matches!(it.method, Method::ExemptSar | Method::ExemptMpe)
        };
        routes.filter(|it| it.verdict.is_ok() && is_open(it)).min_by_key(Evaluation::fails)
    };
    greatest.into_iter().filter_map(best_route).collect()
}
