//! Reading XML into [`Element`]s.
//!
//! Tiled can write an element for each of a layer's 16 million cells, and the XML parser would
//! take gigabytes for those. So a first pass reads such lists itself and cuts them out.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use roxmltree::{Document, Node, ParsingOptions};

use super::MAX_NESTING;
use super::element::{Element, MAX_ELEMENTS, Source};
use crate::error::{Result, ensure, error};
use crate::{AssetError, Lookalike, Place};

/// A list of cells that the parser does not see.
struct Cut {
    /// Where the element that holds it starts, in the text without any cuts.
    owner: usize,
    /// Where it was in the source, and so in the shorter text `range.start - removed_before`.
    range: Range<usize>,
    removed_before: usize,
    cells: Option<Vec<u32>>,
}

pub(super) fn parse(source: Source) -> Result<Element> {
    let source = Rc::new(source);
    let mut cuts = scan(&source.text)?;
    let text = without(&source.text, &cuts);
    let options = ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = Document::parse_with_options(&text, options)
        .map_err(|cause| fault(&source, &text, &cuts, &cause))?;
    Ok(convert(document.root_element(), &source, &mut cuts))
}

/// Whether `text` is safe to hand to an XML parser. It is for Brasa's studio.
pub fn check_xml_limits(text: &str) -> Result<()> {
    scan(text).map(drop)
}

/// Checks the limits before the parser meets them, and finds the lists of cells.
fn scan(text: &str) -> Result<Vec<Cut>> {
    // Old versions of Tiled write a document type, but none declares entities.
    ensure!(!text.contains("<!ENTITY"), "it declares XML entities, which are not read");
    let (mut rest, mut depth, mut tags) = (text, 0_usize, 0);
    let (mut cuts, mut removed) = (Vec::new(), 0);
    while let Some((_, tag)) = rest.split_once('<') {
        tags += usize::from(!tag.starts_with('/'));
        ensure!(tags <= MAX_ELEMENTS, "its elements pass the limit of {MAX_ELEMENTS}");
        let skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>"), ("!", ">")];
        if let Some((open, close)) = skipped.iter().find(|(open, _)| tag.starts_with(open)) {
            rest = tag[open.len()..].split_once(close).map_or("", |(_, rest)| rest);
            continue;
        }
        let inside;
        (inside, rest) = split_tag(tag);
        if inside.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !inside.ends_with('/') {
            depth += 1;
            ensure!(depth <= MAX_NESTING, "its nesting passes the limit of {MAX_NESTING} levels");
            if matches!(inside.split_ascii_whitespace().next(), Some("data" | "chunk"))
                && let Some((cells, after)) = read_cells(rest)
            {
                let owner = text.len() - tag.len() - 1 - removed;
                let range = text.len() - rest.len()..text.len() - after.len();
                let removed_before = removed;
                (removed, rest) = (removed + range.len(), after);
                cuts.push(Cut { owner, range, removed_before, cells: Some(cells) });
            }
        }
    }
    Ok(cuts)
}

/// What comes before and after the `>` that ends a tag.
fn split_tag(tag: &str) -> (&str, &str) {
    let mut quote = None;
    let end = tag.bytes().position(|byte| {
        match quote {
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            Some(open) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b'>'
    });
    end.map_or((tag, ""), |end| (&tag[..end], &tag[end + 1..]))
}

/// The cells that `text` starts with and the end tag after them, if nothing else comes between.
fn read_cells(mut text: &str) -> Option<(Vec<u32>, &str)> {
    let mut cells = Vec::new();
    while let Some(rest) = text.trim_ascii_start().strip_prefix("<tile") {
        let (mut rest, mut number) = (rest.trim_ascii_start(), 0);
        if let Some(value) = rest.strip_prefix("gid=") {
            let quote = value.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
            let (digits, after) = value[1..].split_once(quote)?;
            (number, rest) = (digits.parse().ok()?, after.trim_ascii_start());
        }
        text = rest.strip_prefix("/>").or_else(|| rest.strip_prefix("></tile>"))?;
        cells.push(number);
    }
    (!cells.is_empty() && text.trim_ascii_start().starts_with("</")).then_some((cells, text))
}

fn without<'a>(text: &'a str, cuts: &[Cut]) -> Cow<'a, str> {
    let Some(last) = cuts.last() else { return text.into() };
    let starts = [0].into_iter().chain(cuts.iter().map(|cut| cut.range.end));
    let kept = starts.zip(cuts).map(|(start, cut)| &text[start..cut.range.start]);
    kept.chain([&text[last.range.end..]]).collect()
}

/// From an offset in the text without the cuts to one in the source.
fn in_source(offset: usize, cuts: &[Cut]) -> usize {
    let passed = cuts.partition_point(|cut| cut.range.start - cut.removed_before <= offset);
    offset + cuts[..passed].last().map_or(0, |cut| cut.removed_before + cut.range.len())
}

fn convert(node: Node, source: &Rc<Source>, cuts: &mut [Cut]) -> Element {
    let start = node.range().start;
    let mut element = Element::new(node.tag_name().name(), source, in_source(start, cuts));
    element.attributes =
        node.attributes().map(|it| (it.name().into(), it.value().into())).collect();
    element.text = node.children().filter(Node::is_text).filter_map(|it| it.text()).collect();
    let children = node.children().filter(Node::is_element);
    element.children = children.map(|child| convert(child, source, cuts)).collect();
    if let Ok(index) = cuts.binary_search_by_key(&start, |cut| cut.owner) {
        element.cells = cuts[index].cells.take();
    }
    element
}

fn fault(source: &Source, text: &str, cuts: &[Cut], cause: &roxmltree::Error) -> AssetError {
    let position = cause.pos();
    let before = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    let line: &str = text.get(before..).unwrap_or_default();
    let within = line.char_indices().nth(position.col as usize - 1).map_or(line.len(), |it| it.0);
    let place = Place::of(&source.path, &source.text, in_source(before + within, cuts));
    let message = match line[within..].chars().next().and_then(Lookalike::of) {
        Some(odd) => format!("it has {odd}"),
        None => cause.to_string().replace(&format!(" at {position}"), ""),
    };
    error!("it is not valid XML: {message}").at(place)
}
