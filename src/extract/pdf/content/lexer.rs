//! A content stream to operators with their operands (ISO 32000-1, 7.2 and 7.8), with no allocation for either.

use super::inline_image;

/// No operator takes more, and a `TJ` array with more would pass the limit on glyphs.
const MOST_NUMBERS: usize = 1 << 20;

const TENTHS: [f64; 10] = [1.0, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9];

/// White space and delimiters, by byte.
const ENDS_TOKEN: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 128u8 {
        table[byte as usize] = matches!(byte, b'\0'..=b' ' | b'(' | b')' | b'<' | b'>' | b'[' | b']' | b'/' | b'%');
        byte += 1;
    }
    table
};

/// The operands of one operator. Arrays are flattened, and dictionaries are left to `source`.
#[derive(Default)]
pub struct Operands<'c> {
    pub numbers: Vec<f32>,
    /// The last name, still escaped.
    pub name: &'c [u8],
    /// All of them, as they were written.
    pub source: &'c [u8],
    text: Vec<u8>,
    /// For each string, how many numbers precede it and where it ends in `text`.
    strings: Vec<(usize, usize)>,
}

impl Operands<'_> {
    /// Each string with the sum of the numbers since the one before, and at the end the numbers that are left.
    pub fn kerned_strings(&self) -> impl Iterator<Item = (f32, &[u8])> {
        let ends = self.strings.iter().copied().chain([(self.numbers.len(), self.text.len())]);
        ends.scan((0, 0), |start, end| {
            let (numbers, text) = std::mem::replace(start, end);
            Some((self.numbers[numbers..end.0].iter().sum(), &self.text[text..end.1]))
        })
    }
}

pub struct Lexer<'c> {
    rest: &'c [u8],
    pub operands: Operands<'c>,
    /// Something was met that no content stream holds.
    pub stumbled: bool,
}

impl<'c> Lexer<'c> {
    pub fn new(content: &'c [u8]) -> Self {
        Self { rest: content, operands: Operands::default(), stumbled: false }
    }

