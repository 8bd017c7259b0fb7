//! The sums over radios that transmit together: those that a report prints, and the one that it owes.

use std::collections::{BTreeMap, HashMap};

use super::Evaluation;
use crate::device::{Affinity, Family, Radio};
use crate::evaluate::{Method, limits};
use crate::infer::{Reading, Standing};
use crate::read::{Claim, FigureId, Span};
use crate::rules::{Regulator, Role, at_most};
use crate::units::{Dimension, Interval, Quantity, Unit};

/// An exclusion value of 3.0 is an estimated SAR of 0.4 W/kg, a quarter of the limit (KDB 447498 D01 4.3.2).
const EXCLUSION_AS_SAR: f64 = 0.25;

#[derive(Debug)]
pub struct Sum {
    /// Absent where the report says that the radios transmit together, and gives no sum.
    pub total: Option<FigureId>,
    pub span: Span,
    pub terms: Vec<Term>,
    /// What the sum may come to, in the base unit of the total.
    pub bound: f64,
    pub regulator: Regulator,
}

#[derive(Debug, Clone, Copy)]
pub struct Term {
    pub figure: FigureId,
    /// As it is printed, and as it follows from the primary inputs.
    pub printed: Interval,
    pub right: f64,
    /// The evaluation that it comes from.
    pub evaluation: Option<usize>,
}

impl Sum {
    pub fn value(&self) -> f64 {
        self.terms.iter().map(|term| term.right).sum()
    }

    pub fn ratio(&self) -> f64 {
        self.value() / self.bound
    }

    pub fn passes(&self) -> bool {
        at_most(self.ratio(), 1.0)
    }

    pub fn has(&self, evaluation: usize) -> bool {
        self.terms.iter().any(|term| term.evaluation == Some(evaluation))
    }
}

impl Evaluation<'_> {
    /// What it adds to a sum of ratios.
    pub fn share(&self) -> Option<f64> {
        Some(self.ratio()? * if self.method == Method::KdbExclusion { EXCLUSION_AS_SAR } else { 1.0 })
    }
}

pub fn all(reading: &Reading<'_>, evaluations: &[Evaluation<'_>]) -> Vec<Sum> {
    let mut by_record: HashMap<usize, Vec<usize>> = HashMap::new();
    for (index, evaluation) in evaluations.iter().enumerate() {
        by_record.entry(reading[evaluation.figure].record).or_default().push(index);
    }
    let tracer = Tracer { reading, evaluations, by_record };
    let is_first = |id: &FigureId| {
        !reading.transcript.record_of(*id).is_background
            && reading.derivation(*id).is_none_or(|it| it.restated().is_none())
    };
    let printed: Vec<Sum> =
        reading.playing(Role::Total).filter(is_first).filter_map(|total| tracer.printed(total)).collect();
    let has_total = reading.playing(Role::Total).next().is_some();
    if has_total { printed } else { owed(reading, evaluations) }
}

struct Tracer<'t, 'a> {
    reading: &'t Reading<'a>,
    evaluations: &'t [Evaluation<'a>],
    by_record: HashMap<usize, Vec<usize>>,
}

