//! What a total may add up.

use std::collections::BTreeMap;

use super::derivation::{Argument, Search};
use super::links::{self, Wanted};
use super::{Reading, Standing};
use crate::device::{Affinity, Family, Radio};
use crate::evaluate::{kdb447498, limits};
use crate::read::FigureId;
use crate::relations::{Input, Slip};
use crate::rules::{Role, Score};
use crate::units::{Dimension, Frequency, Interval, PowerDensity, Quantity};

/// A total looks back over so many results, in so many columns or lists.
const MOST_TERMS: usize = 1000;
const MOST_SERIES: usize = 4;
/// Every choice of terms is tried among at most so many.
const MOST_FREE_TERMS: usize = 10;

/// What one figure adds to a sum.
#[derive(Debug, Clone, Copy)]
pub struct Term {
    pub figure: FigureId,
    pub value: Interval,
}

pub fn gather(reading: &Reading<'_>, id: FigureId, search: Search) -> Vec<Argument> {
    if let Some(equation) = reading[id].result_of.map(|index| &reading.transcript.equations[index]) {
        let scale = if reading[id].unit.is_some() { reading.unit(id).to_base(1.0) } else { 1.0 };
        let terms: Vec<Term> =
            equation.terms.iter().map(|(value, figure)| Term { figure: *figure, value: *value * scale }).collect();
        return if terms.is_empty() { Vec::new() } else { vec![sum(&terms, 0)] };
    }
    let dimension = reading.dimension(id);
    let printed = |role: Role| {
        move |other: &FigureId| {
            reading.role(*other) == role && (reading.dimension(*other) == dimension || reading[id].unit.is_none())
        }
    };
    let term = |figure| Term {
        figure,
        value: if reading.dimension(figure) == dimension {
            reading.as_input(figure)
        } else {
            reading.number(figure).as_result()
        },
    };
    let roles = [Role::Ratio, Role::Density, Role::Sar, Role::Field, Role::ExclusionValue];
    let mut arguments = Vec::new();
    for role in roles.into_iter().filter(|_| reading.is_in_row(id)) {
        let across: Vec<Term> = reading
            .transcript
            .record_of(id)
            .ids()
            .filter(|other| *other < id)
            .filter(printed(role))
            .map(term)
            .collect();
        arguments.extend((across.len() > 1).then(|| sum(&across, Score::from(!arguments.is_empty()))));
    }
    let apart = if arguments.is_empty() {
        0
    } else if reading.beside(id, Role::Ratio).count() > 2 {
        10
    } else {
        6
    };

    let is_near = |terms: &[Term]| {
        reading.transcript.record_of(terms[0].figure).table() == reading.transcript.record_of(id).table()
            && reading.is_in_row(id)
    };
    let mut lists: Vec<(Vec<Term>, Score, Option<Slip>)> = Vec::new();
    lists.extend(
        series(reading, id, Role::Ratio, |it| printed(Role::Ratio)(&it).then(|| term(it)))
            .into_iter()
            .map(|it| (it, 0, None)),
    );
    let has_ratios = !lists.is_empty();
    if dimension == Dimension::Ratio {
        lists.extend(shares(reading, id).into_iter().map(|it| (it, Score::from(has_ratios), None)));
    }
    for role in &roles[1..] {
        for raw in series(reading, id, *role, |it| printed(*role)(&it).then(|| term(it))) {
            let limits: Vec<f64> = raw.iter().filter_map(|it| Some(limit_of(reading, it.figure)?.nominal)).collect();
            let are_unlike = *role == Role::Density
                && dimension == Dimension::Ratio
                && limits.iter().any(|it| (it / limits[0] - 1.0).abs() > 0.01);
            let slip =
                are_unlike.then_some(Slip::Method("densities with different limits were added, not their ratios"));
            lists.push((raw, Score::from(dimension == Dimension::Ratio), slip));
        }
    }
    let newest = lists.iter().filter_map(|(terms, ..)| terms.last()).map(|it| reading[it.figure].record).max();
    for (terms, cost, slip) in lists.into_iter().filter(|(terms, ..)| terms.len() > 1) {
        let is_newest = terms.last().map(|it| reading[it.figure].record) == newest;
        let cost = cost + apart + if is_near(&terms) { 0 } else { 1 + 2 * Score::from(!is_newest) };
        arguments.extend(selections(reading, id, &terms, search).into_iter().map(|it| Argument {
            cost: it.cost + cost,
            slip,
            ..it
        }));
    }
    arguments
}

fn sum(terms: &[Term], cost: Score) -> Argument {
    let parts = terms.iter().map(|term| (term.figure, term.value)).collect();
    Argument { parts, ..Argument::assumed(terms.iter().map(|term| term.value).sum(), cost) }
}

/// The figures of a role before a total, column by column and the nearest first. Those of prose are one series.
fn series(reading: &Reading<'_>, id: FigureId, role: Role, term: impl Fn(FigureId) -> Option<Term>) -> Vec<Vec<Term>> {
    let mut lists: Vec<(_, Vec<Term>)> = Vec::new();
    let is_first_mention = |other: &FigureId| {
        reading[*other].restates.is_none()
            && (reading.is_in_row(*other)
                || reading.derivation(*other).is_none_or(|it| it.restated().is_none() || role == Role::Ratio))
    };
    let earlier = reading.by_role[role as usize].range(..id).rev().take(MOST_TERMS).copied().filter(is_first_mention);
    for term in earlier.filter_map(term) {
        let key = (reading[term.figure].column, reading.unit(term.figure));
        match lists.iter().position(|(known, _)| *known == key) {
            Some(index) => lists[index].1.push(term),
            None if lists.len() < 3 * MOST_SERIES => lists.push((key, vec![term])),
            None => {}
        }
    }
    let mut lists: Vec<Vec<Term>> = lists.into_iter().map(|(_, terms)| terms.into_iter().rev().collect()).collect();
    // Each radio may have a table of its own.
    let last_table = |terms: &Vec<Term>| reading.transcript.record_of(terms[0].figure).table();
    let mut tables = lists.clone();
    tables.dedup_by_key(|terms| last_table(terms));
    lists.truncate(MOST_SERIES);
    lists.extend((tables.len() > 1).then(|| tables.into_iter().rev().flatten().collect()));
    lists
}

