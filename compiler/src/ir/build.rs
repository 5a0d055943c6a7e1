//! Makes nodes.

use super::*;
use brasa_vm::TrapCode;

/// Makes nodes that belong to one place in the source.
#[derive(Clone, Copy)]
pub(crate) struct At(pub Span);

impl At {
    pub fn node(self, kind: Kind) -> Node {
        Node { kind, span: self.0 }
    }

    pub fn constant(self, constant: Constant) -> Node {
        self.node(Kind::Constant(constant))
    }

    pub fn int(self, value: i64) -> Node {
        self.constant(Constant::Int(value))
    }

    pub fn bool(self, value: bool) -> Node {
        self.constant(Constant::Bool(value))
    }

    pub fn str(self, text: impl Into<String>) -> Node {
        self.constant(Constant::Str(text.into()))
    }

    pub fn null(self) -> Node {
        self.constant(Constant::Null)
    }

    pub fn local(self, variable: VarId) -> Node {
        self.node(Kind::Local(variable))
    }

    /// A value from a list of its slots.
    pub fn slots(self, slots: Vec<Node>) -> Node {
        match <[Node; 1]>::try_from(slots) {
            Ok([Node { kind: Kind::Spread(_, only), .. }]) => *only,
            Ok([only]) => only,
            Err(slots) => self.node(Kind::Slots(slots)),
        }
    }

    pub fn locals(self, variables: impl IntoIterator<Item = VarId>) -> Node {
        self.slots(variables.into_iter().map(|variable| self.local(variable)).collect())
    }

    pub fn globals(self, slots: Range<usize>) -> Node {
        self.slots(slots.map(|slot| self.instruction(Opcode::GetGlobal, slot, [], 1)).collect())
    }

    /// A new record, from a list of its slots.
    pub fn record(self, slots: Vec<Node>) -> Node {
        self.instruction(Opcode::NewRecord, slot_count(&slots), slots, 1)
    }

    pub fn trap_code(self, code: TrapCode) -> Node {
        self.int(code.number().into())
    }

    /// `left && right` or `left || right`, kept flat however long the chain is.
    pub fn logical(self, is_and: bool, left: Node, right: Node) -> Node {
        let mut all = match left.kind {
            Kind::Constant(Constant::Bool(value)) => {
                return if value == is_and { right } else { left };
            }
            Kind::And(all) if is_and => all,
            Kind::Or(all) if !is_and => all,
            _ => vec![left],
        };
        all.push(right);
        self.node(if is_and { Kind::And(all) } else { Kind::Or(all) })
    }

    pub fn bind(self, variable: VarId, value: Node) -> Node {
        self.node(Kind::Bind(vec![variable], value.into()))
    }

    pub fn set(self, variable: VarId, value: Node) -> Node {
        self.node(Kind::SetLocal(variable, value.into()))
    }

    pub fn instruction(
        self,
        opcode: Opcode,
        operand: usize,
        args: impl Into<Vec<Node>>,
        results: usize,
    ) -> Node {
        self.node(Kind::Op {
            instruction: Instruction::new(opcode, operand as i64),
            args: args.into(),
            results,
        })
    }

    /// An instruction that gives one value, or that value itself if it can be known now.
    pub fn op(self, opcode: Opcode, args: impl Into<Vec<Node>>) -> Node {
        let args = args.into();
        let constants: Option<Vec<_>> = args.iter().map(Node::constant).collect();
        match constants.and_then(|operands| crate::fold::apply(opcode, &operands)) {
            Some(constant) => self.constant(constant),
            None => self.instruction(opcode, 0, args, 1),
        }
    }

    /// An instruction that gives nothing.
    pub fn effect(self, opcode: Opcode, args: impl Into<Vec<Node>>) -> Node {
        self.instruction(opcode, 0, args, 0)
    }

    /// An instruction that makes one value of any number of others.
    pub fn gather(self, opcode: Opcode, args: impl Into<Vec<Node>>) -> Node {
        let args = args.into();
        self.instruction(opcode, args.len(), args, 1)
    }

    pub fn field(self, record: Node, index: usize) -> Node {
        self.instruction(Opcode::GetField, index, [record], 1)
    }

    pub fn is_present(self, value: Node) -> Node {
        self.op(Opcode::Neq, [value, self.null()])
    }

    pub fn raise(self, code: Node, message: Node) -> Node {
        self.effect(Opcode::Raise, [code, message])
    }

    pub fn nothing(self) -> Node {
        self.sequence([])
    }

    pub fn sequence(self, nodes: impl Into<Vec<Node>>) -> Node {
        match <[Node; 1]>::try_from(nodes.into()) {
            Ok([only]) => only,
            Err(nodes) => self.node(Kind::Sequence(nodes)),
        }
    }

    /// `last`, after steps whose variables last no longer than it does.
    pub fn after(self, mut steps: Vec<Node>, last: Node) -> Node {
        if steps.is_empty() {
            return last;
        }
        steps.push(last);
        self.scope(self.sequence(steps))
    }

    pub fn scope(self, inner: Node) -> Node {
        self.node(Kind::Scope(inner.into()))
    }

    pub fn statement(self, inner: Node) -> Node {
        self.node(Kind::Statement(inner.into()))
    }

    pub fn discard(self, inner: Node) -> Node {
        self.node(Kind::Discard(inner.into()))
    }

    pub fn choose(self, condition: Node, then: Node, otherwise: Node) -> Node {
        self.node(Kind::Cases(vec![(condition, then)], otherwise.into()))
    }

    pub fn when(self, condition: Node, then: Node) -> Node {
        self.choose(condition, then, self.nothing())
    }

    pub fn not(self, condition: Node) -> Node {
        match condition.constant() {
            Some(Constant::Bool(value)) => self.bool(!value),
            _ => self.node(Kind::Not(condition.into())),
        }
    }

    pub fn repeat(self, condition: Node, body: Node, advance: Node) -> Node {
        self.node(Kind::Loop(Loop { label: None, condition, body, advance }.into()))
    }
}
