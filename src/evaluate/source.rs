//! One transmitter as it is used, and the powers that the methods take from it.

use super::far_field::Reflection;
use super::rss102::Issue;
use super::{BodyPart, antenna};
use crate::rules::Tier;
use crate::units::{Distance, Frequency, Gain, Power};

#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Source {
    pub frequency: Frequency,
    pub distance: Distance,
    /// The greatest conducted power: with tune-up, before the duty cycle.
    pub power: Power,
    /// The share of the time that it transmits, up to 1.
    pub duty_cycle: f64,
    pub gain: Gain,
    /// Between the conducted port and the antenna, so it lowers only the radiated power.
    pub loss: Gain,
    pub tier: Tier,
    pub part: BodyPart,
    pub is_implant: bool,
    pub reflection: Option<Reflection>,
    pub rss102: Issue,
}

/// Which time-averaged power a method holds against its threshold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    Conducted,
    Eirp,
    Erp,
}

impl Source {
    pub fn averaged(&self, basis: Basis) -> Power {
        match basis {
            Basis::Conducted => self.power * self.duty_cycle,
            Basis::Eirp => antenna::eirp(self.averaged(Basis::Conducted) / self.loss, self.gain),
            Basis::Erp => antenna::erp(self.averaged(Basis::Eirp)),
        }
    }

    /// The conducted power or this radiated one, whichever is greater.
    pub(super) fn conducted_or(&self, radiated: Basis) -> Basis {
        if self.averaged(radiated) > self.averaged(Basis::Conducted) { radiated } else { Basis::Conducted }
    }
}
