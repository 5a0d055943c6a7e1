//! Calls of functions and closures, and the literals of structs and variants.

use super::*;
use crate::library::Intrinsic;
use crate::resolve;
use crate::syntax::ast::Body;
use crate::typed::Callee;
use crate::types::{Bound, Fallback, Param};
use brasa_vm::TrapCode;

/// The largest closure that is written out inside the library function that it is passed to.
const MAX_INLINE_CLOSURE: usize = 200;

impl Desugarer<'_, '_> {
    pub(super) fn call(&mut self, call: &typed::Call, ty: &Type, at: At) -> Node {
        let type_args: Vec<_> = call.type_args.iter().map(|arg| self.ty(arg)).collect();
        let (mut steps, typed) = (Vec::new(), self.typed);
        let node = match &call.callee {
            Callee::Closure(closure) => {
                let (closure, ty) = self.typed(closure);
                let args = call.args.iter().map(|(_, arg)| self.expr(arg)).collect();
                self.call_closure(closure, &ty, args, at)
            }
            Callee::Assert => {
                let params = [Param::new("", Type::Bool), Param::new("", Type::Str)];
                let mut args = self.arrange(call, &params, &[], &mut steps, at);
                let failure = at.raise(at.trap_code(TrapCode::Explicit), args.remove(1));
                at.when(at.not(args.remove(0)), failure)
            }
            Callee::Function(id)
                if let Some(node) = self.known_receiver(*id, call, &type_args, at) =>
            {
                node
            }
            Callee::Host(index) if let Some(node) = self.log_call(*index, call, at) => node,
            callee => {
                let signature = typed.signature(callee, ty).expect("the checker has matched it");
                let args = self.arrange(call, &signature.params, &type_args, &mut steps, at);
                match *callee {
                    Callee::Function(id) => self.call_function(id, &type_args, args, at),
                    Callee::Host(index) => self.call_host(index, args, at),
                    Callee::Event(index) => at.instruction(
                        Opcode::Emit,
                        index,
                        self.arguments(args, &signature.params, &[]),
                        0,
                    ),
                    Callee::Variant(position) => self.variant(ty, position, args, at),
                    _ => self.new_struct(ty, args, at),
                }
            }
        };
        at.after(steps, node)
    }

    pub(super) fn new_struct(&mut self, ty: &Type, fields: Vec<Node>, at: At) -> Node {
        let slots = self.line_up(fields.into_iter().zip(self.types.fields(ty)));
        if self.types.is_value(ty) { at.slots(slots) } else { at.record(slots) }
    }

    pub(super) fn variant(
        &mut self,
        ty: &Type,
        position: usize,
        values: Vec<Node>,
        at: At,
    ) -> Node {
        let tag = at.int(position as i64);
        if self.types.is_plain_enum(ty) {
            return tag;
        }
        let values = values.into_iter().zip(self.types.variant_values(ty, position));
        at.record(self.line_up([(tag, Type::Int)].into_iter().chain(values)))
    }

    /// A node for each parameter, with defaults. The arguments are evaluated in the order written.
    pub(super) fn arrange(
        &mut self,
        call: &typed::Call,
        params: &[Param],
        type_args: &[Type],
        steps: &mut Vec<Node>,
        at: At,
    ) -> Vec<Node> {
        let mut are_plain = true;
        let mut argument = |(position, arg): &(usize, Expr)| {
            let inner = if let typed::Kind::Convert(inner) = &arg.kind { &**inner } else { arg };
            if matches!(inner.kind, typed::Kind::Tuple(_)) {
                are_plain = false;
                return self.expr(arg);
            }
            let (node, from) = self.typed(inner);
            are_plain &= node.is_plain_read();
            match &call.callee {
                Callee::Host(index) if arg.ty == Type::Any => self.host_value(*index, node, &from),
                _ if std::ptr::eq(inner, arg) => node,
                _ => self.convert(
                    node,
                    &from,
                    &params[*position].ty.substitute(type_args),
                    At(arg.at),
                ),
            }
        };
        let given: Vec<_> = call.args.iter().map(&mut argument).collect();
        let base = if let Callee::Struct(Some(base)) = &call.callee {
            Some(self.typed(base))
        } else {
            None
        };
        let is_in_order = call.args.is_sorted_by_key(|(position, _)| position) && base.is_none();
        let must_keep = !(is_in_order
            || are_plain && base.as_ref().is_none_or(|(base, _)| base.is_plain_read()));
        let mut nodes = vec![None; params.len()];
        for ((position, _), node) in call.args.iter().zip(given) {
            let width = self.width(&params[*position].ty.substitute(type_args));
            nodes[*position] =
                Some(if must_keep { at.slots(self.keep_slots(node, width, steps)) } else { node });
        }
        let mut inherited =
            base.map(|(base, ty)| self.fields_of(base, &ty, steps)).into_iter().flatten();
        let fill = |(node, param): (Option<Node>, &Param)| {
            node.or(inherited.next().map(|(field, _)| field))
                .unwrap_or_else(|| self.default(param, type_args, at))
        };
        nodes.into_iter().zip(params).map(fill).collect()
    }

