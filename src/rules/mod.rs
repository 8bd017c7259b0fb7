//! The regulations as data: the files of `rules/`, and a user's corrections on top of them.

mod bands;
mod book;
mod entry;
mod evidence;
mod load;
mod quoted;
mod range;
#[cfg(test)]
mod tests;
mod vocabulary;
mod words;

use std::ptr;
use std::sync::{LazyLock, OnceLock};

use sha2::{Digest, Sha256};

pub use bands::{Band, Technology};
use book::{BUILT_IN, Book, Entries, home_of};
pub use entry::{Constant, Grid, Limit, Regulator, Sourcing, Table, Tier};
pub use evidence::{Correction, Evidence, Role, Score, Stems, Weights};
pub use load::RulesError;
pub use range::{NotApplicable, Range, at_most};
use vocabulary::Phrases;
pub use vocabulary::{Cue, Cues, Known, Vocabulary};
pub use words::{Term, Words};

/// The limits, thresholds and band plans that reports are held to.
#[derive(Debug, Default)]
pub struct Rules {
    /// The user's files. A later one corrects an earlier one, and all correct the built-in files.
    books: Vec<Book>,
    /// The text of every file that was loaded.
    texts: Vec<String>,
    /// The user's vocabulary files.
    phrases: Vec<Phrases>,
    vocabulary: OnceLock<Vocabulary>,
    /// The user's `filing.toml`.
    patterns: Vec<words::Patterns>,
    words: OnceLock<Words>,
    /// The user's `evidence.toml`, or else the built-in one.
    evidence: OnceLock<Evidence>,
    /// What `rfaudit.toml` says of headings.
    corrections: Vec<Correction>,
    /// The numbers that the rulebooks hold.
    numbers: OnceLock<quoted::Numbers>,
}

impl Rules {
    /// The rules that are built into the program.
    pub fn built_in() -> &'static Self {
        static RULES: LazyLock<Rules> = LazyLock::new(Rules::default);
        &RULES
    }

    /// A hash of all rule text, in hexadecimal. Results stay valid for as long as it stays the same.
    pub fn fingerprint(&self) -> String {
        let mut hash = Sha256::new();
        let built_in =
            BUILT_IN.iter().map(|file| file.text).chain([vocabulary::BUILT_IN, words::BUILT_IN, evidence::BUILT_IN]);
        for text in built_in.chain(self.texts.iter().map(String::as_str)) {
            hash.update((text.len() as u64).to_le_bytes());
            hash.update(text);
        }
        format!("{:x}", hash.finalize())
    }

    pub(crate) fn vocabulary(&self) -> &Vocabulary {
        self.vocabulary.get_or_init(|| Vocabulary::with(&self.phrases))
    }

    pub(crate) fn evidence(&self) -> &Evidence {
        self.evidence.get_or_init(|| toml::from_str(evidence::BUILT_IN).expect("rules/evidence.toml is valid"))
    }

    pub(crate) fn corrections(&self) -> &[Correction] {
        &self.corrections
    }

    /// These rules with a user's word on some headings.
    pub(crate) fn corrected(mut self, corrections: Vec<Correction>) -> Self {
        self.texts.extend(corrections.iter().map(|correction| format!("{correction:?}")));
        Self { corrections, ..self }
    }

    pub(crate) fn words(&self) -> &Words {
        self.words.get_or_init(|| Words::with(&self.patterns))
    }

    #[inline]
    pub(crate) fn constant(&self, id: &'static str) -> &Constant {
        self.entry(id, |book| &book.constant)
    }

    #[inline]
    pub(crate) fn table(&self, id: &'static str) -> &Table {
        self.entry(id, |book| &book.table)
    }

    #[inline]
    pub(crate) fn grid(&self, id: &'static str) -> &Grid {
        self.entry(id, |book| &book.grid)
    }

    /// Every table of reference levels of a regulator and tier: added ones first, then the built-in ones in order.
    pub(crate) fn reference_levels(&self, regulator: Regulator, tier: Tier) -> impl Iterator<Item = &Table> {
        let home = home_of(regulator.name());
        let built_in = home.into_iter().flat_map(|book| book.table.iter());
        let corrected = built_in.map(|(id, table)| self.users(id.get_ref(), |book| &book.table).unwrap_or(table));
        let tables = self.added_tables().chain(corrected);
        tables.filter(move |table| table.limits.is_some_and(|it| it.regulator == regulator && it.tier == tier))
    }

    /// A band by its number or name: `13`, `IV`, `850`, `PCS`, `2.4`, `U-NII-2A`. An NR band goes without its `n`.
    pub(crate) fn band(&self, technology: Technology, name: &str) -> Option<Limit<'_, &Band>> {
        self.plans(technology).find_map(|plan| {
            let (_, band) = plan.band(name)?;
            Some(Limit { value: band, clause: &plan.clause, sourcing: band.sourcing.unwrap_or(plan.sourcing) })
        })
    }

    /// The number of the band with this name: 4 for `IV`.
    pub(crate) fn band_number(&self, technology: Technology, name: &str) -> Option<u32> {
        self.plans(technology).find_map(|plan| plan.band(name))?.0.parse().ok()
    }

    fn plans(&self, technology: Technology) -> impl Iterator<Item = &bands::Plan> {
        self.books.iter().rev().chain(home_of("bands")).filter_map(move |book| book.plan.get(&technology.parent()))
    }

    /// The ids are the program's own, and a user's file can replace an entry but not remove it.
    #[inline]
    fn entry<T: 'static>(&self, id: &'static str, kind: fn(&Book) -> &Entries<T>) -> &T {
        let entry = self.users(id, kind).or_else(|| kind(home_of(id)?).get(id));
        entry.unwrap_or_else(|| panic!("rules/ has no entry {id}"))
    }

    /// The entry of the last of the user's files that has this id.
    #[inline]
    fn users<T>(&self, id: &str, kind: fn(&Book) -> &Entries<T>) -> Option<&T> {
        self.books.iter().rev().find_map(|book| kind(book).get(id))
    }

    /// The user's tables that correct no built-in one, and that no later file replaces.
    fn added_tables(&self) -> impl Iterator<Item = &Table> {
        self.books.iter().rev().flat_map(|book| book.table.iter()).filter_map(|(id, table)| {
            let prevailing = self.users(id.get_ref(), |book| &book.table)?;
            (ptr::eq(prevailing, table) && !book::has_table(id.get_ref())).then_some(table)
        })
    }
}
