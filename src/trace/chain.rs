//! A power recomputed from its primary input, whatever was printed on the way.

use super::term::DIPOLE;
use super::{Input, Term, Tracer};
use crate::annotated::{Origin, Role};
use crate::rules::Cue;

impl Tracer<'_, '_> {
    /// A term in mW from its primary input, with those of its factors that `counts`, each as it should be.
    pub(super) fn recomputed(&self, term: &Term, counts: impl Fn(Cue) -> bool) -> f64 {
        let right = |input: Input| {
            let mistake = input.figure.and_then(|id| self.step_of(id)).filter(|step| step.is_mistake());
            mistake.map_or(input.value.nominal, |step| step.way.value.nominal)
        };
        term.factors()
            .iter()
            .filter(|factor| counts(factor.kind))
            .fold(term.root.1, |mw, factor| mw * right(factor.input))
    }

    /// The conducted power and the EIRP behind a term, before the duty cycle.
    pub(super) fn levels_of(&self, term: &Term) -> (Option<f64>, Option<f64>) {
        let mw = self.recomputed(term, |kind| kind != Cue::Duty);
        let applied = term
            .factors()
            .iter()
            .rfind(|factor| factor.kind == Cue::Gain)
            .map(|factor| factor.input)
            .filter(|it| it.figure.is_some());
        let gain = applied
            .and_then(|it| it.figure)
            .or(self.rivals(Role::Gain).first().copied())
            .map(|id| self.device[id].base());
        if !term.is_radiated() {
            return (Some(mw), gain.map(|gain| mw * gain));
        }
        let eirp = if term.kind.has(Cue::Erp) { mw * DIPOLE.nominal } else { mw };
        let is_from_conducted =
            self.device[term.root.0].role == Role::Power && !Term::printed(self.device, term.root.0).is_radiated();
        let conducted = is_from_conducted.then(|| self.recomputed(term, |kind| kind == Cue::Tolerance));
        (conducted.or(gain.map(|gain| eirp / gain)), Some(eirp))
    }

    /// The record's tune-up maximum, as a conducted or a radiated power.
    pub(super) fn ceiling(&self, is_radiated: bool) -> Option<Term> {
        let is_alike = |term: &&Term| {
            term.is_printed() && self.is_own(term.source) && term.is_radiated() == is_radiated && !term.has(Cue::Duty)
        };
        let alike = || self.powers.iter().filter(is_alike);
        let says = |term: &Term, cue| self.device[term.source].says(cue);
        let printed =
            alike().rfind(|term| says(term, Cue::TuneUp) && !says(term, Cue::Target) || term.has(Cue::Tolerance));
        printed.cloned().or_else(|| {
            let [tolerance] = self.own(Role::Tolerance)[..] else { return None };
            let target = alike().find(|term| says(term, Cue::Target));
            self.raised(target.or(alike().next_back().filter(|_| self.record.table.is_some()))?, tolerance)
        })
    }

    /// The tune-up maximum, if the power behind a term stays below it.
    pub(super) fn shortfall(&self, term: &Term) -> Option<(Term, f64)> {
        let root = &self.device[term.root.0];
        let ceiling =
            self.ceiling(Term::printed(self.device, term.root.0).is_radiated() || root.role == Role::Emission)?;
        let used = self.recomputed(term, |kind| kind == Cue::Tolerance);
        let most = self.recomputed(&ceiling, |kind| kind == Cue::Tolerance);
        let is_comparable =
            root.says(Cue::Average) == self.device[ceiling.source].says(Cue::Average) || root.says(Cue::Measured);
        let is_earlier = term.root.0 <= ceiling.source || root.origin == Origin::Operand || root.says(Cue::Measured);
        (most > used * 1.04 && is_comparable && is_earlier && self.is_own(term.source)).then(|| (ceiling, most / used))
    }
}
