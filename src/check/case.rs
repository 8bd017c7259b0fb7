//! What the rules have before them, and what a mistake does to the conclusion.

use std::cell::{OnceCell, RefCell};
use std::collections::{HashMap, HashSet};

use crate::build::{Evaluation, Model, Sum};
use crate::document::Gap;
use crate::identity::FccId;
use crate::infer::Reading;
use crate::outcome::{Finding, Severity};
use crate::read::{FigureId, Transcript, Verdict};
use crate::rules::Rules;
use crate::units::significant;

pub struct Case<'a> {
    pub model: &'a Model<'a>,
    pub reading: &'a Reading<'a>,
    pub transcript: &'a Transcript,
    pub rules: &'a Rules,
    pub fcc_ids: &'a [&'a FccId],
    pub gaps: &'a [&'a Gap],
    /// The results and totals whose failure an error has explained.
    explained: RefCell<HashSet<FigureId>>,
    dependants: OnceCell<HashMap<FigureId, Vec<usize>>>,
}

impl<'a> Case<'a> {
    pub fn new(model: &'a Model<'a>, fcc_ids: &'a [&'a FccId], gaps: &'a [&'a Gap]) -> Self {
        let reading = model.reading;
        let (transcript, rules) = (reading.transcript, reading.rules);
        Self {
            model,
            reading,
            transcript,
            rules,
            fcc_ids,
            gaps,
            explained: RefCell::default(),
            dependants: OnceCell::new(),
        }
    }

    pub fn evaluations(&self) -> impl Iterator<Item = (usize, &'a Evaluation<'a>)> + Clone + use<'a> {
        self.model.evaluations.iter().enumerate()
    }

    /// The evaluation nearest to its limit among those that rest on a figure, or stand in its row.
    pub fn worst_resting_on(&self, id: FigureId) -> Option<usize> {
        let dependants = self.dependants.get_or_init(|| {
            let mut dependants: HashMap<FigureId, Vec<usize>> = HashMap::new();
            for (index, evaluation) in self.evaluations() {
                let own = self.transcript.record_of(evaluation.figure).ids();
                evaluation
                    .lineage(self.reading)
                    .into_iter()
                    .chain(own)
                    .for_each(|id| dependants.entry(id).or_default().push(index));
            }
            dependants
        });
        let ratio = |index: &usize| self.model.evaluations[*index].ratio().unwrap_or(0.0);
        let restated = || self.worst_resting_on(self.reading.derivation(id)?.restated()?);
        dependants
            .get(&id)
            .and_then(|all| all.iter().copied().max_by(|a, b| ratio(a).total_cmp(&ratio(b))))
            .or_else(restated)
    }

    /// Says what becomes of an evaluation's conclusion. A mistake that hides a failure is an error.
    pub fn concluded(&self, finding: Finding, index: usize) -> Finding {
        self.concluded_at(finding, index, 1.0)
    }

    /// The same, where the mistake has left out a factor that the evaluation does not have either.
    pub fn concluded_at(&self, finding: Finding, index: usize, factor: f64) -> Finding {
        let evaluation = &self.model.evaluations[index];
        let Some(verdict) = evaluation.verdict.ok().filter(|_| evaluation.is_sure) else { return finding };
        let fails = if factor == 1.0 { !verdict.passes } else { verdict.ratio * factor > 1.0 };
        let is_owned = self.model.admission(evaluation).is_some_and(|(said, _)| said != Verdict::Passes)
            || self.model.passes_otherwise(evaluation);
        let grown = |sum: &Sum| {
            let own =
                sum.terms.iter().filter(|term| term.evaluation == Some(index)).map(|term| term.right).sum::<f64>();
            (sum.value() + own * (factor - 1.0)) / sum.bound
        };
        let printed_passes = |sum: &&Sum| sum.total.is_none_or(|total| self.reading.value(total) <= sum.bound);
        let mut sums = self.model.sums.iter().filter(|sum| sum.has(index)).filter(printed_passes);
        let (severity, consequence) = match sums.find(|sum| grown(sum) > 1.0) {
            _ if fails && is_owned => {
                (finding.severity, format!("it is at {} of the limit", percent(verdict.ratio * factor)))
            }
            _ if fails => {
                (Severity::Error, format!("the device fails, at {} of the limit", percent(verdict.ratio * factor)))
            }
            Some(sum) => (
                Severity::Error,
                format!("the sum for the radios together fails, at {} of its bound", percent(grown(sum))),
            ),
            None => (
                finding.severity,
                format!("the device still passes, at {} of the limit", percent(verdict.ratio * factor)),
            ),
        };
        if severity == Severity::Error {
            let totals = self.model.sums.iter().filter(|sum| sum.has(index)).filter_map(|sum| sum.total);
            self.explained.borrow_mut().extend(totals.chain([evaluation.figure]));
        }
        Finding { severity, consequence: Some(consequence), ..finding }
    }

    /// Says what becomes of a sum that comes to this share of its bound.
    pub fn concluded_sum(&self, finding: Finding, sum: &Sum, ratio: f64) -> Finding {
        if ratio <= 1.0 {
            return Finding {
                consequence: Some(format!("the sum still passes, at {} of its bound", percent(ratio))),
                ..finding
            };
        }
        self.explained.borrow_mut().extend(sum.total);
        Finding {
            severity: Severity::Error,
            consequence: Some(format!("the sum fails, at {} of its bound", percent(ratio))),
            ..finding
        }
    }

    pub fn is_explained(&self, id: FigureId) -> bool {
        self.explained.borrow().contains(&id)
    }

    /// Keeps the first finding of each table and severity, and lists the others' places with it.
    pub fn once_per_table(&self, findings: impl Iterator<Item = (FigureId, Finding)>) -> Vec<Finding> {
        let key = |id, finding: &Finding| {
            self.transcript.record_of(id).table().map(|table| (table, finding.severity == Severity::Note))
        };
        super::finding::merged(findings.map(|(id, finding)| (key(id, &finding), finding)))
    }
}

pub fn percent(ratio: f64) -> String {
    // Just over the limit must not read as 100 %.
    let figures = if (0.995..1.005).contains(&ratio) {
        5
    } else if ratio < 0.1 {
        2
    } else {
        3
    };
    format!("{} %", significant(100.0 * ratio, figures))
}
