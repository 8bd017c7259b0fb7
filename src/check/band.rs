//! The `band` rule.

use super::{Case, Rule};
use crate::annotated::{Record, Role};
use crate::outcome::Finding;
use crate::rules::{Range, Technology};
use crate::units::brief;

pub const RULE: Rule = Rule {
    name: "band",
    summary: "A frequency lies outside the band that names it",
    manual: "A row that names a band (LTE, NR, WCDMA, GSM, Wi-Fi, Bluetooth) must use a frequency of that band, or \
        its limit or threshold may be another band's. The band's nominal frequency is accepted, and so is \
        its downlink in a report that uses downlinks throughout.",
    example: "`LTE Band 12` is evaluated at 1710 MHz; its uplink is 699–716 MHz.",
    reference: Some("3GPP TS 36.101 and 38.101; IEEE 802.11"),
    check,
};

/// A band's name may stand for its frequency: 850 for 824–849 MHz.
const NOMINAL: f64 = 0.05;

fn check(case: &Case<'_>) -> Vec<Finding> {
    let rows = || case.device.records.iter().filter(|record| record.table.is_some() && case.is_firm(record));
    // A booster transmits on the downlink. One such row among a handset's is a slip.
    let outside_uplink = rows().filter(|record| outside_its_band(case, record, false).is_some()).count();
    let cellular = rows().filter(|record| record.radio.band.is_some() && record.radio.mhz.is_some()).count();
    let may_be_downlink = 4 * outside_uplink > cellular;
    rows().filter_map(|record| outside_its_band(case, record, may_be_downlink)).collect()
}

fn outside_its_band(case: &Case<'_>, record: &Record, may_be_downlink: bool) -> Option<Finding> {
    let (radio, technology) = (&record.radio, record.radio.technology()?);
    let names: Vec<&str> = match technology {
        Technology::Wifi => vec!["2.4", "5", "6", "60"],
        Technology::Bluetooth => vec!["2.4"],
        _ => vec![radio.band.as_deref()?],
    };
    let bands: Vec<_> = names.iter().filter_map(|name| case.rules.band(technology, name)).collect();
    let frequency = &case.device[case.device.playing(Role::Frequency, &record.figures).next_back()?];
    // A small whole number is a channel's.
    if frequency.number.is_whole() && frequency.base() < 200.0 {
        return None;
    }
    let slack = if frequency.number.digits <= 2 || frequency.base() % 50.0 == 0.0 { NOMINAL } else { 0.002 };
    let holds = |range: Range| (range.from * (1.0 - slack)..=range.to * (1.0 + slack)).contains(&frequency.base());
    let is_inside =
        bands.iter().any(|band| holds(band.value.uplink) || may_be_downlink && band.value.downlink.is_some_and(holds));
    let remoteness = |range: Range| (range.from / frequency.base()).ln().abs();
    let band = bands
        .iter()
        .min_by(|a, b| remoteness(a.value.uplink).total_cmp(&remoteness(b.value.uplink)))
        .filter(|_| !is_inside)?;
    let (name, uplink) = (radio.name.as_deref()?, band.value.uplink);
    let message = format!(
        "{frequency} is outside {name}, which transmits from {} to {} MHz",
        brief(uplink.from),
        brief(uplink.to)
    );
    Some(Finding::warning(&frequency.span, message).under(band))
}
