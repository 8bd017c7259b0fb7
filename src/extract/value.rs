//! Tells the cells of a data row from those of a heading, by their spelling alone.

/// The most letters that units add to a figure, as in `406.4mW (26.09dBm)`.
const UNIT_LETTERS: usize = 7;

/// Whether a cell is a figure, perhaps with a sign, a unit or a second figure: `-2.3`, `< 5 mm`, `2.35 (3.7dBi)`.
pub fn is_figure(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(|c: char| c.is_whitespace() || "+-−–±<>≤≥＜＞－~≈*($.".contains(c));
    let is_clause = unsigned.split(|c: char| !c.is_ascii_digit() && c != '.').any(|part| part.matches('.').count() > 1);
    let is_compound = unsigned.trim_start_matches(char::is_numeric).strip_prefix('-').is_some_and(starts_with_letter);
    unsigned.starts_with(char::is_numeric)
        && !is_clause
        && !is_compound
        && !is_list_mark(cell)
        && cell.chars().filter(|c| c.is_alphabetic()).count() <= UNIT_LETTERS
}

/// Whether a cell stands in for a figure that does not apply.
pub fn is_placeholder(cell: &str) -> bool {
    ["-", "--", "---", "–", "—", "/", "n/a", "na"].iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// Whether a word is a number and nothing else.
pub fn is_bare_number(word: &str) -> bool {
    let unsigned = word.strip_prefix(['-', '−']).unwrap_or(word);
    unsigned.starts_with(char::is_numeric)
        && unsigned.ends_with(char::is_numeric)
        && unsigned.chars().all(|c| c.is_numeric() || matches!(c, '.' | ','))
}

/// Whether a cell is a bullet or the label of a list item: `•`, `1.`, `a)`, `(2)`.
pub fn is_list_mark(cell: &str) -> bool {
    let label = cell.strip_suffix([')', '.']).map(|label| label.trim_start_matches('('));
    let is_counter = |label: &str| match label.len() {
        1 => label.chars().all(|c| c.is_ascii_digit() || c.is_ascii_lowercase()),
        2 => label.chars().all(|c| c.is_ascii_digit()),
        _ => false,
    };
    label.is_some_and(is_counter) || (cell.chars().count() == 1 && cell.starts_with(is_bullet))
}

/// Word's bullets come out of a PDF as private-use characters.
pub fn is_bullet(character: char) -> bool {
    matches!(character, '•' | '●' | '▪' | '■' | '◦' | '➢' | '\u{f0b7}' | '\u{f0a7}' | '\u{f06c}' | '\u{f0d8}')
}

/// Whether a cell names the value that follows it, as `Antenna gain:` does.
pub fn is_key(cell: &str) -> bool {
    cell.trim_end_matches('*').ends_with([':', '：', '='])
}

fn starts_with_letter(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
}
