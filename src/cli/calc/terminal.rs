//! The results as a table, with each method's clause and notes below it.

use comfy_table::{Cell, CellAlignment, Color, Table, presets};

use super::Opinion;
use super::wording::{self, figure, milliwatts};
use crate::cli::console;
use crate::evaluate::{Assessment, Basis, BodyPart, Source};
use crate::report::printable;
use crate::rules::Tier;
use crate::units::Unit;

const HEADINGS: [&str; 6] = ["Method", "Result", "Value", "Limit", "Margin", "Power threshold"];

pub fn render(transmitter: &Source, opinions: &[Opinion]) -> String {
    let details = opinions.iter().flat_map(details).map(|line| printable(&line)).collect::<Vec<_>>().join("\n");
    format!("{}\n{}\n{}\n{details}", conditions(transmitter), powers(transmitter), table(opinions))
}

fn conditions(transmitter: &Source) -> String {
    let tier = match transmitter.tier {
        Tier::General => "general population",
        Tier::Occupational => "occupational",
    };
    let part = match transmitter.part {
        BodyPart::HeadAndTrunk => "head and trunk",
        BodyPart::Extremity => "extremity",
    };
    let Source { frequency, distance, gain, .. } = transmitter;
    format!("{frequency} at {distance}, {}; {tier}, {part}", figure(gain.db(), Unit::Dbi))
}

fn powers(transmitter: &Source) -> String {
    let powers = [Basis::Conducted, Basis::Eirp, Basis::Erp].map(|basis| {
        let power = transmitter.averaged(basis);
        format!("{} {} ({:.2} dBm)", wording::basis(basis), milliwatts(power), power.dbm())
    });
    format!("Time-averaged: {}", powers.join(", "))
}

fn table(opinions: &[Opinion]) -> Table {
    let mut table = Table::new();
    table.load_style(presets::UTF8_BORDERS_ONLY).force_no_tty().set_header(HEADINGS);
    if console::stdout_has_color() {
        table.enforce_styling();
    }
    for (method, outcome) in opinions {
        let cells = outcome.as_ref().map_or_else(|_| vec![Cell::new("does not apply")], verdict);
        table.add_row([Cell::new(method.name())].into_iter().chain(cells));
    }
    table
}

fn verdict(assessment: &Assessment) -> Vec<Cell> {
    let threshold =
        assessment.threshold.map(|power| format!("{} {}", milliwatts(power), wording::basis(assessment.basis)));
    vec![
        if assessment.passes { Cell::new("pass").fg(Color::Green) } else { Cell::new("FAIL").fg(Color::Red) },
        Cell::new(figure(assessment.value, assessment.unit)),
        Cell::new(figure(assessment.limit.value, assessment.unit)),
        Cell::new(format!("{:.1} dB", assessment.margin().db())).set_alignment(CellAlignment::Right),
        Cell::new(threshold.unwrap_or_default()),
    ]
}

/// The clause and the notes of a method, or why it does not apply.
fn details((method, outcome): &Opinion) -> Vec<String> {
    let (first, notes) = match outcome {
        Ok(assessment) => (assessment.limit.clause.to_owned(), wording::notes(assessment)),
        Err(reason) => (format!("does not apply: {reason}"), Vec::new()),
    };
    let labelled = |label: &str, text| format!("  {label:<19} {text}");
    [labelled(method.name(), first)]
        .into_iter()
        .chain(notes.into_iter().map(|note| labelled("", format!("= {note}"))))
        .collect()
}
