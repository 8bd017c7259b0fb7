//! Each figure that may be a power or a gain, with the words around it that say what it is and whose.

use std::cell::OnceCell;

use super::amount::{Amount, amounts};
use super::grid::Columns;
use crate::device::Radio;
use crate::document::{Block, Document, Text};
use crate::rules::{Range, Rules, Term, Words};
use crate::units::{Dimension, Unit};

/// A longer line is prose, and no heading, caption or name of a mode.
const LONGEST_CAPTION: usize = 90;
/// How many bytes of a sentence before a figure can say what it is.
const REACH: usize = 200;
/// How many captions and cells back the name of a radio still holds.
const MEMORY: usize = 150;
/// How many pages a heading about power holds for, with no other heading.
const SECTION_PAGES: u32 = 3;

pub struct Mention<'a> {
    pub text: &'a Text,
    /// With the unit of its column or row, if it has none of its own.
    pub amount: Amount,
    pub setting: Setting,
    /// Its column's heading, its row's label, and the words before it.
    pub label: String,
    /// The words since the figure before it.
    pub lead: &'a str,
    /// The words up to the next figure or the end of the line.
    pub trail: &'a str,
    /// Other texts that may name its radio, the nearest first.
    pub names: Vec<String>,
    /// The frequency of its row or column.
    pub mhz: Option<Range>,
    /// The headings of its whole table.
    pub headings: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Sentence,
    /// After a label and a colon, or in a cell beside its label.
    Labelled,
    /// A bare number in a table.
    Column,
}

/// The part of a test report that is being read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section<'a> {
    Unknown,
    /// With its heading and page.
    OutputPower(&'a str, u32),
    OtherTest,
}

/// What has gone before.
pub struct Context<'a> {
    pub rules: &'a Rules,
    pub section: Section<'a>,
    /// The short lines and the cells since the last numbered heading, each with the radios that it names.
    captions: Vec<(&'a str, OnceCell<Vec<Radio>>)>,
}

pub type Visit<'a, 'v> = &'v mut dyn FnMut(&Mention<'a>, &Context<'a>);

pub fn visit_all<'a>(document: &'a Document, rules: &'a Rules, visit: Visit<'a, '_>) {
    let mut context = Context { rules, section: Section::Unknown, captions: Vec::new() };
    let mut columns = Columns::default();
    for block in &document.blocks {
        let page = super::page_of(block).unwrap_or(0);
        if matches!(context.section, Section::OutputPower(_, since) if page > since + SECTION_PAGES) {
            context.section = Section::Unknown;
        }
        match (block, block.text()) {
            (Block::Table(table), _) => columns.visit(table, page, &mut context, visit),
            (_, Some(text)) => visit_prose(text, matches!(block, Block::Heading(_)), page, &mut context, visit),
            _ => {}
        }
    }
}

fn visit_prose<'a>(text: &'a Text, is_heading: bool, page: u32, context: &mut Context<'a>, visit: Visit<'a, '_>) {
    let (whole, words) = (text.as_str(), context.rules.words());
    let mut figures = mentions_in(text, None).into_iter().peekable();
    // The label of a list whose later lines only name their mode.
    let (mut opening, mut start) = ("", 0);
    for line in whole.split('\n') {
        let end = start + line.len();
        let is_item = figures.peek().is_some_and(|it| it.amount.bytes.start < end);
        let label = line.split([':', '\t']).next().filter(|label| label.len() < line.len()).unwrap_or_default();
        if !label.is_empty() && (words.has(Term::Power, label) || words.has(Term::Gain, label)) {
            opening = label;
        } else if !is_item {
            opening = "";
        }
        while let Some(mut mention) = figures.next_if(|it| it.amount.bytes.start < end) {
            let before = &whole[start..mention.amount.bytes.start.max(start)];
            if before.contains([':', '\t', '=']) || before.trim().is_empty() && !opening.is_empty() {
                (mention.setting, mention.label) = (Setting::Labelled, format!("{opening} {before}"));
            }
            mention.names.push(before.to_owned());
            visit(&mention, context);
        }
        if !is_item {
            context.pass(line, is_heading, page);
        }
        start = end + 1;
    }
}

/// The powers and gains of a paragraph or a cell. A number without a unit counts only if `unit` gives it one.
pub fn mentions_in(text: &Text, unit: Option<Unit>) -> Vec<Mention<'_>> {
    let whole = text.as_str();
    if unit.is_none() && !whole.bytes().any(|byte| matches!(byte, b'B' | b'b' | b'W' | b'w')) {
        return Vec::new();
    }
    let is_wanted =
        |unit: Unit| unit.dimension() == Dimension::Power || unit.dimension() == Dimension::Ratio && unit.is_decibel();
    let stands_alone = |amount: &Amount| {
        let before = whole[..amount.bytes.start].trim_end_matches([' ', '+']);
        let after = whole[amount.bytes.end..].trim_start_matches(' ');
        (before.is_empty() || before.ends_with([':', '\n'])) && !after.starts_with(char::is_alphabetic)
    };
    let figures: Vec<_> = amounts(whole)
        .filter_map(|amount| match amount.unit {
            Some(own) => is_wanted(own).then_some((amount, Setting::Sentence)),
            None => unit
                .filter(|unit| is_wanted(*unit) && stands_alone(&amount))
                .map(|_| (Amount { unit, ..amount }, Setting::Column)),
        })
        .collect();
    let mention = |(index, (amount, setting)): (usize, &(Amount, Setting))| {
        let sentence = sentence_before(whole, amount.bytes.start);
        let previous = index.checked_sub(1).map_or(0, |previous| figures[previous].0.bytes.end);
        let next = figures.get(index + 1).map_or(whole.len(), |(next, _)| next.bytes.start);
        let lead =
            &whole[previous.max(amount.bytes.start - sentence.len()).min(amount.bytes.start)..amount.bytes.start];
        let trail = whole.get(amount.bytes.end..next).and_then(|it| it.split(['\n', ';']).next()).unwrap_or_default();
        Mention {
            text,
            amount: amount.clone(),
            setting: *setting,
            label: sentence.to_owned(),
            lead,
            trail,
            names: Vec::new(),
            mhz: None,
            headings: String::new(),
        }
    };
    figures.iter().enumerate().map(mention).collect()
}

