//! Each reader is tested through [`extract`], on an outline of the blocks that it gives.

mod aligned;
mod csv;
mod docx;
mod files;
mod html;
mod properties;
mod text;
mod xlsx;

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{Settings, extract};
use crate::document::{Block, Document, Place, Table, Text};

fn read(file: impl AsRef<[u8]>) -> Document {
    extract(file.as_ref(), &Settings::default()).unwrap()
}

fn refusal(file: impl AsRef<[u8]>) -> String {
    extract(file.as_ref(), &Settings::default()).unwrap_err().to_string()
}

/// A line for each heading (`# `), paragraph, picture and table row. In a row, `<` and `↑` continue a merged cell.
fn outline(file: impl AsRef<[u8]>) -> Vec<String> {
    let lines = |block: &Block| match block {
        Block::Heading(text) => vec![format!("# {}", text.as_str())],
        Block::Paragraph(text) => vec![text.as_str().into()],
        Block::Picture(place) => vec![format!("picture at {place}")],
        Block::Table(table) => grid(table).iter().map(|row| format!("|{}|", row.join("|"))).collect(),
    };
    read(file).blocks.iter().flat_map(lines).collect()
}

fn grid(table: &Table) -> Vec<Vec<&str>> {
    let mut grid = vec![vec![""; table.cols()]; table.rows()];
    for cell in &table.cells {
        for row in &mut grid[cell.row..cell.row + cell.rowspan] {
            row[cell.col..cell.col + cell.colspan].fill("↑");
        }
        grid[cell.row][cell.col..cell.col + cell.colspan].fill("<");
        grid[cell.row][cell.col] = cell.text.as_str();
    }
    grid
}

fn texts(document: &Document) -> impl Iterator<Item = &Text> {
    document.blocks.iter().flat_map(|block| match block {
        Block::Table(table) => table.cells.iter().map(|cell| &cell.text).collect(),
        _ => Vec::from_iter(block.text()),
    })
}

/// Where `figure` first stands.
fn place_of(figure: &str, file: impl AsRef<[u8]>) -> Place {
    let place = |text: &Text| text.as_str().find(figure).map(|start| text.place_of(start..start + figure.len()));
    texts(&read(file)).find_map(place).unwrap()
}

/// The kind and the place of each gap.
fn gaps(file: impl AsRef<[u8]>) -> Vec<String> {
    read(file).gaps.iter().map(|gap| format!("{:?} at {}", gap.kind, gap.place)).collect()
}

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    zipped_with(parts, &[])
}

fn zipped_with(parts: &[(&str, &str)], binary: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts.iter().map(|(name, text)| (*name, text.as_bytes())).chain(binary.iter().copied()) {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A list of links, each a kind and a target that also serves as its ID.
fn relationships(links: &[(&str, &str)]) -> String {
    let link =
        |(kind, target): &(&str, &str)| format!(r#"<Relationship Id="{target}" Type="x/{kind}" Target="{target}"/>"#);
    format!("<Relationships>{}</Relationships>", links.iter().map(link).collect::<String>())
}