    /// Reads each field of a struct or a tuple.
    pub(super) fn fields_of(
        &mut self,
        value: Node,
        ty: &Type,
        steps: &mut Vec<Node>,
    ) -> Vec<slots::Typed> {
        let (at, width, fields) = (At(value.span), self.width(ty), self.types.fields(ty));
        if self.types.is_value(ty) {
            let reads = self.read_slots(value, width, steps);
            return self.split(reads, fields, at);
        }
        let record = self.keep(value, steps);
        self.values_in(&record, 0, fields)
    }

    pub(super) fn default(&mut self, param: &Param, type_args: &[Type], at: At) -> Node {
        match param.default.as_ref().expect("missing arguments have been refused") {
            Fallback::Call(id) => {
                at.node(Kind::Call(self.instance(*id, type_args, at), Vec::new()))
            }
            Fallback::Constant(Constant::Int(value)) if *param.ty.present() == Type::Float => {
                at.constant(Constant::Float(*value as f64))
            }
            Fallback::Constant(constant) => at.constant(constant.clone()),
        }
    }

    pub(super) fn arguments(
        &mut self,
        args: Vec<Node>,
        params: &[Param],
        type_args: &[Type],
    ) -> Vec<Node> {
        self.line_up(
            args.into_iter().zip(params.iter().map(|param| param.ty.substitute(type_args))),
        )
    }

    /// Calls a function, given a node for each parameter.
    pub(super) fn call_function(
        &mut self,
        id: resolve::FnId,
        type_args: &[Type],
        mut args: Vec<Node>,
        at: At,
    ) -> Node {
        let (signature, tree) = (&self.types.functions[id], self.names.functions[id].syntax.tree);
        let mut bounds = signature.generics.iter().map(|generic| generic.bound).zip(type_args);
        if let Some((bound, ty)) =
            bounds.find(|(bound, ty)| **ty != Type::Open && !self.types.satisfies(ty, *bound))
        {
            return self.refuse(self.types.outside_bound(&signature.name, bound, ty, at.0));
        }
        if self.module_of(id) == Some(library::MAP)
            && self.is_encoded(&type_args[0], at)
            && let Some(keyed) = self.names.library_function(library::KEYED, tree.name.text)
        {
            return self.call_function(keyed, type_args, args, at);
        }
        let result = signature.result.substitute(type_args);
        let callee = match tree.body {
            Body::Instruction(opcode) => {
                let box_each =
                    |(arg, param): (Node, &Param)| self.boxed(arg, &param.ty.substitute(type_args));
                let args: Vec<_> = args.into_iter().zip(&signature.params).map(box_each).collect();
                return if result == Type::Void {
                    at.effect(opcode, args)
                } else {
                    self.unboxed(at.op(opcode, args), &result)
                };
            }
            Body::Intrinsic(intrinsic) => {
                return self.intrinsic(intrinsic, tree.name.text, type_args, &result, args, at);
            }
            Body::Dispatched => {
                self.helper(Helper::Dispatch(id), &signature.params[0].ty.substitute(type_args), at)
            }
            Body::Block(_) => self.instance(id, type_args, at),
        };
        if matches!(self.module_of(id), Some(library::ARRAY | library::MAP)) {
            self.inline_closures(&signature.params, &mut args);
        }
        let call = at.node(Kind::Call(callee, self.arguments(args, &signature.params, type_args)));
        // The shared copy of a function of any number may give an int, such as its `0`, for a float.
        let may_be_int = matches!(signature.result, Type::Generic(it) if it.bound == Bound::Number);
        if may_be_int && result == Type::Float && self.is_shared(id, type_args) {
            at.op(Opcode::ToFloat, [call])
        } else {
            call
        }
    }

