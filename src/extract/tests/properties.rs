//! Seeded properties of the readers. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer or another run.

use std::collections::HashSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{outline, read, texts};
use crate::document::Block;
use crate::extract::{Settings, extract};

const HEADINGS: &[&str] = &["Frequency", "Peak power", "Gain", "EIRP", "Distance", "Power density", "Limit"];
const UNITS: &[&str] = &["(MHz)", "(dBm)", "(mW)", "(cm)", "(mW/cm2)"];

/// What tables are drawn with.
const LAYOUT: &[&str] = &[
    " ", " ", "  ", "   ", "        ", "\n", "\n", "\n\n", "\t", "|", " | ", "---", "+---+", "Mode", "power", "Table",
    "(mW)", "(cm )", "N/A", "to", "~", ":", "=", "功率", "\u{c}", "\u{a0}", "2",
];

const MARKUP: &[&str] = &[
    "<table>",
    "</table>",
    "<tr>",
    "<td>",
    "<td rowspan=3>",
    "<td colspan=2 rowspan=0>",
    "<pre>",
    "<sup>",
    "</sup>",
    "<br>",
    "<math><mfrac>",
    "<b>",
    "</b>",
    "<p>",
    "&amp;",
    "&#10;",
    r"\frac",
    r"\sqrt",
    "\\",
    "{",
    "}",
    "^",
    "_",
    "$",
    "*",
    "**",
    "[",
    "](#",
    ")",
    "![",
    "\"",
    ",",
    ",",
    ";",
    "sep=,\n",
    "²",
    "é",
    "\r",
];

fn config() -> ProptestConfig {
    let usual = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    let rng_seed = if matches!(usual.rng_seed, RngSeed::Random) { RngSeed::Fixed(1) } else { usual.rng_seed };
    ProptestConfig { rng_seed, ..usual }
}

fn figure() -> impl Strategy<Value = String> {
    (-999..99_999, 0..4_usize).prop_map(|(digits, decimals)| format!("{:.decimals$}", f64::from(digits) / 100.0))
}

/// A heading, a row of units, and rows of figures.
fn table() -> impl Strategy<Value = Vec<Vec<String>>> {
    let words = |words: &'static [&'static str], width| vec(select(words).prop_map(String::from), width);
    (3..9_usize)
        .prop_flat_map(move |width| (words(HEADINGS, width), words(UNITS, width), vec(vec(figure(), width), 1..6)))
        .prop_map(|(headings, units, rows)| [vec![headings, units], rows].concat())
}

fn scraps(marks: &'static [&'static str]) -> impl Strategy<Value = String> {
    let figure = (1000..9999).prop_map(|digits| format!(" {digits} "));
    vec(
        prop_oneof![1 => figure, 2 => select(LAYOUT).prop_map(String::from), 1 => select(marks).prop_map(String::from)],
        1..150,
    )
    .prop_map(|scraps| scraps.concat())
}

fn long_numbers(text: &str) -> Vec<&str> {
    let mut numbers: Vec<_> = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| digits.len() == 4).collect();
    numbers.sort_unstable();
    numbers
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_table_reads_the_same_however_it_is_drawn(rows in table(), style in 0..7, gap in 2..9_usize) {
        let draw = |row: &Vec<String>| {
            let padded = |pad: fn(&str) -> String| row.iter().map(|cell| pad(cell)).collect::<Vec<_>>().join(&" ".repeat(gap));
            match style {
                0 => row.join("\t"),
                1 => format!("| {} |", row.join(" | ")),
                2 => row.join(","),
                3 => row.join(";"),
                4 => padded(|cell| format!("{cell:<13}")),
                5 => padded(|cell| format!("{cell:^13}")),
                _ => padded(|cell| format!("{cell:>13}")),
            }
        };
        let source: Vec<_> = rows.iter().map(draw).collect();
        let expected: Vec<_> = rows.iter().map(|row| format!("|{}|", row.join("|"))).collect();
        prop_assert_eq!(outline(source.join("\n")), expected);
    }

    #[test]
    fn no_figure_of_a_text_is_lost_doubled_or_misplaced(source in scraps(LAYOUT)) {
        let source = format!("Report\n{source}");
        let (document, lines) = (read(&source), source.lines().collect::<Vec<_>>());
        let all: Vec<_> = texts(&document).map(|text| text.as_str()).collect();
        let all = all.join(" ");
        prop_assert_eq!(long_numbers(&all), long_numbers(&source));
        for text in texts(&document) {
            for figure in long_numbers(text.as_str()) {
                let start = text.as_str().find(figure).unwrap();
                let place = text.place_of(start..start + figure.len());
                let line = lines[place.line.unwrap() as usize - 1].chars();
                prop_assert_eq!(line.skip(place.column.unwrap() as usize - 1).take(4).collect::<String>(), figure);
            }
        }
    }

    #[test]
    fn any_text_gives_tables_whose_cells_are_in_order(
        start in select(&["", "<html>", "<html><table>", "sep=;\n", "a,b,c\n1,2,3\n"][..]),
        source in prop_oneof![scraps(MARKUP), scraps(LAYOUT)],
    ) {
        let blocks = extract(format!("{start}{source}").as_bytes(), &Settings::default()).map(|document| document.blocks);
        for block in blocks.unwrap_or_default() {
            let Block::Table(table) = block else { continue };
            prop_assert!(table.cells.is_sorted_by_key(|cell| (cell.row, cell.col)));
            prop_assert!(table.cells.iter().all(|cell| cell.rowspan > 0 && cell.colspan > 0));
            let corners: HashSet<_> = table.cells.iter().map(|cell| (cell.row, cell.col)).collect();
            prop_assert_eq!(corners.len(), table.cells.len());
        }
    }
}
