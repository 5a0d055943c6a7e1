//! `=`, `+=` and their kin.

use super::*;
use crate::resolve::{Origin, Target};
use crate::syntax::ast::{BinaryOp, Binding, ExprKind};
use brasa_vm::Opcode;

/// Something that can be assigned.
enum Destination {
    Local(VarId),
    Global(usize),
    Field(Node, usize),
    Element(Typed, Typed),
    Faulty,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn assignment(
        &mut self,
        targets: &'a [Expr<'a>],
        op: Option<BinaryOp>,
        value: &'a Expr<'a>,
        at: At,
    ) -> Typed {
        let node = match (targets, op) {
            ([target], None) => {
                let (destination, ty) = self.destination(target);
                let value = self.expr(value, Want::like(&ty));
                let value = self.coerce_assigned(value, &ty, target);
                self.store(destination, value, at)
            }
            ([target], Some(op)) => self.update(target, op, value, at),
            (_, None) => self.assign_several(targets, value, at),
            (_, Some(_)) => self.error(at.0, "several things can only be assigned with `=`").node,
        };
        Typed::new(node, Type::Void)
    }

    fn assign_several(&mut self, targets: &'a [Expr<'a>], value: &'a Expr<'a>, at: At) -> Node {
        let (destinations, types): (Vec<_>, Vec<_>) =
            targets.iter().map(|target| self.destination(target)).unzip();
        let (wanted, mut steps) = (Type::of_values(types), Vec::new());
        let values = self.values(value, &wanted);
        let values = Typed::new(self.coerce(values, &wanted), wanted);
        for (destination, value) in destinations.into_iter().zip(self.keep_all(values, &mut steps))
        {
            steps.push(self.store(destination, value.node, at));
        }
        at.scope(at.sequence(steps))
    }

    fn update(&mut self, target: &'a Expr<'a>, op: BinaryOp, value: &'a Expr<'a>, at: At) -> Node {
        let (mut destination, ty) = self.destination(target);
        let (mut steps, here) = (Vec::new(), At(target.span));
        let old = match &mut destination {
            Destination::Local(variable) => here.local(*variable),
            Destination::Global(index) => self.global(*index, target.span).node,
            Destination::Field(record, position) => {
                self.make_repeatable(&mut [record], &mut steps);
                here.field(record.clone(), *position)
            }
            Destination::Element(object, key) => {
                self.make_repeatable(&mut [&mut object.node, &mut key.node], &mut steps);
                let [object, key] =
                    [object, key].map(|part| Typed::new(part.node.clone(), part.ty.clone()));
                let element = self.element(object, key, here);
                if element.ty == ty {
                    element.node
                } else {
                    here.op(Opcode::Unwrap, [element.node])
                }
            }
            Destination::Faulty => here.null(),
        };
        let new =
            self.operate(op, Typed { node: old, ty: ty.clone(), span: target.span }, value, at);
        let new = self.coerce_assigned(new, &ty, target);
        at.after(steps, self.store(destination, new, at))
    }

    /// Arranges that some nodes can be evaluated twice over, with the effect of once.
    fn make_repeatable(&mut self, nodes: &mut [&mut Node], steps: &mut Vec<Node>) {
        let is_cheap = |node: &Node| node.is_plain_read() && node.is_small(3, |_| true);
        let all_plain = nodes.iter().all(|node| node.is_plain_read());
        for node in nodes.iter_mut().filter(|node| !all_plain || !is_cheap(node)) {
            let placeholder = At(node.span).null();
            **node = self.keep(std::mem::replace(node, placeholder), steps);
        }
    }

    fn destination(&mut self, target: &'a Expr<'a>) -> (Destination, Type) {
        let faulty = match (self.names.target_of(target), &target.kind) {
            (Some(Target::Local(variable)), _) => {
                self.check_assignable(self.names.variables[variable].origin, target.span);
                return (Destination::Local(variable), self.program.variables[variable].ty.clone());
            }
            (Some(Target::Global(index)), _) => {
                self.check_assignable(
                    Origin::Declared(self.names.globals[index].syntax.binding),
                    target.span,
                );
                return (Destination::Global(index), self.global(index, target.span).ty);
            }
            (Some(Target::Unknown), _) => Typed::error(target.span),
            (None, ExprKind::Member { object, name, optional: false }) => {
                let object = self.value(object, Want::Value);
                if let Some((position, ty)) = self.field_of(&object.ty, name.text) {
                    return (Destination::Field(object.node, position), ty);
                }
                self.field(object, name)
            }
            (None, ExprKind::Index(object, index)) => {
                let object = self.value(object, Want::Value);
                let key = self.key(&object, index);
                match object.ty.clone() {
                    Type::Array(item) | Type::Map(_, item) => {
                        return (Destination::Element(object, key), (*item).clone());
                    }
                    Type::Json => return (Destination::Element(object, key), Type::Json),
                    Type::Str => {
                        self.error(target.span, "a string cannot be changed; build a new one")
                    }
                    _ => self.element(object, key, At(target.span)),
                }
            }
            _ => Typed::new(At(target.span).null(), Type::Void),
        };
        if faulty.ty != Type::Error {
            self.error(target.span, "this cannot be assigned");
        }
        (Destination::Faulty, Type::Error)
    }

    fn check_assignable(&mut self, origin: Origin, span: Span) {
        let (what, help) = match origin {
            Origin::Declared(Binding::Var) | Origin::Parameter => return,
            Origin::Declared(Binding::Let) => ("is declared with `let`", "declare it with `var`"),
            Origin::Declared(Binding::Const) => ("is a constant", "declare it with `var`"),
            Origin::Loop => {
                ("is a loop's variable", "copy it into a `var`, or assign to the array's item")
            }
            Origin::Pattern => ("comes from a pattern", "copy it into a `var`"),
        };
        let message = format!("`{}` {what}, so it cannot be assigned", self.source_text(span));
        self.refuse(Problem::new(span, message).help(help));
    }

    fn store(&mut self, destination: Destination, value: Node, at: At) -> Node {
        match destination {
            Destination::Local(variable) => at.set(variable, value),
            Destination::Global(index) => self.set_global(index, value, at),
            Destination::Field(record, position) => {
                at.instruction(Opcode::SetField, position, [record, value], 0)
            }
            Destination::Element(object, key) => match object.ty {
                Type::Array(_) => at.effect(Opcode::SetIndex, [object.node, key.node, value]),
                Type::Map(..) => at.effect(Opcode::MapSet, [object.node, key.node, value]),
                _ => {
                    let name = if key.ty == Type::Int { "set_at" } else { "set" };
                    self.builtin_call(
                        "json",
                        name,
                        vec![object, key, Typed::new(value, Type::Json)],
                        at.0,
                    )
                    .node
                }
            },
            Destination::Faulty => value,
        }
    }
}
