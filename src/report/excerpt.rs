//! The line that holds a finding's figure, cut to size, with the figure and its inputs marked.

use std::ops::Range;

use super::printable::printable_char;
use crate::outcome::{Finding, Location, Snippet};

/// Printable text, and the bytes of it to mark.
#[derive(Debug)]
pub struct Excerpt<'a> {
    pub text: String,
    pub figure: Range<usize>,
    /// The related locations that stand in the text.
    pub inputs: Vec<Range<usize>>,
    /// Those that do not.
    pub elsewhere: Vec<&'a Location>,
}

impl<'a> Excerpt<'a> {
    /// At most `width` characters around the figure, unless the figure itself is longer.
    pub fn of(finding: &'a Finding, width: usize) -> Self {
        Self::around(&finding.location, &finding.related, width)
    }

    pub fn around(location: &Location, related: impl IntoIterator<Item = &'a Location>, width: usize) -> Self {
        let related = Vec::from_iter(related);
        let bare = Snippet { text: location.text.clone(), span: 0..location.text.len() };
        let snippet = location.snippet.as_ref().unwrap_or(&bare);
        let line: Vec<char> = snippet.text.chars().map(printable_char).collect();
        let figure = characters_of(snippet);

        let beside: Vec<_> = related.iter().map(|related| characters_beside(related, location)).collect();
        let all_marks = beside.iter().flatten().fold(figure.clone(), |a, b| a.start.min(b.start)..a.end.max(b.end));
        let window = window(if all_marks.len() <= width { &all_marks } else { &figure }, width, line.len());

        let before = if window.start > 0 { "…" } else { "" };
        let after = if window.end < line.len() { "…" } else { "" };
        let byte = |index: usize| before.len() + line[window.start..index].iter().map(|c| c.len_utf8()).sum::<usize>();
        let mut excerpt = Self {
            text: format!("{before}{}{after}", String::from_iter(&line[window.clone()])),
            figure: byte(figure.start)..byte(figure.end),
            inputs: Vec::new(),
            elsewhere: Vec::new(),
        };
        for (related, span) in related.into_iter().zip(beside) {
            match span.filter(|span| window.start <= span.start && span.end <= window.end) {
                Some(span) if span == figure => {}
                Some(span) => excerpt.inputs.push(byte(span.start)..byte(span.end)),
                None => excerpt.elsewhere.push(related),
            }
        }
        excerpt
    }
}

/// A snippet's span in characters. It lies within the text, whatever the span says.
fn characters_of(snippet: &Snippet) -> Range<usize> {
    let index = |byte: usize| snippet.text.char_indices().take_while(|(start, _)| *start < byte).count();
    index(snippet.span.start)..index(snippet.span.end.max(snippet.span.start))
}

/// The characters that `related` covers, if it stands in the same snippet as `primary`.
fn characters_beside(related: &Location, primary: &Location) -> Option<Range<usize>> {
    related.snippet.as_ref().filter(|_| related.shares_row_with(primary)).map(characters_of)
}

impl Location {
    pub(super) fn shares_row_with(&self, other: &Self) -> bool {
        let snippets = self.snippet.as_ref().zip(other.snippet.as_ref());
        (&self.file, self.place.page) == (&other.file, other.place.page)
            && snippets.is_some_and(|(own, other)| own.text == other.text)
    }
}

/// `width` of a line's `length` characters, with `focus` as near the middle as the ends allow.
fn window(focus: &Range<usize>, width: usize, length: usize) -> Range<usize> {
    let width = width.max(focus.len()).min(length);
    let start = focus.start.saturating_sub((width - focus.len()) / 2).min(length - width);
    start..start + width
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::examples::{finding, located};

    fn in_line(line: &str, figure: &str, input: &str) -> Finding {
        Finding { location: located(line, figure), related: vec![located(line, input)], ..finding() }
    }

    #[test]
    fn a_long_line_is_cut_round_the_figure() {
        let finding = in_line(&format!("25.12 {0} 0.117 {0}", "π".repeat(200)), "0.117", "25.12");
        let excerpt = Excerpt::of(&finding, 11);
        assert_eq!(excerpt.text, "…ππ 0.117 ππ…");
        assert_eq!(&excerpt.text[excerpt.figure], "0.117");
        assert_eq!((excerpt.inputs.len(), excerpt.elsewhere.len()), (0, 1));
    }

    #[test]
    fn the_cut_keeps_the_inputs_when_they_fit() {
        let finding = in_line("a long preamble, then 25.12 mW gives 0.117 and more words", "0.117", "25.12");
        let excerpt = Excerpt::of(&finding, 20);
        assert_eq!(excerpt.text, "…25.12 mW gives 0.117…");
        assert_eq!(&excerpt.text[excerpt.inputs[0].clone()], "25.12");
    }

    #[test]
    fn any_span_gives_a_slice_of_the_excerpt() {
        for (start, end, width) in (0..12).flat_map(|a| (0..12).flat_map(move |b| (0..7).map(move |c| (a, b, c)))) {
            let mut finding = finding();
            finding.location.snippet = Some(Snippet { text: "√\u{1b}2≤3".to_owned(), span: start..end });
            let excerpt = Excerpt::of(&finding, width);
            assert!(excerpt.text.get(excerpt.figure).is_some(), "{start}..{end} in {width}");
        }
    }
}
