//! One self-contained page, to read offline or to print.

#[cfg(all(test, unix))]
mod browser_tests;
mod chart;
mod crop;
mod view;

use std::collections::BTreeSet;
use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use minijinja::value::Serde;
use minijinja::{Environment, context};
use sha2::{Digest, Sha256};

use super::{OpenPdf, Report, Tally};
use crate::outcome::Audit;

/// The `.html` in their names turns escaping on.
const TEMPLATES: [(&str, &str); 4] = [
    ("page.html", include_str!("page.html")),
    ("index.html", include_str!("index.html")),
    ("document.html", include_str!("document.html")),
    ("finding.html", include_str!("finding.html")),
];
const STYLE: &str = include_str!("style.css");
const SCRIPT: &str = include_str!("index.js");

/// The index comes first, so nothing is written until the end.
#[derive(Default)]
pub struct Html {
    documents: Vec<view::Document>,
}

impl Report for Html {
    fn add(&mut self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        self.add_with_pages(audit, &|| None, out)
    }

    fn add_with_pages(&mut self, audit: &Audit, open: OpenPdf<'_>, _out: &mut dyn Write) -> io::Result<()> {
        let pdf = audit.findings.iter().any(|finding| finding.location.place.bounds.is_some()).then(open).flatten();
        self.documents.push(view::Document::of(audit, pdf.as_ref()));
        Ok(())
    }

    fn finish(&mut self, tally: &Tally, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.page(tally).map_err(io::Error::other)?)
    }
}

impl Html {
    fn page(&mut self, tally: &Tally) -> Result<String, minijinja::Error> {
        let mut templates = Environment::new();
        for (name, source) in TEMPLATES {
            templates.add_template(name, source)?;
        }
        self.documents.sort_by_key(|document| document.tone);
        let rules: BTreeSet<_> = self.documents.iter().flat_map(|document| &document.rules).collect();
        templates.get_template("page.html")?.render(context! {
            documents => Serde(&self.documents),
            rules => Serde(&rules),
            tally => tally.to_string(),
            version => env!("CARGO_PKG_VERSION"),
            style => STYLE,
            script => SCRIPT,
            script_hash => BASE64_STANDARD.encode(Sha256::digest(SCRIPT)),
        })
    }
}

#[cfg(test)]
mod tests {
    use scraper::Selector;

    use super::*;
    use crate::report::examples::{self, render};

    fn texts(page: &str, selector: &str) -> Vec<String> {
        let (page, selector) = (scraper::Html::parse_document(page), Selector::parse(selector).unwrap());
        page.select(&selector).map(|element| element.text().collect::<String>().trim().to_owned()).collect()
    }

    #[test]
    fn one_document_opens_on_its_verdict() {
        let page = render(Html::default(), &[examples::faulty()]);
        assert_eq!(texts(&page, "h1, h2")[0], "1 mistake, which does not change the conclusion");
        assert_eq!(texts(&page, ".excerpt mark"), ["50.12", "1.585", "0.15800"]);
        assert_eq!(texts(&page, ".unchecked code"), ["3.5"]);
        assert!(texts(&page, "#index, script").is_empty());
    }

    #[test]
    fn many_documents_open_on_an_index_with_the_worst_first() {
        let page = render(Html::default(), &examples::run());
        assert_eq!(
            texts(&page, "#index tbody th > :first-child"),
            ["gateway.pdf", "scan.pdf", "empty.pdf", "sensor.pdf", "manual.pdf"]
        );
    }

    #[test]
    fn markup_in_a_document_stays_text() {
        let markup = r#""'></title></code><video src=x onerror=alert(1)>{{ 7*7 }}"#;
        for copies in [1, 2] {
            let page = render(Html::default(), &vec![examples::saying(markup); copies]);
            assert!(texts(&page, "video, [onerror]").is_empty());
            assert_eq!(texts(&page, ".finding h4")[0], markup);
        }
    }
}
