//! A font's codes to text and widths. The font program is unpacked only when the dictionary does not tell.

use std::cell::{OnceCell, RefCell};

use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};
use hayro_font::hayro_cmap::{BfString, CMap, CMapName, CidFamily, load_embedded};
use hayro_font::{FontCache, FontGlyph};
use hayro_interpret::InterpreterSettings;
use hayro_syntax::object::{self, Array, Dict, Name, Object, Stream};

use crate::extract::symbols::Family;

/// Codes are remembered in this many slots, by their remainder.
const SLOTS: usize = 256;
const UNMAPPED: char = char::REPLACEMENT_CHARACTER;

/// What one code shows.
#[derive(Debug, Clone, Copy)]
pub struct Character {
    code: u32,
    /// More than one for a ligature.
    letters: [char; 3],
    count: u8,
    /// The advance, in ems.
    pub width: f32,
}

impl Character {
    pub fn letters(&self) -> &[char] {
        self.letters.get(..self.count.into()).unwrap_or_default()
    }
}

pub struct Font<'a> {
    pub bold: bool,
    /// The real size of the em over the nominal one. Only Type 3 fonts differ from 1.
    pub scale: f32,
    dict: Dict<'a>,
    family: Family,
    codes: Codes,
    widths: Widths,
    to_unicode: OnceCell<Option<CMap>>,
    program: OnceCell<Option<hayro_font::Font<'a>>>,
    seen: RefCell<[Option<Character>; SLOTS]>,
}

enum Codes {
    /// One byte each, with the code page if the font follows one unchanged.
    Bytes(Option<&'static Encoding>),
    /// Two bytes each, which are the CID, or through a CMap.
    Composite { cmap: Option<Box<CMap>>, collection: Option<CidFamily>, by_cid: OnceCell<Option<Box<CMap>>> },
}

impl<'a> Font<'a> {
    pub fn new(dict: Dict<'a>) -> Self {
        let name = dict.get::<Name<'_>>(b"BaseFont").map(|name| String::from_utf8_lossy(&name).to_lowercase());
        let name = name.as_deref().unwrap_or_default().rsplit('+').next().unwrap_or_default();
        let descendant = dict.get::<Array<'_>>(b"DescendantFonts").and_then(|fonts| fonts.iter::<Dict<'_>>().next());
        let (codes, widths) = match descendant {
            Some(descendant) => (Codes::composite(&dict, &descendant), Widths::composite(&descendant)),
            None => (Codes::Bytes(code_page(&dict)), Widths::simple(&dict)),
        };
        Self {
            bold: ["bold", "black", "heavy", "cmbx"].iter().any(|weight| name.contains(weight)),
            scale: if dict.contains_key(b"CharProcs") { widths.apparent_em() } else { 1.0 },
            family: Family::of(name),
            dict,
            codes,
            widths,
            to_unicode: OnceCell::new(),
            program: OnceCell::new(),
            seen: RefCell::new([None; SLOTS]),
        }
    }

    /// Takes the first code off a string.
    pub fn next_character(&self, string: &mut &[u8]) -> Option<Character> {
        let (bytes, rest) = string.split_at_checked(self.codes.length_of_first(string))?;
        *string = rest;
        let code = number(bytes);
        let slot = &mut self.seen.borrow_mut()[code as usize % SLOTS];
        if slot.is_none_or(|seen| seen.code != code) {
            *slot = Some(self.look_up(code, bytes.len() as u8));
        }
        *slot
    }

    fn look_up(&self, code: u32, length: u8) -> Character {
        let cid = match &self.codes {
            Codes::Composite { cmap: Some(cmap), .. } => cmap.lookup_cid_code(code, length).unwrap_or(0),
            _ => code,
        };
        let width = self.widths.get(cid).or_else(|| Some(self.program()?.code_advance(code).x as f32 / 1000.0));
        let mut character = Character { code, letters: [UNMAPPED; 3], count: 1, width: width.unwrap_or(0.5) };
        match self.text(code, cid) {
            Some(BfString::Char(letter)) => character.letters[0] = self.family.correct(letter),
            Some(BfString::String(letters)) => {
                let mut letters: Vec<char> = letters.chars().take(3).collect();
                // Word maps each letter of an equation to itself twice over.
                letters.dedup_by(|a, b| a == b && *a > '\u{ffff}');
                character.count = letters.len() as u8;
                character.letters.iter_mut().zip(letters).for_each(|(slot, letter)| *slot = letter);
            }
            None => {}
        }
        character
    }

    fn text(&self, code: u32, cid: u32) -> Option<BfString> {
        let declared = || self.to_unicode()?.lookup_bf_string(code).filter(is_text);
        match &self.codes {
            Codes::Bytes(code_page) => {
                let byte = u8::try_from(code).ok()?;
                let own = || (self.family != Family::Text).then(|| BfString::Char(self.family.character(byte)));
                let paged = || code_page.and_then(|code_page| decode(code_page, byte));
                let ascii = || matches!(byte, b' '..=b'~').then_some(BfString::Char(byte.into()));
                declared().or_else(paged).or_else(|| self.text_by_glyph_name(code)).or_else(own).or_else(ascii)
            }
            Codes::Composite { collection, by_cid, .. } => declared().or_else(|| {
                let by_cid = by_cid.get_or_init(|| predefined(collection.as_ref()?.ucs2_cmap()?).map(Box::new));
                by_cid.as_ref()?.lookup_bf_string(cid).filter(is_text)
            }),
        }
    }

    fn text_by_glyph_name(&self, code: u32) -> Option<BfString> {
        let program = self.program()?;
        let text = match program.glyph(program.map_code(code), code) {
            FontGlyph::Outline(glyph) => glyph.as_unicode(),
            FontGlyph::Type3(glyph) => glyph.as_unicode(),
        };
        text.filter(is_text)
    }