impl Tracer<'_, '_> {
    fn printed(&self, total: FigureId) -> Option<Sum> {
        let reading = self.reading;
        let is_read = matches!(reading.judgement(total).standing, Standing::Holds | Standing::Wrong);
        let derivation = reading.formula(total).filter(|_| is_read)?;
        let terms: Vec<Term> =
            derivation.arguments[0].parts.iter().map(|(figure, value)| self.term(*figure, *value, total)).collect();
        let of_terms = || terms.iter().filter_map(|term| Some(&self.evaluations[term.evaluation?]));
        let regulator = of_terms().next().map_or(reading.setting(total).regulator(), |it| it.method.regulator());
        let is_own = |limit: &FigureId| {
            reading.dimension(*limit) == reading.dimension(total)
                && reading.judgement(*limit).standing == Standing::Holds
        };
        let printed_bound = reading
            .beside(total, Role::Limit)
            .filter(is_own)
            .find(|limit| *limit > total)
            .map(|limit| reading.value(limit));
        let setting = reading.setting(total);
        let sar_limit = limits::sar(reading.rules, setting.tier(), setting.part()).value.base();
        // Results that are added as they are share the limit that they have, on the mean.
        let raw: Vec<_> =
            terms.iter().filter_map(|term| Some((term, self.evaluations[term.evaluation?].verdict.ok()?))).collect();
        let is_raw = |(term, verdict): &(&Term, super::Verdict<'_>)| (term.right / verdict.value - 1.0).abs() < 0.2;
        let weighted = (raw.len() == terms.len() && raw.iter().all(is_raw)).then(|| {
            raw.iter().map(|it| it.0.right).sum::<f64>()
                / raw.iter().map(|it| it.0.right / it.1.limit.value).sum::<f64>()
        });
        let is_of_sar = terms.iter().any(|term| reading.role(term.figure) == Role::Sar)
            || of_terms().any(|it| it.method == Method::KdbEstimatedSar) && weighted.is_some();
        let bound = match reading.dimension(total) {
            Dimension::Sar => printed_bound.unwrap_or(sar_limit),
            Dimension::Ratio if is_of_sar => printed_bound.unwrap_or(sar_limit),
            Dimension::Ratio if reading.unit(total) == Unit::Percent => 1.0,
            Dimension::Ratio => printed_bound.filter(|it| *it > 1.0).or(weighted).unwrap_or(1.0),
            _ => weighted.or(printed_bound)?,
        };
        Some(Sum {
            total: Some(total),
            span: reading[total].span.clone(),
            terms,
            bound: if bound.is_finite() { bound } else { 1.0 },
            regulator,
        })
    }

    fn term(&self, figure: FigureId, printed: Interval, total: FigureId) -> Term {
        let repeated = || self.matched(figure, printed, total);
        let is_copy = self
            .reading
            .derivation(figure)
            .and_then(|it| it.restated())
            .is_some_and(|it| self.reading.number(it) == self.reading.number(figure));
        let operand = self.reading[figure].operand_of.filter(|_| !is_copy).and_then(|_| repeated());
        let evaluation = operand.or_else(|| self.traced(figure, 4)).or_else(repeated);
        let own = if self.reading.value(figure) != 0.0 {
            self.reading.corrected(figure) / self.reading.value(figure)
        } else {
            1.0
        };
        let error = evaluation.map_or(1.0, |index| self.error_of(&self.evaluations[index]));
        Term { figure, printed, right: printed.nominal * if error == 1.0 { own } else { error }, evaluation }
    }

    /// The factor between an evaluation's true share of its limit and the printed one, beyond rounding.
    fn error_of(&self, evaluation: &Evaluation<'_>) -> f64 {
        let (reading, Ok(verdict)) = (self.reading, evaluation.verdict) else { return 1.0 };
        let is_same = |limit: &FigureId| {
            reading.dimension(*limit) == reading.dimension(evaluation.figure)
                && reading.dimension(*limit) != Dimension::Sar
        };
        let limit = evaluation
            .limit
            .filter(is_same)
            .map_or(Interval::exact(verdict.limit.value), |limit| reading.as_input(limit));
        let (printed, right) = (reading.as_result(evaluation.figure) / limit, verdict.value / verdict.limit.value);
        if printed.widened(0.03).meets(Interval::exact(right)) || printed.nominal <= 0.0 {
            1.0
        } else {
            right / printed.nominal
        }
    }

    /// The evaluation in a figure's row, or in that of a figure that it follows from.
    fn traced(&self, figure: FigureId, depth: usize) -> Option<usize> {
        let reading = self.reading;
        let own = self.by_record.get(&reading[figure].record).map_or(&[][..], Vec::as_slice);
        let is_it = |index: &&usize| {
            [Some(figure)].contains(&Some(self.evaluations[**index].figure))
                || self.evaluations[**index].limit == Some(figure)
        };
        let in_row = own.first().filter(|_| reading.is_in_row(figure) && reading[figure].operand_of.is_none());
        let derived = || {
            let derivation = reading
                .derivation(figure)
                .filter(|_| depth > 0 && reading.judgement(figure).standing == Standing::Holds)?;
            derivation
                .figures()
                .filter(|input| reading.role(*input) >= Role::Emission)
                .find_map(|input| self.traced(input, depth - 1))
        };
        own.iter().find(is_it).or(in_row).copied().or_else(derived)
    }

    /// The evaluation whose result or share a term repeats.
    fn matched(&self, figure: FigureId, printed: Interval, total: FigureId) -> Option<usize> {
        let reading = self.reading;
        let number = reading.number(figure).as_result();
        let closeness = |it: &Evaluation<'_>| {
            let shares = reading.beside(it.figure, Role::Ratio).filter(|id| reading[*id].operand_of.is_none());
            shares.chain([it.figure]).any(|id| reading.number(id).value == reading.number(figure).value)
        };
        let fits = |(_, it): &(usize, &Evaluation<'_>)| {
            let shown = std::iter::once(it.figure)
                .chain(reading.beside(it.figure, Role::Power).filter(|_| reading.role(it.figure) == Role::Power));
            let is_repeated = shown.into_iter().any(|id| reading.number(id).as_result().meets(number));
            it.figure < total
                && (is_repeated
                    || closeness(it)
                    || it.ratio().is_some_and(|ratio| printed.widened(0.01).meets(Interval::exact(ratio))))
        };
        // A sum in prose is about no radio, though it may follow one's calculation.
        let named = if reading[figure].column.is_some() {
            reading.transcript.radios_of(figure)
        } else {
            reading[figure].radios.as_deref().unwrap_or_default()
        };
        let affinity = |it: &Evaluation<'_>| Radio::affinity_among(named, std::slice::from_ref(&it.radio));
        let end = self.evaluations.partition_point(|it| it.figure < total);
        let near = self.evaluations[..end].iter().enumerate().skip(end.saturating_sub(1000));
        let error =
            |it: &Evaluation<'_>| (1e4 * (it.ratio().unwrap_or(0.0) / printed.nominal - 1.0).abs()).min(100.0) as i32;
        near.filter(fits).max_by_key(|(_, it)| (closeness(it), affinity(it), -error(it))).map(|(index, _)| index)
    }
}

