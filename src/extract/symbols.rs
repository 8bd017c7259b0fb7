//! Fonts whose codes are not the letters that they claim to be.

/// Word writes the codes of a symbol font into this part of the private use area.
const PRIVATE: std::ops::RangeInclusive<u32> = 0xF020..=0xF0FF;

/// Adobe's Symbol encoding, codes 0x20 to 0x7E and 0xA0 to 0xFE.
const SYMBOL_LOW: &str =
    " !∀#∃%&∋()*+,-./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}~";
const SYMBOL_HIGH: &str =
    "€ϒ′≤/∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√·¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪ 〉∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Text,
    Symbol,
    Wingdings,
    Wingdings2,
    /// Other pictures, none of which carries meaning.
    Ornaments,
}

impl Family {
    /// `name` is a font's name in lower case, without its subset tag.
    pub fn of(name: &str) -> Self {
        match name.strip_prefix("wingdings").map(|rest| rest.trim_start_matches([' ', '-'])) {
            Some(rest) if rest.starts_with('2') => Self::Wingdings2,
            Some(rest) if rest.starts_with('3') => Self::Ornaments,
            Some(_) => Self::Wingdings,
            None if name.starts_with("webdings") => Self::Ornaments,
            None if name.starts_with("symbola") => Self::Text,
            None if name.starts_with("symbol") || name.starts_with("standardsym") => Self::Symbol,
            None => Self::Text,
        }
    }

    /// The character that is really shown where a font of this family claims `claimed`.
    pub fn correct(self, claimed: char) -> char {
        let is_code = match self {
            Self::Text => false,
            Self::Symbol => claimed.is_ascii_alphabetic() || ('\u{a1}'..='ÿ').contains(&claimed) && !is_sign(claimed),
            Self::Wingdings | Self::Wingdings2 | Self::Ornaments => claimed <= 'ÿ',
        };
        if is_code || PRIVATE.contains(&claimed.into()) { self.character(claimed as u8) } else { claimed }
    }

    /// The character at a code of the font's own encoding. Private codes in a text font are nearly always Symbol's.
    pub fn character(self, code: u8) -> char {
        match (self, code) {
            (_, b' ') => ' ',
            (Self::Text | Self::Symbol, _) => symbol(code).unwrap_or(char::REPLACEMENT_CHARACTER),
            (Self::Wingdings, 0x6F..=0x72 | 0xA8) | (Self::Wingdings2, 0x2A | 0xA3) => '☐',
            (Self::Wingdings, 0x78 | 0xFD) | (Self::Wingdings2, 0x51 | 0x53 | 0x54) => '☒',
            (Self::Wingdings, 0xFE) | (Self::Wingdings2, 0x52) => '☑',
            (Self::Wingdings, 0xFC) | (Self::Wingdings2, 0x50) => '✓',
            (Self::Wingdings, 0xFB) | (Self::Wingdings2, 0x4F) => '✗',
            (Self::Wingdings, 0x6E) | (Self::Wingdings2, 0xA2) => '■',
            (Self::Wingdings, 0xE0 | 0xE8 | 0xF0) => '→',
            _ => '•',
        }
    }
}

/// How every format spells a check box or a radio button.
pub fn check_box(is_ticked: bool) -> &'static str {
    if is_ticked { "☒" } else { "☐" }
}

fn symbol(code: u8) -> Option<char> {
    match code {
        0x20..=0x7E => SYMBOL_LOW.chars().nth(usize::from(code - 0x20)),
        0xA0.. => SYMBOL_HIGH.chars().nth(usize::from(code - 0xA0)),
        _ => None,
    }
}

/// Latin-1 characters that Symbol really has.
fn is_sign(character: char) -> bool {
    matches!(character, '°' | '±' | '×' | '÷' | '·' | 'µ' | '¬' | '®' | '©')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbol_codes_follow_adobes_encoding() {
        let codes = [0x70, 0x6D, 0x6C, 0x57, 0x7E, 0xA3, 0xB1, 0xB3, 0xB4, 0xD6, 0xE5, 0xF6, 0xFE];
        let read: String = codes.into_iter().map(|code| Family::Symbol.character(code)).collect();
        assert_eq!(read, "πμλΩ~≤±≥×√∑⎞⎭");
    }

    #[test]
    fn claims_are_corrected_by_family() {
        assert_eq!(Family::of("symbolmt").correct('\u{f070}'), 'π');
        assert_eq!(Family::of("symbol").correct('£'), '≤');
        assert_eq!(Family::of("symbol").correct('×'), '×');
        assert_eq!(Family::of("segoeuisymbol").correct('p'), 'p');
        assert_eq!(Family::of("wingdings-regular").correct('\u{f0fe}'), '☑');
        assert_eq!(Family::of("wingdings 2").correct('\u{f0a3}'), '☐');
    }
}
