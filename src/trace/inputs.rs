//! The figures that a record offers for each input of a formula, the likeliest first.

use super::term::DIPOLE;
use super::{Input, Term, Tracer};
use crate::annotated::{Affinity, Figure, FigureId, Origin, Role};
use crate::rules::{Cue, Cues};
use crate::units::{Interval, Unit};

/// The most terms that one formula is tried with.
const MOST_TERMS: usize = 160;
/// The most figures of one role that are tried.
const MOST_RIVALS: usize = 12;

/// Which distances a formula is meant for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Portable,
    Mobile,
}

impl Input {
    pub fn unstated(value: f64) -> Self {
        Self { figure: None, value: Interval::exact(value) }
    }

    fn inverted(self) -> Self {
        Self { value: self.value.map(f64::recip), ..self }
    }
}

impl Tracer<'_, '_> {
    /// The record's own figures in a role. In prose the last one counts most, and in a table the first.
    pub(super) fn own(&self, role: Role) -> Vec<FigureId> {
        let mut own: Vec<_> = self.device.playing(role, &self.record.figures).collect();
        if self.record.table.is_none() {
            own.reverse();
        }
        own
    }

    /// Its own figures in a role, or else those from elsewhere.
    pub(super) fn rivals(&self, role: Role) -> Vec<FigureId> {
        let mut own = self.own(role);
        own.truncate(MOST_RIVALS);
        if own.is_empty() { self.device.playing(role, &self.record.context).collect() } else { own }
    }

    pub(super) fn input(&self, id: FigureId) -> Input {
        Input { figure: Some(id), value: self.device[id].as_input() }
    }

    pub(super) fn is_own(&self, id: FigureId) -> bool {
        self.record.figures.contains(&id)
    }

    /// Whether all the powers on offer come from one primary input.
    pub(super) fn has_one_power(&self) -> bool {
        self.powers.array_windows().all(|[one, next]| one.root.0 == next.root.0)
    }

    /// The frequencies, each as wide as the band that it may stand for.
    pub(super) fn frequencies(&self) -> Vec<Input> {
        let band = |id: FigureId| {
            let (figure, input) = (&self.device[id], self.input(id));
            let is_name = figure.number.digits <= 2 && figure.until.is_none() && figure.origin != Origin::Operand;
            Input { value: if is_name || !self.is_own(id) { around(input.value) } else { input.value }, ..input }
        };
        let mut stated = self.rivals(Role::Frequency);
        let is_name = |id: &FigureId| {
            self.device[*id].number.digits <= 2
                && self.device[*id].origin != Origin::Operand
                && self.device[*id].until.is_none()
        };
        // A band's name gives way to a frequency, and to the radio's own name.
        if !stated.iter().all(is_name) && stated.iter().all(|id| self.is_own(*id))
            || self.record.radio.mhz.is_some() && !stated.iter().any(|id| self.is_own(*id))
        {
            stated.retain(|id| !is_name(id));
        }
        let stated: Vec<_> = stated.into_iter().map(band).collect();
        let is_matched =
            |id: FigureId| self.is_own(id) || self.device[id].radio.affinity(&self.record.radio) > Affinity::Open;
        match self.named_band() {
            Some(value) if !stated.iter().filter_map(|it| it.figure).any(is_matched) => {
                [vec![Input { figure: None, value }], stated].concat()
            }
            _ => stated,
        }
    }

    /// The frequencies that the radio's name gives.
    fn named_band(&self) -> Option<Interval> {
        let radio = &self.record.radio;
        let planned = radio
            .technology()
            .zip(radio.band.as_ref())
            .and_then(|(technology, name)| self.rules.band(technology, name));
        let bluetooth = radio.technologies.has(Cue::Bluetooth).then_some(2402.0);
        let nominal = radio.mhz.or(bluetooth).map(|mhz| around(Interval::exact(mhz)));
        planned.map(|band| Interval::exact(band.value.uplink.from).including(band.value.uplink.to)).or(nominal)
    }

