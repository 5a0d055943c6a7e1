//! A value of an interface is a record: the tag of its type, and then its slots.
//!
//! The whole program is known, so a call needs no table: a function for each method finds the tag
//! among those of the types that are ever used as an interface.

use super::slots::Typed;
use super::*;
use crate::resolve;
use crate::syntax::ast::Body;

/// Up to this many tags are tried one by one. More are halved first.
const MAX_TRIED: usize = 3;

impl Desugarer<'_, '_> {
    fn tag_of(&mut self, ty: &Type, at: At) -> Node {
        at.int(self.tagged.insert_full(ty.clone()).0 as i64)
    }

    /// Makes a struct or an enum a value of any interface that it belongs to.
    pub(super) fn tag(&mut self, node: Node, ty: &Type, at: At) -> Node {
        if !ty.is_known() {
            return self.refuse(Problem::new(at.0, "the type of this cannot be told"));
        }
        let tag = self.tag_of(ty, at);
        at.record(self.line_up([(tag, Type::Int), (node, ty.clone())]))
    }

    /// The types that a value of an interface can have, with their tags.
    pub(super) fn members(&self, interface: &Type) -> Vec<(usize, Type)> {
        self.tagged
            .iter()
            .cloned()
            .enumerate()
            .filter(|(_, ty)| self.types.belongs(ty, interface))
            .collect()
    }

    /// One branch for each type that a value of an interface can have.
    pub(super) fn by_member(
        &mut self,
        subject: &Node,
        interface: &Type,
        mut branch: impl FnMut(&mut Self, Typed) -> Node,
    ) -> Node {
        let members = self.members(interface);
        let case = |(tag, ty)| {
            let value = self.values_in(subject, 1, vec![ty]).remove(0);
            (tag as i64, branch(self, value))
        };
        search(subject, members.into_iter().map(case).collect())
    }

    /// A call of an interface's method on a value whose type is known goes straight to its own.
    pub(super) fn known_receiver(
        &mut self,
        id: resolve::FnId,
        call: &typed::Call,
        type_args: &[Type],
        at: At,
    ) -> Option<Node> {
        let tree = self.names.functions[id].syntax.tree;
        let (Body::Dispatched, Some((0, Expr { kind: typed::Kind::Convert(receiver), .. }))) =
            (&tree.body, call.args.first())
        else {
            return None;
        };
        let ty = Some(self.ty(&receiver.ty))
            .filter(|ty| matches!(ty, Type::Struct(..) | Type::Enum(..)))?;
        let (own, own_args) = self.types.applied_method(&ty, tree.name.text)?;
        let (mut steps, mut params) = (Vec::new(), self.types.functions[id].params.clone());
        params[0].ty = ty;
        let args = self.arrange(call, &params, type_args, &mut steps, at);
        Some(at.after(steps, self.call_function(own, &own_args, args, at)))
    }

    pub(super) fn dispatch_function(
        &mut self,
        method: resolve::FnId,
        interface: &Type,
    ) -> ir::Function {
        let (at, mut params) = (At(Span::NOWHERE), Vec::new());
        let (signature, name) =
            (&self.types.functions[method], self.names.functions[method].syntax.tree.name.text);
        let type_args: Vec<_> = interface.parts().cloned().collect();
        let args: Vec<_> = signature
            .params
            .iter()
            .map(|it| self.parameter(&it.ty.substitute(&type_args), &mut params, at))
            .collect();
        let body = self.by_member(&args[0], interface, |this, (receiver, ty)| {
            let (id, type_args) =
                this.types.applied_method(&ty, name).expect("it belongs to the interface");
            this.call_function(
                id,
                &type_args,
                [receiver].into_iter().chain(args[1..].iter().cloned()).collect(),
                at,
            )
        });
        let returns = self.width(&signature.result.substitute(&type_args));
        ir::Function::new(self.types.instance_name(signature, &type_args), params, returns, body)
    }

    pub(super) fn belongs_function(&mut self, interface: &Type) -> ir::Function {
        let (at, param) = (At(Span::NOWHERE), self.temporary());
        let has_tag =
            |(tag, _)| at.op(Opcode::Eq, [at.field(at.local(param), 0), at.int(tag as i64)]);
        let any = self
            .members(interface)
            .into_iter()
            .map(has_tag)
            .fold(at.bool(false), |a, b| at.logical(false, a, b));
        self.named_helper(interface, "has it", vec![param], any)
    }

    /// `value as to`, which gives an optional.
    pub(super) fn downcast(&mut self, value: &Expr, to: &Type, at: At) -> Node {
        let (node, from) = self.typed(value);
        match &from {
            Type::Optional(present) => {
                self.map_optional(node, present, &Type::Any, |this, node| {
                    this.narrow_to(node, present, to, at)
                })
            }
            _ => self.narrow_to(node, &from, to, at),
        }
    }

    fn narrow_to(&mut self, node: Node, from: &Type, to: &Type, at: At) -> Node {
        let is_interface = matches!(to, Type::Interface(..));
        if !matches!(from, Type::Interface(..)) || to.declaration().is_none() {
            return match from == to || is_interface && self.types.belongs(from, to) {
                true => self.convert(node, from, &to.clone().optional(), at),
                false => at.sequence([at.discard(node), at.null()]),
            };
        }
        let mut steps = Vec::new();
        let record = self.keep(node, &mut steps);
        let (test, found) = if is_interface {
            (
                at.node(Kind::Call(self.helper(Helper::Belongs, to, at), vec![record.clone()])),
                record,
            )
        } else {
            let (inside, _) = self.values_in(&record, 1, vec![to.clone()]).remove(0);
            (at.op(Opcode::Eq, [at.field(record, 0), self.tag_of(to, at)]), self.boxed(inside, to))
        };
        at.after(steps, at.choose(test, found, at.null()))
    }
}

/// The branch for a record's tag, of some in rising order. The last needs no test.
fn search(record: &Node, mut cases: Vec<(i64, Node)>) -> Node {
    let at = At(record.span);
    let tag = |opcode, tag| at.op(opcode, [at.field(record.clone(), 0), at.int(tag)]);
    if cases.len() > MAX_TRIED {
        let upper = cases.split_off(cases.len() / 2);
        return at.choose(
            tag(Opcode::Lt, upper[0].0),
            search(record, cases),
            search(record, upper),
        );
    }
    let last = cases.pop().map_or(at.effect(Opcode::Trap, []), |(_, branch)| branch);
    at.node(Kind::Cases(
        cases.into_iter().map(|(own, branch)| (tag(Opcode::Eq, own), branch)).collect(),
        last.into(),
    ))
}
