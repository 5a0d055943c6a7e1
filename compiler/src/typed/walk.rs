//! Looks inside typed trees.

use super::*;

impl Expr {
    /// Calls `visit` on this expression and all that it holds, the bodies of closures included.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.each_child(&mut |child| child.walk(visit));
    }

    pub fn each_child<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        use Kind::*;
        match &self.kind {
            NotOffered(_) | Constant(_) | Local(_) | Global(_) | Implied | Break(_)
            | Continue(_) => {}
            Narrowed(only)
            | Unwrap(only)
            | Convert(only)
            | Cast(only)
            | Downcast(only)
            | Discard(only)
            | Field(only, _)
            | OutcomeValue(only)
            | Unary(_, only)
            | Test(_, only)
            | Return(only)
            | Spawn(only)
            | Try(only)
            | Let(_, only) => visit(only),
            Chain(a, b) | Index(a, b) | Binary(_, a, b) | Repeat(a, b) | Update(a, b) => {
                [a, b].into_iter().for_each(|e| visit(e))
            }
            Coalesce(a, b, c) => [a, b, c].into_iter().for_each(|e| visit(e)),
            Invalid(all) | Abandoned(all) | Print(all) | Array(all) | Tuple(all) => {
                all.iter().for_each(visit)
            }
            Suspend(value) => value.iter().for_each(|e| visit(e)),
            Raise(first, second) | Unpack(_, first, second) => {
                [first].into_iter().chain(second).for_each(|e| visit(e))
            }
            Slice(object, range) => {
                [object].into_iter().chain(&range.start).chain(&range.end).for_each(|e| visit(e))
            }
            Call(call) => {
                if let Callee::Closure(part) | Callee::Struct(Some(part)) = &call.callee {
                    visit(part);
                }
                call.args.iter().for_each(|(_, arg)| visit(arg));
            }
            Text(pieces) => pieces.iter().for_each(|(piece, _)| visit(piece)),
            Block(statements) => statements.iter().for_each(|(statement, _)| visit(statement)),
            Numbers(counting) => counting.parts().for_each(visit),
            Map(entries) => entries.iter().flat_map(|(k, v)| [k, v]).for_each(visit),
            Closure(function) | LocalFunction(_, function) => visit(&function.body),
            If(it) => [&it.condition, &it.then].into_iter().chain(&it.otherwise).for_each(visit),
            Match(subject, arms) => {
                visit(subject);
                arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.body])).for_each(visit);
            }
            Loop(looping) => {
                match &looping.head {
                    LoopHead::Forever => {}
                    LoopHead::While(head) | LoopHead::Each(.., head) => visit(head),
                    LoopHead::Count(_, counting) => counting.parts().for_each(&mut *visit),
                }
                visit(&looping.body);
            }
            Assign(targets, value) => targets.iter().chain([&**value]).for_each(visit),
        }
    }
}

impl Counting {
    fn parts(&self) -> impl Iterator<Item = &Expr> {
        [&self.start, &self.end].into_iter().chain(&self.step)
    }
}

impl Pattern {
    /// Whether it is only names and `_`s, perhaps in tuples.
    pub fn matches_all(&self) -> bool {
        match &self.kind {
            PatternKind::Tuple(parts) => parts.iter().all(Self::matches_all),
            kind => matches!(kind, PatternKind::Anything | PatternKind::Variable(_)),
        }
    }

    pub fn binds(&self) -> bool {
        match &self.kind {
            PatternKind::Variable(_) | PatternKind::JsonVariable(_) => true,
            PatternKind::Present(inner) => inner.binds(),
            PatternKind::Variant(_, all) | PatternKind::Tuple(all) | PatternKind::Either(all) => {
                all.iter().any(Self::binds)
            }
            _ => false,
        }
    }
}
