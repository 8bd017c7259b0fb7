//! Each method from end to end: a transmitter in, a verdict out.

use std::time::Duration;

use super::kdb447498::{self, P50, Step};
use super::rss102::{self, Issue};
use super::{Basis, Method, Source, exemption, far_field, limits};
use crate::rules::{Limit, NotApplicable, Regulator, Rules, at_most};
use crate::units::{Distance, Gain, Power, PowerDensity, Quantity, Unit};

/// What a method makes of a source.
#[derive(Debug, Clone)]
pub struct Assessment<'r> {
    /// What is held against the limit. Both are in `unit`.
    pub value: f64,
    pub limit: Limit<'r, f64>,
    pub unit: Unit,
    pub passes: bool,
    /// The power that went into `value`.
    pub basis: Basis,
    /// How large that power may be. An estimate of SAR has no such threshold.
    pub threshold: Option<Power>,
    pub remarks: Vec<Remark>,
}

/// What a reviewer would want to know beside the verdict.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Remark {
    /// The exclusion value under the clause's rounding, which decides.
    Rounded(f64),
    /// Where the limit is met, and with which antenna at the given distance.
    AtTheLimit { distance: Distance, gain: Gain },
    /// The far-field formula was used inside this distance, λ/2π.
    NearField(Distance),
    /// The duty cycle has to hold over every period of this length.
    AveragedOver(Duration),
    /// The threshold in the table's column for the smaller distance.
    ByColumn(Power),
    /// The threshold when interpolated between distances.
    Interpolated(Power),
    /// Exempt from local power density, adding this to the total exposure ratio.
    LocallyExempt(f64),
    /// The conducted power passes, but the EIRP, which many labs use, would not.
    EirpIsOver,
}

type Outcome<'r> = Result<Assessment<'r>, NotApplicable>;

pub fn assess<'r>(rules: &'r Rules, method: Method, source: &Source) -> Outcome<'r> {
    let Source { frequency, distance, part, .. } = *source;
    let by_power = |basis, threshold| Assessment::of_power(source, basis, threshold);
    if source.is_implant && !matches!(method, Method::Exempt1Mw | Method::Rss102Sar | Method::En62479) {
        return Err(NotApplicable::Implant);
    }
    Ok(match method {
        Method::KdbExclusion => kdb_exclusion(rules, source)?,
        Method::KdbEstimatedSar => estimated_sar(rules, source)?,
        Method::Mpe | Method::Rss102Mpe | Method::En62311 => power_density(rules, method.regulator(), source)?,
        Method::Exempt1Mw => by_power(Basis::Conducted, exemption::one_milliwatt(rules, frequency)?),
        Method::ExemptSar => {
            by_power(source.conducted_or(Basis::Erp), exemption::sar_based(rules, frequency, distance, part)?)
        }
        Method::ExemptMpe => by_power(Basis::Erp, exemption::mpe_based(rules, frequency, distance)?),
        Method::Rss102Sar => rss102_sar(rules, source)?,
        Method::Rss102Eirp => by_power(Basis::Eirp, rss102::eirp_exemption(rules, frequency, distance)?),
        Method::FormerPortable => {
            by_power(source.conducted_or(Basis::Eirp), rules.table("kdb.former.portable").at(frequency)?)
        }
        Method::FormerMobile => {
            // The former 2.1091(c) calls for an evaluation at its threshold already.
            let assessment = by_power(Basis::Erp, exemption::former_mobile(rules, frequency)?);
            Assessment { passes: assessment.ratio() < 1.0 - 1e-9, ..assessment }
        }
        Method::En62479 => low_power(rules, source)?,
    })
}

impl<'r> Assessment<'r> {
    /// The share of the limit: 1 is at the limit.
    pub fn ratio(&self) -> f64 {
        self.value / self.limit.value
    }

    /// How far the value could rise before it meets the limit.
    pub fn margin(&self) -> Gain {
        Gain::from_numeric(self.ratio().recip())
    }

    fn new<Q: Quantity>(value: Q, limit: Limit<'r, Q>, unit: Unit, basis: Basis, threshold: Option<Power>) -> Self {
        let (value, limit) = (unit.express(value.base()), limit.map(|limit| unit.express(limit.base())));
        Self { value, limit, unit, passes: at_most(value, limit.value), basis, threshold, remarks: Vec::new() }
    }

    fn of_power(source: &Source, basis: Basis, threshold: Limit<'r, Power>) -> Self {
        Self::new(source.averaged(basis), threshold, Unit::Milliwatt, basis, Some(threshold.value))
    }

    fn remarking(mut self, remarks: impl IntoIterator<Item = Remark>) -> Self {
        self.remarks.extend(remarks);
        self
    }
}

