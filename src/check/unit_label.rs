//! The `unit-label` rule.

use super::{Case, Rule};
use crate::outcome::Finding;
use crate::rules::Role;

pub const RULE: Rule = Rule {
    name: "unit-label",
    summary: "A right number stands under a wrong unit",
    manual: "The figure follows from its inputs, or is the right limit, only when it is read in another unit than the \
        one printed. A reader who trusts the unit is off by a factor of ten or more.",
    example: "`Limit: 0.293 mW/m²` at 440 MHz: f/1500 gives mW/cm².",
    reference: Some("47 CFR 1.1310 Table 1; OET Bulletin 65"),
};

/// A wrong unit on a result is found with its arithmetic. That on a frequency shows in its size.
pub fn check(case: &Case<'_>) -> Vec<Finding> {
    let reading = case.reading;
    let mislabelled = reading.playing(Role::Frequency).filter_map(|id| {
        let figure = &reading[id];
        let printed =
            figure.unit.filter(|unit| *unit != reading.unit(id) && !case.transcript.record_of(id).is_background)?;
        let message = format!("{} is in {}, not {}", figure.number.value, reading.unit(id).symbol(), printed.symbol());
        let finding = Finding::warning(&RULE, &figure.span, message);
        Some((id, figure.heading.iter().fold(finding, |finding, heading| finding.with("heading", heading))))
    });
    case.once_per_table(mislabelled)
}
