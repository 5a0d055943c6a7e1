//! Says what a symbol is, as a declaration with its comment.

use super::{Analysis, Cursor, Workspace};
use crate::diagnostics::Excerpt;
use crate::resolve::{Builtin, Definition, Origin, Target};
use crate::source::Span;
use crate::syntax::ast::{Binding, TypeBody};
use crate::typed::Symbol;
use crate::types::Type;

/// The most lines of a type's declaration that are shown.
const MAX_LINES: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Variable,
    Constant,
    Function,
    Method,
    Field,
    Struct,
    Enum,
    Variant,
    Interface,
    Type,
    Event,
    Module,
    Asset,
    Keyword,
    /// The name of a parameter or a field, in a call or a literal.
    Label,
}

pub struct Description {
    pub kind: SymbolKind,
    /// In the language itself.
    pub declaration: String,
    /// In Markdown.
    pub comment: String,
}

impl Workspace<'_> {
    /// What the name at a cursor stands for.
    pub fn hover(&self, cursor: Cursor) -> Option<(Excerpt, Description)> {
        self.at(cursor, |it, here| {
            let (span, symbol) = it.symbol_at(here)?;
            Some((it.excerpt(span)?, it.describe(symbol, it.text(span))))
        })
    }
}

fn keyword(binding: Binding) -> (SymbolKind, &'static str) {
    match binding {
        Binding::Let => (SymbolKind::Variable, "let "),
        Binding::Var => (SymbolKind::Variable, "var "),
        Binding::Const => (SymbolKind::Constant, "const "),
    }
}

