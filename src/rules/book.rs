//! One rule file, parsed; and the files that are built into the binary.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use serde::Deserialize;
use toml::Spanned;

use super::bands::{Plan, Technology};
use super::entry::{Constant, Grid, Table};

/// Entries by id. An id keeps its place in the file, for error messages.
pub type Entries<T> = BTreeMap<Spanned<String>, T>;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Book {
    pub constant: Entries<Constant>,
    pub table: Entries<Table>,
    pub grid: Entries<Grid>,
    pub plan: BTreeMap<Technology, Plan>,
}

impl Book {
    /// In the order of the file.
    pub fn table_ids(&self) -> Vec<&str> {
        let mut ids: Vec<_> = self.table.keys().collect();
        ids.sort_by_key(|id| id.span().start);
        ids.into_iter().map(|id| id.get_ref().as_str()).collect()
    }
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
    pub fn book(&self) -> &Book {
        self.book.get_or_init(|| toml::from_str(self.text).expect("the built-in rule files are valid"))
    }
}

/// The built-in file that an id would be in.
pub fn home_of(id: &str) -> Option<&'static Book> {
    let name = id.split('.').next()?;
    BUILT_IN.iter().find(|file| file.name == name).map(BuiltIn::book)
}

/// Whether a table with this id is built in.
pub fn has_table(id: &str) -> bool {
    home_of(id).is_some_and(|book| book.table.contains_key(id))
}
