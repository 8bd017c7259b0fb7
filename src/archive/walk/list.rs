//! A file of paths, as `find`, `find -print0`, `dir /b /s` or PowerShell writes it.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::path_from;

type Source = Box<dyn Read + Send>;

pub struct List {
    pub path: PathBuf,
    lines: io::Split<BufReader<Source>>,
    separator: u8,
}

impl List {
    pub fn open(path: &Path) -> io::Result<Self> {
        let source: Source = if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let mut source = BufReader::new(source);
        // `cmd /u` writes UTF-16 without a byte-order mark.
        let has_wide_line_end = source.fill_buf()?.windows(4).any(|bytes| bytes == b"\r\0\n\0");
        let separator = if !has_wide_line_end && is_nul_separated(source.fill_buf()?) { 0 } else { b'\n' };
        let mut decoder = DecodeReaderBytesBuilder::new();
        // A path on Unix need not be UTF-8, so all but UTF-16 is passed through.
        decoder.encoding(has_wide_line_end.then_some(encoding_rs::UTF_16LE)).bom_override(true);
        decoder.utf8_passthru(true).strip_bom(true);
        let reader = BufReader::new(Box::new(decoder.build(source)) as Source);
        Ok(Self { path: path.to_owned(), lines: reader.split(separator), separator })
    }
}

fn is_nul_separated(start: &[u8]) -> bool {
    start.contains(&0) && !matches!(start, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
}

impl Iterator for List {
    type Item = io::Result<PathBuf>;

    fn next(&mut self) -> Option<Self::Item> {
        let trimmed = |mut line: Vec<u8>| {
            line.pop_if(|last| *last == b'\r' && self.separator == b'\n');
            // Explorer's "Copy as path" quotes each, and no name there can hold a quote.
            line.retain(|byte| !cfg!(windows) || *byte != b'"');
            line
        };
        let mut lines = self.lines.by_ref().map(|line| line.map(trimmed));
        Some(lines.find(|line| !line.as_ref().is_ok_and(Vec::is_empty))?.map(path_from))
    }
}
