//! The parts of an Office file, and the links between them.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::xml;
use crate::extract::markup::Element;
use crate::extract::{Error, limits};

pub struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The index of each part by its name in lower case, as names in a package ignore case.
    parts: HashMap<String, usize>,
    unpacked: usize,
    /// How many packages it lies within.
    depth: usize,
}

#[derive(Clone)]
pub struct Relationship {
    pub id: String,
    /// The last word of the type, such as `styles`.
    pub kind: String,
    /// The path from the root of the package.
    pub target: String,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let archive = ZipArchive::new(Cursor::new(bytes))
            .map_err(|_| Error::Damaged("it is a ZIP or Office file that is cut short or has lost its index".into()))?;
        let names =
            archive.file_names_raw().map(|name| String::from_utf8_lossy(name).replace('\\', "/").to_lowercase());
        let parts = names.zip(0..).collect();
        Ok(Self { archive, parts, unpacked: 0, depth: 0 })
    }

    pub fn is_embedded(&self) -> bool {
        self.depth > 0
    }

    pub fn part(&mut self, path: &str) -> Result<Element, Error> {
        let bytes = self.bytes(path)?;
        xml::parse(&encoding_rs::UTF_8.decode(&bytes).0)?.ok_or_else(|| damaged(path, "is not well-formed XML"))
    }

    /// Reads a part that is a package itself. What it unpacks counts towards this one's limit.
    pub fn within<T>(&mut self, path: &str, read: fn(&mut Package<'_>) -> Result<T, Error>) -> Result<T, Error> {
        limits::EMBEDDING.check(self.depth + 1)?;
        let bytes = self.bytes(path)?;
        let mut inner = Package { unpacked: self.unpacked, depth: self.depth + 1, ..Package::open(&bytes)? };
        let content = read(&mut inner);
        self.unpacked = inner.unpacked;
        content
    }

    fn bytes(&mut self, path: &str) -> Result<Vec<u8>, Error> {
        let damaged = |cause| damaged(path, cause);
        let index = *self.parts.get(&path.to_lowercase()).ok_or_else(|| damaged("is missing"))?;
        let file = self.archive.by_index(index).map_err(|_| damaged("is encrypted or cannot be unpacked"))?;
        limits::UNPACKED_BYTES
            .check(self.unpacked.saturating_add(usize::try_from(file.size()).unwrap_or(usize::MAX)))?;
        // The declared size may be false.
        let allowance = limits::UNPACKED_BYTES.most - self.unpacked;
        let mut bytes = Vec::new();
        file.take(allowance as u64 + 1).read_to_end(&mut bytes).map_err(|_| damaged("cannot be unpacked"))?;
        self.unpacked += bytes.len();
        limits::UNPACKED_BYTES.check(self.unpacked)?;
        Ok(bytes)
    }

    /// The part of a kind that one of `links` leads to, or an empty one.
    pub fn linked_part(&mut self, links: &[Relationship], kind: &str) -> Result<Element, Error> {
        links.iter().find(|link| link.kind == kind).map_or(Ok(Element::default()), |link| self.part(&link.target))
    }

    /// The links from a part to others, or from the package itself if `path` is empty.
    pub fn relationships(&mut self, path: &str) -> Result<Vec<Relationship>, Error> {
        let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
        let list = resolve(folder, &format!("_rels/{name}.rels"));
        if !self.parts.contains_key(&list.to_lowercase()) {
            return Ok(Vec::new());
        }
        let link = |element: &Element| {
            Some(Relationship {
                id: element.attribute("Id")?.into(),
                kind: element.attribute("Type")?.rsplit('/').next()?.into(),
                target: resolve(folder, element.attribute("Target")?),
            })
        };
        let list = self.part(&list)?;
        Ok(list.elements().filter(|link| link.attribute("TargetMode") != Some("External")).filter_map(link).collect())
    }
}

fn damaged(path: &str, cause: &str) -> Error {
    Error::Damaged(format!("its part {} {cause}", path.escape_debug()))
}

fn resolve(folder: &str, target: &str) -> String {
    let base = if target.starts_with('/') { "" } else { folder };
    let mut path = Vec::new();
    for step in base.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => _ = path.pop(),
            _ => path.push(step),
        }
    }
    path.join("/")
}
