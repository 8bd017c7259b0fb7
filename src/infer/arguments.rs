//! What may stand for each kind of input.

use super::derivation::{Argument, GUESS, Search};
use super::links::{self, Link, Wanted};
use super::{Reading, Standing, powers, terms};
use crate::device::{Affinity, Radio};
use crate::read::FigureId;
use crate::relations::{Input, Slip};
use crate::rules::{Cue, Role, Score};
use crate::units::{Dimension, Interval, Unit};

/// The top channel or a nominal frequency may stand for a band.
const SAME_BAND: f64 = 0.045;
/// So many earlier results may be the one that a summary repeats.
const MOST_REPEATED: usize = 400;

pub fn gather(reading: &Reading<'_>, id: FigureId, input: Input, search: Search) -> Vec<Argument> {
    let linked = |role, fits: &dyn Fn(FigureId) -> bool| {
        let wanted =
            Wanted { role, must_precede: role == reading.role(id), looks_further: search == Search::Full, fits };
        links::to(reading, id, wanted).into_iter().flat_map(|link| stated(reading, link)).collect::<Vec<_>>()
    };
    let mut arguments = match input {
        Input::One(role) => linked(role, &|_| true),
        Input::In(role, dimension) => linked(role, &|other| reading.dimension(other) == dimension),
        Input::Several(role) => several(reading, id, role),
        Input::Power(wanted) => powers::gather(reading, id, wanted, search),
        Input::Frequency => frequencies(reading, id, linked(Role::Frequency, &|_| true)),
        Input::Distance { usual_mm } => {
            let mut stated = linked(Role::Distance, &|_| true);
            // The few millimetres in the table or the rule of a SAR exclusion are not meant for the far field.
            let is_elsewhere = |it: FigureId| {
                let [table, own] = [it, id].map(|of| reading.transcript.record_of(of).table());
                table != own && (table.is_some() || reading[it].has(Cue::RuleValue) && reading.value(it) > 25.0)
            };
            let is_portable =
                |it: &&mut Argument| it.value.nominal < usual_mm / 2.0 && it.figure().is_some_and(is_elsewhere);
            stated.iter_mut().filter(is_portable).for_each(|it| it.cost += GUESS);
            // A density may be worked out at the distance that was solved for.
            let solved = linked(Role::SafeDistance, &|other| other < id).into_iter().filter(|it| it.slip.is_none());
            let is_stated = stated.iter().any(|it| {
                it.slip.is_none()
                    && it.cost <= 2
                    && it.figure().is_some_and(|it| {
                        reading[it].record == reading[id].record && reading[it].column.is_some()
                            || reading[it].operand_of.is_some()
                            || !reading[it].has(Cue::RuleValue)
                    })
            });
            stated.extend(solved.map(|it| Argument { cost: it.cost + 2, ..it }));
            let slip = is_stated.then_some(Slip::OtherInput(Role::Distance));
            stated.push(Argument { slip, ..Argument::assumed(Interval::exact(usual_mm), 2) });
            stated
        }
        Input::Earlier if reading.role(id) >= Role::Wavelength && reading[id].restates.is_none() => {
            repeated(reading, id)
        }
        Input::Earlier => restated(reading, id),
        Input::Terms => terms::gather(reading, id, search),
        Input::Written => written(reading, id),
    };
    search.prune(&mut arguments, 48);
    arguments
}

/// A figure as it is printed; and, if it is wrong, as it should be, since its author may have gone on with that.
pub fn stated(reading: &Reading<'_>, link: Link) -> impl Iterator<Item = Argument> {
    let judgement = reading.judgement(link.figure);
    let right = judgement.derivation.as_ref().filter(|_| judgement.standing == Standing::Wrong).map(|it| it.value);
    let slip = link.is_outranked.then(|| Slip::OtherInput(reading.role(link.figure)));
    let values = [Some((reading.as_input(link.figure), 0)), right.map(|right| (right, 1))];
    values
        .into_iter()
        .flatten()
        .map(move |(value, cost)| Argument { slip, ..Argument::of(link.figure, value, link.cost + cost) })
}

