//! The limits that results are held against: reference levels and constant bounds.

use super::exposure::density_of;
use super::{Formula, Input, Slip, Step, Tracer, Way};
use crate::annotated::{Affinity, Claim, Figure, FigureId, Origin, Role};
use crate::evaluate::{BodyPart, Method, kdb447498, limits};
use crate::rules::{Cue, Cues, Limit, Regulator, Table, Tier};
use crate::units::{Dimension, Frequency, Interval, Quantity, Unit};

const REGULATORS: [(Cue, Regulator); 3] =
    [(Cue::Fcc, Regulator::Fcc), (Cue::Ised, Regulator::Ised), (Cue::Eu, Regulator::Eu)];
const TIERS: [Tier; 2] = [Tier::General, Tier::Occupational];
/// Without a frequency, only the limit above 2 GHz can be recognised.
const FLAT_MHZ: f64 = 10e3;

impl<'a> Tracer<'a, '_> {
    pub(super) fn trace_limits(&mut self) {
        let bounds_sum = |id: &FigureId| self.device.sums.iter().rev().take(256).any(|sum| sum.bound == Some(*id));
        let limits: Vec<_> =
            self.device.playing(Role::Limit, &self.record.figures).filter(|id| !bounds_sum(id)).collect();
        for id in limits {
            let figure = &self.device[id];
            let ways = match figure.dimension() {
                Dimension::Power => self.thresholds(figure),
                Dimension::Ratio | Dimension::Sar => self.bounds(figure, &self.parts(figure)),
                dimension => self.levels(dimension, &self.regulators(figure.cues), &self.tiers(figure)),
            };
            let conversions = self.conversion(figure);
            // A twin is first of all the same limit; in a table it may be another regulator's.
            let ways = if figure.is_in_table() { [ways, conversions].concat() } else { [conversions, ways].concat() };
            self.judge(id, ways, |tracer| tracer.wrong_limits(figure));
        }
    }

    /// The regulators whose limits a figure may be: the one that it names, or any that the report cites.
    pub(super) fn regulators(&self, cues: Cues) -> Vec<Regulator> {
        let named =
            |cues: Cues| REGULATORS.into_iter().filter(move |(cue, _)| cues.has(*cue)).map(|(_, regulator)| regulator);
        let mut regulators: Vec<_> = named(cues).collect();
        if regulators.is_empty() {
            regulators.extend(named(self.record.scope).chain(named(self.device.cues.without(self.record.scope))));
        }
        if regulators.is_empty() { REGULATORS.map(|(_, regulator)| regulator).to_vec() } else { regulators }
    }

    pub(super) fn tiers(&self, figure: &Figure) -> Vec<Tier> {
        match (figure.says(Cue::General), figure.says(Cue::Occupational)) {
            (true, false) => vec![Tier::General],
            (false, true) => vec![Tier::Occupational],
            (false, false) if self.device.claim(Claim::Occupational).is_none() => vec![Tier::General],
            _ => TIERS.to_vec(),
        }
    }

    pub(super) fn parts(&self, figure: &Figure) -> Vec<BodyPart> {
        match (figure.says(Cue::OneGram), figure.cues.any(&[Cue::TenGram, Cue::Extremity])) {
            (true, false) => vec![BodyPart::HeadAndTrunk],
            (false, true) => vec![BodyPart::Extremity, BodyPart::HeadAndTrunk],
            _ => vec![BodyPart::HeadAndTrunk, BodyPart::Extremity],
        }
    }

    fn tables(&self, dimension: Dimension, regulator: Regulator, tier: Tier) -> Vec<&'a Table> {
        let is_recent = self.device.cues.any(&[Cue::Issue5, Cue::Issue6]);
        let applies = |table: &&Table| {
            table.unit.dimension() == dimension && !(is_recent && table.limits.is_some_and(|it| it.superseded))
        };
        self.rules.reference_levels(regulator, tier).filter(applies).collect()
    }

    /// The reference levels at the record's frequencies, or at the lower edge of their bands.
    pub(super) fn levels(&self, dimension: Dimension, regulators: &[Regulator], tiers: &[Tier]) -> Vec<Way<'a>> {
        let mut frequencies = self.frequencies_or_edges();
        if frequencies.is_empty() {
            frequencies.push(Input::unstated(FLAT_MHZ));
        }
        let mut ways = Vec::new();
        for (regulator, tier) in
            regulators.iter().flat_map(|regulator| tiers.iter().map(move |tier| (*regulator, *tier)))
        {
            let tables = self.tables(dimension, regulator, tier);
            for frequency in &frequencies {
                let covering: Vec<_> =
                    tables.iter().filter(|table| table.mhz().contains(frequency.value.nominal)).collect();
                for table in if covering.is_empty() { tables.iter().take(1).collect() } else { covering } {
                    let at = |mhz: f64| table.extended_to::<f64>(Frequency::from_mhz(mhz));
                    let way = Way {
                        frequency: Some(*frequency),
                        ..Way::new(Formula::Level, frequency.value.map(|mhz| at(mhz).value))
                    };
                    ways.push(way.under(method_of(regulator), &at(frequency.value.nominal)));
                }
            }
        }
        // A wireless charger may be held to half the limit (KDB 680106 D01).
        let share: Limit<'_, f64> = self.rules.constant("fcc.wireless-power.share").get();
        let is_charger = |way: &&Way<'a>| {
            dimension != Dimension::PowerDensity && way.frequency.is_some_and(|it| it.value.nominal < 1.0)
        };
        let halves: Vec<_> =
            ways.iter().filter(is_charger).map(|way| Way { value: way.value * share.value, ..way.clone() }).collect();
        [ways, halves].concat()
    }

    /// Each frequency down to the likely lower edge of its band, and any lower edge that the report states.
    pub(super) fn frequencies_or_edges(&self) -> Vec<Input> {
        let mut frequencies = self.frequencies();
        for Input { value, .. } in &mut frequencies {
            *value = value.including(if (5150.0..5900.0).contains(&value.nominal) {
                5150.0
            } else {
                (value.nominal * 0.955).min(value.low * 0.99)
            });
        }
        let first = frequencies.first().map_or(0.0, |frequency| frequency.value.nominal);
        let is_edge = |id: &FigureId| {
            self.device[*id].until.is_some() && (0.78 * first..=first).contains(&self.device[*id].base())
        };
        frequencies.extend(
            self.device.playing(Role::Frequency, &self.record.context).filter(is_edge).map(|id| self.input(id)),
        );
        frequencies
    }

    /// The constants that a pure number or a SAR is held against.
    fn bounds(&self, figure: &Figure, parts: &[BodyPart]) -> Vec<Way<'a>> {
        let has = |role| !self.own(role).is_empty();
        let mut bounds: Vec<(Method, Limit<'a, f64>)> = Vec::new();
        for &part in parts {
            let sar = |tier| (Method::KdbEstimatedSar, limits::sar(self.rules, tier, part).map(Quantity::base));
            let numeric = kdb447498::numeric_threshold(self.rules, part);
            if figure.dimension() == Dimension::Sar {
                // An estimate is also held against the 0.4 W/kg that the numeric threshold amounts to.
                let excluded =
                    numeric.with(kdb447498::estimate_divisor(self.rules, part), |bound, divisor| bound / divisor);
                let european = (Method::En62479, limits::eu_sar(self.rules, part).map(Quantity::base));
                bounds.extend([
                    sar(Tier::General),
                    sar(Tier::Occupational),
                    (Method::KdbEstimatedSar, excluded),
                    european,
                ]);
            } else if has(Role::Splsr) {
                bounds.push((Method::KdbEstimatedSar, kdb447498::splsr_limit(self.rules, part)));
            } else if !has(Role::Exposure) && !has(Role::Sar) {
                bounds.push((Method::KdbExclusion, numeric));
            }
        }
        let mut ways: Vec<_> = bounds
            .iter()
            .map(|(method, limit)| Way::new(Formula::Bound, Interval::exact(limit.value)).under(*method, limit))
            .collect();
        if figure.dimension() == Dimension::Ratio
            && (has(Role::Ratio) || has(Role::Total))
            && self.is_after_share(figure)
        {
            ways.insert(0, Way::new(Formula::Bound, Interval::exact(1.0)));
        }
        ways
    }

    /// A bound of 1 stands after the ratio; a limit before it is that of the result.
    fn is_after_share(&self, figure: &Figure) -> bool {
        let mut earlier =
            self.record.figures.iter().map(|id| &self.device[*id]).take_while(|other| !std::ptr::eq(*other, figure));
        earlier.any(|other| matches!(other.role, Role::Ratio | Role::Total))
    }

    /// The limits of other tiers, regulators, ranges and masses.
    fn wrong_limits(&self, figure: &Figure) -> Vec<(Slip, Way<'a>)> {
        let as_slip = |slip: Slip, ways: Vec<Way<'a>>| ways.into_iter().map(move |way| (slip, way));
        let (dimension, regulators) = (figure.dimension(), self.regulators(figure.cues));
        match dimension {
            Dimension::Power => self.wrong_thresholds(figure),
            Dimension::Ratio | Dimension::Sar => {
                as_slip(Slip::OtherMass, self.bounds(figure, &[BodyPart::Extremity])).collect()
            }
            // Under an unusual unit, the unit is what is wrong.
            Dimension::PowerDensity if !matches!(figure.unit, Unit::MilliwattPerCm2 | Unit::WattPerM2) => Vec::new(),
            _ => {
                let tables = self.tables(dimension, regulators[0], self.tiers(figure)[0]);
                let rows = tables.iter().take(1).flat_map(|table| table.rows.iter().map(move |row| (table, row)));
                let here = self.frequencies().first().map_or(FLAT_MHZ, |frequency| frequency.value.nominal);
                let of_row = rows.flat_map(|(table, row)| {
                    let at = move |mhz| table.by_row::<f64>(row, Frequency::from_mhz(mhz)).value;
                    [Interval::exact(at(here)), Interval::exact(at(row.mhz.from)).including(at(row.mhz.to.min(6e3)))]
                });
                let of_row = of_row
                    .filter(|value| value.high < 10.0 * value.low)
                    .map(|value| Way::new(Formula::Level, value))
                    .collect();
                let is_relabelled = |value: Interval| {
                    figure
                        .dimension()
                        .units()
                        .any(|unit| figure.number.as_input().map(|it| unit.to_base(it)).meets(value))
                };
                if self.levels(dimension, &regulators, &self.tiers(figure)).iter().any(|way| is_relabelled(way.value))
                    && figure.number.digits >= 2
                {
                    return Vec::new();
                }
                as_slip(Slip::OtherTier, self.levels(dimension, &regulators, &TIERS))
                    .chain(as_slip(
                        Slip::OtherRegulator,
                        self.levels(dimension, &REGULATORS.map(|(_, it)| it), &[Tier::General]),
                    ))
                    .chain(as_slip(Slip::OtherBand, of_row))
                    .collect()
            }
        }
    }

    /// A limit is wrong only if the report calls it one, applies it, and leaves no doubt about the frequency.
    pub(super) fn is_sure_of_limit(&self, step: &Step<'_>) -> bool {
        let (device, figure) = (self.device, &self.device[step.figure]);
        if step.way.formula == Formula::Conversion {
            return true;
        }
        let frequencies = self.frequencies();
        let is_matched =
            |id: FigureId| self.is_own(id) || device[id].radio.affinity(&self.record.radio) > Affinity::Open;
        let is_one_band = |first: &Input| {
            frequencies.iter().all(|other| (other.value.nominal / first.value.nominal - 1.0).abs() < 0.15)
        };
        let knows_frequency =
            frequencies.first().is_some_and(|first| first.figure.is_none_or(is_matched) || is_one_band(first));
        let is_applied = device.has_result(self.record)
            || device.has(Role::Power, self.record)
            || step.slip.is_some_and(Slip::is_of_label);
        let is_named = figure.is_in_table() || figure.cues.any(&[Cue::Limit, Cue::Threshold, Cue::Allowed]);
        // Prose quotes the limits of other ranges beside its own.
        let is_rival = |id: &FigureId| {
            *id != step.figure
                && device[*id].dimension() == figure.dimension()
                && device[*id].base() != figure.base()
                && device[*id].says(Cue::Erp) == figure.says(Cue::Erp)
        };
        let is_misnamed = step.slip == Some(Slip::OtherTier)
            && figure.says(Cue::General) != figure.says(Cue::Occupational)
            && !figure.number.is_whole();
        let is_one_of_many = figure.origin == Origin::Prose
            && self.own(Role::Limit).iter().any(is_rival)
            && !step.slip.is_some_and(Slip::is_of_label)
            && !is_misnamed;
        let is_known = match step.way.formula {
            Formula::Bound => {
                !self.own(Role::ExclusionValue).is_empty()
                    || !figure.unit_is_guessed
                    || !self.own(Role::Ratio).is_empty()
            }
            Formula::Threshold => knows_frequency && self.is_sure_of_threshold(step),
            _ => knows_frequency,
        };
        let is_for_sar = figure.dimension() != Dimension::Sar || !self.own(Role::Sar).is_empty();
        is_applied && is_for_sar && is_named && is_known && !is_one_of_many
    }

    /// The power densities that a distance or a gain may have been solved for: the printed limits, then the right ones.
    pub(super) fn densities_allowed(&self, figure: &Figure) -> Vec<Input> {
        let is_level =
            |id: &FigureId| matches!(self.device[*id].dimension(), Dimension::PowerDensity | Dimension::ElectricField);
        let tier = Cues::of(&[Cue::General, Cue::Occupational]);
        let mut printed: Vec<_> = self.rivals(Role::Limit).into_iter().filter(is_level).collect();
        printed.sort_by_key(|id| !self.device[*id].cues.meets(figure.cues & tier));
        let printed = printed.into_iter().map(|id| {
            let value = self.device[id].as_input().map(|value| density_of(self.device[id].dimension(), value));
            Input { figure: Some(id), value }
        });
        let tiers = if self.own(Role::SafeDistance).len() > 1 { TIERS.to_vec() } else { self.tiers(figure) };
        let right = self.levels(Dimension::PowerDensity, &self.regulators(figure.cues), &tiers);
        let is_sound = |id: &FigureId| is_level(id) && self.step_of(*id).is_some_and(Step::holds);
        let most =
            if self.own(Role::Limit).iter().any(is_sound) && self.own(Role::SafeDistance).len() <= 1 { 1 } else { 8 };
        printed.chain(right.into_iter().take(most).map(|way| Input { figure: None, value: way.value })).collect()
    }
}

pub fn method_of(regulator: Regulator) -> Method {
    match regulator {
        Regulator::Fcc => Method::Mpe,
        Regulator::Ised => Method::Rss102Mpe,
        Regulator::Eu => Method::En62311,
    }
}
