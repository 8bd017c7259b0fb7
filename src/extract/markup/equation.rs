//! MathML and Word's equations (OMML) as plain math, spelt as the LaTeX in text is.

use super::{Element, Node};
use crate::extract::script::spell;

pub fn mathml(element: &Element) -> String {
    let name = element.name();
    if matches!(name, "mi" | "mn" | "mo" | "mtext" | "ms") {
        return token(name, &element.text());
    }
    let parts: Vec<_> = element.elements().map(mathml).collect();
    match (name, parts.as_slice()) {
        ("annotation" | "annotation-xml" | "mphantom", _) => String::new(),
        ("mspace", _) => " ".into(),
        ("mfrac", [above, below]) => fraction(above, below),
        ("msqrt", _) => root(&parts.concat(), ""),
        ("mroot", [base, degree]) => root(base, degree),
        ("msup", [base, sup]) => scripted(base, "", sup),
        ("msub" | "munder", [base, sub]) => scripted(base, sub, ""),
        ("msubsup" | "munderover", [base, sub, sup]) => scripted(base, sub, sup),
        ("mover", [base, _]) => base.clone(),
        ("mfenced", _) => {
            let fence = |side, usual| element.attribute(side).unwrap_or(usual);
            [fence("open", "("), &parts.join(","), fence("close", ")")].concat()
        }
        ("mtable", _) => parts.join("\n"),
        _ => parts.concat(),
    }
}

fn token(name: &str, text: &str) -> String {
    let text = text.replace(['\n', '\t'], " ");
    match (name, text.trim()) {
        ("mtext", _) => text,
        // The invisible operators: function application, times, separator and plus.
        (_, "\u{2061}" | "\u{2062}" | "\u{2063}" | "\u{2064}") => " ".into(),
        (_, relation @ ("=" | "<" | ">" | "≤" | "≥" | "≈")) => format!(" {relation} "),
        (_, text) => times(text),
    }
}

pub fn omml(element: &Element) -> String {
    let part = |name| element.child(name).map(omml).unwrap_or_default();
    let each = |name| element.children_named(name).map(omml).collect::<Vec<_>>();
    match element.name.to_ascii_lowercase().as_str() {
        "del" | "movefrom" => String::new(),
        name if name.ends_with("pr") => String::new(),
        "f" => fraction(&part("num"), &part("den")),
        "rad" => root(&part("e"), &part("deg")),
        "ssup" | "ssub" | "ssubsup" => scripted(&part("e"), &part("sub"), &part("sup")),
        "func" => format!("{} {}", part("fName"), part("e")),
        "nary" => {
            let operator = element.value(&["naryPr", "chr"]).unwrap_or("∫");
            format!("{} {}", scripted(operator, &part("sub"), &part("sup")), part("e"))
        }
        "d" => {
            let mark = |name, usual| element.value(&["dPr", name]).unwrap_or(usual);
            [mark("begChr", "("), &each("e").join(mark("sepChr", "|")), mark("endChr", ")")].concat()
        }
        "eqarr" => each("e").join("\n"),
        "omathpara" => each("oMath").join("\n"),
        name => {
            let of = |node: &Node| match node {
                Node::Element(child) => omml(child),
                Node::Text { text, .. } if name == "t" || !text.trim().is_empty() => times(&text.replace('\n', " ")),
                Node::Text { .. } => String::new(),
            };
            element.children.iter().map(of).collect()
        }
    }
}

fn times(text: &str) -> String {
    text.replace(['⋅', '∙', '∗'], "×")
}

fn fraction(above: &str, below: &str) -> String {
    format!("({})/({})", above.trim(), below.trim())
}

fn root(base: &str, degree: &str) -> String {
    match degree.trim() {
        "" | "2" => format!("√({})", base.trim()),
        degree => format!("({})^(1/{degree})", base.trim()),
    }
}

fn scripted(base: &str, sub: &str, sup: &str) -> String {
    [base.trim_end(), &spell('_', sub), &spell('^', sup)].concat()
}
