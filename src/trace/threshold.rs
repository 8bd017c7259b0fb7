//! The powers up to which a rulebook excludes or exempts a transmitter.

use super::inputs::Reach;
use super::{Formula, Input, Slip, Step, Tracer, Way};
use crate::annotated::{Figure, Origin, Role};
use crate::evaluate::kdb447498::{self, P50, Step as KdbStep};
use crate::evaluate::rss102::{self, Issue};
use crate::evaluate::{BodyPart, Method, exemption, limits};
use crate::rules::{Cue, Limit, Regulator, Tier};
use crate::units::{Distance, Frequency, Interval, Power, Unit};

/// The frequencies in MHz of the rows of KDB 447498's tables, whose whole-mW values reports use for a band.
const TABULATED_MHZ: [f64; 13] =
    [100.0, 150.0, 300.0, 450.0, 835.0, 900.0, 1500.0, 1900.0, 2450.0, 3600.0, 5200.0, 5400.0, 5800.0];

/// A frequency and a distance.
#[derive(Debug, Clone, Copy)]
struct Point {
    frequency: Input,
    distance: Input,
}

impl Point {
    fn mhz(self) -> f64 {
        self.frequency.value.nominal
    }

    fn mm(self) -> f64 {
        self.distance.value.nominal
    }

    /// A threshold at this point, over the width of its frequency.
    fn way<'a>(self, method: Method, threshold: impl Fn(Frequency, Distance) -> Limit<'a, Power>) -> Way<'a> {
        let at = |mhz| threshold(Frequency::from_mhz(mhz), Distance::from_mm(self.mm()));
        let way = Way::new(Formula::Threshold, self.frequency.value.map(|mhz| at(mhz).value.mw()).widened(1e-3));
        Way { frequency: Some(self.frequency), distance: Some(self.distance), ..way }.under(method, &at(self.mhz()))
    }

    /// The points of a published table round this one.
    fn tabulated(self) -> Vec<Self> {
        let above = TABULATED_MHZ.partition_point(|mhz| *mhz < self.mhz());
        let rows = TABULATED_MHZ[above.saturating_sub(1)..TABULATED_MHZ.len().min(above + 1)].iter();
        let step = if self.mm() > 50.0 { 10.0 } else { 5.0 };
        let distance = Input { value: self.distance.value.map(|mm| (mm / step).floor() * step), ..self.distance };
        let is_near = |mhz: &&f64| (0.7..1.35).contains(&(**mhz / self.mhz()));
        rows.filter(is_near)
            .map(|mhz| Self { frequency: Input { value: Interval::exact(*mhz), ..self.frequency }, distance })
            .collect()
    }
}

