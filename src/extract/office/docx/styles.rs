//! The formatting that holds for a paragraph or a run: its own, over that of its styles, over the document's.

use std::collections::HashMap;

use super::is_on;
use crate::extract::markup::{Element, Level};
use crate::extract::symbols::Family;

/// The outline level that stands for body text.
const BODY_LEVEL: &str = "9";

/// How many styles deep `basedOn` is followed, since it may run in a circle.
const LONGEST_LINEAGE: usize = 16;

/// Word's font size where none is given, in half points.
const USUAL_SIZE: i32 = 20;

/// Parts of the names of fonts whose characters are all of one width.
const FIXED_PITCH: [&str; 6] = ["mono", "courier", "consol", "menlo", "monaco", "typewriter"];

pub struct Styles<'a> {
    by_id: HashMap<&'a str, &'a Element>,
    /// The style of a paragraph that names none.
    normal: Option<&'a str>,
    /// `rPrDefault`, which holds an `rPr` as a style does.
    defaults: Option<&'a Element>,
}

/// A paragraph, and its styles from the nearest on.
pub struct ParagraphStyle<'a> {
    own: &'a Element,
    lineage: Vec<&'a Element>,
}

/// What bears on the meaning of a run's text.
pub struct RunStyle {
    pub is_hidden: bool,
    pub level: Level,
    pub family: Family,
    pub is_fixed_pitch: bool,
    /// In points.
    pub size: f32,
}

impl<'a> Styles<'a> {
    pub fn of(part: &'a Element) -> Self {
        let styles = || part.children_named("style");
        let is_normal = |style: &&Element| {
            style.attribute("type") == Some("paragraph") && matches!(style.attribute("default"), Some("1" | "true"))
        };
        Self {
            by_id: styles().filter_map(|style| Some((style.attribute("styleId")?, style))).collect(),
            normal: styles().find(is_normal).and_then(|style| style.attribute("styleId")),
            defaults: part.at(&["docDefaults", "rPrDefault"]),
        }
    }

    pub fn of_paragraph<'e>(&self, own: &'e Element) -> ParagraphStyle<'e>
    where
        'a: 'e,
    {
        ParagraphStyle { own, lineage: self.lineage(own.value(&["pPr", "pStyle"]).or(self.normal)) }
    }

    pub fn of_run(&self, run: &Element, paragraph: &ParagraphStyle<'_>) -> RunStyle {
        let lineage = self.lineage(run.value(&["rPr", "rStyle"]));
        let holders = [&[run][..], &lineage, &paragraph.lineage, self.defaults.as_slice()].concat();
        let get = |name, attribute| holders.iter().find_map(|holder| holder.at(&["rPr", name])?.attribute(attribute));
        let half_points = |name| get(name, "val")?.parse::<i32>().ok();
        let level = match (get("vertAlign", "val"), half_points("position"), half_points("sz")) {
            (Some(align @ ("superscript" | "subscript")), ..) => Level::named(align),
            // A script may also be set by hand: small, and shifted.
            (_, Some(4..), Some(..=20)) => Level::Raised,
            (_, Some(..=-2), Some(..=20)) => Level::Lowered,
            _ => Level::Base,
        };
        let hides = |styles: &[&Element]| is_on(styles.iter().find_map(|style| style.at(&["rPr", "vanish"])));
        let font = get("rFonts", "ascii").unwrap_or_default().to_lowercase();
        RunStyle {
            // Between styles it is a toggle, so that two of them cancel out (ECMA-376 Part 1, 17.7.3).
            is_hidden: run
                .at(&["rPr", "vanish"])
                .map_or(hides(&lineage) != hides(&paragraph.lineage), |own| is_on(Some(own))),
            level,
            family: Family::of(&font),
            is_fixed_pitch: FIXED_PITCH.iter().any(|name| font.contains(name)) && !font.contains("monotype"),
            size: half_points("sz").unwrap_or(USUAL_SIZE).clamp(2, 200) as f32 / 2.0,
        }
    }

    fn lineage(&self, id: Option<&str>) -> Vec<&'a Element> {
        let style = |id: Option<&str>| self.by_id.get(id?).copied();
        std::iter::successors(style(id), |child| style(child.value(&["basedOn"]))).take(LONGEST_LINEAGE).collect()
    }
}

impl<'a> ParagraphStyle<'a> {
    pub fn property(&self, name: &str) -> Option<&'a Element> {
        std::iter::once(&self.own).chain(&self.lineage).find_map(|&holder| holder.at(&["pPr", name]))
    }

    pub fn is_heading(&self) -> bool {
        let name = self.lineage.first().and_then(|style| style.value(&["name"])).unwrap_or_default().to_lowercase();
        let level = self.property("outlineLvl").and_then(|level| level.attribute("val"));
        level.map_or(name.starts_with("heading ") || name == "title", |level| level != BODY_LEVEL)
    }
}
