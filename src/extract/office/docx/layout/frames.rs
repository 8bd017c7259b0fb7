//! Pages on which each piece of text has a frame or a text box of its own, in any order.

use std::collections::HashSet;

use super::typescript::{Piece, Typescript};
use super::{Frame, Paragraph, tabs};
use crate::extract::script;

/// These four are over the font's size: from one line to the next; the most by which the tops of one line's pieces
/// differ; the least step that leaves a blank line; and the greatest size of a script.
const LINE_PITCH: f32 = 1.15;
const SAME_LINE: f32 = 0.4;
const BLANK_LINE: f32 = 2.0;
const SCRIPT_SIZE: f32 = 0.8;

/// How far a line's true width may be from its estimate.
const WIDTH_ERROR: f32 = 1.5;

/// The least leap upwards, in points, with which a new page may begin.
const PAGE_LEAP: f32 = 100.0;

/// The width and height, in points, of the patches by which text is seen to lie on other text.
const PATCH: (f32, f32) = (20.0, 10.0);

/// A piece, and the top of its line.
type Placed<'a> = (f32, Piece<'a>);

/// A typescript for each page.
pub fn set(run: &[Paragraph]) -> impl Iterator<Item = Typescript<'_>> {
    pages(run.chunk_by(|a, b| a.frame == b.frame).flat_map(pieces_of_frame).collect()).into_iter().map(set_page)
}

/// LibreOffice anchors the boxes of all pages in one paragraph. A page is taken to begin where the text leaps upwards
/// and then runs over what is there already, which the next column of a table does not.
fn pages(placed: Vec<Placed<'_>>) -> Vec<Vec<Placed<'_>>> {
    let patch = |(y, piece): &Placed<'_>| (((piece.left + piece.right) / 2.0 / PATCH.0) as i32, (y / PATCH.1) as i32);
    let lengths: Vec<_> = placed.chunk_by(|a, b| a.0 - b.0 < PAGE_LEAP).map(<[_]>::len).collect();
    let (mut placed, mut pages, mut inked) = (placed.into_iter(), vec![Vec::new()], HashSet::new());
    for length in lengths {
        let stretch: Vec<_> = placed.by_ref().take(length).collect();
        if stretch.iter().filter(|piece| inked.contains(&patch(piece))).count() > length / 20 + 1 {
            inked.clear();
            pages.push(Vec::new());
        }
        for (y, piece) in &stretch {
            let across = (piece.left / PATCH.0) as i32..=(piece.right / PATCH.0) as i32;
            inked.extend(across.take(100).map(|x| (x, (y / PATCH.1) as i32)));
        }
        if let Some(page) = pages.last_mut() {
            page.extend(stretch);
        }
    }
    pages
}

fn set_page(mut placed: Vec<Placed<'_>>) -> Typescript<'_> {
    let mut sizes: Vec<_> = placed.iter().map(|(_, piece)| piece.paragraph.size).collect();
    sizes.sort_by(f32::total_cmp);
    let size = sizes.get(sizes.len() / 2).copied().unwrap_or(1.0);
    placed.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut typescript = Typescript::default();
    let mut placed = placed.into_iter().peekable();
    while let Some(first) = placed.next() {
        let (top, mut line) = (first.0, vec![first]);
        line.extend(std::iter::from_fn(|| placed.next_if(|(y, _)| y - top < SAME_LINE * size)));
        line.sort_by(|a, b| a.1.left.total_cmp(&b.1.left));
        typescript.add_pieces(&with_scripts(line), size);
        if placed.peek().is_some_and(|(y, _)| y - top > BLANK_LINE * size) {
            typescript.add_pieces(&[], size);
        }
    }
    typescript
}

/// The lines of the paragraphs that share a frame, each below the last.
fn pieces_of_frame(paragraphs: &[Paragraph]) -> Vec<Placed<'_>> {
    let Some(frame) = paragraphs.first().and_then(|first| first.frame) else { return Vec::new() };
    let (mut placed, mut y) = (Vec::new(), frame.y);
    for paragraph in paragraphs {
        for line in paragraph.lines().iter().flat_map(|line| wrapped(line, paragraph, frame)) {
            let mut pieces = tabs::at_stops(&line, paragraph);
            if let ([only], Some(room)) = (&mut pieces[..], frame.width) {
                let estimate = only.right - only.left;
                // A box that is about as wide as its text was cut to fit it.
                let width = if room < estimate * WIDTH_ERROR { room } else { estimate };
                only.left += (room - width) * paragraph.align.share();
                only.right = only.left + width;
            }
            placed.extend(
                pieces.into_iter().map(|it| (y, Piece { left: it.left + frame.x, right: it.right + frame.x, ..it })),
            );
            y += paragraph.size * LINE_PITCH;
        }
    }
    placed
}

/// Breaks a line that is clearly too long for its frame.
fn wrapped(line: &str, paragraph: &Paragraph, frame: Frame) -> Vec<String> {
    let Some(room) = frame.width.filter(|room| paragraph.width_of(line) > room * WIDTH_ERROR) else {
        return vec![line.into()];
    };
    let mut lines: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        match lines.last_mut().filter(|last| paragraph.width_of(last) + paragraph.width_of(word) < room) {
            Some(last) => last.extend([" ", word]),
            None => lines.push(word.into()),
        }
    }
    lines
}

/// Joins a small piece to the one that it touches: the 2 of cm² has a frame of its own too.
fn with_scripts(line: Vec<Placed<'_>>) -> Vec<Piece<'_>> {
    let mut joined: Vec<Placed<'_>> = Vec::new();
    for (y, piece) in line {
        let is_base = |(_, base): &&mut Placed<'_>| {
            piece.paragraph.size <= base.paragraph.size * SCRIPT_SIZE
                && piece.left - base.right < piece.paragraph.size / 2.0
        };
        match joined.last_mut().filter(is_base) {
            Some((top, base)) => {
                let is_raised = y + piece.paragraph.size < *top + base.paragraph.size;
                base.text += &script::spell(if is_raised { '^' } else { '_' }, &piece.text);
                base.right = piece.right;
            }
            None => joined.push((y, piece)),
        }
    }
    joined.into_iter().map(|(_, piece)| piece).collect()
}
