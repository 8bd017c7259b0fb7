//! The methods: what an exhibit says of each, and the devices that it suits.

use std::ops::RangeInclusive;

use super::row::Row;
use super::{Radio, formulas};

pub struct Method {
    pub name: &'static str,
    pub work: fn(&mut Row, &Radio) -> f64,
    pub bands: &'static [Band],
    pub target_dbm: RangeInclusive<f64>,
    pub distances_mm: &'static [f64],
    pub citations: &'static [&'static str],
    pub conclusion: &'static str,
}

/// A radio's name and some of its channels, in MHz.
pub type Band = (&'static str, &'static [f64]);

const BLUETOOTH: Band = ("Bluetooth", &[2402.0, 2441.0, 2480.0]);
const ZIGBEE: Band = ("Zigbee", &[2405.0, 2440.0, 2475.0]);
const WLAN_2: Band = ("802.11b", &[2412.0, 2437.0, 2462.0]);
const WLAN_5: Band = ("WLAN 5 GHz", &[5180.0, 5320.0, 5500.0]);
const LORA: Band = ("LoRa", &[902.3, 915.0, 927.5]);

const SHORT_RANGE: &[Band] = &[BLUETOOTH, ZIGBEE, WLAN_2, WLAN_5, LORA];
const MOBILE: &[Band] =
    &[BLUETOOTH, WLAN_2, WLAN_5, LORA, ("LTE Band 2", &[1850.7, 1880.0]), ("LTE Band 5", &[824.7, 836.5])];
const EUROPEAN: &[Band] = &[BLUETOOTH, ZIGBEE, WLAN_2, WLAN_5, ("SRD", &[868.3, 869.5])];

