//! What can be typed at a cursor.

use super::calls::Arguments;
use super::repair::repair;
use super::{Analysis, Cursor, Description, SymbolKind, Workspace};
use crate::resolve::{CURSOR, Target};
use crate::source::{Source, Span};
use crate::syntax::{Token, TokenKind};
use crate::typed::Symbol;
use crate::types::Type;
use std::collections::HashSet;

const DECLARATIONS: &str =
    "const enum event export fn import interface let on struct test type value var";
const STATEMENTS: &str = "break const continue else emit false fn for if in let loop match none raise return sleep spawn true try var while yield";

/// One thing to offer. They come with the likeliest first.
pub struct Completion {
    pub text: String,
    pub description: Description,
}

impl Workspace<'_> {
    pub fn completions(&self, cursor: Cursor) -> Vec<Completion> {
        self.at_made_up_name(cursor, |it, here| Some(it.completions(here))).unwrap_or_default()
    }

    pub(super) fn at_made_up_name<T: Send>(
        &self,
        cursor: Cursor,
        ask: impl FnOnce(&Analysis, Span) -> Option<T> + Send,
    ) -> Option<T> {
        let source = Source::new(cursor.file, &(self.read)(cursor.file).ok()?).ok()?;
        let offset = source.offset(cursor.line, cursor.column);
        let repaired = crate::on_large_stack(|| repair(&source, offset)).ok()??;
        let here = |file| Span::new(file, repaired.offset, repaired.offset + CURSOR.len());
        self.analyse(Some((cursor.file, &repaired.text)), |it, _| {
            ask(it, here(it.file(cursor.file)?))
        })
        .ok()?
    }
}

