//! Running tesseract, and its word boxes to boxes of one em.

use std::io::{self, Write};
use std::process::{Command, Stdio};

use super::DPI;
use super::raster::Raster;
use super::strips::Strip;
use crate::extract::pdf::geometry::{Rect, Span, median};
use crate::extract::pdf::layout::word::DESCENT;

const PROGRAM: &str = "tesseract";
const COMPLAINT_WORDS: usize = 60;

/// Heights in ems, of capitals and digits and of small letters.
const CAP_HEIGHT: f32 = 0.72;
const X_HEIGHT: f32 = 0.52;

#[derive(Debug)]
pub struct Recognised {
    pub text: String,
    /// In pixels.
    pub rect: Rect,
    /// From 0 to 100.
    pub confidence: f32,
}

/// Starts tesseract and ends it again, which is cheaper than rendering a page for nothing.
pub fn probe() -> io::Result<()> {
    let mut child = Command::new(PROGRAM).arg("--version").stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    // It may have ended by itself.
    let _ = child.kill();
    child.wait().map(drop)
}

/// The words of a raster, with those of `strips` back where they came from.
pub fn recognise(raster: &Raster, strips: &[Strip]) -> io::Result<Vec<Recognised>> {
    // Mode 6 takes the page as one block, so that lone figures in cells are not passed over.
    let mut child = Command::new(PROGRAM)
        .args(["stdin", "stdout", "--psm", "6", "--dpi", &DPI.to_string(), "-c", "tessedit_create_tsv=1"])
        .env("OMP_THREAD_LIMIT", "1")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    // It reads the whole image before it writes more than a few lines.
    let written = child.stdin.take().map_or(Ok(()), |mut input| input.write_all(&raster.to_pgm()));
    let output = child.wait_with_output()?;
    if !output.status.success() {
        return Err(io::Error::other(complaint(&output.stderr).unwrap_or_else(|| output.status.to_string())));
    }
    written.map(|()| parse(&String::from_utf8_lossy(&output.stdout), strips))
}

/// What tesseract says of its failure, on one line.
fn complaint(stderr: &[u8]) -> Option<String> {
    let text = String::from_utf8_lossy(stderr);
    let words: Vec<&str> = text.split_whitespace().take(COMPLAINT_WORDS).collect();
    (!words.is_empty()).then(|| words.join(" "))
}

fn parse(tsv: &str, strips: &[Strip]) -> Vec<Recognised> {
    let rows: Vec<Vec<&str>> = tsv.lines().map(|row| row.split('\t').collect()).collect();
    let mut words = Vec::new();
    let mut in_strips: Vec<Vec<Recognised>> = strips.iter().map(|_| Vec::new()).collect();
    for line in rows.chunk_by(|a, b| a.get(..5) == b.get(..5)) {
        let mut on_page = Vec::new();
        for word in line.iter().filter_map(|row| word(row)) {
            match strips.iter().position(|strip| strip.target.grown(20.0).holds_middle_of(word.rect)) {
                Some(index) => in_strips[index].push(Recognised { rect: strips[index].put_back(word.rect), ..word }),
                None => on_page.push(word),
            }
        }
        words.extend(levelled(on_page));
    }
    let mut line = Vec::new();
    for (strip, own) in strips.iter().zip(in_strips) {
        line.extend(own);
        match strip.sign {
            Some(rect) => line.push(Recognised { text: "±".into(), rect, confidence: 100.0 }),
            None => words.extend(levelled(std::mem::take(&mut line))),
        }
    }
    words
}

fn word(row: &[&str]) -> Option<Recognised> {
    let ["5", .., left, top, width, height, confidence, text] = row else { return None };
    let [left, top, width, height, confidence] =
        [left, top, width, height, confidence].map(|field| field.parse::<f32>().ok());
    let rect = Rect::new(left?, top?, left? + width?, top? + height?);
    Some(Recognised { text: tidied(text)?, rect, confidence: confidence? })
}

/// A recognised word without what is left of a ruling, which reads as a bar or an underscore.
pub fn tidied(word: &str) -> Option<String> {
    let word = word.trim_matches(|c: char| c.is_whitespace() || "|_".contains(c));
    (!word.is_empty()).then(|| with_squares(word))
}

/// tesseract has no raised digits, and gives the square of a length as one of these marks.
fn with_squares(text: &str) -> String {
    let mut text = text.replace("Wicm", "W/cm").replace("m2?", "m?").replace("m²?", "m?");
    for unit in ["cm", "/m"] {
        for mark in ['?', '*', '°', '”', '’'] {
            text = text.replace(&format!("{unit}{mark}"), &format!("{unit}²"));
        }
    }
    text
}

/// tesseract boxes the ink. Words of one line get one size, and one baseline unless they are clearly off it.
fn levelled(mut line: Vec<Recognised>) -> Vec<Recognised> {
    let has_letters = |word: &&Recognised| word.text.contains(char::is_alphanumeric);
    let measured: Vec<(f32, f32)> = line.iter().filter(has_letters).map(size_and_baseline).collect();
    if measured.is_empty() {
        return Vec::new();
    }
    let (size, common) = (median(measured.iter().map(|m| m.0)).max(1.0), median(measured.iter().map(|m| m.1)));
    for word in &mut line {
        let (own_size, own) = size_and_baseline(word);
        let is_off = has_letters(&&*word) && (own - common).abs() > 0.4 * size && own_size < 1.4 * size;
        let bottom = if is_off { own } else { common } + DESCENT * size;
        word.rect.y = Span::new(bottom - size, bottom);
    }
    line
}

fn size_and_baseline(word: &Recognised) -> (f32, f32) {
    let is_low = word.text.chars().all(|c| "acegmnopqrsuvwxyz.,:;-=".contains(c));
    let below = if word.text.contains(|c| "gjpqy()[]".contains(c)) { DESCENT } else { 0.0 };
    let size = word.rect.y.length() / (below + if is_low { X_HEIGHT } else { CAP_HEIGHT });
    (size, word.rect.y.end - below * size)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_complaint_is_passed_on_in_one_line() {
        let said = complaint(b"Error opening data file eng.traineddata\r\nCould not initialize tesseract.\n");
        assert_eq!(said.unwrap(), "Error opening data file eng.traineddata Could not initialize tesseract.");
        assert_eq!(complaint(b"\n"), None);
    }

    #[test]
    fn words_of_a_line_share_size_and_baseline() {
        let tsv = "level\tpage_num\tblock_num\tpar_num\tline_num\tword_num\tleft\ttop\twidth\theight\tconf\ttext\n\
                   4\t1\t1\t1\t1\t0\t100\t64\t400\t46\t-1\t\n\
                   5\t1\t1\t1\t1\t1\t100\t74\t90\t36\t96\tpower\n\
                   5\t1\t1\t1\t1\t2\t220\t78\t20\t12\t90\t=\n\
                   5\t1\t1\t1\t1\t3\t300\t64\t80\t36\t95\t12.5\n\
                   5\t1\t1\t1\t1\t4\t490\t60\t3\t50\t40\t|\n";
        let words = parse(tsv, &[]);
        assert_eq!(words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>(), ["power", "=", "12.5"]);
        for word in words {
            assert!((word.rect.y.start - 60.0).abs() < 0.1 && (word.rect.y.end - 110.0).abs() < 0.1, "{word:?}");
        }
    }
}
