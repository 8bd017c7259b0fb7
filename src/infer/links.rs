//! Which figures another may have been worked out from, and what each link costs:
//! same equation < same record < same radio < elsewhere < another radio.

use super::Reading;
use crate::device::{Affinity, Radio};
use crate::read::{FigureId, Layout};
use crate::rules::{Cue, Role, Score};

/// So many figures of a role are looked at before and after the one on trial.
const REACH: [usize; 2] = [100, 24];
/// The most links that are kept from outside the record.
const MOST_LINKS: usize = 10;
/// With this much evidence, a figure's role is beyond doubt.
const SURE: Score = 8;
pub const SHAPED: Score = 14;

#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub figure: FigureId,
    pub cost: Score,
    /// The figure on trial has one of its own, so that to use this one would be a mistake.
    pub is_outranked: bool,
}

/// Which figures a search may use.
#[derive(Clone, Copy)]
pub struct Wanted<'w> {
    pub role: Role,
    /// A figure cannot follow from a later one of its own role.
    pub must_precede: bool,
    /// Whether to look outside the record even if it has one.
    pub looks_further: bool,
    pub fits: &'w dyn Fn(FigureId) -> bool,
}

impl Wanted<'_> {
    pub fn any(role: Role) -> Self {
        Self { role, must_precede: false, looks_further: false, fits: &|_| true }
    }
}

/// What it costs that a figure's role is not certain.
pub fn doubt(reading: &Reading<'_>, id: FigureId) -> Score {
    ((SURE - reading.choice(id).evidence) / 2).clamp(0, 5)
}

/// The links from a figure, the cheapest first.
pub fn to(reading: &Reading<'_>, id: FigureId, wanted: Wanted<'_>) -> Vec<Link> {
    // An operand whose role no formula's shape gives is an input to its own equation alone, and there no threshold's power.
    let is_free = |other: FigureId| {
        let is_own = reading[other].operand_of.is_some() && reading[other].operand_of == reading[id].result_of;
        !reading[other].has(Cue::Operand)
            || reading.choice(other).evidence >= SHAPED
            || is_own && reading.role(id) != Role::Limit
    };
    // "20 mW = 13.01 dBm" gives a threshold again, and no power to hold against it.
    let is_same_bound = |other: FigureId| {
        (reading.role(id), wanted.role) == (Role::Limit, Role::Power)
            && reading[id].has(Cue::RuleValue)
            && !reading.is_in_row(other)
            && reading[reading[other].restates.unwrap_or(other)].number == reading[id].number
            && reading[other].statement != reading[id].statement
    };
    let is_wanted = |other: &FigureId| {
        *other != id
            && (!wanted.must_precede || *other < id)
            && (wanted.fits)(*other)
            && is_free(*other)
            && !is_same_bound(*other)
    };
    let own = || reading.beside(id, wanted.role).filter(is_wanted);
    let operands = own()
        .filter(|other| reading[*other].operand_of.is_some() && reading[*other].operand_of == reading[id].result_of);
    let mut links: Vec<Link> = operands.map(|figure| Link { figure, cost: 0, is_outranked: false }).collect();
    if !links.is_empty() {
        return links;
    }
    // The operands of one equation do not follow from each other.
    let is_sibling =
        |other: &FigureId| reading[id].operand_of.is_some() && reading[*other].operand_of == reading[id].operand_of;
    let nearest_first = own().rev().filter(|other| *other < id).chain(own().filter(|other| *other > id));
    links = within_record(reading, id, nearest_first.filter(|other| !is_sibling(other)));
    let has_own = links.iter().any(|link| link.cost == 0);
    if !has_own || wanted.looks_further {
        let all = &reading.by_role[wanted.role as usize];
        // A row does not take a figure of its own kind from another row of its table.
        let table = |of: FigureId| reading[of].column.map(|column| column.table);
        let is_sibling_row = |other: FigureId| wanted.must_precede && table(id).is_some() && table(other) == table(id);
        let is_outside = |other: &FigureId| {
            reading[*other].record != reading[id].record && !is_sibling_row(*other) && is_wanted(other)
        };
        let before = all.range(..id).rev().take(REACH[0]).copied().filter(is_outside);
        let after = all.range(id..).take(REACH[1]).copied().filter(is_outside);
        let has_any = links.iter().any(|link| link.cost <= 1);
        links.extend(outside_record(reading, id, before.chain(after), has_any));
    }
    links.sort_by_key(|link| link.cost);
    links
}

fn affinity(reading: &Reading<'_>, one: FigureId, other: FigureId) -> Affinity {
    Radio::affinity_among(reading.transcript.radios_of(one), reading.transcript.radios_of(other))
}

/// Counts the values that have come before one, taking a figure and its restatement as the same.
#[derive(Default)]
struct Ranks(Vec<f64>);

impl Ranks {
    fn of(&mut self, value: f64) -> Score {
        let rank = self.0.iter().position(|seen| (seen - value).abs() <= 0.012 * value.abs()).unwrap_or(self.0.len());
        if rank == self.0.len() && rank < 8 {
            self.0.push(value);
        }
        rank as Score
    }
}

