//! Our interpreter against hayro's, which draws the pages: both must put the same glyphs in the same places.
//!
//! `PDF_FOLDER=path cargo test --lib peer` adds the files under a folder to those of the corpus.

use std::path::{Path, PathBuf};

use hayro::kurbo::{self, BezPath, Point, Shape};
use hayro_font::hayro_cmap::BfString;
use hayro_interpret::font::GlyphRun;
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, SoftMask, interpret_page,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::extract::pdf;
use crate::extract::pdf::content::{Glyph, Reader};
use crate::extract::pdf::geometry::{Direction, Rect};

/// How far apart two readings of a glyph may be, in points.
const SLACK: f64 = 1.0;

struct Spot {
    origin: Point,
    /// The first character, if hayro knows it.
    character: Option<char>,
    /// It is level, of some size and well inside the clipping box.
    is_due: bool,
}

struct Collector {
    spots: Vec<Spot>,
    clips: Vec<kurbo::Rect>,
}

impl<'a> Device<'a> for Collector {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, properties: DrawProps<'a>, _: &DrawMode) {
        let clip = self.clips.iter().fold(self.clips[0], |inner, outer| inner.intersect(*outer));
        for glyph in run.glyphs() {
            let [a, b, c, d, e, f] = (properties.transform * glyph.transform()).as_coeffs();
            let character = glyph.as_unicode().and_then(|text| match text {
                BfString::Char(only) => Some(only),
                BfString::String(several) => several.chars().next(),
            });
            let is_print = Direction::of(a as f32, b as f32).is_some() && 1000.0 * c.hypot(d) > 1.0;
            let origin = Point::new(e, f);
            self.spots.push(Spot { origin, character, is_due: is_print && clip.inset(-SLACK).contains(origin) });
        }
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.clips.push(clip.path.bounding_box());
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {}
    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}

/// How many letters and digits hayro draws, and a line for each that we lack or each digit that we add.
fn compare(bytes: &[u8]) -> (usize, Vec<String>) {
    let pdf = pdf::file::open(bytes, None).unwrap();
    let (mut reader, cache) = (Reader::new(&pdf), InterpreterCache::new());
    let (mut count, mut differences) = (0, Vec::new());
    for (number, page) in (1..).zip(pdf.pages().iter()) {
        let (Rect { x, y }, transform) = pdf::file::displayed(page);
        let area = kurbo::Rect::new(0.0, 0.0, x.end.into(), y.end.into());
        let mut theirs = Collector { spots: Vec::new(), clips: vec![area] };
        interpret_page(
            page,
            &mut Context::new(transform, area, &cache, pdf.xref(), InterpreterSettings::default()),
            &mut theirs,
        );
        let marks = reader.read(page).unwrap();
        let spot = |glyph: &Glyph| {
            let at = glyph.direction.to_page(Rect::new(glyph.x.start, glyph.baseline, glyph.x.start, glyph.baseline));
            Spot {
                origin: Point::new(at.x.start.into(), at.y.start.into()),
                character: Some(glyph.character),
                is_due: true,
            }
        };
        let mut ours: Vec<Spot> = marks.glyphs.iter().map(spot).collect();
        for spots in [&mut ours, &mut theirs.spots] {
            spots.sort_by(|a, b| a.origin.x.total_cmp(&b.origin.x));
        }
        let drawn = due(&theirs.spots, char::is_ascii_alphanumeric);
        count += drawn.clone().count();
        let lacking = drawn.filter(|spot| !is_among(spot, &ours)).map(|spot| ("lacks", spot));
        // hayro draws no field that lacks an appearance.
        let has_fields = page.raw().contains_key(b"Annots") && pdf::file::catalog(&pdf).contains_key(b"AcroForm");
        let added = due(&ours, char::is_ascii_digit)
            .filter(|spot| !has_fields && !is_among(spot, &theirs.spots))
            .map(|spot| ("adds", spot));
        differences.extend(
            lacking
                .chain(added)
                .map(|(how, spot)| format!("page {number} {how} {:?} at {:.0}", spot.character, spot.origin)),
        );
        differences.extend(marks.damaged.then(|| format!("page {number} is called damaged")));
    }
    (count, differences)
}

