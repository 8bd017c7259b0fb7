//! The `band` rule.

use super::Rule;

pub const RULE: Rule = Rule {
    name: "band",
    summary: "A frequency lies outside the band that names it",
    manual: "A row that names a band (LTE, NR, WCDMA, GSM, Wi-Fi, Bluetooth) must use a frequency of that band, or \
        its limit or threshold may be another band's. Uplink, downlink and the band's nominal frequency are \
        accepted.",
    example: "`LTE Band 12` is evaluated at 1710 MHz; its uplink is 699–716 MHz.",
    reference: Some("3GPP TS 36.101 and 38.101; IEEE 802.11"),
};
