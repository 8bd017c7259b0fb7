//! Text that remembers where each part of it came from.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::{Bounds, Place};

/// A place within a run is found by counting from its start, so words are joined to one only up to this many bytes.
const LONGEST_RUN: usize = 200;

/// A string made of runs, each with its place.
///
/// Every format writes scripts alike: a superscript as `^2` or `^(96.72/20)`, a subscript as `_out`.
/// A glyph that maps to no character is U+FFFD.
#[derive(Debug, Clone, Default)]
pub struct Text {
    string: String,
    runs: Vec<Run>,
}

#[derive(Debug, Clone)]
struct Run {
    range: Range<usize>,
    place: Place,
}

impl Text {
    pub fn new(piece: &str, place: Place) -> Self {
        let mut text = Self::default();
        text.push(piece, place);
        text
    }

    /// Appends a piece that stands at `place`, with its typographic variants folded to plain characters.
    pub fn push(&mut self, piece: &str, place: Place) {
        let start = self.string.len();
        fold(piece, &mut self.string);
        let end = self.string.len();
        if self.leads_to(start, &place)
            && let Some(last) = self.runs.last_mut()
        {
            last.range.end = end;
        } else {
            // Most cells are one run, and a vector would start with room for four.
            self.runs.reserve_exact(usize::from(self.runs.is_empty()));
            self.runs.push(Run { range: start..end, place });
        }
    }

    /// Whether the last run goes on, after one space, to a word at `start`, so that the word needs no run of its own.
    fn leads_to(&self, start: usize, place: &Place) -> bool {
        self.runs.last().is_some_and(|last| {
            start - last.range.start < LONGEST_RUN
                && self.string.get(last.range.end..start) == Some(" ")
                && (last.place.line, &last.place.cell, place.page) == (place.line, &place.cell, None)
                && last.place.column.map(|column| column + self.characters(last.range.start..start) as u32)
                    == place.column
        })
    }

    /// Appends a space, tab, line end or script mark, which has no place of its own.
    pub fn push_mark(&mut self, mark: char) {
        self.string.push(mark);
    }

    pub fn append(&mut self, other: &Self) {
        let offset = self.string.len();
        self.string.push_str(&other.string);
        let moved = |run: &Run| Run { range: run.range.start + offset..run.range.end + offset, ..run.clone() };
        self.runs.extend(other.runs.iter().map(moved));
    }

    /// Appends `line` on a line of its own, unless it is blank.
    pub fn append_line(&mut self, line: &Self) {
        if line.is_blank() {
            return;
        }
        if !self.string.is_empty() {
            self.push_mark('\n');
        }
        self.append(line);
    }

    /// The parts between the occurrences of a mark, each with its places.
    pub fn split(&self, mark: char) -> impl Iterator<Item = Self> {
        self.string.split(mark).scan(0, move |next, part| {
            let (start, end) = (*next, *next + part.len());
            *next = end + mark.len_utf8();
            let runs = self.runs[self.runs.partition_point(|run| run.range.end <= start)..].iter();
            let runs = runs.take_while(|run| run.range.start < end).map(|run| Run {
                range: run.range.start.saturating_sub(start)..run.range.end.min(end) - start,
                place: run.place.clone(),
            });
            Some(Self { string: part.into(), runs: runs.collect() })
        })
    }

    pub(super) fn relocate(&mut self, moved: impl Fn(&Place) -> Place) {
        self.runs.iter_mut().for_each(|run| run.place = moved(&run.place));
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub fn is_blank(&self) -> bool {
        self.string.trim().is_empty()
    }

    /// The place of a byte range: where it starts, and on a page the box around it.
    pub fn place_of(&self, range: Range<usize>) -> Place {
        let first = self.runs.partition_point(|run| run.range.end <= range.start);
        let Some(run) = self.runs.get(first).or(self.runs.last()) else { return Place::default() };
        let skipped = self.characters(run.range.start..range.start.min(run.range.end));
        let covered = self.runs.iter().skip(first).take_while(|other| other.range.start < range.end);
        let bounds = covered
            .filter(|other| other.place.page == run.place.page)
            .filter_map(|other| self.part_of_box(other, &range))
            .reduce(Bounds::union);
        Place { column: run.place.column.map(|column| column + skipped as u32), bounds, ..run.place.clone() }
    }

    /// The share of a run's box that `range` covers, taking its characters as equally wide.
    fn part_of_box(&self, run: &Run, range: &Range<usize>) -> Option<Bounds> {
        let bounds = run.place.bounds?;
        let width = (bounds.right - bounds.left) / self.characters(run.range.clone()).max(1) as f32;
        let edge = |byte: usize| {
            bounds.left + width * self.characters(run.range.start..byte.clamp(run.range.start, run.range.end)) as f32
        };
        Some(Bounds { left: edge(range.start), right: edge(range.end), ..bounds })
    }

    fn characters(&self, range: Range<usize>) -> usize {
        self.string.get(range).map_or(0, |piece| piece.chars().count())
    }
}

/// Folds full-width forms, unit ligatures (㎽), odd spaces and raised digits, so that one spelling remains.
fn fold(piece: &str, out: &mut String) {
    if piece.is_ascii() {
        out.push_str(piece);
        return;
    }
    let mut raised = false;
    for character in piece.chars() {
        let is_raised = matches!(character, '⁰' | '¹' | '²' | '³' | '⁴'..='⁹' | '⁻');
        if is_raised && !raised {
            out.push('^');
        }
        raised = is_raised;
        match character {
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {}
            '⁻' | '−' | '‐' | '‑' | '‒' | '﹣' => out.push('-'),
            '㎠' => out.push_str("cm^2"),
            '㎡' => out.push_str("m^2"),
            '½' | '¼' | '…' => out.push(character),
            _ => out.extend(std::iter::once(character).nfkc()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typographic_variants_fold_to_one_spelling() {
        let text = Text::new("１.５\u{a0}㎽/cm² ＜ 10⁻⁴ µW", Place::default());
        assert_eq!(text.as_str(), "1.5 mW/cm^2 < 10^-4 μW");
    }

    #[test]
    fn a_range_finds_its_line_and_column() {
        let mut text = Text::new("first", Place::on_line(3, Some(1)));
        text.push_mark('\n');
        text.push("π = 3.14", Place::on_line(4, Some(5)));
        let start = text.as_str().find("3.14").unwrap();
        assert_eq!(text.place_of(start..start + 4), Place::on_line(4, Some(9)));
    }

    #[test]
    fn a_range_takes_its_share_of_a_box() {
        let bounds = Bounds { left: 100.0, top: 0.0, right: 190.0, bottom: 10.0 };
        let text = Text::new("0.396<3.0", Place::on_page(1, Some(bounds)));
        assert_eq!(text.place_of(6..9).bounds, Some(Bounds { left: 160.0, ..bounds }));
    }
}
