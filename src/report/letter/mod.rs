//! What the lab is asked to do: one letter for each filing, as Markdown or as a Word document.
//!
//! A letter leaves the reviewer's desk, so it holds no path, no word on sound files, and no guess at a mistake's cause.

mod filing;
mod item;
mod markdown;
mod request;
#[cfg(test)]
mod tests;
mod word;

use std::io::{self, Write};

pub use item::Item;
use serde::{Deserialize, Serialize};
#[cfg(not(target_family = "wasm"))]
pub use word::UNEDITED;

use super::unread::UnreadRow;
use super::{Originals, Report, Reviewed, Tally, printable, wording};
use crate::filing::Filing;
use crate::outcome::{Audit, Location, Outcome, Status};

const TITLE: &str = "RF exposure review";
const CLOSING: &str = "Please answer each point by its number, and send us the revised documents.";

/// Its text is printable, and not yet escaped.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Letter {
    /// The FCC ID, or else the name of the document.
    pub title: String,
    /// Labelled lines that say what was reviewed.
    pub references: Vec<(&'static str, String)>,
    /// In the order of their bearing on the conclusion.
    pub items: Vec<Item>,
    /// Whether the exhibit is a SAR measurement report, which is not audited.
    is_on_measured_sar: bool,
}

/// A point of the reviewer's own.
#[derive(Debug, Clone, Deserialize)]
pub struct Added {
    /// Its letter's index in [`letters`].
    pub letter: usize,
    pub text: String,
}