    /// The methods of arrays and maps only ever call their closures, or pass them to each other.
    fn inline_closures(&self, params: &[Param], args: &mut [Node]) {
        let is_simple = |kind: &Kind| {
            !matches!(kind, Kind::Closure(_) | Kind::InlineClosure(_) | Kind::Suspend(_))
        };
        for (arg, param) in args.iter_mut().zip(params) {
            // One of their own closures may use one that has been written out, and so must be too.
            let is_theirs =
                self.sources.get(arg.span.file as usize).is_some_and(|it| it.is_library);
            let limit = if is_theirs { usize::MAX } else { MAX_INLINE_CLOSURE };
            if let (Kind::Closure(id), Type::Function(..)) = (&arg.kind, &param.ty)
                && self.program.function(*id).body.is_small(limit, is_simple)
            {
                arg.kind = Kind::InlineClosure(*id);
            }
        }
    }

    /// Calls a function of the library on the compiler's own account.
    pub(super) fn library(
        &mut self,
        module: &str,
        name: &str,
        type_args: &[Type],
        mut args: Vec<Node>,
        at: At,
    ) -> Node {
        let Some(id) = self.names.library_function(module, name) else {
            return self.host(module, name, args, at);
        };
        for param in &self.types.functions[id].params[args.len()..] {
            args.push(self.default(param, type_args, at));
        }
        self.call_function(id, type_args, args, at)
    }

    /// Calls one of the methods that the library's structs have for the compiler's use.
    pub(super) fn protocol(
        &mut self,
        ty: &Type,
        name: &str,
        args: Vec<Node>,
        at: At,
    ) -> Option<slots::Typed> {
        let (id, type_args) = self.types.protocol(ty, name)?;
        let result = self.types.functions[id].result.substitute(&type_args);
        Some((self.call_function(id, &type_args, args, at), result))
    }

    fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        name: &str,
        types: &[Type],
        result: &Type,
        mut args: Vec<Node>,
        at: At,
    ) -> Node {
        let (ty, array) = (&types[0], library::ARRAY);
        match intrinsic {
            Intrinsic::Search if self.types.compares_contents(ty) => {
                args.insert(1, self.comparer(ty, at));
                self.library(array, &format!("_deep_{name}"), types, args, at)
            }
            Intrinsic::Search => self.library(array, &format!("_{name}"), types, args, at),
            Intrinsic::Find if self.types.is_value(ty) => {
                self.library(array, "_find_value", types, args, at)
            }
            Intrinsic::Find => at.op(Opcode::ArrayFind, args),
            Intrinsic::Identical => self.identical(args, ty, at),
            Intrinsic::Join => {
                if !matches!(ty, Type::Str) {
                    let text = self.mapper(ty, at, |this, item| this.string(item, ty));
                    args[0] = self.library(
                        array,
                        "map",
                        &[ty.clone(), Type::Str],
                        vec![args[0].clone(), text],
                        at,
                    );
                }
                self.library(array, "_join", &[], args, at)
            }
            Intrinsic::SortByKey => self.library(array, "sort_by_key", types, args, at),
            Intrinsic::EncodeKey => self.encoded_key(args.remove(0), ty, at),
            Intrinsic::Reinterpret => self.unboxed(args.remove(0), result),
            Intrinsic::IsText => at.bool(*ty.present() == Type::Str),
            Intrinsic::Decode => self.decode(ty, args, at),
        }
    }

    pub(super) fn call_closure(
        &mut self,
        mut closure: Node,
        ty: &Type,
        args: Vec<Node>,
        at: At,
    ) -> Node {
        let Type::Function(params, result) = ty else { unreachable!("only functions are called") };
        let (args, results) =
            (self.line_up(args.into_iter().zip(params.iter().cloned())), self.width(result));
        // The machine wants the closure last, but it is written first.
        let mut steps = Vec::new();
        if !closure.is_plain_read() || !args.iter().all(Node::is_plain_read) {
            closure = self.keep(closure, &mut steps);
        }
        at.after(steps, at.node(Kind::CallClosure { closure: closure.into(), args, results }))
    }
}
