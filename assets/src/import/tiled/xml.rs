//! Reading Tiled's XML: attributes, colours, properties and the paths of other files.

use std::path::{Component, Path, PathBuf};
use std::str::FromStr;

use roxmltree::{Document, Node, ParsingOptions};
use serde_json::Value;

use crate::AssetError;
use crate::error::{Result, ensure, error};
use crate::import::MAX_NESTING;

/// Deeper than this, the JSON reader would not take them back.
const MAX_PROPERTY_NESTING: usize = 64;

pub(super) type Properties = serde_json::Map<String, Value>;

/// Parses a document whose outermost element must be `root`.
pub(super) fn parse<'a>(text: &'a str, root: &str) -> Result<Document<'a>> {
    ensure!(!text.trim_start().starts_with('{'), "it is JSON; save it in Tiled's XML format");
    ensure!(nesting(text) <= MAX_NESTING, "its nesting passes the limit of {MAX_NESTING} levels");
    // Old versions of Tiled write a document type, but none declares entities.
    ensure!(!text.contains("<!ENTITY"), "it declares XML entities, which Tiled does not write");
    let options = ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = Document::parse_with_options(text, options)
        .map_err(|cause| error!("it is not valid XML: {cause}"))?;
    let found = document.root_element().tag_name().name();
    ensure!(found == root, "it holds a <{found}>, not a Tiled <{root}>");
    Ok(document)
}

/// How deep elements nest, found before the parser recurses into them.
fn nesting(mut text: &str) -> usize {
    let (mut depth, mut deepest) = (0_usize, 0);
    while let Some((_, tag)) = text.split_once('<') {
        let skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>"), ("!", ">")];
        if let Some((open, close)) = skipped.iter().find(|(open, _)| tag.starts_with(open)) {
            text = tag[open.len()..].split_once(close).map_or("", |(_, rest)| rest);
            continue;
        }
        let mut quote = None;
        let end = tag.find(|character| {
            match quote {
                None if matches!(character, '"' | '\'') => quote = Some(character),
                Some(open) if open == character => quote = None,
                _ => {}
            }
            quote.is_none() && character == '>'
        });
        let (inside, rest) = tag.split_at(end.unwrap_or(tag.len()));
        if inside.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !inside.ends_with('/') {
            depth += 1;
        }
        (deepest, text) = (deepest.max(depth), rest);
    }
    deepest
}

/// An error that names the line of `node`.
pub(super) fn fault(node: Node, cause: impl std::fmt::Display) -> AssetError {
    error!("line {}: {cause}", node.document().text_pos_at(node.range().start).row)
}

pub(super) fn children<'a, 'x>(
    node: Node<'a, 'x>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

pub(super) fn child<'a, 'x>(node: Node<'a, 'x>, name: &'static str) -> Option<Node<'a, 'x>> {
    children(node, name).next()
}

pub(super) fn optional<T: FromStr>(node: Node, name: &str) -> Result<Option<T>> {
    let parse = |text: &str| {
        text.trim().parse().map_err(|_| fault(node, format!("`{name}` cannot be {text:?}")))
    };
    node.attribute(name).map(parse).transpose()
}

pub(super) fn required<T: FromStr>(node: Node, name: &str) -> Result<T> {
    let tag = node.tag_name().name();
    optional(node, name)?.ok_or_else(|| fault(node, format!("<{tag}> has no `{name}`")))
}

/// Two attributes that give an x and a y.
pub(super) fn pair<T: FromStr + Copy>(node: Node, names: [&str; 2], default: T) -> Result<[T; 2]> {
    Ok([optional(node, names[0])?.unwrap_or(default), optional(node, names[1])?.unwrap_or(default)])
}

pub(super) fn flag(node: Node, name: &str) -> Option<bool> {
    node.attribute(name).map(|text| matches!(text, "1" | "true"))
}

/// Tiled has called it both `type` and `class`.
pub(super) fn class<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attribute("class").or(node.attribute("type")).filter(|class| !class.is_empty())
}

/// A colour as `0xRRGGBB` and its alpha.
pub(super) fn color(node: Node, name: &str) -> Result<Option<(u32, u8)>> {
    let Some(text) = node.attribute(name).filter(|text| !text.is_empty()) else { return Ok(None) };
    let digits = text.trim_start_matches('#');
    match (digits.len(), u32::from_str_radix(digits, 16)) {
        (6, Ok(rgb)) => Ok(Some((rgb, 0xff))),
        (8, Ok(argb)) => Ok(Some((argb & 0xff_ffff, (argb >> 24) as u8))),
        _ => Err(fault(node, format!("{text:?} is not a colour"))),
    }
}

pub(super) fn properties(owner: Node) -> Result<Properties> {
    members(owner, 0)
}

pub(super) fn to_json(properties: Properties) -> String {
    Value::Object(properties).to_string()
}

fn members(owner: Node, depth: usize) -> Result<Properties> {
    children(owner, "properties")
        .flat_map(|list| children(list, "property"))
        .map(|property| {
            let name = property.attribute("name").unwrap_or_default();
            Ok((name.into(), value(property, depth)?))
        })
        .collect()
}

fn value(node: Node, depth: usize) -> Result<Value> {
    if depth >= MAX_PROPERTY_NESTING {
        let cause = format!("property nesting passes the limit of {MAX_PROPERTY_NESTING} levels");
        return Err(fault(node, cause));
    }
    Ok(match node.attribute("type") {
        Some("int" | "object") => optional::<i64>(node, "value")?.unwrap_or(0).into(),
        Some("float") => optional::<f64>(node, "value")?.unwrap_or(0.0).into(),
        Some("bool") => flag(node, "value").unwrap_or(false).into(),
        Some("color") => color(node, "value")?.map(|(rgb, _)| rgb).into(),
        Some("class") => members(node, depth + 1)?.into(),
        Some("list") => {
            children(node, "item").map(|it| value(it, depth + 1)).collect::<Result<_>>()?
        }
        _ => node.attribute("value").or(node.text()).unwrap_or_default().into(),
    })
}

/// The file that `from` calls `name`, with `..` resolved so that it needs no real folders.
pub(super) fn beside(from: &Path, name: &str) -> PathBuf {
    let joined = from.parent().unwrap_or(from).join(name.replace('\\', "/"));
    let mut path = PathBuf::new();
    for part in joined.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if path.file_name().is_some() => _ = path.pop(),
            _ => path.push(part),
        }
    }
    path
}
