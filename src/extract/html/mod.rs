//! Web pages to blocks, each piece of text with its source line.

mod parse;
mod style;

use super::markup::{self, Element, Flow, GridCell, Level, Node, equation};
use super::symbols::check_box;
use super::{Error, limits, text};
use crate::document::{Block, Place};
use style::Style;

/// Browsers cut a wider span to this.
const WIDEST_SPAN: usize = 1000;

const BLOCKS: [&str; 22] = [
    "address",
    "article",
    "aside",
    "blockquote",
    "caption",
    "center",
    "dd",
    "div",
    "dl",
    "figcaption",
    "figure",
    "footer",
    "form",
    "header",
    "hr",
    "li",
    "main",
    "nav",
    "ol",
    "p",
    "section",
    "ul",
];

pub fn read(source: &str, first_line: u32) -> Result<Vec<Block>, Error> {
    content(&parse::parse(source, first_line)?, Style::PLAIN)
}

/// Reads text or Markdown in which some tables are HTML, as converters write those with merged cells.
pub fn read_amid_text(source: &str) -> Result<Vec<Block>, Error> {
    let count = |line: &str, tag: &str| line.to_ascii_lowercase().matches(tag).count();
    let mut blocks = Vec::new();
    let (mut start, mut first_line, mut offset, mut open) = (0, 1, 0, 0);
    for (number, line) in (1..).zip(source.split_inclusive('\n')) {
        let is_markup = open > 0 || (line.trim_start().starts_with('<') && count(line, "<table") > 0);
        if is_markup && open == 0 {
            blocks.extend(text::read(&source[start..offset], first_line));
            (start, first_line) = (offset, number);
        }
        offset += line.len();
        if is_markup {
            open = (open + count(line, "<table")).saturating_sub(count(line, "</table"));
            if open == 0 || offset == source.len() {
                blocks.extend(read(&source[start..offset], first_line)?);
                (start, first_line) = (offset, number + 1);
            }
        }
    }
    blocks.extend(text::read(&source[start..], first_line));
    Ok(blocks)
}

fn content(element: &Element, style: Style) -> Result<Vec<Block>, Error> {
    let mut writer = Writer::default();
    writer.children(element, style.within(element))?;
    Ok(writer.flow.finish())
}

#[derive(Default)]
struct Writer {
    flow: Flow,
    /// White space collapses across tags.
    after_space: bool,
}

impl Writer {
    fn children(&mut self, element: &Element, style: Style) -> Result<(), Error> {
        for node in &element.children {
            match node {
                Node::Text { text, line } => self.text(text, *line, style),
                Node::Element(child) if style::is_hidden(child) => {}
                Node::Element(child) => self.element(child, style.within(child))?,
            }
        }
        Ok(())
    }

    fn element(&mut self, element: &Element, style: Style) -> Result<(), Error> {
        let place = Place::on_line(element.line, None);
        match element.name() {
            "br" => self.flow.end_line(),
            "img" | "svg" | "object" | "embed" | "iframe" | "canvas" if !style::is_ornament(element) => {
                self.flow.add_picture(place);
            }
            "input" | "select" => self.text(&control(element), element.line, style),
            "math" => self.equation(&equation::mathml(element), &place),
            "omath" | "omathpara" => self.equation(&equation::omml(element), &place),
            "table" => self.flow.extend(table(element, style)?),
            "dt" => {
                self.flow.end_paragraph();
                self.children(element, style)?;
                self.flow.push("\t", Level::Base, &place);
            }
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
                self.flow.end_paragraph();
                self.children(element, style)?;
                self.flow.end_heading();
            }
            _ if style::is_preformatted(element) => self.flow.extend(preformatted(element)),
            name if BLOCKS.contains(&name) => {
                // A definition stays on the line of its term.
                if name != "dd" {
                    self.flow.end_paragraph();
                }
                self.children(element, style)?;
                self.flow.end_paragraph();
            }
            _ => self.children(element, style)?,
        }
        Ok(())
    }

    fn equation(&mut self, math: &str, place: &Place) {
        self.flow.push(math, Level::Base, place);
        self.after_space = false;
    }

    fn text(&mut self, text: &str, first_line: u32, style: Style) {
        for (line, piece) in (first_line..).zip(text.split_inclusive('\n')) {
            let mut run = String::with_capacity(piece.len());
            for character in piece.chars() {
                let is_space = character.is_ascii_whitespace();
                match (is_space, std::mem::replace(&mut self.after_space, is_space)) {
                    (true, true) => {}
                    (true, false) => run.push(' '),
                    _ if character.is_whitespace() => run.push(character),
                    _ => run.push(style.family.correct(character)),
                }
            }
            self.flow.push(&run, style.level, &Place::on_line(line, None));
        }
    }
}

