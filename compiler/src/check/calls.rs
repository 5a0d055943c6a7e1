//! Calls of functions, methods, closures and the host.

use super::arguments::{Arg, Noun};
use super::declarations::plain_signature;
use super::*;
use crate::library;
use crate::resolve::Target;
use crate::syntax::ast::{Argument, Body, ExprKind, Name};
use crate::types::Param;

/// The largest closure that is written out inside the library function that it is passed to.
const MAX_INLINE_CLOSURE: usize = 200;

impl<'a> Checker<'a, '_> {
    pub(super) fn call(
        &mut self,
        callee: &'a Expr<'a>,
        args: &'a [Argument<'a>],
        want: Want,
        span: Span,
    ) -> Typed {
        use Target::*;
        match (self.names.target_of(callee), &callee.kind) {
            (
                Some(
                    target @ (Function(_) | Host(_) | Variant(..) | AllVariants(_) | Builtin(_)
                    | Primitive(_)),
                ),
                _,
            ) => self.call_target(target, Arg::all(args), span),
            (None, ExprKind::Member { object, name, optional }) => {
                self.with_object(object, *optional, |this, object| {
                    let args = match name.text {
                        "map" => this.map_arguments(&object.ty, args, want),
                        "fold" => this.fold_arguments(&object.ty, args),
                        _ => Arg::all(args),
                    };
                    this.call_method(object, name, args, name.span.to(span))
                })
            }
            _ => {
                let callee = self.value(callee, Want::Value);
                self.call_value(callee, Arg::all(args), span)
            }
        }
    }

    pub(super) fn call_target(&mut self, target: Target, args: Vec<Arg<'a>>, span: Span) -> Typed {
        match target {
            Target::Function(id) => self.call_function(id, args, span),
            Target::Host(index) => self.call_host(index, args, span),
            Target::Variant(index, position) => self.variant(index, position, args, span),
            Target::AllVariants(index) => self.all_variants(index, args, span),
            Target::Builtin(builtin) => self.call_builtin(builtin, args, span),
            Target::Primitive(primitive) => self.cast(primitive, args, span),
            _ => self.abandon(args, span),
        }
    }

    fn call_function(&mut self, id: FnId, args: Vec<Arg<'a>>, span: Span) -> Typed {
        let (at, signature) = (At(span), self.signature(id));
        let tree = self.names.functions[id].syntax.tree;
        let source = &self.sources[tree.name.span.file as usize];
        let only_calls_closures =
            source.is_library && [library::ARRAY, library::MAP].contains(&&*source.name);
        self.apply(&signature, args, Noun::Argument, span, |this, mut args| match tree.body {
            Body::Instruction(opcode) if signature.result == Type::Void => at.effect(opcode, args),
            Body::Instruction(opcode) => at.op(opcode, args),
            Body::Block(_) => {
                if only_calls_closures {
                    this.inline_closures(&signature, &mut args);
                }
                at.node(Kind::Call(id, args))
            }
        })
    }

    fn inline_closures(&self, signature: &Signature, args: &mut [Node]) {
        let is_simple = |kind: &Kind| {
            !matches!(kind, Kind::Closure(_) | Kind::InlineClosure(_) | Kind::Suspend(_))
        };
        for (arg, param) in args.iter_mut().zip(&signature.params) {
            if let (Kind::Closure(id), Type::Function(..)) = (&arg.kind, &param.ty)
                && self.program.function(*id).body.is_small(MAX_INLINE_CLOSURE, is_simple)
            {
                arg.kind = Kind::InlineClosure(*id);
            }
        }
    }

    fn call_host(&mut self, index: usize, mut args: Vec<Arg<'a>>, span: Span) -> Typed {
        let (at, signature) = (At(span), self.host_signature(index));
        let host = &self.options.interface.functions[index];
        let is_log = signature.name == "log.write";
        if is_log && args.len() == 1 {
            let value = self.check_arg(args.remove(0), Want::Value);
            let value = self.single(value);
            args.push(Typed::new(self.text(value), Type::Json).into());
        }
        let is_dropped = is_log && self.options.release;
        if let (Some(capability), Some(granted)) = (&host.capability, &self.options.capabilities)
            && !granted.contains(capability)
            && !is_dropped
        {
            self.missing_capabilities.entry(capability).or_insert_with(|| (span, host.path()));
        }
        self.apply(&signature, args, Noun::Argument, span, |_, args| match is_dropped {
            true => effects_of(args, at),
            false => at.node(Kind::Host(index, args)),
        })
    }

    pub(super) fn report_capabilities(&mut self) {
        let granted = self.options.capabilities.iter().flatten().map(String::as_str);
        let all: Vec<_> = granted
            .chain(self.missing_capabilities.keys().copied())
            .map(|name| format!("{name:?}"))
            .collect();
        for (capability, (span, path)) in &self.missing_capabilities {
            let problem =
                Problem::new(*span, format!("`{path}` needs the capability `{capability}`"));
            self.problems.report(
                problem.help(format!("in cart.toml, write: capabilities = [{}]", all.join(", "))),
            );
        }
    }

    /// Calls a function of the library or the host on the compiler's own account.
    pub(super) fn builtin_call(
        &mut self,
        module: &str,
        name: &str,
        args: Vec<Typed>,
        span: Span,
    ) -> Typed {
        match self.names.builtin_module(module).and_then(|items| items.get(name)) {
            Some(&target) => {
                self.call_target(target, args.into_iter().map(Arg::from).collect(), span)
            }
            None => self.host_lacks(&format!("{module}.{name}"), span),
        }
    }

    pub(super) fn host_lacks(&mut self, path: &str, span: Span) -> Typed {
        self.error(span, format!("this needs `{path}`, which the host does not offer"))
    }

    pub(super) fn library_function(&mut self, module: &str, name: &str) -> FnId {
        let Some(&Target::Function(id)) =
            self.names.builtin_module(module).and_then(|items| items.get(name))
        else {
            unreachable!("the library has `{module}.{name}`");
        };
        self.signature(id);
        id
    }

    pub(super) fn call_value(&mut self, callee: Typed, args: Vec<Arg<'a>>, span: Span) -> Typed {
        let Type::Function(params, result) = &callee.ty else {
            self.abandon(args, span);
            return self.unsuitable(callee, "cannot be called");
        };
        let params =
            params.iter().map(|ty| Param { name: String::new(), ty: ty.clone(), default: None });
        let signature = plain_signature(
            &self.program.types.name(&callee.ty),
            params.collect(),
            (**result).clone(),
        );
        let (at, results) = (At(span), result.values().len());
        self.apply(&signature, args, Noun::Argument, span, |this, args| {
            // The machine wants the closure last, but it is written first.
            let (mut steps, mut closure) = (Vec::new(), callee.node);
            if !closure.is_plain_read() || !args.iter().all(Node::is_plain_read) {
                closure = this.keep(closure, &mut steps);
            }
            at.after(steps, at.node(Kind::CallClosure { closure: closure.into(), args, results }))
        })
    }

    pub(super) fn methods_of(&self, ty: &Type) -> Option<&'a HashMap<&'a str, Target>> {
        self.names.builtin_module(match ty {
            Type::Struct(index) => return self.names.members.get(&Target::Struct(*index)),
            Type::Enum(index) => return self.names.members.get(&Target::Enum(*index)),
            Type::Array(_) => library::ARRAY,
            Type::Map(..) => library::MAP,
            Type::Str => "str",
            Type::Json => "json",
            Type::Task => "task",
            _ => return None,
        })
    }

    pub(super) fn call_method(
        &mut self,
        object: Typed,
        name: &Name,
        mut args: Vec<Arg<'a>>,
        span: Span,
    ) -> Typed {
        let is_own_type = matches!(object.ty, Type::Struct(_) | Type::Enum(_));
        let visible = is_own_type || !name.text.starts_with('_') || self.in_library(name.span);
        let found = self.methods_of(&object.ty).and_then(|methods| methods.get(name.text)).copied();
        let takes_self = |id: FnId| {
            self.names.functions[id]
                .syntax
                .tree
                .params
                .first()
                .is_some_and(|p| p.name.text == "self")
        };
        match found.filter(|_| visible) {
            Some(Target::Function(id)) if is_own_type && !takes_self(id) => {
                let problem = Problem::new(name.span, format!("`{}` takes no `self`", name.text));
                self.refuse(
                    problem.help(format!("call it as `{}(…)`", self.names.functions[id].name)),
                );
            }
            Some(_) if matches!(object.ty, Type::Array(_)) => {
                return self.array_method(object, name.text, args, span);
            }
            Some(target @ (Target::Function(_) | Target::Host(_))) => {
                args.insert(0, object.into());
                return self.call_target(target, args, span);
            }
            _ if self.field_of(&object.ty, name.text).is_some() || object.ty.is_moot() => {
                let callee = self.field(object, name);
                return self.call_value(callee, args, span);
            }
            _ => _ = self.missing_member(&object, name, "method"),
        }
        self.abandon(args, span)
    }

    /// How many parameters a closure literal or a function's name has.
    fn written_arity(&mut self, function: &Expr) -> Option<usize> {
        match (&function.kind, self.names.target_of(function)) {
            (ExprKind::Closure(closure), _) => Some(closure.params.len()),
            (_, Some(Target::Function(id))) => Some(self.signature(id).params.len()),
            _ => None,
        }
    }

    /// A few methods of arrays come in several forms, chosen by the types at hand.
    fn array_method(
        &mut self,
        mut array: Typed,
        name: &str,
        mut args: Vec<Arg<'a>>,
        span: Span,
    ) -> Typed {
        let (at, item) = (At(span), array.ty.parts().next().cloned().unwrap_or(Type::Error));
        let methods = self.names.builtin_module(library::ARRAY).expect("arrays have methods");
        let mut method = methods[name];
        if self.compares_contents(&item)
            && let Some(&deep) = methods.get(&*format!("_deep_{name}"))
        {
            args.insert(0, self.comparer(&item, at).into());
            method = deep;
        } else if name == "count" && args.is_empty() {
            let problem = Problem::new(span, "`count` needs a test");
            return self.refuse(problem.help("the number of all items is `len()`"));
        } else if name == "join" && item != Type::Str {
            let text = self.lambda(&[item], None, at, |this, mut args| this.string(args.remove(0)));
            array = self.builtin_call(library::ARRAY, "map", vec![array, text], span);
        } else if let ("sort_by", [Arg::Written(Argument { value, .. })]) = (name, &args[..]) {
            let by_key = self.written_arity(value) == Some(1);
            let shape =
                Type::Function(vec![item; if by_key { 1 } else { 2 }].into(), Type::Open.into());
            let order = self.value(value, Want::Like(&shape));
            method = match &order.ty {
                Type::Function(params, _) if params.len() == 1 => methods["sort_by_key"],
                Type::Function(_, result) if result.is_number() => methods["_sort_by_sign"],
                _ => method,
            };
            args = vec![order.into()];
        }
        args.insert(0, array.into());
        self.call_target(method, args, span)
    }
}

/// Evaluates as little of some values as keeps what they do.
fn effects_of(values: Vec<Node>, at: At) -> Node {
    let effect = |value: Node| match value.kind {
        Kind::Constant(_) | Kind::Local(_) => None,
        Kind::Op { instruction, args, .. } if instruction.opcode == brasa_vm::Opcode::Concat => {
            Some(effects_of(args, at))
        }
        _ => Some(at.discard(value)),
    };
    at.sequence(values.into_iter().filter_map(effect).collect::<Vec<_>>())
}
