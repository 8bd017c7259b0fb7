//! What a picture's size says of its content. These are heuristics: they keep logos and signatures from making every
//! audit incomplete, and are wrong for a calculation that is pasted far smaller than it was typed.

use super::Element;

/// English metric units, in which DrawingML measures.
const EMU_PER_POINT: f32 = 12_700.0;

/// As it is shown, in points.
#[derive(Debug, Clone, Copy, Default)]
pub struct Size {
    pub width: f32,
    pub height: f32,
}

impl Size {
    /// Reads the `cx` and `cy` of DrawingML.
    pub fn of_extent(extent: &Element) -> Option<Self> {
        Some(Self { width: from_emu(extent.attribute("cx")?)?, height: from_emu(extent.attribute("cy")?)? })
    }

    /// An icon, a spacer or a rule.
    pub fn is_speck(self) -> bool {
        self.width < 30.0 || self.height < 10.0
    }

    /// A logo, a seal or a signature: too narrow for a table, too squat for a worked formula, and too tall for a figure
    /// that stands in a line.
    pub fn is_emblem(self) -> bool {
        self.width <= 160.0 && (20.0..=160.0).contains(&self.height) && self.width < 5.0 * self.height
    }

    /// Low enough to be a letterhead, where it comes before all text.
    pub fn is_banner(self) -> bool {
        self.height <= 110.0
    }
}

/// A length of DrawingML, in points.
pub fn from_emu(length: &str) -> Option<f32> {
    Some(finite(length)? / EMU_PER_POINT)
}

/// A length of CSS or VML, in points. A bare number counts pixels.
pub fn from_css(length: &str) -> Option<f32> {
    let (number, unit) = length.split_at(length.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(length.len()));
    let points = match unit.trim() {
        "pt" => 1.0,
        "" | "px" => 0.75,
        "in" => 72.0,
        "cm" => 72.0 / 2.54,
        "mm" => 72.0 / 25.4,
        _ => return None,
    };
    Some(finite(number)? * points)
}

/// A length of Word's, which counts twentieths of a point.
pub fn from_twips(length: &str) -> Option<f32> {
    finite(length).map(|twips| twips / 20.0).or_else(|| from_css(length))
}

fn finite(number: &str) -> Option<f32> {
    number.trim().parse().ok().filter(|number: &f32| number.is_finite())
}