/// What a control of a form shows.
fn control(element: &Element) -> String {
    let options = element.find_all("option");
    if let Some(chosen) = options.iter().find(|option| option.attribute("selected").is_some()).or(options.first()) {
        return chosen.text();
    }
    match &*element.attribute("type").unwrap_or_default().to_ascii_lowercase() {
        "checkbox" | "radio" => check_box(element.attribute("checked").is_some()),
        "" | "text" | "number" => element.attribute("value").unwrap_or_default(),
        _ => "",
    }
    .into()
}

/// Preformatted text is read as a text file is. Entities and tags shift its columns, so only lines are kept.
fn preformatted(element: &Element) -> Vec<Block> {
    let (mut source, mut lines) = (String::new(), Vec::new());
    unwrap_preformatted(element, &mut source, &mut lines);
    let mut blocks = text::read(&source, 1);
    let source_line = |place: &Place| lines.get(place.line? as usize - 1).copied();
    for block in &mut blocks {
        block.relocate(|place| Place::on_line(source_line(place).unwrap_or(element.line), None));
    }
    blocks
}

/// Appends the text within an element to `source`, and to `lines` the source line on which each line of it starts.
fn unwrap_preformatted(element: &Element, source: &mut String, lines: &mut Vec<u32>) {
    for node in &element.children {
        let (text, first_line) = match node {
            Node::Text { text, line } => (text.clone(), *line),
            Node::Element(child) => match child.name() {
                "br" => ("\n".into(), child.line),
                "sup" => (super::script::spell('^', &child.text()), child.line),
                _ => {
                    unwrap_preformatted(child, source, lines);
                    continue;
                }
            },
        };
        for (line, piece) in (first_line..).zip(text.split_inclusive('\n')) {
            if source.is_empty() || source.ends_with('\n') {
                lines.push(line);
            }
            source.push_str(piece);
        }
    }
}

fn table(element: &Element, style: Style) -> Result<Vec<Block>, Error> {
    let mut blocks = element.child("caption").map_or(Ok(Vec::new()), |caption| content(caption, style))?;
    let mut rows = Vec::new();
    // For each column, the first row that no cell from above reaches into.
    let mut free_from: Vec<usize> = Vec::new();
    let sections = ["thead", "tbody", "tfoot"].into_iter().flat_map(|name| element.children_named(name));
    let shown = sections.flat_map(|section| section.children_named("tr")).filter(|row| !style::is_hidden(row));
    for (row, source) in shown.enumerate() {
        let mut cells = Vec::new();
        let mut col = 0;
        for cell in source.elements().filter(|cell| matches!(cell.name(), "td" | "th") && !style::is_hidden(cell)) {
            col += free_from.iter().skip(col).take_while(|&&free| free > row).count();
            let colspan = cell.number("colspan").unwrap_or(1).clamp(1, WIDEST_SPAN);
            // A span of zero reaches to the last row.
            let rowspan = cell.number("rowspan").map_or(1, |span| if span == 0 { usize::MAX } else { span });
            limits::COLUMNS.check(col + colspan)?;
            free_from.resize(free_from.len().max(col + colspan), 0);
            free_from[col..col + colspan].fill(row.saturating_add(rowspan));
            cells.push(GridCell { col, rowspan, colspan, blocks: content(cell, style)? });
            col += colspan;
        }
        rows.push(cells);
    }
    blocks.extend(markup::into_blocks(rows));
    Ok(blocks)
}
