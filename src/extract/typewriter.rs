//! How text looks on a fixed-width display.

/// Whether a line only draws a horizontal rule, such as `|---|:-:|`, `+===+` or `─────`.
pub fn is_rule(line: &str) -> bool {
    let is_stroke = |character: char| matches!(character, '-' | '=' | '_' | '─' | '━' | '═' | '—');
    let is_joint = |character: char| matches!(character, '+' | '|' | ':' | '\u{2500}'..='\u{257f}');
    line.chars().all(|character| is_stroke(character) || is_joint(character) || character.is_whitespace())
        && line.chars().filter(|&character| is_stroke(character)).count() >= 3
}

/// How many cells of a fixed-width display a character takes.
pub fn width(character: char) -> usize {
    match character {
        '\u{300}'..='\u{36f}' | '\u{200b}'..='\u{200f}' | '\u{feff}' => 0,
        '\u{2e80}'..='\u{9fff}' | '\u{ac00}'..='\u{d7a3}' | '\u{ff01}'..='\u{ff60}' => 2,
        _ => 1,
    }
}
