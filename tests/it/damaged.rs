//! Damaged copies of the corpus, made from a seed: an audit may fail on one, but it never panics.
//!
//! `RFAUDIT_FUZZ_RUNS=5000 cargo test --release --test it damaged` makes a longer run.

use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::{env, fs, panic};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const USUAL_RUNS: u64 = 25;

/// What parsers and arithmetic are apt to trip on.
const SCRAPS: [&str; 28] = [
    "0",
    "-",
    "1e308",
    "99999999999999999999",
    "0.000",
    ".",
    ",",
    "(",
    ")",
    "/",
    "^",
    "√",
    "=",
    "±",
    "%",
    "|",
    "\t",
    "\n",
    "     ",
    "\"",
    "\\frac{",
    "²",
    "功",
    " dBm",
    " MHz",
    " mm",
    "<td colspan=9>",
    "<table>",
];

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound.max(1) as u64) as usize
    }

    /// Some characters from the start of a number, as most of a file is markup or prose.
    fn stretch(&mut self, text: &str) -> std::ops::Range<usize> {
        let start = text.floor_char_boundary(self.below(text.len()));
        let start = start + text[start..].find(|c: char| c.is_ascii_digit()).filter(|_| self.below(3) > 0).unwrap_or(0);
        let longest = [2, 6, 60][self.below(3)];
        start..text.floor_char_boundary(start + self.below(longest))
    }
}

fn damaged_text(source: &[u8], random: &mut Random) -> Vec<u8> {
    let mut text = String::from_utf8_lossy(source).into_owned();
    for _ in 0..=random.below(12) {
        let replacement = match random.below(4) {
            0 => String::new(),
            1 => text[random.stretch(&text)].to_owned(),
            _ => SCRAPS[random.below(SCRAPS.len())].to_owned(),
        };
        text.replace_range(random.stretch(&text), &replacement);
    }
    text.into_bytes()
}

/// Changes numbers only, in text and in attributes, so that the XML still parses.
fn damaged_package(source: &[u8], random: &mut Random) -> Vec<u8> {
    let number = regex::Regex::new(r#"([">][A-Z]?)[0-9.]+(["<])"#).unwrap();
    let mut archive = ZipArchive::new(Cursor::new(source)).unwrap();
    let names: Vec<_> = archive.file_names().map(|name| name.unwrap().into_owned()).collect();
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    for name in names.iter().filter(|name| name.ends_with(".xml") || name.ends_with(".rels")) {
        let mut part = String::new();
        archive.by_name(name).unwrap().read_to_string(&mut part).unwrap();
        let part = number.replace_all(&part, |found: &regex::Captures<'_>| match random.below(40) {
            0 => format!("{}{}{}", &found[1], SCRAPS[random.below(8)], &found[2]),
            _ => found[0].to_owned(),
        });
        copy.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        copy.write_all(part.as_bytes()).unwrap();
    }
    copy.finish().unwrap().into_inner()
}

fn exhibits() -> Vec<PathBuf> {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let files = ["clean", "faulty"].into_iter().flat_map(|folder| fs::read_dir(corpus.join(folder)).unwrap());
    let mut paths: Vec<_> = files.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension != "pdf"));
    paths.sort();
    paths
}

#[test]
fn no_damage_makes_an_audit_panic() {
    let exhibits = exhibits();
    let runs = env::var("RFAUDIT_FUZZ_RUNS").map_or(USUAL_RUNS, |runs| runs.parse().unwrap());
    let panics = |seed: &u64| {
        let mut random = Random(*seed);
        let source = fs::read(&exhibits[random.below(exhibits.len())]).unwrap();
        let damage = if source.starts_with(b"PK") { damaged_package } else { damaged_text };
        let bytes = damage(&source, &mut random);
        let panicked = panic::catch_unwind(|| rfaudit::audit("damaged", &bytes, &rfaudit::Options::default())).is_err();
        if panicked {
            fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("damaged-{seed}")), &bytes).unwrap();
        }
        panicked
    };
    let seeds: Vec<_> = (0..runs).filter(panics).take(10).collect();
    assert!(seeds.is_empty(), "the files of seeds {seeds:?} are in {}", env!("CARGO_TARGET_TMPDIR"));
}
