use super::case::{Case, Row};
use super::shortfall::{self, Shortfall, Support};
use super::{Comparison, decibels};
use crate::check::Rule;
use crate::evaluate::{Method, Source};
use crate::filing::fit;
use crate::filing::{Kind, Quantity};
use crate::outcome::{Finding, Severity, Value};
use crate::units::{Gain, Unit};

pub const RULE: Rule = Rule::of_filings(
    "gain-mismatch",
    "A gain in the calculation below that which another document declares",
    "The highest gain that the exhibit uses for a radio is held against each gain that a test report, antenna sheet, \
     manual or grant gives for it. Of an antenna's sweep, the highest gain within the radio's band counts. A method that \
     uses conducted power alone needs no gain. A ceiling on the gain, the gain of an array, and a sweep that is less than \
     0.5 dB higher give only a note.",
    "The exhibit calculates Wi-Fi with 0 dBi, and the test report declares 2.5 dBi.",
);

/// A gain that was printed to one place, or as a ratio, may be this many dB off.
const ROUNDING: f64 = 0.1;
/// An antenna's maker measures in a chamber of its own, and often without the device.
const SLIGHT_IF_SWEPT: f64 = 0.5;

pub fn compare(case: &Case<'_>) -> Comparison {
    let (mut shortfalls, mut support) = (Vec::new(), Support::default());
    for said in case.claims_of(Quantity::Gain) {
        let claim = &said.item;
        let rows: Vec<_> = case.rows_for(&claim.radio).into_iter().filter(|row| used(row).is_some()).collect();
        let gains = rows.iter().filter_map(|row| Some((*row, used(row)?)));
        let Some((nearest, highest)) = gains.max_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
        let gap = claim.value - highest;
        if gap <= ROUNDING {
            // A gain of no particular radio bears out only the rows that cover it themselves.
            let is_borne_out = |row: &&Row<'_>| {
                fit::technology(&claim.radio).is_some() || used(row).is_some_and(|it| it >= claim.value - ROUNDING)
            };
            if claim.is_firm {
                support.add(said, rows.iter().copied().filter(is_borne_out));
            }
            continue;
        }
        let doubt = match said.kind() {
            _ if !claim.is_firm => {
                Some("that figure may be a ceiling, the gain of an array, or that of another device")
            }
            Kind::Antenna if gap < SLIGHT_IF_SWEPT => Some("the difference is within the uncertainty of a measurement"),
            _ => None,
        };
        support.add(said, rows.iter().copied());
        shortfalls.push(Shortfall { said, rows, nearest, gap, doubt });
    }
    let with_gain = || case.rows.iter().filter(|row| used(row).is_some());
    let agreed = match with_gain().next() {
        Some(_) => format!("each radio's gain is at least that of {}", support.sources()),
        None => "the calculation needs no gain".to_owned(),
    };
    let radiated = support.lacking(case, case.rows.iter().filter(|row| needs_gain(row) && row.mode.gain.is_none()));
    let missing = [
        support.lacking(case, with_gain()).map(|radios| format!("no other document gives a gain for {radios}")),
        radiated.map(|radios| format!("the exhibit gives no gain for {radios}")),
    ];
    let findings = shortfall::findings(shortfalls, |shortfall| word(case, shortfall));
    Comparison { findings, missing: missing.into_iter().flatten().collect(), agreed }
}

fn needs_gain(row: &Row<'_>) -> bool {
    !matches!(row.mode.method, Method::KdbExclusion | Method::KdbEstimatedSar | Method::Exempt1Mw)
}

/// The gain in dBi, where the method uses one.
fn used(row: &Row<'_>) -> Option<f64> {
    row.mode.gain.as_ref().filter(|_| needs_gain(row)).map(|gain| gain.value.db())
}

fn word(case: &Case<'_>, shortfall: &Shortfall<'_, '_>) -> Finding {
    let Shortfall { said, nearest, gap, .. } = *shortfall;
    let (gain, stated) = (Gain::from_db(said.item.value), said.item.text());
    let used = decibels(said.item.value - gap);
    let radio = &case.evaluated[nearest.group].name;
    let message =
        format!("the exhibit calculates {radio} with {used} dBi, but the {} gives {stated}", said.kind().name());
    let finding = Finding {
        expected: Some(Value::of(gain.numeric(), Unit::Dbi)),
        arithmetic: Some(format!("{stated} − {used} dBi = {} dB too little", decibels(gap)).replace("− -", "+ ")),
        ..Finding::new(RULE.name, Severity::Warning, nearest.source_of(nearest.mode.gain.as_ref()), message)
    };
    shortfall.judged(finding, case, &stated, |row| Source { gain, ..row.mode.source })
}
