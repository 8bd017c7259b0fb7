//! A tree of elements, from HTML or XML.

/// Names are without their prefixes. The parsers bound the depth, so a tree can be walked by recursion.
#[derive(Debug, Default)]
pub struct Element {
    pub name: Box<str>,
    pub attributes: Vec<(Box<str>, Box<str>)>,
    pub children: Vec<Node>,
    /// The source line, in HTML.
    pub line: u32,
}

#[derive(Debug)]
pub enum Node {
    Element(Element),
    Text { text: String, line: u32 },
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| **key == *name).map(|(_, value)| &**value)
    }

    pub fn number(&self, attribute: &str) -> Option<usize> {
        self.attribute(attribute)?.trim().parse().ok()
    }

    /// A property of the `style` attribute, in HTML or VML.
    pub fn style(&self, name: &str) -> Option<&str> {
        let mut declarations =
            self.attribute("style")?.split(';').filter_map(|declaration| declaration.split_once(':'));
        declarations.find(|(key, _)| key.trim().eq_ignore_ascii_case(name)).map(|(_, value)| value.trim())
    }

    pub fn elements(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter_map(|node| match node {
            Node::Element(element) => Some(element),
            Node::Text { .. } => None,
        })
    }

    /// HTML folds the case of names, so case is ignored.
    pub fn children_named(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.elements().filter(move |element| element.name.eq_ignore_ascii_case(name))
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children_named(name).next()
    }

    pub fn at(&self, path: &[&str]) -> Option<&Self> {
        path.iter().try_fold(self, |element, name| element.child(name))
    }

    /// The `val` attribute at a path, which is how Office XML gives a property.
    pub fn value(&self, path: &[&str]) -> Option<&str> {
        self.at(path)?.attribute("val")
    }

    /// The outermost elements of a name, at any depth.
    pub fn find_all(&self, name: &str) -> Vec<&Self> {
        let within =
            |element| if *Self::name(element) == *name { vec![element] } else { Self::find_all(element, name) };
        self.elements().flat_map(within).collect()
    }

    /// All the text within.
    pub fn text(&self) -> String {
        let of = |node: &Node| match node {
            Node::Element(element) => element.text(),
            Node::Text { text, .. } => text.clone(),
        };
        self.children.iter().map(of).collect()
    }

    pub fn name(&self) -> &str {
        &self.name
    }
}
