//! CSV files: values parted by commas or semicolons, or by tabs with quoting.

use csv::{ReaderBuilder, StringRecord};

use super::value::{is_bare_number, is_figure};
use super::{Error, limits, sheet, thousands};
use crate::document::{Block, Cell, Place, Text};

/// How much of a file its delimiter is judged on.
const SAMPLE: usize = 64 << 10;

/// The delimiter of a CSV file, or `None` for any other text.
pub fn delimiter(source: &str) -> Option<u8> {
    if let Some((declared, _)) = declaration(source) {
        return Some(declared);
    }
    let sample = &source[..source.floor_char_boundary(SAMPLE)];
    let is_quoted_tsv = || {
        let lines = || sample.lines().filter(|line| !line.trim().is_empty());
        (sample.contains("\t\"") || sample.contains("\"\t"))
            && lines().filter(|line| line.contains('\t')).count() * 2 > lines().count()
    };
    // Where commas are decimal, semicolons delimit, so they are tried first.
    [b';', b',']
        .into_iter()
        .find(|&delimiter| parts_values(sample, delimiter))
        .or_else(|| is_quoted_tsv().then_some(b'\t'))
}

pub fn read(source: &str, delimiter: u8) -> Result<Vec<Block>, Error> {
    let (body, line) = declaration(source).map_or((source, 1), |(_, body)| (body, 2));
    let mut cursor = Cursor { rest: body, line, column: 1 };
    let (mut cells, mut row, mut last_line) = (Vec::<Cell>::new(), 0, line);
    for record in records(body, delimiter) {
        limits::COLUMNS.check(record.iter().filter(|field| !field.is_empty()).count())?;
        let mut fields: Vec<_> = record.iter().map(|field| cursor.read(field)).enumerate().collect();
        fields.retain(|(_, text)| !text.is_blank());
        let Some(first_line) = fields.first().and_then(|(_, text)| text.place_of(0..0).line) else { continue };
        row += if first_line > last_line + 1 { 2 } else { 1 };
        last_line = cursor.line;
        if delimiter != b'\t' && is_sentence(&record) {
            fields = vec![(0, rejoined(&fields, delimiter))];
        }
        cells.extend(fields.into_iter().map(|(col, text)| Cell::new(row, col, text)));
        limits::CELLS.check(cells.len())?;
    }
    thousands::join(cells.iter_mut().map(|cell| &mut cell.text).collect());
    Ok(sheet::into_blocks(cells))
}

/// Excel's `sep=;` line, and what follows it.
fn declaration(source: &str) -> Option<(u8, &str)> {
    let (first, body) = source.split_once('\n')?;
    match first.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, ..] if delimiter.is_ascii() && first.len() < 64 => {
            Some((*delimiter, body))
        }
        _ => None,
    }
}

fn records(source: &str, delimiter: u8) -> impl Iterator<Item = StringRecord> {
    let reader =
        ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(source.as_bytes());
    // Text that is already UTF-8, in records of any length, cannot fail.
    reader.into_records().map_while(Result::ok)
}

