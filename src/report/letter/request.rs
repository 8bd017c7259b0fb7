//! What the lab is asked to do about a finding.

use crate::outcome::{Finding, Severity};

/// One or two sentences, which say what to do and not how the mistake came about.
pub fn about(finding: &Finding) -> String {
    match (finding.severity, &*finding.rule) {
        (Severity::Note, rule) => query(rule).to_owned(),
        (Severity::Warning, rule) | (Severity::Error, rule @ ("verdict" | "simultaneous")) => remedy(rule).to_owned(),
        (Severity::Error, rule) => format!("{} Then show whether the device complies.", remedy(rule)),
    }
}

/// A note may well be no mistake.
fn query(rule: &str) -> &'static str {
    match rule {
        "tune-up" | "power-not-covered" => "Please confirm that no unit transmits more than the power evaluated.",
        "simultaneous" => "Please state which radios can transmit together, and give their sum.",
        "separation" => "Please confirm the distance that the user is told to keep, and where it is stated.",
        _ => "Please confirm that this is intended, or revise the report.",
    }
}

fn remedy(rule: &str) -> &'static str {
    match rule {
        "unit-label" => "Please correct the unit, or give the figure in the unit that is named.",
        "tune-up" => "Please state the maximum tune-up power, and base the evaluation on it.",
        "limit" | "threshold" => "Please use the value that the rule gives for this case.",
        "total" => "Please correct the sum, with the worst case of each radio in it.",
        "quoted-table" => "Please correct the quotation of the rule.",
        "clause" => "Please cite the clause that was applied.",
        "applicability" => "Please use a method that applies at this frequency and distance.",
        "band" => "Please confirm the frequency, and evaluate each band with its own figures.",
        "inconsistent" => "Please say which statement is right, and make the report agree throughout.",
        "verdict" => "Please revise the conclusion, or show by further evaluation that the device complies.",
        "missing-radio" => "Please add this radio to the evaluation, or explain why it needs none.",
        "simultaneous" => {
            "Please show that the sum for the radios that transmit together is within the limit, \
             or state that they cannot transmit together."
        }
        "identity" => "Please confirm the FCC ID, and use it throughout.",
        "directional-gain" => "Please correct the directional gain, and each result that rests on it.",
        "power-not-covered" => "Please base the evaluation on a power no lower than that measured and granted.",
        "gain-mismatch" => "Please confirm the antenna gain, and base the evaluation on the highest that applies.",
        "separation" => "Please make the distances agree, or evaluate at the smaller one.",
        _ => "Please correct the figure, and each result that rests on it.",
    }
}
