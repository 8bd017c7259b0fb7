//! Paragraphs to blocks, with the tables that are only laid out: by tabs, by spaces in a typewriter's font, or by a
//! frame for each piece of text, as PDF converters write them. All three are set as plain text, and read as that is.

mod frames;
mod tabs;
mod typescript;

use crate::document::{Block, Place};
use crate::extract::markup::{Flow, Level};
use crate::extract::{Error, script};
use typescript::Typescript;

/// Fewer frames than this in a row are captions or call-outs.
const FEWEST_FRAMES: usize = 4;

/// The longest line without tabs that may stand among the rows of a table: a band's name, or the rest of a heading.
const LONGEST_ROW_LABEL: usize = 40;

/// The mean width of a character in a proportional font, over the font's size.
const CHARACTER_WIDTH: f32 = 0.5;

pub enum Item {
    Paragraph(Paragraph),
    Blocks(Vec<Block>),
    /// The frames after it are not placed against those before it.
    PageBreak,
}

/// Lengths are in points.
#[derive(Default)]
pub struct Paragraph {
    /// With `\t` for a tab and `\n` for a line break.
    pub runs: Vec<(String, Level)>,
    pub place: Place,
    pub is_heading: bool,
    pub runs_on: bool,
    pub is_fixed_pitch: bool,
    /// Of the font.
    pub size: f32,
    pub align: Align,
    pub indent: f32,
    pub stops: Vec<Stop>,
    pub frame: Option<Frame>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Align {
    #[default]
    Left,
    Centre,
    Right,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stop {
    pub x: f32,
    pub align: Align,
}

/// A frame or a text box, by its top left corner.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Frame {
    pub x: f32,
    pub y: f32,
    pub width: Option<f32>,
    /// Otherwise it is placed against the paragraph that it is anchored in.
    pub is_on_page: bool,
}

/// How neighbouring paragraphs are set.
#[derive(Clone, Copy, PartialEq)]
enum Setting {
    Framed,
    Typed,
    Tabbed,
    Flowing,
}

pub fn into_blocks(items: Vec<Item>) -> Result<Vec<Block>, Error> {
    let mut flow = Flow::default();
    let mut items = items.into_iter().peekable();
    while let Some(item) = items.next() {
        match item {
            Item::Paragraph(first) => {
                let (setting, mut run) = (first.setting(), vec![first]);
                while let Some(next) = items.next_if(|next| next.goes_on(setting, &run)) {
                    if let Item::Paragraph(paragraph) = next {
                        run.push(paragraph);
                    }
                }
                match laid_out(&run, setting)? {
                    Some(blocks) => flow.extend(blocks),
                    None => run.iter().for_each(|paragraph| paragraph.write(&mut flow)),
                }
            }
            Item::Blocks(blocks) => flow.extend(blocks),
            Item::PageBreak => {}
        }
    }
    Ok(flow.finish())
}

/// `None` where the layout says nothing that the paragraphs do not.
fn laid_out(run: &[Paragraph], setting: Setting) -> Result<Option<Vec<Block>>, Error> {
    let filled = || run.iter().filter(|paragraph| !paragraph.is_blank());
    let has_lines = || filled().flat_map(Paragraph::lines).nth(1).is_some();
    Ok(match setting {
        Setting::Framed if filled().count() >= FEWEST_FRAMES => {
            Some(frames::set(run).map(|page| page.read()).collect::<Result<Vec<_>, _>>()?.concat())
        }
        Setting::Typed if has_lines() => Some(Typescript::of(run).read()?),
        Setting::Tabbed if has_lines() => {
            Some(tabs::set(run).read()?).filter(|blocks| blocks.iter().any(|block| matches!(block, Block::Table(_))))
        }
        _ => None,
    })
}

impl Item {
    pub fn paragraph(&self) -> Option<&Paragraph> {
        if let Self::Paragraph(paragraph) = self { Some(paragraph) } else { None }
    }

    pub fn frame(&self) -> Option<Frame> {
        self.paragraph()?.frame
    }

    pub fn put_in(&mut self, frame: Option<Frame>) {
        if let Self::Paragraph(paragraph) = self {
            paragraph.frame = frame;
        }
    }

    /// Whether it belongs to the paragraphs of `run`, the first of which has this setting.
    fn goes_on(&self, setting: Setting, run: &[Paragraph]) -> bool {
        match (self, setting) {
            (_, Setting::Flowing) | (Self::Blocks(_), _) => false,
            (Self::PageBreak, _) => setting != Setting::Framed,
            (Self::Paragraph(next), _) if next.is_blank() || next.setting() == setting => true,
            (Self::Paragraph(next), Setting::Tabbed) => {
                let is_label =
                    next.setting() == Setting::Flowing && !next.is_heading && next.text().len() <= LONGEST_ROW_LABEL;
                is_label && run.last().is_some_and(|last| last.setting() == setting)
            }
            (Self::Paragraph(_), _) => false,
        }
    }
}

impl Paragraph {
    pub fn at(place: Place) -> Self {
        Self { place, size: 10.0, ..Self::default() }
    }

    pub fn push(&mut self, text: &str, level: Level) {
        match self.runs.last_mut() {
            _ if text.is_empty() => {}
            Some((run, open)) if *open == level => run.push_str(text),
            _ => self.runs.push((text.into(), level)),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.runs.iter().all(|(run, _)| run.trim().is_empty())
    }

    fn setting(&self) -> Setting {
        let has_columns = |line: &String| line.trim().contains(['\t', '|']) || line.trim().contains("   ");
        if self.is_blank() {
            Setting::Flowing
        } else if self.frame.is_some() {
            Setting::Framed
        } else if self.is_heading {
            Setting::Flowing
        } else if self.is_fixed_pitch {
            Setting::Typed
        } else if self.lines().iter().any(has_columns) {
            Setting::Tabbed
        } else {
            Setting::Flowing
        }
    }

    /// With its scripts spelt out, and its spaces as they were typed.
    fn text(&self) -> String {
        let mut text = String::new();
        for (run, level) in &self.runs {
            match level {
                // With nothing before it, a shifted run is no script.
                Level::Raised | Level::Lowered if !text.trim().is_empty() => {
                    text += &script::spell(if *level == Level::Raised { '^' } else { '_' }, run);
                    text += &run[run.trim_end().len()..];
                }
                _ => text += run,
            }
        }
        text
    }

    fn lines(&self) -> Vec<String> {
        self.text().split('\n').map(str::to_owned).collect()
    }

    /// An estimate, since the fonts' metrics are not at hand.
    fn width_of(&self, text: &str) -> f32 {
        text.chars().count() as f32 * self.size * CHARACTER_WIDTH
    }

    fn write(&self, flow: &mut Flow) {
        self.runs.iter().for_each(|(run, level)| flow.push(run, *level, &self.place));
        if self.is_heading { flow.end_heading() } else { flow.end_paragraph() }
    }
}

impl Align {
    /// Reads a paragraph's `jc` and a tab stop's `val`.
    pub fn named(name: Option<&str>) -> Self {
        match name {
            Some("center" | "decimal") => Self::Centre,
            Some("right" | "end") => Self::Right,
            _ => Self::Left,
        }
    }

    /// How much of a width lies to the left of the point that it is aligned on.
    fn share(self) -> f32 {
        match self {
            Self::Left => 0.0,
            Self::Centre => 0.5,
            Self::Right => 1.0,
        }
    }
}
