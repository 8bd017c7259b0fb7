//! A result set against its limit: ratios and margins.

use super::{Formula, Input, Outcome, Term, Tracer, Way};
use crate::annotated::{Figure, FigureId, Role};
use crate::units::{Dimension, Interval, Unit};

/// A result, or a power, with a limit of its kind.
struct Pair {
    power: Option<Term>,
    result: Input,
    limit: Input,
    dimension: Dimension,
}

impl Pair {
    fn way<'a>(&self, formula: Formula, value: Interval) -> Way<'a> {
        Way { power: self.power.clone(), ..Way::of_inputs(formula, value, [self.result, self.limit]) }
    }

    /// The share of the limit. For field strengths it is given both plain and in terms of power.
    fn shares(&self) -> Vec<Interval> {
        let share = self.result.value / self.limit.value;
        let is_field = matches!(self.dimension, Dimension::ElectricField | Dimension::MagneticField);
        if is_field { vec![share * share, share] } else { vec![share] }
    }
}

impl<'a> Tracer<'a, '_> {
    pub(super) fn trace_shares(&mut self) {
        let shares: Vec<_> = [self.own(Role::Ratio), self.own(Role::Margin)].concat();
        let pairs = if shares.is_empty() { Vec::new() } else { self.pairs() };
        for id in shares {
            let figure = &self.device[id];
            let mut nearest: Vec<_> = pairs.iter().collect();
            nearest.sort_by_key(|pair| {
                pair.result.figure.map_or(usize::MAX, |result| if result < id { id.0 - result.0 } else { result.0 })
            });
            let ways = nearest
                .into_iter()
                .flat_map(|pair| if figure.role == Role::Ratio { ratios(figure, pair) } else { margins(figure, pair) });
            let ways = [self.conversion(figure), ways.collect()].concat();
            self.judge(id, ways, |_| Vec::new());
        }
    }

    /// The figure as printed, and as it should be if that is wrong.
    fn printed_and_right(&self, id: FigureId) -> Vec<Input> {
        let right =
            self.step_of(id).filter(|step| step.outcome != Outcome::Holds || step.way.formula != Formula::Allowance);
        std::iter::once(self.input(id))
            .chain(right.map(|step| Input { figure: Some(id), value: step.way.value }))
            .collect()
    }

    /// The printed limits on a kind of quantity, or else the regulation's.
    fn limits_on(&self, result: &Figure) -> Vec<Input> {
        let is_alike = |id: &FigureId| self.device[*id].dimension() == result.dimension();
        let own: Vec<_> =
            self.own(Role::Limit).into_iter().filter(is_alike).flat_map(|id| self.printed_and_right(id)).collect();
        let unprinted = match result.role {
            _ if !own.is_empty() => return own,
            Role::Exposure => self
                .levels(result.dimension(), &self.regulators(result.cues), &self.tiers(result))
                .into_iter()
                .map(|way| way.value)
                .collect(),
            Role::ExclusionValue => vec![Interval::exact(3.0), Interval::exact(7.5)],
            Role::Sar => vec![Interval::exact(1.6), Interval::exact(4.0)],
            _ => Vec::new(),
        };
        let elsewhere =
            self.device.playing(Role::Limit, &self.record.context).filter(is_alike).map(|id| self.input(id));
        unprinted.into_iter().map(|value| Input { figure: None, value }).chain(elsewhere).collect()
    }

    fn pairs(&self) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for id in [Role::Exposure, Role::ExclusionValue, Role::Sar].into_iter().flat_map(|role| self.own(role)) {
            let (dimension, limits) = (self.device[id].dimension(), self.limits_on(&self.device[id]));
            let with_limits =
                |result: Input| limits.iter().map(move |limit| Pair { power: None, result, limit: *limit, dimension });
            pairs.extend(self.printed_and_right(id).into_iter().flat_map(with_limits));
        }
        let is_threshold = |id: &FigureId| self.device[*id].dimension() == Dimension::Power;
        for limit in self.own(Role::Limit).into_iter().filter(is_threshold).flat_map(|id| self.printed_and_right(id)) {
            let pair = |power: Term| {
                let result = Input { figure: Some(power.source), value: power.value };
                Pair { power: Some(power), result, limit, dimension: Dimension::Power }
            };
            pairs.extend(self.any_powers().into_iter().map(pair));
        }
        // A distance has its margin over the solved one.
        for (solved, stated) in self.own(Role::SafeDistance).into_iter().zip(self.rivals(Role::Distance)) {
            pairs.push(Pair {
                power: None,
                result: self.input(solved),
                limit: self.input(stated),
                dimension: Dimension::ElectricField,
            });
        }
        pairs
    }
}

fn ratios<'a>(figure: &Figure, pair: &Pair) -> Vec<Way<'a>> {
    // A bare number may be a percentage whose sign stands elsewhere.
    let scales: &[f64] = if figure.unit_is_guessed && figure.unit == Unit::Numeric { &[1.0, 100.0] } else { &[1.0] };
    pair.shares()
        .into_iter()
        .flat_map(|share| scales.iter().map(move |scale| pair.way(Formula::Ratio, share * *scale)))
        .collect()
}

/// A margin is given as a ratio either way up, as what is left of the limit, or as a difference of either sign.
fn margins<'a>(figure: &Figure, pair: &Pair) -> Vec<Way<'a>> {
    let difference = pair.limit.value - pair.result.value;
    let values: Vec<Interval> = match figure.dimension() {
        _ if figure.unit.is_decibel() => {
            pair.shares().into_iter().flat_map(|share| [share.map(f64::recip), share]).collect()
        }
        Dimension::Ratio => {
            let shares = pair.shares().into_iter().flat_map(|share| [share.map(f64::recip), -share + 1.0, share]);
            shares.chain([difference, difference * 10.0]).collect()
        }
        _ => vec![difference],
    };
    values.into_iter().map(|value| pair.way(Formula::Margin, value)).collect()
}