fn within_record(reading: &Reading<'_>, id: FigureId, others: impl Iterator<Item = FigureId>) -> Vec<Link> {
    let (mut ranks, is_row) = (Ranks::default(), reading.is_in_row(id));
    let has_named = reading.beside(id, Role::Frequency).any(|it| reading.choice(it).evidence >= 17);
    // "5 GHz" names a band, where a channel stands beside it.
    let is_nominal =
        |it: FigureId| is_row && reading.unit(it) == crate::units::Unit::Gigahertz && reading.number(it).digits <= 2;
    let link = |figure: FigureId| {
        let doubt = doubt(reading, figure);
        let cost = match affinity(reading, id, figure) {
            Affinity::Other if reading[figure].radios.is_some() => 6,
            _ if doubt > 1 => 1,
            _ if !is_row
                && reading.role(figure) == Role::Frequency
                && reading.choice(figure).evidence < 14
                && reading[figure].statement != reading[id].statement
                && has_named =>
            {
                2
            }
            _ if is_nominal(figure) && reading.beside(id, Role::Frequency).any(|other| !is_nominal(other)) => 4,
            _ => {
                let is_same_statement = reading[figure].statement == reading[id].statement;
                ranks.of(reading.value(figure)).min(if is_row { 1 } else { 2 })
                    + Score::from(figure > id && !is_row && !is_same_statement)
            }
        };
        Link { figure, cost: cost + doubt, is_outranked: false }
    };
    others.map(link).collect()
}

fn outside_record(
    reading: &Reading<'_>,
    id: FigureId,
    others: impl Iterator<Item = FigureId>,
    has_own: bool,
) -> Vec<Link> {
    let transcript = reading.transcript;
    let (own, is_row) = (transcript.record_of(id), reading.is_in_row(id));
    let others: Vec<(FigureId, Affinity)> = others.map(|other| (other, affinity(reading, id, other))).collect();
    let best = others.iter().filter(|(other, _)| doubt(reading, *other) <= 1).map(|(_, affinity)| *affinity).max();
    // A frequency or a distance that is called so comes before one that is only mentioned.
    let is_named = |it: FigureId| reading.choice(it).evidence >= 14;
    let has_named = others.iter().any(|(other, affinity)| {
        is_named(*other) && Some(*affinity) == best && matches!(reading.role(*other), Role::Frequency | Role::Distance)
    });
    let mut ranks: [Ranks; 4] = Default::default();
    let mut links: Vec<(Link, Affinity)> = Vec::new();
    for (figure, affinity) in others {
        let (record, doubt) = (transcript.record_of(figure), doubt(reading, figure));
        let is_same_table = record.table().is_some() && record.table() == own.table();
        let has_result = record.has_result;
        let rank = if has_named && reading.choice(figure).evidence < 10 {
            2
        } else if doubt > 1 {
            1
        } else {
            ranks[affinity as usize].of(reading.value(figure))
        };
        let cost = match (record.layout, affinity) {
            (Layout::Headings(_), _) if is_same_table => {
                let is_above = reading[figure]
                    .column
                    .zip(reading[id].column)
                    .is_some_and(|(it, own)| it.column == usize::MAX - own.column);
                Score::from(!is_above)
            }
            // An empty cell stands for the one above it.
            (Layout::Row(_), _) if is_same_table && figure < id && !has_own && links.is_empty() && is_row => 1,
            (_, Affinity::Other) => 6 + rank.min(2),
            _ => {
                let is_of_another = has_result && affinity == Affinity::Open && record.layout != Layout::Prose;
                let extras = [Some(affinity) < best, figure > id, record.is_background, is_of_another];
                1 + rank.min(3) + extras.map(Score::from).iter().sum::<Score>()
            }
        };
        let is_taken = is_row && reading.role(figure) != Role::Power || has_result || affinity == Affinity::Other;
        let is_outranked = has_own && is_taken && (is_row || reading.role(figure) != Role::Frequency)
            || is_row && affinity == Affinity::Other && best > Some(Affinity::Open);
        let cost = doubt + if is_outranked { cost.min(2 + rank.min(2)) } else { cost + 2 * Score::from(has_own) };
        links.push((Link { figure, cost, is_outranked }, affinity));
    }
    // Where several values have the same claim, none of them is sure.
    for (link, affinity) in &mut links {
        link.cost +=
            Score::from(link.cost > 0 && ranks[*affinity as usize].0.len() > 1 && *affinity != Affinity::Other);
    }
    let mut links: Vec<Link> = links.into_iter().map(|(link, _)| link).collect();
    links.sort_by_key(|link| link.cost);
    let mut seen = Vec::new();
    links.retain(|link| {
        let key = (reading.as_input(link.figure), reading[link.figure].label.cues, link.is_outranked);
        let is_new = seen.len() < MOST_LINKS && !seen.contains(&key);
        seen.extend(is_new.then_some(key));
        is_new
    });
    links
}
