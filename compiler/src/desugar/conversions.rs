//! The code that turns a value of one type into one of another.

use super::plain::Purpose;
use super::*;
use crate::types::fills;

impl Desugarer<'_, '_> {
    pub(super) fn converted(&mut self, value: &Expr, to: &Type, at: At) -> Node {
        if let (typed::Kind::Tuple(parts), Type::Tuple(wanted)) = (&value.kind, to) {
            let convert =
                |(part, to): (&Expr, &Type)| (self.converted(part, to, At(part.span)), to.clone());
            let parts: Vec<_> = parts.iter().zip(wanted.iter()).map(convert).collect();
            return at.slots(self.line_up(parts));
        }
        let (node, from) = self.typed(value);
        self.convert(node, &from, to, at)
    }

    pub(super) fn convert(&mut self, node: Node, from: &Type, to: &Type, at: At) -> Node {
        use Type::*;
        match (from, to) {
            _ if *from == Never || fills(from, to) => node,
            (Int | Generic(_), Float) => at.op(Opcode::ToFloat, [node]),
            (_, Any) => self.plain_data(node, from, Purpose::Data),
            // These are valid JSON as they are, and cannot be changed through an alias.
            (_, Json) if matches!(from.present(), Int | Float | Bool | Str | Json | None) => node,
            (_, Json) if self.types.fits(from, to) => {
                let plain = self.plain_data(node, from, Purpose::Data);
                self.host("json", "from", vec![plain], at)
            }
            (_, Json) => self.refuse(Problem::new(
                at.0,
                format!("expected `json`, found {}", self.types.describe(from)),
            )),
            (Optional(present), Optional(inner)) => {
                self.map_optional(node, present, inner, |this, value| {
                    this.convert(value, present, inner, at)
                })
            }
            (_, Optional(inner)) => {
                let value = self.convert(node, from, inner, at);
                self.boxed(value, inner)
            }
            (Tuple(parts), Tuple(wanted)) => {
                let (width, mut steps) = (self.width(from), Vec::new());
                let reads = self.bind_all(node, width, &mut steps);
                let parts = self.split(reads, parts.to_vec(), at).into_iter().zip(wanted.iter());
                let parts: Vec<_> = parts
                    .map(|((part, ty), to)| (self.convert(part, &ty, to, at), to.clone()))
                    .collect();
                at.after(steps, at.slots(self.line_up(parts)))
            }
            (Function(_, gives), Function(params, wants)) => {
                let mut steps = Vec::new();
                let inner = self.keep(node, &mut steps);
                let adapter = self.lambda(params, wants, at, |this, args| {
                    let call = this.call_closure(
                        inner,
                        from,
                        args.into_iter().map(|(arg, _)| arg).collect(),
                        at,
                    );
                    if **wants == Void {
                        at.discard(call)
                    } else {
                        this.convert(call, gives, wants, at)
                    }
                });
                at.after(steps, adapter)
            }
            (Struct(..) | Enum(..), Interface(..)) => self.tag(node, from, at),
            _ => node,
        }
    }

    /// `none` for `none`, and otherwise the `result` that `change` makes of the `present` value.
    pub(super) fn map_optional(
        &mut self,
        optional: Node,
        present: &Type,
        result: &Type,
        change: impl FnOnce(&mut Self, Node) -> Node,
    ) -> Node {
        let (at, mut steps) = (At(optional.span), Vec::new());
        let kept = self.keep(optional, &mut steps);
        let value = self.unboxed(kept.clone(), present);
        let changed = change(self, value);
        let otherwise = if *result == Type::Void { at.nothing() } else { at.null() };
        at.after(steps, at.choose(at.is_present(kept), self.boxed(changed, result), otherwise))
    }

    /// `int(x)`, `float(x)` or `bool(x)`.
    pub(super) fn cast(&mut self, value: &Expr, to: &Type, at: At) -> Node {
        let (node, from) = self.typed(value);
        let mut read = |module, prefix, node| {
            let reader = format!("{prefix}_{}", self.types.name(to));
            at.op(Opcode::Unwrap, [self.host(module, &reader, vec![node], at)])
        };
        match (&from, to) {
            (Type::Float, Type::Int) => at.op(Opcode::ToInt, [node]),
            (Type::Int, Type::Float) => at.op(Opcode::ToFloat, [node]),
            (Type::Bool, Type::Int) => at.choose(node, at.int(1), at.int(0)),
            (Type::Str, Type::Int | Type::Float) => read("str", "to", node),
            (Type::Json, _) => read("json", "as", node),
            _ if self.types.casts(&from, to) => node,
            _ => {
                let (from, to) = (self.types.describe(&from), self.types.describe(to));
                self.refuse(Problem::new(at.0, format!("{from} cannot be converted to {to}")))
            }
        }
    }
}
