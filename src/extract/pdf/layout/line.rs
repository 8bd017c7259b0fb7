//! Words to lines, and lines to text with its superscripts and subscripts.

use super::word::{SPACE, Word};
use crate::document::{Place, Text};
use crate::extract::pdf::geometry::{Direction, Rect, Span};

/// A gap of this many ems is wider than any space of justified text.
pub const WIDE_GAP: f32 = 1.3;

/// A line this long takes no more rows in, which keeps the work linear.
const MOST_WORDS: usize = 1000;

/// Words side by side, from left to right. Never empty.
#[derive(Debug, Clone)]
pub struct Line {
    pub words: Vec<Word>,
    pub x: Span,
    /// The height of its ordinary words, leaving out scripts.
    pub y: Span,
}

/// Lines from top to bottom.
pub fn lines(mut words: Vec<Word>) -> Vec<Line> {
    words.sort_by(|a, b| a.baseline().total_cmp(&b.baseline()));
    let mut lines: Vec<Line> = Vec::new();
    let mut words = words.into_iter().peekable();
    while let Some(first) = words.next() {
        let lowest = first.baseline() + 0.1 * first.size();
        let mut row = vec![first];
        row.extend(std::iter::from_fn(|| words.next_if(|word| word.baseline() <= lowest)));
        let mut line = Line::new(row);
        while let Some(above) = lines.pop_if(|above| above.is_level_with(&line)) {
            line.words.extend(above.words);
            line = Line::new(line.words);
        }
        lines.push(line);
    }
    lines
}

/// The text of a cell or of a part of a formula. Turned words follow those that read like the page.
pub fn text(words: Vec<Word>, frame: Direction, page: &Place) -> Text {
    let mut text = Text::default();
    for line in lines_of_each_direction(words, frame) {
        if !text.as_str().is_empty() {
            text.push_mark('\n');
        }
        line.write(' ', page, &mut text);
    }
    text
}

pub fn lines_of_each_direction(mut words: Vec<Word>, frame: Direction) -> Vec<Line> {
    let mut turned: Vec<Word> = words.extract_if(.., |word| word.direction != frame).collect();
    let mut all = lines(words);
    for direction in Direction::ALL {
        let own = turned.extract_if(.., |word| word.direction == direction);
        all.extend(lines(own.map(|word| Word { rect: direction.to_frame(word.shown), ..word }).collect()));
    }
    all
}

impl Line {
    pub fn new(mut words: Vec<Word>) -> Self {
        words.sort_by(|a, b| a.rect.x.start.total_cmp(&b.rect.x.start));
        words.dedup_by(|a, b| a.text == b.text && a.rect.intersection(b.rect).area() > 0.7 * a.rect.area());
        let x = words.iter().map(|word| word.rect.x).reduce(Span::union).unwrap_or_default();
        let weight = |word: &Word| word.size().powi(4) * word.text.chars().take(4).count() as f32;
        let y = words.iter().max_by(|a, b| weight(a).total_cmp(&weight(b))).map(|word| word.rect.y);
        Self { words, x, y: y.unwrap_or_default() }
    }

    pub fn rect(&self) -> Rect {
        Rect { x: self.x, y: self.y }
    }

    pub fn size(&self) -> f32 {
        self.y.length()
    }

    /// The runs of words between gaps of more than `ems`.
    pub fn phrases(&self, ems: f32) -> impl Iterator<Item = &[Word]> {
        self.words.chunk_by(move |left, right| gap_in_ems(left, right) <= ems)
    }

    /// Whether two rows of words on different baselines make one line, as scripts and their bases do.
    fn is_level_with(&self, other: &Self) -> bool {
        let smaller = self.size().min(other.size());
        let collides = |word: &Word| {
            let next = self.words.partition_point(|own| own.rect.x.end <= word.rect.x.start + smaller);
            self.words.get(next).is_some_and(|own| {
                own.rect.x.overlap(word.rect.x) > 1.5 * smaller && own.rect.y.overlap(word.rect.y) < 0.5 * smaller
            })
        };
        self.words.len() < MOST_WORDS && self.y.overlap(other.y) >= 0.48 * smaller && !other.words.iter().any(collides)
    }

