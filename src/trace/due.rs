//! The way to a power that its label calls for. A power that has none may be a primary input.

use super::{Formula, Term, Tracer, Way};
use crate::annotated::{FigureId, Origin, Role};
use crate::rules::Cue;
use crate::units::{Dimension, Unit};

impl<'a> Tracer<'a, '_> {
    /// `sources` are the powers that it may come from, the latest first.
    pub(super) fn due(&self, id: FigureId, sources: &[Term]) -> Option<Way<'a>> {
        let figure = &self.device[id];
        let printed: Vec<&Term> = sources.iter().filter(|term| term.is_printed() && self.is_own(term.source)).collect();
        let last = printed.first().copied();
        let way = |formula| move |term: Term| Way::of_power(formula, term.value, &term);
        if let Some(twin) = printed.iter().find(|term| Some(term.source) == figure.twin) {
            // KDB 447498 rounds to the nearest mW, however many decimals a cell shows.
            let is_rounded =
                figure.unit == Unit::Milliwatt && figure.number.is_whole() && self.device.mentions(Cue::Kdb447498);
            let value = if is_rounded { twin.value.including(twin.value.nominal.round()) } else { twin.value };
            return Some(Way::of_power(Formula::Conversion, value, twin));
        }
        if let Some(field) = self.field_behind(id, last, sources) {
            let is_declared = figure.cues.any(&[Cue::Target, Cue::TuneUp]) && !figure.is_in_table();
            return self.converted(id, field).filter(|_| !is_declared).map(way(Formula::PowerFromField));
        }
        let is_measured = figure.says(Cue::Measured) && !figure.says(Cue::TuneUp);
        // "2 W" in prose is a rating or a legal maximum.
        let is_round = figure.origin == Origin::Prose && figure.number.digits <= 1 && !figure.unit.is_decibel();
        let last = last.filter(|_| !is_measured && !is_round)?;
        (self.radiated_from(id, last).map(way(Formula::Radiated)))
            .or_else(|| self.averaged_from(id, last).map(way(Formula::TimeAverage)))
            .or_else(|| self.raised_from(id, &printed).map(way(Formula::TuneUp)))
            .or_else(|| self.total_of(id, sources).map(way(Formula::PortSum)))
            .or_else(|| self.is_unstated_operand(id, last).then(|| way(Formula::Restatement)(last.clone())))
    }

    /// A source with the record's own factors, as the kind of power that the figure is called.
    fn converted(&self, id: FigureId, source: &Term) -> Option<Term> {
        let adjusted = self.adjusted(std::slice::from_ref(source));
        self.as_labelled(&self.device[id], adjusted.first()?).into_iter().next()
    }

    /// The record's field strength, if this is the first power after it.
    fn field_behind<'s>(&self, id: FigureId, last: Option<&Term>, sources: &'s [Term]) -> Option<&'s Term> {
        let figure = &self.device[id];
        let field =
            sources.iter().find(|term| self.device[term.source].role == Role::Emission && self.is_own(term.source))?;
        let is_first = if figure.is_in_table() {
            last.is_none()
        } else {
            field.source < id && last.is_none_or(|last| last.source < field.source)
        };
        (is_first && figure.origin != Origin::Operand).then_some(field)
    }

    /// An EIRP or ERP, from a power of another kind.
    fn radiated_from(&self, id: FigureId, last: &Term) -> Option<Term> {
        let kind = Term::printed(self.device, id).kind;
        let is_other_kind = kind.has(Cue::Gain) && kind != last.kind && !(kind | last.kind).has(Cue::Radiated);
        let has_gain = last.is_radiated() || !self.rivals(Role::Gain).is_empty();
        (is_other_kind && has_gain).then(|| self.converted(id, last))?
    }

    fn averaged_from(&self, id: FigureId, last: &Term) -> Option<Term> {
        let is_averaged = self.device[id].says(Cue::Average) && !self.device[last.source].says(Cue::Average);
        (is_averaged && self.is_same_kind(id, last) && !self.own(Role::Duty).is_empty())
            .then(|| self.converted(id, last))?
    }

    /// A tune-up maximum, from the target and its tolerance.
    fn raised_from(&self, id: FigureId, printed: &[&Term]) -> Option<Term> {
        let (figure, last) = (&self.device[id], *printed.first()?);
        let is_maximum = figure.cues.any(&[Cue::TuneUp, Cue::Maximum])
            && !figure.says(Cue::Minimum)
            && figure.origin != Origin::Operand;
        let is_near = |tolerance: &FigureId| *tolerance < id || figure.is_in_table();
        let tolerance =
            self.own(Role::Tolerance).into_iter().find(is_near).filter(|_| is_maximum && !last.has(Cue::Tolerance))?;
        let is_target = |term: &&Term| self.is_same_kind(id, term) && self.device[term.source].says(Cue::Target);
        let may_be_target = figure.is_in_table() || figure.says(Cue::TuneUp) && last.source < tolerance;
        let target = printed.iter().copied().find(is_target).or(may_be_target.then_some(last))?;
        let raised = self.raised(target, tolerance)?;
        // The maximum may be still to come, and an odd figure that is not called a tune-up power was measured.
        let is_the_maximum = |other: &FigureId| {
            let later = &self.device[*other];
            *other > id && later.unit == figure.unit && later.as_result().meets(raised.value)
        };
        let is_odd = |id: FigureId| self.device[id].number.value % 0.5 != 0.0;
        let is_measured = !figure.says(Cue::TuneUp) && is_odd(id) && !is_odd(target.source);
        (!is_measured && !self.own(Role::Power).iter().any(is_the_maximum)).then_some(raised)
    }

    fn total_of(&self, id: FigureId, sources: &[Term]) -> Option<Term> {
        let is_total = self.device[id].says(Cue::Total) && self.device[id].is_in_table();
        sources.iter().find(|term| is_total && !term.parts.is_empty() && self.is_same_kind(id, term)).cloned()
    }

    /// The power in the formula of a result should be one that the text has given.
    fn is_unstated_operand(&self, id: FigureId, last: &Term) -> bool {
        let follows_text =
            self.device[id].origin == Origin::Operand && self.device[last.source].origin != Origin::Operand;
        follows_text && self.feeds_result(id) && !self.is_stated_before(id)
    }

    fn is_same_kind(&self, id: FigureId, term: &Term) -> bool {
        let alone = Term::printed(self.device, id);
        term.kind == alone.kind || !alone.is_radiated() && !self.device[id].says(Cue::Conducted)
    }

    /// Whether an operand stands in the formula of a result.
    fn feeds_result(&self, operand: FigureId) -> bool {
        let mut later = self.record.figures.iter().filter(|id| **id > operand).map(|id| &self.device[*id]);
        later
            .find(|figure| figure.origin != Origin::Operand)
            .is_some_and(|it| it.origin == Origin::Outcome && it.role.is_result())
    }

    /// Whether the text has given this power for any radio.
    fn is_stated_before(&self, id: FigureId) -> bool {
        let mut earlier = self.device.figures[..id.0]
            .iter()
            .rev()
            .take(400)
            .filter(|figure| figure.dimension() == Dimension::Power && figure.origin != Origin::Operand);
        earlier.any(|figure| figure.as_input().meets(self.device[id].as_result()))
    }
}