impl<'a> Tracer<'a, '_> {
    /// The thresholds of every cited rulebook, first those of the one that the text named last.
    pub(super) fn thresholds(&self, figure: &Figure) -> Vec<Way<'a>> {
        let portable = self.distances(figure, Reach::Portable);
        let is_unstated = portable.iter().all(|it| it.figure.is_none_or(|id| !self.is_own(id)));
        let others =
            self.distances(figure, Reach::Mobile).into_iter().filter(|it| !portable.contains(it) && is_unstated);
        let mut distances: Vec<_> = portable.iter().copied().chain(others).collect();
        let is_stated = |distance: &Input| distance.figure.is_some_and(|id| self.device[id].origin != Origin::Aside);
        if distances.iter().any(|it| is_stated(it) && (self.record.table.is_some() || it.value.nominal != 200.0)) {
            distances.retain(is_stated);
        }
        distances.sort_by_key(|distance| (!is_stated(distance), distance.figure.is_none()));
        let mut ways = self.thresholds_at(figure, &distances, &self.parts(figure));
        let is_cited = |way: &Way<'a>| way.authority.is_some_and(|it| self.is_in_scope(it.method, figure));
        let remoteness = |way: &Way<'a>| (way.value.nominal / figure.base()).ln().abs();
        let first_of =
            |method| ways.iter().position(|way| way.authority.is_some_and(|it| it.method == method) && is_cited(way));
        let methods = Method::ALL.into_iter().filter(|method| (*method == Method::Exempt1Mw) == (figure.base() == 1.0));
        if let Some(nearest) =
            methods.filter_map(first_of).min_by(|a, b| remoteness(&ways[*a]).total_cmp(&remoteness(&ways[*b])))
        {
            ways[..=nearest].rotate_right(1);
        }
        ways
    }

    pub(super) fn is_in_scope(&self, method: Method, figure: &Figure) -> bool {
        let named = figure.cues.any(&[Cue::FccExemption, Cue::Ised, Cue::Kdb447498]);
        let cues = if named { figure.cues } else { self.record.scope };
        let exempts =
            cues.has(Cue::FccExemption) || self.device.mentions(Cue::FccExemption) && !self.device.mentions(Cue::D01);
        let option = if figure.cues.any(&[Cue::SarBased, Cue::MpeBased]) { figure.cues } else { self.device.cues };
        match method {
            Method::ExemptSar if option.has(Cue::MpeBased) && !option.has(Cue::SarBased) => false,
            Method::ExemptMpe if option.has(Cue::SarBased) && !option.has(Cue::MpeBased) => false,
            Method::KdbExclusion => cues.has(Cue::Kdb447498) && !exempts,
            Method::Exempt1Mw | Method::ExemptSar | Method::ExemptMpe => {
                exempts && (cues.has(Cue::Fcc) || !cues.has(Cue::Ised))
            }
            Method::Rss102Sar | Method::Rss102Eirp => cues.has(Cue::Ised),
            Method::En62479 => cues.any(&[Cue::LowPower, Cue::Eu]),
            _ => false,
        }
    }

    fn thresholds_at(&self, figure: &Figure, distances: &[Input], parts: &[BodyPart]) -> Vec<Way<'a>> {
        let mut frequencies = self.frequencies();
        // With no frequency given, a threshold can be recognised only as that of the commonest band.
        if frequencies.is_empty() {
            frequencies.push(Input { figure: None, value: Interval::around(2450.0, 2402.0, 2480.0) });
        }
        let points: Vec<_> = frequencies
            .iter()
            .flat_map(|frequency| distances.iter().map(|distance| Point { frequency: *frequency, distance: *distance }))
            .collect();
        let is_tabulated = figure.number.is_whole() || figure.unit.is_decibel();
        let mut ways = Vec::new();
        for regulator in self.regulators(figure.cues) {
            for &part in parts {
                match regulator {
                    Regulator::Fcc => {
                        let tabulated = points.iter().filter(|_| is_tabulated).flat_map(|point| point.tabulated());
                        let whole = |way: Way<'a>| Way { value: way.value.including(way.value.nominal.round()), ..way };
                        ways.extend(points.iter().flat_map(|point| self.fcc_thresholds(figure, *point, part)));
                        ways.extend(tabulated.flat_map(|point| self.fcc_thresholds(figure, point, part)).map(whole));
                    }
                    Regulator::Ised => {
                        ways.extend(points.iter().flat_map(|point| self.ised_thresholds(figure, *point, part)))
                    }
                    Regulator::Eu => {}
                }
            }
            ways.extend(self.flat_thresholds(regulator));
        }
        ways
    }

    /// The thresholds that depend on neither frequency nor distance.
    fn flat_thresholds(&self, regulator: Regulator) -> Vec<Way<'a>> {
        let anywhere = Frequency::from_ghz(1.0);
        let way = |method, limit: Limit<'a, Power>| {
            Way::new(Formula::Threshold, Interval::exact(limit.value.mw())).under(method, &limit)
        };
        let audiences = [Tier::General, Tier::Occupational]
            .into_iter()
            .flat_map(|tier| [BodyPart::HeadAndTrunk, BodyPart::Extremity].map(|part| (tier, part)));
        match regulator {
            Regulator::Fcc => exemption::one_milliwatt(self.rules, anywhere)
                .map(|limit| way(Method::Exempt1Mw, limit))
                .into_iter()
                .collect(),
            Regulator::Ised => Vec::new(),
            Regulator::Eu => {
                let limits = audiences
                    .filter_map(|(tier, part)| limits::low_power_exclusion(self.rules, tier, part, anywhere).ok());
                limits.map(|limit| way(Method::En62479, limit)).collect()
            }
        }
    }

    fn fcc_thresholds(&self, figure: &Figure, point: Point, part: BodyPart) -> Vec<Way<'a>> {
        let rules = self.rules;
        let mut ways = self.kdb_thresholds(figure, point, part);
        let band = Point {
            frequency: Input { value: point.frequency.value.including(point.mhz() * 0.955), ..point.frequency },
            ..point
        };
        let pth = |frequency, distance| exemption::pth(rules, frequency, kdb447498::floored(rules, distance), part);
        if point.mhz() >= 300.0 {
            ways.push(if point.mm() >= 200.0 { band } else { point }.way(Method::ExemptSar, pth));
        }
        if point.distance.figure.is_some() && self.device.mentions(Cue::FccExemption) || point.mm() >= 200.0 {
            ways.push(
                band.way(Method::ExemptMpe, |frequency, distance| exemption::erp_threshold(rules, frequency, distance)),
            );
        }
        if point.mhz() >= 300.0 && (figure.says(Cue::Erp) || point.distance.figure.is_none()) {
            ways.push(band.way(Method::ExemptSar, |frequency, _| exemption::erp20(rules, frequency)));
        }
        if !self.device.cues.any(&[Cue::StepA, Cue::StepB, Cue::StepC2, Cue::FccExemption]) {
            let former = [("kdb.former.portable", Method::KdbExclusion), ("kdb.former.mobile", Method::Mpe)];
            ways.extend(
                former.map(|(id, method)| point.way(method, |frequency, _| rules.table(id).extended_to(frequency))),
            );
        }
        ways
    }

    /// The step that a heading names, or else the one that governs. Below 100 MHz, tables show the steps on the way.
    fn kdb_thresholds(&self, figure: &Figure, point: Point, part: BodyPart) -> Vec<Way<'a>> {
        let named = [
            (Cue::StepC2, KdbStep::C2),
            (Cue::StepC1, KdbStep::C1),
            (Cue::StepB, KdbStep::B),
            (Cue::StepA, KdbStep::A),
        ];
        let named = named.into_iter().find(|(cue, _)| figure.says(*cue) && point.mhz() < 100.0).map(|(_, step)| step);
        let (frequency, distance) = (Frequency::from_mhz(point.mhz()), Distance::from_mm(point.mm()));
        let governing = KdbStep::governing(self.rules, frequency, distance, part).unwrap_or(if point.mhz() < 100.0 {
            KdbStep::C1
        } else {
            KdbStep::A
        });
        let way = |step: KdbStep, least_mm: f64| {
            let threshold = |frequency: Frequency, distance: Distance, p50| {
                let frequency = if matches!(step, KdbStep::A | KdbStep::B) {
                    Frequency::from_mhz(frequency.mhz().max(100.0))
                } else {
                    frequency
                };
                step.threshold(self.rules, frequency, distance.max(Distance::from_mm(least_mm)), part, p50)
            };
            let mut way =
                point.way(Method::KdbExclusion, |frequency, distance| threshold(frequency, distance, P50::Exact));
            way.value = way.value.including(threshold(frequency, distance, P50::Rounded).value.mw());
            way.authority.iter_mut().for_each(|authority| authority.step = Some(step));
            way
        };
        let literal = || {
            let mut way = way(KdbStep::C2, 0.0);
            way.value = Interval::exact(kdb447498::literal_c2_threshold(self.rules, part).value.mw()).widened(1e-3);
            way
        };
        match (named, governing) {
            (Some(KdbStep::C2), _) => vec![way(KdbStep::C2, 0.0), literal()],
            (Some(step), _) => vec![way(step, if step == KdbStep::C1 { 50.0 } else { 0.0 }), way(step, 50.0)],
            (None, KdbStep::C1 | KdbStep::C2) => {
                vec![way(governing, 0.0), literal(), way(KdbStep::C1, 50.0), way(KdbStep::B, 50.0)]
            }
            (None, KdbStep::B) => vec![
                way(KdbStep::B, 0.0),
                Point { distance: Input::unstated(50.0), ..point }.way(Method::KdbExclusion, |frequency, distance| {
                    KdbStep::A.threshold(self.rules, frequency, distance, part, P50::Exact)
                }),
            ],
            (None, KdbStep::A) => vec![way(KdbStep::A, 0.0)],
        }
    }

    fn ised_thresholds(&self, figure: &Figure, point: Point, part: BodyPart) -> Vec<Way<'a>> {
        let (rules, cues) = (self.rules, self.device.cues);
        let issues = [(Issue::Five, Cue::Issue5), (Issue::Six, Cue::Issue6)];
        // The SAR tables are in mW; a limit in watts is that on e.i.r.p.
        let is_cited = |cue| cues.has(cue) || !cues.any(&[Cue::Issue5, Cue::Issue6]);
        let issues =
            issues.into_iter().filter(|(_, cue)| is_cited(*cue) && (figure.unit != Unit::Watt || point.mm() < 200.0));
        let (frequency, distance) = (Frequency::from_mhz(point.mhz()), Distance::from_mm(point.mm()));
        let mut ways = Vec::new();
        for ((issue, _), tier) in issues.flat_map(|issue| self.tiers(figure).into_iter().map(move |tier| (issue, tier)))
        {
            let Ok(table) = rss102::sar_exemption(rules, issue, frequency, distance, tier, part) else { continue };
            // Reports interpolate, or take any of the cells around their point.
            let mut way = point.way(Method::Rss102Sar, |_, _| table.map(|read| read.by_column));
            way.value = table.value.cells.iter().fold(way.value, |value, cell| value.including(cell.mw()));
            ways.push(way);
        }
        let low = if (5150.0..5900.0).contains(&point.mhz()) { 5150.0 } else { point.mhz() * 0.955 };
        let band =
            Point { frequency: Input { value: point.frequency.value.including(low), ..point.frequency }, ..point };
        let eirp = band.way(Method::Rss102Eirp, |frequency, _| rules.table("ised.exempt.eirp").extended_to(frequency));
        ways.push(Way { distance: None, ..eirp });
        ways
    }

    /// The thresholds at other distances and for the other mass.
    pub(super) fn wrong_thresholds(&self, figure: &Figure) -> Vec<(Slip, Way<'a>)> {
        let own: Vec<_> = self.own(Role::Distance).into_iter().map(|id| self.input(id)).collect();
        let usual = (1..=10)
            .map(|step| Input::unstated(5.0 * f64::from(step)))
            .chain([100.0, 150.0, 200.0, 1000.0].map(Input::unstated));
        let cited = |ways: Vec<Way<'a>>| {
            ways.into_iter().filter(|way| way.authority.is_some_and(|it| self.is_in_scope(it.method, figure)))
        };
        let elsewhere = cited(self.thresholds_at(
            figure,
            &own.iter().copied().chain(usual).collect::<Vec<_>>(),
            &self.parts(figure)[..1],
        ));
        let other_mass =
            cited(self.thresholds_at(figure, &self.distances(figure, Reach::Portable), &[BodyPart::Extremity]));
        other_mass.map(|way| (Slip::OtherMass, way)).chain(elsewhere.map(|way| (Slip::OtherDistance, way))).collect()
    }

    /// A threshold is wrong only under a cited rulebook, and at a distance that the report gives.
    pub(super) fn is_sure_of_threshold(&self, step: &Step<'_>) -> bool {
        let figure = &self.device[step.figure];
        let is_stated = |distance: Input| {
            distance.figure.is_some_and(|id| self.is_own(id) || self.device[id].origin != Origin::Aside)
        };
        let is_confirmed = step.is_slip_telling && step.slip != Some(Slip::OtherDistance);
        step.way.authority.is_some_and(|it| self.is_in_scope(it.method, figure))
            && (step.way.distance.is_none_or(is_stated) || is_confirmed)
    }
}
