//! The error for a field or a method that is not there, with what may have been meant.

use super::*;
use crate::library;
use crate::syntax::ast::Name;

/// Methods of other languages, and what this one has in their place.
const FOREIGN_METHODS: [(&[&str], &str); 14] = [
    (&["length", "size", "count"], "len"),
    (&["append", "add", "push_back", "enqueue"], "push"),
    (&["add", "push"], "insert"),
    (&["push", "append", "enqueue"], "push_back"),
    (&["pop", "shift", "popleft", "dequeue"], "pop_front"),
    (&["includes", "has", "contains_key"], "contains"),
    (&["clone"], "copy"),
    (&["forEach", "for_each"], "each"),
    (&["reduce"], "fold"),
    (&["some"], "any"),
    (&["every"], "all"),
    (&["peek", "front", "top"], "first"),
    (&["len", "magnitude"], "length"),
    (&["normalize", "unit"], "normalized"),
];

impl Checker<'_, '_> {
    pub(super) fn missing_member(&mut self, object: Expr, name: &Name, kind: &str) -> Expr {
        let (ty, text) = (&object.ty, name.text);
        self.program.notes.missing_members.push((name.span, ty.clone()));
        if self.in_library(name.span) {
            return self.host_lacks(&format!("{}.{text}", self.types().name(ty)), name.span);
        }
        if ty.declaration().is_some() && self.names.unparsed.contains(text) {
            return invalid([object], name.span);
        }
        let problem =
            Problem::new(name.span, format!("{} has no {kind} `{text}`", self.describe(ty)));
        let problem = self.with_member_help(problem, &object, text, kind == "field");
        self.refuse_around(problem, [object])
    }

    fn with_member_help(
        &self,
        problem: Problem,
        object: &Expr,
        text: &str,
        is_field: bool,
    ) -> Problem {
        let (ty, owner, span) = (&object.ty, self.source_text(object.span), problem.span);
        let is_in = |module| {
            self.names.builtin_module(module).is_some_and(|items| items.contains_key(text))
        };
        let methods = self.program.method_names(self.names, ty);
        let mut foreign = FOREIGN_METHODS.iter().filter(|(words, _)| words.contains(&text));
        let ours = foreign.find(|(_, ours)| methods.contains(ours)).map(|(_, ours)| *ours);
        let call = |method: &str| format!("{method}{}", if is_field { "()" } else { "" });
        match ty {
            _ if is_in(owner) && !library::HIDDEN.contains(&owner) => {
                problem.help(format!("the variable `{owner}` hides the module: rename it"))
            }
            Type::Optional(_) if text == "unwrap" => problem.help("insist on the value with `!`"),
            Type::Optional(_) => {
                problem.help(format!("{}; `?.` gives `none` for `none`", self.unwrap_help(object)))
            }
            _ if ty.is_number() && is_in("math") => problem.help(format!("write `math.{text}(…)`")),
            _ if let Some(ours) = ours => {
                problem.help(format!("did you mean `{ours}()`?")).fix(span, call(ours))
            }
            _ if is_field && methods.contains(&text) => {
                problem.help(format!("it is a method: write `{text}()`")).fix(span, call(text))
            }
            _ if let Some(interface) = self.interface_with(ty, text) => problem.help(format!(
                "it is a method of the interface: write `{interface}.{text}({owner})`"
            )),
            _ if ["to_string", "toString"].contains(&text) => {
                problem.help(format!("write `str({owner})`"))
            }
            Type::Array(_) if ["iter", "collect", "enumerate"].contains(&text) => problem
                .help("arrays have `map` and `filter` themselves, and `for i, item in items`"),
            Type::Map(..) if text == "get" => {
                problem.help(format!("`{owner}[key]` gives the value, or `none`"))
            }
            Type::Map(..) if ["insert", "set", "put"].contains(&text) => {
                problem.help(format!("write `{owner}[key] = value`"))
            }
            Type::Json if is_field => problem.help(format!("write `[\"{text}\"]`")),
            Type::Outcome(_) => problem.help("it has `failed`, `code`, `error` and `value`"),
            Type::Tuple(parts) => {
                problem.help(format!("its parts are `.0` to `.{}`", parts.len() - 1))
            }
            Type::Struct(..) if ["copy", "clone"].contains(&text) && !self.types().is_value(ty) => {
                let name = self.types().name(ty);
                problem.help(format!(
                    "write `{name} {{ ..{owner} }}`; a `value struct` is always copied"
                ))
            }
            Type::Generic(_) if is_field || methods.is_empty() => problem.help(format!(
                "give it an interface that has the method, as in `<{}: Actor>`",
                self.types().name(ty)
            )),
            Type::Interface(..) if is_field => problem
                .help("an interface has only methods; `value as Type` gives the struct itself"),
            _ => {
                let fields = self.types().declared_fields(ty).iter().map(|field| &*field.name);
                problem.suggest(text, fields.chain(methods))
            }
        }
    }

    /// An interface that has a method of its own, and lists only methods that a type has.
    fn interface_with(&self, ty: &Type, method: &str) -> Option<&str> {
        let types = self.types();
        let (_, found) = types.interfaces.iter().enumerate().find(|(index, interface)| {
            types.methods.get(&Target::Interface(*index)).is_some_and(|it| it.contains_key(method))
                && interface.methods.iter().all(|(name, _)| types.method(ty, name).is_some())
        })?;
        ty.declaration().map(|_| &*found.name)
    }
}