/// One for each filing, even if it has no items. Exhibits with the same FCC ID are one filing.
pub fn letters(results: &[Reviewed<'_>]) -> Vec<Letter> {
    let mut drafts = Drafts::default();
    results.iter().for_each(|result| drafts.add(*result));
    drafts.finish()
}

/// The [`letters`] as one Word document, without the items whose `id` is `unticked`.
#[cfg_attr(not(any(test, target_family = "wasm")), allow(dead_code, reason = "only the page amends a letter"))]
pub fn docx(results: &[Reviewed<'_>], unticked: &[usize], added: &[Added]) -> io::Result<Vec<u8>> {
    let mut letters = letters(results);
    for (index, letter) in letters.iter_mut().enumerate() {
        letter.items.retain(|item| !unticked.contains(&item.id));
        let own = added.iter().filter(|added| added.letter == index && !added.text.trim().is_empty());
        letter.items.extend(own.map(|added| Item::added(&added.text)));
        letter.items.sort_by_key(|item| item.bearing);
    }
    word::write(&to_send(letters))
}

/// Those with something to ask. If there are none, the others say so.
fn to_send(mut letters: Vec<Letter>) -> Vec<Letter> {
    if letters.iter().any(|letter| !letter.items.is_empty()) {
        letters.retain(|letter| !letter.items.is_empty());
    }
    if letters.is_empty() { vec![Letter::default()] } else { letters }
}

impl Letter {
    fn opening(&self) -> String {
        if self.references.is_empty() {
            return "No RF exposure exhibit was reviewed.".to_owned();
        }
        let reviewed = match self.is_on_measured_sar {
            true => "this filing, apart from its SAR measurements",
            false => "the RF exposure evaluation",
        };
        let request = match self.items.len() {
            0 => "have nothing to ask",
            1 => "ask you to address the point below",
            _ => "ask you to address the points below",
        };
        format!("We have reviewed {reviewed}, and {request}.")
    }

    fn sections(&self) -> Vec<(&'static str, &[Item])> {
        let sections = self.items.chunk_by(|a, b| a.bearing.heading() == b.bearing.heading());
        sections.map(|items| (items[0].bearing.heading(), items)).collect()
    }

    /// To the lab that wrote `exhibits`.
    fn on_exhibits(exhibits: &[Audit]) -> Self {
        let mut letter = Self::default();
        letter.refer("FCC ID", exhibits.first().and_then(|exhibit| exhibit.fcc_id.as_deref()));
        letter.refer("Model", exhibits.iter().find_map(|exhibit| exhibit.model.as_deref()));
        let has_points = |it: &&Audit| !it.findings.is_empty() || it.outcome() != Some(Outcome::Verified);
        let faulty: Vec<_> = exhibits.iter().filter(has_points).collect();
        let named = if faulty.is_empty() { Vec::from_iter(exhibits) } else { faulty };
        for exhibit in &named {
            let name = document_name(&exhibit.path);
            letter.refer("Document", Some(name));
            letter.refer("Report number", exhibit.report_number.as_deref());
            letter.refer("Report date", exhibit.date.as_deref());
            let cite = |at: &Location| match named.len() {
                1 => at.place.to_string(),
                _ => format!("{name}, {}", at.place),
            };
            letter.items.extend(exhibit.findings.iter().map(|finding| Item::of_finding(finding, &cite)));
            letter.ask_about_unread(exhibit, &cite);
        }
        letter
    }

    fn refer(&mut self, label: &'static str, text: Option<&str>) {
        self.references.extend(text.map(|text| (label, printable(text))));
    }

    fn ask_about_unread(&mut self, exhibit: &Audit, cite: item::Cite<'_>) {
        let rows = UnreadRow::open(&exhibit.coverage);
        self.items.extend(rows.iter().map(|row| Item::of_unread(row, cite)));
        if exhibit.status == Status::Unread || rows.is_empty() && !exhibit.coverage.complete {
            let message = format!("the calculation in {} could not be verified", document_name(&exhibit.path));
            let request = "Please provide it as text, with the power, gain, frequency and distance of each radio.";
            self.items.push(Item::left_open(&message, request));
        }
    }
}

/// The name under which the lab sent it.
fn document_name(path: &str) -> &str {
    if path == "-" { "the report" } else { wording::file_name(path) }
}

/// The results of a run, gathered by filing.
#[derive(Default)]
struct Drafts {
    exhibits: Vec<Vec<Audit>>,
    finished: Vec<Letter>,
}

impl Drafts {
    fn add(&mut self, result: Reviewed<'_>) {
        match result {
            _ if result.outcome().is_none() => {}
            Reviewed::Document(audit) => self.add_exhibit(audit),
            Reviewed::Filing(filing) => self.finished.push(Letter::on_filing(filing)),
        }
    }

    fn add_exhibit(&mut self, audit: &Audit) {
        let audit = Audit { ledger: Vec::new(), evaluations: Vec::new(), ..audit.clone() };
        match self.exhibits.iter_mut().find(|filing| audit.fcc_id.is_some() && filing[0].fcc_id == audit.fcc_id) {
            Some(filing) => filing.push(audit),
            None => self.exhibits.push(vec![audit]),
        }
    }

    fn finish(self) -> Vec<Letter> {
        let mut letters = self.finished;
        letters.extend(self.exhibits.iter().map(|exhibits| Letter::on_exhibits(exhibits)));
        let mut ids = 0..;
        for letter in &mut letters {
            letter.title = letter.references.first().map(|(_, text)| text.clone()).unwrap_or_default();
            letter.items.sort_by_key(|item| item.bearing);
            letter.items.iter_mut().zip(&mut ids).for_each(|(item, id)| item.id = id);
        }
        letters
    }
}

/// A later file may belong to an earlier letter, so nothing is written until the end.
pub struct Letters {
    drafts: Drafts,
    write: fn(&[Letter], &mut dyn Write) -> io::Result<()>,
}

impl Letters {
    pub fn markdown() -> Self {
        Self { drafts: Drafts::default(), write: markdown::write }
    }

    pub fn docx() -> Self {
        Self { drafts: Drafts::default(), write: |letters, out| out.write_all(&word::write(letters)?) }
    }
}

impl Report for Letters {
    fn add(&mut self, audit: &Audit, _out: &mut dyn Write) -> io::Result<()> {
        self.drafts.add(Reviewed::Document(audit));
        Ok(())
    }

    fn add_filing(&mut self, filing: &Filing, _originals: Originals<'_>, _out: &mut dyn Write) -> io::Result<()> {
        self.drafts.add(Reviewed::Filing(filing));
        Ok(())
    }

    fn finish(&mut self, _tally: &Tally, out: &mut dyn Write) -> io::Result<()> {
        (self.write)(&to_send(std::mem::take(&mut self.drafts).finish()), out)
    }
}