impl Analysis<'_> {
    pub(super) fn describe(&self, symbol: Symbol, name: &str) -> Description {
        let (kind, declaration) = self.heading(symbol, name);
        let interface = self.options.interface;
        let comment = match symbol {
            Symbol::Named(Target::Host(index)) => {
                let host = &interface.functions[index];
                let needs =
                    host.capability.as_ref().map(|it| format!(" Needs the capability `{it}`."));
                format!(
                    "{}\n\nCosts {} cycles, and more for work by size.{}",
                    host.doc,
                    host.cycles,
                    needs.unwrap_or_default()
                )
            }
            Symbol::Named(Target::Enum(index))
                if let Definition::Host(host) = self.names.enums[index].syntax =>
            {
                host.doc.clone()
            }
            Symbol::Named(Target::Struct(index))
                if let Definition::Host(host) = self.names.structs[index].syntax =>
            {
                host.doc.clone()
            }
            Symbol::Named(Target::Module(file)) => {
                let lines = self
                    .files
                    .sources
                    .get(file)
                    .filter(|it| !it.is_library)
                    .into_iter()
                    .flat_map(|it| it.text.lines());
                lines.map_while(comment_text).collect::<Vec<_>>().join("\n")
            }
            Symbol::Named(Target::Local(id))
                if self.names.variables[id].origin == Origin::Parameter =>
            {
                String::new()
            }
            _ => self
                .declaration(symbol)
                .map(|span| self.comment_at(span, symbol))
                .unwrap_or_default(),
        };
        Description { kind, declaration, comment }
    }

    pub(super) fn heading(&self, symbol: Symbol, name: &str) -> (SymbolKind, String) {
        let (types, names) = (&self.program.types, self.names);
        let typed = |ty: &Type| format!("{name}: {}", types.name(ty));
        let target = match symbol {
            Symbol::Named(target) => target,
            Symbol::Field(index, at) => {
                return (SymbolKind::Field, typed(&types.structs[index].signature.params[at].ty));
            }
        };
        match target {
            Target::Local(id) => {
                let (kind, word) = match names.variables[id].origin {
                    Origin::Declared(binding) => keyword(binding),
                    _ => (SymbolKind::Variable, ""),
                };
                (kind, word.to_owned() + &typed(&self.program.variables[id].ty))
            }
            Target::Global(index) => {
                let (global, syntax) = (&self.program.globals[index], names.globals[index].syntax);
                let ((kind, word), ty) =
                    (keyword(syntax.binding), global.ty.as_ref().unwrap_or(&Type::Error));
                let value = global
                    .constant
                    .as_ref()
                    .map(|_| format!(" = {}", self.text(syntax.value.span)));
                (kind, format!("{word}{}{}", typed(ty), value.unwrap_or_default()))
            }
            Target::Function(id) => {
                let signature = &types.functions[id];
                (
                    if signature.takes_self() { SymbolKind::Method } else { SymbolKind::Function },
                    types.declaration(signature),
                )
            }
            Target::Host(index) => {
                (SymbolKind::Function, format!("fn {}", self.options.interface.functions[index]))
            }
            Target::Variant(index, at) => {
                let (owner, variant) = (&types.enums[index].name, &types.enums[index].variants[at]);
                (
                    SymbolKind::Variant,
                    format!("{owner}.{}", types.heading(variant).trim_end_matches("()")),
                )
            }
            Target::AllVariants(index) => {
                (SymbolKind::Function, format!("fn all() -> [{}]", types.enums[index].name))
            }
            Target::Event(index) => {
                (SymbolKind::Event, format!("event {}", types.heading(&self.program.events[index])))
            }
            Target::Module(_) => (SymbolKind::Module, format!("import {name}")),
            Target::Asset(id) => (SymbolKind::Asset, format!("assets.{name}: int = {id}")),
            Target::Builtin(Builtin::Print) => (SymbolKind::Function, "fn print(values…)".into()),
            Target::Builtin(Builtin::Assert) => {
                (SymbolKind::Function, "fn assert(condition: bool, message: str = …)".into())
            }
            Target::Builtin(Builtin::Len) => {
                (SymbolKind::Function, "fn len(collection) -> int".into())
            }
            Target::Alias(_) | Target::Struct(_) | Target::Enum(_) | Target::Interface(_) => {
                self.type_heading(target, name)
            }
            Target::Primitive(_) | Target::Generic(_) | Target::Bound(_) | Target::Unknown => {
                (SymbolKind::Type, name.into())
            }
        }
    }

    fn type_heading(&self, target: Target, name: &str) -> (SymbolKind, String) {
        let (types, item) = (&self.program.types, self.names.type_item(target));
        let generics: Vec<_> =
            item.iter().flat_map(|item| &item.generics).map(|it| it.name.text).collect();
        let name = if generics.is_empty() {
            name.into()
        } else {
            format!("{name}<{}>", generics.join(", "))
        };
        let (kind, word, lines): (_, _, Vec<_>) = match (target, item.map(|item| &item.body)) {
            (_, Some(TypeBody::Alias(ty))) => {
                return (SymbolKind::Type, format!("type {name} = {}", self.text(ty.span)));
            }
            (Target::Struct(index), _) => {
                let it = &types.structs[index];
                let fields = it
                    .signature
                    .params
                    .iter()
                    .filter(|field| !it.is_library || !field.name.starts_with('_'));
                let lines =
                    fields.map(|field| format!("{}: {},", field.name, types.name(&field.ty)));
                (
                    SymbolKind::Struct,
                    if it.is_value { "value struct" } else { "struct" },
                    lines.collect(),
                )
            }
            (Target::Enum(index), _) => {
                let lines = types.enums[index]
                    .variants
                    .iter()
                    .map(|it| types.heading(it).trim_end_matches("()").to_owned() + ",");
                (SymbolKind::Enum, "enum", lines.collect())
            }
            (Target::Interface(index), _) => {
                let lines = types.interfaces[index]
                    .methods
                    .iter()
                    .map(|(_, id)| types.declaration(&types.functions[*id]));
                (SymbolKind::Interface, "interface", lines.collect())
            }
            _ => return (SymbolKind::Type, name),
        };
        let shown = lines
            .iter()
            .map(String::as_str)
            .take(MAX_LINES)
            .chain((lines.len() > MAX_LINES).then_some("…"));
        (
            kind,
            format!(
                "{word} {name} {{{}\n}}",
                shown.map(|line| format!("\n    {line}")).collect::<String>()
            ),
        )
    }

    /// The comment on the lines just above a declaration, or else at the end of its own.
    fn comment_at(&self, name: Span, symbol: Symbol) -> String {
        let source = self.source(name);
        let (above, line) = source.text.split_at(source.line_start(name.start));
        // Above a struct on one line is the struct's comment, not its fields'.
        let is_member = matches!(
            symbol,
            Symbol::Field(..) | Symbol::Named(Target::Variant(..) | Target::Generic(_))
        );
        if is_member && !source.text[above.len()..name.range().start].trim().is_empty() {
            return String::new();
        }
        let mut lines: Vec<_> = above.lines().rev().map_while(comment_text).collect();
        lines.reverse();
        let (comments, end) = (
            &self.files.tokens[name.file as usize].comments,
            above.len() + line.find('\n').unwrap_or(line.len()),
        );
        let beside = comments
            .get(comments.partition_point(|it| it.start < name.end))
            .filter(|it| it.range().end == end);
        if lines.is_empty() {
            beside.and_then(|it| comment_text(self.text(*it))).unwrap_or_default().into()
        } else {
            lines.join("\n")
        }
    }
}

fn comment_text(line: &str) -> Option<&str> {
    Some(line.trim().strip_prefix("//")?.trim_start_matches('/').trim_start())
}
