//! Where things are declared and where they are used.

use super::{Analysis, Cursor, Workspace};
use crate::diagnostics::{Excerpt, Fix};
use crate::resolve::{Role, Target};
use crate::source::Span;
use crate::syntax::ast::TypeBody;
use crate::syntax::{TokenKind, lex};
use crate::typed::Symbol;
use crate::types::Type;
use std::collections::HashMap;

pub enum Definition {
    Source(Excerpt),
    /// An asset, by its name.
    Asset(String),
}

impl Workspace<'_> {
    pub fn definition(&self, cursor: Cursor) -> Option<Definition> {
        self.at(cursor, |it, here| match it.symbol_at(here)? {
            (span, Symbol::Named(Target::Asset(_))) => {
                Some(Definition::Asset(it.text(span).into()))
            }
            (_, symbol) => it.excerpt(it.declaration(symbol)?).map(Definition::Source),
        })
    }

    /// Each mention of what is at a cursor, and whether it is the declaration.
    pub fn references(&self, cursor: Cursor) -> Vec<(Excerpt, bool)> {
        let found = self.at(cursor, |it, here| {
            let symbols = it.namesakes(it.symbol_at(here)?.1);
            let mentions = it.mentions().into_iter().filter(|(_, symbol)| symbols.contains(symbol));
            let place =
                |(span, symbol)| Some((it.excerpt(span)?, it.declaration(symbol) == Some(span)));
            Some(mentions.filter_map(place).collect())
        });
        found.unwrap_or_default()
    }

    /// The edits that give what is at a cursor another name, or why there can be none.
    pub fn rename(&self, cursor: Cursor, name: &str) -> Result<Vec<Fix>, String> {
        let tokens = lex(name, 0, &mut Default::default()).list;
        if tokens[0].kind != TokenKind::Name || tokens[0].span.range().len() != name.len() {
            return Err(format!("`{name}` cannot be a name"));
        }
        let planned = self.at(cursor, |it, here| Some(it.renaming(it.symbol_at(here)?, name)));
        let Renaming { fixes, texts, meanings } = planned.ok_or("there is no name here")??;
        let read = |file: &str| texts.get(file).cloned().map_or_else(|| (self.read)(file), Ok);
        let after = Workspace { read: &read, ..*self }
            .analyse(None, |it, problems| (it.meanings(), problems.error_count()));
        let errors = self.analyse(None, |_, problems| problems.error_count());
        match (after, errors) {
            (Ok((after, now)), Ok(before)) if after == meanings && now <= before => Ok(fixes),
            _ => Err(format!("`{name}` would clash with another name, or mean something else")),
        }
    }
}

struct Renaming {
    fixes: Vec<Fix>,
    /// The changed files.
    texts: HashMap<String, String>,
    /// What all the program's names meant before.
    meanings: Vec<Symbol>,
}

