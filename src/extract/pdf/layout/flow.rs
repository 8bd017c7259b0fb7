//! The order in which lines are read: column by column, and a label before the value that it is centred on.

use super::line::Line;
use crate::extract::pdf::geometry::Span;

/// Two columns need this many full lines of prose each.
const FEWEST_LINES: usize = 5;

/// Cuts a page into stretches that each read from top to bottom.
pub fn stretches(lines: Vec<Line>) -> Vec<Vec<Line>> {
    let width = lines.iter().map(|line| line.x).reduce(Span::union).unwrap_or_default();
    let gutter = Span::new(width.middle(), width.middle()).grown(2.0);
    let crosses = |line: &Line| line.words.iter().any(|word| word.rect.x.grown(2.0).overlap(gutter) > 0.0);
    let mut stretches = vec![Vec::new()];
    let mut lines = lines.into_iter().peekable();
    while lines.peek().is_some() {
        let open: Vec<Line> = std::iter::from_fn(|| lines.next_if(|line| !crosses(line))).collect();
        if is_two_columns(&open, width) {
            stretches.extend(halves(open, gutter.start));
            stretches.push(Vec::new());
        } else if let Some(stretch) = stretches.last_mut() {
            stretch.extend(open.into_iter().chain(lines.next()));
        }
    }
    stretches
}

fn is_two_columns(lines: &[Line], width: Span) -> bool {
    let is_full = |words: &&[_]| words.len() >= 5;
    let phrases = lines.iter().flat_map(|line| line.phrases(0.9)).filter(is_full);
    let spans = phrases.map(|words| words[0].rect.x.union(words[words.len() - 1].rect.x));
    let (left, right): (Vec<Span>, Vec<Span>) =
        spans.filter(|span| span.length() > 0.38 * width.length()).partition(|span| span.end < width.middle());
    left.len().min(right.len()) >= FEWEST_LINES
}

fn halves(lines: Vec<Line>, gutter: f32) -> [Vec<Line>; 2] {
    let (left, right) = lines.into_iter().flat_map(|line| line.words).partition(|word| word.rect.x.end < gutter);
    [left, right].map(super::line::lines)
}

/// A label set at half the height of a value of several lines goes to the start of the first.
pub fn raise_centred_labels(lines: &mut Vec<Line>) {
    let mut index = 1;
    while let Some([above, label, below]) = lines.get(index - 1..index + 2) {
        let is_beside =
            |value: &Line| value.x.start > label.x.end + 0.3 * label.size() && value.y.overlap(label.y) > 0.0;
        if is_beside(above) && is_beside(below) {
            let label = lines.remove(index);
            let value = &mut lines[index - 1];
            value.x = value.x.union(label.x);
            value.words.splice(..0, label.words);
        }
        index += 1;
    }
}
