//! The `eirp` rule.

use super::Rule;

pub const RULE: Rule = Rule {
    name: "eirp",
    summary: "An EIRP or ERP does not follow from power, gain and loss",
    manual: "EIRP is the power into the antenna times its gain, less any cable loss, for every antenna that \
        transmits. ERP is 2.15 dB less. A directional gain must follow from the gains of the antennas.",
    example: "20 dBm into a 3 dBi antenna is given as an ERP of 23 dBm; it is 20.85 dBm.",
    reference: Some("KDB 412172 D01; KDB 662911 D01"),
};
