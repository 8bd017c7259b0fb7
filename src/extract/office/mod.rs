//! Word and Excel files: ZIP packages of XML parts.

mod docx;
mod package;
mod xlsx;
mod xml;

use super::{Error, format};
use crate::document::Document;
use package::Package;

pub fn read(bytes: &[u8]) -> Result<Document, Error> {
    let mut package = Package::open(bytes)?;
    let relationships = package.relationships("")?;
    let main = relationships.iter().find(|link| link.kind == "officeDocument" && link.target.ends_with(".xml"));
    let Some(path) = main.map(|link| link.target.as_str()) else { return Err(format::other_zip(bytes)) };
    let root = package.part(path)?;
    let links = package.relationships(path)?;
    match root.name() {
        "document" => docx::read(&root, &links, &mut package),
        "workbook" => xlsx::read(&root, &links, &mut package),
        _ => Err(format::other_zip(bytes)),
    }
}