fn frequencies(reading: &Reading<'_>, id: FigureId, mut stated: Vec<Argument>) -> Vec<Argument> {
    // The edges of a rule's range are no frequencies of the device.
    let is_quoted = |it: &Argument| {
        it.figure().is_some_and(|it| reading[it].has(Cue::RuleBound) && reading[it].statement != reading[id].statement)
    };
    if !stated.iter().all(is_quoted) || reading.transcript.radios_of(id).iter().any(|radio| radio.mhz.is_some()) {
        stated.retain(|it| !is_quoted(it));
    }
    let has_own =
        stated.iter().any(|it| it.cost == 0 && it.value.low == it.value.high && it.value.nominal % 50.0 != 0.0);
    // A nominal 2.4 GHz stands for any channel of its band.
    let nominal = stated.iter().filter(|it| it.slip.is_none() && it.value.nominal % 50.0 == 0.0 && it.cost <= 3);
    let widened: Vec<_> =
        nominal.map(|it| Argument { value: it.value.widened(SAME_BAND), cost: it.cost + 2, ..it.clone() }).collect();
    stated.extend(widened);
    let record = reading.transcript.record_of(id);
    let named = record.names.iter().map(|(radio, _)| radio).chain(reading.transcript.radios_of(id));
    let slip = (has_own && reading.role(id) != Role::Limit).then_some(Slip::OtherInput(Role::Frequency));
    for range in named.filter_map(|radio| radio.mhz).take(2) {
        let band = Interval::around(range.from, range.from, range.to);
        let is_elsewhere = has_own && !stated.iter().any(|it| it.cost == 0 && it.value.widened(SAME_BAND).meets(band));
        stated.extend((!is_elsewhere).then(|| Argument { slip, ..Argument::assumed(band, 2) }));
    }
    // Most radios work at 2.4 GHz.
    if stated.iter().all(|it| it.cost >= GUESS) {
        stated.push(Argument::assumed(Interval::around(2400.0, 2400.0, 2483.5), GUESS));
    }
    stated
}

/// The figures of one kind that stand side by side, as the gains of several antennas do.
fn several(reading: &Reading<'_>, id: FigureId, role: Role) -> Vec<Argument> {
    let is_part = |other: &FigureId| {
        *other < id
            && reading[*other].restates.is_none()
            && !reading[*other].label.cues.any(&[Cue::Total, Cue::Directional, Cue::Mimo, Cue::Beamforming])
    };
    let own: Vec<FigureId> = reading.beside(id, role).filter(is_part).collect();
    let kind = |other: &FigureId| (reading.unit(*other), reading[*other].label.cues & Cue::POWER_KINDS);
    let runs = own.chunk_by(|one, next| kind(one) == kind(next)).filter(|run| (2..=16).contains(&run.len()));
    let argument = |(rank, run): (Score, &[FigureId])| {
        let parts = run.iter().map(|part| (*part, reading.as_input(*part))).collect();
        let cost = rank + if reading.is_in_row(id) { 0 } else { 1 };
        Argument { parts, ..Argument::assumed(Interval::exact(0.0), cost) }
    };
    (0..).zip(runs.rev()).map(argument).collect()
}

/// The figure that an input gives again: in another unit, or as an operand.
fn restated(reading: &Reading<'_>, id: FigureId) -> Vec<Argument> {
    let (figure, role) = (&reading[id], reading.role(id));
    if let Some(first) = figure.restates.filter(|first| reading.role(*first) == role && role != Role::Power) {
        return stated(reading, Link { figure: first, cost: 0, is_outranked: false })
            .map(|it| rounded(reading, it))
            .collect();
    }
    if let Some(declared) = sole_gain(reading, id) {
        return stated(reading, Link { figure: declared, cost: 1, is_outranked: false }).collect();
    }
    let follows_its_like = id.0 > 0 && reading.is_in_row(id) && reading.role(FigureId(id.0 - 1)) == role;
    let is_setting = matches!(role, Role::Duty | Role::Frequency | Role::Distance);
    if !(role == Role::Gain || is_setting && (figure.operand_of.is_some() || follows_its_like)) {
        return Vec::new();
    }
    // "5 GHz" names a band, and is no channel.
    let is_band =
        |other: FigureId| role == Role::Frequency && reading.number(other).digits <= 2 && figure.operand_of.is_none();
    // A numeric gain may follow from a later one in dBi, so the reverse would make a circle.
    let is_circular = |other: FigureId| {
        role == Role::Gain
            && reading.unit(id).is_decibel()
            && reading.unit(other) == Unit::Numeric
            && reading[other].record != figure.record
    };
    let fits = |other: FigureId| reading[other].operand_of.is_none() && !is_band(other) && !is_circular(other);
    let links = links::to(reading, id, Wanted { role, must_precede: true, looks_further: false, fits: &fits });
    let argument = |link: Link| {
        let is_converted = reading.unit(link.figure) != reading.unit(id)
            && (reading[link.figure].record == figure.record
                || reading.is_in_row(id)
                    && link.cost <= 1
                    && !reading.is_in_row(link.figure)
                    && reading.unit(id) == Unit::Numeric);
        let is_near = reading.is_in_row(id)
            || reading[link.figure].statement + 3 >= figure.statement && reading.unit(id) != Unit::Dbd;
        let is_other_kind = figure.has(Cue::Directional) != reading[link.figure].has(Cue::Directional);
        let cost = match figure.operand_of {
            Some(_) if reading.choice(id).evidence >= links::SHAPED && reading.unit(id) != Unit::Dbi => {
                (link.cost - 1).max(0)
            }
            None if is_converted
                && (role == Role::Gain && is_near || link.figure.0 + 1 == id.0 && reading.is_in_row(id)) =>
            {
                link.cost + Score::from(is_other_kind)
            }
            _ => link.cost + 3,
        };
        let widen = move |it: Argument| match (role, figure.operand_of) {
            (Role::Frequency, Some(_)) => Argument { value: it.value.widened(SAME_BAND), ..it },
            // A distance under 5 mm counts as 5 mm, and a shorter one than is stated is conservative.
            (Role::Distance, Some(_)) => Argument { value: it.value.including(5.0), ..it },
            _ => rounded(reading, it),
        };
        stated(reading, Link { cost, ..link }).map(widen)
    };
    links.into_iter().take(6).flat_map(argument).collect()
}

