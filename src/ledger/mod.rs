//! One entry for each numeral, picture, embedded object and skipped page of the exposure section.
//!
//! An entry is unread unless something gives it a better fate, and none can be removed. Coverage is a fold over them.

mod figures;
mod gaps;
mod numerals;

use std::collections::HashSet;

use crate::build::Model;
use crate::document::Gap;
use crate::outcome::{Coverage, Fate, LedgerEntry, Location};
use crate::read::FigureId;

/// What became of something, and why.
#[derive(Debug, Clone)]
pub struct Disposition {
    fate: Fate,
    reason: String,
    /// Whether it is unread and could change the verdict.
    is_material: bool,
}

pub struct Ledger<'m, 'a> {
    model: &'m Model<'a>,
    /// A cell that is merged over several rows stands here once.
    figures: Vec<(FigureId, Disposition)>,
    others: Vec<(Location, Disposition)>,
}

impl Disposition {
    fn new(fate: Fate, reason: impl Into<String>) -> Self {
        Self { fate, reason: reason.into(), is_material: false }
    }

    fn unread(is_material: bool, reason: impl Into<String>) -> Self {
        Self { is_material, ..Self::new(Fate::Unread, reason) }
    }
}

impl<'m, 'a> Ledger<'m, 'a> {
    pub fn of(model: &'m Model<'a>, gaps: &[&Gap]) -> Self {
        let transcript = model.reading.transcript;
        let mut figures = figures::dispositions(model);
        // Where the rows under a merged cell differ, the gravest speaks for it.
        let gravity = |it: &Disposition| (it.is_material, it.fate == Fate::Wrong, it.fate != Fate::Unread);
        figures.sort_by_key(|(id, disposition)| (std::cmp::Reverse(gravity(disposition)), *id));
        let mut seen = HashSet::new();
        figures.retain(|(id, _)| seen.insert(transcript[*id].span.key()));
        figures.sort_by_key(|(id, _)| *id);
        Self { model, figures, others: gaps::dispositions(transcript, gaps) }
    }

    pub fn coverage(&self) -> Coverage {
        let is_checked =
            |it: &Disposition| matches!(it.fate, Fate::Input | Fate::Verified | Fate::Wrong | Fate::Restates);
        let reading = self.model.reading;
        let is_listed = |(id, it): &&(FigureId, Disposition)| {
            it.fate == Fate::Unread && (it.is_material || reading.role(*id) > crate::rules::Role::Other)
        };
        let figures = self
            .figures
            .iter()
            .filter(is_listed)
            .map(|(id, it)| (reading[*id].span.labelled(reading.role(*id).name()), it));
        let others =
            self.others.iter().filter(|(_, it)| it.fate == Fate::Unread).map(|(location, it)| (location.clone(), it));
        let listed = |(location, it): (Location, &Disposition)| Location {
            reason: Some(it.reason.clone()),
            material: Some(it.is_material),
            ..location
        };
        let unchecked: Vec<Location> = figures.chain(others).map(listed).collect();
        let complete = unchecked.iter().all(|entry| entry.material != Some(true));
        Coverage { checked: self.figures.iter().filter(|(_, it)| is_checked(it)).count(), unchecked, complete }
    }

    /// Every entry, with the numerals that are no figures, in the order of the text.
    pub fn entries(&self) -> Vec<LedgerEntry> {
        let transcript = self.model.reading.transcript;
        let entry = |location, it: &Disposition| LedgerEntry {
            fate: it.fate,
            role: None,
            radio: None,
            reason: it.reason.clone(),
            material: it.is_material,
            location,
            inputs: Vec::new(),
            arithmetic: None,
            clause: None,
        };
        let of_figures = self.figures.iter().map(|(id, it)| {
            (
                transcript[*id].span.clone(),
                figures::described(self.model, *id, entry(transcript[*id].span.location(), it)),
            )
        });
        let of_numerals = numerals::dispositions(transcript)
            .into_iter()
            .map(|(span, it)| (span.clone(), entry(span.location(), &it)));
        let mut entries: Vec<_> = of_figures.chain(of_numerals).collect();
        let order: std::collections::HashMap<_, _> =
            transcript.passages.iter().enumerate().map(|(index, it)| (std::rc::Rc::as_ptr(it), index)).collect();
        entries.sort_by_key(|(span, _)| (order.get(&std::rc::Rc::as_ptr(&span.passage)).copied(), span.range.start));
        entries
            .into_iter()
            .map(|(_, entry)| entry)
            .chain(self.others.iter().map(|(location, it)| entry(location.clone(), it)))
            .collect()
    }
}
