//! A table that was copied out as one line: all its headings, then all its figures.

use crate::read::label::NAMES;
use crate::read::lex::{Gap, Symbol, Token, Tokens};
use crate::rules::Cue;

/// So many bare numbers in a run, after so many units, are a table's first row.
const LEAST_RUN: usize = 3;
const LEAST_UNITS: usize = 2;

/// Puts each cell of such a table on a line of its own, which is a layout that can be read.
pub fn unflatten(text: &str, all: &mut [Token]) {
    for line in all.chunk_by_mut(|_, next| next.gap < Gap::Line) {
        let tokens = Tokens { text, all: line };
        let breaks = first_figure(tokens).map(|first| breaks(tokens, first)).unwrap_or_default();
        breaks.into_iter().for_each(|index| line[index].gap = Gap::Line);
    }
}

fn first_figure(line: Tokens<'_>) -> Option<usize> {
    let is_run = |run: &[Token]| run.iter().all(|token| token.number().is_some() && token.gap == Gap::Space);
    let run = line.all.windows(LEAST_RUN).position(is_run)?;
    let headings = (0..run).rfind(|index| line.free_unit(*index).is_some())?;
    let units = (0..run).filter(|index| line.free_unit(*index).is_some()).count();
    let is_prose = line.all.iter().any(|token| token.is(Symbol::Equals) && token.gap == Gap::Space);
    let is_figure = |index: &usize| {
        line.all[*index].number().is_some() && line.all.get(index + 1).is_some_and(|it| it.unit().is_none())
    };
    (headings..=run).find(is_figure).filter(|_| units >= LEAST_UNITS && !is_prose)
}

fn breaks(line: Tokens<'_>, first: usize) -> Vec<usize> {
    let ends_heading = |token: &Token| token.is(Symbol::Close) || token.cues().meets(NAMES | Cue::Exemption);
    let body = line.all[..first].iter().rposition(ends_heading).map_or(first, |last| last + 1);
    let starts_cell = |index: &usize| {
        let (last, token) = (&line.all[index - 1], &line.all[*index]);
        let is_verdict = last.cues().any(&[Cue::Pass, Cue::Fail, Cue::Yes, Cue::No]);
        let is_figure =
            token.number().is_some() && !last.cues().any(&[Cue::Band, Cue::Channel]) && !last.is(Symbol::PlusMinus);
        token.gap > Gap::None
            && (is_figure
                || is_verdict
                || last.number().is_some() && token.unit().is_none() && !token.is(Symbol::PlusMinus))
    };
    std::iter::once(body).chain((body + 1..line.all.len()).filter(starts_cell)).collect()
}