/// For a numeric gain with no gain beside it, the only one in dBi that the report gives, wherever that stands.
fn sole_gain(reading: &Reading<'_>, id: FigureId) -> Option<FigureId> {
    let is_plain = |it: FigureId| !reading[it].label.cues.any(&[Cue::Directional, Cue::Mimo, Cue::Total, Cue::Operand]);
    let is_alone =
        reading.beside(id, Role::Gain).all(|other| other == id) && reading.playing(Role::Loss).next().is_none();
    if reading.role(id) != Role::Gain
        || reading.unit(id) != Unit::Numeric
        || reading[id].has(Cue::Whole)
        || !is_plain(id)
        || !is_alone
    {
        return None;
    }
    let mut declared = reading.playing(Role::Gain).take(64).filter(|it| reading.unit(*it).is_decibel());
    let first = declared.next().filter(|it| {
        is_plain(*it) && !reading.is_in_row(*it) && reading[*it].radios.as_deref().is_none_or(<[_]>::is_empty)
    })?;
    let agreeing = reading
        .playing(Role::Gain)
        .take(64)
        .filter(|it| reading.unit(*it) == Unit::Numeric && reading.as_result(*it).meets(reading.as_input(first)));
    // A gain that is given once is for all radios, and one that is given for each is not.
    let is_lone = reading.playing(Role::Gain).filter(|it| reading.unit(*it).is_decibel()).nth(1).is_none();
    let is_for_all = reading.is_in_row(id)
        || agreeing.count() > 0 && is_lone
        || reading.playing(Role::Gain).all(|it| it == id || it == first);
    (is_for_all && declared.all(|it| reading.value(it) == reading.value(first))).then_some(first)
}

/// A gain or a distance that is restated may have been rounded itself.
fn rounded(reading: &Reading<'_>, argument: Argument) -> Argument {
    let is_rounded = |id: &FigureId| {
        !reading.unit(*id).is_decibel() && reading.as_input(*id) == argument.value && reading[*id].until.is_none()
    };
    let value = argument
        .figure()
        .filter(is_rounded)
        .map(|id| reading.number(id).as_input().map(|it| reading.unit(id).to_base(it)));
    Argument { value: value.unwrap_or(argument.value), ..argument }
}