    fn to_unicode(&self) -> Option<&CMap> {
        self.to_unicode.get_or_init(|| cmap(&self.dict, b"ToUnicode")).as_ref()
    }

    fn program(&self) -> Option<&hayro_font::Font<'a>> {
        let load = || {
            let settings = InterpreterSettings::default();
            FontCache::new().font(&self.dict, &settings.font_resolver, &settings.cmap_resolver)
        };
        self.program.get_or_init(load).as_ref()
    }
}

impl Codes {
    fn composite(font: &Dict<'_>, descendant: &Dict<'_>) -> Self {
        let is_identity = font.get::<Name<'_>>(b"Encoding").is_some_and(|name| name.starts_with(b"Identity"));
        let collection = descendant.get::<Dict<'_>>(b"CIDSystemInfo").and_then(|info| {
            let [registry, ordering] = ["Registry", "Ordering"].map(|key| info.get::<object::String<'_>>(key));
            Some(CidFamily::from_registry_ordering(&registry?, &ordering?))
        });
        let cmap = if is_identity { None } else { cmap(font, b"Encoding").map(Box::new) };
        Self::Composite { cmap, collection, by_cid: OnceCell::new() }
    }

    fn length_of_first(&self, string: &[u8]) -> usize {
        match self {
            Self::Bytes(_) => 1,
            Self::Composite { cmap: None, .. } => 2,
            Self::Composite { cmap: Some(cmap), .. } => {
                let is_code = |bytes: &[u8]| cmap.lookup_cid_code(number(bytes), bytes.len() as u8).is_some();
                (1..=4).find(|&length| string.get(..length).is_some_and(is_code)).unwrap_or(2)
            }
        }
    }
}

/// Advances in ems, for ranges of codes or CIDs in rising order.
struct Widths {
    ranges: Vec<(u32, u32, f32)>,
    default: Option<f32>,
}

impl Widths {
    fn simple(font: &Dict<'_>) -> Self {
        let Some(widths) = font.get::<Array<'_>>(b"Widths") else { return Self { ranges: Vec::new(), default: None } };
        let unit = font.get::<[f32; 6]>(b"FontMatrix").map_or(0.001, |matrix| matrix[0]);
        let codes = font.get::<u32>(b"FirstChar").unwrap_or(0)..=255;
        let ranges = codes.zip(widths.iter::<f32>()).map(|(code, width)| (code, code, width * unit)).collect();
        Self { ranges, default: Some(0.0) }
    }

    fn composite(font: &Dict<'_>) -> Self {
        let mut ranges = Vec::new();
        let list = font.get::<Array<'_>>(b"W").unwrap_or_default();
        let mut items = list.iter::<Object<'_>>();
        while let Some(Object::Number(first)) = items.next() {
            let first = first.as_i64() as u32;
            match items.next() {
                Some(Object::Array(widths)) => {
                    let each = (first..=u32::MAX).zip(widths.iter::<f32>());
                    ranges.extend(each.map(|(cid, width)| (cid, cid, width / 1000.0)));
                }
                Some(Object::Number(last)) => {
                    let Some(Object::Number(width)) = items.next() else { break };
                    ranges.push((first, last.as_i64() as u32, width.as_f32() / 1000.0));
                }
                _ => break,
            }
        }
        ranges.sort_by_key(|range| range.0);
        Self { ranges, default: Some(font.get::<f32>(b"DW").unwrap_or(1000.0) / 1000.0) }
    }

    fn get(&self, code: u32) -> Option<f32> {
        let following = self.ranges.partition_point(|range| range.0 <= code);
        let range = following.checked_sub(1).and_then(|index| self.ranges.get(index));
        range.filter(|range| code <= range.1).map(|range| range.2).or(self.default)
    }

    /// Bitmap fonts count in pixels rather than ems; a letter is about half an em wide.
    fn apparent_em(&self) -> f32 {
        let widths = self.ranges.iter().map(|range| range.2).filter(|&width| width > 0.0);
        let usual = crate::extract::pdf::geometry::median(widths);
        if usual == 0.0 || (0.2..=1.2).contains(&usual) { 1.0 } else { usual / 0.52 }
    }
}

fn code_page(font: &Dict<'_>) -> Option<&'static Encoding> {
    match &*font.get::<Name<'_>>(b"Encoding")? {
        b"WinAnsiEncoding" => Some(WINDOWS_1252),
        b"MacRomanEncoding" => Some(MACINTOSH),
        _ => None,
    }
}

fn decode(code_page: &'static Encoding, byte: u8) -> Option<BfString> {
    code_page.decode_without_bom_handling(&[byte]).0.chars().next().map(BfString::Char).filter(is_text)
}

fn cmap(font: &Dict<'_>, key: &[u8]) -> Option<CMap> {
    match font.get::<Stream<'_>>(key) {
        Some(stream) => CMap::parse(&stream.decoded_data().ok()?, load_embedded),
        None => predefined(CMapName::from_bytes(&font.get::<Name<'_>>(key)?)),
    }
}

fn predefined(name: CMapName<'_>) -> Option<CMap> {
    CMap::parse(load_embedded(name)?, load_embedded)
}

fn number(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte))
}

fn is_text(text: &BfString) -> bool {
    let is_character = |letter: char| match letter {
        // Of the private use area, only the part that stands for the codes of symbol fonts means anything.
        UNMAPPED | '\u{e000}'..'\u{f000}' | '\u{f100}'..='\u{f8ff}' => false,
        _ => letter.is_whitespace() || !letter.is_control(),
    };
    match text {
        BfString::Char(letter) => is_character(*letter),
        BfString::String(letters) => letters.chars().all(is_character),
    }
}
