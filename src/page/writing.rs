//! From results to what the page shows and offers.

use std::io::{Cursor, Write};

use serde::Deserialize;
use serde_json::json;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{File, Parts, Result, json_line, reply};
use crate::compare::compare;
use crate::filing::{Filing, Kind};
use crate::outcome::Audit;
use crate::report::letter::{self, Added};
use crate::report::{Html, Original, Report, Reviewed, Tally, annotate, revisions};

/// From the reason why a scanned page is unread, where no program can be started.
const NO_OCR_HERE: &str = "scans need the rfaudit command line";

pub struct Results(Vec<Line>);

#[derive(Deserialize)]
#[serde(untagged)]
enum Line {
    Filing(Box<Filing>),
    Document(Box<Audit>),
}

impl Results {
    pub fn parse(lines: &[u8]) -> Result<Self> {
        Ok(Self(serde_json::Deserializer::from_slice(lines).into_iter().collect::<serde_json::Result<_>>()?))
    }

    /// What the page needs to know for its buttons and notices.
    pub fn survey(&self) -> Result<Parts> {
        let (mut shown, mut scanned) = (Vec::new(), Vec::new());
        for line in &self.0 {
            match line {
                Line::Document(audit) => {
                    shown.push(&audit.path);
                    scanned.extend(has_unread_scan(audit).then_some(&audit.path));
                }
                Line::Filing(filing) => {
                    let is_cited = |path: &String| {
                        let mut cited = filing.findings.iter().flat_map(|it| it.related.iter().chain([&it.location]));
                        cited.any(|location| location.file.as_ref() == Some(path))
                    };
                    for member in &filing.documents {
                        shown.extend((member.kind != Kind::Other || is_cited(&member.path)).then_some(&member.path));
                        let is_scan =
                            blames_a_scan(&member.problem) || member.audit.as_ref().is_some_and(has_unread_scan);
                        scanned.extend(is_scan.then_some(&member.path));
                    }
                }
            }
        }
        let marked: Vec<_> = shown.iter().filter(|path| !self.marks(path).is_empty()).collect();
        let letters = letter::letters(&self.reviewed());
        reply(json!({"letters": letters, "shown": shown, "marked": marked, "scanned": scanned}), [])
    }

    pub fn report(&self, files: &[File], contents: &[Vec<u8>]) -> Result<Parts> {
        let originals = |path: &str| {
            let (file, bytes) = files.iter().zip(contents).find(|(file, _)| file.name == path)?;
            Some(Original { bytes: bytes.clone(), password: file.password.clone() })
        };
        let (mut report, mut tally, mut page) = (Html::default(), Tally::default(), Vec::new());
        for line in &self.0 {
            match line {
                Line::Document(audit) => {
                    tally.add(audit);
                    report.add_with_pages(audit, &originals, &mut page)?;
                }
                Line::Filing(filing) => {
                    tally.add_filing(filing);
                    report.add_filing(filing, &originals, &mut page)?;
                }
            }
        }
        report.finish(&tally, &mut page)?;
        reply((), [page])
    }

    /// A browser asks before it saves several files, so several copies come as one ZIP, which has no `name`.
    pub fn mark(&self, files: &[File], contents: &[Vec<u8>]) -> Result<Parts> {
        let (mut copies, mut problems) = (Vec::new(), Vec::new());
        for (File { name, password }, bytes) in files.iter().zip(contents) {
            match annotate::annotated_copy(bytes, password.as_deref(), &self.marks(name)) {
                Ok(copy) => copies.push((free_name(name, &copies), copy)),
                Err(error) => problems.push(format!("{name} has no marked copy: {error}")),
            }
        }
        let (name, content) = if copies.len() > 1 { (None, Some(packed(&copies)?)) } else { copies.pop().unzip() };
        reply(json!({"name": name, "problems": problems}), content)
    }

    pub fn letter(&self, unticked: &[usize], added: &[Added]) -> Result<Parts> {
        reply((), [letter::docx(&self.reviewed(), unticked, added)?])
    }

    pub fn compare(&self) -> Result<Parts> {
        let [old, new] = self.reviewed()[..] else { return Err("a comparison takes two revisions".into()) };
        let (comparison, mut page) = (compare(old, new), Vec::new());
        revisions::write_html(&comparison, &mut page)?;
        reply((), [page, json_line(&comparison)?])
    }

    fn reviewed(&self) -> Vec<Reviewed<'_>> {
        let reviewed = self.0.iter().map(|line| match line {
            Line::Filing(filing) => Reviewed::Filing(filing),
            Line::Document(audit) => Reviewed::Document(audit),
        });
        reviewed.collect()
    }

    fn marks(&self, path: &str) -> Vec<annotate::Mark> {
        let holders = self.reviewed().into_iter().filter(|result| result.documents().iter().any(|it| it.0 == path));
        let marks = holders.flat_map(|result| annotate::marks(result, path));
        marks.filter(annotate::Mark::is_on_a_page).collect()
    }
}

fn has_unread_scan(audit: &Audit) -> bool {
    blames_a_scan(&audit.reason) || audit.coverage.unchecked.iter().any(|unread| blames_a_scan(&unread.reason))
}

fn blames_a_scan(reason: &Option<String>) -> bool {
    reason.as_ref().is_some_and(|reason| reason.contains(NO_OCR_HERE))
}

/// As `--annotate` names a copy. No folder of the original's path is kept.
fn free_name(path: &str, taken: &[(String, Vec<u8>)]) -> String {
    let file = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    let mut names = [String::new()].into_iter().chain((2..).map(|number| format!("-{number}")));
    let free =
        |number| Some(format!("{stem}.annotated{number}.pdf")).filter(|name| taken.iter().all(|it| it.0 != *name));
    names.find_map(free).unwrap_or_default()
}

fn packed(files: &[(String, Vec<u8>)]) -> Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(name, SimpleFileOptions::DEFAULT.compression_method(zip::CompressionMethod::Stored))?;
        archive.write_all(content)?;
    }
    Ok(archive.finish()?.into_inner())
}
