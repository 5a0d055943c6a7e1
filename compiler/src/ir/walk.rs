//! Looks at and inside nodes.

use super::*;

/// One list of each kind's children, for shared and for mutable references alike.
macro_rules! any_child {
    ($kind:expr, $test:ident, $iter:ident, $($borrow:tt)+) => {{
        use Kind::*;
        match $kind {
            Constant(_) | Local(_) | Closure(_) | InlineClosure(_) | Break(_) | Continue(_)
            | Suspend(None) => false,
            Bind(_, only) | SetLocal(_, only) | SetLocals(_, only) | Spread(_, only)
            | Outside(only) | Scope(only) | Statement(only) | Discard(only) | Not(only)
            | Return(only) | Suspend(Some(only)) => $test(only),
            Op { args: all, .. } | Call(_, all) | Spawn(_, all) | Host(_, all) | Sequence(all)
            | Slots(all) | And(all) | Or(all) => all.$iter().any($test),
            CallClosure { closure, args, .. } => $test(closure) || args.$iter().any($test),
            Cases(cases, otherwise) => {
                cases.$iter().any(|(condition, then)| $test(condition) || $test(then))
                    || $test(otherwise)
            }
            Loop(it) => {
                $test($($borrow)+ it.condition)
                    || $test($($borrow)+ it.body)
                    || $test($($borrow)+ it.advance)
            }
            Inlined(it) => $test($($borrow)+ it.body),
            Try { body: first, handler: second, .. } | Guard(first, second) => {
                $test(first) || $test(second)
            }
        }
    }};
}

impl Node {
    pub fn constant(&self) -> Option<&Constant> {
        if let Kind::Constant(constant) = &self.kind { Some(constant) } else { None }
    }

    pub fn opcode(&self) -> Option<Opcode> {
        if let Kind::Op { instruction, .. } = &self.kind { Some(instruction.opcode) } else { None }
    }

    /// Whether `test` holds for any node directly inside this one. Closures' bodies are not.
    pub fn any_child<'a>(&'a self, test: &mut impl FnMut(&'a Node) -> bool) -> bool {
        any_child!(&self.kind, test, iter, &)
    }

    pub fn each_child(&self, mut visit: impl FnMut(&Node)) {
        self.any_child(&mut |child| {
            visit(child);
            false
        });
    }

    pub fn each_child_mut(&mut self, visit: &mut impl FnMut(&mut Node)) {
        let mut test = |child: &mut Node| {
            visit(child);
            false
        };
        let _ = any_child!(&mut self.kind, test, iter_mut, &mut);
    }

    /// Adds it to a list of arguments or slots, given how many values it leaves.
    pub fn add_to(self, list: &mut Vec<Node>, width: usize) {
        match self.kind {
            Kind::Slots(slots) if slot_count(&slots) == width => list.extend(slots),
            _ if width == 1 => list.push(self),
            _ => list.push(At(self.span).node(Kind::Spread(width, self.into()))),
        }
    }

    /// Whether it is one instruction that reads a variable or gives a constant.
    pub fn is_variable(&self) -> bool {
        matches!(self.kind, Kind::Constant(_) | Kind::Local(_))
            || self.opcode() == Some(Opcode::GetGlobal)
    }

    pub fn is_variable_or_its_field(&self) -> bool {
        self.is_variable()
            || self.opcode() == Some(Opcode::GetField) && self.any_child(&mut Node::is_variable)
    }

    /// Whether `test` holds for this node or any beneath it.
    pub fn any<'a>(&'a self, test: &mut impl FnMut(&'a Node) -> bool) -> bool {
        test(self) || self.any_child(&mut |child| child.any(test))
    }

    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Node)) {
        self.any(&mut |node| {
            visit(node);
            false
        });
    }

    /// Whether there are fewer than `limit` nodes, and `test` holds for each.
    pub fn is_small(&self, mut limit: usize, test: impl Fn(&Kind) -> bool) -> bool {
        !self.any(&mut |node| {
            limit = limit.saturating_sub(1);
            limit == 0 || !test(&node.kind)
        })
    }

    /// Whether it only reads, so that doing it twice in a row gives the same and changes nothing.
    pub fn is_plain_read(&self) -> bool {
        use Opcode::{Add, GetField, GetGlobal, GetIndex, Sub};
        const MAX_NODES: usize = 6;
        if let Kind::Slots(slots) = &self.kind {
            return slots.iter().all(Self::is_plain_read);
        }
        self.is_small(MAX_NODES, |kind| match kind {
            Kind::Op { instruction, .. } => {
                matches!(instruction.opcode, GetGlobal | GetField | GetIndex | Add | Sub)
            }
            _ => matches!(kind, Kind::Constant(_) | Kind::Local(_)),
        })
    }
}