    /// The distances for a figure. One in its own heading is the only one.
    pub(super) fn distances(&self, figure: &Figure, reach: Reach) -> Vec<Input> {
        let own = self.own(Role::Distance);
        let is_headed = |id: &FigureId| self.device[*id].is_in_table() && self.device[*id].origin == figure.origin;
        if let Some(id) = own.iter().copied().find(is_headed) {
            return vec![self.input(id)];
        }
        let suits = |id: &FigureId| match (reach, self.device[*id].origin, self.device[*id].base()) {
            (Reach::Portable, Origin::Aside, mm) => mm < 50.0,
            (Reach::Mobile, Origin::Aside, mm) => mm >= 200.0,
            (Reach::Portable, _, mm) => mm < 200.0 || self.is_own(*id),
            (Reach::Mobile, _, mm) => mm > 0.0,
        };
        let mut distances: Vec<_> = own.iter().copied().filter(suits).map(|id| self.input(id)).collect();
        // Prose may name a distance in passing, and work with another.
        if distances.is_empty()
            || figure.origin == Origin::Prose && figure.role == Role::Sar
            || own.iter().all(|id| self.device[*id].origin == Origin::Prose)
        {
            distances.extend(
                self.device.playing(Role::Distance, &self.record.context).filter(suits).map(|id| self.input(id)),
            );
        }
        let is_unlikely = |distance: &Input| {
            reach == Reach::Mobile
                && distance.value.nominal <= 50.0
                && distance.figure.is_some_and(|id| !self.is_own(id))
        };
        distances.sort_by_key(is_unlikely);
        if distances
            .iter()
            .filter(|it| !is_unlikely(it))
            .filter_map(|it| it.figure)
            .all(|id| self.device[id].origin == Origin::Aside)
        {
            let usual = Input::unstated(if reach == Reach::Portable { 5.0 } else { 200.0 });
            distances.insert(distances.partition_point(|it| !is_unlikely(it)), usual);
        }
        distances
    }

    /// Every term that the record's powers give with and without its tolerance, loss, antennas and duty cycle.
    pub(super) fn adjusted(&self, sources: &[Term]) -> Vec<Term> {
        let kinds = [
            (Role::Tolerance, Cue::Tolerance),
            (Role::Loss, Cue::Loss),
            (Role::Antennas, Cue::Antennas),
            (Role::Duty, Cue::Duty),
        ];
        let mut terms = sources.to_vec();
        for (role, kind) in kinds {
            let rivals = self.rivals(role);
            terms = terms
                .into_iter()
                .flat_map(|term| self.with_and_without(term, kind, &rivals))
                .take(MOST_TERMS)
                .collect();
        }
        terms
    }

    /// The term with each factor of a kind and without any; first as the report's words call for it.
    fn with_and_without(&self, term: Term, kind: Cue, rivals: &[FigureId]) -> Vec<Term> {
        if term.has(kind) || rivals.is_empty() {
            return vec![term];
        }
        let source = &self.device[term.source];
        let is_included = match kind {
            Cue::Tolerance => source.cues.any(&[Cue::TuneUp, Cue::Tolerance]) && !source.says(Cue::Target),
            Cue::Duty => source.says(Cue::Average),
            _ => term.is_radiated() || source.says(Cue::Total),
        };
        let mut terms: Vec<_> =
            rivals.iter().flat_map(|id| self.factors(*id)).map(|input| term.times(kind, input)).collect();
        let is_its_tolerance = kind == Cue::Tolerance && source.says(Cue::Target);
        let is_called_for = !is_included && (is_its_tolerance || rivals.iter().all(|id| self.is_own(*id)));
        terms.insert(if is_called_for { terms.len() } else { 0 }, term);
        terms
    }

    /// A target with a tolerance added.
    pub(super) fn raised(&self, target: &Term, tolerance: FigureId) -> Option<Term> {
        Some(target.times(Cue::Tolerance, *self.factors(tolerance).first()?)).filter(|_| !target.has(Cue::Tolerance))
    }

    /// What a figure multiplies the power by. Signs are printed either way.
    fn factors(&self, id: FigureId) -> Vec<Input> {
        let (figure, input) = (&self.device[id], self.input(id));
        let (rising, falling) =
            if input.value.nominal >= 1.0 { (input, input.inverted()) } else { (input.inverted(), input) };
        match (figure.role, figure.unit) {
            (Role::Tolerance, Unit::Percent) => vec![Input { value: input.value + 1.0, ..input }],
            // A duty factor in dB may also raise an average to the power of the burst.
            (Role::Duty, Unit::Db) => vec![falling, rising],
            (Role::Duty | Role::Loss, _) => vec![falling],
            _ => vec![rising],
        }
    }

