//! One row or worked chain that ends in an exposure result, and the evaluator's verdict on its primary inputs.

use super::inputs::Inputs;
use crate::device::Radio;
use crate::evaluate::level::Level;
use crate::evaluate::{Assessment, Basis, Method, Remark, Source, assess, far_field};
use crate::infer::{Reading, Standing};
use crate::read::FigureId;
use crate::rules::{Limit, NotApplicable, Role, Rules};
use crate::units::{Dimension, Distance, Quantity};

#[derive(Debug)]
pub struct Evaluation<'r> {
    /// The result, or the power that is held against a threshold.
    pub figure: FigureId,
    /// The limit that the report prints for it.
    pub limit: Option<FigureId>,
    pub method: Method,
    pub radio: Radio,
    pub inputs: Inputs,
    /// Set where the result is a measured field, or of a model other than the point source.
    pub level: Option<Level>,
    pub verdict: Result<Verdict<'r>, NotApplicable>,
    /// Whether its inputs were read surely enough for a verdict to be held against the report.
    pub is_sure: bool,
}

/// What the evaluator makes of the primary inputs.
#[derive(Debug, Clone, Copy)]
pub struct Verdict<'r> {
    /// In terms of power: 1 is at the limit.
    pub ratio: f64,
    pub passes: bool,
    /// What should stand in the result's place, and its limit, in the base unit of the result's dimension.
    pub value: f64,
    pub limit: Limit<'r, f64>,
    pub basis: Basis,
}

impl<'r> Evaluation<'r> {
    pub fn fails(&self) -> bool {
        self.verdict.is_ok_and(|verdict| !verdict.passes)
    }

    pub fn ratio(&self) -> Option<f64> {
        Some(self.verdict.ok()?.ratio)
    }

    /// The verdict on another source in this one's place.
    pub fn assess(&self, rules: &'r Rules, source: &Source) -> Result<Assessment<'r>, NotApplicable> {
        assess(rules, self.method, source)
    }

    /// Every figure that its result follows from, the result included.
    pub fn lineage(&self, reading: &Reading<'_>) -> Vec<FigureId> {
        let mut lineage: Vec<FigureId> =
            [Some(self.figure), self.limit, self.inputs.gain, self.inputs.maximum].into_iter().flatten().collect();
        let mut next = 0;
        while let Some(&id) = lineage.get(next).filter(|_| lineage.len() < 64) {
            let is_derived =
                matches!(reading.judgement(id).standing, Standing::Holds | Standing::Wrong) || id == self.figure;
            for input in reading.derivation(id).filter(|_| is_derived).into_iter().flat_map(|it| it.figures()) {
                lineage.extend((!lineage.contains(&input)).then_some(input));
            }
            next += 1;
        }
        lineage
    }
}

/// The verdict, with its values in the terms in which the report states its result.
pub fn verdict<'r>(
    reading: &Reading<'r>,
    figure: FigureId,
    method: Method,
    source: &Source,
    level: Option<Level>,
) -> Result<Verdict<'r>, NotApplicable> {
    let (rules, dimension) = (reading.rules, reading.dimension(figure));
    let of = |it: &Assessment<'r>| {
        let is_field = matches!(it.unit.dimension(), Dimension::ElectricField | Dimension::MagneticField);
        let ratio = if is_field { it.ratio().powi(2) } else { it.ratio() };
        Verdict {
            ratio,
            passes: it.passes,
            value: it.unit.to_base(it.value),
            limit: it.limit.map(|limit| it.unit.to_base(limit)),
            basis: it.basis,
        }
    };
    if let Some(level) = level {
        return Ok(of(&level.assess(rules)?));
    }
    let assessment = assess(rules, method, source);
    if reading.role(figure) == Role::Field {
        let electric = far_field::field_strength(source.averaged(Basis::Eirp), source.distance);
        let value = if dimension == Dimension::MagneticField {
            far_field::magnetic_field(electric).base()
        } else {
            electric.base()
        };
        let (frequency, regulator, tier) = (source.frequency, method.regulator(), source.tier);
        let by_field =
            Level { value, dimension, frequency, regulator, tier, share: 1.0 }.assess(rules).map(|it| of(&it));
        return match assessment {
            Ok(by_density) => {
                let verdict = of(&by_density);
                Ok(Verdict {
                    value,
                    limit: by_field.map_or(verdict.limit.map(|_| value / verdict.ratio.sqrt()), |it| it.limit),
                    ..verdict
                })
            }
            Err(_) => by_field,
        };
    }
    let assessment = assessment?;
    let verdict = of(&assessment);
    let solved = assessment.remarks.iter().find_map(|remark| match remark {
        Remark::AtTheLimit { distance, gain } => Some((*distance, *gain)),
        _ => None,
    });
    let in_terms = |value: f64, limit: f64| Verdict { value, limit: verdict.limit.map(|_| limit), ..verdict };
    Ok(match (reading.role(figure), solved, assessment.threshold) {
        (Role::SafeDistance, Some((distance, _)), _) => in_terms(Distance::base(distance), source.distance.base()),
        (Role::AllowedGain, Some((_, gain)), _) => in_terms(gain.base(), gain.base()),
        (Role::Power | Role::Emission, _, Some(threshold)) => {
            in_terms(source.averaged(assessment.basis).mw(), threshold.mw())
        }
        _ => verdict,
    })
}