/// The earlier result that a summary, a conclusion or a sum repeats. The greatest of its radio is the expected one.
fn repeated(reading: &Reading<'_>, id: FigureId) -> Vec<Argument> {
    let (figure, role) = (&reading[id], reading.role(id));
    if figure.result_of.is_some() {
        return Vec::new();
    }
    if role == Role::Limit && figure.operand_of.is_none() && !reading.is_in_row(id) {
        return repeated_threshold(reading, id).into_iter().collect();
    }
    let is_source = |other: &FigureId| {
        *other < id && reading.dimension(*other) == reading.dimension(id) && links::doubt(reading, *other) <= 2
    };
    let earlier = reading.by_role[role as usize].range(..id).rev().take(MOST_REPEATED).copied().filter(is_source);
    let mut sources: Vec<(FigureId, Interval)> = earlier.map(|other| (other, reading.as_input(other))).collect();
    let is_in_own_row = |other: FigureId| reading.is_in_row(id) && reading[other].record == figure.record;
    let has_inputs = reading.is_in_row(id)
        && reading.transcript.record_of(id).ids().any(|it| {
            it < id && (reading.role(it) == Role::Power || role > Role::AllowedGain && reading.role(it).is_exposure())
        });
    if role == Role::Ratio && !has_inputs {
        sources.extend(terms::shares(reading, id).into_iter().flatten().map(|share| (share.figure, share.value)));
    }
    sources.retain(|(other, _)| {
        !has_inputs && role != Role::Limit
            || is_in_own_row(*other)
            || role == Role::Limit && figure.operand_of.is_some()
    });
    let affinity =
        |other: FigureId| Radio::affinity_among(reading.transcript.radios_of(id), reading.transcript.radios_of(other));
    let best = sources.iter().map(|(other, _)| affinity(*other)).max();
    let greatest = sources
        .iter()
        .filter(|(other, _)| Some(affinity(*other)) == best)
        .max_by(|a, b| a.1.nominal.total_cmp(&b.1.nominal))
        .map(|it| it.0);
    let has_power =
        reading.beside(id, Role::Power).any(|power| power < id) && reading.beside(id, role).all(|other| other >= id);
    let is_summary = role.is_exposure()
        && !reading.is_in_row(id)
        && !has_power
        && figure.label.cues.any(&[Cue::Maximum, Cue::Compared, Cue::Result])
        && !figure.has(Cue::Measured);
    let chance = (sources.len() as f64).log2() as Score / 2;
    let argument = |(other, value): (FigureId, Interval)| {
        let cost = match affinity(other) {
            _ if is_in_own_row(other) => {
                if reading.unit(other) != reading.unit(id) && figure.unit.is_some() {
                    0
                } else {
                    5
                }
            }
            Affinity::Other => 5 + chance,
            _ if Some(other) == greatest && is_summary && links::doubt(reading, other) == 0 => 1,
            _ if has_power => 5,
            _ => 5.min(2 + chance) + Score::from(Some(other) != greatest),
        };
        let right = (reading.role(other) == role)
            .then(|| stated(reading, Link { figure: other, cost, is_outranked: false }).skip(1));
        std::iter::once(Argument::of(other, value, cost)).chain(right.into_iter().flatten())
    };
    // Only the expected one and those that fit can matter.
    let printed = reading.as_result(id);
    let matters = |it: &Argument| it.cost <= 1 || it.value.meets(printed);
    sources.into_iter().flat_map(argument).filter(matters).take(8).collect()
}

/// The threshold that a conclusion repeats along with its power.
fn repeated_threshold(reading: &Reading<'_>, id: FigureId) -> Option<Argument> {
    let power = reading.beside(id, Role::Power).find(|it| reading[*it].statement == reading[id].statement)?;
    let is_its_own = |limit: &FigureId| {
        reading.number(*limit) == reading.number(id)
            && reading[*limit].record != reading[id].record
            && reading.beside(*limit, Role::Power).any(|it| reading.number(it) == reading.number(power))
    };
    let earlier =
        reading.by_role[Role::Limit as usize].range(..id).rev().take(MOST_REPEATED).copied().find(is_its_own)?;
    Some(Argument::of(earlier, reading.as_input(earlier), 1))
}

/// The values of the calculation that is written before a figure. Its number may be in the figure's unit or the base one.
fn written(reading: &Reading<'_>, id: FigureId) -> Vec<Argument> {
    let Some(index) = reading[id].result_of else { return Vec::new() };
    let (equation, unit) = (&reading.transcript.equations[index], reading.unit(id));
    let operands = reading.transcript.record_of(id).ids().filter(|other| reading[*other].operand_of == Some(index));
    let parts: smallvec::SmallVec<_> = operands.map(|operand| (operand, reading.as_input(operand))).collect();
    let has_units = parts.iter().any(|(operand, _): &(FigureId, _)| reading[*operand].unit.is_some());
    let may_be_base = has_units && unit.dimension() != Dimension::Distance
        || matches!(unit, Unit::Percent | Unit::Db)
        || unit.dimension() == Dimension::Time;
    let values = equation.values.iter().map(|it| (it, 0)).chain(equation.restored.iter().map(|it| (it, 2)));
    let readings = (0..).zip(values).flat_map(|(rank, (value, cost)): (Score, _)| {
        let cost = cost + rank.min(1);
        let as_printed = (
            value.map(|number| unit.to_base(number)),
            cost + Score::from(unit == Unit::Percent && value.nominal < 1.0),
        );
        std::iter::once(as_printed).chain(may_be_base.then_some((*value, cost + Score::from(unit != Unit::Percent))))
    });
    readings.map(|(value, cost)| Argument { parts: parts.clone(), ..Argument::assumed(value, cost) }).collect()
}
