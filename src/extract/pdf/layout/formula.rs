//! Fractions, roots and tall brackets to words that read on one line.

use super::line;
use super::rulings::{REACH, Ruling, Rulings, within};
use super::sheet::Sheet;
use super::word::{DESCENT, Word};
use crate::document::Text;
use crate::extract::pdf::geometry::{Rect, Span, median};

const MOST_BARS: usize = 300;
/// How far a fraction bar stands above the baseline, in ems.
const AXIS: f32 = 0.28;

/// Inner formulas have shorter bars, so they are words by the time the outer ones are looked at.
pub fn gather(sheet: &mut Sheet, rulings: &Rulings) {
    join_bracket_pieces(&mut sheet.words);
    shrink_tall_brackets(&mut sheet.words);
    let is_free = |bar: &&Ruling| {
        let meets = |post: &Ruling| post.span.grown(REACH / 2.0).contains(bar.at);
        !within(&rulings.vertical, Span { start: bar.span.start + 1.0, end: bar.span.end + REACH / 2.0 })
            .iter()
            .any(meets)
    };
    let mut bars: Vec<Ruling> = rulings.horizontal.iter().filter(is_free).take(MOST_BARS).copied().collect();
    // The bar of a root can be a little shorter than that of the fraction under it.
    let covers_bar = |bar: &Ruling| {
        within(&rulings.horizontal, Span::new(bar.at + 1.0, bar.at + 30.0))
            .iter()
            .any(|under| bar.span.grown(2.0).covers(under.span))
    };
    let order = |bar: &Ruling| bar.span.length() + if covers_bar(bar) { 4.0 } else { 0.0 };
    bars.sort_by_cached_key(|bar| (100.0 * order(bar)) as u32);
    for bar in bars {
        if let Some(formula) = fraction(sheet, bar).or_else(|| root(sheet, bar)) {
            sheet.words.push(formula);
        }
    }
}

/// The radical sign that leads to a bar: its box, and its word unless it is drawn.
fn sign(sheet: &Sheet, bar: Ruling) -> Option<(Rect, Option<usize>)> {
    let is_sign = |word: &Word| {
        let is_near = (word.rect.x.end - bar.span.start).abs() < 0.3 * word.size();
        is_near && matches!(word.text.as_str(), "√" | "\u{fffd}") && word.rect.y.grown(word.size()).contains(bar.at)
    };
    let leads_to_bar =
        |stroke: &&Rect| (stroke.x.end - bar.span.start).abs() < 2.0 && (stroke.y.start - bar.at).abs() < 2.0;
    let typed = sheet.words.iter().position(is_sign).map(|index| (sheet.words[index].rect, Some(index)));
    typed.or_else(|| sheet.upstrokes.iter().find(leads_to_bar).map(|&stroke| (stroke, None)))
}

fn root(sheet: &mut Sheet, bar: Ruling) -> Option<Word> {
    let (sign, typed) = sign(sheet, bar)?;
    let under = Side::Below.words(sheet, bar);
    let body =
        sheet.words[*under.iter().max_by(|&&a, &&b| sheet.words[a].size().total_cmp(&sheet.words[b].size()))?].rect.y;

    let mut radicand = take(&mut sheet.words, under.into_iter().chain(typed));
    radicand.retain(|word| word.rect != sign);
    sheet.words.extend(radicand.iter_mut().filter_map(|word| word.split_off(bar.span.end, sheet.frame)));
    let rect = Rect { x: sign.x.union(bar.span), y: body };
    Some(formula(sheet, rect, [("√(", radicand)]))
}

/// An underlined word above another looks much the same, but has no operator level with its bar.
fn fraction(sheet: &mut Sheet, bar: Ruling) -> Option<Word> {
    let [above, below] = [Side::Above, Side::Below].map(|side| side.words(sheet, bar));
    let width = |indices: &[usize]| indices.iter().map(|&index| sheet.words[index].rect.x).reduce(Span::union);
    let (top, bottom) = (width(&above)?, width(&below)?);
    let size = above.iter().chain(&below).map(|&index| sheet.words[index].size()).fold(0.0, f32::max);
    let is_centred =
        |part: Span| (part.middle() - bar.span.middle()).abs() < 0.5 * size && bar.span.grown(0.3 * size).covers(part);
    if !is_centred(top) || !is_centred(bottom) || bar.span.length() - top.length().max(bottom.length()) > 1.5 * size {
        return None;
    }
    let is_operator_beside = |word: &&Word| {
        let facing =
            if word.rect.x.start < bar.span.start { word.text.chars().last() } else { word.text.chars().next() };
        let gap = -word.rect.x.overlap(bar.span) / word.size();
        (word.baseline() - AXIS * word.size() - bar.at).abs() < 0.25 * word.size()
            && (-0.2..1.5).contains(&gap)
            && (gap < 0.5 || facing.is_some_and(|c| "=≈<>≤≥+-−×x*·∙⋅([)]:".contains(c)))
    };
    let neighbour = sheet.words.iter().find(is_operator_beside).map(|word| word.rect.y);
    let is_rooted = || {
        sheet.words.iter().any(|word| word.text == "√" && word.rect.x.overlap(bar.span).abs() < 0.5 * size)
            || sheet
                .upstrokes
                .iter()
                .any(|stroke| stroke.y.contains(bar.at) && stroke.x.overlap(bar.span).abs() < 0.5 * size)
    };

    let y = neighbour.or_else(|| is_rooted().then_some(em_on_axis(bar.at, size)))?;

    let mut numerator = take(&mut sheet.words, above.into_iter().chain(below));
    let denominator = numerator.extract_if(.., |word| word.rect.y.middle() > bar.at).collect();
    Some(formula(sheet, Rect { x: bar.span, y }, [("(", numerator), ("/(", denominator)]))
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Above,
    Below,
}

