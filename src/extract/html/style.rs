//! The little of an element's style that changes what its text says.

use crate::extract::markup::{Element, Level, Size, size};
use crate::extract::symbols::Family;

#[derive(Debug, Clone, Copy)]
pub struct Style {
    pub level: Level,
    pub family: Family,
}

impl Style {
    pub const PLAIN: Self = Self { level: Level::Base, family: Family::Text };

    /// The style inside `element`, where this is the style around it.
    pub fn within(self, element: &Element) -> Self {
        let level = match element.name() {
            "sup" => Level::Raised,
            "sub" => Level::Lowered,
            _ => property(element, "vertical-align").map_or(Level::Base, |value| Level::named(&value)),
        };
        let fonts = property(element, "font-family").or_else(|| element.attribute("face").map(str::to_lowercase));
        Self {
            level: if level == Level::Base { self.level } else { level },
            family: fonts.map_or(self.family, |fonts| Family::of(fonts.trim_start_matches(['"', '\'']))),
        }
    }
}

/// A property of the `style` attribute, in lower case.
fn property(element: &Element, name: &str) -> Option<String> {
    element.style(name).map(str::to_lowercase)
}

/// Whether a browser does not show an element, or shows it as deleted or as Word's list mark.
pub fn is_hidden(element: &Element) -> bool {
    matches!(element.name(), "head" | "script" | "style" | "template" | "noscript" | "del" | "xml")
        || element.attribute("hidden").is_some()
        || property(element, "display").is_some_and(|display| display.starts_with("none"))
        || (property(element, "mso-list").is_some_and(|role| role == "ignore") && !element.text().contains([')', '.']))
}

pub fn is_preformatted(element: &Element) -> bool {
    let keeps_spaces = || property(element, "white-space").is_some_and(|value| value == "pre" || value == "pre-wrap");
    matches!(element.name(), "pre" | "xmp" | "listing" | "plaintext" | "textarea")
        || (element.name() == "div" && element.elements().next().is_none() && keeps_spaces())
}

/// Whether an image is too small to hold a calculation. A side that is not given may be of any length.
pub fn is_ornament(image: &Element) -> bool {
    let side = |name| image.style(name).or_else(|| image.attribute(name)).and_then(size::from_css).unwrap_or(f32::MAX);
    let size = Size { width: side("width"), height: side("height") };
    size.is_speck() || size.is_emblem()
}
