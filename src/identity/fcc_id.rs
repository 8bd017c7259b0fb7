//! FCC IDs: a grantee code of three or five characters, then a product code of up to 14 (47 CFR 2.926).

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{after_label, texts};
use crate::document::{Block, Cell, Document, Table, Text};
use crate::outcome::Location;
use crate::rules::{Term, Words};

/// A document with more mentions than this repeats itself.
const MOST_MENTIONS: usize = 500;
/// How many bytes on either side of an ID can say whose it is.
const REACH: usize = 100;

/// One mention of an FCC ID.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FccId {
    /// In capitals, without spaces.
    pub id: String,
    /// Whether the text names it as that of another device: a module, a host or a piece of support equipment.
    pub is_module: bool,
    pub location: Location,
}

impl FccId {
    /// Documents put in or leave out the hyphen after the grantee code at will.
    pub fn is_same(&self, other: &str) -> bool {
        self.id.bytes().filter(|byte| *byte != b'-').eq(other.bytes().filter(|byte| *byte != b'-'))
    }

    fn at(text: &Text, range: Range<usize>, is_module: bool) -> Self {
        let id = text.as_str()[range.clone()].split_whitespace().collect::<String>().to_ascii_uppercase();
        Self { id, is_module, location: text.quote(range) }
    }
}

pub fn all_in(document: &Document, words: &Words) -> Vec<FccId> {
    let mut ids = Vec::new();
    for (index, block) in document.blocks.iter().enumerate() {
        match block {
            Block::Table(table) => {
                ids.extend(table.cells.iter().flat_map(|cell| in_cell(table, cell, words)).take(MOST_MENTIONS));
            }
            _ => {
                let next = document.blocks.get(index + 1).and_then(|next| texts(next).next());
                let found = block.text().into_iter().flat_map(|text| in_text(text, next, words));
                ids.extend(found.take(MOST_MENTIONS));
            }
        }
        if ids.len() >= MOST_MENTIONS {
            break;
        }
    }
    ids
}

/// The IDs after each label of a text. That of a closing label stands in `next`.
fn in_text<'a>(text: &'a Text, next: Option<&'a Text>, words: &'a Words) -> impl Iterator<Item = FccId> {
    let whole = text.as_str();
    words.find(Term::FccId, whole).filter_map(move |label| {
        let rest = &whole[label.end..];
        let is_closing = after_label(rest).is_empty();
        let (holder, start) = if is_closing { (next?, 0) } else { (text, label.end) };
        let is_marked = is_closing || rest.trim_start().starts_with(':');
        let range = id_from(holder.as_str(), start, is_marked, words)?;
        let is_module = is_of_another(&whole[..label.start], &holder.as_str()[range.end..], words);
        Some(FccId::at(holder, range, is_module))
    })
}

fn in_cell(table: &Table, cell: &Cell, words: &Words) -> Vec<FccId> {
    if !words.has(Term::FccId, cell.text.as_str()) {
        return Vec::new();
    }
    let row = || table.cells.iter().filter(|other| other.row == cell.row);
    let next = row().find(|other| other.col > cell.col && !after_label(other.text.as_str()).is_empty());
    let mut ids: Vec<_> = in_text(&cell.text, next.map(|next| &next.text), words).collect();
    if ids.is_empty() {
        // A column of IDs lists modules or support equipment.
        let below = table.cells.iter().filter(|other| other.col == cell.col && other.row > cell.row);
        let listed = |text| Some(FccId::at(text, id_from(Text::as_str(text), 0, false, words)?, true));
        let is_heading = row().count() > 2;
        return below.filter(|_| is_heading).filter_map(|other| listed(&other.text)).collect();
    }
    let before = table.cells.iter().rfind(|other| {
        other.col < cell.col && (other.row..other.row + other.rowspan).contains(&cell.row) && !other.text.is_blank()
    });
    if before.is_some_and(|before| words.has(Term::OtherDevice, before.text.as_str())) {
        ids.iter_mut().for_each(|id| id.is_module = true);
    }
    ids
}

/// Whether the sentence before a label, or a bracket after its ID, speaks of another device.
fn is_of_another(before: &str, after: &str, words: &Words) -> bool {
    let before = &before[before.ceil_char_boundary(before.len().saturating_sub(REACH))..];
    let (earlier, line) = before.rsplit_once('\n').unwrap_or(("", before));
    let sentence = line.rsplit_once(". ").map_or(line, |(_, last)| last);
    let is_wrapped = !line.trim_start().starts_with(char::is_uppercase) && !line.trim().is_empty();
    let after = &after[..after.floor_char_boundary(REACH)];
    let bracket = after.trim_start_matches(' ').strip_prefix('(').and_then(|rest| rest.split(')').next());
    words.has(Term::OtherDevice, sentence)
        || is_wrapped && sentence == line && words.has(Term::OtherDevice, earlier)
        || line.trim().is_empty() && !earlier.contains(':') && words.has(Term::LeadsToOtherDevice, earlier)
        || bracket.is_some_and(|bracket| words.has(Term::OtherDevice, bracket))
}

/// The ID that stands first from `start` on. One of letters alone is a word, unless a colon marks it as a value.
fn id_from(text: &str, start: usize, is_marked: bool, words: &Words) -> Option<Range<usize>> {
    let rest = after_label(&text[start..]).trim_start_matches(['(', '"', '“']);
    let rest = rest.strip_prefix("is ").or(rest.strip_prefix("- ")).unwrap_or(rest);
    let start = text.len() - rest.len();
    let code = |text: &str| text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'-').count();
    let mut length = code(rest);
    let grantee = if rest.starts_with('2') { 5 } else { 3 };
    // A space may part the two codes, and a line may end at a hyphen.
    while length == grantee || rest[..length].ends_with('-') {
        let more = rest[length..].strip_prefix([' ', '\n']).map_or("", |more| &more[..code(more)]);
        if more.is_empty() || more.contains(char::is_lowercase) {
            break;
        }
        length += 1 + more.len();
    }
    let id = rest[..length].trim_end_matches('-');
    let has_digit = id.contains(|character: char| character.is_ascii_digit());
    let is_id = id.starts_with(|first: char| first.is_ascii_alphabetic() || first == '2')
        && (grantee + 1..=grantee + 15).contains(&id.len())
        && id[..grantee].bytes().all(|byte| byte.is_ascii_alphanumeric())
        && id.contains(char::is_alphabetic)
        && if id.contains(char::is_lowercase) { has_digit && is_marked } else { has_digit || is_marked }
        && !rest[length..].starts_with([':', '/'])
        && !words.find(Term::Placeholder, id).any(|found| found.start == 0);
    is_id.then(|| start..start + id.len())
}