impl Side {
    /// The words on this side of a bar that touch it, and their scripts.
    fn words(self, sheet: &Sheet, bar: Ruling) -> Vec<usize> {
        let is_on_side = |word: &Word| {
            word.direction == sheet.frame
                && word.text != "√"
                && word.rect.x.overlap(bar.span) > 0.3 * word.rect.x.length().min(word.size())
                && (word.rect.y.middle() < bar.at) == (self == Self::Above)
                && (word.rect.y.middle() - bar.at).abs() < 4.0 * word.size()
        };
        let near = || sheet.words.iter().enumerate().filter(|(_, word)| is_on_side(word));
        let heights = near().map(|(_, word)| (sheet.frame.to_frame(word.shown).y, word.size()));
        let touching = heights.filter(|(y, size)| y.grown(0.6 * size).contains(bar.at)).map(|(y, _)| y);
        let Some(band) = touching.reduce(Span::union) else { return Vec::new() };
        near().filter(|(_, word)| band.grown(1.0).contains(word.rect.y.middle())).map(|(index, _)| index).collect()
    }
}

fn take(words: &mut Vec<Word>, indices: impl Iterator<Item = usize>) -> Vec<Word> {
    let mut indices: Vec<usize> = indices.collect();
    indices.sort_unstable();
    indices.dedup();
    indices.into_iter().rev().map(|index| words.swap_remove(index)).collect()
}

/// One word out of `parts`, each an opening and the words to put between that and a closing bracket.
fn formula<const N: usize>(sheet: &Sheet, rect: Rect, parts: [(&str, Vec<Word>); N]) -> Word {
    let mut word = Word::new("", rect, sheet.frame);
    let mut text = Text::default();
    for (opening, words) in parts {
        word.shown = words.iter().map(|part| part.shown).fold(word.shown, Rect::union);
        opening.chars().for_each(|mark| text.push_mark(mark));
        line::Line::new(words).write(' ', &sheet.place, &mut text);
        text.push_mark(')');
    }
    Word { text: text.as_str().into(), formula: Some(Box::new(text)), ..word }
}

/// A bracket built of a top, a bottom and extensions becomes a plain one at half its height.
fn join_bracket_pieces(words: &mut Vec<Word>) {
    const KINDS: [(&str, &str, &str); 6] =
        [("⎛", "⎝", "("), ("⎞", "⎠", ")"), ("⎡", "⎣", "["), ("⎤", "⎦", "]"), ("⎧", "⎩", "{"), ("⎫", "⎭", "}")];
    let pieces: Vec<Word> = words.extract_if(.., |word| word.text.starts_with(|c| ('⎛'..='⎭').contains(&c))).collect();
    let bracket = |top: &Word| {
        let (_, foot, whole) = KINDS.iter().find(|kind| kind.0 == top.text)?;
        let is_foot = |piece: &&Word| {
            piece.text == *foot && piece.rect.x.overlap(top.rect.x) > 0.0 && piece.baseline() > top.baseline()
        };
        let drop = pieces.iter().filter(is_foot).map(|foot| foot.baseline() - top.baseline()).min_by(f32::total_cmp)?;
        let y = Span::new(top.rect.y.start + drop / 2.0, top.rect.y.end + drop / 2.0);
        Some(Word { text: (*whole).into(), rect: Rect { y, ..top.rect }, ..top.clone() })
    };
    words.extend(pieces.iter().take(MOST_BARS).filter_map(bracket));
}

/// A stretched bracket would otherwise set the size of its line, and make scripts of the words beside it.
fn shrink_tall_brackets(words: &mut [Word]) {
    let usual = median(words.iter().map(Word::size));
    let is_bracket = |word: &Word| word.text.chars().all(|c| "()[]{}".contains(c));
    for bracket in words.iter_mut().filter(|word| word.size() > 1.3 * usual && is_bracket(word)) {
        bracket.rect.y = em_on_axis(bracket.baseline() - AXIS * bracket.size(), usual);
    }
}

/// The height of a word whose fraction bar would be at `axis`.
fn em_on_axis(axis: f32, size: f32) -> Span {
    let bottom = axis + (AXIS + DESCENT) * size;
    Span::new(bottom - size, bottom)
}
