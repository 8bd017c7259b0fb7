//! What the rules share: the traced report, and how a failed step becomes a finding.

use std::collections::{HashMap, HashSet};

use super::finding;
use crate::annotated::{Affinity, Claim, Device, FigureId, Origin, Record, Role, Span, Sum};
use crate::outcome::{Effect, Finding, Location, Severity};
use crate::rules::{Limit, Rules};
use crate::trace::{Conclusion, Formula, Slip, Step, Trace};
use crate::units::{Dimension, Unit, brief};

/// How many evaluations on each side are searched for the same radio.
const REACH: usize = 200;

pub struct Case<'a> {
    pub device: &'a Device,
    pub rules: &'a Rules,
    pub trace: &'a Trace<'a>,
    steps: HashMap<FigureId, &'a Step<'a>>,
    /// The evaluation that each figure belongs to.
    conclusions: HashMap<FigureId, &'a Conclusion<'a>>,
}

/// What several wrong figures have in common when one mistake made them all.
#[derive(Debug, PartialEq, Eq, Hash)]
enum Cause {
    Slip(Origin, Slip),
    /// The same wrong value in place of the same right one.
    Value(u64, u64),
    /// The same error in per cent throughout a column.
    Factor(Origin, i64),
}

impl<'a> Case<'a> {
    pub fn new(trace: &'a Trace<'a>) -> Self {
        let mut steps = HashMap::new();
        for step in &trace.steps {
            let known: &mut &Step<'_> = steps.entry(step.figure).or_insert(step);
            if !known.holds() && !known.is_mistake() || step.is_mistake() {
                *known = step;
            }
        }
        let conclusions = trace.conclusions.iter().flat_map(|it| it.record.figures.iter().map(move |id| (*id, it)));
        Self { device: trace.device, rules: trace.rules, trace, steps, conclusions: conclusions.collect() }
    }

    pub fn step_of(&self, figure: FigureId) -> Option<&'a Step<'a>> {
        self.steps.get(&figure).copied()
    }

    pub fn is_evaluated(&self, record: &Record) -> bool {
        record.figures.iter().any(|id| self.conclusions.get(id).is_some_and(|it| std::ptr::eq(it.record, record)))
    }

    /// Whether a record can be taken at its word. One whose columns were guessed has to bear that out.
    pub fn is_firm(&self, record: &Record) -> bool {
        let steps = || record.figures.iter().filter_map(|id| self.step_of(*id));
        let concludes =
            |step: &Step<'_>| self.device[step.figure].role.is_result() || step.way.formula == Formula::Threshold;
        !record.is_guessed || steps().all(Step::holds) && steps().any(concludes)
    }

    /// The evaluations of the records that are firm.
    pub fn firm_conclusions(&self) -> impl Iterator<Item = &'a Conclusion<'a>> {
        self.trace.conclusions.iter().filter(|conclusion| self.is_firm(conclusion.record))
    }

    pub fn has_mistake_in_powers(&self, record: &Record) -> bool {
        let is_wrong =
            |id: &FigureId| self.device[*id].role != Role::Limit && self.step_of(*id).is_some_and(Step::is_mistake);
        record.figures.iter().any(is_wrong)
    }

    /// The evaluations elsewhere in the report at the same frequency.
    pub fn same_radio(&self, conclusion: &Conclusion<'_>) -> impl Iterator<Item = &'a Conclusion<'a>> {
        let all = &self.trace.conclusions;
        let here = all.partition_point(|other| other.figure < conclusion.figure);
        let (table, radio) = (conclusion.record.table, conclusion.record.radio.clone());
        all.iter().skip(here.saturating_sub(REACH)).take(2 * REACH).filter(move |other| {
            let other = other.record;
            other.table != table
                && radio.mhz.is_some()
                && other.radio.mhz == radio.mhz
                && other.radio.affinity(&radio) != Affinity::Conflict
        })
    }