fn kdb_exclusion<'r>(rules: &'r Rules, source: &Source) -> Outcome<'r> {
    let Source { frequency, distance, part, .. } = *source;
    let step = Step::governing(rules, frequency, distance, part)?;
    // Appendix B is reproduced only with P50 in whole mW.
    let p50 = if step == Step::B { P50::Rounded } else { P50::Exact };
    let threshold = step.threshold(rules, frequency, distance, part, p50);
    if step != Step::A {
        return Ok(Assessment::of_power(source, Basis::Conducted, threshold));
    }
    let power = source.averaged(Basis::Conducted);
    let bound = kdb447498::numeric_threshold(rules, part);
    let value = kdb447498::exclusion_value(rules, power, frequency, distance);
    let rounded = kdb447498::rounded_exclusion_value(rules, power, frequency, distance);
    let unrounded = Assessment::new(value, bound, Unit::Numeric, Basis::Conducted, Some(threshold.value));
    Ok(Assessment { passes: at_most(rounded, bound.value), ..unrounded }.remarking([Remark::Rounded(rounded)]))
}

fn estimated_sar<'r>(rules: &'r Rules, source: &Source) -> Outcome<'r> {
    let Source { frequency, distance, tier, part, .. } = *source;
    let estimate = kdb447498::estimated_sar(rules, source.averaged(Basis::Conducted), frequency, distance, part)?;
    if !kdb_exclusion(rules, source)?.passes {
        return Err(NotApplicable::NotExcluded);
    }
    let limit = estimate.with(limits::sar(rules, tier, part), |_, limit| limit);
    Ok(Assessment::new(estimate.value, limit, Unit::WattPerKg, Basis::Conducted, None))
}

fn power_density<'r>(rules: &'r Rules, regulator: Regulator, source: &Source) -> Outcome<'r> {
    let Source { frequency, distance, tier, .. } = *source;
    let mut limit = limits::reference_level::<PowerDensity>(rules, regulator, tier, frequency)?;
    if regulator != Regulator::Eu {
        limits::admit_mpe(rules, frequency, distance)?;
    }
    if distance.mm() == 0.0 {
        return Err(NotApplicable::NearField(far_field::near_field_edge(frequency)));
    }
    let reflection = source.reflection.map(|reflection| reflection.factor(rules));
    limit.sourcing = reflection.map_or(limit.sourcing, |factor| factor.sourcing.max(limit.sourcing));
    let factor = reflection.map_or(1.0, |factor| factor.value);

    let eirp = source.averaged(Basis::Eirp) * factor;
    let threshold = far_field::greatest_eirp(limit.value, distance) * factor.recip();
    let into_antenna = eirp / source.gain;
    let at_the_limit = Remark::AtTheLimit {
        distance: far_field::safe_distance(eirp, limit.value),
        gain: far_field::greatest_gain(into_antenna, limit.value, distance),
    };
    let unit = if regulator == Regulator::Fcc { Unit::MilliwattPerCm2 } else { Unit::WattPerM2 };
    let assessment =
        Assessment::new(far_field::power_density(eirp, distance), limit, unit, Basis::Eirp, Some(threshold));
    Ok(assessment.remarking([at_the_limit]).remarking(field_remarks(rules, regulator, source)))
}

fn field_remarks(rules: &Rules, regulator: Regulator, source: &Source) -> impl Iterator<Item = Remark> {
    let Source { frequency, distance, tier, duty_cycle, .. } = *source;
    let edge = far_field::near_field_edge(frequency);
    let period = limits::averaging_time(rules, regulator, tier, frequency).ok();
    let greater_power = source.averaged(source.conducted_or(Basis::Eirp));
    let local_ratio = || rss102::exempt_local_density_ratio(rules, greater_power, frequency);
    let remarks = [
        (distance < edge).then_some(Remark::NearField(edge)),
        period.filter(|_| duty_cycle < 1.0).map(|period| Remark::AveragedOver(period.value)),
        (regulator == Regulator::Ised).then(local_ratio).flatten().map(Remark::LocallyExempt),
    ];
    remarks.into_iter().flatten()
}

fn rss102_sar<'r>(rules: &'r Rules, source: &Source) -> Outcome<'r> {
    let Source { frequency, distance, tier, part, rss102: issue, .. } = *source;
    let by_power = |threshold| Assessment::of_power(source, source.conducted_or(Basis::Eirp), threshold);
    if source.is_implant {
        return Ok(by_power(rss102::implant_exemption(rules)));
    }
    let readings = rss102::sar_exemption(rules, issue, frequency, distance, tier, part)?;
    let rss102::SarExemption { by_column, interpolated, .. } = readings.value;
    // Issue 6 permits interpolation between distances. Issue 5 is silent on it.
    let (threshold, other_reading) = match issue {
        Issue::Five => (by_column, Remark::Interpolated(interpolated)),
        Issue::Six => (interpolated, Remark::ByColumn(by_column)),
    };
    Ok(by_power(readings.map(|_| threshold)).remarking((by_column != interpolated).then_some(other_reading)))
}

fn low_power<'r>(rules: &'r Rules, source: &Source) -> Outcome<'r> {
    let Source { frequency, tier, part, .. } = *source;
    let pmax = limits::low_power_exclusion(rules, tier, part, frequency)?;
    let [conducted, radiated] = [Basis::Conducted, Basis::Eirp].map(|basis| Assessment::of_power(source, basis, pmax));
    let remark = (conducted.passes && !radiated.passes).then_some(Remark::EirpIsOver);
    Ok(conducted.remarking(remark))
}
