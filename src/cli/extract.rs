//! `rfaudit extract`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use comfy_table::presets;
use serde::Serialize;

use super::{input, ledger, panics, settings};
use crate::archive::walk::name_of;
use crate::document::{Block, Document, GapKind, Place, Table, Text};
use crate::extract::{Settings, extract};
use crate::report::{printable, write_json_line};

/// Past this many slots, a mostly empty grid costs more than it shows.
const LARGEST_GRID: usize = 100_000;

const EXAMPLES: &str = "\
Examples:
  rfaudit extract exposure.pdf
  rfaudit extract exposure.pdf --ledger
  rfaudit extract exposure.pdf --format json | jq '.blocks[] | select(.type == \"table\")'";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file, or - for standard input
    #[arg(value_name = "FILE")]
    path: PathBuf,
    /// How to write the blocks
    #[arg(long, short, default_value = "text")]
    format: Format,
    /// Show each figure, picture and skipped page instead: its role, its radio, what became of it and why
    #[arg(long)]
    ledger: bool,
    /// Read the figures with the limits and vocabulary in this folder too [default: as in rfaudit.toml]
    #[arg(long, value_name = "DIR", requires = "ledger")]
    rules: Option<PathBuf>,
    #[command(flatten)]
    reading: input::Reading,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Format {
    #[value(alias = "terminal")]
    Text,
    Json,
}

pub fn run(arguments: &Arguments) -> super::Outcome {
    if arguments.ledger {
        return show_ledger(arguments);
    }
    let document = read(arguments).map_err(|error| printable(&format!("{}: {error}", name_of(&arguments.path))))?;
    let mut out = BufWriter::new(io::stdout().lock());
    match arguments.format {
        Format::Text => write_text(&document, &mut out)?,
        Format::Json => write_json_line(&JsonDocument::of(&document), &mut out)?,
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

fn show_ledger(Arguments { path, format, rules, reading, .. }: &Arguments) -> super::Outcome {
    let options = crate::Options { ledger: true, ..settings::options_for(reading, rules.clone())? };
    let audit = input::audit(path, &options)?;
    let mut out = BufWriter::new(io::stdout().lock());
    match format {
        Format::Text => ledger::write_text(&audit, &mut out)?,
        Format::Json => ledger::write_json(&audit, &mut out)?,
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

fn read(Arguments { path, reading, .. }: &Arguments) -> super::Result<Document> {
    let bytes = input::read(path)?;
    let settings =
        Settings { password: reading.password.as_deref(), ocr: reading.ocr.unwrap_or_default(), ..Settings::default() };
    Ok(panics::caught(|| extract(&bytes, &settings))??)
}

fn place(text: &Text) -> Place {
    text.place_of(0..text.as_str().len())
}

fn write_text(document: &Document, out: &mut impl Write) -> io::Result<()> {
    for block in &document.blocks {
        let (kind, place, body) = match block {
            Block::Heading(text) => ("heading", place(text), lines(text)),
            Block::Paragraph(text) => ("paragraph", place(text), lines(text)),
            Block::Picture(place) => ("picture", place.clone(), "(not read)".to_owned()),
            Block::Table(table) => {
                let first = table.cells.iter().find(|cell| !cell.text.is_blank());
                ("table", first.map(|cell| place(&cell.text)).unwrap_or_default(), grid(table))
            }
        };
        writeln!(out, "[{kind}, {}]\n{body}\n", printable(&place.to_string()))?;
    }
    for gap in &document.gaps {
        writeln!(out, "[gap, {}]\n{}\n", printable(&gap.place.to_string()), printable(&gap.reason))?;
    }
    Ok(())
}

fn lines(text: &Text) -> String {
    text.as_str().lines().map(|line| printable(&line.replace('\t', "    "))).collect::<Vec<_>>().join("\n")
}

/// A table with rulings. Where a merged cell goes on, an arrow points back to it.
fn grid(table: &Table) -> String {
    let (rows, cols) = (table.rows(), table.cols());
    if rows.saturating_mul(cols) > LARGEST_GRID {
        let rows = table.cells.chunk_by(|a, b| a.row == b.row);
        let texts = rows.map(|row| row.iter().map(|cell| printable(cell.text.as_str())).collect::<Vec<_>>());
        return texts.map(|row| row.join(" | ")).collect::<Vec<_>>().join("\n");
    }
    let mut slots = vec![vec![String::new(); cols]; rows];
    for cell in &table.cells {
        for (down, row) in slots.iter_mut().skip(cell.row).take(cell.rowspan).enumerate() {
            for (across, slot) in row.iter_mut().skip(cell.col).take(cell.colspan).enumerate() {
                *slot = match (down, across) {
                    (0, 0) => lines(&cell.text),
                    (0, _) => "←".to_owned(),
                    _ => "↑".to_owned(),
                };
            }
        }
    }
    comfy_table::Table::new().load_style(presets::UTF8_FULL).force_no_tty().add_rows(slots).to_string()
}

#[derive(Serialize)]
struct JsonDocument<'a> {
    blocks: Vec<JsonBlock<'a>>,
    gaps: Vec<JsonGap<'a>>,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
enum JsonBlock<'a> {
    Heading(JsonText<'a>),
    Paragraph(JsonText<'a>),
    Table { cells: Vec<JsonCell<'a>> },
    Picture(&'a Place),
}

#[derive(Serialize)]
struct JsonText<'a> {
    text: &'a str,
    #[serde(flatten)]
    place: Place,
}

#[derive(Serialize)]
struct JsonCell<'a> {
    row: usize,
    col: usize,
    rowspan: usize,
    colspan: usize,
    #[serde(flatten)]
    text: JsonText<'a>,
}

#[derive(Serialize)]
struct JsonGap<'a> {
    kind: &'static str,
    reason: &'a str,
    #[serde(flatten)]
    place: &'a Place,
}

impl<'a> JsonDocument<'a> {
    fn of(document: &'a Document) -> Self {
        let gaps = document.gaps.iter().map(|gap| {
            let kind = match gap.kind {
                GapKind::Damage => "damage",
                GapKind::Scan => "scan",
                GapKind::Skipped => "skipped",
                GapKind::Object => "object",
                GapKind::Hidden => "hidden",
            };
            JsonGap { kind, reason: &gap.reason, place: &gap.place }
        });
        Self { blocks: document.blocks.iter().map(JsonBlock::of).collect(), gaps: gaps.collect() }
    }
}

impl<'a> JsonBlock<'a> {
    fn of(block: &'a Block) -> Self {
        let placed = |text: &'a Text| JsonText { text: text.as_str(), place: place(text) };
        match block {
            Block::Heading(text) => Self::Heading(placed(text)),
            Block::Paragraph(text) => Self::Paragraph(placed(text)),
            Block::Picture(place) => Self::Picture(place),
            Block::Table(table) => {
                let cells = table.cells.iter().map(|cell| JsonCell {
                    row: cell.row,
                    col: cell.col,
                    rowspan: cell.rowspan,
                    colspan: cell.colspan,
                    text: placed(&cell.text),
                });
                Self::Table { cells: cells.collect() }
            }
        }
    }
}
