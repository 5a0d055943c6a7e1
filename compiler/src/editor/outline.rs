//! What is listed or shown for a whole file: its declarations, inferred types and colours.

use super::{Analysis, SymbolKind, Workspace};
use crate::diagnostics::Excerpt;
use crate::resolve::{Origin, Target};
use crate::source::Span;
use crate::syntax::TokenKind;
use crate::syntax::ast::{Body, Function, Item, Name, TypeBody};
use crate::typed::Symbol;

pub struct OutlineEntry {
    pub name: String,
    pub kind: SymbolKind,
    pub name_place: Excerpt,
    /// From its name to its end.
    pub place: Excerpt,
    pub children: Vec<OutlineEntry>,
}

/// A literal such as `0xff8000`.
pub struct Colour {
    pub place: Excerpt,
    pub rgb: u32,
}

impl Workspace<'_> {
    /// The declarations of a file, or of all the files.
    pub fn outline(&self, file: Option<&str>) -> Vec<OutlineEntry> {
        let list = |it: &Analysis, _: &mut _| {
            let files = it
                .items
                .iter()
                .zip(&it.files.sources)
                .filter(|(_, source)| file.is_none_or(|name| source.name == name));
            files.flat_map(|(items, _)| items).filter_map(|item| it.outline_item(item)).collect()
        };
        self.analyse(None, list).unwrap_or_default()
    }

    /// Each variable whose type is neither written nor plain from its value, with that type.
    pub fn inferred_types(&self, file: &str) -> Vec<(Excerpt, String)> {
        self.in_file(file, |it, file| it.inferred_types(file)).unwrap_or_default()
    }

    pub fn colours(&self, file: &str) -> Vec<Colour> {
        let colour = |it: &Analysis, span: Span| {
            let digits = it.text(span).strip_prefix("0x").filter(|digits| digits.len() == 6)?;
            Some(Colour { place: it.excerpt(span)?, rgb: u32::from_str_radix(digits, 16).ok()? })
        };
        let list = |it: &Analysis, file: u32| {
            let numbers = it.files.tokens[file as usize]
                .list
                .iter()
                .filter(|token| token.kind == TokenKind::Int);
            numbers.filter_map(|token| colour(it, token.span)).collect()
        };
        self.in_file(file, list).unwrap_or_default()
    }
}

impl Analysis<'_> {
    fn entry(&self, name: String, symbol: Symbol, span: Span, end: Span) -> Option<OutlineEntry> {
        let (kind, name_place, place) =
            (self.heading(symbol, &name).0, self.excerpt(span)?, self.excerpt(span.to(end))?);
        Some(OutlineEntry { name, kind, name_place, place, children: Vec::new() })
    }

    fn named_entry(&self, name: &Name, end: Span) -> Option<OutlineEntry> {
        self.entry(name.text.into(), Symbol::Named(self.names.target(name)?), name.span, end)
    }

    fn function_entry(&self, function: &Function) -> Option<OutlineEntry> {
        let end =
            if let Body::Block(block) = &function.body { block.span } else { function.name.span };
        self.named_entry(&function.name, end)
    }

    fn outline_item(&self, item: &Item) -> Option<OutlineEntry> {
        match item {
            Item::Import(_) => None,
            Item::Global(global) => self.named_entry(&global.variable.name, global.value.span),
            Item::Event { name, .. } => self.named_entry(name, name.span),
            Item::Function(function @ Function { owner: None, .. }) => {
                self.function_entry(function)
            }
            Item::Function(function)
            | Item::Handler { function, .. }
            | Item::Test { function, .. } => {
                let Target::Function(id) = self.names.target(&function.name)? else { return None };
                Some(OutlineEntry {
                    name: self.names.functions[id].name.clone(),
                    ..self.function_entry(function)?
                })
            }
            Item::Type(item) => {
                let member =
                    |(span, symbol)| self.entry(self.text(span).into(), symbol, span, span);
                let children: Vec<_> = match &item.body {
                    TypeBody::Interface(methods) => {
                        methods.iter().filter_map(|it| self.function_entry(it)).collect()
                    }
                    _ => self
                        .members(self.names.target(&item.name)?)
                        .into_iter()
                        .filter_map(member)
                        .collect(),
                };
                let mut entry = self.named_entry(&item.name, item.name.span)?;
                entry.place.range.end =
                    children.last().map_or(entry.place.range.end, |last| last.place.range.end);
                Some(OutlineEntry { children, ..entry })
            }
        }
    }

    fn inferred_types(&self, file: u32) -> Vec<(Excerpt, String)> {
        use TokenKind::*;
        let locals = self.names.variables.iter().zip(&self.program.variables);
        let locals = locals
            .filter(|(it, _)| it.name.text != "self" && it.origin != Origin::Pattern)
            .map(|(it, typed)| (it.name, &typed.ty));
        let globals = self.names.globals.iter().zip(&self.program.globals);
        let globals =
            globals.filter_map(|(it, typed)| Some((it.syntax.variable.name, typed.ty.as_ref()?)));
        let tokens = &self.files.tokens[file as usize].list;
        let is_plain = |name: Span| {
            let next = &tokens[tokens.partition_point(|token| token.span.start < name.end)..];
            match next.iter().take(3).map(|token| token.kind).collect::<Vec<_>>()[..] {
                [Colon | OpenParen, ..]
                | [Assign, StringStart | True | False | Fn, _]
                | [Assign, Name, OpenBrace] => true,
                [Assign, Int | Float, _] => next[2].starts_line,
                _ => false,
            }
        };
        let shown = locals.chain(globals).filter(|(name, ty)| {
            name.span.file == file && name.text != "_" && !ty.has_error() && !is_plain(name.span)
        });
        shown
            .filter_map(|(name, ty)| Some((self.excerpt(name.span)?, self.program.types.name(ty))))
            .collect()
    }
}
