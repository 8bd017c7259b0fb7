//! Bytes to characters.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, Encoding, GB18030, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Error, format, limits};

/// How much of a file its encoding is judged on.
const SAMPLE: usize = 64 << 10;

/// The characters beyond ASCII that technical English uses.
const FAMILIAR: &str = "±×÷·°²³¹½¼µμπλΩ√≤≥≦≧≈§©®™•–—‘’“”…′\u{a0}\u{3000}㎜㎝㎡㎽㎒㎓㏈、。";

pub struct Decoded<'a> {
    /// With every line end as `\n`.
    pub text: Cow<'a, str>,
    /// The encoding, if some bytes were not valid in it. They stand as U+FFFD.
    pub broken: Option<&'static str>,
}

/// Decodes text, and refuses binary data.
pub fn decode(bytes: &[u8]) -> Result<Decoded<'_>, Error> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes));
    // Old editors end a file with Ctrl-Z, and some transfers pad it.
    let unpadded = &bytes[..bytes.iter().rposition(|byte| !matches!(byte, 0 | 0x1a)).map_or(0, |last| last + 1)];
    if marked.is_none() && (unpadded.is_empty() || is_binary(unpadded.iter().map(|&byte| byte.into()))) {
        return Err(format::other_binary(bytes));
    }
    limits::TEXT_BYTES.check(bytes.len())?;
    let encoding = marked.unwrap_or_else(|| guess(unpadded));
    let (text, _, is_broken) = encoding.decode(if encoding.is_ascii_compatible() { unpadded } else { bytes });
    if is_binary(text.chars()) {
        return Err(format::other_binary(bytes));
    }
    let text = if text.contains(['\r', '\0']) { unix_line_ends(&text).replace('\0', " ").into() } else { text };
    Ok(Decoded { text, broken: is_broken.then(|| encoding.name()) })
}

/// A file that was converted twice ends its lines with CR CR LF.
fn unix_line_ends(text: &str) -> String {
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// Text from a PDF has a few control characters, where glyphs had no letter.
fn is_binary(characters: impl Iterator<Item = char>) -> bool {
    let (mut all, mut controls) = (0, 0);
    for character in characters.take(SAMPLE) {
        all += 1;
        controls += usize::from(character < ' ' && !character.is_whitespace() && character != '\u{1b}');
    }
    controls * 25 > all
}

/// In UTF-16, every other byte of Latin text is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>();
    let is_latin =
        |low: usize| pairs.iter().filter(|pair| pair[low] != 0 && pair[1 - low] == 0).count() * 2 > pairs.len();
    [(0, UTF_16LE), (1, UTF_16BE)].into_iter().find(|(low, _)| is_latin(*low)).map(|(_, encoding)| encoding)
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    if is_mostly_utf8(bytes) {
        return UTF_8;
    }
    if let Some(declared) = declared(bytes) {
        return declared;
    }
    let sample = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(16)..];
    let sample = &sample[..sample.len().min(SAMPLE)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let detected = detector.guess(None, Utf8Detection::Deny);
    // The detector goes by words, and an English report has nothing beyond ASCII but a few signs.
    let scored = [BIG5, GB18030, WINDOWS_1252, detected].map(|encoding| (encoding, familiarity(encoding, sample)));
    let best = scored.into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
    best.filter(|(_, share)| *share > 0.5).map_or(detected, |(encoding, _)| encoding)
}

/// A stray byte, or a cut in the middle of a character, does not make the rest another encoding.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    valid >= invalid * 3
}

/// The legacy encoding that a web page names in its head.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = bytes[..bytes.len().min(4096)].to_ascii_lowercase();
    let value = &head[memchr::memmem::find(&head, b"charset=")? + "charset=".len()..];
    let label = value.split(|byte| b"\"'> ;/\r\n".contains(byte)).find(|label| !label.is_empty())?;
    Encoding::for_label(label).filter(|&encoding| encoding != UTF_8 && encoding.is_ascii_compatible())
}

/// How sensible the characters beyond ASCII are, from 0 to 1: familiar signs are, and words of other scripts nearly.
fn familiarity(encoding: &'static Encoding, sample: &[u8]) -> f32 {
    let characters: Vec<_> = encoding.decode_without_bom_handling(sample).0.chars().collect();
    let is_letter = |index: usize| characters.get(index).is_some_and(|&c| c >= 'Ͱ' && c.is_alphabetic());
    let weight = |(index, character): (usize, &char)| match character {
        _ if FAMILIAR.contains(*character) || ('！'..='～').contains(character) => 4,
        _ if is_letter(index) && (is_letter(index + 1) || is_letter(index.wrapping_sub(1))) => 3,
        _ => 0,
    };
    let weights: Vec<u32> = characters.iter().enumerate().filter(|(_, c)| !c.is_ascii()).map(weight).collect();
    weights.iter().sum::<u32>() as f32 / (4 * weights.len().max(1)) as f32
}
