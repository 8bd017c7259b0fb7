//! A fraction that is set over three lines:
//!
//! ```text
//!  3.98 mW
//! --------- × √2.48 = 1.25
//!   5 mm
//! ```

use std::ops::Range;

use crate::read::lex::{Gap, Kind, Symbol, Token};

/// The tokens with each such fraction on one line.
pub fn unstacked(tokens: &[Token]) -> Vec<Token> {
    let lines: Vec<&[Token]> = tokens.chunk_by(|_, next| next.gap < Gap::Line).collect();
    let (mut unstacked, mut rest) = (Vec::with_capacity(tokens.len()), &lines[..]);
    while let [line, later @ ..] = rest {
        if let [middle, below, after @ ..] = later
            && is_operand(line)
            && is_operand(below)
            && let Some(bar) = bar(middle)
        {
            let sign = |symbol, at: usize| Token { kind: Kind::Symbol(symbol), range: at..at, gap: Gap::Space };
            let (start, end) = (line[0].range.start, middle[bar.start].range.start);
            let inline = |line: &[Token]| {
                line.iter().map(|token| Token { gap: token.gap.min(Gap::Space), ..token.clone() }).collect::<Vec<_>>()
            };
            let opening =
                Token { gap: if bar.start == 0 { line[0].gap } else { Gap::Space }, ..sign(Symbol::Open, start) };
            unstacked.extend_from_slice(&middle[..bar.start]);
            unstacked.extend(
                [
                    vec![opening],
                    inline(line),
                    [Symbol::Close, Symbol::Over, Symbol::Open].map(|it| sign(it, end)).to_vec(),
                ]
                .concat(),
            );
            unstacked.extend([inline(below), vec![sign(Symbol::Close, end)], inline(&middle[bar.end..])].concat());
            rest = after;
        } else {
            unstacked.extend_from_slice(line);
            rest = later;
        }
    }
    unstacked
}

/// A line of nothing but numbers, units and signs of multiplication.
fn is_operand(line: &[Token]) -> bool {
    let is_part = |token: &Token| !token.is_word() && !token.is(Symbol::Equals) && !token.is(Symbol::Minus);
    let are_parted =
        line.array_windows().any(|[one, next]| one.ends_operand() && next.number().is_some() && !one.is(Symbol::Pi));
    line.iter().any(|token| token.number().is_some()) && line.iter().all(is_part) && !are_parted
}

/// The dashes of the bar. One that was drawn has left none, and the line starts with the next factor.
fn bar(line: &[Token]) -> Option<Range<usize>> {
    let is_dash = |token: &Token| token.is(Symbol::Minus) || token.is(Symbol::Underscore);
    let has_result = line.iter().any(|token| token.is(Symbol::Equals));
    match line.windows(3).position(|three| three.iter().all(is_dash)) {
        Some(start) => Some(start..start + line[start..].iter().take_while(|token| is_dash(token)).count()),
        None => (line[0].is(Symbol::Times) && has_result).then_some(0..0),
    }
}