    /// Reads up to the next operator. That of an inline image is `ID`, and its data is passed over.
    pub fn next_operator(&mut self) -> Option<&'c [u8]> {
        self.operands.numbers.clear();
        self.operands.text.clear();
        self.operands.strings.clear();
        let start = self.rest;
        loop {
            match *self.rest {
                [] => return None,
                [b'\0'..=b' ' | b'[' | b']' | b'>' | b'{' | b'}', ..] => self.skip(1),
                [b'0'..=b'9' | b'.' | b'-' | b'+', ..] => self.number(),
                [b'<', b'<', ..] => self.skip(2),
                [b'<', ..] => self.hex_string(),
                [b'(', ..] => self.literal_string(),
                [b'%', ..] => self.skip(memchr::memchr2(b'\n', b'\r', self.rest).unwrap_or(self.rest.len())),
                [b'/', ..] => self.operands.name = &self.token()[1..],
                _ => match self.token() {
                    b"true" | b"false" | b"null" => {}
                    operator => return Some(self.checked(operator, start)),
                },
            }
        }
    }

    fn skip(&mut self, count: usize) {
        self.rest = self.rest.get(count..).unwrap_or_default();
    }

    /// The next byte and the regular ones after it.
    fn token(&mut self) -> &'c [u8] {
        let length = self.rest.iter().skip(1).position(|&byte| ENDS_TOKEN[usize::from(byte)]);
        let length = length.map_or(self.rest.len(), |others| others + 1);
        let token;
        (token, self.rest) = self.rest.split_at(length);
        token
    }

    fn checked(&mut self, operator: &'c [u8], start: &'c [u8]) -> &'c [u8] {
        self.operands.source = &start[..start.len() - self.rest.len() - operator.len()];
        self.stumbled |= operator.iter().any(|byte| !byte.is_ascii());
        if operator == b"ID" {
            self.skip_image_data();
        }
        operator
    }

    fn number(&mut self) {
        let is_negative = self.rest.first() == Some(&b'-');
        // Some writers double a sign.
        while let [b'-' | b'+', rest @ ..] = self.rest {
            self.rest = rest;
        }
        let mut digits = 0u64;
        while let [digit @ b'0'..=b'9', rest @ ..] = self.rest {
            (digits, self.rest) = (digits.saturating_mul(10).saturating_add((digit - b'0').into()), rest);
        }
        let mut magnitude = digits as f32;
        if let [b'.', fraction @ ..] = self.rest {
            let (mut decimals, mut places) = (0u32, 0);
            self.rest = fraction;
            while let [digit @ (b'0'..=b'9' | b'-'), rest @ ..] = self.rest {
                if places + 1 < TENTHS.len() && *digit != b'-' {
                    (decimals, places) = (decimals * 10 + u32::from(digit - b'0'), places + 1);
                }
                self.rest = rest;
            }
            magnitude = (f64::from(magnitude) + f64::from(decimals) * TENTHS[places]) as f32;
        }
        if self.operands.numbers.len() < MOST_NUMBERS {
            self.operands.numbers.push(if is_negative { -magnitude } else { magnitude });
        }
    }

    fn hex_string(&mut self) {
        let end = self.rest.iter().position(|&byte| byte == b'>');
        let mut digits = self.rest[..end.unwrap_or(0)].iter().filter_map(|&byte| char::from(byte).to_digit(16));
        while let Some(high) = digits.next() {
            self.operands.text.push((high << 4 | digits.next().unwrap_or(0)) as u8);
        }
        self.skip(end.unwrap_or(self.rest.len()));
        self.end_string(end.is_some());
    }

    fn literal_string(&mut self) {
        let mut depth = 0usize;
        self.skip(1);
        while let Some((&byte, rest)) = self.rest.split_first() {
            self.rest = rest;
            match byte {
                b')' if depth == 0 => return self.end_string(true),
                b')' => depth -= 1,
                b'(' => depth += 1,
                _ => {}
            }
            if byte == b'\\' { self.escape() } else { self.operands.text.push(byte) }
        }
        self.end_string(false);
    }

    fn escape(&mut self) {
        let octal = self.rest.iter().take(3).take_while(|digit| matches!(digit, b'0'..=b'7'));
        let (length, byte) = match *self.rest {
            [b'0'..=b'7', ..] => (octal.clone().count(), Some(octal.fold(0, |value, digit| value << 3 | digit & 7))),
            [b'\r', b'\n', ..] => (2, None),
            [b'\r' | b'\n', ..] | [] => (1, None),
            [b'n', ..] => (1, Some(b'\n')),
            [b'r', ..] => (1, Some(b'\r')),
            [b't', ..] => (1, Some(b'\t')),
            [b'b', ..] => (1, Some(0x08)),
            [b'f', ..] => (1, Some(0x0C)),
            [other, ..] => (1, Some(other)),
        };
        self.operands.text.extend(byte);
        self.skip(length);
    }

    fn end_string(&mut self, is_closed: bool) {
        self.stumbled |= !is_closed;
        if self.operands.strings.len() < MOST_NUMBERS {
            self.operands.strings.push((self.operands.numbers.len(), self.operands.text.len()));
        }
    }

    fn skip_image_data(&mut self) {
        let end = inline_image::end(self.operands.source, self.rest);
        self.stumbled |= end.is_none();
        self.skip(end.unwrap_or(self.rest.len()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_names_need_no_spaces_between_them() {
        let mut lexer = Lexer::new(b"% note\n/P<</MCID 0/A true>>BDC/F1 -.5 +12. 3.25Tf");
        assert_eq!(lexer.next_operator(), Some(&b"BDC"[..]));
        assert_eq!(lexer.next_operator(), Some(&b"Tf"[..]));
        assert_eq!((lexer.operands.name, &lexer.operands.numbers[..]), (&b"F1"[..], &[-0.5, 12.0, 3.25][..]));
        assert_eq!((lexer.next_operator(), lexer.stumbled), (None, false));
    }

    #[test]
    fn strings_are_unescaped_and_keep_their_kerning() {
        let mut lexer = Lexer::new(b"[(a(b)\\)\\261\\61\\\nc)-20 5<4 14>7]TJ");
        lexer.next_operator();
        let strings: Vec<(f32, &[u8])> = lexer.operands.kerned_strings().collect();
        assert_eq!(strings, [(0.0, &b"a(b))\xB11c"[..]), (-15.0, b"A@"), (7.0, b"")]);
    }

    #[test]
    fn the_data_of_an_inline_image_is_passed_over() {
        let mut lexer = Lexer::new(b"BI /W 2 ID (\xFF EI \xFE\x01 EI Q");
        let operators: Vec<&[u8]> = std::iter::from_fn(|| lexer.next_operator()).collect();
        assert_eq!(operators, [&b"BI"[..], b"ID", b"EI", b"Q"]);
        assert!(!lexer.stumbled);
    }

    #[test]
    fn an_unclosed_string_is_noticed() {
        let mut lexer = Lexer::new(b"BT (cut");
        while lexer.next_operator().is_some() {}
        assert!(lexer.stumbled);
    }
}