/// The worst evaluation of each family of radios, among some.
pub fn worst_of<'e, 'a: 'e>(
    evaluations: impl Iterator<Item = (usize, &'e Evaluation<'a>)>,
) -> BTreeMap<Family, (usize, f64)> {
    let mut worst: BTreeMap<Family, (usize, f64)> = BTreeMap::new();
    for (index, evaluation) in evaluations.filter(|(_, it)| it.level.is_none()) {
        let Some((family, share)) = evaluation.radio.family().zip(evaluation.share()) else { continue };
        let known = worst.entry(family).or_insert((index, share));
        *known = if share > known.1 { (index, share) } else { *known };
    }
    worst
}

/// For each regulator, the worst-case sum of the radios that are said to transmit together.
fn owed(reading: &Reading<'_>, evaluations: &[Evaluation<'_>]) -> Vec<Sum> {
    let claims = &reading.transcript.claims;
    let is_denied = claims.iter().any(|(claim, _)| *claim == Claim::Apart(Vec::new()));
    let together = claims.iter().filter_map(|(claim, span)| match claim {
        Claim::Together(radios) if radios.len() > 1 || !is_denied => Some((radios, span)),
        _ => None,
    });
    let mut sums: Vec<Sum> = Vec::new();
    for (radios, span) in together.take(8) {
        for regulator in [Regulator::Fcc, Regulator::Ised, Regulator::Eu] {
            let is_named = |it: &Evaluation<'_>| {
                radios.len() < 2 || Radio::affinity_among(radios, std::slice::from_ref(&it.radio)) > Affinity::Open
            };
            let mut worst = worst_of(
                evaluations.iter().enumerate().filter(|(_, it)| it.method.regulator() == regulator && is_named(it)),
            );
            // The bands of Wi-Fi take turns unless more than one is named.
            let is_wifi = |family: &Family| matches!(family, Family::Wifi(_));
            let greatest = worst.iter().filter(|(family, _)| is_wifi(family)).map(|(_, it)| it.1).fold(0.0, f64::max);
            let has_several = radios
                .iter()
                .filter_map(Radio::family)
                .filter(|it| is_wifi(it) || matches!(it, Family::Unnamed(_)))
                .count()
                > 1;
            worst.retain(|family, (_, share)| !is_wifi(family) || has_several || *share == greatest);
            let term = |(index, share): (usize, f64)| Term {
                figure: evaluations[index].figure,
                printed: Interval::exact(share),
                right: share,
                evaluation: Some(index),
            };
            let sum = Sum {
                total: None,
                span: span.clone(),
                terms: worst.into_values().map(term).collect(),
                bound: 1.0,
                regulator,
            };
            let is_known = sums.iter().any(|known| known.regulator == regulator && known.value() >= sum.value());
            sums.retain(|known| known.regulator != regulator || is_known);
            sums.extend((sum.terms.len() > 1 && !is_known).then_some(sum));
        }
    }
    sums
}
