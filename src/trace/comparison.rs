//! The evaluations that hold a power against a threshold.

use super::{Conclusion, Formula, Outcome, Step, Term, Tracer, Way};
use crate::annotated::{Figure, FigureId, Role};
use crate::evaluate::Method;
use crate::rules::{Cue, Cues, Regulator};
use crate::units::{Dimension, Unit};

impl<'a> Tracer<'a, '_> {
    pub(super) fn of_comparison(&self) -> Option<Conclusion<'a>> {
        let is_threshold =
            |id: &FigureId| self.device[*id].dimension() == Dimension::Power && self.device[*id].twin.is_none();
        let thresholds: Vec<_> = self.device.playing(Role::Limit, &self.record.figures).filter(is_threshold).collect();
        if thresholds.is_empty() && !self.record.is_compared {
            return None;
        }
        let step = self.deciding_step(&thresholds);
        // A table of thresholds by position leaves the power to the text.
        let is_position = self.record.table.is_some() && step.is_some() && !self.own(Role::Distance).is_empty();
        let lent = self.powers.first().filter(|_| is_position && self.has_one_power()).map(|term| term.source);
        let first = self.own(Role::Power).first().or(self.own(Role::Emission).first()).copied().or(lent)?;
        let way = step.map(|step| step.way.clone()).or_else(|| self.unprinted_threshold(first));
        let usual =
            if self.regulators(self.record.scope)[0] == Regulator::Eu { Method::En62479 } else { Method::KdbExclusion };
        let method = way.as_ref().and_then(|way| way.authority).map_or(usual, |authority| authority.method);
        let ratio = self.steps.iter().find(|step| step.holds() && step.way.formula == Formula::Ratio);
        let power = ratio.and_then(|step| step.way.power.clone()).or_else(|| self.compared_power(method))?;
        let figure = if self.device[power.source].role == Role::Power { power.source } else { first };

        let printed =
            step.map(|step| step.figure).or(thresholds.last().copied()).filter(|_| !step.is_some_and(Step::is_mistake));
        let mut conclusion = self.blank(figure, method, way.as_ref(), Some(power.clone()));
        conclusion.formula = Some(Formula::Threshold);
        conclusion.recomputed = Some(self.recomputed(&power, |_| true) * conclusion.lift());
        conclusion.limit = printed.map(|id| self.device[id].base()).or(way.map(|way| way.value.high));
        conclusion.is_limit_confirmed = step.is_some_and(|step| self.is_in_scope(method, &self.device[step.figure]));
        conclusion.checked.extend(power.figures().into_iter().filter(|_| conclusion.limit.is_some()));
        Some(conclusion)
    }

    /// The most generous threshold. Below 100 MHz a table works through the steps, and the last one counts.
    fn deciding_step(&self, thresholds: &[FigureId]) -> Option<&Step<'a>> {
        let decided =
            || thresholds.iter().filter_map(|id| self.step_of(*id)).filter(|step| step.outcome != Outcome::Doubtful);
        let last_step =
            decided().rfind(|step| step.way.frequency.is_some_and(|frequency| frequency.value.nominal < 100.0));
        last_step.or_else(|| decided().max_by(|a, b| a.way.value.nominal.total_cmp(&b.way.value.nominal)))
    }

    /// The cited rulebook's threshold for a power that the report compares with none.
    fn unprinted_threshold(&self, power: FigureId) -> Option<Way<'a>> {
        let names_no_option =
            self.device.mentions(Cue::FccExemption) && !self.device.cues.any(&[Cue::SarBased, Cue::MpeBased]);
        let is_milliwatt = names_no_option && self.device[power].base() <= 1.0;
        let ways = self.thresholds(&Figure { cues: Cues::NONE, unit: Unit::Milliwatt, ..self.device[power].clone() });
        ways.into_iter().find(|way| !is_milliwatt || way.authority.is_some_and(|it| it.method == Method::Exempt1Mw))
    }

    /// The last printed power of the kind that a method asks for, with the record's tolerance and duty cycle.
    fn compared_power(&self, method: Method) -> Option<Term> {
        let printed = || self.powers.iter().filter(|term| term.is_printed());
        let (conducted, radiated) =
            (printed().find(|term| !term.is_radiated()), printed().find(|term| term.is_radiated()));
        let erp = printed().find(|term| term.kind.has(Cue::Erp));
        // A last column that names no kind of power holds the one that the report has chosen.
        let is_named = |term: &&Term| {
            let figure = &self.device[term.source];
            figure.cues.any(&[Cue::Eirp, Cue::Erp, Cue::TuneUp])
                || figure.says(Cue::Conducted) && !term.is_radiated()
                || figure.twin.is_some()
        };
        let picked = printed()
            .next()
            .filter(|last| !is_named(last) && conducted.is_some() && printed().skip(1).any(Term::is_radiated));
        let raised = printed().next().filter(|last| {
            radiated.is_some_and(|it| {
                it.source < last.source && (1.0..2.0).contains(&(last.value.nominal / it.value.nominal))
            })
        });
        let chosen = match method {
            _ if picked.is_some() => picked,
            Method::Rss102Sar if !self.device.compares_outright(self.record) => {
                [conducted, radiated].into_iter().flatten().max_by(|a, b| a.value.nominal.total_cmp(&b.value.nominal))
            }
            _ if self.record.table.is_none()
                && (method != Method::ExemptSar || erp.is_none() || self.device.compares_outright(self.record)) =>
            {
                printed().next()
            }
            Method::ExemptSar if erp.is_some() => {
                [conducted, erp].into_iter().flatten().max_by(|a, b| a.value.nominal.total_cmp(&b.value.nominal))
            }
            // The tune-up maximum may be that of the radiated power before it.
            Method::Rss102Eirp | Method::En62479 | Method::ExemptMpe if raised.is_some() => raised,
            Method::ExemptMpe => erp.or(radiated),
            Method::Rss102Eirp | Method::En62479 => radiated,
            _ => printed().next(),
        };
        let source = chosen.or(self.powers.first())?;
        let adds_tolerance = self.record.table.is_some() || self.device[source.source].says(Cue::Target);
        self.adjusted(std::slice::from_ref(source))
            .into_iter()
            .find(|term| adds_tolerance || term.fresh_factor(Cue::Tolerance).is_none())
    }
}
