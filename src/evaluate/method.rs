//! The ways in which a report can show compliance.

use crate::rules::Regulator;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub enum Method {
    /// KDB 447498 D01 4.3.1.
    KdbExclusion,
    /// KDB 447498 D01 4.3.2 b).
    KdbEstimatedSar,
    /// 47 CFR 1.1310 Table 1.
    Mpe,
    /// 47 CFR 1.1307(b)(3)(i)(A).
    Exempt1Mw,
    /// 47 CFR 1.1307(b)(3)(i)(B), Pth.
    ExemptSar,
    /// 47 CFR 1.1307(b)(3)(i)(C), the ERP table.
    ExemptMpe,
    Rss102Sar,
    Rss102Eirp,
    Rss102Mpe,
    En62311,
    En62479,
    /// The FCC's 60/f mW for portable devices before KDB 447498 v05, which old reports apply and `calc` does not offer.
    FormerPortable,
    /// Likewise the 1.5 W and 3 W of ERP of 47 CFR 2.1091(c) before 2021.
    FormerMobile,
}

impl Method {
    pub const ALL: [Self; 11] = [
        Self::KdbExclusion,
        Self::KdbEstimatedSar,
        Self::Mpe,
        Self::Exempt1Mw,
        Self::ExemptSar,
        Self::ExemptMpe,
        Self::Rss102Sar,
        Self::Rss102Eirp,
        Self::Rss102Mpe,
        Self::En62311,
        Self::En62479,
    ];

    /// The name in JSON and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::KdbExclusion | Self::FormerPortable => "kdb-exclusion",
            Self::KdbEstimatedSar => "kdb-estimated-sar",
            Self::Mpe => "mpe",
            Self::Exempt1Mw => "exempt-1mw",
            Self::ExemptSar => "exempt-sar",
            Self::ExemptMpe | Self::FormerMobile => "exempt-mpe",
            Self::Rss102Sar => "rss102-sar",
            Self::Rss102Eirp => "rss102-eirp",
            Self::Rss102Mpe => "rss102-mpe",
            Self::En62311 => "en62311",
            Self::En62479 => "en62479",
        }
    }

    /// What a finding calls it.
    pub fn title(self) -> &'static str {
        match self {
            Self::KdbExclusion | Self::FormerPortable => "the SAR test exclusion",
            Self::KdbEstimatedSar => "the estimate of SAR",
            Self::Mpe | Self::Rss102Mpe | Self::En62311 => "the far-field evaluation",
            Self::Exempt1Mw => "the 1 mW exemption",
            Self::ExemptSar => "the SAR-based exemption",
            Self::ExemptMpe => "the MPE-based exemption",
            Self::FormerMobile => "the categorical exclusion",
            Self::Rss102Sar => "the SAR exemption of RSS-102",
            Self::Rss102Eirp => "the e.i.r.p. exemption of RSS-102",
            Self::En62479 => "the low-power exclusion",
        }
    }

    /// The method that holds a field or a power density against a regulator's reference levels.
    pub fn of_levels(regulator: Regulator) -> Self {
        match regulator {
            Regulator::Fcc => Self::Mpe,
            Regulator::Ised => Self::Rss102Mpe,
            Regulator::Eu => Self::En62311,
        }
    }

    /// Whether to fail it only means that another evaluation is needed.
    pub fn is_exemption(self) -> bool {
        !matches!(self, Self::Mpe | Self::Rss102Mpe | Self::En62311 | Self::KdbEstimatedSar)
    }

    pub fn is_for_portables(self) -> bool {
        matches!(
            self,
            Self::KdbExclusion | Self::KdbEstimatedSar | Self::ExemptSar | Self::Rss102Sar | Self::FormerPortable
        )
    }

    /// Whether workers may be exposed to more than the public.
    pub fn has_tiers(self) -> bool {
        !self.is_exemption() || self == Self::En62479
    }

    /// Whether its verdict depends on the distance.
    pub fn has_distance(self) -> bool {
        !matches!(self, Self::Exempt1Mw | Self::En62479 | Self::FormerPortable | Self::FormerMobile)
    }

    pub fn regulator(self) -> Regulator {
        match self {
            Self::KdbExclusion | Self::KdbEstimatedSar | Self::Mpe => Regulator::Fcc,
            Self::Exempt1Mw | Self::ExemptSar | Self::ExemptMpe => Regulator::Fcc,
            Self::FormerPortable | Self::FormerMobile => Regulator::Fcc,
            Self::Rss102Sar | Self::Rss102Eirp | Self::Rss102Mpe => Regulator::Ised,
            Self::En62311 | Self::En62479 => Regulator::Eu,
        }
    }
}
