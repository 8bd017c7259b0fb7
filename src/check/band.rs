//! The `band` rule.

use super::{Case, Rule};
use crate::infer::wording;
use crate::outcome::Finding;
use crate::read::{Layout, Record};
use crate::rules::{Cue, Range, Role, Technology};
use crate::units::brief;

pub const RULE: Rule = Rule {
    name: "band",
    summary: "A frequency lies outside the band that names it",
    manual: "A row that names a band (LTE, NR, WCDMA, GSM, Wi-Fi, Bluetooth) must use a frequency of that band, or \
        its limit or threshold may be another band's. The band's nominal frequency is accepted, and so is \
        its downlink in a report that uses downlinks throughout.",
    example: "`LTE Band 12` is evaluated at 1710 MHz; its uplink is 699–716 MHz.",
    reference: Some("3GPP TS 36.101 and 38.101; IEEE 802.11"),
};

/// A band's name may stand for its frequency: 850 for 824–849 MHz.
const NOMINAL: f64 = 0.05;

pub fn check(case: &Case<'_>) -> Vec<Finding> {
    let rows = || {
        case.transcript
            .records
            .iter()
            .filter(|it| matches!(it.layout, Layout::Row(_)) && !it.is_guessed && !it.is_background)
    };
    // A booster transmits on the downlink. One such row among a handset's is a slip.
    let outside_uplink = rows().filter(|record| outside_its_band(case, record, false).is_some()).count();
    let cellular = rows().filter(|record| record.names.iter().any(|(radio, _)| radio.band.is_some())).count();
    let may_be_downlink = 4 * outside_uplink > cellular;
    rows().filter_map(|record| outside_its_band(case, record, may_be_downlink)).collect()
}

fn outside_its_band(case: &Case<'_>, record: &Record, may_be_downlink: bool) -> Option<Finding> {
    let (reading, [(radio, named_at)]) = (case.reading, &record.names[..]) else { return None };
    let technology = radio.technology?.parent();
    let names = match technology {
        Technology::Wifi => ["2.4", "5", "6", "60"].map(str::to_owned).to_vec(),
        Technology::Bluetooth => vec!["2.4".to_owned()],
        _ => vec![radio.band?.to_string()],
    };
    let bands: Vec<_> = names.iter().filter_map(|name| case.rules.band(technology, name)).collect();
    let id = record.ids().find(|id| {
        reading.role(*id) == Role::Frequency && reading.choice(*id).evidence >= 12 && !reading[*id].has(Cue::Channel)
    })?;
    let (number, mhz) = (reading.number(id), reading.value(id));
    let slack = if number.digits <= 2 || mhz % 50.0 == 0.0 { NOMINAL } else { 0.002 };
    let holds = |range: Range| (range.from * (1.0 - slack)..=range.to * (1.0 + slack)).contains(&mhz);
    let is_inside =
        bands.iter().any(|band| holds(band.value.uplink) || may_be_downlink && band.value.downlink.is_some_and(holds));
    let remoteness = |range: Range| (range.from / mhz).ln().abs();
    let band = bands
        .iter()
        .min_by(|a, b| remoteness(a.value.uplink).total_cmp(&remoteness(b.value.uplink)))
        .filter(|_| !is_inside && mhz > 200.0)?;
    let (name, Range { from, to }) = (radio.name.as_deref()?, band.value.uplink);
    let message = format!(
        "{} is outside {name}, which transmits from {} to {} MHz",
        wording::printed(reading, id),
        brief(from),
        brief(to)
    );
    Some(Finding::warning(&RULE, &reading[id].span, message).with("band", named_at).under(band))
}
