//! The regulations as data: the files of `rules/`, and a user's corrections on top of them.

mod bands;
mod book;
mod entry;
mod load;
mod range;
#[cfg(test)]
mod tests;
mod vocabulary;

use std::collections::HashSet;
use std::sync::LazyLock;
use std::sync::OnceLock;

use sha2::{Digest, Sha256};

pub use bands::{Band, Technology};
use book::{BUILT_IN, Book, Entries, home_of};
pub use entry::{Constant, Grid, Limit, Regulator, Sourcing, Table, Tier};
pub use load::RulesError;
pub use range::{NotApplicable, Range, at_most};
use vocabulary::Phrases;
pub use vocabulary::{Cue, Cues, Known, Vocabulary};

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
        let built_in = BUILT_IN.iter().map(|file| file.text).chain([vocabulary::BUILT_IN]);
        for text in built_in.chain(self.texts.iter().map(String::as_str)) {
            hash.update((text.len() as u64).to_le_bytes());
            hash.update(text);
        }
        format!("{:x}", hash.finalize())
    }

    pub(crate) fn vocabulary(&self) -> &Vocabulary {
        self.vocabulary.get_or_init(|| Vocabulary::with(&self.phrases))
    }

    pub(crate) fn constant(&self, id: &'static str) -> &Constant {
        self.entry(id, |book| &book.constant)
    }

    pub(crate) fn table(&self, id: &'static str) -> &Table {
        self.entry(id, |book| &book.table)
    }

    pub(crate) fn grid(&self, id: &'static str) -> &Grid {
        self.entry(id, |book| &book.grid)
    }

    /// Every table of reference levels of a regulator and tier: added ones first, then the built-in ones in order.
    pub(crate) fn reference_tables(&self, regulator: Regulator, tier: Tier) -> Vec<&Table> {
        let home = match regulator {
            Regulator::Fcc => "fcc",
            Regulator::Ised => "ised",
            Regulator::Eu => "eu",
        };
        let added = self.books.iter().rev().flat_map(Book::table_ids).filter(|id| !book::has_table(id));
        let mut seen = HashSet::new();
        let ids = added.chain(home_of(home).into_iter().flat_map(Book::table_ids)).filter(|id| seen.insert(*id));
        let mut tables: Vec<_> = ids.filter_map(|id| self.books_for(id).find_map(|book| book.table.get(id))).collect();
        tables.retain(|table| table.limits.is_some_and(|it| it.regulator == regulator && it.tier == tier));
        tables
    }

    /// A band by its number or name: `13`, `IV`, `850`, `PCS`, `2.4`, `U-NII-2A`. An NR band goes without its `n`.
    pub(crate) fn band(&self, technology: Technology, name: &str) -> Option<Limit<'_, &Band>> {
        self.books_for("bands").filter_map(|book| book.plan.get(&technology)).find_map(|plan| {
            let band = plan.band(name)?;
            Some(Limit { value: band, clause: &plan.clause, sourcing: band.sourcing.unwrap_or(plan.sourcing) })
        })
    }

    /// The ids are the program's own, and a user's file can replace an entry but not remove it.
    fn entry<T>(&self, id: &'static str, kind: fn(&Book) -> &Entries<T>) -> &T {
        self.books_for(id).find_map(|book| kind(book).get(id)).unwrap_or_else(|| panic!("rules/ has no entry {id}"))
    }

    /// The files that may hold an id, the one that prevails first.
    fn books_for(&self, id: &str) -> impl Iterator<Item = &Book> + use<'_> {
        self.books.iter().rev().chain(home_of(id))
    }
}