pub const METHODS: &[Method] = &[
    Method {
        name: "4.3.1 a)",
        work: formulas::kdb_a,
        bands: SHORT_RANGE,
        target_dbm: -4.0..=9.0,
        distances_mm: &[5.0, 5.0, 5.0, 10.0, 15.0],
        citations: &[
            "KDB 447498 D01 v06, section 4.3.1 a), excludes a transmitter from 1-g SAR testing when \
             [(max. power, mW) / (min. separation, mm)] × √f(GHz) ≤ 3.0, for 100 MHz to 6 GHz and up to 50 mm.",
            "The standalone 1-g SAR test exclusion of FCC KDB 447498 D01 General RF Exposure Guidance v06 is applied.",
        ],
        conclusion: "No SAR test is required.",
    },
    Method {
        name: "4.3.1 b)",
        work: formulas::kdb_b,
        bands: SHORT_RANGE,
        target_dbm: 12.0..=23.0,
        distances_mm: &[60.0, 75.0, 100.0, 150.0],
        citations: &["Beyond 50 mm, the 1-g SAR test exclusion thresholds of KDB 447498 D01 v06, 4.3.1 b) apply."],
        conclusion: "The device is excluded from SAR testing.",
    },
    Method {
        name: "4.3.1 c)",
        work: formulas::kdb_c,
        bands: &[("NFC", &[13.56]), ("Remote control", &[27.145])],
        target_dbm: -28.0..=-5.0,
        distances_mm: &[5.0, 10.0, 25.0],
        citations: &["Below 100 MHz, the 1-g SAR test exclusion follows KDB 447498 D01 v06, clause 4.3.1 c) 2)."],
        conclusion: "SAR evaluation is not required.",
    },
    Method {
        name: "estimated SAR",
        work: formulas::estimated_sar,
        bands: SHORT_RANGE,
        target_dbm: -2.0..=9.0,
        distances_mm: &[5.0, 10.0, 15.0],
        citations: &[
            "The 1-g SAR is estimated according to KDB 447498 D01 v06, 4.3.2 b).",
            "KDB 447498 D01 v06 gives the estimated SAR as (P / d) × √f(GHz) / x W/kg, where x = 7.5 for 1-g SAR.",
        ],
        conclusion: "The device complies with the SAR limit.",
    },
    Method {
        name: "FCC MPE",
        work: formulas::fcc_mpe,
        bands: MOBILE,
        target_dbm: 5.0..=26.0,
        distances_mm: &[200.0, 200.0, 250.0, 300.0],
        citations: &[
            "The general population limits of 47 CFR 1.1310 apply. From OET Bulletin 65, S = PG / (4πR²).",
            "This mobile device (FCC §2.1091) is held to the MPE limits for uncontrolled exposure in §1.1310.",
        ],
        conclusion: "The device complies with the MPE limits.",
    },
    Method {
        name: "safe distance",
        work: formulas::safe_distance,
        bands: MOBILE,
        target_dbm: 12.0..=28.0,
        distances_mm: &[200.0],
        citations: &["The distance at which the general population limit of 47 CFR 1.1310 is met is R = √(PG / 4πS)."],
        conclusion: "The manual asks users to keep 20 cm from the antenna, so the device complies.",
    },
    Method {
        name: "1 mW exemption",
        work: formulas::exempt_1_mw,
        bands: SHORT_RANGE,
        target_dbm: -12.0..=-2.0,
        distances_mm: &[5.0],
        citations: &["47 CFR 1.1307(b)(3)(i)(A) exempts a source of no more than 1 mW, regardless of distance."],
        conclusion: "The device is exempt from routine evaluation.",
    },
    Method {
        name: "SAR-based exemption",
        work: formulas::exempt_sar,
        bands: SHORT_RANGE,
        target_dbm: -3.0..=12.0,
        distances_mm: &[5.0, 10.0, 15.0, 25.0],
        citations: &[
            "Under 47 CFR 1.1307(b)(3)(i)(B), the greater of the available power and the ERP may not exceed Pth.",
            "The SAR-based exemption of KDB 447498 D04 v01 is applied to the higher of conducted power and ERP.",
        ],
        conclusion: "The device is exempt from SAR evaluation.",
    },
    Method {
        name: "MPE-based exemption",
        work: formulas::exempt_mpe,
        bands: MOBILE,
        target_dbm: 10.0..=26.0,
        distances_mm: &[200.0, 250.0, 400.0],
        citations: &["The MPE-based exemption of 47 CFR 1.1307(b)(3)(i)(C) is applied; R is greater than λ/2π."],
        conclusion: "The device is exempt from routine evaluation.",
    },
    Method {
        name: "RSS-102 e.i.r.p. exemption",
        work: formulas::rss102_eirp,
        bands: MOBILE,
        target_dbm: 10.0..=26.0,
        distances_mm: &[250.0, 300.0],
        citations: &["RSS-102 Issue 5, section 2.5.2, exempts a device whose e.i.r.p. is within 0.0131 f^0.6834 W."],
        conclusion: "The device is exempt from RF exposure evaluation.",
    },
    Method {
        name: "RSS-102 reference level",
        work: formulas::rss102_level,
        bands: MOBILE,
        target_dbm: 10.0..=26.0,
        distances_mm: &[200.0, 200.0, 300.0],
        citations: &[
            "The reference levels of ISED RSS-102 Issue 6 for an uncontrolled environment apply.",
            "The power density is compared with the general public limits of RSS-102 Issue 5, Table 4.",
        ],
        conclusion: "The device complies with RSS-102.",
    },
    Method {
        name: "EN 62311",
        work: formulas::en62311,
        bands: EUROPEAN,
        target_dbm: 5.0..=20.0,
        distances_mm: &[200.0, 200.0, 300.0],
        citations: &["Following EN 62311, E = √(30PG) / r is compared with the public levels of 1999/519/EC."],
        conclusion: "The equipment complies with EN 62311.",
    },
    Method {
        name: "EN 62479",
        work: formulas::en62479,
        bands: EUROPEAN,
        target_dbm: -2.0..=11.0,
        distances_mm: &[5.0],
        citations: &["The low-power exclusion level of EN 62479:2010 for the general public, head and trunk, applies."],
        conclusion: "The equipment complies without further assessment.",
    },
];
