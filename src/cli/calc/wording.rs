//! The words that the terminal and JSON share.

use crate::evaluate::{Assessment, Basis, Remark};
use crate::rules::{Sourcing, at_most};
use crate::units::{Power, Unit, significant};

/// To four significant figures, with the unit's symbol.
pub fn figure(value: f64, unit: Unit) -> String {
    let value = significant(value, 4);
    let number =
        if value == 0.0 || (1e-6..1e9).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") };
    format!("{number} {}", unit.symbol()).trim_end().to_owned()
}

pub fn milliwatts(power: Power) -> String {
    figure(power.mw(), Unit::Milliwatt)
}

pub fn basis(basis: Basis) -> &'static str {
    match basis {
        Basis::Conducted => "conducted",
        Basis::Eirp => "EIRP",
        Basis::Erp => "ERP",
    }
}

/// The remarks as sentences, and a warning if the limit is unverified.
pub fn notes(assessment: &Assessment) -> Vec<String> {
    let unverified = (assessment.limit.sourcing == Sourcing::Unverified)
        .then(|| "this rests on an unverified entry; check it against the rulebook".to_owned());
    assessment.remarks.iter().map(|remark| note(*remark, assessment)).chain(unverified).collect()
}

fn note(remark: Remark, assessment: &Assessment) -> String {
    match remark {
        Remark::Rounded(value) => {
            let differs = assessment.passes != at_most(assessment.value, assessment.limit.value);
            let consequence = if differs { ", which decides; unrounded, the verdict is the opposite" } else { "" };
            format!("with the clause's rounding the value is {value:.1}{consequence}")
        }
        Remark::AtTheLimit { distance, gain } => {
            format!("the limit is met at {}, or with a gain of {:.2} dBi", distance.rounded(), gain.db())
        }
        Remark::NearField(edge) => format!("the far-field formula is unreliable inside λ/2π = {}", edge.rounded()),
        Remark::AveragedOver(period) => {
            format!(
                "the duty cycle must hold over every {}",
                figure(Unit::Minute.express(period.as_secs_f64()), Unit::Minute)
            )
        }
        Remark::ByColumn(power) => format!("the column for the smaller distance gives {}", milliwatts(power)),
        Remark::Interpolated(power) => format!("interpolating between distances gives {}", milliwatts(power)),
        Remark::LocallyExempt(ratio) => {
            format!("exempt from local power density, adding {} to the total ratio", figure(ratio, Unit::Numeric))
        }
        Remark::EirpIsOver => "the EIRP, which many labs use here, is over the threshold".to_owned(),
    }
}
