//! `rfaudit extract`.

use std::path::PathBuf;
use std::process::ExitCode;

use serde_json::json;

use crate::document::Block;
use crate::extract::{Settings, extract};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    path: PathBuf,
    #[arg(long)]
    format: Option<String>,
}

pub fn run(arguments: &Arguments) -> super::Outcome {
    let document = extract(&std::fs::read(&arguments.path)?, &Settings::default())?;
    let blocks = document.blocks.iter().map(|block| match block {
        Block::Heading(text) => json!({"type": "heading", "text": text.as_str()}),
        Block::Paragraph(text) => json!({"type": "paragraph", "text": text.as_str()}),
        Block::Picture(place) => json!({"type": "picture", "place": place}),
        Block::Table(table) => json!({"type": "table", "cells": table.cells.iter().map(|c| {
            json!({"row": c.row, "col": c.col, "rowspan": c.rowspan, "colspan": c.colspan, "text": c.text.as_str()})
        }).collect::<Vec<_>>()}),
    });
    println!("{}", json!({"blocks": blocks.collect::<Vec<_>>()}));
    Ok(ExitCode::SUCCESS)
}
