//! The labelled values on a document's first pages.

use super::{after_label, date, texts};
use crate::document::Document;
use crate::rules::{Term, Words};

const PAGES: u32 = 4;
/// As many as those pages hold, for a format without pages.
const FIELDS: usize = 400;
const LONGEST_VALUE: usize = 100;

/// The lines, the parts of a line between wide gaps, and the cells, in reading order.
pub struct Cover<'a> {
    fields: Vec<&'a str>,
    words: &'a Words,
}

impl<'a> Cover<'a> {
    pub fn of(document: &'a Document, words: &'a Words) -> Self {
        let texts = document.blocks.iter().flat_map(texts);
        let front = texts.take_while(|text| text.place_of(0..1).page.is_none_or(|page| page <= PAGES));
        let parts = front.flat_map(|text| text.as_str().split(['\n', '\t'])).flat_map(|part| part.split("   "));
        let fields = parts.map(str::trim).filter(|part| !after_label(part).is_empty()).take(FIELDS).collect();
        Self { fields, words }
    }

    pub fn report_number(&self) -> Option<String> {
        self.values(Term::ReportNumber).find_map(|value| {
            // A prefix such as "FCC" may stand apart from the number.
            let (index, _) = value.split(' ').take(2).enumerate().find(|(_, word)| has_digit(word))?;
            let number = value.split(' ').take(index + 1).collect::<Vec<_>>().join(" ");
            let is_number = number.len() >= 4 && (index == 0 || !number.contains(char::is_lowercase));
            is_number.then(|| number.trim_end_matches([',', '.', ';', ')']).to_owned())
        })
    }

    pub fn date(&self) -> Option<String> {
        self.values(Term::Date).find_map(date::at_start_of)
    }

    pub fn model(&self) -> Option<String> {
        self.values(Term::Model).find_map(|value| {
            let next_label = [Term::FccId, Term::ReportNumber].map(|term| self.words.find(term, value).next());
            let end = next_label.into_iter().flatten().map(|label| label.start).min().unwrap_or(value.len());
            let model = value[..end].trim_end_matches([',', '.', ';', ' ', '(']);
            // A plain word after "Model" is more often the next heading of a table.
            let is_word = model.chars().skip(1).all(char::is_lowercase);
            let is_model = model.starts_with(char::is_uppercase) && !is_word || has_digit(model.split(' ').next()?);
            (is_model && !model.contains(':') && model.len() <= LONGEST_VALUE).then(|| model.to_owned())
        })
    }

    /// The company after a label such as "Prepared by", or else one with a name like a lab's.
    pub fn lab(&self) -> Option<String> {
        let has = |term, text| self.words.has(term, text);
        let is_name = |text: &str| text.len() <= LONGEST_VALUE && text.starts_with(char::is_uppercase);
        let labelled = self.values(Term::Lab).find(|value| {
            is_name(value) && (has(Term::Company, value) || is_title(value) && has(Term::LabName, value))
        });
        let named = || {
            let after = std::iter::once(&"").chain(&self.fields);
            let mut fields = after.zip(&self.fields).filter(|(_, field)| is_name(field) && is_title(field));
            let is_client = |before: &str| before.len() < 30 && self.words.has(Term::Client, before);
            let found = fields.find(|(before, field)| {
                has(Term::Company, field)
                    && has(Term::LabName, field)
                    && !has(Term::Client, field)
                    && !is_client(before)
            });
            found.map(|(_, field)| *field)
        };
        let name = labelled.or_else(named)?;
        // A page's header goes on after the name.
        let end = self.words.find(Term::Company, name).last().map_or(name.len(), |suffix| suffix.end);
        Some(name[..end].trim_end_matches([',', '.', ' ']).to_owned())
    }

    /// What follows each label of a kind. A label opens its field or has a colon; a word in a sentence does neither.
    fn values(&self, term: Term) -> impl Iterator<Item = &'a str> {
        self.fields.iter().enumerate().filter_map(move |(index, field)| {
            let label = self.words.find(term, field).next()?;
            let rest = &field[label.end..];
            let value = after_label(rest);
            let gap = &rest[..rest.len() - value.len()];
            match value.is_empty() {
                true if label.start == 0 => self.fields.get(index + 1).map(|next| after_label(next)),
                false if gap.contains(':') || label.start == 0 && (gap.contains('.') || has_digit(value)) => {
                    Some(value)
                }
                _ => None,
            }
        })
    }
}

fn has_digit(text: &str) -> bool {
    text.contains(|character: char| character.is_ascii_digit())
}

/// Whether a text is a name and no sentence: few of its words start with a small letter.
fn is_title(text: &str) -> bool {
    !text.contains(':') && text.split(' ').filter(|word| word.starts_with(char::is_lowercase)).count() <= 1
}
