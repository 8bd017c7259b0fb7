//! The exemptions of 47 CFR 1.1307(b)(3), which KDB 447498 D04 repeats.

use super::far_field::near_field_edge;
use super::{BodyPart, Lookup};
use crate::rules::{Limit, NotApplicable, Rules, at_most};
use crate::units::{Distance, Frequency, Power};

/// (i)(A): the available power that is exempt at any distance.
pub fn one_milliwatt(rules: &Rules, frequency: Frequency) -> Lookup<'_, Power> {
    rules.constant("fcc.exempt.1mw").at(frequency)
}

/// (i)(B): Pth, which bounds the greater of the available power and the ERP.
pub fn sar_based(rules: &Rules, frequency: Frequency, distance: Distance, part: BodyPart) -> Lookup<'_, Power> {
    let table = rules.table("fcc.exempt.erp20");
    table.mhz().admit_frequency(frequency)?;
    table.mm.admit_distance(distance)?;
    Ok(pth(rules, frequency, distance, part))
}

/// ERP20, the threshold from 20 to 40 cm: formula (B.1) of D04.
pub fn erp20(rules: &Rules, frequency: Frequency) -> Limit<'_, Power> {
    rules.table("fcc.exempt.erp20").extended_to(frequency)
}

/// x = −log(60 / (ERP20·√f)).
pub fn pth_exponent(erp20: Power, frequency: Frequency) -> f64 {
    -(60.0 / (erp20.mw() * frequency.ghz().sqrt())).log10()
}

/// Pth = ERP20·(d / 20 cm)^x up to 20 cm, and ERP20 beyond: formula (B.2) of D04.
pub fn pth(rules: &Rules, frequency: Frequency, distance: Distance, part: BodyPart) -> Limit<'_, Power> {
    let pth = erp20(rules, frequency)
        .map(|erp20| erp20 * (distance.cm() / 20.0).min(1.0).powf(pth_exponent(erp20, frequency)));
    match part {
        BodyPart::HeadAndTrunk => pth,
        BodyPart::Extremity => {
            pth.with(rules.constant("fcc.exempt.extremity").get::<f64>(), |pth, factor| pth * factor)
        }
    }
}

/// (i)(C): the ERP that is exempt, from λ/2π outwards.
pub fn mpe_based(rules: &Rules, frequency: Frequency, distance: Distance) -> Lookup<'_, Power> {
    let table = rules.table("fcc.exempt.erp");
    table.mhz().admit_frequency(frequency)?;
    table.mm.admit_distance(distance)?;
    let edge = near_field_edge(frequency);
    if !at_most(edge.mm(), distance.mm()) {
        return Err(NotApplicable::NearField(edge));
    }
    Ok(erp_threshold(rules, frequency, distance))
}

/// The table of (i)(C): a function of frequency times R².
pub fn erp_threshold(rules: &Rules, frequency: Frequency, distance: Distance) -> Limit<'_, Power> {
    rules.table("fcc.exempt.erp").extended_to(frequency).map(|at_1m: Power| at_1m * distance.metres().powi(2))
}

/// The ERP from which 47 CFR 2.1091(c) asked for an evaluation before 2021. Its 1500 MHz belongs to the lower row.
pub fn former_mobile(rules: &Rules, frequency: Frequency) -> Lookup<'_, Power> {
    rules.table("kdb.former.mobile").all_at(frequency).next().ok_or(NotApplicable::NoTable)
}
