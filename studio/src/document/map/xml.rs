//! XML that is written back as it was read, but for what was changed.

use std::fmt::Display;
use std::str::FromStr;
use std::sync::Arc;

use super::cells::Cells;
use crate::document::Refusal;

#[derive(Clone, PartialEq, Eq)]
pub enum Node {
    Element(Arc<Element>),
    /// Text, comments and the like, as they are written.
    Verbatim(Arc<str>),
    Cells(Cells),
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Element {
    pub name: String,
    attributes: Vec<Attribute>,
    /// What ends the start tag: any space, and `>` or `/>`.
    bracket: String,
    /// Empty after `/>`.
    end_tag: String,
    /// Its text as it was read, with the escapes undone.
    pub text: String,
    pub children: Vec<Node>,
    /// The spaces before its tag.
    indent: String,
}

#[derive(Clone, PartialEq, Eq)]
struct Attribute {
    name: String,
    value: String,
    /// With all that comes between it and the one before.
    written: String,
    /// Where its name starts in that.
    name_at: usize,
}

/// The outermost element, and the text before and after it.
pub fn parse(text: &str) -> Result<(&str, Element, &str), Refusal> {
    brasa_assets::check_xml_limits(text).map_err(|error| error.to_string())?;
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text, options)
        .map_err(|error| format!("it is not valid XML: {error}"))?;
    let root = document.root_element();
    Ok((&text[..root.range().start], Element::of(root, text), &text[root.range().end..]))
}

fn escaped(value: &str) -> String {
    let lines = value.split('\n').map(|line| {
        let parts = line.split('\t').map(brasa_machine::wording::xml);
        parts.collect::<Vec<_>>().join("&#9;")
    });
    lines.collect::<Vec<_>>().join("&#10;")
}

impl Element {
    pub fn new(name: &str, attributes: &[(&str, &dyn Display)]) -> Self {
        let mut element = Self { name: name.into(), bracket: "/>".into(), ..Self::default() };
        attributes.iter().for_each(|(name, value)| element.set(name, value));
        element
    }

    fn of(node: roxmltree::Node, source: &str) -> Self {
        let whole = node.range();
        let name =
            source[whole.start + 1..].split([' ', '\t', '\n', '/', '>']).next().unwrap_or("");
        let mut at = whole.start + 1 + name.len();
        let mut take_to = |end: usize| &source[std::mem::replace(&mut at, end)..end];
        let attributes = Vec::from_iter(node.attributes().map(|it| {
            let written = take_to(it.range().end);
            Attribute {
                name: source[it.range_qname()].into(),
                value: it.value().into(),
                name_at: written.len() - it.range().len(),
                written: written.into(),
            }
        }));
        let after = node.attributes().next_back().map_or(whole.start, |it| it.range().end);
        let bracket = take_to(after + source[after..].find('>').unwrap_or(0) + 1);
        let inner_end = match bracket.ends_with("/>") {
            true => whole.end,
            false => source[..whole.end].rfind('<').unwrap_or(whole.end),
        };
        let verbatim = |text: &str| (!text.is_empty()).then(|| Node::Verbatim(text.into()));
        let mut children = Vec::new();
        for child in node.children().filter(roxmltree::Node::is_element) {
            children.extend(verbatim(take_to(child.range().start)));
            children.push(Node::Element(Self::of(child, source).into()));
            take_to(child.range().end);
        }
        children.extend(verbatim(take_to(inner_end)));
        let before = &source[..whole.start];
        Self {
            name: name.into(),
            attributes,
            bracket: bracket.into(),
            end_tag: take_to(whole.end).into(),
            text: node.children().filter(|it| it.is_text()).filter_map(|it| it.text()).collect(),
            children,
            indent: before[before.trim_end_matches([' ', '\t']).len()..].into(),
        }
    }

    pub fn write(&self, out: &mut String) {
        out.extend(["<", &self.name]);
        out.extend(self.attributes.iter().map(|it| &*it.written));
        out.push_str(&self.bracket);
        self.write_children(out);
        out.push_str(&self.end_tag);
    }

