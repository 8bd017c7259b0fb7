//! The smallest pieces of text: a run of letters, a numeral, or one symbol.

use std::ops::Range;

use super::{Gap, Symbol};

#[derive(Debug, Clone)]
pub struct Atom {
    pub form: Form,
    pub range: Range<usize>,
    pub gap: Gap,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Letters,
    Digits,
    Symbol(Symbol),
}

pub fn split(text: &str, part: Range<usize>) -> Vec<Atom> {
    let mut atoms: Vec<Atom> = Vec::new();
    let (mut start, mut gap) = (part.start, Gap::Space);
    while let Some(rest) = text.get(start..part.end)
        && let Some(first) = rest.chars().next()
    {
        if first.is_whitespace() {
            gap = widen(gap, first);
            start += first.len_utf8();
            continue;
        }
        let is_glued = gap == Gap::None && atoms.last().is_some_and(|last| last.form != Form::Symbol(Symbol::Minus));
        let (form, length) = match numeral_length(rest) {
            length @ 1.. if first != '.' || !is_glued => (Form::Digits, length),
            _ if gap > Gap::None
                && rest.starts_with(['o', 'O', 'l', 'I'])
                && rest[1..].starts_with('.')
                && numeral_length(&rest[1..]) > 2 =>
            {
                (Form::Digits, 1 + numeral_length(&rest[1..]))
            }
            _ if is_letter(first) => (Form::Letters, word_length(rest)),
            _ => symbol(rest, first),
        };
        atoms.push(Atom { form, range: start..start + length, gap });
        (start, gap) = (start + length, Gap::None);
    }
    atoms
}

fn widen(gap: Gap, space: char) -> Gap {
    match space {
        '\n' if gap >= Gap::Line => Gap::Paragraph,
        '\n' => Gap::Line,
        '\t' => gap.max(Gap::Wide),
        _ => gap.max(Gap::Space),
    }
}

fn is_letter(character: char) -> bool {
    character.is_alphabetic() && !matches!(character, 'π' | 'Π' | 'п' | 'ꞏ')
}

/// The run of letters, short of an `x` that stands for times after a unit: `mWx2`.
fn word_length(text: &str) -> usize {
    let word = text.split(|character| !is_letter(character)).next().unwrap_or_default();
    match word.strip_suffix(['x', 'X']) {
        Some(unit) if unit.len() > 1 && crate::units::Unit::parse(unit).is_some() => unit.len(),
        _ => word.len(),
    }
}

/// The length of the digits, the points and commas between them, and an exponent such as `E-05`.
fn numeral_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let is_digit = |index: usize| bytes.get(index).is_some_and(u8::is_ascii_digit);
    let mut end = 0;
    while is_digit(end) || is_digit(end + 1) && (bytes[end] == b'.' || end > 0 && bytes[end] == b',') {
        end += 1;
    }
    let exponent = match bytes.get(end..) {
        Some([b'e' | b'E', b'-' | b'+', ..]) if end > 0 => (end + 2..).take_while(|index| is_digit(*index)).count(),
        _ => 0,
    };
    if (1..=3).contains(&exponent) { end + 2 + exponent } else { end }
}

fn symbol(text: &str, first: char) -> (Form, usize) {
    let digraphs = [
        ("+/-", Symbol::PlusMinus),
        ("+-", Symbol::PlusMinus),
        ("<=", Symbol::Below),
        ("<<", Symbol::Below),
        (">=", Symbol::Above),
        ("=>", Symbol::Equals),
        (":=", Symbol::Equals),
        ("->", Symbol::Equals),
        ("**", Symbol::Caret),
    ];
    if let Some((digraph, symbol)) = digraphs.into_iter().find(|(digraph, _)| text.starts_with(digraph)) {
        return (Form::Symbol(symbol), digraph.len());
    }
    let symbol = match first {
        '+' => Symbol::Plus,
        '-' | '–' | '—' => Symbol::Minus,
        '±' => Symbol::PlusMinus,
        '×' | '*' | '·' | '∙' | '⋅' | 'ꞏ' | '•' | '∗' | '・' | '╳' => Symbol::Times,
        '/' | '÷' | '∕' | '⁄' => Symbol::Over,
        '^' => Symbol::Caret,
        '√' => Symbol::Root,
        'π' | 'Π' | 'п' | '∏' => Symbol::Pi,
        '½' => Symbol::Half,
        '(' | '[' | '{' | '【' => Symbol::Open,
        ')' | ']' | '}' | '】' => Symbol::Close,
        '=' | '≈' | '≒' | '≅' | '→' | '⇒' => Symbol::Equals,
        '<' | '≤' | '≦' | '⩽' | '≪' => Symbol::Below,
        '>' | '≥' | '≧' | '⩾' => Symbol::Above,
        '~' | '∼' | '〜' => Symbol::Tilde,
        ':' => Symbol::Colon,
        ',' | '、' => Symbol::Comma,
        ';' => Symbol::Semicolon,
        '.' | '。' => Symbol::Stop,
        '_' => Symbol::Underscore,
        '\u{fffd}' | '\u{e000}'..='\u{f8ff}' => Symbol::Lost,
        _ => Symbol::Other,
    };
    (Form::Symbol(symbol), first.len_utf8())
}
