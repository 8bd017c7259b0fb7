//! Follows a report's own arithmetic: how each figure comes from the ones printed before it.
//!
//! Each figure is held against every way in which a careful author could have arrived at it. It fails only when
//! none gives it, so that a slip shows where it was made and not again in what was computed from it.

mod bound;
mod chain;
mod comparison;
mod conclusion;
mod doubt;
mod due;
mod exposure;
mod gain;
mod inputs;
mod judge;
mod limit;
mod power;
mod prune;
mod share;
mod slip;
mod step;
mod sum;
mod tally;
mod term;
mod threshold;
mod witness;

use std::collections::{HashMap, HashSet};

pub use conclusion::Conclusion;
pub use slip::Slip;
pub use step::{Formula, Input, Outcome, Step, Way};
pub use term::{Factor, Term};

use crate::annotated::{Device, FigureId, Origin, Record, Role};
use crate::rules::{Cue, Rules};

/// Every step of a report, and what each of its evaluations comes to.
#[derive(Debug)]
pub struct Trace<'a> {
    pub device: &'a Device,
    pub rules: &'a Rules,
    pub steps: Vec<Step<'a>>,
    pub conclusions: Vec<Conclusion<'a>>,
}

/// The work on one record.
struct Tracer<'a, 't> {
    device: &'a Device,
    rules: &'a Rules,
    record: &'a Record,
    /// The powers that a result may start from, the likeliest first.
    powers: Vec<Term>,
    steps: Vec<Step<'a>>,
    /// How each power of the earlier records came about.
    lineages: &'t HashMap<FigureId, Term>,
}

pub fn trace<'a>(device: &'a Device, rules: &'a Rules) -> Trace<'a> {
    let mut trace = Trace { device, rules, steps: Vec::new(), conclusions: Vec::new() };
    let mut lineages = HashMap::new();
    let mut tracers = Vec::new();
    for record in &device.records {
        let Tracer { powers, steps, .. } = Tracer::run(device, rules, record, &lineages);
        lineages.extend(powers.iter().filter(|term| term.is_printed()).map(|term| (term.source, term.clone())));
        tracers.push((record, powers, steps));
    }
    let written = sum::equations(device);
    let steps: Vec<_> = tracers.iter().flat_map(|(_, _, steps)| steps).collect();
    let witnesses = witness::Witnesses::of(device, &steps, &written);
    for (record, powers, mut steps) in tracers {
        steps.iter_mut().for_each(|step| witnesses.weigh(record, step));
        let tracer = Tracer { device, rules, record, powers, steps, lineages: &lineages };
        trace.conclusions.extend(tracer.conclusions(&written));
        trace.steps.extend(tracer.steps);
    }
    let sums = sum::totals(&trace);
    trace.steps.extend(sums);
    trace.steps.extend(written);
    witness::one_per_figure(&mut trace.steps);
    prune::drop_other_limits(&mut trace.conclusions, device);
    prune::drop_restatements(&mut trace.conclusions, device);
    trace
}

impl<'a, 't> Tracer<'a, 't> {
    fn run(device: &'a Device, rules: &'a Rules, record: &'a Record, lineages: &'t HashMap<FigureId, Term>) -> Self {
        let mut tracer = Self { device, rules, record, powers: Vec::new(), steps: Vec::new(), lineages };
        tracer.trace_settings();
        tracer.trace_powers();
        tracer.trace_limits();
        tracer.trace_results();
        tracer.trace_shares();
        tracer
    }
}

impl<'a> Trace<'a> {
    /// The steps that do not hold, beyond doubt.
    pub fn mistakes(&self) -> impl Iterator<Item = &Step<'a>> {
        self.steps.iter().filter(|step| step.is_mistake())
    }

    /// The figures that took part in a check.
    pub fn checked(&self) -> HashSet<FigureId> {
        let decided = self.steps.iter().filter(|step| step.outcome != Outcome::Doubtful);
        let in_steps = decided.flat_map(|step| step.way.inputs().into_iter().chain([step.figure]));
        in_steps.chain(self.conclusions.iter().flat_map(|conclusion| conclusion.checked.iter().copied())).collect()
    }
}

/// How well one reading of a record bears out.
#[derive(Debug, Clone, Copy, Default)]
pub struct Fit {
    /// The digits that the record's steps reproduce.
    pub explained: i32,
    /// How many of the figures in question are the result of a step that holds.
    pub confirmed: i32,
    /// How many of them are the result of a step that fails.
    pub contradicted: i32,
    /// How many of them take part in no step that holds.
    idle: i32,
    /// The distance at which a result holds.
    pub distance: Option<FigureId>,
}

pub fn fit(device: &Device, rules: &Rules, record: &Record, in_question: &[FigureId]) -> Fit {
    let steps = Tracer::run(device, rules, record, &HashMap::new()).steps;
    let weight = |step: &Step<'_>| {
        let figure = &device[step.figure];
        match (step.holds(), step.way.formula) {
            (_, Formula::Restatement | Formula::Allowance) => 0,
            (true, Formula::Threshold)
                if figure.number.digits < 4
                    && !figure.cues.any(&[Cue::Limit, Cue::Threshold, Cue::Allowed, Cue::Exemption, Cue::Sar]) =>
            {
                1
            }
            (true, _) if figure.role == Role::Limit => 2,
            (true, _) if step.may_be_chance(device) => 0,
            // Nobody works out a power density at 5 mm, if the figure can be read otherwise.
            (true, Formula::Density)
                if figure.unit_is_guessed && step.way.distance.is_some_and(|it| it.value.nominal <= 50.0) =>
            {
                0
            }
            // Nor an exclusion value beyond 50 mm.
            (true, Formula::ExclusionValue) if step.way.distance.is_some_and(|it| it.value.nominal > 50.0) => 1,
            (true, _) => figure.number.digits.clamp(1, 3) as i32 + i32::from(figure.role.is_result()),
            // A unit that was guessed is no slip of the author's.
            (false, _) => i32::from(
                step.is_mistake()
                    && step.is_slip_telling
                    && figure.origin != Origin::Operand
                    && !figure.unit_is_guessed,
            ),
        }
    };
    let own: Vec<_> = record.figures.iter().filter(|id| in_question.binary_search(id).is_ok()).collect();
    let count = |test: &dyn Fn(&Step<'_>, FigureId) -> bool| {
        own.iter().filter(|id| steps.iter().any(|step| test(step, ***id))).count() as i32
    };
    Fit {
        explained: steps.iter().map(weight).sum(),
        distance: steps.iter().filter(|step| step.holds()).find_map(|step| step.way.distance?.figure),
        confirmed: count(&|step, id| step.holds() && step.figure == id),
        contradicted: count(&|step, id| !step.holds() && step.figure == id),
        idle: own.len() as i32
            - count(&|step, id| {
                step.holds() && weight(step) > 0 && (step.figure == id || step.way.inputs().contains(&id))
            }),
    }
}

impl Fit {
    /// Whether the figures in question all do their part, so that no other reading need be tried.
    pub fn is_settled(self) -> bool {
        self.idle == 0 && self.contradicted == 0
    }
}

impl std::iter::Sum for Fit {
    fn sum<I: Iterator<Item = Self>>(fits: I) -> Self {
        fits.fold(Self::default(), |sum, fit| Self {
            explained: sum.explained + fit.explained,
            confirmed: sum.confirmed + fit.confirmed,
            contradicted: sum.contradicted + fit.contradicted,
            idle: sum.idle + fit.idle,
            distance: sum.distance.or(fit.distance),
        })
    }
}
