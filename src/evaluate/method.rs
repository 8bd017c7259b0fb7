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
            Self::KdbExclusion => "kdb-exclusion",
            Self::KdbEstimatedSar => "kdb-estimated-sar",
            Self::Mpe => "mpe",
            Self::Exempt1Mw => "exempt-1mw",
            Self::ExemptSar => "exempt-sar",
            Self::ExemptMpe => "exempt-mpe",
            Self::Rss102Sar => "rss102-sar",
            Self::Rss102Eirp => "rss102-eirp",
            Self::Rss102Mpe => "rss102-mpe",
            Self::En62311 => "en62311",
            Self::En62479 => "en62479",
        }
    }

    pub fn regulator(self) -> Regulator {
        match self {
            Self::KdbExclusion | Self::KdbEstimatedSar | Self::Mpe => Regulator::Fcc,
            Self::Exempt1Mw | Self::ExemptSar | Self::ExemptMpe => Regulator::Fcc,
            Self::Rss102Sar | Self::Rss102Eirp | Self::Rss102Mpe => Regulator::Ised,
            Self::En62311 | Self::En62479 => Regulator::Eu,
        }
    }
}
