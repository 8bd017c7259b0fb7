//! KDB 447498 D01 v06: SAR test exclusion (4.3.1) and simultaneous transmission (4.3.2).

use super::{BodyPart, Lookup};
use crate::rules::{Constant, Limit, NotApplicable, Rules, at_most};
use crate::units::{Distance, Frequency, Power, Sar};

/// The distance and the frequency from which steps b) and c) extend step a).
const ANCHOR_MM: f64 = 50.0;
const ANCHOR_MHZ: f64 = 100.0;

/// The separation that the formulas take: 5 mm for anything less.
pub fn floored(rules: &Rules, distance: Distance) -> Distance {
    distance.max(rules.constant("kdb.exclusion.floor").get().value)
}

/// (P/d)·√f, in mW, mm and GHz.
pub fn exclusion_value(rules: &Rules, power: Power, frequency: Frequency, distance: Distance) -> f64 {
    power.mw() / floored(rules, distance).mm() * frequency.ghz().sqrt()
}

/// The same with the clause's rounding: P to whole mW and d to whole mm, then the result to one decimal.
pub fn rounded_exclusion_value(rules: &Rules, power: Power, frequency: Frequency, distance: Distance) -> f64 {
    let (power, distance) = (Power::from_mw(round(power.mw())), Distance::from_mm(round(distance.mm())));
    round(exclusion_value(rules, power, frequency, distance) * 10.0) / 10.0
}

/// Rounds a tie up, also one that floating point holds a hair too low.
fn round(value: f64) -> f64 {
    (value + 1e-9).round()
}

/// The bound on the exclusion value: 3.0 for 1-g SAR, 7.5 for 10-g.
pub fn numeric_threshold(rules: &Rules, part: BodyPart) -> Limit<'_, f64> {
    step_a_entry(rules, part).get()
}

fn step_a_entry(rules: &Rules, part: BodyPart) -> &Constant {
    rules.constant(part.pick("kdb.exclusion.1g", "kdb.exclusion.10g"))
}

/// The steps of 4.3.1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    /// 100 MHz to 6 GHz, up to 50 mm.
    A,
    /// 100 MHz to 6 GHz, beyond 50 mm.
    B,
    /// Below 100 MHz, between 50 and 200 mm.
    C1,
    /// Below 100 MHz, up to 50 mm.
    C2,
}

/// How steps b) and c) take P50, the power that step a) allows at 50 mm.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum P50 {
    Exact,
    /// In whole mW, as the appendices have it.
    Rounded,
}

impl Step {
    /// The step whose ranges hold this frequency and distance.
    pub fn governing(
        rules: &Rules,
        frequency: Frequency,
        distance: Distance,
        part: BodyPart,
    ) -> Result<Self, NotApplicable> {
        let a = step_a_entry(rules, part);
        match a.mhz.admit_frequency(frequency) {
            Ok(()) if a.mm.contains(distance.mm()) => Ok(Self::A),
            Ok(()) => Ok(Self::B),
            Err(NotApplicable::FrequencyBelow(_)) => Self::below_100_mhz(rules, frequency, distance),
            Err(reason) => Err(reason),
        }
    }

    fn below_100_mhz(rules: &Rules, frequency: Frequency, distance: Distance) -> Result<Self, NotApplicable> {
        let (c1, c2) = (rules.constant("kdb.exclusion.c1"), rules.constant("kdb.exclusion.c2"));
        if c2.mm.contains(distance.mm()) {
            c2.mhz.admit_frequency(frequency).map(|()| Self::C2)
        } else if at_most(c1.mm.to, distance.mm()) {
            Err(NotApplicable::NotCloserThan(Distance::from_mm(c1.mm.to)))
        } else {
            c1.mhz.admit_frequency(frequency).map(|()| Self::C1)
        }
    }

    /// The power that this step's formula allows, in or out of its ranges.
    pub fn threshold(
        self,
        rules: &Rules,
        frequency: Frequency,
        distance: Distance,
        part: BodyPart,
        p50: P50,
    ) -> Limit<'_, Power> {
        let anchor = Distance::from_mm(ANCHOR_MM);
        let step_c = |id, distance| {
            let at_100_mhz = Self::B.threshold(rules, Frequency::from_mhz(ANCHOR_MHZ), distance, part, p50);
            let scale = 1.0 + (ANCHOR_MHZ / frequency.mhz()).log10();
            rules.constant(id).get().with(at_100_mhz, |share: f64, power| power * scale * share)
        };
        match self {
            Self::A => numeric_threshold(rules, part)
                .map(|bound| Power::from_mw(bound * floored(rules, distance).mm() / frequency.ghz().sqrt())),
            Self::B => {
                let at_50_mm = Self::A.threshold(rules, frequency, anchor, part, p50).map(|power| p50.of(power));
                let per_mm = rules.table("kdb.exclusion.slope").extended_to(frequency);
                per_mm.with(at_50_mm, |per_mm: Power, at_50_mm| at_50_mm + per_mm * (distance - anchor).mm())
            }
            Self::C1 => step_c("kdb.exclusion.c1", distance),
            Self::C2 => step_c("kdb.exclusion.c2", anchor),
        }
    }
}

impl P50 {
    fn of(self, power: Power) -> Power {
        match self {
            Self::Exact => power,
            Self::Rounded => Power::from_mw(round(power.mw())),
        }
    }
}

/// The power threshold of the governing step.
pub fn threshold(
    rules: &Rules,
    frequency: Frequency,
    distance: Distance,
    part: BodyPart,
    p50: P50,
) -> Lookup<'_, Power> {
    Ok(Step::governing(rules, frequency, distance, part)?.threshold(rules, frequency, distance, part, p50))
}

/// x of 4.3.2 b) 1): 7.5 for 1-g SAR, 18.75 for 10-g.
pub fn estimate_divisor(rules: &Rules, part: BodyPart) -> Limit<'_, f64> {
    divisor_entry(rules, part).get()
}

fn divisor_entry(rules: &Rules, part: BodyPart) -> &Constant {
    rules.constant(part.pick("kdb.estimate.divisor.1g", "kdb.estimate.divisor.10g"))
}

/// 4.3.2 b): the SAR that an excluded antenna adds to a sum. (P/d)·√f / x up to 50 mm, and a fixed value beyond.
pub fn estimated_sar(
    rules: &Rules,
    power: Power,
    frequency: Frequency,
    distance: Distance,
    part: BodyPart,
) -> Lookup<'_, Sar> {
    let divisor = divisor_entry(rules, part);
    if divisor.mm.contains(distance.mm()) {
        let value = exclusion_value(rules, power, frequency, distance);
        Ok(divisor.at(frequency)?.map(|x: f64| Sar::from_w_per_kg(value / x)))
    } else {
        rules.constant(part.pick("kdb.estimate.distant.1g", "kdb.estimate.distant.10g")).at(frequency)
    }
}

/// The SAR to peak location separation ratio, (SAR1 + SAR2)^1.5 / R, with R in mm.
pub fn splsr(sum: Sar, spacing: Distance) -> f64 {
    sum.w_per_kg().powf(1.5) / spacing.mm()
}

/// The bound on the SPLSR, once that is rounded to two decimals.
pub fn splsr_limit(rules: &Rules, part: BodyPart) -> Limit<'_, f64> {
    rules.constant(part.pick("kdb.splsr.1g", "kdb.splsr.10g")).get()
}