/// The sentence up to a byte, as far as it is near.
fn sentence_before(text: &str, end: usize) -> &str {
    let near = &text[text.ceil_char_boundary(end.saturating_sub(REACH))..end];
    let is_stop = |(at, _): &(usize, &str)| {
        let next = near[at + 1..].trim_start();
        next.len() < near.len() - at - 1 && next.starts_with(char::is_uppercase) && !near[..*at].ends_with(['x', 'X'])
    };
    near.rmatch_indices('.').find(is_stop).map_or(near, |(at, _)| &near[at + 1..])
}

impl<'a> Context<'a> {
    /// Takes note of a line that states no figure.
    pub fn pass(&mut self, line: &'a str, is_heading: bool, page: u32) {
        if line.len() > LONGEST_CAPTION {
            return;
        }
        let words = self.rules.words();
        let is_numbered = is_numbered(line, words);
        if is_numbered {
            self.captions.clear();
            if matches!(self.section, Section::OutputPower(heading, _) if (1..=depth(heading)).contains(&depth(line))) {
                self.section = Section::Unknown;
            }
        }
        let is_joint =
            words.has(Term::OutputPower, line) && (line.contains('&') || line.to_ascii_lowercase().contains(" and "));
        if words.has(Term::OtherTest, line) && !is_joint {
            // "Bandwidth 5 MHz" heads a part of a table, and no test.
            if is_numbered || is_heading && !amounts(line).any(|it| it.is(Dimension::Frequency)) {
                self.section = Section::OtherTest;
            }
        } else if words.has(Term::OutputPower, line)
            || is_numbered && (words.has(Term::Eirp, line) || words.has(Term::Erp, line))
        {
            let is_caption =
                is_heading || is_numbered || !line.trim_end().ends_with('.') && line.starts_with(char::is_uppercase);
            // The section's own heading says more than a caption within it, unless that names a detector.
            let is_news = !matches!(self.section, Section::OutputPower(..))
                || is_numbered
                || line.len() < 50 && (words.has(Term::Peak, line) || words.has(Term::Average, line));
            if is_caption && is_news {
                self.section = Section::OutputPower(line, page);
            }
        }
        self.remember(line);
    }

    pub fn remember(&mut self, caption: &'a str) {
        if caption.len() <= LONGEST_CAPTION && caption.contains(char::is_alphabetic) {
            self.captions.push((caption, OnceCell::new()));
        }
    }

    /// The last few captions, the nearest first.
    pub fn captions(&self, count: usize) -> impl Iterator<Item = &'a str> {
        self.captions.iter().rev().take(count).map(|(caption, _)| *caption)
    }

    /// The radios of each caption that names any, the nearest first.
    pub fn radios(&self) -> impl Iterator<Item = &[Radio]> {
        let captions = self.captions.iter().rev().take(MEMORY);
        let named =
            captions.map(|(caption, radios)| radios.get_or_init(|| super::radios::named_in(caption, self.rules)));
        named.map(Vec::as_slice).filter(|radios| !radios.is_empty())
    }
}

/// The number of parts in a heading's number: 2 for `8.2 Output power`.
fn depth(heading: &str) -> usize {
    let number = heading.split_whitespace().next().unwrap_or_default();
    number.split('.').take_while(|part| part.parse::<u8>().is_ok()).count()
}

/// `8.2 Output power`, `Appendix C: Bandwidth`; but not the step `3. Set the bandwidth.`, nor `2.4 GHz band`.
fn is_numbered(line: &str, words: &Words) -> bool {
    let line = line.trim();
    let title = line.trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
    let number = line[..line.len() - title.len()].trim_end_matches('.');
    let is_clause = !number.is_empty() && number.split('.').all(|part| (1..=2).contains(&part.len()));
    let is_title = title.starts_with(char::is_whitespace)
        && title.trim_start().starts_with(char::is_uppercase)
        && !title.ends_with('.');
    let is_step = !number.contains('.') && (title.contains(['=', '≥', '>']) || title.split_whitespace().count() > 6);
    is_clause && is_title && !is_step && amounts(line).next().is_none_or(|it| it.unit.is_none())
        || words.find(Term::Appendix, line).next().is_some_and(|found| found.start == 0)
}
