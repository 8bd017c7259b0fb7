//! Band plans: the frequencies behind a name such as "LTE Band 13" or "U-NII-3".

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Range, Sourcing};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Technology {
    /// Any of the cellular ones.
    Wwan,
    Lte,
    Nr,
    Wcdma,
    /// Also GPRS, EDGE, DCS and PCS.
    Gsm,
    Cdma,
    Wifi,
    Bluetooth,
    BluetoothLe,
    Zigbee,
    /// Also the other sub-GHz networks.
    Lora,
    Nfc,
    Uwb,
}

impl Technology {
    /// The technology whose band plan and hardware it shares.
    pub fn parent(self) -> Self {
        if self == Self::BluetoothLe { Self::Bluetooth } else { self }
    }

    pub fn is_cellular(self) -> bool {
        matches!(self, Self::Wwan | Self::Lte | Self::Nr | Self::Wcdma | Self::Gsm | Self::Cdma)
    }
}

/// The bands of one technology, by name.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plan {
    pub clause: String,
    pub sourcing: Sourcing,
    pub bands: BTreeMap<String, Band>,
}

/// Ranges in MHz.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Band {
    /// Where a handset or module transmits.
    pub uplink: Range,
    /// Where a base station or booster transmits, if that is another range.
    pub downlink: Option<Range>,
    #[serde(default)]
    aliases: Vec<String>,
    /// Set where the band is sourced differently from its plan.
    pub sourcing: Option<Sourcing>,
}

impl Plan {
    /// The band with this name or alias, and its own name. Letter case, spaces and hyphens do not count.
    pub(super) fn band(&self, name: &str) -> Option<(&String, &Band)> {
        let is_wanted = |known: &String| essence(known).eq(essence(name));
        self.bands.iter().find(|(known, band)| is_wanted(known) || band.aliases.iter().any(is_wanted))
    }
}

fn essence(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| c.is_alphanumeric() || *c == '.').map(|c| c.to_ascii_lowercase())
}
