//! Gathers runs of styled text into paragraphs.

use crate::document::{Block, Cell, Place, Table, Text};
use crate::extract::script;

/// The fewest spaces that part two columns, where fewer only part two words.
const WIDE_GAP: usize = 3;

/// Where a run stands against the line.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Level {
    #[default]
    Base,
    Raised,
    Lowered,
}

#[derive(Debug, Default)]
pub struct Flow {
    blocks: Vec<Block>,
    paragraph: Text,
    /// The white space since the last word.
    gap: Gap,
    /// A script that may go on in the next run.
    script: Option<(Level, String, Place)>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Spaces(usize),
    Tab,
    LineEnd,
}

impl Level {
    /// Reads Office's `vertAlign` and CSS's `vertical-align`.
    pub fn named(name: &str) -> Self {
        match name {
            "superscript" | "super" => Self::Raised,
            "subscript" | "sub" => Self::Lowered,
            _ => Self::Base,
        }
    }
}

impl Flow {
    pub fn push(&mut self, run: &str, level: Level, place: &Place) {
        match &mut self.script {
            _ if run.is_empty() => {}
            Some((open, script, _)) if *open == level => script.push_str(run),
            _ => {
                self.close_script();
                // With nothing before it, a shifted run is no script.
                if level == Level::Base || self.paragraph.as_str().is_empty() {
                    self.write(run, place);
                } else {
                    self.script = Some((level, run.to_owned(), place.clone()));
                }
            }
        }
    }

    pub fn end_line(&mut self) {
        self.close_script();
        self.gap = Gap::LineEnd;
    }

    pub fn end_paragraph(&mut self) {
        self.end_as(Block::Paragraph);
    }

    pub fn end_heading(&mut self) {
        self.end_as(Block::Heading);
    }

    /// Adds blocks that follow the paragraph so far.
    pub fn extend(&mut self, blocks: impl IntoIterator<Item = Block>) {
        self.end_paragraph();
        self.blocks.extend(blocks);
    }

    /// Adds a picture without breaking the sentence that it stands in.
    pub fn add_picture(&mut self, place: Place) {
        self.blocks.push(Block::Picture(place));
    }

    pub fn finish(mut self) -> Vec<Block> {
        self.end_paragraph();
        with_tabbed_tables(self.blocks)
    }

    /// The text alone, for a flow that is one spreadsheet cell.
    pub fn into_text(mut self) -> Text {
        self.close_script();
        self.paragraph
    }

    fn end_as(&mut self, block: fn(Text) -> Block) {
        self.close_script();
        let text = std::mem::take(&mut self.paragraph);
        if !text.is_blank() {
            self.blocks.push(block(text));
        }
    }

    fn close_script(&mut self) {
        let Some((level, run, place)) = self.script.take() else { return };
        self.write(&script::spell(if level == Level::Raised { '^' } else { '_' }, &run), &place);
        self.write(&run[run.trim_end().len()..], &place);
    }

    fn write(&mut self, run: &str, place: &Place) {
        for piece in run.split_inclusive(char::is_whitespace) {
            let word = piece.trim_end();
            if !word.is_empty() {
                self.write_gap();
                self.paragraph.push(word, place.clone());
            }
            self.gap = self.gap.max(match (&piece[word.len()..], self.gap) {
                ("", _) => Gap::None,
                ("\n", _) => Gap::LineEnd,
                ("\t", _) => Gap::Tab,
                (_, Gap::Spaces(count)) => Gap::Spaces(count + 1),
                _ => Gap::Spaces(1),
            });
        }
    }

    fn write_gap(&mut self) {
        match std::mem::take(&mut self.gap) {
            _ if self.paragraph.as_str().is_empty() => {}
            Gap::None => {}
            Gap::Spaces(..WIDE_GAP) => self.paragraph.push_mark(' '),
            Gap::Spaces(_) | Gap::Tab => self.paragraph.push_mark('\t'),
            Gap::LineEnd => self.paragraph.push_mark('\n'),
        }
    }
}

/// Finds the tables that were typed with tab stops: neighbouring paragraphs of three or more cells, as many in each.
fn with_tabbed_tables(blocks: Vec<Block>) -> Vec<Block> {
    let mut out = Vec::with_capacity(blocks.len());
    let mut blocks = blocks.into_iter().peekable();
    while let Some(block) = blocks.next() {
        let width = tabbed_width(&block);
        let mut run = vec![block];
        run.extend(std::iter::from_fn(|| blocks.next_if(|next| width.is_some() && tabbed_width(next) == width)));
        if run.len() == 1 {
            out.append(&mut run);
            continue;
        }
        let cells = run.iter().enumerate().flat_map(|(row, block)| {
            let texts = block.text().into_iter().flat_map(|text| text.split('\t'));
            texts.enumerate().map(move |(col, text)| Cell::new(row, col, text))
        });
        out.push(Block::Table(Table { cells: cells.collect() }));
    }
    out
}

fn tabbed_width(block: &Block) -> Option<usize> {
    let Block::Paragraph(text) = block else { return None };
    let width = text.as_str().split('\t').count();
    (width > 2 && !text.as_str().contains(['\n', ':', '='])).then_some(width)
}
