//! One self-contained page, to read offline or to print.

mod article;
#[cfg(all(test, unix))]
mod browser_tests;
mod chart;
mod crop;
mod exhibit;
mod filing;
mod finding;
mod proof;
mod shelf;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use minijinja::value::Serde;
use minijinja::{Environment, context};
use sha2::{Digest, Sha256};

use self::article::Article;
use self::shelf::Shelf;
use super::{Originals, Report, Reviewed, Tally, printable, wording};
use crate::filing::Filing;
use crate::outcome::Audit;

/// The `.html` in their names turns escaping on.
const TEMPLATES: [(&str, &str); 8] = [
    ("page.html", include_str!("page.html")),
    ("index.html", include_str!("index.html")),
    ("article.html", include_str!("article.html")),
    ("parts.html", include_str!("parts.html")),
    ("filing.html", include_str!("filing.html")),
    ("finding.html", include_str!("finding.html")),
    ("exhibit.html", include_str!("exhibit.html")),
    ("proof.html", include_str!("proof/proof.html")),
];
pub(super) const STYLE: &str = concat!(include_str!("style.css"), include_str!("proof/proof.css"));
const SCRIPT: &str = concat!(include_str!("index.js"), include_str!("proof/proof.js"));
/// For the pictures of whole pages, so that the report on a large folder still opens. Later figures stand in their rows.
const ROOM_BYTES: usize = 40 << 20;

/// The index comes first, so nothing is written until the end.
pub struct Html {
    articles: Vec<Article>,
    room: usize,
}

impl Default for Html {
    fn default() -> Self {
        Self { articles: Vec::new(), room: ROOM_BYTES }
    }
}

impl Report for Html {
    fn add(&mut self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        self.add_with_pages(audit, &|_| None, out)
    }

    fn add_with_pages(&mut self, audit: &Audit, originals: Originals<'_>, _out: &mut dyn Write) -> io::Result<()> {
        self.push(Reviewed::Document(audit), originals);
        Ok(())
    }

    fn add_filing(&mut self, filing: &Filing, originals: Originals<'_>, _out: &mut dyn Write) -> io::Result<()> {
        self.push(Reviewed::Filing(filing), originals);
        Ok(())
    }

    fn finish(&mut self, tally: &Tally, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.page(tally).map_err(io::Error::other)?)
    }
}

impl Html {
    /// The SHA-256 of the page's one script, in base 64, for a content security policy.
    pub fn script_hash() -> String {
        BASE64_STANDARD.encode(Sha256::digest(SCRIPT))
    }

    fn push(&mut self, result: Reviewed<'_>, originals: Originals<'_>) {
        self.articles.push(Article::of(result, &mut Shelf::new(originals, &mut self.room)));
    }

    fn page(&mut self, tally: &Tally) -> Result<String, minijinja::Error> {
        let mut templates = Environment::new();
        for (name, source) in TEMPLATES {
            templates.add_template(name, source)?;
        }
        self.articles.sort_by_key(|article| article.tone);
        let rules: BTreeSet<_> = self.articles.iter().flat_map(|article| &article.rules).collect();
        templates.get_template("page.html")?.render(context! {
            articles => Serde(&self.articles),
            rules => Serde(&rules),
            tally => tally.to_string(),
            version => env!("CARGO_PKG_VERSION"),
            style => STYLE,
            script => SCRIPT,
            script_hash => Self::script_hash(),
        })
    }
}

/// Printable, and with a capital.
fn line(text: &str) -> String {
    wording::capitalised(&printable(text))
}