/// Whether a delimiter parts values, rather than clauses or the decimals of numbers.
fn parts_values(sample: &str, delimiter: u8) -> bool {
    let is_laid_out = |line: &&str| {
        let has_columns =
            line.contains(['\t', '|']) || line.trim().split("  ").filter(|part| !part.is_empty()).count() > 2;
        has_columns && line.bytes().filter(|&byte| byte == delimiter).count() < 2
    };
    if memchr::memchr_iter(delimiter, sample.as_bytes()).nth(1).is_none()
        || sample.lines().filter(is_laid_out).count() > 1
    {
        return false;
    }
    let records: Vec<_> = records(sample, delimiter).filter(|record| !record.as_slice().trim().is_empty()).collect();
    let has_number = |record: &StringRecord| record.iter().any(|field| is_figure(field.trim()));
    let is_table = |pair: &[StringRecord]| {
        let numbers = pair[1].iter().filter(|field| is_bare_number(field.trim())).count();
        pair[0].len() > 2
            && pair[0].len().abs_diff(pair[1].len()) <= 1
            && pair[1].len() > 2
            && numbers > 1
            && has_plain_cut(&pair[0])
            && !is_sentence(&pair[0])
    };
    let Some(width) = records.iter().rfind(|record| record.len() > 1 && has_number(record)).map(StringRecord::len)
    else {
        return false;
    };
    let alike: Vec<_> = records.iter().filter(|record| record.len() == width).collect();
    let is_uniform = alike.len() > 1 && alike.len() * 3 >= records.len() * 2;
    let is_spaced_row =
        |record: &&StringRecord| record.iter().filter(|field| is_bare_number(field.trim())).count() * 2 > width.max(2);
    records.windows(2).any(is_table)
        || is_uniform && alike.iter().filter(|record| has_plain_cut(record)).count() * 2 > alike.len()
        || is_uniform && alike.iter().any(is_spaced_row) && !has_number(alike[0])
}

/// Whether a record has a delimiter that is neither followed by a space nor between digits.
fn has_plain_cut(record: &StringRecord) -> bool {
    record.iter().zip(record.iter().skip(1)).any(|(left, right)| {
        !(right.starts_with(' ')
            || right.is_empty() && record.len() == 2
            || left.ends_with(char::is_numeric) && right.starts_with(char::is_numeric))
    })
}

/// Whether a record is a line of prose that was not quoted: a space follows each delimiter, and some part is a clause.
fn is_sentence(record: &StringRecord) -> bool {
    let later = || record.iter().skip(1).filter(|field| !field.is_empty());
    let is_clause = |field: &str| field.split_whitespace().count() > 5;
    later().all(|field| field.starts_with(' ')) && (later().count() == 1 || record.iter().any(is_clause))
}

fn rejoined(fields: &[(usize, Text)], delimiter: u8) -> Text {
    let mut sentence = Text::default();
    for (_, field) in fields {
        if !sentence.as_str().is_empty() {
            sentence.push_mark(delimiter.into());
            sentence.push_mark(' ');
        }
        sentence.append(field);
    }
    sentence
}

/// Follows the fields through the source, as the CSV reader gives no place for them.
struct Cursor<'a> {
    rest: &'a str,
    line: u32,
    column: u32,
}

impl Cursor<'_> {
    fn read(&mut self, field: &str) -> Text {
        let mut text = Text::default();
        // An apostrophe, or ="..", keeps a spreadsheet from converting a value.
        let field = field.trim();
        let field = field.strip_prefix("=\"").and_then(|quoted| quoted.strip_suffix('"')).unwrap_or(field);
        let field = field.strip_prefix('\'').filter(|rest| is_figure(rest)).unwrap_or(field);
        for line in field.lines().map(str::trim).filter(|line| !line.is_empty()) {
            // Only quotes are spelt otherwise in the source, so what stands between them is found as it is.
            let mut pieces = line.split('"');
            let place = self.skip_past(pieces.next().unwrap_or_default());
            pieces.for_each(|piece| _ = self.skip_past(piece));
            text.append_line(&Text::new(line, place));
        }
        text
    }

    /// Moves past the next `piece`, and returns where it starts.
    fn skip_past(&mut self, piece: &str) -> Place {
        let first = piece.chars().next();
        let start = first.and_then(|first| self.rest.find(first)).unwrap_or(0);
        self.advance(start);
        let place = Place::on_line(self.line, Some(self.column));
        self.advance(self.rest.floor_char_boundary(piece.len()));
        place
    }

    fn advance(&mut self, bytes: usize) {
        let (passed, rest) = self.rest.split_at(bytes);
        for character in passed.chars() {
            (self.line, self.column) =
                if character == '\n' { (self.line + 1, 1) } else { (self.line, self.column + 1) };
        }
        self.rest = rest;
    }
}