    pub fn last_claim(&self, claim: Claim) -> Option<&'a Span> {
        self.device.claims.iter().rfind(|(made, _)| *made == claim).map(|(_, span)| span)
    }

    /// Whether the report lets an evaluation pass, and does not go on to another method for the same radio.
    pub fn is_passed(&self, conclusion: &Conclusion<'_>) -> bool {
        let goes_on = || {
            self.same_radio(conclusion).any(|other| {
                other.figure > conclusion.figure
                    && !other.fails()
                    && other.method.regulator() == conclusion.method.regulator()
            })
        };
        conclusion
            .record
            .verdict
            .as_ref()
            .map_or_else(|| self.device.claim(Claim::NeedsEvaluation).is_none() && !goes_on(), |(passes, _)| *passes)
    }

    /// The right bound of a sum, in the base unit, if what it adds is clear.
    pub fn bound_of(&self, sum: &Sum) -> Option<f64> {
        let printed = sum
            .bound
            .and_then(|id| self.step_of(id))
            .filter(|step| step.way.formula == Formula::Bound && (step.holds() || step.is_mistake()));
        printed
            .map(|step| step.way.value.nominal)
            .or((self.device.adds_ratios(sum) || self.device[sum.total].unit == Unit::Percent).then_some(1.0))
    }

    pub fn related(&self, id: FigureId) -> Location {
        self.device[id].span.labelled(self.device[id].name())
    }

    /// The findings for the figures that some formulas do not give. `working` writes out the formula.
    pub fn miscalculations(&self, formulas: &[Formula], working: impl Fn(&Step<'_>) -> String) -> Vec<Finding> {
        let is_wanted = |step: &&Step<'_>| formulas.contains(&step.way.formula) && !step.is_mislabel();
        self.once_per_cause(&self.trace.mistakes().filter(is_wanted).collect::<Vec<_>>(), |step| {
            self.mismatch(step, &working(step))
        })
    }

    pub fn once_per_cause(&self, steps: &[&Step<'_>], finding: impl Fn(&Step<'_>) -> Finding) -> Vec<Finding> {
        // A table that works through a threshold step by step goes wrong once in each row.
        let mut rows = HashSet::new();
        let is_first = |step: &&&Step<'_>| {
            step.way.formula != Formula::Threshold || rows.insert(step.record.map(std::ptr::from_ref))
        };
        finding::merged(steps.iter().filter(is_first).map(|step| (Some(self.cause(step)), finding(step))))
    }

    fn cause(&self, step: &Step<'_>) -> Cause {
        let (figure, right) = (&self.device[step.figure], step.way.value.nominal);
        match step.slip {
            Some(slip) if figure.is_in_table() && slip != Slip::SwappedDigits => Cause::Slip(figure.origin, slip),
            None if figure.is_in_table() => {
                Cause::Factor(figure.origin, (100.0 * (figure.base() / right).ln()).round() as i64)
            }
            _ => Cause::Value(figure.base().to_bits(), right.to_bits()),
        }
    }

    /// The finding for a figure that its way does not give.
    pub fn mismatch(&self, step: &Step<'_>, working: &str) -> Finding {
        let (figure, right) = (&self.device[step.figure], step.way.value.nominal);
        let expected = format!("{} {}", brief(figure.unit.express(right)), figure.unit.symbol());
        let message = format!("{} is {}, not {}", figure.name(), expected.trim_end(), figure.span.quote());
        let is_allowance = matches!(figure.role, Role::Limit | Role::AllowedGain | Role::Margin);
        let effect = if (figure.base() < right) != is_allowance { Effect::Understates } else { Effect::Overstates };
        let finding = Finding {
            related: step.way.inputs().into_iter().map(|id| self.related(id)).collect(),
            arithmetic: Some(format!("{working} = {}", expected.trim_end())),
            clause: reference(step.way.formula).map(str::to_owned),
            cause: step.slip.map(|slip| slip.to_string()),
            effect: Some(effect).filter(|_| figure.role != Role::Unknown && figure.dimension() != Dimension::Time),
            ..Finding::warning(&figure.span, message).expecting(right, figure.unit)
        };
        let finding =
            match (self.conclusions.get(&step.figure), self.device.sums.iter().find(|sum| sum.total == step.figure)) {
                (_, Some(sum)) => self.bound_of(sum).into_iter().fold(finding, |finding, bound| {
                    graded(finding, right / bound, right > bound, figure.base() <= bound)
                }),
                (Some(conclusion), _) => self.concluded(finding, conclusion),
                _ => finding,
            };
        step.way
            .authority
            .into_iter()
            .fold(finding, |finding, it| finding.under(&Limit { value: (), clause: it.clause, sourcing: it.sourcing }))
    }

    /// Adds what becomes of the evaluation. A mistake that hides a failure is an error.
    pub fn concluded(&self, finding: Finding, conclusion: &Conclusion<'_>) -> Finding {
        let seems_to_pass =
            !conclusion.fails_as_printed() && self.is_passed(conclusion) && finding.effect != Some(Effect::Overstates);
        conclusion
            .share
            .into_iter()
            .fold(finding, |finding, share| graded(finding, share, conclusion.fails(), seems_to_pass))
    }
}

fn graded(finding: Finding, share: f64, fails: bool, seems_to_pass: bool) -> Finding {
    let severity = if fails && seems_to_pass { Severity::Error } else { finding.severity };
    Finding { severity, consequence: Some(consequence(share, fails)), ..finding }
}

pub fn consequence(share: f64, fails: bool) -> String {
    let percent: f64 =
        format!("{:.*e}", if share < 0.9 { 1 } else { 2 }, 100.0 * share).parse().unwrap_or(100.0 * share);
    format!("the device {}, at {} % of the limit", if fails { "fails" } else { "still passes" }, brief(percent))
}

/// Where a formula that rests on no limit is laid down.
fn reference(formula: Formula) -> Option<&'static str> {
    match formula {
        Formula::Density | Formula::Field | Formula::SafeDistance | Formula::AllowedGain => Some("OET Bulletin 65"),
        Formula::ExclusionValue => Some("KDB 447498 D01 4.3.1 a)"),
        Formula::Splsr => Some("KDB 447498 D01 4.3.2"),
        Formula::Radiated | Formula::PowerFromField => Some("KDB 412172 D01"),
        Formula::PortSum | Formula::DirectionalGain => Some("KDB 662911 D01"),
        _ => None,
    }
}