    pub fn write(&self, wide_gap: char, page: &Place, out: &mut Text) {
        let mut rest = self.words.as_slice();
        while let [word, following @ ..] = rest {
            word.write(page, out);
            rest = following;
            let mut last = word;
            while let Some((mark, script)) = script(word, last, rest) {
                write_script(mark, script, page, out);
                rest = &rest[script.len()..];
                last = script.last().unwrap_or(last);
            }
            let Some(next) = rest.first() else { return };
            let would_join_script = !std::ptr::eq(last, word) && next.text.starts_with(char::is_alphanumeric);
            if gap_in_ems(last, next) > WIDE_GAP {
                out.push_mark(wide_gap);
            } else if is_space_between(last, next) || would_join_script {
                out.push_mark(' ');
            }
        }
    }
}

pub fn gap_in_ems(left: &Word, right: &Word) -> f32 {
    -left.rect.x.overlap(right.rect.x) / left.size().max(right.size())
}

pub fn is_space_between(left: &Word, right: &Word) -> bool {
    let gap = gap_in_ems(left, right);
    gap > if right.spaced { SPACE / 4.0 } else { 0.8 * SPACE } || gap < -0.6
}

/// The words at the start of `following` that are a script of `base`, and its mark.
fn script<'w>(base: &Word, last: &Word, following: &'w [Word]) -> Option<(char, &'w [Word])> {
    let first = following.first()?;
    let raised = (base.baseline() - first.baseline()) / base.size();
    let is_smaller = first.size() < 0.88 * base.size();
    let gap = gap_in_ems(last, first);
    let is_raised_digit = raised > 0.22 && gap < SPACE && first.text.chars().all(|c| c.is_ascii_digit() || c == '-');
    let mark = match raised {
        _ if gap > 0.45 || first.formula.is_some() || !takes_scripts(base) => return None,
        0.15.. if is_smaller || is_raised_digit => '^',
        ..-0.05 if is_smaller && gap < 0.3 => '_',
        _ => return None,
    };
    let goes_on = |[left, right]: &[Word; 2]| {
        (right.baseline() - first.baseline()).abs() < 0.15 * first.size()
            && right.size() < 1.15 * first.size()
            && gap_in_ems(left, right) < 0.7
    };
    Some((mark, &following[..=following.array_windows().take_while(|pair| goes_on(pair)).count()]))
}

/// Operators, bullets and opening brackets are often set larger or lower than what follows them.
fn takes_scripts(base: &Word) -> bool {
    base.text.ends_with(|last: char| last.is_alphanumeric() || ")]}|.,:;*%'\"”\u{fffd}".contains(last))
}

fn write_script(mark: char, words: &[Word], page: &Place, out: &mut Text) {
    let characters: String = words.iter().map(|word| word.text.as_str()).collect();
    let has_spaces = words.array_windows().any(|[left, right]| is_space_between(left, right));
    let unsigned = characters.trim_start_matches(['-', '−', '–']);
    let is_token = !has_spaces && unsigned.chars().all(|c| c.is_alphanumeric() || c == '.');
    let is_enclosed = characters.starts_with('(') && characters.find(')') == Some(characters.len() - 1);
    // These signs are raised by nature.
    let is_sign = characters.chars().all(|c| "®™©°*†‡′″'²³".contains(c));
    let needs_brackets = !(is_token || is_enclosed || is_sign);
    if !is_sign {
        out.push_mark(mark);
    }
    if needs_brackets {
        out.push_mark('(');
    }
    for (index, word) in words.iter().enumerate() {
        if index > 0 && is_space_between(&words[index - 1], word) {
            out.push_mark(' ');
        }
        word.write(page, out);
    }
    if needs_brackets {
        out.push_mark(')');
    }
}
