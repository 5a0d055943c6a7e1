//! Looks inside expressions.

use super::ast::{Expr, ExprKind, LoopHead, Path};

impl<'s> Expr<'s> {
    /// The names of `a.b.c`, if the expression is nothing more.
    pub fn as_path(&self) -> Option<Path<'s>> {
        match &self.kind {
            ExprKind::Name(name) => Some(vec![*name]),
            ExprKind::Member { object, name, optional: false } => {
                let mut path = object.as_path()?;
                path.push(*name);
                Some(path)
            }
            _ => None,
        }
    }

    /// Calls `visit` on each expression directly inside this one, in the order written.
    /// Closures and the expressions of patterns and parameters are not included.
    pub fn each_child<'a>(&'a self, visit: &mut impl FnMut(&'a Expr<'s>)) {
        use ExprKind::*;
        match &self.kind {
            Invalid | Literal(_) | Name(_) | Closure(_) | LocalFunction(_) | Break(_)
            | Continue(_) | Yield => {}
            Member { object: only, .. }
            | Instance(only, _)
            | As(only, _)
            | Unary(_, only)
            | Unwrap(only)
            | Test(_, only)
            | Sleep(only)
            | Spawn(only)
            | Try(only)
            | Let(_, _, only) => visit(only),
            Index(a, b) | Binary(_, a, b) | Repeat(a, b) => {
                [a, b].into_iter().for_each(|e| visit(e))
            }
            Array(all) | Tuple(all) | Block(all) => all.iter().for_each(visit),
            Interpolation(pieces) => pieces.iter().for_each(|(piece, _)| visit(piece)),
            Map(entries) => entries.iter().flat_map(|(k, v)| [k, v]).for_each(visit),
            Struct { fields, base, .. } => {
                fields.iter().map(|field| &field.value).chain(base.as_deref()).for_each(visit)
            }
            Unpack(unpack) => [&unpack.value].into_iter().chain(&unpack.otherwise).for_each(visit),
            Emit(_, args) => args.iter().for_each(|arg| visit(&arg.value)),
            Call(callee, args) => {
                visit(callee);
                args.iter().for_each(|arg| visit(&arg.value));
            }
            Range(range) => range.start.iter().chain(&range.end).for_each(|e| visit(e)),
            Return(value) => value.iter().for_each(|e| visit(e)),
            Raise { message, code } => [message].into_iter().chain(code).for_each(|e| visit(e)),
            If { condition, then, otherwise } => {
                [condition, then].into_iter().chain(otherwise).for_each(|e| visit(e));
            }
            Match(subject, arms) => {
                visit(subject);
                arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.body])).for_each(visit);
            }
            Loop(looping) => {
                if let LoopHead::While(head) | LoopHead::For { subject: head, .. } = &looping.head {
                    visit(head);
                }
                visit(&looping.body);
            }
            Assign { targets, value, .. } => targets.iter().chain([&**value]).for_each(visit),
        }
    }
}