impl<'a> Analysis<'a> {
    pub(super) fn tokens_before(&self, here: Span) -> &'a [Token] {
        let tokens = &self.files.tokens[here.file as usize].list;
        &tokens[..tokens
            .partition_point(|token| token.span.start < here.start && token.kind != TokenKind::End)]
    }

    fn offer(&self, name: &str, symbol: Symbol) -> Completion {
        Completion { text: name.into(), description: self.describe(symbol, name) }
    }

    fn offer_all<'n>(
        &self,
        named: impl IntoIterator<Item = (&'n &'n str, &'n Target)>,
    ) -> Vec<Completion> {
        let mut named: Vec<_> = named
            .into_iter()
            .filter(|(name, target)| **name != CURSOR && !self.is_hidden(name, **target))
            .collect();
        named.sort_by_key(|(name, _)| **name);
        named.into_iter().map(|(name, target)| self.offer(name, Symbol::Named(*target))).collect()
    }

    fn is_hidden(&self, name: &str, target: Target) -> bool {
        name.starts_with('_')
            && self
                .declaration(Symbol::Named(target))
                .is_some_and(|span| self.source(span).is_library)
    }

    fn completions(&self, here: Span) -> Vec<Completion> {
        let before = self.tokens_before(here);
        let mut all = match before {
            [.., dot] if matches!(dot.kind, TokenKind::Dot | TokenKind::QuestionDot) => {
                self.after_dot(here)
            }
            [.., last] if last.kind == TokenKind::Import => self.modules(here),
            _ => [self.expected(here), self.in_sight(here)].into_iter().flatten().collect(),
        };
        let mut seen = HashSet::new();
        all.retain(|it| seen.insert(it.text.clone()));
        all
    }

    fn modules(&self, here: Span) -> Vec<Completion> {
        let others = self
            .files
            .sources
            .iter()
            .enumerate()
            .filter(|(file, it)| !it.is_library && *file != here.file as usize);
        others
            .map(|(file, it)| {
                self.offer(
                    &it.name.trim_end_matches(".brasa").replace('/', "."),
                    Symbol::Named(Target::Module(file)),
                )
            })
            .collect()
    }

    fn after_dot(&self, here: Span) -> Vec<Completion> {
        if let Some((_, ty)) =
            self.program.notes.missing_members.iter().rfind(|(span, _)| *span == here)
        {
            return self.members_of(ty);
        }
        let Some(owner) = self.names.cursor.owner else { return Vec::new() };
        match owner {
            Target::Module(module) => self.offer_all(&self.names.modules[module].items),
            _ => {
                let mut all = self.offer_all(self.names.members.get(&owner).into_iter().flatten());
                all.retain(|it| it.description.kind != SymbolKind::Method);
                if let Target::Enum(index) = owner
                    && self.program.types.enums[index].is_plain
                {
                    all.push(self.offer("all", Symbol::Named(Target::AllVariants(index))));
                }
                all
            }
        }
    }

    /// The fields and the methods of a value.
    fn members_of(&self, ty: &Type) -> Vec<Completion> {
        let types = &self.program.types;
        let names: Vec<String> = match ty {
            Type::Tuple(parts) => (0..parts.len()).map(|position| position.to_string()).collect(),
            Type::Outcome(_) => ["failed", "code", "error", "value"].map(Into::into).into(),
            _ => types.declared_fields(ty).iter().map(|field| field.name.clone()).collect(),
        };
        let is_library = matches!(ty, Type::Struct(index, _) if types.structs[*index].is_library);
        let fields = names
            .into_iter()
            .zip(types.fields(ty))
            .enumerate()
            .filter(|(_, (name, _))| !is_library || !name.starts_with('_'));
        let fields = fields.map(|(position, (text, field))| {
            let comment = if let Type::Struct(index, _) = ty {
                self.describe(Symbol::Field(*index, position), &text).comment
            } else {
                String::new()
            };
            let declaration = format!("{text}: {}", types.name(&field));
            Completion {
                text,
                description: Description { kind: SymbolKind::Field, declaration, comment },
            }
        });
        let mut methods = self.program.method_names(self.names, ty);
        methods.sort_unstable();
        let methods = methods.into_iter().filter_map(|name| {
            let target = match crate::library::module_of(ty) {
                Some(module) => *self.names.builtin_module(module)?.get(name)?,
                None => Target::Function(
                    types.method(ty, name).filter(|(id, _)| types.functions[*id].takes_self())?.0,
                ),
            };
            Some(self.offer(name, Symbol::Named(target)))
        });
        fields.chain(methods).collect()
    }

    /// What suits the place: the labels that a call still lacks, and the variants of a wanted enum.
    fn expected(&self, here: Span) -> Vec<Completion> {
        let types = &self.program.types;
        let variants = |ty: &Type, owner: &str| {
            let Type::Enum(index, _) = ty.present() else { return Vec::new() };
            let all = types.enums[*index].variants.iter().enumerate();
            all.map(|(at, it)| {
                self.offer(
                    &format!("{owner}{}", it.name),
                    Symbol::Named(Target::Variant(*index, at)),
                )
            })
            .collect()
        };
        let mut variables = self.names.variables.iter().zip(&self.program.variables);
        if let Some((_, pattern)) = variables.find(|(it, _)| it.name.span == here) {
            return variants(&pattern.ty, "");
        }
        let Some(Arguments { note, labels }) = self.arguments(here) else { return Vec::new() };
        let (params, active) = (&note.signature.params, self.active_parameter(note, &labels));
        let wanted = params.get(active).map(|it| it.ty.present());
        let mut all = wanted
            .map(|ty| {
                variants(
                    ty,
                    &format!(
                        "{}.",
                        types
                            .name(&ty.map_parts(|_| Type::Open))
                            .split('<')
                            .next()
                            .unwrap_or_default()
                    ),
                )
            })
            .unwrap_or_default();
        let is_first = self.tokens_before(here).last().is_some_and(|it| {
            matches!(it.kind, TokenKind::OpenParen | TokenKind::OpenBrace | TokenKind::Comma)
        });
        let starts_line =
            self.source(here).text[..here.range().start].trim_end_matches(' ').ends_with('\n');
        let placed = note.receivers
            + if note.is_literal {
                0
            } else {
                labels.iter().rev().skip(1).filter(|it| it.is_none()).count()
            };
        let open = params.iter().skip(placed).filter(|it| {
            !it.name.is_empty() && !it.name.starts_with('_') && !labels.contains(&Some(&it.name))
        });
        all.extend(open.filter(|_| is_first || starts_line).map(|param| {
            let declaration = format!("{}: {}", param.name, types.name(&param.ty));
            Completion {
                text: format!("{}: ", param.name),
                description: Description {
                    kind: SymbolKind::Label,
                    declaration,
                    comment: String::new(),
                },
            }
        }));
        all
    }

    fn in_sight(&self, here: Span) -> Vec<Completion> {
        let depth = |depth: i32, token: &Token| match token.kind {
            TokenKind::OpenBrace => depth + 1,
            TokenKind::CloseBrace => depth - 1,
            _ => depth,
        };
        let (before, module) = (self.tokens_before(here), &self.names.modules[here.file as usize]);
        let keywords = |words: &str| {
            let keyword = |text: &str| Completion {
                text: text.into(),
                description: Description {
                    kind: SymbolKind::Keyword,
                    declaration: text.into(),
                    comment: String::new(),
                },
            };
            words.split(' ').map(keyword).collect::<Vec<_>>()
        };
        let Some(scope) = &self.names.cursor.scope else {
            let is_new_item = before.iter().fold(0, depth) <= 0
                && self.source(here).line_start(here.start) == here.range().start;
            return if is_new_item { keywords(DECLARATIONS) } else { Vec::new() };
        };
        let tables = [scope, &module.items, &module.imported, &self.names.prelude];
        let mut all: Vec<_> = tables.into_iter().flat_map(|table| self.offer_all(table)).collect();
        match self.names.cursor.is_type {
            true => all.retain(|it| {
                use SymbolKind::*;
                matches!(it.description.kind, Struct | Enum | Interface | Type | Module)
            }),
            false => all.extend(keywords(STATEMENTS)),
        }
        all
    }
}
