//! Calls of the host, with the capabilities that they need.

use super::plain::Purpose;
use super::text::concat;
use super::*;
use crate::resolve::Target;

/// The function that `print` calls. It takes a value's text, and a release build leaves it out.
const LOG: (&str, &str) = ("log", "write");
/// The module whose functions store what they are given.
const CARD: &str = "mem";

impl Desugarer<'_, '_> {
    /// Calls a function of the host by its name, adding its defaults.
    pub(super) fn host(&mut self, module: &str, name: &str, mut args: Vec<Node>, at: At) -> Node {
        let Some(&Target::Host(index)) =
            self.names.builtin_module(module).and_then(|items| items.get(name))
        else {
            return self.refuse(library::not_offered(&format!("{module}.{name}"), at.0));
        };
        let omitted = self.options.interface.functions[index].params.iter().skip(args.len());
        args.extend(
            omitted.map(|param| at.constant(param.default.clone().unwrap_or(Constant::Null))),
        );
        self.call_host(index, args, at)
    }

    pub(super) fn call_host(&mut self, index: usize, args: Vec<Node>, at: At) -> Node {
        let host = &self.options.interface.functions[index];
        if self.options.release && (&*host.module, &*host.name) == LOG {
            return effects_of(args, at);
        }
        if let (Some(capability), Some(granted)) = (&host.capability, &self.options.capabilities)
            && !granted.contains(capability)
        {
            let (span, order) = (self.blamed(at.0), |span: Span| (span.file, span.start));
            let first =
                self.missing_capabilities.entry(capability).or_insert_with(|| (span, host.path()));
            if order(span) < order(first.0) {
                *first = (span, host.path());
            }
        }
        at.node(Kind::Host(index, args))
    }

    pub(super) fn report_capabilities(&mut self) {
        self.missing_capabilities.sort_by_cached_key(|_, (span, _)| (span.file, span.start));
        let granted = self.options.capabilities.iter().flatten().map(String::as_str);
        let all: Vec<_> = granted
            .chain(self.missing_capabilities.keys().copied())
            .map(|name| format!("{name:?}"))
            .collect();
        for (capability, (span, path)) in &self.missing_capabilities {
            let problem =
                Problem::new(*span, format!("`{path}` needs the capability `{capability}`"));
            self.problems
                .report(problem.manifest_line(format!("capabilities = [{}]", all.join(", "))));
        }
    }

    /// An argument for a parameter that takes anything.
    pub(super) fn host_value(&mut self, index: usize, node: Node, ty: &Type) -> Node {
        let is_saved = self.options.interface.functions[index].module == CARD;
        let by_identity = |part: &Type| matches!(part, Type::Map(key, _) if matches!(**key, Type::Struct(..)) && !self.types.is_value(key));
        if is_saved && let Some(map) = self.types.find_within(ty, by_identity) {
            let message = format!(
                "the keys of this `{}` lose their identity when saved, and those alike become one",
                self.types.name(&map)
            );
            let help = "key it by a number or a `value struct`";
            self.problems.report(Problem::warning(self.blamed(node.span), message).help(help));
        }
        let is_code = |part: &Type| matches!(part, Type::Function(..) | Type::Task);
        let Some(code) = is_saved.then(|| self.types.find_within(ty, is_code)).flatten() else {
            return self.plain_data(node, ty, Purpose::Data);
        };
        let is_it = |part: &Type| *part == code;
        let position_in = |owner: &Type| {
            self.types.fields(owner).iter().position(|it| it.mentions(&mut { is_it }))
        };
        let is_owner =
            |part: &Type| matches!(part, Type::Struct(..)) && position_in(part).is_some();
        let field = self.types.find_within(ty, is_owner).and_then(|owner| {
            let name = &self.types.declared_fields(&owner)[position_in(&owner)?].name;
            Some(format!("`{}.{name}`", self.types.name(&owner)))
        });
        let noun = if code == Type::Task { "task" } else { "function" };
        let message =
            format!("{} holds a {noun}, which cannot be saved", field.unwrap_or("this".into()));
        let help = "save an enum that says what to do, or keep it out of what is saved";
        self.problems.report(Problem::warning(self.blamed(node.span), message).help(help));
        // Later machines refuse the value themselves. The first stores its type's name.
        let is_refused = self.options.revision != brasa_vm::Revision::FIRST;
        self.plain_data(node, ty, if is_refused { Purpose::Save } else { Purpose::Data })
    }

    pub(super) fn print(&mut self, values: &[Expr], at: At) -> Node {
        let mut pieces = Vec::new();
        for value in values {
            let (node, ty) = self.typed(value);
            pieces.extend((!pieces.is_empty()).then(|| at.str(" ")));
            pieces.push(self.text(node, &ty));
        }
        let line = if pieces.len() == 1 { pieces.remove(0) } else { concat(pieces, at) };
        self.host(LOG.0, LOG.1, vec![line], at)
    }

    /// A call of the function behind `print` is the same as one of `print`.
    pub(super) fn log_call(&mut self, index: usize, call: &typed::Call, at: At) -> Option<Node> {
        let host = &self.options.interface.functions[index];
        let [(_, value)] = &call.args[..] else { return None };
        let value = if let typed::Kind::Convert(inner) = &value.kind { inner } else { value };
        ((&*host.module, &*host.name) == LOG).then(|| self.print(std::slice::from_ref(value), at))
    }
}

/// Evaluates as little of some values as keeps what they do.
fn effects_of(values: Vec<Node>, at: At) -> Node {
    let effect = |value: Node| match value.kind {
        Kind::Constant(_) | Kind::Local(_) => None,
        Kind::Op { instruction, args, .. } if instruction.opcode == Opcode::Concat => {
            Some(effects_of(args, at))
        }
        _ => Some(at.discard(value)),
    };
    at.sequence(values.into_iter().filter_map(effect).collect::<Vec<_>>())
}
