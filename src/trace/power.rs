//! From the transmitter to the antenna: conversions, tune-up, duty cycle, EIRP and ERP.

use super::{Formula, Input, Outcome, Slip, Term, Tracer, Way};
use crate::annotated::{Figure, FigureId, Origin, Role};
use crate::evaluate::far_field;
use crate::rules::{Cue, Cues};
use crate::units::{Distance, ElectricField, Interval};

/// A power is derived from at most this many earlier ones.
const MOST_SOURCES: usize = 10;
const MOST_WAYS: usize = 400;
/// 104.77 dB is also written 104.7 and 104.8, and with 3 m as 95.2 and 95.3.
const FIELD_CONSTANT: Interval = Interval { low: 0.983, nominal: 1.0, high: 1.017 };

impl<'a> Tracer<'a, '_> {
    /// Derives each power from those before it, and leaves them all on offer for the results.
    pub(super) fn trace_powers(&mut self) {
        let own = self.own_powers();
        let fields = self.powers_from_fields(own.is_empty());
        let mut printed: Vec<Term> = Vec::new();
        for &id in &own {
            let earlier = printed.iter().rev().take(MOST_SOURCES).cloned();
            // The power in a formula may come from a table above it.
            let elsewhere = self.borrowed().filter(|_| {
                self.device[id].origin == Origin::Operand
                    || printed.is_empty() && (self.may_hold_gain(id) || self.may_hold_duty(id))
            });
            let sources: Vec<_> =
                earlier.chain(self.port_sums(&printed)).chain(fields.iter().cloned()).chain(elsewhere).collect();
            printed.push(self.trace_power(id, &sources));
        }
        let borrowed = self.borrowed().filter(|_| own.is_empty() && self.own(Role::Emission).is_empty());
        let sums = self.port_sums(&printed);
        self.powers = printed.into_iter().rev().chain(sums).chain(borrowed).chain(fields).collect();
    }

    /// Whether a record's first power may be one from elsewhere with the antenna gain added.
    fn may_hold_gain(&self, id: FigureId) -> bool {
        let figure = &self.device[id];
        self.own(Role::Gain).is_empty()
            && figure.number.digits >= 3
            && !figure.cues.any(&[Cue::Conducted, Cue::TuneUp, Cue::Measured])
    }

    /// Whether it may be one from elsewhere, averaged over a duty cycle from elsewhere.
    fn may_hold_duty(&self, id: FigureId) -> bool {
        self.device[id].says(Cue::Average) && self.own(Role::Duty).is_empty() && !self.rivals(Role::Duty).is_empty()
    }

    /// The powers from elsewhere in the report.
    fn borrowed(&self) -> impl Iterator<Item = Term> {
        let term = |id| self.lineages.get(&id).cloned().unwrap_or_else(|| Term::printed(self.device, id));
        self.device.playing(Role::Power, &self.record.context).map(term)
    }

    /// In the order of their derivation. A table may lead with its EIRP, or put a conversion before its source.
    fn own_powers(&self) -> Vec<FigureId> {
        let mut own: Vec<_> = self.device.playing(Role::Power, &self.record.figures).collect();
        if self.record.table.is_none() || !self.own(Role::Emission).is_empty() {
            return own;
        }
        let says = |id: FigureId, cue| self.device[id].says(cue);
        let is_radiated = |id: FigureId| Term::printed(self.device, self.device[id].twin.unwrap_or(id)).is_radiated();
        let leads_radiated = own.first().copied().is_some_and(is_radiated);
        // With no gain beside it, an EIRP that leads was measured, and the tune-up power is one of its kind.
        let is_measured =
            leads_radiated && self.own(Role::Gain).is_empty() && !own.iter().any(|id| says(*id, Cue::Conducted));
        // A rated power with nothing to raise it is the maximum itself.
        let is_raised = !self.rivals(Role::Tolerance).is_empty()
            || own.iter().any(|id| says(*id, Cue::TuneUp) && !says(*id, Cue::Target));
        own.sort_by_key(|&id| {
            let is_target = says(id, Cue::Target) && !is_radiated(id) && is_raised && !is_measured;
            let source = self.device[id].twin.filter(|twin| *twin > id);
            (leads_radiated && !is_measured && is_radiated(id), !is_target, source.unwrap_or(id), source.is_some())
        });
        own
    }

    /// EIRP = (E·d)² / 30 for each field strength.
    fn powers_from_fields(&self, may_borrow: bool) -> Vec<Term> {
        let emissions = if may_borrow || self.record.table.is_none() {
            self.rivals(Role::Emission)
        } else {
            self.own(Role::Emission)
        };
        let stated = self
            .rivals(Role::MeasuringDistance)
            .into_iter()
            .chain(self.own(Role::Distance).into_iter().filter(|id| self.device[*id].base() >= 1e3));
        let distances: Vec<_> = stated.map(|id| self.input(id)).chain([Input::unstated(3e3)]).collect();
        let eirp = |id: FigureId, distance: &Input| {
            let value = Interval::over([self.device[id].as_input(), distance.value], |[field, mm]| {
                far_field::eirp_from_field(ElectricField::from_v_per_m(field), Distance::from_mm(mm)).mw()
            });
            let mut term = Term::starting(id, value * FIELD_CONSTANT, Cues::of(&[Cue::Gain, Cue::Radiated]));
            term.parts.push(*distance);
            term
        };
        emissions.into_iter().flat_map(|id| distances.iter().map(move |distance| eirp(id, distance))).collect()
    }

    /// The sums of the last few powers that are alike, as those of several antenna ports are.
    fn port_sums(&self, printed: &[Term]) -> Vec<Term> {
        let Some(last) = printed.last() else { return Vec::new() };
        let words = |term: &Term| {
            self.device[term.source].cues.without(Cues::of(&[Cue::Numbered, Cue::Abbreviation, Cue::Copula]))
        };
        let is_alike = |term: &&Term| {
            let is_repeated = self.record.table.is_none()
                && term.source != last.source
                && term.value == last.value
                && !self.device.cues.any(&[Cue::Total, Cue::Antennas]);
            let is_named_alike = words(term) == words(last)
                || self.record.table.is_none()
                    && term.root.0 == term.source
                    && last.root.0 == last.source
                    && !words(term).has(Cue::Target);
            self.device[term.source].unit == self.device[last.source].unit
                && term.kind == last.kind
                && is_named_alike
                && !is_repeated
                && self.device[term.source].origin != Origin::Operand
        };
        let ports: Vec<_> = printed.iter().rev().filter(is_alike).take(8).collect();
        let sum = |count: usize| {
            let mut term = Term::starting(last.source, ports[..count].iter().map(|port| port.value).sum(), last.kind);
            term.parts.extend(ports[1..count].iter().map(|port| self.input(port.source)));
            term
        };
        (2..=ports.len()).rev().map(sum).collect()
    }

    /// Judges one power, and gives it as a source for what follows.
    fn trace_power(&mut self, id: FigureId, sources: &[Term]) -> Term {
        let alone = Term::printed(self.device, id);
        if self.device[id].says(Cue::Target) && self.device[id].twin.is_none() {
            return alone;
        }
        let due = self.due(id, sources);
        let others = self.other_ways(&self.device[id], sources, due.as_ref());
        self.judge(id, due.into_iter().chain(others).collect(), |_| Vec::new());
        let step = self.step_of(id).filter(|step| step.outcome != Outcome::Doubtful);
        match step.and_then(|step| Some((step.way.power.as_ref()?, step.slip))) {
            // A mislabelled power may go on as what it is called or as what it is.
            Some((_, Some(Slip::OtherReference))) => alone.of_kind(Cues::of(&[Cue::Gain, Cue::Radiated])),
            Some((term, _)) => term.printed_as(self.device, id),
            None => alone,
        }
    }

    /// The ways that the label allows without calling for them, the simplest first.
    fn other_ways(&self, figure: &Figure, sources: &[Term], due: Option<&Way<'a>>) -> Vec<Way<'a>> {
        // A tune-up maximum is no copy of its target, nor a measured power rounded.
        let is_copy = |term: &Term| {
            let source = &self.device[term.source];
            let is_rounded = figure.says(Cue::TuneUp) && figure.unit.is_decibel() && source.base() != figure.base();
            (source.says(Cue::Target) || is_rounded) && term.value.nominal == source.base()
        };
        let is_lent_rightly = |term: &Term| {
            let is_with_gain = term.is_radiated()
                && matches!(term.fresh_factors(), [factor] if factor.kind == Cue::Gain && factor.input.figure.is_some());
            self.is_own(term.source)
                || self.device[term.source].role == Role::Emission
                || figure.origin == Origin::Operand
                || is_with_gain
                || figure.says(Cue::Average) && matches!(term.fresh_factors(), [factor] if factor.kind == Cue::Duty)
        };
        // In `9.3 dBm (8.5 mW)` the bracket can hold nothing else.
        let is_tied =
            !figure.is_in_table() && figure.twin.is_some_and(|twin| self.device[twin].span.adjoins(&figure.span));
        let is_of_other_row =
            |input: Input| input.figure.is_some_and(|id| self.device[id].is_in_table() && !self.is_own(id));
        // Two powers under one name are those of two radios.
        let is_of_other_radio = |term: &Term| {
            let source = &self.device[term.source];
            figure.origin == Origin::Prose
                && (source.origin, source.cues, source.unit) == (figure.origin, figure.cues, figure.unit)
                && term.fresh_factor(Cue::Loss).is_some()
        };
        let is_allowed = |term: &Term| match due {
            Some(due) if due.formula == Formula::Conversion && is_tied => Some(term.source) == figure.twin,
            Some(due) if due.formula == Formula::Conversion => {
                !term.fresh_factor(Cue::Tolerance).is_some_and(is_of_other_row)
            }
            Some(due) => due.formula != Formula::TuneUp || !is_copy(term),
            None => happens_to_give(term, figure) && is_lent_rightly(term) && !is_of_other_radio(term),
        };
        let adjusted = self.adjusted(sources);
        let mut terms: Vec<_> = adjusted
            .iter()
            .flat_map(|term| self.as_labelled(figure, term))
            .take(MOST_WAYS)
            .filter(is_allowed)
            .collect();
        terms
            .sort_by_key(|term| term.fresh_factors().iter().filter(|factor| factor.input.value.nominal != 1.0).count());
        terms.iter().map(|term| Way::of_power(self.formula_of(term), term.value, term)).collect()
    }

    /// A term as each kind of power that the figure's label allows.
    pub(super) fn as_labelled(&self, figure: &Figure, term: &Term) -> Vec<Term> {
        match figure.cues {
            cues if cues.has(Cue::Eirp) => self.as_eirp(term),
            cues if cues.has(Cue::Erp) => self.as_erp(term),
            cues if cues.has(Cue::Radiated) => [self.as_eirp(term), self.as_erp(term)].concat(),
            // Templates go on calling a power conducted after it has become an ERP.
            cues if cues.has(Cue::Conducted) && term.is_radiated() && !figure.is_in_table() => {
                [self.as_conducted(term), vec![term.clone()]].concat()
            }
            cues if cues.has(Cue::Conducted) && !term.kind.has(Cue::Radiated) => self.as_conducted(term),
            cues if cues.has(Cue::TuneUp) && !term.is_radiated() => vec![term.clone()],
            _ => [vec![term.clone()], self.as_other_kinds(term)].concat(),
        }
    }

    fn formula_of(&self, term: &Term) -> Formula {
        match term.fresh_factors().last().map(|factor| factor.kind) {
            _ if self.device[term.source].role == Role::Emission => Formula::PowerFromField,
            _ if !term.parts.is_empty() => Formula::PortSum,
            Some(Cue::Tolerance) => Formula::TuneUp,
            Some(Cue::Duty) => Formula::TimeAverage,
            Some(_) => Formula::Radiated,
            None => Formula::Restatement,
        }
    }
}

/// Whether a term gives a figure that may as well be a primary input. A whole number of dBm must then be met exactly.
fn happens_to_give(term: &Term, figure: &Figure) -> bool {
    let is_coarse = figure.unit.is_decibel() && figure.number.is_whole();
    term.value.meets(figure.as_result())
        && (!is_coarse || term.value.meets(Interval::exact(figure.base()).widened(0.005)))
}
