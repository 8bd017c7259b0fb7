//! An exhibit's audit and device, and what its wording adds when it is held against other documents.

use serde::{Deserialize, Serialize};

use super::amount::amounts;
use crate::device::{Device, Radio};
use crate::document::Text;
use crate::outcome::{Audit, Status};
use crate::rules::{Rules, Term};
use crate::units::Unit;

/// An exhibit that names more radios than this repeats itself.
const MOST_NAMES: usize = 2_000;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Exhibit {
    pub audit: Audit,
    pub device: Device,
    /// Every radio and frequency that it names, evaluated or not.
    pub named: Vec<Radio>,
    pub uses_average_power: bool,
    pub uses_peak_power: bool,
    /// Whether it gives powers by antenna, which a test report adds up.
    pub has_chains: bool,
    pub shows_worst_case_only: bool,
}

impl Exhibit {
    pub(super) fn of(mut audit: Audit, text: &Text, rules: &Rules) -> Self {
        let (text, words) = (text.as_str(), rules.words());
        if audit.status == Status::NotAnExhibit {
            (audit.status, audit.reason) = (Status::Unread, Some("no calculation could be read".to_owned()));
        }
        let names =
            Radio::named_in(text, rules).into_iter().map(|(_, radio)| radio).filter(|it| it.technology.is_some());
        let ranges = amounts(text).filter_map(|amount| {
            amount
                .mhz(Some(Unit::Megahertz))
                .filter(|it| (amount.unit.is_some() || it.from > 300.0) && it.to < it.from * 1.45)
        });
        Self {
            device: std::mem::take(&mut audit.device),
            audit,
            named: names.chain(ranges.map(Radio::at)).take(MOST_NAMES).collect(),
            uses_average_power: words.find(Term::AveragePower, text).any(|found| {
                !words.has(
                    Term::QuotedAverage,
                    &text[text.floor_char_boundary(found.start.saturating_sub(30))..found.end],
                )
            }),
            uses_peak_power: words.has(Term::PeakPower, text),
            has_chains: words.has(Term::Chain, text),
            shows_worst_case_only: words.has(Term::WorstCaseOnly, text),
        }
    }
}