fn due(spots: &[Spot], counts: fn(&char) -> bool) -> impl Iterator<Item = &Spot> + Clone {
    spots.iter().filter(move |spot| spot.is_due && spot.character.as_ref().is_some_and(counts))
}

/// Digits must be the same. A letter may differ, since we correct what symbol fonts claim.
fn is_among(spot: &Spot, others: &[Spot]) -> bool {
    let is_digit = spot.character.is_some_and(|character| character.is_ascii_digit());
    let near = others[others.partition_point(|other| other.origin.x < spot.origin.x - SLACK)..].iter();
    near.take_while(|other| other.origin.x <= spot.origin.x + SLACK).any(|other| {
        (other.origin.y - spot.origin.y).abs() <= SLACK
            && (!is_digit || other.character.is_none() || other.character == spot.character)
    })
}

fn pdfs_under(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| pdfs_under(&entry.unwrap().path())).collect(),
        Err(_) => {
            path.extension().is_some_and(|extension| extension == "pdf").then(|| path.to_owned()).into_iter().collect()
        }
    }
}

#[test]
fn both_agree_on_every_pdf_at_hand() {
    let folders =
        [Some(Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus")), std::env::var_os("PDF_FOLDER").map(Into::into)];
    let files: Vec<PathBuf> = folders.iter().flatten().flat_map(|folder| pdfs_under(folder)).collect();
    let (mut all, mut differing) = (0, Vec::new());
    for path in &files {
        let (count, differences) = compare(&std::fs::read(path).unwrap());
        all += count;
        if let Some(first) = differences.first() {
            differing.push(format!("{}: {} of {count}, first: {first}", path.display(), differences.len()));
        }
    }
    println!("{all} letters and digits in {} files", files.len());
    assert!(all > 1000 && differing.is_empty(), "{}", differing.join("\n"));
}

fn operator() -> impl Strategy<Value = String> {
    let small = || -20..20i8;
    prop_oneof![
        3 => "[0-9a-z ]{1,6}".prop_map(|text| format!("({text}) Tj")),
        1 => ("[0-9]{1,3}", -900..900i16).prop_map(|(text, kerning)| format!("[({text}) {kerning} (7)] TJ")),
        1 => ("[0-9 ]{1,3}", 0..5u8, 0..3u8).prop_map(|(text, word, letter)| format!("{word} {letter} ({text}) \" (1) '")),
        2 => (small(), small(), "Td|TD").prop_map(|(x, y, name)| format!("{x} {y} {name}")),
        2 => (0..4u8, "Tc|Tw|TL|Ts|Tr").prop_map(|(value, name)| format!("{value} {name}")),
        1 => (50..200u8).prop_map(|percent| format!("{percent} Tz T*")),
        1 => ("Courier|Helvetica", 5..14u8).prop_map(|(font, size)| format!("/{font} {size} Tf")),
        1 => ("1 0 0 1|0 1 -1 0|-1 0 0 -1|2 0 0[.]3 1", small()).prop_map(|(turn, x)| format!("{turn} 3{} 400 Tm", 50 + x)),
        1 => (small(), "q|Q|").prop_map(|(x, name)| format!("ET {name} 1.1 0 0 0.9 {x} 0 cm BT 200 400 Td")),
        1 => Just("ET BI /W 4 /H 1 /BPC 8 /CS /G ID ( EI EI BT 200 300 Td".to_owned()),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn both_agree_on_any_text_operators(operators in prop::collection::vec(operator(), 1..25), quarter_turns in 0..4) {
        let content = format!("/Courier 10 Tf {} BT 300 400 Td (0) Tj {} ET", "q ".repeat(25), operators.join(" "));
        let (count, differences) = compare(&save(file(&[page().raw(&content).with("Rotate", 90 * quarter_turns)])));
        prop_assert!(count > 0 && differences.is_empty(), "{differences:?}");
    }
}
