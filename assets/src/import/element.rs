//! A tree of elements with attributes, which is what XML and Tiled's JSON are both read into.

use std::path::PathBuf;
use std::rc::Rc;
use std::str::FromStr;

use crate::error::{Result, error};
use crate::{AssetError, Lookalike, Place};

/// Each takes a few hundred bytes, however short its text. Cells do not count.
pub(super) const MAX_ELEMENTS: usize = 1 << 21;

/// A text file.
pub(super) struct Source {
    pub path: PathBuf,
    pub text: String,
}

pub(super) struct Element {
    pub name: Box<str>,
    pub attributes: Vec<(Box<str>, Box<str>)>,
    pub children: Vec<Element>,
    /// The text directly inside it.
    pub text: String,
    /// The tile numbers that it lists, in place of an element for each.
    pub cells: Option<Vec<u32>>,
    pub source: Rc<Source>,
    /// Where it starts in its source.
    pub offset: usize,
}

impl Element {
    pub fn new(name: &str, source: &Rc<Source>, offset: usize) -> Self {
        let (attributes, children, text, cells) = Default::default();
        Self {
            name: name.into(),
            attributes,
            children,
            text,
            cells,
            source: source.clone(),
            offset,
        }
    }

    pub fn is(&self, name: &str) -> bool {
        *self.name == *name
    }

    pub fn all(&self, name: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.is(name))
    }

    pub fn child(&self, name: &'static str) -> Option<&Self> {
        self.all(name).next()
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| **key == *name).map(|(_, value)| &**value)
    }

    pub fn set(&mut self, name: &str, value: &str) {
        self.attributes.push((name.into(), value.into()));
    }

    pub fn optional<T: FromStr>(&self, name: &str) -> Result<Option<T>> {
        let parse = |text: &str| {
            text.trim().parse().map_err(|_| match Lookalike::find(text) {
                Some((_, odd)) => self.fault(format!("`{name}` has {odd}")),
                None => self.fault(format!("`{name}` cannot be {text:?}")),
            })
        };
        self.attribute(name).map(parse).transpose()
    }

    pub fn required<T: FromStr>(&self, name: &str) -> Result<T> {
        self.optional(name)?.ok_or_else(|| self.fault(format!("the {} has no `{name}`", self.name)))
    }

    /// Two attributes that give an x and a y.
    pub fn pair<T: FromStr + Copy>(&self, [x, y]: [&str; 2], default: T) -> Result<[T; 2]> {
        Ok([self.optional(x)?.unwrap_or(default), self.optional(y)?.unwrap_or(default)])
    }

    pub fn flag(&self, name: &str) -> Option<bool> {
        self.attribute(name).map(|text| matches!(text, "1" | "true"))
    }

    /// An error or a warning that names its place.
    pub fn fault(&self, cause: impl std::fmt::Display) -> AssetError {
        error!("{cause}").at(Place::of(&self.source.path, &self.source.text, self.offset))
    }
}