    /// The gains, and 0 dBi where the report gives no gain or may have set aside a negative one.
    fn gains(&self) -> Vec<Input> {
        let mut ids = self.rivals(Role::Gain);
        // Antennas together have no less gain than the weakest of them.
        let weakest = ids
            .iter()
            .filter(|id| !self.device[**id].says(Cue::Directional))
            .map(|id| self.device[*id].as_input().low)
            .reduce(f64::min);
        ids.retain(|id| {
            !self.device[*id].says(Cue::Directional)
                || weakest.is_none_or(|gain| self.device[*id].as_input().high >= gain)
        });
        ids.sort_by_key(|id| {
            !self.device[*id].says(Cue::Directional) && self.device[*id].twin.is_none() && self.record.table.is_some()
        });
        let mut gains: Vec<_> = ids.into_iter().map(|id| self.input(id)).collect();
        if gains.is_empty() || gains.iter().any(|gain| gain.value.nominal < 1.0) {
            gains.push(Input::unstated(1.0));
        }
        gains
    }

    pub(super) fn as_eirp(&self, term: &Term) -> Vec<Term> {
        let with_gain = || self.gains().into_iter().map(|gain| term.times(Cue::Gain, gain).of_kind(Cue::Gain.into()));
        let dipole = || term.times(Cue::Erp, Input { figure: None, value: DIPOLE }).of_kind(Cue::Gain.into());
        match term.kind {
            kind if kind.has(Cue::Erp) => vec![dipole()],
            // "Radiated power" is said loosely: of an EIRP, of an ERP, and of the power into the antenna.
            kind if kind.has(Cue::Radiated) => [term.clone(), dipole()].into_iter().chain(with_gain()).collect(),
            kind if kind.has(Cue::Gain) => vec![term.clone()],
            _ => with_gain().collect(),
        }
    }

    pub(super) fn as_erp(&self, term: &Term) -> Vec<Term> {
        let kind = Cues::of(&[Cue::Gain, Cue::Erp]);
        if term.kind.has(Cue::Erp) {
            return vec![term.clone()];
        }
        let eirps = self.as_eirp(term);
        let less_dipole =
            eirps.iter().map(|eirp| eirp.times(Cue::Erp, Input { figure: None, value: DIPOLE }.inverted()));
        // A gain in plain dB may be relative to a dipole.
        let is_over_dipole = |eirp: &&Term| {
            eirp.fresh_factor(Cue::Gain).and_then(|gain| gain.figure).is_some_and(|id| self.device[id].unit == Unit::Db)
        };
        less_dipole.chain(eirps.iter().filter(is_over_dipole).cloned()).map(|erp| erp.of_kind(kind)).collect()
    }

    pub(super) fn as_conducted(&self, term: &Term) -> Vec<Term> {
        if !term.is_radiated() {
            return vec![term.clone()];
        }
        let eirp = self.as_eirp(term).swap_remove(0);
        self.gains().into_iter().map(|gain| eirp.times(Cue::Gain, gain.inverted()).of_kind(Cues::NONE)).collect()
    }

    /// A term as the kinds of power that the report gives the means for.
    pub(super) fn as_other_kinds(&self, term: &Term) -> Vec<Term> {
        let has_gain = !self.rivals(Role::Gain).is_empty();
        let speaks_of_erp = self.device.cues.any(&[Cue::Erp, Cue::FccExemption]) && (has_gain || term.is_radiated());
        let by_gain = if has_gain { [self.as_eirp(term), self.as_conducted(term)].concat() } else { Vec::new() };
        [by_gain, if speaks_of_erp { self.as_erp(term) } else { Vec::new() }].concat()
    }

    /// Every EIRP that the record's powers give.
    pub(super) fn eirps(&self) -> Vec<Term> {
        self.adjusted(&self.powers).iter().flat_map(|term| self.as_eirp(term)).take(4 * MOST_TERMS).collect()
    }

    /// Every power that a method may be applied to: as stated, and then as each other kind.
    pub(super) fn any_powers(&self) -> Vec<Term> {
        let stated = self.adjusted(&self.powers);
        let converted = stated.iter().flat_map(|term| self.as_other_kinds(term));
        stated.iter().cloned().chain(converted).take(4 * MOST_TERMS).collect()
    }
}

/// The band round a nominal frequency: 2.4 GHz stands for up to 2483.5 MHz, and 5 GHz for up to 5895.
fn around(frequency: Interval) -> Interval {
    let band = frequency.widened(0.045);
    if (5000.0..5300.0).contains(&frequency.nominal) && frequency.low == frequency.high {
        band.including(5895.0)
    } else {
        band
    }
}
