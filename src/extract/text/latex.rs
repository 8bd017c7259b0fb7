//! Rewrites the LaTeX that converters leave in text as plain math.

use super::inline::{Glyph, starts_with, string};
use crate::extract::script::needs_brackets;

/// Groups nested deeper than this are left as they are written.
const DEPTH: usize = 32;

/// Commands that only style their argument.
const STYLES: [&str; 15] = [
    "text",
    "textrm",
    "textbf",
    "textit",
    "mathrm",
    "mathbf",
    "mathit",
    "mathsf",
    "mbox",
    "operatorname",
    "boldsymbol",
    "underline",
    "overline",
    "boxed",
    "emph",
];

pub fn to_plain(glyphs: &[Glyph]) -> Vec<Glyph> {
    let mut writer = Writer { out: Vec::with_capacity(glyphs.len()), in_math: false };
    writer.sequence(without_display_brackets(glyphs), 0);
    writer.out
}

/// `\[` and `\]` set off a formula when they enclose a line. Elsewhere they are Markdown's escaped brackets.
fn without_display_brackets(glyphs: &[Glyph]) -> &[Glyph] {
    let (body, end) = glyphs.split_at(glyphs.len().saturating_sub(2));
    let closes = starts_with(end, r"\]");
    if body.is_empty() && (closes || starts_with(end, r"\[")) {
        body
    } else if closes && starts_with(body, r"\[") && !string(body).contains(r"\]") {
        &body[2..]
    } else {
        glyphs
    }
}

struct Writer {
    out: Vec<Glyph>,
    /// Between dollar signs, where braces only group.
    in_math: bool,
}

impl Writer {
    fn sequence(&mut self, mut glyphs: &[Glyph], depth: usize) {
        if depth > DEPTH {
            return self.out.extend(glyphs);
        }
        while let Some((&first, rest)) = glyphs.split_first() {
            glyphs = rest;
            match first.character {
                '\\' => self.command(first, &mut glyphs, depth),
                '^' | '_' if starts_with(rest, "{") => self.script(first, argument(&mut glyphs), depth),
                '$' if starts_with(rest, "$") => {}
                '$' => self.in_math = !self.in_math,
                '{' | '}' | '&' if self.in_math => {}
                '~' if self.in_math => self.out.extend(first.spell(" ")),
                _ => self.out.push(first),
            }
        }
    }

    fn command(&mut self, backslash: Glyph, rest: &mut &[Glyph], depth: usize) {
        let letters = rest.iter().take_while(|glyph| glyph.character.is_ascii_alphabetic()).count();
        let (written, after) = rest.split_at(letters.max(1).min(rest.len()));
        *rest = after;
        match string(written).as_str() {
            "frac" | "dfrac" | "tfrac" | "cfrac" => {
                self.bracketed(backslash, argument(rest), depth);
                self.out.extend(backslash.spell("/"));
                self.bracketed(backslash, argument(rest), depth);
            }
            "sqrt" => {
                self.out.extend(backslash.spell("√"));
                if !starts_with(rest, "(") && !starts_with(rest, "[") {
                    self.bracketed(backslash, argument(rest), depth);
                }
            }
            "textsuperscript" => self.script(Glyph { character: '^', ..backslash }, argument(rest), depth),
            "textsubscript" => self.script(Glyph { character: '_', ..backslash }, argument(rest), depth),
            "begin" | "end" | "tag" | "label" | "hspace" if starts_with(rest, "{") => _ = argument(rest),
            "left" | "right" if starts_with(rest, ".") => *rest = &rest[1..],
            "(" => self.in_math = true,
            ")" if self.in_math => self.in_math = false,
            "{" | "}" | "[" | "]" | ")" | "$" | "log" | "ln" | "lg" | "exp" | "max" | "min" => self.out.extend(written),
            name if STYLES.contains(&name) => self.sequence(argument(rest), depth + 1),
            name => match symbol(name) {
                Some(symbol) => self.out.extend(backslash.spell(symbol)),
                None => self.out.extend(std::iter::once(&backslash).chain(written)),
            },
        }
    }

    fn bracketed(&mut self, at: Glyph, group: &[Glyph], depth: usize) {
        self.out.extend(at.spell("("));
        self.sequence(group, depth + 1);
        self.out.extend(at.spell(")"));
    }

    fn script(&mut self, mark: Glyph, group: &[Glyph], depth: usize) {
        let mut inner = Self { out: Vec::new(), in_math: self.in_math };
        inner.sequence(group, depth + 1);
        let script = string(&inner.out);
        if script.trim().is_empty() {
            return;
        }
        let (open, close) = if needs_brackets(script.trim()) { ("(", ")") } else { ("", "") };
        self.out.push(mark);
        self.out.extend(mark.spell(open));
        self.out.extend(inner.out.iter().skip_while(|glyph| glyph.character == ' '));
        self.out.extend(mark.spell(close));
    }
}

/// Takes a group in braces, or else one command or character. A group left open runs to the end of the line.
fn argument<'a>(rest: &mut &'a [Glyph]) -> &'a [Glyph] {
    let glyphs = &rest[rest.iter().take_while(|glyph| glyph.character == ' ').count()..];
    if !starts_with(glyphs, "{") {
        let name = glyphs.iter().skip(1).take_while(|glyph| glyph.character.is_ascii_alphabetic());
        let length = if starts_with(glyphs, "\\") { 1 + name.count() } else { glyphs.len().min(1) };
        *rest = &glyphs[length..];
        return &glyphs[..length];
    }
    let mut open = 0;
    let end = glyphs.iter().position(|glyph| {
        open += i32::from(glyph.character == '{') - i32::from(glyph.character == '}');
        open == 0
    });
    *rest = end.map_or(&[], |end| &glyphs[end + 1..]);
    &glyphs[1..end.unwrap_or(glyphs.len())]
}

fn symbol(name: &str) -> Option<&'static str> {
    Some(match name {
        "cdot" | "times" | "ast" | "bullet" => "×",
        "div" => "/",
        "le" | "leq" | "leqslant" | "leqq" => "≤",
        "ge" | "geq" | "geqslant" | "geqq" => "≥",
        "lt" | "textless" => "<",
        "gt" | "textgreater" => ">",
        "ll" => "<<",
        "gg" => ">>",
        "ne" | "neq" => "≠",
        "approx" | "simeq" | "cong" => "≈",
        "sim" => "~",
        "pm" => "±",
        "pi" | "Pi" => "π",
        "mu" | "textmu" => "μ",
        "lambda" => "λ",
        "eta" => "η",
        "theta" => "θ",
        "phi" | "varphi" => "φ",
        "alpha" => "α",
        "beta" => "β",
        "gamma" => "γ",
        "delta" => "δ",
        "rho" => "ρ",
        "sigma" => "σ",
        "tau" => "τ",
        "Delta" => "Δ",
        "Omega" => "Ω",
        "sum" | "Sigma" => "Σ",
        "surd" => "√",
        "infty" => "∞",
        "circ" | "degree" => "°",
        "S" => "§",
        "to" | "rightarrow" => "→",
        "Rightarrow" | "implies" => "⇒",
        "dots" | "ldots" | "cdots" => "…",
        "" | "," | ";" | ":" | " " | "\\" | "quad" | "qquad" => " ",
        "!" | "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr" | "bigg" | "Bigg" => "",
        "rm" | "bf" | "it" | "displaystyle" | "textstyle" | "limits" => "",
        _ => return None,
    })
}
