//! Removes the inline marks of Markdown: emphasis, escapes, links, tags and entities.
//!
//! A Markdown parser would take the stars of `30*P*G` for emphasis, so the rules here are stricter than CommonMark's.

use super::inline::{Glyph, starts_with, string};

/// How far the end of a link, tag or entity is looked for. The bound keeps a line of openings linear.
const REACH: usize = 300;

const STYLE_TAGS: [&str; 12] =
    ["b", "i", "u", "em", "strong", "span", "font", "mark", "code", "center", "div", "small"];

const ENTITIES: [(&str, char); 16] = [
    ("nbsp", ' '),
    ("amp", '&'),
    ("lt", '<'),
    ("gt", '>'),
    ("quot", '"'),
    ("le", '≤'),
    ("ge", '≥'),
    ("plusmn", '±'),
    ("times", '×'),
    ("middot", '·'),
    ("minus", '-'),
    ("micro", 'µ'),
    ("pi", 'π'),
    ("radic", '√'),
    ("sup2", '²'),
    ("sect", '§'),
];

/// Scripts come out as LaTeX's `^{..}` and `_{..}`.
pub fn strip(glyphs: &[Glyph]) -> Vec<Glyph> {
    let glyphs = without_emphasis(glyphs);
    let mut out = Vec::with_capacity(glyphs.len());
    let mut rest = glyphs.as_slice();
    while let Some(&first) = rest.first() {
        let near = &rest[..rest.len().min(REACH)];
        let taken = match first.character {
            '\\' => escape(near, &mut out),
            '<' => tag(near, &mut out),
            '&' => entity(near, &mut out),
            '[' | '!' => link(near, &mut out),
            _ => None,
        };
        if taken.is_none() {
            out.push(first);
        }
        rest = &rest[taken.unwrap_or(1)..];
    }
    out
}

fn position(glyphs: &[Glyph], character: char) -> Option<usize> {
    glyphs.iter().position(|glyph| glyph.character == character)
}

/// Brackets, braces, `\!` and `\$` are left to the LaTeX pass, where they have a meaning too.
fn escape(glyphs: &[Glyph], out: &mut Vec<Glyph>) -> Option<usize> {
    let escaped = glyphs.get(1).filter(|glyph| "*_#|.+-<>=~^`%&'\"".contains(glyph.character))?;
    out.push(*escaped);
    Some(2)
}

fn tag(glyphs: &[Glyph], out: &mut Vec<Glyph>) -> Option<usize> {
    let end = position(glyphs, '>')?;
    let inside = string(&glyphs[1..end]).to_ascii_lowercase();
    let replacement = match inside.trim_end_matches('/').split(' ').next()? {
        "sup" => "^{",
        "sub" => "_{",
        "/sup" | "/sub" => "}",
        "br" | "p" | "/p" => "\n",
        "!--" => "",
        name if STYLE_TAGS.contains(&name.trim_start_matches('/')) => "",
        _ => return None,
    };
    out.extend(glyphs[0].spell(replacement));
    Some(end + 1)
}

fn entity(glyphs: &[Glyph], out: &mut Vec<Glyph>) -> Option<usize> {
    let end = position(glyphs, ';')?;
    let name = string(&glyphs[1..end]);
    let character = match (name.strip_prefix("#x"), name.strip_prefix('#')) {
        (Some(hex), _) => char::from_u32(u32::from_str_radix(hex, 16).ok()?)?,
        (_, Some(decimal)) => char::from_u32(decimal.parse().ok()?)?,
        _ => ENTITIES.iter().find(|(known, _)| *known == name)?.1,
    };
    out.push(Glyph { character, ..glyphs[0] });
    Some(end + 1)
}

/// `[a](b)` may be a product, so only a link to a web address or an anchor counts.
fn link(glyphs: &[Glyph], out: &mut Vec<Glyph>) -> Option<usize> {
    let is_image = starts_with(glyphs, "![");
    let label_end = position(glyphs, ']')?;
    let target = &glyphs[label_end..];
    let is_link = starts_with(glyphs, "[") && ["](http", "](#", "](mailto:"].iter().any(|s| starts_with(target, s));
    if !(is_link || is_image && starts_with(target, "](")) {
        return None;
    }
    let end = label_end + position(target, ')')?;
    if is_link {
        out.extend(&glyphs[1..label_end]);
    }
    Some(end + 1)
}

fn without_emphasis(glyphs: &[Glyph]) -> Vec<Glyph> {
    let runs: Vec<_> = glyphs.chunk_by(|a, b| a.character == b.character).collect();
    let character = |index: Option<usize>| Some(runs.get(index?)?[0].character);
    let mut dropped = vec![false; runs.len()];
    // The run that is open, for each mark and for each length of it up to three.
    let mut open = [[None; 3]; 3];
    for (index, run) in runs.iter().enumerate() {
        let mark = "*_`".find(run[0].character);
        let Some(slot) = mark.and_then(|mark| open[mark].get_mut(run.len() - 1)) else { continue };
        let (before, after) = (character(index.checked_sub(1)), character(Some(index + 1)));
        let follows_operand = before == Some(' ') && character(index.checked_sub(2)).is_some_and(ends_operand);
        match slot.take() {
            Some(opening) if can_close(before, after, run.len()) => (dropped[opening], dropped[index]) = (true, true),
            _ if can_open(before, after, run.len()) && !(follows_operand && string(run) == "*") => *slot = Some(index),
            _ => {}
        }
    }
    runs.iter().zip(dropped).filter(|(_, dropped)| !dropped).flat_map(|(run, _)| run.iter().copied()).collect()
}

fn ends_operand(character: char) -> bool {
    character.is_numeric() || matches!(character, ')' | ']')
}

fn can_open(before: Option<char>, after: Option<char>, length: usize) -> bool {
    before.is_none_or(|c| !(c.is_alphanumeric() || matches!(c, ')' | ']' | '}' | '\\')))
        && after.is_some_and(|c| if length == 1 { c.is_alphanumeric() } else { !c.is_whitespace() })
}

fn can_close(before: Option<char>, after: Option<char>, length: usize) -> bool {
    before.is_some_and(|c| !c.is_whitespace() && c != '\\')
        && (length > 1 || after.is_none_or(|c| !(c.is_alphanumeric() || matches!(c, '(' | '[' | '{' | '\\' | '√'))))
}
