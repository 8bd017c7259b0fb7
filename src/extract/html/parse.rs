//! HTML to a tree whose nodes know their source lines.

use ego_tree::{NodeId, NodeRef};
use html5ever::tendril::TendrilSink;
use scraper::{Html, HtmlTreeSink};

use crate::extract::markup::{Element, Node};
use crate::extract::{Error, limits};

/// Word keeps an equation's source in a comment that opens so, and then shows a picture of it.
const WORD_EQUATION: &str = "[if gte msEquation 12]>";

/// The newest node after each piece of the source was parsed, and that piece's line.
struct Lines(Vec<(NodeId, u32)>);

pub fn parse(source: &str, first_line: u32) -> Result<Element, Error> {
    let (html, lines) = parse_by_pieces(source, first_line)?;
    Ok(Element { children: lines.children(html.tree.root(), 0)?, ..Element::default() })
}

/// scraper keeps no positions, so it is fed up to each tag or line end and watched for new nodes. That also stops
/// deep nesting early, on which the parser takes quadratic time.
fn parse_by_pieces(source: &str, mut line: u32) -> Result<(Html, Lines), Error> {
    let mut parser = html5ever::parse_document(HtmlTreeSink::new(Html::new_document()), Default::default());
    let mut lines = Vec::new();
    for piece in source.split_inclusive(['\n', '>']) {
        parser.process(piece.into());
        let mut html = parser.tokenizer.sink.sink.0.borrow_mut();
        html.errors.clear();
        limits::NODES.check(html.tree.nodes().len())?;
        if let Some(newest) =
            html.tree.nodes().next_back().filter(|node| lines.last().is_none_or(|&(id, _)| id != node.id()))
        {
            limits::NESTING.check(newest.ancestors().count())?;
            lines.push((newest.id(), line));
        }
        line += u32::from(piece.ends_with('\n'));
    }
    Ok((parser.finish(), Lines(lines)))
}

impl Lines {
    fn of(&self, node: NodeId) -> u32 {
        let piece = self.0.get(self.0.partition_point(|&(newest, _)| newest < node));
        piece.or(self.0.last()).map_or(1, |&(_, line)| line)
    }

    fn children(&self, parent: NodeRef<'_, scraper::Node>, depth: usize) -> Result<Vec<Node>, Error> {
        limits::NESTING.check(depth)?;
        let mut children = Vec::new();
        let mut in_fallback = false;
        for node in parent.children() {
            let line = self.of(node.id());
            match node.value() {
                scraper::Node::Comment(comment) => {
                    if let Some(source) = comment.strip_prefix(WORD_EQUATION) {
                        let first_line = line.saturating_sub(source.matches('\n').count() as u32);
                        let (html, lines) = parse_by_pieces(&source.replace("<!--", ""), first_line)?;
                        let children_of_comment = lines.children(html.tree.root(), depth + 1)?;
                        children.push(Node::Element(Element { children: children_of_comment, ..Element::default() }));
                    }
                    in_fallback = &**comment == "[if !msEquation]" || in_fallback && &**comment != "[endif]";
                }
                _ if in_fallback => {}
                scraper::Node::Text(text) => children.push(Node::Text { text: text.to_string(), line }),
                scraper::Node::Element(element) => children.push(Node::Element(Element {
                    name: without_prefix(element.name()),
                    attributes: element.attrs().map(|(name, value)| (without_prefix(name), value.into())).collect(),
                    children: self.children(node, depth + 1)?,
                    line,
                })),
                _ => {}
            }
        }
        Ok(children)
    }
}

/// Word's `<o:p>` is no paragraph, so it keeps its prefix.
fn without_prefix(name: &str) -> Box<str> {
    name.split_once(':').filter(|(prefix, _)| *prefix != "o").map_or(name, |(_, local)| local).into()
}