impl Analysis<'_> {
    /// Every name in the program's own files, in order. A field's shorthand is two names.
    pub(super) fn mentions(&self) -> Vec<(Span, Symbol)> {
        let is_titled = |target: &Target| matches!(target, Target::Function(id) if matches!(self.names.functions[*id].syntax.role, Role::Handler(_) | Role::Test(_)));
        let mut all: HashMap<_, _> = HashMap::new();
        let named = self
            .names
            .mentions()
            .filter(|(_, target)| *target != Target::Unknown && !is_titled(target));
        let named = named.map(|(span, target)| (span, Symbol::Named(target)));
        let members = (0..self.names.structs.len())
            .map(Target::Struct)
            .chain((0..self.names.enums.len()).map(Target::Enum));
        // The checker knows better than the resolver what a name in a pattern is.
        for (span, symbol) in named
            .chain(members.flat_map(|it| self.members(it)))
            .chain(self.program.notes.mentions.iter().copied())
        {
            if !self.source(span).is_library {
                all.insert(
                    (span.file, span.start, !matches!(symbol, Symbol::Field(..))),
                    (span, symbol),
                );
            }
        }
        let mut all: Vec<_> = all.into_iter().collect();
        all.sort_by_key(|(key, _)| *key);
        all.into_iter().map(|(_, mention)| mention).collect()
    }

    fn meanings(&self) -> Vec<Symbol> {
        self.mentions().into_iter().map(|(_, symbol)| symbol).collect()
    }

    /// The declarations of a struct's fields or an enum's variants.
    pub(super) fn members(&self, owner: Target) -> Vec<(Span, Symbol)> {
        match (owner, self.names.type_item(owner).map(|item| &item.body)) {
            (Target::Struct(index), Some(TypeBody::Struct { fields, .. })) => fields
                .iter()
                .enumerate()
                .map(|(at, it)| (it.name.span, Symbol::Field(index, at)))
                .collect(),
            (Target::Enum(index), Some(TypeBody::Enum(variants))) => {
                let variant = |at| Symbol::Named(Target::Variant(index, at));
                variants.iter().enumerate().map(|(at, it)| (it.name.span, variant(at))).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn symbol_at(&self, here: Span) -> Option<(Span, Symbol)> {
        let holds = |(span, _): &(Span, _)| {
            span.file == here.file && (span.start..=span.end).contains(&here.start)
        };
        self.mentions().into_iter().rfind(holds)
    }

    pub(super) fn declaration(&self, symbol: Symbol) -> Option<Span> {
        let member =
            |owner, position| self.members(owner).get(position).map(|(span, _): &(Span, _)| *span);
        Some(match symbol {
            Symbol::Field(index, position) => member(Target::Struct(index), position)?,
            Symbol::Named(Target::Variant(index, position)) => {
                member(Target::Enum(index), position)?
            }
            Symbol::Named(Target::Local(id)) => self.names.variables[id].name.span,
            Symbol::Named(Target::Global(index)) => {
                self.names.globals[index].syntax.variable.name.span
            }
            Symbol::Named(Target::Function(id)) => self.names.functions[id].syntax.tree.name.span,
            Symbol::Named(Target::Generic(id)) => self.names.generics[id].syntax.name.span,
            Symbol::Named(Target::Event(index)) => self.names.events[index].syntax.name.span,
            Symbol::Named(Target::Module(file)) if file < self.files.sources.len() => {
                Span::new(file as u32, 0, 0)
            }
            Symbol::Named(other) => self.names.type_item(other)?.name.span,
        })
    }

    /// A symbol, with those that must keep the same name: the methods that interfaces tie together.
    fn namesakes(&self, symbol: Symbol) -> Vec<Symbol> {
        let Symbol::Named(Target::Function(id)) = symbol else { return vec![symbol] };
        let (types, name) = (&self.program.types, self.names.functions[id].syntax.tree.name.text);
        let methods: Vec<_> =
            types.methods.values().filter_map(|methods| methods.get(name).copied()).collect();
        let owner = |id: usize| types.functions[id].owner.clone().unwrap_or(Type::Void);
        let implements = |method: usize, wanted: usize| {
            let interface = owner(wanted).map_parts(|_| Type::Error);
            matches!(self.names.functions[wanted].syntax.role, Role::Required(_))
                && types.belongs(&owner(method), &interface)
        };
        let mut tied = vec![id];
        while let Some(&next) = methods.iter().find(|&&other| {
            !tied.contains(&other)
                && tied.iter().any(|&known| implements(known, other) || implements(other, known))
        }) {
            tied.push(next);
        }
        tied.into_iter().map(|id| Symbol::Named(Target::Function(id))).collect()
    }

    fn renaming(&self, (span, symbol): (Span, Symbol), name: &str) -> Result<Renaming, String> {
        let (old, symbols, mentions) = (self.text(span), self.namesakes(symbol), self.mentions());
        let is_own =
            |&symbol: &Symbol| self.declaration(symbol).and_then(|it| self.excerpt(it)).is_some();
        if !symbols.iter().all(is_own)
            || matches!(symbol, Symbol::Named(Target::Module(_)))
            || old == "self"
        {
            return Err(format!("`{old}` is not the program's to rename"));
        }
        if self.names.unparsed.contains(old) {
            return Err(format!(
                "`{old}` is used in code that has a syntax error; mend that first"
            ));
        }
        let (mut fixes, mut texts) = (Vec::new(), HashMap::new());
        for (index, &(span, symbol)) in
            mentions.iter().enumerate().rev().filter(|(_, (_, it))| symbols.contains(it))
        {
            let beside =
                [index.checked_sub(1), Some(index + 1)].map(|it| Some(mentions.get(it?)?.0));
            let replacement = match (beside.contains(&Some(span)), symbol) {
                (true, Symbol::Field(..)) => format!("{name}: {old}"),
                (true, _) => format!("{old}: {name}"),
                (false, _) => name.into(),
            };
            let source = self.source(span);
            texts
                .entry(source.name.clone())
                .or_insert_with(|| source.text.clone())
                .replace_range(span.range(), &replacement);
            fixes.extend(self.excerpt(span).map(|place| Fix { place, replacement }));
        }
        Ok(Renaming { fixes, texts, meanings: self.meanings() })
    }
}
