//! What the checker hands to the code generator: small trees with no names, types or sugar.

use crate::resolve::{FnId, VarId};
use crate::source::Span;
use crate::types::{Type, Types};
use brasa_vm::{Constant, Instruction, Opcode, Slot};

/// The machine's number of global slots.
pub(crate) const MAX_GLOBALS: usize = 4096;

/// A checked program.
#[derive(Default)]
pub(crate) struct Program {
    /// Library functions that nothing uses are absent.
    pub functions: Vec<Option<Function>>,
    pub entry: FnId,
    /// The functions that are kept even if nothing calls them: the program's own.
    pub own: Vec<FnId>,
    pub variables: Vec<Variable>,
    pub globals: Vec<Global>,
    pub events: Vec<Event>,
    pub exports: Vec<(String, FnId)>,
    pub types: Types,
}

impl Program {
    pub fn function(&self, id: FnId) -> &Function {
        self.functions[id].as_ref().expect("every function that is used has been checked")
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Global {
    pub name: String,
    pub ty: Type,
    pub place: Place,
}

/// Where a variable's value is found.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Place {
    Constant(Constant),
    Global(usize),
    Slot(usize),
    /// In the running closure.
    Capture(usize),
    /// In the only field of the record at another place: a variable that closures share.
    Cell(Box<Place>),
    /// Nowhere: see [`Kind::InlineClosure`].
    Inline(FnId),
}

pub(crate) struct Event {
    pub name: String,
    pub params: Vec<Slot>,
    pub handlers: Vec<FnId>,
}

pub(crate) struct Variable {
    /// Empty for one that the compiler made.
    pub name: String,
    pub ty: Type,
    pub reassigned: bool,
}

pub(crate) struct Function {
    pub name: String,
    pub params: Vec<VarId>,
    pub returns: usize,
    /// Leaves the results, unless it returns first.
    pub body: Node,
    pub is_closure: bool,
    /// The variable by which a closure calls itself.
    pub itself: Option<VarId>,
}

impl Function {
    pub fn new(name: impl Into<String>, params: Vec<VarId>, returns: usize, body: Node) -> Self {
        Self { name: name.into(), params, returns, body, is_closure: false, itself: None }
    }
}

/// Code that leaves some values on the stack, perhaps none.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Constant(Constant),
    Local(VarId),
    /// Declares variables, which last to the end of the enclosing scope.
    Bind(Vec<VarId>, Box<Node>),
    SetLocal(VarId, Box<Node>),
    /// Operands, then an instruction that replaces them with `results` values.
    Op {
        instruction: Instruction,
        args: Vec<Node>,
        results: usize,
    },
    Call(FnId, Vec<Node>),
    Spawn(FnId, Vec<Node>),
    /// Calls the function at this position of the host's table.
    Host(usize, Vec<Node>),
    Closure(FnId),
    /// A closure that is only ever called by the library function that it is passed to, so that
    /// both can be written out in place.
    InlineClosure(FnId),
    CallClosure {
        closure: Box<Node>,
        args: Vec<Node>,
        results: usize,
    },
    /// Each in turn. What they leave adds up.
    Sequence(Vec<Node>),
    Scope(Box<Node>),
    /// A place for a debugger to stop.
    Statement(Box<Node>),
    /// Throws away what a node leaves.
    Discard(Box<Node>),
    /// The first branch whose condition holds, or else the last node. Each branch is a scope.
    Cases(Vec<(Node, Node)>, Box<Node>),
    Not(Box<Node>),
    And(Vec<Node>),
    Or(Vec<Node>),
    Loop(Box<Loop>),
    /// Leaves the innermost loop that has this label.
    Break(usize),
    Continue(usize),
    Return(Box<Node>),
    /// Sleeps some frames, or yields.
    Suspend(Option<Box<Node>>),
    /// After a trap in `body`, binds its code and message and goes on with `handler`.
    Try {
        body: Box<Node>,
        fault: [VarId; 2],
        handler: Box<Node>,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Loop {
    /// How many of the function's own loops it is inside; none for a loop that the compiler adds.
    pub label: Option<usize>,
    pub condition: Node,
    pub body: Node,
    /// Runs after each turn, and after `continue`.
    pub advance: Node,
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
        use Kind::*;
        match &self.kind {
            Constant(_) | Local(_) | Closure(_) | InlineClosure(_) | Break(_) | Continue(_)
            | Suspend(None) => false,
            Bind(_, only)
            | SetLocal(_, only)
            | Scope(only)
            | Statement(only)
            | Discard(only)
            | Not(only)
            | Return(only)
            | Suspend(Some(only)) => test(only),
            Op { args: all, .. }
            | Call(_, all)
            | Spawn(_, all)
            | Host(_, all)
            | Sequence(all)
            | And(all)
            | Or(all) => all.iter().any(test),
            CallClosure { closure, args, .. } => test(closure) || args.iter().any(test),
            Cases(cases, otherwise) => {
                cases.iter().any(|(c, then)| test(c) || test(then)) || test(otherwise)
            }
            Loop(looping) => {
                test(&looping.condition) || test(&looping.body) || test(&looping.advance)
            }
            Try { body, handler, .. } => test(body) || test(handler),
        }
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
        self.is_small(MAX_NODES, |kind| match kind {
            Kind::Op { instruction, .. } => {
                matches!(instruction.opcode, GetGlobal | GetField | GetIndex | Add | Sub)
            }
            _ => matches!(kind, Kind::Constant(_) | Kind::Local(_)),
        })
    }
}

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
        match crate::fold::fold(opcode, &args) {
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
