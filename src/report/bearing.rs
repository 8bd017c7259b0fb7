//! What a finding, or any other point of a letter, does to the conclusion.

use crate::outcome::{Effect, Finding, Severity};

/// From the gravest to the least.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bearing {
    Overturns,
    LeavesOpen,
    Understates,
    Neutral,
    Overstates,
    #[default]
    ReviewersOwn,
    JudgementCall,
    Misquotes,
}

impl Bearing {
    pub fn of(finding: &Finding) -> Self {
        match (finding.severity, finding.effect) {
            (Severity::Error, _) => Self::Overturns,
            _ if finding.rule == "quoted-table" => Self::Misquotes,
            (Severity::Note, _) => Self::JudgementCall,
            (Severity::Warning, Some(Effect::Understates)) => Self::Understates,
            (Severity::Warning, None) => Self::Neutral,
            (Severity::Warning, Some(Effect::Overstates)) => Self::Overstates,
        }
    }

    /// In a letter.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Overturns => "Points that affect the conclusion",
            Self::LeavesOpen => "Points that could not be verified",
            Self::Understates | Self::Neutral | Self::Overstates => "Corrections",
            Self::ReviewersOwn => "Further requests",
            Self::JudgementCall => "For your consideration",
            Self::Misquotes => "Slips in quoted tables",
        }
    }
}
