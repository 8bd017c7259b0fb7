//! One rule file, parsed; and the files that are built into the binary.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use serde::Deserialize;
use toml::Spanned;

use super::bands::{Plan, Technology};
use super::entry::{Constant, Grid, Table};

/// Entries by id, in the order of their file. An id keeps its place there, for error messages.
#[derive(Debug, Deserialize)]
#[serde(from = "BTreeMap<Spanned<String>, T>")]
pub struct Entries<T>(Vec<(Spanned<String>, T)>);

impl<T> Entries<T> {
    /// A file has a few dozen ids, mostly of different lengths, so a scan is quicker than a tree or a hash.
    #[inline]
    pub fn get(&self, id: &str) -> Option<&T> {
        self.iter().find(|(known, _)| known.get_ref() == id).map(|(_, entry)| entry)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Spanned<String>, &T)> {
        self.0.iter().map(|(id, entry)| (id, entry))
    }
}

impl<T> Default for Entries<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> From<BTreeMap<Spanned<String>, T>> for Entries<T> {
    fn from(by_id: BTreeMap<Spanned<String>, T>) -> Self {
        let mut entries = Vec::from_iter(by_id);
        entries.sort_by_key(|(id, _)| id.span().start);
        Self(entries)
    }
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Book {
    pub constant: Entries<Constant>,
    pub table: Entries<Table>,
    pub grid: Entries<Grid>,
    pub plan: BTreeMap<Technology, Plan>,
}

/// A file of `rules/`. It is parsed when first asked for: most reports need one or two.
pub struct BuiltIn {
    /// The file's stem, which is also the first part of each id in it.
    name: &'static str,
    pub text: &'static str,
    book: OnceLock<Book>,
}

macro_rules! built_in {
    ($($name:literal),+) => {
        [$(BuiltIn { name: $name, text: include_str!(concat!("../../rules/", $name, ".toml")), book: OnceLock::new() }),+]
    };
}

pub static BUILT_IN: [BuiltIn; 5] = built_in!["fcc", "kdb", "ised", "eu", "bands"];

impl BuiltIn {
    pub fn has_limits(&self) -> bool {
        self.name != "bands"
    }

    pub fn book(&self) -> &Book {
        self.book.get_or_init(|| toml::from_str(self.text).expect("the built-in rule files are valid"))
    }
}

/// The built-in file that an id would be in.
#[inline]
pub fn home_of(id: &str) -> Option<&'static Book> {
    BUILT_IN.iter().find(|file| id.starts_with(file.name)).map(BuiltIn::book)
}

/// Whether a table with this id is built in.
pub fn has_table(id: &str) -> bool {
    home_of(id).is_some_and(|book| book.table.get(id).is_some())
}
