//! Which headers and footers print (ECMA-376 Part 1, 17.10). A file keeps those that were once switched on as well,
//! with whatever an earlier report left in them.

use std::collections::{HashMap, HashSet};

use super::is_on;
use crate::extract::markup::Element;
use crate::extract::office::package::Relationship;

/// The parts of a kind, `header` or `footer`, that some section prints. Each comes once, in the order of the pages.
pub fn printed<'a>(root: &Element, settings: &Element, links: &'a [Relationship], kind: &str) -> Vec<&'a Relationship> {
    let parts: HashMap<_, _> = links.iter().filter(|link| link.kind == kind).map(|link| (&*link.id, link)).collect();
    let (name, has_even) = (format!("{kind}Reference"), is_on(settings.child("evenAndOddHeaders")));
    // What a section does not name, it takes from the section before.
    let (mut named, mut printed) = (HashMap::new(), Vec::new());
    for section in root.find_all("sectPr") {
        for reference in section.children_named(&name) {
            named.insert(
                reference.attribute("type").unwrap_or("default"),
                reference.attribute("id").unwrap_or_default(),
            );
        }
        let pages = [("first", is_on(section.child("titlePg"))), ("default", true), ("even", has_even)];
        let ids = pages.iter().filter(|(_, prints)| *prints).filter_map(|(page, _)| named.get(page));
        printed.extend(ids.filter_map(|id| parts.get(id).copied()));
    }
    let mut seen = HashSet::new();
    printed.retain(|link| seen.insert(link.id.clone()));
    printed
}
