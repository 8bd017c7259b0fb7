//! Where the data of an inline image ends (ISO 32000-1, 8.9.7). It has no stated length, and may hold `EI` itself.

use hayro_syntax::object::{Array, Dict, FromBytes, Name};
use memchr::memmem;

/// The position of the closing `EI` in `data`, which follows `ID`. `header` is what stands before `ID`.
pub fn end(header: &[u8], data: &[u8]) -> Option<usize> {
    let dictionary = [b"<<", header, b">>"].concat();
    let closed = |length: usize| {
        let rest = data.get(length..)?.trim_ascii_start();
        is_closing(rest).then_some(data.len() - rest.len())
    };
    let declared = Dict::from_bytes(&dictionary).and_then(|image| lengths(&image, data).into_iter().find_map(closed));
    declared.or_else(|| memmem::find_iter(data, b"EI").find(|&at| is_closing(&data[at..]) && is_content(&data[at..])))
}

/// The lengths that the filter or the size allows, with the one space after `ID`.
fn lengths(image: &Dict<'_>, data: &[u8]) -> Vec<usize> {
    let number = |keys: [&str; 2]| keys.into_iter().find_map(|key| image.get::<u32>(key)).map(u64::from);
    let first = |key: &str| image.get::<Name<'_>>(key).or_else(|| image.get::<Array<'_>>(key)?.iter().next());
    let through = |marker: &[u8]| memmem::find(data, marker).map(|at| at + marker.len()).into_iter().collect();
    match first("F").or_else(|| first("Filter")).as_deref() {
        Some(b"A85" | b"ASCII85Decode") => through(b"~>"),
        Some(b"AHx" | b"ASCIIHexDecode") => through(b">"),
        Some(_) => Vec::new(),
        None => {
            let (width, height) = (number(["W", "Width"]).unwrap_or(0), number(["H", "Height"]).unwrap_or(0));
            let bits = number(["BPC", "BitsPerComponent"]).unwrap_or(1).min(16);
            // A colour space of the page's own may have any of these numbers of components.
            let length = |components: u64| (width * bits * components).div_ceil(8).checked_mul(height)?.try_into().ok();
            [1, 3, 4].into_iter().filter_map(length).map(|length: usize| length.saturating_add(1)).collect()
        }
    }
}

fn is_closing(rest: &[u8]) -> bool {
    matches!(rest, [b'E', b'I'] | [b'E', b'I', b'\0'..=b' ', ..])
}

/// Operators and their operands are plain text, up to the next string.
fn is_content(rest: &[u8]) -> bool {
    let mut plain = rest.iter().take(14).enumerate().take_while(|&(at, &byte)| at < 5 || byte != b'(');
    plain.all(|(_, byte)| byte.is_ascii_graphic() || byte.is_ascii_whitespace())
}
