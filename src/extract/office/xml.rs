//! XML to a tree. Only the predefined entities are expanded, and nothing outside the file is read.

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::extract::markup::{Element, Node};
use crate::extract::{Error, limits};

/// The root element, or `None` if the source is not well-formed.
pub fn parse(source: &str) -> Result<Option<Element>, Error> {
    let mut reader = Reader::from_str(source);
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<Element> = Vec::new();
    let mut elements = 0;
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag)) => {
                open.push(element(&tag));
                elements += 1;
                limits::NESTING.check(open.len())?;
                limits::NODES.check(elements)?;
            }
            Ok(Event::End(_)) => match (open.pop(), open.last_mut()) {
                (Some(mut closed), Some(parent)) => {
                    closed.children.shrink_to_fit();
                    parent.children.push(Node::Element(closed));
                }
                (root, _) => return Ok(root),
            },
            Ok(Event::Text(text)) => append(&mut open, &text.xml10_content()),
            Ok(Event::CData(text)) => append(&mut open, &text.xml10_content()),
            Ok(Event::GeneralRef(reference)) => append(&mut open, &resolve(&reference)),
            Ok(Event::Eof) | Err(_) => return Ok(None),
            Ok(_) => {}
        }
    }
}

fn element(tag: &BytesStart<'_>) -> Element {
    let mut attributes = tag.attributes();
    // Looking for repeated names takes quadratic time.
    attributes.with_checks(false);
    let attributes = attributes.map_while(Result::ok).filter_map(|attribute| {
        let value = attribute.normalized_value(XmlVersion::Implicit1_0).ok()?;
        Some((attribute.key.local_name().into_inner().into(), value.into()))
    });
    Element { name: tag.local_name().into_inner().into(), attributes: attributes.collect(), ..Element::default() }
}

fn resolve(reference: &BytesRef<'_>) -> String {
    match reference.resolve_char_ref() {
        Ok(Some(character)) => character.into(),
        _ => resolve_predefined_entity(reference).unwrap_or("\u{fffd}").into(),
    }
}

fn append(open: &mut [Element], more: &str) {
    let Some(parent) = open.last_mut() else { return };
    match parent.children.last_mut() {
        Some(Node::Text { text, .. }) => text.push_str(more),
        _ => parent.children.push(Node::Text { text: more.into(), line: 0 }),
    }
}
