//! How scripts are spelt in plain text, whatever format they come from.

/// Whether a script needs brackets to show where it ends: `^2`, `^-4`, `_out` and `^(a/b)` as written do not.
pub fn needs_brackets(script: &str) -> bool {
    let unsigned = script.strip_prefix(['-', '−', '+']).unwrap_or(script);
    !(unsigned.chars().all(|c| c.is_alphanumeric() || c == '.') || script.chars().count() == 1 || is_bracketed(script))
}

/// Whether the bracket that opens `text` is closed by its last character.
fn is_bracketed(text: &str) -> bool {
    let mut open = 0;
    let closed = text.bytes().position(|byte| {
        open += i32::from(byte == b'(') - i32::from(byte == b')');
        open == 0
    });
    text.starts_with('(') && closed == Some(text.len() - 1)
}

/// A script with its mark, `^` or `_`, or nothing if it is blank.
pub fn spell(mark: char, script: &str) -> String {
    match script.trim() {
        "" => String::new(),
        script if needs_brackets(script) => format!("{mark}({script})"),
        script => format!("{mark}{script}"),
    }
}
