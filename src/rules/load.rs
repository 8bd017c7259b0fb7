//! Reads a directory of rule files, and holds each to the built-in entries that it corrects.

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::de::DeserializeOwned;
use toml::Spanned;

use super::Rules;
use super::book::{BUILT_IN, Book, Entries, home_of};
use super::words::Patterns;
use crate::units::{Dimension, Unit};

/// Why a directory of rules could not be loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RulesError {
    #[error("cannot read {}: {source}", path.display())]
    Unreadable { path: PathBuf, source: io::Error },
    #[error("{} holds no .toml file", path.display())]
    Empty { path: PathBuf },
    #[error("{}:{line}: {message}", path.display())]
    Invalid { path: PathBuf, line: usize, message: String },
}

impl Rules {
    /// The built-in rules, with the `.toml` files of a directory on top, in the order of their names.
    pub fn load(directory: impl AsRef<Path>) -> Result<Self, RulesError> {
        let mut rules = Self::default();
        for path in toml_files(directory.as_ref())? {
            let file = File::read(path)?;
            if file.is_vocabulary() {
                rules.phrases.push(file.parse()?);
            } else if file.path.ends_with("evidence.toml") {
                rules.evidence = file.parse::<super::Evidence>()?.into();
            } else if file.path.ends_with("filing.toml") {
                rules.patterns.push(file.patterns()?);
            } else {
                rules.books.push(file.book()?);
            }
            rules.texts.push(file.text);
        }
        Ok(rules)
    }
}

fn toml_files(directory: &Path) -> Result<Vec<PathBuf>, RulesError> {
    let mut paths: Vec<_> = fs::read_dir(directory)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
        .map_err(|source| RulesError::Unreadable { path: directory.to_owned(), source })?;
    let is_hidden = |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    paths.retain(|path| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("toml")) && !is_hidden(path));
    paths.sort();
    if paths.is_empty() { Err(RulesError::Empty { path: directory.to_owned() }) } else { Ok(paths) }
}

struct File {
    path: PathBuf,
    text: String,
}

impl File {
    fn read(path: PathBuf) -> Result<Self, RulesError> {
        match fs::read_to_string(&path) {
            Ok(text) => Ok(Self { path, text }),
            Err(source) => Err(RulesError::Unreadable { path, source }),
        }
    }

    fn is_vocabulary(&self) -> bool {
        self.path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"vocabulary"))
    }

    fn parse<T: DeserializeOwned>(&self) -> Result<T, RulesError> {
        toml::from_str(&self.text)
            .map_err(|error| self.error_at(error.span().map_or(0, |span| span.start), error.message().to_owned()))
    }

    fn error_at(&self, offset: usize, message: String) -> RulesError {
        let line = 1 + self.text.bytes().take(offset).filter(|byte| *byte == b'\n').count();
        RulesError::Invalid { path: self.path.clone(), line, message }
    }

    fn patterns(&self) -> Result<Patterns, RulesError> {
        let patterns: Patterns = self.parse()?;
        match patterns.fault() {
            Some((pattern, problem)) => Err(self.error_at(self.text.find(pattern).unwrap_or(0), problem)),
            None => Ok(patterns),
        }
    }

    fn book(&self) -> Result<Book, RulesError> {
        let book: Book = self.parse()?;
        let blame =
            |id: &Spanned<String>, problem| self.error_at(id.span().start, format!("{:?}: {problem}", id.get_ref()));
        for (id, constant) in book.constant.iter() {
            let original = original(id.get_ref(), |book| &book.constant);
            original.and_then(|it| same_dimension(constant.unit, it.unit)).map_err(|problem| blame(id, problem))?;
        }
        for (id, grid) in book.grid.iter() {
            let original = original(id.get_ref(), |book| &book.grid);
            let checked = original.and_then(|it| same_dimension(grid.unit, it.unit)).and(grid.validate());
            checked.map_err(|problem| blame(id, problem))?;
        }
        for (id, table) in book.table.iter() {
            let checked = match (original(id.get_ref(), |book| &book.table), table.limits) {
                (Ok(it), None) if it.limits.is_some() => Err("reference levels need a `limits` key".to_owned()),
                (Ok(it), _) => same_dimension(table.unit, it.unit),
                (Err(_), Some(_)) => field_unit(table.unit),
                (Err(problem), None) => Err(format!("{problem} A new table needs a `limits` key.")),
            };
            checked.map_err(|problem| blame(id, problem))?;
        }
        Ok(book)
    }
}

/// The built-in entry that `id` corrects. Nothing would ever read a misspelt one, so that is an error.
fn original<T>(id: &str, kind: fn(&Book) -> &Entries<T>) -> Result<&'static T, String> {
    home_of(id).and_then(|book| kind(book).get(id)).ok_or_else(|| {
        let known = BUILT_IN.iter().flat_map(|file| kind(file.book()).iter()).map(|(id, _)| id.get_ref());
        let nearest = known.min_by_key(|known| strsim::levenshtein(known, id)).map_or("", String::as_str);
        format!("no built-in entry of this kind has that id; the nearest is {nearest:?}.")
    })
}

fn same_dimension(unit: Unit, original: Unit) -> Result<(), String> {
    match original.symbol() {
        _ if unit.dimension() == original.dimension() => Ok(()),
        "" => Err("the unit must be \"numeric\"".to_owned()),
        symbol => Err(format!("the unit must convert to {symbol}")),
    }
}

fn field_unit(unit: Unit) -> Result<(), String> {
    match unit.dimension() {
        Dimension::PowerDensity | Dimension::ElectricField | Dimension::MagneticField => Ok(()),
        _ => Err("reference levels are a power density or a field strength".to_owned()),
    }
}
