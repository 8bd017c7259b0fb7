//! The results as one line of JSON. Unknown values are left out.

use serde::Serialize;

use super::{Opinion, wording};
use crate::evaluate::{Assessment, Basis, Remark, Source};
use crate::rules::Sourcing;
use crate::units::Power;

#[derive(Serialize)]
struct Output<'r> {
    frequency_mhz: f64,
    distance_mm: f64,
    power_mw: f64,
    eirp_mw: f64,
    duty_cycle: f64,
    results: Vec<Entry<'r>>,
}

#[derive(Serialize)]
struct Entry<'r> {
    method: &'static str,
    applies: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(flatten)]
    verdict: Option<Verdict<'r>>,
}

#[derive(Serialize)]
struct Verdict<'r> {
    value: f64,
    limit: f64,
    unit: String,
    basis: String,
    assessed_mw: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    threshold_mw: Option<f64>,
    ratio: f64,
    margin_db: f64,
    passes: bool,
    clause: &'r str,
    sourcing: Sourcing,
    #[serde(flatten)]
    extras: Extras,
    notes: Vec<String>,
}

/// The figures that only some methods have.
#[derive(Default, Serialize)]
struct Extras {
    #[serde(skip_serializing_if = "Option::is_none")]
    rounded_value: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    safe_distance_mm: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    greatest_gain_dbi: Option<f64>,
}

pub fn render(transmitter: &Source, opinions: &[Opinion]) -> serde_json::Result<String> {
    let results = opinions.iter().map(|(method, outcome)| Entry {
        method: method.name(),
        applies: outcome.is_ok(),
        reason: outcome.as_ref().err().map(ToString::to_string),
        verdict: outcome.as_ref().ok().map(|assessment| verdict(transmitter, assessment)),
    });
    serde_json::to_string(&Output {
        frequency_mhz: transmitter.frequency.mhz(),
        distance_mm: transmitter.distance.mm(),
        power_mw: transmitter.power.mw(),
        eirp_mw: transmitter.averaged(Basis::Eirp).mw() / transmitter.duty_cycle,
        duty_cycle: transmitter.duty_cycle,
        results: results.collect(),
    })
}

fn verdict<'r>(transmitter: &Source, assessment: &Assessment<'r>) -> Verdict<'r> {
    Verdict {
        value: assessment.value,
        limit: assessment.limit.value,
        unit: assessment.unit.symbol().replace('²', "2"),
        basis: wording::basis(assessment.basis).to_lowercase(),
        assessed_mw: transmitter.averaged(assessment.basis).mw(),
        threshold_mw: assessment.threshold.map(Power::mw),
        ratio: assessment.ratio(),
        margin_db: assessment.margin().db(),
        passes: assessment.passes,
        clause: assessment.limit.clause,
        sourcing: assessment.limit.sourcing,
        extras: assessment.remarks.iter().fold(Extras::default(), Extras::with),
        notes: wording::notes(assessment),
    }
}

impl Extras {
    fn with(self, remark: &Remark) -> Self {
        match *remark {
            Remark::Rounded(value) => Self { rounded_value: Some(value), ..self },
            Remark::AtTheLimit { distance, gain } => {
                Self { safe_distance_mm: Some(distance.mm()), greatest_gain_dbi: Some(gain.db()), ..self }
            }
            _ => self,
        }
    }
}
