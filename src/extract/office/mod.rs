//! Word and Excel files: ZIP packages of XML parts.

mod docx;
mod object;
mod package;
mod xlsx;
mod xml;

use super::{Error, format};
use crate::document::Document;
use package::Package;

pub fn read(bytes: &[u8]) -> Result<Document, Error> {
    read_package(&mut Package::open(bytes)?)?.ok_or_else(|| format::other_zip(bytes))
}

/// `None` for a package that is neither a document nor a workbook.
fn read_package(package: &mut Package<'_>) -> Result<Option<Document>, Error> {
    let relationships = package.relationships("")?;
    let main = relationships.iter().find(|link| link.kind == "officeDocument" && link.target.ends_with(".xml"));
    let Some(path) = main.map(|link| link.target.as_str()) else { return Ok(None) };
    let root = package.part(path)?;
    let links = package.relationships(path)?;
    match root.name() {
        "document" => docx::read(&root, &links, package).map(Some),
        "workbook" => xlsx::read(&root, &links, package).map(Some),
        _ => Ok(None),
    }
}
