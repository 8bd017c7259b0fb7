//! Two lists of keys and values that stand side by side, so that each line has a key twice.

use crate::read::label::NOUNS;
use crate::read::lex::{Gap, Token, Tokens};

/// Fewer lines may repeat their first words by chance.
const LEAST_LINES: usize = 3;

/// The tokens with each such left list put before the right one.
pub fn unwoven(tokens: Tokens<'_>) -> Vec<Token> {
    let lines: Vec<_> = tokens
        .all
        .chunk_by(|_, next| next.gap < Gap::Line)
        .map(|all| (all, second_key(Tokens { all, ..tokens })))
        .collect();
    let mut unwoven = Vec::with_capacity(tokens.all.len());
    for run in lines.chunk_by(|(_, one), (_, next)| one.is_some() == next.is_some()) {
        let halves = || {
            run.iter().map(|(line, key)| line.split_at(key.filter(|_| run.len() >= LEAST_LINES).unwrap_or(line.len())))
        };
        unwoven.extend(halves().flat_map(|(left, _)| left).cloned());
        for (first, rest) in halves().filter_map(|(_, right)| right.split_first()) {
            unwoven.push(Token { gap: Gap::Line, ..first.clone() });
            unwoven.extend_from_slice(rest);
        }
    }
    unwoven
}

/// Where the words before a line's first number come again.
fn second_key(line: Tokens<'_>) -> Option<usize> {
    let length = line
        .all
        .iter()
        .position(|token| token.number().is_some())
        .filter(|length| line.part(0..*length).cues().meets(NOUNS))?;
    let repeats_key = |start: &usize| (0..length).all(|index| line.spelling(index) == line.spelling(start + index));
    (length + 1..line.all.len()).find(repeats_key)
}
