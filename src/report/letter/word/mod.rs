//! Letters as a Word document (ECMA-376), with real styles and numbering, so that a reviewer can edit it.

use std::io::{self, Cursor, Write};

use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment, context};
use zip::write::SimpleFileOptions;
use zip::{DateTime, ZipWriter};

use super::{CLOSING, Letter, TITLE};

/// The archive's comment, and so the last bytes of the file. A word processor drops it when it saves.
pub const UNEDITED: &str = "A letter written by rfaudit";

/// Each part of the package, as a template.
const PARTS: [(&str, &str); 8] = [
    ("[Content_Types].xml", include_str!("content-types.xml")),
    ("_rels/.rels", include_str!("package-relations.xml")),
    ("word/document.xml", include_str!("document.xml")),
    ("word/_rels/document.xml.rels", include_str!("document-relations.xml")),
    ("word/styles.xml", include_str!("styles.xml")),
    ("word/numbering.xml", include_str!("numbering.xml")),
    ("word/footer.xml", include_str!("footer.xml")),
    ("word/settings.xml", include_str!("settings.xml")),
];

pub fn write(letters: &[Letter]) -> io::Result<Vec<u8>> {
    let mut templates = Environment::new();
    templates.set_auto_escape_callback(|_| AutoEscape::Html);
    let letters = letters.iter().map(|letter| {
        context! {
            references => Serde(&letter.references),
            opening => letter.opening(),
            sections => Serde(letter.sections()),
        }
    });
    let context = context! { letters => Vec::from_iter(letters), title => TITLE, closing => CLOSING };

    let mut package = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, template) in PARTS {
        package.start_file(name, SimpleFileOptions::default().last_modified_time(DateTime::default()))?;
        package.write_all(templates.render_str(template, &context).map_err(io::Error::other)?.as_bytes())?;
    }
    package.set_comment(UNEDITED)?;
    Ok(package.finish()?.into_inner())
}