/// Each result's share of its limit, in series.
pub fn shares(reading: &Reading<'_>, id: FigureId) -> Vec<Vec<Term>> {
    let of_result = |figure| Some(Term { figure, value: reading.as_input(figure) / limit_of(reading, figure)? });
    let of_threshold = |figure: FigureId| {
        let is_threshold = reading.derivation(figure).is_some_and(|it| it.authority.is_some())
            && reading.dimension(figure) == Dimension::Power;
        let power = reading.beside(figure, Role::Power).next_back().filter(|_| is_threshold)?;
        Some(Term { figure, value: reading.as_input(power) / reading.as_input(figure) })
    };
    let results =
        [Role::Density, Role::Field, Role::Sar, Role::ExclusionValue].map(|role| series(reading, id, role, of_result));
    results.into_iter().flatten().chain(series(reading, id, Role::Limit, of_threshold)).collect()
}

/// The limit that is printed with a result, or else the rule's.
fn limit_of(reading: &Reading<'_>, result: FigureId) -> Option<Interval> {
    let (rules, setting) = (reading.rules, reading.setting(result));
    let mut printed =
        reading.beside(result, Role::Limit).filter(|limit| reading.dimension(*limit) == reading.dimension(result));
    let printed = printed.find(|limit| reading.judgement(*limit).standing != Standing::Quoted);
    let by_rule = || match reading.role(result) {
        Role::ExclusionValue => Some(kdb447498::numeric_threshold(rules, setting.part()).value),
        Role::Sar => Some(limits::sar(rules, setting.tier(), setting.part()).value.base()),
        Role::Density => {
            let mhz = super::arguments::gather(reading, result, Input::Frequency, Search::Quick).first()?.value.nominal;
            let level = limits::reference_level::<PowerDensity>(
                rules,
                setting.regulator(),
                setting.tier(),
                Frequency::from_mhz(mhz),
            );
            Some(level.ok()?.value.base())
        }
        _ => None,
    };
    let nearby = || {
        links::to(reading, result, Wanted::any(Role::Limit))
            .into_iter()
            .map(|it| it.figure)
            .find(|it| reading.dimension(*it) == reading.dimension(result))
    };
    printed
        .map(|it| reading.as_input(it))
        .or_else(|| by_rule().map(Interval::exact))
        .or_else(|| Some(reading.as_input(nearby()?)))
}

/// The terms of a series that a total may have taken: all, the worst of each radio, or any.
fn selections(reading: &Reading<'_>, id: FigureId, terms: &[Term], search: Search) -> Vec<Argument> {
    let radios = |term: &Term| reading.transcript.radios_of(term.figure);
    let greatest = |terms: &mut dyn Iterator<Item = &Term>| {
        terms.max_by(|a, b| a.value.nominal.total_cmp(&b.value.nominal)).copied()
    };
    let worst_by = |key: &dyn Fn(Family) -> Family| {
        let mut groups: BTreeMap<Result<Family, FigureId>, Vec<&Term>> = BTreeMap::new();
        for term in terms {
            groups
                .entry(radios(term).first().and_then(Radio::family).map(key).ok_or(term.figure))
                .or_default()
                .push(term);
        }
        groups.into_values().filter_map(|group| greatest(&mut group.into_iter())).collect::<Vec<_>>()
    };
    let named = reading.transcript.record_of(id).names.iter().map(|(radio, _)| std::slice::from_ref(radio));
    let of_name = |radio: &[Radio]| {
        greatest(&mut terms.iter().filter(|term| Radio::affinity_among(radio, radios(term)) > Affinity::Open))
    };
    let named: Vec<Term> = named.map(of_name).collect::<Option<_>>().unwrap_or_default();
    let worst = worst_by(&|family| family);
    let one_wifi_band = worst_by(&|family| if matches!(family, Family::Wifi(_)) { Family::Wifi(0) } else { family });
    let is_named = Score::from(named.len() > 1);
    let mut selections = vec![
        sum(&worst, is_named),
        sum(terms, is_named + Score::from(worst.len() < terms.len())),
        sum(&one_wifi_band, is_named + 1),
    ];
    selections.extend((named.len() > 1).then(|| sum(&named, 0)));
    selections.retain(|selection| selection.parts.len() > 1);

    // The more choices there are, the likelier it is that one fits by chance.
    let free = if terms.len() <= MOST_FREE_TERMS { terms } else { &worst[..worst.len().min(MOST_FREE_TERMS)] };
    let (printed, chance) = (reading.as_result(id), 1 + free.len() as Score * 2 / 3);
    let choice = |bits: usize| (0..free.len()).filter(move |index| bits >> index & 1 == 1).map(|index| free[index]);
    let fits =
        |bits: &usize| bits.count_ones() > 1 && choice(*bits).map(|term| term.value).sum::<Interval>().meets(printed);
    let fitting =
        (0..1_usize << free.len()).filter(|_| search == Search::Full).filter(fits).max_by_key(|bits| bits.count_ones());
    selections.extend(fitting.map(|bits| sum(&choice(bits).collect::<Vec<_>>(), chance)));
    selections
}
