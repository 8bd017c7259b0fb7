//! Fields (ECMA-376 Part 1, 17.16). Most store their result as text. Word draws the rest anew each time: check boxes,
//! drop-downs, symbols and the equations of its early versions.

use super::is_on;
use crate::extract::markup::Element;
use crate::extract::script;
use crate::extract::symbols::{Family, check_box};

/// Deeper than any equation that was typed by hand.
const DEEPEST_EQUATION: usize = 16;

/// The fields that have begun and not ended, from the outermost.
#[derive(Default)]
pub struct Fields(Vec<Field>);

#[derive(Default)]
struct Field {
    instruction: String,
    /// What a form field is set to.
    choice: Option<String>,
    is_past_instruction: bool,
    has_result: bool,
}

/// A field that is drawn in a way that cannot be put into text.
pub struct Unreadable;

impl Fields {
    pub fn begin(&mut self, form: Option<&Element>) {
        self.0.push(Field { choice: form.and_then(choice), ..Field::default() });
    }

    pub fn instruct(&mut self, text: &str) {
        if let Some(field) = self.0.last_mut() {
            field.instruction.push_str(text);
        }
    }

    pub fn separate(&mut self) {
        if let Some(field) = self.0.last_mut() {
            field.is_past_instruction = true;
        }
    }

    /// Takes note of text that was shown.
    pub fn see(&mut self, text: &str) {
        if let Some(field) = self.0.last_mut() {
            field.has_result |= !text.trim().is_empty();
        }
    }

    /// What the innermost field shows beyond its stored result. `family` is that of the text around it.
    pub fn end(&mut self, family: Family) -> Result<String, Unreadable> {
        let Some(field) = self.0.pop().filter(|field| !field.has_result) else { return Ok(String::new()) };
        let drawn = field.choice.map_or_else(|| drawn(&field.instruction, family), Ok)?;
        if self.0.last().is_some_and(|outer| !outer.is_past_instruction) {
            self.instruct(&drawn);
            return Ok(String::new());
        }
        Ok(drawn)
    }
}

fn choice(form: &Element) -> Option<String> {
    if let Some(field) = form.child("checkBox") {
        return Some(check_box(is_on(field.child("checked").or_else(|| field.child("default")))).into());
    }
    let list = form.child("ddList")?;
    let index = list.child("result").or_else(|| list.child("default")).and_then(|index| index.number("val"));
    Some(list.children_named("listEntry").nth(index.unwrap_or(0))?.attribute("val")?.into())
}

fn drawn(instruction: &str, family: Family) -> Result<String, Unreadable> {
    let instruction = instruction.trim();
    let (name, rest) = instruction.split_at(instruction.find([' ', '\\']).unwrap_or(instruction.len()));
    match &*name.to_ascii_uppercase() {
        "SYMBOL" => symbol(rest, family).map(String::from).ok_or(Unreadable),
        "EQ" => equation(rest.trim(), 0).ok_or(Unreadable),
        "MACROBUTTON" | "GOTOBUTTON" => Ok(rest.trim().split_once(' ').map_or("", |(_, label)| label).into()),
        _ => Ok(String::new()),
    }
}

/// Reads `177 \f "Symbol" \s 10`.
fn symbol(arguments: &str, family: Family) -> Option<char> {
    let arguments = arguments.to_lowercase();
    let mut parts = arguments.split('\\').map(str::trim);
    let code = parts.next()?;
    let code = code.strip_prefix("0x").map_or_else(|| code.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?;
    let font = parts.clone().find_map(|switch| switch.strip_prefix('f'));
    let family = font.map_or(family, |font| Family::of(font.trim_matches([' ', '"'])));
    match (u8::try_from(code), family) {
        (Ok(code), Family::Text) => encoding_rs::WINDOWS_1252.decode(&[code]).0.chars().next(),
        (Ok(code), _) if !parts.any(|switch| switch == "u") => Some(family.character(code)),
        _ => char::from_u32(code).map(|character| family.correct(character)),
    }
}

/// Reads the fractions, roots, scripts and brackets of an EQ field, such as `\f(P,d)×\r(,f)`.
fn equation(source: &str, depth: usize) -> Option<String> {
    let (mut math, mut rest) = (String::new(), source);
    while let Some((before, after)) = rest.split_once('\\') {
        math.push_str(before);
        if let Some(after_sign) = after.strip_prefix([',', '(', ')', '\\']) {
            math.push_str(&after[..1]);
            rest = after_sign;
            continue;
        }
        let (switches, list) = after.split_once('(').filter(|_| depth < DEEPEST_EQUATION)?;
        let (arguments, after_list) = arguments(list)?;
        let arguments: Vec<_> = arguments.iter().map(|it| equation(it.trim(), depth + 1)).collect::<Option<_>>()?;
        let switches: String = switches.to_ascii_lowercase().chars().filter(char::is_ascii_lowercase).collect();
        math += &match (&*switches, &arguments[..]) {
            ("f", [above, below]) => format!("({above})/({below})"),
            ("r", [radicand]) => format!("√({radicand})"),
            ("r", [degree, radicand]) if degree.is_empty() || degree == "2" => format!("√({radicand})"),
            ("sup" | "s", [raised]) => script::spell('^', raised),
            ("sdo", [lowered]) => script::spell('_', lowered),
            ("b", [inner]) => format!("({inner})"),
            _ => return None,
        };
        rest = after_list;
    }
    Some(math + rest)
}

/// The arguments up to the bracket that closes a list, and what follows it.
fn arguments(list: &str) -> Option<(Vec<&str>, &str)> {
    // Where commas are decimal, semicolons part the arguments.
    let separator = if list.contains(';') { ';' } else { ',' };
    let (mut arguments, mut start, mut open) = (Vec::new(), 0, 0);
    let mut characters = list.char_indices();
    while let Some((index, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '(' => open += 1,
            ')' if open > 0 => open -= 1,
            _ if open == 0 && (character == ')' || character == separator) => {
                arguments.push(&list[start..index]);
                start = index + 1;
                if character == ')' {
                    return Some((arguments, &list[start..]));
                }
            }
            _ => {}
        }
    }
    None
}
