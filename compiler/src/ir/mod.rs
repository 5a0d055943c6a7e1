//! What the code generator is given: small trees with no names, types, generics or sugar.

mod build;
mod walk;

pub(crate) use build::At;

use crate::source::Span;
use crate::types::Type;
use brasa_vm::{Constant, Instruction, Opcode, Slot};
use std::ops::Range;

/// A position in [`Program::functions`].
pub(crate) type FnId = usize;
/// A position in [`Program::variables`]. Each is one slot.
pub(crate) type VarId = usize;

/// The machine's number of global slots.
pub(crate) const MAX_GLOBALS: usize = 4096;

/// A desugared program.
#[derive(Default)]
pub(crate) struct Program {
    /// One is absent only until it has been written.
    pub functions: Vec<Option<Function>>,
    pub entry: FnId,
    /// The functions that are kept even if nothing calls them: the program's own.
    pub own: Vec<FnId>,
    pub variables: Vec<Variable>,
    pub globals: Vec<Global>,
    pub events: Vec<Event>,
    pub exports: Vec<(String, FnId)>,
    /// The type that each tag of an interface stands for.
    pub tagged: Vec<Type>,
}

impl Program {
    pub fn function(&self, id: FnId) -> &Function {
        self.functions[id].as_ref().expect("every function that is used has been written")
    }

    pub fn add(&mut self, function: Function) -> FnId {
        self.functions.push(Some(function));
        self.functions.len() - 1
    }

    /// A variable that has no name in the source.
    pub fn temporary(&mut self) -> VarId {
        let id = self.variables.len();
        self.variables.push(Variable {
            name: String::new(),
            ty: Type::Any,
            reassigned: false,
            siblings: id..id + 1,
        });
        id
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
    /// The places of the slots of a value struct or a tuple.
    Parts(Vec<Place>),
    /// The slots that hold the fields of a struct that was never made.
    Fields(Range<usize>),
    /// It is out of scope, or is worked out where it is used.
    Absent,
}

pub(crate) struct Event {
    pub name: String,
    pub params: Vec<Slot>,
    pub handlers: Vec<FnId>,
}

pub(crate) struct Variable {
    /// Empty for one that the compiler made, and for all but the first slot of a value.
    pub name: String,
    pub ty: Type,
    pub reassigned: bool,
    /// All the slots of the value that it is one of.
    pub siblings: Range<VarId>,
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
    /// Whether it takes a value or gives a value struct, and so may be a formula.
    pub has_values: bool,
}

impl Function {
    pub fn new(name: impl Into<String>, params: Vec<VarId>, returns: usize, body: Node) -> Self {
        Self {
            name: name.into(),
            params,
            returns,
            body,
            is_closure: false,
            itself: None,
            has_values: false,
        }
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
    SetLocals(Vec<VarId>, Box<Node>),
    /// The slots of a value. As in a list of arguments, each node leaves one, or is a `Spread`.
    Slots(Vec<Node>),
    /// Says how many values a node in such a list leaves, when it is not one.
    Spread(usize, Box<Node>),
    Inlined(Box<Inlined>),
    /// An argument inside [`Kind::Inlined`], which belongs to the caller.
    Outside(Box<Node>),
    /// A condition whose variables stay, and what leaves if it does not hold.
    Guard(Box<Node>, Box<Node>),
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

/// One result of a formula that has been put in the place of its call.
#[derive(Clone, Debug)]
pub(crate) struct Inlined {
    pub function: FnId,
    /// For a debugger: each parameter, with its argument if that is only a variable or a constant.
    pub shown: Vec<(VarId, Option<Node>)>,
    pub body: Node,
}

/// How many values a list of arguments leaves.
pub(crate) fn slot_count(list: &[Node]) -> usize {
    list.iter().map(|node| if let Kind::Spread(width, _) = node.kind { width } else { 1 }).sum()
}

/// Whether each of a list of arguments leaves one value.
pub(crate) fn are_single(list: &[Node]) -> bool {
    !list.iter().any(|node| matches!(node.kind, Kind::Spread(..)))
}