    pub fn write_children(&self, out: &mut String) {
        for child in &self.children {
            match child {
                Node::Element(element) => element.write(out),
                Node::Verbatim(text) => out.push_str(text),
                Node::Cells(cells) => cells.write(out),
            }
        }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|it| it.name == name).map(|it| &*it.value)
    }

    pub fn number<T: FromStr>(&self, name: &str) -> Option<T> {
        self.get(name)?.trim().parse().ok()
    }

    pub fn set(&mut self, name: &str, value: impl Display) {
        let value = value.to_string();
        let quoted = format!("{name}=\"{}\"", escaped(&value));
        match self.attributes.iter_mut().find(|it| it.name == name) {
            Some(old) if old.value == value => {}
            Some(old) => {
                (old.written, old.value) =
                    (format!("{}{quoted}", &old.written[..old.name_at]), value);
            }
            None => {
                let written = format!(" {quoted}");
                self.attributes.push(Attribute { name: name.into(), value, written, name_at: 1 });
            }
        }
    }

    /// Tiled leaves out an attribute that has its usual value.
    pub fn set_unless(&mut self, name: &str, value: impl Display, usual: &str) {
        match value.to_string() {
            value if value == usual => self.attributes.retain(|it| it.name != name),
            value => self.set(name, value),
        }
    }

    /// The elements inside, each with its place among the children.
    pub fn elements(&self) -> impl DoubleEndedIterator<Item = (usize, &Self)> {
        self.children.iter().enumerate().filter_map(|(place, child)| match child {
            Node::Element(element) => Some((place, &**element)),
            _ => None,
        })
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl DoubleEndedIterator<Item = (usize, &'a Self)> {
        self.elements().filter(move |(_, element)| element.name == name)
    }

    /// The element that is reached by taking each of these places in turn.
    pub fn at(&self, path: &[usize]) -> Option<&Self> {
        path.iter().try_fold(self, |parent, &place| match parent.children.get(place)? {
            Node::Element(element) => Some(&**element),
            _ => None,
        })
    }

    pub fn at_mut(&mut self, path: &[usize]) -> Option<&mut Self> {
        path.iter().try_fold(self, |parent, &place| match parent.children.get_mut(place)? {
            Node::Element(element) => Some(Arc::make_mut(element)),
            _ => None,
        })
    }

    /// Adds `child` on a line of its own, after the child at `after` or else first. Gives its place.
    pub fn insert(&mut self, after: Option<usize>, mut child: Self) -> usize {
        if self.children.is_empty() {
            self.set_content(Node::Verbatim(format!("\n{}", self.indent).into()));
        }
        let sibling = self.elements().next().map(|(_, it)| it.indent.clone());
        child.indent = sibling.unwrap_or_else(|| format!("{} ", self.indent));
        let place = after.map_or(0, |after| after + 1);
        let space = Node::Verbatim(format!("\n{}", child.indent).into());
        self.children.splice(place..place, [space, Node::Element(child.into())]);
        place + 1
    }

    /// Adds `child` after the last element.
    pub fn append(&mut self, child: Self) -> &mut Self {
        let last = self.elements().next_back().map(|(place, _)| place);
        let place = self.insert(last, child);
        self.at_mut(&[place]).expect("it was just put there")
    }

    /// Takes out a child, and the line that it leaves empty.
    pub fn remove(&mut self, place: usize) {
        self.children.remove(place);
        if let Some(Node::Verbatim(before)) = self.children.get_mut(place.wrapping_sub(1)) {
            *before = before.trim_end().into();
        }
    }

    pub fn set_content(&mut self, content: Node) {
        if let Some(open) = self.bracket.strip_suffix("/>") {
            (self.bracket, self.end_tag) = (format!("{open}>"), format!("</{}>", self.name));
        }
        (self.children, self.text) = (vec![content], String::new());
    }
}
